//! Arrays, which are read and written in constant time.
//!
//! A counterexample may need a length in the billions, so an array whose elements are mostly one value can be kept as
//! that value and the exceptions.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::{Cells, Value, Watchers};
use crate::memory::Allocation;

pub struct Array<'p> {
    pub(crate) length: usize,
    elements: RefCell<Elements<'p>>,
    pub(crate) watchers: Watchers<'p>,
}

enum Elements<'p> {
    Dense(Cells<'p>),
    Sparse { listed: FxHashMap<usize, (Value<'p>, Allocation)>, rest: Value<'p> },
}

impl<'p> Array<'p> {
    pub(crate) fn dense(elements: Vec<Value<'p>>) -> Array<'p> {
        Array::of(elements.len(), Elements::Dense(Cells::new(elements)))
    }

    pub(crate) fn sparse(length: usize, listed: Vec<(usize, Value<'p>)>, rest: Value<'p>) -> Array<'p> {
        let array = Array::of(length, Elements::Sparse { listed: FxHashMap::default(), rest });
        for (index, element) in listed {
            array.set(index, element);
        }
        array
    }

    fn of(length: usize, elements: Elements<'p>) -> Array<'p> {
        Array { length, elements: elements.into(), watchers: Watchers::default() }
    }

    /// The element that is stored for this index itself.
    pub(crate) fn listed_at(&self, index: usize) -> Option<Value<'p>> {
        match &*self.elements.borrow() {
            Elements::Dense(cells) => cells.get(index).cloned(),
            Elements::Sparse { listed, .. } => listed.get(&index).map(|(element, _)| element.clone()),
        }
    }

    /// The indices that have an element of their own, in order.
    pub(crate) fn listed_indices(&self) -> Vec<usize> {
        match &*self.elements.borrow() {
            Elements::Dense(_) => (0..self.length).collect(),
            Elements::Sparse { listed, .. } => {
                let mut indices: Vec<usize> = listed.keys().copied().collect();
                indices.sort_unstable();
                indices
            }
        }
    }

    /// What each index that is not listed holds a copy of. `None` if there is no such index.
    pub(crate) fn rest(&self) -> Option<Value<'p>> {
        match &*self.elements.borrow() {
            Elements::Dense(_) => None,
            Elements::Sparse { listed, rest } => (listed.len() < self.length).then(|| rest.clone()),
        }
    }

    /// The element at an index, to look at and not to write to.
    pub(crate) fn peek(&self, index: usize) -> Value<'p> {
        self.listed_at(index).or_else(|| self.rest()).unwrap_or(Value::Null)
    }

    /// Does nothing if the index is out of bounds.
    pub(crate) fn set(&self, index: usize, element: Value<'p>) {
        if index >= self.length {
            return;
        }
        match &mut *self.elements.borrow_mut() {
            Elements::Dense(cells) => cells[index] = element,
            Elements::Sparse { listed, .. } => drop(listed.insert(index, (element, Allocation::of(0)))),
        }
    }

    pub(super) fn hand_over(self, pending: &mut Vec<Value<'p>>) {
        match self.elements.into_inner() {
            Elements::Dense(mut cells) => cells.hand_over(pending),
            Elements::Sparse { listed, rest } => {
                pending.extend(listed.into_values().map(|(element, _)| element));
                pending.push(rest);
            }
        }
    }
}
