//! Z3: formulas go in, and verdicts and values come out.

#[allow(unsafe_code)]
mod ffi;
mod floats;
mod integers;
mod lower;
mod version;
mod watchdog;

pub use ffi::{Answer, Ast, Engine, Failure, Model, Solver};
pub use integers::is_bitwise;
pub use lower::{Backend, Session};
pub use version::{Z3VersionError, z3_version};
