//! Values, and the heap that they live on.
//!
//! The heap is reference counts: two values are the same object if they point to the same allocation. A value is
//! *frozen* if nothing in it can ever be written to. Copying for `old` stops there, so it costs only the state.

mod array;
mod instance;
mod release;
mod scope;
mod table;

use std::cell::RefCell;
use std::rc::Rc;

use ferritic_frontend::tree::{Expr, Type, VariableId};
use num_rational::BigRational;

use crate::integer::{Integer, IntegerType};
use crate::memory::Counted;
use crate::stop::Hidden;
pub use array::Array;
pub use instance::{Birth, Instance, Watchers};
pub use release::Cells;
pub use scope::{Binding, Frame, Scope};
pub use table::{Entry, Table};

/// A value of a running program, whose tree lives for `'p`. Cloning it gives another name for the same object.
#[derive(Clone)]
pub enum Value<'p> {
    Unit,
    Boolean(bool),
    Integer(IntegerType, Integer),
    Float(f32),
    Double(f64),
    Real(Rc<Counted<BigRational>>),
    /// UTF-16 code units.
    String(Rc<Counted<Vec<u16>>>),
    Tuple(Rc<Tuple<'p>>),
    Instance(Rc<Instance<'p>>),
    Array(Rc<Array<'p>>),
    /// Each member is bound to `()`.
    Set(Rc<Table<'p>>),
    /// Each member is bound to its count, which is positive.
    Bag(Rc<Table<'p>>),
    Map(Rc<Table<'p>>),
    MutableMap(Rc<MutableMap<'p>>),
    Function(Rc<Function<'p>>),
    /// What a field of a reference type holds before it is initialised.
    Null,
    /// Stands in a variable or a field whose value could not be computed. Reading it cannot be run.
    Unknown(Hidden),
    /// Stands in a lazy value that has not been forced.
    Unforced,
}

pub struct Tuple<'p> {
    pub(crate) parts: Cells<'p>,
    is_frozen: bool,
}

pub struct MutableMap<'p> {
    pub(crate) entries: RefCell<Table<'p>>,
    /// A function with no parameters.
    pub(crate) default: Value<'p>,
    pub(crate) watchers: Watchers<'p>,
}

pub enum Function<'p> {
    Lambda(Lambda<'p>),
    /// A function that a counterexample supposes. Two are equal if they have the same identity.
    Tabulated {
        identity: u32,
        rows: Vec<(Vec<Value<'p>>, Value<'p>)>,
        otherwise: Option<Value<'p>>,
    },
}

pub struct Lambda<'p> {
    /// The whole lambda.
    pub(crate) code: &'p Expr,
    pub(crate) params: &'p [VariableId],
    pub(crate) body: &'p Expr,
    pub(crate) scope: Scope<'p>,
    pub(crate) view: View,
}

/// Which function a lambda stands for. `PartialFunction(f)` makes two of one lambda.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum View {
    Itself,
    /// It takes its parameters as one tuple, if there are several.
    Tupled,
    /// Likewise, and it tells whether its `require`s and its cases allow the argument.
    Domain,
}

impl<'p> Value<'p> {
    pub fn int(number: i32) -> Value<'p> {
        Value::Integer(IntegerType::INT, i64::from(number).into())
    }

    pub fn big_int(number: impl Into<Integer>) -> Value<'p> {
        Value::Integer(IntegerType::BigInt, number.into())
    }

    pub fn real(number: BigRational) -> Value<'p> {
        let bytes = (number.numer().bits() + number.denom().bits()) as usize / 8;
        Value::Real(Rc::new(Counted::new(number, bytes)))
    }

    pub fn string(units: Vec<u16>) -> Value<'p> {
        let bytes = 2 * units.len();
        Value::String(Rc::new(Counted::new(units, bytes)))
    }

    pub fn tuple(parts: Vec<Value<'p>>) -> Value<'p> {
        Value::Tuple(Rc::new(Tuple { is_frozen: parts.iter().all(Value::is_frozen), parts: Cells::new(parts) }))
    }

    pub fn array(elements: Vec<Value<'p>>) -> Value<'p> {
        Value::Array(Rc::new(Array::dense(elements)))
    }

    /// An array that holds a copy of `rest` at each index that is not listed. It takes no room for those.
    pub fn sparse_array(length: usize, listed: Vec<(usize, Value<'p>)>, rest: Value<'p>) -> Value<'p> {
        Value::Array(Rc::new(Array::sparse(length, listed, rest)))
    }

    /// The function that gives the result of the first row with its arguments, and else `otherwise`.
    pub fn tabulated(identity: u32, rows: Vec<(Vec<Value<'p>>, Value<'p>)>, otherwise: Option<Value<'p>>) -> Value<'p> {
        Value::Function(Rc::new(Function::Tabulated { identity, rows, otherwise }))
    }

    pub(crate) fn mutable_map(entries: Table<'p>, default: Value<'p>) -> Value<'p> {
        Value::MutableMap(Rc::new(MutableMap { entries: entries.into(), default, watchers: Watchers::default() }))
    }

    /// What the JVM has in a field of this type before it is initialised.
    pub(crate) fn default_of(ty: &Type) -> Value<'p> {
        match ty {
            Type::Unit => Value::Unit,
            Type::Boolean => Value::Boolean(false),
            Type::Float => Value::Float(0.0),
            Type::Double => Value::Double(0.0),
            Type::Bits { .. } | Type::Char => {
                IntegerType::of(ty).map_or(Value::Null, |ty| Value::Integer(ty, Integer::ZERO))
            }
            Type::IndexedAt(base, _) | Type::Refined(_, base, _) => Value::default_of(base),
            Type::Nothing
            | Type::Any
            | Type::BigInt
            | Type::Real
            | Type::String
            | Type::Class(..)
            | Type::Param(_)
            | Type::Tuple(_)
            | Type::Function(..)
            | Type::Foreign(_) => Value::Null,
        }
    }

    /// Whether nothing in it can be written to. What a function captures does not count.
    pub fn is_frozen(&self) -> bool {
        match self {
            Value::Tuple(tuple) => tuple.is_frozen,
            Value::Instance(instance) => instance.is_frozen.get(),
            Value::Set(table) | Value::Bag(table) | Value::Map(table) => table.is_frozen(),
            Value::Array(_) | Value::MutableMap(_) => false,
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
            | Value::Unforced => true,
        }
    }

    /// Where it is on the heap, if it can hold other values.
    pub(crate) fn address(&self) -> Option<*const ()> {
        match self {
            Value::Tuple(tuple) => Some(Rc::as_ptr(tuple).cast()),
            Value::Instance(instance) => Some(Rc::as_ptr(instance).cast()),
            Value::Array(array) => Some(Rc::as_ptr(array).cast()),
            Value::Set(table) | Value::Bag(table) | Value::Map(table) => Some(Rc::as_ptr(table).cast()),
            Value::MutableMap(map) => Some(Rc::as_ptr(map).cast()),
            Value::Function(function) => Some(Rc::as_ptr(function).cast()),
            Value::Unit
            | Value::Boolean(_)
            | Value::Integer(..)
            | Value::Float(_)
            | Value::Double(_)
            | Value::Real(_)
            | Value::String(_)
            | Value::Null
            | Value::Unknown(_)
            | Value::Unforced => None,
        }
    }

    pub(crate) fn as_integer(&self) -> Option<&Integer> {
        if let Value::Integer(_, number) = self { Some(number) } else { None }
    }

    pub(crate) fn as_floating(&self) -> Option<f64> {
        if let Value::Float(number) = self {
            return Some((*number).into());
        }
        if let Value::Double(number) = self { Some(*number) } else { None }
    }
}
