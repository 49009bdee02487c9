//! The paper's `Let x = t in τ`, which takes a type out of the scope of a variable that it mentions.
//!
//! It is not a form of type. The binding is pushed down to the terms inside the type, so
//! `Let x = f(0) in {y: Int | x < y}` is `{y: Int | let x = f(0) in x < y}`.

use super::{Mentions, Program, Rewriter, Substitution, Term, Type, Var};

impl Program {
    /// [`let_type`] for a value that may be the name of a top-level function. That is not put in the variable's place,
    /// where it would change the [shape](crate::lambda_shape) of a lambda, and so its value.
    pub(crate) fn let_type(&self, var: Var, value: &Term, ty: &Type) -> Type {
        if value.as_var().is_some_and(|name| self.function(name).is_some()) {
            return wrap_terms(ty, &[var], &|term| Term::bind(var, None, value.clone(), term));
        }
        let_type(var, value, ty)
    }
}

/// `Let var = value in ty`
pub fn let_type(var: Var, value: &Term, ty: &Type) -> Type {
    if value.as_var().is_some() && Mentions::of_type(ty).vars.contains(&var) {
        return ty.replacing(var, value);
    }
    wrap_terms(ty, &[var], &|term| Term::bind(var, None, value.clone(), term))
}

/// Applies `wrap`, which binds the variables `bound`, to each term in a type that mentions one of them.
pub(crate) fn wrap_terms(ty: &Type, bound: &[Var], wrap: &dyn Fn(Term) -> Term) -> Type {
    if !Mentions::of_type(ty).has_any(bound) {
        return ty.clone();
    }
    // The type's own binders are renamed first, so that they cannot capture a variable of the binding.
    let renamed = Substitution::default().ty(ty);
    TermWrapper { bound, wrap }.ty(&renamed)
}

struct TermWrapper<'a> {
    bound: &'a [Var],
    wrap: &'a dyn Fn(Term) -> Term,
}

impl Rewriter for TermWrapper<'_> {
    fn term(&mut self, term: &Term) -> Term {
        if Mentions::of_term(term).has_any(self.bound) { (self.wrap)(term.clone()) } else { term.clone() }
    }
}
