//! Decides verification conditions by unfolding functions step by step over Z3. [`decide`] is the entry point, and
//! `docs/solver.md` explains the method with an example.
//!
//! ```text
//! condition ─encode→ facts ─backend→ no model: proved
//!               ↑                    a model ─counterexample→ inputs that fail: refuted
//!               └──── unfold what the model reaches ←──────── inputs that do not
//! ```
//!
//! Each module uses only those that come before it here:
//!
//! | module | job |
//! |---|---|
//! | `tuning` | holds every number that steers or bounds the work, with its reason |
//! | `trace`, `error`, `stack`, `limits`, `budget`, `decision` | what all stages share |
//! | `formula` | first-order formulas that simplify as they are built, and their sort checker |
//! | `backend` | hands formulas to Z3, which runs in worker processes, and is the only module that knows it |
//! | `encode` | evaluates core terms symbolically, into facts and into jobs that would yield more facts |
//! | `counterexample` | reads values off a model, makes values up, and shrinks them |
//! | `search` | the loop in the picture |
//! | `smt_lib` | writes a condition as a script for another solver |
//!
//! Z3's answers depend on the order in which formulas are built and asserted. A change that only reorders two calls
//! in the encoder can therefore change which counterexample is found, or whether a proof fits within a limit.

// A new term, type, primitive, operator or sort must not compile until each match on it has been thought about.
#![deny(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]

mod backend;
mod budget;
mod counterexample;
mod decision;
mod encode;
mod error;
mod formula;
mod limits;
mod search;
mod smt_lib;
mod stack;
mod trace;
mod tuning;

use ferritic_systemfr::syntax::Program;
use ferritic_systemfr::vc::Vc;

pub use backend::{Z3VersionError, end_process, memory_in_use, memory_limit, take_over_process, warm_up, z3_version};
pub use counterexample::sample_arguments;
pub use decision::{Decision, Proof};
pub use error::{Doubt, DoubtCause, Inexpressible, InternalError, SmtLibError, WorkerFailure, Z3Error};
pub use limits::{Cancellation, Limits, ShouldGiveUp, interrupt_all};

/// Proves or refutes a condition, or says why it can do neither. It may be called from many threads at once, and it
/// never panics.
pub fn decide(program: &Program, vc: &Vc, limits: &Limits) -> Decision {
    decide_with(program, vc, limits, &mut |_| false)
}

/// As [`decide`], for a caller that has other ways to prove a condition that turns out hard.
pub fn decide_with(program: &Program, vc: &Vc, limits: &Limits, should_give_up: ShouldGiveUp) -> Decision {
    stack::catch_panic(|| search::decide(program, vc, limits, should_give_up))
        .unwrap_or_else(|panic| DoubtCause::Internal(panic).into())
}

/// A digest of the sources of this crate and of the calculus, and Z3's version. The pair differs between any two
/// builds whose answers might, so a cache of proofs can be keyed by it.
pub fn identity() -> (&'static str, &'static str) {
    (env!("FERRITIC_SOURCES_DIGEST"), backend::full_z3_version())
}

/// A standalone script with `define-funs-rec`, or why the condition cannot be written so.
pub fn smt_lib(program: &Program, vc: &Vc) -> Result<String, SmtLibError> {
    stack::catch_panic(|| smt_lib::script(program, vc))
        .unwrap_or_else(|panic| Err(SmtLibError::Unfinished(DoubtCause::Internal(panic))))
}
