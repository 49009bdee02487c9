//! Translates bit-vectors as the integers that they stand for, with the wrapping spelled out. Z3 reasons about indices
//! and counters far more easily so than as circuits.
//!
//! An operation with no form on integers becomes an uninterpreted function. A proof then still holds, but a model may
//! be spurious.

use ferritic_systemfr::syntax::BitsType;
use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive};
use z3_sys::*;

use super::ffi::{Ast, Binary, Made, Z3Context};
use super::translator::Translator;
use crate::formula::{BitShift, Bitwise, Division, Formulas, Op, SmtExpr, range};

/// Whether this translation may lose the meaning of a formula's operator.
pub fn has_no_integer_form(formulas: &Formulas, expr: SmtExpr) -> bool {
    match formulas.op(expr) {
        Op::ForAll | Op::Float(_) => true,
        Op::Bitwise(_) => low_bits_kept(formulas, expr).is_none(),
        Op::Literal(_) | Op::Fresh(_) | Op::Symbol(_) | Op::Lambda(..) | Op::Size(_) => false,
        Op::Not | Op::And | Op::Or | Op::If | Op::Equal | Op::Construct(_) | Op::Is(_) | Op::Field(..) => false,
        Op::Add | Op::Multiply | Op::Division(_) | Op::ProductFits | Op::Absolute | Op::LessEqual => false,
        Op::BitNot | Op::Shift(_) | Op::Convert | Op::Concatenate | Op::Length | Op::Substring => false,
        Op::Select | Op::Store | Op::ConstantTable | Op::Pointwise(_) => false,
    }
}

/// The `n` for which a formula is `x & (2^n - 1)`, which on integers is `x mod 2^n`.
fn low_bits_kept(formulas: &Formulas, expr: SmtExpr) -> Option<u32> {
    let (Op::Bitwise(Bitwise::And), &[_, mask]) = (formulas.op(expr), formulas.args(expr)) else { return None };
    let power: BigInt = formulas.as_integer(mask)? + 1;
    (power.is_positive() && power.magnitude().count_ones() == 1).then(|| power.bits() as u32 - 1)
}

impl Translator {
    /// As [`Translator::lower`]. Every term for a bit-vector is in range, by construction or by a range fact.
    pub(super) fn lower_with_integers(&mut self, formulas: &mut Formulas, expr: SmtExpr, args: &[Ast]) -> Made {
        let (op, sort) = (formulas.op(expr), formulas.sort(expr));
        self.sort(formulas, sort)?;
        // A variable might range over integers that are no bit-vectors. Quantifiers are only ever assumed, so it is
        // sound to drop them.
        if op == Op::ForAll {
            return self.context.boolean(true);
        }
        let result_bits = formulas.bits(sort);
        let operand_bits = formulas.args(expr).first().and_then(|first| formulas.bits(formulas.sort(*first)));
        let Some(bits) = result_bits.or(operand_bits) else { return self.lower(formulas, expr, args) };
        let context = self.context.clone();
        let integers = IntegerTerms { context: &context, bits };
        let unconstrained = match op {
            Op::Add | Op::Multiply => {
                let Some(multiples) = formulas.as_multiples(expr) else {
                    return integers.wrap(context.variadic(Z3_mk_mul, args)?);
                };
                let terms: Vec<_> =
                    multiples.into_iter().map(|term| (term.factor, self.translated(term.expr))).collect();
                return integers.sum(&terms);
            }
            Op::ProductFits => return integers.in_range(context.variadic(Z3_mk_mul, args)?),
            Op::Division(Division::Quotient) => return integers.wrap_once(integers.truncating(Z3_mk_div, args)?),
            Op::Division(Division::Remainder) => return integers.truncating(Z3_mk_mod, args),
            Op::BitNot => return integers.complement(args[0]),
            Op::Shift(direction) => {
                let known_count = formulas.as_integer(formulas.args(expr)[1]).and_then(ToPrimitive::to_u32);
                return integers.shift(direction, args, known_count);
            }
            Op::Convert => {
                let widens = |from: BitsType| from.width < bits.width && (bits.signed || !from.signed);
                let always_fits = result_bits.is_none() || operand_bits.is_some_and(widens);
                return if always_fits { Ok(args[0]) } else { integers.wrap(args[0]) };
            }
            Op::Bitwise(_) => match low_bits_kept(formulas, expr) {
                Some(count) => return context.binary(Z3_mk_mod, &[args[0], integers.power_of_two(count)?]),
                None => self.uninterpreted(formulas, op, expr, args)?,
            },
            Op::Float(_) => self.uninterpreted(formulas, op, expr, args)?,
            // These mean the same on integers, and cannot leave the range.
            Op::Literal(_) | Op::If | Op::Division(Division::Modulo) | Op::Equal | Op::LessEqual => {
                return self.lower(formulas, expr, args);
            }
            // These treat a bit-vector like any other value, so to Z3 one that comes out of them is any integer.
            Op::Fresh(_)
            | Op::Symbol(_)
            | Op::Lambda(..)
            | Op::Size(_)
            | Op::Construct(_)
            | Op::Field(..)
            | Op::Select
            | Op::ConstantTable => self.lower(formulas, expr, args)?,
            // These have a bit-vector neither as their result nor as their first operand.
            Op::Not
            | Op::And
            | Op::Or
            | Op::ForAll
            | Op::Is(_)
            | Op::Absolute
            | Op::Concatenate
            | Op::Length
            | Op::Substring
            | Op::Store
            | Op::Pointwise(_) => return self.lower(formulas, expr, args),
        };
        if result_bits.is_some() {
            self.range_facts.push(integers.in_range(unconstrained)?);
        }
        Ok(unconstrained)
    }
}

/// Builds integer terms for one type of bit-vector.
struct IntegerTerms<'c> {
    context: &'c Z3Context,
    bits: BitsType,
}

impl IntegerTerms<'_> {
    fn constant(&self, value: &BigInt) -> Made {
        self.context.numeral(&value.to_string(), self.context.base_sort(Z3_mk_int_sort)?)
    }

    fn power_of_two(&self, exponent: u32) -> Made {
        self.constant(&(BigInt::one() << exponent))
    }

    /// That the value is not too low for the type, and that it is not too high.
    fn bounds(&self, value: Ast) -> Made<[Ast; 2]> {
        let (least, greatest) = range(self.bits);
        let is_not_low = self.context.binary(Z3_mk_ge, &[value, self.constant(&least)?])?;
        let is_not_high = self.context.binary(Z3_mk_le, &[value, self.constant(&greatest)?])?;
        Ok([is_not_low, is_not_high])
    }

    fn in_range(&self, value: Ast) -> Made {
        self.context.variadic(Z3_mk_and, &self.bounds(value)?)
    }

    /// Brings any integer into range. The usual case, in which it is there already, is spared the `mod`.
    fn wrap(&self, exact: Ast) -> Made {
        let context = self.context;
        let (least, _) = range(self.bits);
        let least = self.constant(&least)?;
        let offset = context.variadic(Z3_mk_sub, &[exact, least])?;
        let residue = context.binary(Z3_mk_mod, &[offset, self.power_of_two(self.bits.width)?])?;
        context.ternary(Z3_mk_ite, &[self.in_range(exact)?, exact, context.variadic(Z3_mk_add, &[residue, least])?])
    }

    /// As `wrap`, with no `mod`, for a number that one addition or subtraction of `2^width` brings into range.
    fn wrap_once(&self, exact: Ast) -> Made {
        let context = self.context;
        let [is_not_low, is_not_high] = self.bounds(exact)?;
        let modulus = self.power_of_two(self.bits.width)?;
        let lowered = context.variadic(Z3_mk_sub, &[exact, modulus])?;
        let unless_low = context.ternary(Z3_mk_ite, &[is_not_high, exact, lowered])?;
        let raised = context.variadic(Z3_mk_add, &[exact, modulus])?;
        context.ternary(Z3_mk_ite, &[is_not_low, unless_low, raised])
    }

    /// The sum of values of this type, each times its factor.
    fn sum(&self, terms: &[(BigInt, Ast)]) -> Made {
        let mut products = Vec::new();
        for (factor, term) in terms {
            products.push(self.context.variadic(Z3_mk_mul, &[self.constant(factor)?, *term])?);
        }
        let exact = self.context.variadic(Z3_mk_add, &products)?;
        // The sum or the difference of two signed values misses the range by less than its size.
        let values_added: BigInt = terms.iter().map(|(factor, _)| factor.abs()).sum();
        if self.bits.signed && values_added <= 2.into() { self.wrap_once(exact) } else { self.wrap(exact) }
    }

    /// Makes a Euclidean division or remainder round towards zero, by mirroring a negative dividend.
    fn truncating(&self, euclidean: Binary, args: &[Ast]) -> Made {
        let context = self.context;
        let mirrored = context.binary(euclidean, &[context.unary(Z3_mk_unary_minus, args[0])?, args[1]])?;
        let is_natural = context.binary(Z3_mk_ge, &[args[0], self.constant(&BigInt::ZERO)?])?;
        let direct = context.binary(euclidean, args)?;
        context.ternary(Z3_mk_ite, &[is_natural, direct, context.unary(Z3_mk_unary_minus, mirrored)?])
    }

    /// `~x` is `-1 - x`.
    fn complement(&self, value: Ast) -> Made {
        let minus_one = self.constant(&BigInt::from(-1))?;
        self.wrap_once(self.context.variadic(Z3_mk_sub, &[minus_one, value])?)
    }

    /// A shift multiplies or divides by a power of two.
    fn shift(&self, direction: BitShift, args: &[Ast], known_count: Option<u32>) -> Made {
        let context = self.context;
        let (value, count) = (args[0], args[1]);
        let scaled = |scale: &dyn Fn(Ast) -> Made| match known_count {
            Some(known) => scale(self.power_of_two(known)?),
            None => self.for_each_count(count, scale),
        };
        match direction {
            BitShift::Left => self.wrap(scaled(&|power| context.variadic(Z3_mk_mul, &[value, power]))?),
            BitShift::RightSigned => scaled(&|power| context.binary(Z3_mk_div, &[value, power])),
            BitShift::RightUnsigned => {
                let unsigned = IntegerTerms { context, bits: BitsType { signed: false, ..self.bits } };
                let value = unsigned.wrap_once(value)?;
                self.wrap_once(scaled(&|power| context.binary(Z3_mk_div, &[value, power]))?)
            }
        }
    }

    /// What `scale` makes of two to the power of `count`, with one case for each count below the width. Each case then
    /// has a constant power, and stays linear.
    fn for_each_count(&self, count: Ast, scale: &dyn Fn(Ast) -> Made) -> Made {
        let mut result = scale(self.power_of_two(0)?)?;
        for case in 1..self.bits.width {
            let is_case = self.context.binary(Z3_mk_eq, &[count, self.constant(&case.into())?])?;
            result = self.context.ternary(Z3_mk_ite, &[is_case, scale(self.power_of_two(case)?)?, result])?;
        }
        Ok(result)
    }
}
