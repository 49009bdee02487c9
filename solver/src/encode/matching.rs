//! Finds values for the variables of a true quantifier, by matching the uses in its body against the uses outside it.
//!
//! Matching the pattern `f(x + 1, b)` against `f(a, c)` gives `x` the value `a - 1`, on the condition that `b == c`.
//! One pattern may bind only some variables, as in `r(x, y) && r(y, z)`, so partial matches are kept and joined. Any
//! value that a run holds gives a sound instance, so a poor match can only waste work.

use super::jobs::Job;
use super::quantifiers::{ActiveQuantifier, CandidateKind, MatchCandidate};
use super::{Encoded, Encoder};
use crate::formula::{Op, SmtExpr};
use crate::tuning::{Cost, WEAK_MATCH_COST};

/// Values for some of a quantifier's variables.
#[derive(Clone, PartialEq, Eq)]
pub struct PartialMatch {
    /// One for each variable.
    values: Vec<Option<SmtExpr>>,
    /// Where a run holds the values, and the equations that the match needs are true.
    path: SmtExpr,
    cost: Cost,
    /// Whether it was joined from two others. Two such are never joined to each other, since their parts will be.
    is_joined: bool,
}

impl PartialMatch {
    /// Only the variables of the unit sort have values, since there is no choice for them.
    pub fn empty(vars: &[SmtExpr], path: SmtExpr, cost: Cost) -> PartialMatch {
        let values = vars.iter().map(|var| (*var == SmtExpr::UNIT).then_some(SmtExpr::UNIT)).collect();
        PartialMatch { values, path, cost, is_joined: false }
    }

    pub fn with_value(&self, var: usize, value: SmtExpr, extra_cost: Cost) -> PartialMatch {
        let mut extended = self.clone();
        extended.values[var] = Some(value);
        extended.cost += extra_cost;
        extended
    }

    /// Whether it has a value for a variable that `other` lacks.
    fn adds_to(&self, other: &PartialMatch) -> bool {
        self.values.iter().zip(&other.values).any(|(own, other)| own.is_some() && other.is_none())
    }

    fn subsumes(&self, other: &PartialMatch) -> bool {
        self.values == other.values && (self.path == other.path || self.path == SmtExpr::TRUE)
    }

    fn is_worth_joining_with(&self, other: &PartialMatch) -> bool {
        !(self.is_joined && other.is_joined) && self.adds_to(other) && other.adds_to(self)
    }
}

impl Encoder<'_> {
    /// Schedules a [`Job::Match`] for each new pair of a quantifier and a candidate that might give it a value.
    pub(super) fn schedule_new_matches(&mut self) -> Encoded<()> {
        let count = self.quantifiers.candidates.len();
        for quantifier in 0..self.quantifiers.active.len() {
            self.check_budget()?;
            let first_new = std::mem::replace(&mut self.quantifiers.active[quantifier].candidates_seen, count);
            for index in first_new..count {
                let active = &self.quantifiers.active[quantifier];
                let candidate = self.quantifiers.candidates[index];
                let fits_pattern = active.patterns.iter().any(|pattern| self.fits_pattern(candidate, *pattern));
                if fits_pattern || !self.values_for_unbound_vars(active, candidate).is_empty() {
                    let cost = active.cost.max(candidate.occurrence.cost);
                    let path = self.formulas.and(active.path, candidate.occurrence.path);
                    self.schedule_at(Job::Match { quantifier, candidate: index }, path, cost);
                }
            }
        }
        Ok(())
    }

    /// The places of the variables to which no match of these patterns would give a value.
    pub(super) fn vars_not_bound_by(&mut self, patterns: &[SmtExpr], vars: &[SmtExpr]) -> Vec<usize> {
        let mut trial = PartialMatch::empty(vars, SmtExpr::TRUE, 0);
        for pattern in patterns {
            for arg in self.formulas.args(*pattern).to_vec() {
                let anything = self.formulas.fresh(self.formulas.sort(arg));
                self.match_pattern(vars, arg, anything, &mut trial);
            }
        }
        (0..vars.len()).filter(|at| trial.values[*at].is_none()).collect()
    }

    /// Adds the matches that one candidate gives to one quantifier. Both are given by their places.
    pub(super) fn match_candidate(&mut self, quantifier: usize, candidate: usize) -> Encoded<()> {
        let active = &self.quantifiers.active[quantifier];
        let candidate = self.quantifiers.candidates[candidate];
        let ground = candidate.occurrence.expr;
        let vars = active.vars.clone();
        let patterns = active.patterns.clone();
        let empty = PartialMatch::empty(&vars, candidate.occurrence.path, self.cost);
        for (var, value) in self.values_for_unbound_vars(active, candidate) {
            self.add_match(quantifier, empty.with_value(var, value, WEAK_MATCH_COST))?;
        }
        for pattern in patterns {
            if !self.fits_pattern(candidate, pattern) {
                continue;
            }
            let mut matched = empty.clone();
            self.match_operands(&vars, pattern, ground, &mut matched);
            if !matched.adds_to(&empty) {
                continue;
            }
            // A call with other arguments may come to the same once it is unfolded, so the values are also tried
            // without the equations. They must then be arguments of the candidate, which a run is sure to hold.
            let needs_equations = matched.path != empty.path;
            let values_are_arguments =
                matched.values.iter().flatten().all(|value| self.formulas.args(ground).contains(value));
            if needs_equations && !self.is_access(pattern) && values_are_arguments {
                let loose = PartialMatch { path: empty.path, cost: matched.cost + WEAK_MATCH_COST, ..matched.clone() };
                self.add_match(quantifier, loose)?;
            }
            if matched.path != SmtExpr::FALSE {
                self.add_match(quantifier, matched)?;
            }
        }
        Ok(())
    }

    fn fits_pattern(&self, candidate: MatchCandidate, pattern: SmtExpr) -> bool {
        candidate.kind == CandidateKind::Use && self.apply_same_function(pattern, candidate.occurrence.expr)
    }

    fn apply_same_function(&self, left: SmtExpr, right: SmtExpr) -> bool {
        let formulas = &self.formulas;
        formulas.op(left) == formulas.op(right) && formulas.signature(left) == formulas.signature(right)
    }

    /// Pairs the place of each variable that no pattern binds with each value of its sort that the candidate offers.
    fn values_for_unbound_vars(&self, active: &ActiveQuantifier, candidate: MatchCandidate) -> Vec<(usize, SmtExpr)> {
        let offered = match candidate.kind {
            CandidateKind::Value => &[candidate.occurrence.expr],
            CandidateKind::Use => self.formulas.args(candidate.occurrence.expr),
        };
        let mut pairs = Vec::new();
        for &var in &active.unbound_vars {
            let sort = self.formulas.sort(active.vars[var]);
            pairs.extend(offered.iter().filter(|value| self.formulas.sort(**value) == sort).map(|value| (var, *value)));
        }
        pairs
    }

    fn match_operands(&mut self, vars: &[SmtExpr], pattern: SmtExpr, ground: SmtExpr, matched: &mut PartialMatch) {
        // A read of one table bears on the tables from which it is derived, so the tables need not be equal.
        let ignores_table = self.formulas.op(pattern) == Op::Select && !vars.contains(&self.formulas.args(pattern)[0]);
        let first = usize::from(ignores_table);
        for (pattern, ground) in self.formulas.paired_args(pattern, ground).into_iter().skip(first) {
            self.match_pattern(vars, pattern, ground, matched);
        }
    }

    /// Extends a match so that `pattern` comes to equal `ground`, as far as it can.
    fn match_pattern(&mut self, vars: &[SmtExpr], pattern: SmtExpr, ground: SmtExpr, matched: &mut PartialMatch) {
        if let Some(var) = vars.iter().position(|var| *var == pattern) {
            return self.bind_var(var, ground, matched);
        }
        if !self.mentions_any(pattern, vars) {
            return self.require_equal(pattern, ground, matched);
        }
        let op = self.formulas.op(pattern);
        let args = self.formulas.args(pattern).to_vec();
        if let Some(constructor) = self.formulas.constructor_of(pattern) {
            let test = self.formulas.is(ground, constructor);
            matched.path = self.formulas.and(matched.path, test);
            for (at, arg) in args.into_iter().enumerate() {
                let field = self.formulas.field(ground, constructor, at);
                self.match_pattern(vars, arg, field, matched);
            }
        } else if op == Op::Add {
            // A sum can be solved if only one of its terms has variables.
            let with_vars: Vec<SmtExpr> = args.into_iter().filter(|arg| self.mentions_any(*arg, vars)).collect();
            if let [unknown] = with_vars[..] {
                let offset = self.formulas.subtract(pattern, unknown);
                let solution = self.formulas.subtract(ground, offset);
                self.match_pattern(vars, unknown, solution, matched);
            }
        } else if matches!(op, Op::Symbol(_) | Op::Select | Op::Field(..)) && self.apply_same_function(pattern, ground)
        {
            self.match_operands(vars, pattern, ground, matched);
        } else {
            matched.cost += WEAK_MATCH_COST;
        }
    }

    /// A variable that has a value already keeps it, and the new one must equal it.
    fn bind_var(&mut self, var: usize, value: SmtExpr, matched: &mut PartialMatch) {
        let earlier = *matched.values[var].get_or_insert(value);
        self.require_equal(earlier, value, matched);
    }

    fn require_equal(&mut self, left: SmtExpr, right: SmtExpr, matched: &mut PartialMatch) {
        let same = self.formulas.equal(left, right);
        matched.path = self.formulas.and(matched.path, same);
        if same != SmtExpr::TRUE {
            matched.cost += WEAK_MATCH_COST;
        }
    }

    /// Adds a match, and all that it makes when joined with earlier ones. Each that is complete becomes a job.
    pub(super) fn add_match(&mut self, quantifier: usize, matched: PartialMatch) -> Encoded<()> {
        let mut open = vec![matched];
        while let Some(matched) = open.pop() {
            self.steps += 1;
            self.check_budget()?;
            let active = &self.quantifiers.active[quantifier];
            let complete: Option<Vec<SmtExpr>> = matched.values.iter().copied().collect();
            if let Some(values) = complete {
                let path = self.formulas.and(active.path, matched.path);
                self.schedule_at(Job::Instantiate(active.closure, values), path, matched.cost);
                continue;
            }
            if active.partial_matches.iter().any(|earlier| earlier.subsumes(&matched)) {
                continue;
            }
            let partners = active.partial_matches.iter().filter(|earlier| earlier.is_worth_joining_with(&matched));
            for partner in partners.cloned().collect::<Vec<_>>() {
                let joined = self.join(&matched, &partner);
                if joined.path != SmtExpr::FALSE {
                    open.push(joined);
                }
            }
            self.quantifiers.active[quantifier].partial_matches.push(matched);
        }
        Ok(())
    }

    fn join(&mut self, left: &PartialMatch, right: &PartialMatch) -> PartialMatch {
        let mut joined = PartialMatch {
            values: left.values.clone(),
            path: self.formulas.and(left.path, right.path),
            cost: left.cost.max(right.cost) + WEAK_MATCH_COST,
            is_joined: true,
        };
        for (var, value) in right.values.iter().enumerate() {
            if let Some(value) = value {
                self.bind_var(var, *value, &mut joined);
            }
        }
        joined
    }
}
