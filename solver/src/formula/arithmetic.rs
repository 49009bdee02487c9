//! Builds numbers, and the operations on them that have no normal form: division, bits, conversions and floats. Each is
//! computed if its operands are literals, and is otherwise left to Z3.

use ferritic_systemfr::eval;
use ferritic_systemfr::syntax::{BitsType, FloatOp, Literal};
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive};

use super::{BitShift, Bitwise, Division, Formulas, Op, SmtExpr, Sort, SortKind};

/// The least and the greatest value of a type of bit-vectors.
pub fn range(bits: BitsType) -> (BigInt, BigInt) {
    let naturals = BigInt::one() << (bits.width - u32::from(bits.signed));
    let least = if bits.signed { -&naturals } else { BigInt::ZERO };
    (least, naturals - 1)
}

impl Formulas<'_> {
    /// The width and the signedness, if this is a sort of bit-vectors.
    pub fn bits(&self, sort: Sort) -> Option<BitsType> {
        let SortKind::Bits(bits) = self.sorts.kind(sort) else { return None };
        Some(*bits)
    }

    /// A whole number as a bit-vector, a real or an integer. A bit-vector wraps.
    pub fn number(&mut self, sort: Sort, value: impl Into<BigInt>) -> SmtExpr {
        let value = value.into();
        let literal = if let Some(bits) = self.bits(sort) {
            Literal::Bits(bits, bits.wrap(&value))
        } else if *self.sorts.kind(sort) == SortKind::Real {
            Literal::Real(BigRational::from(value))
        } else {
            Literal::Int(value)
        };
        self.literal(literal)
    }

    /// The value of a literal that [`Formulas::number`] could have made.
    pub fn as_integer(&self, expr: SmtExpr) -> Option<&BigInt> {
        match self.as_literal(expr)? {
            Literal::Int(value) | Literal::Bits(_, value) => Some(value),
            Literal::Real(value) => value.is_integer().then(|| value.numer()),
            Literal::Unit | Literal::Bool(_) | Literal::Float(_) | Literal::String(_) => None,
        }
    }

    /// The whole numbers in all the formulas so far.
    pub fn integer_literals(&self) -> Vec<BigInt> {
        self.since(0).filter_map(|expr| self.as_integer(expr).cloned()).collect()
    }

    pub fn divide(&mut self, division: Division, left: SmtExpr, right: SmtExpr) -> SmtExpr {
        let sort = self.sort(left);
        if let (Some(dividend), Some(divisor)) = (self.as_integer(left), self.as_integer(right))
            && divisor.is_positive()
            && *self.kind(left) != SortKind::Real
        {
            let value = match division {
                Division::Quotient if sort == Sort::INT => dividend.div_floor(divisor),
                Division::Quotient => dividend / divisor,
                Division::Modulo => dividend.mod_floor(divisor),
                Division::Remainder => dividend % divisor,
            };
            return self.number(sort, value);
        }
        self.node(Op::Division(division), &[left, right], sort)
    }

    /// A literal operand goes last, where the back end looks for a mask.
    pub fn bitwise(&mut self, operation: Bitwise, left: SmtExpr, right: SmtExpr) -> SmtExpr {
        let sort = self.sort(left);
        let Some(left_value) = self.as_integer(left) else {
            return self.node(Op::Bitwise(operation), &[left, right], sort);
        };
        let Some(right_value) = self.as_integer(right) else {
            return self.node(Op::Bitwise(operation), &[right, left], sort);
        };
        let value = match operation {
            Bitwise::And => left_value & right_value,
            Bitwise::Or => left_value | right_value,
            Bitwise::Xor => left_value ^ right_value,
        };
        self.number(sort, value)
    }

    /// `value` is a bit-vector, and `count` is below its width.
    pub fn shift(&mut self, direction: BitShift, value: SmtExpr, count: SmtExpr) -> SmtExpr {
        // A choice of two constants stays one, however often it is shifted.
        if let Some([condition, then, otherwise]) = self.as_conditional(value)
            && [then, otherwise, count].into_iter().all(|part| self.is_literal(part))
        {
            let [then, otherwise] = [then, otherwise].map(|branch| self.shift(direction, branch, count));
            return self.conditional(condition, then, otherwise);
        }
        let sort = self.sort(value);
        let known_count = self.as_integer(count).and_then(ToPrimitive::to_u32);
        if known_count == Some(0) {
            return value;
        }
        let (Some(Literal::Bits(bits, number)), Some(count)) = (self.as_literal(value), known_count) else {
            return self.node(Op::Shift(direction), &[value, count], sort);
        };
        let shifted = match direction {
            BitShift::Left => number << count,
            BitShift::RightSigned => number >> count,
            BitShift::RightUnsigned => BitsType { signed: false, ..*bits }.wrap(number) >> count,
        };
        self.number(sort, shifted)
    }

    pub fn absolute(&mut self, operand: SmtExpr) -> SmtExpr {
        match self.as_integer(operand) {
            Some(value) => self.number(Sort::INT, value.abs()),
            None => self.node(Op::Absolute, &[operand], Sort::INT),
        }
    }

    /// The same number at another sort. It wraps if the target is a sort of bit-vectors.
    pub fn convert(&mut self, operand: SmtExpr, target: Sort) -> SmtExpr {
        match self.as_integer(operand) {
            Some(value) => self.number(target, value.clone()),
            None if self.sort(operand) == target => operand,
            None => self.node(Op::Convert, &[operand], target),
        }
    }

    /// `None` for a remainder of unknown numbers. Z3 has only IEEE's remainder, which is not the JVM's, and whose
    /// circuit for doubles fills the memory.
    pub fn on_floats(&mut self, operation: FloatOp, mut args: Vec<SmtExpr>, sort: Sort) -> Option<SmtExpr> {
        let literals: Option<Vec<&Literal>> = args.iter().map(|arg| self.as_literal(*arg)).collect();
        if let Some(result) = literals.and_then(|literals| eval::on_floats(operation, &literals)) {
            return Some(self.literal(result));
        }
        if operation == FloatOp::Remainder {
            return None;
        }
        // IEEE's `==` differs from equality of values only on the zeros and NaN, and an equation is far easier to use.
        if operation == FloatOp::Equal && args.iter().any(|arg| self.is_nonzero_float_literal(*arg)) {
            return Some(self.equal(args[0], args[1]));
        }
        let is_commutative = matches!(operation, FloatOp::Add | FloatOp::Multiply | FloatOp::Equal);
        if is_commutative {
            args.sort();
        }
        Some(self.node(Op::Float(operation), &args, sort))
    }

    /// Whether this is a float literal other than a zero and NaN.
    fn is_nonzero_float_literal(&self, expr: SmtExpr) -> bool {
        matches!(self.as_literal(expr), Some(Literal::Float(number)) if number.value().abs() > 0.0)
    }
}
