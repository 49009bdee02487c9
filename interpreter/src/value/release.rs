//! Drops values without recursion, so that a list of a million cells does not need a million frames.
//!
//! Whatever holds values hands them to a list of pending ones when it is dropped. A pending value that has no other
//! owner hands over its own parts in turn, and is empty by the time that it is dropped itself.

use std::ops::{Deref, DerefMut};
use std::rc::Rc;

use super::{Function, Value};
use crate::memory::Allocation;

/// The values inside an object.
pub struct Cells<'p> {
    values: Vec<Value<'p>>,
    _allocation: Allocation,
}

impl<'p> Cells<'p> {
    pub fn new(values: Vec<Value<'p>>) -> Cells<'p> {
        Cells { _allocation: Allocation::of(size_of_val(&values[..])), values }
    }

    pub(super) fn hand_over(&mut self, pending: &mut Vec<Value<'p>>) {
        pending.append(&mut self.values);
    }
}

impl<'p> Deref for Cells<'p> {
    type Target = [Value<'p>];

    fn deref(&self) -> &[Value<'p>] {
        &self.values
    }
}

impl DerefMut for Cells<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.values
    }
}

impl Drop for Cells<'_> {
    fn drop(&mut self) {
        release(std::mem::take(&mut self.values));
    }
}

pub(super) fn release(mut pending: Vec<Value<'_>>) {
    while let Some(value) = pending.pop() {
        hand_over_parts(value, &mut pending);
    }
}

fn hand_over_parts<'p>(value: Value<'p>, pending: &mut Vec<Value<'p>>) -> Option<()> {
    match value {
        Value::Tuple(tuple) => Rc::into_inner(tuple)?.parts.hand_over(pending),
        Value::Instance(instance) => {
            let mut instance = Rc::into_inner(instance)?;
            instance.slots.get_mut().hand_over(pending);
            instance.birth.get_mut()?.scope.hand_over(pending);
        }
        Value::Array(array) => Rc::into_inner(array)?.hand_over(pending),
        Value::Set(table) | Value::Bag(table) | Value::Map(table) => Rc::into_inner(table)?.hand_over(pending),
        Value::MutableMap(map) => {
            let map = Rc::into_inner(map)?;
            map.entries.into_inner().hand_over(pending);
            pending.push(map.default);
        }
        Value::Function(function) => match Rc::into_inner(function)? {
            Function::Lambda(mut lambda) => lambda.scope.hand_over(pending),
            Function::Tabulated { .. } => {}
        },
        Value::Unit
        | Value::Boolean(_)
        | Value::Integer(..)
        | Value::Float(_)
        | Value::Double(_)
        | Value::Real(_)
        | Value::String(_)
        | Value::Null
        | Value::Unknown(_)
        | Value::Unforced => {}
    }
    Some(())
}
