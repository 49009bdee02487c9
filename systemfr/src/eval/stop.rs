//! The ways in which a run can end without a value.
//!
//! Only a [`Failure`] shows that the program is wrong. The others mean that this run shows nothing, and say why.

use std::fmt;

use ferritic_source::Span;

use crate::syntax::{Name, Reason};

/// Why evaluation gave no value.
#[derive(Clone, Debug)]
pub enum Stop {
    Failed(Failure),
    /// It reached an assumption that is false, so these inputs are not among those that the program speaks of.
    Excluded,
    Unrunnable(Hidden),
    /// It used up its steps, or went too deep.
    OutOfFuel,
    /// No rule applies, which cannot happen to a closed term that the checker accepts.
    Stuck(Stuck),
}

/// A contract or the demand of a primitive that was false, or an `err` that was reached.
#[derive(Clone, Debug)]
pub struct Failure {
    pub reason: Reason,
    /// The term that had to meet the demand, such as the call for a precondition.
    pub site: Span,
    /// The part of the condition that was false.
    pub conjunct: Span,
}

/// What a proof or a run cannot see into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hidden {
    /// A function with no body.
    Trusted(Name),
    /// A function whose body can be run, but is kept from proofs.
    Opaque(Name),
    Choose,
    Quantifier,
    /// Whether two functions are equal, where their code does not settle that.
    FunctionEquality,
    /// Whether a value has a type, where looking at the value cannot tell.
    Judgement,
    /// A variable for which the counterexample has no value.
    Unsupplied(Name),
    /// A function that the counterexample supposes was applied to arguments for which it has no result.
    UnsuppliedResult,
}

/// The step at which an ill-typed term met a value of the wrong form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stuck {
    NotABoolean,
    NotAnInteger,
    NotANatural,
    NotFolded,
    Application,
    ArgumentCount,
    TypeApplication,
    Projection,
    EitherMatch,
    Rec,
    Unfold,
    Field,
    Connective,
    PrimitiveOperands,
}

impl Stop {
    /// A failure of a whole clause, as opposed to one of its conjuncts.
    pub(super) fn failed(reason: Reason, site: Span) -> Stop {
        Stop::Failed(Failure { reason, site, conjunct: reason.clause })
    }
}

/// Words that complete "the run is stuck at".
impl fmt::Display for Stuck {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Stuck::NotABoolean => "a Boolean is needed",
            Stuck::NotAnInteger => "an integer is needed",
            Stuck::NotANatural => "a natural number is needed",
            Stuck::NotFolded => "a folded value is needed",
            Stuck::Application => "an application",
            Stuck::ArgumentCount => "a wrong number of arguments",
            Stuck::TypeApplication => "a type application",
            Stuck::Projection => "a projection",
            Stuck::EitherMatch => "either_match",
            Stuck::Rec => "rec",
            Stuck::Unfold => "unfold",
            Stuck::Field => "a field",
            Stuck::Connective => "a connective",
            Stuck::PrimitiveOperands => "the operands of a primitive",
        })
    }
}
