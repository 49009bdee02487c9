//! The type parameters of the whole program, and what is known of each.
//!
//! A bound may mention the parameter itself or a later one, as in `[A <: Ord[A]]`. So a parameter is entered with no
//! bounds, and its written bounds wait here until they are first needed.

use std::ops::{Index, IndexMut};

use ferritic_source::Span;
use rustc_hash::FxHashMap;

use crate::syntax;
use crate::tree::{Annotations, Type, TypeParam, TypeParamId, Variance};
use crate::typer::symbols::ScopeId;

#[derive(Default)]
pub struct TypeParamTable<'a> {
    all: Vec<TypeParam>,
    /// The syntax of each parameter whose bounds and annotations are not resolved yet, and the scope to read it in.
    unresolved: FxHashMap<TypeParamId, (&'a syntax::TypeParam, ScopeId)>,
    /// What the patterns of the enclosing cases have shown parameters to be, outermost first.
    equalities: Vec<(TypeParamId, Type)>,
    /// For each parameter, the cases in which scalac may know more of it from their patterns.
    narrowing_cases: FxHashMap<TypeParamId, Vec<Span>>,
    /// Each time that one of those was compared with another type, in order.
    compared: Vec<TypeParamId>,
    /// The parameters that stand for a type argument which a pattern cannot know, in the order of their ids.
    existentials: Vec<TypeParamId>,
}

impl<'a> TypeParamTable<'a> {
    /// A parameter with no bounds.
    pub fn add(&mut self, name: &str, variance: Variance) -> TypeParamId {
        let id = TypeParamId(self.all.len() as u32);
        let annotations = Annotations::default();
        self.all.push(TypeParam {
            name: name.to_string(),
            variance,
            lower: None,
            upper: None,
            annotations,
            existential_for: None,
        });
        id
    }

    /// A type of which only the upper bound is known. The tree has that bound in its place, unless the existential is kept.
    pub fn add_existential(&mut self, name: &str, upper: Type) -> TypeParamId {
        let id = self.add(name, Variance::Invariant);
        self[id].upper = Some(upper).filter(|upper| *upper != Type::Any);
        self.existentials.push(id);
        id
    }

    /// Keeps a type in the tree if it is an existential with no bound, made after the first `skipped`.
    pub fn keep_existential(&mut self, ty: &Type, skipped: usize, of_class: TypeParamId) {
        if let (&Type::Param(id), Some(Type::Any)) = (ty, self.existential_bound(ty, skipped)) {
            self[id].existential_for.get_or_insert(of_class);
        }
    }

    pub fn is_kept_existential(&self, ty: &Type) -> bool {
        matches!(ty, &Type::Param(id) if self.get(id).is_some_and(|param| param.existential_for.is_some()))
    }

    pub fn existential_count(&self) -> usize {
        self.existentials.len()
    }

    /// The upper bound of the type, if it is an existential that was made after the first `skipped`.
    pub fn existential_bound(&self, ty: &Type, skipped: usize) -> Option<Type> {
        let Type::Param(id) = *ty else { return None };
        self.existentials[skipped..].binary_search(&id).ok()?;
        Some(self[id].upper.clone().unwrap_or(Type::Any))
    }

    /// `None` if `id` stands for an unknown type.
    pub fn get(&self, id: TypeParamId) -> Option<&TypeParam> {
        self.all.get(id.0 as usize)
    }

    pub fn resolve_later(&mut self, id: TypeParamId, syntax: &'a syntax::TypeParam, scope: ScopeId) {
        self.unresolved.insert(id, (syntax, scope));
    }

    /// Hands out the written bounds once. Until the caller fills them in, the parameter has none, which ends cycles.
    pub fn take_unresolved(&mut self, id: TypeParamId) -> Option<(&'a syntax::TypeParam, ScopeId)> {
        self.unresolved.remove(&id)
    }

    pub fn assume_equal(&mut self, id: TypeParamId, ty: Type) {
        self.equalities.push((id, ty));
    }

    pub fn known_equal(&self, id: TypeParamId) -> Option<Type> {
        self.equalities.iter().rfind(|(known, _)| *known == id).map(|(_, ty)| ty.clone())
    }

    pub fn equality_count(&self) -> usize {
        self.equalities.len()
    }

    /// Forgets all but the first `count` equalities, at the end of the case that brought them.
    pub fn keep_equalities(&mut self, count: usize) {
        self.equalities.truncate(count);
    }

    pub fn narrow_within(&mut self, id: TypeParamId, case: Span) {
        self.narrowing_cases.entry(id).or_default().push(case);
    }

    pub fn is_ever_narrowed(&self, id: TypeParamId) -> bool {
        self.narrowing_cases.contains_key(&id)
    }

    pub fn is_narrowed_at(&self, id: TypeParamId, place: Span) -> bool {
        self.narrowing_cases.get(&id).is_some_and(|cases| cases.iter().any(|case| case.contains(place)))
    }

    pub fn note_comparison(&mut self, id: TypeParamId) {
        self.compared.push(id);
    }

    pub fn comparisons(&self) -> &[TypeParamId] {
        &self.compared
    }

    pub fn into_table(self) -> Vec<TypeParam> {
        self.all
    }
}

impl Index<TypeParamId> for TypeParamTable<'_> {
    type Output = TypeParam;
    fn index(&self, id: TypeParamId) -> &TypeParam {
        &self.all[id.0 as usize]
    }
}

impl IndexMut<TypeParamId> for TypeParamTable<'_> {
    fn index_mut(&mut self, id: TypeParamId) -> &mut TypeParam {
        &mut self.all[id.0 as usize]
    }
}
