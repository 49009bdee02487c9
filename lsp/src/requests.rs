//! Answers what the editor asks.

use std::panic::{AssertUnwindSafe, catch_unwind};

use ferritic_prove::threads::on_deep_stack;
use ferritic_solver::Cancellation;
use lsp_server::{ErrorCode, Request, RequestId, Response};
use lsp_types::request::{CodeActionRequest, GotoDefinition, HoverRequest, Request as _};
use lsp_types::{CodeAction, CodeActionKind, CodeActionParams, TextDocumentPositionParams, TextEdit, WorkspaceEdit};
use serde::Serialize;

use super::{Server, decreases, navigation, text};

/// A fault costs one answer, not the session.
fn answer<T: Serialize>(id: RequestId, work: impl FnOnce() -> T) -> Response {
    match catch_unwind(AssertUnwindSafe(work)) {
        Ok(result) => Response::new_ok(id, result),
        Err(_) => Response::new_err(id, ErrorCode::InternalError as i32, "a fault in ferritic".into()),
    }
}

impl Server {
    pub(super) fn request(&mut self, Request { id, method, params }: Request) {
        let place = |params| serde_json::from_value::<TextDocumentPositionParams>(params);
        let document = |at: &TextDocumentPositionParams| self.documents.get(at.text_document.uri.as_str());
        let response = match &*method {
            HoverRequest::METHOD => {
                place(params).map(|at| Some(answer(id.clone(), || navigation::hover(document(&at)?, at.position))))
            }
            GotoDefinition::METHOD => place(params).map(|at| {
                Some(answer(id.clone(), || navigation::definition(document(&at)?, at.position, &self.files)))
            }),
            CodeActionRequest::METHOD => {
                serde_json::from_value(params).map(|params| self.code_actions(id.clone(), params))
            }
            _ => {
                Ok(Some(Response::new_err(id.clone(), ErrorCode::MethodNotFound as i32, format!("no method {method}"))))
            }
        };
        let malformed =
            |error: serde_json::Error| Response::new_err(id, ErrorCode::InvalidParams as i32, error.to_string());
        response.unwrap_or_else(|error| Some(malformed(error))).into_iter().for_each(|response| self.send(response));
    }

    /// `None` if another thread will answer. Editors ask at each move of the cursor, so only the last one is served.
    fn code_actions(&mut self, id: RequestId, params: CodeActionParams) -> Option<Response> {
        let (uri, cancellation) = (params.text_document.uri, Cancellation::default());
        self.action.replace((id.clone(), cancellation.clone())).inspect(|(_, earlier)| earlier.cancel());
        let document = self.documents.get(uri.as_str());
        let Some((document, analysis)) = document.and_then(|it| Some((it, it.current()?.clone()))) else {
            return Some(Response::new_ok(id, [(); 0]));
        };
        let (project, client) = (self.project(document), self.client.clone());
        let mut options = self.options.clone();
        options.cancellation = cancellation;
        let offset = text::offset(&project.text, params.range.start);
        std::thread::spawn(move || {
            let action = |decreases::Insertion { title, edits }| {
                let edits =
                    edits.into_iter().map(|(range, new)| TextEdit::new(text::range(&project.text, &range), new));
                let edit = Some(WorkspaceEdit::new([(uri.clone(), edits.collect())].into()));
                CodeAction { title, kind: Some(CodeActionKind::REFACTOR_REWRITE), edit, ..CodeAction::default() }
            };
            let found = || on_deep_stack(|| decreases::insertions(&analysis, &project, offset, &options));
            let mut response = answer(id.clone(), || found().into_iter().map(action).collect::<Vec<_>>());
            if options.cancellation.is_cancelled() {
                response = Response::new_err(id, ErrorCode::RequestCanceled as i32, "cancelled".into());
            }
            _ = client.send(response.into());
        });
        None
    }
}
