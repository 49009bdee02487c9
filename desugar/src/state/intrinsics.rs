//! Threads calls of the library's intrinsic functions, which have no body and so no summary.
//!
//! A few of them have to do with state: they reach into an array, a map or a cell, copy an object, or look back to the
//! start of the function. All the others only compute a value from their operands.

use ferritic_frontend::tree::walk::value_mut;
use ferritic_frontend::tree::{
    ArrayOperation, Call, Expr, ExprKind as E, Intrinsic, MapOperation, MutableMapOperation, Program, SpecialFunction,
    Statement, Type, VariableId,
};
use ferritic_source::Span;

use super::Threading;
use super::aliases::{Provenance, Reference, RootBinding, TrackedValue};
use super::lambdas::LambdaArguments;
use super::mutability::ObjectKinds;
use super::places::{ObjectPlace, PlaceStep};
use super::writes::WriteKind;
use crate::build;
use crate::errors::EffectFreeCode;

/// The array whose length the code takes, if that is what it does. No write changes a length.
pub fn measured_array<'e>(program: &Program, code: &'e Expr) -> Option<&'e Expr> {
    let E::Call(call) = &code.kind else { return None };
    let is_length = program[call.function].annotations.intrinsic == Some(Intrinsic::Array(ArrayOperation::Length));
    if is_length { call.receiver.as_deref() } else { None }
}

/// The variable that these statements bind a call with effects to, which holds the new states along with its result.
pub fn packed_call(statements: &[Statement], call: &Expr) -> Option<VariableId> {
    for statement in statements.iter().rev() {
        if let Statement::Let(packed, Expr { kind: E::Call(_), span, .. }) = statement
            && *span == call.span
        {
            return Some(*packed);
        }
    }
    None
}

/// Makes the step to an element of an array or an entry of a map, from the variable that holds the index or the key.
type IndexStep = fn(VariableId) -> PlaceStep;

impl Threading<'_> {
    pub(super) fn intrinsic_call(
        &mut self,
        intrinsic: Intrinsic,
        call: &Call,
        operands: &[&Expr],
        code: &Expr,
    ) -> TrackedValue {
        use SpecialFunction as S;
        let gives_object = self.mutability.is_mutable(&code.ty);
        match intrinsic {
            Intrinsic::Special(S::Old) => self.old(operands[0]),
            Intrinsic::Special(S::Wrapping) if let E::Lambda(_, body) = &operands[0].kind => {
                self.wrapping(body, code.span)
            }
            Intrinsic::Special(S::Unfold) => self.unfold(operands[0], code),
            Intrinsic::Special(S::Swap) => self.swap(operands, code),
            Intrinsic::Special(S::Snapshot | S::FreshCopy) => {
                let (values, _) = self.intrinsic_operands(operands, code);
                TrackedValue::fresh(self.read(&values[0]))
            }
            Intrinsic::Array(ArrayOperation::Get) if gives_object => self.get(PlaceStep::Element, operands, code),
            Intrinsic::MutableMap(MutableMapOperation::Get) if gives_object => {
                self.get(PlaceStep::Entry, operands, code)
            }
            Intrinsic::Array(ArrayOperation::Update) => self.set(PlaceStep::Element, operands, code),
            Intrinsic::MutableMap(MutableMapOperation::Update) => self.set(PlaceStep::Entry, operands, code),
            Intrinsic::Special(_)
            | Intrinsic::Array(_)
            | Intrinsic::MutableMap(_)
            | Intrinsic::Set(_)
            | Intrinsic::Bag(_)
            | Intrinsic::Map(_)
            | Intrinsic::Float(_)
            | Intrinsic::String(_)
            | Intrinsic::ListOf
            | Intrinsic::Collection(_)
            | Intrinsic::Real
            | Intrinsic::Marker
            | Intrinsic::Syntax(_) => self.computing_intrinsic(intrinsic, call, operands, code),
        }
    }

    fn intrinsic_operands(&mut self, operands: &[&Expr], code: &Expr) -> (Vec<TrackedValue>, LambdaArguments) {
        // No intrinsic writes through a lambda, so each is given for a function type with no mutable parameters.
        let formal = |operand: &&Expr| {
            let E::Lambda(params, _) = &operand.kind else { return operand.ty.clone() };
            Type::Function(vec![Type::Unit; params.len()], Type::Unit.into())
        };
        let formals: Vec<Type> = operands.iter().map(formal).collect();
        let mut lambdas = LambdaArguments::default();
        let may_keep_lambda = self.holds_function(&code.ty);
        let values = self.operands(operands, &formals, (!may_keep_lambda).then_some(&mut lambdas));
        (values, lambdas)
    }

    /// An intrinsic that has no effect. Its value may hold the objects of its operands.
    fn computing_intrinsic(
        &mut self,
        intrinsic: Intrinsic,
        call: &Call,
        operands: &[&Expr],
        code: &Expr,
    ) -> TrackedValue {
        let (values, lambdas) = self.intrinsic_operands(operands, code);
        let (threaded, mut provenance) = self.made_of(code, &values);
        // A copy of a container is a new object, which has only its elements in common with the original.
        let mut kinds = self.mutability.kinds_in(&code.ty);
        if let Type::Class(_, elements) = &code.ty
            && call.receiver.is_some()
            && intrinsic != Intrinsic::Map(MapOperation::Get)
        {
            kinds = elements.iter().flat_map(|element| self.mutability.kinds_in(element)).collect();
        }
        for (_, held) in &mut provenance.within {
            held.retain(|kind| kinds.contains(kind));
        }
        TrackedValue::Computed(threaded, self.aliases.combined([provenance, lambdas.returned]))
    }

    /// `old(code)` reads each root in the version that it had at the start of the function.
    fn old(&mut self, code: &Expr) -> TrackedValue {
        let now = self.aliases.clone();
        if let Some(frame) = self.frames.iter().rfind(|frame| frame.interface.starts_old) {
            self.aliases.bindings.extend(frame.entry.bindings.clone());
        }
        let value = self.without_effects(code, EffectFreeCode::Old);
        self.aliases = now;
        TrackedValue::Computed(value, Provenance { is_old: true, ..Provenance::default() })
    }

    /// The statements of `wrapping { .. }` move out into the block around it, so each gets a `wrapping` of its own.
    fn wrapping(&mut self, body: &Expr, span: Span) -> TrackedValue {
        let (statements, mut value) = self.in_new_block(|this| this.value(body));
        for mut statement in statements {
            if let Some(code) = value_mut(&mut statement) {
                self.wrap(code, span);
            }
            self.statements.push(statement);
        }
        if let TrackedValue::Computed(code, _) = &mut value {
            self.wrap(code, span);
        }
        value
    }

    fn wrap(&mut self, code: &mut Expr, span: Span) {
        *code =
            self.call_of_intrinsic(Intrinsic::Special(SpecialFunction::Wrapping), vec![code.clone()], &code.ty, span);
    }

    /// `unfold` needs the call itself. For a call with effects that is the packed variable, and not its first
    /// component.
    fn unfold(&mut self, call: &Expr, code: &Expr) -> TrackedValue {
        let (statements, mut threaded) = self.in_new_block(|this| this.evaluated(call));
        let made_earlier =
            if let E::Variable(variable) = call.kind { self.packed_calls.get(&variable).copied() } else { None };
        if let Some(packed) = made_earlier.or(packed_call(&statements, call)) {
            threaded = build::read(&self.output, packed, code.span);
        }
        self.statements.extend(statements);
        TrackedValue::fresh(self.with_operands(code, vec![threaded]))
    }

    /// A mutable element is a reference. It is also read once here, so that the index is checked even if it is not
    /// used.
    fn get(&mut self, step: IndexStep, operands: &[&Expr], code: &Expr) -> TrackedValue {
        let (values, _) = self.intrinsic_operands(operands, code);
        let ty = self.mutability.threaded(&code.ty);
        let element = TrackedValue::Reference(self.element(&values[0], step, &values[1], &ty), ty, code.span);
        let checked = self.read(&element);
        self.statements.push(Statement::Expr(checked));
        element
    }

    fn set(&mut self, step: IndexStep, operands: &[&Expr], code: &Expr) -> TrackedValue {
        let (values, _) = self.intrinsic_operands(operands, code);
        let element = self.element(&values[0], step, &values[1], &self.mutability.threaded(&operands[2].ty));
        self.store_in(&element, &values[2], &self.mutability.own_kind(&operands[0].ty), code.span);
        TrackedValue::fresh(build::unit(code.span))
    }

    fn element(&mut self, container: &TrackedValue, step: IndexStep, index: &TrackedValue, ty: &Type) -> Reference {
        let container = self.with_owner(container.clone());
        let index = self.save(index.clone());
        self.reference_into(container, step(index), ty)
    }

    /// Exchanges two array elements, or the contents of two cells. Each object moves, so nothing is held twice.
    fn swap(&mut self, operands: &[&Expr], code: &Expr) -> TrackedValue {
        let span = code.span;
        let (values, _) = self.intrinsic_operands(operands, code);
        let Type::Class(class, args) = &operands[0].ty else { unreachable!("arrays and cells are classes") };
        let ty = self.mutability.threaded(&args[0]);
        let places = if let [left, right] = &values[..] {
            [left, right].map(|cell| self.reference_into(cell.clone(), PlaceStep::Field(*class, 0), &ty))
        } else {
            [0, 2].map(|array| self.element(&values[array], PlaceStep::Element, &values[array + 1], &ty))
        };
        let [left, right] = places.each_ref().map(|place| self.moved_out_of(place, &ty, span));

        let before = self.aliases.bindings.clone();
        let written = self.mutability.own_kind(&operands[0].ty);
        for (place, (value, provenance)) in places.iter().zip([right, left]) {
            self.note_real_write(place, &WriteKind::Replaces, &written, span);
            self.write(place, value, &provenance, &WriteKind::Replaces, &written);
        }
        // An alias that these writes detached has not left the containers: its object is on the other side.
        for (root, was) in before {
            if matches!(was, RootBinding::Alias(_)) && self.aliases.is_owner(root) {
                for (_, place) in places.iter().flatten() {
                    self.aliases.link(root, place.root, self.mutability.kinds_in(&ty));
                }
            }
        }
        TrackedValue::fresh(build::unit(span))
    }

    /// The value in a place that is about to be overwritten. It is shared only with what shares with the place's owner.
    fn moved_out_of(&mut self, reference: &Reference, ty: &Type, span: Span) -> (Expr, Provenance) {
        let read = self.read(&TrackedValue::Reference(reference.clone(), ty.clone(), span));
        let kinds = self.mutability.kinds_in(ty);
        let mut within = Vec::new();
        for (_, place) in reference {
            for (sharer, shared) in self.aliases.sharers(place.root) {
                within.push((ObjectPlace::of(sharer), &shared & &kinds));
            }
        }
        (self.in_temporary(read), Provenance::inexact(within, ObjectKinds::new()))
    }
}
