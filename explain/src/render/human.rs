//! Writes the report for a terminal: each failure as a source excerpt, then a summary.

use std::io::{self, Write};

use codespan_reporting::diagnostic::{Diagnostic, Label, LabelStyle, Severity};
use codespan_reporting::files::SimpleFiles;
use codespan_reporting::term::termcolor::Buffer;
use codespan_reporting::term::{Chars, Config, DisplayStyle, emit_to_write_style};
use itertools::Itertools;

use super::words::{bindings, counted, focus, headline, marks, notes};
use crate::report::{Condition, CrossCheck, Induction, Location, Message, Report, SetAside, Status};

/// How to write for a terminal. The default is plain text with full excerpts.
#[derive(Clone, Copy, Debug, Default)]
pub struct Style {
    /// ANSI escapes.
    pub colour: bool,
    /// No box-drawing characters.
    pub ascii: bool,
    /// One line for each message.
    pub compact: bool,
}

fn label(style: LabelStyle, location: &Location) -> Option<Label<usize>> {
    location.span.map(|span| Label::new(style, span.file.0 as usize, span.start as usize..span.end as usize))
}

fn message(severity: Severity, message: &Message) -> Diagnostic<usize> {
    let Message { location, message, .. } = message;
    let excerpt = label(LabelStyle::Primary, location);
    let text = if excerpt.is_some() || location.file.is_empty() {
        message.clone()
    } else {
        format!("{}: {message}", location.file)
    };
    Diagnostic::new(severity).with_message(text).with_labels(excerpt.into_iter().collect())
}

fn failure(vc: &Condition) -> Diagnostic<usize> {
    let mut labels: Vec<_> = label(LabelStyle::Primary, focus(vc)).into_iter().collect();
    for (location, role) in marks(vc) {
        match labels.first_mut() {
            Some(primary) if location.span == focus(vc).span => primary.message = role,
            Some(_) | None => {
                labels.extend(label(LabelStyle::Secondary, location).map(|label| label.with_message(role)))
            }
        }
    }
    let severity = if vc.status == Status::Invalid { Severity::Error } else { Severity::Warning };
    Diagnostic::new(severity).with_message(headline(vc)).with_labels(labels).with_notes(notes(vc))
}

/// On one line.
fn brief_failure(vc: &Condition) -> Diagnostic<usize> {
    let detail = vc.counterexample.as_ref().map(bindings).or(vc.reason.clone()).unwrap_or_default();
    let doubt = if vc.confirmed == Some(false) { " (not confirmed)" } else { "" };
    let whole = failure(vc).with_message(format!("{}: {detail}{doubt}", headline(vc)));
    Diagnostic { notes: Vec::new(), ..whole }
}

fn written(colour: bool, write: impl FnOnce(&mut Buffer) -> io::Result<()>) -> String {
    let mut out = if colour { Buffer::ansi() } else { Buffer::no_color() };
    write(&mut out).expect("a buffer takes any text, and every span lies in its file");
    String::from_utf8_lossy(out.as_slice()).into_owned()
}

/// What was not compared gets one line for each reason, with the first of its places.
fn write_cross_check(cross_check: &CrossCheck, out: &mut Buffer) -> io::Result<()> {
    let CrossCheck { version, not_compared, seconds, .. } = cross_check;
    let (references, definitions) =
        (counted(cross_check.references, "reference"), counted(cross_check.definitions, "definition"));
    writeln!(out, "note: cross-checked {references} and {definitions} with scalac {version} ({seconds:.2} s)")?;
    for first in not_compared.iter().unique_by(|omitted| &omitted.reason) {
        let count = counted(not_compared.iter().filter(|omitted| omitted.reason == first.reason).count(), "reference");
        writeln!(
            out,
            "note: not cross-checked: {count} {}, such as `{}` at {}",
            first.reason, first.name, first.location
        )?;
    }
    Ok(())
}

impl Report {
    /// The excerpts, then the conclusion. With `colour`, the text has ANSI escapes.
    pub fn to_text(&self, colour: bool) -> String {
        self.to_excerpts(colour) + &self.conclusion()
    }

    /// The warnings, errors and failures alone.
    pub fn to_excerpts(&self, colour: bool) -> String {
        let style = Style { colour, ..Style::default() };
        self.messages_to_text(style) + &self.failures_to_text(&self.vcs, style)
    }

    /// The warnings and the errors.
    pub fn messages_to_text(&self, style: Style) -> String {
        let warnings = self.warnings.iter().map(|warning| message(Severity::Warning, warning));
        self.excerpts(warnings.chain(self.errors.iter().map(|error| message(Severity::Error, error))), style)
    }

    /// Those of this run's conditions that were tried and are not valid.
    pub fn failures_to_text(&self, conditions: &[Condition], style: Style) -> String {
        let failures = conditions.iter().filter(|vc| vc.status != Status::Valid && !vc.was_interrupted());
        self.excerpts(failures.map(if style.compact { brief_failure } else { failure }), style)
    }

    /// What was trusted or left out, and the line of totals.
    pub fn conclusion(&self) -> String {
        written(false, |out| self.write_conclusion(out))
    }

    fn excerpts(&self, diagnostics: impl Iterator<Item = Diagnostic<usize>>, style: Style) -> String {
        let mut diagnostics = diagnostics.peekable();
        let mut files = SimpleFiles::new();
        // Indexing the lines of every file takes time, and most runs have nothing to show.
        if diagnostics.peek().is_some() {
            for (_, file) in self.sources.files() {
                files.add(file.name.as_str(), &*file.text);
            }
        }
        let config = Config {
            chars: if style.ascii { Chars::ascii() } else { Chars::default() },
            display_style: if style.compact { DisplayStyle::Short } else { DisplayStyle::Rich },
            ..Config::default()
        };
        written(style.colour, |out| {
            diagnostics.try_for_each(|next| emit_to_write_style(out, &config, &files, &next).map_err(io::Error::other))
        })
    }

    fn write_conclusion(&self, out: &mut Buffer) -> io::Result<()> {
        if let Some(cross_check) = &self.cross_check {
            write_cross_check(cross_check, out)?;
        }
        if self.could_keep_going {
            writeln!(out, "note: `--keep-going` verifies the definitions that depend on no error")?;
        }
        if !self.has_verified() {
            return writeln!(out, "rejected: {}; nothing was verified", counted(self.errors.len(), "error"));
        }
        for SetAside { definition, reason, location: Location { file, line, .. }, .. } in &self.set_aside {
            writeln!(out, "set aside: `{definition}` ({reason}), {file}:{line}")?;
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
        let untried = self.vcs.iter().filter(|vc| vc.was_interrupted()).count();
        if untried > 0 {
            writeln!(
                out,
                "note: the run was stopped with {} left, which count as unknown",
                counted(untried, "condition")
            )?;
        }
        self.write_summary(out)
    }

    fn write_summary(&self, out: &mut Buffer) -> io::Result<()> {
        let count = |status| self.vcs.iter().filter(|vc| vc.status == status).count();
        let (valid, invalid, unknown) = (count(Status::Valid), count(Status::Invalid), count(Status::Unknown));
        let time = self.seconds;
        let seconds = time.frontend + time.desugar + time.measures + time.check + time.solve;
        let verdict = self.verdict;
        let total = counted(self.vcs.len(), "condition");
        let omitted = match self.set_aside.len() {
            0 => String::new(),
            count => format!("{}, {count} set aside; the rest has ", counted(self.errors.len(), "error")),
        };
        writeln!(
            out,
            "{verdict}: {omitted}{total}, {valid} valid, {invalid} invalid, {unknown} unknown ({seconds:.2} s)"
        )
    }
}
