//! Refuses a `freshCopy` or a `snapshot` that the JVM would not make as the core does.
//!
//! A copy shares each `object` with the original, and so whatever a nested one has captured. And an instance of an
//! inner class gets a copy of its outer instance, after which `==` and patterns take it for another class's.

use ferritic_frontend::tree::walk::{roots, subexpressions};
use ferritic_frontend::tree::{Class, ClassId, ClassKind, ExprKind as E, Intrinsic, Program, SpecialFunction, Type};

use crate::erasure::erased_params;
use crate::errors::{Errors, JvmMismatch, error_at, unless_errors};
use crate::hierarchy::{Hierarchies, params_in};

pub fn copies(program: &Program, hierarchies: &Hierarchies) -> Result<(), Errors> {
    let mut errors = Vec::new();
    for node in roots(program).flat_map(|root| subexpressions(program, root)).filter(|node| !node.is_ghost) {
        if let E::Call(call) = &node.kind
            && let Some(Intrinsic::Special(SpecialFunction::FreshCopy | SpecialFunction::Snapshot)) =
                program[call.function].annotations.intrinsic
            && let Some(class) = uncopied_in(program, hierarchies, &node.ty)
        {
            errors.push(error_at(node.span, JvmMismatch::NestedCopy { class: class.name.clone() }));
        }
    }
    unless_errors(errors, ())
}

/// A class that cannot be copied, and of which a value of the type may hold an instance.
fn uncopied_in<'p>(program: &'p Program, hierarchies: &Hierarchies, ty: &Type) -> Option<&'p Class> {
    let held = hierarchies.held_by(ty);
    let is_open = hierarchies.types_held_by(ty).contains(&&Type::Any)
        || params_in(ty).next().is_some()
        || held
            .iter()
            .flat_map(|leader| hierarchies.cases(*leader))
            .any(|case| !erased_params(program, hierarchies, case.class).is_empty());
    let is_held = |class: ClassId| is_open || held.contains(&hierarchies.leader(class));
    let found = program.classes().find(|(id, class)| {
        if class.kind == ClassKind::Object {
            // The outer instance keeps its inner objects.
            class.is_nested && !class.fields.is_empty() && (is_held(*id) || class.outer_class.is_some_and(is_held))
        } else {
            class.outer_class.is_some() && is_held(*id)
        }
    });
    found.map(|(_, class)| class)
}
