//! Refuses a refined type as the argument of a type parameter that some code observes.
//!
//! A type argument of the tree is the unrefined type. Code that only passes values of `T` around does the same at
//! either type, but `forall((x: T) => false)` holds of an empty refinement and not of its base.

mod flow;
mod observed;

use ferritic_frontend::tree::walk::nested_types;
use ferritic_frontend::tree::{Program, Type};

use crate::errors::{Errors, JvmMismatch, error_at, unless_errors};
use crate::options::LibraryFiles;

pub fn refined_arguments(program: &Program, library: LibraryFiles) -> Result<(), Errors> {
    let written = program.written_arguments.iter().filter(|argument| !argument.refined.is_empty());
    if written.clone().next().is_none() && declared_types(program).all(|ty| ty.is_plain()) {
        return Ok(());
    }
    let observed = observed::observed_params(program, library);
    let mut errors = Vec::new();
    for argument in written.filter(|argument| observed.contains(&argument.param)) {
        let param = program[argument.param].name.clone();
        errors.push(error_at(argument.span, JvmMismatch::RefinedArgument { param }));
    }
    if errors.is_empty() {
        for (param, span) in flow::inferred_refinements(program, library) {
            if observed.contains(&param) {
                errors.push(error_at(span, JvmMismatch::InferredRefinement { param: program[param].name.clone() }));
            }
        }
    }
    unless_errors(errors, ())
}

/// The types that may have refinements, with all their parts.
fn declared_types(program: &Program) -> impl Iterator<Item = &Type> {
    let variables = program.variables.iter().map(|variable| &variable.ty);
    let results = program.functions().map(|(_, function)| &function.result);
    let fields = program.classes().flat_map(|(_, class)| &class.fields).map(|field| &field.ty);
    variables.chain(results).chain(fields).flat_map(nested_types)
}
