//! What one node of a typed tree does itself, apart from evaluating its parts.
//!
//! Several passes ask which code an expression may run or what it may change. They all go through [`Action::of`], so
//! a new form of expression is classified once, and none of them can overlook it.

use ferritic_frontend::tree::walk::children;
use ferritic_frontend::tree::{Call, ClassId, Expr, ExprKind as E, Program, Type};

/// The one thing that a node does once its operands have their values.
pub enum Action<'e> {
    Calls(&'e Call),
    /// Applies a function value to these arguments.
    Applies(&'e [Expr]),
    /// Builds an instance of the class at these type arguments, which runs its initialisers.
    Builds(ClassId, &'e [Type]),
    /// Assigns to this target.
    Assigns(&'e Expr),
    /// A loop or a `return`.
    Jumps,
    /// Runs no code but its parts, and changes nothing.
    Computes,
}

impl<'e> Action<'e> {
    pub fn of(expr: &'e Expr) -> Action<'e> {
        match &expr.kind {
            E::Call(call) => Action::Calls(call),
            E::Apply(_, args) => Action::Applies(args),
            E::New(_) if let Type::Class(class, args) = &expr.ty => Action::Builds(*class, args),
            E::Assign(target, _) => Action::Assigns(target),
            E::While { .. } | E::Return(_) => Action::Jumps,
            E::Literal(_) | E::Variable(_) | E::This | E::Lambda(..) | E::Field(..) | E::Project(..) => {
                Action::Computes
            }
            E::New(_) | E::Tuple(_) | E::Repeated(_) | E::Operator(..) => Action::Computes,
            E::Convert(_) | E::Upcast(_) | E::Cast(_) | E::If(..) | E::Match(..) | E::Block(..) => Action::Computes,
            E::Ensuring { .. } | E::Require(_) | E::Assert(_) | E::Decreases(_) => Action::Computes,
            E::Throw | E::Unimplemented | E::Hidden => Action::Computes,
        }
    }
}

/// The receiver of a call, if it has one, and then its arguments.
pub fn operands(call: &Call) -> impl Iterator<Item = &Expr> {
    call.receiver.as_deref().into_iter().chain(&call.args)
}

/// The parts of a node that the JVM may run. No measure ever runs, and neither do the library's own contracts.
pub fn parts_that_run<'e>(program: &'e Program, expr: &'e Expr, is_library: bool) -> Vec<&'e Expr> {
    if is_library && let E::Ensuring { body, .. } = &expr.kind {
        return vec![body];
    }
    let is_library_check = is_library && matches!(expr.kind, E::Require(_) | E::Assert(_));
    if is_library_check || matches!(expr.kind, E::Decreases(_)) { Vec::new() } else { children(program, expr) }
}

/// An expression without the upcasts and the braces around it.
pub fn unwrapped(expr: &Expr) -> &Expr {
    if let E::Upcast(inner) = &expr.kind {
        return unwrapped(inner);
    }
    if let E::Block(statements, result) = &expr.kind
        && statements.is_empty()
    {
        return unwrapped(result);
    }
    expr
}

pub fn is_variable(expr: &Expr) -> bool {
    matches!(unwrapped(expr).kind, E::Variable(_) | E::This)
}

/// The call in a lambda's body that only passes values on to a method, as `f _` does.
pub fn called_with_variables(body: &Expr) -> Option<&Call> {
    let E::Call(call) = &unwrapped(body).kind else { return None };
    operands(call).all(is_variable).then_some(call)
}
