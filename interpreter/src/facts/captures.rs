//! The variables that a piece of code reads or writes, directly or through the local functions that it calls.
//!
//! Those among them that are bound around the code are its state: `old` copies them, and a loop that comes back to the
//! same values of them never ends.

use std::rc::Rc;

use ferritic_frontend::tree::walk::subexpressions;
use ferritic_frontend::tree::{Expr, ExprKind, Owner, Program, VariableId};
use rustc_hash::FxHashSet;

use super::Facts;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Capture {
    Variable(VariableId),
    This,
}

impl<'p> Facts<'p> {
    /// The variables that the code binds itself are among them. No scope around the code has those.
    pub fn captures(&mut self, code: &'p Expr) -> Rc<[Capture]> {
        self.captures.entry(code).or_insert_with(|| mentioned(self.tree, vec![code]).into()).clone()
    }
}

pub(super) fn mentioned<'p>(tree: &'p Program, mut pending: Vec<&'p Expr>) -> Vec<Capture> {
    let mut found = Vec::new();
    let mut called = FxHashSet::default();
    while let Some(code) = pending.pop() {
        for part in subexpressions(tree, code) {
            if let ExprKind::Variable(variable) = part.kind {
                found.push(Capture::Variable(variable));
            } else if let ExprKind::This = part.kind {
                found.push(Capture::This);
            } else if let ExprKind::Call(call) = &part.kind
                && tree[call.function].owner == Owner::Local
                && called.insert(call.function)
            {
                pending.extend(&tree[call.function].body);
            }
        }
    }
    found.sort_unstable();
    found.dedup();
    found
}
