//! An open file, and what is known to be wrong with it.
//!
//! A finding outlives an edit elsewhere until the next run decides its condition. So a lemma that takes ten seconds to
//! fail does not look proved for ten seconds after each keystroke.

use std::ops::Range;
use std::path::PathBuf;

use ferritic_explain::Analysis;
use ferritic_explain::render::{details, focus, headline, marks};
use ferritic_explain::report::{Condition, Location, Status};
use ferritic_source::{FileId, Span};
use lsp_types::{Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity as Severity, NumberOrString, Uri};

use super::files::Files;
use super::text::{self, Edit};

pub(super) struct Document {
    pub uri: Uri,
    pub path: Option<PathBuf>,
    pub text: String,
    pub version: i32,
    pub companions: Vec<PathBuf>,
    /// Where the last edit was.
    pub cursor: Option<u32>,
    /// Of the last text that could be typed. It has no conditions until its run ends.
    pub analysis: Option<Analysis>,
    pub is_published: bool,
    findings: Vec<Finding>,
}

struct Finding {
    range: Range<usize>,
    /// For a condition: its site.
    site: Option<Range<usize>>,
    /// Whether it comes from an earlier run.
    is_old: bool,
    diagnostic: Diagnostic,
}

/// `None` outside the document.
fn inside(location: &Location) -> Option<Range<usize>> {
    location.span().filter(|span| span.file == FileId(0)).map(text::bytes)
}

fn diagnostic(severity: Severity, message: String) -> Diagnostic {
    let (source, related_information) = (Some("ferritic".into()), Some(Vec::new()));
    Diagnostic { severity: Some(severity), source, related_information, message, ..Diagnostic::default() }
}

impl Document {
    pub fn new(uri: Uri, path: Option<PathBuf>) -> Document {
        let (text, companions, findings) = (String::new(), Vec::new(), Vec::new());
        Document { uri, path, text, version: 0, companions, cursor: None, analysis: None, is_published: true, findings }
    }

    pub fn change(&mut self, text: String, version: i32) {
        let text = if text.contains('\n') { text } else { text.replace('\r', "\n") };
        let edit = Edit::between(&self.text, &text);
        self.findings.retain_mut(|finding| {
            finding.site = finding.site.as_ref().map(|site| edit.moved(site).unwrap_or_default());
            finding.diagnostic.related_information = None;
            edit.moved(&finding.range).map(|range| finding.range = range).is_some()
        });
        (self.cursor, self.text, self.version) = (Some(edit.start as u32), text, version);
    }

    /// The analysis, if it is of the present text.
    pub fn current(&self) -> Option<&Analysis> {
        self.analysis.as_ref().filter(|analysis| analysis.compilation.sources.file(FileId(0)).text == self.text)
    }

    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let placed = |it: &Finding| Diagnostic { range: text::range(&self.text, &it.range), ..it.diagnostic.clone() };
        self.findings.iter().map(placed).collect()
    }

    /// The program is accepted, so its errors are gone. What was found in the edited function is void too.
    pub fn start(&mut self, analysis: Analysis) {
        let cursor = self.cursor.map(|at| Span { file: FileId(0), start: at, end: at });
        let mut functions = analysis.compilation.code().into_iter().flat_map(|code| code.functions());
        let edited = functions.find(|it| cursor.is_some_and(|at| it.span.contains(at))).map(|it| text::bytes(it.span));
        drop(functions);
        self.drop_findings(|it| it.site.is_none() || edited.as_ref().is_some_and(|all| all.contains(&it.range.start)));
        self.findings.iter_mut().for_each(|finding| finding.is_old = true);
        self.analysis = Some(analysis);
    }

    pub fn decide(&mut self, vc: &Condition, files: &Files) {
        let (site, kind) = (inside(&vc.location), Some(NumberOrString::String(vc.kind.into())));
        if !vc.was_interrupted() {
            self.drop_findings(|it| it.is_old && it.site == site && it.diagnostic.code == kind);
        }
        if let Some(finding) = self.analysis.as_ref().and_then(|analysis| self.failure(analysis, vc, files)) {
            self.findings.push(finding);
            self.is_published = false;
        }
    }

    pub fn finish(&mut self, analysis: Analysis, files: &Files) {
        let errors = analysis.report.errors.iter().map(|error| (error, Severity::ERROR));
        let warnings = analysis.report.warnings.iter().filter(|it| inside(&it.location).is_some());
        let messages = errors.chain(warnings.map(|warning| (warning, Severity::WARNING)));
        let messages =
            messages.map(|(it, level)| self.finding(&analysis, &it.location, level, it.message.clone(), files));
        let failures = analysis.report.vcs.iter().filter_map(|vc| self.failure(&analysis, vc, files));
        let mut findings: Vec<Finding> = messages.chain(failures).collect();
        if analysis.report.vcs.iter().any(Condition::was_interrupted) {
            let diagnostic = diagnostic(Severity::WARNING, "verification was stopped before its end".into());
            findings.push(Finding { range: 0..0, site: None, is_old: false, diagnostic });
        }
        (self.findings, self.is_published) = (findings, false);
        self.analysis =
            Some(analysis).filter(|analysis| analysis.compilation.code().is_some()).or(self.analysis.take());
    }

    fn drop_findings(&mut self, is_void: impl Fn(&Finding) -> bool) {
        let before = self.findings.len();
        self.findings.retain(|finding| !is_void(finding));
        self.is_published &= self.findings.len() == before;
    }

    /// What is wrong in another file is shown at the top of this one, whose proofs may stand on it.
    fn finding(
        &self,
        analysis: &Analysis,
        at: &Location,
        severity: Severity,
        message: String,
        files: &Files,
    ) -> Finding {
        let is_elsewhere = inside(at).is_none() && !at.file.is_empty();
        let message = if is_elsewhere { format!("{at}: {message}") } else { message };
        let diagnostic = Diagnostic {
            related_information: Some(Vec::from_iter(
                self.related(analysis, at, "here", files).filter(|_| is_elsewhere),
            )),
            ..diagnostic(severity, message)
        };
        Finding { range: inside(at).unwrap_or_default(), site: None, is_old: false, diagnostic }
    }

    fn failure(&self, analysis: &Analysis, vc: &Condition, files: &Files) -> Option<Finding> {
        if vc.status == Status::Valid || vc.was_interrupted() {
            return None;
        }
        let is_grave = vc.status == Status::Invalid && inside(focus(vc)).is_some();
        let severity = if is_grave { Severity::ERROR } else { Severity::WARNING };
        let mut finding =
            self.finding(analysis, focus(vc), severity, format!("{}\n{}", headline(vc), details(vc)), files);
        let marks = marks(vc).into_iter().filter_map(|(at, role)| self.related(analysis, at, &role, files));
        finding.diagnostic.related_information.get_or_insert_default().extend(marks);
        finding.diagnostic.code = Some(NumberOrString::String(vc.kind.into()));
        Some(Finding { site: inside(&vc.location), ..finding })
    }

    fn related(
        &self,
        analysis: &Analysis,
        at: &Location,
        role: &str,
        files: &Files,
    ) -> Option<DiagnosticRelatedInformation> {
        Some(DiagnosticRelatedInformation {
            location: files.locate(&analysis.compilation.sources, &self.uri, at.span()?)?,
            message: role.into(),
        })
    }
}
