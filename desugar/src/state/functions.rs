//! Threads the body of a function, and finds its summary on the way.
//!
//! A threaded function takes the state that it uses, and gives back, after its result, the state that it changes. Its
//! postcondition is rewritten to speak of that tuple, with `old(x)` as the parameter and `x` as the new state.

use std::collections::BTreeSet;

use ferritic_frontend::tree::walk::{children, preorder};
use ferritic_frontend::tree::{
    Expr, ExprKind as E, Function, FunctionId, FunctionKind, Owner, Statement, Type, VariableId,
};

use super::Threading;
use super::aliases::{AliasTable, Provenance, RootBinding, TrackedValue, reference_to};
use super::intrinsics::measured_array;
use super::mutability::is_read_only_input;
use super::places::Root;
use super::summary::{EffectSummary, StateInput};
use crate::build::{self, expr};
use crate::errors::{EffectFreeCode, StateError};
use crate::hierarchy::{class_of, parameter_of};

/// What goes into a body and what comes out of it.
pub struct BodyInterface {
    /// The receiver, if there is one, and then the parameters.
    pub arguments: Vec<Root>,
    /// The roots whose new states it gives back after its result.
    pub outputs: Vec<Root>,
    /// The threaded type of the result alone.
    pub result: Type,
    /// Whether `old` means the start of this body. In a loop or a lambda it means that of the function around it.
    pub starts_old: bool,
}

/// A function or a lambda whose body is being threaded.
pub struct BodyFrame {
    pub interface: BodyInterface,
    /// The alias table at the start of the body.
    pub entry: AliasTable,
    /// The roots of that table which the body uses.
    pub used: BTreeSet<Root>,
    /// The effects that have been found so far.
    pub found: EffectSummary,
    /// What its local functions write to, whether or not they are called.
    written_by_local_functions: BTreeSet<StateInput>,
}

/// A local function of a block that is being threaded.
#[derive(Clone)]
pub struct LocalFunction {
    /// The function of the output that holds its threaded form.
    pub threaded: FunctionId,
    /// The alias table where it is defined, once threading has got there.
    pub at_definition: Option<AliasTable>,
}

impl BodyFrame {
    /// `None` if the root is local to the body.
    pub fn input(&self, root: Root) -> Option<StateInput> {
        if let Some(at) = self.interface.arguments.iter().position(|argument| *argument == root) {
            return Some(StateInput::Argument(at));
        }
        (root == Root::Global || self.entry.bindings.contains_key(&root)).then_some(StateInput::Outer(root))
    }
}

impl Threading<'_> {
    /// Writes the threaded form of a function into `target`.
    pub(super) fn function(&mut self, id: FunctionId, target: FunctionId) {
        let function = &self.source[id];
        let summary = self.summary(id).clone();
        let this = class_of(function).map(|_| Root::This);
        let arguments: Vec<Root> =
            this.into_iter().chain(function.params.iter().copied().map(Root::Variable)).collect();
        let outputs: Vec<Root> = summary.writes.keys().map(|input| input.root(&arguments)).collect();

        let before = self.aliases.clone();
        let mut params = function.params.clone();
        for root in &summary.passed {
            params.push(self.new_version(*root, function.name_span));
        }
        let interface = BodyInterface {
            arguments,
            outputs,
            result: self.mutability.threaded(&function.result),
            starts_old: function.loop_kind.is_none(),
        };
        let result = self.packed_result(&interface);
        let threaded = function.body.as_ref().map(|body| self.body(interface, body));
        self.aliases = before;

        let output = build::function_mut(&mut self.output, target);
        output.params = params;
        output.result = result;
        let Some((body, frame)) = threaded else { return };
        output.body = Some(body);
        self.refuse_writes_by_pure_code(function, &frame);
        if function.kind == FunctionKind::LazyVal && function.owner == Owner::Local && summary.passed.is_empty() {
            // Whenever it is forced, it gives the same value as long as no write follows.
            let read: Vec<Root> = frame.found.uses.iter().copied().filter(|root| self.can_change(*root)).collect();
            self.aliases.captured.extend(read);
        } else if function.kind != FunctionKind::Def
            && parameter_of(self.source, id).is_none()
            && self.reads_changing_state(function, &frame)
        {
            self.refuse(function.name_span, StateError::ValReadsState { value: function.name.clone() });
        }
        self.grow_summary(id, &frame.found);
    }

    fn refuse_writes_by_pure_code(&mut self, function: &Function, frame: &BodyFrame) {
        let mut written = frame.found.writes.keys().chain(&frame.written_by_local_functions);
        if written.any(|input| is_read_only_input(self.source, function, *input)) {
            self.refuse(function.name_span, StateError::EffectInPureFunction { function: function.name.clone() });
        }
    }

    /// Threads a statement in the body of a class, which may not write to the instance.
    pub(super) fn class_statement(&mut self, code: &Expr) -> Expr {
        let result = self.mutability.threaded(&code.ty);
        let interface = BodyInterface { arguments: vec![Root::This], outputs: Vec::new(), result, starts_old: true };
        let (threaded, frame) = self.body(interface, code);
        if !frame.found.writes.is_empty() {
            self.refuse(code.span, StateError::WriteDuringConstruction);
        }
        threaded
    }

    /// Threads a body from the present alias table, which it leaves as it was.
    pub(super) fn body(&mut self, interface: BodyInterface, body: &Expr) -> (Expr, BodyFrame) {
        let before = self.aliases.clone();
        // The body may be called at a later point, where these places no longer hold the same objects.
        self.aliases.shared_places.clear();
        self.aliases.shared_exactly.clear();
        self.aliases.shared_on_entry = self.aliases.sharing.keys().copied().collect();
        for &root in &interface.arguments {
            if !self.mutability.is_mutable(&self.root_type(root)) {
                continue;
            }
            if let Root::Variable(param) = root {
                self.make_owner(param, &Provenance::default());
            } else {
                self.aliases.bindings.insert(root, RootBinding::Owner(None));
            }
        }
        self.frames.push(BodyFrame {
            interface,
            entry: self.aliases.clone(),
            used: BTreeSet::new(),
            found: EffectSummary::default(),
            written_by_local_functions: BTreeSet::new(),
        });
        let was_in_pure_condition = std::mem::take(&mut self.in_pure_condition);
        let (statements, last) = self.in_new_block(|this| this.tail(body));
        self.in_pure_condition = was_in_pure_condition;
        self.aliases = before;
        let mut frame = self.frames.pop().expect("it was pushed above");
        frame.found.uses =
            frame.used.iter().copied().filter(|root| !frame.interface.arguments.contains(root)).collect();
        (build::block(statements, last), frame)
    }

    fn frame(&self) -> &BodyFrame {
        self.frames.last().expect("a body is threaded in a frame")
    }

    fn packed_result(&self, interface: &BodyInterface) -> Type {
        let states = interface.outputs.iter().map(|root| self.root_type(*root)).collect();
        build::packed_type(interface.result.clone(), states)
    }

    /// Code whose value is the function's. Each branch ends by itself, so that no states have to be joined.
    fn tail(&mut self, code: &Expr) -> Expr {
        match &code.kind {
            E::Block(statements, result) => {
                self.run_statements(statements);
                self.tail(result)
            }
            E::Upcast(inner) => self.tail(inner),
            E::If(..) | E::Match(..) => self.thread_branches(code, Self::tail).into_expr(code, |_, end| end),
            E::Throw | E::Unimplemented | E::Hidden => {
                expr(code.kind.clone(), self.packed_result(&self.frame().interface), code.span)
            }
            E::Ensuring { body, result, condition } if self.aliases.bindings == self.frame().entry.bindings => {
                self.postcondition(body, *result, condition)
            }
            E::Literal(_) | E::Variable(_) | E::This | E::Call(_) | E::Apply(..) | E::Lambda(..) => self.result(code),
            E::New(_) | E::Field(..) | E::Tuple(_) | E::Project(..) | E::Repeated(_) => self.result(code),
            E::Operator(..) | E::Convert(_) | E::Cast(_) | E::Ensuring { .. } | E::Require(_) => self.result(code),
            E::Assert(_) | E::Decreases(_) | E::While { .. } | E::Assign(..) | E::Return(_) => self.result(code),
        }
    }

    /// The condition is threaded as if the body had been a call: the new states are taken from its packed result.
    fn postcondition(&mut self, body: &Expr, result: VariableId, condition: &Expr) -> Expr {
        let before = self.aliases.clone();
        let (statements, last) = self.in_new_block(|this| this.tail(body));
        self.aliases = before;
        let span = condition.span;
        let ty = self.packed_result(&self.frame().interface);
        let packed = build::add_temporary(&mut self.output, &self.source[result].name, ty, span);
        let (unpacking, ()) =
            self.in_new_block(|this| this.unpack_own_result(build::read(&this.output, packed, span), result));
        let holds = self.without_effects(condition, EffectFreeCode::Postcondition);
        build::ensuring(build::block(statements, last), packed, build::block(unpacking, holds))
    }

    fn unpack_own_result(&mut self, packed: Expr, result: VariableId) {
        let outputs = self.frame().interface.outputs.clone();
        let found = self.frame().found.clone();
        for (at, root) in outputs.iter().enumerate() {
            let input = self.frame().input(*root).expect("an output is an input");
            let kinds = found.writes.get(&input).cloned().unwrap_or_default();
            let state = build::project(&packed, at + 1);
            self.write(&reference_to(*root), state, &Provenance::default(), &found.write_to(input), &kinds);
        }
        let value = if outputs.is_empty() { packed } else { build::project(&packed, 0) };
        let value = self.at_class(value, &self.output[result].ty.clone());
        self.bind(result, TrackedValue::fresh(value));
    }

    /// Packs the function's result with the new states, and notes what the caller has to know of them.
    fn result(&mut self, code: &Expr) -> Expr {
        let value = self.value(code);
        let provenance = self.provenance(&value);
        let read = self.read(&value);
        // The caller goes on using its arguments, so none may be stale.
        for root in self.frame().interface.arguments.clone() {
            self.look_up(root, code.span);
        }
        let outputs = self.frame().interface.outputs.clone();
        let states = outputs.into_iter().map(|root| self.current(root, code.span)).collect();

        let frame = self.frames.last_mut().expect("a body is threaded in a frame");
        for (owner, _) in self.aliases.owners_of(&provenance) {
            frame.found.returns.extend(frame.input(owner));
        }
        frame.found.repeats |= !self.aliases.repeated_in(&provenance).is_empty();
        for &(left, right) in self.aliases.sharing.keys() {
            if !self.aliases.shared_on_entry.contains(&(left, right)) {
                frame.found.links.extend(frame.input(left).zip(frame.input(right)));
            }
        }
        build::packed(build::upcast(read, &frame.interface.result), states)
    }

    /// Local functions are in scope in their whole block, so each gets its place in the output first.
    pub(super) fn declare_local_functions(&mut self, statements: &[Statement]) {
        for statement in statements {
            if let Statement::Function(id) = statement {
                let threaded = build::add_function(&mut self.output, self.source[*id].clone());
                self.local_functions.insert(*id, LocalFunction { threaded, at_definition: None });
            }
        }
    }

    /// A local function closes over the state as it is where the function is written.
    pub(super) fn define_local_function(&mut self, id: FunctionId) {
        let threaded = self.local_functions[&id].threaded;
        self.local_functions.insert(id, LocalFunction { threaded, at_definition: Some(self.aliases.clone()) });
        self.function(id, threaded);
        if let Some(frame) = self.frames.last_mut() {
            for input in self.summaries[id.0 as usize].writes.keys() {
                if let StateInput::Outer(root) = input {
                    frame.written_by_local_functions.extend(frame.input(*root));
                }
            }
        }
        self.statements.push(Statement::Function(threaded));
    }

    /// A `var` that nothing assigns to is as good as a `val`.
    pub(super) fn can_change(&self, root: Root) -> bool {
        self.mutability.is_mutable(&self.root_type(root))
            || matches!(root, Root::Variable(variable) if self.assigned.contains(&variable))
    }

    /// Whether a `val` would get another value if it were computed later, as its function in the core is.
    fn reads_changing_state(&self, function: &Function, frame: &BodyFrame) -> bool {
        if frame.found.uses.iter().any(|root| self.can_change(*root)) {
            return true;
        }
        let Some(body) = &function.body else { return false };
        // Of a mutable receiver, only what never changes may be read.
        let never_changes = |code: &Expr| match measured_array(self.source, code) {
            Some(array) => self.is_path_of_vals(array),
            None => !self.mutability.is_mutable(&code.ty) && self.is_path_of_vals(code),
        };
        let mut parts =
            preorder(body, |part| if never_changes(part) { Vec::new() } else { children(self.source, part) });
        parts.any(|part| matches!(part.kind, E::This) && self.mutability.is_mutable(&part.ty))
    }

    /// Whether the code is `this.a.b` with no `var` on the way.
    fn is_path_of_vals(&self, code: &Expr) -> bool {
        if let E::Field(inner, class, field) = &code.kind {
            return !self.source[*class].fields[*field].mutable && self.is_path_of_vals(inner);
        }
        if let E::Upcast(inner) | E::Project(inner, _) = &code.kind {
            return self.is_path_of_vals(inner);
        }
        matches!(code.kind, E::This)
    }
}
