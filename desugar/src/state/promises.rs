//! Checks that the pass has left nothing that changes state or jumps. Later passes count on that.

use ferritic_frontend::tree::walk::subexpressions;
use ferritic_frontend::tree::{Expr, FunctionKind, Owner, Program};

use super::mutability::is_writing_intrinsic;
use super::places::is_constructor_parameter;
use crate::action::Action;
use crate::errors::{Errors, StateError, error_at, unless_errors};

pub fn check(program: &Program) -> Result<(), Errors> {
    let mut errors = Vec::new();
    // The local functions of the source stay in the program's table, but nothing leads to them.
    let bodies = program.functions().filter(|(_, function)| function.owner != Owner::Local);
    let bodies = bodies.filter_map(|(_, function)| function.body.as_ref());
    let constructions = program
        .classes()
        .flat_map(|(_, class)| class.parents.iter().flat_map(|parent| &parent.args).chain(&class.statements));
    for root in bodies.chain(constructions) {
        let left = subexpressions(program, root).find(|part| is_imperative(program, part));
        errors.extend(left.map(|code| error_at(code.span, StateError::EffectOutOfReach)));
    }
    unless_errors(errors, ())
}

fn is_imperative(program: &Program, code: &Expr) -> bool {
    match Action::of(code) {
        Action::Assigns(_) | Action::Jumps => true,
        Action::Calls(call) => {
            let function = &program[call.function];
            is_writing_intrinsic(function)
                || function.kind == FunctionKind::Var && !is_constructor_parameter(program, call.function)
        }
        Action::Applies(_) | Action::Builds(..) | Action::Computes => false,
    }
}
