//! These errors are bugs in the solver or in Z3, and no fault of the program. They leave one condition undecided
//! rather than ending the run.

use std::fmt;

use serde::{Deserialize, Serialize};

/// Something that should not have happened.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum InternalError {
    Z3(Z3Error),
    /// The encoder built a formula that fails the sort checker. The signature ends with the sort of the result.
    IllSorted {
        operator: String,
        signature: Vec<String>,
    },
    /// The solver panicked. `message` is the panic's own text, if it has one.
    Panic {
        message: Option<String>,
    },
}

/// Why a term could not be built in Z3, or a call to Z3 failed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Z3Error {
    /// Z3 set an error code. `message` is Z3's own text for it.
    Reported { message: String },
    /// Z3 returned null, and set no error code.
    NoResult,
    /// The system gave Z3 no more memory. It is reported as a limit, and not as a bug.
    OutOfMemory,
    /// A term does not have the sort that its formula calls for.
    WrongSort,
    /// A formula uses a constructor that its sort does not have.
    AbsentConstructor,
    /// A term that was built as an application is not one.
    NoApplication,
    /// A formula uses an operation on floats that Z3 lacks.
    NoSuchFloatOperation,
}

impl fmt::Display for InternalError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            InternalError::Z3(error) => write!(f, "Z3 failed: {error}"),
            InternalError::IllSorted { operator, signature } => {
                write!(f, "internal error in the solver: {operator} does not fit the sorts {}", signature.join(", "))
            }
            InternalError::Panic { message } => {
                write!(f, "internal error in the solver: {}", message.as_deref().unwrap_or("no message"))
            }
        }
    }
}

impl fmt::Display for Z3Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Z3Error::Reported { message } => message.lines().next().unwrap_or("no message"),
            Z3Error::NoResult => "no result",
            Z3Error::OutOfMemory => "out of memory",
            Z3Error::WrongSort => "a term of the wrong sort",
            Z3Error::AbsentConstructor => "an absent constructor",
            Z3Error::NoApplication => "no application",
            Z3Error::NoSuchFloatOperation => "no such operation on floats",
        })
    }
}
