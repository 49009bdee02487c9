//! The reasons for which the solver may give no answer. Each is a variant of an enum, so that callers can act on it
//! without reading a message, and each is put into words only here, by `Display`.

mod doubt;
mod inexpressible;
mod internal;
mod smt_lib;
mod worker;

pub use doubt::{Doubt, DoubtCause};
pub use inexpressible::Inexpressible;
pub use internal::{InternalError, Z3Error};
pub use smt_lib::SmtLibError;
pub use worker::WorkerFailure;
