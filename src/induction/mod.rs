//! Induction that the user did not ask for, on a lemma that is stuck.
//!
//! A guess is a copy of the lemma that first calls itself on smaller inputs and then goes on as the lemma does. If the
//! checker accepts the copy, termination included, then what those calls state is true wherever the lemma's
//! precondition is. The copy's conditions are the lemma's with those facts added, so the lemma's hold too.

mod schemes;
pub(crate) mod steps;
mod trace;

use std::sync::OnceLock;
use std::time::{Duration, Instant};

use ferritic_solver::Limits;
use ferritic_systemfr::syntax::{Function, Var};
use ferritic_systemfr::vc::Vc;
use indexmap::IndexMap;

use crate::link::extended;
use crate::report::{Induction, Report};
use crate::verify::{Decider, Memory, check_guess};
use crate::{Options, measures};

struct Round {
    /// It starts when the direct proof has taken this much work.
    after_units: u64,
    /// The work for each condition of a guess.
    milliseconds: u64,
}

const ROUNDS: [Round; 2] =
    [Round { after_units: 200_000, milliseconds: 40 }, Round { after_units: 2_000_000, milliseconds: 400 }];

/// For each round that has been made, the scheme that worked.
type Outcomes = [OnceLock<Option<String>>; ROUNDS.len()];

pub(crate) struct Inductions<'a> {
    decider: &'a Decider<'a>,
    options: &'a Options,
    /// The user's functions that are not recursive already.
    lemmas: IndexMap<Var, Outcomes>,
}

/// The rounds of induction that one condition has yet to ask for.
pub(crate) struct Fallback<'a> {
    inductions: &'a Inductions<'a>,
    lemma: &'a Function,
    memory: Memory<'a>,
    next_round: usize,
    deadline: Option<Instant>,
}

impl<'a> Inductions<'a> {
    pub fn new(decider: &'a Decider<'a>, options: &'a Options) -> Inductions<'a> {
        let groups = decider.program.groups().filter(|group| options.auto_induction && group.index.is_none());
        let lemmas = groups.flat_map(|group| &group.functions).filter(|function| !function.library);
        Inductions { decider, options, lemmas: lemmas.map(|lemma| (lemma.name, Outcomes::default())).collect() }
    }

    pub fn for_condition(&self, vc: &Vc) -> Option<Fallback<'_>> {
        let lemma = self.decider.program.function(vc.function).filter(|it| self.lemmas.contains_key(&it.name))?;
        let memory = self.decider.memory_within(lemma.name, vc, &self.options.limits());
        let deadline = self.options.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        Some(Fallback { inductions: self, lemma, memory, next_round: 0, deadline })
    }

    pub fn used(&self, report: &Report) -> Vec<Induction> {
        let used = self.lemmas.iter().filter_map(|(name, outcomes)| {
            let scheme = outcomes.iter().find_map(|outcome| outcome.get()?.clone())?;
            let location = report.locate(self.decider.program.function(*name)?.span);
            Some(Induction { function: name.name.to_string(), scheme, location })
        });
        used.collect()
    }
}

impl Fallback<'_> {
    /// Spares a condition the direct proof that an earlier run gave up.
    pub fn worked_before(&mut self) -> bool {
        self.memory.needs_induction() && self.works_at_last()
    }

    pub fn works_at_last(&mut self) -> bool {
        self.works_after(u64::MAX)
    }

    /// Makes the rounds that are due once the direct proof has taken this much work.
    pub fn works_after(&mut self, spent: u64) -> bool {
        let outcomes = &self.inductions.lemmas[&self.lemma.name];
        while let Some(round) = ROUNDS.get(self.next_round).filter(|round| round.after_units <= spent) {
            // A round must not fork: while it waited, its thread could take up a condition that waits for the round.
            if outcomes[self.next_round].get_or_init(|| self.first_that_works(round)).is_some() {
                self.memory.note_induction();
                return true;
            }
            self.next_round += 1;
        }
        false
    }

    fn first_that_works(&self, round: &Round) -> Option<String> {
        let Inductions { decider, options, .. } = self.inductions;
        let (schemes, copies): (Vec<_>, Vec<_>) = schemes::guesses(decider.program, self.lemma).into_iter().unzip();
        let names: Vec<Var> = copies.iter().map(|copy| copy.functions[0].name).collect();
        let program = extended(decider.program, copies);
        let (decider, limits) = (Decider::new(&program, decider.store()), options.brief_limits(round.milliseconds));
        let works = |name: &Var| match program.function(*name).is_some_and(|copy| copy.signature.measure.is_empty()) {
            true => {
                let measured = measures::infer(&decider, &[*name], options).program;
                self.is_proved(&Decider::new(&measured, decider.store()), *name, &limits)
            }
            false => self.is_proved(&decider, *name, &limits),
        };
        let in_time = names.iter().zip(schemes).take_while(|_| self.time_left() != Some(Duration::ZERO));
        in_time.into_iter().find(|(name, _)| works(name)).map(|(_, scheme)| scheme)
    }

    fn is_proved(&self, decider: &Decider, copy: Var, limits: &Limits) -> bool {
        let checked = check_guess(decider.program, copy);
        let proves = |vc| decider.proves(vc, &Limits { timeout: self.time_left(), ..limits.clone() });
        // The statement comes last, and is the most likely to fail.
        checked.as_ref().is_some_and(|checked| checked.unmeasured.is_empty() && checked.vcs.iter().rev().all(proves))
    }

    fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }
}
