//! One verification of a document, on a thread of its own.
//!
//! The thread shares nothing with the server. It works on a copy of the texts, and sends each result back as it comes,
//! so that a failure is shown while harder conditions are still being tried.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::Arc;

use crossbeam_channel::Sender;
use ferritic_explain::report::Condition;
use ferritic_explain::{Analysis, Compilation, Input, Observer, Options, Report, with_checked};
use ferritic_prove::threads::on_deep_stack;
use ferritic_solver::Cancellation;
use lsp_types::Uri;

use crate::document::Document;
use crate::problem::UnfinishedRun;
use crate::progress::ProgressDisplay;
use crate::project::{Files, Project};

/// What a run's thread tells the server's. Every run ends with one `Finished`, even if it is cancelled or panics.
pub(crate) enum RunUpdate {
    /// What is not set aside is accepted, and has this many conditions.
    Started {
        analysis: Analysis,
        conditions: usize,
    },
    Decided(Box<Condition>),
    /// With the files that turned out to form a program with the document.
    Finished {
        analysis: Analysis,
        other_files: Vec<PathBuf>,
    },
}

/// The server's handle on a run.
pub(crate) struct Run {
    pub uri: Uri,
    pub cancellation: Cancellation,
    /// Whether some text has changed since it began, so that its results must not be shown.
    pub is_abandoned: bool,
    /// `None` if the editor shows no progress.
    pub progress: Option<ProgressDisplay>,
}

impl Run {
    pub fn start(document: &Document, mut project: Project, mut options: Options, updates: Sender<RunUpdate>) -> Run {
        options.keep_going = true;
        let cancellation = options.cancellation.clone();
        let last_edit = document.last_edit;
        std::thread::spawn(move || {
            let verify = |input, files| analyse(input, files, &options, last_edit, &updates);
            let outcome = catch_unwind(AssertUnwindSafe(|| on_deep_stack(|| project.verify_with_needed_files(verify))));
            let analysis = match outcome {
                Ok(analysis) => analysis,
                Err(_) => Analysis::of_no_program(Report::bad_usage(UnfinishedRun::Panicked.to_string())),
            };
            send(&updates, RunUpdate::Finished { analysis, other_files: project.other_files });
        });
        Run { uri: document.uri.clone(), cancellation, is_abandoned: false, progress: None }
    }

    pub fn abandon(&mut self) {
        self.is_abandoned = true;
        self.cancellation.cancel();
    }

    pub fn show_progress(&mut self, update: &RunUpdate) {
        let Some(progress) = &mut self.progress else { return };
        match update {
            RunUpdate::Started { conditions, .. } => progress.expect_conditions(*conditions),
            RunUpdate::Decided(_) => progress.count_decided(),
            RunUpdate::Finished { .. } if self.cancellation.is_cancelled() => progress.end(None),
            RunUpdate::Finished { analysis, .. } => progress.end(Some(analysis.report.verdict)),
        }
    }
}

/// The conditions nearest to the last edit are decided first. None are if a further file may mend an error.
fn analyse(
    input: Input,
    files: Files,
    options: &Options,
    last_edit: Option<u32>,
    updates: &Sender<RunUpdate>,
) -> Analysis {
    let verified = with_checked(input, options, false, |checked| {
        let compilation = checked.compilation.clone();
        if files == Files::Tentative && !checked.report.set_aside.is_empty() {
            return Analysis { compilation, report: checked.report.into() };
        }
        let report = checked.verify(options, last_edit, &UpdateSender { compilation: &compilation, updates });
        Analysis { compilation, report: report.into() }
    });
    verified.unwrap_or_else(|rejected| rejected)
}

/// Passes what the verifier finds on to the server's thread.
struct UpdateSender<'a> {
    compilation: &'a Arc<Compilation>,
    updates: &'a Sender<RunUpdate>,
}

impl Observer for UpdateSender<'_> {
    fn started(&self, report: &Report, conditions: usize) {
        let analysis = Analysis { compilation: self.compilation.clone(), report: report.clone().into() };
        send(self.updates, RunUpdate::Started { analysis, conditions });
    }

    fn decided(&self, _: &Report, condition: &Condition) {
        send(self.updates, RunUpdate::Decided(condition.clone().into()));
    }
}

fn send(updates: &Sender<RunUpdate>, update: RunUpdate) {
    // This fails only if the session has ended, and then nobody wants the update.
    let _ = updates.send(update);
}
