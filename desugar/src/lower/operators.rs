//! Operators and numeric conversions.

use ferritic_frontend::tree::{self, Expr, Operator as O};
use ferritic_source::Span;
use ferritic_systemfr::syntax::{
    Arithmetic, Float, FloatOp, Literal, Overflow, Primitive, Shift, Term, TermKind, Type, Var,
};

use super::Lowering;
use super::floats::float;
use crate::{Lowered, unsupported};

/// Whether evaluating it can neither fail nor teach anything, so that it may move.
fn is_inert(term: &Term) -> bool {
    matches!(term.kind(), TermKind::Var(_) | TermKind::Literal(_))
}

/// Evaluates both operands, in order, for code that uses them in another.
pub fn in_order(left: Term, right: Term, body: impl FnOnce(Term, Term) -> Term) -> Term {
    let mut bound = Vec::new();
    let [left, right] = [left, right].map(|operand| {
        if is_inert(&operand) {
            return operand;
        }
        let (var, span) = (Var::fresh("operand"), operand.span());
        bound.push((var, operand));
        Term::var(var, span)
    });
    bound.into_iter().rev().fold(body(left, right), |body, (var, operand)| Term::bind(var, None, operand, body))
}

impl Lowering<'_> {
    pub(super) fn is_strict(&self) -> bool {
        self.options.strict_arithmetic && !self.wrapping
    }

    fn overflow(&self, ty: &tree::Type) -> Overflow {
        let bounded = matches!(ty, tree::Type::Bits { .. } | tree::Type::Char);
        if bounded && self.is_strict() { Overflow::Fails } else { Overflow::Wraps }
    }

    pub(super) fn operator(&mut self, operator: O, operands: &[Expr], span: Span) -> Lowered<Term> {
        let ty = &operands[0].ty;
        let (overflow, terms) = (self.overflow(ty), self.exprs(operands)?);
        // `wrapping` is about results; a count beyond the width stays a mistake.
        let count = if self.options.strict_arithmetic { Overflow::Fails } else { Overflow::Wraps };
        let apply = |primitive, operands| Term::primitive(primitive, operands, span);
        let not = |term| apply(Primitive::Not, vec![term]);
        let both = || (terms[0].clone(), terms[1].clone());
        let primitive = match (operator, ty) {
            (_, tree::Type::Float | tree::Type::Double) => return self.float_operator(operator, terms, span),
            (O::Add, tree::Type::String) => Primitive::Concatenate,
            (O::Add, _) => Primitive::Arithmetic(Arithmetic::Add, overflow),
            (O::Subtract, _) => Primitive::Arithmetic(Arithmetic::Subtract, overflow),
            (O::Multiply, _) => Primitive::Arithmetic(Arithmetic::Multiply, overflow),
            (O::Divide, _) => Primitive::Arithmetic(Arithmetic::Divide, overflow),
            (O::Remainder, _) => Primitive::Arithmetic(Arithmetic::Remainder, Overflow::Wraps),
            (O::Modulo, _) => Primitive::Arithmetic(Arithmetic::Modulo, Overflow::Wraps),
            (O::Negate, _) => Primitive::Arithmetic(Arithmetic::Negate, overflow),
            (O::Less | O::LessEqual | O::Greater | O::GreaterEqual, tree::Type::String | tree::Type::Boolean) => {
                return unsupported(span, "ordering values of this type");
            }
            (O::Less, _) => Primitive::Less,
            (O::LessEqual, _) => Primitive::LessEqual,
            (O::Greater | O::GreaterEqual, _) => {
                let [flipped, opposite] = match operator {
                    O::Greater => [Primitive::Less, Primitive::LessEqual],
                    _ => [Primitive::LessEqual, Primitive::Less],
                };
                let (left, right) = both();
                return Ok(if is_inert(&left) || is_inert(&right) {
                    apply(flipped, vec![right, left])
                } else {
                    not(apply(opposite, terms))
                });
            }
            (O::Equal, _) => Primitive::Equal,
            (O::NotEqual, _) | (O::BitXor, tree::Type::Boolean) => {
                return Ok(not(apply(Primitive::Equal, terms)));
            }
            (O::Not, _) => Primitive::Not,
            (O::And, _) => Primitive::And,
            (O::Or, _) => Primitive::Or,
            (O::Implies, _) => return Ok(apply(Primitive::Or, vec![not(both().0), both().1])),
            (O::BitAnd | O::BitOr, tree::Type::Boolean) => {
                let connective = if operator == O::BitAnd { Primitive::And } else { Primitive::Or };
                return Ok(in_order(both().0, both().1, |left, right| apply(connective, vec![left, right])));
            }
            (
                O::BitAnd | O::BitOr | O::BitXor | O::BitNot | O::ShiftLeft | O::ShiftRight | O::ShiftRightUnsigned,
                tree::Type::BigInt,
            ) => {
                return unsupported(span, "a bitwise operator on `BigInt`");
            }
            (O::BitAnd, _) => Primitive::BitAnd,
            (O::BitOr, _) => Primitive::BitOr,
            (O::BitXor, _) => Primitive::BitXor,
            (O::BitNot, _) => Primitive::BitNot,
            (O::ShiftLeft, _) => Primitive::Shift(Shift::Left, count),
            (O::ShiftRight, _) => Primitive::Shift(Shift::Right, count),
            (O::ShiftRightUnsigned, _) => Primitive::Shift(Shift::RightUnsigned, count),
        };
        Ok(apply(primitive, terms))
    }

    pub(super) fn numeric_conversion(&mut self, number: &Expr, converted: &Expr) -> Lowered<Term> {
        let (term, from, to, span) =
            (self.expr(number)?, self.type_of(number)?, self.type_of(converted)?, converted.span);
        let apply = |primitive, operand| Term::primitive(primitive, vec![operand], span);
        let literal = match term.kind() {
            TermKind::Literal(Literal::Int(value) | Literal::Bits(_, value)) => Some(value.clone()),
            _ => None,
        };
        Ok(match (&from, &to, literal) {
            _ if from == to => term,
            (_, Type::Int, Some(value)) => Term::int(value, span),
            (_, Type::Real, Some(value)) => Term::new(TermKind::Literal(Literal::Real(value.into())), span),
            (_, Type::Bits(bits), Some(value)) if bits.holds(&value) => Term::bits(*bits, value, span),
            (_, Type::Float(ty), Some(value)) if let Ok(value) = i64::try_from(&value) => {
                Term::new(TermKind::Literal(Literal::Float(Float::of_integer(*ty, value.into()))), span)
            }
            (Type::Float(_), Type::Float(ty), _) => float(FloatOp::Convert(*ty), vec![term], span),
            (Type::Bits(bits), Type::Float(ty), _) if bits.width <= 64 => {
                float(FloatOp::Convert(*ty), vec![term], span)
            }
            (Type::Float(ty), Type::Bits(bits), _) => self.truncated(term, *ty, *bits, span)?,
            (Type::Bits(_), Type::Int, _) => apply(Primitive::ToInt, term),
            (Type::Bits(_), Type::Real, _) => apply(Primitive::ToReal, apply(Primitive::ToInt, term)),
            (Type::Int, Type::Real, _) => apply(Primitive::ToReal, term),
            (Type::Bits(narrow), Type::Bits(wide), _)
                if narrow.width < wide.width && (wide.signed || !narrow.signed) =>
            {
                apply(Primitive::ToBits(*wide, Overflow::Wraps), term)
            }
            (Type::Bits(_) | Type::Int, Type::Bits(bits), _) => {
                apply(Primitive::ToBits(*bits, self.overflow(&converted.ty)), term)
            }
            _ => return unsupported(span, "this numeric conversion"),
        })
    }

    /// Lowers with arithmetic that wraps around in silence.
    pub(super) fn wrapping<T>(&mut self, wrapping: bool, lower: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.wrapping;
        self.wrapping |= wrapping;
        let result = lower(self);
        self.wrapping = before;
        result
    }
}
