//! The values that evaluation gives and counterexamples consist of.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::syntax::{DataId, Literal, Side};

use super::Closure;

#[derive(Clone, Debug)]
pub enum Value {
    Literal(Literal),
    Tuple(Arc<[Value]>),
    Inject(Side, Arc<Value>),
    Data(DataId, usize, Arc<[Value]>),
    /// No element comes twice; likewise no key of a bag or a map.
    Set(Arc<[Value]>),
    /// Each count is positive.
    Bag(Arc<[(Value, num_bigint::BigInt)]>),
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
