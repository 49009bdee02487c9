//! Answers what the editor asks.
//!
//! A hover or a definition is answered at once, from the last analysis. Code actions have to be verified first, so
//! another thread answers those. A panic costs one answer, and not the session.

use std::panic::{AssertUnwindSafe, catch_unwind};

use ferritic_prove::threads::on_deep_stack;
use lsp_server::{Request, RequestId, Response};
use lsp_types::request::{CodeActionRequest, GotoDefinition, HoverRequest, Request as _};
use lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, TextDocumentPositionParams, TextEdit, Uri, WorkspaceEdit,
};
use serde::Serialize;
use serde_json::{Value, from_value};

use crate::decreases::{self, MeasureInsertion};
use crate::problem::RequestProblem;
use crate::server::{CodeActionSearch, Server};
use crate::{navigation, text};

impl Server {
    pub(crate) fn on_request(&mut self, Request { id, method, params }: Request) {
        if let Err(problem) = self.serve_request(id.clone(), method, params) {
            self.client.send(problem.response(id));
        }
    }

    fn serve_request(&mut self, id: RequestId, method: String, params: Value) -> Result<(), RequestProblem> {
        match method.as_str() {
            HoverRequest::METHOD => {
                let at: TextDocumentPositionParams = from_value(params)?;
                let document = self.documents.get(at.text_document.uri.as_str());
                self.client.send(response(id, || navigation::hover(document?, at.position)));
            }
            GotoDefinition::METHOD => {
                let at: TextDocumentPositionParams = from_value(params)?;
                let document = self.documents.get(at.text_document.uri.as_str());
                self.client.send(response(id, || navigation::definition(document?, at.position, &self.locator)));
            }
            CodeActionRequest::METHOD => self.search_code_actions(id, from_value(params)?),
            _ => return Err(RequestProblem::UnknownMethod { method }),
        }
        Ok(())
    }

    /// An editor asks at each move of the cursor, so a request cancels the one before it.
    fn search_code_actions(&mut self, id: RequestId, params: CodeActionParams) {
        let options = self.cancellable_options();
        let search = CodeActionSearch { id: id.clone(), cancellation: options.cancellation.clone() };
        if let Some(earlier) = self.code_action_request.replace(search) {
            earlier.cancellation.cancel();
        }

        let uri = params.text_document.uri;
        let document = self.documents.get(uri.as_str());
        let analysis = document.and_then(|document| document.current_analysis()).cloned();
        let (Some(document), Some(analysis)) = (document, analysis) else {
            self.client.send(Response::new_ok(id, Vec::<CodeAction>::new()));
            return;
        };
        let project = self.project_of(document);
        let client = self.client.clone();
        std::thread::spawn(move || {
            let offset = text::offset(&project.text, params.range.start);
            let found = response(id.clone(), || {
                let insertions = on_deep_stack(|| decreases::insertions(&analysis, &project, offset, &options));
                insertions.into_iter().map(|insertion| code_action(insertion, &uri, &project.text)).collect::<Vec<_>>()
            });
            let is_cancelled = options.cancellation.is_cancelled();
            client.send(if is_cancelled { RequestProblem::Cancelled.response(id) } else { found });
        });
    }
}

fn response<T: Serialize>(id: RequestId, answer: impl FnOnce() -> T) -> Response {
    match catch_unwind(AssertUnwindSafe(answer)) {
        Ok(result) => Response::new_ok(id, result),
        Err(_) => RequestProblem::Panicked.response(id),
    }
}

fn code_action(insertion: MeasureInsertion, uri: &Uri, document_text: &str) -> CodeAction {
    let mut edits = Vec::new();
    for replacement in insertion.replacements {
        edits.push(TextEdit::new(text::range(document_text, &replacement.range), replacement.text));
    }
    CodeAction {
        title: format!("Insert {}", insertion.clause),
        kind: Some(CodeActionKind::REFACTOR_REWRITE),
        edit: Some(WorkspaceEdit::new([(uri.clone(), edits)].into())),
        ..CodeAction::default()
    }
}
