//! What each operation on floats computes.
//!
//! All of them work on `f64`s, and round to an `f32` afterwards if that is the type. Rounding twice could in general
//! give another result than rounding once, but not for these operations: an `f64` has more than twice the digits of an
//! `f32`.

use num_traits::ToPrimitive;

use crate::syntax::{Float, FloatOp as F, FloatType, Literal};

/// The result of an operation, or `None` if the operands are ill typed.
pub fn on_floats(operation: F, operands: &[&Literal]) -> Option<Literal> {
    match operation {
        F::Add => arithmetic(operands, |left, right| left + right),
        F::Subtract => arithmetic(operands, |left, right| left - right),
        F::Multiply => arithmetic(operands, |left, right| left * right),
        F::Divide => arithmetic(operands, |left, right| left / right),
        F::Remainder => arithmetic(operands, |left, right| left % right),
        F::Negate => function(operands, |number| -number),
        F::Absolute => function(operands, f64::abs),
        F::SquareRoot => function(operands, f64::sqrt),
        F::Floor => function(operands, f64::floor),
        F::Ceiling => function(operands, f64::ceil),
        F::Nearest => function(operands, f64::round_ties_even),
        F::Equal => comparison(operands, |left, right| left == right),
        F::Less => comparison(operands, |left, right| left < right),
        F::LessEqual => comparison(operands, |left, right| left <= right),
        F::IsNaN => predicate(operands, f64::is_nan),
        F::IsInfinite => predicate(operands, f64::is_infinite),
        F::IsNegative => predicate(operands, f64::is_sign_negative),
        F::Convert(ty) if let [Literal::Bits(_, number)] = operands => {
            Some(Literal::Float(Float::of_integer(ty, number.to_i128()?)))
        }
        F::Convert(ty) => Some(Literal::Float(Float::new(ty, only_float(operands)?.value()))),
        // Rust's `as` saturates and takes NaN to 0, as the JVM does.
        F::Truncate(ty @ FloatType::F32) => {
            Some(Literal::Bits(ty.bits(), (only_float(operands)?.value() as i32).into()))
        }
        F::Truncate(ty @ FloatType::F64) => {
            Some(Literal::Bits(ty.bits(), (only_float(operands)?.value() as i64).into()))
        }
        F::Encode => only_float(operands).map(|number| Literal::Bits(number.ty().bits(), number.encode().into())),
        F::Decode(ty) => {
            let [Literal::Bits(_, pattern)] = operands else { return None };
            Some(Literal::Float(Float::decode(ty, pattern.to_i64()?)))
        }
    }
}

fn only_float(operands: &[&Literal]) -> Option<Float> {
    let [Literal::Float(only)] = operands else { return None };
    Some(*only)
}

fn function(operands: &[&Literal], apply: fn(f64) -> f64) -> Option<Literal> {
    only_float(operands).map(|number| Literal::Float(Float::new(number.ty(), apply(number.value()))))
}

fn predicate(operands: &[&Literal], test: fn(f64) -> bool) -> Option<Literal> {
    only_float(operands).map(|number| Literal::Bool(test(number.value())))
}

fn arithmetic(operands: &[&Literal], apply: fn(f64, f64) -> f64) -> Option<Literal> {
    let [Literal::Float(left), Literal::Float(right)] = operands else { return None };
    Some(Literal::Float(Float::new(left.ty(), apply(left.value(), right.value()))))
}

fn comparison(operands: &[&Literal], test: fn(f64, f64) -> bool) -> Option<Literal> {
    let [Literal::Float(left), Literal::Float(right)] = operands else { return None };
    Some(Literal::Bool(test(left.value(), right.value())))
}
