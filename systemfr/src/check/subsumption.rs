//! The checking rules that take a type apart. The term has been typed already, so nothing here types it again.

use std::sync::Arc;

use ferritic_source::Diagnostic;

use super::inference::{dependent_part, either_side, renamed};
use super::scope::Scope;
use super::{Judgement, Typed, Typing, checker_var};
use crate::syntax::{
    DataType, Kind, Param, Primitive, Reason, Requirement, Rewriter, Signature, Substitution, Term, TermKind, Type,
    Var, alpha_equal,
};

/// The constructor, if a refinement says only that its variable was built with it.
pub(super) fn constructor_test(var: Var, condition: &Requirement) -> Option<usize> {
    match condition.holds.kind() {
        TermKind::Is(tested, _, constructor) if tested.as_var() == Some(var) => Some(*constructor),
        _ => None,
    }
}

/// A type and each type that it refines.
fn refinements(ty: &Type) -> impl Iterator<Item = &Type> {
    std::iter::successors(Some(ty), |ty| match ty {
        Type::Refine(refinement) => Some(&refinement.0.ty),
        _ => None,
    })
}

/// Whether the hypotheses or the type say in so many words that a term was built with a constructor.
pub(super) fn evidently_is(scope: &Scope, term: &Term, ty: &Type, constructor: usize) -> bool {
    let says_so = |ty: &Type| matches!(ty, Type::Refine(by) if constructor_test(by.0.var, &by.1) == Some(constructor));
    scope.knows_constructor(term, constructor) || refinements(ty).any(says_so)
}

impl Typing<'_> {
    pub(super) fn subsume(&mut self, scope: &Scope, term: &Term, actual: &Type, expected: &Type) -> Typed<()> {
        let judgement = || Judgement::Check(term.clone(), expected.clone());
        self.derive(judgement, |this| this.subsume_by_shape(scope, term, actual, expected))
    }

    pub(super) fn subsume_by_shape(&mut self, scope: &Scope, term: &Term, actual: &Type, expected: &Type) -> Typed<()> {
        if self.is_subtype(actual, expected) {
            self.check_reflexive(expected);
            return Ok(());
        }
        let site = term.span();
        match (actual.unrefined(), expected) {
            (_, Type::Refine(refinement)) => {
                self.rule("Check Refinement");
                let (param, condition) = &**refinement;
                self.subsume(scope, term, actual, &param.ty)?;
                if !constructor_test(param.var, condition)
                    .is_some_and(|wanted| evidently_is(scope, term, actual, wanted))
                {
                    // What was proved of the term a moment ago helps more than what was inferred for it.
                    let known = if matches!(param.ty, Type::Refine(_)) { &param.ty } else { actual };
                    self.require_refinement(scope, term, known, param.var, condition);
                }
                Ok(())
            }
            (Type::Int, Type::Nat) => {
                self.check_natural(scope, term, actual, Kind::Refinement);
                Ok(())
            }
            (Type::Unit | Type::Equal(..), Type::Equal(left, right)) => {
                self.rule("Check Equality");
                let known = scope.about(checker_var("proof"), actual.clone(), term);
                self.require(
                    &known,
                    left.clone().equals(right.clone()),
                    Reason::new(Kind::Equality, left.span()),
                    site,
                );
                Ok(())
            }
            (actual, Type::Forall(all)) => self.check_forall(scope, term, actual, all),
            (Type::Pi(actual), Type::Pi(expected)) if actual.params.len() == expected.params.len() => {
                self.check_pi(scope, term, actual, expected)
            }
            (Type::Sigma(actual), Type::Sigma(expected)) if actual.len() == expected.len() => {
                self.check_sigma(scope, term, actual, expected)
            }
            (Type::Sum(actual), Type::Sum(expected)) => self.check_sum(scope, term, actual, expected),
            (Type::Poly(bound, actual), Type::Poly(vars, expected)) if bound.len() == vars.len() => {
                self.check_type_abs(scope, term, (bound, actual), (vars, expected))
            }
            (Type::Data(have), Type::Data(want)) if actual.same_shape(expected) => {
                self.check_recursive(scope, term, have, want)
            }
            (Type::Set(_) | Type::Bag(_) | Type::Map(_) | Type::Array(_), _) if actual.same_shape(expected) => {
                self.check_member(scope, term, actual, expected, Kind::Refinement)
            }
            _ => self.mismatch(site, &format!("`{}`", self.show(expected)), actual),
        }
    }

    fn check_reflexive(&mut self, expected: &Type) {
        self.rule(if *expected == Type::Top { "Check Top 2" } else { "Check Reflexive" });
    }

    /// Inclusion that needs no condition: `expected` only forgets what `actual` says.
    fn is_subtype(&self, actual: &Type, expected: &Type) -> bool {
        if refinements(actual).any(|actual| alpha_equal(actual, expected)) {
            return true;
        }
        let all = |pairs: Option<Vec<(&Type, &Type)>>| {
            pairs.is_some_and(|pairs| pairs.iter().all(|(a, e)| self.is_subtype(a, e)))
        };
        match (actual.unrefined(), expected) {
            (_, Type::Top) | (Type::Nat, Type::Int) | (Type::Equal(..), Type::Unit) => true,
            (Type::Data(have), Type::Data(want)) => {
                let same_index = have.index == want.index;
                have.id == want.id && same_index && self.fits_but_for_index(have, want)
            }
            // A `Top` inside would change how the value is represented to the solver.
            (_, Type::Sigma(_) | Type::Sum(_) | Type::Set(_) | Type::Bag(_) | Type::Map(_) | Type::Array(_)) => {
                actual.same_shape(expected) && all(actual.paired_parts(expected))
            }
            _ => false,
        }
    }

    fn fits_but_for_index(&self, have: &DataType, want: &DataType) -> bool {
        let fits = |(at, (actual, expected)): (usize, (&Type, &Type))| {
            alpha_equal(actual, expected)
                || self.polarities.is_covariant(have.id, at)
                    && actual.same_shape(expected)
                    && self.is_subtype(actual, expected)
        };
        let invariants_fit = have.bare == want.bare
            || !self.polarities.has_invariants(have.id)
            || want.bare && self.polarities.is_positive(have.id);
        invariants_fit && have.args.iter().zip(&want.args).enumerate().all(fits)
    }

    pub(super) fn require_refinement(
        &mut self,
        scope: &Scope,
        term: &Term,
        known: &Type,
        var: Var,
        condition: &Requirement,
    ) {
        // An assertion is about its condition, not about the `()` that carries it.
        let site = if condition.reason.clause.contains(term.span()) { condition.reason.clause } else { term.span() };
        self.require(&scope.about(var, known.clone(), term), condition.holds.clone(), condition.reason, site);
    }

    /// `Nat` is `{n: Int | 0 ≤ n}`; for a measure, `Bits` will do too.
    pub(super) fn check_natural(&mut self, scope: &Scope, term: &Term, actual: &Type, kind: Kind) {
        let site = term.span();
        if *actual.unrefined() == Type::Nat {
            return;
        }
        let zero = Term::number(actual, 0, site);
        self.derive(
            || Judgement::Check(term.clone(), Type::Nat),
            |this| {
                this.rule("Check Refinement");
                let var = checker_var("n");
                let holds = zero.binary(Primitive::LessEqual, Term::var(var, site));
                this.require_refinement(
                    scope,
                    term,
                    actual,
                    var,
                    &Requirement { holds, reason: Reason::new(kind, site) },
                );
            },
        );
    }

    fn check_forall(&mut self, scope: &Scope, term: &Term, actual: &Type, (param, body): &(Param, Type)) -> Typed<()> {
        self.rule("Check Forall");
        let site = term.span();
        let var = param.var.refresh();
        let (inner, at) = (scope.declare(var, param.ty.clone(), site)?, Term::var(var, site));
        let instance = match actual {
            Type::Forall(all) => {
                self.subsume(&inner, &at, &param.ty, &all.0.ty).map(|()| renamed(&all.1, all.0.var, &at))?
            }
            _ => actual.clone(),
        };
        self.subsume(&inner, term, &instance, &renamed(body, param.var, &at))
    }

    fn check_pi(&mut self, scope: &Scope, term: &Term, actual: &Arc<Signature>, expected: &Signature) -> Typed<()> {
        self.rule("Check Pi");
        let site = term.span();
        let (mut inner, function) = scope.name("function", Type::Pi(actual.clone()), term);
        let expected = Substitution::default().with_signature(expected, |_, fresh| fresh);
        for param in &expected.params {
            inner = inner.declare(param.var, param.ty.clone(), site)?;
        }
        let inner = expected.requires.iter().fold(inner, |inner, condition| inner.assume(condition.holds.clone()));
        let args: Vec<Term> = expected.params.iter().map(|param| Term::var(param.var, site)).collect();
        let mut instance = Substitution::default();
        self.apply_signature(&inner, actual, &args, &mut instance, site)?;
        let applied = Term::new(TermKind::Apply(function, args), site);
        self.subsume(&inner, &applied, &instance.ty(&actual.result), &expected.result)
    }

    fn check_sigma(&mut self, scope: &Scope, term: &Term, actual: &Arc<[Param]>, expected: &[Param]) -> Typed<()> {
        self.rule("Check Sigma");
        let (inner, tuple) = scope.name("tuple", Type::Sigma(actual.clone()), term);
        let part = |at| tuple.clone().project(at);
        (0..actual.len()).try_for_each(|at| {
            self.subsume(&inner, &part(at), &dependent_part(actual, at, part), &dependent_part(expected, at, part))
        })
    }

    fn check_sum(&mut self, scope: &Scope, term: &Term, actual: &Arc<[Type; 2]>, expected: &[Type; 2]) -> Typed<()> {
        self.rule("Check Sum");
        let vars = [checker_var("left"), checker_var("right")];
        let scopes = either_side(scope, term, actual, vars)?;
        (0..2)
            .try_for_each(|at| self.subsume(&scopes[at], &Term::var(vars[at], term.span()), &actual[at], &expected[at]))
    }

    fn check_type_abs(
        &mut self,
        scope: &Scope,
        term: &Term,
        actual: (&[Var], &Type),
        expected: (&[Var], &Type),
    ) -> Typed<()> {
        self.rule("Check Type Abs");
        let vars: Vec<Var> = expected.0.iter().map(|var| var.refresh()).collect();
        let args: Vec<Type> = vars.iter().copied().map(Type::Var).collect();
        let [actual, expected] = [actual, expected].map(|(bound, body)| Substitution::of_types(bound, &args).ty(body));
        let applied = Term::new(TermKind::TypeApply(term.clone(), args), term.span());
        self.subsume(&scope.with_type_vars(&vars, term.span())?, &applied, &actual, &expected)
    }

    /// The paper asks for equal indices. A strictly positive type only grows as its index falls.
    fn check_recursive(&mut self, scope: &Scope, term: &Term, have: &Arc<DataType>, want: &Arc<DataType>) -> Typed<()> {
        self.rule("Check Recursive");
        let site = term.span();
        match (&have.index, &want.index) {
            (None, _) => {}
            (Some(_), None) => {
                let message = "this value is known only up to an index, but is used where there is none";
                return Err(Diagnostic::new(site, message));
            }
            (Some(known), Some(wanted)) => {
                let relation =
                    if self.polarities.is_positive(have.id) { Primitive::LessEqual } else { Primitive::Equal };
                let goal = wanted.clone().binary(relation, known.clone());
                self.require(scope, goal, Reason::new(Kind::TypeIndex, wanted.span()), site);
            }
        }
        if self.fits_but_for_index(have, want) || self.check_smaller_elements(term, have, want) {
            return Ok(());
        }
        let kind = if have.bare && !want.bare { Kind::ClassInvariant } else { Kind::Refinement };
        self.check_member(scope, term, &Type::Data(have.clone()), &Type::Data(want.clone()), kind)
    }

    /// What a value holds outside any function is smaller than the value: `t ⇓ D[{x: A | size(x) < size(t)}]`.
    fn check_smaller_elements(&mut self, term: &Term, have: &DataType, want: &DataType) -> bool {
        let bounded = |(at, (actual, expected)): (usize, (&Type, &Type))| {
            alpha_equal(actual, expected)
                || self.polarities.holds_only_directly(self.program, have.id, at)
                    && alpha_equal(&Type::smaller_than(actual.clone(), term), expected)
        };
        let fits = term.as_var().is_some()
            && have.bare == want.bare
            && have.index.is_none()
            && have.args.iter().zip(&want.args).enumerate().all(bounded);
        if fits {
            self.rule("Check Smaller Elements");
        }
        fits
    }

    /// A refinement inside a container is a property of all that it holds.
    fn check_member(&mut self, scope: &Scope, term: &Term, actual: &Type, expected: &Type, kind: Kind) -> Typed<()> {
        let site = term.span();
        if !self.polarities.is_observable(self.program, actual, expected) {
            return self.mismatch(site, &format!("`{}`", self.show(expected)), actual);
        }
        let (inner, value) = scope.name("value", actual.clone(), term);
        self.require(&inner, Term::new(TermKind::Member(value, expected.clone()), site), Reason::new(kind, site), site);
        Ok(())
    }
}
