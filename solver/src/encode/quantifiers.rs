//! Encodes `forall` as an uninterpreted Boolean with two jobs. Where it is false, its body is false of some new
//! constants. Where it is true, it becomes *active*, and `matching` finds values at which to assume its body.
//!
//! A type may be empty though its sort is not, and Z3 takes every sort to have a value. So a quantifier is instantiated
//! only with values that a run holds or can build, and each instance is guarded by their having the variables' types.

use ferritic_systemfr::syntax::{Param, Term, TermKind};

use super::accesses::Occurrence;
use super::closures::ClosureId;
use super::code::AnalysedCode;
use super::env::SymbolicEnv;
use super::jobs::Job;
use super::matching::PartialMatch;
use super::membership::MembershipMode;
use super::symbols::SymbolMeaning;
use super::{Encoded, Encoder, NoFormula};
use crate::error::Inexpressible;
use crate::formula::{Interner, Op, Presence, SmtExpr, Sort, SortKind};
use crate::tuning::Cost;

/// The true quantifiers, and what they are matched against. Both lists only grow.
#[derive(Default)]
pub struct Quantifiers {
    pub active: Vec<ActiveQuantifier>,
    pub candidates: Vec<MatchCandidate>,
}

/// Something that a run has computed, and from which a quantifier's variables may get values.
#[derive(Clone, Copy)]
pub struct MatchCandidate {
    pub kind: CandidateKind,
    pub occurrence: Occurrence,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CandidateKind {
    /// A call, an application or a read, to be matched against patterns.
    Use,
    /// An input or another named value, for variables that no pattern binds.
    Value,
}

/// A quantifier that is true on some path. Take `forall x. f(x) > 0`.
pub struct ActiveQuantifier {
    pub closure: ClosureId,
    /// Where it is true.
    pub path: SmtExpr,
    /// The cost of the job that activated it.
    pub cost: Cost,
    /// The constants that stand for its variables in the fields below.
    pub vars: Vec<SmtExpr>,
    /// The uses in its body that mention a variable: here `f(x)`. The use `f(a)` elsewhere then gives `x` the value
    /// `a`.
    pub patterns: Vec<SmtExpr>,
    /// The places of the variables that no pattern binds.
    pub unbound_vars: Vec<usize>,
    /// The matches so far that give values to only some variables.
    pub partial_matches: Vec<PartialMatch>,
    /// How many of the candidates it has been held against.
    pub candidates_seen: usize,
    /// Its body, if nothing uninterpreted arises there but its uses.
    pub self_contained_body: Option<SmtExpr>,
    /// All of it as one formula for Z3, if its body is self-contained and none of its uses needs unfolding.
    pub whole: Option<SmtExpr>,
    /// Whether that formula is among the facts.
    pub is_among_facts: bool,
}

impl Quantifiers {
    pub fn add_use(&mut self, occurrence: Occurrence) {
        self.candidates.push(MatchCandidate { kind: CandidateKind::Use, occurrence });
    }
}

impl Encoder<'_> {
    /// The truth value of a `ForAll` term.
    pub(super) fn quantifier(&mut self, term: &Term, env: &mut SymbolicEnv) -> Encoded {
        let closure = self.close(AnalysedCode::of_term(term), env);
        if self.closure_has_blank_index(closure) {
            return Err(Inexpressible::IndexedTypeMembership.into());
        }
        let lifted = self.lift(closure)?;
        let holds = self.uninterpreted(SymbolMeaning::Code(lifted.parts), &lifted.args, Sort::BOOL);
        if self.is_dry_run() {
            // The uses in its body may be patterns for the quantifier around it.
            let vars = self.fresh_vars(closure);
            self.body_at(closure, &vars)?;
        }
        let fails = self.formulas.not(holds);
        for (job, condition) in [(Job::Activate(closure), holds), (Job::Skolemise(closure), fails)] {
            let path = self.formulas.and(self.path, condition);
            self.schedule_at(job, path, self.cost);
        }
        Ok(holds)
    }

    pub fn has_quantifiers(&self) -> bool {
        !self.quantifiers.active.is_empty()
    }

    /// Lets quantifiers be instantiated with a value that a run holds here.
    pub(super) fn offer_to_quantifiers(&mut self, value: SmtExpr) {
        if !self.is_dry_run() {
            let occurrence = self.occurrence(value);
            self.quantifiers.candidates.push(MatchCandidate { kind: CandidateKind::Value, occurrence });
        }
    }

    /// Assumes that the body of a quantifier is false of some values of its variables' types.
    pub(super) fn skolemise(&mut self, closure: ClosureId) -> Encoded<()> {
        let witnesses = self.fresh_vars(closure);
        for witness in &witnesses {
            self.offer_to_quantifiers(*witness);
        }
        let (code, mut env) = self.closures.open(closure);
        let (params, body) = params_and_body(&code);
        self.fit_params(MembershipMode::Assumed, &witnesses, params, &[], &mut env)?;
        self.assume_false(body, &mut env)
    }

    /// Assumes that the body of a quantifier is true of these values, if they have its variables' types.
    pub(super) fn instantiate(&mut self, closure: ClosureId, values: &[SmtExpr]) -> Encoded<()> {
        let (code, mut env) = self.closures.open(closure);
        let (params, body) = params_and_body(&code);
        let in_range = self.fit_params(MembershipMode::Tested, values, params, &[], &mut env)?;
        self.under(in_range, |this| this.assume_true(body, &mut env))?;
        Ok(())
    }

    /// Finds the patterns of a quantifier that is true here, by a dry run of its body, and adds it to the active ones.
    pub(super) fn activate(&mut self, closure: ClosureId) -> Encoded<()> {
        let vars = self.fresh_vars(closure);
        let formulas_before = self.formulas.count();
        let (body, uses) = self.dry_run(|this| this.body_at(closure, &vars));
        let body = if let Err(NoFormula::Unreachable) = body { SmtExpr::TRUE } else { body? };

        let is_self_contained = self.is_self_contained(body, formulas_before, &uses);
        let has_formula = is_self_contained && self.needs_no_unfolding(&vars, &uses) && self.are_first_order(&vars);
        let whole = has_formula.then(|| self.formulas.for_all(&vars, body));
        let mut patterns = Vec::new();
        for used in uses {
            if self.mentions_any(used, &vars) && !patterns.contains(&used) {
                patterns.push(used);
            }
        }
        let unbound_vars = self.vars_not_bound_by(&patterns, &vars);

        // A quantifier with no pattern is pure arithmetic and data, with which Z3 does well.
        let mut is_among_facts = false;
        if let Some(whole) = whole
            && patterns.is_empty()
            && self.is_sound_for_proofs(&vars, whole)
        {
            let fact = self.formulas.implies(self.path, whole);
            self.add_fact(fact);
            is_among_facts = true;
        }
        self.quantifiers.active.push(ActiveQuantifier {
            closure,
            path: self.path,
            cost: self.cost,
            vars,
            patterns,
            unbound_vars,
            partial_matches: Vec::new(),
            candidates_seen: 0,
            self_contained_body: is_self_contained.then_some(body),
            whole,
            is_among_facts,
        });
        self.try_sample_values(self.quantifiers.active.len() - 1, body)
    }

    fn fresh_vars(&mut self, closure: ClosureId) -> Vec<SmtExpr> {
        let (code, env) = self.closures.open(closure);
        let (params, _) = params_and_body(&code);
        let mut vars = Vec::new();
        for param in params {
            let sort = self.sort_of(&param.ty, &env);
            vars.push(self.formulas.fresh(sort));
        }
        vars
    }

    /// The formula that the body holds of these values, if they have the variables' types.
    fn body_at(&mut self, closure: ClosureId, values: &[SmtExpr]) -> Encoded {
        let (code, mut env) = self.closures.open(closure);
        let (params, body) = params_and_body(&code);
        let in_range = self.fit_params(MembershipMode::Tested, values, params, &[], &mut env)?;
        self.implies_then(in_range, |this| this.term(body, &mut env))
    }

    /// Whether a formula holds one of these variables. One of the unit sort is the unit value, and does not count.
    pub(super) fn mentions_any(&self, expr: SmtExpr, vars: &[SmtExpr]) -> bool {
        let parts = self.formulas.parts(&[expr]);
        vars.iter().any(|var| *var != SmtExpr::UNIT && parts.contains(var))
    }

    /// Whether the dry run that gave `body` made nothing uninterpreted but its uses. Anything else, such as a size or
    /// an inner quantifier, has a meaning only through facts that the dry run did not record.
    fn is_self_contained(&self, body: SmtExpr, formulas_before: usize, uses: &[SmtExpr]) -> bool {
        self.formulas.parts(&[body]).into_iter().all(|part| {
            let op = self.formulas.op(part);
            part.index() < formulas_before
                || op.is_interpreted()
                || (matches!(op, Op::Symbol(_)) && uses.contains(&part))
        })
    }

    /// Whether each use is of an arbitrary named function, or of a function or table that is the same for all values of
    /// the variables.
    fn needs_no_unfolding(&self, vars: &[SmtExpr], uses: &[SmtExpr]) -> bool {
        uses.iter().all(|&used| {
            if self.is_access(used) {
                !self.mentions_any(self.formulas.args(used)[0], vars)
            } else {
                self.calls_arbitrary_function(used)
            }
        })
    }

    /// Whether the variables range over plain data, in which values of type variables may occur.
    fn are_first_order(&mut self, vars: &[SmtExpr]) -> bool {
        let is_first_order = |kind: &SortKind| matches!(kind, SortKind::Var(_)) || is_plain_data(kind);
        vars.iter().all(|var| self.is_made_of(self.formulas.sort(*var), is_first_order))
    }

    /// Whether Z3 can conclude from a whole quantifier only what is true of the values of the language.
    pub(super) fn is_sound_for_proofs(&mut self, vars: &[SmtExpr], whole: SmtExpr) -> bool {
        let mut has_fractions = false;
        for sort in vars.iter().map(|var| self.formulas.sort(*var)).collect::<Vec<_>>() {
            if !self.has_only_real_values(sort) {
                return false;
            }
            has_fractions |= !self.is_made_of(sort, |kind| *kind != SortKind::Real);
        }
        !has_fractions || self.is_linear_in(vars, whole)
    }

    /// `Real` holds only fractions, while Z3 has `√2` too. No formula can tell them apart if the variables occur only
    /// in sums, in comparisons and in products with literals.
    fn is_linear_in(&self, vars: &[SmtExpr], formula: SmtExpr) -> bool {
        self.formulas.parts(&[formula]).into_iter().all(|part| {
            let (op, args) = (self.formulas.op(part), self.formulas.args(part));
            let is_literal = |arg: &SmtExpr| self.formulas.is_literal(*arg);
            let is_linear = if op == Op::Multiply {
                args.iter().any(is_literal)
            } else if matches!(op, Op::Division(_)) {
                is_literal(&args[1])
            } else {
                args.is_empty() || (op.is_interpreted() && !matches!(op, Op::Select | Op::Store | Op::Convert))
            };
            is_linear || !self.mentions_any(part, vars)
        })
    }

    /// Whether no value of the sort can hold a function, whatever the type variables stand for.
    pub(super) fn holds_no_function(&mut self, sort: Sort) -> bool {
        use SortKind as K;
        let mut seen = Interner::from_iter([sort]);
        let mut next = 0;
        while let Some(&sort) = seen.get_index(next) {
            next += 1;
            let sorts = &mut self.formulas.sorts;
            if matches!(sorts.kind(sort), K::Var(_) | K::Top | K::Function(..)) || sorts.is_huge(sort) {
                return false;
            }
            if matches!(sorts.kind(sort), K::Data(..)) {
                let variants = sorts.variants(sort);
                let possible = variants.iter().filter(|variant| variant.presence != Presence::Absent);
                seen.extend(possible.flat_map(|variant| &variant.fields));
            } else {
                seen.extend(sorts.arguments(sort));
            }
        }
        true
    }

    /// Whether each element that Z3 gives the sort is a value of the language. An infinite set is not, nor is an
    /// element of a type variable that may be empty.
    pub(super) fn has_only_real_values(&mut self, sort: Sort) -> bool {
        self.is_made_of(sort, is_plain_data)
    }

    /// Whether the sort and all those in its fields, at any depth, are allowed and have values.
    fn is_made_of(&mut self, sort: Sort, is_allowed: impl Fn(&SortKind) -> bool) -> bool {
        let sorts = &mut self.formulas.sorts;
        for sort in sorts.reachable(sort, |_| true) {
            let variants = sorts.variants(sort);
            if !sorts.is_buildable(sort) || !is_allowed(sorts.kind(sort)) {
                return false;
            }
            let possible = variants.iter().filter(|variant| variant.presence != Presence::Absent);
            if possible.flat_map(|variant| &variant.fields).any(|field| !is_allowed(sorts.kind(*field))) {
                return false;
            }
        }
        true
    }
}

fn params_and_body(code: &AnalysedCode) -> (&[Param], &Term) {
    let TermKind::ForAll(params, body) = code.term.kind() else { unreachable!("this code is a quantifier") };
    (params, body)
}

/// Whether Z3's elements of such a sort are all values of the language, given that those of its fields are.
fn is_plain_data(kind: &SortKind) -> bool {
    use SortKind as K;
    match kind {
        K::Bool | K::Int | K::Real | K::Float(_) | K::Bits(_) | K::Tuple(_) | K::Sum(_) | K::Data(..) => true,
        // Z3's characters go beyond sixteen bits.
        K::String => false,
        K::Var(_) | K::Top | K::Function(..) | K::Boxed(_) => false,
        K::Array(_) | K::Elements(_) | K::Set(_) | K::Bag(_) | K::Map(..) => false,
    }
}
