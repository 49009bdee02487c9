//! Reads a value of the interpreter back as a core value.
//!
//! The results of two programs that were compiled apart can be compared in that form, and handed to a third function.

use std::sync::Arc;

use ferritic_desugar::ConstructorOrigin;
use ferritic_interpreter::{IntegerType, Parts, Value};
use ferritic_systemfr::eval::{ArrayValue, Value as CoreValue};
use ferritic_systemfr::syntax::{BitsType, Float, FloatType, Literal};

use super::ScalaRunner;

/// A larger value, such as one that holds itself, is not read back.
const MOST_PARTS: usize = 20_000;

/// A value that a run has given.
pub struct Observed {
    /// As a Scala expression.
    pub text: String,
    /// `None` if it holds a function, since functions that are written differently may still agree.
    pub value: Option<CoreValue>,
}

impl<'a> ScalaRunner<'a> {
    pub(super) fn observe(&mut self, value: &Value<'a>) -> Observed {
        let mut parts_left = MOST_PARTS;
        Observed { value: self.read_back(value, &mut parts_left), text: self.interpreter.to_scala(value) }
    }

    fn read_back(&mut self, value: &Value<'a>, parts_left: &mut usize) -> Option<CoreValue> {
        *parts_left = parts_left.checked_sub(1)?;
        let Some(parts) = self.interpreter.parts_of(value).ok()? else {
            return core_literal(value).map(CoreValue::Literal);
        };
        let origins = self.origins;
        let mut read = |part: &Value<'a>| self.read_back(part, parts_left);
        Some(match parts {
            Parts::Tuple(parts) => CoreValue::Tuple(parts.iter().map(read).collect::<Option<_>>()?),
            Parts::Instance { class, mut parameters, members } => {
                let (&(data, constructor), stored) =
                    origins.constructors.iter().find_map(|(id, origin)| match origin {
                        ConstructorOrigin::Instance { class: built, members } if *built == class => Some((id, members)),
                        _ => None,
                    })?;
                for member in stored {
                    parameters.push(members.iter().find(|(own, _)| own == member)?.1.clone());
                }
                CoreValue::Data(data, constructor, parameters.iter().map(read).collect::<Option<_>>()?)
            }
            Parts::Array { length, listed, rest } => {
                let entries =
                    listed.iter().map(|(at, element)| Some((*at as u32, read(element)?))).collect::<Option<_>>()?;
                let rest = match rest {
                    Some(rest) => Some(read(&rest)?),
                    None => None,
                };
                CoreValue::Array(Arc::new(ArrayValue { length: length as u32, entries, rest }))
            }
            Parts::Set(members) => CoreValue::Set(members.iter().map(read).collect::<Option<_>>()?),
            Parts::Bag(counts) => {
                let counts = counts.iter().map(|(member, count)| Some((read(member)?, count.to_big())));
                CoreValue::Bag(counts.collect::<Option<_>>()?)
            }
            Parts::Map(entries) => {
                CoreValue::Map(entries.iter().map(|(key, value)| read(key).zip(read(value))).collect::<Option<_>>()?)
            }
            Parts::MutableMap { entries, default } => {
                let default = read(&default)?;
                let mut entries: Vec<_> =
                    entries.iter().map(|(key, value)| read(key).zip(read(value))).collect::<Option<_>>()?;
                entries.retain(|(_, value)| !are_same(value, &default));
                CoreValue::Tuple(Arc::new([CoreValue::Map(entries.into()), default]))
            }
        })
    }
}

fn core_literal(value: &Value) -> Option<Literal> {
    Some(match value {
        Value::Unit => Literal::Unit,
        Value::Boolean(truth) => Literal::Bool(*truth),
        Value::Integer(IntegerType::BigInt, number) => Literal::Int(number.to_big()),
        Value::Integer(IntegerType::Char, code) => Literal::Bits(BitsType::CHAR, code.to_big()),
        Value::Integer(IntegerType::Bits { width, signed }, number) => {
            Literal::Bits(BitsType { width: (*width).into(), signed: *signed }, number.to_big())
        }
        Value::Float(number) => Literal::Float(Float::new(FloatType::F32, (*number).into())),
        Value::Double(number) => Literal::Float(Float::new(FloatType::F64, *number)),
        Value::Real(number) => Literal::Real((***number).clone()),
        Value::String(units) => Literal::String(units[..].into()),
        _ => return None,
    })
}

/// Whether two values that were read back have the same structure.
pub fn are_same(left: &CoreValue, right: &CoreValue) -> bool {
    let all = |left: &[CoreValue], right: &[CoreValue]| {
        left.len() == right.len() && left.iter().zip(right).all(|(left, right)| are_same(left, right))
    };
    match (left, right) {
        (CoreValue::Literal(left), CoreValue::Literal(right)) => left == right,
        (CoreValue::Tuple(left), CoreValue::Tuple(right)) => all(left, right),
        (CoreValue::Data(own_data, own, left), CoreValue::Data(data, other, right)) => {
            (own_data, own) == (data, other) && all(left, right)
        }
        (CoreValue::Set(left), CoreValue::Set(right)) => in_any_order(left, right, are_same),
        (CoreValue::Bag(left), CoreValue::Bag(right)) => {
            in_any_order(left, right, |left, right| left.1 == right.1 && are_same(&left.0, &right.0))
        }
        (CoreValue::Map(left), CoreValue::Map(right)) => {
            in_any_order(left, right, |left, right| are_same(&left.0, &right.0) && are_same(&left.1, &right.1))
        }
        (CoreValue::Array(left), CoreValue::Array(right)) => {
            let unlisted =
                (0..left.length).find(|at| !left.entries.contains_key(at) && !right.entries.contains_key(at));
            let mut indices = left.entries.keys().chain(right.entries.keys()).copied().chain(unlisted);
            left.length == right.length
                && indices.all(|at| left.get(at).zip(right.get(at)).is_some_and(|(left, right)| are_same(left, right)))
        }
        _ => false,
    }
}

/// No item comes twice in either.
fn in_any_order<T>(left: &[T], right: &[T], are_same: impl Fn(&T, &T) -> bool) -> bool {
    left.len() == right.len() && left.iter().all(|own| right.iter().any(|other| are_same(own, other)))
}
