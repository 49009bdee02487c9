//! An environment says what each variable stands for during symbolic evaluation. Terms are never substituted into, so a
//! function's body is shared by all its unfoldings, each with an environment of its own.

use ferritic_systemfr::syntax::{Type, Var};
use rustc_hash::FxHashMap;

use super::Encoder;
use super::closures::ClosureId;
use super::types::ClosedType;
use crate::formula::SmtExpr;

/// What a variable stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SymbolicBinding {
    Value(SmtExpr),
    Type(ClosedType),
    /// A local function, given by the closure of its group and its place in that group.
    Local(ClosureId, usize),
    TopLevel(Var),
    /// An index, or a value that could not be encoded.
    Unknown,
}

/// The bindings of the variables in scope, other than top-level functions.
#[derive(Default)]
pub struct SymbolicEnv {
    bindings: FxHashMap<Var, SymbolicBinding>,
    /// For each call of [`SymbolicEnv::set`], the variable and what it stood for before.
    undo_log: Vec<(Var, Option<SymbolicBinding>)>,
    /// The declared types of some variables: the parameters that a `typecase` may look into.
    declared: Vec<(Var, Type)>,
}

impl FromIterator<(Var, SymbolicBinding)> for SymbolicEnv {
    fn from_iter<I: IntoIterator<Item = (Var, SymbolicBinding)>>(bindings: I) -> SymbolicEnv {
        SymbolicEnv { bindings: bindings.into_iter().collect(), ..SymbolicEnv::default() }
    }
}

impl SymbolicEnv {
    pub fn get(&self, var: Var) -> Option<SymbolicBinding> {
        self.bindings.get(&var).copied()
    }

    pub fn value(&self, var: Var) -> Option<SmtExpr> {
        let SymbolicBinding::Value(value) = self.get(var)? else { return None };
        Some(value)
    }

    pub fn ty(&self, var: Var) -> Option<ClosedType> {
        let SymbolicBinding::Type(ty) = self.get(var)? else { return None };
        Some(ty)
    }

    pub fn declared_type(&self, var: Var) -> Option<&Type> {
        self.declared.iter().rfind(|(declared, _)| *declared == var).map(|(_, ty)| ty)
    }

    pub fn set(&mut self, var: Var, binding: SymbolicBinding) {
        let before = self.bindings.insert(var, binding);
        self.undo_log.push((var, before));
    }

    pub fn set_values(&mut self, vars: impl IntoIterator<Item = Var>, values: &[SmtExpr]) {
        for (var, value) in vars.into_iter().zip(values) {
            self.set(var, SymbolicBinding::Value(*value));
        }
    }

    pub fn set_types(&mut self, vars: &[Var], types: &[ClosedType]) {
        for (var, ty) in vars.iter().zip(types) {
            self.set(*var, SymbolicBinding::Type(*ty));
        }
    }

    /// Runs `inside`, and then undoes what it bound.
    pub fn scoped<T>(&mut self, inside: impl FnOnce(&mut SymbolicEnv) -> T) -> T {
        let mark = self.undo_log.len();
        let result = inside(self);
        for (var, before) in self.undo_log.drain(mark..).rev() {
            match before {
                Some(before) => self.bindings.insert(var, before),
                None => self.bindings.remove(&var),
            };
        }
        result
    }
}

impl Encoder<'_> {
    /// Keeps the type of a variable if it is one whose constructors have type parameters of their own.
    pub(super) fn note_declared_type(&self, var: Var, ty: &Type, env: &mut SymbolicEnv) {
        let Some(data) = ty.as_data().filter(|data| !data.args.is_empty()) else { return };
        if self.program.data(data.id).constructors.iter().any(|it| !it.is_uniform() || it.hidden.is_some()) {
            env.declared.push((var, ty.unrefined().clone()));
        }
    }

    /// What any variable stands for, a top-level function included.
    pub(super) fn lookup(&self, var: Var, env: &SymbolicEnv) -> SymbolicBinding {
        match env.get(var) {
            Some(binding) => binding,
            None if self.program.place(var).is_some() => SymbolicBinding::TopLevel(var),
            None => SymbolicBinding::Unknown,
        }
    }
}
