//! Refuses a class that is among the type arguments which it passes to its parent, directly or through other classes.
//!
//! In the core, a class is its root's data type at those arguments. For `class A extends Ordered[A]` that would be
//! `Ordered[Ordered[..]]`, without end.

use ferritic_frontend::tree::walk::nested_types;
use ferritic_frontend::tree::{ClassId, Program, Type};

use crate::errors::{Errors, JvmMismatch, error_at};
use crate::hierarchy::Hierarchies;

pub fn endless_types(program: &Program, hierarchies: &Hierarchies) -> Result<(), Errors> {
    for (id, class) in program.classes() {
        let mut seen = Vec::new();
        let mut pending = classes_passed_to_root(hierarchies, id);
        while let Some(next) = pending.pop() {
            if next == id {
                return Err(vec![error_at(class.span, JvmMismatch::OwnTypeArgument { class: class.name.clone() })]);
            }
            if !seen.contains(&next) {
                seen.push(next);
                pending.extend(classes_passed_to_root(hierarchies, next));
            }
        }
    }
    Ok(())
}

fn classes_passed_to_root(hierarchies: &Hierarchies, class: ClassId) -> Vec<ClassId> {
    let mut classes = Vec::new();
    for part in hierarchies.args_passed_to(class, hierarchies.root(class)).iter().flat_map(nested_types) {
        if let Type::Class(passed, _) = part {
            classes.push(*passed);
        }
    }
    classes
}
