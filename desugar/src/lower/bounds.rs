//! Bounds on a function's type parameters, and the type parameters that a class erases.
//!
//! The core has no subtyping between type variables, so a bounded parameter stands for its bound: `B >: A` and
//! `T <: Animal` are `A` and `Animal` in the function's code. A call converts its arguments to that instance.

use ferritic_frontend::tree::{self, Call, ClassId, Expr, Owner, Program, TypeParamId};
use ferritic_systemfr::syntax::{Rewriter, Substitution, Term, Type, alpha_equal};
use rustc_hash::FxHashMap;

use super::Lowering;
use super::conversions::ascribed;
use crate::Lowered;
use crate::erasure::erased;
use crate::hierarchy::Hierarchies;
use ferritic_frontend::tree::walk::{nested_types, plain, substitute};

/// What each bounded type parameter of a function, and each erased one of a class, stands for.
pub fn stand_ins(program: &Program, hierarchies: &Hierarchies) -> FxHashMap<TypeParamId, tree::Type> {
    let mut stand_ins = FxHashMap::default();
    for param in program.classes().flat_map(|(class, _)| erased(program, hierarchies, class)) {
        let bound = program[param].upper.clone().filter(|bound| !leads_to(&stand_ins, bound, param));
        stand_ins.insert(param, bound.unwrap_or(tree::Type::Any));
    }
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
    nested_types(ty).any(|part| match part {
        tree::Type::Param(other) => {
            *other == param || stand_ins.get(other).is_some_and(|next| leads_to(stand_ins, next, param))
        }
        _ => false,
    })
}

impl Lowering<'_> {
    fn erases(&self, class: ClassId) -> bool {
        self.scala[class].type_params.iter().any(|param| self.stand_ins.contains_key(param))
    }

    /// Whether a value of type `from`, once it is known to be of the class, has these arguments for what that erases.
    pub(super) fn keeps_erased(&self, class: ClassId, args: &[tree::Type], from: &tree::Type) -> bool {
        let known = match from {
            tree::Type::Class(own, args) if self.hierarchies.extends(*own, class) => {
                self.hierarchies.args_as(*own, args, class)
            }
            _ => Vec::new(),
        };
        self.scala[class].type_params.iter().zip(args).enumerate().all(|(at, (param, arg))| {
            self.stand_ins.get(param).is_none_or(|bound| {
                known.get(at) == Some(arg)
                    || arg == bound
                    || matches!(arg, tree::Type::Param(it) if self.stand_ins.get(it) == Some(bound))
            })
        })
    }

    fn convert_erasing(&mut self, value: Term, from: &Type, to: &Type) -> Lowered<Term> {
        let before = std::mem::replace(&mut self.is_erasing, true);
        let converted = self.convert(value, from, to);
        self.is_erasing = before;
        converted
    }

    /// The value of a field, from what an instance of `of` holds to what Scala sees, or the other way.
    pub(super) fn across_erasure(
        &mut self,
        value: Term,
        of: &tree::Type,
        field: usize,
        is_read: bool,
    ) -> Lowered<Term> {
        let (tree::Type::Class(class, args), span) = (of, value.span()) else { return Ok(value) };
        if !self.erases(*class) {
            return Ok(value);
        }
        let (params, declared) = (&self.scala[*class].type_params, plain(&self.scala[*class].fields[field].ty));
        let kept = params.iter().zip(args).map(|(param, arg)| match self.stand_ins.contains_key(param) {
            true => tree::Type::Param(*param),
            false => arg.clone(),
        });
        let held = substitute(&declared, params, &kept.collect::<Vec<_>>());
        let (held, seen) = (self.ty(&held, span)?, self.ty(&substitute(&declared, params, args), span)?);
        if is_read { self.convert_erasing(value, &held, &seen) } else { self.convert_erasing(value, &seen, &held) }
    }

    /// Makes the call with `build`, at the instance that the callee's bounds stand for.
    pub(super) fn within_bounds(
        &mut self,
        (call, whole): (&Call, &Expr),
        (mut types, args): (Vec<Type>, Vec<Term>),
        build: impl FnOnce(Vec<Type>, Vec<Term>) -> Term,
    ) -> Lowered<Term> {
        let (scala, function, span) = (self.scala, &self.scala[call.function], whole.span);
        let is_erased = matches!(function.owner, Owner::Class(class) if self.erases(class));
        let convert = if is_erased { Self::convert_erasing } else { Self::convert };
        if !is_erased && !function.type_params.iter().any(|param| self.stand_ins.contains_key(param)) {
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
            converted.push(convert(self, arg, &have, &want)?);
        }
        let (have, want) = (instance.ty(&self.ty(&plain(&function.result), span)?), self.type_of(whole)?);
        let result = convert(self, build(types, converted), &have, &want)?;
        Ok(if alpha_equal(&have, &want) { result } else { ascribed(result, want) })
    }
}
