//! What a run found. Its fields are those of the JSON report.

mod explanation;
mod human;
mod junit;
mod page;
mod sarif;
mod stainless;
mod values;

use std::sync::Arc;

use ferritic_source::{Diagnostic, Sources, Span};
use ferritic_systemfr::syntax::{Function, Program};
use ferritic_systemfr::text::Printer;
use ferritic_systemfr::vc::Vc;
use indexmap::IndexMap;
use serde::Serialize;

use crate::FunctionProfile;
use crate::scala::{Code, Tree, measure_spellings};

pub use explanation::{Branch, Excerpt, Explanation, MeasureChange, Valued};
pub use human::Style;
pub(crate) use human::{bindings, counted};
pub(crate) use page::html_document;
pub(crate) use values::scala_value;

/// What a run found. It has the fields of the JSON report, which `docs/command-line.md` describes.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Report {
    pub verdict: Verdict,
    /// In the order of the source.
    pub vcs: Vec<Condition>,
    pub errors: Vec<Message>,
    pub warnings: Vec<Message>,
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
    #[serde(skip)]
    pub(crate) sources: Arc<Sources>,
    /// If the program is Scala, and could be typed.
    #[serde(skip)]
    pub(crate) tree: Option<Arc<Tree>>,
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

/// Of one condition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Valid,
    Invalid,
    Unknown,
}

/// Lines and columns count from 1.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Location {
    pub file: String,
    pub line: usize,
    pub column: usize,
    #[serde(skip)]
    span: Option<Span>,
}

/// A verification condition and its fate.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Condition {
    pub function: String,
    pub kind: &'static str,
    pub status: Status,
    #[serde(flatten)]
    pub location: Location,
    /// The clause that makes the demand; for a confirmed counterexample, the part of it that is false.
    pub clause: Location,
    pub seconds: f64,
    /// Whether an earlier run proved it.
    pub cached: bool,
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
}

impl Condition {
    pub(crate) fn undecided(report: &Report, vc: &Vc) -> Condition {
        Condition {
            function: vc.function.name.to_string(),
            kind: vc.reason.kind.name(),
            status: Status::Unknown,
            location: report.locate(vc.site),
            clause: report.locate(vc.reason.clause),
            seconds: 0.0,
            cached: false,
            counterexample: None,
            confirmed: None,
            reason: None,
            unfolded: Vec::new(),
            explanation: None,
        }
    }
}

/// An error or a warning.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Message {
    #[serde(flatten)]
    pub location: Location,
    pub message: String,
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
    /// Guesses at what to write, the simplest first.
    #[serde(skip)]
    pub(crate) spellings: Vec<String>,
}

impl InferredMeasure {
    pub(crate) fn of(
        report: &Report,
        program: &Program,
        printer: &mut Printer,
        function: &Function,
    ) -> InferredMeasure {
        printer.forget_locals();
        let parts: Vec<String> = function.signature.measure.iter().map(|part| printer.term(part)).collect();
        let spellings = report.code().map_or(Vec::new(), |code| measure_spellings(program, code, function));
        InferredMeasure {
            function: function.name.name.to_string(),
            measure: parts.join(", "),
            scala: spellings.last().cloned(),
            location: report.locate(function.span),
            spellings,
        }
    }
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

impl Status {
    /// That of some conditions taken together.
    pub(crate) fn of_all<'c>(conditions: impl IntoIterator<Item = &'c Condition>) -> Status {
        let gravity =
            |status: &Status| [Status::Valid, Status::Unknown, Status::Invalid].iter().position(|it| it == status);
        conditions.into_iter().map(|vc| vc.status).max_by_key(gravity).unwrap_or(Status::Valid)
    }
}

impl Location {
    pub(crate) fn span(&self) -> Option<Span> {
        self.span
    }

    pub(crate) fn whole_file(file: String) -> Location {
        Location { file, line: 1, column: 1, span: None }
    }
}

impl Report {
    /// It counts as rejected until it is given its conditions.
    pub(crate) fn about(sources: Sources) -> Report {
        Report {
            verdict: Verdict::Rejected,
            vcs: Vec::new(),
            errors: Vec::new(),
            warnings: Vec::new(),
            assumptions: Vec::new(),
            dependences: Vec::new(),
            measures: Vec::new(),
            inductions: Vec::new(),
            termination_checked: false,
            contracts_checked: false,
            seconds: Seconds::default(),
            profile: None,
            sources: Arc::new(sources),
            tree: None,
        }
    }

    pub(crate) fn code(&self) -> Option<Code<'_>> {
        self.tree.as_ref().map(|tree| tree.with(&self.sources))
    }

    pub(crate) fn rejected(errors: Vec<Message>) -> Report {
        Report { errors, ..Report::about(Sources::default()) }
    }

    /// For a run that could not start, through no fault of any file.
    pub fn bad_usage(message: impl Into<String>) -> Report {
        Report::rejected(vec![Message { location: Location::whole_file(String::new()), message: message.into() }])
    }

    pub(crate) fn reject(&self, errors: &[Diagnostic]) -> Box<Report> {
        Box::new(Report { errors: self.messages(errors), ..self.clone() })
    }

    pub(crate) fn warn(&mut self, warnings: &[Diagnostic]) {
        self.warnings.extend(self.messages(warnings));
    }

    fn messages(&self, diagnostics: &[Diagnostic]) -> Vec<Message> {
        let sorted: std::collections::BTreeSet<&Diagnostic> = diagnostics.iter().collect();
        sorted.into_iter().map(|it| Message { location: self.locate(it.span), message: it.message.clone() }).collect()
    }

    pub(crate) fn locate(&self, span: Span) -> Location {
        let file = self.sources.file(span.file);
        let (line, column) = file.position(span.start);
        Location { file: file.name.clone(), line, column, span: Some(span) }
    }

    /// The position just past the end.
    pub(crate) fn end_of(&self, location: &Location) -> Location {
        location.span.map_or(location.clone(), |span| self.locate(Span { start: span.end, ..span }))
    }

    pub(crate) fn is_in_library(&self, location: &Location) -> bool {
        location.span.is_some_and(|span| self.sources.file(span.file).embedded)
    }

    pub(crate) fn failures(&self) -> impl Iterator<Item = &Condition> {
        self.vcs.iter().filter(|vc| vc.status != Status::Valid)
    }

    pub(crate) fn conclude(&mut self, mut vcs: Vec<Condition>) {
        vcs.sort_by_key(|vc| vc.location.span.map(|span| (span.file, span.start)));
        self.verdict = match Status::of_all(&vcs) {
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
