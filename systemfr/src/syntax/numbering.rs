//! A normal form that leaves out names and positions, so that equal forms mean the same in any program.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::substitute::Scoped;
use super::{DataId, DataType, Function, Rewriter, Term, TermKind, Type, Var};

/// Numbers each binder by its depth, and each free variable and data type by its first mention.
#[derive(Default)]
pub struct Numbering {
    bound: Scoped<Var>,
    /// What the numbers stand for.
    pub vars: IndexSet<Var, FxBuildHasher>,
    pub data: IndexSet<DataId, FxBuildHasher>,
}

impl Numbering {
    fn var(&mut self, var: Var) -> Var {
        match self.bound.get(var) {
            Some(bound) => *bound,
            None => var.canonical(u32::MAX - self.vars.insert_full(var).0 as u32),
        }
    }

    fn data_id(&mut self, id: DataId) -> DataId {
        DataId(self.data.insert_full(id).0 as u32)
    }
}

impl Rewriter for Numbering {
    fn enter(&mut self, var: Var) -> Var {
        let numbered = var.canonical(self.bound.depth());
        self.bound.enter(var, numbered);
        numbered
    }

    fn leave(&mut self, count: usize) {
        self.bound.leave(count);
    }

    fn term(&mut self, term: &Term) -> Term {
        let parts = self.term_parts(term);
        let mut kind = match parts.kind() {
            TermKind::Var(var) => return Term::var(self.var(*var), term.span()),
            kind @ (TermKind::Is(..) | TermKind::Field { .. } | TermKind::TypeCase { .. }) => kind.clone(),
            _ => return parts,
        };
        if let TermKind::Is(_, data, _) | TermKind::Field { data, .. } | TermKind::TypeCase { data, .. } = &mut kind {
            *data = self.data_id(*data);
        }
        Term::new(kind, term.span())
    }

    fn ty(&mut self, ty: &Type) -> Type {
        match ty {
            Type::Var(var) => Type::Var(self.var(*var)),
            _ => self.type_parts(ty),
        }
    }

    fn data_type(&mut self, ty: &DataType) -> DataType {
        DataType { id: self.data_id(ty.id), ..self.data_type_parts(ty) }
    }

    fn function(&mut self, function: &Function) -> Function {
        Function { name: function.name.canonical(0), span: Default::default(), ..self.function_parts(function) }
    }
}
