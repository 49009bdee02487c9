//! One way through the unfoldings: ask Z3 for a model of the facts; with none the condition is proved; else run the
//! model's inputs, and if they do not fail, do the cheapest jobs that the model reaches.

use ferritic_systemfr::eval::Replay;

use super::prover::{Outcome, Prover};
use super::witness::{FUEL_FOR_GUESS, FUEL_FOR_MODEL, Witnesses};
use super::{Step, undecided, unsupported};
use crate::Decision;
use crate::backend::{Answer, Model};
use crate::counterexample::{Inputs, read_inputs};
use crate::encode::{Closing, Encoder, Pending};
use crate::error::DoubtCause;
use crate::formula::Expr;

/// Jobs up to this cost that every run needs are done before Z3 is first asked.
const FIRST_HORIZON: u32 = 2;
const MOST_BLIND_JOBS: usize = 16;
/// With this many jobs, instances of quantifiers are multiplying, and a model is best sought at once.
const CROWD: usize = 200;
const WIDEST_CHAIN: usize = 3;
const SHORTEST_CHAIN: u32 = 4;
const ROUNDS_BETWEEN_EXACT_SEARCHES: u32 = 4;
const GUESSES_BEFORE_GIVING_UP: u64 = 2_000;
const GUESSES_BEFORE_UNCONFIRMED: u64 = 100;

pub struct Attempt<'a> {
    pub encoder: Encoder<'a>,
    prover: Prover<'a>,
    /// Jobs that cost more wait until no cheaper one is reached.
    horizon: u32,
    rounds: u32,
    /// For how many rounds in a row there has been little to do.
    chain_length: u32,
    has_tried_simple_functions: bool,
}

impl<'a> Attempt<'a> {
    pub fn new(encoder: Encoder<'a>, prover: Prover<'a>) -> Step<Self> {
        let mut attempt = Attempt {
            encoder,
            prover,
            horizon: FIRST_HORIZON,
            rounds: 0,
            chain_length: 0,
            has_tried_simple_functions: false,
        };
        attempt.do_certain_jobs()?;
        Ok(attempt)
    }

    /// Does the jobs within the horizon that every run needs.
    fn do_certain_jobs(&mut self) -> Step {
        loop {
            let mut jobs = self.encoder.pending();
            jobs.retain(|job| job.cost <= self.horizon && job.blocker == Expr::TRUE);
            if jobs.is_empty() {
                return Ok(());
            }
            jobs.into_iter().try_for_each(|job| self.encoder.perform(job))?;
        }
    }

    pub fn round(&mut self, witnesses: &mut Witnesses) -> Step {
        self.rounds += 1;
        let mut jobs = self.encoder.pending();
        let (count, newest) = (jobs.len(), jobs.last().map_or(0, |job| job.index));
        trace!("round {}: {} facts, {} jobs", self.rounds, self.encoder.facts.len(), jobs.len());
        match self.prover.check(&mut self.encoder)? {
            Outcome::Absurd => return Err(Decision::Proved(crate::Proof::Unsatisfiable)),
            Outcome::Model(model) => {
                jobs = self.cheapest_reached(&model, jobs);
                if jobs.is_empty() {
                    return self.conclude(&model, witnesses);
                }
                witnesses.replay(&self.inputs(&model), FUEL_FOR_GUESS)?;
                let is_crowded = count > CROWD && self.encoder.has_quantifiers() && !self.has_tried_simple_functions;
                if is_crowded || self.rounds.is_multiple_of(ROUNDS_BETWEEN_EXACT_SEARCHES) {
                    self.seek_exact_model(witnesses)?;
                }
            }
            Outcome::Unknown(Answer::Incomplete) if jobs.is_empty() => {
                witnesses.guess(&mut self.encoder, GUESSES_BEFORE_GIVING_UP)?;
                return Err(undecided(DoubtCause::Z3Incomplete));
            }
            Outcome::Unknown(_) => {
                // More facts may make the proof plain, but too many would make Z3 slower still.
                jobs.sort_by_key(|job| job.cost);
                jobs.truncate(MOST_BLIND_JOBS);
            }
        }
        let (facts, is_chain) = (self.encoder.facts.len(), jobs.len() <= WIDEST_CHAIN);
        self.chain_length = if is_chain { self.chain_length + 1 } else { 0 };
        self.horizon = self.horizon.max(jobs.iter().map(|job| job.cost).min().unwrap_or(0));
        for job in jobs.into_iter().filter(|job| job.cost <= self.horizon) {
            trace!("  {} {}", job.cost, self.encoder.describe(job));
            self.encoder.perform(job)?;
        }
        if self.chain_length >= SHORTEST_CHAIN {
            self.run_ahead(newest, facts + facts / 2)?;
        }
        self.do_certain_jobs()
    }

    /// Where each model asks only for the next link of a chain, follows the chain without asking.
    fn run_ahead(&mut self, after: usize, most_facts: usize) -> Step {
        while self.encoder.facts.len() < most_facts {
            let jobs = self.encoder.pending().into_iter().filter(|job| job.index > after);
            let Some(job) = jobs.min_by_key(|job| job.cost) else { break };
            self.encoder.perform(job)?;
        }
        Ok(())
    }

    fn may_hold(&mut self, model: &Model, formula: Expr) -> bool {
        self.prover.session().holds(&mut self.encoder.formulas, model, formula) != Some(false)
    }

    fn inputs(&mut self, model: &Model) -> Inputs {
        read_inputs(&mut self.encoder, self.prover.session(), model)
    }

    /// The jobs within the horizon that the model reaches, or else the cheapest ones that it does.
    fn cheapest_reached(&mut self, model: &Model, mut jobs: Vec<Pending>) -> Vec<Pending> {
        jobs.sort_by_key(|job| job.cost);
        let mut reached: Vec<Pending> = Vec::new();
        for job in jobs {
            if reached.first().is_some_and(|first| job.cost > first.cost.max(self.horizon)) {
                break;
            }
            reached.extend(self.may_hold(model, job.blocker).then_some(job));
        }
        reached
    }

    /// Models that need more jobs may lead ever deeper, while a small counterexample needs none.
    fn seek_exact_model(&mut self, witnesses: &mut Witnesses) -> Step<Option<Decision>> {
        let Closing { exact, quantifiers } = self.encoder.closing();
        let outcome = if exact == Expr::FALSE {
            Outcome::Absurd
        } else if quantifiers.is_empty() {
            self.prover.check_assuming(&mut self.encoder, exact)?
        } else {
            let more: Vec<Expr> = quantifiers.iter().map(|quantifier| quantifier.0).chain([exact]).collect();
            self.check_quantified(&more)?
        };
        if let Outcome::Model(model) = outcome {
            return self.judge(&model, witnesses);
        }
        let sound: Vec<Expr> = quantifiers.into_iter().filter_map(|(whole, sound)| sound.then_some(whole)).collect();
        if !sound.is_empty() && matches!(self.prover.check_with(&mut self.encoder, &sound)?, Outcome::Absurd) {
            return Err(Decision::Proved(crate::Proof::Unsatisfiable));
        }
        Ok(None)
    }

    /// Tries simple functions first, though only once, and then any.
    fn check_quantified(&mut self, facts: &[Expr]) -> Step<Outcome> {
        if !std::mem::replace(&mut self.has_tried_simple_functions, true) {
            for supposition in self.encoder.simple_functions() {
                if let model @ Outcome::Model(_) =
                    self.prover.check_with(&mut self.encoder, &[&[supposition], facts].concat())?
                {
                    return Ok(model);
                }
            }
        }
        Ok(self.prover.check_with(&mut self.encoder, facts)?)
    }

    /// When a model reaches no job, nothing is left to unfold for it.
    fn conclude(&mut self, model: &Model, witnesses: &mut Witnesses) -> Step {
        let gap = self.encoder.gaps.clone().into_iter().find(|gap| self.may_hold(model, gap.0));
        let reason = if (gap.is_none() && !self.encoder.has_quantifiers()) || !self.prover.was_exact() {
            let Some(reason) = self.judge(model, witnesses)? else { return Ok(()) };
            reason
        } else {
            witnesses.replay(&self.inputs(model), FUEL_FOR_GUESS)?;
            self.prover.insist_on_exact_models();
            let no_proof = || undecided(DoubtCause::NoProvingInstance);
            self.seek_exact_model(witnesses)?.or(gap.map(|gap| unsupported(gap.1))).unwrap_or_else(no_proof)
        };
        witnesses.guess(&mut self.encoder, GUESSES_BEFORE_GIVING_UP)?;
        Err(reason)
    }

    /// Ends the search if a model of all that proofs can see is a counterexample. Otherwise says why it is none,
    /// unless a more exact check may do better.
    fn judge(&mut self, model: &Model, witnesses: &mut Witnesses) -> Step<Option<Decision>> {
        let inputs = self.inputs(model);
        let replay = witnesses.replay(&inputs, FUEL_FOR_MODEL)?;
        if !self.prover.was_exact() {
            self.prover.insist_on_exact_models();
            return Ok(None);
        }
        Ok(Some(match replay {
            Replay::Unrunnable(hidden) | Replay::Survives { hidden: Some(hidden) } => {
                witnesses.guess(&mut self.encoder, GUESSES_BEFORE_UNCONFIRMED)?;
                return Err(Decision::Refuted { inputs, hidden: Some(hidden) });
            }
            Replay::OutOfFuel => undecided(DoubtCause::CounterexampleTooSlow),
            Replay::Survives { hidden: None } | Replay::Breaks => undecided(DoubtCause::SpuriousModel),
        }))
    }
}
