//! Makes the editor's diagnostics from a report.
//!
//! They have the words of the command line. What is wrong in another file of the program is shown at the top of the
//! document, with a link, since the document's proofs may stand on it.

use std::ops::Range;

use ferritic_explain::render::{details, focus, headline, marks};
use ferritic_explain::report::{Condition, Location, Report, Status};
use ferritic_source::Sources;
use ferritic_systemfr::syntax::Kind;
use lsp_types::{Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, NumberOrString, Uri};

use crate::files::{DOCUMENT, FileLocator};
use crate::problem::UnfinishedRun;
use crate::text;

/// A diagnostic whose place is kept in bytes, so that it can move with the edits around it.
pub(crate) struct TrackedDiagnostic {
    pub range: Range<usize>,
    /// `None` for an error or a warning of the compiler.
    pub condition: Option<ConditionKey>,
    pub is_from_earlier_run: bool,
    /// Its own range is filled in when it is published.
    pub diagnostic: Diagnostic,
}

/// What a condition is known by from one run to the next.
#[derive(PartialEq)]
pub(crate) struct ConditionKey {
    pub kind: Kind,
    /// Where it arose, or `None` if that is in another file.
    pub site: Option<Range<usize>>,
}

/// Makes the diagnostics of one document.
pub(crate) struct DiagnosticWriter<'a> {
    pub sources: &'a Sources,
    pub document: &'a Uri,
    pub locator: &'a FileLocator,
}

impl ConditionKey {
    pub fn of(condition: &Condition) -> ConditionKey {
        ConditionKey { kind: condition.demand(), site: range_in_document(&condition.location) }
    }
}

impl DiagnosticWriter<'_> {
    /// The warnings about other files are left out, since they bear on no proof.
    pub fn of_report(&self, report: &Report) -> Vec<TrackedDiagnostic> {
        let mut all = Vec::new();
        for error in &report.errors {
            all.push(self.placed(&error.location, DiagnosticSeverity::ERROR, error.message.clone()));
        }
        for warning in report.warnings.iter().filter(|warning| range_in_document(&warning.location).is_some()) {
            all.push(self.placed(&warning.location, DiagnosticSeverity::WARNING, warning.message.clone()));
        }
        // Without a word, these would look proved.
        for dependent in report.set_aside.iter().filter(|it| it.depends_on.is_some()) {
            let message = format!("`{}` is not verified: {}", dependent.definition, dependent.reason);
            let range = range_in_document(&dependent.location);
            all.extend(range.map(|range| tracked(range, DiagnosticSeverity::INFORMATION, message)));
        }
        all.extend(report.vcs.iter().filter_map(|condition| self.of_condition(condition)));
        if report.vcs.iter().any(Condition::was_interrupted) {
            all.push(tracked(0..0, DiagnosticSeverity::WARNING, UnfinishedRun::Stopped.to_string()));
        }
        all
    }

    /// `None` if it is valid, or was never tried. Only a refuted condition of the document itself is an error.
    pub fn of_condition(&self, condition: &Condition) -> Option<TrackedDiagnostic> {
        if condition.status == Status::Valid || condition.was_interrupted() {
            return None;
        }
        let place = focus(condition);
        let is_error = condition.status == Status::Invalid && range_in_document(place).is_some();
        let severity = if is_error { DiagnosticSeverity::ERROR } else { DiagnosticSeverity::WARNING };
        let mut failure = self.placed(place, severity, format!("{}\n{}", headline(condition), details(condition)));
        for (other_place, role) in marks(condition) {
            self.add_link(&mut failure.diagnostic, other_place, role);
        }
        failure.diagnostic.code = Some(NumberOrString::String(condition.kind.into()));
        failure.condition = Some(ConditionKey::of(condition));
        Some(failure)
    }

    fn placed(&self, place: &Location, severity: DiagnosticSeverity, message: String) -> TrackedDiagnostic {
        if let Some(range) = range_in_document(place) {
            return tracked(range, severity, message);
        }
        let is_about_no_file = place.file.is_empty();
        if is_about_no_file {
            return tracked(0..0, severity, message);
        }
        let mut at_top = tracked(0..0, severity, format!("{place}: {message}"));
        self.add_link(&mut at_top.diagnostic, place, "here".into());
        at_top
    }

    fn add_link(&self, diagnostic: &mut Diagnostic, place: &Location, message: String) {
        if let Some(span) = place.span()
            && let Some(location) = self.locator.locate(self.sources, self.document, span)
        {
            let link = DiagnosticRelatedInformation { location, message };
            diagnostic.related_information.get_or_insert_default().push(link);
        }
    }
}

fn tracked(range: Range<usize>, severity: DiagnosticSeverity, message: String) -> TrackedDiagnostic {
    let diagnostic = Diagnostic {
        severity: Some(severity),
        source: Some("ferritic".into()),
        related_information: Some(Vec::new()),
        message,
        ..Diagnostic::default()
    };
    TrackedDiagnostic { range, condition: None, is_from_earlier_run: false, diagnostic }
}

fn range_in_document(location: &Location) -> Option<Range<usize>> {
    location.span().filter(|span| span.file == DOCUMENT).map(text::bytes)
}
