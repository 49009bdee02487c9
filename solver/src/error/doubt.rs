//! A doubt says why a condition was neither proved nor refuted. Callers use it to advise the user, and to tell
//! whether the failure is worth remembering.

use std::fmt;

use ferritic_systemfr::syntax::Var;

use super::{Inexpressible, InternalError, WorkerFailure};

/// Why a condition is undecided, and what the solver had tried by then.
#[derive(Clone, Debug)]
pub struct Doubt {
    pub cause: DoubtCause,
    /// The recursive functions whose bodies were unfolded, the most often unfolded first.
    pub unfolded: Vec<Var>,
}

/// What ended the search for a verdict.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DoubtCause {
    /// [`Limits::timeout`](crate::Limits::timeout) has passed.
    Timeout,
    /// [`Limits::resources`](crate::Limits::resources) are spent.
    ResourceLimit,
    /// The formulas, or Z3, would take more memory than one condition is allowed.
    MemoryLimit,
    /// The work was cancelled from another thread.
    Interrupted,
    /// The caller's [`ShouldGiveUp`](crate::ShouldGiveUp) said so.
    GivenUp,
    /// The verdict depends on something for which the solver has no formula.
    Unsupported(Inexpressible),
    /// Nothing is left to unfold, and Z3 says that more effort would not help.
    Z3Incomplete,
    /// The instances of the quantifiers give no proof, and Z3 finds no model of the whole quantifiers.
    NoProvingInstance,
    /// The evaluator ran out of fuel on the inputs of a model.
    CounterexampleTooSlow,
    /// The evaluator ran the inputs of a model, and they do not break the condition.
    SpuriousModel,
    /// The process in which Z3 ran gave no answer.
    Worker(WorkerFailure),
    /// The solver, or Z3, has a bug.
    Internal(InternalError),
}

impl DoubtCause {
    /// Whether the same limits are sure to give the same doubt again. The clock, the machine's memory and the caller
    /// promise no such thing.
    pub fn is_repeatable(&self) -> bool {
        match self {
            DoubtCause::ResourceLimit
            | DoubtCause::Unsupported(_)
            | DoubtCause::Z3Incomplete
            | DoubtCause::NoProvingInstance
            | DoubtCause::CounterexampleTooSlow
            | DoubtCause::SpuriousModel => true,
            DoubtCause::Timeout
            | DoubtCause::MemoryLimit
            | DoubtCause::Interrupted
            | DoubtCause::GivenUp
            | DoubtCause::Worker(_)
            | DoubtCause::Internal(_) => false,
        }
    }
}

impl From<DoubtCause> for Doubt {
    fn from(cause: DoubtCause) -> Doubt {
        Doubt { cause, unfolded: Vec::new() }
    }
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.cause.fmt(f)
    }
}

impl fmt::Display for DoubtCause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            DoubtCause::Timeout => f.write_str("timeout"),
            DoubtCause::ResourceLimit => f.write_str("resource limit reached"),
            DoubtCause::MemoryLimit => f.write_str("memory limit reached"),
            DoubtCause::Interrupted => f.write_str("interrupted"),
            DoubtCause::GivenUp => f.write_str("given up"),
            DoubtCause::Unsupported(what) => write!(f, "the solver cannot express this: {what}"),
            DoubtCause::Z3Incomplete => f.write_str("Z3 could not decide it"),
            DoubtCause::NoProvingInstance => f.write_str("no instance of a quantifier that was tried gives a proof"),
            DoubtCause::CounterexampleTooSlow => f.write_str("a possible counterexample takes too long to run"),
            DoubtCause::SpuriousModel => f.write_str("Z3 gave a model that is no counterexample"),
            DoubtCause::Worker(failure) => failure.fmt(f),
            DoubtCause::Internal(error) => error.fmt(f),
        }
    }
}
