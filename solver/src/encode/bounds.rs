//! What the current path says of how small and how large a whole number may be.

use num_bigint::BigInt;

use super::Encoder;
use super::knowledge::{End, Subject};
use crate::formula::{Expr, Op, Sort};

/// That a number lies at or beyond a constant: above it at the lower end, and below it at the upper end.
struct Limit {
    number: Expr,
    end: End,
    constant: BigInt,
}

impl Limit {
    fn opposite(self) -> Limit {
        match self.end {
            End::Lower => Limit { end: End::Upper, constant: self.constant - 1, ..self },
            End::Upper => Limit { end: End::Lower, constant: self.constant + 1, ..self },
        }
    }
}

impl Encoder<'_> {
    pub(super) fn bound(&self, number: Expr, end: End) -> Option<&BigInt> {
        self.formulas.as_integer(self.knowledge.get(&Subject::Bound(number, end))?)
    }

    /// Reads `left <= right`, or an equation as if it were that.
    fn as_limit(&self, comparison: Expr) -> Option<Limit> {
        let formulas = &self.formulas;
        let (Op::LessEqual | Op::Equal, &[left, right]) = (formulas.op(comparison), formulas.args(comparison)) else {
            return None;
        };
        (formulas.sort(left) == Sort::INT || formulas.bits(formulas.sort(left)).is_some()).then_some(())?;
        match (formulas.as_integer(left), formulas.as_integer(right)) {
            (Some(constant), _) => Some(Limit { number: right, end: End::Lower, constant: constant.clone() }),
            (_, constant) => Some(Limit { number: left, end: End::Upper, constant: constant?.clone() }),
        }
    }

    fn is_implied(&self, limit: &Limit) -> bool {
        self.bound(limit.number, limit.end).is_some_and(|known| match limit.end {
            End::Lower => *known >= limit.constant,
            End::Upper => *known <= limit.constant,
        })
    }

    fn tighten(&mut self, limit: Limit) {
        let sort = self.formulas.sort(limit.number);
        if !self.is_implied(&limit) && self.formulas.bits(sort).is_none_or(|bits| bits.holds(&limit.constant)) {
            let constant = self.formulas.number(sort, limit.constant);
            self.knowledge.replace(Subject::Bound(limit.number, limit.end), constant);
        }
    }

    pub(super) fn learn_bounds(&mut self, fact: Expr, truth: bool) {
        let Some(limit) = self.as_limit(fact) else { return };
        if self.formulas.op(fact) == Op::LessEqual {
            return self.tighten(if truth { limit } else { limit.opposite() });
        }
        for (end, other) in [(End::Lower, End::Upper), (End::Upper, End::Lower)] {
            let at = |end| Limit { end, constant: limit.constant.clone(), ..limit };
            if truth {
                self.tighten(at(end));
            } else if self.is_implied(&at(end)) {
                self.tighten(at(other).opposite());
            }
        }
    }

    pub(super) fn decide_by_bounds(&self, comparison: Expr) -> Option<bool> {
        let limit = self.as_limit(comparison)?;
        let decide = |end| {
            let limit = Limit { end, constant: limit.constant.clone(), ..limit };
            if self.is_implied(&limit) { Some(true) } else { self.is_implied(&limit.opposite()).then_some(false) }
        };
        if self.formulas.op(comparison) == Op::LessEqual {
            return decide(limit.end);
        }
        match (decide(End::Lower), decide(End::Upper)) {
            (Some(false), _) | (_, Some(false)) => Some(false),
            (lower, upper) => lower.and(upper),
        }
    }
}
