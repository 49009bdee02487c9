//! One session with an editor, from the handshake to its end.
//!
//! The loop takes the editor's messages before the run's, and starts a run only when no message is waiting. So a burst
//! of keystrokes costs one run, with no timer to wait for.

use std::io;
use std::path::PathBuf;

use crossbeam_channel::select_biased;
use ferritic_explain::Options;
use ferritic_prove::threads::on_deep_stack;
use lsp_server::{Connection, Message, ProtocolError};
use lsp_types::notification::{Exit, Notification as _};
use lsp_types::{CodeActionKind, TextDocumentSyncKind};
use serde_json::{Value, json};

use crate::client::Client;
use crate::server::Server;

/// Speaks the Language Server Protocol on standard input and output, until the editor ends the session.
///
/// The files under `paths` form one program. Any other file forms one with the files whose definitions it uses.
pub fn serve_lsp(paths: &[PathBuf], options: &Options) -> io::Result<()> {
    let (connection, threads) = Connection::stdio();
    let served = on_deep_stack(|| serve(&connection, paths, options));
    drop(connection);
    // After a fault in the protocol, the thread that reads may still be waiting, so it is not joined.
    served.map_err(io::Error::other)?;
    threads.join()
}

fn serve(connection: &Connection, paths: &[PathBuf], options: &Options) -> Result<(), ProtocolError> {
    let initialize_params = handshake(connection)?;
    let (update_sender, updates) = crossbeam_channel::unbounded();
    let mut server = Server::new(Client(connection.sender.clone()), update_sender, &initialize_params, paths, options);
    loop {
        select_biased! {
            recv(connection.receiver) -> message => match message {
                Ok(Message::Request(request)) => {
                    if connection.handle_shutdown(&request)? {
                        return Ok(());
                    }
                    server.on_request(request);
                }
                Ok(Message::Notification(notification)) => {
                    if notification.method == Exit::METHOD {
                        return Ok(());
                    }
                    // A notification takes no response, so only the log can tell of a malformed one.
                    if let Err(error) = server.on_notification(notification) {
                        eprintln!("ferritic: {error}");
                    }
                }
                Ok(Message::Response(_)) => {}
                Err(_) => return Ok(()),
            },
            recv(updates) -> update => server.on_run_update(update.expect("the server holds a sender")),
        }
        if connection.receiver.is_empty() && updates.is_empty() {
            server.publish_diagnostics();
            server.start_next_run();
        }
    }
}

/// Tells the editor what this server can do, and gives what the editor said of itself.
fn handshake(connection: &Connection) -> Result<Value, ProtocolError> {
    let (id, params) = connection.initialize_start()?;
    let capabilities = json!({
        "textDocumentSync": { "openClose": true, "change": TextDocumentSyncKind::FULL, "save": true },
        "hoverProvider": true,
        "definitionProvider": true,
        "codeActionProvider": { "codeActionKinds": [CodeActionKind::REFACTOR_REWRITE] },
    });
    let info = json!({ "name": "ferritic", "version": ferritic_explain::version() });
    connection.initialize_finish(id, json!({ "capabilities": capabilities, "serverInfo": info }))?;
    Ok(params)
}
