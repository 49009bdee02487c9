//! Takes what the interpreter says of a run to the kinds and the problems that reports speak of.
//!
//! The interpreter knows nothing of the calculus, so this is where each of its checks meets the kind of verification
//! condition that stands for it.

use ferritic_frontend::code::Code;
use ferritic_interpreter::{Check, Hidden, Skipped, SkippedPart, Stop};
use ferritic_source::{Located, Span};
use ferritic_systemfr::syntax::Kind;

use crate::problem::{FailedCheck, RunNote, RunProblem, Unrunnable};
use crate::report::Location;

pub(crate) fn failed_check(check: Check) -> FailedCheck {
    FailedCheck::Condition(match check {
        Check::NullPointer => return FailedCheck::NullPointer,
        Check::LateReturn => return FailedCheck::LateReturn,
        Check::Precondition => Kind::Precondition,
        Check::Postcondition => Kind::Postcondition,
        Check::Assertion | Check::Throw => Kind::Assertion,
        Check::Unimplemented => Kind::Unimplemented,
        Check::Match => Kind::MatchExhaustiveness,
        Check::Cast => Kind::Cast,
        Check::ClassInvariant => Kind::ClassInvariant,
        Check::LoopInvariant => Kind::LoopInvariant,
        Check::Law => Kind::Law,
        Check::Refinement => Kind::Refinement,
        Check::MeasureDecreases | Check::Repeat => Kind::MeasureDecreases,
        Check::NonNegativeMeasure => Kind::NonNegativeMeasure,
        Check::DivisionByZero => Kind::DivisionByZero,
        Check::PositiveModulus => Kind::PositiveModulus,
        Check::Overflow => Kind::IntegerOverflow,
        Check::ShiftCount => Kind::ShiftCount,
        Check::Narrowing => Kind::Narrowing,
        Check::NotANumber => Kind::NotANumber,
        Check::ArrayIndex => Kind::ArrayIndex,
        Check::ArrayLength => Kind::ArrayLength,
        Check::MapKey => Kind::MapKey,
        Check::StringIndex => Kind::StringIndex,
    })
}

pub(crate) fn unrunnable(code: Code, hidden: Hidden) -> Unrunnable {
    match hidden {
        Hidden::Extern(function) => Unrunnable::Extern(code.tree[function].qualified_name.clone()),
        Hidden::Abstract(function) => Unrunnable::Abstract(code.tree[function].qualified_name.clone()),
        Hidden::Choose => Unrunnable::Choose,
        Hidden::Quantifier => Unrunnable::Quantifier,
        Hidden::GhostState => Unrunnable::GhostState,
        Hidden::JvmDetail => Unrunnable::JvmDetail,
        Hidden::MissingResult => Unrunnable::MissingResult,
    }
}

/// Why a run gave no value, at a place in the user's files. `start` is the function that was run.
pub(crate) fn run_problem(code: Code, stop: &Stop, start: Span) -> Located<RunProblem> {
    let (site, problem) = match stop {
        Stop::Failed(failure) | Stop::NotAdmitted(failure) => {
            let mut sites = std::iter::once(&failure.site).chain(&failure.callers).copied();
            let Location { file, line, column, .. } = Location::of(code.sources, failure.conjunct);
            let problem = RunProblem::Failed { check: failed_check(failure.check), file, line, column };
            (sites.find(|site| code.is_users(*site)), problem)
        }
        Stop::FalseAssumption(site) => (Some(*site), RunProblem::FalseAssumption),
        Stop::Unrunnable(hidden, site) => (Some(*site), RunProblem::Unrunnable(unrunnable(code, *hidden))),
        Stop::Exceeded(limit) => (None, RunProblem::Exceeds(*limit)),
        Stop::IllTyped(site) => (Some(*site), RunProblem::IllTyped),
    };
    Located::new(site.filter(|site| code.is_users(*site)).unwrap_or(start), problem)
}

/// A warning for each part of the user's code that a run passed over.
pub(crate) fn run_notes(code: Code, skipped: &[Skipped]) -> Vec<Located<RunNote>> {
    let note = |skipped: &Skipped| {
        let cause = unrunnable(code, skipped.cause);
        let note = match skipped.part {
            SkippedPart::Clause(_) | SkippedPart::Assumption => RunNote::ClauseSkipped(cause),
            SkippedPart::Code => RunNote::CodeSkipped(cause),
        };
        Located::new(skipped.span, note)
    };
    skipped.iter().filter(|skipped| code.is_users(skipped.span)).map(note).collect()
}
