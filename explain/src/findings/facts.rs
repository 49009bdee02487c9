//! Lists what is known at the site of a condition, as Scala and in the order in which it is learnt.
//!
//! The list is read off the source along the route to the site, not off the condition's context, which is desugared.

use ferritic_frontend::code::{Code, Contracts, Event, as_operand, bare};
use ferritic_frontend::tree::{Case, Expr, ExprKind as E, Function, LibraryFunction, Owner, Statement, VariableId};
use ferritic_systemfr::syntax::Kind;
use itertools::Itertools;

use super::site::ConditionSite;
use crate::report::Moment;

struct Facts<'a> {
    code: Code<'a>,
    known: Vec<KnownFact<'a>>,
}

struct KnownFact<'a> {
    text: String,
    /// The code whose value it speaks of. It stops holding when a loop assigns a variable that this reads.
    about: &'a Expr,
    /// The variable that it gives a first value, which a loop may assign too.
    defines: Option<VariableId>,
}

impl ConditionSite<'_> {
    pub(super) fn facts(&self) -> Vec<String> {
        let Some(route) = &self.route else { return Vec::new() };
        let mut facts = Facts { code: self.code, known: Vec::new() };
        if let Some(function) = route.function {
            facts.enter(function);
        }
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
        match (self.moment(), self.expr().map(|site| &site.kind)) {
            (Some(Moment::AfterRound), Some(E::While { body, .. })) => {
                facts.at_test_of(bare(route.end()), true);
                facts.run(body);
            }
            (None, _) if self.vc.reason.kind == Kind::Postcondition => facts.results_in(route.end()),
            (None, _) => self.code.children(bare(route.end())).into_iter().for_each(|part| facts.results_in(part)),
            (Some(_), _) => {}
        }
        facts.known.into_iter().map(|fact| fact.text).unique().collect()
    }
}

impl<'a> Facts<'a> {
    fn learn(&mut self, text: String, about: &'a Expr) {
        self.known.push(KnownFact { text, about, defines: None });
    }

    /// A method knows the invariants of its class.
    fn enter(&mut self, function: &'a Function) {
        if let Owner::Class(class) = function.owner {
            let invariants = self.code.tree[class].statements.iter().filter(|code| matches!(code.kind, E::Require(_)));
            invariants.for_each(|invariant| self.run(invariant));
        }
    }

    fn test(&mut self, condition: &'a Expr, holds: bool) {
        self.results_in(condition);
        let text = self.code.quote(condition.span);
        self.learn(if holds { text } else { format!("!{}", as_operand(text)) }, condition);
    }

    fn case(&mut self, scrutinee: &'a Expr, case: &'a Case, is_taken: bool) {
        self.results_in(scrutinee);
        let head = case.guard.iter().fold(case.pattern.span, |head, guard| head.to(guard.span));
        let verb = if is_taken { "matches" } else { "does not match" };
        let text = format!("{} {verb} {}", as_operand(self.code.quote(scrutinee.span)), self.code.quote(head));
        self.learn(text, scrutinee);
    }

    /// Of what a loop assigns, nothing is known but what its invariants and its condition say.
    fn at_test_of(&mut self, whole: &'a Expr, goes_on: bool) {
        let E::While { condition, invariants, .. } = &whole.kind else { return };
        let code = self.code;
        let read = |expr: &Expr| if let E::Variable(variable) = expr.kind { Some(variable) } else { None };
        let targets = code.subexpressions(whole).filter_map(|part| match &part.kind {
            E::Assign(target, _) => code.subexpressions(target).find_map(read),
            _ => None,
        });
        let assigned: Vec<VariableId> = targets.collect();
        self.known.retain(|fact| {
            let mut variables = code.subexpressions(fact.about).filter_map(read).chain(fact.defines);
            !variables.any(|variable| assigned.contains(&variable))
        });
        invariants.iter().for_each(|invariant| self.test(invariant, true));
        self.test(condition, goes_on);
    }

    fn statement(&mut self, statement: &'a Statement) {
        let (head, defines, value) = match statement {
            Statement::Let(id, value) => {
                let variable = &self.code.tree[*id];
                let keyword = if variable.mutable { "var" } else { "val" };
                (format!("{keyword} {}", variable.name), variable.mutable.then_some(*id), value)
            }
            Statement::Destructure(pattern, value) => (format!("val {}", self.code.quote(pattern.span)), None, value),
            Statement::Expr(expr) => return self.run(expr),
            Statement::Function(_) => return,
        };
        self.known.push(KnownFact { text: format!("{head} = {}", self.code.quote(value.span)), about: value, defines });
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
            _ => self.learn(self.code.quote(expr.span), expr),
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
            self.learn(format!("{text}  // from {}", callee.name), expr);
        }
    }
}
