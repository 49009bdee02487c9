//! Refinements in type arguments, which Scala's inference forgets.
//!
//! In `list.map(f)` on a `List[{x: T with p}]`, `f` may count on `p`.

use ferritic_frontend::tree::{Call, Expr, ExprKind as E, Owner, Type, TypeParamId, VariableId};

use super::Lowering;
use crate::walk::{plain, substitute, subtypes};

/// What the parameter stands for where `formal` is `actual`.
fn instance<'t>(param: TypeParamId, formal: &Type, actual: &'t Type) -> Option<&'t Type> {
    match (formal, actual) {
        (Type::Param(own), _) => (*own == param).then_some(actual),
        (_, Type::Refined(_, base, _)) => instance(param, formal, base),
        (Type::Class(class, formals), Type::Class(other, actuals)) if class == other => {
            formals.iter().zip(actuals).find_map(|(formal, actual)| instance(param, formal, actual))
        }
        _ => None,
    }
}

impl Lowering<'_> {
    pub(super) fn declared_type(&self, variable: VariableId) -> Type {
        self.refined.get(&variable).unwrap_or(&self.scala[variable].ty).clone()
    }

    /// Those of the receiver's class, then the callee's own. One is refined if a single operand supplies its values
    /// and lambdas only take them, so that the call owes nothing more.
    pub(super) fn type_arguments(&mut self, call: &Call) -> Vec<Type> {
        let (scala, function) = (self.scala, &self.scala[call.function]);
        let (mut params, mut args, mut formals) = (Vec::new(), Vec::new(), Vec::new());
        if let (Owner::Class(class), Some(Expr { ty: Type::Class(_, of_class), .. })) =
            (function.owner, call.receiver.as_deref())
        {
            (params, args) = (scala[class].type_params.clone(), of_class.clone());
            formals.push(Type::Class(class, self.hierarchies.own_args(class)));
        }
        params.extend(&function.type_params);
        args.extend(call.type_args.iter().cloned());
        let operands = || call.receiver.as_deref().into_iter().chain(&call.args);
        if !operands().any(|operand| matches!(operand.kind, E::Lambda(..))) {
            return args;
        }
        formals.extend(function.params.iter().map(|param| plain(&scala[*param].ty)));
        for (param, arg) in params.iter().zip(&mut args).filter(|(param, _)| !self.stand_ins.contains_key(param)) {
            let mentions = |ty: &Type| subtypes(ty).any(|part| *part == Type::Param(*param));
            let supplies = |(operand, formal): &(&Expr, &Type)| match (&operand.kind, formal) {
                (E::Lambda(..), Type::Function(_, result)) => mentions(result),
                _ => mentions(formal),
            };
            if let [(Expr { kind: E::Variable(source), .. }, formal)] =
                operands().zip(&formals).filter(supplies).collect::<Vec<_>>()[..]
                && let Some(found) = instance(*param, formal, &self.declared_type(*source))
                && matches!(found, Type::Refined(..))
                && plain(found) == *arg
                && !mentions(&function.result)
            {
                *arg = found.clone();
            }
        }
        for (operand, formal) in operands().zip(&formals) {
            if let (E::Lambda(own, _), Type::Function(taken, _)) = (&operand.kind, formal) {
                let known = own.iter().copied().zip(taken.iter().map(|ty| substitute(ty, &params, &args)));
                self.refined.extend(known.filter(|(own, ty)| scala[*own].ty != *ty && scala[*own].ty == plain(ty)));
            }
        }
        args
    }
}
