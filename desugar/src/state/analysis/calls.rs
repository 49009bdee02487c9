//! Plans calls of functions and applications of function values.
//!
//! A callee was analysed as if its arguments shared nothing. So an argument that it writes to must share nothing with
//! the others, and after the call it gets the new state that the callee gives back.

use ferritic_frontend::tree::walk::substitute;
use ferritic_frontend::tree::{Call, Expr, ExprKind as E, FunctionId, FunctionKind, Operator, Owner, Statement, Type};
use ferritic_source::Span;

use super::Analysis;
use super::aliases::{Provenance, RootBinding, TrackedValue, reference_to};
use super::displaced::WrittenInput;
use super::lambdas::LentLambdas;
use super::writes::WriteKind;
use crate::action::operands;
use crate::errors::StateError;
use crate::hierarchy::{input_types, overriders, params_in, type_arguments};
use crate::state::mutability::{ObjectKind, ObjectKinds};
use crate::state::places::{Overlap, PlaceStep, Root, is_constructor_parameter};
use crate::state::plan::{Operation, SameObject, Step, Value};
use crate::state::summary::{EffectSummary, StateInput};

/// A call whose operands have been evaluated.
struct CallSite<'a> {
    code: &'a Expr,
    operands: Vec<TrackedValue>,
    /// The state around a local function that is passed to it, after the operands.
    passed: Vec<Value>,
    summary: &'a EffectSummary,
    /// Whether the call may run code that ferritic does not see.
    is_hidden: bool,
}

/// What a callee writes to.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum OperandObjects {
    Own,
    Copies,
}

impl Analysis<'_> {
    pub(super) fn call(&mut self, call: &Call, code: &Expr) -> TrackedValue {
        self.call_on(OperandObjects::Own, call, code)
    }

    pub(super) fn call_on(&mut self, objects: OperandObjects, call: &Call, code: &Expr) -> TrackedValue {
        let function = &self.program[call.function];
        let operands: Vec<&Expr> = operands(call).collect();
        if let Some(intrinsic) = function.annotations.intrinsic {
            return self.intrinsic_call(intrinsic, call, &operands, code);
        }
        if let Some(receiver) = &call.receiver
            && !call.is_super
            && is_constructor_parameter(self.program, call.function)
        {
            return self.select(receiver, PlaceStep::Member(call.function), code);
        }
        let mut summary = self.summary(call.function);
        let mut lent = self.lent_lambdas(call, &summary, code);
        let mut values = self.operands(&operands, &input_types(self.program, call.function), &mut lent);
        if objects == OperandObjects::Copies {
            for input in summary.writes.keys() {
                if let StateInput::Argument(at) = *input {
                    values[at] = TrackedValue::fresh(self.read(&values[at]));
                }
            }
        }
        if self.mutability.is_mutable(&code.ty)
            && let Some(path) = self.getter_path(call)
        {
            return self.getter_call(values[0].clone(), &path, &operands[0].ty, code);
        }

        self.widen_for_generic_code(call, operands.len(), &mut summary);
        let is_local = function.owner == Owner::Local;
        let passed = if is_local { self.passed_state(call.function, &summary, code.span) } else { Vec::new() };
        // The lambdas see their captures as they are now, so the callee must leave those alone.
        if let Some(root) = lent.captured.iter().find(|root| summary.writes.contains_key(&StateInput::Outer(**root))) {
            self.refuse(code.span, StateError::CallChangesCapture(self.name_of(*root)));
        }
        summary.uses.extend(&lent.captured);
        let is_hidden = self.mutability.may_run_hidden_code(call.function);
        let site = CallSite { code, operands: values, passed, summary: &summary, is_hidden };
        let (result, provenance) = self.with_effects(site, &lent.returned);
        TrackedValue::Computed(result, self.walk.aliases.combined([provenance, lent.returned]))
    }

    pub(super) fn apply(&mut self, function: &Expr, args: &[Expr], code: &Expr) -> TrackedValue {
        // A function that was stored at a generic type gives back the states that this type calls for.
        let given_back = self.given_back(&self.declared_type(function), &function.ty);
        let mut summary = EffectSummary::default();
        for (at, (arg, is_given_back)) in args.iter().zip(given_back).enumerate() {
            if is_given_back {
                summary.allow_any_write(StateInput::Argument(at + 1), self.mutability.kinds_in(&arg.ty));
            }
        }
        let codes: Vec<&Expr> = std::iter::once(function).chain(args).collect();
        let formals: Vec<Type> = codes.iter().map(|operand| operand.ty.clone()).collect();
        let operands = self.operands(&codes, &formals, &mut LentLambdas::default());
        let site = CallSite { code, operands, passed: Vec::new(), summary: &summary, is_hidden: true };
        let (result, provenance) = self.with_effects(site, &Provenance::default());
        TrackedValue::Computed(result, provenance)
    }

    /// Finds the lambdas among the operands that the callee can put neither in its result nor in some state.
    pub(super) fn lent_lambdas(&self, call: &Call, summary: &EffectSummary, code: &Expr) -> LentLambdas {
        let operands: Vec<&Expr> = operands(call).collect();
        let written = summary.writes.keys().map(|input| match *input {
            StateInput::Argument(at) => operands[at].ty.clone(),
            StateInput::Outer(root) => self.root_type(root),
        });
        let outputs: Vec<Type> = written.chain([code.ty.clone()]).collect();
        let is_lent = |at: &usize| {
            matches!(operands[*at].kind, E::Lambda(..)) && self.lending.lends(self.program, call, *at, &outputs)
        };
        let positions: Vec<usize> = (0..operands.len()).filter(is_lent).collect();
        let only_applied =
            positions.iter().copied().filter(|at| self.lending.only_applies(self.program, call, *at)).collect();
        LentLambdas { positions, only_applied, ..LentLambdas::default() }
    }

    /// The fields that a method follows from its receiver, if it has no parameters and does nothing else.
    fn getter_path(&self, call: &Call) -> Option<Vec<PlaceStep>> {
        let function = &self.program[call.function];
        if call.receiver.is_none() || function.kind != FunctionKind::Def || !function.params.is_empty() {
            return None;
        }
        if self.mutability.is_open(call.function) || !overriders(self.program, call.function).is_empty() {
            return None;
        }
        let is_require = |statement: &Statement| matches!(statement, Statement::Expr(Expr { kind: E::Require(_), .. }));
        let mut code = function.body.as_ref()?;
        let mut steps = Vec::new();
        loop {
            if let E::Field(inner, class, field) = &code.kind {
                steps.insert(0, PlaceStep::Field(*class, *field));
                code = inner;
            } else if let E::Block(statements, inner) = &code.kind
                && statements.iter().all(is_require)
            {
                code = inner;
            } else {
                return matches!(code.kind, E::This).then_some(steps);
            }
        }
    }

    /// The result of a getter is a known place in its receiver. The call itself is kept for its preconditions.
    fn getter_call(&mut self, receiver: TrackedValue, path: &[PlaceStep], class: &Type, code: &Expr) -> TrackedValue {
        let mut ty = class.clone();
        let mut value = TrackedValue::Reference(self.reference(receiver), ty.clone(), code.span);
        let (checked, _) = self.made_of(code, std::slice::from_ref(&value));
        self.walk.steps.push(Step::Check(checked));
        for step in path {
            if let PlaceStep::Field(class, field) = *step
                && let Type::Class(_, args) = &ty
            {
                ty = substitute(&self.program[class].fields[field].ty, &self.program[class].type_params, args);
            }
            value = TrackedValue::Reference(self.reference_into(value, *step, &ty), ty.clone(), code.span);
        }
        value
    }

    /// Generic code may be given a mutable type for a parameter whose values it only passes around; `statelessness`
    /// has checked that. Its summary says nothing of where it puts such values, so they may end up anywhere.
    fn widen_for_generic_code(&self, call: &Call, operand_count: usize, summary: &mut EffectSummary) {
        let hides_state = type_arguments(self.program, call)
            .any(|(param, arg)| self.mutability.is_mutable(arg) && !self.mutability.is_mutable(&Type::Param(param)));
        if !hides_state {
            return;
        }
        summary.repeats = true;
        for input in (0..operand_count).map(StateInput::Argument) {
            summary.returns.insert(input);
            summary.links.extend(summary.writes.keys().map(|written| (*written, input)));
        }
    }

    /// The state to pass to a local function. Its body was planned for the alias table at its definition, so each root
    /// that it uses must be the same here, or be an owner that can be passed.
    fn passed_state(&mut self, id: FunctionId, summary: &EffectSummary, span: Span) -> Vec<Value> {
        let mut found = EffectSummary::default();
        for &root in &summary.uses {
            let now = self.look_up(root, span);
            let at_definition = self.walk.local_functions.get(&id).and_then(Option::as_ref);
            let is_unchanged = at_definition.is_some_and(|then| then.bindings.get(&root) == now.as_ref());
            // Looking up a stale root has refused it already.
            if is_unchanged || matches!(now, Some(RootBinding::Stale(_))) {
                continue;
            }
            if self.walk.aliases.is_owner(root) && at_definition.is_none_or(|then| then.is_owner(root)) {
                found.passed.insert(root);
            } else {
                self.refuse(span, StateError::ReboundSinceDefinition(self.name_of(root)));
            }
        }
        self.grow_summary(id, &found);
        summary.passed.iter().map(|root| self.current(*root, span)).collect()
    }

    /// Makes the call, and does to the caller's state what its summary says. `lent` is where the objects come from that
    /// the lambdas among its operands return.
    fn with_effects(&mut self, mut site: CallSite, lent: &Provenance) -> (Value, Provenance) {
        self.give_owners(&mut site);
        let mut written = self.written_inputs(&site, lent);

        let mut operands: Vec<Value> = site.operands.iter().map(|operand| self.read(operand)).collect();
        operands.append(&mut site.passed);
        let types: Vec<Type> = written.iter().map(|input| input.value.ty().clone()).collect();
        let (result, states) = self.receive(Value::like(site.code, operands).giving_states(types.clone()), types);
        if site.is_hidden {
            for (input, after) in written.iter().zip(&states) {
                let (before, replaced) = (self.read(&input.value), input.replaced.clone());
                self.walk.steps.push(Step::Assume(SameObject { before, after: after.clone(), replaced }));
            }
        }
        for (input, state) in written.iter_mut().zip(states) {
            if let TrackedValue::Reference(reference, ty, _) = &input.value {
                let how = WriteKind::Changes(input.replaced.clone());
                let mut reached = self.write(reference, state, &Provenance::default(), &how, &input.kinds);
                reached.retain(|place| reference.iter().all(|(_, own)| own != place));
                input.also_at = reached.into_iter().map(|place| (place, self.mutability.kinds_in(ty))).collect();
                self.link_holder(&self.places_of(input), lent);
            }
        }

        let displaced = self.link_displaced_objects(&written);
        for &(left, right) in &site.summary.links {
            for (holder, held) in [(left, right), (right, left)] {
                let places = match written.iter().find(|it| it.input == holder) {
                    Some(holder) => self.places_of(holder),
                    None => self.input_provenance(&site, holder),
                };
                self.link_holder(&places, &self.input_provenance(&site, held));
            }
        }
        for &input in &site.summary.captures {
            for (place, _) in self.input_provenance(&site, input).within {
                self.capture(place.root, site.code.span);
            }
        }

        let kinds = self.mutability.kinds_in(&site.code.ty);
        let returned = site.summary.returns.iter().map(|input| self.input_provenance(&site, *input));
        let mut provenance = self.walk.aliases.combined(returned);
        if site.summary.repeats {
            provenance.repeated.extend(&kinds);
        }
        provenance.within.extend(displaced.within);
        provenance.repeated.extend(displaced.repeated);
        (result, provenance.narrowed(&kinds))
    }

    /// A mutable operand that the call writes to, captures or links needs an owner, on which that can be recorded.
    fn give_owners(&mut self, site: &mut CallSite) {
        let summary = site.summary;
        for (at, operand) in site.operands.iter_mut().enumerate() {
            let input = StateInput::Argument(at);
            let is_affected =
                summary.writes.contains_key(&input) || summary.captures.contains(&input) || summary.is_linked(input);
            if is_affected && self.mutability.is_mutable(operand.ty()) {
                *operand = self.with_owner(operand.clone());
            }
        }
    }

    /// What the caller has for one of the callee's inputs.
    fn input_value(&self, site: &CallSite, input: StateInput) -> TrackedValue {
        match input {
            StateInput::Argument(at) => site.operands[at].clone(),
            StateInput::Outer(root) => {
                let ty = if root == Root::Global { site.code.ty.clone() } else { self.root_type(root) };
                TrackedValue::Reference(reference_to(root), ty, site.code.span)
            }
        }
    }

    fn input_provenance(&self, site: &CallSite, input: StateInput) -> Provenance {
        self.provenance(&self.input_value(site, input))
    }

    /// The inputs that the call writes to, each checked against all the other inputs.
    fn written_inputs(&mut self, site: &CallSite, lent: &Provenance) -> Vec<WrittenInput> {
        let summary = site.summary;
        let mut inputs: Vec<StateInput> = (0..site.operands.len()).map(StateInput::Argument).collect();
        inputs.extend(
            summary.uses.iter().copied().filter(|root| self.walk.aliases.is_owner(*root)).map(StateInput::Outer),
        );
        let mut written = Vec::new();
        for (&input, kinds) in &summary.writes {
            let value = self.input_value(site, input);
            // The callee's type parameters may stand for anything that the argument holds.
            let is_generic = kinds.iter().any(|kind| matches!(kind, ObjectKind::Param(_)))
                || self.writes_through_type_parameter(site, input, kinds);
            let kinds = if is_generic { self.mutability.kinds_in(value.ty()) } else { kinds.clone() };
            let own = self.provenance(&value);
            let mut given_twice = self.walk.aliases.repeated_in(&own);
            for place in &own.within {
                given_twice.extend(lent.within.iter().flat_map(|other| self.walk.aliases.in_common(place, other)));
            }
            for &other in inputs.iter().filter(|other| **other != input) {
                let common = self.require_disjoint(&own, &self.input_provenance(site, other), &kinds, site.code.span);
                if summary.may_pass_on(other) {
                    given_twice.extend(common);
                }
            }
            let replaced = summary.slots_of(input);
            if let TrackedValue::Reference(reference, ..) = &value
                && (summary.real_writes.contains(&input) || summary.ghost_writes.contains(&input))
            {
                self.walk.in_ghost_code = site.code.is_ghost || summary.ghost_writes.contains(&input);
                self.note_real_write(reference, &WriteKind::Changes(replaced.clone()), &kinds, site.code.span);
                self.walk.in_ghost_code = site.code.is_ghost;
            }
            written.push(WrittenInput { input, value, kinds, replaced, given_twice, also_at: Vec::new() });
        }
        written
    }

    /// Whether an object of a written kind may be a value of one of the callee's type parameters.
    fn writes_through_type_parameter(&self, site: &CallSite, input: StateInput, kinds: &ObjectKinds) -> bool {
        let (E::Call(call), StateInput::Argument(at)) = (&site.code.kind, input) else { return false };
        let declared = &input_types(self.program, call.function)[at];
        params_in(declared).any(|param| !self.mutability.kinds_in(&Type::Param(param)).is_disjoint(kinds))
    }

    /// Notes that the owners of one input may have been given objects of another.
    fn link_holder(&mut self, holder: &Provenance, held: &Provenance) {
        for (place, kinds) in &holder.within {
            let mut within = Vec::new();
            for (from, held_kinds) in &held.within {
                // Nothing says what kinds of object a global `val` holds.
                within.push((from.clone(), if from.root == Root::Global { kinds.clone() } else { kinds & held_kinds }));
            }
            self.walk.aliases.link_to_value(place.root, &Provenance::inexact(within, ObjectKinds::new()));
        }
    }

    /// Refuses two inputs that may share an object of a written kind. Two elements of one array are let through with
    /// an assertion that their indices differ. Gives the other kinds that they may share.
    fn require_disjoint(
        &mut self,
        written: &Provenance,
        other: &Provenance,
        kinds: &ObjectKinds,
        span: Span,
    ) -> ObjectKinds {
        let mut shared = ObjectKinds::new();
        let are_single_places = written.within.len() == 1 && other.within.len() == 1;
        for left in &written.within {
            for right in &other.within {
                let common = self.walk.aliases.in_common(left, right);
                if common.is_disjoint(kinds) {
                    shared.extend(common);
                    continue;
                }
                let ((left, _), (right, _)) = (left, right);
                if are_single_places && let Overlap::UnlessIndicesDiffer(first, second) = left.overlap(right) {
                    let indices = [first, second].map(|index| self.read_variable(index, span));
                    let differ =
                        Value::of(Operation::Operator(Operator::NotEqual), indices.into(), Type::Boolean, span);
                    self.walk.steps.push(Step::Check(Value::of(Operation::Assert, vec![differ], Type::Unit, span)));
                } else {
                    let (written, other) = (self.name_of(left.root), self.name_of(right.root));
                    self.refuse(span, StateError::SharedArguments { written, other });
                }
            }
        }
        shared
    }
}
