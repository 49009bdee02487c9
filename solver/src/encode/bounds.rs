//! Keeps the least and the greatest value that the current path allows for a whole number, and decides comparisons with
//! constants by them. Under `n >= 5`, the test `n > 0` is `true`, so long runs of such tests need no call to Z3.

use num_bigint::BigInt;

use super::Encoder;
use super::path_cache::PathQuestion;
use crate::formula::{Op, SmtExpr, Sort};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum BoundSide {
    Lower,
    Upper,
}

/// The statement `number >= constant` on the lower side, or `number <= constant` on the upper side.
struct Bound {
    number: SmtExpr,
    side: BoundSide,
    constant: BigInt,
}

impl Bound {
    /// The negation of `n >= 5` is `n <= 4`.
    fn negated(self) -> Bound {
        match self.side {
            BoundSide::Lower => Bound { side: BoundSide::Upper, constant: self.constant - 1, ..self },
            BoundSide::Upper => Bound { side: BoundSide::Lower, constant: self.constant + 1, ..self },
        }
    }

    fn on_side(&self, side: BoundSide) -> Bound {
        Bound { number: self.number, side, constant: self.constant.clone() }
    }
}

impl Encoder<'_> {
    pub(super) fn known_bound(&self, number: SmtExpr, side: BoundSide) -> Option<&BigInt> {
        self.formulas.as_integer(self.path_cache.get(&PathQuestion::Bound(number, side))?)
    }

    /// Takes in the truth value of a formula, if that compares a whole number with a constant.
    pub(super) fn learn_bounds(&mut self, formula: SmtExpr, truth: bool) {
        let Some(bound) = self.as_bound(formula) else { return };
        if self.formulas.op(formula) == Op::LessEqual {
            return self.tighten(if truth { bound } else { bound.negated() });
        }
        for (side, other_side) in [(BoundSide::Lower, BoundSide::Upper), (BoundSide::Upper, BoundSide::Lower)] {
            if truth {
                self.tighten(bound.on_side(side));
            } else if self.is_implied(&bound.on_side(side)) {
                // From `n != 5` and `n >= 5` it follows that `n <= 5` is false.
                self.tighten(bound.on_side(other_side).negated());
            }
        }
    }

    /// The truth value of `<=` or `==` between a whole number and a constant, if the known bounds settle it.
    pub(super) fn decide_by_bounds(&self, comparison: SmtExpr) -> Option<bool> {
        let bound = self.as_bound(comparison)?;
        if self.formulas.op(comparison) == Op::LessEqual {
            return self.decide(bound);
        }
        match (self.decide(bound.on_side(BoundSide::Lower)), self.decide(bound.on_side(BoundSide::Upper))) {
            (Some(false), _) | (_, Some(false)) => Some(false),
            (Some(true), Some(true)) => Some(true),
            (None, _) | (_, None) => None,
        }
    }

    /// Reads `left <= right` as a bound. An equation is read as if it were that comparison.
    fn as_bound(&self, comparison: SmtExpr) -> Option<Bound> {
        let formulas = &self.formulas;
        let (Op::LessEqual | Op::Equal, &[left, right]) = (formulas.op(comparison), formulas.args(comparison)) else {
            return None;
        };
        let sort = formulas.sort(left);
        if sort != Sort::INT && formulas.bits(sort).is_none() {
            return None;
        }
        if let Some(constant) = formulas.as_integer(left) {
            return Some(Bound { number: right, side: BoundSide::Lower, constant: constant.clone() });
        }
        Some(Bound { number: left, side: BoundSide::Upper, constant: formulas.as_integer(right)?.clone() })
    }

    fn decide(&self, bound: Bound) -> Option<bool> {
        if self.is_implied(&bound) {
            Some(true)
        } else if self.is_implied(&bound.negated()) {
            Some(false)
        } else {
            None
        }
    }

    fn is_implied(&self, bound: &Bound) -> bool {
        let Some(known) = self.known_bound(bound.number, bound.side) else { return false };
        match bound.side {
            BoundSide::Lower => *known >= bound.constant,
            BoundSide::Upper => *known <= bound.constant,
        }
    }

    fn tighten(&mut self, bound: Bound) {
        let sort = self.formulas.sort(bound.number);
        // A constant just outside the range of a bit-vector would wrap to the other end.
        let would_wrap = self.formulas.bits(sort).is_some_and(|bits| !bits.holds(&bound.constant));
        if !would_wrap && !self.is_implied(&bound) {
            let constant = self.formulas.number(sort, bound.constant);
            self.path_cache.replace(PathQuestion::Bound(bound.number, bound.side), constant);
        }
    }
}
