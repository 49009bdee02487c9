//! Writes a report in the forms that the options ask for: one on the standard output, and any others to files.
//!
//! On a terminal, each failure is printed as soon as it is found. Anywhere else they are printed at the end, in the order
//! of the source, so that the output is the same in every run.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use clap::{ArgAction, Args, ValueEnum};
use ferritic::{Input, Options, Report, Style};

use super::console::{print, reject, tell};
use super::problem::{CommandProblem, Notice};
use super::progress::TerminalProgress;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    Human,
    Json,
}

// Each file needs its `=`, so that a path to verify is never taken for one to write.
#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct OutputFlags {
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

/// When the failures of a report are printed.
#[derive(Clone, Copy, PartialEq)]
enum FailuresShown {
    AsFound,
    AtTheEnd,
}

pub fn write_report(file: &Path, text: &str) -> Result<(), CommandProblem> {
    std::fs::write(file, text).map_err(|error| CommandProblem::CannotWriteReport { file: file.into(), error })
}

/// The user is told, since a verdict says nothing of the code in them.
pub fn note_build_folders(folders: &[PathBuf]) {
    if !folders.is_empty() {
        tell(Notice::BuildFoldersSkipped { folders: folders.to_vec() });
    }
}

impl OutputFlags {
    pub fn style(&self) -> Style {
        let wants_colour = !self.no_colors && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        Style { colour: wants_colour && self.is_interactive(), ascii: self.no_colors, compact: self.compact }
    }

    /// Whether a person is watching, on a terminal that can move its cursor.
    pub fn is_interactive(&self) -> bool {
        let is_dumb = std::env::var_os("TERM").is_some_and(|name| name == "dumb");
        self.format == Format::Human && std::io::stdout().is_terminal() && !is_dumb
    }

    /// Verifies and, unless the input has changed meanwhile, reports. Gives the exit status.
    pub fn verify(&self, input: Input, options: &Options, is_stale: impl Fn() -> bool) -> u8 {
        // The page shows derivations, for which the program is checked again.
        let input_for_page = self.html.is_some().then(|| input.clone());
        let failures = if self.is_interactive() { FailuresShown::AsFound } else { FailuresShown::AtTheEnd };
        let report = match failures {
            FailuresShown::AsFound => ferritic::verify_observed(input, options, &TerminalProgress::new(self.style())),
            FailuresShown::AtTheEnd => ferritic::verify(input, options),
        };
        let mut status = report.verdict.exit_status();
        if is_stale() {
            return status;
        }

        let mut write = |file: &Path, text: String| {
            if let Err(problem) = write_report(file, &format!("{}\n", text.trim_end())) {
                status = reject(problem);
            }
        };
        if let Some(file) = &self.sarif {
            write(file, report.to_sarif());
        }
        if let Some(file) = &self.junit {
            write(file, report.to_junit());
        }
        if let Some(file) = &self.json {
            write(file, report.to_stainless_json());
        }
        if let (Some(file), Some(input)) = (&self.html, input_for_page) {
            write(file, report.to_html(input, options));
        }
        self.print_report(&report, failures);
        status
    }

    /// For a command that has no report to write. It goes on, since the files may be defaults from `stainless.conf`.
    pub fn note_unwritten_files(&self) {
        for file in [&self.html, &self.sarif, &self.junit, &self.json].into_iter().flatten() {
            tell(Notice::ReportNotWritten { file: file.clone() });
        }
    }

    /// Prints a whole report, and gives its exit status.
    pub fn show(&self, report: &Report) -> u8 {
        self.print_report(report, FailuresShown::AtTheEnd);
        report.verdict.exit_status()
    }

    fn print_report(&self, report: &Report, failures: FailuresShown) {
        if self.format == Format::Json {
            print(&(report.to_json() + "\n"));
            return;
        }
        let mut text = report.messages_to_text(self.style());
        if failures == FailuresShown::AtTheEnd {
            text += &report.failures_to_text(&report.vcs, self.style());
        }
        if self.show_measures {
            for inferred in &report.measures {
                let measure = inferred.scala.as_ref().unwrap_or(&inferred.measure);
                text += &format!("measure of `{}`: {measure}\n", inferred.function);
            }
        }
        text += &report.profile_to_text();
        text += &report.conclusion();
        print(&text);
    }
}
