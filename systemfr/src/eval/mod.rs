//! The call-by-value evaluator.
//!
//! It runs annotated terms, so it can also check the contracts that it passes: a failed `requires` or a measure that
//! does not decrease stops the run with a [`Failure`]. Its main use is to confirm a counterexample by running the
//! verification condition on it, so that the solver's models need not be trusted. Every run has a bound on its steps.

mod calls;
mod collections;
mod contracts;
mod env;
mod equality;
mod floats;
mod machine;
mod membership;
mod primitives;
mod replay;
mod size;
mod stop;
mod trace;
mod value;

use crate::syntax::{Program, Term, Var};
use env::Env;
use machine::Machine;

pub use env::Closure;
pub use floats::on_floats;
pub use machine::EvalOptions;
pub use replay::{Replay, admits, replay};
pub use stop::{Failure, Hidden, Stop, Stuck};
pub use trace::{Trace, states, trace};
pub use value::{ArrayValue, Table, Value};

/// Evaluates a term whose only free variables are top-level functions.
pub fn evaluate(program: &Program, term: &Term, options: EvalOptions) -> Result<Value, Stop> {
    Machine::new(program, options).eval(term, &Env::default())
}

/// Calls a top-level function.
pub fn call(program: &Program, function: Var, args: Vec<Value>, options: EvalOptions) -> Result<Value, Stop> {
    let site = program.function(function).map(|function| function.span).unwrap_or_default();
    Machine::new(program, options).call_top_level(function, args, site)
}
