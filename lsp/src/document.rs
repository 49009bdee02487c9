//! An open file, and what is known to be wrong with it.
//!
//! The diagnostic of a condition outlives an edit elsewhere, until the next run decides that condition. So a lemma that
//! takes ten seconds to fail does not look proved for ten seconds after each keystroke.

use std::ops::Range;
use std::path::PathBuf;

use ferritic_explain::Analysis;
use ferritic_explain::report::Condition;
use ferritic_source::Span;
use lsp_types::{Diagnostic, Uri};

use crate::diagnostics::{ConditionKey, DiagnosticWriter, TrackedDiagnostic};
use crate::files::{DOCUMENT, FileLocator};
use crate::text::{self, TextChange};

pub(crate) struct Document {
    pub uri: Uri,
    /// `None` if it has never been saved.
    pub path: Option<PathBuf>,
    pub text: String,
    /// The editor's number for this text.
    pub version: i32,
    /// The files that formed a program with it in the last run.
    pub other_files: Vec<PathBuf>,
    /// The offset at which the last edit began.
    pub last_edit: Option<u32>,
    /// Of the last text that could be typed, at least in part. It has no conditions until its run ends.
    pub analysis: Option<Analysis>,
    pub has_run_ended: bool,
    /// Of the last text from which nothing was set aside.
    pub whole_analysis: Option<Analysis>,
    /// Whether the editor has the present diagnostics.
    pub is_published: bool,
    diagnostics: Vec<TrackedDiagnostic>,
}

impl Document {
    /// It is empty until it is given a text.
    pub fn new(uri: Uri, path: Option<PathBuf>) -> Document {
        Document {
            uri,
            path,
            text: String::new(),
            version: 0,
            other_files: Vec::new(),
            last_edit: None,
            analysis: None,
            has_run_ended: false,
            whole_analysis: None,
            is_published: true,
            diagnostics: Vec::new(),
        }
    }

    /// Moves the diagnostics along with the text, and drops those that the edit touches.
    pub fn set_text(&mut self, text: String, version: i32) {
        // The protocol lets a lone carriage return end a line.
        let text = if text.contains('\n') { text } else { text.replace('\r', "\n") };
        let change = TextChange::between(&self.text, &text);
        self.diagnostics.retain_mut(|tracked| {
            let Some(range) = change.moved(&tracked.range) else { return false };
            tracked.range = range;
            if let Some(ConditionKey { site: Some(site), .. }) = &mut tracked.condition {
                *site = change.moved(site).unwrap_or_default();
            }
            // The links are in lines and columns of the old text.
            tracked.diagnostic.related_information = None;
            true
        });
        self.last_edit = Some(change.start as u32);
        self.text = text;
        self.version = version;
    }

    /// The analysis, if it is of the present text.
    pub fn current_analysis(&self) -> Option<&Analysis> {
        self.analysis.as_ref().filter(|analysis| analysis.compilation.sources.file(DOCUMENT).text == self.text)
    }

    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let with_range = |tracked: &TrackedDiagnostic| Diagnostic {
            range: text::range(&self.text, &tracked.range),
            ..tracked.diagnostic.clone()
        };
        self.diagnostics.iter().map(with_range).collect()
    }

    /// The run's errors replace the earlier ones. Only the failures of the document's other functions, which the edit is
    /// unlikely to have mended, stay until they are decided again.
    pub fn on_run_started(&mut self, analysis: Analysis, locator: &FileLocator) {
        let edited = self.edited_function(&analysis).unwrap_or_default();
        self.retain_diagnostics(|tracked| {
            let arose_here = tracked.condition.as_ref().is_some_and(|key| key.site.is_some());
            arose_here && !edited.contains(&tracked.range.start)
        });
        for tracked in &mut self.diagnostics {
            tracked.is_from_earlier_run = true;
        }
        if !analysis.report.errors.is_empty() {
            let writer = DiagnosticWriter { sources: &analysis.compilation.sources, document: &self.uri, locator };
            self.diagnostics.extend(writer.of_report(&analysis.report));
            self.is_published = false;
        }
        self.keep(analysis, false);
    }

    fn keep(&mut self, analysis: Analysis, has_run_ended: bool) {
        if analysis.report.errors.is_empty() {
            self.whole_analysis = Some(analysis.clone());
        }
        self.analysis = Some(analysis);
        self.has_run_ended = has_run_ended;
    }

    pub fn on_condition_decided(&mut self, condition: &Condition, locator: &FileLocator) {
        if condition.was_interrupted() {
            return;
        }
        let key = Some(ConditionKey::of(condition));
        self.retain_diagnostics(|tracked| !(tracked.is_from_earlier_run && tracked.condition == key));
        let Some(analysis) = &self.analysis else { return };
        let writer = DiagnosticWriter { sources: &analysis.compilation.sources, document: &self.uri, locator };
        if let Some(failure) = writer.of_condition(condition) {
            self.diagnostics.push(failure);
            self.is_published = false;
        }
    }

    pub fn on_run_finished(&mut self, analysis: Analysis, locator: &FileLocator) {
        let writer = DiagnosticWriter { sources: &analysis.compilation.sources, document: &self.uri, locator };
        self.diagnostics = writer.of_report(&analysis.report);
        self.is_published = false;
        // Navigation needs a typed tree, and an old one serves better than none.
        if analysis.compilation.code().is_some() {
            self.keep(analysis, true);
        }
    }

    fn edited_function(&self, analysis: &Analysis) -> Option<Range<usize>> {
        let offset = self.last_edit?;
        let edit = Span { file: DOCUMENT, start: offset, end: offset };
        let function = analysis.compilation.code()?.functions().find(|function| function.span.contains(edit))?;
        Some(text::bytes(function.span))
    }

    fn retain_diagnostics(&mut self, stays: impl Fn(&TrackedDiagnostic) -> bool) {
        let before = self.diagnostics.len();
        self.diagnostics.retain(stays);
        if self.diagnostics.len() < before {
            self.is_published = false;
        }
    }
}
