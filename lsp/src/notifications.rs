//! Acts on what the editor tells: that a document was opened, changed, saved or closed, or that some work is cancelled.
//!
//! Nothing is verified here. A document is only put in the queue, which the session takes up when it is idle.

use lsp_server::{Notification, RequestId};
use lsp_types::notification::{
    Cancel, DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, DidSaveTextDocument, Notification as _,
    PublishDiagnostics, WorkDoneProgressCancel,
};
use lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams, DidSaveTextDocumentParams,
    PublishDiagnosticsParams, WorkDoneProgressCancelParams,
};
use serde_json::from_value;

use crate::document::Document;
use crate::files::real_path_of;
use crate::server::Server;

impl Server {
    /// Fails if the parameters are malformed. The protocol lets a server pass over a method that it does not know.
    pub(crate) fn on_notification(&mut self, Notification { method, params }: Notification) -> serde_json::Result<()> {
        match method.as_str() {
            DidOpenTextDocument::METHOD => self.open(from_value(params)?),
            DidChangeTextDocument::METHOD => self.change(from_value(params)?),
            DidSaveTextDocument::METHOD => self.save(from_value(params)?),
            DidCloseTextDocument::METHOD => self.close(from_value(params)?),
            WorkDoneProgressCancel::METHOD => self.cancel_run(from_value(params)?),
            Cancel::METHOD => self.cancel_request(from_value(params["id"].clone())?),
            _ => {}
        }
        Ok(())
    }

    /// A file of the library, which the user reached by going to a definition, is not verified.
    fn open(&mut self, params: DidOpenTextDocumentParams) {
        let opened = params.text_document;
        let path = real_path_of(opened.uri.as_str());
        if path.as_ref().is_some_and(|path| self.locator.is_in_library(path)) {
            return;
        }
        let mut document = Document::new(opened.uri.clone(), path);
        document.set_text(opened.text, opened.version);
        self.documents.insert(opened.uri.as_str().into(), document);
        self.schedule(&opened.uri);
    }

    /// Each change is a whole text, so only the last one counts.
    fn change(&mut self, mut params: DidChangeTextDocumentParams) {
        let changed = params.text_document;
        let Some(document) = self.documents.get_mut(changed.uri.as_str()) else { return };
        let Some(change) = params.content_changes.pop() else { return };
        document.set_text(change.text, changed.version);
        self.schedule(&changed.uri);
    }

    /// Saving looks for the program's other files afresh, and starts again a run that the user cancelled.
    fn save(&mut self, params: DidSaveTextDocumentParams) {
        let uri = params.text_document.uri;
        if let Some(document) = self.documents.get_mut(uri.as_str()) {
            document.other_files.clear();
        }
        self.schedule(&uri);
    }

    /// The documents that use this one are verified again, with the text that it has on disk.
    fn close(&mut self, params: DidCloseTextDocumentParams) {
        let uri = params.text_document.uri;
        self.schedule(&uri);
        self.documents.shift_remove(uri.as_str());
        self.client.notify::<PublishDiagnostics>(PublishDiagnosticsParams::new(uri, Vec::new(), None));
    }

    fn cancel_run(&self, params: WorkDoneProgressCancelParams) {
        if let Some(run) = &self.run
            && run.progress.as_ref().is_some_and(|progress| progress.token == params.token)
        {
            run.cancellation.cancel();
        }
    }

    /// Any other request has been answered by the time that this is read.
    fn cancel_request(&self, id: RequestId) {
        if let Some(search) = &self.code_action_request
            && search.id == id
        {
            search.cancellation.cancel();
        }
    }
}
