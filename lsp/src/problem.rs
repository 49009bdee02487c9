//! What can go wrong in the server itself, as data, and the one place where that is put into words.
//!
//! What is wrong with the user's program is worded by `ferritic_explain`, as it is on the command line.

use lsp_server::{ErrorCode, RequestId, Response};

/// Why a request gets no answer.
#[derive(Debug, thiserror::Error)]
pub(crate) enum RequestProblem {
    #[error("no method {method}")]
    UnknownMethod { method: String },
    #[error(transparent)]
    MalformedParams(#[from] serde_json::Error),
    #[error("cancelled")]
    Cancelled,
    #[error("a fault in ferritic")]
    Panicked,
}

/// Why a document with no other diagnostic may still be wrong.
#[derive(Debug, thiserror::Error)]
pub(crate) enum UnfinishedRun {
    #[error("verification was stopped before its end")]
    Stopped,
    #[error("a fault in ferritic; nothing was verified")]
    Panicked,
}

impl RequestProblem {
    pub fn response(&self, id: RequestId) -> Response {
        let code = match self {
            RequestProblem::UnknownMethod { .. } => ErrorCode::MethodNotFound,
            RequestProblem::MalformedParams(_) => ErrorCode::InvalidParams,
            RequestProblem::Cancelled => ErrorCode::RequestCanceled,
            RequestProblem::Panicked => ErrorCode::InternalError,
        };
        Response::new_err(id, code as i32, self.to_string())
    }
}
