//! The report for a terminal: each failure as a source excerpt, then a summary.

use std::io::{self, Write};

use codespan_reporting::diagnostic::{Diagnostic, Label, LabelStyle, Severity};
use codespan_reporting::files::SimpleFiles;
use codespan_reporting::term::termcolor::Buffer;
use codespan_reporting::term::{Config, emit_to_write_style};

use super::{Condition, Induction, Location, Message, Report, Status, Verdict};

fn label(style: LabelStyle, location: &Location) -> Option<Label<usize>> {
    location.span.map(|span| Label::new(style, span.file.0 as usize, span.start as usize..span.end as usize))
}

fn message(severity: Severity, message: &Message) -> Diagnostic<usize> {
    let Message { location, message } = message;
    let excerpt = label(LabelStyle::Primary, location);
    let text = if excerpt.is_some() || location.file.is_empty() {
        message.clone()
    } else {
        format!("{}: {message}", location.file)
    };
    Diagnostic::new(severity).with_message(text).with_labels(excerpt.into_iter().collect())
}

fn failure(vc: &Condition) -> Diagnostic<usize> {
    let (severity, fate) =
        if vc.status == Status::Invalid { (Severity::Error, "invalid") } else { (Severity::Warning, "unknown") };
    let mut labels: Vec<_> = label(LabelStyle::Primary, &vc.location).into_iter().collect();
    if vc.clause.span != vc.location.span {
        labels.extend(label(LabelStyle::Secondary, &vc.clause).map(|label| label.with_message("demanded here")));
    }
    let mut notes = Vec::new();
    if let Some(values) = &vc.counterexample {
        let run = if vc.confirmed == Some(true) { "confirmed by running it" } else { "not confirmed" };
        let lines: String = values.iter().map(|(name, value)| format!("\n  {name} = {value}")).collect();
        notes.push(if values.is_empty() {
            format!("it fails with no inputs ({run})")
        } else {
            format!("counterexample ({run}):{lines}")
        });
    }
    notes.extend(vc.reason.clone());
    Diagnostic::new(severity)
        .with_message(format!("{fate}: {} in `{}`", vc.kind, vc.function))
        .with_labels(labels)
        .with_notes(notes)
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn written(colour: bool, write: impl FnOnce(&mut Buffer) -> io::Result<()>) -> String {
    let mut out = if colour { Buffer::ansi() } else { Buffer::no_color() };
    write(&mut out).expect("a buffer takes any text, and every span lies in its file");
    String::from_utf8_lossy(out.as_slice()).into_owned()
}

impl Report {
    /// With `colour`, the text has ANSI escapes.
    pub fn to_text(&self, colour: bool) -> String {
        written(colour, |out| self.write_excerpts(out).and_then(|()| self.write_conclusion(out)))
    }

    /// The warnings, errors and failures alone.
    pub fn to_excerpts(&self, colour: bool) -> String {
        written(colour, |out| self.write_excerpts(out))
    }

    fn write_excerpts(&self, out: &mut Buffer) -> io::Result<()> {
        let mut files = SimpleFiles::new();
        self.sources.files().for_each(|(_, file)| _ = files.add(file.name.as_str(), &*file.text));
        let warnings = self.warnings.iter().map(|warning| message(Severity::Warning, warning));
        let errors = self.errors.iter().map(|error| message(Severity::Error, error));
        let failures = self.vcs.iter().filter(|vc| vc.status != Status::Valid).map(failure);
        for diagnostic in warnings.chain(errors).chain(failures) {
            emit_to_write_style(out, &Config::default(), &files, &diagnostic).map_err(io::Error::other)?;
        }
        Ok(())
    }

    fn write_conclusion(&self, out: &mut Buffer) -> io::Result<()> {
        if self.verdict == Verdict::Rejected {
            return writeln!(out, "rejected: {}; nothing was verified", counted(self.errors.len(), "error"));
        }
        for assumed in &self.assumptions {
            let Location { file, line, .. } = &assumed.location;
            writeln!(out, "trusted: `{}` ({}), {file}:{line}", assumed.function, assumed.reason)?;
        }
        for dependence in &self.dependences {
            let failed = dependence.stands_on.join("`, `");
            writeln!(out, "note: the proof of `{}` stands on `{failed}`, which is not verified", dependence.function)?;
        }
        for Induction { function, scheme, .. } in &self.inductions {
            writeln!(out, "note: `{function}` is proved by induction {scheme}")?;
        }
        if !self.termination_checked {
            writeln!(out, "note: termination was not checked, so what is proved holds only of calls that return")?;
        }
        if !self.contracts_checked {
            writeln!(out, "note: only termination was checked; contracts were taken to hold")?;
        }
        self.write_summary(out)
    }

    fn write_summary(&self, out: &mut Buffer) -> io::Result<()> {
        let count = |status| self.vcs.iter().filter(|vc| vc.status == status).count();
        let (valid, invalid, unknown) = (count(Status::Valid), count(Status::Invalid), count(Status::Unknown));
        let time = self.seconds;
        let seconds = time.frontend + time.desugar + time.measures + time.check + time.solve;
        let verdict = format!("{:?}", self.verdict).to_lowercase();
        let total = counted(self.vcs.len(), "condition");
        writeln!(out, "{verdict}: {total}, {valid} valid, {invalid} invalid, {unknown} unknown ({seconds:.2} s)")
    }
}

pub(crate) fn bindings(values: &indexmap::IndexMap<String, String>) -> String {
    let bindings: Vec<String> = values.iter().map(|(name, value)| format!("{name} = {value}")).collect();
    if bindings.is_empty() { "no input".into() } else { bindings.join(", ") }
}

impl std::fmt::Display for Location {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}

/// On one line.
impl std::fmt::Display for Condition {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} in `{}` ({}) ", self.kind, self.function, self.location)?;
        match (&self.counterexample, self.status) {
            (Some(values), _) => write!(f, "fails on {}", bindings(values))?,
            (None, Status::Valid) => write!(f, "holds")?,
            (None, _) => write!(f, "is not proved")?,
        }
        self.reason.iter().try_for_each(|reason| write!(f, "; {reason}"))
    }
}
