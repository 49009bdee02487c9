//! What a caller needs to know of a function's effects.

use std::collections::{BTreeMap, BTreeSet};

use super::mutability::Cells;
use super::places::{Root, Slot, Slots};
use super::writes::Write;

/// State that a function gets from its caller.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Input {
    /// The receiver, if there is one, then the parameters.
    Argument(usize),
    /// What a local function closes over, or [`Root::Global`].
    Outer(Root),
}

/// Summaries only grow, until threading every function changes none.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Summary {
    /// The kinds of object written within each input. The function gives these inputs back, in this order.
    pub writes: BTreeMap<Input, Cells>,
    /// Where, within each input, a mutable object may be replaced.
    pub rewires: BTreeMap<Input, Slots>,
    /// The inputs in which something other than a ghost field is written.
    pub real: BTreeSet<Input>,
    /// The inputs that the result may share objects with.
    pub returns: BTreeSet<Input>,
    /// The inputs that a lambda in the result may have captured.
    pub captures: BTreeSet<Input>,
    /// Whether the result may hold an object twice.
    pub repeats: bool,
    /// The inputs that may share objects afterwards.
    pub links: BTreeSet<(Input, Input)>,
    /// What a local function uses of the state around it.
    pub uses: BTreeSet<Root>,
    /// The part of that which differs at some call from what it was at the definition, and so is passed.
    pub passed: BTreeSet<Root>,
}

impl Summary {
    /// For code that may do anything to an input.
    pub fn allow_all(&mut self, input: Input, cells: Cells) {
        self.writes.insert(input, cells);
        self.real.insert(input);
        self.rewires.insert(input, [Slot::Any].into());
    }

    pub fn effect_on(&self, input: Input) -> Write {
        Write::Changes(self.rewires.get(&input).cloned().unwrap_or_default())
    }

    pub fn include(&mut self, other: &Summary) {
        other.writes.iter().for_each(|(input, cells)| self.writes.entry(*input).or_default().extend(cells));
        other.rewires.iter().for_each(|(input, slots)| self.rewires.entry(*input).or_default().extend(slots));
        self.real.extend(&other.real);
        self.returns.extend(&other.returns);
        self.captures.extend(&other.captures);
        self.repeats |= other.repeats;
        self.links.extend(&other.links);
        self.uses.extend(&other.uses);
        self.passed.extend(&other.passed);
    }
}
