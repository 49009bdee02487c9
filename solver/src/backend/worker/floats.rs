//! Translates floats into Z3's theory of IEEE 754, which like the calculus has a single NaN. Where that theory leaves a
//! result open, such as the bits of NaN, this module fills in what the JVM gives.

use ferritic_systemfr::syntax::{Float, FloatOp as F, FloatType};
use z3::ast::{Ast, BV, Dynamic, Float as Z3Float};

use super::ffi::{BaseSort, Conversion, Made, Rounding, Z3Context, Z3Sort, binary, typed, unary};
use crate::backend::protocol::SortShape;
use crate::error::Z3Error;

/// Builds terms for floats. Any bit-vector that it takes or gives is one of Z3's, and not an integer.
pub struct FloatTerms<'c>(pub &'c Z3Context);

impl<'c> FloatTerms<'c> {
    fn sort(&self, ty: FloatType) -> Made<Z3Sort<'c>> {
        self.0.base_sort(BaseSort::Float(ty))
    }

    /// A bit-vector that is as wide as the floats of type `like`.
    fn bit_pattern(&self, like: FloatType, number: i64) -> Made<BV> {
        self.0.numeral(&number.to_string(), self.0.base_sort(BaseSort::Bits(like.bits().width))?)
    }

    pub fn literal(&self, number: Float) -> Made<Z3Float> {
        let pattern = self.bit_pattern(number.ty(), number.encode())?;
        Ok(self.0.decoded(&pattern, self.sort(number.ty())?)?.simplify())
    }

    /// The bit pattern of a value in a model.
    pub fn as_pattern(&self, value: &Dynamic, ty: FloatType) -> Option<i64> {
        let pattern = self.encode(&value.as_float()?, ty).ok()?.simplify();
        pattern.as_u64().map(u64::cast_signed)
    }

    /// `operand` is the sort of the first operand.
    pub fn operation(&self, operation: F, operand: &SortShape, args: &[Dynamic]) -> Made {
        let context = self.0;
        let to_nearest = &context.rounding(Rounding::ToNearest)?;
        let whole_number = |rounding| {
            let mode = context.rounding(rounding)?;
            unary(args, |value: &Z3Float| value.round_to_integral_with_rounding_mode(&mode))
        };
        let operand_type = if let SortShape::Float(ty) = operand { Ok(*ty) } else { Err(Z3Error::WrongSort) };
        match operation {
            F::Add => binary(args, |left: &Z3Float, right| left.add_with_rounding_mode(right, to_nearest)),
            F::Subtract => binary(args, |left: &Z3Float, right| left.sub_with_rounding_mode(right, to_nearest)),
            F::Multiply => binary(args, |left: &Z3Float, right| left.mul_with_rounding_mode(right, to_nearest)),
            F::Divide => binary(args, |left: &Z3Float, right| left.div_with_rounding_mode(right, to_nearest)),
            F::Remainder => Err(Z3Error::NoSuchFloatOperation),
            F::Negate => unary(args, Z3Float::unary_neg),
            F::Absolute => unary(args, Z3Float::unary_abs),
            F::SquareRoot => unary(args, |value: &Z3Float| value.sqrt_with_rounding_mode(to_nearest)),
            F::Floor => whole_number(Rounding::Down),
            F::Ceiling => whole_number(Rounding::Up),
            F::Nearest => whole_number(Rounding::ToNearest),
            F::Equal => binary(args, Z3Float::eq_fpa),
            F::Less => binary(args, Z3Float::lt),
            F::LessEqual => binary(args, Z3Float::le),
            F::IsNaN => unary(args, Z3Float::is_nan),
            F::IsInfinite => unary(args, Z3Float::is_infinite),
            F::IsNegative => unary(args, Z3Float::is_negative),
            F::Convert(target) => {
                let conversion = if let SortShape::Bits(bits) = operand {
                    if bits.signed { Conversion::Signed } else { Conversion::Unsigned }
                } else {
                    Conversion::Float
                };
                context.converted(conversion, to_nearest, &args[0], self.sort(target)?)
            }
            F::Decode(target) => context.decoded(&typed(&args[0])?, self.sort(target)?).map(Dynamic::from),
            F::Truncate(like) => self.truncate(&typed(&args[0])?, operand_type?, like).map(Dynamic::from),
            F::Encode => self.encode(&typed(&args[0])?, operand_type?).map(Dynamic::from),
        }
    }

    /// The bits of a float.
    fn encode(&self, value: &Z3Float, ty: FloatType) -> Made<BV> {
        let for_nan = self.bit_pattern(ty, Float::new(ty, f64::NAN).encode())?;
        Ok(unless_nan(value, &for_nan, &value.to_ieee_bv()))
    }

    /// Rounds a float of type `own` towards zero, to a signed bit-vector as wide as `like`. Z3 leaves the result open
    /// if it is out of range, while the JVM gives the nearest end of the range, and zero for NaN.
    fn truncate(&self, value: &Z3Float, own: FloatType, like: FloatType) -> Made<BV> {
        let width = like.bits().width;
        let least = i64::MIN >> (i64::BITS - width);
        let greatest = !least;
        let low = self.literal(Float::new(own, least as f64))?;
        let high = self.literal(Float::new(own, -(least as f64)))?;
        let (is_low, is_high) = (value.le(low), value.ge(high));
        let exact = value.to_sbv_with_rounding_mode(&self.0.rounding(Rounding::TowardsZero)?, width);
        let unless_low = is_high.ite(&self.bit_pattern(like, greatest)?, &exact);
        let saturated = is_low.ite(&self.bit_pattern(like, least)?, &unless_low);
        Ok(unless_nan(value, &self.bit_pattern(like, 0)?, &saturated))
    }
}

fn unless_nan(value: &Z3Float, for_nan: &BV, otherwise: &BV) -> BV {
    value.is_nan().ite(for_nan, otherwise)
}
