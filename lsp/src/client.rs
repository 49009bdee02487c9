//! Sends messages to the editor, from any thread.

use std::fmt::Display;
use std::io::{self, Write};

use lsp_server::{ErrorCode, Message, Notification};
use serde_json::{Value, json};

use crate::uris;

/// The editor, at the other end of the standard output.
#[derive(Clone)]
pub(crate) struct Client;

impl Client {
    pub fn send(&self, message: impl Into<Message>) {
        self.write(json!(message.into()));
    }

    pub fn notify<N: lsp_types::notification::Notification>(&self, params: N::Params) {
        self.send(Notification::new(N::METHOD.into(), params));
    }

    /// Answers a message that could not be parsed, and so has no known number.
    pub fn reject(&self, error: &serde_json::Error) {
        let code = if error.is_data() { ErrorCode::InvalidRequest } else { ErrorCode::ParseError };
        self.write(json!({ "id": null, "error": { "code": code as i32, "message": error.to_string() } }));
    }

    fn write(&self, mut message: Value) {
        uris::unwrap_all(&mut message);
        message["jsonrpc"] = "2.0".into();
        let content = message.to_string();
        let mut out = io::stdout().lock();
        // This fails only if the editor has gone, and then the session is about to end.
        let _ = write!(out, "Content-Length: {}\r\n\r\n{content}", content.len()).and_then(|()| out.flush());
    }
}

/// Editors keep the standard error as the server's log.
pub(crate) fn log(line: impl Display) {
    // If that is closed, there is nobody to tell.
    let _ = writeln!(io::stderr(), "ferritic: {line}");
}
