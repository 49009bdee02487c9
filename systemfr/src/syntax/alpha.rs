//! Comparison up to the renaming of bound variables, so that `{x: Int | 0 < x}` is the same type as `{y: Int | 0 < y}`.
//!
//! `==` on terms and types tells bound variables apart. To ignore them, both sides are first put in a canonical form,
//! in which each binder gets a variable that depends only on how many binders enclose it.

use std::mem::discriminant;

use super::shadow_map::ShadowMap;
use super::{Function, Rewriter, Term, Type, Var};

pub fn alpha_equal(left: &Type, right: &Type) -> bool {
    if left == right {
        return true;
    }
    // Comparing the outermost forms first spares most of the copies.
    discriminant(left) == discriminant(right) && Canonical::default().ty(left) == Canonical::default().ty(right)
}

/// Functions that differ only in the variables that they bind have equal canonical forms.
pub fn canonical(function: &Function) -> Function {
    Canonical::default().function(function)
}

/// Rewrites to the canonical form. Free variables stay as they are.
#[derive(Default)]
pub(crate) struct Canonical {
    renamed: ShadowMap<Var>,
}

impl Canonical {
    /// Whether a variable is bound at the current point of the walk.
    pub fn binds(&self, var: Var) -> bool {
        self.renamed.contains(var)
    }

    fn var(&self, var: Var) -> Var {
        self.renamed.get(var).copied().unwrap_or(var)
    }
}

impl Rewriter for Canonical {
    fn enter(&mut self, var: Var) -> Var {
        let canonical = var.canonical(self.renamed.depth());
        self.renamed.enter(var, canonical);
        canonical
    }

    fn leave(&mut self, count: usize) {
        self.renamed.leave(count);
    }

    fn term(&mut self, term: &Term) -> Term {
        if let Some(var) = term.as_var()
            && let Some(canonical) = self.renamed.get(var)
        {
            return Term::var(*canonical, term.span());
        }
        self.term_parts(term)
    }

    fn ty(&mut self, ty: &Type) -> Type {
        if let Type::Var(var) = ty { Type::Var(self.var(*var)) } else { self.type_parts(ty) }
    }
}
