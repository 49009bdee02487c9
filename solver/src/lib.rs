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
    let search = || stacker::maybe_grow(4 << 20, 64 << 20, || search::decide(program, vc, limits));
    catch_unwind(AssertUnwindSafe(search)).unwrap_or_else(|panic| {
        let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Decision::Undecided(format!("internal error in the solver: {}", message.unwrap_or("no message")))
    })
}

/// Makes the running calls of [`decide`], and all later ones, answer [`Decision::Undecided`].
pub fn interrupt_all() {
    budget::interrupt();
}

/// Runs one level of a recursion whose depth the user's program sets.
fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(1 << 20, 16 << 20, work)
}
