//! The rules for `⊥`, singletons, `∩`, `∪`, `∃`, refinement by type and judgements, for which the paper has none.
//!
//! A term is checked against one of these types where the type is expected. It is taken out of one by `#cast[τ](t)`,
//! since that may change how the value is represented: a `Nat || Bool` is not stored as a `Nat` is. Where the forms of
//! the types do not settle a judgement, Check Judgement leaves it to the solver, which knows what each form means.

use super::error::CheckResult;
use super::scope::{Scope, checker_var};
use super::typing::Typing;
use crate::derivation::Judgement;
use crate::syntax::{Kind, Param, Primitive, Reason, Subset, SubsetForm, Term, TermKind, Type, Var, let_type};

impl Typing<'_> {
    /// Shows that a term of the type `actual` is in `expected`, which is `subset`.
    pub(super) fn check_subset(
        &mut self,
        scope: &Scope,
        term: &Term,
        actual: &Type,
        expected: &Type,
        subset: &Subset,
    ) -> CheckResult<()> {
        self.subsume(scope, term, actual, &subset.base)?;
        match &subset.form {
            SubsetForm::Bottom => self.check_bottom(scope, term, actual),
            SubsetForm::Singleton(only) => self.check_singleton(scope, term, actual, only),
            SubsetForm::Intersection(other) => self.check_intersection(scope, term, actual, other),
            SubsetForm::Union(sides) => self.check_union(scope, term, actual, expected, sides),
            SubsetForm::Judgement(subject, ty) => self.check_judgement_as_type(scope, term, actual, subject, ty),
            SubsetForm::Exists(..) | SubsetForm::Inhabited(..) => self.check_judgement(scope, term, actual, expected),
        }
    }

    /// ```text
    /// t ⇑ τ    x: τ ⊢ false
    /// ─────────────────────
    /// t ⇓ ⊥
    /// ```
    fn check_bottom(&mut self, scope: &Scope, term: &Term, actual: &Type) -> CheckResult<()> {
        self.rule("Check Bottom");
        let (inner, _) = scope.name("value", actual.clone(), term);
        self.require_of_value(&inner, Term::bool(false, term.span()));
        Ok(())
    }

    /// ```text
    /// t ⇓ τ    ⊢ t ≡ s
    /// ────────────────
    /// t ⇓ {τ = s}
    /// ```
    fn check_singleton(&mut self, scope: &Scope, term: &Term, actual: &Type, only: &Term) -> CheckResult<()> {
        self.rule("Check Singleton");
        let (inner, value) = scope.name("value", actual.clone(), term);
        self.require_of_value(&inner, value.equals(only.clone()));
        Ok(())
    }

    /// ```text
    /// t ⇓ τ₁    t ⇓ τ₂
    /// ────────────────
    /// t ⇓ τ₁ ∩ τ₂
    /// ```
    fn check_intersection(&mut self, scope: &Scope, term: &Term, actual: &Type, other: &Type) -> CheckResult<()> {
        self.rule("Check Intersection");
        self.convert(scope, term, actual, other)
    }

    /// Applies if one side is evident, or is the only one of the term's shape. Otherwise the side may depend on values.
    ///
    /// ```text
    /// t ⇓ τᵢ
    /// ───────────
    /// t ⇓ τ₁ ∪ τ₂
    /// ```
    fn check_union(
        &mut self,
        scope: &Scope,
        term: &Term,
        actual: &Type,
        union: &Type,
        sides: &[Type; 2],
    ) -> CheckResult<()> {
        let could_hold = |side: &&Type| side.same_shape(actual) || is_shapeless(side) || is_shapeless(actual);
        let possible: Vec<&Type> = sides.iter().filter(could_hold).collect();
        let evident = sides.iter().find(|side| self.is_subtype(actual, side));
        let Some(side) = evident.or(if let [only] = possible[..] { Some(only) } else { None }) else {
            return self.check_judgement(scope, term, actual, union);
        };
        self.rule("Check Union");
        self.convert(scope, term, actual, side)
    }

    /// ```text
    /// t ⇓ Unit    s ⇓ τ
    /// ─────────────────
    /// t ⇓ [s : τ]
    /// ```
    fn check_judgement_as_type(
        &mut self,
        scope: &Scope,
        proof: &Term,
        actual: &Type,
        subject: &Term,
        ty: &Type,
    ) -> CheckResult<()> {
        self.rule("Check Judgement As Type");
        let (inner, _) = scope.name("proof", actual.clone(), proof);
        // The subject was typed with the judgement, but may have lost annotations since, so only a path is sure to be
        // typed alike. A type that has been moved may bind its variables a second time.
        let found = if is_path(subject) {
            self.without_conditions(|this| this.infer(&inner, subject))
        } else {
            self.infer(&inner, subject)
        };
        let found = found.unwrap_or(Type::Top);
        self.convert(&inner, subject, &found, ty)
    }

    /// `inst(t, w)` gives the witness `w` for a `∃` or a refinement by type.
    pub(super) fn check_by_witness(
        &mut self,
        scope: &Scope,
        term: &Term,
        witness: &Term,
        expected: &Subset,
    ) -> CheckResult<()> {
        match &expected.form {
            SubsetForm::Exists(param, body) => self.check_exists(scope, term, witness, param, body),
            SubsetForm::Inhabited(var, proposition) => {
                self.check_refinement_by_type(scope, term, witness, &expected.base, (*var, proposition))
            }
            SubsetForm::Bottom
            | SubsetForm::Singleton(_)
            | SubsetForm::Intersection(_)
            | SubsetForm::Union(_)
            | SubsetForm::Judgement(..) => unreachable!("this rule is chosen only for a type that takes a witness"),
        }
    }

    /// ```text
    /// w ⇓ τ₁    t ⇓ Let x = w in τ₂
    /// ─────────────────────────────
    /// inst(t, w) ⇓ ∃x: τ₁. τ₂
    /// ```
    fn check_exists(
        &mut self,
        scope: &Scope,
        term: &Term,
        witness: &Term,
        param: &Param,
        body: &Type,
    ) -> CheckResult<()> {
        self.rule("Check Exists");
        self.check(scope, witness, &param.ty)?;
        let (inner, witness) = scope.name(param.var.name, param.ty.clone(), witness);
        self.check(&inner, term, &let_type(param.var, &witness, body))
    }

    /// ```text
    /// t ⇓ τ₁    w ⇓ Let x = t in τ₂
    /// ─────────────────────────────
    /// inst(t, w) ⇓ {x: τ₁ where τ₂}
    /// ```
    fn check_refinement_by_type(
        &mut self,
        scope: &Scope,
        term: &Term,
        proof: &Term,
        base: &Type,
        (var, proposition): (Var, &Type),
    ) -> CheckResult<()> {
        self.rule("Check Refinement By Type");
        self.check(scope, term, base)?;
        let (inner, value) = scope.name(var.name, base.clone(), term);
        self.check(&inner, proof, &let_type(var, &value, proposition))
    }

    /// The solver is asked whether the value is in the type.
    ///
    /// ```text
    /// t ⇑ τ′    x: τ′, x ≡ t ⊢ [x : τ]
    /// ────────────────────────────────
    /// t ⇓ τ
    /// ```
    fn check_judgement(&mut self, scope: &Scope, term: &Term, actual: &Type, expected: &Type) -> CheckResult<()> {
        self.rule("Check Judgement");
        let (inner, value) = scope.name("value", actual.clone(), term);
        self.require_of_value(&inner, has_type(&value, expected));
        Ok(())
    }

    fn require_of_value(&mut self, scope: &Scope, goal: Term) {
        let site = goal.span();
        self.require(scope, goal, Reason::new(Kind::Refinement, site), site);
    }

    /// ```text
    /// t ⇓ τ
    /// ───────────────
    /// #cast[τ](t) ⇑ τ
    /// ```
    pub(super) fn infer_cast(&mut self, scope: &Scope, target: &Type, term: &Term) -> CheckResult<Type> {
        self.rule("Infer Cast");
        self.well_formed(scope, target, term.span())?;
        let actual = self.infer(scope, term)?;
        self.convert(scope, term, &actual, target)?;
        Ok(target.clone())
    }

    /// Like [`Typing::subsume`], but the two types need not represent their values alike.
    fn convert(&mut self, scope: &Scope, term: &Term, actual: &Type, expected: &Type) -> CheckResult<()> {
        let judgement = || Judgement::Check(term.clone(), expected.clone());
        self.derive(judgement, |this| this.convert_by_form(scope, term, actual, expected))
    }

    fn convert_by_form(&mut self, scope: &Scope, term: &Term, actual: &Type, expected: &Type) -> CheckResult<()> {
        let outermost = outermost_subset(actual).filter(|_| !self.is_subtype(actual, expected));
        match outermost.map(|subset| &subset.form) {
            Some(SubsetForm::Bottom) => self.check_from_bottom(),
            Some(SubsetForm::Union(sides)) => self.check_from_union(scope, term, actual, sides, expected),
            Some(SubsetForm::Exists(param, body)) => {
                self.check_from_exists(scope, term, actual, (param, body), expected)
            }
            Some(SubsetForm::Intersection(other))
                if !fits_by_form(actual, expected) || self.is_subtype(other, expected) =>
            {
                self.check_from_intersection(scope, term, actual, other, expected)
            }
            Some(_) | None if fits_by_form(actual, expected) => self.subsume_by_form(scope, term, actual, expected),
            Some(_) | None => self.check_judgement(scope, term, actual, expected),
        }
    }

    /// ```text
    /// t ⇑ ⊥
    /// ─────
    /// t ⇓ τ
    /// ```
    fn check_from_bottom(&mut self) -> CheckResult<()> {
        self.rule("Check From Bottom");
        Ok(())
    }

    /// ```text
    /// t ⇑ τ₁ ∩ τ₂    x: τ₂, x ≡ t ⊢ x ⇓ τ
    /// ───────────────────────────────────
    /// t ⇓ τ
    /// ```
    fn check_from_intersection(
        &mut self,
        scope: &Scope,
        term: &Term,
        actual: &Type,
        other: &Type,
        expected: &Type,
    ) -> CheckResult<()> {
        self.rule("Check From Intersection");
        let (inner, value) = scope.name("value", actual.clone(), term);
        self.convert_supposing(&inner, &value, other, expected)
    }

    /// ```text
    /// t ⇑ τ₁ ∪ τ₂    x: τ₁, x ≡ t ⊢ x ⇓ τ    x: τ₂, x ≡ t ⊢ x ⇓ τ
    /// ───────────────────────────────────────────────────────────
    /// t ⇓ τ
    /// ```
    fn check_from_union(
        &mut self,
        scope: &Scope,
        term: &Term,
        actual: &Type,
        sides: &[Type; 2],
        expected: &Type,
    ) -> CheckResult<()> {
        self.rule("Check From Union");
        let (inner, value) = scope.name("value", actual.clone(), term);
        sides.iter().try_for_each(|side| self.convert_supposing(&inner, &value, side, expected))
    }

    /// ```text
    /// t ⇑ ∃y: τ₁. τ₂    y: τ₁, x: τ₂, x ≡ t ⊢ x ⇓ τ
    /// ─────────────────────────────────────────────
    /// t ⇓ τ
    /// ```
    fn check_from_exists(
        &mut self,
        scope: &Scope,
        term: &Term,
        actual: &Type,
        (param, body): (&Param, &Type),
        expected: &Type,
    ) -> CheckResult<()> {
        self.rule("Check From Exists");
        let (inner, value) = scope.name("value", actual.clone(), term);
        let witness = param.var.refresh();
        let inner = inner.declare(witness, param.ty.clone(), term.span())?;
        self.convert_supposing(&inner, &value, &body.replacing(param.var, &Term::var(witness, term.span())), expected)
    }

    /// Shows that a variable is in `expected` where it is in `supposed`.
    fn convert_supposing(&mut self, scope: &Scope, value: &Term, supposed: &Type, expected: &Type) -> CheckResult<()> {
        let site = value.span();
        let view = checker_var("value");
        let inner = scope.assume(has_type(value, supposed)).define(view, supposed.clone(), &cast(value, supposed))?;
        self.convert(&inner, &Term::var(view, site), supposed, expected)
    }
}

/// The formula `[t : τ]`.
pub(super) fn has_type(term: &Term, ty: &Type) -> Term {
    Type::judgement(term.clone(), ty.clone()).has_a_value(term.span())
}

pub(super) fn cast(term: &Term, ty: &Type) -> Term {
    Term::new(TermKind::Primitive(Primitive::Cast, vec![ty.clone()], vec![term.clone()]), term.span())
}

/// Whether `inst(t, w)` against this type gives it a witness.
pub(super) fn takes_witness(subset: &Subset) -> bool {
    matches!(subset.form, SubsetForm::Exists(..) | SubsetForm::Inhabited(..))
}

/// The first subset under the refinements of a type.
fn outermost_subset(ty: &Type) -> Option<&Subset> {
    if let Type::Refine(refinement) = ty { outermost_subset(&refinement.0.ty) } else { ty.as_subset() }
}

/// Whether the type says nothing of how its values are represented.
fn is_shapeless(ty: &Type) -> bool {
    *ty.unrefined() == Type::Top
}

/// Whether the rules of subsumption apply, which never give a value another representation but that of `Top`.
fn fits_by_form(actual: &Type, expected: &Type) -> bool {
    actual.same_shape(expected) || is_shapeless(expected)
}

fn is_path(term: &Term) -> bool {
    if let TermKind::Field { of, .. } | TermKind::Project(of, _) = term.kind() {
        is_path(of)
    } else {
        term.as_var().is_some()
    }
}
