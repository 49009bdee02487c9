//! Type checking, `Θ; Γ ⊢ t ⇓ τ`, led by the form of the term.
//!
//! A branch, a `let`, a tuple or a lambda passes the expected type on to its parts, so that each condition arises at
//! the part that must meet it. Any other term has its type inferred, and [`super::subsumption`] compares the two types.
//! The rules here for tuples and abstractions are derived from the paper's, which are there.

use super::error::CheckResult;
use super::scope::{NamedValues, Scope};
use super::subsets::takes_witness;
use super::typing::Typing;
use crate::derivation::Judgement;
use crate::syntax::{
    Branch, Param, Requirement, Rewriter, Signature, Substitution, Term, TermKind, Type, Var, alpha_equal,
};

impl Typing<'_> {
    pub(super) fn check(&mut self, scope: &Scope, term: &Term, expected: &Type) -> CheckResult<()> {
        let judgement = || Judgement::Check(term.clone(), expected.clone());
        self.derive(judgement, |this| this.check_by_form(scope, term, expected))
    }

    fn check_by_form(&mut self, scope: &Scope, term: &Term, expected: &Type) -> CheckResult<()> {
        match term.kind() {
            TermKind::If(condition, then, otherwise) => self.check_if(scope, condition, then, otherwise, expected),
            TermKind::Match(on, zero, successor) => self.check_match(scope, on, zero, successor, expected),
            TermKind::EitherMatch(on, left, right) => self.check_either_match(scope, on, left, right, expected),
            TermKind::Let { var, ty, value, body } => self.check_let(scope, *var, ty.as_ref(), value, body, expected),
            TermKind::Fix(group, body) => self.check_local_functions(scope, group, body, expected),
            TermKind::Unfold { positive, folded, branch } => {
                self.check_unfold(scope, *positive, folded, branch, expected)
            }
            TermKind::TypeCase { .. } => {
                self.infer_type_case(scope, term, Some(expected))?;
                Ok(())
            }
            TermKind::Instantiate(inner, witness)
                if let Some(subset) = expected.as_subset().filter(|subset| takes_witness(subset)) =>
            {
                self.at_index_zero(false, |this| this.check_by_witness(scope, inner, witness, subset))
            }
            TermKind::Error(ty, _) if ty.same_shape(expected) => self.check_err(scope, term),
            TermKind::Lambda(..) | TermKind::TypeLambda(..) if self.is_at_index_zero && *expected == Type::Top => {
                self.check_top_1()
            }
            TermKind::Tuple(_) | TermKind::Lambda(..) if let Type::Refine(refinement) = expected => {
                self.check_refined_value(scope, term, refinement)
            }
            TermKind::Tuple(components)
                if let Type::Sigma(parts) = expected
                    && components.len() == parts.len() =>
            {
                self.check_tuple(scope, components, parts)
            }
            TermKind::Lambda(params, body)
                if let Type::Pi(signature) = expected
                    && has_same_domain(params, signature) =>
            {
                self.check_lambda(scope, params, body, signature)
            }
            TermKind::TypeLambda(vars, body)
                if let Type::Poly(bound, ty) = expected
                    && vars.len() == bound.len() =>
            {
                let body_type = Substitution::of_type_vars(bound, vars).ty(ty);
                self.check_type_lambda(scope, term, vars, body, &body_type)
            }
            TermKind::Var(_)
            | TermKind::Literal(_)
            | TermKind::Lambda(..)
            | TermKind::Apply(..)
            | TermKind::TypeLambda(..)
            | TermKind::TypeApply(..)
            | TermKind::Instantiate(..)
            | TermKind::Tuple(_)
            | TermKind::Project(..)
            | TermKind::Inject(..)
            | TermKind::Succ(_)
            | TermKind::Rec { .. }
            | TermKind::Fold { .. }
            | TermKind::Is(..)
            | TermKind::Field { .. }
            | TermKind::Error(..)
            | TermKind::Refl(..)
            | TermKind::Size(..)
            | TermKind::Primitive(..)
            | TermKind::ForAll(..)
            | TermKind::Choose(..)
            | TermKind::Member(..) => {
                let inferred = self.infer(scope, term)?;
                self.subsume_by_form(scope, term, &inferred, expected)
            }
        }
    }

    /// ```text
    /// c ⇓ Bool    c ≡ true ⊢ t₁ ⇓ τ    c ≡ false ⊢ t₂ ⇓ τ
    /// ───────────────────────────────────────────────────
    /// if c then t₁ else t₂ ⇓ τ
    /// ```
    fn check_if(
        &mut self,
        scope: &Scope,
        condition: &Term,
        then: &Term,
        otherwise: &Term,
        expected: &Type,
    ) -> CheckResult<()> {
        self.rule("Check If");
        let [if_true, if_false] = self.if_premises(scope, condition)?;
        self.check(&if_true, then, expected)?;
        self.check(&if_false, otherwise, expected)
    }

    /// ```text
    /// t ⇓ Nat    t ≡ zero ⊢ t₁ ⇓ τ    n: Nat, t ≡ succ(n) ⊢ t₂ ⇓ τ
    /// ────────────────────────────────────────────────────────────
    /// match(t, t₁, n ⇒ t₂) ⇓ τ
    /// ```
    fn check_match(
        &mut self,
        scope: &Scope,
        on: &Term,
        zero: &Term,
        successor: &Branch,
        expected: &Type,
    ) -> CheckResult<()> {
        self.rule("Check Match");
        let [at_zero, above_zero] = self.match_premises(scope, on, successor)?;
        self.check(&at_zero, zero, expected)?;
        self.check(&above_zero, &successor.body, expected)
    }

    /// ```text
    /// t ⇑ σ₁ + σ₂    x: σ₁, t ≡ left(x) ⊢ t₁ ⇓ τ    y: σ₂, t ≡ right(y) ⊢ t₂ ⇓ τ
    /// ──────────────────────────────────────────────────────────────────────────
    /// either_match(t, x ⇒ t₁, y ⇒ t₂) ⇓ τ
    /// ```
    fn check_either_match(
        &mut self,
        scope: &Scope,
        on: &Term,
        left: &Branch,
        right: &Branch,
        expected: &Type,
    ) -> CheckResult<()> {
        self.rule("Check Either Match");
        let [on_left, on_right] = self.either_premises(scope, on, [left.var, right.var])?;
        self.check(&on_left, &left.body, expected)?;
        self.check(&on_right, &right.body, expected)
    }

    /// ```text
    /// t₁ ⇑ τ₁    x: τ₁, x ≡ t₁ ⊢ t₂ ⇓ τ
    /// ─────────────────────────────────
    /// let x = t₁ in t₂ ⇓ τ
    /// ```
    fn check_let(
        &mut self,
        scope: &Scope,
        var: Var,
        annotation: Option<&Type>,
        value: &Term,
        body: &Term,
        expected: &Type,
    ) -> CheckResult<()> {
        self.rule("Check Let");
        let inner = self.let_premises(scope, var, annotation, value)?;
        self.check(&inner, body, expected)
    }

    /// Infer Err demands `false`. Where that holds, so does every refinement, so those of the expected type are
    /// skipped.
    ///
    /// ```text
    /// err[σ] ⇑ σ    σ has the shape of τ
    /// ──────────────────────────────────
    /// err[σ] ⇓ τ
    /// ```
    fn check_err(&mut self, scope: &Scope, error: &Term) -> CheckResult<()> {
        self.rule("Check Err");
        self.infer(scope, error)?;
        Ok(())
    }

    /// An abstraction is a value already, so it has the type `Top` whatever its body is. The solver must then keep out
    /// of that body, so the rule is used only where the solver knows that it may have been: for the whole body of a
    /// function, and for a field at the index zero. Elsewhere the abstraction is typed.
    ///
    /// ```text
    /// v is a value
    /// ────────────
    /// v ⇓ ⊤
    /// ```
    pub(super) fn check_top_1(&mut self) -> CheckResult<()> {
        self.rule("Check Top 1");
        Ok(())
    }

    /// ```text
    /// t is a tuple or a lambda    t ⇓ τ    x: τ, x ≡ t ⊢ p
    /// ────────────────────────────────────────────────────
    /// t ⇓ {x: τ | p}
    /// ```
    fn check_refined_value(
        &mut self,
        scope: &Scope,
        term: &Term,
        (param, requirement): &(Param, Requirement),
    ) -> CheckResult<()> {
        self.rule("Check Refined Value");
        self.at_index_zero(false, |this| this.check(scope, term, &param.ty))?;
        self.require_refinement(scope, term, &param.ty, param.var, requirement);
        Ok(())
    }

    /// ```text
    /// t₁ ⇓ τ₁    x: τ₁, x ≡ t₁ ⊢ t₂ ⇓ τ₂
    /// ──────────────────────────────────
    /// (t₁, t₂) ⇓ Σx: τ₁. τ₂
    /// ```
    fn check_tuple(&mut self, scope: &Scope, components: &[Term], parts: &[Param]) -> CheckResult<()> {
        self.rule("Check Tuple");
        self.check_in_order(scope, components, parts, &mut Substitution::default())?;
        Ok(())
    }

    /// The paper checks the application `(λx. t) x` against the result type. This checks `t`, which that reduces to.
    ///
    /// ```text
    /// x: τ₁ ⊢ t ⇓ τ₂
    /// ──────────────────────
    /// λx: τ₁. t ⇓ Πx: τ₁. τ₂
    /// ```
    fn check_lambda(&mut self, scope: &Scope, params: &[Param], body: &Term, signature: &Signature) -> CheckResult<()> {
        self.rule("Check Lambda");
        let inner = self.declare_all(scope, params, body.span())?;
        let result = Substitution::of_params(&signature.params, params).ty(&signature.result);
        self.at_index_zero(false, |this| this.check(&inner, body, &result))
    }

    /// ```text
    /// X ⊢ t ⇓ τ
    /// ─────────────
    /// ΛX. t ⇓ ∀X. τ
    /// ```
    fn check_type_lambda(
        &mut self,
        scope: &Scope,
        abstraction: &Term,
        vars: &[Var],
        body: &Term,
        body_type: &Type,
    ) -> CheckResult<()> {
        self.rule("Check Type Lambda");
        let inner = scope.with_type_vars(vars, abstraction.span())?;
        self.at_index_zero(false, |this| this.check(&inner, body, body_type))
    }

    /// Checks each term against the type of its parameter, which may mention the parameters before it.
    pub(super) fn check_in_order(
        &mut self,
        scope: &Scope,
        terms: &[Term],
        params: &[Param],
        instance: &mut Substitution,
    ) -> CheckResult<NamedValues> {
        let mut values = NamedValues::none(scope);
        for (term, param) in terms.iter().zip(params) {
            self.check_next(&mut values, term, param, instance)?;
        }
        Ok(values)
    }

    /// Checks one more term against the type of its parameter. `instance` takes each parameter so far to the variable
    /// for its value, and is extended to this one.
    fn check_next(
        &mut self,
        values: &mut NamedValues,
        term: &Term,
        param: &Param,
        instance: &mut Substitution,
    ) -> CheckResult<()> {
        let ty = instance.ty(&param.ty);
        self.check(&values.scope, term, &ty)?;
        let may_be_unchecked = self.is_at_index_zero && self.program.types_within(&ty).contains(&&Type::Top);
        let value = if may_be_unchecked {
            values.push_any(param.var.name, ty, term)
        } else {
            values.push(param.var.name, ty, term)
        };
        instance.set_term(param.var, value);
        Ok(())
    }

    /// Checks a term against a type that was written for it alone, such as a function's result type.
    ///
    /// The outermost refinements of such a type are only ever evaluated on the value of the term, so they need to be
    /// well formed for no other value. For example, `{r: Int | 10 / r == 2}` will do for `5`, though not for every `r`.
    pub(super) fn check_annotated(&mut self, scope: &Scope, term: &Term, ty: &Type) -> CheckResult<()> {
        self.at_index_zero(false, |this| {
            this.refinements_well_formed_on(scope, term, ty)?;
            this.check(scope, term, ty)
        })
    }

    fn refinements_well_formed_on(&mut self, scope: &Scope, term: &Term, ty: &Type) -> CheckResult<()> {
        let Type::Refine(refinement) = ty else { return self.well_formed(scope, ty, term.span()) };
        let (param, requirement) = &**refinement;
        self.refinements_well_formed_on(scope, term, &param.ty)?;
        let inner = scope.define(param.var, param.ty.clone(), term)?;
        self.check(&inner, &requirement.holds, &Type::Bool)
    }
}

/// Whether a lambda with these parameters takes exactly the arguments that the signature allows.
fn has_same_domain(params: &[Param], signature: &Signature) -> bool {
    signature.requires.is_empty() && alpha_equal(&Type::Sigma(params.into()), &Type::Sigma(signature.params[..].into()))
}
