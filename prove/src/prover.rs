//! The driver: takes each verification condition to its outcome, in parallel.

use std::time::{Duration, Instant};

use ferritic_solver::Decision;
use ferritic_source::Located;
use ferritic_systemfr::syntax::{Kind, Var};
use ferritic_systemfr::vc::Vc;
use rayon::prelude::*;

use crate::cache::ProofCache;
use crate::decider::{CacheEntry, CachedFact, Decider};
use crate::induction::{Inductions, PendingRounds};
use crate::obligations::Obligations;
use crate::outcome::{Evidence, Outcome};
use crate::settings::{Settings, StopAt};
use crate::vacuity::{self, Vacuity};

/// Decides the conditions of one program. Any number of threads may use it at once.
pub struct Prover<'a> {
    obligations: &'a Obligations,
    settings: Settings,
    decider: Decider<'a>,
    /// Kept for as long as the prover is, so that no round of induction is made twice for one lemma.
    inductions: Inductions,
}

impl<'a> Prover<'a> {
    pub fn new(obligations: &'a Obligations, settings: Settings, cache: Option<&'a ProofCache>) -> Prover<'a> {
        let decider = Decider::new(&obligations.program, cache);
        let inductions = if settings.auto_induction { Inductions::of(&decider) } else { Inductions::default() };
        Prover { obligations, settings, decider, inductions }
    }

    /// Decides the conditions one by one on all the workers, so that a slow one holds nothing back. Each outcome goes
    /// to `finish` as soon as it is known, with the time that it took. The results are in the order of `vcs`.
    pub fn decide_all<T: Send>(&self, vcs: &[&Vc], finish: impl Fn(&Vc, Outcome, Duration) -> T + Sync) -> Vec<T> {
        let decide = |vc: &&Vc| {
            let start = Instant::now();
            let outcome = self.decide(vc);
            if self.stops_at(&outcome) {
                self.settings.limits.cancellation.cancel();
            }
            finish(vc, outcome, start.elapsed())
        };
        vcs.par_iter().with_max_len(1).map(decide).collect()
    }

    pub fn decide(&self, vc: &Vc) -> Outcome {
        if vc.reason.kind == Kind::MeasureMissing {
            return Outcome::MeasureMissing;
        }
        let entry = self.decider.entry_of(vc, &self.settings.limits);
        if entry.knows(CachedFact::Proved) {
            return Outcome::Proved(Evidence::Cache);
        }
        match self.inductions.rounds_for(vc, &self.decider, &self.settings) {
            Some(rounds) => self.solve_or_induct(vc, &entry, rounds),
            None => self.solve(vc, &entry, |_| false).into(),
        }
    }

    /// The preconditions and the invariants that nothing satisfies. Only the functions that the user wrote count.
    pub fn vacuities(&self, is_written: impl Fn(Var) -> bool) -> Vec<Located<Vacuity>> {
        vacuity::find(self.obligations, &self.decider, &self.settings, is_written)
    }

    /// The rounds of induction are made between the solver's own, so a stuck lemma does not wait for the timeout.
    fn solve_or_induct(&self, vc: &Vc, entry: &CacheEntry<'a>, mut rounds: PendingRounds) -> Outcome {
        let in_lemma = self.decider.entry_within(vc.function, entry);
        // The cache only says that induction is worth trying first. The guess is made and accepted again.
        if in_lemma.knows(CachedFact::NeedsInduction)
            && let Some(scheme) = rounds.make_all()
        {
            return Outcome::Proved(Evidence::Guess { scheme, was_cached: true });
        }
        let mut found = None;
        let decision = self.solve(vc, entry, |spent| {
            found = rounds.make_due(spent);
            found.is_some()
        });
        if let Decision::Undecided(_) = decision
            && let Some(scheme) = found.or_else(|| rounds.make_all())
        {
            in_lemma.record(CachedFact::NeedsInduction);
            return Outcome::Proved(Evidence::Guess { scheme, was_cached: false });
        }
        decision.into()
    }

    /// `gives_up` is asked between the solver's rounds, with the work that has been spent.
    fn solve(&self, vc: &Vc, entry: &CacheEntry, mut gives_up: impl FnMut(u64) -> bool) -> Decision {
        let decision = ferritic_solver::decide_with(self.decider.program, vc, &self.settings.limits, &mut gives_up);
        if let Decision::Proved(_) = decision {
            entry.record(CachedFact::Proved);
        }
        decision
    }

    fn stops_at(&self, outcome: &Outcome) -> bool {
        match self.settings.stop_at {
            StopAt::Nothing => false,
            StopAt::Refuted => matches!(outcome, Outcome::Refuted(_)),
            StopAt::Unproved => !matches!(outcome, Outcome::Proved(_)),
        }
    }
}
