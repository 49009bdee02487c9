//! The record of the rules applied.

use super::Typing;
use crate::syntax::{Reason, Term, Type, Var};

/// One line of a derivation. Its premises are the lines that follow it, one level deeper.
#[derive(Clone, Debug)]
pub struct Step {
    pub depth: usize,
    /// The paper's name for the rule, or that of the kind of a verification condition.
    pub rule: &'static str,
    pub judgement: Judgement,
}

#[derive(Clone, Debug)]
pub enum Judgement {
    /// The type is missing if inference failed.
    Infer(Term, Option<Type>),
    Check(Term, Type),
    /// A component of a group has its signature.
    Component(Var),
    Condition(Term),
}

impl Typing<'_> {
    /// Runs a rule, which names itself through [`Typing::rule`].
    pub(super) fn derive<T>(&mut self, judgement: impl FnOnce() -> Judgement, rule: impl FnOnce(&mut Self) -> T) -> T {
        if self.options.derivation {
            self.checked.derivation.push(Step { depth: self.depth, rule: "", judgement: judgement() });
        }
        self.depth += 1;
        let result = stacker::maybe_grow(256 << 10, 16 << 20, || rule(self));
        self.depth -= 1;
        result
    }

    fn open_step(&mut self) -> Option<&mut Step> {
        self.checked.derivation.iter_mut().rev().find(|step| step.depth + 1 == self.depth)
    }

    pub(super) fn rule(&mut self, name: &'static str) {
        if let Some(step) = self.open_step() {
            step.rule = name;
        }
    }

    pub(super) fn note_inferred(&mut self, ty: &Type) {
        if let Some(Step { judgement: Judgement::Infer(_, inferred), .. }) = self.open_step() {
            *inferred = Some(ty.clone());
        }
    }

    pub(super) fn note_condition(&mut self, goal: &Term, reason: Reason) {
        self.derive(|| Judgement::Condition(goal.clone()), |this| this.rule(reason.kind.name()));
    }
}
