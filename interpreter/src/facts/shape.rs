//! Compares the code of two lambdas, up to the names of their variables.
//!
//! Functions are equal if they have the same shape and equal captures. This gives the first half, and says which
//! captures must then be equal.

use std::mem::discriminant;

use ferritic_frontend::tree::walk::{children, patterns_in, subpatterns};
use ferritic_frontend::tree::{
    ClassId, Expr, ExprKind, FunctionId, Owner, PatternKind, Program, Statement, Type, VariableId,
};
use rustc_hash::FxHashMap;

use super::{Capture, unwrapped};

/// `None` if the shapes differ. Otherwise what the two read from around them, place by place.
pub fn paired_captures(tree: &Program, left: &Expr, right: &Expr) -> Option<Vec<(Capture, Capture)>> {
    let mut bound: FxHashMap<VariableId, VariableId> = FxHashMap::default();
    let mut captures = Vec::new();
    let mut pending = vec![(left, right)];
    while let Some((left, right)) = pending.pop() {
        let (left, right) = (unwrapped(left), unwrapped(right));
        if let (Some(own), Some(other)) = (read_by(left), read_by(right)) {
            let partner = if let Capture::Variable(variable) = own { bound.get(&variable) } else { None };
            match partner {
                Some(partner) if other == Capture::Variable(*partner) => {}
                Some(_) => return None,
                None => captures.push((own, other)),
            }
            continue;
        }
        let (left_binders, right_binders) = (binders(tree, left), binders(tree, right));
        let (left_parts, right_parts) = (children(tree, left), children(tree, right));
        if !is_same_node(tree, left, right)
            || left_binders.len() != right_binders.len()
            || left_parts.len() != right_parts.len()
        {
            return None;
        }
        bound.extend(left_binders.into_iter().zip(right_binders));
        pending.extend(left_parts.into_iter().zip(right_parts));
    }
    Some(captures)
}

fn read_by(expr: &Expr) -> Option<Capture> {
    if let ExprKind::Variable(variable) = expr.kind {
        return Some(Capture::Variable(variable));
    }
    matches!(expr.kind, ExprKind::This).then_some(Capture::This)
}

/// The variables that a node binds for the expressions inside it.
fn binders(tree: &Program, expr: &Expr) -> Vec<VariableId> {
    let mut found = Vec::new();
    if let ExprKind::Lambda(params, _) = &expr.kind {
        found.extend(params);
    } else if let ExprKind::Ensuring { result, .. } = &expr.kind {
        found.push(*result);
    } else if let ExprKind::Block(statements, _) = &expr.kind {
        for statement in statements {
            match statement {
                Statement::Let(variable, _) => found.push(*variable),
                Statement::Function(function) => found.extend(&tree[*function].params),
                Statement::Destructure(..) | Statement::Expr(_) => {}
            }
        }
    }
    for pattern in patterns_in(expr).into_iter().flat_map(subpatterns) {
        if let PatternKind::Bind(variable, _) = pattern.kind {
            found.push(variable);
        } else if let PatternKind::Extractor { subject, result, .. } = pattern.kind {
            found.extend([subject, result]);
        }
    }
    found
}

fn class_of(ty: &Type) -> Option<ClassId> {
    if let Type::Class(class, _) = ty { Some(*class) } else { None }
}

/// Compares all of a node but the expressions inside it.
fn is_same_node(tree: &Program, left: &Expr, right: &Expr) -> bool {
    let pattern_shapes = |expr| {
        let parts = patterns_in(expr).into_iter().flat_map(subpatterns);
        parts.map(|pattern| (discriminant(&pattern.kind), class_of(&pattern.ty))).collect::<Vec<_>>()
    };
    match (&left.kind, &right.kind) {
        (ExprKind::Literal(own), ExprKind::Literal(other)) => own == other && left.ty == right.ty,
        (ExprKind::Operator(own, _), ExprKind::Operator(other, _)) => own == other,
        (ExprKind::Project(_, own), ExprKind::Project(_, other)) => own == other,
        (ExprKind::Field(_, own_class, own), ExprKind::Field(_, class, other)) => (own_class, own) == (class, other),
        (ExprKind::New(_), ExprKind::New(_)) => class_of(&left.ty) == class_of(&right.ty),
        (ExprKind::Convert(_), ExprKind::Convert(_)) => left.ty == right.ty,
        (ExprKind::Call(own), ExprKind::Call(other)) => {
            let is_defined_inside = |function: FunctionId| tree[function].owner == Owner::Local;
            own.function == other.function
                || is_defined_inside(own.function) && tree[own.function].name == tree[other.function].name
        }
        (own, other) => discriminant(own) == discriminant(other) && pattern_shapes(left) == pattern_shapes(right),
    }
}
