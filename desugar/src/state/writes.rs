//! What a write does to the owner of its place, and to the other names for the same objects.

use ferritic_frontend::tree::{Annotation, Expr, VariableId};
use ferritic_source::Span;

use super::Threading;
use super::mirrors::Reflection;
use super::mutability::Cells;
use super::places::{Overlap, Place, Root, Slot, Slots, Step};
use super::store::{Binding, Guard, Origins, Reference, Value, common, pair};
use crate::build;

#[derive(Clone, PartialEq)]
pub enum Write {
    /// Puts another object in the place.
    Replaces,
    /// Changes the object there, and may put other objects in these slots inside it.
    Changes(Slots),
}

impl Threading<'_> {
    /// Puts a value in the places of a reference. `cells` are the kinds of object that this changes.
    pub(super) fn write(&mut self, target: &Reference, value: Expr, origins: &Origins, how: &Write, cells: &Cells) {
        let mut reached = Vec::new();
        for (guard, place) in target {
            let guard = if target.len() == 1 { &Guard::new() } else { guard };
            reached.extend(self.reflections(guard, place, how, cells));
        }
        let is_used_once = matches!(&reached[..], [only] if only.place.steps.is_empty());
        let value = if is_used_once || build::is_atom(&value) { value } else { self.named(value) };
        for Reflection { guard, place, part } in reached {
            let (span, is_certain) = (value.span, guard.is_empty());
            self.spare_aliases(&place, (how, cells), is_certain, origins, span);
            self.outdate_sharers(place.root, cells, span);
            let before = self.current(place.root, span);
            let written = part.iter().fold(value.clone(), |from, step| self.take_step(from, step));
            let after = self.replaced(before.clone(), &place.steps, written);
            let after = match self.guard(&guard, span) {
                Some(guard) => build::conditional(guard, after, before),
                None => after,
            };
            self.advance(place.root, after);
            let is_reached =
                |root: &&Root| **root == place.root || matches!(self.store.bindings.get(root), Some(Binding::Stale(_)));
            if let Some(root) = self.store.captured.iter().find(is_reached) {
                self.refuse(
                    span,
                    format!(
                        "this changes {}, which a lambda or a `lazy val` has captured; that is not supported",
                        self.name_of(*root)
                    ),
                );
            }
            self.note_write(&place, how, cells);
            // What is moved from the place that is overwritten is still held once.
            let is_moved = |from: &Place| {
                is_certain
                    && *how == Write::Replaces
                    && from.depth() >= place.depth()
                    && from.overlap(&place) == Overlap::Surely
            };
            let within = origins.within.iter().filter(|(from, _)| !is_moved(from)).cloned().collect();
            self.store.absorb(place.root, &Origins::loose(within, origins.repeated.clone()));
        }
    }

    /// For a write that real code could see unless its place is ghost. Ghost code may make it only to what it defines.
    pub(super) fn note_real_write(&mut self, target: &Reference, (how, cells): (&Write, &Cells), span: Span) {
        let ghost_code = self.ghost_code.around(span);
        let reached: Vec<_> =
            target.iter().flat_map(|(guard, place)| self.reflections(guard, place, how, cells)).collect();
        for Reflection { place, .. } in reached {
            let declared = if let Root::Variable(variable) = place.root { Some(&self.output[variable]) } else { None };
            let is_ghost = place.moves().any(|step| match step {
                Step::Field(class, field) => self.source[class].fields[field].annotations.has(Annotation::Ghost),
                Step::Member(member) => self.source[member].annotations.has(Annotation::Ghost),
                _ => false,
            });
            if is_ghost || declared.is_some_and(|it| it.annotations.has(Annotation::Ghost)) {
                continue;
            }
            if ghost_code.is_some_and(|code| declared.is_none_or(|it| !code.contains(it.span))) {
                self.refuse(
                    span,
                    format!(
                        "this code is ghost or depends on something ghost, so it cannot change {}, which is real",
                        self.name_of(place.root)
                    ),
                );
            }
            if let Some(frame) = self.frames.last_mut() {
                frame.found.real.extend(frame.input(place.root));
            }
        }
    }

    fn outdate_sharers(&mut self, written: Root, cells: &Cells, span: Span) {
        for (other, _) in self.store.loose_sharers(written).into_iter().filter(|(_, shared)| !shared.is_disjoint(cells))
        {
            if other == written || other == Root::Global {
                self.refuse_alias(written, other, span);
                continue;
            }
            for outdated in self.store.connected(other) {
                // The caller would go on using it.
                if self.frames.last().is_some_and(|frame| frame.entry.bindings.contains_key(&outdated))
                    && !self.store.inherited.contains(&pair(written, outdated))
                {
                    self.refuse_alias(written, outdated, span);
                }
                self.store.bindings.entry(outdated).and_modify(|binding| *binding = Binding::Stale(written));
            }
        }
    }

    /// An alias keeps its object when another is put in its place, so it becomes the owner of the old one.
    fn spare_aliases(
        &mut self,
        target: &Place,
        (how, written): (&Write, &Cells),
        is_certain: bool,
        incoming: &Origins,
        span: Span,
    ) {
        let is_affected = |place: &Place| {
            place.overlap(target) != Overlap::Never
                && match how {
                    Write::Replaces => place.depth() >= target.depth(),
                    Write::Changes(slots) => {
                        slots.contains(&Slot::Variable)
                            || place.moves().skip(target.depth()).any(|step| self.is_redirected(step, slots))
                    }
                }
        };
        let affected = self.store.bindings.iter().filter_map(|(root, binding)| match (root, binding) {
            (Root::Variable(alias), Binding::Alias(reference))
                if reference.iter().any(|(_, place)| is_affected(place)) =>
            {
                Some((*alias, reference.clone()))
            }
            _ => None,
        });
        let mut spared: Vec<(Root, Cells)> = Vec::new();
        for (alias, reference) in affected.collect::<Vec<(VariableId, _)>>() {
            let (root, ty) = (Root::Variable(alias), self.output[alias].ty.clone());
            let cells = self.mutability.cells(&ty);
            let is_stale = |place: &Place| matches!(self.store.bindings.get(&place.root), Some(Binding::Stale(_)));
            // A callee may have written to the old object before it replaced it.
            let is_lost = *how != Write::Replaces && !(self.is_exact && cells.is_disjoint(written));
            if is_lost || reference.iter().any(|(_, place)| is_stale(place)) {
                self.store.bindings.insert(root, Binding::Stale(target.root));
                continue;
            }
            let is_cut_off = is_certain
                && *how == Write::Replaces
                && reference.iter().all(|(_, place)| place.overlap(target) == Overlap::Surely)
                && incoming.within.iter().all(|(from, _)| from.root != target.root);
            let old = Value::Reference(reference, ty, span);
            for (other, shared) in self.store.owners(&self.origins(&old)).into_iter().chain(spared.clone()) {
                if other != target.root || !is_cut_off || !self.store.shared(other, other).is_empty() {
                    self.store.link(root, other, common(&cells, &shared));
                }
            }
            self.store.link(root, root, self.store.repeated(&self.origins(&old)));
            let value = self.read(&old);
            self.advance(root, value);
            spared.push((root, cells));
        }
    }
}
