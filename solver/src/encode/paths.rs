//! Records facts, and moves the path into and out of branches. What is learnt inside a branch is recorded under its
//! condition, and is forgotten by the simplifier on leaving it, so it cannot leak to where it does not hold.

use super::env::SymbolicEnv;
use super::{Encoded, Encoder, NoFormula, Omission};
use crate::error::Inexpressible;
use crate::formula::SmtExpr;

impl Encoder<'_> {
    /// Records something that holds wherever a run goes.
    pub(super) fn add_fact(&mut self, fact: SmtExpr) {
        if fact != SmtExpr::TRUE {
            self.facts.insert(fact);
            if self.costs.is_focused() {
                self.relevance.unseen.push((fact, self.relevance.current));
            }
        }
    }

    /// Records something that holds if a run gets here.
    pub(super) fn assume(&mut self, fact: SmtExpr) -> Encoded<()> {
        let fact = self.simplify(fact);
        if !self.is_dry_run() {
            let guarded = self.formulas.implies(self.path, fact);
            self.add_fact(guarded);
        }
        if fact == SmtExpr::FALSE {
            return Err(NoFormula::Unreachable);
        }
        self.learn_true(fact);
        Ok(())
    }

    /// Records that no run gets here.
    pub(super) fn assume_unreachable<T>(&mut self) -> Encoded<T> {
        self.assume(SmtExpr::FALSE)?;
        Err(NoFormula::Unreachable)
    }

    /// Assumes that a formula has this value here, and gives the value at the formula's sort.
    pub(super) fn assume_equal(&mut self, formula: SmtExpr, value: SmtExpr) -> Encoded {
        let value = self.coerce(value, self.formulas.sort(formula));
        let same = self.formulas.equal_by_cases(formula, value);
        self.assume(same)?;
        Ok(value)
    }

    pub(super) fn note_omission(&mut self, what: Inexpressible) {
        if !self.is_dry_run() {
            self.omissions.push(Omission { path: self.path, what });
        }
    }

    /// Leaves out a hypothesis that could not be encoded. A proof may not need it.
    pub(super) fn omit_if_unsupported(&mut self, outcome: Encoded<()>) -> Encoded<()> {
        let Err(NoFormula::Unsupported(what)) = outcome else { return outcome };
        self.note_omission(what);
        Ok(())
    }

    /// Runs `inside` on the part of the path where `condition` holds. The result is `None` if no run gets through that
    /// part, and then the condition is known to be false from here on.
    pub(super) fn under<T>(
        &mut self,
        condition: SmtExpr,
        inside: impl FnOnce(&mut Self) -> Encoded<T>,
    ) -> Encoded<Option<T>> {
        let condition = self.simplify(condition);
        if condition == SmtExpr::FALSE {
            return Ok(None);
        }
        if condition == SmtExpr::TRUE {
            return inside(self).map(Some);
        }
        let outer_path = self.path;
        let mark = self.path_cache.mark();
        self.path = self.formulas.and(outer_path, condition);
        self.learn_true(condition);
        let outcome = inside(self);
        self.path = outer_path;
        self.path_cache.roll_back_to(mark);
        if let Err(NoFormula::Unreachable) = outcome {
            self.learn_false(condition);
            return Ok(None);
        }
        outcome.map(Some)
    }

    /// The value of `if condition then … else …`, with each branch evaluated under its own path.
    pub(super) fn branch(
        &mut self,
        condition: SmtExpr,
        env: &mut SymbolicEnv,
        then: impl FnOnce(&mut Self, &mut SymbolicEnv) -> Encoded,
        otherwise: impl FnOnce(&mut Self, &mut SymbolicEnv) -> Encoded,
    ) -> Encoded {
        let then = self.under(condition, |this| then(this, env))?;
        let fails = self.formulas.not(condition);
        let otherwise = self.under(fails, |this| otherwise(this, env))?;
        match (then, otherwise) {
            (Some(then), Some(otherwise)) => {
                let (then, otherwise) = self.at_common_sort(then, otherwise);
                Ok(self.formulas.conditional(condition, then, otherwise))
            }
            (Some(only), None) | (None, Some(only)) => Ok(only),
            (None, None) => self.assume_unreachable(),
        }
    }

    /// `left && right`, where `right` is evaluated only if `left` holds.
    pub(super) fn and_then(&mut self, left: SmtExpr, right: impl FnOnce(&mut Self) -> Encoded) -> Encoded {
        let right = self.under(left, right)?.unwrap_or(SmtExpr::FALSE);
        Ok(self.formulas.and(left, right))
    }

    /// `premise ==> conclusion`, where `conclusion` is evaluated only if `premise` holds.
    pub(super) fn implies_then(&mut self, premise: SmtExpr, conclusion: impl FnOnce(&mut Self) -> Encoded) -> Encoded {
        let conclusion = self.under(premise, conclusion)?.unwrap_or(SmtExpr::TRUE);
        Ok(self.formulas.implies(premise, conclusion))
    }

    /// Evaluates something that no run need reach, such as the body of a quantifier at arbitrary constants. Nothing is
    /// assumed and no job is made. Beside the result, it gives the calls, applications and reads that were met.
    pub(super) fn dry_run<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> (T, Vec<SmtExpr>) {
        let mark = self.path_cache.mark();
        self.dry_run_uses = Some(Vec::new());
        let result = inside(self);
        self.path_cache.roll_back_to(mark);
        (result, self.dry_run_uses.take().unwrap_or_default())
    }

    pub(super) fn is_dry_run(&self) -> bool {
        self.dry_run_uses.is_some()
    }
}
