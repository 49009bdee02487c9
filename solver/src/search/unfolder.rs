//! The rounds of one strategy: check the facts, run the model's inputs, and do the cheapest jobs that the model
//! reaches. Letting the model choose the jobs means that a call is unfolded only if some would-be counterexample relies
//! on it.

use ferritic_systemfr::eval::Replay;

use super::UntilDecided;
use super::input_runner::InputRunner;
use super::portfolio::Portfolio;
use crate::backend::{CheckOutcome, Model};
use crate::counterexample::{InputValues, query_for_inputs, read_inputs};
use crate::decision::{Decision, Proof};
use crate::encode::{Encoder, ExactnessConditions, PendingJob};
use crate::error::{DoubtCause, Inexpressible};
use crate::formula::SmtExpr;
use crate::trace::trace;
use crate::tuning::{self, Cost, FUEL_FOR_GUESS, FUEL_FOR_MODEL};

/// One strategy's work on one case of a condition: the facts so far, and the solvers that have been given them.
pub struct Unfolder<'a> {
    pub encoder: Encoder<'a>,
    pub portfolio: Portfolio<'a>,
    /// Jobs that cost more than this wait. It rises only when a model reaches no cheaper job, so a long line of
    /// unfoldings cannot starve the others.
    cost_limit: Cost,
    rounds: u32,
    /// How many rounds in a row have picked only a few jobs.
    chain_links: u32,
    has_tried_simple_functions: bool,
}

/// What a round wants to know of a model.
struct ModelReading {
    /// The jobs within the cost limit that the model reaches, or else the cheapest ones that it does.
    reached: Vec<PendingJob>,
    /// If it reaches no job, the first thing that the encoding left out on a path that it takes.
    omitted: Option<Inexpressible>,
    inputs: InputValues,
}

impl<'a> Unfolder<'a> {
    pub fn new(encoder: Encoder<'a>, portfolio: Portfolio<'a>) -> UntilDecided<Self> {
        let cost_limit = if encoder.costs.is_focused() { encoder.costs.contract } else { tuning::FIRST_COST_LIMIT };
        let mut unfolder =
            Unfolder { encoder, portfolio, cost_limit, rounds: 0, chain_links: 0, has_tried_simple_functions: false };
        unfolder.do_unconditional_jobs()?;
        Ok(unfolder)
    }

    pub fn round(&mut self, runner: &mut InputRunner) -> UntilDecided {
        let Some(outcome) = self.portfolio.check(&mut self.encoder)? else { return Ok(()) };
        self.rounds += 1;
        let pending = self.encoder.pending_jobs();
        let pending_count = pending.len();
        let newest_job = pending.last().map_or(0, |job| job.index);
        trace!("round {}: {} facts, {pending_count} jobs", self.rounds, self.encoder.facts.len());
        let picked = match outcome {
            CheckOutcome::Unsatisfiable => return Err(Decision::Proved(Proof::Unsatisfiable)),
            CheckOutcome::Satisfiable(model) => {
                let ModelReading { reached, omitted, inputs } = self.read(&model, pending)?;
                if reached.is_empty() {
                    return self.conclude(inputs, omitted, runner);
                }
                // The model has made up some results, but its inputs may fail all the same.
                runner.replay(&inputs, FUEL_FOR_GUESS)?;
                if !self.portfolio.only_proves() && self.is_time_for_exact_search(pending_count) {
                    // With jobs left to do, a doubt about the model that this finds does not end the search.
                    self.seek_exact_model(runner)?;
                }
                reached
            }
            CheckOutcome::Incomplete if pending.is_empty() && self.portfolio.only_proves() => {
                self.portfolio.insist_on_exact_models();
                return Ok(());
            }
            CheckOutcome::Incomplete if pending.is_empty() => {
                runner.guess_until(&mut self.encoder, tuning::GUESSES_BEFORE_GIVING_UP)?;
                return Err(DoubtCause::Z3Incomplete.into());
            }
            CheckOutcome::Incomplete | CheckOutcome::Exhausted => {
                let mut cheapest = pending;
                cheapest.sort_by_key(|job| job.cost);
                cheapest.truncate(tuning::MOST_JOBS_WITHOUT_MODEL);
                cheapest
            }
        };
        self.do_picked_jobs(&picked, newest_job)
    }

    fn read(&mut self, model: &Model, mut jobs: Vec<PendingJob>) -> UntilDecided<ModelReading> {
        jobs.sort_by_key(|job| job.cost);
        let rank = |job: &PendingJob| job.cost.max(self.cost_limit);
        let ranks = jobs.chunk_by(|left, right| rank(left) == rank(right));
        let blockers = ranks.map(|jobs| jobs.iter().map(|job| job.blocker).collect());
        let groups = blockers.chain(self.encoder.omissions.iter().map(|omission| vec![omission.path])).collect();
        let (holding, inputs) = self.evaluate(model, groups)?;
        let omission = holding.first().and_then(|at| at.checked_sub(jobs.len())).map(|at| self.encoder.omissions[at]);
        let reached = holding.iter().filter_map(|at| jobs.get(*at).copied()).collect();
        Ok(ModelReading { reached, omitted: omission.map(|omission| omission.what), inputs })
    }

    /// The places of the formulas that may hold in the first group that has any, and the model's inputs.
    fn evaluate(&mut self, model: &Model, groups: Vec<Vec<SmtExpr>>) -> UntilDecided<(Vec<usize>, InputValues)> {
        let query = query_for_inputs(&mut self.encoder, groups);
        let evaluation = self.portfolio.evaluate(&mut self.encoder, model, query)?;
        let inputs = read_inputs(&mut self.encoder, &evaluation);
        Ok((evaluation.holding, inputs))
    }

    /// `newest_job` is the index of the last job that was pending when the round began.
    fn do_picked_jobs(&mut self, picked: &[PendingJob], newest_job: usize) -> UntilDecided {
        let facts_before = self.encoder.facts.len();
        self.chain_links = if picked.len() <= tuning::MOST_JOBS_IN_CHAIN_LINK { self.chain_links + 1 } else { 0 };
        if let Some(least_cost) = picked.iter().map(|job| job.cost).min() {
            self.cost_limit = self.cost_limit.max(least_cost);
        }
        for &job in picked {
            if job.cost <= self.cost_limit {
                trace!("  {} {}", job.cost, self.encoder.describe(job));
                self.encoder.perform(job)?;
            }
        }
        if self.chain_links >= tuning::LINKS_BEFORE_FOLLOWING_CHAIN {
            self.follow_chain(newest_job, facts_before + facts_before / tuning::FACTS_PER_CHAIN_FACT)?;
        }
        self.do_unconditional_jobs()
    }

    /// Does jobs that are newer than `after_job` without asking Z3, cheapest first. It is for the case in which each
    /// model asks only for the next call of one recursion, as when a counterexample needs a list of fifty elements.
    fn follow_chain(&mut self, after_job: usize, most_facts: usize) -> UntilDecided {
        while self.encoder.facts.len() < most_facts {
            let newer = self.encoder.pending_jobs().into_iter().filter(|job| job.index > after_job);
            let Some(job) = newer.min_by_key(|job| job.cost) else { break };
            self.encoder.perform(job)?;
        }
        Ok(())
    }

    /// Does the jobs within the cost limit that every run reaches, since any model would ask for them.
    fn do_unconditional_jobs(&mut self) -> UntilDecided {
        loop {
            let mut jobs = self.encoder.pending_jobs();
            jobs.retain(|job| job.cost <= self.cost_limit && job.blocker == SmtExpr::TRUE);
            if jobs.is_empty() {
                return Ok(());
            }
            for job in jobs {
                self.encoder.perform(job)?;
            }
        }
    }

    fn is_time_for_exact_search(&self, pending_count: usize) -> bool {
        let instances_are_multiplying =
            pending_count > tuning::JOBS_FOR_EARLY_EXACT_SEARCH && self.encoder.has_quantifiers();
        (instances_are_multiplying && !self.has_tried_simple_functions)
            || self.rounds.is_multiple_of(tuning::ROUNDS_BETWEEN_EXACT_SEARCHES)
    }

    /// Asks for a model that relies on nothing made up. Other models may lead ever deeper, while a small counterexample
    /// needs no more unfolding. If such a model is found and is no counterexample, this says why.
    fn seek_exact_model(&mut self, runner: &mut InputRunner) -> UntilDecided<Option<DoubtCause>> {
        let ExactnessConditions { avoids_unknowns, quantifiers } = self.encoder.exactness_conditions();
        let result = if avoids_unknowns == SmtExpr::FALSE {
            CheckOutcome::Unsatisfiable
        } else if quantifiers.is_empty() {
            self.portfolio.check_assuming(&mut self.encoder, avoids_unknowns)?
        } else {
            let mut demands: Vec<SmtExpr> = quantifiers.iter().map(|quantifier| quantifier.formula).collect();
            demands.push(avoids_unknowns);
            self.seek_model_of_quantifiers(&demands)?
        };
        if let CheckOutcome::Satisfiable(model) = result {
            let (_, inputs) = self.evaluate(&model, Vec::new())?;
            return self.examine(inputs, runner);
        }
        // Z3 may find a proof from the whole quantifiers that their instances so far do not give.
        let usable = quantifiers.iter().filter(|quantifier| quantifier.is_sound_for_proofs);
        let usable: Vec<SmtExpr> = usable.map(|quantifier| quantifier.formula).collect();
        if !usable.is_empty()
            && let CheckOutcome::Unsatisfiable = self.portfolio.check_quantified(&mut self.encoder, &usable)?
        {
            return Err(Decision::Proved(Proof::Unsatisfiable));
        }
        Ok(None)
    }

    /// The first time, it looks among very simple functions before it leaves the choice to Z3.
    fn seek_model_of_quantifiers(&mut self, demands: &[SmtExpr]) -> UntilDecided<CheckOutcome<'a>> {
        if !self.has_tried_simple_functions {
            self.has_tried_simple_functions = true;
            for supposition in self.encoder.simple_function_suppositions() {
                let result = self.portfolio.check_quantified(&mut self.encoder, &[&[supposition], demands].concat())?;
                if matches!(result, CheckOutcome::Satisfiable(_)) {
                    return Ok(result);
                }
            }
        }
        Ok(self.portfolio.check_quantified(&mut self.encoder, demands)?)
    }

    /// Deals with a model that reaches no job, so that no unfolding can rule it out. The search goes on only if the
    /// model came from an inexact configuration of Z3.
    fn conclude(
        &mut self,
        inputs: InputValues,
        omitted: Option<Inexpressible>,
        runner: &mut InputRunner,
    ) -> UntilDecided {
        let meets_whole_condition = omitted.is_none() && !self.encoder.has_quantifiers();
        let cause = if meets_whole_condition || !self.portfolio.last_model_was_exact() {
            let Some(cause) = self.examine(inputs, runner)? else { return Ok(()) };
            cause
        } else {
            runner.replay(&inputs, FUEL_FOR_GUESS)?;
            self.portfolio.insist_on_exact_models();
            match (self.seek_exact_model(runner)?, omitted) {
                (Some(cause), _) => cause,
                (None, Some(what)) => DoubtCause::Unsupported(what),
                (None, None) => DoubtCause::NoProvingInstance,
            }
        };
        runner.guess_until(&mut self.encoder, tuning::GUESSES_BEFORE_GIVING_UP)?;
        Err(cause.into())
    }

    /// Ends the search if a model that no unfolding can rule out is a counterexample, and otherwise says why it is
    /// none. `None` means that its configuration was inexact, and that only exact ones are used from here on.
    fn examine(&mut self, inputs: InputValues, runner: &mut InputRunner) -> UntilDecided<Option<DoubtCause>> {
        let replay = runner.replay(&inputs, FUEL_FOR_MODEL)?;
        if !self.portfolio.last_model_was_exact() {
            self.portfolio.insist_on_exact_models();
            return Ok(None);
        }
        match replay {
            // The model breaks all that a proof may see, so no proof exists, though no run confirms it.
            Replay::Unrunnable(hidden) | Replay::Survives { hidden: Some(hidden) } => {
                runner.guess_until(&mut self.encoder, tuning::GUESSES_BEFORE_UNCONFIRMED)?;
                Err(Decision::Refuted { inputs, hidden: Some(hidden) })
            }
            Replay::OutOfFuel => Ok(Some(DoubtCause::CounterexampleTooSlow)),
            Replay::Survives { hidden: None } | Replay::Breaks => Ok(Some(DoubtCause::SpuriousModel)),
        }
    }
}
