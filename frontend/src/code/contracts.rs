//! The clauses of a function, where the user wrote them.

use crate::tree::{Expr, ExprKind as E, Function, Statement, VariableId};

use super::bare;

#[derive(Default)]
pub struct Contracts<'a> {
    /// The conditions of the `require`s that open the body.
    pub requires: Vec<&'a Expr>,
    pub decreases: Option<&'a Expr>,
    /// Each with the variable for the result. A `holds` has no such variable: its claim is the body's result.
    pub ensures: Vec<(Option<VariableId>, &'a Expr)>,
    /// What the postconditions enclose.
    pub body: Option<&'a Expr>,
}

impl<'a> Contracts<'a> {
    pub fn of(function: &'a Function) -> Contracts<'a> {
        let (mut contracts, mut claims) = (Contracts::default(), false);
        let mut next = function.body.as_ref();
        contracts.body = next;
        while let Some(expr) = next.take() {
            match &expr.kind {
                E::Ensuring { body, result, condition } => {
                    match bare(condition).kind {
                        E::Variable(read) if read == *result => claims = true,
                        _ => contracts.ensures.push((Some(*result), condition)),
                    }
                    if contracts.body.is_some_and(|outer| std::ptr::eq(bare(outer), expr)) {
                        contracts.body = Some(body);
                    }
                    next = Some(body);
                }
                E::Upcast(inner) => next = Some(inner),
                E::Block(statements, result) => {
                    let code = statements.iter().filter_map(|statement| match statement {
                        Statement::Expr(expr) => Some(expr),
                        _ => None,
                    });
                    code.take_while(|expr| contracts.takes(expr)).for_each(drop);
                    next = Some(result);
                }
                _ if claims => contracts.ensures.push((None, expr)),
                _ => _ = contracts.takes(expr),
            }
        }
        contracts
    }

    fn takes(&mut self, clause: &'a Expr) -> bool {
        match &clause.kind {
            E::Require(condition) => self.requires.push(condition),
            E::Decreases(_) => self.decreases = Some(clause),
            _ => return false,
        }
        true
    }
}
