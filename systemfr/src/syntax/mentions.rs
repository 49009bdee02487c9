//! The free variables of a term or a type, and the data types that it names.
//!
//! These are kept in the order of their first mention. Variables have no order of their own, so this is what keeps the
//! output of a walk over them the same from run to run.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::shadow_map::ShadowMap;
use super::{DataId, DataType, Function, Rewriter, Term, Type, Var};

/// What something mentions without binding it.
#[derive(Debug, Default)]
pub struct Mentions {
    /// The term variables. Named functions are among these.
    pub vars: IndexSet<Var, FxBuildHasher>,
    pub type_vars: IndexSet<Var, FxBuildHasher>,
    /// Each data type, with whether it was [bare](DataType::bare). One that is mentioned in both ways comes twice.
    pub data: IndexSet<(DataId, bool), FxBuildHasher>,
    /// The variables that are bound at the current point of the walk.
    bound: ShadowMap<()>,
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
        if let Some(var) = term.as_var()
            && !self.bound.contains(var)
        {
            self.vars.insert(var);
        }
        self.term_parts(term)
    }

    fn ty(&mut self, ty: &Type) -> Type {
        if let Type::Var(var) = ty
            && !self.bound.contains(*var)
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
