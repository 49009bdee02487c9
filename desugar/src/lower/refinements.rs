//! Refinements in function types and type arguments, which Scala's inference forgets.
//!
//! In `list.map(f)` on a `List[{x: T with p}]`, `f` may count on `p`.

use ferritic_frontend::tree::{Call, Expr, ExprKind as E, Owner, Type, TypeParamId, VariableId};
use ferritic_source::Span;
use ferritic_systemfr::syntax::{self as core, Param, Rewriter, Signature, Substitution, Term, TermKind, Var};

use super::Lowering;
use crate::Lowered;
use ferritic_frontend::tree::walk::{nested_types, plain, substitute};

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

    /// A lambda that is given for `{x: T with p} => U` may count on `p`, which may speak of the other arguments.
    pub(super) fn refine_lambdas(&mut self, call: &Call, types: &[core::Type], args: &mut [Term]) -> Lowered<()> {
        let (scala, function) = (self.scala, &self.scala[call.function]);
        let first = usize::from(call.receiver.is_some());
        for (at, param) in function.params.iter().enumerate() {
            let (Type::Function(taken, _), TermKind::Lambda(own, body)) = (&scala[*param].ty, args[first + at].kind())
            else {
                continue;
            };
            // The refinement may hold another such call.
            if !taken.iter().any(|ty| matches!(ty, Type::Refined(..))) || std::mem::replace(&mut self.is_refining, true)
            {
                continue;
            }
            let saved = (self.this, self.variables.clone());
            let of_class = if let Owner::Class(class) = function.owner { &scala[class].type_params[..] } else { &[] };
            let mut instance =
                Substitution::of_types(&self.type_vars(&[of_class, &function.type_params].concat()), types);
            if first == 1 {
                instance.set_term(*self.this.insert(Var::written("this")), args[0].clone());
            }
            function
                .params
                .iter()
                .zip(&args[first..])
                .for_each(|(param, arg)| instance.set_term(self.bind(*param), arg.clone()));
            let formal = self.ty(&scala[*param].ty, body.span());
            ((self.this, self.variables), self.is_refining) = (saved, false);
            let core::Type::Pi(formal) = instance.ty(&formal?) else { continue };
            let (mut renaming, mut params) = (Substitution::default(), own.to_vec());
            for (param, taken) in params.iter_mut().zip(&formal.params) {
                if param.ty == *taken.ty.unrefined() {
                    param.ty = renaming.ty(&taken.ty);
                }
                renaming.set_term(taken.var, Term::var(param.var, body.span()));
            }
            args[first + at] = Term::new(TermKind::Lambda(params, body.clone()), args[first + at].span());
        }
        Ok(())
    }

    /// A function type whose parts may speak of the parameters before them, each of which is a refinement's variable.
    pub(super) fn function_type(&mut self, params: &[Type], result: &Type, span: Span) -> Lowered<core::Type> {
        if !params.iter().any(|param| matches!(param, Type::Refined(..))) {
            return Ok(core::Type::function(self.types(params, span)?, self.ty(result, span)?));
        }
        let mut lowered = Vec::new();
        for param in params {
            let ty = self.ty(param, span)?;
            lowered.push(match (param, ty) {
                (Type::Refined(name, ..), core::Type::Refine(by)) if by.1.holds.as_bool() == Some(true) => {
                    Param::new(self.bind(*name), by.0.ty.clone())
                }
                (Type::Refined(name, ..), ty) => Param::new(self.bind(*name), ty),
                (_, ty) => Param::unnamed(ty),
            });
        }
        Ok(core::Type::Pi(Signature::plain(lowered, self.ty(result, span)?).into()))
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
            let mentions = |ty: &Type| nested_types(ty).any(|part| *part == Type::Param(*param));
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
