//! The record of the typing rules that the checker applied, which `--emit=derivation` and the HTML report show.
//!
//! A derivation is a tree. It is kept as a flat list of [`Step`]s in the order in which the rules began, each with its
//! depth, because that is also the order in which it is printed.

use crate::syntax::{Term, Type, Var};

/// One line of a derivation. Its premises are the lines that follow it, one level deeper.
#[derive(Clone, Debug)]
pub struct Step {
    pub depth: usize,
    /// The label to show: the paper's name for the rule or, for a verification condition, the name of its kind.
    pub rule: &'static str,
    pub judgement: Judgement,
}

/// What a step concludes.
#[derive(Clone, Debug)]
pub enum Judgement {
    /// `t ⇑ τ`. The type is missing if inference failed.
    Infer(Term, Option<Type>),
    /// `t ⇓ τ`
    Check(Term, Type),
    /// The named function meets its signature.
    Component(Var),
    /// The goal holds. This is a leaf, which is left to the solver.
    Condition(Term),
}
