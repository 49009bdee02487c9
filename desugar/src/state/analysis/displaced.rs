//! Follows the objects that a callee takes out of its inputs by putting others in their place.
//!
//! Such an object is *displaced*. To the callee it then shares with nothing, so a summary does not say where it goes.
//! The caller may have other names for it, and takes it to go anywhere: into the result, or into any input that has a
//! slot replaced.

use super::Analysis;
use super::aliases::{Provenance, TrackedValue, pair};
use super::functions::BodyFrame;
use crate::state::mutability::ObjectKinds;
use crate::state::places::{ObjectPlace, Root, Slot, Slots};
use crate::state::summary::StateInput;

/// An input that a call writes to, as the caller sees it.
pub struct WrittenInput {
    pub input: StateInput,
    pub value: TrackedValue,
    pub kinds: ObjectKinds,
    pub replaced: Slots,
    /// The kinds of object in it that the callee may also get in another way, and pass on as if they were others.
    pub given_twice: ObjectKinds,
    /// The places in its exact holders that have got its new state too, and so whatever the callee has put in it.
    pub also_at: Vec<(ObjectPlace, ObjectKinds)>,
}

/// A root that may share objects with a written input.
struct OtherHolder {
    root: Root,
    shared: ObjectKinds,
    /// Whether it shares them only in places that are known.
    is_exact: bool,
}

impl Analysis<'_> {
    /// All the places that have the new state of an input.
    pub(super) fn places_of(&self, input: &WrittenInput) -> Provenance {
        let within = [self.provenance(&input.value).within, input.also_at.clone()].concat();
        Provenance::inexact(within, ObjectKinds::new())
    }

    /// Notes what the written inputs of a call may have come to share, and gives the same for its result.
    pub(super) fn link_displaced_objects(&mut self, written: &[WrittenInput]) -> Provenance {
        let replacing: Vec<&WrittenInput> = written.iter().filter(|input| !input.replaced.is_empty()).collect();
        let places: Vec<_> = replacing.iter().flat_map(|input| self.places_of(input).within).collect();
        let holders: Vec<_> = replacing.iter().map(|input| self.other_holders(&input.value)).collect();
        let mut result = Provenance::default();
        // Whatever else held a displaced object shares it with its new place.
        for (from, holders) in holders.into_iter().enumerate() {
            let others = replacing.iter().enumerate().filter(|(to, _)| *to != from);
            let targets: Vec<_> = others.flat_map(|(_, input)| self.provenance(&input.value).within).collect();
            for OtherHolder { root: holder, shared, is_exact } in holders {
                // An exact holder has got the new state of its places, and so has nothing that was displaced.
                let copies = replacing.iter().flat_map(|input| &input.also_at).filter(|_| !is_exact);
                for (place, kinds) in targets.iter().chain(copies) {
                    self.walk.aliases.link(holder, place.root, &shared & kinds);
                }
                result.within.push((ObjectPlace::of(holder), shared));
            }
        }
        // An object that went in twice may come out in any two places.
        result.repeated = replacing.iter().flat_map(|input| &input.given_twice).copied().collect();
        for (place, kinds) in places.iter().filter(|(_, kinds)| !kinds.is_disjoint(&result.repeated)) {
            let twice = kinds & &result.repeated;
            for (other, held) in &places {
                self.walk.aliases.link(place.root, other.root, &twice & held);
            }
            result.within.push((ObjectPlace::of(place.root), twice));
        }
        result
    }

    /// The roots that can still be seen and may share objects with the owners of a value.
    fn other_holders(&self, value: &TrackedValue) -> Vec<OtherHolder> {
        let mut holders = Vec::new();
        for (place, kinds) in self.provenance(value).within {
            for (holder, shared) in self.walk.aliases.sharers(place.root) {
                if self.walk.aliases.is_observable(holder) {
                    let is_exact = self.walk.aliases.shared_exactly.contains(&pair(holder, place.root));
                    holders.push(OtherHolder { root: holder, shared: &kinds & &shared, is_exact });
                }
            }
        }
        holders
    }

    /// Whether a body may move an object from one of its inputs into another or into its result.
    pub(super) fn may_move_objects(&self, frame: &BodyFrame) -> bool {
        let displaced = self.displaced_by(frame);
        let in_result = self.mutability.kinds_in(&frame.interface.result);
        displaced.iter().any(|(from, kinds)| {
            !kinds.is_disjoint(&in_result) || displaced.iter().any(|(to, room)| to != from && !kinds.is_disjoint(room))
        })
    }

    /// The inputs in which a body replaces objects, each with the kinds of those.
    fn displaced_by(&self, frame: &BodyFrame) -> Vec<(StateInput, ObjectKinds)> {
        let mut displaced = Vec::new();
        for (input, slots) in frame.found.replaced_slots.iter().filter(|(_, slots)| !slots.is_empty()) {
            let held = self.mutability.kinds_in(&self.root_type(input.root(&frame.interface.arguments)));
            displaced.push((*input, self.kinds_in_slots(slots.iter().copied(), &held)));
        }
        displaced
    }

    /// An object that is taken out of an input no longer shares with it, yet the caller may hold that object too. So
    /// whatever the body does to objects that may have come that way counts as done to the input.
    pub(super) fn account_for_displaced_objects(&self, frame: &mut BodyFrame) {
        let may_hold_displaced = |root| frame.input(root).is_none_or(|input| !frame.found.slots_of(input).is_empty());
        let mut written = ObjectKinds::new();
        for (_, kinds) in frame.written.iter().filter(|(root, _)| may_hold_displaced(**root)) {
            written.extend(kinds);
        }
        for (input, displaced) in self.displaced_by(frame) {
            frame.found.writes.entry(input).or_default().extend(&written & &displaced);
            if frame.returns_capture {
                frame.found.captures.insert(input);
            }
        }
    }

    /// What may be in these slots of a value that holds `held`.
    fn kinds_in_slots(&self, slots: impl Iterator<Item = Slot>, held: &ObjectKinds) -> ObjectKinds {
        let mut kinds = ObjectKinds::new();
        for slot in slots {
            match slot {
                Slot::Field(class, field) if self.program[class].type_params.is_empty() => {
                    kinds.extend(self.mutability.kinds_in(&self.program[class].fields[field].ty))
                }
                Slot::Field(..) | Slot::Variable | Slot::Element | Slot::Any => kinds.extend(held),
            }
        }
        kinds
    }
}
