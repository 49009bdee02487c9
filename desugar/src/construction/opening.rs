//! Finds the `require`s at the start of a body, which are its precondition.

use ferritic_frontend::tree::{Expr, ExprKind as E, Function, FunctionKind, Statement};

use super::steps::is_trusted_as_def;
use crate::hierarchy::without_upcasts;

/// What a body does before its own work begins.
#[derive(Default)]
pub struct Opening<'e> {
    pub requires: Vec<&'e Expr>,
    /// Whether a local value is computed before one of them, and so also where that one fails.
    pub computes_early: bool,
    has_computed: bool,
}

impl<'e> Opening<'e> {
    pub fn of(body: &'e Expr) -> Opening<'e> {
        let mut opening = Opening::default();
        opening.gather(body);
        opening
    }

    /// A `val` has no precondition, since it runs without being called.
    pub fn of_function(function: &'e Function) -> Opening<'e> {
        let is_called = function.kind != FunctionKind::Val || is_trusted_as_def(function);
        function.body.as_ref().filter(|_| is_called).map(Opening::of).unwrap_or_default()
    }

    fn gather(&mut self, code: &'e Expr) {
        if let E::Ensuring { body: inner, .. } | E::Upcast(inner) | E::Convert(inner) = &code.kind {
            self.gather(inner);
        } else if let E::Require(_) = code.kind {
            self.requires.push(code);
            self.computes_early = self.has_computed;
        } else if let E::Block(statements, result) = &code.kind {
            for statement in statements {
                match statement {
                    Statement::Expr(clause @ Expr { kind: E::Require(_) | E::Decreases(_), .. }) => self.gather(clause),
                    Statement::Expr(_) => return,
                    Statement::Let(_, value) => self.has_computed |= !only_reads(value),
                    Statement::Destructure(..) => self.has_computed = true,
                    Statement::Function(_) => {}
                }
            }
            self.gather(result);
        }
    }
}

fn only_reads(value: &Expr) -> bool {
    let value = without_upcasts(value);
    if let E::Field(whole, ..) | E::Project(whole, _) = &value.kind {
        return only_reads(whole);
    }
    matches!(value.kind, E::Literal(_) | E::Variable(_) | E::This | E::Lambda(..))
}
