//! Seeks a counterexample to a condition on an `X && B` by putting `B` for `X`.
//!
//! A type variable has a sort of its own, so the encoder cannot say exactly which of its values are in `B`. But a
//! condition holds for every type, so what breaks it at one type breaks it.

use ferritic_systemfr::syntax::{Mentions, Program, Rewriter, SubsetForm, Type, Var};
use ferritic_systemfr::vc::{Context, Entry, Vc};

/// The condition with each bounded type variable replaced by its bound, if it has such a variable.
pub fn at_bounds(program: &Program, vc: &Vc) -> Option<Vc> {
    let mut instance = Instance::default();
    for (_, ty) in vc.context.declared() {
        instance.bounds.extend(bounds_in(program, ty));
    }
    let mut context = Context::default();
    let mut has_replaced = false;
    for entry in vc.context.entries() {
        context = context.with(match entry {
            Entry::TypeVar(var) if instance.bound(*var).is_some() => {
                has_replaced = true;
                continue;
            }
            Entry::TypeVar(var) => Entry::TypeVar(*var),
            Entry::Declare(var, ty) => Entry::Declare(*var, instance.ty(ty)),
            Entry::Define(var, ty, value) => Entry::Define(*var, instance.ty(ty), instance.term(value)),
            Entry::Assume(condition) => Entry::Assume(instance.term(condition)),
            Entry::Functions(group) => Entry::Functions(instance.with_group(group, |_, group| group).into()),
        });
    }
    has_replaced.then(|| Vc { context, goal: instance.term(&vc.goal), ..vc.clone() })
}

/// Each `X && B` with a closed `B` in a type, or in its fields if it is a data type.
fn bounds_in(program: &Program, ty: &Type) -> Vec<(Var, Type)> {
    let mut parts = vec![ty.clone()];
    if let Some(data) = ty.as_data() {
        let constructors = 0..program.data(data.id).constructors.len();
        parts.extend(constructors.filter_map(|at| program.fields(data, at)).flatten().map(|field| field.ty));
    }
    let mut bounds = Vec::new();
    while let Some(part) = parts.pop() {
        if let Some(subset) = part.as_subset()
            && let (Type::Var(var), SubsetForm::Intersection(bound)) = (&subset.base, &subset.form)
            && let mentions = Mentions::of_type(bound)
            && mentions.vars.is_empty()
            && mentions.type_vars.is_empty()
        {
            bounds.push((*var, bound.clone()));
        }
        parts.extend(part.direct_parts().into_iter().cloned());
    }
    bounds
}

/// Unlike a substitution, it keeps the names of binders, which later entries of the context mention.
#[derive(Default)]
struct Instance {
    bounds: Vec<(Var, Type)>,
    /// The binders in scope. The function around a condition is in its context too, and binds its type variables again.
    inner: Vec<Var>,
}

impl Instance {
    fn bound(&self, var: Var) -> Option<&Type> {
        self.bounds.iter().find(|(bounded, _)| *bounded == var && !self.inner.contains(&var)).map(|(_, bound)| bound)
    }
}

impl Rewriter for Instance {
    fn enter(&mut self, var: Var) -> Var {
        self.inner.push(var);
        var
    }

    fn leave(&mut self, count: usize) {
        self.inner.truncate(self.inner.len() - count);
    }

    fn ty(&mut self, ty: &Type) -> Type {
        let bound = if let Type::Var(var) = ty { self.bound(*var).cloned() } else { None };
        bound.unwrap_or_else(|| self.type_parts(ty))
    }
}
