//! What is known at the site of a condition, as Scala and in the order in which it is learnt.

use ferritic_frontend::tree::{Case, Expr, ExprKind as E, Function, LibraryFunction, Owner, Statement, VariableId};
use itertools::Itertools;

use super::Scene;
use crate::scala::{Code, Contracts, Event, as_operand, bare};

struct Facts<'a> {
    code: Code<'a>,
    /// Each with the code that it is about.
    known: Vec<(String, Vec<&'a Expr>)>,
}

impl Scene<'_> {
    pub(super) fn facts(&self) -> Vec<String> {
        let Some(route) = &self.route else { return Vec::new() };
        let mut facts = Facts { code: self.code, known: Vec::new() };
        route.function.into_iter().for_each(|function| facts.enter(function));
        for event in route.events() {
            match event {
                Event::Test(condition, holds) => facts.test(condition, holds),
                Event::Case { scrutinee, case, is_taken } => facts.case(scrutinee, case, is_taken),
                Event::Round(whole) => facts.at_test_of(whole, true),
                Event::Statement(statement) => facts.statement(statement),
                Event::Entry(local) => facts.enter(local),
                Event::Binders(_) => {}
            }
        }
        match (self.follows_a_round(), self.site().map(|site| &site.kind)) {
            (Some(true), Some(E::While { body, .. })) => {
                facts.at_test_of(bare(route.end()), true);
                facts.run(body);
            }
            (None, _) if self.vc.reason.kind == ferritic_systemfr::syntax::Kind::Postcondition => {
                facts.results_in(route.end())
            }
            (None, _) => self.code.children(bare(route.end())).into_iter().for_each(|part| facts.results_in(part)),
            (Some(_), _) => {}
        }
        facts.known.into_iter().map(|(text, _)| text).unique().collect()
    }
}

impl<'a> Facts<'a> {
    fn enter(&mut self, function: &'a Function) {
        if let Owner::Class(class) = function.owner {
            let invariants = self.code.tree[class].statements.iter().filter(|it| matches!(it.kind, E::Require(_)));
            invariants.for_each(|invariant| self.run(invariant));
        }
    }

    fn test(&mut self, condition: &'a Expr, holds: bool) {
        self.results_in(condition);
        let text = self.code.quote(condition.span);
        self.known.push((if holds { text } else { format!("!{}", as_operand(text)) }, vec![condition]));
    }

    fn case(&mut self, scrutinee: &'a Expr, case: &'a Case, is_taken: bool) {
        self.results_in(scrutinee);
        let head = case.guard.iter().fold(case.pattern.span, |head, guard| head.to(guard.span));
        let verb = if is_taken { "matches" } else { "does not match" };
        let text = format!("{} {verb} {}", as_operand(self.code.quote(scrutinee.span)), self.code.quote(head));
        self.known.push((text, vec![scrutinee]));
    }

    /// Of what a loop assigns, nothing is known but what its invariants and its condition say.
    fn at_test_of(&mut self, whole: &'a Expr, goes_on: bool) {
        let (E::While { condition, invariants, .. }, code) = (&whole.kind, self.code) else { return };
        let read = |expr: &Expr| if let E::Variable(variable) = expr.kind { Some(variable) } else { None };
        let targets = code.subexpressions(whole).filter_map(|part| match &part.kind {
            E::Assign(target, _) => code.subexpressions(target).find_map(read),
            _ => None,
        });
        let assigned: Vec<VariableId> = targets.collect();
        let is_stale = |about: &&'a Expr| code.subexpressions(about).filter_map(read).any(|it| assigned.contains(&it));
        let declarations = assigned.iter().map(|it| format!("var {} = ", code.tree[*it].name)).collect_vec();
        self.known.retain(|(text, about)| {
            !about.iter().any(is_stale) && !declarations.iter().any(|start| text.starts_with(start))
        });
        invariants.iter().for_each(|invariant| self.test(invariant, true));
        self.test(condition, goes_on);
    }

    fn statement(&mut self, statement: &'a Statement) {
        let (keyword, name, value) = match statement {
            Statement::Let(variable, value) => {
                let variable = &self.code.tree[*variable];
                (if variable.mutable { "var" } else { "val" }, variable.name.clone(), value)
            }
            Statement::Destructure(pattern, value) => ("val", self.code.quote(pattern.span), value),
            Statement::Expr(expr) => return self.run(expr),
            Statement::Function(_) => return,
        };
        self.known.push((format!("{keyword} {name} = {}", self.code.quote(value.span)), vec![value]));
        self.results_in(value);
    }

    /// For code whose value is dropped.
    fn run(&mut self, expr: &'a Expr) {
        let expr = bare(expr);
        match &expr.kind {
            E::Require(condition) | E::Assert(condition) => self.test(condition, true),
            E::While { .. } => self.at_test_of(expr, false),
            E::Decreases(_) | E::Literal(_) => {}
            E::Block(statements, result) => {
                statements.iter().for_each(|statement| self.statement(statement));
                self.run(result);
            }
            E::Call(call)
                if let (Some(LibraryFunction::Check), [claim]) =
                    (self.code.tree[call.function].known, &call.args[..]) =>
            {
                self.test(claim, true)
            }
            E::Call(call) if !Contracts::of(&self.code.tree[call.function]).ensures.is_empty() => self.result_of(expr),
            _ => self.known.push((self.code.quote(expr.span), vec![expr])),
        }
    }

    /// The postconditions of the user's functions that are sure to be called.
    fn results_in(&mut self, expr: &'a Expr) {
        let code = self.code;
        let sure = |expr: &'a Expr| match &expr.kind {
            E::Lambda(..) | E::Block(..) | E::While { .. } => Vec::new(),
            E::If(head, ..) | E::Match(head, _) => vec![&**head],
            _ => code.children(expr),
        };
        for part in ferritic_frontend::tree::walk::preorder(expr, sure) {
            if matches!(&part.kind, E::Call(call) if code.is_users(code.tree[call.function].span)) {
                self.result_of(part);
            }
        }
    }

    fn result_of(&mut self, expr: &'a Expr) {
        let E::Call(call) = &expr.kind else { return };
        let callee = &self.code.tree[call.function];
        for (result, clause) in Contracts::of(callee).ensures {
            let text = self.code.at_call(clause, call, result.map(|result| (result, expr.span)));
            self.known.push((format!("{text}  // from {}", callee.name), vec![expr]));
        }
    }
}
