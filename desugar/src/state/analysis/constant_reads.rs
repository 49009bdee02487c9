//! Recognises code that looks into a mutable object but has the same value at all times, such as `meter.rate` for a
//! `val rate`, or `a.length`.
//!
//! A lambda or a `val` that reads only such things of an object does not mind later writes to that object.

use ferritic_frontend::tree::{Annotation, ArrayOperation, Expr, ExprKind as E, Field, Intrinsic, Program};

use super::Analysis;
use crate::state::mutability::hides_state;
use crate::state::places::is_val;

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
        let Some(whole) = measured_array(self.program, code).or_else(|| self.holder_of_val(code)) else { return false };
        !self.mutability.is_mutable(&code.ty) && self.is_fixed_object(whole)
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
