//! Refuses an initialiser that needs a `var` of the instance to be more than its first value.
//!
//! An initialiser runs before the instance exists, and has a `val` for each field. It cannot assign to one, and a
//! function that it leaves behind would not see a later assignment to the field.

use std::cell::LazyCell;

use ferritic_frontend::tree::walk::{in_statement, subexpressions};
use ferritic_frontend::tree::{ClassId, Expr, ExprKind as E, Field, FunctionId, Program, Statement, VariableId};

use super::lending::Lending;
use super::mutability::Mutability;
use crate::errors::{Fallible, StateError, error_at};
use crate::hierarchy::Hierarchies;

/// The function that computes the first values of a class's members.
pub struct Initialiser {
    pub class: ClassId,
    pub function: FunctionId,
    /// The variable that it has for each field of the class.
    pub values: Vec<VariableId>,
}

impl Initialiser {
    fn field_for<'p>(&self, program: &'p Program, code: &Expr) -> Option<&'p Field> {
        let E::Variable(variable) = code.kind else { return None };
        self.values.iter().position(|value| *value == variable).map(|at| &program[self.class].fields[at])
    }
}

/// Takes a program in which all classes have their new fields, since those may hold functions too.
pub fn refuse_uses_of_vars(program: &Program, initialisers: &[Initialiser]) -> Fallible<()> {
    let lending = LazyCell::new(|| Lending::of(program, &Hierarchies::of(program), &Mutability::of(program)));
    for initialiser in initialisers {
        let Some(Expr { kind: E::Block(statements, _), .. }) = &program[initialiser.function].body else { continue };
        let field_for = |code: &Expr| initialiser.field_for(program, code);
        for value in statements.iter().flat_map(|statement| in_statement(program, statement)) {
            let parts = || subexpressions(program, value);
            let assigns_field =
                |part: &&Expr| matches!(&part.kind, E::Assign(target, _) if field_for(target).is_some());
            if let Some(assignment) = parts().find(assigns_field) {
                return Err(error_at(assignment.span, StateError::WriteDuringConstruction));
            }
            let deferred = parts().flat_map(|part| deferred_by(program, part));
            let mut deferred = deferred.flat_map(|code| subexpressions(program, code));
            let var_read_by = |code: &Expr| field_for(code).filter(|field| field.mutable).map(|var| (code.span, var));
            let Some((span, var)) = deferred.find_map(var_read_by) else { continue };
            // The function can stay in the new value, or in an object that another field holds.
            let mut keepers = parts().filter_map(field_for).map(|field| &field.ty).chain([&value.ty]);
            if keepers.any(|ty| lending.may_hold_function(ty)) {
                return Err(error_at(span, StateError::FirstValueKeepsVar { var: var.name.clone() }));
            }
        }
    }
    Ok(())
}

/// The bodies of the functions that the node itself makes.
fn deferred_by<'e>(program: &'e Program, code: &'e Expr) -> Vec<&'e Expr> {
    if let E::Lambda(_, body) = &code.kind {
        return vec![body];
    }
    let E::Block(statements, _) = &code.kind else { return Vec::new() };
    let functions = statements.iter().filter(|statement| matches!(statement, Statement::Function(_)));
    functions.flat_map(|function| in_statement(program, function)).collect()
}
