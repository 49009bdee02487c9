//! Where the contracts of a function stand in its body, and which of its calls are in tail position.
//!
//! A body is run as it is written. These facts tell a precondition from a `require` further down, which decides whom
//! a failure is blamed on.

use std::rc::Rc;

use ferritic_frontend::tree::walk::{children, subexpressions};
use ferritic_frontend::tree::{
    Annotation, ClassKind, Expr, ExprKind, FunctionId, FunctionKind, Intrinsic, Operator, Owner, Program,
    SpecialFunction, Statement, Type,
};

use super::captures::mentioned;
use super::{Capture, Facts};

#[derive(Default)]
pub struct FunctionFacts<'p> {
    /// The `require`s that come before the body does anything but define names.
    pub preconditions: Vec<&'p Expr>,
    /// The `ensuring`s around the result of the whole body.
    pub postconditions: Vec<&'p Expr>,
    pub measure: Option<&'p Expr>,
    /// What its `old` expressions read.
    pub old_captures: Vec<Capture>,
    /// Its calls of itself after which nothing is left to do. The JVM makes a loop of those.
    pub tail_calls: Vec<&'p Expr>,
    pub is_abstract: bool,
    /// The laws that it overrides, and so must prove.
    pub laws: Vec<FunctionId>,
}

impl<'p> Facts<'p> {
    pub fn function(&mut self, id: FunctionId) -> Rc<FunctionFacts<'p>> {
        self.functions[id.0 as usize].get_or_insert_with(|| Rc::new(FunctionFacts::of(self.tree, id))).clone()
    }
}

impl<'p> FunctionFacts<'p> {
    fn of(tree: &'p Program, id: FunctionId) -> FunctionFacts<'p> {
        let function = &tree[id];
        let mut facts = FunctionFacts::clauses_of(tree, id);
        facts.is_abstract = is_abstract(tree, id);
        let is_law = |method: &FunctionId| tree[*method].annotations.has(Annotation::Law);
        facts.laws = function.overrides.iter().copied().filter(is_law).collect();
        let Some(body) = &function.body else { return facts };
        facts.old_captures = mentioned(tree, old_operands(tree, body));
        let has_more_to_check = matches!(function.result, Type::Refined(..)) || is_law(&id) || !facts.laws.is_empty();
        if function.kind == FunctionKind::Def && !has_more_to_check {
            facts.tail_calls = tail_calls(tree, id, body);
        }
        facts
    }

    fn clauses_of(tree: &'p Program, id: FunctionId) -> FunctionFacts<'p> {
        let mut facts = FunctionFacts::default();
        let mut next = tree[id].body.as_ref();
        let mut is_at_start = true;
        while let Some(expr) = next.take().map(unwrapped) {
            if let ExprKind::Ensuring { body, .. } = &expr.kind {
                facts.postconditions.push(expr);
                next = Some(body);
            } else if let ExprKind::Block(statements, result) = &expr.kind {
                for statement in statements {
                    if let Statement::Expr(expr) = statement {
                        is_at_start &= facts.add_clause(expr, is_at_start);
                    }
                }
                next = Some(result);
            } else {
                facts.add_clause(expr, is_at_start);
            }
        }
        facts
    }

    /// Gives whether it is a `require` or a `decreases`.
    fn add_clause(&mut self, expr: &'p Expr, is_at_start: bool) -> bool {
        if matches!(expr.kind, ExprKind::Decreases(_)) {
            self.measure.get_or_insert(expr);
        } else if matches!(expr.kind, ExprKind::Require(_)) && is_at_start {
            self.preconditions.push(expr);
        }
        matches!(expr.kind, ExprKind::Decreases(_) | ExprKind::Require(_))
    }
}

/// Without the upcasts around it.
pub fn unwrapped(mut expr: &Expr) -> &Expr {
    while let ExprKind::Upcast(inner) = &expr.kind {
        expr = inner;
    }
    expr
}

/// Whether a member has no code. In a trait or an abstract class, a body of contracts around `???` is none.
pub fn is_abstract(tree: &Program, id: FunctionId) -> bool {
    let function = &tree[id];
    let Some(mut body) = function.body.as_ref() else { return function.annotations.intrinsic.is_none() };
    let Owner::Class(class) = function.owner else { return false };
    let is_clause = |statement: &Statement| match statement {
        Statement::Expr(expr) => matches!(expr.kind, ExprKind::Require(_) | ExprKind::Decreases(_)),
        Statement::Let(..) | Statement::Destructure(..) | Statement::Function(_) => true,
    };
    loop {
        if let ExprKind::Ensuring { body: inner, .. } | ExprKind::Upcast(inner) = &body.kind {
            body = inner;
        } else if let ExprKind::Block(statements, result) = &body.kind
            && statements.iter().all(is_clause)
        {
            body = result;
        } else {
            let may_be_abstract = matches!(tree[class].kind, ClassKind::Trait | ClassKind::Abstract);
            return may_be_abstract && matches!(body.kind, ExprKind::Unimplemented);
        }
    }
}

fn old_operands<'p>(tree: &'p Program, body: &'p Expr) -> Vec<&'p Expr> {
    let mut operands = Vec::new();
    for part in subexpressions(tree, body) {
        if let ExprKind::Call(call) = &part.kind
            && tree[call.function].annotations.intrinsic == Some(Intrinsic::Special(SpecialFunction::Old))
        {
            operands.extend(&call.args);
        }
    }
    operands
}

/// The operands of the `return`s that leave the function at once, with no lambda or postcondition in between.
fn returned<'p>(tree: &'p Program, body: &'p Expr) -> Vec<&'p Expr> {
    let mut found = Vec::new();
    let mut pending = vec![body];
    while let Some(expr) = pending.pop() {
        if let ExprKind::Return(value) = &expr.kind {
            found.push(&**value);
        } else if let ExprKind::Block(statements, result) = &expr.kind {
            pending.push(result);
            pending.extend(statements.iter().filter_map(|statement| match statement {
                Statement::Let(_, value) | Statement::Destructure(_, value) | Statement::Expr(value) => Some(value),
                Statement::Function(_) => None,
            }));
        } else if !matches!(expr.kind, ExprKind::Lambda(..) | ExprKind::Ensuring { .. }) {
            pending.extend(children(tree, expr));
        }
    }
    found
}

fn tail_calls<'p>(tree: &'p Program, function: FunctionId, body: &'p Expr) -> Vec<&'p Expr> {
    let mut found = Vec::new();
    let mut pending = returned(tree, body);
    pending.push(body);
    while let Some(expr) = pending.pop() {
        if let ExprKind::Block(_, last) | ExprKind::Upcast(last) = &expr.kind {
            pending.push(last);
        } else if let ExprKind::If(_, then, otherwise) = &expr.kind {
            pending.extend([&**then, otherwise]);
        } else if let ExprKind::Match(_, cases) = &expr.kind {
            pending.extend(cases.iter().map(|case| &case.body));
        } else if let ExprKind::Operator(Operator::And | Operator::Or, operands) = &expr.kind {
            pending.extend(operands.last());
        } else if matches!(&expr.kind, ExprKind::Call(call) if call.function == function) {
            found.push(expr);
        }
    }
    found
}
