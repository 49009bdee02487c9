//! Why a run gives no value, and what it had to leave out on the way.
//!
//! These are facts about positions and definitions. Whoever reports them puts them into words.

use ferritic_frontend::tree::FunctionId;
use ferritic_source::Span;

#[derive(Clone, Debug)]
pub enum Stop {
    Failed(Failure),
    /// The function that the run was asked to call has a precondition or a refinement that its arguments do not meet.
    NotAdmitted(Failure),
    /// An `assume`, or the postcondition of an `@extern` procedure, is false.
    FalseAssumption(Span),
    /// The code at that position needs something that cannot be run.
    Unrunnable(Hidden, Span),
    Exceeded(Limit),
    /// A value does not have the form that its type promises, which an unchecked cast can bring about.
    IllTyped(Span),
}

#[derive(Clone, Debug)]
pub struct Failure {
    pub check: Check,
    /// The code that had to meet the demand: for a precondition, the call.
    pub site: Span,
    /// The clause that makes the demand. For an operator that is the site itself.
    pub clause: Span,
    /// The part of the clause that is false.
    pub conjunct: Span,
    /// The calls that were running, innermost first. Only the innermost ones are kept if there are many.
    pub callers: Vec<Span>,
    /// Whether it happened inside another clause, or in the body of a class or an object.
    pub is_nested: bool,
}

/// What can fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Check {
    Precondition,
    Postcondition,
    Assertion,
    /// A `throw` or an `error` is reached.
    Throw,
    Unimplemented,
    Match,
    Cast,
    ClassInvariant,
    LoopInvariant,
    Law,
    Refinement,
    MeasureDecreases,
    NonNegativeMeasure,
    /// A call repeats one that is still running, or a loop repeats a state.
    Repeat,
    DivisionByZero,
    PositiveModulus,
    Overflow,
    ShiftCount,
    Narrowing,
    NotANumber,
    ArrayIndex,
    ArrayLength,
    MapKey,
    StringIndex,
    /// A field that is not yet initialised holds `null`, and that is used as an object.
    NullPointer,
    /// A lambda with a `return` is applied after its function has returned.
    LateReturn,
}

/// What a run cannot see into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hidden {
    /// The body of an `@extern` definition.
    Extern(FunctionId),
    /// A method that nothing implements.
    Abstract(FunctionId),
    Choose,
    /// A `forall` over too many values.
    Quantifier,
    /// A ghost variable that skipped ghost code may have written to.
    GhostState,
    /// A text or a hash code that the JVM makes from an object's address or from its own classes.
    JvmDetail,
    /// A function that was given as a table has no result for these arguments.
    MissingResult,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Fuel,
    Depth,
    Memory,
}

/// Something that a run passed over, since it cannot be run and no real value depends on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Skipped {
    pub part: SkippedPart,
    pub span: Span,
    pub cause: Hidden,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SkippedPart {
    /// A clause that should have been checked.
    Clause(Check),
    /// A clause that the run stands on: an `assume`, or a precondition of the function that it was asked to call.
    Assumption,
    /// Ghost code, or what [`Options::skip_hidden_code`](crate::Options::skip_hidden_code) allows to be left out.
    Code,
}
