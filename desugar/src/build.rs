//! Makes pieces of typed trees, for the passes that rewrite one tree into another.
//!
//! Each function works out the type and the span of the node that it makes from those of the parts.

use ferritic_frontend::tree::walk::subexpressions;
use ferritic_frontend::tree::{
    Annotations, Call, Class, ClassId, Expr, ExprKind as E, Function, FunctionId, FunctionKind, Literal, Operator,
    Origin, Owner, Program, Statement, Type, Variable, VariableId,
};
use ferritic_source::Span;

pub fn expr(kind: E, ty: Type, span: Span) -> Expr {
    Expr { kind, ty, span, is_ghost: false, used_objects: Box::default(), is_inline_match: false, is_retyped: false }
}

pub fn unit(span: Span) -> Expr {
    expr(E::Literal(Literal::Unit), Type::Unit, span)
}

pub fn boolean(value: bool, span: Span) -> Expr {
    expr(E::Literal(Literal::Boolean(value)), Type::Boolean, span)
}

pub fn integer(value: usize, ty: Type, span: Span) -> Expr {
    expr(E::Literal(Literal::Integer(value.into())), ty, span)
}

/// An operator whose result is a Boolean.
pub fn test(operator: Operator, operands: Vec<Expr>) -> Expr {
    let span = operands[0].span;
    expr(E::Operator(operator, operands), Type::Boolean, span)
}

/// The conjunction of some conditions, or `None` if there are none.
pub fn all(conditions: impl IntoIterator<Item = Expr>) -> Option<Expr> {
    conditions.into_iter().reduce(|all, next| test(Operator::And, vec![all, next]))
}

pub fn conditional(condition: Expr, then: Expr, otherwise: Expr) -> Expr {
    let (ty, span) = (then.ty.clone(), condition.span);
    expr(E::If(condition.into(), then.into(), otherwise.into()), ty, span)
}

/// `&&`, `||` or `==>` as an `if`, which shows that the right operand does not always run.
pub fn short_circuit(operator: Operator, left: Expr, right: Expr, span: Span) -> Expr {
    let decided_by_left = boolean(operator != Operator::And, span);
    let (then, otherwise) = if operator == Operator::Or { (decided_by_left, right) } else { (right, decided_by_left) };
    // Explanations find values by span, and would take that of the whole for the value of `left`.
    Expr { span, ..conditional(left, then, otherwise) }
}

/// The result alone if there are no statements.
pub fn block(statements: Vec<Statement>, result: Expr) -> Expr {
    let (ty, span) = (result.ty.clone(), result.span);
    if statements.is_empty() { result } else { expr(E::Block(statements, result.into()), ty, span) }
}

pub fn ensuring(body: Expr, result: VariableId, condition: Expr) -> Expr {
    let (ty, span) = (body.ty.clone(), body.span);
    expr(E::Ensuring { body: body.into(), result, condition: condition.into() }, ty, span)
}

/// The value itself if it has the type already.
pub fn upcast(value: Expr, ty: &Type) -> Expr {
    let span = value.span;
    if value.ty == *ty { value } else { expr(E::Upcast(value.into()), ty.clone(), span) }
}

/// A tuple of a value and the new states that go with it, or the value alone if there are none.
pub fn packed(value: Expr, states: Vec<Expr>) -> Expr {
    if states.is_empty() {
        return value;
    }
    let span = value.span;
    let ty = packed_type(value.ty.clone(), states.iter().map(|state| state.ty.clone()).collect());
    expr(E::Tuple(std::iter::once(value).chain(states).collect()), ty, span)
}

pub fn packed_type(value: Type, states: Vec<Type>) -> Type {
    if states.is_empty() { value } else { Type::Tuple(std::iter::once(value).chain(states).collect()) }
}

pub fn project(tuple: &Expr, component: usize) -> Expr {
    let Type::Tuple(components) = &tuple.ty else { unreachable!("only a tuple is taken apart") };
    expr(E::Project(tuple.clone().into(), component), components[component].clone(), tuple.span)
}

/// A call with no type arguments.
pub fn call(function: FunctionId, receiver: Option<Expr>, args: Vec<Expr>, ty: Type, span: Span) -> Expr {
    let call = Call { function, receiver: receiver.map(Box::new), is_super: false, type_args: Vec::new(), args };
    expr(E::Call(call), ty, span)
}

pub fn read(program: &Program, variable: VariableId, span: Span) -> Expr {
    expr(E::Variable(variable), program[variable].ty.clone(), span)
}

/// Whether an expression needs no variable of its own in order to be used twice, or later.
pub fn is_atom(expr: &Expr) -> bool {
    matches!(expr.kind, E::Variable(_) | E::This | E::Literal(_) | E::Lambda(..) | E::Repeated(_))
}

pub fn add_variable(program: &mut Program, variable: Variable) -> VariableId {
    program.variables.push(variable);
    VariableId(program.variables.len() as u32 - 1)
}

/// Adds a `val` with no annotations.
pub fn add_val(program: &mut Program, name: &str, origin: Origin, ty: Type, span: Span) -> VariableId {
    let annotations = Annotations::default();
    add_variable(program, Variable { name: name.into(), origin, span, ty, mutable: false, annotations })
}

/// Adds a `val` that stands for nothing with a name in the source.
pub fn add_temporary(program: &mut Program, name: &str, ty: Type, span: Span) -> VariableId {
    add_val(program, name, Origin::Generated, ty, span)
}

/// A local function with no parameters and no body yet.
pub fn function(name: &str, result: Type, span: Span) -> Function {
    Function {
        name: name.into(),
        qualified_name: name.into(),
        span,
        name_span: span,
        known: None,
        loop_kind: None,
        constant: None,
        is_inlined: false,
        construction: None,
        kind: FunctionKind::Def,
        owner: Owner::Local,
        annotations: Annotations::default(),
        is_final: false,
        is_private: false,
        type_params: Vec::new(),
        params: Vec::new(),
        result,
        body: None,
        overrides: Vec::new(),
    }
}

pub fn add_function(program: &mut Program, function: Function) -> FunctionId {
    program.functions.push(Some(function));
    FunctionId(program.functions.len() as u32 - 1)
}

pub fn function_mut(program: &mut Program, id: FunctionId) -> &mut Function {
    program.functions[id.0 as usize].as_mut().expect("a function that the tree mentions is reached")
}

pub fn class_mut(program: &mut Program, id: ClassId) -> &mut Class {
    program.classes[id.0 as usize].as_mut().expect("a class that the tree mentions is reached")
}

pub fn remove_body(program: &mut Program, id: FunctionId) {
    let Some(body) = function_mut(program, id).body.take() else { return };
    remove_local_functions(program, &body);
}

/// For code that is dropped.
pub fn remove_local_functions(program: &mut Program, code: &Expr) {
    let mut locals = Vec::new();
    for part in subexpressions(program, code) {
        let E::Block(statements, _) = &part.kind else { continue };
        for statement in statements {
            if let Statement::Function(local) = statement {
                locals.push(*local);
            }
        }
    }
    for local in locals {
        program.functions[local.0 as usize] = None;
    }
}
