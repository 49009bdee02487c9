//! Operators and numeric conversions.
//!
//! An integer operation is done exactly and then wrapped into its type. With strict arithmetic, it is a failure if
//! wrapping changes the result, unless the code is marked as wrapping.

use std::cmp::Ordering;

use ferritic_frontend::tree::{Expr, FloatOperation, Operator, Type};
use ferritic_source::Span;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{FromPrimitive, ToPrimitive, Zero};

use super::{Interpreter, Step, stop};
use crate::integer::{Integer, IntegerType};
use crate::stop::{Check, Stop};
use crate::value::{Binding, Scope, Value};

impl<'p> Interpreter<'p> {
    #[inline(never)]
    pub(super) fn eval_operator(
        &mut self,
        operator: Operator,
        operands: &'p [Expr],
        scope: &Scope<'p>,
        site: Span,
    ) -> Step<'p> {
        match (operator, operands) {
            (Operator::And, [left, right]) => {
                if self.test(left, scope)? {
                    self.eval(right, scope)
                } else {
                    Ok(Value::Boolean(false))
                }
            }
            (Operator::Or | Operator::Implies, [left, right]) => {
                let is_decided = self.test(left, scope)? == (operator == Operator::Or);
                if is_decided { Ok(Value::Boolean(true)) } else { self.eval(right, scope) }
            }
            (_, [left, right]) => {
                let left = self.eval(left, scope)?;
                let right = self.eval(right, scope)?;
                self.binary(operator, &left, &right, scope, site)
            }
            (_, [operand]) => {
                let operand = self.eval(operand, scope)?;
                self.unary(operator, &operand, scope, site)
            }
            _ => stop(Stop::IllTyped(site)),
        }
    }

    /// Fails where arithmetic is strict.
    #[cold]
    fn forbid(&self, check: Check, scope: &Scope<'p>, site: Span) -> Step<'p, ()> {
        let may_wrap =
            check != Check::ShiftCount && scope.bindings().any(|binding| matches!(binding, Binding::Wrapping));
        let is_strict = self.options.strict_arithmetic && !may_wrap && !self.is_trusted(site);
        if is_strict { self.fail(check, site) } else { Ok(()) }
    }

    fn fitted(&self, ty: IntegerType, exact: &Integer, check: Check, scope: &Scope<'p>, site: Span) -> Step<'p> {
        let wrapped = ty.wrap(exact);
        if wrapped != *exact {
            self.forbid(check, scope, site)?;
        }
        Ok(Value::Integer(ty, wrapped))
    }

    #[inline(never)]
    fn unary(&mut self, operator: Operator, operand: &Value<'p>, scope: &Scope<'p>, site: Span) -> Step<'p> {
        match (operator, operand) {
            (Operator::Not, Value::Boolean(truth)) => Ok(Value::Boolean(!truth)),
            (Operator::Negate, Value::Integer(ty, number)) => {
                self.fitted(*ty, &Integer::ZERO.minus(number), Check::Overflow, scope, site)
            }
            (Operator::Negate, Value::Float(number)) => Ok(Value::Float(-number)),
            (Operator::Negate, Value::Double(number)) => Ok(Value::Double(-number)),
            (Operator::Negate, Value::Real(number)) => Ok(Value::real(-&***number)),
            (Operator::BitNot, Value::Integer(ty, number)) => {
                Ok(Value::Integer(*ty, ty.wrap(&Integer::from(-1).minus(number))))
            }
            _ => self.unfit(operand, site),
        }
    }

    #[inline(never)]
    fn binary(
        &mut self,
        operator: Operator,
        left: &Value<'p>,
        right: &Value<'p>,
        scope: &Scope<'p>,
        site: Span,
    ) -> Step<'p> {
        if let (Some(first), Some(second)) = (left.as_floating(), right.as_floating())
            && let Some(truth) = compared(operator, first.partial_cmp(&second))
        {
            if first.is_nan() || second.is_nan() {
                self.forbid(Check::NotANumber, scope, site)?;
            }
            return Ok(Value::Boolean(truth));
        }
        let result = match (operator, left, right) {
            (Operator::Equal | Operator::NotEqual, ..) => {
                Some(Value::Boolean(self.equal_operands(left, right, site)? == (operator == Operator::Equal)))
            }
            (_, Value::Integer(ty, left), Value::Integer(_, right)) => {
                return self.on_integers(operator, *ty, [left, right], scope, site);
            }
            (_, Value::Float(left), Value::Float(right)) => arithmetic(operator, *left, *right).map(Value::Float),
            (_, Value::Double(left), Value::Double(right)) => arithmetic(operator, *left, *right).map(Value::Double),
            (_, Value::Real(left), Value::Real(right)) => self.on_reals(operator, left, right, site)?,
            (Operator::BitAnd, Value::Boolean(left), Value::Boolean(right)) => Some(Value::Boolean(left & right)),
            (Operator::BitOr, Value::Boolean(left), Value::Boolean(right)) => Some(Value::Boolean(left | right)),
            (Operator::BitXor, Value::Boolean(left), Value::Boolean(right)) => Some(Value::Boolean(left ^ right)),
            (Operator::Add, Value::String(_), _) | (Operator::Add, _, Value::String(_)) => {
                let mut units = Vec::new();
                self.write_text(left, &mut units, site)?;
                self.write_text(right, &mut units, site)?;
                Some(Value::string(units))
            }
            _ => None,
        };
        result.map_or_else(|| self.unfit(if matches!(left, Value::Null) { left } else { right }, site), Ok)
    }

    fn on_integers(
        &mut self,
        operator: Operator,
        ty: IntegerType,
        [left, right]: [&Integer; 2],
        scope: &Scope<'p>,
        site: Span,
    ) -> Step<'p> {
        let words = left.words() + right.words();
        if words > 0 {
            let is_linear =
                !matches!(operator, Operator::Multiply | Operator::Divide | Operator::Remainder | Operator::Modulo);
            self.spend(if is_linear { 0 } else { left.words() * right.words() / 64 })?;
            self.reserve(8 * words as usize)?;
        }
        let exact = match operator {
            Operator::Divide | Operator::Remainder if *right == Integer::ZERO => {
                return self.fail(Check::DivisionByZero, site);
            }
            Operator::Modulo if *right <= Integer::ZERO => return self.fail(Check::PositiveModulus, site),
            Operator::Add => left.plus(right),
            Operator::Subtract => left.minus(right),
            Operator::Multiply => left.times(right),
            Operator::Divide => left.quotient(right),
            Operator::Remainder => left.remainder(right),
            Operator::Modulo => left.modulo(right),
            Operator::BitAnd => left.and(right),
            Operator::BitOr => left.or(right),
            Operator::BitXor => left.xor(right),
            Operator::ShiftLeft | Operator::ShiftRight | Operator::ShiftRightUnsigned => {
                self.shift(operator, ty, [left, right], scope, site)?
            }
            Operator::Less
            | Operator::LessEqual
            | Operator::Greater
            | Operator::GreaterEqual
            | Operator::Equal
            | Operator::NotEqual => return Ok(Value::Boolean(compared(operator, Some(left.cmp(right))) == Some(true))),
            Operator::Negate | Operator::Not | Operator::BitNot | Operator::And | Operator::Or | Operator::Implies => {
                return stop(Stop::IllTyped(site));
            }
        };
        self.fitted(ty, &exact, Check::Overflow, scope, site)
    }

    /// The count is taken modulo the width. Bits that are shifted out are no overflow.
    fn shift(
        &self,
        operator: Operator,
        ty: IntegerType,
        [number, count]: [&Integer; 2],
        scope: &Scope<'p>,
        site: Span,
    ) -> Step<'p, Integer> {
        let Some((width, _)) = ty.bits() else { return stop(Stop::IllTyped(site)) };
        let masked = count.modulo(&i64::from(width).into());
        if masked != *count && count.small() != Some(width.into()) {
            self.forbid(Check::ShiftCount, scope, site)?;
        }
        let count = masked.small().unwrap_or_default() as u32;
        let unsigned = IntegerType::Bits { width: width as u16, signed: false };
        Ok(ty.wrap(&if operator == Operator::ShiftLeft {
            number.shifted_left(count)
        } else if operator == Operator::ShiftRight {
            number.shifted_right(count)
        } else {
            unsigned.wrap(number).shifted_right(count)
        }))
    }

    fn on_reals(
        &mut self,
        operator: Operator,
        left: &BigRational,
        right: &BigRational,
        site: Span,
    ) -> Step<'p, Option<Value<'p>>> {
        let words: u64 = [left, right].iter().map(|it| (it.numer().bits() + it.denom().bits()) / 64).sum();
        self.spend(words * words)?;
        if operator == Operator::Divide && right.is_zero() {
            return self.fail(Check::DivisionByZero, site);
        }
        if let Some(truth) = compared(operator, Some(left.cmp(right))) {
            return Ok(Some(Value::Boolean(truth)));
        }
        Ok(arithmetic(operator, left.clone(), right.clone()).map(Value::real))
    }

    #[inline(never)]
    pub(super) fn eval_conversion(&mut self, number: &'p Expr, whole: &'p Expr, scope: &Scope<'p>) -> Step<'p> {
        let number = self.eval(number, scope)?;
        self.convert(&number, &whole.ty, scope, whole.span)
    }

    pub(super) fn convert(&mut self, number: &Value<'p>, to: &Type, scope: &Scope<'p>, site: Span) -> Step<'p> {
        let floating = number.as_floating();
        match (number.as_integer(), floating, IntegerType::of(to), to) {
            (Some(whole), _, Some(ty), _) => self.fitted(ty, whole, Check::Narrowing, scope, site),
            (Some(whole), _, _, Type::Float) => Ok(Value::Float(whole.to_big().to_f32().unwrap_or(f32::NAN))),
            (Some(whole), _, _, Type::Double) => Ok(Value::Double(whole.to_big().to_f64().unwrap_or(f64::NAN))),
            (Some(whole), _, _, Type::Real) => Ok(Value::real(whole.to_big().into())),
            (_, Some(floating), Some(ty), _) => self.truncate(floating, ty, scope, site),
            (_, Some(floating), _, Type::Float) => Ok(Value::Float(floating as f32)),
            (_, Some(floating), _, Type::Double) => Ok(Value::Double(floating)),
            _ => self.unfit(number, site),
        }
    }

    /// The JVM saturates at the bounds of `Long` or `Int`, and gets to a narrower type by wrapping the `Int`.
    fn truncate(&self, number: f64, ty: IntegerType, scope: &Scope<'p>, site: Span) -> Step<'p> {
        let result = ty.wrap(&if ty == IntegerType::LONG { number as i64 } else { i64::from(number as i32) }.into());
        if number.is_nan() {
            self.forbid(Check::NotANumber, scope, site)?;
        } else if BigInt::from_f64(number.trunc()).is_none_or(|whole| whole != result.to_big()) {
            self.forbid(Check::Narrowing, scope, site)?;
        }
        Ok(Value::Integer(ty, result))
    }

    pub(super) fn float_operation(&self, operation: FloatOperation, operands: &[Value<'p>], site: Span) -> Step<'p> {
        let Some(first) = operands.first() else { return stop(Stop::IllTyped(site)) };
        let bits = first.as_integer().and_then(Integer::small);
        let Some(number) = first.as_floating().or(bits.map(|_| 0.0)) else { return self.unfit(first, site) };
        // Each of these gives on a `Float` what it gives on that `Float` as a `Double`, rounded.
        let alike = |result: f64| {
            if matches!(first, Value::Float(_)) { Value::Float(result as f32) } else { Value::Double(result) }
        };
        Ok(match operation {
            FloatOperation::Same => {
                Value::Boolean(operands.last().and_then(Value::as_floating).is_some_and(|other| is_same(number, other)))
            }
            FloatOperation::IsNaN => Value::Boolean(number.is_nan()),
            FloatOperation::IsInfinite => Value::Boolean(number.is_infinite()),
            FloatOperation::Abs => alike(number.abs()),
            FloatOperation::Sqrt => alike(number.sqrt()),
            FloatOperation::Floor => alike(number.floor()),
            FloatOperation::Ceil => alike(number.ceil()),
            FloatOperation::Rint => alike(number.round_ties_even()),
            FloatOperation::Encode if matches!(first, Value::Float(_)) => Value::int(float_bits(number as f32)),
            FloatOperation::Encode => Value::Integer(IntegerType::LONG, double_bits(number).into()),
            FloatOperation::DecodeFloat => Value::Float(f32::from_bits(bits.unwrap_or_default() as u32)),
            FloatOperation::DecodeDouble => Value::Double(f64::from_bits(bits.unwrap_or_default() as u64)),
        })
    }
}

/// `None` if the operator is no comparison. Numbers with no order are unequal, and neither is less.
fn compared(operator: Operator, order: Option<Ordering>) -> Option<bool> {
    let tests = [
        (Operator::Less, Ordering::is_lt as fn(Ordering) -> bool),
        (Operator::LessEqual, Ordering::is_le),
        (Operator::Greater, Ordering::is_gt),
        (Operator::GreaterEqual, Ordering::is_ge),
        (Operator::Equal, Ordering::is_eq),
    ];
    if operator == Operator::NotEqual {
        return Some(order != Some(Ordering::Equal));
    }
    tests.into_iter().find(|(tested, _)| *tested == operator).map(|(_, holds)| order.is_some_and(holds))
}

/// `None` if the operator is not one of the five.
fn arithmetic<Number: num_traits::NumOps>(operator: Operator, left: Number, right: Number) -> Option<Number> {
    let operations = [
        (Operator::Add, Number::add as fn(Number, Number) -> Number),
        (Operator::Subtract, Number::sub),
        (Operator::Multiply, Number::mul),
        (Operator::Divide, Number::div),
        (Operator::Remainder, Number::rem),
    ];
    operations.into_iter().find(|(known, _)| *known == operator).map(|(_, operation)| operation(left, right))
}

/// Unlike `==`, it holds of two NaNs and tells the two zeros apart.
pub(super) fn is_same(left: f64, right: f64) -> bool {
    double_bits(left) == double_bits(right)
}

/// All NaNs have the same bits here, as in `floatToIntBits`.
pub(super) fn float_bits(number: f32) -> i32 {
    if number.is_nan() { 0x7fc0_0000 } else { number.to_bits() as i32 }
}

pub(super) fn double_bits(number: f64) -> i64 {
    if number.is_nan() { 0x7ff8 << 48 } else { number.to_bits() as i64 }
}
