//! Adds a trait to the program for each way in which a class outside it could have all the parts of an intersection.
//!
//! A subclass outside the program is otherwise taken to extend just one open class. A parameter of the type `A & B`
//! asks for one that extends both, so a proof must cover that too.

use itertools::Itertools;

use super::state::SuperCall;
use super::types::Intersection;
use super::{Typed, error};
use crate::error::Unsupported;
use crate::tree::{Class, ClassId, ClassKind, Parent, Program};

/// Each open class below a part may be the one that is extended, so the number of traits is a product.
const MOST_MIXINS: usize = 64;

/// The program must have a place for each class that the typer knows, so that the new ones come after them.
pub(super) fn add_mixins(
    program: &mut Program,
    intersections: &[Intersection],
    super_calls: &[SuperCall],
) -> Typed<()> {
    let mut mixins = Vec::new();
    for Intersection { parts, span } in intersections {
        let choices: Vec<Vec<ClassId>> = parts.iter().map(|part| open_descendants(program, *part)).collect();
        let count = choices.iter().fold(1, |count: usize, choices| count.saturating_mul(choices.len()));
        if count > MOST_MIXINS || count > 0 && choices.iter().flatten().any(|id| !program[*id].type_params.is_empty()) {
            return error(*span, Unsupported::OpenIntersection { limit: MOST_MIXINS });
        }
        // What `super` means in a trait depends on the order in which the unknown class mixes its parents in.
        let mut ancestors = choices.iter().flatten().flat_map(|id| &program[*id].linearization);
        if count > 0
            && ancestors.any(|ancestor| super_calls.iter().any(|call| call.in_trait == *ancestor && !call.names_parent))
        {
            return error(*span, Unsupported::SuperInOpenIntersection);
        }
        mixins.extend(choices.into_iter().multi_cartesian_product().map(|parents| (parents, *span)));
    }
    for (parents, span) in
        mixins.into_iter().unique_by(|(parents, _)| parents.iter().map(|id| id.0).sorted().collect_vec())
    {
        let id = ClassId(program.classes.len() as u32);
        let name = parents.iter().map(|parent| &program[*parent].name).join(" & ");
        // As in Scala, the last parent comes first, and a shared ancestor keeps its last place.
        let ancestors = parents.iter().flat_map(|parent| program[*parent].linearization.iter().rev()).copied().unique();
        let mut linearization: Vec<ClassId> = ancestors.chain([id]).collect();
        linearization.reverse();
        let parents =
            parents.into_iter().unique().map(|class| Parent { class, type_args: Vec::new(), args: Vec::new() });
        let mixin = Class::empty(id, &name, ClassKind::Trait, span);
        program.classes.push(Some(Class { closed: false, parents: parents.collect(), linearization, ..mixin }));
    }
    Ok(())
}

fn open_descendants(program: &Program, ancestor: ClassId) -> Vec<ClassId> {
    let is_open = |class: &Class| !class.closed && matches!(class.kind, ClassKind::Trait | ClassKind::Abstract);
    let open = program.classes().filter(|(_, class)| is_open(class) && class.linearization.contains(&ancestor));
    open.map(|(id, _)| id).collect()
}
