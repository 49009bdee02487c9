//! Threads the state through an expression.
//!
//! The effects of the expression become statements of the block being written, in the order in which Scala runs them.
//! What is left has no effects, and is given back as the expression's value.

use ferritic_frontend::tree::walk::{children, operands_mut, preorder};
use ferritic_frontend::tree::{Expr, ExprKind as E, FunctionKind, Operator, Statement, Type, VariableId};
use ferritic_source::Span;

use super::Threading;
use super::aliases::{Provenance, Reference, TrackedValue, reference_to};
use super::intrinsics::packed_call;
use super::lambdas::LambdaArguments;
use super::mutability::ObjectKinds;
use super::places::{PlaceStep, Root};
use super::shared_places::shared_parts_of;
use super::writes::WriteKind;
use crate::action::Action;
use crate::build::{self, expr};
use crate::errors::{EffectFreeCode, StateError};

/// An operand that has been evaluated, while the later ones are.
enum EvaluatedOperand {
    Ready(TrackedValue),
    /// A later operand may have effects, so this one waits in a variable.
    Saved(VariableId, Span),
}

impl Threading<'_> {
    /// Runs `inside` with a block of its own, and gives the statements that it makes.
    pub(super) fn in_new_block<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> (Vec<Statement>, T) {
        let outer = std::mem::take(&mut self.statements);
        let result = inside(self);
        (std::mem::replace(&mut self.statements, outer), result)
    }

    /// Threads some code, and reads its value at once.
    pub(super) fn evaluated(&mut self, code: &Expr) -> Expr {
        let value = self.value(code);
        self.read(&value)
    }

    /// Threads code that may change only what it makes itself, into one expression.
    pub(super) fn without_effects(&mut self, code: &Expr, kind: EffectFreeCode) -> Expr {
        let before = self.aliases.clone();
        let was_in_pure_condition = self.in_pure_condition;
        self.in_pure_condition |= code.ty == Type::Boolean;
        let (statements, result) = self.in_new_block(|this| this.evaluated(code));
        self.in_pure_condition = was_in_pure_condition;
        if let Some(root) = before.changed_in(&self.aliases).first() {
            self.refuse(code.span, StateError::Effect { code: kind, changed: self.name_of(*root) });
        }
        self.aliases = before;
        build::block(statements, result)
    }

    pub(super) fn value(&mut self, code: &Expr) -> TrackedValue {
        let outer = std::mem::replace(&mut self.in_ghost_code, code.is_ghost);
        let value = self.value_of_node(code);
        self.in_ghost_code = outer;
        value
    }

    fn value_of_node(&mut self, code: &Expr) -> TrackedValue {
        let ty = self.mutability.threaded(&code.ty);
        let span = code.span;
        let fresh = |kind| TrackedValue::fresh(expr(kind, ty.clone(), span));
        match &code.kind {
            E::Literal(_) | E::Throw | E::Unimplemented | E::Hidden => fresh(code.kind.clone()),
            E::Variable(variable) => self.variable(Root::Variable(*variable), ty, span),
            E::This => self.variable(Root::This, ty, span),
            E::Call(call) => self.call(call, code),
            E::Apply(function, args) => self.apply(function, args, code),
            E::Lambda(..) => self.lambda(code, &code.ty, None),
            E::Field(receiver, class, field) => self.select(receiver, PlaceStep::Field(*class, *field), code),
            E::Project(tuple, component) => self.select(tuple, PlaceStep::Project(*component), code),
            E::Upcast(inner) | E::Cast(inner) => self.cast(inner, code),
            E::Operator(operator @ (Operator::And | Operator::Or | Operator::Implies), operands) => {
                self.short_circuit(*operator, &operands[0], &operands[1], span)
            }
            E::New(args) if let Type::Class(class, _) = code.ty => {
                let formals: Vec<Type> = self.source[class].fields.iter().map(|field| field.ty.clone()).collect();
                self.compound(code, args, &formals)
            }
            E::New(parts) | E::Tuple(parts) | E::Repeated(parts) | E::Operator(_, parts) => {
                let formals: Vec<Type> = parts.iter().map(|part| part.ty.clone()).collect();
                self.compound(code, parts, &formals)
            }
            E::Convert(number) => {
                let number = self.value(number);
                let (converted, provenance) = self.made_of(code, &[number]);
                TrackedValue::Computed(converted, provenance)
            }
            E::If(..) | E::Match(..) => self.joined_branches(code),
            E::Block(statements, result) => {
                self.run_statements(statements);
                self.value(result)
            }
            E::Ensuring { body, result, condition } => {
                let value = self.value(body);
                self.bind(*result, value);
                let holds = self.without_effects(condition, EffectFreeCode::Postcondition);
                let unused = build::add_temporary(&mut self.output, "_", Type::Unit, span);
                self.statements.push(Statement::Expr(build::ensuring(build::unit(body.span), unused, holds)));
                self.saved(*result, span)
            }
            E::Require(condition) => {
                fresh(E::Require(self.without_effects(condition, EffectFreeCode::Precondition).into()))
            }
            E::Assert(condition) => fresh(E::Assert(self.without_effects(condition, EffectFreeCode::Assertion).into())),
            E::Decreases(parts) => fresh(E::Decreases(
                parts.iter().map(|part| self.without_effects(part, EffectFreeCode::Measure)).collect(),
            )),
            E::Assign(target, value) => {
                self.assign(target, value, span);
                TrackedValue::fresh(build::unit(span))
            }
            // `control` has removed all those that are in functions.
            E::While { .. } | E::Return(_) => {
                self.refuse(span, StateError::JumpOutsideFunction);
                fresh(E::Throw)
            }
        }
    }

    /// An upcast or a cast gives the same object. A cast of a reference is also kept as a statement, to be checked.
    fn cast(&mut self, inner: &Expr, code: &Expr) -> TrackedValue {
        let value = self.value(inner);
        if let TrackedValue::Computed(inner, provenance) = value {
            return TrackedValue::Computed(self.with_operands(code, vec![inner]), provenance);
        }
        if matches!(code.kind, E::Cast(_)) {
            let read = self.read(&value);
            self.statements.push(Statement::Expr(self.with_operands(code, vec![read])));
        }
        self.part_of(value, PlaceStep::Cast, code)
    }

    /// An expression that evaluates all its parts, and has no effect of its own.
    fn compound(&mut self, code: &Expr, parts: &[Expr], formals: &[Type]) -> TrackedValue {
        let values = self.operands(&parts.iter().collect::<Vec<_>>(), formals, None);
        let (threaded, provenance) = self.made_of(code, &values);
        TrackedValue::Computed(threaded, provenance)
    }

    /// The same form of expression, on other operands.
    pub(super) fn with_operands(&self, code: &Expr, operands: Vec<Expr>) -> Expr {
        let mut code = Expr { ty: self.mutability.threaded(&code.ty), ..code.clone() };
        for (old, new) in operands_mut(&mut code).into_iter().zip(operands) {
            *old = new;
        }
        if let E::Call(call) = &mut code.kind {
            call.type_args = call.type_args.iter().map(|arg| self.mutability.threaded(arg)).collect();
        }
        code
    }

    /// The same form of expression on threaded operands. If its value is mutable, it may hold all their objects.
    pub(super) fn made_of(&mut self, code: &Expr, operands: &[TrackedValue]) -> (Expr, Provenance) {
        let read = operands.iter().map(|operand| self.read(operand)).collect();
        let threaded = self.with_operands(code, read);
        let mut held = Vec::new();
        if self.mutability.is_mutable(&code.ty) {
            held.extend(operands.iter().map(|operand| self.provenance(operand)));
        }
        let mut provenance = self.aliases.combined(held.iter().cloned());
        if self.tracks_shared_places
            && let E::New(parts) | E::Tuple(parts) = &threaded.kind
            && !self.has_mutable_ghost_field(&code.ty)
        {
            provenance.exact = shared_parts_of(&threaded.ty, parts, &held);
        }
        (threaded, provenance)
    }

    /// Evaluates from left to right. `formals` are the declared types that the operands are given for. `lambdas` is
    /// there if no lambda among the operands can outlive the call, and then collects what they capture and return.
    pub(super) fn operands(
        &mut self,
        codes: &[&Expr],
        formals: &[Type],
        mut lambdas: Option<&mut LambdaArguments>,
    ) -> Vec<TrackedValue> {
        let last_with_statements = codes.iter().rposition(|code| self.may_make_statements(code));
        let mut evaluated = Vec::new();
        for (at, (code, formal)) in codes.iter().zip(formals).enumerate() {
            let effects_follow = last_with_statements.is_some_and(|last| at < last);
            if matches!(code.kind, E::Lambda(..)) {
                let ends_with_call = matches!(formal, Type::Function(..)) && !effects_follow;
                let lambdas = if ends_with_call { lambdas.as_deref_mut() } else { None };
                evaluated.push(EvaluatedOperand::Ready(self.lambda(code, formal, lambdas)));
                continue;
            }
            let needs_adapter = matches!(code.ty, Type::Function(..))
                && self.threaded_params(formal, &code.ty) != self.threaded_params(&code.ty, &code.ty);
            let value = if needs_adapter { self.adapted_function(code, formal) } else { self.value(code) };
            evaluated.push(if effects_follow {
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

    /// Whether threading the code may add statements that must not run before an earlier operand, or unconditionally.
    fn may_make_statements(&self, code: &Expr) -> bool {
        let parts_that_run = |part| {
            if matches!(part, &Expr { kind: E::Lambda(..), .. }) { Vec::new() } else { children(self.source, part) }
        };
        preorder(code, parts_that_run).any(|part| match Action::of(part) {
            Action::Assigns(_) | Action::Applies(_) => true,
            Action::Calls(call) => self.may_write(call.function),
            Action::Computes => matches!(part.kind, E::Block(..) | E::Ensuring { .. }),
            Action::Builds(..) | Action::Jumps => false,
        })
    }

    /// `code` takes one step into the value of `from`.
    pub(super) fn select(&mut self, from: &Expr, step: PlaceStep, code: &Expr) -> TrackedValue {
        let from = self.value(from);
        self.part_of(from, step, code)
    }

    fn part_of(&mut self, whole: TrackedValue, step: PlaceStep, code: &Expr) -> TrackedValue {
        let ty = self.mutability.threaded(&code.ty);
        let has_known_places = match &whole {
            TrackedValue::Reference(..) => true,
            TrackedValue::Computed(_, provenance) => provenance.exact.is_some() && !provenance.is_fresh(),
        };
        if self.mutability.is_mutable(&ty) && has_known_places {
            return TrackedValue::Reference(self.reference_into(whole, step, &ty), ty, code.span);
        }
        let read = Expr { span: code.span, ..self.read(&whole) };
        let provenance = self.provenance(&whole).narrowed(&self.mutability.kinds_in(&ty));
        TrackedValue::Computed(self.read_step(read, step, &ty), provenance)
    }

    /// A reference to the part of a value that one step leads to, which has the type `ty`.
    pub(super) fn reference_into(&mut self, whole: TrackedValue, step: PlaceStep, ty: &Type) -> Reference {
        self.reference(whole).into_iter().map(|(guard, place)| (guard, place.then(step, ty.clone()))).collect()
    }

    /// The right operand does not always run, so if it may have effects the whole becomes an `if`.
    fn short_circuit(&mut self, operator: Operator, left: &Expr, right: &Expr, span: Span) -> TrackedValue {
        if self.may_make_statements(right) {
            return self.joined_branches(&build::short_circuit(operator, left.clone(), right.clone(), span));
        }
        let operands = vec![self.evaluated(left), self.without_effects(right, EffectFreeCode::Operand)];
        TrackedValue::fresh(expr(E::Operator(operator, operands), Type::Boolean, span))
    }

    fn assign(&mut self, target: &Expr, source: &Expr, span: Span) {
        if let E::Variable(variable) = target.kind {
            let value = self.value(source);
            return self.store_in(&reference_to(Root::Variable(variable)), &value, &ObjectKinds::new(), span);
        }
        let Some((receiver, step)) = self.assigned_member(target) else {
            return self.refuse(span, StateError::StaticOrOverriddenVarAssigned);
        };
        let mut values = self.operands(&[receiver, source], &[receiver.ty.clone(), source.ty.clone()], None);
        let place = self.reference_into(values.remove(0), step, &self.mutability.threaded(&target.ty));
        self.store_in(&place, &values[0], &self.mutability.own_kind(&receiver.ty), span);
    }

    /// The receiver of an assignment to a field, and the step from there to the field.
    fn assigned_member<'e>(&self, target: &'e Expr) -> Option<(&'e Expr, PlaceStep)> {
        if let E::Field(receiver, class, field) = &target.kind {
            return Some((receiver, PlaceStep::Field(*class, *field)));
        }
        let E::Call(call) = &target.kind else { return None };
        if self.source[call.function].kind != FunctionKind::Var || !self.is_constructor_parameter(call.function) {
            return None;
        }
        Some((call.receiver.as_deref()?, PlaceStep::Member(call.function)))
    }

    /// An assignment at `span`, which changes objects of these kinds.
    pub(super) fn store_in(&mut self, target: &Reference, value: &TrackedValue, kinds: &ObjectKinds, span: Span) {
        let read = self.read(value);
        let provenance = self.provenance(value);
        self.note_real_write(target, &WriteKind::Replaces, kinds, span);
        if target.iter().any(|(_, place)| self.aliases.old_values.contains(&place.root)) {
            self.refuse(span, StateError::WriteToOld);
        }
        // The value keeps its own span in a statement of its own, and the write has that of the assignment.
        let read = if build::is_atom(&read) { read } else { self.in_temporary(read) };
        self.write(target, Expr { span, ..read }, &provenance, &WriteKind::Replaces, kinds);
    }

    pub(super) fn run_statements(&mut self, statements: &[Statement]) {
        self.declare_local_functions(statements);
        for statement in statements {
            let first_temporary = VariableId(self.output.variables.len() as u32);
            self.statement(statement);
            self.aliases.forget_temporaries(first_temporary);
        }
    }

    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Let(variable, code) => {
                let first_new = self.statements.len();
                let value = self.value(code);
                if let Some(packed) = packed_call(&self.statements[first_new..], code) {
                    self.packed_calls.insert(*variable, packed);
                }
                self.bind(*variable, value);
            }
            Statement::Destructure(pattern, code) => {
                let subject = self.subject(code);
                let read = self.read(&subject);
                let pattern = self.pattern(pattern, &subject);
                self.statements.push(Statement::Destructure(pattern, read));
            }
            Statement::Function(function) => self.define_local_function(*function),
            // An unused value is kept if there is something in it to check.
            Statement::Expr(code) => {
                if let TrackedValue::Computed(unused, _) = self.value(code)
                    && (!build::is_atom(&unused) || matches!(unused.kind, E::Lambda(..)))
                {
                    self.statements.push(Statement::Expr(unused));
                }
            }
        }
    }
}
