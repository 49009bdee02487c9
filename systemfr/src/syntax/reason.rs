//! Why a condition must hold, so that reports speak of the user's code.

use std::hash::{Hash, Hasher};

use ferritic_source::Span;

use super::Term;

macro_rules! kinds {
    ($($kind:ident = $name:literal,)*) => {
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

/// Reasons take no part in the comparison of terms and types.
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

/// A Boolean term that must evaluate to `true`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Requirement {
    pub holds: Term,
    pub reason: Reason,
}

impl Requirement {
    pub fn new(holds: Term, kind: Kind) -> Requirement {
        Requirement { reason: Reason::new(kind, holds.span()), holds }
    }
}
