//! The inference rules for abstraction and application, over terms, types and indices.

use std::sync::Arc;

use ferritic_source::{Diagnostic, Span};

use super::recursion::is_explicitly_indexed;
use super::scope::Scope;
use super::subsumption::constructor_test;
use super::unify::let_type;
use super::well_formed::stages;
use super::{Typed, Typing};
use crate::syntax::{DataType, Group, Mentions, Param, Rewriter, Signature, Substitution, Term, TermKind, Type, Var};

impl Typing<'_> {
    pub(super) fn infer_lambda(&mut self, scope: &Scope, params: &[Param], body: &Term) -> Typed<Type> {
        self.rule("Infer Lambda");
        let inner = self.declare_all(scope, params, body.span())?;
        Ok(Type::Pi(Arc::new(Signature::plain(params.to_vec(), self.infer(&inner, body)?))))
    }

    pub(super) fn infer_type_abs(&mut self, scope: &Scope, vars: &[Var], body: &Term) -> Typed<Type> {
        self.rule("Infer Type Abs");
        let ty = self.infer(&scope.with_type_vars(vars, body.span())?, body)?;
        Ok(Type::Poly(vars.into(), Arc::new(ty)))
    }

    pub(super) fn infer_type_app(&mut self, scope: &Scope, general: &Term, types: &[Type]) -> Typed<Type> {
        self.rule("Infer Type App");
        match self.infer_drop_refinement(scope, general)? {
            Type::Poly(vars, body) => Ok(self.type_instance(scope, &vars, types, general.span())?.ty(&body)),
            Type::Forall(ref all) if let (Type::Nat, Type::Poly(vars, body)) = (&all.0.ty, &all.1) => {
                Ok(Type::forall(all.0.clone(), self.type_instance(scope, vars, types, general.span())?.ty(body)))
            }
            found => self.mismatch(general.span(), "a polymorphic value", &found),
        }
    }

    fn type_instance(&mut self, scope: &Scope, vars: &[Var], types: &[Type], site: Span) -> Typed<Substitution> {
        self.well_formed_args(scope, vars.len(), types, site)?;
        Ok(Substitution::of_types(vars, types))
    }

    pub(super) fn infer_forall_instantiation(&mut self, scope: &Scope, general: &Term, at: &Term) -> Typed<Type> {
        self.rule("Infer Forall Instantiation");
        match self.infer_drop_refinement(scope, general)? {
            Type::Forall(all) => self.check(scope, at, &all.0.ty).map(|()| let_type(all.0.var, at, &all.1)),
            Type::Data(data) if data.index.is_none() => {
                let instance = Type::Data(Arc::new(DataType { index: Some(at.clone()), ..DataType::clone(&data) }));
                self.well_formed(scope, &instance, at.span()).map(|()| instance)
            }
            found => self.mismatch(general.span(), "a value of a `forall` type", &found),
        }
    }

    pub(super) fn infer_app(&mut self, scope: &Scope, function: &Term, args: &[Term], site: Span) -> Typed<Type> {
        self.rule("Infer App");
        if let Some((name, types)) = function.as_callee()
            && let Some((group, at)) = self.named_function(scope, name)
            && !is_explicitly_indexed(&group)
            && !has_instantiation(function)
        {
            return self.infer_named_app(scope, (&group, at), types, args, site);
        }
        let ty = self.infer(scope, function)?;
        let (inner, _) = scope.name("function", ty.clone(), function);
        let (index, signature) = match ty.unrefined() {
            Type::Pi(signature) => (None, signature),
            // What holds at each index holds of the result, if the arguments are the same at each.
            Type::Forall(all)
                if let (Type::Nat, Type::Pi(signature)) = (&all.0.ty, &all.1)
                    && !takes(signature, all.0.var) =>
            {
                (Some(&all.0), signature)
            }
            found => return self.mismatch(function.span(), "a function", found),
        };
        self.apply_signature(&inner, signature, args, &mut Substitution::default(), site)?;
        let result = result_of(&signature.params, &signature.result, Substitution::default(), args);
        Ok(index.map_or(result.clone(), |index| Type::forall(index.clone(), result)))
    }

    /// Infer Var, Infer Forall Instantiation at the arguments' measure, Infer Type App and Infer App at once.
    fn infer_named_app(
        &mut self,
        scope: &Scope,
        (group, at): (&Arc<Group>, usize),
        types: &[Type],
        args: &[Term],
        site: Span,
    ) -> Typed<Type> {
        let function = &group.functions[at];
        let of_types = self.type_instance(scope, &function.type_params, types, site)?;
        let mut instance = of_types.clone();
        let (inner, names) = self.apply_signature(scope, &function.signature, args, &mut instance, site)?;
        self.instantiate_at_measure(&inner, (group, at), (types, names), &mut instance, site)?;
        // Infer Drop Refinement loses nothing here: the solver reads a call's postcondition from the signature.
        let mut result = &function.signature.result;
        while let Type::Refine(refinement) = result
            && constructor_test(refinement.0.var, &refinement.1).is_none()
        {
            result = &refinement.0.ty;
        }
        Ok(result_of(&function.signature.params, result, of_types, args))
    }

    /// Checks the arguments against the refined parameters.
    pub(super) fn apply_signature(
        &mut self,
        scope: &Scope,
        signature: &Signature,
        args: &[Term],
        instance: &mut Substitution,
        site: Span,
    ) -> Typed<(Scope, Vec<Term>)> {
        if args.len() != signature.params.len() {
            let message =
                format!("this function takes {} arguments, but is given {}", signature.params.len(), args.len());
            return Err(Diagnostic::new(site, message));
        }
        let (mut scope, mut names) = (scope.clone(), Vec::new());
        for (at, condition) in stages(signature) {
            let (extended, more) = self.check_in_order(&scope, &args[at.clone()], &signature.params[at], instance)?;
            scope = extended;
            names.extend(more);
            if let Some(condition) = condition {
                let holds = instance.term(&condition.holds);
                self.require(&scope, holds.clone(), condition.reason, site);
                scope = scope.assume(holds);
            }
        }
        Ok((scope, names))
    }
}

/// `Let params = args in result`
fn result_of(params: &[Param], result: &Type, mut instance: Substitution, args: &[Term]) -> Type {
    // In a recursive call the arguments mention the parameters, so those are renamed first.
    let fresh: Vec<Var> = params.iter().map(|param| param.var.refresh()).collect();
    params
        .iter()
        .zip(&fresh)
        .zip(args)
        .for_each(|((param, var), arg)| instance.set_term(param.var, Term::var(*var, arg.span())));
    let result = instance.ty(result);
    if Mentions::of_type(&result).vars.is_empty() {
        return result;
    }
    fresh.iter().zip(args).rev().fold(result, |result, (var, arg)| let_type(*var, arg, &result))
}

fn takes(signature: &Signature, var: Var) -> bool {
    let domain = Signature { result: Type::Unit, ..signature.clone() };
    Mentions::of_type(&Type::Pi(Arc::new(domain))).vars.contains(&var)
}

fn has_instantiation(callee: &Term) -> bool {
    match callee.kind() {
        TermKind::TypeApply(general, _) => general.as_var().is_none(),
        _ => callee.as_var().is_none(),
    }
}
