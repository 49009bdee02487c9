//! The language server. One thread owns all the state, and one run at a time verifies one document.

mod decreases;
mod document;
mod files;
mod navigation;
mod project;
mod requests;
mod run;
mod text;

use std::io;
use std::path::PathBuf;

use crossbeam_channel::{Sender, select_biased};
use ferritic_explain::Options;
use ferritic_prove::threads::on_deep_stack;
use ferritic_solver::Cancellation;
use indexmap::{IndexMap, IndexSet};
use lsp_server::{Connection, Message, Notification, RequestId};
use lsp_types::notification::{
    Cancel, DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, DidSaveTextDocument, Exit,
    Notification as _, PublishDiagnostics, WorkDoneProgressCancel,
};
use lsp_types::{self as lsp, PublishDiagnosticsParams, Uri};
use serde_json::{Value, from_value, json};

use document::Document;
use files::{Files, path_of};
use project::{Project, real};
use run::{Event, Run};

/// Speaks the Language Server Protocol on standard input and output, until the editor ends the session.
///
/// The files under `paths` form one program. Any other file forms one with the files whose definitions it uses.
pub fn serve_lsp(paths: &[PathBuf], options: &Options) -> io::Result<()> {
    let (connection, threads) = Connection::stdio();
    let served = on_deep_stack(|| serve(&connection, paths, options));
    drop(connection);
    // After a fault in the protocol, the thread that reads may be waiting still.
    served.map_err(io::Error::other).and_then(|()| threads.join())
}

struct Server {
    client: Sender<Message>,
    events: Sender<Event>,
    options: Options,
    listed: Vec<PathBuf>,
    roots: Vec<PathBuf>,
    files: Files,
    shows_progress: bool,
    /// By URI.
    documents: IndexMap<String, Document>,
    /// The documents that await a run, the most urgent first.
    waiting: IndexSet<String>,
    run: Option<Run>,
    runs: usize,
    /// The last request for code actions.
    action: Option<(RequestId, Cancellation)>,
}

fn serve(connection: &Connection, paths: &[PathBuf], options: &Options) -> Result<(), lsp_server::ProtocolError> {
    let (id, params) = connection.initialize_start()?;
    let capabilities = json!({
        "textDocumentSync": { "openClose": true, "change": lsp::TextDocumentSyncKind::FULL, "save": true },
        "hoverProvider": true,
        "definitionProvider": true,
        "codeActionProvider": { "codeActionKinds": [lsp::CodeActionKind::REFACTOR_REWRITE] },
    });
    let info = json!({ "name": "ferritic", "version": ferritic_explain::version() });
    connection.initialize_finish(id, json!({ "capabilities": capabilities, "serverInfo": info }))?;
    let (events, happenings) = crossbeam_channel::unbounded();
    let mut server = Server::new(connection.sender.clone(), events, &params, paths, options);
    loop {
        select_biased! {
            recv(connection.receiver) -> message => match message {
                Ok(Message::Request(request)) if connection.handle_shutdown(&request)? => return Ok(()),
                Ok(Message::Request(request)) => server.request(request),
                Ok(Message::Notification(notification)) if notification.method != Exit::METHOD => {
                    // There is nobody to tell of a malformed notification but the log.
                    server.notification(notification).unwrap_or_else(|error| eprintln!("ferritic: {error}"))
                }
                Ok(Message::Response(_)) => {}
                Ok(Message::Notification(_)) | Err(_) => return Ok(()),
            },
            recv(happenings) -> event => event.into_iter().for_each(|event| server.event(event)),
        }
        if connection.receiver.is_empty() && happenings.is_empty() {
            server.publish();
            server.start_run();
        }
    }
}

impl Server {
    fn new(
        client: Sender<Message>,
        events: Sender<Event>,
        params: &Value,
        paths: &[PathBuf],
        options: &Options,
    ) -> Server {
        let folders = params["workspaceFolders"].as_array().into_iter().flatten().map(|folder| &folder["uri"]);
        let roots = folders.chain([&params["rootUri"]]).filter_map(|uri| path_of(&uri.as_str()?.parse().ok()?));
        let cache = options.cache.clone().or_else(ferritic_prove::default_cache_folder);
        Server {
            client,
            events,
            options: options.clone(),
            listed: paths.to_vec(),
            roots: roots.map(|root| real(&root)).collect(),
            files: Files { library: cache.and_then(|cache| std::path::absolute(real(&cache).join("library")).ok()) },
            shows_progress: params["capabilities"]["window"]["workDoneProgress"] == true,
            documents: IndexMap::new(),
            waiting: IndexSet::new(),
            run: None,
            runs: 0,
            action: None,
        }
    }

    fn send(&self, message: impl Into<Message>) {
        _ = self.client.send(message.into());
    }

    fn notification(&mut self, Notification { method, params }: Notification) -> serde_json::Result<()> {
        match &*method {
            DidOpenTextDocument::METHOD => {
                let opened = from_value::<lsp::DidOpenTextDocumentParams>(params)?.text_document;
                let mut document = Document::new(opened.uri.clone(), path_of(&opened.uri).map(|path| real(&path)));
                document.change(opened.text, opened.version);
                if !document.path.as_ref().is_some_and(|path| self.files.is_library(path)) {
                    self.documents.insert(opened.uri.as_str().into(), document);
                    self.invalidate(&opened.uri);
                }
            }
            DidChangeTextDocument::METHOD => {
                let lsp::DidChangeTextDocumentParams { text_document: id, mut content_changes } = from_value(params)?;
                if let Some((document, change)) = self.documents.get_mut(id.uri.as_str()).zip(content_changes.pop()) {
                    document.change(change.text, id.version);
                    self.invalidate(&id.uri);
                }
            }
            // Saving looks at the other files afresh, and starts again what was cancelled.
            DidSaveTextDocument::METHOD => {
                let uri = from_value::<lsp::DidSaveTextDocumentParams>(params)?.text_document.uri;
                self.documents.get_mut(uri.as_str()).into_iter().for_each(|document| document.companions.clear());
                self.invalidate(&uri);
            }
            DidCloseTextDocument::METHOD => {
                let uri = from_value::<lsp::DidCloseTextDocumentParams>(params)?.text_document.uri;
                self.invalidate(&uri);
                self.documents.shift_remove(uri.as_str());
                self.send(diagnostics(PublishDiagnosticsParams::new(uri, Vec::new(), None)));
            }
            WorkDoneProgressCancel::METHOD => {
                let token = from_value::<lsp::WorkDoneProgressCancelParams>(params)?.token;
                self.run.iter().filter(|run| run.token == token).for_each(|run| run.cancellation.cancel());
            }
            Cancel::METHOD => {
                let id: RequestId = from_value(params["id"].clone())?;
                self.action
                    .iter()
                    .filter(|(asked, _)| *asked == id)
                    .for_each(|(_, cancellation)| cancellation.cancel());
            }
            _ => {}
        }
        Ok(())
    }

    /// Puts a document first in line, and after it those whose programs have it. Whatever is running gives way.
    fn invalidate(&mut self, uri: &Uri) {
        let Some(changed) = self.documents.get(uri.as_str()) else { return };
        if let Some(run) = &mut self.run {
            run.abandon();
            self.waiting.insert(run.uri.as_str().into());
        }
        let uses = |other: &Document| changed.path.as_ref().is_some_and(|path| other.companions.contains(path));
        self.waiting.extend(self.documents.iter().filter(|(_, other)| uses(other)).map(|(uri, _)| uri.clone()));
        self.waiting.insert_before(0, uri.as_str().into());
    }

    fn project(&self, document: &Document) -> Project {
        let open = self.documents.values().filter_map(|it| Some((it.path.clone()?, it.text.clone())));
        Project {
            listed: self.listed.clone(),
            roots: self.roots.clone(),
            open: open.collect(),
            path: document.path.clone(),
            text: document.text.clone(),
            companions: document.companions.clone(),
        }
    }

    fn start_run(&mut self) {
        while self.run.is_none()
            && let Some(uri) = self.waiting.shift_remove_index(0)
        {
            let Some(document) = self.documents.get(&uri) else { continue };
            let mut options = self.options.clone();
            options.cancellation = Cancellation::default();
            self.runs += 1;
            let mut run = Run::start(document, self.runs, self.project(document), options, self.events.clone());
            if self.shows_progress {
                let name = document.path.as_ref().and_then(|path| path.file_name()).unwrap_or_default();
                run.show_progress(self.client.clone(), name.display().to_string());
            }
            self.run = Some(run);
        }
    }

    fn event(&mut self, event: Event) {
        let Some(mut run) = self.run.take() else { return };
        let is_last = matches!(event, Event::Finished(..));
        if let Some(document) = self.documents.get_mut(run.uri.as_str()).filter(|_| !run.is_stale) {
            match &event {
                Event::Started(analysis, _) => document.start(analysis.clone()),
                Event::Decided(condition) => document.decide(condition, &self.files),
                Event::Finished(analysis, companions) => {
                    document.companions = companions.clone();
                    document.finish(analysis.clone(), &self.files);
                    self.publish();
                }
            }
        }
        run.note(&event);
        self.run = Some(run).filter(|_| !is_last);
    }

    fn publish(&mut self) {
        for document in self.documents.values_mut().filter(|document| !document.is_published) {
            let params =
                PublishDiagnosticsParams::new(document.uri.clone(), document.diagnostics(), Some(document.version));
            _ = self.client.send(diagnostics(params).into());
            document.is_published = true;
        }
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.run.iter_mut().for_each(Run::abandon);
        self.action.iter().for_each(|(_, cancellation)| cancellation.cancel());
    }
}

fn diagnostics(params: PublishDiagnosticsParams) -> Notification {
    Notification::new(PublishDiagnostics::METHOD.into(), params)
}
