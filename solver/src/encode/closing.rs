//! What a model must also meet to be one of the condition itself, and not only of the facts so far.

use super::Encoder;
use crate::formula::{Expr, Op, Sort, SortKind};

pub struct Closing {
    /// That no open job, gap or inexpressible quantifier is reached.
    pub exact: Expr,
    /// The quantifiers that are not among the facts, each with whether it may be used in a proof.
    pub quantifiers: Vec<(Expr, bool)>,
}

impl Encoder<'_> {
    pub fn closing(&mut self) -> Closing {
        let mut avoided: Vec<Expr> = self.gaps.iter().map(|gap| gap.0).collect();
        let (mut quantifiers, mut expressed) = (Vec::new(), Vec::new());
        for at in 0..self.quantifiers.active.len() {
            let active = &self.quantifiers.active[at];
            let (path, vars, patterns) = (active.path, active.vars.clone(), active.patterns.clone());
            if vars.iter().any(|var| self.may_be_empty(self.formulas.sort(*var))) {
                expressed.push(active.closure);
                continue;
            }
            let Some(whole) = active.whole else {
                avoided.push(path);
                continue;
            };
            expressed.push(active.closure);
            if !active.delegated {
                quantifiers.push((self.formulas.implies(path, whole), self.range_over_real_values(&vars)));
            }
            for pattern in patterns {
                if self.is_access(pattern) {
                    let watched = self.is_watched(pattern);
                    avoided.push(self.formulas.and(path, watched));
                }
            }
        }
        let mut jobs = self.pending();
        jobs.retain(|job| !self.instantiates(*job).is_some_and(|closure| expressed.contains(&closure)));
        let reached = self.formulas.any(avoided.into_iter().chain(jobs.iter().map(|job| job.blocker)));
        Closing { exact: self.formulas.not(reached), quantifiers }
    }

    /// Suppositions that each make the functions under quantifiers very simple: constant, or equal to one argument.
    /// Z3 seldom finds a model of a law such as associativity unless it is told where to look.
    pub fn simple_functions(&mut self) -> Vec<Expr> {
        let mut applications: Vec<Expr> = Vec::new();
        for active in self.quantifiers.active.iter().filter(|active| active.whole.is_some()) {
            for &pattern in &active.patterns {
                let is_application = self.is_access(pattern) && self.formulas.op(pattern) != Op::Select;
                let callee = |application| self.formulas.args(application)[0];
                if is_application && applications.iter().all(|known| callee(*known) != callee(pattern)) {
                    applications.push(pattern);
                }
            }
        }
        let choices = applications.iter().map(|application| self.formulas.args(*application).len()).max().unwrap_or(0);
        let suppose = |choice| {
            let definitions: Vec<Expr> =
                applications.iter().map(|known| self.simple_function(*known, choice)).collect();
            self.formulas.all(definitions)
        };
        (0..choices).map(suppose).collect()
    }

    /// That the function applied here always gives the operand at this place, or if it cannot, a constant.
    fn simple_function(&mut self, application: Expr, choice: usize) -> Expr {
        let (op, sort, mut args) =
            (self.formulas.op(application), self.formulas.sort(application), self.formulas.args(application).to_vec());
        args[1..].iter_mut().for_each(|arg| *arg = self.formulas.fresh(self.formulas.sort(*arg)));
        let chosen = args.get(choice).copied().filter(|arg| self.formulas.sort(*arg) == sort);
        let (result, applied) =
            (chosen.unwrap_or_else(|| self.formulas.fresh(sort)), self.formulas.node(op, &args, sort));
        let same = self.formulas.equal(applied, result);
        self.for_all(&args[1..], same)
    }

    /// Whether this is a type variable of which nothing holds a value.
    fn may_be_empty(&self, sort: Sort) -> bool {
        let sorts = &self.formulas.sorts;
        matches!(sorts.kind(sort), SortKind::Var(_)) && {
            let roots: Vec<Expr> = self.inputs.iter().map(|input| input.1).chain(self.facts.iter().copied()).collect();
            self.formulas.parts(&roots).into_iter().all(|part| !sorts.contains(self.formulas.sort(part), sort))
        }
    }

    pub fn has_quantifiers(&self) -> bool {
        !self.quantifiers.active.is_empty()
    }
}
