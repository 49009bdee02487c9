//! What a run found, as plain data. Its fields are those of the JSON report.
//!
//! Scripts and other programs rely on these types, so a field may be added but none may change its meaning. Some public
//! fields are words, such as a condition's `reason`. Where ferritic itself needs to know what such words stand for, a
//! private field beside them holds that as an enum.

mod condition;
mod explanation;
mod location;
mod profile;

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use ferritic_source::{Sources, Span};
use serde::Serialize;

pub use condition::{Condition, ProvedBy, Status, worst_status};
pub use explanation::{Branch, Excerpt, Explanation, MeasureChange, Valued};
pub(crate) use explanation::{BranchOutcome, Moment, UnfoldedCode};
pub use location::{Location, Message};
pub use profile::FunctionProfile;
pub(crate) use profile::profile_by_function;

/// What a run found. It has the fields of the JSON report, which `docs/command-line.md` describes.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Report {
    pub verdict: Verdict,
    /// In the order of the source.
    pub vcs: Vec<Condition>,
    pub errors: Vec<Message>,
    pub warnings: Vec<Message>,
    /// What was not verified, in a run that kept going after errors. In the order of the source.
    pub set_aside: Vec<SetAside>,
    pub assumptions: Vec<Assumed>,
    /// The functions whose own conditions hold, but that use one whose conditions do not.
    pub dependences: Vec<Dependence>,
    pub measures: Vec<InferredMeasure>,
    /// The inductions that proved stuck lemmas.
    pub inductions: Vec<Induction>,
    pub termination_checked: bool,
    /// Whether anything but termination was checked.
    pub contracts_checked: bool,
    pub seconds: Seconds,
    /// The slowest function first; there only if asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub profile: Option<Vec<FunctionProfile>>,
    /// There only if it was asked for, and scalac compiled the program.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cross_check: Option<CrossCheck>,
    /// The texts that its excerpts are taken from.
    #[serde(skip)]
    pub(crate) sources: Arc<Sources>,
    /// Whether a run that keeps going might have verified a part of the program.
    #[serde(skip)]
    pub(crate) could_keep_going: bool,
}

/// Of a whole program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    Valid,
    Invalid,
    Unknown,
    Rejected,
}

/// Something in the user's files that is trusted instead of proved.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Assumed {
    pub function: String,
    pub reason: &'static str,
    #[serde(flatten)]
    pub location: Location,
}

/// A definition that has an error, or that may depend on one which has. Nothing is claimed of it or of its members.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SetAside {
    pub definition: String,
    pub reason: String,
    /// Another definition that is set aside, unless this one has an error of its own.
    pub depends_on: Option<String>,
    #[serde(flatten)]
    pub location: Location,
    #[doc(hidden)]
    #[serde(skip)]
    pub extent: Span,
    /// Whether it is a `def`.
    #[doc(hidden)]
    #[serde(skip)]
    pub is_method: bool,
    /// Its own, unless an earlier error with the same cure stands for that.
    #[doc(hidden)]
    #[serde(skip)]
    pub error: Option<Message>,
}

/// A proof that uses functions which are not verified.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Dependence {
    pub function: String,
    pub stands_on: Vec<String>,
}

/// A measure that the user did not have to write.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct InferredMeasure {
    pub function: String,
    /// In the core's syntax.
    pub measure: String,
    /// As the arguments of a `decreases`, if Scala can say it.
    pub scala: Option<String>,
    #[serde(flatten)]
    pub location: Location,
    /// Guesses at what a person would write for it, the simplest first.
    #[doc(hidden)]
    #[serde(skip)]
    pub spellings: Vec<String>,
}

/// A proof that the user did not have to write.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Induction {
    pub function: String,
    /// Completes "proved by induction …", as in "on `xs`" or "along the recursion of `reverse`".
    pub scheme: String,
    #[serde(flatten)]
    pub location: Location,
}

/// What was compared with scalac's reading of the program. The differences are among the report's errors.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct CrossCheck {
    /// The compiler's.
    pub version: String,
    /// How many references, written or implicit, both resolved to the same definition.
    pub references: usize,
    /// How many definitions were compared for their signatures and for what they override or extend.
    pub definitions: usize,
    pub not_compared: Vec<NotCompared>,
    /// Wall-clock time, nearly all of it the compiler's.
    pub seconds: f64,
}

/// A reference that the cross-check says nothing about.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct NotCompared {
    pub name: String,
    pub reason: String,
    #[serde(flatten)]
    pub location: Location,
}

/// Wall-clock time by stage.
#[derive(Clone, Copy, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Seconds {
    pub frontend: f64,
    pub desugar: f64,
    pub measures: f64,
    pub check: f64,
    pub solve: f64,
}

impl Verdict {
    /// That of the command line.
    pub fn exit_status(self) -> u8 {
        match self {
            Verdict::Valid => 0,
            Verdict::Invalid | Verdict::Unknown => 1,
            Verdict::Rejected => 2,
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Verdict::Valid => "valid",
            Verdict::Invalid => "invalid",
            Verdict::Unknown => "unknown",
            Verdict::Rejected => "rejected",
        })
    }
}

impl Report {
    /// It counts as rejected until it is given its conditions.
    pub(crate) fn about(sources: Arc<Sources>) -> Report {
        Report {
            verdict: Verdict::Rejected,
            vcs: Vec::new(),
            errors: Vec::new(),
            warnings: Vec::new(),
            set_aside: Vec::new(),
            assumptions: Vec::new(),
            dependences: Vec::new(),
            measures: Vec::new(),
            inductions: Vec::new(),
            termination_checked: false,
            contracts_checked: false,
            seconds: Seconds::default(),
            profile: None,
            cross_check: None,
            sources,
            could_keep_going: false,
        }
    }

    /// For a run that could not start, through no fault of any file.
    pub fn bad_usage(message: impl Into<String>) -> Report {
        Report { errors: vec![Message::about_path(Path::new(""), message.into())], ..Report::about(Arc::default()) }
    }

    /// The position just past the end.
    pub(crate) fn end_of(&self, location: &Location) -> Location {
        match location.span {
            Some(span) => Location::of(&self.sources, Span { start: span.end, ..span }),
            None => location.clone(),
        }
    }

    pub(crate) fn is_in_library(&self, location: &Location) -> bool {
        location.span.is_some_and(|span| self.sources.file(span.file).embedded)
    }

    /// Whether the run got to the conditions, of the whole program or of what was not set aside.
    #[doc(hidden)]
    pub fn has_verified(&self) -> bool {
        self.verdict != Verdict::Rejected || !self.set_aside.is_empty()
    }

    pub(crate) fn failures(&self) -> impl Iterator<Item = &Condition> {
        self.vcs.iter().filter(|vc| vc.status != Status::Valid)
    }

    /// Gives the report its conditions, and so its verdict.
    pub(crate) fn conclude(&mut self, mut vcs: Vec<Condition>) {
        vcs.sort_by_key(|vc| vc.location.span.map(|span| (span.file, span.start)));
        self.verdict = match worst_status(&vcs) {
            _ if !self.errors.is_empty() || !self.set_aside.is_empty() => Verdict::Rejected,
            Status::Valid => Verdict::Valid,
            Status::Invalid => Verdict::Invalid,
            Status::Unknown => Verdict::Unknown,
        };
        self.vcs = vcs;
    }

    /// What `--format=json` prints.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).expect("a report has only strings as keys")
    }
}
