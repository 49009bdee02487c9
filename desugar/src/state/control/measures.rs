//! Moves the `decreases` of a loop out of its body, and makes it the measure of the loop's function.

use ferritic_frontend::tree::{Expr, ExprKind as E, Statement, Type};

use crate::build::{self, block, conditional, unit};

/// The `decreases` of a loop.
pub struct LoopMeasure {
    /// The definitions before it in the loop's body, which it may use.
    definitions: Vec<Statement>,
    parts: Vec<Expr>,
}

impl LoopMeasure {
    /// The measure of the loop's function. The user's has to be a natural number only in a round that runs the body, so
    /// the condition comes first, and a number counts as zero once the condition is false.
    pub fn with_condition(self, condition: &Expr) -> Vec<Expr> {
        let span = self.parts.first().map_or(condition.span, |part| part.span);
        let mut measure = vec![Expr { span, ..condition.clone() }];
        for part in self.parts {
            let (ty, span) = (part.ty.clone(), part.span);
            let mut part = block(self.definitions.clone(), part);
            if matches!(ty, Type::BigInt | Type::Bits { .. }) {
                part = Expr { span, ..conditional(condition.clone(), part, build::integer(0, ty, span)) };
            }
            measure.push(part);
        }
        measure
    }
}

/// Takes the `decreases` out of the body of a loop.
pub fn take_measure(body: &mut Expr) -> Option<LoopMeasure> {
    if let E::Decreases(parts) = &mut body.kind {
        let parts = std::mem::take(parts);
        *body = unit(body.span);
        return Some(LoopMeasure { definitions: Vec::new(), parts });
    }
    let E::Block(statements, result) = &mut body.kind else { return None };
    for at in 0..statements.len() {
        if let Statement::Expr(Expr { kind: E::Decreases(parts), .. }) = &mut statements[at] {
            let parts = std::mem::take(parts);
            statements.remove(at);
            return Some(LoopMeasure { definitions: leading_definitions(&statements[..at]), parts });
        }
    }
    if statements.is_empty() {
        *body = Expr::clone(result);
        return take_measure(body);
    }
    // Scala puts a `()` after a body that has a value, so the body as written is then the only statement.
    let [Statement::Expr(written)] = &mut statements[..] else { return None };
    take_measure(written)
}

/// The `val`s that come before anything else but assertions.
fn leading_definitions(statements: &[Statement]) -> Vec<Statement> {
    let mut definitions = Vec::new();
    for statement in statements {
        match statement {
            Statement::Let(..) | Statement::Destructure(..) => definitions.push(statement.clone()),
            Statement::Expr(Expr { kind: E::Assert(_), .. }) => {}
            Statement::Expr(_) | Statement::Function(_) => break,
        }
    }
    definitions
}
