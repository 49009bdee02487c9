//! Operators and numeric conversions. Those on `Float` and `Double` are in `floats`.
//!
//! Most are one primitive of the core, whose type makes its demands: a divisor is not zero, and a result fits if the
//! primitive is one that fails on overflow. Which of those to use depends on the [`ArithmeticMode`].

use ferritic_frontend::tree::{self, Operator as O};
use ferritic_source::Span;
use ferritic_systemfr::syntax::{
    Arithmetic, BitsType, Float, FloatOp, FloatType, Kind, Literal, Overflow, Primitive, Reason, Requirement, Shift,
    Term, TermKind, Type,
};
use num_bigint::BigInt;

use super::Lowering;
use super::floats::float;
use super::terms::{asserting, is_atom, not, with_operands};
use crate::errors::{Construct, Fallible, unsupported};
use crate::options::DesugarOptions;

/// Which arithmetic mistakes are failures in the code being lowered.
#[derive(Clone, Copy)]
pub struct ArithmeticMode {
    /// The option that holds for the whole program.
    strict_arithmetic: bool,
    /// Whether the code is inside `wrapping { .. }`, a `@wrapping` function or a measure.
    is_wrapping: bool,
}

impl Lowering<'_> {
    /// Lowers code in which results that do not fit wrap around in silence.
    pub(super) fn with_wrapping<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.arithmetic;
        self.arithmetic.is_wrapping = true;
        let result = lower(self);
        self.arithmetic = outer;
        result
    }
}

impl ArithmeticMode {
    pub fn new(options: DesugarOptions) -> ArithmeticMode {
        ArithmeticMode { strict_arithmetic: options.strict_arithmetic, is_wrapping: false }
    }

    pub fn is_strict(self) -> bool {
        self.strict_arithmetic && !self.is_wrapping
    }

    /// For a result that has a fixed number of bits.
    fn overflow(self) -> Overflow {
        if self.is_strict() { Overflow::Fails } else { Overflow::Wraps }
    }

    /// The count must lie between zero and the width, both included. `wrapping` is about results, so that holds there
    /// too. `types` are those of the operands.
    fn shift(self, shift: Shift, types: [&tree::Type; 2], operands: Vec<Term>, span: Span) -> Term {
        let shifted = |overflow, operands| Term::primitive(Primitive::Shift(shift, overflow), operands, span);
        let [&tree::Type::Bits { width, .. }, &tree::Type::Bits { width: count_width, signed }] = types else {
            unreachable!("the operands of a shift have been promoted")
        };
        if !self.strict_arithmetic {
            return shifted(Overflow::Wraps, operands);
        }
        if matches!(operands[1].kind(), TermKind::Literal(Literal::Bits(_, count)) if *count != width.into()) {
            return shifted(Overflow::Fails, operands);
        }
        with_operands(operands[0].clone(), operands[1].clone(), |value, count| {
            let number = |value: u32| Term::bits(BitsType { width: count_width, signed }, value, span);
            let at_most = |low, high| Term::primitive(Primitive::LessEqual, vec![low, high], span);
            let holds = at_most(number(0), count.clone()).and(at_most(count.clone(), number(width)));
            let in_range = Requirement { holds, reason: Reason::new(Kind::ShiftCount, span) };
            asserting(in_range, span, shifted(Overflow::Wraps, vec![value, count]))
        })
    }

    /// `operands` are the translations of `written`.
    pub fn operator(self, operator: O, written: &[tree::Expr], operands: Vec<Term>, span: Span) -> Fallible<Term> {
        let ty = &written[0].ty;
        if matches!(ty, tree::Type::Float | tree::Type::Double) {
            return self.float_operator(operator, operands, span);
        }
        let is_boolean = *ty == tree::Type::Boolean;
        let overflow =
            if matches!(ty, tree::Type::Bits { .. } | tree::Type::Char) { self.overflow() } else { Overflow::Wraps };
        let binary = |primitive, left, right| Term::primitive(primitive, vec![left, right], span);
        let left = || operands[0].clone();
        let right = || operands[1].clone();
        let primitive = match operator {
            O::Add if *ty == tree::Type::String => Primitive::Concatenate,
            O::Add => Primitive::Arithmetic(Arithmetic::Add, overflow),
            O::Subtract => Primitive::Arithmetic(Arithmetic::Subtract, overflow),
            O::Multiply => Primitive::Arithmetic(Arithmetic::Multiply, overflow),
            O::Divide => Primitive::Arithmetic(Arithmetic::Divide, overflow),
            O::Remainder => Primitive::Arithmetic(Arithmetic::Remainder, Overflow::Wraps),
            O::Modulo => Primitive::Arithmetic(Arithmetic::Modulo, Overflow::Wraps),
            O::Negate => Primitive::Arithmetic(Arithmetic::Negate, overflow),

            O::Less | O::LessEqual | O::Greater | O::GreaterEqual if is_boolean || *ty == tree::Type::String => {
                return unsupported(span, Construct::StringOrBooleanOrdering);
            }
            O::Less => Primitive::Less,
            O::LessEqual => Primitive::LessEqual,
            // `a > b` is `b < a` only if the order of evaluation cannot matter.
            O::Greater if operands.iter().any(is_atom) => return Ok(binary(Primitive::Less, right(), left())),
            O::Greater => return Ok(not(binary(Primitive::LessEqual, left(), right()), span)),
            O::GreaterEqual if operands.iter().any(is_atom) => {
                return Ok(binary(Primitive::LessEqual, right(), left()));
            }
            O::GreaterEqual => return Ok(not(binary(Primitive::Less, left(), right()), span)),
            O::Equal => Primitive::Equal,
            O::NotEqual => return Ok(not(binary(Primitive::Equal, left(), right()), span)),

            O::Not => Primitive::Not,
            O::And => Primitive::And,
            O::Or => Primitive::Or,
            O::Implies => return Ok(binary(Primitive::Or, not(left(), span), right())),
            // Unlike `&&` and `||`, these always evaluate both sides.
            O::BitAnd | O::BitOr if is_boolean => {
                let connective = if operator == O::BitAnd { Primitive::And } else { Primitive::Or };
                return Ok(with_operands(left(), right(), |left, right| binary(connective, left, right)));
            }
            O::BitXor if is_boolean => return Ok(not(binary(Primitive::Equal, left(), right()), span)),

            O::BitAnd | O::BitOr | O::BitXor | O::BitNot | O::ShiftLeft | O::ShiftRight | O::ShiftRightUnsigned
                if *ty == tree::Type::BigInt =>
            {
                return unsupported(span, Construct::BitwiseOnBigInt);
            }
            O::BitAnd => Primitive::BitAnd,
            O::BitOr => Primitive::BitOr,
            O::BitXor => Primitive::BitXor,
            O::BitNot => Primitive::BitNot,
            O::ShiftLeft => return Ok(self.shift(Shift::Left, [ty, &written[1].ty], operands, span)),
            O::ShiftRight => return Ok(self.shift(Shift::Right, [ty, &written[1].ty], operands, span)),
            O::ShiftRightUnsigned => return Ok(self.shift(Shift::RightUnsigned, [ty, &written[1].ty], operands, span)),
        };
        Ok(Term::primitive(primitive, operands, span))
    }

    pub fn numeric_conversion(self, number: Term, from: &Type, to: &Type, span: Span) -> Fallible<Term> {
        if from == to {
            return Ok(number);
        }
        let (Some(from), Some(to)) = (NumberType::of(from), NumberType::of(to)) else {
            return unsupported(span, Construct::NumericConversion);
        };
        if let TermKind::Literal(Literal::Int(value) | Literal::Bits(_, value)) = number.kind()
            && let Some(literal) = to.literal(value)
        {
            return Ok(Term::new(TermKind::Literal(literal), span));
        }
        use NumberType as N;
        let apply = |primitive, operand| Term::primitive(primitive, vec![operand], span);
        Ok(match (from, to) {
            (N::Float(_), N::Float(ty)) => float(FloatOp::Convert(ty), vec![number], span),
            (N::Bits(bits), N::Float(ty)) if bits.width <= 64 => float(FloatOp::Convert(ty), vec![number], span),
            (N::Float(ty), N::Bits(bits)) => self.truncated(number, ty, bits, span)?,
            (N::Bits(_), N::Int) => apply(Primitive::ToInt, number),
            (N::Bits(_), N::Real) => apply(Primitive::ToReal, apply(Primitive::ToInt, number)),
            (N::Int, N::Real) => apply(Primitive::ToReal, number),
            // Every value fits in the wider type, so there is nothing to check.
            (N::Bits(narrow), N::Bits(wide)) if narrow.width < wide.width && (wide.signed || !narrow.signed) => {
                apply(Primitive::ToBits(wide, Overflow::Wraps), number)
            }
            (N::Bits(_) | N::Int, N::Bits(bits)) => apply(Primitive::ToBits(bits, self.overflow()), number),
            (N::Int, N::Int) | (N::Real, N::Real) => number,
            (N::Bits(_) | N::Int | N::Real, N::Float(_))
            | (N::Float(_), N::Int | N::Real)
            | (N::Real, N::Int | N::Bits(_)) => {
                return unsupported(span, Construct::NumericConversion);
            }
        })
    }
}

/// The types of the core that Scala's numbers have.
#[derive(Clone, Copy)]
enum NumberType {
    Int,
    Bits(BitsType),
    Real,
    Float(FloatType),
}

impl NumberType {
    fn of(ty: &Type) -> Option<NumberType> {
        match ty {
            Type::Int => Some(NumberType::Int),
            Type::Bits(bits) => Some(NumberType::Bits(*bits)),
            Type::Real => Some(NumberType::Real),
            Type::Float(float) => Some(NumberType::Float(*float)),
            Type::Unit | Type::Bool | Type::Nat | Type::String | Type::Top | Type::Var(_) | Type::Pi(_) => None,
            Type::Sigma(_) | Type::Sum(_) | Type::Forall(_) | Type::Poly(..) | Type::Data(_) | Type::Refine(_) => None,
            Type::Subset(_) | Type::Equal(..) | Type::Set(_) | Type::Bag(_) | Type::Map(_) | Type::Array(_) => None,
        }
    }

    /// An integer as a literal of this type, if that conversion cannot fail.
    fn literal(self, value: &BigInt) -> Option<Literal> {
        match self {
            NumberType::Int => Some(Literal::Int(value.clone())),
            NumberType::Bits(bits) => bits.holds(value).then(|| Literal::Bits(bits, value.clone())),
            NumberType::Real => Some(Literal::Real(value.clone().into())),
            NumberType::Float(ty) => Some(Literal::Float(Float::of_integer(ty, i64::try_from(value).ok()?.into()))),
        }
    }
}
