//! A visitor of the whole typed tree, which may change it in place.
//!
//! Unlike the lists of [`super::walk`], it goes into every type and every expression inside a type, and it tells where
//! each variable is bound. An implementation overrides the methods that it cares about, and calls the matching
//! `walk_` function to go on into the parts.

use std::sync::Arc;

use super::{Class, Expr, ExprKind, Function, FunctionId, Pattern, PatternKind, Statement, Type, VariableId};

pub trait Rewriter: Sized {
    fn expr(&mut self, expr: &mut Expr) {
        walk_expr(self, expr);
    }

    fn pattern(&mut self, pattern: &mut Pattern) {
        walk_pattern(self, pattern);
    }

    fn ty(&mut self, ty: &mut Type) {
        walk_type(self, ty);
    }

    /// Called where a variable is bound, before its uses.
    fn binder(&mut self, _variable: &mut VariableId) {}

    /// Called where a local function is defined. Its body is in the program's table, so the walk does not enter it.
    fn local_function(&mut self, _function: FunctionId) {}
}

pub fn walk_type(rewriter: &mut impl Rewriter, ty: &mut Type) {
    for part in ty.inner_types_mut() {
        rewriter.ty(part);
    }
    if let Type::Refined(binder, ..) = ty {
        rewriter.binder(binder);
    }
    if let Type::Refined(_, _, embedded) | Type::IndexedAt(_, embedded) = ty {
        rewriter.expr(Arc::make_mut(&mut embedded.0));
    }
}

pub fn walk_function(rewriter: &mut impl Rewriter, function: &mut Function) {
    for param in &mut function.params {
        rewriter.binder(param);
    }
    rewriter.ty(&mut function.result);
    if let Some(body) = &mut function.body {
        rewriter.expr(body);
    }
}

/// Visits the parents, fields and statements of a class, but not its members.
pub fn walk_class(rewriter: &mut impl Rewriter, class: &mut Class) {
    for parent in &mut class.parents {
        for ty in &mut parent.type_args {
            rewriter.ty(ty);
        }
        for arg in &mut parent.args {
            rewriter.expr(arg);
        }
    }
    for field in &mut class.fields {
        rewriter.ty(&mut field.ty);
    }
    for statement in &mut class.statements {
        rewriter.expr(statement);
    }
}

pub fn walk_expr(rewriter: &mut impl Rewriter, expr: &mut Expr) {
    rewriter.ty(&mut expr.ty);
    match &mut expr.kind {
        ExprKind::Literal(_) | ExprKind::Variable(_) | ExprKind::This => {}
        ExprKind::Throw | ExprKind::Unimplemented | ExprKind::Hidden => {}
        ExprKind::Call(call) => {
            for ty in &mut call.type_args {
                rewriter.ty(ty);
            }
            if let Some(receiver) = &mut call.receiver {
                rewriter.expr(receiver);
            }
            for arg in &mut call.args {
                rewriter.expr(arg);
            }
        }
        ExprKind::Apply(function, args) => {
            rewriter.expr(function);
            for arg in args.iter_mut() {
                rewriter.expr(arg);
            }
        }
        ExprKind::Lambda(params, body) => {
            for param in params.iter_mut() {
                rewriter.binder(param);
            }
            rewriter.expr(body);
        }
        ExprKind::New(parts)
        | ExprKind::Tuple(parts)
        | ExprKind::Repeated(parts)
        | ExprKind::Operator(_, parts)
        | ExprKind::Decreases(parts) => {
            for part in parts.iter_mut() {
                rewriter.expr(part);
            }
        }
        ExprKind::Field(inner, ..)
        | ExprKind::Project(inner, _)
        | ExprKind::Convert(inner)
        | ExprKind::Upcast(inner)
        | ExprKind::Cast(inner)
        | ExprKind::Require(inner)
        | ExprKind::Assert(inner)
        | ExprKind::Return(inner) => rewriter.expr(inner),
        ExprKind::If(condition, then, otherwise) => {
            rewriter.expr(condition);
            rewriter.expr(then);
            rewriter.expr(otherwise);
        }
        ExprKind::Match(scrutinee, cases) => {
            rewriter.expr(scrutinee);
            for case in cases {
                rewriter.pattern(&mut case.pattern);
                if let Some(guard) = &mut case.guard {
                    rewriter.expr(guard);
                }
                rewriter.expr(&mut case.body);
            }
        }
        ExprKind::Block(statements, result) => {
            for statement in statements.iter_mut() {
                walk_statement(rewriter, statement);
            }
            rewriter.expr(result);
        }
        ExprKind::Ensuring { body, result, condition } => {
            rewriter.expr(body);
            rewriter.binder(result);
            rewriter.expr(condition);
        }
        ExprKind::While { condition, body, invariants, .. } => {
            rewriter.expr(condition);
            rewriter.expr(body);
            for invariant in invariants.iter_mut() {
                rewriter.expr(invariant);
            }
        }
        ExprKind::Assign(target, value) => {
            rewriter.expr(target);
            rewriter.expr(value);
        }
    }
}

fn walk_statement(rewriter: &mut impl Rewriter, statement: &mut Statement) {
    match statement {
        Statement::Let(variable, value) => {
            rewriter.expr(value);
            rewriter.binder(variable);
        }
        Statement::Destructure(pattern, value) => {
            rewriter.expr(value);
            rewriter.pattern(pattern);
        }
        Statement::Function(function) => rewriter.local_function(*function),
        Statement::Expr(expr) => rewriter.expr(expr),
    }
}

pub fn walk_pattern(rewriter: &mut impl Rewriter, pattern: &mut Pattern) {
    rewriter.ty(&mut pattern.ty);
    match &mut pattern.kind {
        PatternKind::Wildcard | PatternKind::TypeTest => {}
        PatternKind::Bind(variable, inner) => {
            rewriter.binder(variable);
            rewriter.pattern(inner);
        }
        PatternKind::Constructor(parts) | PatternKind::Tuple(parts) | PatternKind::Alternatives(parts) => {
            for part in parts.iter_mut() {
                rewriter.pattern(part);
            }
        }
        PatternKind::Equals(value) => rewriter.expr(value),
        PatternKind::Extractor { subject, call, result, succeeded, parts } => {
            rewriter.binder(subject);
            rewriter.expr(call);
            rewriter.binder(result);
            rewriter.expr(succeeded);
            for (value, part) in parts {
                rewriter.expr(value);
                rewriter.pattern(part);
            }
        }
    }
}
