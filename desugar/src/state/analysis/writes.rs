//! What a write does to the owner of its place, and to the other names for the same objects.
//!
//! The owner gets a new version. An alias of an object that is replaced goes on as the owner of the old object. Any
//! other owner that may hold a written object in an unknown place becomes stale.

use ferritic_frontend::tree::walk::nested_types;
use ferritic_frontend::tree::{Type, VariableId};
use ferritic_source::Span;

use super::Analysis;
use super::aliases::{Provenance, Reference, RootBinding, TrackedValue, pair};
use super::shared_places::WriteTarget;
use crate::errors::StateError;
use crate::state::mutability::ObjectKinds;
use crate::state::places::{Guard, ObjectPlace, Overlap, Root, Slot, Slots};
use crate::state::plan::{Step, Update, Value};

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

impl Analysis<'_> {
    /// Puts a value in the places of a reference. `kinds` are the kinds of object that this changes. Gives all the
    /// places that the write has reached, which include those in the exact holders of the object.
    pub(super) fn write(
        &mut self,
        reference: &Reference,
        value: Value,
        incoming: &Provenance,
        how: &WriteKind,
        kinds: &ObjectKinds,
    ) -> Vec<ObjectPlace> {
        let mut targets = Vec::new();
        for (guard, place) in reference {
            let guard = if reference.len() == 1 { &Guard::new() } else { guard };
            targets.extend(self.write_targets(guard, place, how, kinds));
        }
        let is_used_once = matches!(&targets[..], [only] if only.place.steps.is_empty());
        let value = if is_used_once || value.is_atom() { value } else { self.in_temporary(value) };
        for target in &targets {
            let surely_replaces = target.guard.is_empty() && *how == WriteKind::Replaces;
            let write = PlaceWrite { place: &target.place, how, kinds, incoming, surely_replaces, span: value.span };
            self.refuse_if_captured(&write);
            self.detach_aliases(&write);
            self.make_sharers_stale(&write);
            self.update_owner(target, value.clone());
            self.note_in_summary(&write);
            self.link_to_incoming(&write);
        }
        targets.into_iter().map(|target| target.place).collect()
    }

    fn update_owner(&mut self, target: &WriteTarget, value: Value) {
        let before = self.current(target.place.root, value.span);
        let version = self.new_version(target.place.root, value.span);
        let (guard, path) = (target.guard.clone(), target.place.steps.clone());
        let update = Update { version, before, guard, path, value: value.along(&target.part) };
        self.walk.steps.push(Step::Update(update.into()));
    }

    fn refuse_if_captured(&mut self, write: &PlaceWrite) {
        let aliases = &self.walk.aliases;
        let is_changed = |captured: &&Root| {
            **captured == write.place.root || !aliases.shared(**captured, write.place.root).is_disjoint(write.kinds)
        };
        if let Some(root) = aliases.captured.iter().find(is_changed) {
            self.refuse(write.span, StateError::WriteAfterCapture(self.name_of(*root)));
        }
    }

    /// Values of the core are finite, so no object may come to hold itself. `kinds` is that of the object which gets
    /// the value.
    pub(super) fn refuse_cycle(&mut self, target: &Reference, value: &TrackedValue, kinds: &ObjectKinds, span: Span) {
        let may_hold_target = |from: &ObjectPlace, place: &ObjectPlace| {
            from.overlap(place) != Overlap::Never && from.depth() < place.depth()
                || !self.walk.aliases.shared(from.root, place.root).is_disjoint(kinds)
        };
        let mut sources = self.provenance(value).within.into_iter().filter(|(_, held)| !held.is_disjoint(kinds));
        if sources.any(|(from, _)| target.iter().any(|(_, place)| may_hold_target(&from, place)))
            && self.mutability.may_lead_back(self.program, self.hierarchies, value.ty(), kinds)
        {
            self.refuse(span, StateError::Cycle);
        }
    }

    fn note_in_summary(&mut self, write: &PlaceWrite) {
        let ty = self.type_at(write.place);
        // A caller may give a mutable type for any type parameter.
        let holds_objects =
            self.mutability.is_mutable(&ty) || nested_types(&ty).any(|part| matches!(part, Type::Param(_)));
        let Some(frame) = self.walk.frames.last_mut() else { return };
        frame.written.entry(write.place.root).or_default().extend(write.kinds);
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
        let is_from_elsewhere = write.incoming.within.iter().all(|(from, _)| from.root != write.place.root);
        if write.surely_replaces && write.place.steps.is_empty() && is_from_elsewhere {
            self.walk.aliases.unlink(write.place.root);
        }
        let has_moved = |from: &ObjectPlace| {
            write.surely_replaces && from.depth() >= write.place.depth() && from.overlap(write.place) == Overlap::Surely
        };
        let within = write.incoming.within.iter().filter(|(from, _)| !has_moved(from)).cloned().collect();
        self.walk
            .aliases
            .link_to_value(write.place.root, &Provenance::inexact(within, write.incoming.repeated.clone()));
    }

    fn make_sharers_stale(&mut self, write: &PlaceWrite) {
        let written = write.place.root;
        for (sharer, shared) in self.walk.aliases.inexact_sharers(written) {
            if shared.is_disjoint(write.kinds) {
                continue;
            }
            // These two cannot be made stale, as they stay in use.
            if sharer == written || sharer == Root::Global {
                self.refuse_alias(written, sharer, write.span);
                continue;
            }
            for outdated in self.walk.aliases.connected(sharer) {
                // The caller would go on using an input, unless it knows of the sharing.
                let is_input =
                    self.walk.frames.last().is_some_and(|frame| frame.entry.bindings.contains_key(&outdated));
                if is_input && !self.walk.aliases.shared_on_entry.contains(&pair(written, outdated)) {
                    self.refuse_alias(written, outdated, write.span);
                }
                if let Some(binding) = self.walk.aliases.bindings.get_mut(&outdated) {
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
                slots.contains(&Slot::Variable) || inside.any(|step| step.is_redirected(self.program, slots))
            }
        }
    }

    /// An alias keeps its object when another is put in its place, so it becomes the owner of the old one.
    fn detach_aliases(&mut self, write: &PlaceWrite) {
        let mut affected: Vec<(VariableId, Reference)> = Vec::new();
        for (root, binding) in &self.walk.aliases.bindings {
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
            let ty = self.declared(alias).ty.clone();
            let kinds = self.mutability.kinds_in(&ty);
            // A callee may have written to the old object before it replaced it.
            let old_value_is_known =
                *write.how == WriteKind::Replaces || self.walk.tracks_shared_places && kinds.is_disjoint(write.kinds);
            if !old_value_is_known || reference.iter().any(|(_, place)| self.walk.aliases.is_stale(place.root)) {
                self.walk.aliases.bindings.insert(root, RootBinding::Stale(target.root));
                continue;
            }
            let leaves_owner = write.surely_replaces
                && reference.iter().all(|(_, place)| place.overlap(target) == Overlap::Surely)
                && write.incoming.within.iter().all(|(from, _)| from.root != target.root);
            let old = TrackedValue::Reference(reference, ty, write.span);
            let provenance = self.provenance(&old);
            for (other, shared) in self.walk.aliases.owners_of(&provenance).into_iter().chain(detached.clone()) {
                let has_left =
                    leaves_owner && other == target.root && self.walk.aliases.shared(other, other).is_empty();
                if !has_left {
                    self.walk.aliases.link(root, other, &kinds & &shared);
                }
            }
            self.walk.aliases.link(root, root, self.walk.aliases.repeated_in(&provenance));
            let value = self.read(&old);
            self.update(root, value);
            detached.push((root, kinds));
        }
    }
}
