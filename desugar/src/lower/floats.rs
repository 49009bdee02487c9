//! Operators on `Float` and `Double`, and conversions from them to integers.
//!
//! No floating-point primitive of the core can fail. With strict arithmetic, an assertion before the primitive demands
//! that NaN is not compared, and that a number which is converted to an integer fits.

use ferritic_frontend::tree::Operator as O;
use ferritic_source::Span;
use ferritic_systemfr::syntax::{
    BitsType, Float, FloatOp, FloatType, Kind, Literal, Overflow, Primitive, Reason, Requirement, Term, TermKind,
};

use super::operators::ArithmeticMode;
use super::terms::{asserting, not, with_operands, with_value};
use crate::errors::{Construct, Fallible, unsupported};

pub fn float(operation: FloatOp, operands: Vec<Term>, span: Span) -> Term {
    Term::primitive(Primitive::Float(operation), operands, span)
}

impl ArithmeticMode {
    pub(super) fn float_operator(self, operator: O, operands: Vec<Term>, span: Span) -> Fallible<Term> {
        let binary = |operation, left, right| float(operation, vec![left, right], span);
        Ok(match operator {
            O::Add => float(FloatOp::Add, operands, span),
            O::Subtract => float(FloatOp::Subtract, operands, span),
            O::Multiply => float(FloatOp::Multiply, operands, span),
            O::Divide => float(FloatOp::Divide, operands, span),
            O::Remainder => float(FloatOp::Remainder, operands, span),
            O::Negate => float(FloatOp::Negate, operands, span),
            O::Equal => self.comparison(&operands, span, |a, b| binary(FloatOp::Equal, a, b)),
            O::NotEqual => self.comparison(&operands, span, |a, b| not(binary(FloatOp::Equal, a, b), span)),
            O::Less => self.comparison(&operands, span, |a, b| binary(FloatOp::Less, a, b)),
            O::Greater => self.comparison(&operands, span, |a, b| binary(FloatOp::Less, b, a)),
            O::LessEqual => self.comparison(&operands, span, |a, b| binary(FloatOp::LessEqual, a, b)),
            O::GreaterEqual => self.comparison(&operands, span, |a, b| binary(FloatOp::LessEqual, b, a)),
            O::Modulo | O::Not | O::And | O::Or | O::Implies => return unsupported(span, Construct::FloatOperator),
            O::BitAnd | O::BitOr | O::BitXor | O::BitNot | O::ShiftLeft | O::ShiftRight | O::ShiftRightUnsigned => {
                return unsupported(span, Construct::FloatOperator);
            }
        })
    }

    fn comparison(self, operands: &[Term], span: Span, compare: impl FnOnce(Term, Term) -> Term) -> Term {
        with_operands(operands[0].clone(), operands[1].clone(), |left, right| {
            let are_numbers = is_number(&left, span).and(is_number(&right, span));
            self.asserting_if_strict(are_numbers, Kind::NotANumber, span, compare(left, right))
        })
    }

    /// Converts to an integer, toward zero. The JVM goes through `Int` to anything narrower.
    pub(super) fn truncated(self, number: Term, from: FloatType, to: BitsType, span: Span) -> Fallible<Term> {
        with_value(number, |number| {
            let through = if to.width == 64 { FloatType::F64 } else { FloatType::F32 };
            let mut result = float(FloatOp::Truncate(through), vec![number.clone()], span);
            if through.bits() != to {
                result = Term::primitive(Primitive::ToBits(to, Overflow::Wraps), vec![result], span);
            }
            let result = self.asserting_if_strict(fits(&number, from, to, span), Kind::Narrowing, span, result);
            Ok(self.asserting_if_strict(is_number(&number, span), Kind::NotANumber, span, result))
        })
    }

    fn asserting_if_strict(self, holds: Term, kind: Kind, span: Span, rest: Term) -> Term {
        if !self.is_strict() {
            return rest;
        }
        asserting(Requirement { holds, reason: Reason::new(kind, span) }, span, rest)
    }
}

fn is_number(operand: &Term, span: Span) -> Term {
    not(float(FloatOp::IsNaN, vec![operand.clone()], span), span)
}

/// Whether a number lies in the range of an integer type once it is truncated.
fn fits(number: &Term, from: FloatType, to: BitsType, span: Span) -> Term {
    let bound = |value: i128| Term::new(TermKind::Literal(Literal::Float(Float::of_integer(from, value))), span);
    let limit = 1i128 << (to.width - u32::from(to.signed));
    let least = if to.signed { -limit } else { 0 };
    // `least - 1` may round to `least` itself, which fits, so that is tested as well.
    let is_above_predecessor = float(FloatOp::Less, vec![bound(least - 1), number.clone()], span);
    let reaches_least = float(FloatOp::LessEqual, vec![bound(least), number.clone()], span);
    let is_below_limit = float(FloatOp::Less, vec![number.clone(), bound(limit)], span);
    is_above_predecessor.or(reaches_least).and(is_below_limit)
}
