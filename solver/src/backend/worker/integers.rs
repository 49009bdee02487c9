//! Translates bit-vectors as the integers that they stand for, with the wrapping spelled out. Z3 reasons about indices
//! and counters far more easily so than as circuits.
//!
//! An operation with no form on integers becomes an uninterpreted function. A proof then still holds, but a model may
//! be spurious.

use ferritic_systemfr::syntax::BitsType;
use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive};
use z3::ast::{Bool, Dynamic, Int};

use super::ffi::{BaseSort, Made, Variadic, Z3Context, typed};
use super::ranges::Range;
use super::translator::Translator;
use crate::backend::config::{BitsEncoding, has_integer_form, low_bits_kept};
use crate::formula::{BitShift, Division, Op, SmtExpr, range};

impl Translator<'_> {
    /// As [`Translator::lower`]. Every term for a bit-vector is in range, by construction or by a range fact.
    pub fn lower_with_integers(&mut self, expr: SmtExpr, args: &[Dynamic]) -> Made {
        self.sort(self.table.node(expr).sort)?;
        let (context, table) = (self.context, &self.table);
        let (op, operands) = (table.node(expr).op, &table.node(expr).args);
        // A variable might range over integers that are no bit-vectors. Quantifiers are only ever assumed, so it is
        // sound to drop them.
        if op == Op::ForAll {
            return context.boolean(true).map(Dynamic::from);
        }
        let result_bits = table.bits(table.node(expr).sort);
        let operand_bits = operands.first().and_then(|first| table.bits(table.node(*first).sort));
        let Some(bits) = result_bits.or(operand_bits) else { return self.lower(expr, args) };
        let has_exact_form = has_integer_form(op, |at| table.as_bits(operands[at]));
        if let Some(bits) = result_bits {
            self.ranges.note(table, expr, bits);
        }
        let integers = IntegerTerms { context, bits };
        if self.bits_encoding == BitsEncoding::Coarse && result_bits.is_some() && self.is_costly(expr, bits) {
            let (unknown, Range { least, greatest }) =
                (self.uninterpreted(op, expr, args)?, self.ranges.of(expr, bits));
            let number: Int = typed(&unknown)?;
            self.side_facts.extend([number.ge(integers.constant(&least)?), number.le(integers.constant(&greatest)?)]);
            return Ok(unknown);
        }
        let (table, operands) = (&self.table, &self.table.node(expr).args);
        let positive_divisor = || table.as_bits(operands[1]).filter(BigInt::is_positive);
        let operand = |at: usize| typed::<Int>(&args[at]);
        let product = || context.variadic(Variadic::Multiply, &[operand(0)?, operand(1)?]);
        let unconstrained = match op {
            Op::Add | Op::Multiply => {
                let Some(terms) = table.as_sum(expr) else { return Ok(integers.wrap(&product()?)?.into()) };
                let exact = integers.sum(&self.translated_multiples(&terms)?)?;
                return integers.wrap_from(&self.ranges.of_sum(&terms, bits), &exact).map(Dynamic::from);
            }
            Op::Division(division @ (Division::Quotient | Division::Remainder))
                if let Some(divisor) = positive_divisor() =>
            {
                let quotient = integers.quotient_by_constant(&operand(0)?, &divisor)?;
                if division == Division::Quotient {
                    return Ok(quotient.into());
                }
                return integers.sum(&[(BigInt::one(), operand(0)?), (-divisor, quotient)]).map(Dynamic::from);
            }
            Op::ProductFits => return integers.in_range(&product()?).map(Dynamic::from),
            Op::Division(Division::Quotient) => {
                let exact = integers.truncating(Int::div, &operand(0)?, operand(1)?)?;
                return integers.wrap_once(&exact).map(Dynamic::from);
            }
            Op::Division(Division::Remainder) => {
                return integers.truncating(Int::modulo, &operand(0)?, operand(1)?).map(Dynamic::from);
            }
            Op::BitNot => return integers.complement(operand(0)?).map(Dynamic::from),
            Op::Shift(direction) if has_exact_form => {
                let known_count = table.as_bits(operands[1]).and_then(|count| count.to_u32());
                return integers.shift(direction, &operand(0)?, &operand(1)?, known_count).map(Dynamic::from);
            }
            Op::Convert => {
                return match (operand_bits, result_bits) {
                    (_, None) => Ok(args[0].clone()),
                    (None, Some(_)) => integers.wrap(&operand(0)?).map(Dynamic::from),
                    (Some(from), Some(_)) => {
                        integers.wrap_from(&self.ranges.of(operands[0], from), &operand(0)?).map(Dynamic::from)
                    }
                };
            }
            Op::Bitwise(operation) => match table.as_bits(operands[1]).and_then(|mask| low_bits_kept(operation, &mask))
            {
                Some(count) => return Ok(operand(0)?.modulo(integers.power_of_two(count)?).into()),
                None => self.uninterpreted(op, expr, args)?,
            },
            Op::Shift(_) | Op::Float(_) => self.uninterpreted(op, expr, args)?,
            // These mean the same on integers, and cannot leave the range.
            Op::Literal(_) | Op::If | Op::Division(Division::Modulo) | Op::Equal | Op::LessEqual => {
                return self.lower(expr, args);
            }
            // These treat a bit-vector like any other value, so to Z3 one that comes out of them is any integer.
            Op::Fresh(_)
            | Op::Symbol(_)
            | Op::Lambda(..)
            | Op::Size(_)
            | Op::Construct(_)
            | Op::Field(..)
            | Op::Select
            | Op::ConstantTable => self.lower(expr, args)?,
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
            | Op::ToCode
            | Op::FromCode
            | Op::Store
            | Op::Pointwise(_) => return self.lower(expr, args),
        };
        if result_bits.is_some()
            && let Some(number) = unconstrained.as_int()
        {
            self.side_facts.push(integers.in_range(&number)?);
        }
        Ok(unconstrained)
    }

    /// Whether the integer for a bit-vector takes a division or a test for wrapping.
    fn is_costly(&self, expr: SmtExpr, bits: BitsType) -> bool {
        let op = self.table.node(expr).op;
        matches!(op, Op::Division(_) | Op::Shift(_) | Op::Bitwise(_))
            || matches!(op, Op::Add | Op::Multiply | Op::Convert)
                && !self.ranges.before_wrapping(&self.table, expr, bits).is_some_and(|range| range.fits(bits))
    }

    fn translated_multiples(&self, terms: &[(BigInt, SmtExpr)]) -> Made<Vec<(BigInt, Int)>> {
        let number = |expr| self.forms.numbers.get(expr).unwrap_or_else(|| self.translated(*expr));
        terms.iter().map(|(factor, expr)| Ok((factor.clone(), typed(number(expr))?))).collect()
    }
}

/// Builds integer terms for one type of bit-vector.
pub struct IntegerTerms<'c> {
    pub context: &'c Z3Context,
    pub bits: BitsType,
}

impl IntegerTerms<'_> {
    pub fn constant(&self, value: &BigInt) -> Made<Int> {
        self.context.numeral(&value.to_string(), self.context.base_sort(BaseSort::Int)?)
    }

    fn power_of_two(&self, exponent: u32) -> Made<Int> {
        self.constant(&(BigInt::one() << exponent))
    }

    fn combine(&self, operator: Variadic, left: &Int, right: &Int) -> Made<Int> {
        self.context.variadic(operator, &[left.clone(), right.clone()])
    }

    /// That the value is not too low for the type, and that it is not too high.
    fn bounds(&self, value: &Int) -> Made<[Bool; 2]> {
        let (least, greatest) = range(self.bits);
        Ok([value.ge(self.constant(&least)?), value.le(self.constant(&greatest)?)])
    }

    pub fn in_range(&self, value: &Int) -> Made<Bool> {
        self.context.variadic(Variadic::And, &self.bounds(value)?)
    }

    /// Brings any integer into range. The usual case, in which it is there already, is spared the `mod`.
    fn wrap(&self, exact: &Int) -> Made<Int> {
        let (least, _) = range(self.bits);
        let least = self.constant(&least)?;
        let residue = self.combine(Variadic::Subtract, exact, &least)?.modulo(self.power_of_two(self.bits.width)?);
        Ok(self.in_range(exact)?.ite(exact, &self.combine(Variadic::Add, &residue, &least)?))
    }

    /// As `wrap`, with no `mod`, for a number that one addition or subtraction of `2^width` brings into range.
    fn wrap_once(&self, exact: &Int) -> Made<Int> {
        let [is_not_low, is_not_high] = self.bounds(exact)?;
        let modulus = self.power_of_two(self.bits.width)?;
        let unless_low = is_not_high.ite(exact, &self.combine(Variadic::Subtract, exact, &modulus)?);
        Ok(is_not_low.ite(&unless_low, &self.combine(Variadic::Add, exact, &modulus)?))
    }

    /// Brings an integer into range in the simplest way that its own range allows.
    fn wrap_from(&self, own: &Range, exact: &Int) -> Made<Int> {
        if own.fits(self.bits) {
            Ok(exact.clone())
        } else if own.is_near(&Range::of_type(self.bits), &(BigInt::one() << self.bits.width)) {
            self.wrap_once(exact)
        } else {
            self.wrap(exact)
        }
    }

    /// The sum of some numbers, each times its factor. It does not wrap.
    fn sum(&self, terms: &[(BigInt, Int)]) -> Made<Int> {
        let mut products = Vec::new();
        for (factor, term) in terms {
            products.push(self.combine(Variadic::Multiply, &self.constant(factor)?, term)?);
        }
        self.context.variadic(Variadic::Add, &products)
    }

    /// Rounds towards zero with a single division, by first moving a negative dividend up. `divisor` is positive.
    fn quotient_by_constant(&self, dividend: &Int, divisor: &BigInt) -> Made<Int> {
        let moved_up = self.combine(Variadic::Add, dividend, &self.constant(&(divisor - 1))?)?;
        Ok(dividend.ge(self.constant(&BigInt::ZERO)?).ite(dividend, &moved_up).div(self.constant(divisor)?))
    }

    /// Makes a Euclidean division or remainder round towards zero, by mirroring a negative dividend.
    fn truncating(&self, euclidean: fn(&Int, Int) -> Int, dividend: &Int, divisor: Int) -> Made<Int> {
        let mirrored = euclidean(&dividend.unary_minus(), divisor.clone());
        let is_natural = dividend.ge(self.constant(&BigInt::ZERO)?);
        Ok(is_natural.ite(&euclidean(dividend, divisor), &mirrored.unary_minus()))
    }

    /// `~x` is `-1 - x`.
    fn complement(&self, value: Int) -> Made<Int> {
        let minus_one = self.constant(&BigInt::from(-1))?;
        self.wrap_once(&self.combine(Variadic::Subtract, &minus_one, &value)?)
    }

    /// A shift multiplies or divides by a power of two.
    fn shift(&self, direction: BitShift, value: &Int, count: &Int, known_count: Option<u32>) -> Made<Int> {
        let scaled = |scale: &dyn Fn(Int) -> Made<Int>| match known_count {
            Some(known) => scale(self.power_of_two(known)?),
            None => self.for_each_count(count, scale),
        };
        match direction {
            BitShift::Left => self.wrap(&scaled(&|power| self.combine(Variadic::Multiply, value, &power))?),
            BitShift::RightSigned => scaled(&|power| Ok(value.div(power))),
            BitShift::RightUnsigned => {
                let unsigned = IntegerTerms { context: self.context, bits: BitsType { signed: false, ..self.bits } };
                let value = unsigned.wrap_once(value)?;
                self.wrap_once(&scaled(&|power| Ok(value.div(power)))?)
            }
        }
    }

    /// What `scale` makes of two to the power of `count`, with one case for each count below the width. Each case then
    /// has a constant power, and stays linear.
    fn for_each_count(&self, count: &Int, scale: &dyn Fn(Int) -> Made<Int>) -> Made<Int> {
        let mut result = scale(self.power_of_two(0)?)?;
        for case in 1..self.bits.width {
            let is_case = count.eq(self.constant(&case.into())?);
            result = is_case.ite(&scale(self.power_of_two(case)?)?, &result);
        }
        Ok(result)
    }
}
