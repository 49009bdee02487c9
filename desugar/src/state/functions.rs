//! A function takes the state that it uses, and gives back, after its result, the state that it changes.

use std::collections::BTreeSet;

use ferritic_frontend::tree::{
    Annotation, ArrayOperation, Expr, ExprKind as E, FunctionId, FunctionKind, Intrinsic, Owner, Statement, Type,
    VariableId,
};

use super::Threading;
use super::members::parameter_of;
use super::mutability::Cells;
use super::places::{Place, Root};
use super::store::{Binding, Origins, Store, Value};
use super::summary::{Input, Summary};
use super::writes::Write;
use crate::build::{self, expr};
use ferritic_frontend::tree::walk::{children, nested_types, preorder};

/// A function or a lambda that is being threaded.
pub struct Frame {
    /// The store at the start of its body.
    pub entry: Store,
    /// The variables of that store that it uses.
    pub used: BTreeSet<Root>,
    arguments: Vec<Root>,
    /// What it gives back, and its own result type.
    pub outputs: Vec<Root>,
    pub result: Type,
    /// `old` in a loop or a lambda goes back to the start of the function around it.
    pub has_own_past: bool,
    pub found: Summary,
    /// What its local functions write to, whether or not they are called.
    offered: BTreeSet<Input>,
}

impl Frame {
    pub fn input(&self, root: Root) -> Option<Input> {
        let outer = (root == Root::Global || self.entry.bindings.contains_key(&root)).then_some(Input::Outer(root));
        self.arguments.iter().position(|argument| *argument == root).map(Input::Argument).or(outer)
    }
}

impl Threading<'_> {
    pub(super) fn note_write(&mut self, place: &Place, how: &Write, cells: &Cells) {
        let ty = self.type_at(place);
        // A caller may give a mutable type for any type parameter.
        let holds_objects =
            self.mutability.is_mutable(&ty) || nested_types(&ty).any(|part| matches!(part, Type::Param(_)));
        if let Some(frame) = self.frames.last_mut()
            && let Some(input) = frame.input(place.root)
        {
            frame.found.writes.entry(input).or_default().extend(cells);
            let slots = frame.found.rewires.entry(input).or_default();
            match how {
                Write::Replaces => slots.extend(holds_objects.then(|| place.slot())),
                Write::Changes(inside) => slots.extend(inside),
            }
        }
    }

    /// Threads a body from the present store, which it leaves as it was.
    pub(super) fn framed(
        &mut self,
        arguments: Vec<Root>,
        outputs: Vec<Root>,
        result: Type,
        has_own_past: bool,
        body: &Expr,
    ) -> (Expr, Frame) {
        let before = self.store.clone();
        // It may be called where the mirrors are gone.
        self.store.mirrors.clear();
        self.store.explained.clear();
        self.store.inherited = self.store.sharing.keys().copied().collect();
        for root in &arguments {
            match *root {
                Root::Variable(param) if self.mutability.is_mutable(&self.output[param].ty) => {
                    self.own(param, &Origins::default())
                }
                Root::This if self.mutability.is_mutable(&self.this) => {
                    _ = self.store.bindings.insert(Root::This, Binding::Owner(None))
                }
                _ => {}
            }
        }
        let (entry, used, found) = (self.store.clone(), BTreeSet::new(), Summary::default());
        self.frames.push(Frame {
            entry,
            used,
            arguments,
            outputs,
            result,
            has_own_past,
            found,
            offered: BTreeSet::new(),
        });
        let was_enclosed = std::mem::take(&mut self.is_enclosed);
        let (statements, last) = self.apart(|this| this.tail(body));
        (self.store, self.is_enclosed) = (before, was_enclosed);
        let mut frame = self.frames.pop().expect("it was pushed above");
        frame.found.uses = frame.used.iter().copied().filter(|root| !frame.arguments.contains(root)).collect();
        (build::block(statements, last), frame)
    }

    fn frame(&self) -> &Frame {
        self.frames.last().expect("a body is threaded in a frame")
    }

    fn packed_result(&self) -> Type {
        build::packed_type(
            self.frame().result.clone(),
            self.frame().outputs.iter().map(|root| self.root_type(*root)).collect(),
        )
    }

    /// Code whose value is the function's. Each branch ends by itself, so that no states have to be joined.
    fn tail(&mut self, code: &Expr) -> Expr {
        match &code.kind {
            E::Block(statements, result) => {
                self.run(statements);
                self.tail(result)
            }
            E::Upcast(inner) => self.tail(inner),
            E::If(..) | E::Match(..) => self.fork(code, Self::tail).joined(code, |end| end),
            E::Throw | E::Unimplemented | E::Hidden => expr(code.kind.clone(), self.packed_result(), code.span),
            E::Ensuring { body, result, condition } if self.store.bindings == self.frame().entry.bindings => {
                self.postcondition(body, *result, condition)
            }
            _ => self.finish(code),
        }
    }

    fn postcondition(&mut self, body: &Expr, result: VariableId, condition: &Expr) -> Expr {
        let before = self.store.clone();
        let (statements, last) = self.apart(|this| this.tail(body));
        self.store = before;
        let (ty, span) = (self.packed_result(), condition.span);
        let packed = build::add_variable(&mut self.output, &self.source[result].name, ty, span);
        let (outputs, found) = (self.frame().outputs.clone(), self.frame().found.clone());
        let (afterwards, ()) = self.apart(|this| {
            let mut value = build::read(&this.output, packed, span);
            if !outputs.is_empty() {
                for (at, root) in outputs.iter().enumerate() {
                    let input = this.frame().input(*root).expect("an output is an input");
                    let cells = found.writes.get(&input).cloned().unwrap_or_default();
                    this.write(
                        &vec![(Vec::new(), Place::of(*root))],
                        build::project(&value, at + 1),
                        &Origins::default(),
                        &found.effect_on(input),
                        &cells,
                    );
                }
                value = build::project(&value, 0);
            }
            let value = this.viewed(value, &this.output[result].ty.clone());
            this.bind(result, Value::plain(value));
        });
        let holds = self.pure(condition, "a postcondition");
        build::ensuring(build::block(statements, last), packed, build::block(afterwards, holds))
    }

    /// Notes what the caller has to know of the objects that the function leaves behind.
    fn finish(&mut self, code: &Expr) -> Expr {
        let (value, span) = (self.value(code), code.span);
        let (origins, read) = (self.origins(&value), self.read(&value));
        for root in self.frame().arguments.clone() {
            self.look_up(root, span);
        }
        let states = self.frame().outputs.clone().into_iter().map(|root| self.current(root, span)).collect();
        let (store, frame) = (&self.store, self.frames.last_mut().expect("a body is threaded in a frame"));
        let returned: Vec<Input> =
            store.owners(&origins).into_iter().filter_map(|(root, _)| frame.input(root)).collect();
        frame.found.returns.extend(returned);
        frame.found.repeats |= !store.repeated(&origins).is_empty();
        let new = store.sharing.keys().filter(|pair| !store.inherited.contains(pair));
        let links: Vec<_> = new.filter_map(|(left, right)| Some((frame.input(*left)?, frame.input(*right)?))).collect();
        frame.found.links.extend(links);
        build::packed(build::upcast(read, &frame.result), states)
    }

    /// Writes the threaded form of a function into `target`.
    pub(super) fn function(&mut self, id: FunctionId, target: FunctionId) {
        let (function, summary) = (&self.source[id], self.summary(id).clone());
        let this = matches!(function.owner, Owner::Class(_)).then_some(Root::This);
        let arguments: Vec<Root> =
            this.into_iter().chain(function.params.iter().copied().map(Root::Variable)).collect();
        let outputs = summary.writes.keys().map(|input| match *input {
            Input::Argument(at) => arguments[at],
            Input::Outer(root) => root,
        });
        let outputs: Vec<Root> = outputs.collect();
        let (before, mut params) = (self.store.clone(), function.params.clone());
        for root in &summary.passed {
            params.push(self.new_version(*root, function.name_span));
        }
        let result = self.mutability.threaded(&function.result);
        let states = outputs.iter().map(|root| self.root_type(*root)).collect();
        let threaded = function
            .body
            .as_ref()
            .map(|body| self.framed(arguments, outputs, result.clone(), function.loop_kind.is_none(), body));
        self.store = before;
        let output = build::function_mut(&mut self.output, target);
        (output.params, output.result) = (params, build::packed_type(result, states));
        let Some((body, frame)) = threaded else { return };
        output.body = Some(body);
        let first_param = usize::from(this.is_some());
        let is_pure = |input: &Input| match *input {
            Input::Argument(at)
                if at >= first_param
                    && self.source[function.params[at - first_param]].annotations.has(Annotation::Pure) =>
            {
                true
            }
            _ => {
                function.annotations.has(Annotation::Pure)
                    || function.annotations.has(Annotation::Law)
                    || function.kind != FunctionKind::Def
            }
        };
        if frame.found.writes.keys().chain(&frame.offered).any(is_pure) {
            self.refuse(
                function.name_span,
                format!("`{}` changes state, which a `val`, a law or something `@pure` must not", function.name),
            );
        }
        if function.kind == FunctionKind::LazyVal && function.owner == Owner::Local && summary.passed.is_empty() {
            // Whenever it is forced, it gives the same value if no write follows.
            let read: Vec<Root> = frame.found.uses.iter().copied().filter(|root| self.can_change(*root)).collect();
            self.store.captured.extend(read);
        } else if function.kind != FunctionKind::Def
            && parameter_of(self.source, id).is_none()
            && self.reads_state(&frame, function.body.as_ref())
        {
            self.refuse(
                function.name_span,
                format!("`{}` is computed once from state that can change; make it a `def`", function.name),
            );
        }
        self.learn(id, &frame.found);
    }

    /// Threads a statement in the body of a class, which may not write to the instance.
    pub(super) fn in_class_body(&mut self, code: &Expr) -> Expr {
        let (threaded, frame) =
            self.framed(vec![Root::This], Vec::new(), self.mutability.threaded(&code.ty), true, code);
        if !frame.found.writes.is_empty() {
            self.refuse(code.span, "changing an instance while it is being built is not supported".into());
        }
        threaded
    }

    /// Local functions are in scope in their whole block, and close over the store where they are written.
    pub(super) fn declare_functions(&mut self, statements: &[Statement]) {
        for statement in statements {
            if let Statement::Function(id) = statement {
                let copy = build::add_function(&mut self.output, self.source[*id].clone());
                self.locals.insert(*id, (copy, None));
            }
        }
    }

    pub(super) fn local_function(&mut self, id: FunctionId) {
        let (copy, _) = self.locals[&id];
        self.locals.insert(id, (copy, Some(self.store.clone())));
        self.function(id, copy);
        if let Some(frame) = self.frames.last_mut() {
            for input in self.summaries[id.0 as usize].writes.keys() {
                frame.offered.extend(if let Input::Outer(root) = input { frame.input(*root) } else { None });
            }
        }
        self.statements.push(Statement::Function(copy));
    }

    /// A `var` that nothing assigns is a `val`.
    pub(super) fn can_change(&self, root: Root) -> bool {
        self.mutability.is_mutable(&self.root_type(root))
            || matches!(root, Root::Variable(variable) if self.assigned.contains(&variable))
    }

    fn is_fixed_path(&self, code: &Expr) -> bool {
        match &code.kind {
            E::Field(inner, class, field) => !self.source[*class].fields[*field].mutable && self.is_fixed_path(inner),
            E::Upcast(inner) | E::Project(inner, _) => self.is_fixed_path(inner),
            kind => matches!(kind, E::This),
        }
    }

    /// Of a mutable receiver, only the fields that never change may be read.
    fn reads_state(&self, frame: &Frame, body: Option<&Expr>) -> bool {
        let is_fixed = |code: &Expr| match &code.kind {
            E::Call(call)
                if self.source[call.function].annotations.intrinsic
                    == Some(Intrinsic::Array(ArrayOperation::Length)) =>
            {
                call.receiver.as_deref().is_some_and(|array| self.is_fixed_path(array))
            }
            _ => !self.mutability.is_mutable(&code.ty) && self.is_fixed_path(code),
        };
        let parts = |body| preorder(body, |part| if is_fixed(part) { Vec::new() } else { children(self.source, part) });
        let mut parts = body.into_iter().flat_map(parts);
        frame.found.uses.iter().any(|root| self.can_change(*root))
            || parts.any(|part| matches!(part.kind, E::This) && self.mutability.is_mutable(&part.ty))
    }
}
