//! What can go wrong in this crate, as data, and the one place where that is put into words.

use ferritic_frontend::error::DecodeError;
use ferritic_systemfr::eval::{Hidden, Stuck};
use ferritic_systemfr::syntax::{Kind, Name};

/// Why a path cannot be used. An I/O error is kept as the system words it, since it cannot be copied or compared.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum PathProblem {
    #[error("cannot read this: {error}")]
    UnreadableEntry { error: String },
    #[error("cannot read this file: {error}")]
    UnreadableFile { error: String },
    #[error("this folder holds no .scala file")]
    NoScalaFile,
    #[error("a file must be smaller than {limit_in_mib} MiB")]
    TooLarge { limit_in_mib: u64 },
    #[error(transparent)]
    NotText(DecodeError),
    #[error("no proofs can be kept here: {error}")]
    UnusableCache { error: String },
}

/// Why a run cannot start, through no fault of any file.
#[derive(Debug, thiserror::Error)]
pub(crate) enum UsageProblem<'a> {
    #[error("--functions: there is no function `{pattern}` to verify")]
    NoSuchFunction { pattern: &'a str },
    #[error("there is no file to evaluate in")]
    NoFileToEvaluateIn,
    #[error("the expression is not complete")]
    IncompleteExpression,
}

/// Why `ferritic eval` gives no value.
#[derive(Debug, thiserror::Error)]
pub(crate) enum RunProblem {
    /// The position is that of the clause that was false.
    #[error("{} fails; see {file}:{line}:{column}", kind.name())]
    Failed { kind: Kind, file: String, line: usize, column: usize },
    #[error("an assumption is false")]
    FalseAssumption,
    #[error("the run takes too long, or recurses too deeply")]
    TooLong,
    #[error("the run is stuck at {at}")]
    Stuck { at: Stuck },
    #[error("`{0}` cannot be run")]
    Unrunnable(Name),
    #[error("a function cannot be run")]
    UnrunnableFunctionValue,
    #[error("`forall` and `choose` cannot be run")]
    UnrunnableQuantifier,
}

/// Why running a counterexample did not show the failure.
#[derive(Clone, Copy, Debug, thiserror::Error)]
pub(crate) enum Unconfirmed {
    #[error("it rests on {}", described(.0))]
    RestsOn(Hidden),
    #[error("it is about a type, which cannot be run")]
    AboutAType,
    #[error("it is about an index, which a run does not have")]
    AboutAnIndex,
    #[error(
        "a loop, a local function or a lambda is checked for all that its own contract allows, and this run does not \
         get to these values; an invariant or a `require` may be too weak"
    )]
    InnerValuesNotReached,
    #[error("the run ends earlier, with a failed {}", .0.name())]
    EarlierFailure(Kind),
    #[error("the run takes too long")]
    TooLong,
    #[error("this code is checked even where it is not run, as in a by-name argument or a lazy value")]
    NeverRun,
}

/// What a report says of a recursion that is not known to end.
#[derive(Clone, Copy, Debug, thiserror::Error)]
pub(crate) enum EndlessRecursion {
    #[error("no measure is known for this recursion; add a `decreases` clause")]
    NoMeasure,
    #[error("it never returns: this call repeats one that is still running")]
    RepeatsACall,
}

fn described(hidden: &Hidden) -> String {
    match hidden {
        Hidden::Trusted(name) => format!("a result of `{name}`, of which only the contract is known"),
        Hidden::Opaque(name) => format!("a result of `{name}`, which is @opaque: proofs see only its contract"),
        Hidden::Choose => "a `choose`, which cannot be run".into(),
        Hidden::UnsuppliedResult => "a function, for which no value was found".into(),
        Hidden::Quantifier => "a quantifier, which cannot be run".into(),
        Hidden::Unsupplied(name) => format!("{name}, for which no value was found"),
    }
}
