//! Refuses a number that scalac may convert to fit a union.
//!
//! `val n: Long | String = 1` holds a `Long` on the JVM. Here the union is `Any` while code is typed, so the `Int` would
//! stay as it is. The finished program is therefore searched for numbers that become an `Any`. One that is given
//! straight for a declared type is held against that type, and any other against every union of the program.

use ferritic_source::Span;

use super::expressions::is_number;
use super::{Typed, error};
use crate::error::Unsupported;
use crate::tree::walk::children;
use crate::tree::{ClassId, Expr, ExprKind, Origin, Program, Statement, Type, VariableId};

/// A written union with a type of numbers among its choices.
pub struct NumberUnion {
    /// The variable of its refinement, where that is kept.
    pub variable: Option<VariableId>,
    pub choices: Vec<Type>,
    pub text: String,
}

/// An expression, with the type that is declared for its value if there is one.
type Given<'p> = (&'p Expr, Option<&'p Type>);

pub fn refuse_converted_numbers(
    program: &Program,
    unions: &[NumberUnion],
    is_users: impl Fn(Span) -> bool,
) -> Typed<()> {
    if unions.is_empty() {
        return Ok(());
    }
    let mut pending: Vec<Given> = Vec::new();
    for (_, function) in program.functions().filter(|(_, function)| is_users(function.span)) {
        // An override may have inherited its result type, without the refinement.
        let declared = Some(&function.result).filter(|ty| function.overrides.is_empty() || !ty.is_plain());
        pending.extend(function.body.iter().map(|body| (body, declared)));
    }
    for (_, class) in program.classes().filter(|(_, class)| is_users(class.span)) {
        for parent in &class.parents {
            pending.extend(for_fields(program, parent.class, &parent.args));
        }
        pending.extend(class.statements.iter().map(|statement| (statement, None)));
    }
    while let Some((expr, declared)) = pending.pop() {
        if let ExprKind::Upcast(inner) = &expr.kind
            && let Some(union) =
                unions.iter().find(|union| union.may_be(declared) && union.converts(&inner.ty, &expr.ty))
        {
            return error(expr.span, Unsupported::NumberForUnion { union: union.text.clone() });
        }
        pending.extend(parts(program, expr, declared));
    }
    Ok(())
}

impl NumberUnion {
    fn may_be(&self, declared: Option<&Type>) -> bool {
        match declared {
            Some(Type::Any) => false,
            Some(Type::Refined(variable, base, _)) => self.variable == Some(*variable) || self.may_be(Some(base)),
            _ => true,
        }
    }

    /// Whether the upcast makes an `Any` of a number that is none of the choices.
    fn converts(&self, from: &Type, to: &Type) -> bool {
        match to {
            Type::Any => is_number(from) && !self.choices.contains(from),
            _ => from.inner_types().zip(to.inner_types()).any(|(from, to)| self.converts(from, to)),
        }
    }
}

fn for_fields<'p>(program: &'p Program, class: ClassId, args: &'p [Expr]) -> Vec<Given<'p>> {
    let fields = &program[class].fields;
    args.iter().enumerate().map(|(at, arg)| (arg, fields.get(at).map(|field| &field.ty))).collect()
}

/// The expressions directly inside one, without the bodies of local functions.
fn parts<'p>(program: &'p Program, expr: &'p Expr, declared: Option<&'p Type>) -> Vec<Given<'p>> {
    // A temporary has lost the refinement of its parameter.
    let of_variable =
        |id: VariableId| Some(&program[id].ty).filter(|ty| program[id].origin == Origin::Written || !ty.is_plain());
    let mut parts: Vec<Given> = Vec::new();
    match (&expr.kind, &expr.ty) {
        (ExprKind::Call(call), _) => {
            parts.extend(call.receiver.as_deref().map(|receiver| (receiver, None)));
            parts.extend(call.args.iter().zip(&program[call.function].params).map(|(arg, &it)| (arg, of_variable(it))));
        }
        (ExprKind::New(args), &Type::Class(class, _)) if !args.is_empty() => return for_fields(program, class, args),
        (ExprKind::Block(statements, result), _) => {
            for statement in statements {
                match statement {
                    Statement::Let(variable, value) => parts.push((value, of_variable(*variable))),
                    Statement::Expr(value) => parts.push((value, Some(&Type::Any))),
                    Statement::Destructure(_, value) => parts.push((value, None)),
                    Statement::Function(_) => {}
                }
            }
            parts.push((result, declared));
        }
        (ExprKind::Assign(target, value), _) if let ExprKind::Variable(variable) = target.kind => {
            parts.push((value, of_variable(variable)));
        }
        (ExprKind::If(condition, then, otherwise), _) => {
            parts.extend([(&**condition, None), (then, declared), (otherwise, declared)]);
        }
        (ExprKind::Match(scrutinee, cases), _) => {
            parts.push((scrutinee, None));
            for case in cases {
                parts.extend(case.guard.iter().map(|guard| (guard, None)).chain([(&case.body, declared)]));
            }
        }
        (ExprKind::Ensuring { body, condition, .. }, _) => parts.extend([(&**body, declared), (condition, None)]),
        _ => parts.extend(children(program, expr).into_iter().map(|child| (child, None))),
    }
    parts
}
