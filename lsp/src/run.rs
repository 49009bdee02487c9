//! One verification of a document, on a thread of its own, and the progress that the editor shows for it.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::Arc;

use crossbeam_channel::Sender;
use ferritic_explain::report::Condition;
use ferritic_explain::{Analysis, Compilation, Input, Observer, Options, Report, with_checked};
use ferritic_prove::threads::on_deep_stack;
use ferritic_solver::Cancellation;
use lsp_server::{Message, Notification, Request};
use lsp_types::notification::{Notification as _, Progress};
use lsp_types::request::{Request as _, WorkDoneProgressCreate};
use lsp_types::{
    NumberOrString, ProgressParams, ProgressParamsValue, Uri, WorkDoneProgress, WorkDoneProgressBegin,
    WorkDoneProgressCreateParams, WorkDoneProgressEnd, WorkDoneProgressReport,
};

use super::document::Document;
use super::project::Project;

pub(super) enum Event {
    Started(Analysis, usize),
    Decided(Box<Condition>),
    /// With the other files of the program.
    Finished(Analysis, Vec<PathBuf>),
}

pub(super) struct Run {
    pub uri: Uri,
    pub token: NumberOrString,
    pub cancellation: Cancellation,
    /// Whether the text has changed since it began.
    pub is_stale: bool,
    /// `None` if the editor shows no progress.
    client: Option<Sender<Message>>,
    decided: usize,
    conditions: usize,
}

/// Passes what a run finds on to the server's thread.
struct Relay<'a> {
    compilation: &'a Arc<Compilation>,
    events: &'a Sender<Event>,
}

impl Observer for Relay<'_> {
    fn started(&self, report: &Report, conditions: usize) {
        let analysis = Analysis { compilation: self.compilation.clone(), report: report.clone().into() };
        _ = self.events.send(Event::Started(analysis, conditions));
    }

    fn decided(&self, _: &Report, condition: &Condition) {
        _ = self.events.send(Event::Decided(condition.clone().into()));
    }
}

fn analyse(input: Input, options: &Options, cursor: Option<u32>, events: &Sender<Event>) -> Analysis {
    let verified = with_checked(input, options, false, |checked| {
        let compilation = checked.compilation.clone();
        let report = checked.verify(options, cursor, &Relay { compilation: &compilation, events });
        Analysis { compilation, report: report.into() }
    });
    verified.unwrap_or_else(|rejected| rejected)
}

impl Run {
    pub fn start(
        document: &Document,
        number: usize,
        mut project: Project,
        options: Options,
        events: Sender<Event>,
    ) -> Run {
        let (uri, cursor) = (document.uri.clone(), document.cursor);
        let (token, cancellation) =
            (NumberOrString::String(format!("ferritic/{number}")), options.cancellation.clone());
        std::thread::spawn(move || {
            let verify = |input| analyse(input, &options, cursor, &events);
            let report = catch_unwind(AssertUnwindSafe(|| on_deep_stack(|| project.settle(verify))));
            let report = report.unwrap_or_else(|_| {
                Analysis::of_no_program(Report::bad_usage("a fault in ferritic; nothing was verified"))
            });
            _ = events.send(Event::Finished(report, project.companions));
        });
        Run { uri, token, cancellation, is_stale: false, client: None, decided: 0, conditions: 0 }
    }

    pub fn show_progress(&mut self, client: Sender<Message>, file: String) {
        let (id, token) = (format!("{:?}", self.token), self.token.clone());
        let create =
            Request::new(id.into(), WorkDoneProgressCreate::METHOD.into(), WorkDoneProgressCreateParams { token });
        _ = client.send(create.into());
        self.client = Some(client);
        let (title, cancellable) = (format!("Verifying {file}"), Some(true));
        self.tell(WorkDoneProgress::Begin(WorkDoneProgressBegin {
            title,
            cancellable,
            message: None,
            percentage: Some(0),
        }));
    }

    pub fn abandon(&mut self) {
        self.is_stale = true;
        self.cancellation.cancel();
    }

    pub fn note(&mut self, event: &Event) {
        let tenths = |run: &Run| (run.decided * 10).checked_div(run.conditions).unwrap_or(0).min(10);
        let before = tenths(self);
        match event {
            Event::Started(_, conditions) => self.conditions = *conditions,
            Event::Decided(_) => self.decided += 1,
            Event::Finished(Analysis { report, .. }, _) => {
                let message = Some(if self.cancellation.is_cancelled() {
                    "cancelled".into()
                } else {
                    report.verdict.to_string()
                });
                self.tell(WorkDoneProgress::End(WorkDoneProgressEnd { message }))
            }
        }
        if tenths(self) > before {
            self.tell(WorkDoneProgress::Report(WorkDoneProgressReport {
                cancellable: Some(true),
                message: Some(format!("{}/{} conditions", self.decided, self.conditions)),
                percentage: Some(tenths(self) as u32 * 10),
            }));
        }
    }

    fn tell(&self, progress: WorkDoneProgress) {
        let params = ProgressParams { token: self.token.clone(), value: ProgressParamsValue::WorkDone(progress) };
        self.client.iter().for_each(|it| _ = it.send(Notification::new(Progress::METHOD.into(), &params).into()));
    }
}
