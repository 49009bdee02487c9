//! `Θ; Γ ⊢ t ⇓ τ`, for the terms that pass the expected type on to their parts.

use ferritic_source::Span;

use super::scope::Scope;
use super::{Judgement, Typed, Typing};
use crate::syntax::{
    Branch, Param, Requirement, Rewriter, Signature, Substitution, Term, TermKind, Type, Var, alpha_equal,
};

impl Typing<'_> {
    pub(super) fn check(&mut self, scope: &Scope, term: &Term, expected: &Type) -> Typed<()> {
        self.derive(
            || Judgement::Check(term.clone(), expected.clone()),
            |this| this.check_by_shape(scope, term, expected),
        )
    }

    fn check_by_shape(&mut self, scope: &Scope, term: &Term, expected: &Type) -> Typed<()> {
        match (term.kind(), expected) {
            (TermKind::If(condition, then, otherwise), _) => {
                self.check_if(scope, condition, [then, otherwise], expected)
            }
            (TermKind::Match(on, zero, successor), _) => self.check_match(scope, on, zero, successor, expected),
            (TermKind::EitherMatch(on, left, right), _) => self.check_either_match(scope, on, left, right, expected),
            (TermKind::Let { var, ty, value, body }, _) => {
                self.check_let(scope, *var, ty.as_ref(), value, body, expected)
            }
            (TermKind::Fix(group, body), _) => self.check_let_fix(scope, group, body, expected),
            (TermKind::Unfold { positive, folded, branch }, _) => {
                self.check_unfold(scope, *positive, folded, branch, expected)
            }
            (TermKind::TypeCase { .. }, _) => self.infer_type_case(scope, term, Some(expected)).map(drop),
            (TermKind::Error(ty, _), _) if ty.same_shape(expected) => self.check_err(scope, term),
            (TermKind::Lambda(..) | TermKind::TypeLambda(..), Type::Top) => self.check_top_1(),
            (TermKind::Tuple(_) | TermKind::Lambda(..), Type::Refine(refinement)) => {
                self.check_refinement(scope, term, refinement)
            }
            (TermKind::Tuple(components), Type::Sigma(parts)) if components.len() == parts.len() => {
                self.rule("Check Sigma");
                self.check_in_order(scope, components, parts, &mut Substitution::default()).map(drop)
            }
            (TermKind::Lambda(params, body), Type::Pi(signature)) if takes_exactly(params, signature) => {
                self.check_lambda(scope, params, body, signature)
            }
            (TermKind::TypeLambda(vars, body), Type::Poly(bound, ty)) if vars.len() == bound.len() => {
                self.rule("Check Type Abs");
                let args: Vec<Type> = vars.iter().copied().map(Type::Var).collect();
                self.check(
                    &scope.with_type_vars(vars, term.span())?,
                    body,
                    &Substitution::of_types(bound, &args).ty(ty),
                )
            }
            _ => {
                let inferred = self.infer(scope, term)?;
                self.subsume_by_shape(scope, term, &inferred, expected)
            }
        }
    }

    fn check_if(&mut self, scope: &Scope, condition: &Term, branches: [&Term; 2], expected: &Type) -> Typed<()> {
        self.rule("Check If");
        let scopes = self.if_premises(scope, condition)?;
        self.check_branches(scopes, branches, expected)
    }

    fn check_match(&mut self, scope: &Scope, on: &Term, zero: &Term, successor: &Branch, expected: &Type) -> Typed<()> {
        self.rule("Check Match");
        let scopes = self.match_premises(scope, on, successor)?;
        self.check_branches(scopes, [zero, &successor.body], expected)
    }

    fn check_either_match(
        &mut self,
        scope: &Scope,
        on: &Term,
        left: &Branch,
        right: &Branch,
        expected: &Type,
    ) -> Typed<()> {
        self.rule("Check Either Match");
        let scopes = self.either_premises(scope, on, [left.var, right.var])?;
        self.check_branches(scopes, [&left.body, &right.body], expected)
    }

    fn check_branches(&mut self, scopes: [Scope; 2], branches: [&Term; 2], expected: &Type) -> Typed<()> {
        scopes.iter().zip(branches).try_for_each(|(scope, branch)| self.check(scope, branch, expected))
    }

    fn check_let(
        &mut self,
        scope: &Scope,
        var: Var,
        ty: Option<&Type>,
        value: &Term,
        body: &Term,
        expected: &Type,
    ) -> Typed<()> {
        self.rule("Check Let");
        let inner = self.let_premise(scope, var, ty, value)?;
        self.check(&inner, body, expected)
    }

    /// Where `false` holds, so does every refinement.
    fn check_err(&mut self, scope: &Scope, error: &Term) -> Typed<()> {
        self.rule("Check Reflexive");
        self.infer(scope, error).map(drop)
    }

    fn check_top_1(&mut self) -> Typed<()> {
        self.rule("Check Top 1");
        Ok(())
    }

    fn check_refinement(&mut self, scope: &Scope, term: &Term, (param, condition): &(Param, Requirement)) -> Typed<()> {
        self.rule("Check Refinement");
        self.check(scope, term, &param.ty)?;
        self.require_refinement(scope, term, &param.ty, param.var, condition);
        Ok(())
    }

    /// Check Pi, with the redex `(λx. t) x` reduced.
    fn check_lambda(&mut self, scope: &Scope, params: &[Param], body: &Term, signature: &Signature) -> Typed<()> {
        self.rule("Check Pi");
        let inner = self.declare_all(scope, params, body.span())?;
        self.check(&inner, body, &naming(&signature.params, params, body.span()).ty(&signature.result))
    }

    /// Checks terms against a telescope, and extends `instance` from its variables to those of their values.
    pub(super) fn check_in_order(
        &mut self,
        scope: &Scope,
        terms: &[Term],
        params: &[Param],
        instance: &mut Substitution,
    ) -> Typed<(Scope, Vec<Term>)> {
        let (mut scope, mut names) = (scope.clone(), Vec::new());
        for (term, param) in terms.iter().zip(params) {
            let ty = instance.ty(&param.ty);
            self.check(&scope, term, &ty)?;
            let (extended, name) = scope.name(&param.var.name, ty, term);
            instance.set_term(param.var, name.clone());
            scope = extended;
            names.push(name);
        }
        Ok((scope, names))
    }

    /// Checks a term against a type written for it alone. The outermost refinements of such a type are only ever
    /// evaluated on the term's value, so they need to be well formed for no other.
    pub(super) fn check_annotated(&mut self, scope: &Scope, term: &Term, ty: &Type) -> Typed<()> {
        self.well_formed(scope, ty.unrefined(), term.span())?;
        self.well_formed_on(scope, term, ty)?;
        self.check(scope, term, ty)
    }

    fn well_formed_on(&mut self, scope: &Scope, term: &Term, ty: &Type) -> Typed<()> {
        let Type::Refine(refinement) = ty else { return Ok(()) };
        let (param, condition) = &**refinement;
        self.well_formed_on(scope, term, &param.ty)?;
        self.check(&scope.define(param.var, param.ty.clone(), term)?, &condition.holds, &Type::Bool)
    }
}

/// Takes each variable of one telescope to its counterpart in another.
pub(super) fn naming(from: &[Param], to: &[Param], site: Span) -> Substitution {
    let mut naming = Substitution::default();
    from.iter().zip(to).for_each(|(from, to)| naming.set_term(from.var, Term::var(to.var, site)));
    naming
}

fn takes_exactly(params: &[Param], signature: &Signature) -> bool {
    signature.requires.is_empty() && alpha_equal(&Type::Sigma(params.into()), &Type::Sigma(signature.params[..].into()))
}
