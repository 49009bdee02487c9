//! The state of a session: the open documents, and the one run that is verifying one of them.
//!
//! A change puts its document first in a queue and cancels the run. The next run starts only when that one has ended, so
//! an update always belongs to the current run.

use std::path::PathBuf;

use crossbeam_channel::Sender;
use ferritic_explain::Options;
use ferritic_solver::Cancellation;
use indexmap::{IndexMap, IndexSet};
use lsp_server::RequestId;
use lsp_types::notification::PublishDiagnostics;
use lsp_types::{PublishDiagnosticsParams, Uri};
use serde_json::Value;

use crate::client::Client;
use crate::document::Document;
use crate::files::{FileLocator, real_path_of};
use crate::progress::ProgressDisplay;
use crate::project::Project;
use crate::run::{Run, RunUpdate};

pub(crate) struct Server {
    pub client: Client,
    pub locator: FileLocator,
    /// By URI.
    pub documents: IndexMap<String, Document>,
    pub run: Option<Run>,
    /// The last request for code actions, which another thread may still be working on.
    pub code_action_request: Option<CodeActionSearch>,
    options: Options,
    /// The paths on the command line.
    listed_paths: Vec<PathBuf>,
    workspace_folders: Vec<PathBuf>,
    editor_shows_progress: bool,
    /// The URIs of the documents that await a run, the most urgent first.
    waiting: IndexSet<String>,
    /// Each run gets a copy, to send its updates by.
    updates: Sender<RunUpdate>,
    runs_started: usize,
}

pub(crate) struct CodeActionSearch {
    pub id: RequestId,
    pub cancellation: Cancellation,
}

impl Server {
    pub fn new(
        client: Client,
        updates: Sender<RunUpdate>,
        initialize_params: &Value,
        paths: &[PathBuf],
        options: &Options,
    ) -> Server {
        let cache = options.cache.clone().or_else(ferritic_prove::default_cache_folder);
        Server {
            client,
            locator: FileLocator::new(cache.as_deref()),
            documents: IndexMap::new(),
            run: None,
            code_action_request: None,
            options: options.clone(),
            listed_paths: paths.to_vec(),
            workspace_folders: workspace_folders(initialize_params),
            editor_shows_progress: initialize_params["capabilities"]["window"]["workDoneProgress"] == true,
            waiting: IndexSet::new(),
            updates,
            runs_started: 0,
        }
    }

    /// The session's options, for work that can be cancelled by itself.
    pub fn cancellable_options(&self) -> Options {
        let mut options = self.options.clone();
        options.cancellation = Cancellation::default();
        options
    }

    /// A copy of all that another thread needs in order to verify a document.
    pub fn project_of(&self, document: &Document) -> Project {
        let open_files = self.documents.values().filter_map(|open| Some((open.path.clone()?, open.text.clone())));
        Project {
            listed_paths: self.listed_paths.clone(),
            workspace_folders: self.workspace_folders.clone(),
            open_files: open_files.collect(),
            path: document.path.clone(),
            text: document.text.clone(),
            other_files: document.other_files.clone(),
        }
    }

    /// Puts a changed document first in the queue, and adds those whose programs have it. Whatever is running gives way.
    pub fn schedule(&mut self, uri: &Uri) {
        let Some(changed) = self.documents.get(uri.as_str()) else { return };
        if let Some(run) = &mut self.run {
            run.abandon();
            self.waiting.insert(run.uri.as_str().into());
        }
        if let Some(path) = &changed.path {
            let dependents = self.documents.iter().filter(|(_, other)| other.other_files.contains(path));
            self.waiting.extend(dependents.map(|(uri, _)| uri.clone()));
        }
        self.waiting.insert_before(0, uri.as_str().into());
    }

    /// Does nothing while a run lasts.
    pub fn start_next_run(&mut self) {
        while self.run.is_none()
            && let Some(uri) = self.waiting.shift_remove_index(0)
        {
            // It may have been closed while it waited.
            let Some(document) = self.documents.get(&uri) else { continue };
            self.runs_started += 1;
            let mut run =
                Run::start(document, self.project_of(document), self.cancellable_options(), self.updates.clone());
            if self.editor_shows_progress {
                let file = document.path.as_ref().and_then(|path| path.file_name()).unwrap_or_default();
                run.progress = Some(ProgressDisplay::begin(self.client.clone(), self.runs_started, file));
            }
            self.run = Some(run);
        }
    }

    pub fn on_run_update(&mut self, update: RunUpdate) {
        let Some(mut run) = self.run.take() else { return };
        if !run.is_abandoned
            && let Some(document) = self.documents.get_mut(run.uri.as_str())
        {
            match &update {
                RunUpdate::Started { analysis, .. } => document.on_run_started(analysis.clone(), &self.locator),
                RunUpdate::Decided(condition) => document.on_condition_decided(condition, &self.locator),
                RunUpdate::Finished { analysis, other_files } => {
                    document.other_files = other_files.clone();
                    document.on_run_finished(analysis.clone(), &self.locator);
                    // When the editor hears that the run has ended, it must have the diagnostics already.
                    self.publish_diagnostics();
                }
            }
        }
        run.show_progress(&update);
        if !matches!(update, RunUpdate::Finished { .. }) {
            self.run = Some(run);
        }
    }

    /// Only for the documents whose diagnostics have changed.
    pub fn publish_diagnostics(&mut self) {
        for document in self.documents.values_mut().filter(|document| !document.is_published) {
            let params =
                PublishDiagnosticsParams::new(document.uri.clone(), document.diagnostics(), Some(document.version));
            self.client.notify::<PublishDiagnostics>(params);
            document.is_published = true;
        }
    }
}

/// The other threads stop their work when the session ends.
impl Drop for Server {
    fn drop(&mut self) {
        if let Some(run) = &mut self.run {
            run.abandon();
        }
        if let Some(search) = &self.code_action_request {
            search.cancellation.cancel();
        }
    }
}

/// An older editor gives only `rootUri`.
fn workspace_folders(initialize_params: &Value) -> Vec<PathBuf> {
    let listed = initialize_params["workspaceFolders"].as_array().into_iter().flatten();
    let uris = listed.map(|folder| &folder["uri"]).chain([&initialize_params["rootUri"]]);
    uris.filter_map(|uri| real_path_of(uri.as_str()?)).collect()
}
