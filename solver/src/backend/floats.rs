//! Floats in Z3's theory of them, which also has one NaN.

use ferritic_systemfr::syntax::{Float, FloatOp as F, FloatType};
use z3_sys::*;

use super::ffi::{Ast, Context, Failure, Made, SmtSort};
use crate::error::Z3Error;
use crate::formula::SortKind;

/// Builds terms in a session that has bit-vectors as bits, unless no bit-vector is involved.
pub struct Floats<'c>(pub &'c Context);

impl Floats<'_> {
    pub fn sort(&self, ty: FloatType) -> Made<SmtSort> {
        self.0.base_sort(if ty == FloatType::F32 { Z3_mk_fpa_sort_32 } else { Z3_mk_fpa_sort_64 })
    }

    fn pattern(&self, like: FloatType, number: i64) -> Made {
        self.0.numeral(&number.to_string(), self.0.bits_sort(like.bits().width)?)
    }

    pub fn literal(&self, number: Float) -> Made {
        let decoded = self.0.decoded(self.pattern(number.ty(), number.encode())?, self.sort(number.ty())?)?;
        self.0.unary(Z3_simplify, decoded)
    }

    pub fn as_literal(&self, value: Ast, ty: FloatType) -> Option<Float> {
        let pattern = self.0.unary(Z3_simplify, self.encode(value, ty).ok()?).ok()?;
        Some(Float::decode(ty, self.0.as_numeral(pattern)?.parse::<u64>().ok()? as i64))
    }

    pub fn operation(&self, operation: F, operand: &SortKind, args: &[Ast]) -> Made {
        let (context, nearest) = (self.0, self.0.nullary(Z3_mk_fpa_rne)?);
        let rounded = |make| context.ternary(make, &[nearest, args[0], args[1]]);
        let whole = |mode| context.binary(Z3_mk_fpa_round_to_integral, &[context.nullary(mode)?, args[0]]);
        let convert = |make, target| context.converted(make, nearest, args[0], self.sort(target)?);
        match (operation, operand) {
            (F::Add, _) => rounded(Z3_mk_fpa_add),
            (F::Subtract, _) => rounded(Z3_mk_fpa_sub),
            (F::Multiply, _) => rounded(Z3_mk_fpa_mul),
            (F::Divide, _) => rounded(Z3_mk_fpa_div),
            (F::Negate, _) => context.unary(Z3_mk_fpa_neg, args[0]),
            (F::Absolute, _) => context.unary(Z3_mk_fpa_abs, args[0]),
            (F::SquareRoot, _) => context.binary(Z3_mk_fpa_sqrt, &[nearest, args[0]]),
            (F::Floor, _) => whole(Z3_mk_fpa_rtn),
            (F::Ceiling, _) => whole(Z3_mk_fpa_rtp),
            (F::Nearest, _) => whole(Z3_mk_fpa_rne),
            (F::Equal, _) => context.binary(Z3_mk_fpa_eq, args),
            (F::Less, _) => context.binary(Z3_mk_fpa_lt, args),
            (F::LessEqual, _) => context.binary(Z3_mk_fpa_leq, args),
            (F::IsNaN, _) => context.unary(Z3_mk_fpa_is_nan, args[0]),
            (F::IsInfinite, _) => context.unary(Z3_mk_fpa_is_infinite, args[0]),
            (F::IsNegative, _) => context.unary(Z3_mk_fpa_is_negative, args[0]),
            (F::Convert(target), SortKind::Bits(bits)) if bits.signed => convert(Z3_mk_fpa_to_fp_signed, target),
            (F::Convert(target), SortKind::Bits(_)) => convert(Z3_mk_fpa_to_fp_unsigned, target),
            (F::Convert(target), _) => convert(Z3_mk_fpa_to_fp_float, target),
            (F::Decode(target), _) => context.decoded(args[0], self.sort(target)?),
            (F::Truncate(like), SortKind::Float(own)) => self.truncate(args[0], *own, like),
            (F::Encode, SortKind::Float(own)) => self.encode(args[0], *own),
            (F::Remainder | F::Truncate(_) | F::Encode, _) => Err(Failure::Z3(Z3Error::NoSuchFloatOperation)),
        }
    }

    fn unless_nan(&self, value: Ast, for_nan: Ast, otherwise: Ast) -> Made {
        self.0.ternary(Z3_mk_ite, &[self.0.unary(Z3_mk_fpa_is_nan, value)?, for_nan, otherwise])
    }

    fn encode(&self, value: Ast, ty: FloatType) -> Made {
        let for_nan = self.pattern(ty, Float::new(ty, f64::NAN).encode())?;
        self.unless_nan(value, for_nan, self.0.unary(Z3_mk_fpa_to_ieee_bv, value)?)
    }

    /// Z3 leaves open what is out of range.
    fn truncate(&self, value: Ast, own: FloatType, like: FloatType) -> Made {
        let (context, width) = (self.0, like.bits().width);
        let least = i64::MIN >> (64 - width);
        let [low, high] = [least as f64, -(least as f64)].map(|bound| self.literal(Float::new(own, bound)));
        let is_low = context.binary(Z3_mk_fpa_leq, &[value, low?])?;
        let is_high = context.binary(Z3_mk_fpa_geq, &[value, high?])?;
        let exact = context.truncated(value, width)?;
        let not_low = context.ternary(Z3_mk_ite, &[is_high, self.pattern(like, !least)?, exact])?;
        let saturated = context.ternary(Z3_mk_ite, &[is_low, self.pattern(like, least)?, not_low])?;
        self.unless_nan(value, self.pattern(like, 0)?, saturated)
    }
}
