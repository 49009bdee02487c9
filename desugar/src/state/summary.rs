//! What a caller needs to know of a function's effects.
//!
//! A call is analysed from the callee's summary alone. Within a cycle of calls the summaries start empty and only grow,
//! until a round of the analysis changes none of them.

use std::collections::{BTreeMap, BTreeSet};

use ferritic_frontend::tree::FunctionId;
use rustc_hash::FxHashMap;

use super::mutability::ObjectKinds;
use super::places::{Root, Slot, Slots};

/// By function. One that has no entry has no effects.
pub type Summaries = FxHashMap<FunctionId, EffectSummary>;

/// State that a function gets from its caller.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum StateInput {
    /// By its position. The receiver, if there is one, comes before the parameters.
    Argument(usize),
    /// What a local function closes over, or [`Root::Global`].
    Outer(Root),
}

impl StateInput {
    /// The root that stands for this input inside a function with these arguments.
    pub fn root(self, arguments: &[Root]) -> Root {
        match self {
            StateInput::Argument(at) => arguments[at],
            StateInput::Outer(root) => root,
        }
    }
}

/// All that a function may do to its inputs.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct EffectSummary {
    /// The kinds of object that are written within each input. The function gives these inputs back, in this order.
    pub writes: BTreeMap<StateInput, ObjectKinds>,
    /// Where, within each input, one mutable object may be replaced by another.
    pub replaced_slots: BTreeMap<StateInput, Slots>,
    /// The inputs in which something other than a ghost field is written.
    pub real_writes: BTreeSet<StateInput>,
    /// The ghost inputs that ghost code writes to, for which a caller may therefore give nothing real.
    pub ghost_writes: BTreeSet<StateInput>,
    /// The inputs that the result may share objects with.
    pub returns: BTreeSet<StateInput>,
    /// The inputs that a lambda in the result may have captured.
    pub captures: BTreeSet<StateInput>,
    /// Whether the result may hold an object twice.
    pub repeats: bool,
    /// The pairs of inputs that may share objects afterwards.
    pub links: BTreeSet<(StateInput, StateInput)>,
    /// What a local function uses of the state around it.
    pub uses: BTreeSet<Root>,
    /// The part of `uses` that has another value at some call than at the definition, and so becomes a parameter.
    pub passed: BTreeSet<Root>,
}

impl EffectSummary {
    /// For code that may do anything to an input.
    pub fn allow_any_write(&mut self, input: StateInput, kinds: ObjectKinds) {
        self.writes.insert(input, kinds);
        self.real_writes.insert(input);
        self.replaced_slots.insert(input, [Slot::Any].into());
    }

    pub fn slots_of(&self, input: StateInput) -> Slots {
        self.replaced_slots.get(&input).cloned().unwrap_or_default()
    }

    pub fn is_linked(&self, input: StateInput) -> bool {
        self.links.iter().any(|&(left, right)| left == input || right == input)
    }

    /// Whether the call may leave objects of the input in a place where they were not before.
    pub fn may_pass_on(&self, input: StateInput) -> bool {
        self.returns.contains(&input)
            || self.captures.contains(&input)
            || self.is_linked(input)
            || !self.slots_of(input).is_empty()
    }

    pub fn include(&mut self, other: &EffectSummary) {
        for (input, kinds) in &other.writes {
            self.writes.entry(*input).or_default().extend(kinds);
        }
        for (input, slots) in &other.replaced_slots {
            self.replaced_slots.entry(*input).or_default().extend(slots);
        }
        self.real_writes.extend(&other.real_writes);
        self.ghost_writes.extend(&other.ghost_writes);
        self.returns.extend(&other.returns);
        self.captures.extend(&other.captures);
        self.repeats |= other.repeats;
        self.links.extend(&other.links);
        self.uses.extend(&other.uses);
        self.passed.extend(&other.passed);
    }
}
