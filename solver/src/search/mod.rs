//! The search for a verdict. No one order of unfolding suits all proofs, so several attempts share the budget.

mod attempt;
mod prover;
mod witness;

use std::convert::Infallible;

use ferritic_systemfr::syntax::Program;
use ferritic_systemfr::vc::Vc;

use crate::backend::Failure;
use crate::budget::{Budget, Halt};
use crate::encode::{Encoder, Policy, Stop};
use crate::{Decision, Limits};
use attempt::Attempt;
use prover::Prover;
use witness::Witnesses;

/// One made-up input is run for this many units of work.
const WORK_PER_GUESS: u64 = 4_000;

/// The search goes on for as long as its steps give `Ok`.
type Step<T = ()> = Result<T, Decision>;

struct Strategy {
    policy: Policy,
    exact: bool,
    /// It starts once each earlier one has spent this much.
    handicap: u64,
}

impl From<Halt> for Decision {
    fn from(halt: Halt) -> Decision {
        Decision::Undecided(halt.to_string())
    }
}

impl From<Failure> for Decision {
    fn from(failure: Failure) -> Decision {
        match failure {
            Failure::Halted(halt) => halt.into(),
            Failure::Z3(message) => Decision::Undecided(format!("Z3 failed: {message}")),
        }
    }
}

impl From<Stop> for Decision {
    fn from(stop: Stop) -> Decision {
        match stop {
            Stop::Unreachable => Decision::Proved,
            Stop::Unsupported(what) => unsupported(what),
            Stop::Halted(halt) => halt.into(),
        }
    }
}

fn unsupported(what: &str) -> Decision {
    Decision::Undecided(format!("the solver cannot express this: {what}"))
}

pub fn decide(program: &Program, vc: &Vc, limits: &Limits) -> Step<Infallible> {
    if std::env::var_os("FERRITIC_TRACE").is_some() {
        eprintln!("VC {} {:?}", vc.function.name, vc.reason.kind);
    }
    #[allow(non_snake_case)]
    let STRATEGIES: Vec<Strategy> = std::env::var("FS")
        .unwrap_or("1,2,2,3,2,0,0".into())
        .split_whitespace()
        .map(|s| {
            let n: Vec<u32> = s.split(',').map(|n| n.parse().unwrap()).collect();
            Strategy {
                policy: Policy { contract: n[0], definition: n[1], implementation: n[2], proof: n[3], helper: n[4] },
                exact: n[5] == 1,
                handicap: n[6] as u64 * 1000,
            }
        })
        .collect();
    let budget = Budget::new(limits);
    let mut witnesses = Witnesses::new(program, vc, &budget);
    let mut attempts: Vec<Option<Attempt>> = STRATEGIES.iter().map(|_| None).collect();
    let mut spent: Vec<u64> = STRATEGIES.iter().map(|strategy| strategy.handicap).collect();
    loop {
        budget.check()?;
        let (turn, before) = ((0..spent.len()).min_by_key(|at| spent[*at]).unwrap_or(0), budget.spent());
        let attempt = match &mut attempts[turn] {
            Some(attempt) => attempt,
            unstarted => {
                let mut encoder = Encoder::new(program, &budget, STRATEGIES[turn].policy);
                encoder.suppose_broken(vc)?;
                unstarted.insert(Attempt::new(encoder, Prover::new(&budget, limits.seed, STRATEGIES[turn].exact))?)
            }
        };
        attempt.round(&mut witnesses)?;
        spent[turn] += budget.spent() - before;
        witnesses.guess(&mut attempt.encoder, budget.spent() / WORK_PER_GUESS)?;
    }
}
