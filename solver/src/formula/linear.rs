//! Builds sums and comparisons in a normal form, so that `n + 1 - 1` is `n`, and `n > 0` is the same formula as
//! `n >= 1`. Calls whose arguments are equal by linear arithmetic then share one formula, and are unfolded once.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};
use rustc_hash::FxHashMap;

use super::{Formulas, Op, SmtExpr, Sort};
use crate::tuning;

/// A constant factor times a formula.
#[derive(PartialEq)]
pub struct Multiple {
    pub factor: BigInt,
    pub expr: SmtExpr,
}

impl Multiple {
    fn plus(expr: SmtExpr) -> Multiple {
        Multiple { factor: BigInt::one(), expr }
    }

    fn minus(expr: SmtExpr) -> Multiple {
        Multiple { factor: -BigInt::one(), expr }
    }
}

/// A constant plus multiples of distinct formulas, which are sorted by age.
#[derive(Default)]
struct LinearSum {
    terms: Vec<Multiple>,
    constant: BigInt,
}

/// The two sides of a comparison, with the constants moved to the right and everything else to the left.
struct NormalisedComparison {
    /// It has no constant, and its first factor is positive.
    sum: LinearSum,
    bound: BigInt,
    /// Whether both sides were negated to make that factor positive, which turns `<=` into `>=`.
    is_flipped: bool,
}

impl Formulas<'_> {
    pub fn add(&mut self, left: SmtExpr, right: SmtExpr) -> SmtExpr {
        self.add_multiples(&[Multiple::plus(left), Multiple::plus(right)])
    }

    pub fn subtract(&mut self, left: SmtExpr, right: SmtExpr) -> SmtExpr {
        self.add_multiples(&[Multiple::plus(left), Multiple::minus(right)])
    }

    pub fn negate(&mut self, operand: SmtExpr) -> SmtExpr {
        self.add_multiples(&[Multiple::minus(operand)])
    }

    pub fn multiply(&mut self, left: SmtExpr, right: SmtExpr) -> SmtExpr {
        for (constant, expr) in [(left, right), (right, left)] {
            if let Some(factor) = self.as_integer(constant)
                && factor.bits() < tuning::MOST_FOLDED_BITS
            {
                return self.add_multiples(&[Multiple { factor: factor.clone(), expr }]);
            }
        }
        let sort = self.sort(left);
        let mut args = [left.min(right), left.max(right)];
        // A huge constant is wrapped in a sum of one term, or `accumulate` would multiply it out after all.
        if self.as_integer(args[0]).is_some() {
            args[0] = self.node(Op::Add, &[args[0]], sort);
        }
        self.node(Op::Multiply, &args, sort)
    }

    /// The terms of a sum, or the one term of a product with a constant.
    pub fn as_multiples(&self, expr: SmtExpr) -> Option<Vec<Multiple>> {
        if self.op(expr) != Op::Add {
            return Some(vec![self.as_multiple(expr)?]);
        }
        Some(self.args(expr).iter().map(|arg| self.as_multiple(*arg).unwrap_or(Multiple::plus(*arg))).collect())
    }

    fn as_multiple(&self, expr: SmtExpr) -> Option<Multiple> {
        let (Op::Multiply, &[factor, expr]) = (self.op(expr), self.args(expr)) else { return None };
        Some(Multiple { factor: self.as_integer(factor)?.clone(), expr })
    }

    fn add_multiples(&mut self, parts: &[Multiple]) -> SmtExpr {
        let sum = self.normalise(parts);
        self.build_sum(self.sort(parts[0].expr), sum)
    }

    fn normalise(&self, parts: &[Multiple]) -> LinearSum {
        let mut sum = LinearSum::default();
        for part in parts {
            self.accumulate(&mut sum, part.expr, &part.factor);
        }
        if let Some(bits) = self.bits(self.sort(parts[0].expr)) {
            for term in &mut sum.terms {
                term.factor = bits.wrap(&term.factor);
            }
            sum.constant = bits.wrap(&sum.constant);
        }
        sum.terms.retain(|term| !term.factor.is_zero());
        sum
    }

    /// Adds `factor * expr` to `sum`.
    fn accumulate(&self, sum: &mut LinearSum, expr: SmtExpr, factor: &BigInt) {
        if let Some(value) = self.as_integer(expr) {
            sum.constant += value * factor;
        } else if self.is_short_sum(expr) {
            for arg in self.args(expr) {
                self.accumulate(sum, *arg, factor);
            }
        } else if let Some(inner) = self.as_multiple(expr) {
            self.accumulate(sum, inner.expr, &(inner.factor * factor));
        } else {
            match sum.terms.binary_search_by_key(&expr, |term| term.expr) {
                Ok(at) => sum.terms[at].factor += factor,
                Err(at) => sum.terms.insert(at, Multiple { factor: factor.clone(), expr }),
            }
        }
    }

    fn is_short_sum(&self, expr: SmtExpr) -> bool {
        let terms = self.args(expr).iter().filter(|arg| !self.is_literal(**arg));
        self.op(expr) == Op::Add && terms.count() <= tuning::LONGEST_NORMALISED_SUM
    }

    fn build_sum(&mut self, sort: Sort, sum: LinearSum) -> SmtExpr {
        let mut args = Vec::with_capacity(sum.terms.len() + 1);
        for Multiple { factor, expr } in sum.terms {
            if factor.is_one() {
                args.push(expr);
            } else {
                let factor = self.number(sort, factor);
                args.push(self.node(Op::Multiply, &[factor, expr], sort));
            }
        }
        if args.is_empty() || !sum.constant.is_zero() {
            args.push(self.number(sort, sum.constant));
        }
        if let [only] = args[..] { only } else { self.node(Op::Add, &args, sort) }
    }

    /// Turns `if c then n + 1 else n` into `n + (if c then 1 else 0)`, so that a run of conditional increments is one
    /// flat sum. It is `None` unless the branches differ by a constant.
    pub(super) fn conditional_offset(
        &mut self,
        condition: SmtExpr,
        then: SmtExpr,
        otherwise: SmtExpr,
    ) -> Option<SmtExpr> {
        let then = self.normalise(&[Multiple::plus(then)]);
        let otherwise = self.normalise(&[Multiple::plus(otherwise)]);
        if then.terms.is_empty() || then.terms != otherwise.terms {
            return None;
        }
        let then_offset = self.number(Sort::INT, then.constant);
        let otherwise_offset = self.number(Sort::INT, otherwise.constant);
        let offset = self.conditional(condition, then_offset, otherwise_offset);
        let shared = self.build_sum(Sort::INT, LinearSum { terms: then.terms, constant: BigInt::ZERO });
        Some(self.add(shared, offset))
    }

    pub fn less(&mut self, left: SmtExpr, right: SmtExpr) -> SmtExpr {
        let at_least = self.less_equal(right, left);
        self.not(at_least)
    }

    pub fn less_equal(&mut self, left: SmtExpr, right: SmtExpr) -> SmtExpr {
        if let (Some(left), Some(right)) = (self.as_integer(left), self.as_integer(right)) {
            return SmtExpr::of_bool(left <= right);
        }
        if left == right {
            return SmtExpr::TRUE;
        }
        if self.sort(left) != Sort::INT {
            return self.node(Op::LessEqual, &[left, right], Sort::BOOL);
        }
        let NormalisedComparison { sum, bound, is_flipped } = self.compare(left, right);
        if !is_flipped {
            return self.at_most(sum, bound);
        }
        // On integers, `sum >= bound` is the negation of `sum <= bound - 1`.
        let below = self.at_most(sum, bound - 1);
        self.not(below)
    }

    /// `low <= value < high`
    pub fn in_range(&mut self, low: SmtExpr, value: SmtExpr, high: SmtExpr) -> SmtExpr {
        let above = self.less_equal(low, value);
        let below = self.less(value, high);
        self.and(above, below)
    }

    pub fn is_natural(&mut self, value: SmtExpr) -> SmtExpr {
        let zero = self.number(self.sort(value), 0);
        self.less_equal(zero, value)
    }

    pub(super) fn equal_integers(&mut self, left: SmtExpr, right: SmtExpr) -> SmtExpr {
        let NormalisedComparison { sum, bound, .. } = self.compare(left, right);
        let args = match sum.terms.len() {
            0 => return SmtExpr::of_bool(bound.is_zero()),
            1 => [self.build_sum(Sort::INT, sum), self.number(Sort::INT, bound)],
            _ => [left, right],
        };
        self.node(Op::Equal, &args, Sort::BOOL)
    }

    fn compare(&self, left: SmtExpr, right: SmtExpr) -> NormalisedComparison {
        let mut sum = self.normalise(&[Multiple::plus(left), Multiple::minus(right)]);
        let constant = std::mem::take(&mut sum.constant);
        let is_flipped = sum.terms.first().is_some_and(|term| term.factor.is_negative());
        if !is_flipped {
            return NormalisedComparison { sum, bound: -constant, is_flipped };
        }
        for term in &mut sum.terms {
            term.factor = -&term.factor;
        }
        NormalisedComparison { sum, bound: constant, is_flipped }
    }

    /// `sum <= bound`, on integers.
    fn at_most(&mut self, sum: LinearSum, bound: BigInt) -> SmtExpr {
        if sum.terms.is_empty() {
            return SmtExpr::of_bool(!bound.is_negative());
        }
        let may_be_bounded =
            |term: &Multiple| matches!(self.op(term.expr), Op::Size(_) | Op::Absolute | Op::If | Op::Add);
        let may_be_evident = sum.terms.iter().any(may_be_bounded);
        let sum = self.build_sum(Sort::INT, sum);
        let greatest = self.number(Sort::INT, bound.clone());
        let too_great = self.number(Sort::INT, bound + 1);
        if may_be_evident && self.is_evidently_at_most(too_great, sum) {
            return SmtExpr::FALSE;
        }
        if may_be_evident && self.is_evidently_at_most(sum, greatest) {
            return SmtExpr::TRUE;
        }
        self.node(Op::LessEqual, &[sum, greatest], Sort::BOOL)
    }

    /// Whether `left <= right` by the form of the terms alone, as in `0 <= size(l) + abs(n)`. Unlike the normal form,
    /// this looks into sums of any length.
    fn is_evidently_at_most(&self, left: SmtExpr, right: SmtExpr) -> bool {
        let Some(difference) = self.flatten(vec![Multiple::minus(left), Multiple::plus(right)]) else { return false };
        let mut least = difference.constant;
        for term in &difference.terms {
            let Some(least_of_term) = self.least_value(term) else { return false };
            least += least_of_term;
        }
        !least.is_negative()
    }

    /// The sum of these, with no sum left inside it. It is `None` if that is too long.
    fn flatten(&self, mut open: Vec<Multiple>) -> Option<LinearSum> {
        let mut factors = FxHashMap::<SmtExpr, BigInt>::default();
        let mut constant = BigInt::ZERO;
        for _ in 0..tuning::LONGEST_COMPARED_SUM {
            let Some(Multiple { factor, expr }) = open.pop() else {
                let mut terms: Vec<_> = factors.into_iter().map(|(expr, factor)| Multiple { factor, expr }).collect();
                terms.retain(|term| !term.factor.is_zero());
                terms.sort_unstable_by_key(|term| term.expr);
                return Some(LinearSum { terms, constant });
            };
            if let Some(value) = self.as_integer(expr) {
                constant += value * factor;
            } else if let Some(parts) = self.as_multiples(expr) {
                open.extend(parts.into_iter().map(|part| Multiple { factor: part.factor * &factor, ..part }));
            } else {
                *factors.entry(expr).or_default() += factor;
            }
        }
        None
    }

    /// The least value that the form of a term allows, if there is one.
    fn least_value(&self, term: &Multiple) -> Option<BigInt> {
        if matches!(self.op(term.expr), Op::Size(_) | Op::Absolute) {
            return term.factor.is_positive().then_some(BigInt::ZERO);
        }
        let [_, then, otherwise] = self.as_conditional(term.expr)?;
        let then = self.as_integer(then)? * &term.factor;
        let otherwise = self.as_integer(otherwise)? * &term.factor;
        Some(then.min(otherwise))
    }
}
