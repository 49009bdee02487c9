//! "Unification in Type Inference": types that branch and bind as terms do.

use std::sync::Arc;

use ferritic_source::Span;

use super::checker_var;
use super::checking::naming;
use super::inference::renamed;
use crate::syntax::{
    DataType, Kind, Mentions, Param, Primitive, Requirement, Rewriter, Signature, Substitution, Term, Type, Var,
    alpha_equal,
};

/// `Let x = t in τ`
pub fn let_type(var: Var, value: &Term, ty: &Type) -> Type {
    if value.as_var().is_some() && Mentions::of_type(ty).vars.contains(&var) {
        return renamed(ty, var, value);
    }
    wrap_terms(ty, &[var], &|term| Term::bind(var, None, value.clone(), term))
}

/// Puts a binding of `bound` around each term in a type that mentions one of them.
pub(super) fn wrap_terms(ty: &Type, bound: &[Var], wrap: &dyn Fn(Term) -> Term) -> Type {
    struct Wrap<'a>(&'a [Var], &'a dyn Fn(Term) -> Term);
    impl Rewriter for Wrap<'_> {
        fn term(&mut self, term: &Term) -> Term {
            if mentions_any(&Mentions::of_term(term), self.0) { self.1(term.clone()) } else { term.clone() }
        }
    }
    if !mentions_any(&Mentions::of_type(ty), bound) {
        return ty.clone();
    }
    // The type's own binders are renamed first, so that they cannot capture a variable of the binding.
    Wrap(bound, wrap).ty(&Substitution::default().ty(ty))
}

fn mentions_any(mentions: &Mentions, vars: &[Var]) -> bool {
    vars.iter().any(|var| mentions.vars.contains(var))
}

/// The type that is `left` where `choose` takes its first term and `right` where it takes its second. `choose` may
/// bind the variables `bound`.
pub(super) fn unify(
    choose: &dyn Fn(Term, Term) -> Term,
    bound: &[Var],
    left: &Type,
    right: &Type,
    site: Span,
) -> Option<Type> {
    Unifier { choose, bound, site }.types(&Substitution::default().ty(left), right)
}

struct Unifier<'a> {
    choose: &'a dyn Fn(Term, Term) -> Term,
    bound: &'a [Var],
    site: Span,
}

impl Unifier<'_> {
    fn types(&self, left: &Type, right: &Type) -> Option<Type> {
        if alpha_equal(left, right) && !mentions_any(&Mentions::of_type(left), self.bound) {
            return Some(left.clone());
        }
        let pair = |left: &[Type; 2], right: &[Type; 2]| {
            Some(Arc::new([self.types(&left[0], &right[0])?, self.types(&left[1], &right[1])?]))
        };
        Some(match (left, right) {
            (Type::Refine(_) | Type::Nat, _) | (_, Type::Refine(_) | Type::Nat) => {
                let var = checker_var("value");
                let ((left, first), (right, second)) = (self.split(left, var), self.split(right, var));
                let condition = Requirement::new((self.choose)(first, second), Kind::Refinement);
                Type::refine(var, self.types(&left, &right)?, condition)
            }
            (Type::Pi(left), Type::Pi(right)) => {
                let (params, mut naming) = self.telescopes(&left.params, &right.params)?;
                let all = |conditions: &[Requirement]| {
                    conditions.iter().fold(Term::bool(true, self.site), |all, next| all.and(next.holds.clone()))
                };
                let requires = (!left.requires.is_empty() || !right.requires.is_empty()).then(|| {
                    Requirement::new(
                        (self.choose)(all(&left.requires), naming.term(&all(&right.requires))),
                        Kind::Precondition,
                    )
                });
                let result = self.types(&left.result, &naming.ty(&right.result))?;
                Type::Pi(Arc::new(Signature {
                    requires: requires.into_iter().collect(),
                    ..Signature::plain(params, result)
                }))
            }
            (Type::Sigma(left), Type::Sigma(right)) => Type::Sigma(self.telescopes(left, right)?.0.into()),
            (Type::Forall(left), Type::Forall(right)) => {
                let (mut params, mut naming) =
                    self.telescopes(std::slice::from_ref(&left.0), std::slice::from_ref(&right.0))?;
                Type::Forall(Arc::new((params.remove(0), self.types(&left.1, &naming.ty(&right.1))?)))
            }
            (Type::Poly(vars, left), Type::Poly(others, right)) if vars.len() == others.len() => {
                let args: Vec<Type> = vars.iter().copied().map(Type::Var).collect();
                Type::Poly(vars.clone(), Arc::new(self.types(left, &Substitution::of_types(others, &args).ty(right))?))
            }
            (Type::Data(left), Type::Data(right)) if left.id == right.id && left.bare == right.bare => {
                let args = left.args.iter().zip(&right.args).map(|(l, r)| self.types(l, r)).collect::<Option<_>>()?;
                let index = match (&left.index, &right.index) {
                    (None, None) => None,
                    (Some(left), Some(right)) => Some((self.choose)(left.clone(), right.clone())),
                    (Some(_), None) | (None, Some(_)) => return None,
                };
                Type::Data(Arc::new(DataType { args, index, ..**left }))
            }
            (Type::Equal(a, b), Type::Equal(c, d)) => {
                // The two equations may be about different types, so each is compared on its own.
                let holds = (self.choose)(a.clone().equals(b.clone()), c.clone().equals(d.clone()));
                Type::Equal(holds, Term::bool(true, self.site))
            }
            (Type::Sum(left), Type::Sum(right)) => Type::Sum(pair(left, right)?),
            (Type::Map(left), Type::Map(right)) => Type::Map(pair(left, right)?),
            (Type::Set(left), Type::Set(right)) => Type::Set(Arc::new(self.types(left, right)?)),
            (Type::Bag(left), Type::Bag(right)) => Type::Bag(Arc::new(self.types(left, right)?)),
            (Type::Array(left), Type::Array(right)) => Type::Array(Arc::new(self.types(left, right)?)),
            _ => return None,
        })
    }

    /// A type as an unrefined one and a condition on `var`.
    fn split(&self, ty: &Type, var: Var) -> (Type, Term) {
        let value = Term::var(var, self.site);
        match ty {
            Type::Refine(refinement) => {
                let (base, holds) = self.split(&refinement.0.ty, var);
                (base, holds.and(Substitution::of_term(refinement.0.var, value).term(&refinement.1.holds)))
            }
            Type::Nat => (Type::Int, Term::int(0, self.site).binary(Primitive::LessEqual, value)),
            _ => (ty.clone(), Term::bool(true, self.site)),
        }
    }

    /// The parameters keep the variables of `left`; the substitution takes those of `right` to them.
    fn telescopes(&self, left: &[Param], right: &[Param]) -> Option<(Vec<Param>, Substitution)> {
        let mut naming = naming(right, left, self.site);
        let params =
            left.iter().zip(right).map(|(l, r)| Some(Param::new(l.var, self.types(&l.ty, &naming.ty(&r.ty))?)));
        let params: Vec<Param> = params.collect::<Option<_>>()?;
        (left.len() == right.len()).then_some((params, naming))
    }
}
