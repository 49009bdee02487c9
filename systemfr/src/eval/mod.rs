//! The call-by-value evaluator.

mod value;

pub use value::{ArrayValue, Table, Value};

#[derive(Debug)]
pub struct Closure;
