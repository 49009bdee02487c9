//! What each operation on floats computes.

use num_traits::ToPrimitive;

use crate::syntax::{Float, FloatOp as F, FloatType, Literal};

/// `None` if the operands are ill typed.
pub fn on_floats(operation: F, operands: &[&Literal]) -> Option<Literal> {
    match (operation, operands) {
        (F::Convert(ty), [Literal::Bits(_, number)]) => Some(Literal::Float(Float::of_integer(ty, number.to_i128()?))),
        (F::Decode(ty), [Literal::Bits(_, pattern)]) => Some(Literal::Float(Float::decode(ty, pattern.to_i64()?))),
        (_, [Literal::Float(only)]) => unary(operation, *only),
        (_, [Literal::Float(left), Literal::Float(right)]) => binary(operation, left.ty(), left.value(), right.value()),
        _ => None,
    }
}

fn unary(operation: F, operand: Float) -> Option<Literal> {
    let (number, float) = (operand.value(), |result| Literal::Float(Float::new(operand.ty(), result)));
    Some(match operation {
        F::Negate => float(-number),
        F::Absolute => float(number.abs()),
        F::SquareRoot => float(number.sqrt()),
        F::Floor => float(number.floor()),
        F::Ceiling => float(number.ceil()),
        F::Nearest => float(number.round_ties_even()),
        F::IsNaN => Literal::Bool(number.is_nan()),
        F::IsInfinite => Literal::Bool(number.is_infinite()),
        F::IsNegative => Literal::Bool(number.is_sign_negative()),
        F::Convert(ty) => Literal::Float(Float::new(ty, number)),
        F::Truncate(ty @ FloatType::F32) => Literal::Bits(ty.bits(), (number as i32).into()),
        F::Truncate(ty @ FloatType::F64) => Literal::Bits(ty.bits(), (number as i64).into()),
        F::Encode => Literal::Bits(operand.ty().bits(), operand.encode().into()),
        _ => return None,
    })
}

/// An `f64` has more than twice the digits of an `f32`, so these and the square root may be rounded twice.
fn binary(operation: F, ty: FloatType, left: f64, right: f64) -> Option<Literal> {
    let float = |result| Literal::Float(Float::new(ty, result));
    Some(match operation {
        F::Add => float(left + right),
        F::Subtract => float(left - right),
        F::Multiply => float(left * right),
        F::Divide => float(left / right),
        F::Remainder => float(left % right),
        F::Equal => Literal::Bool(left == right),
        F::Less => Literal::Bool(left < right),
        F::LessEqual => Literal::Bool(left <= right),
        _ => return None,
    })
}
