//! What each variable stands for at one point of a function, and which objects it may share with others.
//!
//! A variable with a mutable value is an *owner* or an *alias*. After `val b = a.left`, `b` is an alias: it is known to
//! be exactly that place in the owner `a`, so it is read from there and sees every write. After `val c = pick(a)`, `c`
//! is an owner that may *share* objects with `a`, in places that are not known. A write through one of the two then
//! makes the other *stale*, and using a stale variable is refused.

use std::collections::{BTreeMap, BTreeSet};

use ferritic_frontend::tree::{Type, VariableId};
use ferritic_source::Span;

use super::shared_places::{SharedPart, SharedPlace};
use crate::state::mutability::ObjectKinds;
use crate::state::places::{Guard, ObjectPlace, Overlap, Root};
use crate::state::plan::Value;

/// All that is known of the mutable variables at one point. Each branch works on a copy of it.
#[derive(Clone, Debug, Default)]
pub struct AliasTable {
    pub bindings: BTreeMap<Root, RootBinding>,
    /// The kinds of object that two owners may have in common, by their [`pair`]. For an owner and itself, the kinds
    /// that it may hold twice. The relation is kept transitive.
    pub sharing: BTreeMap<(Root, Root), ObjectKinds>,
    pub shared_places: Vec<SharedPlace>,
    /// The pairs of `sharing` that share nothing but what `shared_places` lists.
    pub shared_exactly: BTreeSet<(Root, Root)>,
    /// The pairs that share only as they did at the start of the function, which its callers know of.
    pub shared_on_entry: BTreeSet<(Root, Root)>,
    /// What lambdas that may still be called have captured.
    pub captured: BTreeSet<Root>,
    /// The owners that hold a value of `old`.
    pub old_values: BTreeSet<Root>,
}

/// What a variable, or `this`, stands for.
#[derive(Clone, Debug, PartialEq)]
pub enum RootBinding {
    /// With the version that holds its present value; `None` for `this` as it came in.
    Owner(Option<VariableId>),
    Alias(Reference),
    /// It may share an object with this other root, which has been written to.
    Stale(Root),
}

/// Where an object is: in the one of these places whose guard holds. There are several after `if (p) a else b`.
pub type Reference = Vec<(Guard, ObjectPlace)>;

/// The value of an expression, with what is known of the mutable objects in it.
#[derive(Clone)]
pub enum TrackedValue {
    Computed(Value, Provenance),
    /// An object that lies within an owner, with its type and the span of the code that refers to it. It is read only
    /// when it is needed, so that it shows the writes that happen until then.
    Reference(Reference, Type, Span),
}

/// Where the mutable objects in a value come from, if they are not new.
#[derive(Clone, Debug, Default)]
pub struct Provenance {
    /// The places that it may have objects from, each with their kinds.
    pub within: Vec<(ObjectPlace, ObjectKinds)>,
    /// What the value may hold twice.
    pub repeated: ObjectKinds,
    /// Where in the value each of those objects is, if that is known of all of them.
    pub exact: Option<Vec<SharedPart>>,
    /// Whether it is the value of an `old`.
    pub is_old: bool,
}

/// The key under which the table relates two roots, whichever comes first.
pub fn pair(left: Root, right: Root) -> (Root, Root) {
    (left.min(right), left.max(right))
}

/// A reference to the whole of a root.
pub fn reference_to(root: Root) -> Reference {
    vec![(Guard::new(), ObjectPlace::of(root))]
}

impl Provenance {
    pub fn inexact(within: Vec<(ObjectPlace, ObjectKinds)>, repeated: ObjectKinds) -> Provenance {
        Provenance { within, repeated, ..Provenance::default() }
    }

    pub fn is_fresh(&self) -> bool {
        self.within.iter().all(|(_, kinds)| kinds.is_empty())
    }

    /// `None` if the value may hold an older object in a place that is not known.
    pub fn shared_parts(&self) -> Option<Vec<SharedPart>> {
        if self.is_fresh() { Some(Vec::new()) } else { self.exact.clone() }
    }

    /// The provenance of some part of the value, which holds only these kinds of object.
    pub fn narrowed(self, kinds: &ObjectKinds) -> Provenance {
        let within = self.within.into_iter().map(|(place, held)| (place, &held & kinds)).collect();
        Provenance { within, repeated: &self.repeated & kinds, exact: None, is_old: self.is_old }
    }
}

impl TrackedValue {
    /// A value that shares no mutable object with anything.
    pub fn fresh(value: Value) -> TrackedValue {
        TrackedValue::Computed(value, Provenance::default())
    }

    pub fn ty(&self) -> &Type {
        match self {
            TrackedValue::Computed(Value { ty, .. }, _) | TrackedValue::Reference(_, ty, _) => ty,
        }
    }

    pub fn span(&self) -> Span {
        match self {
            TrackedValue::Computed(Value { span, .. }, _) | TrackedValue::Reference(_, _, span) => *span,
        }
    }
}

impl AliasTable {
    pub fn is_owner(&self, root: Root) -> bool {
        matches!(self.bindings.get(&root), Some(RootBinding::Owner(_)))
    }

    pub fn is_stale(&self, root: Root) -> bool {
        matches!(self.bindings.get(&root), Some(RootBinding::Stale(_)))
    }

    /// The owners that have another value in the later table `after`.
    pub fn changed_in(&self, after: &AliasTable) -> Vec<Root> {
        let has_changed =
            |root: &Root| self.is_owner(*root) && after.is_owner(*root) && self.bindings[root] != after.bindings[root];
        self.bindings.keys().copied().filter(has_changed).collect()
    }

    /// A root that a write has reached by the time of the later table `after`, be it through another name.
    pub fn first_affected_in(&self, after: &AliasTable) -> Option<Root> {
        let is_affected = |root: &Root| after.bindings.get(root) != self.bindings.get(root);
        self.changed_in(after).first().copied().or_else(|| self.bindings.keys().copied().find(is_affected))
    }

    /// Whether code can still see what the root holds. A lambda can even if the root was local to a branch.
    pub fn is_observable(&self, root: Root) -> bool {
        root == Root::Global || self.is_owner(root) || self.captured.contains(&root)
    }

    /// The owners that may share with this one, each with the kinds of object that they may share.
    pub fn sharers(&self, root: Root) -> Vec<(Root, ObjectKinds)> {
        let mut sharers = Vec::new();
        for (&(left, right), kinds) in &self.sharing {
            if left == root {
                sharers.push((right, kinds.clone()));
            } else if right == root {
                sharers.push((left, kinds.clone()));
            }
        }
        sharers
    }

    pub fn shared(&self, left: Root, right: Root) -> ObjectKinds {
        self.sharing.get(&pair(left, right)).cloned().unwrap_or_default()
    }

    /// Notes that two owners may share objects of these kinds, in places that are not known.
    pub fn link(&mut self, left: Root, right: Root, kinds: ObjectKinds) {
        if !kinds.is_empty() {
            self.sharing.entry(pair(left, right)).or_default().extend(kinds);
            self.shared_exactly.remove(&pair(left, right));
            self.shared_on_entry.remove(&pair(left, right));
        }
    }

    /// For a variable that gives up its whole value, and so shares nothing any more.
    pub fn unlink(&mut self, root: Root) {
        let is_other = |&(left, right): &(Root, Root)| left != root && right != root;
        self.sharing.retain(|owners, _| is_other(owners));
        self.shared_exactly.retain(is_other);
        self.shared_on_entry.retain(is_other);
    }

    /// The owners that a value shares objects with, directly or not.
    pub fn owners_of(&self, value: &Provenance) -> Vec<(Root, ObjectKinds)> {
        let mut owners = Vec::new();
        for (place, kinds) in &value.within {
            owners.extend(self.sharers(place.root).into_iter().map(|(other, shared)| (other, kinds & &shared)));
            owners.push((place.root, kinds.clone()));
        }
        owners.retain(|(_, kinds)| !kinds.is_empty());
        owners
    }

    /// What a value may hold twice, be it of itself or because an owner that it comes from does.
    pub fn repeated_in(&self, value: &Provenance) -> ObjectKinds {
        let mut repeated = value.repeated.clone();
        for (place, kinds) in &value.within {
            repeated.extend(kinds & &self.shared(place.root, place.root));
        }
        repeated
    }

    /// Notes that an owner has come to hold a value, and so shares all that the value does.
    pub fn link_to_value(&mut self, owner: Root, value: &Provenance) {
        let repeated = self.repeated_in(value);
        for (other, kinds) in self.owners_of(value) {
            self.link(owner, other, kinds);
        }
        self.link(owner, owner, repeated);
    }

    /// The kinds of object that two places, each with what it holds, may have in common.
    pub fn in_common(&self, left: &(ObjectPlace, ObjectKinds), right: &(ObjectPlace, ObjectKinds)) -> ObjectKinds {
        let (left, left_kinds) = left;
        let (right, right_kinds) = right;
        let in_both = left_kinds & right_kinds;
        if left.overlap(right) == Overlap::Never { &in_both & &self.shared(left.root, right.root) } else { in_both }
    }

    /// The provenance of a value that holds all of these. What two of them may share, it may hold twice.
    pub fn combined(&self, parts: impl IntoIterator<Item = Provenance>) -> Provenance {
        let mut all = Provenance::default();
        for part in parts {
            for new in &part.within {
                for old in &all.within {
                    all.repeated.extend(self.in_common(old, new));
                }
            }
            all.repeated.extend(part.repeated);
            all.within.extend(part.within);
        }
        all
    }

    /// Takes in what happened in a branch that began with `before`. What it made stale stays so, and an alias that
    /// became an owner there is stale too, since it is one thing after this branch and another after the others.
    pub fn merge_branch(&mut self, before: &AliasTable, after: &AliasTable) {
        for (root, was) in &before.bindings {
            let now = &after.bindings[root];
            if matches!(now, RootBinding::Stale(_)) {
                self.bindings.insert(*root, now.clone());
            } else if let RootBinding::Alias(reference) = was
                && after.is_owner(*root)
            {
                let (_, place) = &reference[0];
                self.bindings.insert(*root, RootBinding::Stale(place.root));
            }
        }
        self.captured.extend(&after.captured);
        self.merge_sharing(before, after);
    }
}
