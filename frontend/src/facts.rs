//! What is known of its captured values where a local class is defined becomes an invariant of the class.
//!
//! Every instance is built in that scope, so the invariant can be proved. Only facts that cannot fail are taken: those
//! made of numbers, Booleans and operators that are defined everywhere.

use crate::tree::rewrite::{Rewriter, walk_expr};
use crate::tree::{ClassId, Expr, ExprKind, FunctionId, Operator, Owner, Program, Statement, Type, VariableId};

/// `captured` are the variables around it that the class uses.
pub fn add_known_facts(program: &mut Program, class: ClassId, mut captured: Vec<VariableId>) {
    let span = program[class].span;
    let around = program.functions().filter(|(_, it)| it.owner != Owner::Local && it.span.contains(span));
    let Some((function, _)) = around.min_by_key(|(_, it)| it.span.end - it.span.start) else { return };
    let mut path = Path { program, class, facts: Vec::new() };
    path.local_function(function);
    let (mut unrelated, mut related) = (path.facts, Vec::new());
    while let Some(at) = unrelated.iter().position(|(_, read)| read.iter().any(|it| captured.contains(it))) {
        let (fact, read) = unrelated.remove(at);
        related.push(fact.wrapped(ExprKind::Require, Type::Unit));
        captured.extend(read);
    }
    program.classes[class.0 as usize].iter_mut().for_each(|class| drop(class.statements.splice(0..0, related.clone())));
}

/// Follows the code down to the class.
struct Path<'p> {
    program: &'p Program,
    class: ClassId,
    /// Each with the variables that it reads.
    facts: Vec<(Expr, Vec<VariableId>)>,
}

impl Path<'_> {
    fn learn(&mut self, fact: Expr) {
        match fact.kind {
            ExprKind::Operator(Operator::And, parts) => parts.into_iter().for_each(|part| self.learn(part)),
            _ => self.facts.extend(self.variables(&fact).map(|read| (fact, read))),
        }
    }

    /// `None` if the expression could fail, or change its value.
    fn variables(&self, code: &Expr) -> Option<Vec<VariableId>> {
        use Operator::{
            Add, And, Equal, Greater, GreaterEqual, Implies, Less, LessEqual, Multiply, Negate, Not, NotEqual, Or,
            Subtract,
        };
        let is_total = |operator| match operator {
            Add | Subtract | Multiply | Negate => code.ty == Type::BigInt,
            _ => matches!(
                operator,
                Less | LessEqual | Greater | GreaterEqual | Equal | NotEqual | Not | And | Or | Implies
            ),
        };
        match &code.kind {
            _ if !matches!(code.ty, Type::Boolean | Type::BigInt | Type::Bits { .. } | Type::Char) => None,
            ExprKind::Literal(_) => Some(Vec::new()),
            ExprKind::Variable(variable) if !self.program[*variable].mutable => Some(vec![*variable]),
            ExprKind::Operator(operator, operands) if is_total(*operator) => {
                Some(operands.iter().map(|operand| self.variables(operand)).collect::<Option<Vec<_>>>()?.concat())
            }
            _ => None,
        }
    }
}

impl Rewriter for Path<'_> {
    fn expr(&mut self, code: &mut Expr) {
        let target = self.program[self.class].span;
        match &code.kind {
            _ if !code.span.contains(target) => return,
            ExprKind::If(condition, then, _) if then.span.contains(target) => self.learn(Expr::clone(condition)),
            ExprKind::If(condition, _, otherwise) if otherwise.span.contains(target) => self.learn(Expr::of(
                ExprKind::Operator(Operator::Not, vec![Expr::clone(condition)]),
                Type::Boolean,
                condition.span,
            )),
            ExprKind::Block(statements, _) => {
                for statement in statements {
                    match statement {
                        Statement::Expr(Expr {
                            kind: ExprKind::Require(fact) | ExprKind::Assert(fact), span, ..
                        }) if span.end <= target.start => self.learn(Expr::clone(fact)),
                        Statement::Let(variable, value) if value.span.end <= target.start => {
                            let read = Expr::of(ExprKind::Variable(*variable), value.ty.clone(), value.span);
                            self.learn(Expr::of(
                                ExprKind::Operator(Operator::Equal, vec![read, value.clone()]),
                                Type::Boolean,
                                value.span,
                            ));
                        }
                        _ => {}
                    }
                }
            }
            _ => {}
        }
        walk_expr(self, code);
    }

    fn ty(&mut self, _: &mut Type) {}

    fn local_function(&mut self, function: FunctionId) {
        self.program[function].body.clone().iter_mut().for_each(|body| self.expr(body));
    }
}
