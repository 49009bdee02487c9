//! Substitution of terms for term variables, and of types for type variables.
//!
//! A substitution gives a new variable to every binder that it passes, so it can never capture. It follows that the
//! empty substitution is useful too: it makes a copy of a term that shares no bound variable with the original.

use super::shadow_map::ShadowMap;
use super::{Param, Rewriter, Term, Type, Var, alpha_equal};

/// Replaces several variables at once. Apply it through the methods of [`Rewriter`].
#[derive(Clone, Debug, Default)]
pub struct Substitution {
    replacements: ShadowMap<Replacement>,
}

#[derive(Clone, Debug)]
enum Replacement {
    /// A renaming, of a term variable or of a type variable. Each occurrence keeps its own span.
    Var(Var),
    Term(Term),
    Type(Type),
}

impl Substitution {
    pub fn of_term(var: Var, term: Term) -> Substitution {
        let mut substitution = Substitution::default();
        substitution.set_term(var, term);
        substitution
    }

    pub fn of_types(params: &[Var], args: &[Type]) -> Substitution {
        let mut substitution = Substitution::default();
        for (param, arg) in params.iter().zip(args) {
            substitution.set_type(*param, arg.clone());
        }
        substitution
    }

    /// Takes each of some type variables to its counterpart among others.
    pub fn of_type_vars(from: &[Var], to: &[Var]) -> Substitution {
        Substitution::of_types(from, &Type::vars(to))
    }

    /// Takes the variable of each parameter to that of its counterpart in another list.
    pub fn of_params(from: &[Param], to: &[Param]) -> Substitution {
        let mut substitution = Substitution::default();
        for (from, to) in from.iter().zip(to) {
            substitution.replacements.insert(from.var, Replacement::Var(to.var));
        }
        substitution
    }

    pub fn set_term(&mut self, var: Var, term: Term) {
        let replacement = match term.as_var() {
            Some(other) => Replacement::Var(other),
            None => Replacement::Term(term),
        };
        self.replacements.insert(var, replacement);
    }

    pub fn set_type(&mut self, var: Var, ty: Type) {
        self.replacements.insert(var, Replacement::Type(ty));
    }

    /// The type that has been set for a type variable.
    pub fn type_of(&self, var: Var) -> Option<&Type> {
        match self.replacements.get(var)? {
            Replacement::Type(ty) => Some(ty),
            Replacement::Var(_) | Replacement::Term(_) => None,
        }
    }

    /// Sets types for the variables `unknowns`, so that this substitution takes `pattern` to a type of the same shape
    /// as `ty`. Matching `List[X]` with `List[Int]` sets `X` to `Int`. Gives `None` if there is no way.
    pub fn match_type(&mut self, unknowns: &[Var], pattern: &Type, ty: &Type) -> Option<()> {
        if let Type::Var(var) = pattern
            && unknowns.contains(var)
        {
            if let Some(known) = self.type_of(*var) {
                return alpha_equal(known, ty).then_some(());
            }
            self.set_type(*var, ty.clone());
            return Some(());
        }
        for (pattern, ty) in pattern.paired_parts(ty)? {
            self.match_type(unknowns, pattern, ty)?;
        }
        Some(())
    }
}

impl Rewriter for Substitution {
    fn enter(&mut self, var: Var) -> Var {
        let renamed = var.refresh();
        self.replacements.enter(var, Replacement::Var(renamed));
        renamed
    }

    fn leave(&mut self, count: usize) {
        self.replacements.leave(count);
    }

    fn term(&mut self, term: &Term) -> Term {
        let Some(var) = term.as_var() else { return self.term_parts(term) };
        match self.replacements.get(var) {
            Some(Replacement::Var(var)) => Term::var(*var, term.span()),
            Some(Replacement::Term(replacement)) => replacement.clone(),
            Some(Replacement::Type(_)) | None => term.clone(),
        }
    }

    fn ty(&mut self, ty: &Type) -> Type {
        let Type::Var(var) = ty else { return self.type_parts(ty).without_idle_intersection() };
        match self.replacements.get(*var) {
            Some(Replacement::Var(var)) => Type::Var(*var),
            Some(Replacement::Type(replacement)) => replacement.clone(),
            Some(Replacement::Term(_)) | None => ty.clone(),
        }
    }
}
