//! Encodes what primitives demand of their operands, such as a divisor that is not zero. The same formula is the goal
//! of the condition that checks a demand, and a fact wherever a run gets past the primitive.

use ferritic_systemfr::syntax::{Arithmetic, Demand, Primitive};
use num_bigint::BigInt;
use num_traits::Signed;

use super::{Encoded, Encoder};
use crate::formula::{Op, SmtExpr, Sort, range};

impl Encoder<'_> {
    /// Whether the operands of a primitive meet one of its demands.
    pub(super) fn demand(&mut self, demand: Demand, args: &[SmtExpr]) -> Encoded {
        Ok(match demand {
            Demand::NonZeroDivisor => {
                let zero = self.formulas.number(self.formulas.sort(args[1]), 0);
                let is_zero = self.formulas.equal(args[1], zero);
                self.formulas.not(is_zero)
            }
            Demand::PositiveModulus => {
                let zero = self.formulas.number(self.formulas.sort(args[1]), 0);
                self.formulas.less(zero, args[1])
            }
            Demand::NoOverflow(_) if self.formulas.bits(self.formulas.sort(args[0])).is_none() => SmtExpr::TRUE,
            Demand::NoOverflow(operation) => self.does_not_overflow(operation, args),
            Demand::CountBelowWidth => {
                let greatest = self.bits_of(args[0]).width - 1;
                self.between(BigInt::ZERO, args[1], greatest.into())
            }
            Demand::Representable(target) => {
                let (least, greatest) = range(target);
                self.between(least, args[0], greatest)
            }
            Demand::RangeInString => {
                let (string, from, until) = (args[0], args[1], args[2]);
                let length = self.formulas.node(Op::Length, &[string], Sort::INT);
                let in_order = [
                    self.formulas.is_natural(from),
                    self.formulas.less_equal(from, until),
                    self.formulas.less_equal(until, length),
                ];
                self.formulas.all(in_order)
            }
            Demand::KeyPresent => self.collection_primitive(Primitive::MapContains, args, Sort::BOOL)?,
            Demand::NonNegativeLength => self.formulas.is_natural(args[0]),
            Demand::IndexInArray => self.is_index_of(args[0], args[1])?,
        })
    }

    /// Whether the exact result of an operation on bit-vectors fits their type. Where one operand is a constant, that
    /// is stated as bounds on the other, which the simplifier can use.
    fn does_not_overflow(&mut self, operation: Arithmetic, args: &[SmtExpr]) -> SmtExpr {
        // For a negation, these are the same.
        let (left, right) = (args[0], args[args.len() - 1]);
        let sort = self.formulas.sort(left);
        let bits = self.bits_of(left);
        let (least, greatest) = range(bits);
        let zero = self.formulas.number(sort, 0);
        let left_constant = self.formulas.as_integer(left).cloned();
        let right_constant = self.formulas.as_integer(right).cloned();
        match operation {
            Arithmetic::Remainder | Arithmetic::Modulo => SmtExpr::TRUE,
            Arithmetic::Negate => self.between(-greatest, left, -least),
            Arithmetic::Add => match (left_constant, right_constant) {
                (_, Some(added)) => self.between(least - &added, left, greatest - added),
                (Some(added), None) => self.between(least - &added, right, greatest - added),
                (None, None) => {
                    let sum = self.formulas.add(left, right);
                    self.is_ordered_as_sign_of(right, zero, [left, sum])
                }
            },
            Arithmetic::Subtract => match right_constant {
                Some(taken) => self.between(least + &taken, left, greatest + taken),
                None => {
                    let difference = self.formulas.subtract(left, right);
                    self.is_ordered_as_sign_of(right, zero, [difference, left])
                }
            },
            Arithmetic::Multiply => {
                for (constant, other) in [(right_constant, left), (left_constant, right)] {
                    if let Some(factor) = constant.filter(BigInt::is_positive) {
                        return self.between(least / &factor, other, greatest / factor);
                    }
                }
                self.formulas.node(Op::ProductFits, args, Sort::BOOL)
            }
            Arithmetic::Divide if !bits.signed => SmtExpr::TRUE,
            // Only the least value divided by minus one overflows.
            Arithmetic::Divide => {
                let least = self.formulas.number(sort, least);
                let minus_one = self.formulas.number(sort, -1);
                let is_least = self.formulas.equal(left, least);
                let is_minus_one = self.formulas.equal(right, minus_one);
                let overflows = self.formulas.and(is_least, is_minus_one);
                self.formulas.not(overflows)
            }
        }
    }

    /// That `low <= high` exactly if `step` is not negative. When `high` is `low + step` with wrapping, this says that
    /// it did not wrap.
    fn is_ordered_as_sign_of(&mut self, step: SmtExpr, zero: SmtExpr, [low, high]: [SmtExpr; 2]) -> SmtExpr {
        let is_ordered = self.formulas.less_equal(low, high);
        let is_natural = if self.bits_of(step).signed { self.formulas.less_equal(zero, step) } else { SmtExpr::TRUE };
        self.formulas.equal(is_ordered, is_natural)
    }

    /// `low <= value <= high`. A bound may lie beyond the value's type, and is then left out. The range must not lie
    /// wholly outside that type.
    fn between(&mut self, low: BigInt, value: SmtExpr, high: BigInt) -> SmtExpr {
        let sort = self.formulas.sort(value);
        let own_range = self.formulas.bits(sort).map(range);
        let needs_low = own_range.as_ref().is_none_or(|(least, _)| low > *least);
        let needs_high = own_range.as_ref().is_none_or(|(_, greatest)| high < *greatest);
        let mut within = SmtExpr::TRUE;
        if needs_low {
            let low = self.formulas.number(sort, low);
            within = self.formulas.less_equal(low, value);
        }
        if needs_high {
            let high = self.formulas.number(sort, high);
            let is_not_high = self.formulas.less_equal(value, high);
            within = self.formulas.and(within, is_not_high);
        }
        within
    }
}
