//! Bounds the integer for a bit-vector by its form alone. A sum of two widened `Int`s cannot overflow a `Long`, and
//! each wrapping that is left out spares Z3 a case split.

use ferritic_systemfr::syntax::BitsType;
use num_bigint::BigInt;
use num_traits::{One, Signed};
use rustc_hash::FxHashMap;

use super::table::FormulaTable;
use crate::backend::config::low_bits_kept;
use crate::formula::{Division, Op, SmtExpr, range};

/// The numbers from `least` to `greatest`, both included.
#[derive(Clone)]
pub struct Range {
    pub least: BigInt,
    pub greatest: BigInt,
}

impl Range {
    pub fn of_type(bits: BitsType) -> Range {
        let (least, greatest) = range(bits);
        Range { least, greatest }
    }

    fn spanning(one: BigInt, other: BigInt) -> Range {
        if one <= other { Range { least: one, greatest: other } } else { Range { least: other, greatest: one } }
    }

    /// Whether it goes beyond `other` by at most `margin` on each side.
    pub fn is_near(&self, other: &Range, margin: &BigInt) -> bool {
        &other.least - margin <= self.least && self.greatest <= &other.greatest + margin
    }

    pub fn fits(&self, bits: BitsType) -> bool {
        self.is_near(&Range::of_type(bits), &BigInt::ZERO)
    }
}

/// The ranges that are narrower than their types.
#[derive(Default)]
pub struct Ranges(FxHashMap<SmtExpr, Range>);

impl Ranges {
    /// `expr` is a bit-vector of this type.
    pub fn of(&self, expr: SmtExpr, bits: BitsType) -> Range {
        self.0.get(&expr).cloned().unwrap_or_else(|| Range::of_type(bits))
    }

    /// The range of a sum of multiples, before it wraps.
    pub fn of_sum(&self, terms: &[(BigInt, SmtExpr)], bits: BitsType) -> Range {
        let mut sum = Range { least: BigInt::ZERO, greatest: BigInt::ZERO };
        for (factor, term) in terms {
            let term = self.of(*term, bits);
            let multiple = Range::spanning(factor * term.least, factor * term.greatest);
            sum = Range { least: sum.least + multiple.least, greatest: sum.greatest + multiple.greatest };
        }
        sum
    }

    /// Works out the range of a bit-vector, after those of its operands.
    pub fn note(&mut self, table: &FormulaTable, expr: SmtExpr, bits: BitsType) {
        if let Some(range) = self.before_wrapping(table, expr, bits).filter(|range| range.fits(bits)) {
            self.0.insert(expr, range);
        }
    }

    pub fn before_wrapping(&self, table: &FormulaTable, expr: SmtExpr, bits: BitsType) -> Option<Range> {
        if let Some(value) = table.as_bits(expr) {
            return Some(Range::spanning(value.clone(), value));
        }
        if let Some(terms) = table.as_sum(expr) {
            return Some(self.of_sum(&terms, bits));
        }
        let node = table.node(expr);
        let constant = node.args.get(1).and_then(|operand| table.as_bits(*operand));
        match (node.op, &node.args[..], constant.filter(BigInt::is_positive)) {
            (Op::Convert, &[operand], _) => Some(self.of(operand, table.bits(table.node(operand).sort)?)),
            (Op::If, &[_, then, otherwise], _) => {
                let (then, otherwise) = (self.of(then, bits), self.of(otherwise, bits));
                Some(Range { least: then.least.min(otherwise.least), greatest: then.greatest.max(otherwise.greatest) })
            }
            (Op::Division(Division::Quotient), &[dividend, _], Some(divisor)) => {
                let dividend = self.of(dividend, bits);
                Some(Range::spanning(dividend.least / &divisor, dividend.greatest / &divisor))
            }
            (Op::Division(Division::Remainder), _, Some(divisor)) => {
                let greatest = divisor - BigInt::one();
                Some(Range::spanning(if bits.signed { -&greatest } else { BigInt::ZERO }, greatest))
            }
            (Op::Bitwise(operation), _, Some(mask)) => {
                low_bits_kept(operation, &mask).map(|_| Range::spanning(BigInt::ZERO, mask))
            }
            _ => None,
        }
    }
}
