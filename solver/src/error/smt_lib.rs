//! A standalone script has no search loop behind it, so it cannot say everything that the solver can. These are the
//! reasons for which a condition gets no script.

use std::fmt;

use super::{DoubtCause, Inexpressible};

/// Why a condition cannot be written as an SMT-LIB script.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SmtLibError {
    /// The solver itself has no formula for a part of the condition.
    Unsupported(Inexpressible),
    /// Something is known of a function at every argument, or of a collection at every key.
    FactAboutEveryAccess,
    /// A quantifier ranges over a type that may have fewer values than its sort, or its body has no plain formula.
    Quantifier,
    LambdaAsValue,
    /// No function that the encoder has met has the symbol and the sorts of some call.
    UnknownFunction,
    /// Writing the script met a limit or an internal error.
    Unfinished(DoubtCause),
}

impl fmt::Display for SmtLibError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            SmtLibError::Unsupported(what) => what.fmt(f),
            SmtLibError::FactAboutEveryAccess => {
                f.write_str("it needs a fact about every application or every element")
            }
            SmtLibError::Quantifier => f.write_str("it has a quantifier that SMT-LIB would read differently"),
            SmtLibError::LambdaAsValue => f.write_str("it uses a lambda as a value"),
            SmtLibError::UnknownFunction => f.write_str("a call of an unknown function"),
            SmtLibError::Unfinished(cause) => cause.fmt(f),
        }
    }
}

impl std::error::Error for SmtLibError {}
