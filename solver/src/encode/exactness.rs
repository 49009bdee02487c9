//! A model of the facts so far may rely on a call that is not unfolded, or break a quantifier at a value that was not
//! tried. This module says what more a model must meet to be a model of the condition itself. Only such a model may be
//! reported as a counterexample when the evaluator cannot confirm it.

use super::Encoder;
use super::closures::ClosureId;
use super::jobs::{Job, PendingJob};
use crate::formula::{Op, SmtExpr, Sort, SortKind};

/// What a model must meet beyond the facts.
pub struct ExactnessConditions {
    /// That no pending job is reached, nor any omission, nor a quantifier that has no formula.
    pub avoids_unknowns: SmtExpr,
    /// The true quantifiers that are not among the facts as a whole.
    pub quantifiers: Vec<WholeQuantifier>,
}

/// A quantifier as one formula for Z3, under the path on which it is true.
pub struct WholeQuantifier {
    pub formula: SmtExpr,
    /// Whether Z3 can instantiate it only with real values. If not, it may be used only to check a model.
    pub is_sound_for_proofs: bool,
}

impl Encoder<'_> {
    pub fn exactness_conditions(&mut self) -> ExactnessConditions {
        let mut to_avoid: Vec<SmtExpr> = self.omissions.iter().map(|omission| omission.path).collect();
        let mut quantifiers = Vec::new();
        // The quantifiers that the model will meet as a whole, so that their further instances do not matter.
        let mut covered = Vec::new();
        for at in 0..self.quantifiers.active.len() {
            let active = &self.quantifiers.active[at];
            // Over an empty type, any quantifier is true.
            if active.vars.iter().any(|var| self.may_be_empty(self.formulas.sort(*var))) {
                covered.push(active.closure);
                continue;
            }
            let Some(whole) = active.whole else {
                to_avoid.push(active.path);
                continue;
            };
            covered.push(active.closure);
            let path = active.path;
            let vars = active.vars.clone();
            let patterns = active.patterns.clone();
            if !active.is_among_facts {
                let formula = self.formulas.implies(path, whole);
                quantifiers
                    .push(WholeQuantifier { formula, is_sound_for_proofs: self.is_sound_for_proofs(&vars, whole) });
            }
            // Z3 would choose the function or the table in a pattern freely, though it may have a body or a type.
            for pattern in patterns {
                if self.is_access(pattern) {
                    let has_rule = self.where_rules_apply(pattern);
                    to_avoid.push(self.formulas.and(path, has_rule));
                }
            }
        }
        for job in self.pending_jobs() {
            if !self.quantifier_instantiated_by(job).is_some_and(|closure| covered.contains(&closure)) {
                to_avoid.push(job.blocker);
            }
        }
        let reaches_unknown = self.formulas.any(to_avoid);
        ExactnessConditions { avoids_unknowns: self.formulas.not(reaches_unknown), quantifiers }
    }

    /// The quantifier that a job would match or instantiate, if any.
    fn quantifier_instantiated_by(&self, pending: PendingJob) -> Option<ClosureId> {
        if let Job::Match { quantifier, .. } = self.job(pending) {
            return Some(self.quantifiers.active[*quantifier].closure);
        }
        let Job::Instantiate(closure, _) = self.job(pending) else { return None };
        Some(*closure)
    }

    /// Whether this is a type variable of which no input and no fact holds a value.
    fn may_be_empty(&self, sort: Sort) -> bool {
        let sorts = &self.formulas.sorts;
        if !matches!(sorts.kind(sort), SortKind::Var(_)) {
            return false;
        }
        let mut roots: Vec<SmtExpr> = self.inputs.iter().map(|(_, value)| *value).collect();
        roots.extend(&self.facts);
        self.formulas.parts(&roots).into_iter().all(|part| !sorts.contains(self.formulas.sort(part), sort))
    }

    /// Suppositions that each make the functions under quantifiers very simple: constant, or equal to their first
    /// argument, or to their second, and so on. Z3 seldom finds a model of a law such as associativity unless it is
    /// told where to look.
    pub fn simple_function_suppositions(&mut self) -> Vec<SmtExpr> {
        let applications = self.quantified_applications();
        let most_operands = applications.iter().map(|application| self.formulas.args(*application).len()).max();
        let mut suppositions = Vec::new();
        for operand in 0..most_operands.unwrap_or(0) {
            let mut definitions = Vec::new();
            for &application in &applications {
                definitions.push(self.always_returns_operand(application, operand));
            }
            suppositions.push(self.formulas.all(definitions));
        }
        suppositions
    }

    /// One application for each function value that is applied under a quantifier which has a formula.
    fn quantified_applications(&self) -> Vec<SmtExpr> {
        let callee = |application| self.formulas.args(application)[0];
        let mut applications: Vec<SmtExpr> = Vec::new();
        for active in self.quantifiers.active.iter().filter(|active| active.whole.is_some()) {
            for &pattern in &active.patterns {
                let is_application = self.is_access(pattern) && self.formulas.op(pattern) != Op::Select;
                if is_application && applications.iter().all(|known| callee(*known) != callee(pattern)) {
                    applications.push(pattern);
                }
            }
        }
        applications
    }

    /// That the function which is applied here always gives the operand at this place. If that has the wrong sort, as
    /// the function itself at place zero has, it gives a constant instead.
    fn always_returns_operand(&mut self, application: SmtExpr, operand: usize) -> SmtExpr {
        let sort = self.formulas.sort(application);
        let mut operands = self.formulas.args(application).to_vec();
        for arg in &mut operands[1..] {
            *arg = self.formulas.fresh(self.formulas.sort(*arg));
        }
        let result = match operands.get(operand) {
            Some(&chosen) if self.formulas.sort(chosen) == sort => chosen,
            Some(_) | None => self.formulas.fresh(sort),
        };
        let applied = self.formulas.node(self.formulas.op(application), &operands, sort);
        let same = self.formulas.equal(applied, result);
        self.formulas.for_all(&operands[1..], same)
    }
}
