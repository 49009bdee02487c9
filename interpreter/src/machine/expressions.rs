//! Evaluates each kind of expression and statement. Operands are evaluated from left to right.

use std::rc::Rc;

use ferritic_frontend::tree::{
    Annotation, ClassId, Expr, ExprKind, FunctionKind, Literal, Statement, Type, VariableId,
};
use ferritic_source::Span;

use super::termination::LoopWatch;
use super::{Interpreter, Step, Unwind, stop, unrunnable};
use crate::facts::SlotKind;
use crate::integer::IntegerType;
use crate::stop::{Check, Hidden, Stop};
use crate::value::{Binding, Function, Instance, Lambda, Scope, Value, View};

impl<'p> Interpreter<'p> {
    pub(super) fn eval(&mut self, expr: &'p Expr, scope: &Scope<'p>) -> Step<'p> {
        self.deeper(|this| this.eval_node(expr, scope))
    }

    pub(super) fn eval_all(&mut self, exprs: &'p [Expr], scope: &Scope<'p>) -> Step<'p, Vec<Value<'p>>> {
        let mut values = Vec::with_capacity(exprs.len());
        for expr in exprs {
            values.push(self.eval(expr, scope)?);
        }
        Ok(values)
    }

    /// Each arm is one call, which keeps the frame of this much-nested function small.
    fn eval_node(&mut self, expr: &'p Expr, scope: &Scope<'p>) -> Step<'p> {
        let site = expr.span;
        self.use_objects(expr, 0, scope)?;
        match &expr.kind {
            ExprKind::Literal(literal) => self.literal(literal, expr),
            ExprKind::Variable(variable) => self.read_variable(*variable, scope, site),
            ExprKind::This => scope.this().cloned().map_or_else(|| stop(Stop::IllTyped(site)), Ok),
            ExprKind::Call(call) => self.eval_call(expr, call, scope),
            ExprKind::Apply(function, args) => self.eval_apply(function, args, scope, site),
            ExprKind::Lambda(..) => self.lambda(expr, View::Itself, scope),
            ExprKind::New(args) => self.eval_new(expr, args, scope),
            ExprKind::Field(receiver, class, index) => self.eval_field(receiver, (*class, *index), scope, site),
            ExprKind::Tuple(parts) | ExprKind::Repeated(parts) => self.eval_all(parts, scope).map(Value::tuple),
            ExprKind::Project(tuple, index) => self.project(tuple, *index, scope),
            ExprKind::Operator(operator, operands) => self.eval_operator(*operator, operands, scope, site),
            ExprKind::Convert(number) => self.eval_conversion(number, expr, scope),
            ExprKind::Upcast(inner) => self.eval(inner, scope),
            ExprKind::Cast(inner) => self.cast(inner, expr, scope),
            ExprKind::If(condition, then, otherwise) => {
                let taken = if self.test(condition, scope)? { then } else { otherwise };
                self.eval(taken, scope)
            }
            ExprKind::Match(scrutinee, cases) => self.eval_match(scrutinee, cases, scope, site),
            ExprKind::Block(statements, result) => self.block(statements, result, scope),
            ExprKind::Ensuring { body, .. } => self.ensuring(expr, body, scope),
            ExprKind::Require(condition) => self.require(expr, condition, scope),
            ExprKind::Assert(condition) => self.assert(condition, scope, site),
            ExprKind::Decreases(components) => self.decreases(expr, components, scope),
            ExprKind::While { condition, body, invariants, .. } => {
                self.repeat(expr, condition, body, invariants, scope)
            }
            ExprKind::Assign(target, value) => self.assign(target, value, scope, site),
            ExprKind::Return(value) => self.eval_return(value, scope, site),
            ExprKind::Throw => self.fail(Check::Throw, site),
            ExprKind::Unimplemented => self.fail(Check::Unimplemented, site),
            ExprKind::Hidden => self.hidden_body(expr, scope),
        }
    }

    #[inline(never)]
    fn literal(&mut self, literal: &Literal, expr: &Expr) -> Step<'p> {
        Ok(match literal {
            Literal::Unit => Value::Unit,
            Literal::Boolean(truth) => Value::Boolean(*truth),
            Literal::Integer(number) => match IntegerType::of(&expr.ty) {
                Some(ty) => Value::Integer(ty, number.into()),
                None => return self.convert(&Value::big_int(number), &expr.ty, &Scope::default(), expr.span),
            },
            Literal::Floating(number) if expr.ty == Type::Float => Value::Float(*number as f32),
            Literal::Floating(number) => Value::Double(*number),
            Literal::String(units) => {
                self.reserve(2 * units.len())?;
                Value::string(units.clone())
            }
        })
    }

    #[inline(never)]
    fn read_variable(&mut self, variable: VariableId, scope: &Scope<'p>, site: Span) -> Step<'p> {
        let Some(cell) = scope.variable(variable) else { return stop(Stop::IllTyped(site)) };
        let value = cell.borrow().clone();
        if self.run.is_ghost_state_lost {
            let declared = &self.tree[variable];
            if declared.annotations.has(Annotation::Ghost) && (declared.mutable || !value.is_frozen()) {
                return unrunnable(Hidden::GhostState, site);
            }
        }
        known(value, site)
    }

    #[inline(never)]
    fn eval_field(&mut self, receiver: &'p Expr, field: (ClassId, usize), scope: &Scope<'p>, site: Span) -> Step<'p> {
        let receiver = self.eval(receiver, scope)?;
        let (instance, slot) = self.field_of(&receiver, field, site)?;
        self.read_slot(&instance, slot, site)
    }

    pub(super) fn field_of(
        &self,
        receiver: &Value<'p>,
        (class, index): (ClassId, usize),
        site: Span,
    ) -> Step<'p, (Rc<Instance<'p>>, usize)> {
        if let Value::Instance(instance) = receiver
            && let Some(slot) = instance.layout.field_slot(class, index)
        {
            return Ok((instance.clone(), slot));
        }
        self.unfit(receiver, site)
    }

    pub(super) fn read_slot(&mut self, instance: &Instance<'p>, slot: usize, site: Span) -> Step<'p> {
        let (value, declared) = (instance.get(slot), &instance.layout.slots[slot]);
        let is_variable = declared.kind == SlotKind::Variable;
        if is_variable {
            self.note_read(&instance.watchers);
        }
        if self.run.is_ghost_state_lost && declared.is_ghost && (is_variable || !value.is_frozen()) {
            return unrunnable(Hidden::GhostState, site);
        }
        known(value, site)
    }

    #[inline(never)]
    fn project(&mut self, tuple: &'p Expr, index: usize, scope: &Scope<'p>) -> Step<'p> {
        let value = self.eval(tuple, scope)?;
        if let Value::Tuple(tuple) = &value
            && let Some(part) = tuple.parts.get(index)
        {
            return Ok(part.clone());
        }
        self.unfit(&value, tuple.span)
    }

    /// A lambda of ghost code keeps the state as it is now.
    #[inline(never)]
    pub(super) fn lambda(&mut self, code: &'p Expr, view: View, scope: &Scope<'p>) -> Step<'p> {
        let ExprKind::Lambda(params, body) = &code.kind else { return stop(Stop::IllTyped(code.span)) };
        let mut scope = scope.clone();
        if self.run.mode.is_ghost {
            let captures = self.facts.captures(code);
            for (capture, copy) in self.copy_captures(&captures, &scope)? {
                scope = scope.with_captured(capture, copy);
            }
        }
        Ok(Value::Function(Rc::new(Function::Lambda(Lambda { code, params, body, scope, view }))))
    }

    #[inline(never)]
    fn block(&mut self, statements: &'p [Statement], result: &'p Expr, outer: &Scope<'p>) -> Step<'p> {
        let mut scope = self.open_block(statements, outer);
        for statement in statements {
            self.execute(statement, statements, &mut scope)?;
        }
        if result.ty == Type::Unit { self.eval_statement(result, &scope) } else { self.eval(result, &scope) }
    }

    /// The scope at the start of a block, where its functions and lazy values can be named already.
    pub(super) fn open_block(&self, statements: &'p [Statement], outer: &Scope<'p>) -> Scope<'p> {
        let mut scope = outer.clone();
        for statement in statements {
            if let Statement::Function(function) = statement
                && self.tree[*function].kind == FunctionKind::LazyVal
            {
                scope = scope.with(Binding::Lazy(*function, Value::Unforced.into()));
            }
        }
        with_functions(scope, statements)
    }

    /// Runs a statement of `block`, and adds what it defines to the scope.
    pub(super) fn execute(
        &mut self,
        statement: &'p Statement,
        block: &'p [Statement],
        scope: &mut Scope<'p>,
    ) -> Step<'p, ()> {
        match statement {
            Statement::Let(variable, initial) => {
                let declared = &self.tree[*variable];
                let value = self.eval_for(&declared.annotations, initial, scope)?;
                self.check_refinements(&value, &declared.ty, scope, initial.span)?;
                *scope = with_functions(scope.with_variable(*variable, value), block);
            }
            Statement::Destructure(pattern, initial) => {
                self.destructure(pattern, initial, scope)?;
                *scope = with_functions(scope.clone(), block);
            }
            Statement::Function(_) => {}
            Statement::Expr(expr) => drop(self.eval_statement(expr, scope)?),
        }
        Ok(())
    }

    pub(super) fn eval_statement(&mut self, expr: &'p Expr, scope: &Scope<'p>) -> Step<'p> {
        if self.run.mode.is_ghost || !self.facts.is_ghost_statement(expr) {
            return self.eval(expr, scope);
        }
        self.as_ghost(expr.span, |this| this.eval(expr, scope)).map(|_| Value::Unit)
    }

    #[inline(never)]
    fn repeat(
        &mut self,
        whole: &'p Expr,
        condition: &'p Expr,
        body: &'p Expr,
        invariants: &'p [Expr],
        scope: &Scope<'p>,
    ) -> Step<'p> {
        let mut watch = LoopWatch::of(whole, body);
        let mut is_entered = false;
        loop {
            self.reserve(0)?;
            let scope = &self.in_new_round(whole.span, scope);
            let goes_on = self.test_loop(condition, invariants, is_entered, scope, whole.span)?;
            if !goes_on {
                return Ok(Value::Unit);
            }
            is_entered = true;
            self.begin_round(&mut watch, scope)?;
            self.eval_statement(body, scope)?;
        }
    }

    #[inline(never)]
    fn assign(&mut self, target: &'p Expr, source: &'p Expr, scope: &Scope<'p>, site: Span) -> Step<'p> {
        if let ExprKind::Variable(variable) = target.kind {
            let declared = &self.tree[variable];
            let value = self.eval_for(&declared.annotations, source, scope)?;
            self.check_refinements(&value, &declared.ty, scope, source.span)?;
            let Some(cell) = scope.variable(variable) else { return stop(Stop::IllTyped(site)) };
            cell.replace(value);
            self.count_write();
        } else if let ExprKind::Field(receiver, class, index) = &target.kind {
            let receiver = self.eval(receiver, scope)?;
            let value = self.eval_for(&self.tree[*class].fields[*index].annotations, source, scope)?;
            let (instance, slot) = self.field_of(&receiver, (*class, *index), site)?;
            self.write_slot(&instance, slot, value, scope, site)?;
        } else if let ExprKind::Call(call) = &target.kind {
            self.use_objects(target, 0, scope)?;
            let receiver = call.receiver.as_deref().map(|receiver| self.eval(receiver, scope)).transpose()?;
            self.initialise_owner(call.function)?;
            let value = self.eval_for(&self.tree[call.function].annotations, source, scope)?;
            self.write_member(call.function, receiver, value, scope, site)?;
        } else {
            return stop(Stop::IllTyped(site));
        }
        Ok(Value::Unit)
    }

    #[inline(never)]
    fn eval_return(&mut self, value: &'p Expr, scope: &Scope<'p>, site: Span) -> Step<'p> {
        let value = self.eval(value, scope)?;
        let Some(frame) = scope.frames().next() else { return stop(Stop::IllTyped(site)) };
        Err(Box::new(Unwind::Return { frame: frame.id, value, site }))
    }
}

/// A local function may read each value that is defined before it is called, so it is bound anew after each.
fn with_functions<'p>(scope: Scope<'p>, block: &'p [Statement]) -> Scope<'p> {
    let has_functions = block.iter().any(|statement| matches!(statement, Statement::Function(_)));
    if has_functions { scope.with(Binding::Functions(block)) } else { scope }
}

pub(super) fn known(value: Value<'_>, site: Span) -> Step<'_> {
    if let Value::Unknown(cause) = value { unrunnable(cause, site) } else { Ok(value) }
}
