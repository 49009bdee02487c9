//! The search for a verdict on one condition.
//!
//! # The loop
//!
//! The encoder leaves *facts*, which hold of any run that breaks the goal, and *jobs*, each of which would add more
//! facts, say by unfolding a call. An `Unfolder` repeats one *round*:
//!
//! 1. Ask Z3 for a model of the facts. If there is none, no run breaks the goal, and the condition is proved.
//! 2. Run the model's inputs in the evaluator. If they break the goal, the condition is refuted.
//! 3. Otherwise the model has made up the result of some call. Do the cheapest jobs that the model reaches, and go on.
//!
//! The loop need not end, since a true condition may need an induction, so the budget is what stops it.
//!
//! # Strategies
//!
//! No one order of unfolding suits all proofs, so several `strategies` take turns. Work is counted in resource units and
//! never by the clock, so the turns are the same on any machine.

mod bounded;
mod input_runner;
mod portfolio;
mod strategies;
mod unfolder;

use ferritic_systemfr::syntax::Program;
use ferritic_systemfr::vc::Vc;

use crate::backend::{BackendError, Session};
use crate::budget::{Budget, Halt};
use crate::decision::{Decision, Proof};
use crate::encode::NoFormula;
use crate::error::{DoubtCause, Inexpressible};
use crate::limits::{Limits, ShouldGiveUp};
use crate::trace::trace;
use strategies::Search;

/// The result of a part of the search. `Ok` means that the search goes on, and `Err` carries the decision that ends it,
/// a proof included, so that `?` passes any decision straight up.
type UntilDecided<T = ()> = Result<T, Decision>;

impl From<Halt> for Decision {
    fn from(halt: Halt) -> Decision {
        DoubtCause::from(halt).into()
    }
}

impl From<BackendError> for Decision {
    fn from(error: BackendError) -> Decision {
        DoubtCause::from(error).into()
    }
}

impl From<NoFormula> for Decision {
    fn from(reason: NoFormula) -> Decision {
        match reason {
            // Outside all branches, this says that no run breaks the goal.
            NoFormula::Unreachable => Decision::Proved(Proof::Unsatisfiable),
            NoFormula::Unsupported(what) => DoubtCause::Unsupported(what).into(),
            NoFormula::Halted(halt) => halt.into(),
        }
    }
}

pub fn decide(program: &Program, vc: &Vc, limits: &Limits, should_give_up: ShouldGiveUp) -> Decision {
    trace!("condition: {} in {}", vc.reason.kind.name(), vc.function.name);
    let budget = &Budget::new(limits);
    let decision = search(program, vc, budget, limits.seed, should_give_up);
    if let Decision::Undecided(doubt) = &decision
        && matches!(doubt.cause, DoubtCause::Unsupported(Inexpressible::ValueAtTwoTypes))
        && let Some(instance) = bounded::at_bounds(program, vc)
        && let refuted @ Decision::Refuted { .. } = search(program, &instance, budget, limits.seed, should_give_up)
    {
        return refuted;
    }
    decision
}

fn search(program: &Program, vc: &Vc, budget: &Budget, seed: u32, should_give_up: ShouldGiveUp) -> Decision {
    let session = &Session::new(budget);
    let mut search = Search::new(program, vc, session, budget, seed);
    loop {
        if let Err(decision) = search.take_turn() {
            return decision;
        }
        if should_give_up(budget.spent()) {
            return DoubtCause::GivenUp.into();
        }
    }
}
