//! Takes a core program to results, each with its evidence. It knows neither Scala nor how results are reported.
//!
//! [`Obligations`] checks the program, with the measures that it lacked, and holds its verification conditions.
//! [`Prover`] takes each condition to an [`Outcome`]: it asks the cache, then the solver, and tries an induction when
//! the solver is stuck.
//!
//! Whatever ferritic itself writes into a program is a guess. `measures` and `induction` propose guesses, and
//! [`guess`] is the one way in which any is accepted, so a wrong guess can lose a proof but cannot make one.

mod cache;
mod decider;
mod dependence;
pub mod guess;
mod induction;
mod loops;
mod measures;
mod normal_form;
mod obligations;
mod outcome;
mod prover;
mod settings;
mod termination;
pub mod threads;
mod vacuity;

pub use cache::{ProofCache, default_cache_folder};
pub use decider::first_unproved;
pub use dependence::{ProofOnFailures, proofs_on_failures};
pub use induction::InductionScheme;
pub use loops::{SuspectedLoop, suspected_loops};
pub use obligations::{Obligations, Selection, Times};
pub use outcome::{Evidence, Model, Outcome};
pub use prover::Prover;
pub use settings::{Checks, Settings, StopAt};
pub use termination::may_be_called;
pub use vacuity::Vacuity;
