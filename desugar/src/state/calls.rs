//! Threads calls of functions and applications of function values.
//!
//! A callee was threaded as if its arguments shared nothing. So an argument that it writes to must share nothing with
//! the others, and after the call it gets the new state that the callee gives back.

use ferritic_frontend::tree::walk::substitute;
use ferritic_frontend::tree::{Call, Expr, ExprKind as E, FunctionId, FunctionKind, Operator, Owner, Statement, Type};
use ferritic_source::Span;

use super::Threading;
use super::aliases::{Provenance, RootBinding, TrackedValue, reference_to};
use super::lambdas::LambdaArguments;
use super::mutability::{ObjectKind, ObjectKinds};
use super::places::{ObjectPlace, Overlap, PlaceStep, Root, Slots};
use super::summary::{EffectSummary, StateInput};
use super::writes::WriteKind;
use crate::action::operands;
use crate::build::{self, expr};
use crate::errors::StateError;
use crate::hierarchy::{input_types, overriders};

/// A call whose operands have been evaluated.
struct CallSite<'a> {
    code: &'a Expr,
    operands: Vec<TrackedValue>,
    summary: &'a EffectSummary,
}

/// An input that a call writes to, as the caller sees it.
struct WrittenInput {
    value: TrackedValue,
    kinds: ObjectKinds,
    how: WriteKind,
}

impl Threading<'_> {
    pub(super) fn call(&mut self, call: &Call, code: &Expr) -> TrackedValue {
        let function = &self.source[call.function];
        let operands: Vec<&Expr> = operands(call).collect();
        if let Some(intrinsic) = function.annotations.intrinsic {
            return self.intrinsic_call(intrinsic, call, &operands, code);
        }
        if let Some(receiver) = &call.receiver
            && !call.is_super
            && self.is_constructor_parameter(call.function)
        {
            return self.select(receiver, PlaceStep::Member(call.function), code);
        }
        let mut summary = self.summary(call.function).clone();
        let formals = input_types(self.source, call.function);
        let mut lambdas = LambdaArguments::default();
        let may_keep_lambda = self.may_keep_lambda(call.function, &formals);
        let values = self.operands(&operands, &formals, (!may_keep_lambda).then_some(&mut lambdas));
        if self.mutability.is_mutable(&code.ty)
            && let Some(path) = self.getter_path(call)
        {
            return self.getter_call(values[0].clone(), &path, &operands[0].ty, code);
        }

        self.widen_for_generic_code(call, operands.len(), &mut summary);
        if function.kind != FunctionKind::Def {
            // Each read of a `val` gives the same object.
            summary.returns.insert(StateInput::Outer(Root::Global));
        }
        let (callee, passed) = if function.owner == Owner::Local {
            self.local_callee(call.function, &summary, code.span)
        } else {
            (call.function, Vec::new())
        };
        // The lambdas see their captures as they are now, so the callee must leave those alone.
        if let Some(root) = lambdas.captured.iter().find(|root| summary.writes.contains_key(&StateInput::Outer(**root)))
        {
            self.refuse(code.span, StateError::CallChangesCapture(self.name_of(*root)));
        }
        summary.uses.extend(&lambdas.captured);
        let (result, provenance) =
            self.with_effects(CallSite { code, operands: values, summary: &summary }, |threaded| {
                if let E::Call(threaded) = &mut threaded.kind {
                    threaded.function = callee;
                    threaded.args.extend(passed);
                }
            });
        TrackedValue::Computed(result, self.aliases.combined([provenance, lambdas.returned]))
    }

    pub(super) fn apply(&mut self, function: &Expr, args: &[Expr], code: &Expr) -> TrackedValue {
        // A function that was stored at a generic type gives back the states that this type calls for.
        let declared = if let E::Field(_, class, field) = &function.kind {
            &self.source[*class].fields[*field].ty
        } else if let E::Call(call) = &function.kind {
            &self.source[call.function].result
        } else {
            &function.ty
        };
        let mut summary = EffectSummary::default();
        for (at, (arg, is_threaded)) in args.iter().zip(self.threaded_params(declared, &function.ty)).enumerate() {
            if is_threaded {
                summary.allow_any_write(StateInput::Argument(at + 1), self.mutability.kinds_in(&arg.ty));
            }
        }
        let codes: Vec<&Expr> = std::iter::once(function).chain(args).collect();
        let formals: Vec<Type> = codes.iter().map(|operand| operand.ty.clone()).collect();
        let operands = self.operands(&codes, &formals, None);
        let (result, provenance) = self.with_effects(CallSite { code, operands, summary: &summary }, |_| {});
        TrackedValue::Computed(result, provenance)
    }

    /// Whether a function could put a lambda that it is given in its result or in some state. Generic code cannot put
    /// one in a value of a type parameter, so the declared types decide.
    fn may_keep_lambda(&self, function: FunctionId, formals: &[Type]) -> bool {
        self.holds_function(&self.source[function].result)
            || self.summary(function).writes.keys().any(|input| match *input {
                StateInput::Argument(at) => self.holds_function(&formals[at]),
                StateInput::Outer(root) => self.holds_function(&self.root_type(root)),
            })
    }

    /// The fields that a method follows from its receiver, if it has no parameters and does nothing else.
    fn getter_path(&self, call: &Call) -> Option<Vec<PlaceStep>> {
        let function = &self.source[call.function];
        if call.receiver.is_none() || function.kind != FunctionKind::Def || !function.params.is_empty() {
            return None;
        }
        if self.mutability.is_open(call.function) || !overriders(self.source, call.function).is_empty() {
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
        let mut ty = self.mutability.threaded(class);
        let mut value = TrackedValue::Reference(self.reference(receiver), ty.clone(), code.span);
        let (checked, _) = self.made_of(code, std::slice::from_ref(&value));
        self.statements.push(Statement::Expr(checked));
        for step in path {
            if let PlaceStep::Field(class, field) = *step
                && let Type::Class(_, args) = &ty
            {
                ty = substitute(&self.output[class].fields[field].ty, &self.output[class].type_params, args);
            }
            value = TrackedValue::Reference(self.reference_into(value, *step, &ty), ty.clone(), code.span);
        }
        value
    }

    /// A function takes a type parameter that is not `@mutable` to hold no state, so its summary says nothing of where
    /// it copies such values. If a call gives a mutable type for one, they may end up anywhere.
    fn widen_for_generic_code(&self, call: &Call, operand_count: usize, summary: &mut EffectSummary) {
        let mut instances: Vec<_> = self.source[call.function].type_params.iter().zip(&call.type_args).collect();
        if let Some(Expr { ty: Type::Class(class, args), .. }) = call.receiver.as_deref() {
            instances.extend(self.source[*class].type_params.iter().zip(args));
        }
        let hides_state = instances
            .into_iter()
            .any(|(param, arg)| self.mutability.is_mutable(arg) && !self.mutability.is_mutable(&Type::Param(*param)));
        if !hides_state {
            return;
        }
        summary.repeats = true;
        for input in (0..operand_count).map(StateInput::Argument) {
            summary.returns.insert(input);
            summary.links.extend(summary.writes.keys().map(|written| (*written, input)));
        }
    }

    /// Gives the threaded form of a local function, and the state to pass to it. Its body was threaded for the alias
    /// table at its definition, so each root that it uses must be the same here, or be an owner that can be passed.
    fn local_callee(&mut self, id: FunctionId, summary: &EffectSummary, span: Span) -> (FunctionId, Vec<Expr>) {
        let Some(local) = self.local_functions.get(&id).cloned() else { return (id, Vec::new()) };
        let mut found = EffectSummary::default();
        for &root in &summary.uses {
            let now = self.look_up(root, span);
            let at_definition = local.at_definition.as_ref();
            let is_unchanged = at_definition.is_some_and(|then| then.bindings.get(&root) == now.as_ref());
            // Looking up a stale root has refused it already.
            if is_unchanged || matches!(now, Some(RootBinding::Stale(_))) {
                continue;
            }
            if self.aliases.is_owner(root) && at_definition.is_none_or(|then| then.is_owner(root)) {
                found.passed.insert(root);
            } else {
                self.refuse(span, StateError::ReboundSinceDefinition(self.name_of(root)));
            }
        }
        self.grow_summary(id, &found);
        (local.threaded, summary.passed.iter().map(|root| self.current(*root, span)).collect())
    }

    /// Makes the call, which `adjust` may still change, and does to the caller's state what its summary says.
    fn with_effects(&mut self, mut site: CallSite, adjust: impl FnOnce(&mut Expr)) -> (Expr, Provenance) {
        self.give_owners(&mut site);
        let written = self.written_inputs(&site);

        let read = site.operands.iter().map(|operand| self.read(operand)).collect();
        let mut threaded = self.with_operands(site.code, read);
        adjust(&mut threaded);
        threaded.ty = build::packed_type(threaded.ty, written.iter().map(|input| input.value.ty().clone()).collect());
        let result = self.unpack(threaded, written.len(), |this, at, state| {
            if let WrittenInput { value: TrackedValue::Reference(reference, ..), kinds, how } = &written[at] {
                this.write(reference, state, &Provenance::default(), how, kinds);
            }
        });

        let moved = self.link_moved_objects(&written);
        for &(left, right) in &site.summary.links {
            let left = self.input_provenance(&site, left);
            let right = self.input_provenance(&site, right);
            self.link_holder(&left, &right);
            self.link_holder(&right, &left);
        }
        for &input in &site.summary.captures {
            for (place, _) in self.input_provenance(&site, input).within {
                self.capture(place.root, site.code.span);
            }
        }

        let kinds = self.mutability.kinds_in(&site.code.ty);
        let returned = site.summary.returns.iter().map(|input| self.input_provenance(&site, *input));
        let mut provenance = self.aliases.combined(returned);
        if site.summary.repeats {
            provenance.repeated.extend(&kinds);
        }
        provenance.within.extend(moved);
        (result, provenance.narrowed(&kinds))
    }

    /// A mutable operand that the call writes to, captures or links needs an owner, on which that can be recorded.
    fn give_owners(&mut self, site: &mut CallSite) {
        let summary = site.summary;
        for (at, operand) in site.operands.iter_mut().enumerate() {
            let input = StateInput::Argument(at);
            let is_affected = summary.writes.contains_key(&input)
                || summary.captures.contains(&input)
                || summary.links.iter().any(|&(left, right)| left == input || right == input);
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
    fn written_inputs(&mut self, site: &CallSite) -> Vec<WrittenInput> {
        let summary = site.summary;
        let mut inputs: Vec<StateInput> = (0..site.operands.len()).map(StateInput::Argument).collect();
        inputs.extend(summary.uses.iter().copied().filter(|root| self.aliases.is_owner(*root)).map(StateInput::Outer));
        let mut written = Vec::new();
        for (&input, kinds) in &summary.writes {
            let value = self.input_value(site, input);
            // The callee's type parameters may stand for anything that the argument holds.
            let is_generic = kinds.iter().any(|kind| matches!(kind, ObjectKind::Param(_)));
            let kinds = if is_generic { self.mutability.kinds_in(value.ty()) } else { kinds.clone() };
            for &other in inputs.iter().filter(|other| **other != input) {
                self.require_disjoint(
                    &self.provenance(&value),
                    &self.input_provenance(site, other),
                    &kinds,
                    site.code.span,
                );
            }
            let how = summary.write_to(input);
            if let TrackedValue::Reference(reference, ..) = &value
                && (summary.real_writes.contains(&input) || summary.ghost_writes.contains(&input))
            {
                self.in_ghost_code = site.code.is_ghost || summary.ghost_writes.contains(&input);
                self.note_real_write(reference, &how, &kinds, site.code.span);
                self.in_ghost_code = site.code.is_ghost;
            }
            written.push(WrittenInput { value, kinds, how });
        }
        written
    }

    /// Notes that the owners of one input may have been given objects of another.
    fn link_holder(&mut self, holder: &Provenance, held: &Provenance) {
        for (place, kinds) in &holder.within {
            let mut within = Vec::new();
            for (from, held_kinds) in &held.within {
                // Nothing says what kinds of object a global `val` holds.
                within.push((from.clone(), if from.root == Root::Global { kinds.clone() } else { kinds & held_kinds }));
            }
            self.aliases.link_to_value(place.root, &Provenance::inexact(within, ObjectKinds::new()));
        }
    }

    /// A callee may move an object out of one input and into another, or into its result. Then those do not share it
    /// with each other, but they do with whatever else held it. This links such holders to the written inputs, and
    /// gives them for the provenance of the result.
    fn link_moved_objects(&mut self, written: &[WrittenInput]) -> Vec<(ObjectPlace, ObjectKinds)> {
        let mut moved = Vec::new();
        for (from, source) in written.iter().enumerate() {
            if source.how == WriteKind::Changes(Slots::new()) {
                continue;
            }
            for (holder, shared) in self.other_holders(&source.value) {
                for to in (0..written.len()).filter(|to| *to != from) {
                    for (place, kinds) in self.provenance(&written[to].value).within {
                        self.aliases.link(holder, place.root, &shared & &kinds);
                    }
                }
                moved.push((ObjectPlace::of(holder), shared));
            }
        }
        moved
    }

    /// The roots that are still usable and may share objects with the owners of a value.
    fn other_holders(&self, value: &TrackedValue) -> Vec<(Root, ObjectKinds)> {
        let mut holders = Vec::new();
        for (place, kinds) in self.provenance(value).within {
            for (holder, shared) in self.aliases.sharers(place.root) {
                if holder == Root::Global || self.aliases.is_owner(holder) {
                    holders.push((holder, &kinds & &shared));
                }
            }
        }
        holders
    }

    /// Refuses two inputs that may share an object of a written kind. Two elements of one array are let through with
    /// an assertion that their indices differ.
    fn require_disjoint(&mut self, written: &Provenance, other: &Provenance, kinds: &ObjectKinds, span: Span) {
        let are_single_places = written.within.len() == 1 && other.within.len() == 1;
        for left in &written.within {
            for right in &other.within {
                if self.aliases.in_common(left, right).is_disjoint(kinds) {
                    continue;
                }
                let ((left, _), (right, _)) = (left, right);
                if are_single_places && let Overlap::UnlessIndicesDiffer(first, second) = left.overlap(right) {
                    let indices = [first, second].map(|index| build::read(&self.output, index, span));
                    let differ = build::test(Operator::NotEqual, indices.into());
                    self.statements.push(Statement::Expr(expr(E::Assert(differ.into()), Type::Unit, span)));
                } else {
                    let (written, other) = (self.name_of(left.root), self.name_of(right.root));
                    self.refuse(span, StateError::SharedArguments { written, other });
                }
            }
        }
    }
}
