//! Recognises code that looks into a mutable object but has the same value at all times, such as `meter.rate` for a
//! `val rate`, or `a.length`.
//!
//! A lambda or a `val` that reads only such things of an object does not mind later writes to that object.

use crate::hierarchy::{overriders, without_upcasts};
use ferritic_frontend::tree::walk::{children, preorder};
use ferritic_frontend::tree::{
    Annotation, ArrayOperation, Call, Expr, ExprKind as E, Field, FunctionKind, Intrinsic, Program,
};

use super::Analysis;
use crate::state::mutability::hides_state;
use crate::state::places::is_val;

/// How many calls deep a method is followed, to see that it reads no state.
const MOST_NESTED_METHODS: usize = 3;

/// The array whose length the code takes, if that is what it does. No write changes a length.
pub fn measured_array<'e>(program: &Program, code: &'e Expr) -> Option<&'e Expr> {
    let E::Call(call) = &code.kind else { return None };
    let is_length = program[call.function].annotations.intrinsic == Some(Intrinsic::Array(ArrayOperation::Length));
    if is_length { call.receiver.as_deref() } else { None }
}

pub fn is_constant_field(field: &Field) -> bool {
    !field.mutable && !hides_state(field)
}

impl Analysis<'_> {
    pub(super) fn is_constant_read(&self, code: &Expr) -> bool {
        self.is_constant_within(code, MOST_NESTED_METHODS)
    }

    /// `methods` is how many calls deep it may look.
    fn is_constant_within(&self, code: &Expr, methods: usize) -> bool {
        if self.mutability.is_mutable(&code.ty) {
            return false;
        }
        match measured_array(self.program, code).or_else(|| self.holder_of_val(code)) {
            Some(whole) => self.is_fixed_object(whole),
            None => methods > 0 && self.calls_constant_method(code, methods - 1),
        }
    }

    /// Whether it calls a method of `this` that takes nothing, and reads only what never changes.
    fn calls_constant_method(&self, code: &Expr, methods: usize) -> bool {
        let E::Call(Call { function, receiver: Some(receiver), args, .. }) = &code.kind else { return false };
        let method = &self.program[*function];
        let Some(body) = method.body.as_ref().filter(|_| method.kind == FunctionKind::Def) else { return false };
        let uses_state = |part: &Expr| matches!(part.kind, E::This);
        let other_parts =
            |part| if self.is_constant_within(part, methods) { Vec::new() } else { children(self.program, part) };
        args.is_empty()
            && matches!(without_upcasts(receiver).kind, E::This)
            && self.mutability.is_mutable(&receiver.ty)
            && !self.mutability.may_run_hidden_code(*function)
            && !self.hierarchies.is_abstract(*function)
            && !preorder(body, other_parts).any(uses_state)
            && overriders(self.program, *function).is_empty()
    }

    /// Whether the code is `x.a.b` with no `var` on the way.
    fn is_fixed_object(&self, code: &Expr) -> bool {
        if let E::Variable(variable) = code.kind {
            return !self.walk.assigned.contains(&variable);
        }
        matches!(code.kind, E::This) || self.holder_of_val(code).is_some_and(|whole| self.is_fixed_object(whole))
    }

    /// The object of which the code reads a `val` or a component, or which it only upcasts.
    fn holder_of_val<'e>(&self, code: &'e Expr) -> Option<&'e Expr> {
        if let E::Field(whole, class, field) = &code.kind {
            return is_constant_field(&self.program[*class].fields[*field]).then_some(whole);
        }
        if let E::Upcast(whole) | E::Project(whole, _) = &code.kind {
            return Some(whole);
        }
        let E::Call(call) = &code.kind else { return None };
        let member = &self.program[call.function];
        let is_plain = !member.annotations.has(Annotation::Inline) && !member.annotations.has(Annotation::Extern);
        call.receiver.as_deref().filter(|_| is_val(self.program, call.function) && is_plain)
    }
}
