//! Why a condition is not valid, as data. `findings` fills it in, and `render` words it.

use serde::Serialize;

use super::location::Location;

/// All in the user's own Scala. A list is empty, and an option `None`, where it does not apply.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Explanation {
    /// The code to look at first, which lies within that of the condition.
    pub focus: Location,
    /// For a loop: `before the loop` or `after a round`.
    pub moment: Option<&'static str>,
    /// The tests and cases that lead there, outermost first.
    pub branches: Vec<Branch>,
    /// The smallest conjunct that the counterexample makes false.
    pub conjunct: Option<Excerpt>,
    /// Of the variables in scope and of the parts of what fails, other than the counterexample's own.
    pub values: Vec<Valued>,
    /// Of the parts of a precondition or a class invariant, in the names of the callee or the class.
    pub clause_values: Vec<Valued>,
    /// What an operation that overflows would give on unbounded integers.
    pub exact_result: Option<String>,
    /// For a measure that does not decrease.
    pub measure: Option<MeasureChange>,
    /// What an unknown condition claims.
    pub goal: Option<String>,
    /// What is known there, in the order in which it is learnt.
    pub facts: Vec<String>,
    /// The user's functions, and those that they call, that the solver unfolded. A loop is `while`.
    pub unfolding: Vec<String>,
    /// What to try next.
    pub hints: Vec<String>,
    /// What `moment` is the wording of.
    #[serde(skip)]
    pub(crate) in_loop: Option<Moment>,
    /// What `unfolding` has the names of.
    #[serde(skip)]
    pub(crate) unfolded: Vec<UnfoldedCode>,
}

/// When a condition about a whole loop arises.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Moment {
    BeforeLoop,
    AfterRound,
}

/// Something of the user's that the solver unfolded.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum UnfoldedCode {
    Function(String),
    Loop,
}

/// A piece of source.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Excerpt {
    #[serde(flatten)]
    pub location: Location,
    pub expression: String,
}

/// A condition or a pattern on the way to a failure.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Branch {
    #[serde(flatten)]
    pub location: Location,
    pub expression: String,
    /// `true`, `false` or `matched`.
    pub outcome: &'static str,
    /// What `outcome` is the wording of.
    #[serde(skip)]
    pub(crate) taken: BranchOutcome,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BranchOutcome {
    Test(bool),
    Matched,
}

/// Two Scala expressions: one from the source, and its value.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
#[non_exhaustive]
pub struct Valued {
    pub expression: String,
    pub value: String,
}

/// A measure that does not decrease: an integer or a tuple of them, in which data counts by its size.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct MeasureChange {
    pub before: String,
    pub after: String,
}

impl Explanation {
    pub(crate) fn at(focus: Location) -> Explanation {
        Explanation {
            focus,
            moment: None,
            branches: Vec::new(),
            conjunct: None,
            values: Vec::new(),
            clause_values: Vec::new(),
            exact_result: None,
            measure: None,
            goal: None,
            facts: Vec::new(),
            unfolding: Vec::new(),
            hints: Vec::new(),
            in_loop: None,
            unfolded: Vec::new(),
        }
    }
}

impl Moment {
    pub fn words(self) -> &'static str {
        match self {
            Moment::BeforeLoop => "before the loop",
            Moment::AfterRound => "after a round",
        }
    }
}

impl UnfoldedCode {
    pub fn name(&self) -> &str {
        match self {
            UnfoldedCode::Function(name) => name,
            UnfoldedCode::Loop => "while",
        }
    }
}

impl Branch {
    pub(crate) fn new(location: Location, expression: String, taken: BranchOutcome) -> Branch {
        let outcome = match taken {
            BranchOutcome::Test(true) => "true",
            BranchOutcome::Test(false) => "false",
            BranchOutcome::Matched => "matched",
        };
        Branch { location, expression, outcome, taken }
    }
}
