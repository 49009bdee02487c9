//! Carries refinements into function types, type arguments and lambdas, where Scala's inference forgets them.
//!
//! In `list.map(x => ..)` on a `List[{v: T with p}]`, Scala gives `x` the type `T`. Here `x` gets its refinement back,
//! so that the lambda may count on `p`. The checker still checks each such type, so this can only gain proofs.

use ferritic_frontend::tree::walk::{nested_types, plain, substitute};
use ferritic_frontend::tree::{Call, Expr, ExprKind as E, Function, Program, Type, TypeParamId, VariableId};
use ferritic_source::Span;
use ferritic_systemfr::syntax::{
    self as core, Param, Rewriter, Signature, Substitution, Term, TermKind, Var, alpha_equal,
};
use rustc_hash::FxHashMap;

use super::Lowering;
use super::expressions::CallArguments;
use crate::action::operands;
use crate::errors::Fallible;
use crate::hierarchy::{class_of, own_type};

/// What is known of the parameters of lambdas beyond the types that Scala gave them.
#[derive(Default)]
pub struct LambdaRefinements {
    types: FxHashMap<VariableId, Type>,
    /// Whether a callee's parameter type is being lowered for a lambda. Its refinement may hold another such call,
    /// which is then left alone so that this ends.
    is_in_progress: bool,
}

impl LambdaRefinements {
    pub fn type_of(&self, scala: &Program, variable: VariableId) -> Type {
        self.types.get(&variable).unwrap_or(&scala[variable].ty).clone()
    }

    /// Notes the type that a parameter is given at, if that only adds refinements to its own.
    fn record(&mut self, scala: &Program, param: VariableId, given: Type) {
        if scala[param].ty != given && scala[param].ty == plain(&given) {
            self.types.insert(param, given);
        }
    }
}

impl Lowering<'_> {
    /// A function type whose parts may speak of the parameters before them, each of which is a refinement's variable.
    pub(super) fn function_type(&mut self, params: &[Type], result: &Type, span: Span) -> Fallible<core::Type> {
        if !params.iter().any(|param| matches!(param, Type::Refined(..))) {
            return Ok(core::Type::function(self.types(params, span)?, self.ty(result, span)?));
        }
        let mut lowered = Vec::new();
        for param in params {
            let mut ty = self.ty(param, span)?;
            let Type::Refined(name, ..) = param else {
                lowered.push(Param::unnamed(ty));
                continue;
            };
            // `{x: T with true}` only gives the parameter a name.
            if let core::Type::Refine(refinement) = &ty
                && refinement.1.holds.as_bool() == Some(true)
            {
                ty = refinement.0.ty.clone();
            }
            lowered.push(Param::new(self.scope.bind(*name), ty));
        }
        Ok(core::Type::Pi(Signature::plain(lowered, self.ty(result, span)?).into()))
    }

    /// Puts variables in the place of the arguments that a library method's function parameter may speak of, and gives
    /// their values. Otherwise each call in a chain such as `xs.map(f).filter(p)` would repeat those before it.
    pub(super) fn name_refining_arguments(&self, call: &Call, arguments: &mut CallArguments) -> Vec<(Var, Term)> {
        let function = &self.scala[call.function];
        let is_refined = |param: &VariableId| {
            matches!(&self.scala[*param].ty, Type::Function(taken, _)
                if taken.iter().any(|ty| matches!(ty, Type::Refined(..))))
        };
        let mut named = Vec::new();
        if self.library.contain(function.span) && function.params.iter().any(is_refined) {
            for value in &mut arguments.values {
                if !matches!(value.kind(), TermKind::Var(_) | TermKind::Literal(_) | TermKind::Lambda(..)) {
                    let var = Var::fresh("operand");
                    let name = Term::var(var, value.span());
                    named.push((var, std::mem::replace(value, name)));
                }
            }
        }
        named
    }

    /// A lambda that is given for `{x: T with p} => U` may count on `p`, which may speak of the other arguments.
    pub(super) fn refine_lambda_arguments(&mut self, call: &Call, arguments: &mut CallArguments) -> Fallible<()> {
        if self.lambda_refinements.is_in_progress {
            return Ok(());
        }
        let scala = self.scala;
        let first = usize::from(call.receiver.is_some());
        for (at, param) in (first..).zip(&scala[call.function].params) {
            let lambda = arguments.values[at].clone();
            let TermKind::Lambda(params, body) = lambda.kind() else { continue };
            let Type::Function(taken, _) = &scala[*param].ty else { continue };
            if !taken.iter().any(|ty| matches!(ty, Type::Refined(..))) {
                continue;
            }
            let core::Type::Pi(formal) = self.parameter_type_at(call, arguments, *param, body.span())? else {
                continue;
            };
            let mut params = params.clone();
            let mut renaming = Substitution::default();
            for (param, taken) in params.iter_mut().zip(&formal.params) {
                if alpha_equal(&param.ty, taken.ty.unrefined()) {
                    param.ty = renaming.ty(&taken.ty);
                }
                renaming.set_term(taken.var, Term::var(param.var, body.span()));
            }
            arguments.values[at] = Term::new(TermKind::Lambda(params, body.clone()), lambda.span());
        }
        Ok(())
    }

    /// The type of one of the callee's parameters, with the arguments of the call in the place of all of them.
    fn parameter_type_at(
        &mut self,
        call: &Call,
        arguments: &CallArguments,
        param: VariableId,
        span: Span,
    ) -> Fallible<core::Type> {
        let function = &self.scala[call.function];
        let saved = self.scope.save();
        let type_params = self.type_params.vars(&all_type_params(self.scala, function));
        let mut instance = Substitution::of_types(&type_params, &arguments.types);
        let mut values = arguments.values.iter().cloned();
        if call.receiver.is_some()
            && let Some(receiver) = values.next()
        {
            instance.set_term(self.scope.bind_this(), receiver);
        }
        for (param, value) in function.params.iter().zip(values) {
            instance.set_term(self.scope.bind(*param), value);
        }
        self.lambda_refinements.is_in_progress = true;
        let declared = self.ty(&self.scala[param].ty, span);
        self.lambda_refinements.is_in_progress = false;
        self.scope.restore(saved);
        Ok(instance.ty(&declared?))
    }

    /// The type arguments of the receiver's class, and then the callee's own. If the call has a lambda among its
    /// operands, some may be refined, and then so are the parameters of that lambda.
    pub(super) fn refined_type_arguments(&mut self, call: &Call) -> Vec<Type> {
        let scala = self.scala;
        let function = &scala[call.function];
        let mut params = Vec::new();
        let mut args = Vec::new();
        let mut formals = Vec::new();
        if let Some(class) = class_of(function)
            && let Some(Expr { ty: Type::Class(_, class_args), .. }) = call.receiver.as_deref()
        {
            params.extend(&scala[class].type_params);
            args.extend(class_args.iter().cloned());
            formals.push(own_type(scala, class));
        }
        params.extend(&function.type_params);
        args.extend(call.type_args.iter().cloned());
        if !operands(call).any(|operand| matches!(operand.kind, E::Lambda(..))) {
            return args;
        }

        formals.extend(function.params.iter().map(|param| plain(&scala[*param].ty)));
        for (param, arg) in params.iter().zip(&mut args) {
            if let Some(refined) = self.refinement_for(*param, call, &formals)
                && plain(&refined) == *arg
            {
                *arg = refined;
            }
        }
        for (operand, formal) in operands(call).zip(&formals) {
            if let E::Lambda(own, _) = &operand.kind
                && let Type::Function(taken, _) = formal
            {
                for (own, taken) in own.iter().zip(taken) {
                    self.lambda_refinements.record(scala, *own, substitute(taken, &params, &args));
                }
            }
        }
        args
    }

    /// The refined type that a type parameter of a call can have at no cost. That is so if a single variable supplies
    /// all its values, and they go nowhere but into lambdas.
    fn refinement_for(&self, param: TypeParamId, call: &Call, formals: &[Type]) -> Option<Type> {
        let mentions = |ty: &Type| nested_types(ty).any(|part| *part == Type::Param(param));
        if self.type_params.has_stand_in(param) || mentions(&self.scala[call.function].result) {
            return None;
        }
        let mut suppliers = Vec::new();
        for (operand, formal) in operands(call).zip(formals) {
            let mut supplied = formal;
            if matches!(operand.kind, E::Lambda(..))
                && let Type::Function(_, result) = formal
            {
                supplied = result;
            }
            if mentions(supplied) {
                suppliers.push((operand, formal));
            }
        }
        let [(Expr { kind: E::Variable(source), .. }, formal)] = suppliers[..] else { return None };
        let declared = self.lambda_refinements.type_of(self.scala, *source);
        argument_for(param, formal, &declared).filter(|found| matches!(found, Type::Refined(..))).cloned()
    }
}

/// The type parameters of the function's class, if it is a method, and then its own.
pub fn all_type_params(scala: &Program, function: &Function) -> Vec<TypeParamId> {
    let of_class = class_of(function).map_or(&[][..], |class| &scala[class].type_params);
    [of_class, &function.type_params].concat()
}

/// What the parameter stands for where `formal` is `actual`: for `T`, `List[T]` and `List[Int]`, that is `Int`.
fn argument_for<'t>(param: TypeParamId, formal: &Type, actual: &'t Type) -> Option<&'t Type> {
    if let Type::Param(own) = formal {
        return (*own == param).then_some(actual);
    }
    if let Type::Refined(_, base, _) = actual {
        return argument_for(param, formal, base);
    }
    let Type::Class(class, formals) = formal else { return None };
    let Type::Class(other, actuals) = actual else { return None };
    if class != other {
        return None;
    }
    formals.iter().zip(actuals).find_map(|(formal, actual)| argument_for(param, formal, actual))
}
