//! Every error and warning that desugaring can give, as data.
//!
//! The passes record facts, such as which class or which variable is at fault. The `Display` implementations in this
//! folder are the only place where those facts become English.

mod lowering;
mod refusals;
mod state;

use std::fmt;

use ferritic_source::{Located, Span};

pub use lowering::{Construct, LoweringError, RecursionError};
pub use refusals::{GhostSink, Incomparable, JvmMismatch, UntestableDomain};
pub use state::{AliasLimit, EffectFreeCode, StateError, StateName};

/// Why a well-typed Scala program has no translation into the core, by the pass that found out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DesugarError {
    Refused(JvmMismatch),
    State(StateError),
    Lowering(LoweringError),
    Recursion(RecursionError),
}

/// Something that is translated, but of which a proof knows less, or other things, than hold on the JVM.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DesugarWarning {
    FunctionsCompared,
    /// The function is not ghost, but only ghost code uses it.
    ComparedAsInGhostCode {
        function: String,
    },
    GhostFieldTested {
        field: String,
    },
    /// An instance lies beyond the limits on what is known to stay the same across a loop or a call.
    ConstantsForgotten {
        class: String,
        depth: usize,
        cases: usize,
    },
}

pub type Errors = Vec<Located<DesugarError>>;
pub type Warnings = Vec<Located<DesugarWarning>>;

/// The result of a step that stops at its first error.
pub type Fallible<T> = Result<T, Located<DesugarError>>;

pub fn error_at(span: Span, problem: impl Into<DesugarError>) -> Located<DesugarError> {
    Located::new(span, problem.into())
}

pub fn unsupported<T>(span: Span, construct: Construct) -> Fallible<T> {
    Err(error_at(span, LoweringError::Unsupported(construct)))
}

/// Sorts by position, and drops what is said twice at one position.
pub fn in_source_order<Problem: PartialEq>(mut problems: Vec<Located<Problem>>) -> Vec<Located<Problem>> {
    problems.sort_by_key(|problem| problem.span);
    let mut distinct: Vec<Located<Problem>> = Vec::new();
    for problem in problems {
        let mut at_same_position = distinct.iter().rev().take_while(|earlier| earlier.span == problem.span);
        if !at_same_position.any(|earlier| *earlier == problem) {
            distinct.push(problem);
        }
    }
    distinct
}

/// The outcome of a pass that goes on after an error: its output, unless there were errors.
pub fn unless_errors<T>(errors: Errors, output: T) -> Result<T, Errors> {
    if errors.is_empty() { Ok(output) } else { Err(in_source_order(errors)) }
}

impl From<JvmMismatch> for DesugarError {
    fn from(refusal: JvmMismatch) -> DesugarError {
        DesugarError::Refused(refusal)
    }
}

impl From<StateError> for DesugarError {
    fn from(error: StateError) -> DesugarError {
        DesugarError::State(error)
    }
}

impl From<LoweringError> for DesugarError {
    fn from(error: LoweringError) -> DesugarError {
        DesugarError::Lowering(error)
    }
}

impl From<RecursionError> for DesugarError {
    fn from(error: RecursionError) -> DesugarError {
        DesugarError::Recursion(error)
    }
}

impl fmt::Display for DesugarError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            DesugarError::Refused(refusal) => refusal.fmt(f),
            DesugarError::State(error) => error.fmt(f),
            DesugarError::Lowering(error) => error.fmt(f),
            DesugarError::Recursion(error) => error.fmt(f),
        }
    }
}

impl fmt::Display for DesugarWarning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            DesugarWarning::ComparedAsInGhostCode { function } => write!(
                f,
                "this compares by structure, which the JVM would not, as only specifications use `{function}`; mark \
                 that `@ghost`"
            ),
            DesugarWarning::FunctionsCompared => {
                write!(f, "this compares functions by their code and what they capture, which the JVM does not do")
            }
            DesugarWarning::ConstantsForgotten { class, depth, cases } => write!(
                f,
                "the `val`s of a `{class}` are not known to stay the same here, since that is followed only {depth} \
                 objects deep and through {cases} classes; state it in an invariant if a proof needs it"
            ),
            DesugarWarning::GhostFieldTested { field } => {
                write!(f, "this pattern tests `{field}`, which is ghost, so the program cannot run without it")
            }
        }
    }
}
