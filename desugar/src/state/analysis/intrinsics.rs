//! Plans calls of the library's intrinsic functions, which have no body and so no summary.
//!
//! A few of them have to do with state: they reach into an array, a map or a cell, copy an object, or look back to the
//! start of the function. All the others only compute a value from their operands.

use ferritic_frontend::tree::{
    ArrayOperation, Call, Expr, ExprKind as E, Intrinsic, MapOperation, MutableMapOperation, SpecialFunction, Type,
    VariableId,
};
use ferritic_source::Span;

use super::Analysis;
use super::aliases::{Provenance, Reference, RootBinding, TrackedValue};
use super::calls::OperandObjects;
use super::lambdas::LentLambdas;
use super::writes::WriteKind;
use crate::errors::{EffectFreeCode, StateError};
use crate::hierarchy::input_types;
use crate::state::mutability::ObjectKinds;
use crate::state::places::{ObjectPlace, PlaceStep};
use crate::state::plan::{Operation, Step, Value, ValueKind};
use crate::state::summary::EffectSummary;

/// Makes the step to an element of an array or an entry of a map, from the variable that holds the index or the key.
type IndexStep = fn(VariableId) -> PlaceStep;

impl Analysis<'_> {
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
                // A copy has none of the objects of the original. Whether it holds twice what that does depends on the
                // runtime library, so where that is in view, no write may rely on either answer.
                let original = self.value(operands[0]);
                let mut copy = Provenance::default();
                if intrinsic == Intrinsic::Special(S::FreshCopy) {
                    copy.repeated = self.walk.aliases.repeated_in(&self.provenance(&original));
                }
                TrackedValue::Computed(self.read(&original), copy)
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

    /// Whether the call is planned as the body of its lambda, with all the effects of that.
    pub(super) fn runs_its_lambda_here(&self, call: &Call) -> bool {
        self.program[call.function].annotations.intrinsic == Some(Intrinsic::Special(SpecialFunction::Wrapping))
    }

    fn intrinsic_operands(&mut self, operands: &[&Expr], code: &Expr) -> (Vec<TrackedValue>, LentLambdas) {
        let E::Call(call) = &code.kind else { unreachable!("an intrinsic is called") };
        // No intrinsic writes through a lambda that it applies, so each is given for a type with no mutable parameters.
        let formal = |(operand, declared): (&&Expr, Type)| {
            if let E::Lambda(params, _) = &operand.kind
                && matches!(declared, Type::Function(..))
            {
                return Type::Function(vec![Type::Unit; params.len()], Type::Unit.into());
            }
            operand.ty.clone()
        };
        let formals: Vec<Type> = operands.iter().zip(input_types(self.program, call.function)).map(formal).collect();
        let mut lent = self.lent_lambdas(call, &EffectSummary::default(), code);
        (self.operands(operands, &formals, &mut lent), lent)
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
        let (value, mut provenance) = self.made_of(code, &values);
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
        TrackedValue::Computed(value, self.walk.aliases.combined([provenance, lambdas.returned]))
    }

    /// `old(code)` reads each root in the version that it had at the start of the function.
    fn old(&mut self, code: &Expr) -> TrackedValue {
        let now = self.walk.aliases.clone();
        if let Some(frame) = self.walk.frames.iter().rfind(|frame| frame.interface.starts_old) {
            self.walk.aliases.bindings.extend(frame.entry.bindings.clone());
        }
        let value = self.without_effects(code, EffectFreeCode::Old);
        self.walk.aliases = now;
        TrackedValue::Computed(value, Provenance { is_old: true, ..Provenance::default() })
    }

    /// The steps of `wrapping { .. }` move out into the block around it, and keep their mode of arithmetic.
    fn wrapping(&mut self, body: &Expr, span: Span) -> TrackedValue {
        let (steps, value) = self.in_new_block(|this| this.value(body));
        self.walk.steps.push(Step::Wrapping(steps, span));
        let TrackedValue::Computed(value, provenance) = value else { return value };
        let ty = value.ty.clone();
        TrackedValue::Computed(Value::of(Operation::Wrapping, vec![value], ty, span), provenance)
    }

    /// `unfold` needs the call itself. For a call with effects that is all its outputs, and not only its result.
    /// In ghost code the call is only spoken of, so its operands stay as they are.
    fn unfold(&mut self, call: &Expr, code: &Expr) -> TrackedValue {
        let mut value = if let (E::Call(inner), true) = (&call.kind, code.is_ghost) {
            let result = self.call_on(OperandObjects::Copies, inner, call);
            self.read(&result)
        } else {
            self.evaluated(call)
        };
        if let Some(outputs) = self.outputs_of_call(call, &value) {
            value = Value::new(ValueKind::Outputs(outputs), value.ty, code.span);
        }
        TrackedValue::fresh(Value::like(code, vec![value]))
    }

    /// What names the outputs, if the code is a call with effects or a variable bound to one. `value` is its plan.
    pub(super) fn outputs_of_call(&self, code: &Expr, value: &Value) -> Option<VariableId> {
        if let (E::Upcast(code), ValueKind::Operation(Operation::Upcast, inner)) = (&code.kind, &value.kind) {
            return self.outputs_of_call(code, &inner[0]);
        }
        if let E::Variable(variable) = code.kind {
            return self.walk.outputs_of.get(&variable).copied();
        }
        if let (E::Call(_), ValueKind::ResultOf(outputs)) = (&code.kind, &value.kind) { Some(*outputs) } else { None }
    }

    /// A mutable element is a reference. It is also read once here, so that the index is checked even if it is not
    /// used.
    fn get(&mut self, step: IndexStep, operands: &[&Expr], code: &Expr) -> TrackedValue {
        let (values, _) = self.intrinsic_operands(operands, code);
        let ty = code.ty.clone();
        let element = TrackedValue::Reference(self.element(&values[0], step, &values[1], &ty), ty, code.span);
        let checked = self.read(&element);
        self.walk.steps.push(Step::Check(checked));
        element
    }

    fn set(&mut self, step: IndexStep, operands: &[&Expr], code: &Expr) -> TrackedValue {
        let (values, _) = self.intrinsic_operands(operands, code);
        let element = self.element(&values[0], step, &values[1], &operands[2].ty);
        self.store_in(&element, &values[2], &self.mutability.own_kind(&operands[0].ty), code.span);
        TrackedValue::fresh(Value::unit(code.span))
    }

    fn element(&mut self, container: &TrackedValue, step: IndexStep, index: &TrackedValue, ty: &Type) -> Reference {
        if self.mutability.is_mutable(index.ty()) {
            self.refuse(index.span(), StateError::MutableKey);
        }
        let container = self.with_owner(container.clone());
        let index = self.save(index.clone());
        self.reference_into(container, step(index), ty)
    }

    /// Exchanges two array elements, or the contents of two cells. Each object moves, so nothing is held twice.
    fn swap(&mut self, operands: &[&Expr], code: &Expr) -> TrackedValue {
        let span = code.span;
        let (values, _) = self.intrinsic_operands(operands, code);
        let Type::Class(class, args) = &operands[0].ty else { unreachable!("arrays and cells are classes") };
        let ty = args[0].clone();
        let places = if let [left, right] = &values[..] {
            [left, right].map(|cell| self.reference_into(cell.clone(), PlaceStep::Field(*class, 0), &ty))
        } else {
            [0, 2].map(|array| self.element(&values[array], PlaceStep::Element, &values[array + 1], &ty))
        };
        let [left, right] = places.each_ref().map(|place| self.moved_out_of(place, &ty, span));

        let before = self.walk.aliases.bindings.clone();
        let written = self.mutability.own_kind(&operands[0].ty);
        for (place, other) in [(&places[0], &places[1]), (&places[1], &places[0])] {
            self.refuse_cycle(place, &TrackedValue::Reference(other.clone(), ty.clone(), span), &written, span);
        }
        let mut reached = Vec::new();
        for (place, (value, provenance)) in places.iter().zip([right, left]) {
            self.note_real_write(place, &WriteKind::Replaces, &written, span);
            reached.extend(self.write(place, value, &provenance, &WriteKind::Replaces, &written));
        }
        // An alias that these writes detached has not left the containers: its object is on the other side.
        for (root, was) in before {
            if matches!(was, RootBinding::Alias(_)) && self.walk.aliases.is_owner(root) {
                for place in &reached {
                    self.walk.aliases.link(root, place.root, self.mutability.kinds_in(&ty));
                }
            }
        }
        TrackedValue::fresh(Value::unit(span))
    }

    /// The value in a place that is about to be overwritten. It is shared only with what shares with the place's owner.
    fn moved_out_of(&mut self, reference: &Reference, ty: &Type, span: Span) -> (Value, Provenance) {
        let read = self.read(&TrackedValue::Reference(reference.clone(), ty.clone(), span));
        let kinds = self.mutability.kinds_in(ty);
        let mut within = Vec::new();
        for (_, place) in reference {
            for (sharer, shared) in self.walk.aliases.sharers(place.root) {
                within.push((ObjectPlace::of(sharer), &shared & &kinds));
            }
        }
        (self.in_temporary(read), Provenance::inexact(within, ObjectKinds::new()))
    }
}
