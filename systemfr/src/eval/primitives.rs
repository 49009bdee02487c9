//! What each primitive computes.

use std::cmp::Ordering;
use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use super::machine::Machine;
use super::{ArrayValue, Stop, Value, on_floats};
use crate::syntax::{Arithmetic, BitsType, Demand, Literal, Primitive, Shift};

const ILL_TYPED: Stop = Stop::Stuck("the operands of a primitive");

fn bits(ty: BitsType, number: &BigInt) -> Value {
    Value::Literal(Literal::Bits(ty, ty.wrap(number)))
}

fn index(value: &Value) -> Result<u32, Stop> {
    value.as_number()?.to_u32().ok_or(ILL_TYPED)
}

/// The result before any wrapping. The demands of the operation are met.
fn exact(operation: Arithmetic, operands: &[Value]) -> Result<BigInt, Stop> {
    let numbers: Vec<&BigInt> = operands.iter().map(Value::as_number).collect::<Result<_, _>>()?;
    Ok(match (operation, &numbers[..]) {
        (Arithmetic::Negate, &[only]) => -only,
        (Arithmetic::Add, &[left, right]) => left + right,
        (Arithmetic::Subtract, &[left, right]) => left - right,
        (Arithmetic::Multiply, &[left, right]) => left * right,
        (Arithmetic::Divide, &[left, right]) if !right.is_zero() => left / right,
        (Arithmetic::Remainder, &[left, right]) if !right.is_zero() => left % right,
        (Arithmetic::Modulo, &[left, right]) if right.is_positive() => left.mod_floor(right),
        _ => return Err(ILL_TYPED),
    })
}

fn real(operation: Arithmetic, left: &BigRational, rest: &[Value]) -> Result<BigRational, Stop> {
    Ok(match (operation, rest) {
        (Arithmetic::Negate, []) => -left,
        (Arithmetic::Add, [Value::Literal(Literal::Real(right))]) => left + right,
        (Arithmetic::Subtract, [Value::Literal(Literal::Real(right))]) => left - right,
        (Arithmetic::Multiply, [Value::Literal(Literal::Real(right))]) => left * right,
        (Arithmetic::Divide, [Value::Literal(Literal::Real(right))]) if !right.is_zero() => left / right,
        _ => return Err(ILL_TYPED),
    })
}

fn compare(left: &Value, right: &Value) -> Result<Ordering, Stop> {
    match (left, right) {
        (Value::Literal(Literal::Real(left)), Value::Literal(Literal::Real(right))) => Ok(left.cmp(right)),
        _ => Ok(left.as_number()?.cmp(right.as_number()?)),
    }
}

fn shift(direction: Shift, ty: BitsType, number: &BigInt, count: &BigInt) -> Result<Value, Stop> {
    let count = count.mod_floor(&ty.width.into()).to_u32().ok_or(ILL_TYPED)?;
    let shifted = match direction {
        Shift::Left => number << count,
        Shift::Right => number >> count,
        Shift::RightUnsigned => BitsType { signed: false, ..ty }.wrap(number) >> count,
    };
    Ok(bits(ty, &shifted))
}

/// Roughly the machine words in a value, so that huge numbers and strings use up fuel.
fn weight(value: &Value) -> u64 {
    match value {
        Value::Literal(Literal::Int(number)) => (number.bits() / 256).pow(2),
        Value::Literal(Literal::Real(number)) => ((number.numer().bits() + number.denom().bits()) / 64).pow(2),
        Value::Literal(Literal::String(text)) => text.len() as u64 / 16,
        Value::Array(array) => array.entries.len() as u64 / 4,
        _ => 0,
    }
}

impl Machine<'_> {
    pub fn meets(&mut self, demand: Demand, operands: &[Value]) -> Result<bool, Stop> {
        use Value::Literal as L;
        Ok(match (demand, operands) {
            (Demand::NonZeroDivisor, [_, L(Literal::Real(divisor))]) => !divisor.is_zero(),
            (Demand::NonZeroDivisor, [_, divisor]) => !divisor.as_number()?.is_zero(),
            (Demand::PositiveModulus, [_, modulus]) => modulus.as_number()?.is_positive(),
            (Demand::NoOverflow(Arithmetic::Divide), [_, divisor]) if divisor.as_number()?.is_zero() => true,
            (Demand::NoOverflow(operation), [L(Literal::Bits(ty, _)), ..]) => ty.holds(&exact(operation, operands)?),
            (Demand::CountBelowWidth, [L(Literal::Bits(ty, _)), count]) => {
                count.as_number()?.to_u32().is_some_and(|count| count < ty.width)
            }
            (Demand::Representable(target), [number]) => target.holds(number.as_number()?),
            (Demand::RangeInString, [L(Literal::String(text)), from, until]) => {
                let (from, until) = (from.as_number()?, until.as_number()?);
                !from.is_negative() && from <= until && *until <= text.len().into()
            }
            (Demand::KeyPresent, [Value::Map(entries), key]) => self.entry(entries, key)?.is_some(),
            (Demand::NonNegativeLength, [length, _]) => !length.as_number()?.is_negative(),
            (Demand::IndexInArray, [Value::Array(array), at, ..]) => {
                at.as_number()?.to_u32().is_some_and(|at| at < array.length)
            }
            _ => return Err(ILL_TYPED),
        })
    }

    /// The operands meet the primitive's demands.
    pub fn primitive(&mut self, primitive: Primitive, operands: &[Value]) -> Result<Value, Stop> {
        use Primitive as P;
        use Value::Literal as L;
        self.spend(operands.iter().map(weight).sum())?;
        Ok(match (primitive, operands) {
            (P::Not, [operand]) => Value::bool(!operand.as_bool()?),
            (P::Equal, [left, right]) => Value::bool(self.same(left, right)?),
            (P::Less, [left, right]) => Value::bool(compare(left, right)?.is_lt()),
            (P::LessEqual, [left, right]) => Value::bool(compare(left, right)?.is_le()),
            (P::Arithmetic(operation, _), [L(Literal::Real(left)), rest @ ..]) => {
                L(Literal::Real(real(operation, left, rest)?))
            }
            (P::Arithmetic(operation, _), [L(Literal::Bits(ty, _)), ..]) => bits(*ty, &exact(operation, operands)?),
            (P::Arithmetic(operation, _), _) => Value::int(exact(operation, operands)?),
            (P::BitAnd, [L(Literal::Bits(ty, left)), right]) => bits(*ty, &(left & right.as_number()?)),
            (P::BitOr, [L(Literal::Bits(ty, left)), right]) => bits(*ty, &(left | right.as_number()?)),
            (P::BitXor, [L(Literal::Bits(ty, left)), right]) => bits(*ty, &(left ^ right.as_number()?)),
            (P::BitNot, [L(Literal::Bits(ty, number))]) => bits(*ty, &!number),
            (P::Shift(direction, _), [L(Literal::Bits(ty, number)), count]) => {
                shift(direction, *ty, number, count.as_number()?)?
            }
            (P::ToBits(target, _), [number]) => bits(target, number.as_number()?),
            (P::ToInt, [number]) => Value::int(number.as_number()?.clone()),
            (P::ToReal, [number]) => L(Literal::Real(number.as_number()?.clone().into())),
            (P::Float(operation), _) => {
                let literals =
                    operands.iter().map(|operand| if let L(literal) = operand { Some(literal) } else { None });
                L(literals.collect::<Option<Vec<_>>>().and_then(|all| on_floats(operation, &all)).ok_or(ILL_TYPED)?)
            }
            (P::Assume, [condition]) if condition.as_bool()? => Value::UNIT,
            (P::Assume, [_]) => return Err(Stop::Excluded),
            (P::Reveal, [value]) => value.clone(),
            (P::Meets(demand), _) => Value::bool(self.meets(demand, operands)?),
            (P::Concatenate, [L(Literal::String(left)), L(Literal::String(right))]) => {
                L(Literal::String([&left[..], right].concat().into()))
            }
            (P::StringLength, [L(Literal::String(text))]) => Value::int(text.len().into()),
            (P::Substring, [L(Literal::String(text)), from, until]) => {
                L(Literal::String(text[index(from)? as usize..index(until)? as usize].into()))
            }
            (P::SetOf, _) => self.union(&[], operands)?,
            (P::EmptyBag, []) => Value::Bag(Arc::new([])),
            (P::EmptyMap, []) => Value::Map(Arc::new([])),
            (P::ArrayOf, _) => {
                let entries = (0..).zip(operands.iter().cloned()).collect();
                Value::Array(Arc::new(ArrayValue { length: operands.len() as u32, entries, rest: None }))
            }
            (P::ArrayFill, [length, element]) => Value::Array(Arc::new(ArrayValue {
                length: index(length)?,
                entries: [].into(),
                rest: Some(element.clone()),
            })),
            (P::ArrayLength, [Value::Array(array)]) => bits(BitsType::INT, &array.length.into()),
            (P::ArrayGet, [Value::Array(array), at]) => array.get(index(at)?).cloned().ok_or(ILL_TYPED)?,
            (P::ArrayUpdated, [Value::Array(array), at, element]) => {
                let mut array = ArrayValue::clone(array);
                array.entries.insert(index(at)?, element.clone());
                Value::Array(Arc::new(array))
            }
            (_, [Value::Set(set), rest @ ..]) => self.on_set(primitive, set, rest)?,
            (_, [Value::Bag(bag), rest @ ..]) => self.on_bag(primitive, bag, rest)?,
            (_, [Value::Map(map), rest @ ..]) => self.on_map(primitive, map, rest)?,
            _ => return Err(ILL_TYPED),
        })
    }

    fn union(&mut self, set: &[Value], more: &[Value]) -> Result<Value, Stop> {
        let mut elements = set.to_vec();
        for element in more {
            if self.position(&elements, element)?.is_none() {
                elements.push(element.clone());
            }
        }
        Ok(Value::Set(elements.into()))
    }

    /// The elements that are in `other` if `inside`, and else those that are not.
    fn sift(&mut self, set: &[Value], other: &[Value], inside: bool) -> Result<Value, Stop> {
        let mut kept = Vec::new();
        for element in set {
            if self.position(other, element)?.is_some() == inside {
                kept.push(element.clone());
            }
        }
        Ok(Value::Set(kept.into()))
    }

    fn on_set(&mut self, primitive: Primitive, set: &[Value], rest: &[Value]) -> Result<Value, Stop> {
        match (primitive, rest) {
            (Primitive::SetAdd, [_]) => self.union(set, rest),
            (Primitive::SetRemove, [_]) => self.sift(set, rest, false),
            (Primitive::SetContains, [_]) => self.subset(rest, set).map(Value::bool),
            (Primitive::SetUnion, [Value::Set(other)]) => self.union(set, other),
            (Primitive::SetIntersection, [Value::Set(other)]) => self.sift(set, other, true),
            (Primitive::SetDifference, [Value::Set(other)]) => self.sift(set, other, false),
            (Primitive::Subset, [Value::Set(other)]) => self.subset(set, other).map(Value::bool),
            _ => Err(ILL_TYPED),
        }
    }

    fn count(&mut self, bag: &[(Value, BigInt)], element: &Value) -> Result<BigInt, Stop> {
        Ok(self.entry(bag, element)?.cloned().unwrap_or_default())
    }

    fn combine(
        &mut self,
        left: &[(Value, BigInt)],
        right: &[(Value, BigInt)],
        by: fn(BigInt, BigInt) -> BigInt,
    ) -> Result<Value, Stop> {
        let mut entries: Vec<(Value, BigInt)> = Vec::new();
        for (element, _) in left.iter().chain(right) {
            let count = by(self.count(left, element)?, self.count(right, element)?);
            if count.is_positive() && self.entry(&entries, element)?.is_none() {
                entries.push((element.clone(), count));
            }
        }
        Ok(Value::Bag(entries.into()))
    }

    fn on_bag(&mut self, primitive: Primitive, bag: &[(Value, BigInt)], rest: &[Value]) -> Result<Value, Stop> {
        match (primitive, rest) {
            (Primitive::BagAdd, [element, count]) => {
                self.combine(bag, &[(element.clone(), count.as_number()?.clone())], |l, r| l + r.max(BigInt::zero()))
            }
            (Primitive::BagCount, [element]) => self.count(bag, element).map(Value::int),
            (Primitive::BagUnion, [Value::Bag(other)]) => self.combine(bag, other, |left, right| left + right),
            (Primitive::BagIntersection, [Value::Bag(other)]) => self.combine(bag, other, Ord::min),
            (Primitive::BagDifference, [Value::Bag(other)]) => self.combine(bag, other, |left, right| left - right),
            _ => Err(ILL_TYPED),
        }
    }

    fn overlay(&mut self, below: &[(Value, Value)], above: &[(Value, Value)]) -> Result<Value, Stop> {
        let mut entries = Vec::new();
        for entry in below {
            if self.entry(above, &entry.0)?.is_none() {
                entries.push(entry.clone());
            }
        }
        Ok(Value::Map([&entries[..], above].concat().into()))
    }

    fn on_map(&mut self, primitive: Primitive, map: &[(Value, Value)], rest: &[Value]) -> Result<Value, Stop> {
        match (primitive, rest) {
            (Primitive::MapUpdated, [key, value]) => self.overlay(map, &[(key.clone(), value.clone())]),
            (Primitive::MapUnion, [Value::Map(other)]) => self.overlay(map, other),
            (Primitive::MapContains, [key]) => Ok(Value::bool(self.entry(map, key)?.is_some())),
            (Primitive::MapGet, [key]) => self.entry(map, key)?.cloned().ok_or(ILL_TYPED),
            (Primitive::MapRemoved, [key]) => {
                let mut entries = map.to_vec();
                if let Some(at) = self.position(map.iter().map(|entry| &entry.0), key)? {
                    entries.remove(at);
                }
                Ok(Value::Map(entries.into()))
            }
            _ => Err(ILL_TYPED),
        }
    }
}
