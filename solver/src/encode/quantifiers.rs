//! `forall`: an atom that is skolemised where it is false, and instantiated where it is true.
//!
//! A type may be empty though its sort is not, so a quantifier is instantiated only with values that a run has at
//! hand or can build, each under its membership in the variable's type.

use ferritic_systemfr::syntax::{Param, Term, TermKind};

use super::agenda::{Cost, Job};
use super::closures::{ClosureId, Env};
use super::code::Code;
use super::matching::Partial;
use super::membership::Mode;
use super::uses::Occurrence;
use super::{Encoded, Encoder, Meaning, Stop};
use crate::formula::{Expr, Op, Presence, Sort, SortKind};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// A call, an application or a read, to match against patterns.
    Use,
    /// A value for variables that occur in no pattern.
    Value,
}

/// A quantifier that holds on some path.
pub struct Active {
    pub closure: ClosureId,
    pub path: Expr,
    pub cost: Cost,
    /// The constants that stand for its variables in the patterns.
    pub vars: Vec<Expr>,
    pub patterns: Vec<Expr>,
    /// The places of the variables that no pattern gives a value.
    pub unmatched: Vec<usize>,
    pub partials: Vec<Partial>,
    /// Whether a model of all its instances extends to a model of it.
    complete: bool,
    candidates_seen: usize,
}

#[derive(Default)]
pub struct Quantifiers {
    pub active: Vec<Active>,
    pub candidates: Vec<(Role, Occurrence)>,
}

fn parts(code: &Code) -> (&[Param], &Term) {
    match code.term.kind() {
        TermKind::ForAll(params, body) => (params, body),
        _ => unreachable!("this code is a quantifier"),
    }
}

impl Encoder<'_> {
    pub(super) fn quantifier(&mut self, term: &Term, env: &mut Env) -> Encoded {
        let closure = self.close(Code::of_term(term), env);
        let (parts, captures) = self.identify(closure)?;
        let atom = self.uninterpreted(Meaning::Code(parts), &captures, Sort::BOOL);
        if self.probe.is_some() {
            // Its patterns may give values to the variables of the quantifier around it.
            let vars = self.fresh_vars(closure);
            self.instance_of(closure, &vars)?;
        }
        let fails = self.formulas.not(atom);
        for (job, condition) in [(Job::Activate(closure), atom), (Job::Skolemise(closure), fails)] {
            let path = self.formulas.and(self.path, condition);
            self.schedule_at(job, path, self.cost);
        }
        Ok(atom)
    }

    /// Lets quantifiers be instantiated with a value that a run has at hand.
    pub(super) fn offer(&mut self, value: Expr) {
        if self.probe.is_none() {
            self.quantifiers.candidates.push((Role::Value, self.occurrence(value)));
        }
    }

    fn fresh_vars(&mut self, closure: ClosureId) -> Vec<Expr> {
        let (code, env) = self.closures.open(closure);
        let fresh = |param: &Param| {
            let sort = self.sort_of(&param.ty, &env);
            self.formulas.fresh(sort)
        };
        parts(&code).0.iter().map(fresh).collect()
    }

    pub(super) fn skolemise(&mut self, closure: ClosureId) -> Encoded<()> {
        let (values, (code, mut env)) = (self.fresh_vars(closure), self.closures.open(closure));
        let (params, body) = parts(&code);
        values.iter().for_each(|value| self.offer(*value));
        self.meets(Mode::Assumed, &values, params, &[], &mut env)?;
        self.deny(body, &mut env)
    }

    pub(super) fn instantiate(&mut self, closure: ClosureId, values: &[Expr]) -> Encoded<()> {
        let (code, mut env) = self.closures.open(closure);
        let (params, body) = parts(&code);
        let in_range = self.meets(Mode::Tested, values, params, &[], &mut env)?;
        self.under(in_range, |this| this.assume_term(body, &mut env)).map(drop)
    }

    /// Whether the body holds of these values, if they are in range.
    fn instance_of(&mut self, closure: ClosureId, values: &[Expr]) -> Encoded {
        let (code, mut env) = self.closures.open(closure);
        let (params, body) = parts(&code);
        let in_range = self.meets(Mode::Tested, values, params, &[], &mut env)?;
        let holds = self.under(in_range, |this| this.term(body, &mut env))?;
        Ok(self.formulas.implies(in_range, holds.unwrap_or(Expr::TRUE)))
    }

    pub(super) fn activate(&mut self, closure: ClosureId) -> Encoded<()> {
        let (vars, first_new, mark) = (self.fresh_vars(closure), self.formulas.count(), self.knowledge.mark());
        self.probe = Some(Vec::new());
        let body = self.instance_of(closure, &vars);
        let uses = self.probe.take().unwrap_or_default();
        self.knowledge.forget(mark);
        let body = match body {
            Err(Stop::Unreachable) => Expr::TRUE,
            _ => body?,
        };
        let mut patterns = Vec::new();
        for pattern in uses {
            if self.mentions(pattern, &vars) && !patterns.contains(&pattern) {
                patterns.push(pattern);
            }
        }
        let matchable = self.matchable(&vars, &patterns);
        let unmatched: Vec<usize> = (0..vars.len()).filter(|at| !matchable[*at]).collect();
        let delegated = patterns.is_empty() && self.delegate(&vars, body, first_new);
        let complete = delegated || self.is_completely_instantiated(&vars, &patterns, body);
        let (path, cost) = (self.path, self.cost);
        let partials = Vec::new();
        let active = Active { closure, path, cost, vars, patterns, unmatched, partials, complete, candidates_seen: 0 };
        self.quantifiers.active.push(active);
        self.seed(self.quantifiers.active.len() - 1, body)
    }

    pub(super) fn mentions(&self, expr: Expr, vars: &[Expr]) -> bool {
        let parts = self.formulas.parts(&[expr]);
        vars.iter().any(|var| *var != Expr::UNIT && parts.contains(var))
    }

    /// Hands Z3 a quantifier over plain data whose variables reach no uninterpreted function.
    fn delegate(&mut self, vars: &[Expr], body: Expr, first_new: usize) -> bool {
        let is_interpreted = |part: Expr| match self.formulas.op(part) {
            // A constant made for the body would have to vary with the variables.
            Op::Fresh(_) => part.index() < first_new,
            Op::Symbol(_) | Op::Lambda(..) | Op::Size(_) => !self.mentions(part, vars),
            _ => true,
        };
        let delegable = self.formulas.parts(&[body]).into_iter().all(is_interpreted)
            && vars.iter().all(|var| self.has_only_real_values(self.formulas.sort(*var)));
        if delegable {
            let mut args: Vec<Expr> = vars.iter().copied().filter(|var| *var != Expr::UNIT).collect();
            args.push(body);
            let all = if args.len() == 1 { body } else { self.formulas.node(Op::ForAll, &args, Sort::BOOL) };
            let fact = self.formulas.implies(self.path, all);
            self.state(fact);
        }
        delegable
    }

    /// Whether each element that Z3 gives the sort is a value of the language.
    pub(super) fn has_only_real_values(&mut self, sort: Sort) -> bool {
        let sorts = &mut self.formulas.sorts;
        let is_real = |kind: &SortKind| {
            use SortKind as K;
            matches!(kind, K::Bool | K::Int | K::Real | K::Bits(_) | K::Tuple(_) | K::Sum(_) | K::Data(..))
        };
        sorts.closure(sort, |_| true).into_iter().all(|sort| {
            let variants = sorts.variants(sort);
            let mut possible = variants.iter().filter(|variant| variant.presence != Presence::Absent);
            sorts.is_buildable(sort)
                && is_real(sorts.kind(sort))
                && possible.all(|variant| variant.fields.iter().all(|field| is_real(sorts.kind(*field))))
        })
    }

    /// Whether a model of the instances gives one of the quantifier, by treating each other argument like one that
    /// was used. That takes variables that are only ever whole arguments of functions of which nothing else is known.
    fn is_completely_instantiated(&mut self, vars: &[Expr], patterns: &[Expr], body: Expr) -> bool {
        let uses_vars_plainly = |part: Expr| {
            let args = self.formulas.args(part);
            !args.iter().any(|arg| vars.contains(arg)) || (self.is_access(part) && !vars.contains(&args[0]))
        };
        patterns.iter().all(|pattern| self.is_access(*pattern))
            && self.formulas.parts(&[body]).into_iter().all(uses_vars_plainly)
    }

    /// The paths on which a quantifier holds that a model may break though it meets all its instances.
    pub fn incomplete_quantifiers(&self) -> Vec<Expr> {
        self.quantifiers.active.iter().filter(|active| !active.complete).map(|active| active.path).collect()
    }

    pub(super) fn quantifies_over_reads(&self, sort: Sort) -> bool {
        let mut patterns = self.quantifiers.active.iter().flat_map(|active| &active.patterns);
        patterns.any(|pattern| {
            self.formulas.op(*pattern) == Op::Select && self.formulas.sort(self.formulas.args(*pattern)[0]) == sort
        })
    }

    pub(super) fn match_quantifiers(&mut self) -> Encoded<()> {
        let count = self.quantifiers.candidates.len();
        for quantifier in 0..self.quantifiers.active.len() {
            self.budget.check_encoding(self.steps, self.formulas.count())?;
            let first = std::mem::replace(&mut self.quantifiers.active[quantifier].candidates_seen, count);
            for candidate in first..count {
                let (active, (role, occurrence)) =
                    (&self.quantifiers.active[quantifier], self.quantifiers.candidates[candidate]);
                let fits_pattern = active.patterns.iter().any(|pattern| self.same_head(*pattern, occurrence.expr));
                if (role == Role::Use && fits_pattern) || !self.free_choices(active, role, occurrence.expr).is_empty() {
                    let cost = active.cost.max(occurrence.cost);
                    let path = self.formulas.and(active.path, occurrence.path);
                    self.schedule_at(Job::Match(quantifier, candidate), path, cost);
                }
            }
        }
        Ok(())
    }
}
