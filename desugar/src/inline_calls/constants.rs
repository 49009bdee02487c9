//! Works out the constants that end an expansion.

use ferritic_frontend::tree::walk::subexpressions;
use ferritic_frontend::tree::{Expr, ExprKind as E, Literal, Operator, Program, Type};
use num_bigint::BigInt;

/// The argument, with a literal in the place of a constant. One that is passed by name is a lambda.
pub fn with_constant(program: &Program, arg: &Expr) -> Expr {
    let mut folded = arg.clone();
    let value = if let E::Lambda(_, body) = &mut folded.kind { &mut **body } else { &mut folded };
    if let Some(literal) = constant(program, value) {
        value.is_retyped |= exact_constant(program, value).is_none();
        value.kind = E::Literal(literal);
    }
    folded
}

/// The value of a Boolean or an integer that is known without running anything. What overflows has none.
pub fn constant(program: &Program, code: &Expr) -> Option<Literal> {
    let code = without_empty_blocks(code);
    let fitting = |value: BigInt| {
        let Type::Bits { width, signed: true } = code.ty else { return None };
        let limit = BigInt::from(1) << (width - 1);
        (-&limit <= value && value < limit).then_some(Literal::Integer(value))
    };
    if let E::Literal(literal @ (Literal::Boolean(_) | Literal::Integer(_))) = &code.kind {
        return Some(literal.clone());
    }
    if let E::Call(call) = &code.kind
        && let Some(value) = &program[call.function].constant
        && call.receiver.is_none()
    {
        return constant(program, value);
    }
    if let E::Convert(inner) = &code.kind {
        let Literal::Integer(value) = constant(program, inner)? else { return None };
        return fitting(value);
    }
    let E::Operator(operator, operands) = &code.kind else { return None };
    let operands: Vec<Literal> = operands.iter().map(|operand| constant(program, operand)).collect::<Option<_>>()?;
    use {Literal::Boolean, Literal::Integer, Operator as O};
    match (operator, &operands[..]) {
        (O::Negate, [Integer(a)]) => fitting(-a),
        (O::Add, [Integer(a), Integer(b)]) => fitting(a + b),
        (O::Subtract, [Integer(a), Integer(b)]) => fitting(a - b),
        (O::Multiply, [Integer(a), Integer(b)]) => fitting(a * b),
        (O::Divide, [Integer(a), Integer(b)]) if *b != BigInt::ZERO => fitting(a / b),
        (O::Remainder, [Integer(a), Integer(b)]) if *b != BigInt::ZERO => fitting(a % b),
        (O::Less, [Integer(a), Integer(b)]) => Some(Boolean(a < b)),
        (O::LessEqual, [Integer(a), Integer(b)]) => Some(Boolean(a <= b)),
        (O::Greater, [Integer(a), Integer(b)]) => Some(Boolean(a > b)),
        (O::GreaterEqual, [Integer(a), Integer(b)]) => Some(Boolean(a >= b)),
        (O::Equal, [a, b]) => Some(Boolean(a == b)),
        (O::NotEqual, [a, b]) => Some(Boolean(a != b)),
        (O::Not, [Boolean(a)]) => Some(Boolean(!a)),
        (O::And, [Boolean(a), Boolean(b)]) => Some(Boolean(*a && *b)),
        (O::Or, [Boolean(a), Boolean(b)]) => Some(Boolean(*a || *b)),
        _ => None,
    }
}

/// The value of an expression, if it is a constant for scalac too. A `BigInt` is none, nor is what comes from one.
pub fn exact_constant(program: &Program, code: &Expr) -> Option<Literal> {
    let is_folded = |part: &Expr| {
        !part.is_retyped
            && matches!(
                part.ty,
                Type::Boolean | Type::Char | Type::String | Type::Bits { width: 32 | 64, signed: true }
            )
    };
    if !subexpressions(program, code).all(is_folded) {
        return None;
    }
    if let E::Literal(literal) = &without_empty_blocks(code).kind {
        Some(literal.clone())
    } else {
        constant(program, code)
    }
}

/// An `inline` parameter leaves such a block around its argument.
pub fn without_empty_blocks(mut code: &Expr) -> &Expr {
    while let E::Block(statements, result) = &code.kind
        && statements.is_empty()
    {
        code = result;
    }
    code
}
