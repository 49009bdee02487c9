//! Which contracts and statements are ghost code, because they use something that only proofs have.
//!
//! The JVM does not run such code. Here it is run, but prints nothing, compares by structure, and is passed over where
//! it cannot be run.

use ferritic_frontend::tree::walk::children;
use ferritic_frontend::tree::{Annotation, Annotations, Expr, ExprKind, Intrinsic, Program, SpecialFunction, Type};

use super::Facts;

pub(super) fn has_ghosts(tree: &Program) -> bool {
    tree.variables.iter().any(|variable| is_ghost(&variable.annotations))
        || tree.functions().any(|(_, function)| is_ghost(&function.annotations))
        || tree.classes().flat_map(|(_, class)| &class.fields).any(|field| is_ghost(&field.annotations))
}

fn is_ghost(annotations: &Annotations) -> bool {
    annotations.has(Annotation::Ghost)
}

impl<'p> Facts<'p> {
    /// `condition` is what a `require`, an `assert` or an `ensuring` demands.
    pub fn is_ghost_clause(&mut self, condition: &'p Expr) -> bool {
        let tree = self.tree;
        *self.uses_ghosts.entry(condition).or_insert_with(|| condition.is_ghost || uses_ghosts(tree, condition))
    }

    pub fn is_ghost_statement(&mut self, statement: &'p Expr) -> bool {
        self.has_ghosts && *self.uses_ghosts.entry(statement).or_insert_with(|| uses_ghosts(self.tree, statement))
    }
}

/// Does not look into the parts that may be ghost code by themselves, such as the statements of a block.
fn uses_ghosts(tree: &Program, code: &Expr) -> bool {
    let mut pending = vec![code];
    while let Some(expr) = pending.pop() {
        if is_ghost_itself(tree, expr) {
            return true;
        }
        if let ExprKind::Call(call) = &expr.kind {
            let params = tree[call.function].params.iter().map(|param| &tree[*param].annotations);
            pending.extend(real_arguments(params, &call.args));
            pending.extend(call.receiver.as_deref());
        } else if let (ExprKind::New(args), Type::Class(class, _)) = (&expr.kind, &expr.ty) {
            pending.extend(real_arguments(tree[*class].fields.iter().map(|field| &field.annotations), args));
        } else if let ExprKind::Block(_, result) | ExprKind::Ensuring { body: result, .. } = &expr.kind {
            pending.push(result);
        } else if let ExprKind::While { condition: head, .. } | ExprKind::If(head, ..) | ExprKind::Match(head, _) =
            &expr.kind
            && expr.ty == Type::Unit
        {
            pending.push(head);
        } else if !matches!(expr.kind, ExprKind::Require(_) | ExprKind::Assert(_) | ExprKind::Decreases(_)) {
            pending.extend(children(tree, expr));
        }
    }
    false
}

fn real_arguments<'e>(
    params: impl Iterator<Item = &'e Annotations>,
    args: &'e [Expr],
) -> impl Iterator<Item = &'e Expr> {
    params.zip(args).filter(|(param, _)| !is_ghost(param)).map(|(_, arg)| arg)
}

fn is_ghost_itself(tree: &Program, expr: &Expr) -> bool {
    if let ExprKind::Variable(variable) = expr.kind {
        return is_ghost(&tree[variable].annotations);
    }
    if let ExprKind::Field(_, class, index) = expr.kind {
        return is_ghost(&tree[class].fields[index].annotations);
    }
    let ExprKind::Call(call) = &expr.kind else { return false };
    let annotations = &tree[call.function].annotations;
    let is_for_proofs = matches!(
        annotations.intrinsic,
        Some(Intrinsic::Special(SpecialFunction::Old | SpecialFunction::Snapshot | SpecialFunction::Forall))
    );
    is_for_proofs || is_ghost(annotations)
}
