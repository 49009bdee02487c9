//! The rules for `fix` and `rec`.
//!
//! A group with an index `n` is `fix[n ⇒ τ₁ × … × τₖ]((n, y) ⇒ (t₁, …, tₖ))`, and the name of a component stands for
//! its projection from `y ()`. Either the signatures mention `n`, as in the paper's examples, and calls say
//! `inst(f, m)`; or each has a measure, which is the refinement `measure ≡ n` of its parameters, and a call is
//! instantiated at the one index that its arguments can meet.

use std::sync::Arc;

use ferritic_source::{Diagnostic, Span};

use super::inference::renamed;
use super::scope::{Binding, Open, Scope};
use super::unify::{let_type, wrap_terms};
use super::{Judgement, RecursiveCall, Typed, Typing, checker_var};
use crate::erase::computed_uses;
use crate::syntax::{
    Branch, Function, Group, Kind, Mentions, Param, Primitive, Reason, Requirement, Rewriter, Signature, Substitution,
    Term, TermKind, Type, Var,
};
use crate::vc::Entry;

/// `∀ type_params. signature`, less the measure.
fn type_of(function: &Function) -> Type {
    let ty = Type::Pi(Arc::new(Signature { measure: Vec::new(), ..function.signature.clone() }));
    if function.type_params.is_empty() { ty } else { Type::Poly(function.type_params[..].into(), Arc::new(ty)) }
}

pub(super) fn is_explicitly_indexed(group: &Group) -> bool {
    let mentions = |function: &Function, index| {
        function.signature.measure.is_empty() && Mentions::of_type(&type_of(function)).vars.contains(&index)
    };
    group.index.is_some_and(|index| group.functions.iter().any(|function| mentions(function, index)))
}

fn is_measured(group: &Group) -> bool {
    group.functions.iter().all(|function| !function.signature.measure.is_empty())
}

/// Whether one measure comes before another. A part is a `Nat`, an `Int` or `Bits`, and a missing part is zero.
pub fn lexicographically_below(smaller: &[(Term, Type)], larger: &[(Term, Type)], site: Span) -> Term {
    let zero = (Term::int(0, site), Type::Nat);
    (0..smaller.len().max(larger.len())).rev().fold(Term::bool(false, site), |later, at| {
        let parts = [smaller, larger].map(|measure| measure.get(at).unwrap_or(&zero));
        let [left, right] = parts.map(|(part, ty)| match ty.unrefined() {
            Type::Bits(_) if !parts[0].1.same_shape(&parts[1].1) => {
                Term::primitive(Primitive::ToInt, vec![part.clone()], site)
            }
            _ => part.clone(),
        });
        let less = left.clone().binary(Primitive::Less, right.clone());
        if later.as_bool() == Some(false) { less } else { less.or(left.equals(right).and(later)) }
    })
}

impl Typing<'_> {
    pub(super) fn named_function(&self, scope: &Scope, name: Var) -> Option<(Arc<Group>, usize)> {
        match scope.binding(name) {
            Some(Binding::Function(group, at)) => Some((group.clone(), *at)),
            Some(Binding::TypeVar | Binding::Value(_)) => None,
            None => self.program.place(name).map(|(group, at)| (group.clone(), at)),
        }
    }

    /// Inside its own `fix`, a component has its type only at smaller indices.
    pub(super) fn type_of_component(&self, scope: &Scope, group: &Group, at: usize, site: Span) -> Typed<Type> {
        let function = &group.functions[at];
        let inside = scope.open(group).is_some() && self.options.termination;
        let Some(index) = group.index.filter(|_| is_explicitly_indexed(group)) else {
            if inside || !function.erasable.is_empty() {
                let message = format!("`{}` must be applied here; wrap it in a lambda", function.name.name);
                return Err(Diagnostic::new(site, message));
            }
            return Ok(type_of(function));
        };
        let (smaller, candidate) = (checker_var("m"), checker_var("m"));
        let below = Term::var(candidate, site).binary(Primitive::Less, Term::var(index, site));
        let domain = if inside {
            Type::refine(candidate, Type::Nat, Requirement::new(below, Kind::MeasureDecreases))
        } else {
            Type::Nat
        };
        Ok(Type::forall(Param::new(smaller, domain), renamed(&type_of(function), index, &Term::var(smaller, site))))
    }

    pub(super) fn component(&mut self, scope: &Scope, group: &Arc<Group>, at: usize) -> Typed<()> {
        let function = &group.functions[at];
        self.derive(
            || Judgement::Component(function.name),
            |this| match group.index {
                Some(index) => this.infer_fix(scope, group, index, at),
                None => {
                    this.rule("Check Pi");
                    let inner = this.enter_signature(scope, function)?;
                    this.check_body(&inner, function, None)
                }
            },
        )
    }

    /// The premise for one component. The hypothesis `p`, that `y` is the `fix` term itself, is the group's own
    /// definition, which the solver unfolds: this is body-visible recursion.
    fn infer_fix(&mut self, scope: &Scope, group: &Group, index: Var, at: usize) -> Typed<()> {
        self.rule("Infer Fix");
        let function = &group.functions[at];
        let explicit = is_explicitly_indexed(group);
        if explicit && !group.functions.iter().all(|f| f.signature.measure.is_empty() && f.erasable.is_empty()) {
            let message = "a `fix` whose types mention its index takes no measures and no erasable parameters";
            return Err(Diagnostic::new(function.span, message));
        }
        let scope = if explicit { scope.declare(index, Type::Nat, function.span)? } else { scope.clone() };
        let inner = self.enter_signature(&scope, function)?;
        let mut measure = Vec::new();
        if self.options.termination && !explicit {
            for part in &function.signature.measure {
                measure.push((part.clone(), self.measure_part(&inner, part)?));
            }
            if measure.is_empty() {
                let reason = Reason::new(Kind::MeasureMissing, function.span);
                self.require(&inner, Term::bool(false, function.span), reason, function.span);
            }
        }
        self.check_body(&inner.opening(index, Open { at, measure }), function, Some(index))
    }

    fn measure_part(&mut self, scope: &Scope, part: &Term) -> Typed<Type> {
        let ty = self.infer(scope, part)?;
        if !matches!(ty.unrefined(), Type::Nat | Type::Int | Type::Bits(_)) {
            return self.mismatch(part.span(), "an integer measure", &ty);
        }
        self.check_natural(scope, part, &ty, Kind::NonNegativeMeasure);
        Ok(ty.unrefined().clone())
    }

    fn enter_signature(&mut self, scope: &Scope, function: &Function) -> Typed<Scope> {
        self.declare_domain(
            &scope.with_type_vars(&function.type_params, function.span)?,
            &function.signature,
            function.span,
        )
    }

    /// With the side condition of Infer Fix: what is erasable is not free in the erased body.
    fn check_body(&mut self, scope: &Scope, function: &Function, index: Option<Var>) -> Typed<()> {
        let Some(body) = function.body.term() else {
            return self.well_formed(scope, &function.signature.result, function.span);
        };
        self.check_annotated(scope, body, &function.signature.result)?;
        let params = function.erasable.iter().filter_map(|at| function.signature.params.get(*at));
        let erasable: Vec<Var> =
            params.map(|param| param.var).chain(index.filter(|index| scope.binding(*index).is_some())).collect();
        if erasable.is_empty() {
            return Ok(());
        }
        let local = scope.context.newest_first().filter_map(|entry| match entry {
            Entry::Functions(group) => Some(group),
            _ => None,
        });
        let uses = computed_uses(self.program, local, body);
        match erasable.iter().find_map(|var| Some((var, uses.get(var)?))) {
            Some((var, site)) => Err(Diagnostic::new(
                *site,
                format!(
                    "`{}` is erasable, so only types, contracts, indices and erasable arguments may use it",
                    var.name
                ),
            )),
            None => Ok(()),
        }
    }

    /// The premise `m < n` of Infer Forall Instantiation, for a call from inside the callee's own group.
    pub(super) fn instantiate_at_measure(
        &mut self,
        scope: &Scope,
        (group, callee): (&Arc<Group>, usize),
        (type_args, args): (&[Type], Vec<Term>),
        instance: &mut Substitution,
        site: Span,
    ) -> Typed<()> {
        let Some(open) = scope.open(group).filter(|_| self.options.termination) else { return Ok(()) };
        if !is_measured(group) {
            let (group, context, type_args) = (group.clone(), scope.context.clone(), type_args.to_vec());
            self.checked.unmeasured.push(RecursiveCall {
                group,
                caller: open.at,
                callee,
                context,
                type_args,
                args,
                site,
            });
            return Ok(());
        }
        let parts = instance.terms(&group.functions[callee].signature.measure);
        let types =
            self.quietly(|this| parts.iter().map(|part| this.measure_part(scope, part)).collect::<Typed<Vec<_>>>())?;
        let index = Term::new(TermKind::Tuple(parts.clone()), site);
        let smaller: Vec<(Term, Type)> = parts.into_iter().zip(types).collect();
        self.derive(
            || Judgement::Infer(index, None),
            |this| {
                this.rule("Infer Forall Instantiation");
                let reason = Reason::new(Kind::MeasureDecreases, open.measure[0].0.span());
                this.require(scope, lexicographically_below(&smaller, &open.measure, site), reason, site);
            },
        );
        Ok(())
    }

    fn let_fix_premise(&mut self, scope: &Scope, group: &Arc<Group>, site: Span) -> Typed<Scope> {
        super::scoping::within_group(group)?;
        let inner = scope.with_functions(group, site)?;
        (0..group.functions.len()).try_for_each(|at| self.component(&inner, group, at))?;
        Ok(inner)
    }

    pub(super) fn infer_let_fix(&mut self, scope: &Scope, group: &Arc<Group>, body: &Term) -> Typed<Type> {
        self.rule("Infer Let");
        let inner = self.let_fix_premise(scope, group, body.span())?;
        let names: Vec<Var> = group.functions.iter().map(|function| function.name).collect();
        let ty = self.infer(&inner, body)?;
        Ok(wrap_terms(&ty, &names, &|term| Term::new(TermKind::Fix(group.clone(), term), body.span())))
    }

    pub(super) fn check_let_fix(
        &mut self,
        scope: &Scope,
        group: &Arc<Group>,
        body: &Term,
        expected: &Type,
    ) -> Typed<()> {
        self.rule("Check Let");
        let inner = self.let_fix_premise(scope, group, body.span())?;
        self.check(&inner, body, expected)
    }

    pub(super) fn infer_rec(
        &mut self,
        scope: &Scope,
        motive: &(Var, Type),
        on: &Term,
        zero: &Term,
        previous: Var,
        step: &Branch,
    ) -> Typed<Type> {
        self.rule("Infer Rec");
        let site = on.span();
        let at = |number: &Term| let_type(motive.0, number, &motive.1);
        self.well_formed(&scope.declare(motive.0, Type::Nat, site)?, &motive.1, site)?;
        self.check(scope, on, &Type::Nat)?;
        self.check(scope, zero, &at(&Term::int(0, site)))?;
        let number = Term::var(step.var, site);
        let rest = TermKind::Rec {
            motive: motive.clone(),
            on: number.clone(),
            zero: zero.clone(),
            previous,
            step: step.clone(),
        };
        let delayed =
            Term::new(TermKind::Lambda(Vec::new(), Substitution::default().term(&Term::new(rest, site))), site);
        let inner =
            scope.declare(step.var, Type::Nat, site)?.define(previous, Type::function([], at(&number)), &delayed)?;
        self.check(&inner, &step.body, &at(&Term::new(TermKind::Succ(number), site)))?;
        Ok(at(on))
    }
}
