//! What each primitive operation computes, and when its demands are met.
//!
//! This is the meaning that the solver's encoding has to agree with. Arithmetic on `Bits` works out the exact result as
//! an unbounded integer, and then wraps it, which also shows whether it overflowed.

use std::cmp::Ordering;
use std::sync::Arc;

use ferritic_source::Span;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use super::floats::on_floats;
use super::machine::Machine;
use super::stop::{Stop, Stuck};
use super::value::{ArrayValue, Value};
use crate::syntax::{Arithmetic, BitsType, Demand, FloatOp, Literal, Primitive, Reason, Shift};

const ILL_TYPED: Stop = Stop::Stuck(Stuck::PrimitiveOperands);

/// Takes the operands apart by a pattern and evaluates an expression. Operands of any other form are ill typed.
macro_rules! with_operands {
    ($operands:expr, $pattern:pat => $result:expr) => {{
        let $pattern = $operands else { return Err(ILL_TYPED) };
        $result
    }};
}

impl Machine<'_> {
    /// Fails if the operands miss one of the primitive's demands.
    pub fn apply_primitive(&mut self, primitive: Primitive, operands: &[Value], site: Span) -> Result<Value, Stop> {
        for demand in primitive.demands() {
            if !self.meets(demand, operands)? {
                return Err(Stop::failed(Reason::new(demand.kind(), site), site));
            }
        }
        self.spend(operands.iter().map(extra_cost).sum())?;
        self.compute(primitive, operands)
    }

    fn meets(&mut self, demand: Demand, operands: &[Value]) -> Result<bool, Stop> {
        use Value::Literal as L;
        Ok(match demand {
            Demand::NonZeroDivisor if let [_, L(Literal::Real(divisor))] = operands => !divisor.is_zero(),
            Demand::NonZeroDivisor => with_operands!(operands, [_, divisor] => !divisor.as_number()?.is_zero()),
            Demand::PositiveModulus => with_operands!(operands, [_, modulus] => modulus.as_number()?.is_positive()),
            // Dividing by zero misses another demand.
            Demand::NoOverflow(Arithmetic::Divide)
                if let [_, divisor] = operands
                    && divisor.as_number()?.is_zero() =>
            {
                true
            }
            Demand::NoOverflow(operation) => {
                with_operands!(operands, [L(Literal::Bits(ty, _)), ..] => ty.holds(&on_integers(operation, operands)?))
            }
            Demand::CountBelowWidth => with_operands!(operands, [L(Literal::Bits(ty, _)), count] => {
                count.as_number()?.to_u32().is_some_and(|count| count < ty.width)
            }),
            Demand::Representable(target) => with_operands!(operands, [number] => target.holds(number.as_number()?)),
            Demand::RangeInString => with_operands!(operands, [L(Literal::String(text)), from, until] => {
                let (from, until) = (from.as_number()?, until.as_number()?);
                !from.is_negative() && from <= until && *until <= text.len().into()
            }),
            Demand::KeyPresent => with_operands!(operands, [Value::Map(map), key] => self.entry(map, key)?.is_some()),
            Demand::NonNegativeLength => with_operands!(operands, [length, _] => !length.as_number()?.is_negative()),
            Demand::IndexInArray => with_operands!(operands, [Value::Array(array), at, ..] => {
                at.as_number()?.to_u32().is_some_and(|at| at < array.length)
            }),
        })
    }

    /// The result of a primitive on operands that meet its demands.
    fn compute(&mut self, primitive: Primitive, operands: &[Value]) -> Result<Value, Stop> {
        use Primitive as P;
        use Value::{Array, Bag, Literal as L, Map, Set};
        Ok(match primitive {
            // The machine runs these itself, because their second operand may not be evaluated at all.
            P::And | P::Or => return Err(ILL_TYPED),
            P::Not => with_operands!(operands, [operand] => Value::bool(!operand.as_bool()?)),
            P::Equal => with_operands!(operands, [left, right] => Value::bool(self.equal(left, right)?)),
            P::Less => Value::bool(compare(operands)?.is_lt()),
            P::LessEqual => Value::bool(compare(operands)?.is_le()),
            P::Arithmetic(operation, _) => arithmetic(operation, operands)?,
            P::BitAnd => bitwise(operands, |left, right| left & right)?,
            P::BitOr => bitwise(operands, |left, right| left | right)?,
            P::BitXor => bitwise(operands, |left, right| left ^ right)?,
            P::BitNot => with_operands!(operands, [L(Literal::Bits(ty, number))] => wrapped(*ty, &!number)),
            P::Shift(direction, _) => shift(direction, operands)?,
            P::ToBits(target, _) => with_operands!(operands, [number] => wrapped(target, number.as_number()?)),
            P::ToInt => with_operands!(operands, [number] => Value::int(number.as_number()?.clone())),
            P::ToReal => with_operands!(operands, [number] => L(Literal::Real(number.as_number()?.clone().into()))),
            P::Float(operation) => float_operation(operation, operands)?,
            P::Assume => with_operands!(operands, [condition] => {
                if condition.as_bool()? { Value::UNIT } else { return Err(Stop::Excluded) }
            }),
            P::Reveal | P::Cast => with_operands!(operands, [value] => value.clone()),
            P::Meets(demand) => Value::bool(self.meets(demand, operands)?),

            P::Concatenate => with_operands!(operands, [L(Literal::String(left)), L(Literal::String(right))] => {
                L(Literal::String([&left[..], right].concat().into()))
            }),
            P::StringLength => with_operands!(operands, [L(Literal::String(text))] => Value::int(text.len().into())),
            P::StringCode => with_operands!(operands, [L(Literal::String(text))] => {
                Value::int(if let [unit] = text[..] { unit.into() } else { (-1).into() })
            }),
            P::CharString => with_operands!(operands, [code @ L(Literal::Bits(..))] => {
                L(Literal::String([index(code)? as u16].into()))
            }),
            P::Substring => with_operands!(operands, [L(Literal::String(text)), from, until] => {
                L(Literal::String(text[index(from)? as usize..index(until)? as usize].into()))
            }),

            P::SetOf => self.set_union(&[], operands)?,
            P::SetAdd => with_operands!(operands, [Set(set), _] => self.set_union(set, &operands[1..])?),
            P::SetRemove => with_operands!(operands, [Set(set), _] => self.set_difference(set, &operands[1..])?),
            P::SetContains => with_operands!(operands, [Set(set), wanted] => Value::bool(self.contains(set, wanted)?)),
            P::SetUnion => with_operands!(operands, [Set(left), Set(right)] => self.set_union(left, right)?),
            P::SetIntersection => {
                with_operands!(operands, [Set(left), Set(right)] => self.set_intersection(left, right)?)
            }
            P::SetDifference => with_operands!(operands, [Set(left), Set(right)] => self.set_difference(left, right)?),
            P::Subset => with_operands!(operands, [Set(left), Set(right)] => Value::bool(self.is_subset(left, right)?)),

            P::EmptyBag => with_operands!(operands, [] => Bag(Arc::new([]))),
            P::BagAdd => with_operands!(operands, [Bag(bag), element, count] => {
                let added = [(element.clone(), count.as_number()?.clone())];
                self.combine_bags(bag, &added, |had, added| had + added.max(BigInt::zero()))?
            }),
            P::BagCount => with_operands!(operands, [Bag(bag), element] => Value::int(self.bag_count(bag, element)?)),
            P::BagUnion => self.on_two_bags(operands, |left, right| left + right)?,
            P::BagIntersection => self.on_two_bags(operands, Ord::min)?,
            P::BagDifference => self.on_two_bags(operands, |left, right| left - right)?,

            P::EmptyMap => with_operands!(operands, [] => Map(Arc::new([]))),
            P::MapUpdated => with_operands!(operands, [Map(map), key, value] => {
                self.map_union(map, &[(key.clone(), value.clone())])?
            }),
            P::MapRemoved => with_operands!(operands, [Map(map), key] => self.map_removed(map, key)?),
            P::MapContains => with_operands!(operands, [Map(map), key] => Value::bool(self.entry(map, key)?.is_some())),
            P::MapGet => with_operands!(operands, [Map(map), key] => self.entry(map, key)?.cloned().ok_or(ILL_TYPED)?),
            P::MapUnion => with_operands!(operands, [Map(first), Map(second)] => self.map_union(first, second)?),

            P::ArrayOf => {
                let entries = (0..).zip(operands.iter().cloned()).collect();
                Array(Arc::new(ArrayValue { length: operands.len() as u32, entries, rest: None }))
            }
            P::ArrayFill => with_operands!(operands, [length, element] => {
                Array(Arc::new(ArrayValue { length: index(length)?, entries: [].into(), rest: Some(element.clone()) }))
            }),
            P::ArrayLength => with_operands!(operands, [Array(array)] => wrapped(BitsType::INT, &array.length.into())),
            P::ArrayGet => {
                with_operands!(operands, [Array(array), at] => array.get(index(at)?).ok_or(ILL_TYPED)?.clone())
            }
            P::ArrayUpdated => with_operands!(operands, [Array(array), at, element] => {
                let mut updated = ArrayValue::clone(array);
                updated.entries.insert(index(at)?, element.clone());
                Array(Arc::new(updated))
            }),
        })
    }

    fn on_two_bags(&mut self, operands: &[Value], combine: fn(BigInt, BigInt) -> BigInt) -> Result<Value, Stop> {
        with_operands!(operands, [Value::Bag(left), Value::Bag(right)] => self.combine_bags(left, right, combine))
    }
}

/// The fuel that a large operand costs, so that a run that squares a number again and again soon ends. Arithmetic takes
/// time in the square of a number's length, and copying a string or an array in proportion to its length.
fn extra_cost(operand: &Value) -> u64 {
    match operand {
        Value::Literal(literal) => match literal {
            Literal::Int(number) => (number.bits() / 256).pow(2),
            Literal::Real(number) => ((number.numer().bits() + number.denom().bits()) / 64).pow(2),
            Literal::String(text) => text.len() as u64 / 16,
            Literal::Unit | Literal::Bool(_) | Literal::Bits(..) | Literal::Float(_) => 0,
        },
        Value::Array(array) => array.entries.len() as u64 / 4,
        // The work on these is comparison, which pays for itself.
        Value::Tuple(_) | Value::Inject(..) | Value::Data(..) | Value::Set(_) | Value::Bag(_) | Value::Map(_) => 0,
        Value::Abstract(_) | Value::Table(_) | Value::Closure(_) => 0,
    }
}

fn wrapped(ty: BitsType, number: &BigInt) -> Value {
    Value::Literal(Literal::Bits(ty, ty.wrap(number)))
}

fn index(value: &Value) -> Result<u32, Stop> {
    value.as_number()?.to_u32().ok_or(ILL_TYPED)
}

fn compare(operands: &[Value]) -> Result<Ordering, Stop> {
    if let [Value::Literal(Literal::Real(left)), Value::Literal(Literal::Real(right))] = operands {
        return Ok(left.cmp(right));
    }
    with_operands!(operands, [left, right] => Ok(left.as_number()?.cmp(right.as_number()?)))
}

fn arithmetic(operation: Arithmetic, operands: &[Value]) -> Result<Value, Stop> {
    if let [Value::Literal(Literal::Real(first)), rest @ ..] = operands {
        return Ok(Value::Literal(Literal::Real(on_reals(operation, first, rest)?)));
    }
    let exact = on_integers(operation, operands)?;
    if let [Value::Literal(Literal::Bits(ty, _)), ..] = operands {
        return Ok(wrapped(*ty, &exact));
    }
    Ok(Value::int(exact))
}

/// The exact result, before any wrapping.
fn on_integers(operation: Arithmetic, operands: &[Value]) -> Result<BigInt, Stop> {
    let numbers: Vec<&BigInt> = operands.iter().map(Value::as_number).collect::<Result<_, _>>()?;
    let [left, right] = numbers[..] else {
        return if let (Arithmetic::Negate, [only]) = (operation, &numbers[..]) { Ok(-*only) } else { Err(ILL_TYPED) };
    };
    match operation {
        Arithmetic::Add => Ok(left + right),
        Arithmetic::Subtract => Ok(left - right),
        Arithmetic::Multiply => Ok(left * right),
        Arithmetic::Divide if !right.is_zero() => Ok(left / right),
        Arithmetic::Remainder if !right.is_zero() => Ok(left % right),
        Arithmetic::Modulo if right.is_positive() => Ok(left.mod_floor(right)),
        Arithmetic::Divide | Arithmetic::Remainder | Arithmetic::Modulo | Arithmetic::Negate => Err(ILL_TYPED),
    }
}

fn on_reals(operation: Arithmetic, left: &BigRational, rest: &[Value]) -> Result<BigRational, Stop> {
    let [Value::Literal(Literal::Real(right))] = rest else {
        return if operation == Arithmetic::Negate && rest.is_empty() { Ok(-left) } else { Err(ILL_TYPED) };
    };
    match operation {
        Arithmetic::Add => Ok(left + right),
        Arithmetic::Subtract => Ok(left - right),
        Arithmetic::Multiply => Ok(left * right),
        Arithmetic::Divide if !right.is_zero() => Ok(left / right),
        Arithmetic::Divide | Arithmetic::Remainder | Arithmetic::Modulo | Arithmetic::Negate => Err(ILL_TYPED),
    }
}

fn bitwise(operands: &[Value], operation: fn(&BigInt, &BigInt) -> BigInt) -> Result<Value, Stop> {
    let [Value::Literal(Literal::Bits(ty, left)), right] = operands else { return Err(ILL_TYPED) };
    Ok(wrapped(*ty, &operation(left, right.as_number()?)))
}

fn shift(direction: Shift, operands: &[Value]) -> Result<Value, Stop> {
    let [Value::Literal(Literal::Bits(ty, number)), count] = operands else { return Err(ILL_TYPED) };
    let count = count.as_number()?.mod_floor(&ty.width.into()).to_u32().ok_or(ILL_TYPED)?;
    let shifted = match direction {
        Shift::Left => number << count,
        Shift::Right => number >> count,
        Shift::RightUnsigned => BitsType { signed: false, ..*ty }.wrap(number) >> count,
    };
    Ok(wrapped(*ty, &shifted))
}

fn float_operation(operation: FloatOp, operands: &[Value]) -> Result<Value, Stop> {
    let mut literals = Vec::new();
    for operand in operands {
        let Value::Literal(literal) = operand else { return Err(ILL_TYPED) };
        literals.push(literal);
    }
    on_floats(operation, &literals).map(Value::Literal).ok_or(ILL_TYPED)
}
