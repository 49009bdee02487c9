//! Has the editor show how far a run has come, with a button to cancel it.
//!
//! A run may decide thousands of conditions, so the editor is told only of each tenth of them.

use std::ffi::OsStr;

use ferritic_explain::report::Verdict;
use lsp_server::Request;
use lsp_types::notification::Progress;
use lsp_types::request::{Request as _, WorkDoneProgressCreate};
use lsp_types::{
    ProgressParams, ProgressParamsValue, ProgressToken, WorkDoneProgress, WorkDoneProgressBegin,
    WorkDoneProgressCreateParams, WorkDoneProgressEnd, WorkDoneProgressReport,
};

use crate::client::Client;

pub(crate) struct ProgressDisplay {
    /// The editor names the run by this when it cancels it.
    pub token: ProgressToken,
    client: Client,
    decided: usize,
    conditions: usize,
}

impl ProgressDisplay {
    pub fn begin(client: Client, run_number: usize, file: &OsStr) -> ProgressDisplay {
        let token = ProgressToken::String(format!("ferritic/{run_number}"));
        let params = WorkDoneProgressCreateParams { token: token.clone() };
        client.send(Request::new(format!("{token:?}").into(), WorkDoneProgressCreate::METHOD.into(), params));
        let display = ProgressDisplay { token, client, decided: 0, conditions: 0 };
        display.send(WorkDoneProgress::Begin(WorkDoneProgressBegin {
            title: format!("Verifying {}", file.display()),
            cancellable: Some(true),
            message: None,
            percentage: Some(0),
        }));
        display
    }

    pub fn expect_conditions(&mut self, conditions: usize) {
        self.conditions = conditions;
    }

    pub fn count_decided(&mut self) {
        let before = self.percentage();
        self.decided += 1;
        if self.percentage() > before {
            self.send(WorkDoneProgress::Report(WorkDoneProgressReport {
                cancellable: Some(true),
                message: Some(format!("{}/{} conditions", self.decided, self.conditions)),
                percentage: Some(self.percentage()),
            }));
        }
    }

    /// A run that was cancelled has no verdict.
    pub fn end(&self, verdict: Option<Verdict>) {
        let message = verdict.map_or("cancelled".into(), |verdict| verdict.to_string());
        self.send(WorkDoneProgress::End(WorkDoneProgressEnd { message: Some(message) }));
    }

    /// Rounded down to tens. An input on which a function loops comes in addition to the conditions, hence the cap.
    fn percentage(&self) -> u32 {
        let tenths = (self.decided * 10).checked_div(self.conditions).unwrap_or(0);
        tenths.min(10) as u32 * 10
    }

    fn send(&self, progress: WorkDoneProgress) {
        let value = ProgressParamsValue::WorkDone(progress);
        self.client.notify::<Progress>(ProgressParams { token: self.token.clone(), value });
    }
}
