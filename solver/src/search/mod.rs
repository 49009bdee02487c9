//! The search for a verdict. No one order of unfolding suits all proofs, so several attempts share the budget.

mod attempt;
mod prover;
mod witness;

use ferritic_systemfr::syntax::Program;
use ferritic_systemfr::vc::Vc;

use crate::backend::{Backend, Failure};
use crate::budget::{Budget, Halt};
use crate::encode::{Case, Encoder, Policy, Stop};
use crate::error::{DoubtCause, Unsupported};
use crate::{Decision, Limits, ShouldGiveUp};
use attempt::Attempt;
use prover::Prover;
use witness::Witnesses;

/// One made-up input is run for this many units of work.
const WORK_PER_GUESS: u64 = 4_000;

/// The search goes on for as long as its steps give `Ok`.
type Step<T = ()> = Result<T, Decision>;

struct Strategy {
    policy: Policy,
    /// Whether to use only set-ups of Z3 that leave nothing out.
    exact: bool,
    /// It starts once each earlier one has spent this much.
    handicap: u64,
}

/// The second favours what is stated of calls, and the third what they compute.
static STRATEGIES: [Strategy; 3] = [
    Strategy { policy: Policy::USUAL, exact: false, handicap: 0 },
    Strategy {
        policy: Policy { contract: 1, definition: 3, implementation: 5, proof: 2, helper: 1 },
        exact: false,
        handicap: 1_500_000,
    },
    Strategy {
        policy: Policy { contract: 5, definition: 2, implementation: 2, proof: 4, helper: 1 },
        exact: true,
        handicap: 2_500_000,
    },
];

static BY_CASES: Strategy = Strategy { policy: Policy::USUAL, exact: false, handicap: 150_000 };

impl From<Halt> for Decision {
    fn from(halt: Halt) -> Decision {
        undecided(halt.into())
    }
}

impl From<Failure> for Decision {
    fn from(failure: Failure) -> Decision {
        undecided(failure.into())
    }
}

impl From<Stop> for Decision {
    fn from(stop: Stop) -> Decision {
        match stop {
            Stop::Unreachable => Decision::Proved(crate::Proof::Unsatisfiable),
            Stop::Unsupported(what) => unsupported(what),
            Stop::Halted(halt) => halt.into(),
        }
    }
}

fn unsupported(what: Unsupported) -> Decision {
    undecided(DoubtCause::Unsupported(what))
}

fn undecided(cause: DoubtCause) -> Decision {
    Decision::Undecided(cause.into())
}

/// An attempt on the whole condition, or on one case of it after another.
struct Thread<'a> {
    strategy: &'static Strategy,
    spent: u64,
    attempt: Option<Attempt<'a>>,
    /// What is still to be proved, the current case last.
    cases: Vec<Case>,
}

struct Search<'a> {
    program: &'a Program,
    vc: &'a Vc,
    backend: &'a Backend,
    budget: &'a Budget,
    seed: u32,
    witnesses: Witnesses<'a>,
}

pub fn decide(program: &Program, vc: &Vc, limits: &Limits, should_give_up: ShouldGiveUp) -> Decision {
    trace!("condition: {} in {}", vc.reason.kind.name(), vc.function.name);
    let (backend, budget) = (&Backend::default(), &Budget::new(limits));
    let mut search =
        Search { program, vc, backend, budget, seed: limits.seed, witnesses: Witnesses::new(program, vc, budget) };
    let thread =
        |strategy: &'static Strategy, cases| Thread { strategy, spent: strategy.handicap, attempt: None, cases };
    let mut threads: Vec<Thread> = STRATEGIES.iter().map(|strategy| thread(strategy, vec![Case::Whole])).collect();
    let (mut first_doubt, mut has_split) = (None, false);
    while let Some(turn) = (0..threads.len()).min_by_key(|at| threads[*at].spent) {
        let before = budget.spent();
        let outcome = search.advance(&mut threads[turn]);
        threads[turn].spent += budget.spent() - before;
        if let Some(attempt) =
            threads[turn].attempt.as_mut().filter(|_| !has_split && budget.spent() > BY_CASES.handicap)
        {
            has_split = true;
            let cases = attempt.encoder.cases();
            threads.extend(cases.map(|cases| thread(&BY_CASES, cases)));
        }
        match outcome {
            Ok(()) if should_give_up(budget.spent()) => return undecided(DoubtCause::GivenUp),
            Ok(()) => {}
            Err(Decision::Undecided(mut doubt)) => {
                doubt.unfolded = threads[0].attempt.as_ref().map_or(Vec::new(), |it| it.encoder.most_unfolded());
                if budget.check().is_err() {
                    return Decision::Undecided(doubt);
                }
                first_doubt.get_or_insert(doubt);
                // Other orders of unfolding would come to the same end.
                let was_split = std::ptr::eq(threads[turn].strategy, &BY_CASES);
                threads.retain(|thread| std::ptr::eq(thread.strategy, &BY_CASES) != was_split);
            }
            Err(decision) => return decision,
        }
    }
    Decision::Undecided(first_doubt.expect("a thread ends only with a doubt"))
}

impl<'a> Search<'a> {
    fn advance(&mut self, thread: &mut Thread<'a>) -> Step {
        match self.round(thread) {
            Err(Decision::Proved(_)) if thread.cases.len() > 1 => {
                thread.cases.pop();
                thread.attempt = None;
                Ok(())
            }
            outcome => outcome,
        }
    }

    fn round(&mut self, thread: &mut Thread<'a>) -> Step {
        self.budget.check()?;
        let attempt = match &mut thread.attempt {
            Some(attempt) => attempt,
            unstarted => {
                let mut encoder = Encoder::new(self.program, self.budget, thread.strategy.policy);
                encoder.suppose_broken(self.vc, &thread.cases[thread.cases.len() - 1])?;
                unstarted.insert(Attempt::new(
                    encoder,
                    Prover::new(self.backend, self.budget, self.seed, thread.strategy.exact),
                )?)
            }
        };
        self.witnesses.run_if_closed()?;
        attempt.round(&mut self.witnesses)?;
        self.witnesses.guess(&mut attempt.encoder, self.budget.spent() / WORK_PER_GUESS)
    }
}
