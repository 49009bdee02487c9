//! The primitive operations of sets, bags, maps, mutable maps and arrays.
//!
//! Keys are compared with `==` and hashed with `##`, so the program's own `equals` and `hashCode` are called.

use std::rc::Rc;

use ferritic_frontend::tree::{
    ArrayOperation, BagOperation, Expr, ExprKind, MapOperation, MutableMapOperation, SetOperation,
};
use ferritic_source::Span;

use super::{Interpreter, Step, stop};
use crate::facts::unwrapped;
use crate::integer::Integer;
use crate::stop::{Check, Stop};
use crate::value::{Array, Entry, Function, MutableMap, Scope, Table, Value};

/// A longer array that is filled with a constant is stored as that constant.
const LONGEST_FILLED: usize = 1 << 22;

/// Where a key is in a table, or would be.
struct Place {
    hash: i32,
    position: Option<usize>,
}

impl<'p> Interpreter<'p> {
    fn place_of(&mut self, table: &Table<'p>, key: &Value<'p>, site: Span) -> Step<'p, Place> {
        let hash = if table.is_hashed() { self.hash(key, site)? } else { 0 };
        for (position, entry) in table.bucket(hash).iter().enumerate() {
            if self.equal(key, entry.key(), site)? {
                return Ok(Place { hash, position: Some(position) });
            }
        }
        Ok(Place { hash, position: None })
    }

    pub(super) fn look_up(&mut self, table: &Table<'p>, key: &Value<'p>, site: Span) -> Step<'p, Option<Value<'p>>> {
        let Place { hash, position } = self.place_of(table, key, site)?;
        Ok(position.map(|position| table.bucket(hash)[position].value().clone()))
    }

    /// A key that is there already stays, and gets the new value.
    pub(super) fn insert(
        &mut self,
        table: &mut Table<'p>,
        key: &Value<'p>,
        value: Value<'p>,
        site: Span,
    ) -> Step<'p, ()> {
        let Place { hash, position } = self.place_of(table, key, site)?;
        let key = position.map_or(key, |position| table.bucket(hash)[position].key()).clone();
        self.reserve(256)?;
        table.put(hash, position, Entry::new(key, value));
        if table.needs_hashing() {
            *table = self.hashed(table, site)?;
        }
        Ok(())
    }

    fn hashed(&mut self, table: &Table<'p>, site: Span) -> Step<'p, Table<'p>> {
        let mut hashed = Table::hashed();
        for entry in table.entries() {
            hashed.put(self.hash(entry.key(), site)?, None, entry.clone());
        }
        Ok(hashed)
    }

    pub(super) fn remove(&mut self, table: &mut Table<'p>, key: &Value<'p>, site: Span) -> Step<'p, ()> {
        if let Place { hash, position: Some(position) } = self.place_of(table, key, site)? {
            table.remove(hash, position);
        }
        Ok(())
    }

    /// Adds to the count of a member of a bag, which it leaves when that is no longer positive.
    pub(super) fn add_to_bag(
        &mut self,
        bag: &mut Table<'p>,
        member: &Value<'p>,
        more: &Integer,
        site: Span,
    ) -> Step<'p, ()> {
        let count = self.count_in(bag, member, site)?.plus(more);
        if count > Integer::ZERO {
            self.insert(bag, member, Value::big_int(count), site)
        } else {
            self.remove(bag, member, site)
        }
    }

    fn count_in(&mut self, bag: &Table<'p>, member: &Value<'p>, site: Span) -> Step<'p, Integer> {
        Ok(self.look_up(bag, member, site)?.as_ref().map_or(Integer::ZERO, count_of))
    }

    pub(super) fn set_operation(&mut self, operation: SetOperation, operands: &[Value<'p>], site: Span) -> Step<'p> {
        let mut set = if let Some(Value::Set(own)) = operands.first() { Table::clone(own) } else { Table::default() };
        match (operation, operands) {
            (SetOperation::Of, [Value::Tuple(members)]) => {
                for member in members.parts.iter() {
                    self.insert(&mut set, member, Value::Unit, site)?;
                }
            }
            (SetOperation::Add, [Value::Set(_), member]) => self.insert(&mut set, member, Value::Unit, site)?,
            (SetOperation::Remove, [Value::Set(_), member]) => self.remove(&mut set, member, site)?,
            (SetOperation::Contains, [Value::Set(_), member]) => {
                return Ok(Value::Boolean(self.look_up(&set, member, site)?.is_some()));
            }
            (SetOperation::Union, [Value::Set(own), Value::Set(other)]) => {
                // Adding the smaller to the larger keeps `Set(x) ++ rest` cheap. A small set must keep its order.
                let is_swapped = other.is_hashed() && other.count() > own.count();
                let added = if is_swapped { own } else { other };
                set = Table::clone(if is_swapped { other } else { own });
                for entry in added.entries() {
                    self.insert(&mut set, entry.key(), Value::Unit, site)?;
                }
            }
            (SetOperation::Difference, [Value::Set(_), Value::Set(other)]) => {
                for entry in other.entries() {
                    self.remove(&mut set, entry.key(), site)?;
                }
            }
            (SetOperation::Intersection | SetOperation::Subset, [Value::Set(own), Value::Set(other)]) => {
                for entry in own.entries() {
                    if self.look_up(other, entry.key(), site)?.is_none() {
                        self.remove(&mut set, entry.key(), site)?;
                    }
                }
                if operation == SetOperation::Subset {
                    return Ok(Value::Boolean(set.count() == own.count()));
                }
            }
            _ => return self.unfit_operands(operands, site),
        }
        Ok(Value::Set(Rc::new(set)))
    }

    pub(super) fn bag_operation(&mut self, operation: BagOperation, operands: &[Value<'p>], site: Span) -> Step<'p> {
        let mut bag = if let Some(Value::Bag(own)) = operands.first() { Table::clone(own) } else { Table::default() };
        match (operation, operands) {
            (BagOperation::Of, [Value::Tuple(pairs)]) => {
                for pair in pairs.parts.iter() {
                    let [member, count] = self.pair(pair, site)?;
                    self.add_to_bag(&mut bag, &member, &count_of(&count).max(Integer::ZERO), site)?;
                }
            }
            (BagOperation::Add, [Value::Bag(_), member]) => self.add_to_bag(&mut bag, member, &Integer::ONE, site)?,
            (BagOperation::Count, [Value::Bag(_), member]) => {
                return self.count_in(&bag, member, site).map(Value::big_int);
            }
            (BagOperation::Union | BagOperation::Difference, [Value::Bag(_), Value::Bag(other)]) => {
                let sign = Integer::from(if operation == BagOperation::Union { 1 } else { -1 });
                for entry in other.entries() {
                    self.add_to_bag(&mut bag, entry.key(), &count_of(entry.value()).times(&sign), site)?;
                }
            }
            (BagOperation::Intersection, [Value::Bag(own), Value::Bag(other)]) => {
                for entry in own.entries() {
                    let shortfall = self.count_in(other, entry.key(), site)?.minus(&count_of(entry.value()));
                    self.add_to_bag(&mut bag, entry.key(), &shortfall.min(Integer::ZERO), site)?;
                }
            }
            _ => return self.unfit_operands(operands, site),
        }
        Ok(Value::Bag(Rc::new(bag)))
    }

    pub(super) fn map_operation(&mut self, operation: MapOperation, operands: &[Value<'p>], site: Span) -> Step<'p> {
        let mut map = if let Some(Value::Map(own)) = operands.first() { Table::clone(own) } else { Table::default() };
        match (operation, operands) {
            (MapOperation::Of, [Value::Tuple(pairs)]) => {
                for pair in pairs.parts.iter() {
                    let [key, value] = self.pair(pair, site)?;
                    self.insert(&mut map, &key, value, site)?;
                }
            }
            (MapOperation::Get, [Value::Map(_), key]) => {
                return self.look_up(&map, key, site)?.map_or_else(|| self.fail(Check::MapKey, site), Ok);
            }
            (MapOperation::Contains, [Value::Map(_), key]) => {
                return Ok(Value::Boolean(self.look_up(&map, key, site)?.is_some()));
            }
            (MapOperation::Updated, [Value::Map(_), key, value]) => self.insert(&mut map, key, value.clone(), site)?,
            (MapOperation::Removed, [Value::Map(_), key]) => self.remove(&mut map, key, site)?,
            (MapOperation::Union, [Value::Map(_), Value::Map(other)]) => {
                for entry in other.entries() {
                    self.insert(&mut map, entry.key(), entry.value().clone(), site)?;
                }
            }
            _ => return self.unfit_operands(operands, site),
        }
        Ok(Value::Map(Rc::new(map)))
    }

    fn pair(&self, value: &Value<'p>, site: Span) -> Step<'p, [Value<'p>; 2]> {
        if let Value::Tuple(tuple) = value
            && let [first, second] = &tuple.parts[..]
        {
            return Ok([first.clone(), second.clone()]);
        }
        self.unfit(value, site)
    }

    pub(super) fn unfit_operands<T>(&self, operands: &[Value<'p>], site: Span) -> Step<'p, T> {
        let null = operands.iter().find(|operand| matches!(operand, Value::Null));
        null.map_or_else(|| stop(Stop::IllTyped(site)), |null| self.unfit(null, site))
    }

    /// The default is computed at the first read of a key, and kept, since the reader may write to it.
    pub(super) fn mutable_map_get(&mut self, map: &MutableMap<'p>, key: &Value<'p>, site: Span) -> Step<'p> {
        self.note_read(&map.watchers);
        let entries = map.entries.borrow().clone();
        if let Some(value) = self.look_up(&entries, key, site)? {
            return Ok(value);
        }
        let value = self.apply_value(&map.default, Vec::new(), site)?;
        self.mutable_map_put(map, key, value.clone(), site)?;
        Ok(value)
    }

    fn mutable_map_put(&mut self, map: &MutableMap<'p>, key: &Value<'p>, value: Value<'p>, site: Span) -> Step<'p, ()> {
        let mut entries = map.entries.borrow().clone();
        self.insert(&mut entries, key, value, site)?;
        map.entries.replace(entries);
        Ok(())
    }

    pub(super) fn mutable_map_operation(
        &mut self,
        operation: MutableMapOperation,
        operands: &[Value<'p>],
        site: Span,
    ) -> Step<'p> {
        match (operation, operands) {
            (MutableMapOperation::WithDefault, [default]) => Ok(Value::mutable_map(Table::hashed(), default.clone())),
            (MutableMapOperation::Get, [Value::MutableMap(map), key]) => self.mutable_map_get(map, key, site),
            (MutableMapOperation::Update, [Value::MutableMap(map), key, value]) => {
                self.mutable_map_put(map, key, value.clone(), site)?;
                self.note_write(&map.watchers);
                Ok(Value::Unit)
            }
            (MutableMapOperation::Updated | MutableMapOperation::Duplicate, [Value::MutableMap(map), change @ ..]) => {
                self.note_read(&map.watchers);
                let mut entries = map.entries.borrow().clone();
                if let [key, value] = change {
                    self.insert(&mut entries, key, value.clone(), site)?;
                }
                Ok(Value::mutable_map(entries, map.default.clone()))
            }
            _ => self.unfit_operands(operands, site),
        }
    }

    pub(super) fn array_operation(
        &mut self,
        operation: ArrayOperation,
        operands: &[Value<'p>],
        site: Span,
    ) -> Step<'p> {
        match (operation, operands) {
            (ArrayOperation::Of, [Value::Tuple(elements)]) => Ok(Value::array(elements.parts.to_vec())),
            (ArrayOperation::Fill, [Value::Integer(_, length), element]) => self.fill(length, element, site),
            (ArrayOperation::Length, [Value::Array(array)]) => Ok(Value::int(array.length as i32)),
            (ArrayOperation::Get, [Value::Array(array), index]) => {
                let index = self.index_into(array, index, site)?;
                self.element(array, index)
            }
            (ArrayOperation::Update, [Value::Array(array), index, element]) => {
                array.set(self.index_into(array, index, site)?, element.clone());
                self.note_write(&array.watchers);
                Ok(Value::Unit)
            }
            (ArrayOperation::Updated, [Value::Array(array), index, element]) => {
                let (index, copy) = (self.index_into(array, index, site)?, self.clone_array(array)?);
                copy.set(index, element.clone());
                Ok(Value::Array(copy))
            }
            (ArrayOperation::Clone, [Value::Array(array)]) => self.clone_array(array).map(Value::Array),
            _ => self.unfit_operands(operands, site),
        }
    }

    pub(super) fn index_into(&self, array: &Array<'p>, index: &Value<'p>, site: Span) -> Step<'p, usize> {
        let index = index.as_integer().and_then(Integer::small).and_then(|index| usize::try_from(index).ok());
        index.filter(|index| *index < array.length).map_or_else(|| self.fail(Check::ArrayIndex, site), Ok)
    }

    /// An index that is not listed gets its own copy of the array's other elements when it is first read.
    pub(super) fn element(&mut self, array: &Array<'p>, index: usize) -> Step<'p> {
        self.note_read(&array.watchers);
        if let Some(element) = array.listed_at(index) {
            return Ok(element);
        }
        let rest = array.peek(index);
        if rest.is_frozen() {
            return Ok(rest);
        }
        let element = self.fresh_copy(&rest)?;
        array.set(index, element.clone());
        Ok(element)
    }

    /// Whether it is an `Array.fill` that takes a negative length for zero, as on the JVM. A `new Array` fails there too.
    pub(super) fn fills_nothing(&self, operands: &[Value<'p>], whole: &Expr) -> bool {
        let is_negative = matches!(operands, [Value::Integer(_, length), _] if length.small().is_some_and(|it| it < 0));
        is_negative && !self.options.strict_arithmetic && !whole.is_new_array()
    }

    /// `element` is a function with no parameters, which is applied once for each index.
    fn fill(&mut self, length: &Integer, element: &Value<'p>, site: Span) -> Step<'p> {
        let Some(length) = length.small().and_then(|length| usize::try_from(length).ok()) else {
            return self.fail(Check::ArrayLength, site);
        };
        if length > 0 && is_constant(element) {
            let constant = self.apply_value(element, Vec::new(), site)?;
            if constant.is_frozen() && length > LONGEST_FILLED.min(self.options.fuel as usize / 8) {
                return Ok(Value::sparse_array(length, Vec::new(), constant));
            }
            self.reserve(length * size_of::<Value>())?;
            return Ok(Value::array(vec![constant; length]));
        }
        let mut elements = Vec::new();
        for _ in 0..length {
            if elements.len() == elements.capacity() {
                self.reserve(2 * size_of_val(&elements[..]))?;
            }
            elements.push(self.apply_value(element, Vec::new(), site)?);
        }
        Ok(Value::array(elements))
    }

    /// `swap` of two elements of arrays, or of the contents of two cells.
    pub(super) fn swap(&mut self, operands: &[Value<'p>], scope: &Scope<'p>, site: Span) -> Step<'p> {
        match operands {
            [Value::Array(first), first_index, Value::Array(second), second_index] => {
                let at = [self.index_into(first, first_index, site)?, self.index_into(second, second_index, site)?];
                let [one, other] = [self.element(first, at[0])?, self.element(second, at[1])?];
                first.set(at[0], other);
                second.set(at[1], one);
                self.note_write(&first.watchers);
                self.note_write(&second.watchers);
            }
            [Value::Instance(first), Value::Instance(second)] => {
                let content = first.get(0);
                first.set(0, second.get(0));
                second.set(0, content);
                self.note_write(&first.watchers);
                self.note_write(&second.watchers);
            }
            _ => return self.unfit_operands(operands, site),
        }
        self.check_suspects(None, scope, site)?;
        Ok(Value::Unit)
    }
}

fn count_of(count: &Value) -> Integer {
    count.as_integer().cloned().unwrap_or(Integer::ZERO)
}

/// Whether a function with no parameters only gives a literal or a variable, so that one application does for all.
fn is_constant(function: &Value) -> bool {
    let Value::Function(function) = function else { return false };
    let Function::Lambda(lambda) = &**function else { return false };
    let mut body: &Expr = unwrapped(lambda.body);
    while let ExprKind::Convert(inner) = &body.kind {
        body = inner;
    }
    matches!(body.kind, ExprKind::Literal(_) | ExprKind::Variable(_))
}
