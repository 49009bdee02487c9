//! Refuses a call whose result has a type that scalac would have taken from the arguments of a JVM type.
//!
//! The frontend drops those arguments. So for `List.fromScala(numbers)` it learns nothing of the elements and infers
//! `List[Nothing]`, which a proof knows to be empty.

use ferritic_frontend::tree::walk::{nested_types, roots, subexpressions};
use ferritic_frontend::tree::{ExprKind as E, Program, Type};

use crate::errors::{Errors, JvmMismatch, error_at, unless_errors};
use crate::hierarchy::params_in;

pub fn foreign_arguments(program: &Program) -> Result<(), Errors> {
    let mut errors = Vec::new();
    for node in roots(program).flat_map(|root| subexpressions(program, root)) {
        let E::Call(call) = &node.kind else { continue };
        let callee = &program[call.function];
        let mut unknown = callee.type_params.iter().zip(&call.type_args).filter(|(_, arg)| **arg == Type::Nothing);
        let mut inputs = callee.params.iter().flat_map(|param| nested_types(&program[*param].ty));
        if unknown.any(|(param, _)| params_in(&callee.result).any(|used| used == *param))
            && inputs.any(|part| matches!(part, Type::Foreign(_)))
        {
            errors.push(error_at(node.span, JvmMismatch::ForeignTypeArgument { function: callee.name.clone() }));
        }
    }
    unless_errors(errors, ())
}
