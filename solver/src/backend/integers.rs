//! Bit-vectors as the integers that they stand for. Indices and counters are far easier to reason about so.

use ferritic_systemfr::syntax::BitsType;
use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive};
use z3_sys::*;

use super::ffi::{Ast, Context, Made};
use crate::formula::{Expr, Formulas, Op};

/// Builds integer terms for one type of bit-vector.
pub struct Integers<'c> {
    pub context: &'c Context,
    pub bits: BitsType,
}

/// How many low bits a mask keeps, if it keeps no others.
fn kept_bits(formulas: &Formulas, mask: Expr) -> Option<u32> {
    let power: BigInt = formulas.as_integer(mask)? + 1;
    (power.is_positive() && power.magnitude().count_ones() == 1).then(|| power.bits() as u32 - 1)
}

/// Whether an operation on bit-vectors or floats has no counterpart on integers, and so is left uninterpreted.
pub fn is_bitwise(formulas: &Formulas, expr: Expr) -> bool {
    match formulas.op(expr) {
        Op::BitOr | Op::BitXor | Op::Float(_) => true,
        Op::BitAnd => kept_bits(formulas, formulas.args(expr)[1]).is_none(),
        _ => false,
    }
}

impl Integers<'_> {
    pub fn constant(&self, value: &BigInt) -> Made {
        self.context.numeral(&value.to_string(), self.context.base_sort(Z3_mk_int_sort)?)
    }

    fn power(&self, exponent: u32) -> Made {
        self.constant(&(BigInt::one() << exponent))
    }

    fn bounds(&self, value: Ast) -> Made<[Ast; 2]> {
        let (least, greatest) = crate::formula::range(self.bits);
        let above = self.context.binary(Z3_mk_ge, &[value, self.constant(&least)?])?;
        Ok([above, self.context.binary(Z3_mk_le, &[value, self.constant(&greatest)?])?])
    }

    pub fn in_range(&self, value: Ast) -> Made {
        self.context.variadic(Z3_mk_and, &self.bounds(value)?)
    }

    pub fn wrap(&self, exact: Ast) -> Made {
        let (context, least) = (self.context, self.constant(&crate::formula::range(self.bits).0)?);
        let offset = context.variadic(Z3_mk_sub, &[exact, least])?;
        let residue = context.binary(Z3_mk_mod, &[offset, self.power(self.bits.width)?])?;
        context.ternary(Z3_mk_ite, &[self.in_range(exact)?, exact, context.variadic(Z3_mk_add, &[residue, least])?])
    }

    /// For a number that misses the range by less than its size.
    fn wrap_once(&self, exact: Ast) -> Made {
        let (context, [above, below], modulus) = (self.context, self.bounds(exact)?, self.power(self.bits.width)?);
        let not_low = context.ternary(Z3_mk_ite, &[below, exact, context.variadic(Z3_mk_sub, &[exact, modulus])?])?;
        context.ternary(Z3_mk_ite, &[above, not_low, context.variadic(Z3_mk_add, &[exact, modulus])?])
    }

    /// The sum of multiples of values of this type.
    pub fn sum(&self, terms: &[(BigInt, Ast)]) -> Made {
        let product =
            |(factor, term): &(BigInt, Ast)| self.context.variadic(Z3_mk_mul, &[self.constant(factor)?, *term]);
        let exact = self.context.variadic(Z3_mk_add, &terms.iter().map(product).collect::<Made<Vec<_>>>()?)?;
        let weight: BigInt = terms.iter().map(|term| term.0.abs()).sum();
        if self.bits.signed && weight <= 2.into() { self.wrap_once(exact) } else { self.wrap(exact) }
    }

    fn truncating(&self, euclidean: super::ffi::Binary, args: &[Ast]) -> Made {
        let context = self.context;
        let mirrored = context.binary(euclidean, &[context.unary(Z3_mk_unary_minus, args[0])?, args[1]])?;
        let natural = context.binary(Z3_mk_ge, &[args[0], self.constant(&BigInt::ZERO)?])?;
        context.ternary(
            Z3_mk_ite,
            &[natural, context.binary(euclidean, args)?, context.unary(Z3_mk_unary_minus, mirrored)?],
        )
    }

    /// What `scale` makes of two to the power of a count, which is below the width.
    fn by_count(&self, known: Option<u32>, count: Ast, scale: &dyn Fn(Ast) -> Made) -> Made {
        if let Some(known) = known {
            return scale(self.power(known)?);
        }
        (1..self.bits.width).try_fold(scale(self.power(0)?)?, |others, case| {
            let is_case = self.context.binary(Z3_mk_eq, &[count, self.constant(&case.into())?])?;
            self.context.ternary(Z3_mk_ite, &[is_case, scale(self.power(case)?)?, others])
        })
    }

    /// `None` if the operation is the same as on integers. It is no sum, and not bitwise.
    pub fn operation(&self, formulas: &Formulas, expr: Expr, args: &[Ast]) -> Made<Option<Ast>> {
        let context = self.context;
        let operands = formulas.args(expr);
        let known_count = operands.get(1).and_then(|count| formulas.as_integer(*count)?.to_u32());
        let shift = |scale: &dyn Fn(Ast) -> Made| self.by_count(known_count, args[1], scale);
        Ok(Some(match formulas.op(expr) {
            Op::Multiply => self.wrap(context.variadic(Z3_mk_mul, args)?)?,
            Op::ProductFits => self.in_range(context.variadic(Z3_mk_mul, args)?)?,
            Op::Divide => self.wrap_once(self.truncating(Z3_mk_div, args)?)?,
            Op::Remainder => self.truncating(Z3_mk_mod, args)?,
            Op::BitNot => self.wrap_once(context.variadic(Z3_mk_sub, &[self.constant(&(-1).into())?, args[0]])?)?,
            Op::BitAnd => {
                context.binary(Z3_mk_mod, &[args[0], self.power(kept_bits(formulas, operands[1]).unwrap_or(0))?])?
            }
            Op::ShiftLeft => self.wrap(shift(&|power| context.variadic(Z3_mk_mul, &[args[0], power]))?)?,
            Op::ShiftRightSigned => shift(&|power| context.binary(Z3_mk_div, &[args[0], power]))?,
            Op::ShiftRightUnsigned => {
                let unsigned =
                    Integers { context, bits: BitsType { signed: false, ..self.bits } }.wrap_once(args[0])?;
                self.wrap_once(shift(&|power| context.binary(Z3_mk_div, &[unsigned, power]))?)?
            }
            _ => return Ok(None),
        }))
    }
}
