//! What a program takes on trust. A report lists these beside its verdict, since no proof covers them.

use ferritic_source::Span;

/// Something in the user's files that is trusted instead of proved.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Assumption {
    pub span: Span,
    /// The qualified name of the function that is trusted, or in which the trusted code stands.
    pub function: String,
    pub reason: AssumptionReason,
}

/// What in the source asks for the trust.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum AssumptionReason {
    /// `@dropVCs`: the function's conditions are not checked.
    DroppedConditions,
    /// `@extern`: the body is hidden, and taken to keep the contracts.
    Extern,
    /// `@library`: the function is taken to have been checked elsewhere.
    Library,
    /// `super.m(..)`, where `m` has no code to run.
    AbstractSuperCall,
    /// An `@inline val` in a class is computed at each use, and not when the instance is built.
    InlineVal,
    /// `assume(condition)`
    Assume,
    /// A function that is marked `library` in a program that is written in the core's own text.
    CoreLibrary,
    /// A function that has no body in such a program.
    CoreTrusted,
}

impl AssumptionReason {
    /// The words that reports use. Scripts rely on them.
    pub fn name(self) -> &'static str {
        match self {
            AssumptionReason::DroppedConditions => "@dropVCs",
            AssumptionReason::Extern => "@extern",
            AssumptionReason::Library => "@library",
            AssumptionReason::AbstractSuperCall => "`super` on an abstract method is taken to mean its postcondition",
            AssumptionReason::InlineVal => "an @inline val is taken to be a def",
            AssumptionReason::Assume => "assume",
            AssumptionReason::CoreLibrary => "library",
            AssumptionReason::CoreTrusted => "trusted",
        }
    }
}
