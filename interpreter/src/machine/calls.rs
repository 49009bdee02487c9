//! Calls of functions and methods, and applications of function values.
//!
//! A call evaluates its receiver and its arguments, picks the override that the receiver has, and then either reads a
//! stored member or runs a body in a new frame.

use std::cell::OnceCell;
use std::rc::Rc;

use ferritic_frontend::tree::{
    Annotation, Call, ClassKind, Expr, ExprKind, FunctionId, FunctionKind, Owner, Statement, Type, VariableId,
};
use ferritic_source::Span;

use super::expressions::known;
use super::{Dispatch, Interpreter, Mode, Step, Unwind, stop, unrunnable};
use crate::facts::{FunctionFacts, parameter_behind, storage, unwrapped};
use crate::integer::Integer;
use crate::stop::{Hidden, SkippedPart, Stop};
use crate::value::{Binding, Frame, Function, Lambda, Scope, Value, View};

/// A call whose operands have been evaluated.
#[derive(Clone)]
pub(super) struct Invocation<'p> {
    pub function: FunctionId,
    pub receiver: Option<Value<'p>>,
    pub args: Vec<Value<'p>>,
    pub site: Span,
    pub dispatch: Dispatch,
    /// What a local function sees around it.
    pub outer: Scope<'p>,
    pub is_entry: bool,
    pub caller_measure: Option<Rc<[Integer]>>,
}

impl<'p> Invocation<'p> {
    pub fn of(function: FunctionId, receiver: Option<Value<'p>>, args: Vec<Value<'p>>, site: Span) -> Invocation<'p> {
        let (dispatch, outer) = (Dispatch::Virtual, Scope::default());
        Invocation { function, receiver, args, site, dispatch, outer, is_entry: false, caller_measure: None }
    }
}

impl<'p> Interpreter<'p> {
    #[inline(never)]
    pub(super) fn eval_call(&mut self, whole: &'p Expr, call: &'p Call, scope: &Scope<'p>) -> Step<'p> {
        if let Some(intrinsic) = self.tree[call.function].annotations.intrinsic {
            return self.eval_intrinsic(intrinsic, whole, call, scope);
        }
        if let Some(constant) = &self.tree[call.function].constant {
            if let Some(receiver) = call.receiver.as_deref().filter(|receiver| !self.is_stable_path(receiver)) {
                self.eval(receiver, scope)?;
            }
            return self.read_constant(call.function, constant);
        }
        let invocation = self.prepare(whole, call, scope)?;
        let result = if self.tree[call.function].known.is_some() {
            self.invoke_known(*invocation, &whole.ty)?
        } else if self.is_lemma_call(&invocation) {
            self.invoke_lemma(*invocation)?
        } else {
            self.invoke(*invocation)?
        };
        self.check_suspects(None, scope, whole.span)?;
        self.cast_result(result, &self.tree[call.function].result, whole)
    }

    /// Whether it only names values and objects, so that scalac leaves it out before a constant.
    fn is_stable_path(&self, code: &Expr) -> bool {
        if let ExprKind::Upcast(inner) = &code.kind {
            self.is_stable_path(inner)
        } else if let ExprKind::Field(inner, class, at) = &code.kind {
            !self.tree[*class].fields[*at].mutable && self.is_stable_path(inner)
        } else if let ExprKind::Call(call) = &code.kind {
            matches!(self.tree[call.function].kind, FunctionKind::Val | FunctionKind::LazyVal)
                && call.receiver.as_deref().is_none_or(|receiver| self.is_stable_path(receiver))
        } else {
            matches!(code.kind, ExprKind::Variable(_) | ExprKind::This) || self.is_object(code)
        }
    }

    fn is_object(&self, code: &Expr) -> bool {
        let code = unwrapped(code);
        matches!((&code.kind, &code.ty), (ExprKind::New(_), Type::Class(class, _)) if self.tree[*class].kind == ClassKind::Object)
    }

    /// Makes a call that ghost code unfolds, which leaves its operands as they were.
    pub(super) fn call_on_copies(&mut self, whole: &'p Expr, call: &'p Call, scope: &Scope<'p>) -> Step<'p> {
        let mut invocation = self.prepare(whole, call, scope)?;
        for operand in invocation.receiver.iter_mut().chain(&mut invocation.args) {
            *operand = self.fresh_copy(operand)?;
        }
        if self.tree[call.function].known.is_some() {
            self.invoke_known(*invocation, &whole.ty)
        } else {
            self.invoke(*invocation)
        }
    }

    /// Evaluates the operands of a call. A tail call goes no further here, but unwinds to the frame that it replaces.
    #[inline(never)]
    fn prepare(&mut self, whole: &'p Expr, call: &'p Call, scope: &Scope<'p>) -> Step<'p, Box<Invocation<'p>>> {
        let (tree, site) = (self.tree, whole.span);
        let callee = &tree[call.function];
        // The methods of a value class are in its companion.
        if let Owner::Class(class) = callee.owner
            && tree[class].is_value_class
            && callee.kind == FunctionKind::Def
        {
            self.use_companion(class, scope, site)?;
        }
        let is_object_late = whole.used_objects.iter().any(|used| used.after_arguments > 0);
        let early = call.receiver.as_deref().filter(|_| !is_object_late);
        let mut receiver = early.map(|receiver| self.eval(receiver, scope)).transpose()?;
        if callee.annotations.intrinsic.is_none() && !callee.is_inlined && !is_object_late {
            self.initialise_owner(call.function)?;
        }
        let mut args = Vec::with_capacity(call.args.len());
        for (param, arg) in callee.params.iter().zip(&call.args) {
            args.push(self.eval_for(&tree[*param].annotations, arg, scope)?);
            self.use_objects(whole, args.len(), scope)?;
        }
        if let Some(object) = call.receiver.as_deref().filter(|_| is_object_late) {
            receiver = Some(self.eval(object, scope)?);
        }
        let mut invocation = Invocation::of(call.function, receiver, args, site);
        if call.is_super {
            invocation.dispatch = Dispatch::Direct;
            if let (Some(Value::Instance(instance)), Some(this)) = (&invocation.receiver, &call.receiver)
                && let Type::Class(caller, _) = unwrapped(this).ty
            {
                invocation.function = tree.super_target(instance.class(), caller, call.function);
            }
        }
        if callee.owner == Owner::Local {
            let Some(outer) = scope.of_function(call.function) else { return stop(Stop::IllTyped(site)) };
            invocation.outer = outer;
        }
        let target = self.target(&invocation);
        invocation.caller_measure = self.caller_measure(target, scope);
        if target == call.function && self.facts.function(target).tail_calls.iter().any(|it| std::ptr::eq(*it, whole)) {
            return Err(Box::new(Unwind::TailCall(invocation)));
        }
        Ok(Box::new(invocation))
    }

    /// Whether it is ghost code that gives no value and can write to nothing, so that nothing is lost by skipping it.
    fn is_lemma_call(&self, invocation: &Invocation<'p>) -> bool {
        let callee = &self.tree[invocation.function];
        callee.annotations.has(Annotation::Ghost)
            && callee.result == Type::Unit
            && callee.owner != Owner::Local
            && invocation.receiver.iter().chain(&invocation.args).all(Value::is_frozen)
    }

    #[inline(never)]
    fn invoke_lemma(&mut self, invocation: Invocation<'p>) -> Step<'p> {
        let site = invocation.site;
        self.invoke(invocation).or_else(|unwind| {
            let Some(cause) = unwind.hidden() else { return Err(unwind) };
            self.note_skipped(SkippedPart::Code, site, cause);
            Ok(Value::Unit)
        })
    }

    /// The function whose code the call runs.
    fn target(&mut self, invocation: &Invocation<'p>) -> FunctionId {
        match (&invocation.receiver, invocation.dispatch) {
            (Some(Value::Instance(instance)), Dispatch::Virtual) => {
                self.facts.implementation(instance.class(), invocation.function)
            }
            _ => invocation.function,
        }
    }

    pub(super) fn invoke(&mut self, mut invocation: Invocation<'p>) -> Step<'p> {
        if let Some(null @ Value::Null) = &invocation.receiver {
            return self.unfit(null, invocation.site);
        }
        if invocation.is_entry {
            self.initialise_owner(invocation.function)?;
        }
        let target = self.target(&invocation);
        let declared = std::mem::replace(&mut invocation.function, target);
        let function = &self.tree[target];
        let mut mode = self.run.mode;
        mode.is_ghost |= function.annotations.has(Annotation::Ghost);
        if function.owner != Owner::Local {
            mode.nesting = mode.nesting.in_callee();
        }
        self.run.callers.push(invocation.site);
        let facts = self.facts.function(target);
        let is_plain = declared == target && facts.laws.is_empty() && !function.annotations.has(Annotation::Law);
        let result = self.in_mode(mode, |this| {
            if is_plain { this.run_member(invocation, &facts) } else { this.run_override(declared, invocation, &facts) }
        });
        self.run.callers.pop();
        result
    }

    /// Gives the value of the very function that the invocation names.
    pub(super) fn run_member(&mut self, invocation: Invocation<'p>, facts: &FunctionFacts<'p>) -> Step<'p> {
        if facts.is_abstract {
            return unrunnable(Hidden::Abstract(invocation.function), invocation.site);
        }
        if self.tree[invocation.function].kind == FunctionKind::Def {
            self.run_function(invocation, facts)
        } else {
            self.read_member(invocation, facts)
        }
    }

    #[inline(never)]
    fn read_member(&mut self, invocation: Invocation<'p>, facts: &FunctionFacts<'p>) -> Step<'p> {
        let (member, site) = (invocation.function, invocation.site);
        if let Some(Value::Instance(instance)) = invocation.receiver.clone() {
            let Some(slot) = instance.layout.member_slot(member) else { return self.run_function(invocation, facts) };
            if matches!(instance.get(slot), Value::Unforced) {
                instance.set(slot, self.run_function(invocation, facts)?);
            }
            return self.read_slot(&instance, slot, site);
        }
        let outer = invocation.outer.clone();
        if let Some(cell) = outer.lazy(member) {
            if matches!(*cell.borrow(), Value::Unforced) {
                cell.replace(self.run_function(invocation, facts)?);
            }
            return known(cell.borrow().clone(), site);
        }
        if matches!(self.tree[member].owner, Owner::Static { .. }) && storage(self.tree, member).is_some() {
            return self.read_static(invocation, facts);
        }
        self.run_function(invocation, facts)
    }

    /// Writes to a `var` in the body of a class or an object, or to whatever implements it.
    pub(super) fn write_member(
        &mut self,
        member: FunctionId,
        receiver: Option<Value<'p>>,
        value: Value<'p>,
        scope: &Scope<'p>,
        site: Span,
    ) -> Step<'p, ()> {
        let Some(receiver) = receiver else { return self.write_static(member, value) };
        let Value::Instance(instance) = &receiver else { return self.unfit(&receiver, site) };
        let target = self.facts.implementation(instance.class(), member);
        // A `val` can implement a `var` too, with a written setter beside it.
        let slot = match parameter_behind(self.tree, target) {
            Some((class, at)) => instance.layout.field_slot(class, at).filter(|_| self.tree[class].fields[at].mutable),
            None => instance.layout.member_slot(target).filter(|_| self.tree[target].kind == FunctionKind::Var),
        };
        if let Some(slot) = slot {
            return self.write_slot(instance, slot, value, scope, site);
        }
        let Some(setter) = self.facts.setter(instance.class(), target) else {
            return unrunnable(Hidden::Abstract(target), site);
        };
        self.invoke(Invocation::of(setter, Some(receiver), vec![value], site))?;
        self.check_suspects(None, scope, site)
    }

    /// Runs a body, and then that of each tail call that it ends in.
    pub(super) fn run_function(&mut self, mut invocation: Invocation<'p>, facts: &FunctionFacts<'p>) -> Step<'p> {
        let running = self.run.running_calls.count();
        let result = loop {
            match self.run_body(invocation, facts) {
                Err(unwind) if matches!(*unwind, Unwind::TailCall(_)) => {
                    let Unwind::TailCall(next) = *unwind else { break Err(unwind) };
                    self.run.callers.pop();
                    self.run.callers.push(next.site);
                    invocation = next;
                }
                result => break result,
            }
        };
        self.run.running_calls.truncate(running);
        result
    }

    fn run_body(&mut self, invocation: Invocation<'p>, facts: &FunctionFacts<'p>) -> Step<'p> {
        let function = &self.tree[invocation.function];
        let Some(body) = &function.body else { return stop(Stop::IllTyped(invocation.site)) };
        self.note_call(&invocation, body)?;
        let (frame, scope) = self.open_frame(invocation, facts)?;
        let result = match self.eval(body, &scope) {
            Ok(result) => result,
            Err(unwind) => returned_to(frame, &unwind).ok_or(unwind)?,
        };
        self.check_refinements(&result, &function.result, &scope, body.span)?;
        Ok(result)
    }

    /// The identity of a new frame, and the scope in which its body starts.
    #[inline(never)]
    pub(super) fn open_frame(
        &mut self,
        invocation: Invocation<'p>,
        facts: &FunctionFacts<'p>,
    ) -> Step<'p, (u64, Scope<'p>)> {
        let Invocation { function, receiver, args, site, outer, is_entry, caller_measure, .. } = invocation;
        self.reserve(0)?;
        self.run.frames += 1;
        let (id, declared, writes_before) = (self.run.frames, &self.tree[function], self.run.writes);
        let frame = Frame { id, function, site, is_entry, caller_measure, measure: OnceCell::new(), writes_before };
        let mut scope = outer.with(Binding::Frame(Box::new(frame)));
        if let Some(receiver) = receiver {
            scope = scope.with(Binding::This(receiver));
        }
        if declared.annotations.has(Annotation::Wrapping) {
            scope = scope.with(Binding::Wrapping);
        }
        for (param, arg) in declared.params.iter().zip(args) {
            self.check_argument(&arg, &self.tree[*param].ty, &scope, site, is_entry)?;
            scope = scope.with_variable(*param, arg);
        }
        if !facts.old_captures.is_empty() && self.checks_clauses(declared.span) {
            scope = scope.with(Binding::Old(self.copy_captures(&facts.old_captures, &scope)?));
        }
        Ok((id, scope))
    }

    /// The body of an `@extern` definition.
    #[inline(never)]
    pub(super) fn hidden_body(&mut self, body: &'p Expr, scope: &Scope<'p>) -> Step<'p> {
        let Some(frame) = scope.frames().next() else { return stop(Stop::IllTyped(body.span)) };
        let (function, cause) = (&self.tree[frame.function], Hidden::Extern(frame.function));
        let is_safe = |param: VariableId| {
            self.tree[param].annotations.has(Annotation::Pure)
                || scope.variable(param).is_some_and(|arg| arg.borrow().is_frozen())
        };
        let cannot_write = function.annotations.has(Annotation::Pure)
            || function.params.iter().copied().all(is_safe) && scope.this().is_none_or(Value::is_frozen);
        // The library's procedures of this kind are lemmas, which do nothing.
        let is_lemma = self.is_trusted(body.span) || self.run.mode.is_ghost;
        if body.ty != Type::Unit || !cannot_write || !(is_lemma || self.options.skip_hidden_code) {
            return unrunnable(cause, frame.site);
        }
        if !is_lemma {
            self.note_skipped(SkippedPart::Code, frame.site, cause);
        }
        Ok(Value::Unit)
    }

    #[inline(never)]
    pub(super) fn eval_apply(
        &mut self,
        function: &'p Expr,
        args: &'p [Expr],
        scope: &Scope<'p>,
        site: Span,
    ) -> Step<'p> {
        let function = self.eval(function, scope)?;
        let args = self.eval_all(args, scope)?;
        let result = self.apply_value(&function, args, site)?;
        self.check_suspects(None, scope, site)?;
        Ok(result)
    }

    pub(super) fn apply_value(&mut self, value: &Value<'p>, args: Vec<Value<'p>>, site: Span) -> Step<'p> {
        let Value::Function(function) = value else { return self.unfit(value, site) };
        match &**function {
            Function::Lambda(lambda) => {
                let scope = self.bind_lambda(lambda, args, site)?;
                self.run.callers.push(site);
                let result = self.in_mode(Mode { is_in_lambda: true, ..self.run.mode }, |this| match lambda.view {
                    View::Itself | View::Tupled => this.eval(lambda.body, &scope),
                    View::Domain => this.is_in_domain(lambda.body, &scope).map(Value::Boolean),
                });
                self.run.callers.pop();
                result
            }
            Function::Tabulated { rows, otherwise, .. } => {
                let mut result = otherwise.as_ref();
                for (row, listed) in rows {
                    if self.all_alike(row, &args, site)? {
                        result = Some(listed);
                        break;
                    }
                }
                result.map_or_else(|| unrunnable(Hidden::MissingResult, site), |result| self.fresh_copy(result))
            }
        }
    }

    #[inline(never)]
    fn bind_lambda(&mut self, lambda: &Lambda<'p>, mut args: Vec<Value<'p>>, site: Span) -> Step<'p, Scope<'p>> {
        if lambda.view != View::Itself
            && lambda.params.len() > 1
            && let [Value::Tuple(tuple)] = &args[..]
        {
            args = tuple.parts.to_vec();
        }
        if args.len() != lambda.params.len() {
            return stop(Stop::IllTyped(site));
        }
        self.reserve(0)?;
        let mut scope = self.in_new_round(lambda.code.span, &lambda.scope);
        for (param, arg) in lambda.params.iter().zip(args) {
            self.check_refinements(&arg, &self.tree[*param].ty, &scope, site)?;
            scope = scope.with_variable(*param, arg);
        }
        Ok(scope)
    }

    /// Whether one of a lambda's cases applies, the method that it stands for may be called, or else its `require`s hold.
    fn is_in_domain(&mut self, body: &'p Expr, outer: &Scope<'p>) -> Step<'p, bool> {
        let body = unwrapped(body);
        if let ExprKind::Match(scrutinee, cases) = &body.kind {
            let value = self.eval(scrutinee, outer)?;
            return Ok(self.select_case(&value, cases, outer)?.is_some());
        }
        let is_variable = |operand: &Expr| matches!(unwrapped(operand).kind, ExprKind::Variable(_) | ExprKind::This);
        if let ExprKind::Call(call) = &body.kind
            && call.receiver.as_deref().into_iter().chain(&call.args).all(is_variable)
        {
            let facts = self.facts.function(call.function);
            let (Some(code), Some(last)) = (&self.tree[call.function].body, facts.preconditions.last()) else {
                return Ok(true);
            };
            let invocation = self.prepare(body, call, outer)?;
            let (_, scope) = self.open_frame(*invocation, &facts)?;
            return self.meets_requires(code, last.span, &scope);
        }
        self.meets_requires(body, body.span, outer)
    }

    /// Whether the `require`s of a body hold, as far as the end of `extent`.
    fn meets_requires(&mut self, body: &'p Expr, extent: Span, outer: &Scope<'p>) -> Step<'p, bool> {
        let body = unwrapped(body);
        if let ExprKind::Ensuring { body, .. } = &body.kind {
            return self.deeper(|this| this.meets_requires(body, extent, outer));
        }
        if let ExprKind::Require(condition) = &body.kind {
            return self.test(condition, outer);
        }
        let ExprKind::Block(statements, _) = &body.kind else { return Ok(true) };
        let required = |statement: &'p Statement| match statement {
            Statement::Expr(Expr { kind: ExprKind::Require(condition), span, .. }) if span.start < extent.end => {
                Some(&**condition)
            }
            Statement::Expr(_) | Statement::Let(..) | Statement::Destructure(..) | Statement::Function(_) => None,
        };
        let end = statements.iter().rposition(|statement| required(statement).is_some()).map_or(0, |last| last + 1);
        let mut scope = self.open_block(statements, outer);
        for statement in &statements[..end] {
            match required(statement) {
                Some(condition) if !self.test(condition, &scope)? => return Ok(false),
                Some(_) => {}
                None => self.execute(statement, statements, &mut scope)?,
            }
        }
        Ok(true)
    }
}

/// The value of a `return` that leaves this frame.
pub(super) fn returned_to<'p>(frame: u64, unwind: &Unwind<'p>) -> Option<Value<'p>> {
    if let Unwind::Return { frame: left, value, .. } = unwind { (*left == frame).then(|| value.clone()) } else { None }
}
