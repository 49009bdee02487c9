//! Keeps ghost code from writing to real state. Ghost code never runs, so such a write would happen only in the proof.

use ferritic_frontend::tree::walk::nested_types;
use ferritic_frontend::tree::{Annotation, Type};
use ferritic_source::Span;

use super::Analysis;
use super::aliases::{Reference, RootBinding};
use super::shared_places::WriteTarget;
use super::writes::WriteKind;
use crate::errors::StateError;
use crate::state::mutability::ObjectKinds;
use crate::state::places::{ObjectPlace, PlaceStep, Root};

impl Analysis<'_> {
    /// For a write that real code could see, unless its place is ghost. Ghost code may make no such write.
    pub(super) fn note_real_write(&mut self, reference: &Reference, how: &WriteKind, kinds: &ObjectKinds, span: Span) {
        let mut targets = Vec::new();
        for (guard, place) in reference {
            targets.extend(self.write_targets(guard, place, how, kinds));
        }
        for WriteTarget { place, .. } in targets {
            if self.passes_ghost_field(&place) {
                continue;
            }
            let is_ghost = self.is_ghost_root(place.root);
            if self.walk.in_ghost_code && !is_ghost && self.has_real_name(place.root) {
                self.refuse(span, StateError::GhostWrite(self.name_of(place.root)));
            }
            let Some(frame) = self.walk.frames.last_mut() else { continue };
            if !is_ghost {
                frame.found.real_writes.extend(frame.input(place.root));
            } else if self.walk.in_ghost_code {
                frame.found.ghost_writes.extend(frame.input(place.root));
            }
        }
    }

    /// An intermediate value has one if a real variable stands for a part of it, as those of a pattern do.
    fn has_real_name(&self, root: Root) -> bool {
        let is_real_alias = |(name, binding): (&Root, &RootBinding)| {
            let RootBinding::Alias(reference) = binding else { return false };
            !self.is_ghost_root(*name)
                && !self.is_intermediate(*name)
                && reference.iter().any(|(_, to)| to.root == root)
        };
        !self.is_intermediate(root) || self.walk.aliases.bindings.iter().any(is_real_alias)
    }

    fn is_ghost_root(&self, root: Root) -> bool {
        matches!(root, Root::Variable(variable) if self.declared(variable).annotations.has(Annotation::Ghost))
    }

    /// Ghost code may write to what such a field holds, so no write there is ever repeated in another owner.
    pub(super) fn has_mutable_ghost_field(&self, ty: &Type) -> bool {
        let Type::Class(class, _) = ty else { return false };
        let is_generic = |ty| nested_types(ty).any(|part| matches!(part, Type::Param(_)));
        let mut ghosts = self.program[*class].fields.iter().filter(|field| field.annotations.has(Annotation::Ghost));
        ghosts.any(|field| self.mutability.is_mutable(&field.ty) || is_generic(&field.ty))
    }

    fn passes_ghost_field(&self, place: &ObjectPlace) -> bool {
        let is_ghost_step = |step| match step {
            PlaceStep::Field(class, field) => self.program[class].fields[field].annotations.has(Annotation::Ghost),
            PlaceStep::Member(member) => self.program[member].annotations.has(Annotation::Ghost),
            PlaceStep::Project(_) | PlaceStep::Element(_) | PlaceStep::Entry(_) | PlaceStep::Cast => false,
        };
        place.selections().any(is_ghost_step)
    }
}
