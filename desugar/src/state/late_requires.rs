//! Keeps a `require` that stands after the start of a body from becoming a precondition.
//!
//! The later steps turn assignments into definitions, and move statements out of nested blocks. A `require` that is an
//! assertion in the source could then have nothing but definitions before it, and would be assumed instead of proved.

use ferritic_frontend::tree::walk::children_mut;
use ferritic_frontend::tree::{Expr, ExprKind as E, Program};

use crate::build;
use crate::construction::Opening;

pub fn keep_as_assertions(program: &mut Program) {
    for body in program.functions.iter_mut().flatten().filter_map(|function| function.body.as_mut()) {
        in_body(body);
    }
}

/// Lowering never takes a `require` under `if (true)` for a precondition.
pub fn as_assertion(require: Expr) -> Expr {
    let span = require.span;
    build::conditional(build::boolean(true, span), require, build::unit(span))
}

fn in_body(body: &mut Expr) {
    let preconditions: Vec<*const Expr> = Opening::of(body).requires.into_iter().map(std::ptr::from_ref).collect();
    in_code(body, &preconditions);
}

fn in_code(code: &mut Expr, preconditions: &[*const Expr]) {
    if let E::Lambda(_, body) = &mut code.kind {
        return in_body(body);
    }
    for part in children_mut(code) {
        in_code(part, preconditions);
    }
    if matches!(code.kind, E::Require(_)) && !preconditions.contains(&std::ptr::from_ref(code)) {
        *code = as_assertion(code.clone());
    }
}
