//! The inference rules for abstraction and application, over terms, types and indices.
//!
//! An application is where preconditions are demanded. A call of a named function is typed in one go, because the index
//! at which a recursive call is instantiated is not written down: it is the measure of the arguments.

use std::sync::Arc;

use ferritic_source::{Located, Span};

use super::error::{CheckError, CheckResult, ExpectedType};
use super::recursion::is_explicitly_indexed;
use super::scope::{NamedFunction, NamedValues, Scope};
use super::subsumption::constructor_test;
use super::typing::Typing;
use crate::syntax::{DataType, Mentions, Param, Program, Rewriter, Signature, Substitution, Term, TermKind, Type, Var};

impl Typing<'_> {
    /// ```text
    /// x: τ₁ ⊢ t ⇑ τ₂
    /// ──────────────────────
    /// λx: τ₁. t ⇑ Πx: τ₁. τ₂
    /// ```
    pub(super) fn infer_lambda(&mut self, scope: &Scope, params: &[Param], body: &Term) -> CheckResult<Type> {
        self.rule("Infer Lambda");
        let inner = self.declare_all(scope, params, body.span())?;
        let result = self.infer(&inner, body)?;
        Ok(Type::Pi(Arc::new(Signature::plain(params.to_vec(), result))))
    }

    /// ```text
    /// X ⊢ t ⇑ τ
    /// ─────────────
    /// ΛX. t ⇑ ∀X. τ
    /// ```
    pub(super) fn infer_type_abs(&mut self, scope: &Scope, vars: &[Var], body: &Term) -> CheckResult<Type> {
        self.rule("Infer Type Abs");
        let inner = scope.with_type_vars(vars, body.span())?;
        let ty = self.infer(&inner, body)?;
        Ok(Type::Poly(vars.into(), Arc::new(ty)))
    }

    /// ```text
    /// t ⇑ ∀X. τ
    /// ───────────────
    /// t[σ] ⇑ τ[X ↦ σ]
    ///
    /// t ⇑ ∀n: Nat. ∀X. τ
    /// ────────────────────────
    /// t[σ] ⇑ ∀n: Nat. τ[X ↦ σ]
    /// ```
    pub(super) fn infer_type_app(&mut self, scope: &Scope, general: &Term, types: &[Type]) -> CheckResult<Type> {
        self.rule("Infer Type App");
        let found = self.infer_drop_refinement(scope, general)?;
        if let Type::Poly(vars, body) = &found {
            return Ok(self.type_instance(scope, vars, types, general.span())?.ty(body));
        }
        // `∀n. ∀X. τ` may be given its type arguments first, and keeps its index for later.
        if let Some((index, Type::Poly(vars, body))) = under_index(&found) {
            let instance = self.type_instance(scope, vars, types, general.span())?.ty(body);
            self.rule("Infer Type App Under Index");
            return Ok(Type::forall(index.clone(), instance));
        }
        self.mismatch(general.span(), ExpectedType::Polymorphic, &found)
    }

    /// Checks type arguments, and gives the substitution that puts them in place of the type parameters.
    fn type_instance(&mut self, scope: &Scope, vars: &[Var], types: &[Type], site: Span) -> CheckResult<Substitution> {
        self.well_formed_args(scope, vars.len(), types, site)?;
        Ok(Substitution::of_types(vars, types))
    }

    /// ```text
    /// t₁ ⇑ ∀x: τ₁. τ₂    t₂ ⇓ τ₁
    /// ───────────────────────────────
    /// inst(t₁, t₂) ⇑ Let x = t₂ in τ₂
    /// ```
    pub(super) fn infer_forall_instantiation(&mut self, scope: &Scope, general: &Term, at: &Term) -> CheckResult<Type> {
        self.rule("Infer Forall Instantiation");
        let found = self.infer_drop_refinement(scope, general)?;
        if let Type::Forall(forall) = &found {
            let (param, body) = &**forall;
            self.check(scope, at, &param.ty)?;
            return Ok(self.program.let_type(param.var, at, body));
        }
        // A data type with no index is short for `∀n: Nat. Rec(n)`.
        if let Type::Data(data) = &found
            && data.index.is_none()
        {
            let instance = Type::Data(Arc::new(DataType { index: Some(at.clone()), ..DataType::clone(data) }));
            self.well_formed(scope, &instance, at.span())?;
            return Ok(instance);
        }
        self.mismatch(general.span(), ExpectedType::Forall, &found)
    }

    /// ```text
    /// t₁ ⇑ Πx: τ₁. τ₂    t₂ ⇓ τ₁
    /// ──────────────────────────
    /// t₁ t₂ ⇑ Let x = t₂ in τ₂
    ///
    /// t₁ ⇑ ∀n: Nat. Πx: τ₁. τ₂    n is not in τ₁    t₂ ⇓ τ₁
    /// ─────────────────────────────────────────────────────
    /// t₁ t₂ ⇑ ∀n: Nat. Let x = t₂ in τ₂
    /// ```
    pub(super) fn infer_app(&mut self, scope: &Scope, function: &Term, args: &[Term], site: Span) -> CheckResult<Type> {
        if let Some((name, types)) = function.as_callee()
            && let Some(callee) = self.named_function(scope, name)
            && !is_explicitly_indexed(&callee.group)
            && !has_instantiation(function)
        {
            return self.infer_call(scope, &callee, types, args, site);
        }
        self.rule("Infer App");
        let function_type = self.infer(scope, function)?;
        let (inner, _) = scope.name("function", function_type.clone(), function);
        let found = function_type.unrefined();
        if let Type::Pi(signature) = found {
            return self.infer_result(&inner, signature, args, site);
        }
        // A function of type `∀n. A → B(n)` gives a `∀n. B(n)`, since the same arguments serve at every `n`.
        if let Some((index, Type::Pi(signature))) = under_index(found)
            && !signature.domain_mentions(index.var)
        {
            self.rule("Infer App Under Index");
            return Ok(Type::forall(index.clone(), self.infer_result(&inner, signature, args, site)?));
        }
        self.mismatch(function.span(), ExpectedType::Function, found)
    }

    fn infer_result(&mut self, scope: &Scope, signature: &Signature, args: &[Term], site: Span) -> CheckResult<Type> {
        self.check_arguments(scope, signature, args, &mut Substitution::default(), site)?;
        Ok(result_at(self.program, &signature.params, &signature.result, Substitution::default(), args))
    }

    /// Infer Var, Infer Forall Instantiation at the arguments' measure, Infer Type App and Infer App, all at once.
    ///
    /// ```text
    /// def f[X](x: τ₁) requires p: τ₂    t ⇓ τ₁[X ↦ σ]    x ≡ t ⊢ p    the call decreases
    /// ──────────────────────────────────────────────────────────────────────────────────
    /// f[σ](t) ⇑ Let x = t in τ₂[X ↦ σ]
    /// ```
    fn infer_call(
        &mut self,
        scope: &Scope,
        callee: &NamedFunction,
        types: &[Type],
        args: &[Term],
        site: Span,
    ) -> CheckResult<Type> {
        self.rule("Infer Call");
        let function = callee.definition();
        let type_instance = self.type_instance(scope, &function.type_params, types, site)?;
        let mut instance = type_instance.clone();
        let arguments = self.check_arguments(scope, &function.signature, args, &mut instance, site)?;
        self.check_decreases(callee, types, arguments, &mut instance, site)?;
        let result = without_postconditions(&function.signature.result);
        Ok(result_at(self.program, &function.signature.params, result, type_instance, args))
    }

    /// Checks arguments against the types of the parameters, and demands the preconditions. `instance` is extended to
    /// take each parameter to the variable for its argument.
    pub(super) fn check_arguments(
        &mut self,
        scope: &Scope,
        signature: &Signature,
        args: &[Term],
        instance: &mut Substitution,
        site: Span,
    ) -> CheckResult<NamedValues> {
        if args.len() != signature.params.len() {
            let error = CheckError::ArgumentCount { expected: signature.params.len(), found: args.len() };
            return Err(Located::new(site, error));
        }
        let mut values = self.check_in_order(scope, args, &signature.params, instance)?;
        for precondition in &signature.requires {
            let holds = instance.term(&precondition.holds);
            self.require(&values.scope, holds.clone(), precondition.reason, site);
            values.scope = values.scope.assume(holds);
        }
        Ok(values)
    }
}

/// The `n` and the `τ` of a type `∀n: Nat. τ`.
fn under_index(ty: &Type) -> Option<(&Param, &Type)> {
    let Type::Forall(forall) = ty else { return None };
    let (index, body) = &**forall;
    matches!(index.ty, Type::Nat).then_some((index, body))
}

/// Infer Drop Refinement on the result of a named function. No fact is lost, because the solver reads a call's
/// postcondition from the signature. A refinement that names the result's constructor stays, as it spares conditions.
fn without_postconditions(mut result: &Type) -> &Type {
    while let Type::Refine(refinement) = result
        && let (param, requirement) = &**refinement
        && constructor_test(param.var, requirement).is_none()
    {
        result = &param.ty;
    }
    result
}

/// `Let params = args in result`, where `instance` already holds the type arguments.
fn result_at(program: &Program, params: &[Param], result: &Type, mut instance: Substitution, args: &[Term]) -> Type {
    // In a recursive call the arguments mention the parameters, so the parameters are renamed first.
    let mut bindings = Vec::new();
    for (param, arg) in params.iter().zip(args) {
        let renamed = param.var.refresh();
        instance.set_term(param.var, Term::var(renamed, arg.span()));
        bindings.push((renamed, arg));
    }
    let mut result = instance.ty(result);
    if Mentions::of_type(&result).vars.is_empty() {
        return result;
    }
    for (var, arg) in bindings.into_iter().rev() {
        result = program.let_type(var, arg, &result);
    }
    result
}

/// Whether a term for which [`Term::as_callee`] succeeds has an `inst` in it.
fn has_instantiation(callee: &Term) -> bool {
    let head = if let TermKind::TypeApply(general, _) = callee.kind() { general } else { callee };
    head.as_var().is_none()
}
