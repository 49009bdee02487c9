//! The report's entry for one verification condition.

use std::fmt;

use ferritic_solver::DoubtCause;
use ferritic_source::Sources;
use ferritic_systemfr::syntax::Kind;
use ferritic_systemfr::vc::Vc;
use indexmap::IndexMap;
use serde::Serialize;

use super::explanation::Explanation;
use super::location::Location;
use crate::problem::Disagreement;

/// A verification condition and its fate.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Condition {
    /// The top-level function in which it arose.
    pub function: String,
    /// Such as `postcondition`; `docs/command-line.md` lists them.
    pub kind: &'static str,
    pub status: Status,
    #[serde(flatten)]
    pub location: Location,
    /// The clause that makes the demand; for a confirmed counterexample, the part of it that is false.
    pub clause: Location,
    pub seconds: f64,
    /// Whether an earlier run proved it.
    pub cached: bool,
    /// If it is valid: why it counts as proved.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub evidence: Option<ProvedBy>,
    /// Scala expressions, in the order of the parameters.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub counterexample: Option<IndexMap<String, String>>,
    /// Whether running the function on the counterexample showed the failure.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub confirmed: Option<bool>,
    /// Why the condition is unknown, or its counterexample unconfirmed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// If it is unknown: the recursive functions that the solver unfolded, the most often first.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub unfolded: Vec<String>,
    /// If it is not valid, and the program is Scala.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub explanation: Option<Explanation>,
    /// What `kind` is the name of.
    #[serde(skip)]
    pub(crate) demand: Kind,
    /// What `reason` is the wording of, if the solver left it unknown.
    #[serde(skip)]
    pub(crate) doubt: Option<DoubtCause>,
    /// Set if the Scala and its translation end differently on an input. The report has a warning for it.
    #[serde(skip)]
    pub(crate) disagreement: Option<Disagreement>,
}

/// Of one condition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Valid,
    Invalid,
    Unknown,
}

/// The evidence for a valid condition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ProvedBy {
    Solver,
    /// It has no variables, so running it was enough.
    Run,
    /// An earlier run proved it.
    Cache,
    /// An induction that ferritic guessed, which the report's `inductions` describe.
    Induction,
}

impl Condition {
    /// An entry that says only what the condition is and where.
    pub(crate) fn unknown(sources: &Sources, vc: &Vc) -> Condition {
        Condition {
            function: vc.function.name.to_string(),
            kind: vc.reason.kind.name(),
            status: Status::Unknown,
            location: Location::of(sources, vc.site),
            clause: Location::of(sources, vc.reason.clause),
            seconds: 0.0,
            cached: false,
            evidence: None,
            counterexample: None,
            confirmed: None,
            reason: None,
            unfolded: Vec::new(),
            explanation: None,
            demand: vc.reason.kind,
            doubt: None,
            disagreement: None,
        }
    }

    /// Whether the run was stopped before it got to decide this.
    pub fn was_interrupted(&self) -> bool {
        self.status == Status::Unknown && matches!(self.doubt, Some(DoubtCause::Interrupted))
    }

    #[doc(hidden)]
    pub fn demand(&self) -> Kind {
        self.demand
    }
}

/// The status of some conditions taken together.
pub fn worst_status<'c>(conditions: impl IntoIterator<Item = &'c Condition>) -> Status {
    let gravity = |status: &Status| match status {
        Status::Valid => 0,
        Status::Unknown => 1,
        Status::Invalid => 2,
    };
    conditions.into_iter().map(|vc| vc.status).max_by_key(gravity).unwrap_or(Status::Valid)
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Status::Valid => "valid",
            Status::Invalid => "invalid",
            Status::Unknown => "unknown",
        })
    }
}
