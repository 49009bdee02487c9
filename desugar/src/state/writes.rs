//! What a write does to the owner of its place, and to the other names for the same objects.
//!
//! The owner gets a new version. An alias of an object that is replaced goes on as the owner of the old object. Any
//! other owner that may hold a written object in an unknown place becomes stale.

use ferritic_frontend::tree::walk::nested_types;
use ferritic_frontend::tree::{Annotation, Expr, Type, VariableId};
use ferritic_source::Span;

use super::Threading;
use super::aliases::{Guard, Provenance, Reference, RootBinding, TrackedValue, pair};
use super::mutability::ObjectKinds;
use super::places::{ObjectPlace, Overlap, PlaceStep, Root, Slot, Slots};
use super::shared_places::WriteTarget;
use crate::build;
use crate::errors::StateError;

/// Whether the written place keeps its object, which decides what becomes of the aliases of that object.
#[derive(Clone, PartialEq)]
pub enum WriteKind {
    /// An assignment, which puts another object in the place.
    Replaces,
    /// A call, which changes the object there and may put other objects in these slots inside it.
    Changes(Slots),
}

/// A write to one place.
struct PlaceWrite<'a> {
    place: &'a ObjectPlace,
    how: &'a WriteKind,
    /// The kinds of object that it changes.
    kinds: &'a ObjectKinds,
    /// Where the objects in the written value come from.
    incoming: &'a Provenance,
    /// Whether it surely puts another object in this place, with no guard.
    surely_replaces: bool,
    span: Span,
}

impl Threading<'_> {
    /// Puts a value in the places of a reference. `kinds` are the kinds of object that this changes.
    pub(super) fn write(
        &mut self,
        reference: &Reference,
        value: Expr,
        incoming: &Provenance,
        how: &WriteKind,
        kinds: &ObjectKinds,
    ) {
        let mut targets = Vec::new();
        for (guard, place) in reference {
            let guard = if reference.len() == 1 { &Guard::new() } else { guard };
            targets.extend(self.write_targets(guard, place, how, kinds));
        }
        let is_used_once = matches!(&targets[..], [only] if only.place.steps.is_empty());
        let value = if is_used_once || build::is_atom(&value) { value } else { self.in_temporary(value) };
        for target in &targets {
            let surely_replaces = target.guard.is_empty() && *how == WriteKind::Replaces;
            let write = PlaceWrite { place: &target.place, how, kinds, incoming, surely_replaces, span: value.span };
            self.detach_aliases(&write);
            self.make_sharers_stale(&write);
            self.update_owner(target, value.clone());
            self.refuse_if_captured(&write);
            self.note_in_summary(&write);
            self.link_to_incoming(&write);
        }
    }

    fn update_owner(&mut self, target: &WriteTarget, value: Expr) {
        let span = value.span;
        let before = self.current(target.place.root, span);
        let part = self.read_path(value, &target.part);
        let mut after = self.replaced(before.clone(), &target.place.steps, part);
        if let Some(guard) = self.guard_condition(&target.guard, span) {
            after = build::conditional(guard, after, before);
        }
        self.update(target.place.root, after);
    }

    fn refuse_if_captured(&mut self, write: &PlaceWrite) {
        let mut captured = self.aliases.captured.iter().copied();
        if let Some(root) = captured.find(|root| *root == write.place.root || self.aliases.is_stale(*root)) {
            self.refuse(write.span, StateError::WriteAfterCapture(self.name_of(root)));
        }
    }

    fn note_in_summary(&mut self, write: &PlaceWrite) {
        let ty = self.type_at(write.place);
        // A caller may give a mutable type for any type parameter.
        let holds_objects =
            self.mutability.is_mutable(&ty) || nested_types(&ty).any(|part| matches!(part, Type::Param(_)));
        let Some(frame) = self.frames.last_mut() else { return };
        let Some(input) = frame.input(write.place.root) else { return };
        frame.found.writes.entry(input).or_default().extend(write.kinds);
        let slots = frame.found.replaced_slots.entry(input).or_default();
        match write.how {
            WriteKind::Replaces if holds_objects => slots.extend([write.place.slot()]),
            WriteKind::Replaces => {}
            WriteKind::Changes(inside) => slots.extend(inside),
        }
    }

    /// The owner now shares with wherever the value came from. But an object from inside the overwritten place, as in
    /// `list.head = list.head.next`, has only moved, and is still held once.
    fn link_to_incoming(&mut self, write: &PlaceWrite) {
        let has_moved = |from: &ObjectPlace| {
            write.surely_replaces && from.depth() >= write.place.depth() && from.overlap(write.place) == Overlap::Surely
        };
        let within = write.incoming.within.iter().filter(|(from, _)| !has_moved(from)).cloned().collect();
        self.aliases.link_to_value(write.place.root, &Provenance::inexact(within, write.incoming.repeated.clone()));
    }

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
            if self.in_ghost_code && !is_ghost && !self.is_intermediate(place.root) {
                self.refuse(span, StateError::GhostWrite(self.name_of(place.root)));
            }
            let Some(frame) = self.frames.last_mut() else { continue };
            if !is_ghost {
                frame.found.real_writes.extend(frame.input(place.root));
            } else if self.in_ghost_code {
                frame.found.ghost_writes.extend(frame.input(place.root));
            }
        }
    }

    fn is_ghost_root(&self, root: Root) -> bool {
        matches!(root, Root::Variable(variable) if self.output[variable].annotations.has(Annotation::Ghost))
    }

    /// Whether threading has made up the root, to hold a value that has no other owner.
    fn is_intermediate(&self, root: Root) -> bool {
        matches!(root, Root::Variable(variable) if variable.0 as usize >= self.source.variables.len())
    }

    /// Ghost code may write to what such a field holds, so no write there is ever repeated in another owner.
    pub(super) fn has_mutable_ghost_field(&self, ty: &Type) -> bool {
        let Type::Class(class, _) = ty else { return false };
        let is_generic = |ty| nested_types(ty).any(|part| matches!(part, Type::Param(_)));
        let mut ghosts = self.source[*class].fields.iter().filter(|field| field.annotations.has(Annotation::Ghost));
        ghosts.any(|field| self.mutability.is_mutable(&field.ty) || is_generic(&field.ty))
    }

    fn passes_ghost_field(&self, place: &ObjectPlace) -> bool {
        let is_ghost_step = |step| match step {
            PlaceStep::Field(class, field) => self.source[class].fields[field].annotations.has(Annotation::Ghost),
            PlaceStep::Member(member) => self.source[member].annotations.has(Annotation::Ghost),
            PlaceStep::Project(_) | PlaceStep::Element(_) | PlaceStep::Entry(_) | PlaceStep::Cast => false,
        };
        place.selections().any(is_ghost_step)
    }

    fn make_sharers_stale(&mut self, write: &PlaceWrite) {
        let written = write.place.root;
        for (sharer, shared) in self.aliases.inexact_sharers(written) {
            if shared.is_disjoint(write.kinds) {
                continue;
            }
            // These two cannot be made stale, as they stay in use.
            if sharer == written || sharer == Root::Global {
                self.refuse_alias(written, sharer, write.span);
                continue;
            }
            for outdated in self.aliases.connected(sharer) {
                // The caller would go on using an input, unless it knows of the sharing.
                let is_input = self.frames.last().is_some_and(|frame| frame.entry.bindings.contains_key(&outdated));
                if is_input && !self.aliases.shared_on_entry.contains(&pair(written, outdated)) {
                    self.refuse_alias(written, outdated, write.span);
                }
                if let Some(binding) = self.aliases.bindings.get_mut(&outdated) {
                    *binding = RootBinding::Stale(written);
                }
            }
        }
    }

    /// Whether the write may put another object in the place of an alias.
    fn may_redirect(&self, write: &PlaceWrite, place: &ObjectPlace) -> bool {
        if place.overlap(write.place) == Overlap::Never {
            return false;
        }
        match write.how {
            WriteKind::Replaces => place.depth() >= write.place.depth(),
            WriteKind::Changes(slots) => {
                let mut inside = place.selections().skip(write.place.depth());
                slots.contains(&Slot::Variable) || inside.any(|step| self.is_redirected(step, slots))
            }
        }
    }

    /// An alias keeps its object when another is put in its place, so it becomes the owner of the old one.
    fn detach_aliases(&mut self, write: &PlaceWrite) {
        let mut affected: Vec<(VariableId, Reference)> = Vec::new();
        for (root, binding) in &self.aliases.bindings {
            if let Root::Variable(alias) = root
                && let RootBinding::Alias(reference) = binding
                && reference.iter().any(|(_, place)| self.may_redirect(write, place))
            {
                affected.push((*alias, reference.clone()));
            }
        }
        let target = write.place;
        let mut detached: Vec<(Root, ObjectKinds)> = Vec::new();
        for (alias, reference) in affected {
            let root = Root::Variable(alias);
            let ty = self.output[alias].ty.clone();
            let kinds = self.mutability.kinds_in(&ty);
            // A callee may have written to the old object before it replaced it.
            let old_value_is_known =
                *write.how == WriteKind::Replaces || self.tracks_shared_places && kinds.is_disjoint(write.kinds);
            if !old_value_is_known || reference.iter().any(|(_, place)| self.aliases.is_stale(place.root)) {
                self.aliases.bindings.insert(root, RootBinding::Stale(target.root));
                continue;
            }
            let leaves_owner = write.surely_replaces
                && reference.iter().all(|(_, place)| place.overlap(target) == Overlap::Surely)
                && write.incoming.within.iter().all(|(from, _)| from.root != target.root);
            let old = TrackedValue::Reference(reference, ty, write.span);
            let provenance = self.provenance(&old);
            for (other, shared) in self.aliases.owners_of(&provenance).into_iter().chain(detached.clone()) {
                let has_left = leaves_owner && other == target.root && self.aliases.shared(other, other).is_empty();
                if !has_left {
                    self.aliases.link(root, other, &kinds & &shared);
                }
            }
            self.aliases.link(root, root, self.aliases.repeated_in(&provenance));
            let value = self.read(&old);
            self.update(root, value);
            detached.push((root, kinds));
        }
    }
}
