//! Plans the body of a function, and finds its summary on the way.
//!
//! A planned function takes the state that it uses, and gives back with its result the state that it changes. In its
//! postcondition, `old(x)` is the parameter and `x` is that new state.

use std::collections::{BTreeMap, BTreeSet};

use ferritic_frontend::tree::{
    Annotation, Expr, ExprKind as E, Function, FunctionId, FunctionKind, Owner, Statement, Type, VariableId,
};

use super::Analysis;
use super::aliases::{AliasTable, Provenance, RootBinding, TrackedValue, reference_to};
use super::variables::states_among;
use super::writes::WriteKind;
use crate::errors::{EffectFreeCode, StateError};
use crate::hierarchy::{class_of, input_types, parameter_of};
use crate::state::mutability::{ObjectKinds, is_read_only_input};
use crate::state::places::{PlaceStep, Root, Slot, is_constructor_parameter};
use crate::state::plan::{FunctionPlan, SameObject, Step, Value, ValueKind};
use crate::state::summary::{EffectSummary, StateInput};

/// What goes into a body and what comes out of it.
pub struct BodyInterface {
    /// The receiver, if there is one, and then the parameters.
    pub arguments: Vec<Root>,
    /// The roots whose new states it gives back with its result.
    pub outputs: Vec<Root>,
    pub result: Type,
    /// Whether `old` means the start of this body. In a loop or a lambda it means that of the function around it.
    pub starts_old: bool,
}

/// A function or a lambda whose body is being walked.
pub struct BodyFrame {
    pub interface: BodyInterface,
    /// The alias table at the start of the body.
    pub entry: AliasTable,
    /// The roots of that table which the body uses.
    pub used: BTreeSet<Root>,
    /// Those of which it reads more than what never changes.
    pub observed: BTreeSet<Root>,
    /// The effects that have been found so far.
    pub found: EffectSummary,
    /// The kinds of object that it writes to within each root, its own variables included.
    pub written: BTreeMap<Root, ObjectKinds>,
    /// Whether its result may hold a lambda that has captured some state.
    pub returns_capture: bool,
    /// What its local functions write to, whether or not they are called.
    written_by_local_functions: BTreeSet<StateInput>,
}

impl BodyFrame {
    /// `None` if the root is local to the body.
    pub fn input(&self, root: Root) -> Option<StateInput> {
        if let Some(at) = self.interface.arguments.iter().position(|argument| *argument == root) {
            return Some(StateInput::Argument(at));
        }
        (root == Root::Global || self.entry.bindings.contains_key(&root)).then_some(StateInput::Outer(root))
    }

    /// What it observes of the state around it.
    pub fn observed_outside(&self) -> impl Iterator<Item = Root> {
        self.observed.iter().copied().filter(|root| !self.interface.arguments.contains(root))
    }
}

impl Analysis<'_> {
    /// Starts a summary with what follows from the function's declaration alone.
    pub(super) fn assume_declared_effects(&mut self, id: FunctionId) {
        let inputs = input_types(self.program, id);
        let mut assumed = EffectSummary::default();
        for at in self.mutability.assumed_written(self.program, id) {
            assumed.allow_any_write(StateInput::Argument(at), self.mutability.kinds_in(&inputs[at]));
        }
        // Each read of a `val` gives the same object, also when it is read through a `def` that it overrides.
        if self.program[id].kind != FunctionKind::Def {
            let is_field = is_constructor_parameter(self.program, id);
            assumed.returns.insert(if is_field { StateInput::Argument(0) } else { StateInput::Outer(Root::Global) });
        }
        self.grow_summary(id, &assumed);
    }

    pub(super) fn function(&mut self, id: FunctionId, is_recursive: bool) -> FunctionPlan {
        let function = &self.program[id];
        let summary = self.summary(id);
        let this = class_of(function).map(|_| Root::This);
        let arguments: Vec<Root> =
            this.into_iter().chain(function.params.iter().copied().map(Root::Variable)).collect();
        let outputs: Vec<Root> = summary.writes.keys().map(|input| input.root(&arguments)).collect();
        let states = self.types_of(&outputs);

        let before = self.walk.aliases.clone();
        let passed = summary.passed.iter().map(|root| self.new_version(*root, function.name_span)).collect();
        let on_entry = self.same_as_at_definition(function, &summary, &before);
        let starts_old = function.loop_kind.is_none();
        let interface = BodyInterface { arguments, outputs, result: function.result.clone(), starts_old };
        let planned = function.body.as_ref().map(|body| self.body(interface, body));
        self.walk.aliases = before;

        let mut plan = FunctionPlan { passed, states, body: None, on_entry, on_exit: None };
        let Some((body, frame)) = planned else { return plan };
        plan.body = Some(body);
        // Of any other function, a proof sees the body, and so what it leaves alone.
        if is_recursive || function.annotations.has(Annotation::Opaque) {
            plan.on_exit = self.same_as_on_entry(id, &summary, &frame);
        }
        self.refuse_writes_by_pure_code(function, &frame);
        self.check_what_a_val_reads(id, &summary, &frame);
        self.grow_summary(id, &frame.found);
        plan
    }

    fn types_of(&self, roots: &[Root]) -> Vec<Type> {
        roots.iter().map(|root| self.root_type(*root)).collect()
    }

    /// The state that is passed to a local function is that of the objects around its definition.
    fn same_as_at_definition(
        &self,
        function: &Function,
        summary: &EffectSummary,
        then: &AliasTable,
    ) -> Vec<SameObject> {
        let span = function.name_span;
        let mut same = Vec::new();
        for &root in &summary.passed {
            let after = self.version(root, self.walk.aliases.bindings.get(&root), span);
            // A loop starts where it is defined, so nothing but its own writes lies in between.
            if function.loop_kind.is_some() && then.is_owner(root) {
                let before = self.version(root, then.bindings.get(&root), span);
                same.push(SameObject { before, after, replaced: summary.slots_of(StateInput::Outer(root)) });
                continue;
            }
            // Any other function may be called at any time, even before its definition.
            let keeps_its_object = match root {
                Root::Variable(id) => self.walk.declared_owners.contains(&id) && !self.walk.assigned.contains(&id),
                Root::This | Root::Global => true,
            };
            if keeps_its_object {
                same.push(SameObject { before: self.version(root, None, span), after, replaced: [Slot::Any].into() });
            }
        }
        same
    }

    fn same_as_on_entry(
        &mut self,
        id: FunctionId,
        summary: &EffectSummary,
        frame: &BodyFrame,
    ) -> Option<(VariableId, Vec<SameObject>)> {
        let function = &self.program[id];
        let is_abstract = class_of(function).is_some() && self.hierarchies.is_abstract(id);
        if summary.writes.is_empty() || is_abstract || function.annotations.has(Annotation::Extern) {
            return None;
        }
        let span = function.name_span;
        let outputs = self.temporary("result", &function.result, span);
        let states = states_among(outputs, self.types_of(&frame.interface.outputs), span);
        let mut same = Vec::new();
        for (input, after) in summary.writes.keys().zip(states) {
            let root = input.root(&frame.interface.arguments);
            let before = self.version(root, frame.entry.bindings.get(&root), span);
            same.push(SameObject { before, after, replaced: summary.slots_of(*input) });
        }
        Some((outputs, same))
    }

    fn refuse_writes_by_pure_code(&mut self, function: &Function, frame: &BodyFrame) {
        let mut written = frame.found.writes.keys().chain(&frame.written_by_local_functions);
        if written.any(|input| is_read_only_input(self.program, function, *input)) {
            self.refuse(function.name_span, StateError::EffectInPureFunction { function: function.name.clone() });
        }
    }

    /// A `val` is a function in the core, which must give the same value whenever it is called.
    fn check_what_a_val_reads(&mut self, id: FunctionId, summary: &EffectSummary, frame: &BodyFrame) {
        let function = &self.program[id];
        if function.kind == FunctionKind::Def || parameter_of(self.program, id).is_some() {
            return;
        }
        let changing: Vec<Root> = frame.observed.iter().copied().filter(|root| self.can_change(*root)).collect();
        if function.kind == FunctionKind::LazyVal && function.owner == Owner::Local && summary.passed.is_empty() {
            // Whenever it is forced, it gives the same value as long as no write follows.
            self.walk.aliases.captured.extend(changing);
        } else if !changing.is_empty() {
            self.refuse(function.name_span, StateError::ValReadsState { value: function.name.clone() });
        }
    }

    /// Plans a statement in the body of a class, which may not write to the instance.
    pub(super) fn class_statement(&mut self, code: &Expr) -> Value {
        let result = code.ty.clone();
        let interface = BodyInterface { arguments: vec![Root::This], outputs: Vec::new(), result, starts_old: true };
        let (planned, frame) = self.body(interface, code);
        if !frame.found.writes.is_empty() {
            self.refuse(code.span, StateError::WriteDuringConstruction);
        }
        planned
    }

    /// Plans a body from the present alias table, which it leaves as it was.
    pub(super) fn body(&mut self, interface: BodyInterface, body: &Expr) -> (Value, BodyFrame) {
        let before = self.walk.aliases.clone();
        // The body may be called at a later point, where these places no longer hold the same objects.
        self.walk.aliases.shared_places.clear();
        self.walk.aliases.shared_exactly.clear();
        self.walk.aliases.shared_on_entry = self.walk.aliases.sharing.keys().copied().collect();
        for &root in &interface.arguments {
            if !self.mutability.is_mutable(&self.root_type(root)) {
                continue;
            }
            if let Root::Variable(param) = root {
                self.make_owner(param, &Provenance::default());
            } else {
                self.walk.aliases.bindings.insert(root, RootBinding::Owner(None));
            }
        }
        self.walk.frames.push(BodyFrame {
            interface,
            entry: self.walk.aliases.clone(),
            used: BTreeSet::new(),
            observed: BTreeSet::new(),
            found: EffectSummary::default(),
            written: BTreeMap::new(),
            returns_capture: false,
            written_by_local_functions: BTreeSet::new(),
        });
        let was_in_pure_condition = std::mem::take(&mut self.walk.in_pure_condition);
        let (steps, last) = self.in_new_block(|this| this.tail(body));
        self.walk.in_pure_condition = was_in_pure_condition;
        self.walk.aliases = before;
        let mut frame = self.walk.frames.pop().expect("it was pushed above");
        frame.found.uses =
            frame.used.iter().copied().filter(|root| !frame.interface.arguments.contains(root)).collect();
        self.account_for_displaced_objects(&mut frame);
        (last.after(steps), frame)
    }

    fn frame(&self) -> &BodyFrame {
        self.walk.frames.last().expect("a body is walked in a frame")
    }

    /// Code whose value is the function's. Each branch ends by itself, so that no states have to be joined.
    fn tail(&mut self, code: &Expr) -> Value {
        match &code.kind {
            E::Block(statements, result) => {
                self.run_statements(statements);
                self.tail(result)
            }
            E::Upcast(inner) => self.tail(inner),
            E::If(..) | E::Match(..) => self.walk_branches(code, Self::tail).into_value(code, |_, end| end),
            E::Throw | E::Unimplemented | E::Hidden => {
                let BodyInterface { result, outputs, .. } = &self.frame().interface;
                Value { ty: result.clone(), ..Value::like(code, Vec::new()) }.giving_states(self.types_of(outputs))
            }
            E::Ensuring { body, result, condition } if self.walk.aliases.bindings == self.frame().entry.bindings => {
                let before = self.walk.aliases.clone();
                let (steps, last) = self.in_new_block(|this| this.tail(body));
                self.postcondition(before, last.after(steps), *result, condition)
            }
            E::Ensuring { body, result, condition } => self.ensuring_after_locals(code, body, *result, condition),
            E::Literal(_) | E::Variable(_) | E::This | E::Call(_) | E::Apply(..) | E::Lambda(..) => self.result(code),
            E::New(_) | E::Field(..) | E::Tuple(_) | E::Project(..) | E::Repeated(_) => self.result(code),
            E::Operator(..) | E::Convert(_) | E::Cast(_) | E::Require(_) => self.result(code),
            E::Assert(_) | E::Decreases(_) | E::While { .. } | E::Assign(..) | E::Return(_) => self.result(code),
        }
    }

    /// An `ensuring` in the scope of local objects, such as a snapshot. It is a postcondition if they stay as they were,
    /// since the outputs do not tell of them. Otherwise it is an assertion.
    fn ensuring_after_locals(&mut self, code: &Expr, body: &Expr, result: VariableId, condition: &Expr) -> Value {
        let before = self.walk.aliases.clone();
        let (steps, value) = self.in_new_block(|this| this.value(body));
        let BodyFrame { entry, interface, .. } = self.frame();
        let can_be_told = |(root, binding): (&Root, &RootBinding)| match entry.bindings.get(root) {
            Some(on_entry) => on_entry == binding,
            None => {
                let is_apart = interface.outputs.is_empty() || matches!(binding, RootBinding::Owner(_));
                is_apart && self.walk.aliases.bindings.get(root) == Some(binding)
            }
        };
        if before.bindings.iter().all(can_be_told) {
            let (ending, last) = self.in_new_block(|this| this.result_from(&value, code));
            return self.postcondition(before, last.after(ending).after(steps), result, condition);
        }
        self.walk.steps.extend(steps);
        let value = self.ensured(value, code, body, result, condition);
        self.result_from(&value, code)
    }

    /// The condition is planned as if the body had been a call, made with the aliases `before`: the new states are taken
    /// from its outputs.
    fn postcondition(&mut self, before: AliasTable, body: Value, result: VariableId, condition: &Expr) -> Value {
        self.walk.aliases = before;
        let ty = self.frame().interface.result.clone();
        let outputs = self.temporary(&self.program[result].name, &ty, condition.span);
        let (receiving, ()) = self.in_new_block(|this| this.receive_own_outputs(outputs, result));
        let holds = self.without_effects(condition, EffectFreeCode::Postcondition).after(receiving);
        body.inside(|body| ValueKind::Postcondition(body, outputs, holds.into()))
    }

    fn receive_own_outputs(&mut self, outputs: VariableId, result: VariableId) {
        let roots = self.frame().interface.outputs.clone();
        let found = self.frame().found.clone();
        let mut value = self.read_variable(outputs, self.declared(outputs).span);
        for (root, state) in roots.iter().zip(states_among(outputs, self.types_of(&roots), value.span)) {
            let input = self.frame().input(*root).expect("an output is an input");
            let kinds = found.writes.get(&input).cloned().unwrap_or_default();
            let how = WriteKind::Changes(found.slots_of(input));
            self.write(&reference_to(*root), state, &Provenance::default(), &how, &kinds);
            value.kind = ValueKind::ResultOf(outputs);
        }
        self.bind(result, TrackedValue::fresh(value.part(PlaceStep::Cast, &self.program[result].ty)));
    }

    fn result(&mut self, code: &Expr) -> Value {
        let value = self.value(code);
        self.result_from(&value, code)
    }

    /// The function's result with the new states. Notes what the caller has to know of them.
    fn result_from(&mut self, value: &TrackedValue, code: &Expr) -> Value {
        let provenance = self.provenance(value);
        let read = self.read(value);
        // The caller goes on using its arguments, so none may be stale.
        for root in self.frame().interface.arguments.clone() {
            self.refuse_if_stale(root, code.span);
        }
        let outputs = self.frame().interface.outputs.clone();
        let states = outputs.into_iter().map(|root| self.current(root, code.span)).collect();

        let aliases = &self.walk.aliases;
        let frame = self.walk.frames.last_mut().expect("a body is walked in a frame");
        for (owner, _) in aliases.owners_of(&provenance) {
            frame.found.returns.extend(frame.input(owner));
        }
        frame.found.repeats |= !aliases.repeated_in(&provenance).is_empty();
        for &(left, right) in aliases.sharing.keys() {
            if !aliases.shared_on_entry.contains(&(left, right)) {
                frame.found.links.extend(frame.input(left).zip(frame.input(right)));
            }
        }
        read.upcast(&frame.interface.result).with_states(states)
    }

    /// Local functions are in scope in their whole block.
    pub(super) fn declare_local_functions(&mut self, statements: &[Statement]) {
        for statement in statements {
            if let Statement::Function(id) = statement {
                self.walk.local_functions.insert(*id, None);
                self.assume_declared_effects(*id);
            }
        }
    }

    /// A local function closes over the state as it is where the function is written.
    pub(super) fn define_local_function(&mut self, id: FunctionId) {
        self.walk.local_functions.insert(id, Some(self.walk.aliases.clone()));
        let plan = self.function(id, true);
        let summary = self.summary(id);
        if let Some(frame) = self.walk.frames.last_mut() {
            for input in summary.writes.keys() {
                if let StateInput::Outer(root) = input {
                    frame.written_by_local_functions.extend(frame.input(*root));
                }
            }
        }
        self.walk.steps.push(Step::Function(id, plan.into()));
    }
}
