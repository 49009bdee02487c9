//! Keeps track of objects that two owners hold in places that are known exactly.
//!
//! After `val pair = (a, b)`, the place `pair._1` and the owner `a` hold the same object. A write to one of them is
//! then repeated in the other, so that neither becomes stale. Such a fact always leads from a new owner to an older
//! one. It is forgotten when one of its places may get another object, and from then on the two owners merely share.

use std::collections::BTreeSet;

use ferritic_frontend::tree::{Expr, Type, VariableId};

use super::Analysis;
use super::aliases::{AliasTable, Provenance, RootBinding, pair};
use super::writes::WriteKind;
use crate::errors::AliasLimit;
use crate::state::mutability::ObjectKinds;
use crate::state::places::{Guard, GuardTest, ObjectPlace, PlacePath, PlaceStep, Root, Slot, StepComparison};

/// One write is repeated in at most this many places.
const MAX_TARGETS: usize = 200;

/// Where the guard holds, the two places have the same object.
#[derive(Clone, Debug, PartialEq)]
pub struct SharedPlace {
    guard: Guard,
    /// In the newer owner.
    holder: ObjectPlace,
    original: ObjectPlace,
}

/// A [`SharedPlace`] in a value that has no owner yet, so that there is only the path within the value.
#[derive(Clone, Debug)]
pub struct SharedPart {
    pub guard: Guard,
    pub path: PlacePath,
    pub original: ObjectPlace,
}

/// A place that a write reaches where the guard holds.
#[derive(Clone)]
pub struct WriteTarget {
    pub guard: Guard,
    pub place: ObjectPlace,
    /// The path to the part of the written value that goes there.
    pub part: PlacePath,
}

/// How one place lies to another. The guard says that the indices on the way are the same, and the path leads from the
/// outer of the two to the inner.
enum Nesting {
    Disjoint,
    Unknown,
    /// It lies inside the other, or is the other.
    Inside(Guard, PlacePath),
    Around(Guard, PlacePath),
}

/// The position of a shared place that may no longer hold after a write.
struct BrokenSharing(usize);

/// The search for all the places that one write reaches.
struct TargetSearch<'a> {
    how: &'a WriteKind,
    kinds: &'a ObjectKinds,
    /// The positions of the shared places that led to the present target. None is followed twice on one way.
    followed: Vec<usize>,
    found: Vec<WriteTarget>,
}

/// The conjunction of some guards, or `None` if they cannot all hold.
fn all_of(guards: &[&Guard]) -> Option<Guard> {
    let mut all = Guard::new();
    for &test in guards.iter().copied().flatten() {
        if all.iter().any(|other| test.excludes(*other)) {
            return None;
        }
        if !all.contains(&test) {
            all.push(test);
        }
    }
    Some(all)
}

impl GuardTest {
    fn excludes(self, other: GuardTest) -> bool {
        let GuardTest::BranchTaken(branch, number) = self else { return false };
        matches!(other, GuardTest::BranchTaken(same, different) if same == branch && different != number)
    }
}

/// The shared parts of a new instance or tuple of the type `whole`, from the provenance of each of its components.
pub fn shared_parts_of(whole: &Type, components: &[Expr], provenances: &[Provenance]) -> Option<Vec<SharedPart>> {
    let mut all = Vec::new();
    for (at, (component, provenance)) in components.iter().zip(provenances).enumerate() {
        let step =
            if let Type::Class(class, _) = whole { PlaceStep::Field(*class, at) } else { PlaceStep::Project(at) };
        let to_component = [(PlaceStep::Cast, whole.clone()), (step, component.ty.clone())];
        for part in provenance.shared_parts()? {
            all.push(SharedPart { path: [&to_component[..], &part.path].concat(), ..part });
        }
    }
    Some(all)
}

impl SharedPart {
    /// The variables that its guard and its indices read.
    pub fn variables_mut(&mut self) -> Vec<&mut VariableId> {
        let mut variables = Vec::new();
        for test in &mut self.guard {
            match test {
                GuardTest::BranchTaken(branch, _) => variables.push(branch),
                GuardTest::SameIndex(left, right) => variables.extend([left, right]),
            }
        }
        for (step, _) in self.path.iter_mut().chain(&mut self.original.steps) {
            if let PlaceStep::Element(index) | PlaceStep::Entry(index) = step {
                variables.push(index);
            }
        }
        variables
    }
}

impl AliasTable {
    /// Notes that a new owner holds a value, and where it holds that value's objects if this is known.
    pub fn link_new_owner(&mut self, owner: Root, value: &Provenance) {
        let shared_before = !self.sharers(owner).is_empty();
        self.link_to_value(owner, value);
        let Some(parts) = value.shared_parts() else { return };
        if shared_before || !parts.iter().all(|part| self.is_owner(part.original.root)) {
            return;
        }
        for (other, _) in self.sharers(owner) {
            if other != owner {
                self.shared_exactly.insert(pair(owner, other));
            }
        }
        for SharedPart { guard, path, original } in parts {
            self.shared_places.push(SharedPlace { guard, holder: ObjectPlace { root: owner, steps: path }, original });
        }
    }

    /// The owners that may share with this one in places that are not known.
    pub fn inexact_sharers(&self, root: Root) -> Vec<(Root, ObjectKinds)> {
        let mut sharers = self.sharers(root);
        sharers.retain(|(other, _)| !self.shared_exactly.contains(&pair(root, *other)));
        sharers
    }

    /// The owner, and all those that a chain of shared places connects it to.
    pub fn connected(&self, root: Root) -> BTreeSet<Root> {
        let mut found = BTreeSet::from([root]);
        let mut pending = vec![root];
        while let Some(next) = pending.pop() {
            for shared in &self.shared_places {
                let ends = [shared.holder.root, shared.original.root];
                if ends.contains(&next) {
                    pending.extend(ends.into_iter().filter(|end| found.insert(*end)));
                }
            }
        }
        found
    }

    /// Drops a shared place. Two owners whose connection may have gone through it no longer share exactly.
    fn forget(&mut self, lost: &SharedPlace) {
        self.shared_places.retain(|known| known != lost);
        let sides = [self.connected(lost.holder.root), self.connected(lost.original.root)];
        let is_split = sides[0] != sides[1];
        self.shared_exactly.retain(|(left, right)| {
            sides.iter().all(|side| {
                let are_both_here = side.contains(left) && side.contains(right);
                let is_neither_here = !side.contains(left) && !side.contains(right);
                is_neither_here || are_both_here && is_split
            })
        });
    }

    /// Adds what may be shared at the end of a branch that began with `before`.
    pub fn merge_sharing(&mut self, before: &AliasTable, after: &AliasTable) {
        let shared_on_entry = &self.shared_on_entry & &after.shared_on_entry;
        for (&(left, right), kinds) in &after.sharing {
            let is_exact_here = self.shared_exactly.contains(&(left, right)) || self.shared(left, right).is_empty();
            self.link(left, right, kinds.clone());
            if is_exact_here && after.shared_exactly.contains(&(left, right)) {
                self.shared_exactly.insert((left, right));
            }
        }
        self.shared_on_entry = shared_on_entry;
        for shared in &before.shared_places {
            if !after.shared_places.contains(shared) {
                self.forget(shared);
            }
        }
    }

    /// Drops the owners that a statement has `made` for its intermediate values, unless something still leads to them.
    /// No code can name them, so no write needs to be repeated there.
    pub fn forget_temporaries(&mut self, made: &[Root]) {
        loop {
            let mut holders = self.shared_places.iter().map(|shared| shared.holder.root);
            let Some(unused) = holders.find(|holder| self.is_unused_temporary(*holder, made)) else { return };
            self.shared_places.retain(|shared| shared.holder.root != unused);
            self.bindings.remove(&unused);
        }
    }

    fn is_unused_temporary(&self, root: Root, made: &[Root]) -> bool {
        let refers_to_root = |binding: &RootBinding| match binding {
            RootBinding::Alias(reference) => reference.iter().any(|(_, place)| place.root == root),
            RootBinding::Owner(_) | RootBinding::Stale(_) => false,
        };
        made.contains(&root)
            && !self.bindings.iter().any(|(other, binding)| !made.contains(other) && refers_to_root(binding))
            && self.shared_places.iter().all(|shared| shared.original.root != root)
    }
}

impl Analysis<'_> {
    fn nesting(&self, place: &ObjectPlace, other: &ObjectPlace) -> Nesting {
        if place.root != other.root {
            return Nesting::Disjoint;
        }
        let mut same_indices = Guard::new();
        for (own, others) in place.selections().zip(other.selections()) {
            match own.compare(others) {
                StepComparison::Same => {}
                StepComparison::Different => return Nesting::Disjoint,
                StepComparison::ByIndex(left, right) => same_indices.push(GuardTest::SameIndex(left, right)),
                StepComparison::Unknown => return Nesting::Unknown,
            }
        }
        if place.depth() >= other.depth() {
            Nesting::Inside(same_indices, self.path_after(place, other.depth()))
        } else {
            Nesting::Around(same_indices, self.path_after(other, place.depth()))
        }
    }

    /// The path of a place after its first `depth` selections. It starts with a cast to the type that it has there.
    fn path_after(&self, place: &ObjectPlace, depth: usize) -> PlacePath {
        let mut outer = ObjectPlace::of(place.root);
        let mut steps = place.steps.iter().cloned();
        while outer.depth() < depth {
            outer.steps.push(steps.next().expect("the place is at least that deep"));
        }
        std::iter::once((PlaceStep::Cast, self.type_at(&outer))).chain(steps).collect()
    }

    /// The place itself, and then every other that holds something which the write changes.
    pub(super) fn write_targets(
        &mut self,
        guard: &Guard,
        place: &ObjectPlace,
        how: &WriteKind,
        kinds: &ObjectKinds,
    ) -> Vec<WriteTarget> {
        let first = WriteTarget { guard: guard.clone(), place: place.clone(), part: PlacePath::new() };
        loop {
            let mut search = TargetSearch { how, kinds, followed: Vec::new(), found: Vec::new() };
            match self.find_targets(&first, &mut search) {
                Ok(()) => return search.found,
                Err(BrokenSharing(at)) => self.walk.aliases.forget(&self.walk.aliases.shared_places[at].clone()),
            }
        }
    }

    fn find_targets(&self, from: &WriteTarget, search: &mut TargetSearch) -> Result<(), BrokenSharing> {
        search.found.push(from.clone());
        for (at, shared) in self.walk.aliases.shared_places.iter().enumerate() {
            if search.followed.contains(&at) || all_of(&[&from.guard, &shared.guard]).is_none() {
                continue;
            }
            for (near, far) in [(&shared.holder, &shared.original), (&shared.original, &shared.holder)] {
                let (same_indices, place, part) = match self.nesting(&from.place, near) {
                    Nesting::Disjoint => continue,
                    // The write is inside the shared object, so it is repeated at the same path on the far side.
                    Nesting::Inside(same_indices, path) if !replaces_object_around(search.how, &path) => {
                        (same_indices, far.then_all(&path), from.part.clone())
                    }
                    // The shared object is a part of what is written, so the far side gets that part.
                    Nesting::Around(same_indices, path) if !self.replaces_object_inside(search.how, &path) => {
                        if self.mutability.kinds_in(&self.type_at(near)).is_disjoint(search.kinds) {
                            continue;
                        }
                        (same_indices, far.clone(), [&from.part[..], &path].concat())
                    }
                    Nesting::Unknown | Nesting::Inside(..) | Nesting::Around(..) => return Err(BrokenSharing(at)),
                };
                if search.found.len() == MAX_TARGETS {
                    self.walk.limit_hit.set(Some(AliasLimit::Holders(MAX_TARGETS)));
                    return Err(BrokenSharing(at));
                }
                if let Some(guard) = all_of(&[&from.guard, &shared.guard, &same_indices]) {
                    search.followed.push(at);
                    self.find_targets(&WriteTarget { guard, place, part }, search)?;
                    search.followed.pop();
                }
            }
        }
        Ok(())
    }

    /// Whether a write may put another object at the end of this path from the written place.
    fn replaces_object_inside(&self, how: &WriteKind, path: &PlacePath) -> bool {
        match how {
            WriteKind::Replaces => true,
            WriteKind::Changes(slots) => {
                slots.contains(&Slot::Variable) || path.iter().any(|(step, _)| step.is_redirected(self.program, slots))
            }
        }
    }

    /// The shared parts of a branch's value, in terms of the owners that there were `before` the branch.
    pub(super) fn parts_in_older_owners(
        &self,
        value: &Provenance,
        before: &AliasTable,
        after: &AliasTable,
    ) -> Option<Vec<SharedPart>> {
        let mut pending = value.shared_parts()?;
        let mut found = Vec::new();
        while let Some(part) = pending.pop() {
            let root = part.original.root;
            if before.is_owner(root) {
                if found.len() < MAX_TARGETS {
                    found.push(part);
                    continue;
                }
                self.walk.limit_hit.set(Some(AliasLimit::Holders(MAX_TARGETS)));
            }
            if before.bindings.contains_key(&root) || !after.inexact_sharers(root).is_empty() {
                return None;
            }
            // The part lies in an owner that is local to the branch, so it is traced to where that got its objects.
            for shared in &after.shared_places {
                let (same_indices, path, original) = match self.nesting(&part.original, &shared.holder) {
                    Nesting::Disjoint => continue,
                    Nesting::Unknown => return None,
                    Nesting::Inside(same_indices, rest) => {
                        (same_indices, part.path.clone(), shared.original.then_all(&rest))
                    }
                    Nesting::Around(same_indices, rest) => {
                        (same_indices, [&part.path[..], &rest].concat(), shared.original.clone())
                    }
                };
                if let Some(guard) = all_of(&[&part.guard, &shared.guard, &same_indices]) {
                    pending.push(SharedPart { guard, path, original });
                }
            }
        }
        Some(found)
    }
}

/// Whether a write may replace the very object from which this path leads to the written place.
fn replaces_object_around(how: &WriteKind, path: &PlacePath) -> bool {
    match how {
        WriteKind::Replaces => path.iter().all(|(step, _)| *step == PlaceStep::Cast),
        WriteKind::Changes(slots) => slots.contains(&Slot::Variable),
    }
}
