//! What each of Scala's type parameters is in the core.
//!
//! Most are type variables. But the core has no subtyping between type variables, so a bounded parameter of a function
//! has its bound as a *stand-in*: in the function's code, `B >: A` is `A` and `T <: Animal` is `Animal`. A parameter
//! that a class erases has a stand-in too, which is its bound or else `Any`, unless the class hides it.

use ferritic_frontend::tree::walk::nested_types;
use ferritic_frontend::tree::{ClassId, Program, Type, TypeParamId};
use ferritic_systemfr::syntax::Var;
use rustc_hash::FxHashMap;

use crate::erasure::erased_params;
use crate::gadts::hidden_params;
use crate::hierarchy::Hierarchies;

/// The type variable or the stand-in for each type parameter of the program.
pub struct TypeParams<'a> {
    scala: &'a Program,
    vars: FxHashMap<TypeParamId, Var>,
    stand_ins: FxHashMap<TypeParamId, Type>,
    hidden: Vec<TypeParamId>,
}

impl<'a> TypeParams<'a> {
    pub fn new(scala: &'a Program, hierarchies: &Hierarchies) -> TypeParams<'a> {
        let hidden = scala.classes().flat_map(|(class, _)| hidden_params(scala, hierarchies, class)).collect();
        let mut params = TypeParams { scala, vars: FxHashMap::default(), stand_ins: FxHashMap::default(), hidden };
        for param in scala.classes().flat_map(|(class, _)| erased_params(scala, hierarchies, class)) {
            if params.is_hidden(param) {
                continue;
            }
            let bound = scala[param].upper.clone().filter(|bound| !params.leads_to(bound, param));
            params.stand_ins.insert(param, bound.unwrap_or(Type::Any));
        }
        for &param in scala.functions().flat_map(|(_, function)| &function.type_params) {
            let lower = scala[param].lower.as_ref().filter(|bound| matches!(bound, Type::Param(_)));
            let upper = scala[param].upper.as_ref().filter(|bound| **bound != Type::Any);
            if let Some(bound) = upper.or(lower)
                && !params.leads_to(bound, param)
            {
                params.stand_ins.insert(param, bound.clone());
            }
        }
        params
    }

    pub fn var(&mut self, param: TypeParamId) -> Var {
        *self.vars.entry(param).or_insert_with(|| Var::written(self.scala[param].name.as_str()))
    }

    pub fn vars(&mut self, params: &[TypeParamId]) -> Vec<Var> {
        params.iter().map(|param| self.var(*param)).collect()
    }

    pub fn all_vars(&self) -> impl Iterator<Item = Var> {
        self.vars.values().copied()
    }

    pub fn stand_in(&self, param: TypeParamId) -> Option<&Type> {
        self.stand_ins.get(&param)
    }

    /// The type that a parameter comes to, through as many stand-ins as it takes.
    pub fn last_stand_in(&self, param: TypeParamId) -> Type {
        match self.stand_in(param) {
            Some(&Type::Param(next)) => self.last_stand_in(next),
            Some(other) => other.clone(),
            None => Type::Param(param),
        }
    }

    pub fn has_stand_in(&self, param: TypeParamId) -> bool {
        self.stand_ins.contains_key(&param)
    }

    pub fn is_hidden(&self, param: TypeParamId) -> bool {
        self.hidden.contains(&param)
    }

    /// The positions of the fields of a class whose types mention a hidden parameter.
    pub fn hidden_fields(&self, class: ClassId) -> Vec<usize> {
        let class = &self.scala[class];
        if !class.type_params.iter().any(|param| self.is_hidden(*param)) {
            return Vec::new();
        }
        let is_hidden = |ty: &Type| matches!(ty, Type::Param(param) if self.is_hidden(*param));
        (0..class.fields.len()).filter(|at| nested_types(&class.fields[*at].ty).any(is_hidden)).collect()
    }

    /// Whether the class erases any of its type parameters.
    pub fn erases_any(&self, class: ClassId) -> bool {
        self.scala[class].type_params.iter().any(|param| self.has_stand_in(*param))
    }

    /// The upper bound of the parameter that a type variable was made for.
    pub fn upper_bound(&self, var: Var) -> Option<&'a Type> {
        let (param, _) = self.vars.iter().find(|(_, known)| **known == var)?;
        self.scala[*param].upper.as_ref()
    }

    /// Whether a type mentions the parameter, directly or through stand-ins. The bound in `T <: Ordered[T]` does, so it
    /// cannot stand in for `T`.
    fn leads_to(&self, ty: &Type, param: TypeParamId) -> bool {
        nested_types(ty).any(|part| {
            let Type::Param(other) = *part else { return false };
            other == param || self.stand_in(other).is_some_and(|next| self.leads_to(next, param))
        })
    }
}
