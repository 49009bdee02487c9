//! What the JVM does with Scala's collections unasked: it prints, compares and hashes them by their elements.
//!
//! Their methods are Scala, in the embedded library. Each class there but `List` and the ranges has its elements, as a
//! list or a table, in its first field.

use ferritic_frontend::tree::{LibraryClass, LibraryFunction};
use ferritic_source::Span;

use super::calls::Invocation;
use super::{Interpreter, Step, stop, unrunnable};
use crate::stop::{Hidden, Stop};
use crate::value::{Instance, Table, Value};

impl<'p> Interpreter<'p> {
    pub(super) fn is_a(&self, instance: &Instance<'p>, known: LibraryClass) -> bool {
        self.tree[instance.class()].linearization.iter().any(|class| self.tree[*class].known == Some(known))
    }

    /// The elements of a `List`, or of a collection that holds one.
    pub(super) fn held_elements(&self, value: &Value<'p>) -> Option<Vec<Value<'p>>> {
        let (mut elements, mut rest) = (Vec::new(), value.clone());
        loop {
            let Value::Instance(instance) = &rest else { return None };
            self.note_read(&instance.watchers);
            rest = match self.tree[instance.class()].known {
                Some(LibraryClass::Nil) => return Some(elements),
                Some(LibraryClass::Cons) => {
                    elements.push(instance.get(0));
                    instance.get(1)
                }
                _ if self.is_a(instance, LibraryClass::Iterable) => instance.get(0),
                _ => return None,
            };
        }
    }

    /// `None` unless the value is an immutable sequence.
    pub(super) fn sequence(&mut self, value: &Value<'p>, site: Span) -> Step<'p, Option<Vec<Value<'p>>>> {
        if !matches!(value, Value::Instance(instance) if self.is_a(instance, LibraryClass::Seq)) {
            return Ok(None);
        }
        if let Some(elements) = self.held_elements(value) {
            self.spend(elements.len() as u64)?;
            return Ok(Some(elements));
        }
        let mut functions = self.tree.functions();
        let Some((to_list, _)) = functions.find(|(_, it)| it.known == Some(LibraryFunction::ToList)) else {
            return stop(Stop::IllTyped(site));
        };
        let list = self.invoke(Invocation::of(to_list, Some(value.clone()), Vec::new(), site))?;
        Ok(self.held_elements(&list))
    }

    /// The name under which the JVM prints a collection, and its elements. `None` for any other instance.
    pub(super) fn printed_collection(
        &mut self,
        value: &Value<'p>,
        instance: &Instance<'p>,
        site: Span,
    ) -> Step<'p, Option<(&'p str, Vec<Value<'p>>)>> {
        let class = &self.tree[instance.class()];
        if !self.is_a(instance, LibraryClass::Iterable) {
            return Ok(None);
        }
        let name = if self.is_a(instance, LibraryClass::List) { "List" } else { &class.name };
        let is_named =
            !matches!(class.known, Some(LibraryClass::View | LibraryClass::KeyView | LibraryClass::OtherSeq));
        if let Some(elements) = self.held_elements(value).filter(|_| is_named) {
            return Ok(Some((name, elements)));
        }
        let held = instance.get(0);
        if let Value::Set(table) | Value::Map(table) = &held
            && !table.is_hashed()
        {
            return Ok(Some((name, listed(table, matches!(held, Value::Map(_))))));
        }
        unrunnable(Hidden::JvmDetail, site)
    }
}

/// The members of a set or the pairs of a map. Unless the table is hashed, they are in the JVM's order.
pub(super) fn listed<'p>(table: &Table<'p>, with_values: bool) -> Vec<Value<'p>> {
    let pair = |key: &Value<'p>, value: &Value<'p>| Value::tuple(vec![key.clone(), value.clone()]);
    table.entries().map(|it| if with_values { pair(it.key(), it.value()) } else { it.key().clone() }).collect()
}
