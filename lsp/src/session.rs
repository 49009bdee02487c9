//! One session with an editor, from the handshake to its end.
//!
//! The loop takes the editor's messages before the run's, and starts a run only when no message is waiting. So a burst
//! of keystrokes costs one run, with no timer to wait for.

use std::io;
use std::path::PathBuf;

use crossbeam_channel::{Receiver, Sender, select_biased};
use ferritic_explain::Options;
use ferritic_prove::threads::on_deep_stack;
use lsp_server::{Message, Request, Response};
use lsp_types::notification::{Exit, Notification as _};
use lsp_types::request::{Initialize, Request as _, Shutdown};
use lsp_types::{CodeActionKind, TextDocumentSyncKind};
use serde_json::{Value, json};

use crate::client::{Client, log};
use crate::problem::{RequestProblem, SessionProblem};
use crate::run::RunUpdate;
use crate::server::Server;
use crate::transport::{self, Incoming};

/// Speaks the Language Server Protocol on standard input and output, until the editor ends the session.
///
/// The files under `paths` form one program. Any other file forms one with the files whose definitions it uses.
///
/// If the editor sends `exit` with no `shutdown` before it, the error is of the kind
/// [`ConnectionAborted`](io::ErrorKind::ConnectionAborted). The protocol then asks for the exit status 1.
pub fn serve_lsp(paths: &[PathBuf], options: &Options) -> io::Result<()> {
    let inbox = transport::read_in_background()?;
    Ok(on_deep_stack(|| serve(&inbox, paths, options))?)
}

struct Session<'a> {
    phase: Phase,
    client: Client,
    paths: &'a [PathBuf],
    options: &'a Options,
    updates: Sender<RunUpdate>,
}

enum Phase {
    BeforeInitialize,
    Serving(Box<Server>),
    AfterShutdown,
}

fn serve(inbox: &Receiver<Incoming>, paths: &[PathBuf], options: &Options) -> Result<(), SessionProblem> {
    let (update_sender, updates) = crossbeam_channel::unbounded();
    let mut session =
        Session { phase: Phase::BeforeInitialize, client: Client, paths, options, updates: update_sender };
    loop {
        select_biased! {
            recv(inbox) -> incoming => {
                let Ok(incoming) = incoming else { return Ok(()) };
                match incoming? {
                    Ok(Message::Notification(notification)) if notification.method == Exit::METHOD => {
                        let is_orderly = matches!(session.phase, Phase::AfterShutdown);
                        return if is_orderly { Ok(()) } else { Err(SessionProblem::ExitWithoutShutdown) };
                    }
                    Ok(message) => session.on_message(message),
                    Err(error) => session.client.reject(&error),
                }
            }
            recv(updates) -> update => if let Phase::Serving(server) = &mut session.phase {
                server.on_run_update(update.expect("the session holds a sender"));
            },
        }
        if let Phase::Serving(server) = &mut session.phase
            && inbox.is_empty()
            && updates.is_empty()
        {
            server.publish_diagnostics();
            server.start_next_run();
        }
    }
}

impl Session<'_> {
    fn on_message(&mut self, message: Message) {
        match (message, &mut self.phase) {
            (Message::Request(request), _) => self.on_request(request),
            (Message::Notification(notification), Phase::Serving(server)) => {
                // A notification takes no response, so only the log can tell of a malformed one.
                server.on_notification(notification).unwrap_or_else(log);
            }
            (Message::Notification(_) | Message::Response(_), _) => {}
        }
    }

    fn on_request(&mut self, request: Request) {
        let response = match (&mut self.phase, request.method.as_str()) {
            (Phase::BeforeInitialize, Initialize::METHOD) => {
                let (client, updates) = (self.client.clone(), self.updates.clone());
                let server = Server::new(client, updates, &request.params, self.paths, self.options);
                self.phase = Phase::Serving(Box::new(server));
                Response::new_ok(request.id, introduction())
            }
            (Phase::BeforeInitialize, _) => RequestProblem::NotInitialized.response(request.id),
            (Phase::Serving(_), Shutdown::METHOD) => {
                self.phase = Phase::AfterShutdown;
                Response::new_ok(request.id, ())
            }
            (Phase::Serving(server), _) => return server.on_request(request),
            (Phase::AfterShutdown, _) => RequestProblem::ShutDown.response(request.id),
        };
        self.client.send(response);
    }
}

/// Tells the editor what this server can do.
fn introduction() -> Value {
    let capabilities = json!({
        "textDocumentSync": { "openClose": true, "change": TextDocumentSyncKind::FULL, "save": true },
        "hoverProvider": true,
        "definitionProvider": true,
        "codeActionProvider": { "codeActionKinds": [CodeActionKind::REFACTOR_REWRITE] },
    });
    json!({ "capabilities": capabilities, "serverInfo": { "name": "ferritic", "version": ferritic_explain::version() } })
}
