//! Why a condition must hold, so that reports can speak of the user's code.
//!
//! To the checker, a precondition, an assertion and a bound on an array index are all just refinements. Each carries a
//! [`Reason`], which the checker passes on to the verification condition. It has no effect on what must be proved.

use std::hash::{Hash, Hasher};

use ferritic_source::Span;

use super::Term;

/// Declares [`Kind`] from a table, so that each kind stands beside its name.
macro_rules! kinds {
    ($($kind:ident = $name:literal,)*) => {
        /// The kind of a verification condition.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Kind { $($kind,)* }

        impl Kind {
            pub const ALL: &[Kind] = &[$(Kind::$kind,)*];

            /// The words that reports use. Scripts rely on them.
            pub fn name(self) -> &'static str {
                match self { $(Kind::$kind => $name,)* }
            }
        }
    };
}

kinds! {
    Precondition = "precondition",
    Postcondition = "postcondition",
    Assertion = "body assertion",
    MatchExhaustiveness = "match exhaustiveness",
    MeasureDecreases = "measure decreases",
    NonNegativeMeasure = "non-negative measure",
    MeasureMissing = "measure missing",
    DivisionByZero = "division by zero",
    PositiveModulus = "positive modulus",
    IntegerOverflow = "integer overflow",
    ShiftCount = "shift semantics",
    Narrowing = "narrowing conversion",
    NotANumber = "NaN check",
    ArrayIndex = "array index within bounds",
    ArrayLength = "non-negative array size",
    MapKey = "map usage",
    StringIndex = "string index within bounds",
    ClassInvariant = "class invariant",
    LoopInvariant = "loop invariant",
    Law = "law",
    Cast = "cast correctness",
    Choose = "choose satisfiability",
    Unreachable = "unreachable code",
    Unimplemented = "missing implementation",
    Refinement = "refinement check",
    TypeIndex = "recursive type index",
    Equality = "equality",
}

impl Kind {
    /// Whether `--check-measures` governs it.
    pub fn is_about_termination(self) -> bool {
        matches!(self, Kind::MeasureDecreases | Kind::NonNegativeMeasure | Kind::MeasureMissing | Kind::TypeIndex)
    }
}

/// The kind of a demand, and where it was made. All reasons count as equal, so that two types that differ only in their
/// reasons are the same type.
#[derive(Clone, Copy, Debug)]
pub struct Reason {
    pub kind: Kind,
    /// The clause that makes the demand: a `require`, an `ensuring`, an operator.
    pub clause: Span,
}

impl Reason {
    pub fn new(kind: Kind, clause: Span) -> Reason {
        Reason { kind, clause }
    }
}

impl PartialEq for Reason {
    fn eq(&self, _: &Reason) -> bool {
        true
    }
}

impl Eq for Reason {}

impl Hash for Reason {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

/// A Boolean term that must evaluate to `true`: a precondition, or the right side of a refinement.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Requirement {
    pub holds: Term,
    pub reason: Reason,
}

impl Requirement {
    /// A requirement whose clause is the term itself.
    pub fn new(holds: Term, kind: Kind) -> Requirement {
        Requirement { reason: Reason::new(kind, holds.span()), holds }
    }
}
