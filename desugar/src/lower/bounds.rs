//! Bounds on a function's type parameters.
//!
//! The core has no subtyping between type variables, so a bounded parameter stands for its bound: `B >: A` and
//! `T <: Animal` are `A` and `Animal` in the function's code. A call converts its arguments to that instance.

use ferritic_frontend::tree::{self, Call, Expr, Owner, Program, TypeParamId};
use ferritic_systemfr::syntax::{Rewriter, Substitution, Term, Type, alpha_equal};
use rustc_hash::FxHashMap;

use super::Lowering;
use super::conversions::ascribed;
use crate::Lowered;
use crate::walk::{plain, subtypes};

/// What each bounded type parameter of a function stands for.
pub fn stand_ins(program: &Program) -> FxHashMap<TypeParamId, tree::Type> {
    let mut stand_ins = FxHashMap::default();
    for param in program.functions().flat_map(|(_, function)| &function.type_params) {
        let lower = program[*param].lower.as_ref().filter(|bound| matches!(bound, tree::Type::Param(_)));
        let upper = program[*param].upper.as_ref().filter(|bound| **bound != tree::Type::Any);
        if let Some(bound) = upper.or(lower).filter(|bound| !leads_to(&stand_ins, bound, *param)) {
            stand_ins.insert(*param, bound.clone());
        }
    }
    stand_ins
}

fn leads_to(stand_ins: &FxHashMap<TypeParamId, tree::Type>, ty: &tree::Type, param: TypeParamId) -> bool {
    subtypes(ty).any(|part| match part {
        tree::Type::Param(other) => {
            *other == param || stand_ins.get(other).is_some_and(|next| leads_to(stand_ins, next, param))
        }
        _ => false,
    })
}

impl Lowering<'_> {
    /// Makes the call with `build`, at the instance that the callee's bounds stand for.
    pub(super) fn within_bounds(
        &mut self,
        (call, whole): (&Call, &Expr),
        (mut types, args): (Vec<Type>, Vec<Term>),
        build: impl FnOnce(Vec<Type>, Vec<Term>) -> Term,
    ) -> Lowered<Term> {
        let (scala, function, span) = (self.scala, &self.scala[call.function], whole.span);
        if !function.type_params.iter().any(|param| self.stand_ins.contains_key(param)) {
            return Ok(build(types, args));
        }
        let this = match function.owner {
            Owner::Class(class) => {
                Some((&scala[class].type_params, tree::Type::Class(class, self.hierarchies.own_args(class))))
            }
            Owner::Static { .. } | Owner::Local => None,
        };
        let params: Vec<TypeParamId> =
            this.iter().flat_map(|(params, _)| *params).chain(&function.type_params).copied().collect();
        for (at, param) in params.iter().enumerate().rev() {
            let is_below = |other: &TypeParamId| scala[*param].lower == Some(tree::Type::Param(*other));
            if let Some(below) = params.iter().position(is_below).filter(|_| self.stand_ins.contains_key(param)) {
                types[below] = types[at].clone();
            }
        }
        let mut instance = Substitution::of_types(&self.type_vars(&params), &types);
        let formals =
            this.map(|(_, ty)| ty).into_iter().chain(function.params.iter().map(|param| plain(&scala[*param].ty)));
        let operands = call.receiver.as_deref().into_iter().chain(&call.args);
        let mut converted = Vec::new();
        for ((arg, operand), formal) in args.into_iter().zip(operands).zip(formals) {
            let (have, want) = (self.type_of(operand)?, instance.ty(&self.ty(&formal, span)?));
            converted.push(self.convert(arg, &have, &want)?);
        }
        let (have, want) = (instance.ty(&self.ty(&plain(&function.result), span)?), self.type_of(whole)?);
        let result = self.convert(build(types, converted), &have, &want)?;
        Ok(if alpha_equal(&have, &want) { result } else { ascribed(result, want) })
    }
}
