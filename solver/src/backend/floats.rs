//! Translates floats into Z3's theory of IEEE 754, which like the calculus has a single NaN. Where that theory leaves a
//! result open, such as the bits of NaN, this module fills in what the JVM gives.

use ferritic_systemfr::syntax::{Float, FloatOp as F, FloatType};
use z3_sys::*;

use super::ffi::{Ast, BackendError, Made, Z3Context, Z3Sort};
use crate::error::Z3Error;
use crate::formula::SortKind;

/// Builds terms for floats. Any bit-vector that it takes or gives is one of Z3's, and not an integer.
pub struct FloatTerms<'c>(pub &'c Z3Context);

impl FloatTerms<'_> {
    pub fn sort(&self, ty: FloatType) -> Made<Z3Sort> {
        self.0.base_sort(match ty {
            FloatType::F32 => Z3_mk_fpa_sort_32,
            FloatType::F64 => Z3_mk_fpa_sort_64,
        })
    }

    /// A bit-vector that is as wide as the floats of type `like`.
    fn bit_pattern(&self, like: FloatType, number: i64) -> Made {
        self.0.numeral(&number.to_string(), self.0.bits_sort(like.bits().width)?)
    }

    pub fn literal(&self, number: Float) -> Made {
        let pattern = self.bit_pattern(number.ty(), number.encode())?;
        let decoded = self.0.decoded(pattern, self.sort(number.ty())?)?;
        self.0.unary(Z3_simplify, decoded)
    }

    pub fn as_literal(&self, value: Ast, ty: FloatType) -> Option<Float> {
        let encoded = self.encode(value, ty).ok()?;
        let pattern = self.0.unary(Z3_simplify, encoded).ok()?;
        let unsigned: u64 = self.0.as_numeral(pattern)?.parse().ok()?;
        Some(Float::decode(ty, unsigned as i64))
    }

    /// `operand` is the sort of the first operand.
    pub fn operation(&self, operation: F, operand: &SortKind, args: &[Ast]) -> Made {
        const NO_SUCH_OPERATION: BackendError = BackendError::Z3(Z3Error::NoSuchFloatOperation);
        let context = self.0;
        let to_nearest = context.nullary(Z3_mk_fpa_rne)?;
        let rounded = |make| context.ternary(make, &[to_nearest, args[0], args[1]]);
        let whole_number = |mode| context.binary(Z3_mk_fpa_round_to_integral, &[context.nullary(mode)?, args[0]]);
        let operand_type = if let SortKind::Float(ty) = operand { Ok(*ty) } else { Err(NO_SUCH_OPERATION) };
        match operation {
            F::Add => rounded(Z3_mk_fpa_add),
            F::Subtract => rounded(Z3_mk_fpa_sub),
            F::Multiply => rounded(Z3_mk_fpa_mul),
            F::Divide => rounded(Z3_mk_fpa_div),
            F::Remainder => Err(NO_SUCH_OPERATION),
            F::Negate => context.unary(Z3_mk_fpa_neg, args[0]),
            F::Absolute => context.unary(Z3_mk_fpa_abs, args[0]),
            F::SquareRoot => context.binary(Z3_mk_fpa_sqrt, &[to_nearest, args[0]]),
            F::Floor => whole_number(Z3_mk_fpa_rtn),
            F::Ceiling => whole_number(Z3_mk_fpa_rtp),
            F::Nearest => whole_number(Z3_mk_fpa_rne),
            F::Equal => context.binary(Z3_mk_fpa_eq, args),
            F::Less => context.binary(Z3_mk_fpa_lt, args),
            F::LessEqual => context.binary(Z3_mk_fpa_leq, args),
            F::IsNaN => context.unary(Z3_mk_fpa_is_nan, args[0]),
            F::IsInfinite => context.unary(Z3_mk_fpa_is_infinite, args[0]),
            F::IsNegative => context.unary(Z3_mk_fpa_is_negative, args[0]),
            F::Convert(target) => {
                let convert = if let SortKind::Bits(bits) = operand {
                    if bits.signed { Z3_mk_fpa_to_fp_signed } else { Z3_mk_fpa_to_fp_unsigned }
                } else {
                    Z3_mk_fpa_to_fp_float
                };
                context.converted(convert, to_nearest, args[0], self.sort(target)?)
            }
            F::Decode(target) => context.decoded(args[0], self.sort(target)?),
            F::Truncate(like) => self.truncate(args[0], operand_type?, like),
            F::Encode => self.encode(args[0], operand_type?),
        }
    }

    fn unless_nan(&self, value: Ast, for_nan: Ast, otherwise: Ast) -> Made {
        self.0.ternary(Z3_mk_ite, &[self.0.unary(Z3_mk_fpa_is_nan, value)?, for_nan, otherwise])
    }

    /// The bits of a float.
    fn encode(&self, value: Ast, ty: FloatType) -> Made {
        let for_nan = self.bit_pattern(ty, Float::new(ty, f64::NAN).encode())?;
        self.unless_nan(value, for_nan, self.0.unary(Z3_mk_fpa_to_ieee_bv, value)?)
    }

    /// Rounds a float of type `own` towards zero, to a signed bit-vector as wide as `like`. Z3 leaves the result open
    /// if it is out of range, while the JVM gives the nearest end of the range, and zero for NaN.
    fn truncate(&self, value: Ast, own: FloatType, like: FloatType) -> Made {
        let context = self.0;
        let width = like.bits().width;
        let least = i64::MIN >> (i64::BITS - width);
        let greatest = !least;
        let low = self.literal(Float::new(own, least as f64))?;
        let high = self.literal(Float::new(own, -(least as f64)))?;
        let is_low = context.binary(Z3_mk_fpa_leq, &[value, low])?;
        let is_high = context.binary(Z3_mk_fpa_geq, &[value, high])?;
        let exact = context.truncated(value, width)?;
        let unless_low = context.ternary(Z3_mk_ite, &[is_high, self.bit_pattern(like, greatest)?, exact])?;
        let saturated = context.ternary(Z3_mk_ite, &[is_low, self.bit_pattern(like, least)?, unless_low])?;
        self.unless_nan(value, self.bit_pattern(like, 0)?, saturated)
    }
}
