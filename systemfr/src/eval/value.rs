//! The values that evaluation gives and counterexamples consist of.

use std::collections::BTreeMap;
use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::Signed;

use crate::syntax::{DataId, Literal, Side};

use super::{Closure, Stop};

#[derive(Clone, Debug)]
pub enum Value {
    Literal(Literal),
    Tuple(Arc<[Value]>),
    Inject(Side, Arc<Value>),
    Data(DataId, usize, Arc<[Value]>),
    /// No element comes twice; likewise no key of a bag or a map.
    Set(Arc<[Value]>),
    /// Each count is positive.
    Bag(Arc<[(Value, BigInt)]>),
    Map(Arc<[(Value, Value)]>),
    Array(Arc<ArrayValue>),
    /// One of the distinct values that a counterexample supposes a type variable to have.
    Abstract(u32),
    /// A function that a counterexample supposes.
    Table(Arc<Table>),
    Closure(Arc<Closure>),
}

/// Sparse, since a counterexample may need a length in the billions.
#[derive(Clone, Debug)]
pub struct ArrayValue {
    pub length: u32,
    pub entries: BTreeMap<u32, Value>,
    /// The element at every other index; `None` only if there is no other.
    pub rest: Option<Value>,
}

#[derive(Clone, Debug)]
pub struct Table {
    /// Tables are the same function exactly if they have the same identity.
    pub identity: u32,
    pub rows: Vec<(Vec<Value>, Value)>,
    /// The result for all other arguments; `None` if no value of the result type is known.
    pub otherwise: Option<Value>,
}

impl Value {
    pub const UNIT: Value = Value::Literal(Literal::Unit);

    pub fn bool(value: bool) -> Value {
        Value::Literal(Literal::Bool(value))
    }

    pub fn int(value: BigInt) -> Value {
        Value::Literal(Literal::Int(value))
    }

    pub(super) fn as_bool(&self) -> Result<bool, Stop> {
        match self {
            Value::Literal(Literal::Bool(value)) => Ok(*value),
            _ => Err(Stop::Stuck("a Boolean is needed")),
        }
    }

    pub(super) fn as_number(&self) -> Result<&BigInt, Stop> {
        match self {
            Value::Literal(Literal::Int(value) | Literal::Bits(_, value)) => Ok(value),
            _ => Err(Stop::Stuck("an integer is needed")),
        }
    }

    pub(super) fn as_natural(&self) -> Result<&BigInt, Stop> {
        match self {
            Value::Literal(Literal::Int(value)) if !value.is_negative() => Ok(value),
            _ => Err(Stop::Stuck("a natural number is needed")),
        }
    }

    pub(super) fn as_data(&self, expected: DataId) -> Result<(usize, &[Value]), Stop> {
        match self {
            Value::Data(id, constructor, fields) if *id == expected => Ok((*constructor, fields)),
            _ => Err(Stop::Stuck("a folded value is needed")),
        }
    }
}

impl ArrayValue {
    pub fn get(&self, index: u32) -> Option<&Value> {
        self.entries.get(&index).or(self.rest.as_ref())
    }

    /// Each element, though not once for each of its indices.
    pub fn elements(&self) -> impl Iterator<Item = &Value> {
        let listed = self.entries.range(..self.length).map(|(_, element)| element);
        let has_rest = listed.clone().count() < self.length as usize;
        listed.chain(self.rest.iter().filter(move |_| has_rest))
    }
}
