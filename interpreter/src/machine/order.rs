//! The order in which a set, a bag or a map lists its members, as in the library that `ferritic library` writes.
//!
//! It depends on nothing but the values. Where that library goes by the JVM's names for classes, it cannot be run.

use std::cmp::Ordering;
use std::mem::discriminant;

use ferritic_frontend::tree::{ClassId, LibraryClass};
use ferritic_source::Span;
use num_rational::BigRational;

use super::{Interpreter, Step, unrunnable};
use crate::integer::Integer;
use crate::stop::Hidden;
use crate::value::{Entry, Table, Value};

/// What the order reads of a value.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum SortKey {
    Boolean(bool),
    Integer(Integer),
    Real(BigRational),
    Text(Vec<u16>),
    Parts(Vec<SortKey>),
    /// The name of a case class, the class, and its fields.
    Case(Vec<u16>, ClassId, Vec<SortKey>),
}

impl SortKey {
    /// Whether the JVM puts the two in the same order, whatever it calls their classes.
    fn is_comparable(&self, other: &SortKey) -> bool {
        let first_difference = |own: &[SortKey], others: &[SortKey]| {
            own.iter().zip(others).find(|(own, other)| own != other).is_none_or(|(own, other)| own.is_comparable(other))
        };
        match (self, other) {
            (SortKey::Parts(own), SortKey::Parts(others)) => first_difference(own, others),
            (SortKey::Case(own_name, own_class, own), SortKey::Case(name, class, others)) => {
                own_name != name || own_class == class && first_difference(own, others)
            }
            _ => discriminant(self) == discriminant(other),
        }
    }
}

impl<'p> Interpreter<'p> {
    pub(super) fn in_order(&mut self, table: &Table<'p>, site: Span) -> Step<'p, Vec<Entry<'p>>> {
        if table.count() <= 1 {
            return Ok(table.entries().cloned().collect());
        }
        let mut keyed = Vec::new();
        for entry in table.entries() {
            keyed.push((self.sort_key(entry.key(), site)?, entry.clone()));
        }
        keyed.sort_by(|(left, _), (right, _)| left.cmp(right));
        let is_settled =
            |left: &SortKey, right: &SortKey| left.cmp(right) == Ordering::Less && left.is_comparable(right);
        if !keyed.windows(2).all(|pair| is_settled(&pair[0].0, &pair[1].0)) {
            return unrunnable(Hidden::JvmDetail, site);
        }
        Ok(keyed.into_iter().map(|(_, entry)| entry).collect())
    }

    fn sort_key(&mut self, value: &Value<'p>, site: Span) -> Step<'p, SortKey> {
        self.deeper(|this| {
            Ok(match value {
                Value::Unit => SortKey::Parts(Vec::new()),
                Value::Boolean(truth) => SortKey::Boolean(*truth),
                Value::Integer(_, number) => SortKey::Integer(number.clone()),
                Value::Real(number) => SortKey::Real((***number).clone()),
                Value::String(units) => SortKey::Text(units.to_vec()),
                Value::Tuple(tuple) => SortKey::Parts(this.sort_keys(&tuple.parts, site)?),
                Value::Set(table) | Value::Bag(table) | Value::Map(table) => {
                    let pair = |entry: &Entry<'p>| Value::tuple(vec![entry.key().clone(), entry.value().clone()]);
                    let pairs: Vec<_> = this.in_order(table, site)?.iter().map(pair).collect();
                    SortKey::Parts(this.sort_keys(&pairs, site)?)
                }
                Value::Instance(instance) if this.is_a(instance, LibraryClass::Iterable) => {
                    let Some(elements) = this.sequence(value, site)? else {
                        return unrunnable(Hidden::JvmDetail, site);
                    };
                    SortKey::Parts(this.sort_keys(&elements, site)?)
                }
                Value::Instance(instance) => {
                    let Some(class) = instance.layout.case_class else { return unrunnable(Hidden::JvmDetail, site) };
                    let fields = this.case_parameters(instance, class);
                    SortKey::Case(this.tree[class].name.encode_utf16().collect(), class, this.sort_keys(&fields, site)?)
                }
                Value::Unknown(cause) => return unrunnable(*cause, site),
                Value::Float(_) | Value::Double(_) | Value::Array(_) | Value::MutableMap(_) | Value::Function(_) => {
                    return unrunnable(Hidden::JvmDetail, site);
                }
                Value::Null | Value::Unforced => return this.unfit(value, site),
            })
        })
    }

    fn sort_keys(&mut self, values: &[Value<'p>], site: Span) -> Step<'p, Vec<SortKey>> {
        values.iter().map(|value| self.sort_key(value, site)).collect()
    }
}
