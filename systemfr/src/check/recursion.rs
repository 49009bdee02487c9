//! The rules for named functions, `fix` and `rec`, which are what makes every well-typed program end.
//!
//! A group with an index `n` is the paper's `fix[n ⇒ τ₁ × … × τₖ]((n, y) ⇒ (t₁, …, tₖ))`. Each function is one
//! component of the tuple, and its name stands for its projection from `y ()`. Inside the group, a function may be used
//! only at an index below `n`. There are two ways to say which:
//!
//! - In an *explicitly indexed* group the signatures mention `n`, as in the paper's examples, and a call is written
//!   `inst(f, m)(…)`.
//! - Otherwise each function has a measure, which stands for the refinement `measure ≡ n` of its parameters. The
//!   arguments of a call meet that at just one index, their own measure, so the call need not name it.

use std::sync::Arc;

use ferritic_source::{Located, Span};

use super::RecursiveCall;
use super::definition_order::ensure_not_circular;
use super::error::{CheckError, CheckResult, ExpectedType};
use super::scope::{Binding, Caller, NamedFunction, NamedValues, Scope, checker_var};
use super::typing::Typing;
use crate::derivation::Judgement;
use crate::erase::uses_after_erasure;
use crate::syntax::{
    Branch, Function, Group, Kind, Mentions, Param, Primitive, Reason, Requirement, Rewriter, Signature, Substitution,
    Term, TermKind, Type, Var, let_type, wrap_terms,
};

impl Typing<'_> {
    /// The local or top-level function that a variable names, if it names one.
    pub(super) fn named_function(&self, scope: &Scope, name: Var) -> Option<NamedFunction> {
        match scope.binding(name) {
            Some(Binding::Function(function)) => Some(function.clone()),
            Some(Binding::TypeVar | Binding::Value(_)) => None,
            None => self.program.place(name).map(|(group, at)| NamedFunction { group: group.clone(), at }),
        }
    }

    /// The type of a named function where it is not being called directly.
    pub(super) fn type_as_value(&self, scope: &Scope, named: &NamedFunction, site: Span) -> CheckResult<Type> {
        let function = named.definition();
        let must_decrease = self.options.termination && scope.caller_in(&named.group).is_some();
        if let Some(index) = named.group.index
            && is_explicitly_indexed(&named.group)
        {
            let indices = if must_decrease { naturals_below(index, site) } else { Type::Nat };
            let chosen = checker_var("m");
            let at_chosen = type_of(function).replacing(index, &Term::var(chosen, site));
            return Ok(Type::forall(Param::new(chosen, indices), at_chosen));
        }
        // Only at a call can the measure be compared, or an erasable argument be told from the others.
        if must_decrease || !function.erasable.is_empty() {
            return Err(Located::new(site, CheckError::MustBeApplied(function.name.name)));
        }
        Ok(type_of(function))
    }

    /// Checks that the function at one position of a group meets its signature.
    pub(super) fn check_component(&mut self, scope: &Scope, group: &Group, at: usize) -> CheckResult<()> {
        let function = &group.functions[at];
        self.derive(
            || Judgement::Component(function.name),
            |this| match group.index {
                Some(index) => this.infer_fix(scope, group, index, at),
                None => this.check_definition(scope, function),
            },
        )
    }

    /// A function that is not recursive is just a lambda with a name.
    ///
    /// ```text
    /// X, x: τ₁, p ≡ true ⊢ t ⇓ τ₂
    /// ──────────────────────────────────
    /// def f[X](x: τ₁) requires p: τ₂ = t
    /// ```
    fn check_definition(&mut self, scope: &Scope, function: &Function) -> CheckResult<()> {
        self.rule("Check Definition");
        let inner = self.declare_inputs(scope, function)?;
        self.check_body(&inner, function, None)
    }

    /// The premise of Infer Fix for one component.
    ///
    /// The paper also adds the hypothesis that `y` equals the `fix` term, so that proofs can see the bodies of the
    /// recursive calls. That needs no entry in the context, because the solver unfolds the group's own definition.
    ///
    /// ```text
    /// n is not free in erase(t)    n: Nat, y: ∀m < n. Unit → τ[n ↦ m] ⊢ t ⇓ τ
    /// ───────────────────────────────────────────────────────────────────────
    /// fix[n ⇒ τ]((n, y) ⇒ t) ⇑ ∀n: Nat. τ
    /// ```
    fn infer_fix(&mut self, scope: &Scope, group: &Group, index: Var, at: usize) -> CheckResult<()> {
        self.rule("Infer Fix");
        let function = &group.functions[at];
        if is_explicitly_indexed(group) {
            if group.functions.iter().any(|other| has_measure(other) || !other.erasable.is_empty()) {
                return Err(Located::new(function.span, CheckError::ExplicitIndexWithMeasure));
            }
            let with_index = scope.declare(index, Type::Nat, function.span)?;
            let inner = self.declare_inputs(&with_index, function)?;
            return self.check_body(
                &inner.with_caller(index, Caller { at, measure: Vec::new() }),
                function,
                Some(index),
            );
        }
        let inner = self.declare_inputs(scope, function)?;
        let measure = if self.options.termination { self.check_measure(&inner, function)? } else { Vec::new() };
        self.check_body(&inner.with_caller(index, Caller { at, measure }), function, Some(index))
    }

    /// Demands that a recursive function has a measure, and that no part of it is negative. Gives the typed parts.
    fn check_measure(&mut self, scope: &Scope, function: &Function) -> CheckResult<Vec<(Term, Type)>> {
        if !has_measure(function) {
            let reason = Reason::new(Kind::MeasureMissing, function.span);
            self.require(scope, Term::bool(false, function.span), reason, function.span);
        }
        self.check_measure_parts(scope, &function.signature.measure)
    }

    fn check_measure_parts(&mut self, scope: &Scope, parts: &[Term]) -> CheckResult<Vec<(Term, Type)>> {
        let mut typed = Vec::new();
        for part in parts {
            let ty = self.infer(scope, part)?;
            if !matches!(ty.unrefined(), Type::Nat | Type::Int | Type::Bits(_)) {
                return self.mismatch(part.span(), ExpectedType::IntegerMeasure, &ty);
            }
            self.check_natural(scope, part, &ty, Kind::NonNegativeMeasure);
            typed.push((part.clone(), ty.unrefined().clone()));
        }
        Ok(typed)
    }

    /// The scope of a function's body: its type parameters, its parameters, and its preconditions as hypotheses.
    fn declare_inputs(&mut self, scope: &Scope, function: &Function) -> CheckResult<Scope> {
        let with_types = scope.with_type_vars(&function.type_params, function.span)?;
        self.declare_domain(&with_types, &function.signature, function.span)
    }

    fn check_body(&mut self, scope: &Scope, function: &Function, index: Option<Var>) -> CheckResult<()> {
        let Some(body) = function.body.term() else {
            return self.well_formed(scope, &function.signature.result, function.span);
        };
        if function.gives_unchecked_abstraction() {
            self.derive(|| Judgement::Check(body.clone(), Type::Top), Self::check_top_1)?;
        } else {
            self.check_annotated(scope, body, &function.signature.result)?;
        }
        let erasable_params = function.erasable.iter().filter_map(|at| function.signature.params.get(*at));
        let mut erasable: Vec<Var> = erasable_params.map(|param| param.var).collect();
        if let Some(index) = index
            && scope.binding(index).is_some()
        {
            erasable.push(index);
        }
        self.ensure_erased(scope, body, &erasable)
    }

    /// The side condition of Infer Fix: no erasable variable is free in what erasure leaves of the body.
    fn ensure_erased(&self, scope: &Scope, body: &Term, erasable: &[Var]) -> CheckResult<()> {
        if erasable.is_empty() {
            return Ok(());
        }
        let uses = uses_after_erasure(self.program, &scope.context, body);
        for var in erasable {
            if let Some(site) = uses.get(var) {
                return Err(Located::new(*site, CheckError::ErasableUsed(var.name)));
            }
        }
        Ok(())
    }

    /// The premise `m < n` of Infer Forall Instantiation: a call from inside the callee's own group has a smaller
    /// measure than the caller. If the group lacks a measure, the call is recorded so that one can be guessed.
    ///
    /// ```text
    /// ⊢ measure of the arguments < measure of the caller
    /// ──────────────────────────────────────────────────
    /// the call decreases
    /// ```
    pub(super) fn check_decreases(
        &mut self,
        callee: &NamedFunction,
        type_args: &[Type],
        arguments: NamedValues,
        instance: &mut Substitution,
        site: Span,
    ) -> CheckResult<()> {
        if !self.options.termination {
            return Ok(());
        }
        let scope = &arguments.scope;
        let Some(caller) = scope.caller_in(&callee.group) else { return Ok(()) };
        if !callee.group.functions.iter().all(has_measure) {
            self.checked.unmeasured.push(RecursiveCall {
                group: callee.group.clone(),
                caller: caller.at,
                callee: callee.at,
                context: scope.context.clone(),
                type_args: type_args.to_vec(),
                args: arguments.names,
                site,
            });
            return Ok(());
        }
        let parts = instance.terms(&callee.definition().signature.measure);
        let callee_measure = self.without_conditions(|this| this.check_measure_parts(scope, &parts))?;
        self.derive(
            || Judgement::Infer(Term::new(TermKind::Tuple(parts), site), None),
            |this| {
                this.rule("Check Decreases");
                let (first_part, _) = &caller.measure[0];
                let reason = Reason::new(Kind::MeasureDecreases, first_part.span());
                this.require(scope, lexicographically_below(&callee_measure, &caller.measure, site), reason, site);
            },
        );
        Ok(())
    }

    /// ```text
    /// each function of g meets its signature    g ⊢ t ⇑ τ
    /// ───────────────────────────────────────────────────
    /// let g in t ⇑ Let g in τ
    /// ```
    pub(super) fn infer_local_functions(
        &mut self,
        scope: &Scope,
        group: &Arc<Group>,
        body: &Term,
    ) -> CheckResult<Type> {
        self.rule("Infer Local Functions");
        let inner = self.local_functions_premises(scope, group, body.span())?;
        let ty = self.infer(&inner, body)?;
        let names: Vec<Var> = group.functions.iter().map(|function| function.name).collect();
        Ok(wrap_terms(&ty, &names, &|term| Term::new(TermKind::Fix(group.clone(), term), body.span())))
    }

    /// ```text
    /// each function of g meets its signature    g ⊢ t ⇓ τ
    /// ───────────────────────────────────────────────────
    /// let g in t ⇓ τ
    /// ```
    pub(super) fn check_local_functions(
        &mut self,
        scope: &Scope,
        group: &Arc<Group>,
        body: &Term,
        expected: &Type,
    ) -> CheckResult<()> {
        self.rule("Check Local Functions");
        let inner = self.local_functions_premises(scope, group, body.span())?;
        self.check(&inner, body, expected)
    }

    /// Checks local functions, and gives the scope in which they may be called.
    fn local_functions_premises(&mut self, scope: &Scope, group: &Arc<Group>, site: Span) -> CheckResult<Scope> {
        ensure_not_circular(group)?;
        let inner = scope.with_functions(group, site)?;
        for at in 0..group.functions.len() {
            self.check_component(&inner, group, at)?;
        }
        Ok(inner)
    }

    /// Induction on a natural number. The motive `n ⇒ τ` gives the type of the result at each number.
    ///
    /// ```text
    /// t ⇓ Nat    t₁ ⇓ Let n = zero in τ
    /// m: Nat, y: Unit → Let n = m in τ, y ≡ λ_. rec(m, …) ⊢ t₂ ⇓ Let n = succ(m) in τ
    /// ───────────────────────────────────────────────────────────────────────────────
    /// rec[n ⇒ τ](t, t₁, (m, y) ⇒ t₂) ⇑ Let n = t in τ
    /// ```
    pub(super) fn infer_rec(
        &mut self,
        scope: &Scope,
        motive: &(Var, Type),
        on: &Term,
        zero: &Term,
        previous: Var,
        step: &Branch,
    ) -> CheckResult<Type> {
        self.rule("Infer Rec");
        let site = on.span();
        let (motive_var, motive_type) = motive;
        let motive_at = |number: &Term| let_type(*motive_var, number, motive_type);
        self.well_formed(&scope.declare(*motive_var, Type::Nat, site)?, motive_type, site)?;
        self.check(scope, on, &Type::Nat)?;
        self.check(scope, zero, &motive_at(&Term::int(0, site)))?;

        // In the step from `n` to `succ(n)`, `previous` is the same `rec` term at `n`, delayed.
        let number = Term::var(step.var, site);
        let at_number = TermKind::Rec {
            motive: motive.clone(),
            on: number.clone(),
            zero: zero.clone(),
            previous,
            step: step.clone(),
        };
        let renamed = Substitution::default().term(&Term::new(at_number, site));
        let delayed = Term::new(TermKind::Lambda(Vec::new(), renamed), site);
        let inner = scope.declare(step.var, Type::Nat, site)?;
        let inner = inner.define(previous, Type::function([], motive_at(&number)), &delayed)?;
        self.check(&inner, &step.body, &motive_at(&Term::new(TermKind::Succ(number), site)))?;
        Ok(motive_at(on))
    }
}

/// Whether a group is a `fix` whose signatures mention its index.
pub(super) fn is_explicitly_indexed(group: &Group) -> bool {
    let Some(index) = group.index else { return false };
    let mentions_index = |function: &Function| Mentions::of_type(&type_of(function)).vars.contains(&index);
    group.functions.iter().any(|function| !has_measure(function) && mentions_index(function))
}

fn has_measure(function: &Function) -> bool {
    !function.signature.measure.is_empty()
}

/// `∀ type_params. signature`, without the measure.
fn type_of(function: &Function) -> Type {
    let ty = Type::Pi(Arc::new(Signature { measure: Vec::new(), ..function.signature.clone() }));
    if function.type_params.is_empty() { ty } else { Type::Poly(function.type_params[..].into(), Arc::new(ty)) }
}

/// `{m: Nat | m < index}`
fn naturals_below(index: Var, site: Span) -> Type {
    let candidate = checker_var("m");
    let is_below = Term::var(candidate, site).binary(Primitive::Less, Term::var(index, site));
    Type::refine(candidate, Type::Nat, Requirement::new(is_below, Kind::MeasureDecreases))
}

/// The condition that one measure comes before another: for `(a, b)` and `(c, d)` it is `a < c || a == c && b < d`.
///
/// Each part comes with its type, which is `Nat`, `Int` or `Bits`. The shorter measure is padded with zeros.
pub fn lexicographically_below(smaller: &[(Term, Type)], larger: &[(Term, Type)], site: Span) -> Term {
    let zero = (Term::int(0, site), Type::Nat);
    let mut rest_is_below: Option<Term> = None;
    for at in (0..smaller.len().max(larger.len())).rev() {
        let (left, left_type) = smaller.get(at).unwrap_or(&zero);
        let (right, right_type) = larger.get(at).unwrap_or(&zero);
        let (left, right) = if left_type.same_shape(right_type) {
            (left.clone(), right.clone())
        } else {
            (as_int(left, left_type, site), as_int(right, right_type, site))
        };
        let is_less = left.clone().binary(Primitive::Less, right.clone());
        rest_is_below = Some(match rest_is_below {
            Some(rest_is_below) => is_less.or(left.equals(right).and(rest_is_below)),
            None => is_less,
        });
    }
    rest_is_below.unwrap_or_else(|| Term::bool(false, site))
}

fn as_int(part: &Term, ty: &Type, site: Span) -> Term {
    if matches!(ty.unrefined(), Type::Bits(_)) {
        return Term::primitive(Primitive::ToInt, vec![part.clone()], site);
    }
    part.clone()
}
