//! `==`, as the JVM has it and as ghost code has it.
//!
//! On the JVM, an `equals` of the program comes first, a case class compares its parameters, and any other object is
//! equal only to itself. Ghost code compares everything by structure. Both compare functions by shape and captures.

use std::rc::Rc;

use ferritic_frontend::tree::{ClassKind, FunctionId};
use ferritic_source::Span;
use num_bigint::BigInt;
use num_traits::FromPrimitive;

use super::calls::Invocation;
use super::numbers::is_same;
use super::{Interpreter, Mode, Step, unrunnable};
use crate::facts::{SlotKind, paired_captures};
use crate::value::{Array, Function, Instance, MutableMap, Table, Value};

impl<'p> Interpreter<'p> {
    /// The operands of `==` itself. Two floating-point numbers compare by IEEE 754 there, in ghost code too.
    pub(super) fn equal_operands(&mut self, left: &Value<'p>, right: &Value<'p>, site: Span) -> Step<'p, bool> {
        match (left.as_floating(), right.as_floating()) {
            (Some(left), Some(right)) => Ok(left == right),
            _ => self.equal(left, right, site),
        }
    }

    /// Compares by structure, whatever the code at hand is.
    pub(super) fn all_alike(&mut self, left: &[Value<'p>], right: &[Value<'p>], site: Span) -> Step<'p, bool> {
        self.in_mode(Mode { is_ghost: true, ..self.run.mode }, |this| this.all_equal(left, right, site))
    }

    fn all_equal(&mut self, left: &[Value<'p>], right: &[Value<'p>], site: Span) -> Step<'p, bool> {
        for (left, right) in left.iter().zip(right) {
            if !self.equal(left, right, site)? {
                return Ok(false);
            }
        }
        Ok(left.len() == right.len())
    }

    pub(super) fn equal(&mut self, left: &Value<'p>, right: &Value<'p>, site: Span) -> Step<'p, bool> {
        self.deeper(|this| this.equal_values(left, right, site))
    }

    fn equal_values(&mut self, left: &Value<'p>, right: &Value<'p>, site: Span) -> Step<'p, bool> {
        let is_ghost = self.run.mode.is_ghost;
        if let Value::Instance(instance) = left
            && let Some(equals) = instance.layout.equals.filter(|_| !is_ghost)
        {
            return self.ask(equals, left, right, site);
        }
        if left.address().is_some() && left.address() == right.address() {
            return Ok(true);
        }
        if let Some(left) = self.sequence(left, site)?
            && let Some(right) = self.sequence(right, site)?
        {
            return self.all_equal(&left, &right, site);
        }
        Ok(match (left, right) {
            (Value::Unknown(cause), _) | (_, Value::Unknown(cause)) => return unrunnable(*cause, site),
            (Value::Unit, Value::Unit) | (Value::Null, Value::Null) => true,
            (Value::Boolean(left), Value::Boolean(right)) => left == right,
            (Value::Integer(_, left), Value::Integer(_, right)) => {
                self.spend(left.words() / 8)?;
                left == right
            }
            (Value::Real(left), Value::Real(right)) => left == right,
            (Value::String(left), Value::String(right)) => {
                self.spend(left.len().min(right.len()) as u64 / 32)?;
                left == right
            }
            (Value::Tuple(left), Value::Tuple(right)) => self.all_equal(&left.parts, &right.parts, site)?,
            (Value::Instance(left), Value::Instance(right)) if is_ghost => self.alike_instances(left, right, site)?,
            (Value::Instance(left), Value::Instance(right)) => self.equal_case_instances(left, right, site)?,
            (Value::Set(left), Value::Set(right))
            | (Value::Bag(left), Value::Bag(right))
            | (Value::Map(left), Value::Map(right)) => self.equal_tables(left, right, site)?,
            (Value::Array(left), Value::Array(right)) => is_ghost && self.alike_arrays(left, right, site)?,
            (Value::MutableMap(left), Value::MutableMap(right)) => is_ghost && self.alike_maps(left, right, site)?,
            (Value::Function(left), Value::Function(right)) => {
                let are_equal = self.equal_functions(left, right, site)?;
                if are_equal && !is_ghost {
                    self.run.functions_found_equal.get_or_insert(site);
                }
                are_equal
            }
            // Numbers of different types meet in an `Any`, where the JVM compares their values.
            (Value::Integer(_, whole), other) | (other, Value::Integer(_, whole)) => {
                let exact = other.as_floating().filter(|number| number.fract() == 0.0).and_then(BigInt::from_f64);
                exact.is_some_and(|exact| exact == whole.to_big())
            }
            _ => match (left.as_floating(), right.as_floating()) {
                (Some(left), Some(right)) if is_ghost => is_same(left, right),
                (Some(left), Some(right)) => left == right,
                _ => false,
            },
        })
    }

    /// Calls an `equals` or a `canEqual` of the program.
    fn ask(&mut self, method: FunctionId, receiver: &Value<'p>, other: &Value<'p>, site: Span) -> Step<'p, bool> {
        let answer = self.invoke(Invocation::of(method, Some(receiver.clone()), vec![other.clone()], site))?;
        self.truth(&answer, site)
    }

    /// The `equals` that scalac writes for a case class, of two different objects.
    fn equal_case_instances(
        &mut self,
        left: &Rc<Instance<'p>>,
        right: &Rc<Instance<'p>>,
        site: Span,
    ) -> Step<'p, bool> {
        let Some(class) = left.layout.case_class.filter(|class| self.tree[*class].kind != ClassKind::Object) else {
            return Ok(false);
        };
        let (Some(own), Some(other)) = (left.layout.field_slot(class, 0), right.layout.field_slot(class, 0)) else {
            return Ok(false);
        };
        self.note_reads(left, right);
        for (at, _) in self.tree[class].fields.iter().enumerate().filter(|(_, field)| field.compared) {
            if !self.equal(&left.get(own + at), &right.get(other + at), site)? {
                return Ok(false);
            }
        }
        match right.layout.can_equal {
            Some(can_equal) => {
                self.ask(can_equal, &Value::Instance(right.clone()), &Value::Instance(left.clone()), site)
            }
            None => Ok(true),
        }
    }

    fn note_reads(&self, left: &Instance<'p>, right: &Instance<'p>) {
        for instance in [left, right].into_iter().filter(|instance| instance.layout.has_variables) {
            self.note_read(&instance.watchers);
        }
    }

    /// Compares the parameters and the state. The other members follow from those.
    fn alike_instances(&mut self, left: &Instance<'p>, right: &Instance<'p>, site: Span) -> Step<'p, bool> {
        if left.class() != right.class() {
            return Ok(false);
        }
        self.note_reads(left, right);
        let parameters = self.tree[left.class()].fields.len();
        for (at, slot) in left.layout.slots.iter().enumerate() {
            let (own, other) = (left.get(at), right.get(at));
            let is_state = slot.kind == SlotKind::Variable || slot.kind == SlotKind::Value && !own.is_frozen();
            if (at < parameters || is_state) && !self.equal(&own, &other, site)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn equal_tables(&mut self, left: &Table<'p>, right: &Table<'p>, site: Span) -> Step<'p, bool> {
        if left.count() != right.count() {
            return Ok(false);
        }
        for entry in left.entries() {
            let Some(other) = self.look_up(right, entry.key(), site)? else { return Ok(false) };
            if !self.equal(entry.value(), &other, site)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn alike_arrays(&mut self, left: &Array<'p>, right: &Array<'p>, site: Span) -> Step<'p, bool> {
        self.note_read(&left.watchers);
        self.note_read(&right.watchers);
        if left.length != right.length {
            return Ok(false);
        }
        let (mut indices, mut rests) = (Vec::new(), None);
        if let (Some(own), Some(other)) = (left.rest(), right.rest()) {
            indices = [left.listed_indices(), right.listed_indices()].concat();
            indices.sort_unstable();
            indices.dedup();
            rests = Some((own, other));
        }
        let every_index = 0..if rests.is_some() { 0 } else { left.length };
        for index in indices.iter().copied().chain(every_index) {
            if !self.equal(&left.peek(index), &right.peek(index), site)? {
                return Ok(false);
            }
        }
        match rests {
            Some((own, other)) if indices.len() < left.length => self.equal(&own, &other, site),
            Some(_) | None => Ok(true),
        }
    }

    /// Whether they give the same value for every key.
    fn alike_maps(&mut self, left: &MutableMap<'p>, right: &MutableMap<'p>, site: Span) -> Step<'p, bool> {
        let tables = [left, right].map(|map| map.entries.borrow().clone());
        for entry in tables.iter().flat_map(Table::entries) {
            let own = self.mutable_map_get(left, entry.key(), site)?;
            let other = self.mutable_map_get(right, entry.key(), site)?;
            if !self.equal(&own, &other, site)? {
                return Ok(false);
            }
        }
        let own = self.apply_value(&left.default, Vec::new(), site)?;
        let other = self.apply_value(&right.default, Vec::new(), site)?;
        self.equal(&own, &other, site)
    }

    fn equal_functions(&mut self, left: &Function<'p>, right: &Function<'p>, site: Span) -> Step<'p, bool> {
        match (left, right) {
            (Function::Tabulated { identity: own, .. }, Function::Tabulated { identity: other, .. }) => {
                Ok(own == other)
            }
            (Function::Lambda(left), Function::Lambda(right)) if left.view == right.view => {
                let pairs = if std::ptr::eq(left.code, right.code) {
                    Some(self.facts.captures(left.code).iter().map(|capture| (*capture, *capture)).collect())
                } else {
                    paired_captures(self.tree, left.code, right.code)
                };
                let Some(pairs) = pairs else { return Ok(false) };
                let (own, others): (Vec<_>, Vec<_>) = pairs.into_iter().unzip();
                let own: Vec<_> = own.into_iter().filter_map(|capture| left.scope.captured(capture)).collect();
                let others: Vec<_> = others.into_iter().filter_map(|capture| right.scope.captured(capture)).collect();
                self.all_alike(&own, &others, site)
            }
            _ => Ok(false),
        }
    }
}
