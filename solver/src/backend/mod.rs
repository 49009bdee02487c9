//! The only module that knows Z3: formulas go in, and answers and values come out.
//!
//! A condition has one [`LazyContext`]. Each [`Z3Config`] that is tried on it has a [`Translator`], which turns
//! formulas into Z3's terms and reads values back, and a [`Z3Solver`], which checks those terms. `ffi` wraps Z3's C
//! interface, and `watchdog` interrupts a check that runs past a limit.

mod config;
#[allow(unsafe_code)]
mod ffi;
mod floats;
mod integers;
mod lower;
mod sorts;
mod translator;
mod values;
mod version;
mod watchdog;

pub use config::{BitsEncoding, Engine, Z3Config};
pub use ffi::{Answer, Ast, BackendError, Z3Model, Z3Solver};
pub use integers::has_no_integer_form;
pub use translator::{LazyContext, Translator, warm_up};
pub use version::{Z3VersionError, full_z3_version, z3_version};
