//! Lists the parts of an expression, a pattern or a type, directly inside it or at any depth.
//!
//! A search is then a plain iterator, as in `subexpressions(program, body).any(..)`. The types in an expression are not
//! among its parts: code that must visit those too, or the places where variables are bound, uses [`super::rewrite`].

pub use super::types::{plain, substitute};
use super::{Expr, ExprKind as E, Operator, Pattern, PatternKind, Program, Statement, Type};

/// The outermost expressions of a program: the bodies of its functions, and what its classes run when they are built.
/// A local function's body is among them, and is also a child of the block that defines it.
pub fn roots(program: &Program) -> impl Iterator<Item = &Expr> {
    let constructions = program
        .classes()
        .flat_map(|(_, class)| class.parents.iter().flat_map(|parent| &parent.args).chain(&class.statements));
    program.functions().filter_map(|(_, function)| function.body.as_ref()).chain(constructions)
}

/// The expressions directly inside one, those of its patterns and local functions included.
pub fn children<'a>(program: &'a Program, expr: &'a Expr) -> Vec<&'a Expr> {
    let mut found = Vec::new();
    match &expr.kind {
        E::Literal(_) | E::Variable(_) | E::This | E::Throw | E::Unimplemented | E::Hidden => {}
        E::Call(call) => found.extend(call.receiver.as_deref().into_iter().chain(&call.args)),
        E::Apply(function, args) => found.extend(std::iter::once(&**function).chain(args)),
        E::New(parts) | E::Tuple(parts) | E::Repeated(parts) | E::Operator(_, parts) | E::Decreases(parts) => {
            found.extend(parts)
        }
        E::Lambda(_, inner) | E::Field(inner, ..) | E::Project(inner, _) | E::Convert(inner) | E::Upcast(inner) => {
            found.push(inner)
        }
        E::Cast(inner) | E::Require(inner) | E::Assert(inner) | E::Return(inner) => found.push(inner),
        E::If(condition, then, otherwise) => found.extend([&**condition, then, otherwise]),
        E::Match(scrutinee, cases) => {
            found.push(scrutinee);
            for case in cases {
                in_pattern(&case.pattern, &mut found);
                found.extend(case.guard.iter().chain([&case.body]));
            }
        }
        E::Block(statements, result) => {
            found.extend(statements.iter().flat_map(|statement| in_statement(program, statement)));
            found.push(result);
        }
        E::Ensuring { body, condition, .. } => found.extend([&**body, condition]),
        E::While { condition, body, invariants, .. } => {
            found.extend([&**condition, body].into_iter().chain(invariants))
        }
        E::Assign(target, value) => found.extend([&**target, value]),
    }
    found
}

/// The expressions directly in a statement. For a local function, that is its body.
pub fn in_statement<'a>(program: &'a Program, statement: &'a Statement) -> Vec<&'a Expr> {
    match statement {
        Statement::Let(_, value) | Statement::Expr(value) => vec![value],
        Statement::Destructure(pattern, value) => {
            let mut found = vec![value];
            in_pattern(pattern, &mut found);
            found
        }
        Statement::Function(function) => program[*function].body.iter().collect(),
    }
}

fn in_pattern<'a>(pattern: &'a Pattern, found: &mut Vec<&'a Expr>) {
    for part in subpatterns(pattern) {
        match &part.kind {
            PatternKind::Equals(value) => found.push(value),
            PatternKind::Extractor { call, succeeded, parts, .. } => {
                found.extend([&**call, succeeded].into_iter().chain(parts.iter().map(|(part, _)| part)));
            }
            PatternKind::Wildcard
            | PatternKind::Bind(..)
            | PatternKind::TypeTest
            | PatternKind::Constructor(_)
            | PatternKind::Tuple(_)
            | PatternKind::Alternatives(_) => {}
        }
    }
}

/// The patterns of a match's cases, or of a block's definitions.
pub fn patterns_in(expr: &Expr) -> Vec<&Pattern> {
    match &expr.kind {
        E::Match(_, cases) => cases.iter().map(|case| &case.pattern).collect(),
        E::Block(statements, _) => statements.iter().filter_map(pattern_of).collect(),
        E::Literal(_) | E::Variable(_) | E::This | E::Throw | E::Unimplemented | E::Hidden => Vec::new(),
        E::Call(_) | E::Apply(..) | E::Lambda(..) | E::New(_) | E::Field(..) | E::Operator(..) => Vec::new(),
        E::Tuple(_) | E::Project(..) | E::Repeated(_) | E::Convert(_) | E::Upcast(_) | E::Cast(_) => Vec::new(),
        E::Ensuring { .. } | E::Require(_) | E::Assert(_) | E::Decreases(_) => Vec::new(),
        E::If(..) | E::While { .. } | E::Assign(..) | E::Return(_) => Vec::new(),
    }
}

fn pattern_of(statement: &Statement) -> Option<&Pattern> {
    match statement {
        Statement::Destructure(pattern, _) => Some(pattern),
        Statement::Let(..) | Statement::Function(_) | Statement::Expr(_) => None,
    }
}

/// A pattern and all the patterns inside it.
pub fn subpatterns(pattern: &Pattern) -> impl Iterator<Item = &Pattern> {
    preorder(pattern, |pattern| match &pattern.kind {
        PatternKind::Wildcard | PatternKind::TypeTest | PatternKind::Equals(_) => Vec::new(),
        PatternKind::Bind(_, inner) => vec![&**inner],
        PatternKind::Constructor(parts) | PatternKind::Tuple(parts) | PatternKind::Alternatives(parts) => {
            parts.iter().collect()
        }
        PatternKind::Extractor { parts, .. } => parts.iter().map(|(_, part)| part).collect(),
    })
}

/// An expression and all the expressions inside it.
pub fn subexpressions<'a>(program: &'a Program, expr: &'a Expr) -> impl Iterator<Item = &'a Expr> {
    preorder(expr, |expr| children(program, expr))
}

/// A type and all the types inside it.
pub fn nested_types(ty: &Type) -> impl Iterator<Item = &Type> {
    preorder(ty, |ty| ty.inner_types().collect())
}

/// The root and all that `parts` leads to, each before its own parts and from left to right.
pub fn preorder<'a, T>(root: &'a T, parts: impl Fn(&'a T) -> Vec<&'a T>) -> impl Iterator<Item = &'a T> {
    let mut pending = vec![root];
    std::iter::from_fn(move || {
        let next = pending.pop()?;
        pending.extend(parts(next).into_iter().rev());
        Some(next)
    })
}

/// The parts that an expression always evaluates, in order, before it does anything itself.
pub fn operands_mut(expr: &mut Expr) -> Vec<&mut Expr> {
    match &mut expr.kind {
        E::Call(call) => call.receiver.as_deref_mut().into_iter().chain(&mut call.args).collect(),
        E::Apply(function, args) => std::iter::once(&mut **function).chain(args).collect(),
        E::Operator(Operator::And | Operator::Or | Operator::Implies, parts) => parts.iter_mut().take(1).collect(),
        E::New(parts) | E::Tuple(parts) | E::Repeated(parts) | E::Operator(_, parts) => parts.iter_mut().collect(),
        E::Field(inner, ..) | E::Project(inner, _) | E::Convert(inner) | E::Upcast(inner) | E::Cast(inner) => {
            vec![inner]
        }
        E::Return(inner) | E::If(inner, ..) | E::Match(inner, _) => vec![inner],
        E::Assign(target, value) => operands_mut(target).into_iter().chain([&mut **value]).collect(),
        E::Literal(_) | E::Variable(_) | E::This | E::Throw | E::Unimplemented | E::Hidden => Vec::new(),
        // These run their parts later, more than once, or only in a proof.
        E::Lambda(..) | E::Block(..) | E::While { .. } => Vec::new(),
        E::Ensuring { .. } | E::Require(_) | E::Assert(_) | E::Decreases(_) => Vec::new(),
    }
}

/// Like [`children`], but without those of patterns and local functions. The target of an assignment is not a value,
/// so its operands are listed in its place.
pub fn children_mut(expr: &mut Expr) -> Vec<&mut Expr> {
    match &mut expr.kind {
        E::Literal(_) | E::Variable(_) | E::This | E::Throw | E::Unimplemented | E::Hidden => Vec::new(),
        E::Call(call) => call.receiver.as_deref_mut().into_iter().chain(&mut call.args).collect(),
        E::Apply(function, args) => std::iter::once(&mut **function).chain(args).collect(),
        E::Assign(target, value) => operands_mut(target).into_iter().chain([&mut **value]).collect(),
        E::New(parts) | E::Tuple(parts) | E::Repeated(parts) | E::Operator(_, parts) | E::Decreases(parts) => {
            parts.iter_mut().collect()
        }
        E::Lambda(_, inner) | E::Field(inner, ..) | E::Project(inner, _) | E::Convert(inner) | E::Upcast(inner) => {
            vec![inner]
        }
        E::Cast(inner) | E::Require(inner) | E::Assert(inner) | E::Return(inner) => vec![inner],
        E::If(condition, then, otherwise) => vec![condition, then, otherwise],
        E::Match(scrutinee, cases) => {
            let mut found = vec![&mut **scrutinee];
            for case in cases {
                found.extend(&mut case.guard);
                found.push(&mut case.body);
            }
            found
        }
        E::Block(statements, result) => statements.iter_mut().filter_map(value_mut).chain([&mut **result]).collect(),
        E::Ensuring { body, condition, .. } => vec![body, condition],
        E::While { condition, body, invariants, .. } => {
            [&mut **condition, body].into_iter().chain(invariants).collect()
        }
    }
}

/// The expression that a statement evaluates where it stands. A local function has none.
pub fn value_mut(statement: &mut Statement) -> Option<&mut Expr> {
    match statement {
        Statement::Let(_, value) | Statement::Destructure(_, value) | Statement::Expr(value) => Some(value),
        Statement::Function(_) => None,
    }
}
