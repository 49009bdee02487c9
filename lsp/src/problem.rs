//! What can go wrong in the server itself, as data, and the one place where that is put into words.
//!
//! What is wrong with the user's program is worded by `ferritic_explain`, as it is on the command line.

use std::io;

use lsp_server::{ErrorCode, RequestId, Response};

/// Why a session ends otherwise than it should.
#[derive(Debug, thiserror::Error)]
pub(crate) enum SessionProblem {
    #[error("cannot read from the editor: {0}")]
    Unreadable(#[from] io::Error),
    #[error("a message from the editor has no `Content-Length`")]
    NoLength,
    #[error("the editor sent `exit` with no `shutdown` before it")]
    ExitWithoutShutdown,
}

#[derive(Debug, thiserror::Error)]
#[error("the search for definitions stopped at the limit of {limit} files and folders; use `ferritic lsp PATH...`")]
pub(crate) struct SearchCutShort {
    pub limit: usize,
}

/// Why a request gets no answer.
#[derive(Debug, thiserror::Error)]
pub(crate) enum RequestProblem {
    #[error("no method {method}")]
    UnknownMethod { method: String },
    #[error(transparent)]
    MalformedParams(#[from] serde_json::Error),
    #[error("the first request must be `initialize`")]
    NotInitialized,
    #[error("the server has been shut down")]
    ShutDown,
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

impl From<SessionProblem> for io::Error {
    fn from(problem: SessionProblem) -> io::Error {
        let kind = match problem {
            SessionProblem::Unreadable(_) | SessionProblem::NoLength => io::ErrorKind::InvalidData,
            SessionProblem::ExitWithoutShutdown => io::ErrorKind::ConnectionAborted,
        };
        io::Error::new(kind, problem)
    }
}

impl RequestProblem {
    pub fn response(&self, id: RequestId) -> Response {
        let code = match self {
            RequestProblem::UnknownMethod { .. } => ErrorCode::MethodNotFound,
            RequestProblem::MalformedParams(_) => ErrorCode::InvalidParams,
            RequestProblem::NotInitialized => ErrorCode::ServerNotInitialized,
            RequestProblem::ShutDown => ErrorCode::InvalidRequest,
            RequestProblem::Cancelled => ErrorCode::RequestCanceled,
            RequestProblem::Panicked => ErrorCode::InternalError,
        };
        Response::new_err(id, code as i32, self.to_string())
    }
}
