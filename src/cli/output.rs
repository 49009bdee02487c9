//! Where a report goes, and in which forms.

use std::io::{IsTerminal, Write};
use std::path::{Path, PathBuf};

use clap::{ArgAction, Args, ValueEnum};
use ferritic::{Input, Options, Report, Style, Verdict};

use super::progress::Progress;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    Human,
    Json,
}

// Each file needs its `=`, so that a path to verify is never taken for one to write.
#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct Output {
    /// What goes to standard output
    #[arg(long, default_value = "human")]
    pub format: Format,
    /// One line for each failure
    #[arg(long, value_name = "BOOL", default_value = "false", action = ArgAction::Set, num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    compact: bool,
    /// No colour, and no box-drawing characters
    #[arg(long, value_name = "BOOL", default_value = "false", action = ArgAction::Set, num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    no_colors: bool,
    /// List the measures that were inferred
    #[arg(long, value_name = "BOOL", default_value = "false", action = ArgAction::Set, num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    show_measures: bool,
    /// Also write a page with the source, the core terms and the derivations
    #[arg(long, value_name = "FILE", require_equals = true)]
    html: Option<PathBuf>,
    /// Also write the report as SARIF
    #[arg(long, value_name = "FILE", require_equals = true)]
    sarif: Option<PathBuf>,
    /// Also write the report as JUnit XML
    #[arg(long, value_name = "FILE", require_equals = true)]
    junit: Option<PathBuf>,
    /// Also write the report in Stainless's JSON layout [default: report.json]
    #[arg(long, value_name = "FILE", num_args = 0..=1, require_equals = true, default_missing_value = "report.json")]
    json: Option<PathBuf>,
}

/// A reader that has gone away is no fault.
pub fn print(text: &str) {
    let mut out = std::io::stdout().lock();
    if let Err(error) = out.write_all(text.as_bytes()).and_then(|()| out.flush())
        && error.kind() != std::io::ErrorKind::BrokenPipe
    {
        tell(&format!("ferritic: cannot write the result: {error}"));
    }
}

/// A line on the standard error, which may be closed too.
pub fn tell(line: &str) {
    _ = writeln!(std::io::stderr(), "{line}");
}

/// Tells why, if it fails.
pub fn save(file: &Path, text: &str) -> bool {
    std::fs::write(file, text)
        .inspect_err(|error| tell(&format!("error: cannot write {}: {error}", file.display())))
        .is_ok()
}

impl Output {
    pub fn style(&self) -> Style {
        let is_wanted = !self.no_colors && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        Style { colour: is_wanted && self.is_interactive(), ascii: self.no_colors, compact: self.compact }
    }

    pub fn is_interactive(&self) -> bool {
        let is_dumb = std::env::var_os("TERM").is_some_and(|name| name == "dumb");
        self.format == Format::Human && std::io::stdout().is_terminal() && !is_dumb
    }

    /// Verifies and, unless the input has changed meanwhile, reports.
    pub fn verify(&self, input: Input, options: &Options, is_stale: impl Fn() -> bool) -> u8 {
        let again = self.html.as_ref().map(|file| (file, input.clone()));
        let progress = self.is_interactive().then(|| Progress::new(self.style()));
        let report = match &progress {
            Some(progress) => ferritic::verify_observed(input, options, progress),
            None => ferritic::verify(input, options),
        };
        let is_streamed = progress.map(drop).is_some();
        if is_stale() {
            return report.verdict.exit_status();
        }
        let formats = [
            (&self.sarif, Report::to_sarif as fn(&Report) -> String),
            (&self.junit, Report::to_junit),
            (&self.json, Report::to_stainless_json),
        ];
        let files = formats.into_iter().filter_map(|(file, format)| Some((file.as_ref()?, format(&report))));
        let files = files.chain(again.map(|(file, input)| (file, report.to_html(input, options))));
        let unsaved = files.filter(|(file, text)| !save(file, &format!("{}\n", text.trim_end()))).count();
        let status = self.show_rest(&report, is_streamed);
        if unsaved > 0 { Verdict::Rejected.exit_status() } else { status }
    }

    /// For a command that has no report to write. It goes on, since the files may be defaults from `stainless.conf`.
    pub fn decline_files(&self) {
        for file in [&self.html, &self.sarif, &self.junit, &self.json].into_iter().flatten() {
            tell(&format!("note: {} is not written, since this is no run of the verifier", file.display()));
        }
    }

    pub fn show(&self, report: &Report) -> u8 {
        self.show_rest(report, false)
    }

    fn show_rest(&self, report: &Report, is_streamed: bool) -> u8 {
        if self.format == Format::Json {
            print(&(report.to_json() + "\n"));
            return report.verdict.exit_status();
        }
        let mut text = report.messages_to_text(self.style());
        if !is_streamed {
            text += &report.failures_to_text(&report.vcs, self.style());
        }
        for inferred in report.measures.iter().filter(|_| self.show_measures) {
            let measure = inferred.scala.as_ref().unwrap_or(&inferred.measure);
            text += &format!("measure of `{}`: {measure}\n", inferred.function);
        }
        print(&(text + &report.profile_to_text() + &report.conclusion()));
        report.verdict.exit_status()
    }
}
