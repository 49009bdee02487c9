//! `Float` and `Double`. With strict arithmetic, NaN may not be compared, and a conversion to an integer must fit.

use ferritic_frontend::tree::Operator as O;
use ferritic_source::Span;
use ferritic_systemfr::syntax::{
    BitsType, Float, FloatOp, FloatType, Kind, Literal, Overflow, Primitive, Reason, Requirement, Term, TermKind,
};

use super::Lowering;
use super::conversions::sharing;
use super::expressions::asserting;
use super::operators::in_order;
use crate::{Lowered, unsupported};

pub fn float(operation: FloatOp, operands: Vec<Term>, span: Span) -> Term {
    Term::primitive(Primitive::Float(operation), operands, span)
}

fn not(term: Term, span: Span) -> Term {
    Term::primitive(Primitive::Not, vec![term], span)
}

impl Lowering<'_> {
    fn demanding(&self, holds: Term, kind: Kind, span: Span, rest: Term) -> Term {
        if self.is_strict() {
            asserting(Requirement { holds, reason: Reason::new(kind, span) }, span, rest)
        } else {
            rest
        }
    }

    pub(super) fn float_operator(&mut self, operator: O, mut terms: Vec<Term>, span: Span) -> Lowered<Term> {
        let (operation, is_flipped) = match operator {
            O::Add => return Ok(float(FloatOp::Add, terms, span)),
            O::Subtract => return Ok(float(FloatOp::Subtract, terms, span)),
            O::Multiply => return Ok(float(FloatOp::Multiply, terms, span)),
            O::Divide => return Ok(float(FloatOp::Divide, terms, span)),
            O::Remainder => return Ok(float(FloatOp::Remainder, terms, span)),
            O::Negate => return Ok(float(FloatOp::Negate, terms, span)),
            O::Equal | O::NotEqual => (FloatOp::Equal, false),
            O::Less | O::Greater => (FloatOp::Less, operator == O::Greater),
            O::LessEqual | O::GreaterEqual => (FloatOp::LessEqual, operator == O::GreaterEqual),
            _ => return unsupported(span, "this operator on floating-point numbers"),
        };
        Ok(in_order(terms.remove(0), terms.remove(0), |left, right| {
            let is_number = |operand: &Term| not(float(FloatOp::IsNaN, vec![operand.clone()], span), span);
            let are_numbers = is_number(&left).and(is_number(&right));
            let compared = float(operation, if is_flipped { vec![right, left] } else { vec![left, right] }, span);
            let compared = if operator == O::NotEqual { not(compared, span) } else { compared };
            self.demanding(are_numbers, Kind::NotANumber, span, compared)
        }))
    }

    /// The JVM goes through `Int` to anything narrower.
    pub(super) fn truncated(&mut self, number: Term, from: FloatType, to: BitsType, span: Span) -> Lowered<Term> {
        sharing(number, |number| {
            let bound =
                |value: i128| Term::new(TermKind::Literal(Literal::Float(Float::of_integer(from, value))), span);
            let limit = 1i128 << (to.width - u32::from(to.signed));
            let least = if to.signed { -limit } else { 0 };
            // The integer below the least may round to the least itself.
            let above = float(FloatOp::Less, vec![bound(least - 1), number.clone()], span).or(float(
                FloatOp::LessEqual,
                vec![bound(least), number.clone()],
                span,
            ));
            let fits = above.and(float(FloatOp::Less, vec![number.clone(), bound(limit)], span));
            let through = if to.width == 64 { FloatType::F64 } else { FloatType::F32 };
            let mut result = float(FloatOp::Truncate(through), vec![number.clone()], span);
            if through.bits() != to {
                result = Term::primitive(Primitive::ToBits(to, Overflow::Wraps), vec![result], span);
            }
            let result = self.demanding(fits, Kind::Narrowing, span, result);
            Ok(self.demanding(not(float(FloatOp::IsNaN, vec![number], span), span), Kind::NotANumber, span, result))
        })
    }
}
