//! Plans an expression.
//!
//! The effects of the expression become steps of the block being planned, in the order in which Scala runs them. What
//! is left has no effects, and is given back as the expression's value.

use ferritic_frontend::tree::walk::{children, preorder};
use ferritic_frontend::tree::{Annotation, Expr, ExprKind as E, FunctionKind, Operator, Statement, Type, VariableId};
use ferritic_source::Span;

use super::Analysis;
use super::aliases::{Provenance, Reference, TrackedValue, reference_to};
use super::lambdas::LentLambdas;
use super::shared_places::shared_parts_of;
use super::writes::WriteKind;
use crate::action::Action;
use crate::build;
use crate::errors::{EffectFreeCode, StateError};
use crate::state::mutability::ObjectKinds;
use crate::state::places::{ObjectPlace, PlaceStep, Root, is_constructor_parameter};
use crate::state::plan::{Operation, Step, Value, ValueKind};

/// An operand that has been evaluated, while the later ones are.
enum EvaluatedOperand {
    Ready(TrackedValue),
    /// A later operand may have effects, so this one waits in a variable.
    Saved(VariableId, Span),
}

impl Analysis<'_> {
    /// Runs `inside` with a block of its own, and gives the steps that it makes.
    pub(super) fn in_new_block<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> (Vec<Step>, T) {
        let outer = std::mem::take(&mut self.walk.steps);
        let result = inside(self);
        (std::mem::replace(&mut self.walk.steps, outer), result)
    }

    /// Plans some code, and reads its value at once.
    pub(super) fn evaluated(&mut self, code: &Expr) -> Value {
        let value = self.value(code);
        self.read(&value)
    }

    /// Plans code that may change only what it makes itself, as one value.
    pub(super) fn without_effects(&mut self, code: &Expr, kind: EffectFreeCode) -> Value {
        let before = self.walk.aliases.clone();
        let was_in_pure_condition = self.walk.in_pure_condition;
        self.walk.in_pure_condition |= code.ty == Type::Boolean;
        let (steps, result) = self.in_new_block(|this| this.evaluated(code));
        self.walk.in_pure_condition = was_in_pure_condition;
        if let Some(root) = before.first_affected_in(&self.walk.aliases) {
            self.refuse(code.span, StateError::Effect { code: kind, changed: self.name_of(root) });
        }
        let after = std::mem::replace(&mut self.walk.aliases, before.clone());
        if self.lending.may_hold_function(&code.ty) {
            self.walk.aliases.merge_sharing(&before, &after);
            self.walk.aliases.captured = after.captured;
        }
        result.after(steps)
    }

    /// The value for a new variable. `members` marks as `@pure` the first values that may change no earlier field.
    fn first_value(&mut self, variable: VariableId, code: &Expr) -> TrackedValue {
        if !self.walk.in_initialiser || !self.declared(variable).annotations.has(Annotation::Pure) {
            return self.value(code);
        }
        let before = self.walk.aliases.clone();
        let value = self.value(code);
        if let Some(root) = before.first_affected_in(&self.walk.aliases) {
            self.refuse(code.span, StateError::WriteAfterClassStatement(self.name_of(root)));
        }
        value
    }

    pub(super) fn value(&mut self, code: &Expr) -> TrackedValue {
        let outer = (self.walk.in_ghost_code, self.walk.in_constant_read);
        self.walk.in_ghost_code = code.is_ghost;
        self.walk.in_constant_read |= self.is_constant_read(code);
        let value = self.value_of_node(code);
        (self.walk.in_ghost_code, self.walk.in_constant_read) = outer;
        value
    }

    fn value_of_node(&mut self, code: &Expr) -> TrackedValue {
        let span = code.span;
        let fresh = |operands| TrackedValue::fresh(Value::like(code, operands));
        match &code.kind {
            E::Literal(_) | E::Throw | E::Unimplemented | E::Hidden => fresh(Vec::new()),
            E::Variable(variable) => self.variable(Root::Variable(*variable), code.ty.clone(), span),
            E::This => self.variable(Root::This, code.ty.clone(), span),
            E::Call(call) => self.call(call, code),
            E::Apply(function, args) => self.apply(function, args, code),
            E::Lambda(..) => self.lambda(code, &code.ty, None),
            E::Field(receiver, class, field) => self.select(receiver, PlaceStep::Field(*class, *field), code),
            E::Project(tuple, component) => self.select(tuple, PlaceStep::Project(*component), code),
            E::Upcast(inner) | E::Cast(inner) => self.cast(inner, code),
            E::Operator(operator @ (Operator::And | Operator::Or | Operator::Implies), operands) => {
                self.short_circuit(*operator, &operands[0], &operands[1], code)
            }
            E::New(args) if let Type::Class(class, _) = code.ty => {
                let formals: Vec<Type> = self.program[class].fields.iter().map(|field| field.ty.clone()).collect();
                self.compound(code, args, &formals)
            }
            E::New(parts) | E::Tuple(parts) | E::Repeated(parts) | E::Operator(_, parts) => {
                let formals: Vec<Type> = parts.iter().map(|part| part.ty.clone()).collect();
                self.compound(code, parts, &formals)
            }
            E::Convert(number) => fresh(vec![self.evaluated(number)]),
            E::If(..) | E::Match(..) => self.joined_branches(code),
            E::Block(statements, result) => {
                self.run_statements(statements);
                self.value(result)
            }
            E::Ensuring { body, result, condition } => {
                let value = self.value(body);
                self.ensured(value, code, body, *result, condition)
            }
            E::Require(condition) => fresh(vec![self.without_effects(condition, EffectFreeCode::Precondition)]),
            E::Assert(condition) => fresh(vec![self.without_effects(condition, EffectFreeCode::Assertion)]),
            E::Decreases(parts) => {
                fresh(parts.iter().map(|part| self.without_effects(part, EffectFreeCode::Measure)).collect())
            }
            E::Assign(target, value) => {
                self.assign(target, value, span);
                TrackedValue::fresh(Value::unit(span))
            }
            // `control` has removed all those that are in functions.
            E::While { .. } | E::Return(_) => {
                self.refuse(span, StateError::JumpOutsideFunction);
                TrackedValue::fresh(Value::of(Operation::Throw, Vec::new(), code.ty.clone(), span))
            }
        }
    }

    /// An upcast or a cast gives the same object. A cast of a reference is also kept as a step, to be checked.
    fn cast(&mut self, inner: &Expr, code: &Expr) -> TrackedValue {
        let value = self.value(inner);
        if let TrackedValue::Computed(inner, provenance) = value {
            return TrackedValue::Computed(Value::like(code, vec![inner]), provenance);
        }
        if matches!(code.kind, E::Cast(_)) {
            let read = self.read(&value);
            self.walk.steps.push(Step::Check(Value::like(code, vec![read])));
        }
        self.part_of(value, PlaceStep::Cast, code)
    }

    /// An expression that evaluates all its parts, and has no effect of its own.
    fn compound(&mut self, code: &Expr, parts: &[Expr], formals: &[Type]) -> TrackedValue {
        let values = self.operands(&parts.iter().collect::<Vec<_>>(), formals, &mut LentLambdas::default());
        let (value, provenance) = self.made_of(code, &values);
        TrackedValue::Computed(value, provenance)
    }

    /// The same operation on planned operands. If its value is mutable, it may hold all their objects.
    pub(super) fn made_of(&mut self, code: &Expr, operands: &[TrackedValue]) -> (Value, Provenance) {
        let read = operands.iter().map(|operand| self.read(operand)).collect();
        let mut held = Vec::new();
        if self.mutability.is_mutable(&code.ty) {
            held.extend(operands.iter().map(|operand| self.provenance(operand)));
        }
        let mut provenance = self.walk.aliases.combined(held.iter().cloned());
        if self.walk.tracks_shared_places
            && let E::New(parts) | E::Tuple(parts) = &code.kind
            && !self.has_mutable_ghost_field(&code.ty)
        {
            provenance.exact = shared_parts_of(&code.ty, parts, &held);
        }
        (Value::like(code, read), provenance)
    }

    /// Evaluates from left to right. `formals` are the declared types that the operands are given for.
    pub(super) fn operands(&mut self, codes: &[&Expr], formals: &[Type], lent: &mut LentLambdas) -> Vec<TrackedValue> {
        let last_with_steps = codes.iter().rposition(|code| self.may_make_steps(code));
        let mut evaluated = Vec::new();
        for (at, (code, formal)) in codes.iter().zip(formals).enumerate() {
            let effects_follow = last_with_steps.is_some_and(|last| at < last);
            if matches!(code.kind, E::Lambda(..)) {
                let ends_with_call = lent.positions.contains(&at) && !effects_follow;
                let outer = std::mem::replace(&mut self.walk.in_ghost_code, code.is_ghost);
                evaluated.push(EvaluatedOperand::Ready(self.lambda(
                    code,
                    formal,
                    ends_with_call.then_some((at, &mut *lent)),
                )));
                self.walk.in_ghost_code = outer;
                continue;
            }
            let needs_adapter = matches!(code.ty, Type::Function(..))
                && self.given_back(formal, &code.ty) != self.given_back(&code.ty, &code.ty);
            let value = if needs_adapter { self.adapted_function(code, formal) } else { self.value(code) };
            evaluated.push(if effects_follow && !needs_adapter {
                EvaluatedOperand::Saved(self.save(value), code.span)
            } else {
                EvaluatedOperand::Ready(value)
            });
        }
        let values = evaluated.into_iter().map(|operand| match operand {
            EvaluatedOperand::Ready(value) => value,
            EvaluatedOperand::Saved(variable, span) => self.saved(variable, span),
        });
        values.collect()
    }

    /// Whether the code may make steps that must not run before an earlier operand, or unconditionally.
    fn may_make_steps(&self, code: &Expr) -> bool {
        let parts_that_run = |part| {
            if matches!(part, &Expr { kind: E::Lambda(..), .. }) { Vec::new() } else { children(self.program, part) }
        };
        preorder(code, parts_that_run).any(|part| match Action::of(part) {
            Action::Assigns(_) | Action::Applies(_) => true,
            Action::Calls(call) => self.may_write(call.function) || self.runs_its_lambda_here(call),
            Action::Computes => matches!(part.kind, E::Block(..) | E::Ensuring { .. }),
            Action::Builds(..) | Action::Jumps => false,
        })
    }

    /// Asserts the condition of the `ensuring` that is `code`, of the value of its body.
    pub(super) fn ensured(
        &mut self,
        value: TrackedValue,
        code: &Expr,
        body: &Expr,
        result: VariableId,
        condition: &Expr,
    ) -> TrackedValue {
        self.bind(result, value);
        let condition = self.without_effects(condition, EffectFreeCode::Postcondition);
        self.walk.steps.push(Step::Ensure { condition, span: code.span, of_value: body.span });
        self.saved(result, code.span)
    }

    /// `code` takes one step into the value of `from`.
    pub(super) fn select(&mut self, from: &Expr, step: PlaceStep, code: &Expr) -> TrackedValue {
        let from = self.value(from);
        self.part_of(from, step, code)
    }

    fn part_of(&mut self, whole: TrackedValue, step: PlaceStep, code: &Expr) -> TrackedValue {
        let kinds = self.mutability.kinds_in(&code.ty);
        let has_known_places = match &whole {
            TrackedValue::Reference(..) => true,
            TrackedValue::Computed(_, provenance) => provenance.exact.is_some() && !provenance.is_fresh(),
        };
        if !kinds.is_empty() && has_known_places {
            return TrackedValue::Reference(self.reference_into(whole, step, &code.ty), code.ty.clone(), code.span);
        }
        let mut provenance = self.provenance(&whole).narrowed(&kinds);
        // No write could be recorded in a holder that is taken to have no state, so none is allowed.
        if !kinds.is_empty() && !self.mutability.is_mutable(whole.ty()) {
            provenance.within.push((ObjectPlace::of(Root::Global), kinds));
        }
        TrackedValue::Computed(self.read(&whole).part(step, &code.ty).at(code.span), provenance)
    }

    /// A reference to the part of a value that one step leads to, which has the type `ty`.
    pub(super) fn reference_into(&mut self, whole: TrackedValue, step: PlaceStep, ty: &Type) -> Reference {
        self.reference(whole).into_iter().map(|(guard, place)| (guard, place.then(step, ty.clone()))).collect()
    }

    /// The right operand does not always run, so if it may have effects the whole becomes an `if`.
    fn short_circuit(&mut self, operator: Operator, left: &Expr, right: &Expr, code: &Expr) -> TrackedValue {
        if self.may_make_steps(right) {
            return self.joined_branches(&build::short_circuit(operator, left.clone(), right.clone(), code.span));
        }
        let operands = vec![self.evaluated(left), self.without_effects(right, EffectFreeCode::Operand)];
        TrackedValue::fresh(Value::like(code, operands))
    }

    fn assign(&mut self, target: &Expr, source: &Expr, span: Span) {
        if let E::Variable(variable) = target.kind {
            let value = self.value(source);
            return self.store_in(&reference_to(Root::Variable(variable)), &value, &ObjectKinds::new(), span);
        }
        let Some((receiver, step)) = self.assigned_member(target) else {
            return self.refuse(span, StateError::StaticOrOverriddenVarAssigned);
        };
        let formals = [receiver.ty.clone(), self.declared_type(target)];
        let mut values = self.operands(&[receiver, source], &formals, &mut LentLambdas::default());
        let place = self.reference_into(values.remove(0), step, &target.ty);
        self.store_in(&place, &values[0], &self.mutability.own_kind(&receiver.ty), span);
    }

    /// The type of a field or a member as its class declares it, and of any other code its own.
    pub(super) fn declared_type(&self, code: &Expr) -> Type {
        if let E::Field(_, class, field) = &code.kind {
            self.program[*class].fields[*field].ty.clone()
        } else if let E::Call(call) = &code.kind {
            self.program[call.function].result.clone()
        } else {
            code.ty.clone()
        }
    }

    /// The receiver of an assignment to a field, and the step from there to the field.
    fn assigned_member<'e>(&self, target: &'e Expr) -> Option<(&'e Expr, PlaceStep)> {
        if let E::Field(receiver, class, field) = &target.kind {
            return Some((receiver, PlaceStep::Field(*class, *field)));
        }
        let E::Call(call) = &target.kind else { return None };
        let is_var = self.program[call.function].kind == FunctionKind::Var;
        let receiver =
            call.receiver.as_deref().filter(|_| is_var && is_constructor_parameter(self.program, call.function));
        Some((receiver?, PlaceStep::Member(call.function)))
    }

    /// An assignment at `span`, which changes objects of these kinds.
    pub(super) fn store_in(&mut self, target: &Reference, value: &TrackedValue, kinds: &ObjectKinds, span: Span) {
        let read = self.read(value);
        let provenance = self.provenance(value);
        self.note_real_write(target, &WriteKind::Replaces, kinds, span);
        self.refuse_cycle(target, value, kinds, span);
        if target.iter().any(|(_, place)| self.walk.aliases.old_values.contains(&place.root)) {
            self.refuse(span, StateError::WriteToOld);
        }
        // The value keeps its own span in a step of its own, and the write has that of the assignment.
        let read = if read.is_atom() { read } else { self.in_temporary(read) };
        self.write(target, read.at(span), &provenance, &WriteKind::Replaces, kinds);
    }

    pub(super) fn run_statements(&mut self, statements: &[Statement]) {
        self.declare_local_functions(statements);
        for statement in statements {
            let earlier = self.walk.intermediates.len();
            self.statement(statement);
            self.walk.aliases.forget_temporaries(&self.walk.intermediates[earlier..]);
        }
    }

    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Let(variable, code) => {
                let value = self.first_value(*variable, code);
                if let TrackedValue::Computed(value, _) = &value
                    && let Some(outputs) = self.outputs_of_call(code, value)
                {
                    self.walk.outputs_of.insert(*variable, outputs);
                }
                self.bind(*variable, value);
            }
            Statement::Destructure(pattern, code) => {
                let subject = self.subject(code);
                let read = self.read(&subject);
                let pattern = self.pattern(pattern, &subject);
                self.walk.steps.push(Step::Destructure(pattern, read));
            }
            Statement::Function(function) => self.define_local_function(*function),
            Statement::Expr(code) => {
                if let TrackedValue::Computed(unused, _) = self.value(code)
                    && !unused.is_trivial()
                    && !matches!(unused.kind, ValueKind::ResultOf(_))
                {
                    self.walk.steps.push(Step::Check(unused));
                }
            }
        }
    }
}
