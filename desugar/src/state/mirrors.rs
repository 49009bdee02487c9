//! Objects that two owners hold in known places, as after `val pair = (a, b)` or `val c = if (p) a else fresh()`.
//!
//! A write to one such place is repeated in the other. Mirrors run from a new owner to older ones, and are given up
//! when a place may get another object; the owners then merely share.

use std::collections::BTreeSet;

use ferritic_frontend::tree::{Type, VariableId};

use super::Threading;
use super::mutability::Cells;
use super::places::{Path, Place, Root, Slot, Step};
use super::store::{Binding, Guard, Origins, Store, Test, pair};
use super::writes::Write;

/// One write is repeated in at most this many places.
const MAX_REFLECTIONS: usize = 200;

/// Where the guard holds, the two places have the same object.
#[derive(Clone, Debug, PartialEq)]
pub struct Mirror {
    guard: Guard,
    holder: Place,
    original: Place,
}

/// A mirror in a value that has no owner yet.
#[derive(Clone, Debug)]
pub struct Part {
    pub guard: Guard,
    pub path: Path,
    pub original: Place,
}

/// A place that a write reaches, and the part of the written value that goes there.
#[derive(Clone)]
pub struct Reflection {
    pub guard: Guard,
    pub place: Place,
    pub part: Path,
}

/// How one place lies to another, if the indices on the way are the same. The path leads from the outer to the inner.
enum Relation {
    Apart,
    Unknown,
    Within(Guard, Path),
    Around(Guard, Path),
}

/// `None` if they cannot all hold.
fn all_of(guards: [&Guard; 3]) -> Option<Guard> {
    let mut all = Guard::new();
    for test in guards.into_iter().flatten().copied() {
        let excludes =
            |other: &Test| matches!((test, *other), (Test::Took(a, m), Test::Took(b, n)) if a == b && m != n);
        if all.iter().any(excludes) {
            return None;
        }
        all.extend((!all.contains(&test)).then_some(test));
    }
    Some(all)
}

fn beyond(place: &Place, path: &Path) -> Place {
    Place { root: place.root, steps: [&place.steps[..], path].concat() }
}

impl Store {
    /// A new owner gets its value.
    pub fn start(&mut self, owner: Root, origins: &Origins) {
        let is_owned = |part: &Part| matches!(self.bindings.get(&part.original.root), Some(Binding::Owner(_)));
        let parts = origins.parts().filter(|parts| parts.iter().all(is_owned) && self.sharers(owner).is_empty());
        self.absorb(owner, origins);
        let Some(parts) = parts else { return };
        let others = self.sharers(owner).into_iter().filter(|(other, _)| *other != owner);
        self.explained.extend(others.map(|(other, _)| pair(owner, other)));
        self.mirrors.extend(parts.into_iter().map(|Part { guard, path, original }| Mirror {
            guard,
            holder: Place { root: owner, steps: path },
            original,
        }));
    }

    /// The owners that may share with this one in places that are not known.
    pub fn loose_sharers(&self, root: Root) -> Vec<(Root, Cells)> {
        self.sharers(root).into_iter().filter(|(other, _)| !self.explained.contains(&pair(root, *other))).collect()
    }

    /// The owner and all that mirrors connect it to.
    pub fn connected(&self, root: Root) -> BTreeSet<Root> {
        let (mut found, mut pending) = (BTreeSet::from([root]), vec![root]);
        while let Some(next) = pending.pop() {
            let ends = self.mirrors.iter().map(|mirror| [mirror.holder.root, mirror.original.root]);
            pending.extend(ends.filter(|ends| ends.contains(&next)).flatten().filter(|end| found.insert(*end)));
        }
        found
    }

    fn give_up(&mut self, mirror: &Mirror) {
        self.mirrors.retain(|known| known != mirror);
        let sides = [&mirror.holder, &mirror.original].map(|end| self.connected(end.root));
        self.explained.retain(|(left, right)| {
            sides.iter().all(|side| match (side.contains(left), side.contains(right)) {
                (true, true) => sides[0] != sides[1],
                (left, right) => left == right,
            })
        });
    }

    /// Adds what may be shared at the end of a branch that began with `before`.
    pub fn merge_sharing(&mut self, before: &Store, after: &Store) {
        let inherited = &self.inherited & &after.inherited;
        for (&(left, right), cells) in &after.sharing {
            let is_explained = after.explained.contains(&(left, right))
                && (self.explained.contains(&(left, right)) || self.shared(left, right).is_empty());
            self.link(left, right, cells.clone());
            self.explained.extend(is_explained.then_some((left, right)));
        }
        self.inherited = inherited;
        before.mirrors.iter().filter(|mirror| !after.mirrors.contains(mirror)).for_each(|lost| self.give_up(lost));
    }

    /// Drops the mirrors of the owners from `first` on that nothing leads to, which no code can name.
    pub fn forget_intermediates(&mut self, first: VariableId) {
        while let Some(dead) = self.mirrors.iter().map(|mirror| mirror.holder.root).find(|root| {
            let is_aliased = |(alias, binding): (&Root, &Binding)| match binding {
                Binding::Alias(reference) => {
                    *alias < Root::Variable(first) && reference.iter().any(|(_, place)| place.root == *root)
                }
                Binding::Owner(_) | Binding::Stale(_) => false,
            };
            *root >= Root::Variable(first)
                && !self.bindings.iter().any(is_aliased)
                && self.mirrors.iter().all(|mirror| mirror.original.root != *root)
        }) {
            self.mirrors.retain(|mirror| mirror.holder.root != dead);
            self.bindings.remove(&dead);
        }
    }
}

impl Threading<'_> {
    fn relation(&self, place: &Place, other: &Place) -> Relation {
        if place.root != other.root {
            return Relation::Apart;
        }
        let moves =
            |of: &Place| -> Vec<usize> { (0..of.steps.len()).filter(|at| of.steps[*at].0 != Step::View).collect() };
        let (own, others, mut guard) = (moves(place), moves(other), Guard::new());
        for (left, right) in own.iter().zip(&others) {
            match (place.steps[*left].0, other.steps[*right].0) {
                (left, right) if left == right => {}
                (Step::Field(..), Step::Field(..)) | (Step::Project(_), Step::Project(_)) => return Relation::Apart,
                (Step::Element(left), Step::Element(right)) | (Step::Entry(left), Step::Entry(right)) => {
                    guard.push(Test::Same(left, right))
                }
                _ => return Relation::Unknown,
            }
        }
        let rest = |inner: &Place, moves: &[usize], common: usize| {
            let (shared, rest) = inner.steps.split_at(common.checked_sub(1).map_or(0, |last| moves[last] + 1));
            let start = self.type_at(&Place { root: inner.root, steps: shared.into() });
            [&[(Step::View, start)], rest].concat()
        };
        match own.len() >= others.len() {
            true => Relation::Within(guard, rest(place, &own, others.len())),
            false => Relation::Around(guard, rest(other, &others, own.len())),
        }
    }

    /// The place itself, then every other that has what the write changes.
    pub(super) fn reflections(&mut self, guard: &Guard, place: &Place, how: &Write, cells: &Cells) -> Vec<Reflection> {
        loop {
            let (first, mut found) =
                (Reflection { guard: guard.clone(), place: place.clone(), part: Path::new() }, Vec::new());
            match self.reflect(first, (how, cells), &mut Vec::new(), &mut found) {
                Ok(()) => return found,
                Err(broken) => self.store.give_up(&self.store.mirrors[broken].clone()),
            }
        }
    }

    /// Fails with a mirror that the write may break.
    fn reflect(
        &self,
        at: Reflection,
        (how, cells): (&Write, &Cells),
        crossed: &mut Vec<usize>,
        found: &mut Vec<Reflection>,
    ) -> Result<(), usize> {
        found.push(at.clone());
        for (number, mirror) in self.store.mirrors.iter().enumerate() {
            for (near, far) in [(&mirror.holder, &mirror.original), (&mirror.original, &mirror.holder)] {
                let breaks = |rest: &Path, is_around: bool| match how {
                    Write::Replaces => is_around || rest.iter().all(|(step, _)| *step == Step::View),
                    Write::Changes(slots) => {
                        slots.contains(&Slot::Variable)
                            || is_around && rest.iter().any(|(step, _)| self.is_redirected(*step, slots))
                    }
                };
                if crossed.contains(&number) || all_of([&at.guard, &mirror.guard, &Guard::new()]).is_none() {
                    continue;
                }
                let (same, place, part) = match self.relation(&at.place, near) {
                    Relation::Apart => continue,
                    Relation::Within(same, rest) if !breaks(&rest, false) => {
                        (same, beyond(far, &rest), at.part.clone())
                    }
                    Relation::Around(same, rest) if !breaks(&rest, true) => {
                        if self.mutability.cells(&self.type_at(near)).is_disjoint(cells) {
                            continue;
                        }
                        (same, far.clone(), [&at.part[..], &rest].concat())
                    }
                    _ => return Err(number),
                };
                if found.len() == MAX_REFLECTIONS {
                    return Err(number);
                }
                crossed.push(number);
                if let Some(guard) = all_of([&at.guard, &mirror.guard, &same]) {
                    self.reflect(Reflection { guard, place, part }, (how, cells), crossed, found)?;
                }
                crossed.pop();
            }
        }
        Ok(())
    }

    /// The parts of a value that is made of these components, each behind its steps.
    pub(super) fn parts_of(&self, components: impl Iterator<Item = (Path, Origins)>) -> Option<Vec<Part>> {
        let mut all = Vec::new();
        for (steps, origins) in components {
            let behind = |part: Part| Part { path: [&steps[..], &part.path].concat(), ..part };
            all.extend(origins.parts()?.into_iter().map(behind));
        }
        Some(all)
    }

    /// The parts of a branch's value, in terms of the owners that there were `before` it.
    pub(super) fn outliving(&self, origins: &Origins, before: &Store, after: &Store) -> Option<Vec<Part>> {
        let (mut pending, mut found) = (origins.parts()?, Vec::new());
        while let Some(part) = pending.pop() {
            match before.bindings.get(&part.original.root) {
                Some(Binding::Owner(_)) if found.len() < MAX_REFLECTIONS => {
                    found.push(part);
                    continue;
                }
                None if after.loose_sharers(part.original.root).is_empty() => {}
                _ => return None,
            }
            for mirror in &after.mirrors {
                let (same, path, original) = match self.relation(&part.original, &mirror.holder) {
                    Relation::Apart => continue,
                    Relation::Unknown => return None,
                    Relation::Within(same, rest) => (same, part.path.clone(), beyond(&mirror.original, &rest)),
                    Relation::Around(same, rest) => (same, [&part.path[..], &rest].concat(), mirror.original.clone()),
                };
                pending.extend(all_of([&part.guard, &mirror.guard, &same]).map(|guard| Part { guard, path, original }));
            }
        }
        Some(found)
    }
}

impl Part {
    /// The variables that its guard and its indices read.
    pub fn variables(&mut self) -> Vec<&mut VariableId> {
        let tested = self.guard.iter_mut().flat_map(|test| match test {
            Test::Took(selector, _) => vec![selector],
            Test::Same(left, right) => vec![left, right],
        });
        let steps = self.path.iter_mut().chain(&mut self.original.steps);
        let indices = steps.filter_map(|(step, _): &mut (Step, Type)| match step {
            Step::Element(index) | Step::Entry(index) => Some(index),
            _ => None,
        });
        tested.chain(indices).collect()
    }
}
