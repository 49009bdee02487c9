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
mod formula;
mod search;
mod smt_lib;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::LazyLock;
use std::time::Duration;

use ferritic_systemfr::eval::{Hidden, Value};
use ferritic_systemfr::syntax::{Program, Var};
use ferritic_systemfr::vc::Vc;

pub use backend::z3_version;
pub use counterexample::sample_arguments;

static TRACING: LazyLock<bool> = LazyLock::new(|| std::env::var_os("FERRITIC_TRACE").is_some());

/// For one verification condition.
#[derive(Clone, Copy, Debug, Default)]
pub struct Limits {
    pub timeout: Option<Duration>,
    /// A bound on work that does not depend on the machine or its load. A second is about three million units.
    pub resources: Option<u64>,
    pub seed: u32,
}

#[derive(Clone, Debug)]
pub enum Decision {
    Proved,
    Refuted {
        /// A value for each declared variable that has one, oldest first.
        inputs: Vec<(Var, Value)>,
        /// What kept the evaluator from confirming the counterexample.
        hidden: Option<Hidden>,
    },
    /// With the reason, worded for the user.
    Undecided(String),
}

/// May be called from many threads at once. It never panics.
pub fn decide(program: &Program, vc: &Vc, limits: &Limits) -> Decision {
    guarded(|| search::decide(program, vc, limits)).unwrap_or_else(Decision::Undecided)
}

/// A standalone script with `define-funs-rec`, or why the condition cannot be written so.
pub fn smt_lib(program: &Program, vc: &Vc) -> Result<String, String> {
    guarded(|| smt_lib::script(program, vc))?
}

/// Makes the running calls of [`decide`], and all later ones, answer [`Decision::Undecided`].
pub fn interrupt_all() {
    budget::interrupt();
}

/// Gives Z3 a deep stack, and turns a panic into a message.
fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(|| stacker::maybe_grow(4 << 20, 64 << 20, work))).map_err(|panic| {
        let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        format!("internal error in the solver: {}", message.unwrap_or("no message"))
    })
}

/// Runs one level of a recursion whose depth the user's program sets.
fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(1 << 20, 16 << 20, work)
}
