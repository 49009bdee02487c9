//! Sends messages to the editor, from any thread.

use crossbeam_channel::Sender;
use lsp_server::{Message, Notification};

#[derive(Clone)]
pub(crate) struct Client(pub Sender<Message>);

impl Client {
    pub fn send(&self, message: impl Into<Message>) {
        // This fails only if the editor has gone, and then the session is about to end.
        let _ = self.0.send(message.into());
    }

    pub fn notify<N: lsp_types::notification::Notification>(&self, params: N::Params) {
        self.send(Notification::new(N::METHOD.into(), params));
    }
}
