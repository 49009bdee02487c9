//! A class is its root's data type at the arguments that it passes, so it cannot be among those arguments.

use ferritic_frontend::tree::{ClassId, Program, Type};
use ferritic_source::Diagnostic;

use crate::hierarchy::Hierarchies;
use ferritic_frontend::tree::walk::nested_types;

pub fn endless_types(program: &Program, hierarchies: &Hierarchies) -> Result<(), Vec<Diagnostic>> {
    let passed = |class: ClassId| -> Vec<ClassId> {
        let args = Type::Tuple(hierarchies.args_as(class, &hierarchies.own_args(class), hierarchies.root(class)));
        nested_types(&args)
            .filter_map(|part| if let Type::Class(inner, _) = part { Some(*inner) } else { None })
            .collect()
    };
    for (id, class) in program.classes() {
        let (mut seen, mut pending) = (Vec::new(), passed(id));
        while let Some(next) = pending.pop() {
            if next == id {
                let message = format!(
                    "`{}` is a type argument of its own parent; that is not supported, so use a type class",
                    class.name
                );
                return Err(vec![Diagnostic::new(class.span, message)]);
            }
            if !seen.contains(&next) {
                seen.push(next);
                pending.extend(passed(next));
            }
        }
    }
    Ok(())
}
