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
    /// Its body, if no uninterpreted function occurs there but for calls and applications.
    pub body: Option<Expr>,
    /// The whole of it as one formula, if its body needs no unfolding.
    pub whole: Option<Expr>,
    /// Whether that formula is among the facts.
    pub delegated: bool,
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

fn is_plain(kind: &SortKind) -> bool {
    use SortKind as K;
    matches!(kind, K::Bool | K::Int | K::Real | K::Float(_) | K::Bits(_) | K::Tuple(_) | K::Sum(_) | K::Data(..))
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
        let (vars, first_new) = (self.fresh_vars(closure), self.formulas.count());
        let (body, uses) = self.probing(|this| this.instance_of(closure, &vars));
        let body = match body {
            Err(Stop::Unreachable) => Expr::TRUE,
            _ => body?,
        };
        let is_explained = |part: Expr| match self.formulas.op(part) {
            _ if part.index() < first_new => true,
            Op::Symbol(_) => uses.contains(&part),
            Op::Fresh(_) | Op::Lambda(..) | Op::Size(_) => false,
            _ => true,
        };
        let explained = self.formulas.parts(&[body]).into_iter().all(is_explained).then_some(body);
        let whole = explained.and_then(|body| self.as_formula(&vars, body, &uses));
        let mut patterns = Vec::new();
        for pattern in uses {
            if self.mentions(pattern, &vars) && !patterns.contains(&pattern) {
                patterns.push(pattern);
            }
        }
        let matchable = self.matchable(&vars, &patterns);
        let unmatched: Vec<usize> = (0..vars.len()).filter(|at| !matchable[*at]).collect();
        let (path, cost, partials) = (self.path, self.cost, Vec::new());
        // Z3 does well with pure arithmetic and data.
        let delegated = whole.filter(|_| patterns.is_empty() && self.range_over_real_values(&vars));
        if let Some(whole) = delegated {
            let fact = self.formulas.implies(path, whole);
            self.state(fact);
        }
        let delegated = delegated.is_some();
        let active = Active {
            closure,
            path,
            cost,
            vars,
            patterns,
            unmatched,
            partials,
            body: explained,
            whole,
            delegated,
            candidates_seen: 0,
        };
        self.quantifiers.active.push(active);
        self.seed(self.quantifiers.active.len() - 1, body)
    }

    pub(super) fn mentions(&self, expr: Expr, vars: &[Expr]) -> bool {
        let parts = self.formulas.parts(&[expr]);
        vars.iter().any(|var| *var != Expr::UNIT && parts.contains(var))
    }

    /// The quantifier as a formula, if its body says all there is to say of each function that it applies.
    fn as_formula(&mut self, vars: &[Expr], body: Expr, uses: &[Expr]) -> Option<Expr> {
        let is_free = |used: Expr| match self.formulas.args(used) {
            [accessed, ..] if self.is_access(used) => !self.mentions(*accessed, vars),
            _ => self.is_unconstrained(used),
        };
        let is_first_order = |kind: &SortKind| matches!(kind, SortKind::Var(_)) || is_plain(kind);
        let expressible = uses.iter().all(|used| is_free(*used))
            && vars.iter().all(|var| self.is_made_of(self.formulas.sort(*var), is_first_order));
        expressible.then(|| self.for_all(vars, body))
    }

    pub(super) fn for_all(&mut self, vars: &[Expr], body: Expr) -> Expr {
        let args: Vec<Expr> = vars.iter().copied().filter(|var| *var != Expr::UNIT).chain([body]).collect();
        if args.len() == 1 { body } else { self.formulas.node(Op::ForAll, &args, Sort::BOOL) }
    }

    pub(super) fn range_over_real_values(&mut self, vars: &[Expr]) -> bool {
        vars.iter().all(|var| self.has_only_real_values(self.formulas.sort(*var)))
    }

    /// Whether each element that Z3 gives the sort is a value of the language.
    pub(super) fn has_only_real_values(&mut self, sort: Sort) -> bool {
        self.is_made_of(sort, is_plain)
    }

    fn is_made_of(&mut self, sort: Sort, allowed: impl Fn(&SortKind) -> bool) -> bool {
        let sorts = &mut self.formulas.sorts;
        sorts.closure(sort, |_| true).into_iter().all(|sort| {
            let variants = sorts.variants(sort);
            let mut possible = variants.iter().filter(|variant| variant.presence != Presence::Absent);
            sorts.is_buildable(sort)
                && allowed(sorts.kind(sort))
                && possible.all(|variant| variant.fields.iter().all(|field| allowed(sorts.kind(*field))))
        })
    }

    pub(super) fn match_quantifiers(&mut self) -> Encoded<()> {
        let count = self.quantifiers.candidates.len();
        for quantifier in 0..self.quantifiers.active.len() {
            self.check_budget()?;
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
