//! Substitution, free variables, and comparison up to the renaming of bound variables.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{DataId, DataType, Function, Param, Rewriter, Term, Type, Var};

/// A map whose entries can be shadowed and restored.
#[derive(Clone, Debug)]
pub(super) struct Scoped<T> {
    entries: FxHashMap<Var, T>,
    shadowed: Vec<(Var, Option<T>)>,
}

impl<T> Default for Scoped<T> {
    fn default() -> Self {
        Scoped { entries: FxHashMap::default(), shadowed: Vec::new() }
    }
}

impl<T> Scoped<T> {
    pub fn get(&self, var: Var) -> Option<&T> {
        self.entries.get(&var)
    }

    pub fn depth(&self) -> u32 {
        self.shadowed.len() as u32
    }

    pub fn enter(&mut self, var: Var, value: T) {
        self.shadowed.push((var, self.entries.insert(var, value)));
    }

    pub fn leave(&mut self, count: usize) {
        for (var, before) in self.shadowed.drain(self.shadowed.len() - count..).rev() {
            match before {
                Some(before) => self.entries.insert(var, before),
                None => self.entries.remove(&var),
            };
        }
    }
}

#[derive(Clone, Debug)]
enum Replacement {
    Var(Var),
    Term(Term),
    Type(Type),
}

/// Replaces variables all at once. It renames every binder that it passes, so nothing is captured.
#[derive(Clone, Debug, Default)]
pub struct Substitution(Scoped<Replacement>);

impl Substitution {
    pub fn of_types(params: &[Var], args: &[Type]) -> Substitution {
        let mut substitution = Substitution::default();
        params.iter().zip(args).for_each(|(param, arg)| substitution.set_type(*param, arg.clone()));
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
            substitution.0.entries.insert(from.var, Replacement::Var(to.var));
        }
        substitution
    }

    pub fn of_term(var: Var, term: Term) -> Substitution {
        let mut substitution = Substitution::default();
        substitution.set_term(var, term);
        substitution
    }

    pub fn set_term(&mut self, var: Var, term: Term) {
        self.0.entries.insert(var, term.as_var().map_or(Replacement::Term(term), Replacement::Var));
    }

    pub fn set_type(&mut self, var: Var, ty: Type) {
        self.0.entries.insert(var, Replacement::Type(ty));
    }

    pub fn type_of(&self, var: Var) -> Option<&Type> {
        match self.0.entries.get(&var)? {
            Replacement::Type(ty) => Some(ty),
            Replacement::Var(_) | Replacement::Term(_) => None,
        }
    }

    /// Extends this substitution, on `unknowns` alone, so that it takes `pattern` to `ty` up to refinements.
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
        pattern.paired_parts(ty)?.into_iter().try_for_each(|(pattern, ty)| self.match_type(unknowns, pattern, ty))
    }
}

impl Rewriter for Substitution {
    fn enter(&mut self, var: Var) -> Var {
        let fresh = var.refresh();
        self.0.enter(var, Replacement::Var(fresh));
        fresh
    }

    fn leave(&mut self, count: usize) {
        self.0.leave(count);
    }

    fn term(&mut self, term: &Term) -> Term {
        match term.as_var().and_then(|var| self.0.entries.get(&var)) {
            Some(Replacement::Var(var)) => Term::var(*var, term.span()),
            Some(Replacement::Term(replacement)) => replacement.clone(),
            Some(Replacement::Type(_)) | None => self.term_parts(term),
        }
    }

    fn ty(&mut self, ty: &Type) -> Type {
        let Type::Var(var) = ty else { return self.type_parts(ty) };
        match self.0.entries.get(var) {
            Some(Replacement::Var(var)) => Type::Var(*var),
            Some(Replacement::Type(replacement)) => replacement.clone(),
            Some(Replacement::Term(_)) | None => ty.clone(),
        }
    }
}

impl Type {
    /// The corresponding parts of two types whose outermost forms agree, refinements aside.
    pub fn paired_parts<'a>(&'a self, other: &'a Type) -> Option<Vec<(&'a Type, &'a Type)>> {
        let params = |left: &'a [super::Param], right: &'a [super::Param]| {
            (left.len() == right.len()).then(|| left.iter().zip(right).map(|(l, r)| (&l.ty, &r.ty)).collect::<Vec<_>>())
        };
        match (self.unrefined(), other.unrefined()) {
            (Type::Nat | Type::Int, Type::Nat | Type::Int) => Some(Vec::new()),
            (Type::Unit | Type::Equal(..), Type::Unit | Type::Equal(..)) => Some(Vec::new()),
            (Type::Pi(left), Type::Pi(right)) => {
                let mut parts = params(&left.params, &right.params)?;
                parts.push((&left.result, &right.result));
                Some(parts)
            }
            (Type::Sigma(left), Type::Sigma(right)) => params(left, right),
            (Type::Sum(left), Type::Sum(right)) | (Type::Map(left), Type::Map(right)) => {
                Some(left.iter().zip(right.iter()).collect())
            }
            (Type::Data(left), Type::Data(right)) if left.id == right.id => {
                Some(left.args.iter().zip(&right.args).collect())
            }
            (Type::Set(left), Type::Set(right))
            | (Type::Bag(left), Type::Bag(right))
            | (Type::Array(left), Type::Array(right)) => Some(vec![(left, right)]),
            (left, right) => alpha_equal(left, right).then(Vec::new),
        }
    }

    /// Whether the two types are the same once refinements, indices and invariants are left out.
    pub fn same_shape(&self, other: &Type) -> bool {
        self.paired_parts(other).is_some_and(|parts| parts.into_iter().all(|(left, right)| left.same_shape(right)))
    }
}

/// What a term or a type mentions without binding it, in the order of first mention.
#[derive(Debug, Default)]
pub struct Mentions {
    /// Named functions are among these.
    pub vars: IndexSet<Var, FxBuildHasher>,
    pub type_vars: IndexSet<Var, FxBuildHasher>,
    /// Each data type, with whether it was bare.
    pub data: IndexSet<(DataId, bool), FxBuildHasher>,
    bound: Scoped<()>,
}

impl Mentions {
    pub fn of_term(term: &Term) -> Mentions {
        let mut mentions = Mentions::default();
        mentions.term(term);
        mentions
    }

    pub fn of_type(ty: &Type) -> Mentions {
        let mut mentions = Mentions::default();
        mentions.ty(ty);
        mentions
    }

    pub fn of_function(function: &Function) -> Mentions {
        let mut mentions = Mentions::default();
        mentions.function(function);
        mentions
    }

    /// Whether one of these term variables is mentioned.
    pub fn has_any(&self, vars: &[Var]) -> bool {
        vars.iter().any(|var| self.vars.contains(var))
    }
}

impl Rewriter for Mentions {
    fn enter(&mut self, var: Var) -> Var {
        self.bound.enter(var, ());
        var
    }

    fn leave(&mut self, count: usize) {
        self.bound.leave(count);
    }

    fn term(&mut self, term: &Term) -> Term {
        if let Some(var) = term.as_var().filter(|var| !self.bound.entries.contains_key(var)) {
            self.vars.insert(var);
        }
        self.term_parts(term)
    }

    fn ty(&mut self, ty: &Type) -> Type {
        if let Type::Var(var) = ty
            && !self.bound.entries.contains_key(var)
        {
            self.type_vars.insert(*var);
        }
        self.type_parts(ty)
    }

    fn data_type(&mut self, ty: &DataType) -> DataType {
        self.data.insert((ty.id, ty.bare));
        self.data_type_parts(ty)
    }
}

/// Names each binder after its depth.
#[derive(Default)]
pub(super) struct Canonical(pub Scoped<Var>);

impl Rewriter for Canonical {
    fn enter(&mut self, var: Var) -> Var {
        let canonical = var.canonical(self.0.depth());
        self.0.enter(var, canonical);
        canonical
    }

    fn leave(&mut self, count: usize) {
        self.0.leave(count);
    }

    fn term(&mut self, term: &Term) -> Term {
        match term.as_var().and_then(|var| self.0.get(var)) {
            Some(canonical) => Term::var(*canonical, term.span()),
            None => self.term_parts(term),
        }
    }

    fn ty(&mut self, ty: &Type) -> Type {
        match ty {
            Type::Var(var) => Type::Var(*self.0.get(*var).unwrap_or(var)),
            _ => self.type_parts(ty),
        }
    }
}

pub fn alpha_equal(left: &Type, right: &Type) -> bool {
    left == right
        || std::mem::discriminant(left) == std::mem::discriminant(right)
            && Canonical::default().ty(left) == Canonical::default().ty(right)
}

/// Functions that differ only in the names that they bind have equal canonical forms.
pub fn canonical(function: &Function) -> Function {
    Canonical::default().function(function)
}
