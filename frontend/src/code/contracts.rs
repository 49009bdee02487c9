//! Finds the `require`, `decreases` and `ensuring` clauses of a function.
//!
//! The typed tree has them inside the body, where the user wrote them. Explanations quote them from there.

use super::bare;
use crate::tree::{Expr, ExprKind as E, Function, Statement, VariableId};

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
        let mut contracts = Contracts { body: function.body.as_ref(), ..Contracts::default() };
        let mut is_under_holds = false;
        let mut next = contracts.body;
        while let Some(expr) = next.take() {
            match &expr.kind {
                E::Ensuring { body, result, condition } => {
                    match bare(condition).kind {
                        E::Variable(read) if read == *result => is_under_holds = true,
                        _ => contracts.ensures.push((Some(*result), condition)),
                    }
                    if contracts.body.is_some_and(|outer| std::ptr::eq(bare(outer), expr)) {
                        contracts.body = Some(body);
                    }
                    next = Some(body);
                }
                E::Upcast(inner) => next = Some(inner),
                E::Block(statements, result) => {
                    for statement in statements {
                        if let Statement::Expr(clause) = statement
                            && !contracts.add_if_clause(clause)
                        {
                            break;
                        }
                    }
                    next = Some(result);
                }
                _ if is_under_holds => contracts.ensures.push((None, expr)),
                _ => {
                    contracts.add_if_clause(expr);
                }
            }
        }
        contracts
    }

    /// Records a `require` or a `decreases`, and tells whether the expression was one.
    fn add_if_clause(&mut self, clause: &'a Expr) -> bool {
        match &clause.kind {
            E::Require(condition) => self.requires.push(condition),
            E::Decreases(_) => self.decreases = Some(clause),
            _ => return false,
        }
        true
    }
}
