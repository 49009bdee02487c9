//! The values that evaluation gives, and of which counterexamples consist.
//!
//! Two forms come only from counterexamples, since no term can build them: [`Value::Abstract`] stands for a value of a
//! type variable, and [`Value::Table`] for a function that is known only by its results.

use std::collections::BTreeMap;
use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::Signed;

use super::env::Closure;
use super::stop::{Stop, Stuck};
use crate::syntax::{DataId, Literal, Side};

/// Cheap to clone. It has no `PartialEq`, because comparing two closures may take evaluation.
#[derive(Clone, Debug)]
pub enum Value {
    Literal(Literal),
    Tuple(Arc<[Value]>),
    Inject(Side, Arc<Value>),
    /// A data type, the position of one of its constructors, and the fields.
    Data(DataId, usize, Arc<[Value]>),
    /// No element comes twice.
    Set(Arc<[Value]>),
    /// Elements with their counts. No element comes twice, and each count is positive.
    Bag(Arc<[(Value, BigInt)]>),
    /// No key comes twice.
    Map(Arc<[(Value, Value)]>),
    Array(Arc<ArrayValue>),
    /// One of the distinct values that a counterexample supposes a type variable to have.
    Abstract(u32),
    /// A function that a counterexample supposes.
    Table(Arc<Table>),
    Closure(Arc<Closure>),
}

/// An array. It is sparse, since a counterexample may need a length in the billions.
#[derive(Clone, Debug)]
pub struct ArrayValue {
    pub length: u32,
    /// The elements at some of the indices.
    pub entries: BTreeMap<u32, Value>,
    /// The element at every other index. It is `None` only if there is no other index.
    pub rest: Option<Value>,
}

/// A function given by its results on some arguments.
#[derive(Clone, Debug)]
pub struct Table {
    /// Tables are the same function exactly if they have the same identity.
    pub identity: u32,
    /// Lists of arguments, each with its result.
    pub rows: Vec<(Vec<Value>, Value)>,
    /// The result for all other arguments. It is `None` if no value of the result type is known.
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
        let Value::Literal(Literal::Bool(value)) = self else { return Err(Stop::Stuck(Stuck::NotABoolean)) };
        Ok(*value)
    }

    /// The number in an `Int` or in `Bits`.
    pub(super) fn as_number(&self) -> Result<&BigInt, Stop> {
        let Value::Literal(Literal::Int(number) | Literal::Bits(_, number)) = self else {
            return Err(Stop::Stuck(Stuck::NotAnInteger));
        };
        Ok(number)
    }

    pub(super) fn as_natural(&self) -> Result<&BigInt, Stop> {
        if let Value::Literal(Literal::Int(number)) = self
            && !number.is_negative()
        {
            return Ok(number);
        }
        Err(Stop::Stuck(Stuck::NotANatural))
    }

    /// The constructor and the fields of a value of a given data type.
    pub(super) fn as_data(&self, expected: DataId) -> Result<(usize, &[Value]), Stop> {
        if let Value::Data(id, constructor, fields) = self
            && *id == expected
        {
            return Ok((*constructor, fields));
        }
        Err(Stop::Stuck(Stuck::NotFolded))
    }
}

impl ArrayValue {
    pub fn get(&self, index: u32) -> Option<&Value> {
        self.entries.get(&index).or(self.rest.as_ref())
    }

    /// The listed elements, and then `rest` just once if some index has it.
    pub fn elements(&self) -> impl Iterator<Item = &Value> {
        let listed = self.entries.range(..self.length).map(|(_, element)| element);
        let all_are_listed = listed.clone().count() >= self.length as usize;
        let rest = if all_are_listed { None } else { self.rest.as_ref() };
        listed.chain(rest)
    }
}
