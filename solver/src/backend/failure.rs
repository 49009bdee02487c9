//! The ways in which a question to Z3 can go unanswered, and the doubt that each leaves.

use crate::budget::Halt;
use crate::error::{DoubtCause, InternalError, WorkerFailure, Z3Error};

/// Why Z3 gave no result.
#[derive(Clone, Debug)]
pub enum BackendError {
    Halted(Halt),
    Worker(WorkerFailure),
    Internal(InternalError),
}

impl From<Halt> for BackendError {
    fn from(halt: Halt) -> BackendError {
        BackendError::Halted(halt)
    }
}

impl From<WorkerFailure> for BackendError {
    fn from(failure: WorkerFailure) -> BackendError {
        BackendError::Worker(failure)
    }
}

impl From<Z3Error> for BackendError {
    fn from(error: Z3Error) -> BackendError {
        if error == Z3Error::OutOfMemory {
            return Halt::Memory.into();
        }
        BackendError::Internal(InternalError::Z3(error))
    }
}

impl From<BackendError> for DoubtCause {
    fn from(error: BackendError) -> DoubtCause {
        match error {
            BackendError::Halted(halt) => halt.into(),
            BackendError::Worker(failure) => DoubtCause::Worker(failure),
            BackendError::Internal(error) => DoubtCause::Internal(error),
        }
    }
}
