//! Replaces each call of an `@ignore inline def` by its body, as scalac does before Stainless sees a program.
//!
//! Such a function is verified only where it is called, with what is known there. It may call itself: arithmetic on
//! constants is worked out, and an `if` on a constant loses its other branch, so that the expansion comes to an end.

use ferritic_frontend::tree::rewrite::{Rewriter, walk_class, walk_expr, walk_function};
use ferritic_frontend::tree::walk::{subexpressions, value_mut};
use ferritic_frontend::tree::{
    Annotation, Call, ClassId, Expr, ExprKind as E, FunctionId, Literal, Operator, Owner, Program, Statement, Type,
};
use ferritic_source::Span;
use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use crate::build;
use crate::copy::Copier;
use crate::errors::{Errors, JvmMismatch, error_at, unless_errors};
use crate::ghost_code::mark_as_ghost;

/// scalac's own limit on calls inside calls.
const DEEPEST: usize = 32;
/// How many calls one written call may lead to.
const MOST_CALLS: usize = 10_000;

pub fn expand(program: &mut Program) -> Result<(), Errors> {
    let (expanded, mut others): (Vec<FunctionId>, Vec<FunctionId>) =
        program.functions().map(|(id, _)| id).partition(|id| program[*id].annotations.has(Annotation::Expanded));
    if expanded.is_empty() {
        return Ok(());
    }
    // A local function is expanded with the code around it, which may also drop it.
    others.retain(|id| program[*id].owner != Owner::Local);
    let classes: Vec<ClassId> = program.classes().map(|(id, _)| id).collect();
    let mut expander = Expander { program, depth: 0, calls: 0, errors: Vec::new() };
    for id in others {
        expander.local_function(id);
    }
    for id in classes {
        let mut class = expander.program[id].clone();
        walk_class(&mut expander, &mut class);
        *build::class_mut(expander.program, id) = class;
    }
    let Expander { program, errors, .. } = expander;
    for id in expanded {
        // The function itself stays, so that a call in a type is refused with its position.
        build::remove_body(program, id);
    }
    unless_errors(errors, ())
}

struct Expander<'p> {
    program: &'p mut Program,
    /// How many expansions lie around the code at hand.
    depth: usize,
    /// How many the outermost one has led to.
    calls: usize,
    errors: Errors,
}

impl Rewriter for Expander<'_> {
    fn expr(&mut self, code: &mut Expr) {
        if self.depth > 0
            && let E::If(condition, then, otherwise) = &code.kind
            && let Some(Literal::Boolean(holds)) = constant(self.program, condition)
        {
            let (taken, dropped) = if holds { (then, otherwise) } else { (otherwise, then) };
            build::remove_local_functions(self.program, dropped);
            *code = Expr::clone(taken);
            return self.expr(code);
        }
        walk_expr(self, code);
        if let E::Call(call) = &code.kind
            && self.program[call.function].annotations.has(Annotation::Expanded)
            && self.may_expand(call.function, code.span)
        {
            let mut expansion = self.body_for(call, code);
            if code.is_ghost {
                mark_as_ghost(self.program, &mut expansion);
            }
            self.depth += 1;
            self.expr(&mut expansion);
            self.depth -= 1;
            *code = expansion;
        }
    }

    fn ty(&mut self, _: &mut Type) {}

    fn local_function(&mut self, id: FunctionId) {
        let mut function = self.program[id].clone();
        walk_function(self, &mut function);
        *build::function_mut(self.program, id) = function;
    }
}

impl Expander<'_> {
    fn may_expand(&mut self, id: FunctionId, site: Span) -> bool {
        self.calls = if self.depth == 0 { 1 } else { self.calls + 1 };
        let function = &self.program[id];
        let is_return = |part: &Expr| matches!(part.kind, E::Return(_));
        let has_plain_body =
            function.body.as_ref().is_some_and(|body| !subexpressions(self.program, body).any(is_return));
        let name = function.name.clone();
        let refusal = if !has_plain_body || function.annotations.has(Annotation::Extern) {
            JvmMismatch::NotExpandable { function: name }
        } else if self.depth == DEEPEST || self.calls > MOST_CALLS {
            JvmMismatch::EndlessExpansion { function: name, depth: DEEPEST, calls: MOST_CALLS }
        } else {
            return true;
        };
        // One error is enough, and the calls beside this one would each lead as deep.
        if self.calls <= MOST_CALLS + 1 {
            self.errors.push(error_at(site, refusal));
        }
        self.calls = MOST_CALLS + 1;
        false
    }

    /// A copy of the callee's body, after `val`s for the arguments that are neither constants nor code.
    fn body_for(&mut self, call: &Call, whole: &Expr) -> Expr {
        let function = self.program[call.function].clone();
        let span = whole.span;
        let mut values = FxHashMap::default();
        let mut evaluated = Vec::new();
        let mut statements = Vec::new();
        for (&param, arg) in function.params.iter().zip(&call.args) {
            let value = with_constant(self.program, arg);
            if matches!(value.kind, E::Literal(_) | E::Lambda(..)) && self.program[param].ty.is_plain() {
                values.insert(param, value);
            } else {
                statements.push(Statement::Let(param, build::unit(span)));
                evaluated.push(value);
            }
        }
        // This keeps a contract of the body from becoming one of the caller.
        statements.push(Statement::Expr(build::unit(span)));
        let mut body = function.body.expect("a function with no body is refused");
        if !function.result.is_plain() {
            let result = build::add_temporary(self.program, "result", function.result, span);
            body = build::block(vec![Statement::Let(result, body)], build::read(self.program, result, span));
        }
        let mut copy = Expr { span, ..build::block(statements, body) };
        let substituted: Vec<Expr> = values.values().cloned().collect();
        let copier = Copier::new(self.program).with_types(function.type_params, call.type_args.clone());
        copier.with_values(None, values).expr(&mut copy);
        // Each use has got a copy of its own.
        for value in &substituted {
            build::remove_local_functions(self.program, value);
        }
        let E::Block(statements, _) = &mut copy.kind else { unreachable!("the copy of a block is one") };
        for (place, value) in statements.iter_mut().filter_map(value_mut).zip(evaluated) {
            *place = value;
        }
        copy
    }
}

/// The argument, with a literal in the place of a constant. One that is passed by name is a lambda.
fn with_constant(program: &Program, arg: &Expr) -> Expr {
    let mut folded = arg.clone();
    let value = if let E::Lambda(_, body) = &mut folded.kind { &mut **body } else { &mut folded };
    if let Some(literal) = constant(program, value) {
        value.kind = E::Literal(literal);
    }
    folded
}

/// The value of a Boolean or an integer that is known without running anything. What overflows has none.
fn constant(program: &Program, code: &Expr) -> Option<Literal> {
    let fitting = |value: BigInt| {
        let Type::Bits { width, signed: true } = code.ty else { return None };
        let limit = BigInt::from(1) << (width - 1);
        (-&limit <= value && value < limit).then_some(Literal::Integer(value))
    };
    if let E::Literal(literal @ (Literal::Boolean(_) | Literal::Integer(_))) = &code.kind {
        return Some(literal.clone());
    }
    if let E::Call(call) = &code.kind
        && program[call.function].is_constant
        && call.receiver.is_none()
    {
        return constant(program, program[call.function].body.as_ref()?);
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
