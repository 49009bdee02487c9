//! What can go wrong in this crate, as data, and the one place where that is put into words.

use ferritic_frontend::error::DecodeError;
use ferritic_interpreter::Limit;
use ferritic_systemfr::eval::Hidden;
use ferritic_systemfr::syntax::Kind;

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
    #[error("there is nothing to run: the program has no `@main` function, `main` method or `App`")]
    NoMain,
}

/// Why a definition is not verified with the rest of its program.
#[derive(Debug, thiserror::Error)]
pub(crate) enum SetAsideReason<'a> {
    #[error("it has an error")]
    HasError,
    #[error("it depends on `{0}`")]
    Uses(&'a str),
    #[error("it may depend on `{0}`")]
    MayUse(&'a str),
}

/// Why `ferritic run` does not start a program.
#[derive(Debug, thiserror::Error)]
pub(crate) enum StartProblem {
    #[error("this is a second `main`, and only a program with one can be run")]
    SecondMain,
    #[error("this `main` needs arguments, and a run has none to give")]
    NeedsArguments,
}

/// Why `ferritic run` or `ferritic eval` does not get to the end.
#[derive(Debug, thiserror::Error)]
pub(crate) enum RunProblem {
    /// The position is that of the clause that was false.
    #[error("{check} fails; see {file}:{line}:{column}")]
    Failed { check: FailedCheck, file: String, line: usize, column: usize },
    #[error("an assumption is false")]
    FalseAssumption,
    #[error("the run {}", exceeded(.0))]
    Exceeds(Limit),
    #[error("the run cannot go on, since a value here is not of its type")]
    IllTyped,
    #[error("the failure may not happen on the JVM, which need not find these two functions equal as ferritic does")]
    RestsOnEqualFunctions,
    #[error("this cannot be run: it needs {0}")]
    Unrunnable(Unrunnable),
}

/// What a run passed over.
#[derive(Debug, thiserror::Error)]
pub(crate) enum RunNote {
    #[error("this clause was not checked: it needs {0}")]
    ClauseSkipped(Unrunnable),
    #[error("this code was not run: it needs {0}")]
    CodeSkipped(Unrunnable),
}

/// What can fail in a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum FailedCheck {
    #[error("{}", .0.name())]
    Condition(Kind),
    #[error("use of a value that is not initialised")]
    NullPointer,
    #[error("`return` from a function that has ended")]
    LateReturn,
}

/// What the interpreter cannot compute.
#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum Unrunnable {
    #[error("a result of `{0}`, of which only the contract is known")]
    Extern(String),
    #[error("a result of `{0}`, which has no body")]
    Abstract(String),
    #[error("a `choose`, which cannot be run")]
    Choose,
    #[error("a quantifier, which cannot be run")]
    Quantifier,
    #[error("ghost state, after ghost code that cannot be run")]
    GhostState,
    #[error("a text or a hash code that only the JVM knows")]
    JvmDetail,
    #[error("a function, for which no value was found")]
    MissingResult,
}

/// Why running a counterexample did not show the failure.
#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum Unconfirmed {
    #[error("it rests on {}", described(.0))]
    RestsOn(Hidden),
    #[error("it rests on {0}")]
    NeedsUnrunnable(Unrunnable),
    #[error(transparent)]
    Unbuildable(Unbuildable),
    #[error("it is about code that only the translation has, such as the setter of a `var`")]
    AboutGeneratedCode,
    #[error("it is about a measure that the program does not state at this place, so a run cannot check it")]
    AboutAnUnstatedMeasure,
    #[error("it is about a call that `@induct` or `@traceInduct` adds, which a run does not make")]
    AboutAnInduction,
    #[error("a proof needs the arguments that a call writes to be different objects, but a run does not")]
    AboutSharing,
    #[error("a proof needs the length of an `Array.fill` not to be negative, but a run gives an empty array")]
    AboutANegativeFill,
    #[error("{}", Disagreement::OnlyCoreFails)]
    Disagreement,
    #[error("it is about a type, which cannot be run")]
    AboutAType,
    #[error("it is about an index, which a run does not have")]
    AboutAnIndex,
    #[error(
        "a loop, a local function or a lambda is checked for all that its own contract allows, and this run does not \
         get to these values; an invariant or a `require` may be too weak"
    )]
    InnerValuesNotReached,
    #[error("the run ends earlier, with a failed {0}")]
    EarlierFailure(FailedCheck),
    #[error("the run ends earlier, at an assumption that is false")]
    FalseAssumption,
    #[error("the run takes too long, and stops at the limit on its steps, its depth or its memory")]
    TooLong,
    #[error("this code is checked even where it is not run, as in a by-name argument or a lazy value")]
    NeverRun,
}

/// Why the Scala value that a core value stands for cannot be made.
#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum Unbuildable {
    #[error("it rests on a subclass of `{0}` that the program does not contain")]
    UnknownSubclass(String),
    #[error(
        "it needs a `{0}` in a state that neither its constructor nor an assignment from outside gives; a class \
         invariant may be missing"
    )]
    UnreachableState(String),
    #[error("whether these values can be built rests on {0}")]
    Unchecked(Unrunnable),
    #[error("these values cannot be built: a constructor ends with a failed {0}")]
    ConstructorFails(FailedCheck),
    #[error("an input of type `{0}` must be that very object, but a proof allows any other of its class")]
    OtherThanSingleton(String),
    #[error("it needs a value that the interpreter cannot make")]
    NoCounterpart,
}

/// The Scala and its translation to the core end differently on one input, for no reason that the docs give.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Disagreement {
    #[error("this is a fault in ferritic: its translation fails on this input, but the Scala runs without a failure")]
    OnlyCoreFails,
    #[error("this is a fault in ferritic: the Scala fails on this input, but its translation runs without a failure")]
    OnlyScalaFails,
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
        Hidden::FunctionEquality => "whether two functions are equal, which their code does not settle".into(),
        Hidden::Judgement => "whether a value has a type, which no run can tell".into(),
        Hidden::Unsupplied(name) => format!("{name}, for which no value was found"),
    }
}

fn exceeded(limit: &Limit) -> &'static str {
    match limit {
        Limit::Fuel => "takes too long, and stops at the limit on its steps",
        Limit::Depth => "recurses too deeply, and stops at the limit on nested calls",
        Limit::Memory => "takes too much memory, and stops at the limit on that",
    }
}
