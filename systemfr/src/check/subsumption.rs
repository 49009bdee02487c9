//! Type checking, `Θ; Γ ⊢ t ⇓ τ`, led by the form of the expected type.
//!
//! These rules apply once a term has been given a type, `actual`, and show that it also has the type `expected`. They
//! take the two types apart side by side, and yield a condition for each refinement that `expected` adds. The term only
//! serves to state those conditions: nothing here types it again.

use std::sync::Arc;

use ferritic_source::Located;

use super::error::{CheckError, CheckResult, ExpectedType};
use super::inference::{dependent_part, split_by_side};
use super::scope::{Scope, checker_var};
use super::typing::Typing;
use crate::derivation::Judgement;
use crate::syntax::{
    DataType, Kind, Param, Primitive, Reason, Requirement, Rewriter, Side, Signature, Substitution, Term, TermKind,
    Type, Var, alpha_equal,
};

impl Typing<'_> {
    pub(super) fn subsume(&mut self, scope: &Scope, term: &Term, actual: &Type, expected: &Type) -> CheckResult<()> {
        let judgement = || Judgement::Check(term.clone(), expected.clone());
        self.derive(judgement, |this| this.subsume_by_form(scope, term, actual, expected))
    }

    pub(super) fn subsume_by_form(
        &mut self,
        scope: &Scope,
        term: &Term,
        actual: &Type,
        expected: &Type,
    ) -> CheckResult<()> {
        if *expected == Type::Top {
            return self.check_top_2();
        }
        if alpha_equal(actual, expected) {
            return self.check_reflexive();
        }
        if self.is_subtype(actual, expected) {
            return self.check_subtype();
        }
        let base = actual.unrefined();
        match expected {
            Type::Refine(refinement) => self.check_refinement(scope, term, actual, refinement),
            Type::Subset(subset) => self.check_subset(scope, term, actual, expected, subset),
            Type::Nat if matches!(base, Type::Int) => {
                self.check_natural(scope, term, actual, Kind::Refinement);
                Ok(())
            }
            Type::Equal(left, right) if matches!(base, Type::Unit | Type::Equal(..)) => {
                self.check_equality(scope, term, actual, left, right)
            }
            Type::Forall(forall) => self.check_forall(scope, term, base, forall),
            Type::Pi(expected)
                if let Type::Pi(actual) = base
                    && actual.params.len() == expected.params.len() =>
            {
                self.check_pi(scope, term, actual, expected)
            }
            Type::Sigma(expected)
                if let Type::Sigma(actual) = base
                    && actual.len() == expected.len() =>
            {
                self.check_sigma(scope, term, actual, expected)
            }
            Type::Sum(expected) if let Type::Sum(actual) = base => self.check_sum(scope, term, actual, expected),
            Type::Poly(expected_vars, expected)
                if let Type::Poly(actual_vars, actual) = base
                    && actual_vars.len() == expected_vars.len() =>
            {
                self.check_type_abs(scope, term, (actual_vars, actual), (expected_vars, expected))
            }
            Type::Data(expected_data)
                if let Type::Data(actual_data) = base
                    && base.same_shape(expected) =>
            {
                self.check_recursive(scope, term, actual_data, expected_data)
            }
            Type::Set(_) | Type::Bag(_) | Type::Map(_) | Type::Array(_) if base.same_shape(expected) => {
                self.check_member(scope, term, actual, expected, Kind::Refinement)
            }
            Type::Unit
            | Type::Bool
            | Type::Nat
            | Type::Int
            | Type::Bits(_)
            | Type::Real
            | Type::Float(_)
            | Type::String
            | Type::Top
            | Type::Var(_)
            | Type::Pi(_)
            | Type::Sigma(_)
            | Type::Sum(_)
            | Type::Poly(..)
            | Type::Data(_)
            | Type::Equal(..)
            | Type::Set(_)
            | Type::Bag(_)
            | Type::Map(_)
            | Type::Array(_) => self.mismatch(term.span(), ExpectedType::Exactly(self.printed(expected)), actual),
        }
    }

    /// ```text
    /// t ⇑ τ
    /// ─────
    /// t ⇓ ⊤
    /// ```
    fn check_top_2(&mut self) -> CheckResult<()> {
        self.rule("Check Top 2");
        Ok(())
    }

    /// ```text
    /// t ⇑ τ
    /// ─────
    /// t ⇓ τ
    /// ```
    fn check_reflexive(&mut self) -> CheckResult<()> {
        self.rule("Check Reflexive");
        Ok(())
    }

    /// ```text
    /// t ⇑ σ    τ is σ with fewer refinements or invariants, in covariant places
    /// ─────────────────────────────────────────────────────────────────────────
    /// t ⇓ τ
    /// ```
    fn check_subtype(&mut self) -> CheckResult<()> {
        self.rule("Check Subtype");
        Ok(())
    }

    /// Whether every value of `actual` is in `expected` with no condition, because `expected` only says less.
    pub(super) fn is_subtype(&self, actual: &Type, expected: &Type) -> bool {
        if with_bases(actual).any(|actual| alpha_equal(actual, expected)) {
            return true;
        }
        let base = actual.unrefined();
        match expected {
            Type::Top => true,
            Type::Int => matches!(base, Type::Nat),
            Type::Unit => matches!(base, Type::Equal(..)),
            Type::Data(expected) => {
                let Type::Data(actual) = base else { return false };
                actual.id == expected.id
                    && actual.index == expected.index
                    && self.is_subtype_but_for_index(actual, expected)
            }
            // The shapes must agree, so `(Int, Int)` is not a `(Top, Int)`: the solver represents the two differently.
            Type::Sigma(_) | Type::Sum(_) | Type::Set(_) | Type::Bag(_) | Type::Map(_) | Type::Array(_) => {
                let Some(parts) = actual.paired_parts(expected) else { return false };
                actual.same_shape(expected) && parts.iter().all(|(actual, expected)| self.is_subtype(actual, expected))
            }
            Type::Bool | Type::Nat | Type::Bits(_) | Type::Real | Type::Float(_) | Type::String | Type::Var(_) => false,
            Type::Pi(_) | Type::Forall(_) | Type::Poly(..) | Type::Refine(_) | Type::Equal(..) => false,
            Type::Subset(_) => false,
        }
    }

    /// Compares the invariants and the type arguments of two instances of one data type.
    fn is_subtype_but_for_index(&self, actual: &DataType, expected: &DataType) -> bool {
        let id = actual.id;
        let drops_invariants = expected.bare && self.polarities.is_positive(id);
        if actual.bare != expected.bare && self.polarities.has_invariants(id) && !drops_invariants {
            return false;
        }
        actual.args.iter().zip(&expected.args).enumerate().all(|(param, (actual, expected))| {
            if alpha_equal(actual, expected) {
                return true;
            }
            self.polarities.is_covariant(id, param) && actual.same_shape(expected) && self.is_subtype(actual, expected)
        })
    }

    /// ```text
    /// t ⇓ τ    x: τ, x ≡ t ⊢ p
    /// ────────────────────────
    /// t ⇓ {x: τ | p}
    /// ```
    fn check_refinement(
        &mut self,
        scope: &Scope,
        term: &Term,
        actual: &Type,
        (param, requirement): &(Param, Requirement),
    ) -> CheckResult<()> {
        self.rule("Check Refinement");
        self.subsume(scope, term, actual, &param.ty)?;
        if let Some(constructor) = constructor_test(param.var, requirement)
            && evidently_is(scope, term, actual, constructor)
        {
            return Ok(());
        }
        // If there are inner refinements, they have just been demanded, and help more than the inferred type does.
        let known = if matches!(param.ty, Type::Refine(_)) { &param.ty } else { actual };
        self.require_refinement(scope, term, known, param.var, requirement);
        Ok(())
    }

    /// Yields the condition that a requirement on `var` holds of a term, which is known to have the type `known`.
    pub(super) fn require_refinement(
        &mut self,
        scope: &Scope,
        term: &Term,
        known: &Type,
        var: Var,
        requirement: &Requirement,
    ) {
        // An assertion is a `()` that lies inside its own clause. It is reported at the clause, not at the `()`.
        let clause = requirement.reason.clause;
        let site = if clause.contains(term.span()) { clause } else { term.span() };
        let inner = scope.define_for_goal(var, known.clone(), term);
        self.require(&inner, requirement.holds.clone(), requirement.reason, site);
    }

    /// Check Refinement for `Nat`, which is `{n: Int | 0 ≤ n}`. For a measure, `actual` may also be `Bits`.
    ///
    /// ```text
    /// t ⇑ Int    ⊢ 0 ≤ t
    /// ──────────────────
    /// t ⇓ Nat
    /// ```
    pub(super) fn check_natural(&mut self, scope: &Scope, term: &Term, actual: &Type, kind: Kind) {
        if *actual.unrefined() == Type::Nat {
            return;
        }
        let site = term.span();
        let var = checker_var("n");
        let holds = Term::number(actual, 0, site).binary(Primitive::LessEqual, Term::var(var, site));
        let requirement = Requirement { holds, reason: Reason::new(kind, site) };
        self.derive(
            || Judgement::Check(term.clone(), Type::Nat),
            |this| {
                this.rule("Check Natural");
                this.require_refinement(scope, term, actual, var, &requirement);
            },
        );
    }

    /// A `()`, or a proof of another equation, proves `left ≡ right` if that follows from what is known.
    ///
    /// ```text
    /// t ⇑ σ    σ is Unit or an equation    x: σ ⊢ t₁ ≡ t₂
    /// ───────────────────────────────────────────────────
    /// t ⇓ Eq(t₁, t₂)
    /// ```
    fn check_equality(
        &mut self,
        scope: &Scope,
        proof: &Term,
        actual: &Type,
        left: &Term,
        right: &Term,
    ) -> CheckResult<()> {
        self.rule("Check Equality");
        let inner = scope.define_for_goal(checker_var("proof"), actual.clone(), proof);
        let goal = left.clone().equals(right.clone());
        self.require(&inner, goal, Reason::new(Kind::Equality, left.span()), proof.span());
        Ok(())
    }

    /// A term has the type `∀x: A. B` if it has the type `B` for an arbitrary `x`.
    ///
    /// ```text
    /// x: τ₁ ⊢ t ⇓ τ₂
    /// ──────────────
    /// t ⇓ ∀x: τ₁. τ₂
    /// ```
    fn check_forall(
        &mut self,
        scope: &Scope,
        term: &Term,
        actual: &Type,
        (param, body): &(Param, Type),
    ) -> CheckResult<()> {
        self.rule("Check Forall");
        let site = term.span();
        let var = param.var.refresh();
        let inner = scope.declare(var, param.ty.clone(), site)?;
        let arbitrary = Term::var(var, site);
        let instance = if let Type::Forall(forall) = actual {
            let (actual_param, actual_body) = &**forall;
            self.subsume(&inner, &arbitrary, &param.ty, &actual_param.ty)?;
            actual_body.replacing(actual_param.var, &arbitrary)
        } else {
            actual.clone()
        };
        self.subsume(&inner, term, &instance, &body.replacing(param.var, &arbitrary))
    }

    /// Applies the function to arbitrary arguments that the expected signature allows, and checks the result.
    ///
    /// ```text
    /// x: τ₁ ⊢ t x ⇓ τ₂
    /// ────────────────
    /// t ⇓ Πx: τ₁. τ₂
    /// ```
    fn check_pi(
        &mut self,
        scope: &Scope,
        term: &Term,
        actual: &Arc<Signature>,
        expected: &Signature,
    ) -> CheckResult<()> {
        self.rule("Check Pi");
        let site = term.span();
        let (mut inner, function) = scope.name("function", Type::Pi(actual.clone()), term);
        let expected = Substitution::default().with_signature(expected, |_, renamed| renamed);
        for param in &expected.params {
            inner = inner.declare(param.var, param.ty.clone(), site)?;
        }
        for precondition in &expected.requires {
            inner = inner.assume(precondition.holds.clone());
        }
        let args: Vec<Term> = expected.params.iter().map(|param| Term::var(param.var, site)).collect();
        let mut instance = Substitution::default();
        self.check_arguments(&inner, actual, &args, &mut instance, site)?;
        let applied = Term::new(TermKind::Apply(function, args), site);
        self.subsume(&inner, &applied, &instance.ty(&actual.result), &expected.result)
    }

    /// ```text
    /// t.0 ⇓ τ₁    t.1 ⇓ Let x = t.0 in τ₂
    /// ───────────────────────────────────
    /// t ⇓ Σx: τ₁. τ₂
    /// ```
    fn check_sigma(
        &mut self,
        scope: &Scope,
        term: &Term,
        actual: &Arc<[Param]>,
        expected: &[Param],
    ) -> CheckResult<()> {
        self.rule("Check Sigma");
        let (inner, tuple) = scope.name("tuple", Type::Sigma(actual.clone()), term);
        let part = |at| tuple.clone().project(at);
        for at in 0..actual.len() {
            self.subsume(&inner, &part(at), &dependent_part(actual, at, part), &dependent_part(expected, at, part))?;
        }
        Ok(())
    }

    /// ```text
    /// t ⇑ σ₁ + σ₂    x: σ₁, t ≡ left(x) ⊢ x ⇓ τ₁    y: σ₂, t ≡ right(y) ⊢ y ⇓ τ₂
    /// ──────────────────────────────────────────────────────────────────────────
    /// t ⇓ τ₁ + τ₂
    /// ```
    fn check_sum(
        &mut self,
        scope: &Scope,
        term: &Term,
        actual: &Arc<[Type; 2]>,
        expected: &[Type; 2],
    ) -> CheckResult<()> {
        self.rule("Check Sum");
        let vars = [checker_var("left"), checker_var("right")];
        let scopes = split_by_side(scope, term, actual, vars)?;
        for side in [Side::Left as usize, Side::Right as usize] {
            self.subsume(&scopes[side], &Term::var(vars[side], term.span()), &actual[side], &expected[side])?;
        }
        Ok(())
    }

    /// Applies the term to arbitrary types, and checks the result.
    ///
    /// ```text
    /// X ⊢ t[X] ⇓ τ
    /// ────────────
    /// t ⇓ ∀X. τ
    /// ```
    fn check_type_abs(
        &mut self,
        scope: &Scope,
        term: &Term,
        (actual_vars, actual): (&[Var], &Type),
        (expected_vars, expected): (&[Var], &Type),
    ) -> CheckResult<()> {
        self.rule("Check Type Abs");
        let vars: Vec<Var> = expected_vars.iter().map(|var| var.refresh()).collect();
        let inner = scope.with_type_vars(&vars, term.span())?;
        let actual = Substitution::of_type_vars(actual_vars, &vars).ty(actual);
        let expected = Substitution::of_type_vars(expected_vars, &vars).ty(expected);
        let applied = Term::new(TermKind::TypeApply(term.clone(), Type::vars(&vars)), term.span());
        self.subsume(&inner, &applied, &actual, &expected)
    }

    /// The paper asks for equal indices. For a strictly positive type the expected index may also be smaller, since a
    /// value that can be unfolded `n` times can be unfolded fewer times.
    ///
    /// ```text
    /// t ⇑ Rec(m)(α ⇒ τ)    ⊢ n ≡ m, or spos(α, τ) and ⊢ n ≤ m
    /// ───────────────────────────────────────────────────────
    /// t ⇓ Rec(n)(α ⇒ τ)
    /// ```
    fn check_recursive(
        &mut self,
        scope: &Scope,
        term: &Term,
        actual: &Arc<DataType>,
        expected: &Arc<DataType>,
    ) -> CheckResult<()> {
        self.rule("Check Recursive");
        if let Some(actual_index) = &actual.index {
            let Some(expected_index) = &expected.index else {
                return Err(Located::new(term.span(), CheckError::IndexCannotBeDropped));
            };
            let relation = if self.polarities.is_positive(actual.id) { Primitive::LessEqual } else { Primitive::Equal };
            let goal = expected_index.clone().binary(relation, actual_index.clone());
            self.require(scope, goal, Reason::new(Kind::TypeIndex, expected_index.span()), term.span());
        }
        if self.is_subtype_but_for_index(actual, expected) || self.check_smaller_elements(term, actual, expected) {
            return Ok(());
        }
        let kind = if actual.bare && !expected.bare { Kind::ClassInvariant } else { Kind::Refinement };
        let (actual, expected) = (Type::Data(actual.clone()), Type::Data(expected.clone()));
        let judgement = || Judgement::Check(term.clone(), expected.clone());
        self.derive(judgement, |this| this.check_member(scope, term, &actual, &expected, kind))
    }

    /// `x ⇓ D[{e: A | size(e) < size(x)}]` for a variable `x: D[A]`, if `size` counts every `A` that a `D` holds. This
    /// lets a function on trees call itself through `children.map(…)`. Says whether the rule applies.
    ///
    /// ```text
    /// x ⇑ D[τ]    size counts every τ that a D holds
    /// ──────────────────────────────────────────────
    /// x ⇓ D[{e: τ | size(e) < size(x)}]
    /// ```
    fn check_smaller_elements(&mut self, term: &Term, actual: &DataType, expected: &DataType) -> bool {
        if term.as_var().is_none() || actual.bare != expected.bare || actual.index.is_some() {
            return false;
        }
        for (param, (actual_arg, expected_arg)) in actual.args.iter().zip(&expected.args).enumerate() {
            if alpha_equal(actual_arg, expected_arg) {
                continue;
            }
            if !self.polarities.size_counts_all(self.program, actual.id, param)
                || !alpha_equal(&Type::smaller_than(actual_arg.clone(), term), expected_arg)
            {
                return false;
            }
        }
        self.rule("Check Smaller Elements");
        true
    }

    /// A refinement inside a container, as in `Set[{x: Int | 0 < x}]`, becomes a condition on all that it holds.
    ///
    /// ```text
    /// t ⇑ σ    σ and τ differ only where a value can be looked at    ⊢ t is a member of τ
    /// ───────────────────────────────────────────────────────────────────────────────────
    /// t ⇓ τ
    /// ```
    fn check_member(
        &mut self,
        scope: &Scope,
        term: &Term,
        actual: &Type,
        expected: &Type,
        kind: Kind,
    ) -> CheckResult<()> {
        self.rule("Check Member");
        let site = term.span();
        if !self.polarities.is_observable(self.program, actual, expected) {
            return self.mismatch(site, ExpectedType::Exactly(self.printed(expected)), actual);
        }
        let (inner, value) = scope.name("value", actual.clone(), term);
        self.require(&inner, Term::new(TermKind::Member(value, expected.clone()), site), Reason::new(kind, site), site);
        Ok(())
    }
}

/// The position of `C`, if the requirement is just `var is C`.
pub(super) fn constructor_test(var: Var, requirement: &Requirement) -> Option<usize> {
    let TermKind::Is(tested, _, constructor) = requirement.holds.kind() else { return None };
    (tested.as_var() == Some(var)).then_some(*constructor)
}

/// Whether a hypothesis or the term's type says outright that the term was built with a constructor.
pub(super) fn evidently_is(scope: &Scope, term: &Term, ty: &Type, constructor: usize) -> bool {
    let says_so = |ty: &Type| {
        let Type::Refine(refinement) = ty else { return false };
        let (param, requirement) = &**refinement;
        constructor_test(param.var, requirement) == Some(constructor)
    };
    scope.knows_constructor(term, constructor) || with_bases(ty).any(says_so)
}

/// A type, then the type that it refines, and so on.
fn with_bases(ty: &Type) -> impl Iterator<Item = &Type> {
    std::iter::successors(Some(ty), |ty| ty.refined_type())
}
