//! Deep copies, for `old`, `snapshot` and `freshCopy`.
//!
//! A snapshot or a fresh copy holds no object twice, as on the JVM. For `old`, two names for one object stay so.
//! What is frozen is shared, since no program can tell it from a copy.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Interpreter, Step};
use crate::facts::Capture;
use crate::value::{Array, Entry, Instance, Scope, Table, Value};

#[derive(Default)]
struct Copies<'p> {
    /// Those that another way to their original gives again, by the address of that.
    known: FxHashMap<*const (), Value<'p>>,
    /// Is there if each way to an object makes a copy of its own, and then lists the finished ones.
    separate: Option<Vec<Value<'p>>>,
}

impl<'p> Interpreter<'p> {
    pub(super) fn copy(&mut self, value: &Value<'p>) -> Step<'p> {
        self.copy_with(value, &mut Copies { separate: Some(Vec::new()), ..Copies::default() })
    }

    /// A copy that may be written to, so that its invariants must be watched.
    pub(super) fn fresh_copy(&mut self, value: &Value<'p>) -> Step<'p> {
        let mut copies = Copies { separate: Some(Vec::new()), ..Copies::default() };
        let copy = self.copy_with(value, &mut copies)?;
        for part in copies.separate.iter().flatten() {
            if let Value::Instance(instance) = part
                && !instance.layout.invariants.is_empty()
            {
                self.suspect(instance);
            }
        }
        Ok(copy)
    }

    pub(super) fn copy_all(&mut self, values: &[Value<'p>]) -> Step<'p, Vec<Value<'p>>> {
        let mut copies = Copies::default();
        values.iter().map(|value| self.copy_with(value, &mut copies)).collect()
    }

    /// Copies of the captures that the scope binds and that can change.
    pub(super) fn copy_captures(
        &mut self,
        captures: &[Capture],
        scope: &Scope<'p>,
    ) -> Step<'p, Vec<(Capture, Value<'p>)>> {
        let (mut copies, mut copied) = (Copies::default(), Vec::new());
        for &capture in captures {
            let is_variable = matches!(capture, Capture::Variable(variable) if self.tree[variable].mutable);
            if let Some(value) = scope.captured(capture).filter(|value| is_variable || !value.is_frozen()) {
                copied.push((capture, self.copy_with(&value, &mut copies)?));
            }
        }
        Ok(copied)
    }

    fn copy_with(&mut self, value: &Value<'p>, copies: &mut Copies<'p>) -> Step<'p> {
        let Some(address) = value.address().filter(|_| !value.is_frozen()) else { return Ok(value.clone()) };
        if let Some(copy) = copies.known.get(&address) {
            return Ok(copy.clone());
        }
        let copy = self.deeper(|this| this.copy_object(value, address, copies))?;
        if let Some(finished) = &mut copies.separate {
            copies.known.remove(&address);
            finished.push(copy.clone());
        } else {
            copies.known.insert(address, copy.clone());
        }
        Ok(copy)
    }

    /// An instance or an array is entered among the copies before its parts are copied, since they may lead back to it.
    fn copy_object(&mut self, value: &Value<'p>, address: *const (), copies: &mut Copies<'p>) -> Step<'p> {
        Ok(match value {
            Value::Instance(original) => {
                let copy = Instance::blank(original.layout.clone());
                copies.known.insert(address, Value::Instance(copy.clone()));
                for slot in 0..original.layout.slots.len() {
                    copy.set(slot, self.copy_with(&original.get(slot), copies)?);
                }
                if let Some(birth) = original.birth.get() {
                    copy.birth.get_or_init(|| birth.clone());
                }
                copy.is_built.set(true);
                Value::Instance(copy)
            }
            Value::Array(original) => {
                let copy = self.clone_array(original)?;
                copies.known.insert(address, Value::Array(copy.clone()));
                for index in original.listed_indices() {
                    copy.set(index, self.copy_with(&original.peek(index), copies)?);
                }
                Value::Array(copy)
            }
            Value::Tuple(tuple) => {
                Value::tuple(tuple.parts.iter().map(|part| self.copy_with(part, copies)).collect::<Step<_>>()?)
            }
            Value::Set(table) => Value::Set(self.copy_table(table, copies)?.into()),
            Value::Bag(table) => Value::Bag(self.copy_table(table, copies)?.into()),
            Value::Map(table) => Value::Map(self.copy_table(table, copies)?.into()),
            Value::MutableMap(map) => {
                let entries = map.entries.borrow().clone();
                Value::mutable_map(self.copy_table(&entries, copies)?, map.default.clone())
            }
            Value::Unit
            | Value::Boolean(_)
            | Value::Integer(..)
            | Value::Float(_)
            | Value::Double(_)
            | Value::Real(_)
            | Value::String(_)
            | Value::Function(_)
            | Value::Null
            | Value::Unknown(_)
            | Value::Unforced => value.clone(),
        })
    }

    fn copy_table(&mut self, table: &Table<'p>, copies: &mut Copies<'p>) -> Step<'p, Table<'p>> {
        let mut copy = table.clone();
        if table.is_frozen() {
            return Ok(copy);
        }
        for (hash, position, entry) in table.placed_entries() {
            let entry = Entry::new(self.copy_with(entry.key(), copies)?, self.copy_with(entry.value(), copies)?);
            copy.put(hash, Some(position), entry);
        }
        Ok(copy)
    }

    /// A new array with the same elements.
    pub(super) fn clone_array(&mut self, array: &Array<'p>) -> Step<'p, Rc<Array<'p>>> {
        self.note_read(&array.watchers);
        let indices = array.listed_indices();
        self.reserve(indices.len() * size_of::<Value>())?;
        Ok(Rc::new(match array.rest() {
            Some(rest) => {
                Array::sparse(array.length, indices.into_iter().map(|at| (at, array.peek(at))).collect(), rest)
            }
            None => Array::dense(indices.into_iter().map(|at| array.peek(at)).collect()),
        }))
    }
}
