//! Converts values where a type parameter has a stand-in: at calls of bounded functions, and at erased fields.
//!
//! `def feed[T <: Animal](pet: T): T` is lowered for `Animal`. A call at `T = Dog` converts its argument to `Animal`,
//! and the result back to `Dog`. The checker demands a proof that it still is one.

use crate::gadts::fixed_behind;
use ferritic_frontend::tree::walk::{nested_types, plain, substitute};
use ferritic_frontend::tree::{self, Call, Expr, FunctionId, TypeParamId};
use ferritic_systemfr::syntax::{Rewriter, Substitution, Term, Var, alpha_equal};

use super::Lowering;
use super::expressions::CallArguments;
use super::refinements::all_type_params;
use super::stand_in_uses::StandInUse;
use super::terms::{ascribed, cast};
use crate::action::operands;
use crate::errors::{Construct, Fallible, unsupported};
use crate::hierarchy::{class_of, input_types, params_in};

/// Whether a value comes out of a field or goes into it.
#[derive(Clone, Copy)]
pub enum FieldAccess {
    Read,
    Store,
}

impl Lowering<'_> {
    /// Converts the value of a field between the type that Scala sees and the type that `instance` stores it at.
    pub(super) fn convert_erased_field(
        &mut self,
        value: Term,
        instance: &tree::Type,
        field: usize,
        access: FieldAccess,
    ) -> Fallible<Term> {
        let tree::Type::Class(class, args) = instance else { return Ok(value) };
        let params = &self.scala[*class].type_params;
        if self.type_params.hidden_fields(*class).contains(&field) {
            let seen =
                self.ty(&plain(&substitute(&self.scala[*class].fields[field].ty, params, args)), value.span())?;
            return Ok(match access {
                FieldAccess::Read => cast(value, seen),
                // The checker takes the hidden type from this one.
                FieldAccess::Store => ascribed(value, seen),
            });
        }
        if !self.type_params.erases_any(*class) {
            return Ok(value);
        }
        let mut stored_args = Vec::new();
        for (param, arg) in params.iter().zip(args) {
            stored_args.push(if self.type_params.has_stand_in(*param) {
                tree::Type::Param(*param)
            } else {
                arg.clone()
            });
        }
        let declared = plain(&self.scala[*class].fields[field].ty);
        let stored = self.ty(&substitute(&declared, params, &stored_args), value.span())?;
        let seen = self.ty(&substitute(&declared, params, args), value.span())?;
        match access {
            FieldAccess::Read => self.convert(value, &stored, &seen),
            FieldAccess::Store => self.convert(value, &seen, &stored),
        }
    }

    /// Refuses a function that takes an `Expr[A]` and an `Expr[B]`, where `A` stands in for `B`. What a subclass fixes
    /// in one would be taken to hold of the other.
    pub(super) fn refuse_merged_arguments(&self, id: FunctionId) -> Fallible<()> {
        let function = &self.scala[id];
        let is_merged = |param: &TypeParamId| matches!(self.type_params.stand_in(*param), Some(tree::Type::Param(_)));
        if !function.type_params.iter().any(is_merged) {
            return Ok(());
        }
        let inputs = input_types(self.scala, id);
        let mut params: Vec<TypeParamId> = Vec::new();
        for part in inputs.iter().flat_map(nested_types) {
            if matches!(part, tree::Type::Class(class, _) if !fixed_behind(self.scala, self.hierarchies, *class).is_empty())
            {
                params.extend(params_in(part));
            }
        }
        let last = |param: &TypeParamId| self.type_params.last_stand_in(*param);
        if params.iter().any(|one| params.iter().any(|other| one != other && last(one) == last(other))) {
            return unsupported(function.name_span, Construct::ErasedFixedArgument);
        }
        Ok(())
    }

    /// Calls `callee`, which was lowered for the stand-ins of its type parameters if they have any.
    pub(super) fn call_at_stand_ins(
        &mut self,
        callee: Var,
        arguments: CallArguments,
        call: &Call,
        whole: &Expr,
    ) -> Fallible<Term> {
        let CallArguments { mut types, values } = arguments;
        let scala = self.scala;
        let function = &scala[call.function];
        let span = whole.span;
        let class_erases = class_of(function).is_some_and(|class| self.type_params.erases_any(class));
        if !class_erases && !function.type_params.iter().any(|param| self.type_params.has_stand_in(*param)) {
            return Ok(Term::call(callee, types, values, span));
        }

        // `A` stands in for `B >: A`, so the callee runs with the argument for `B` as its `A`.
        let params = all_type_params(scala, function);
        for (at, param) in params.iter().enumerate().rev() {
            if self.type_params.has_stand_in(*param)
                && let Some(tree::Type::Param(lower)) = scala[*param].lower
                && let Some(lower_at) = params.iter().position(|other| *other == lower)
            {
                types[lower_at] = types[at].clone();
            }
        }
        let mut instance = Substitution::of_types(&self.type_params.vars(&params), &types);
        let mut converted = Vec::new();
        let mut uses = Vec::new();
        for ((value, operand), formal) in values.into_iter().zip(operands(call)).zip(input_types(scala, call.function))
        {
            let have = self.type_of(operand)?;
            let want = instance.ty(&self.ty(&plain(&formal), span)?);
            converted.push(self.convert(value, &have, &want)?);
            uses.push(StandInUse { from: have, to: want, call: span });
        }
        let have = instance.ty(&self.ty(&plain(&function.result), span)?);
        let want = self.type_of(whole)?;
        let result = self.convert(Term::call(callee, types, converted, span), &have, &want)?;
        if params.iter().any(|param| self.type_params.has_stand_in(*param) && scala[*param].upper.is_some()) {
            uses.push(StandInUse { from: have.clone(), to: want.clone(), call: span });
            self.stand_in_uses.extend(uses.into_iter().filter(|it| it.from.same_shape(&it.to)));
        }
        Ok(if alpha_equal(&have, &want) { result } else { ascribed(result, want) })
    }
}
