//! Decides verification conditions by unfolding functions step by step over Z3. `docs/solver.md` gives the method.
//!
//! `encode` turns a condition into the facts of `formula`, `backend` hands those to Z3, `counterexample` turns models
//! into values, and `search` is the loop around them.

/// Tells of the search on the standard error, if `FERRITIC_TRACE` is set.
macro_rules! trace {
    ($($message:tt)*) => {
        if *crate::TRACING {
            eprintln!($($message)*);
        }
    };
}

mod backend;
mod budget;
mod counterexample;
mod encode;
mod error;
mod formula;
mod search;
mod smt_lib;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::LazyLock;
use std::time::Duration;

use ferritic_systemfr::eval::{Hidden, Value};
use ferritic_systemfr::syntax::{Program, Var};
use ferritic_systemfr::vc::Vc;

pub use backend::{Z3VersionError, z3_version};
pub use budget::Cancellation;
pub use counterexample::sample_arguments;
pub use error::{Doubt, DoubtCause, InternalError, SmtLibError, Unsupported, Z3Error};

static TRACING: LazyLock<bool> = LazyLock::new(|| std::env::var_os("FERRITIC_TRACE").is_some());

/// For one verification condition.
#[derive(Clone, Debug, Default)]
pub struct Limits {
    pub timeout: Option<Duration>,
    /// A bound on work that does not depend on the machine or its load. A unit is one of Z3's resource units, or one
    /// step of the encoder. The solver never converts between units and seconds.
    pub resources: Option<u64>,
    pub seed: u32,
    pub cancellation: Cancellation,
}

#[derive(Clone, Debug)]
pub enum Decision {
    Proved(Proof),
    Refuted {
        /// A value for each declared variable that has one, oldest first.
        inputs: Vec<(Var, Value)>,
        /// What kept the evaluator from confirming the counterexample.
        hidden: Option<Hidden>,
    },
    Undecided(Doubt),
}

/// How a condition was proved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Proof {
    /// No values meet its context and break its goal.
    Unsatisfiable,
    /// It has no variables, and the evaluator ran it to `true`.
    Run,
}

/// Is told between rounds how much work has been spent, and says whether to give the search up.
pub type ShouldGiveUp<'a> = &'a mut dyn FnMut(u64) -> bool;

/// May be called from many threads at once. It never panics.
pub fn decide(program: &Program, vc: &Vc, limits: &Limits) -> Decision {
    decide_with(program, vc, limits, &mut |_| false)
}

/// As [`decide`], for a caller that has other ways to prove a condition that turns out hard.
pub fn decide_with(program: &Program, vc: &Vc, limits: &Limits, should_give_up: ShouldGiveUp) -> Decision {
    guarded(|| search::decide(program, vc, limits, should_give_up))
        .unwrap_or_else(|panic| Decision::Undecided(DoubtCause::Internal(panic).into()))
}

/// Spares this thread's first condition the time that Z3 takes to lay out its memory.
pub fn warm_up() {
    _ = backend::Backend::default().session(false);
}

/// Differs between any two builds whose answers might: it covers the sources of this crate and of the calculus, and Z3.
pub fn identity() -> (&'static str, &'static str) {
    (env!("FERRITIC_SOURCES_DIGEST"), z3::full_version())
}

/// A standalone script with `define-funs-rec`, or why the condition cannot be written so.
pub fn smt_lib(program: &Program, vc: &Vc) -> Result<String, SmtLibError> {
    guarded(|| smt_lib::script(program, vc)).map_err(|panic| SmtLibError::Unfinished(DoubtCause::Internal(panic)))?
}

/// Makes the running calls of [`decide`], and all later ones, answer [`Decision::Undecided`].
pub fn interrupt_all() {
    Cancellation::cancel_all();
}

/// Gives Z3 a deep stack, and turns a panic into an error.
fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, InternalError> {
    catch_unwind(AssertUnwindSafe(|| stacker::maybe_grow(4 << 20, 64 << 20, work))).map_err(|panic| {
        let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        InternalError::Panic { message: message.map(String::from) }
    })
}

/// Runs one level of a recursion whose depth the user's program sets.
fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(1 << 20, 16 << 20, work)
}
