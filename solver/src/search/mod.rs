//! The search for a verdict on one condition.
//!
//! # The loop
//!
//! The encoder leaves *facts*, which hold of any run that breaks the goal, and *jobs*, each of which would add more
//! facts, say by unfolding a call. An [`Unfolder`] repeats one *round*:
//!
//! 1. Ask Z3 for a model of the facts. If there is none, no run breaks the goal, and the condition is proved.
//! 2. Run the model's inputs in the evaluator. If they break the goal, the condition is refuted.
//! 3. Otherwise the model has made up the result of some call. Do the cheapest jobs that the model reaches, and go on.
//!
//! The loop need not end, since a true condition may need an induction, so the budget is what stops it.
//!
//! # Strategies
//!
//! No one order of unfolding suits all proofs, so several [`Strategy`] values take turns, each with an encoder and an
//! unfolder of its own. The next round always goes to the one that has done the least work, counting its delay as work.
//! Work is counted in resource units and never by the clock, so the turns are the same on any machine.

mod bounded;
mod input_runner;
mod portfolio;
mod unfolder;

use ferritic_systemfr::syntax::Program;
use ferritic_systemfr::vc::Vc;

use crate::backend::{BackendError, Session};
use crate::budget::{Budget, Halt};
use crate::decision::{Decision, Proof};
use crate::encode::{Encoder, InputCase, NoFormula};
use crate::error::{DoubtCause, Inexpressible};
use crate::limits::{Limits, ShouldGiveUp};
use crate::trace::trace;
use crate::tuning::{self, Strategy};
use input_runner::InputRunner;
use portfolio::Portfolio;
use unfolder::Unfolder;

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

/// What all the strategies on one condition share.
struct SharedSearch<'a> {
    program: &'a Program,
    vc: &'a Vc,
    session: &'a Session<'a>,
    budget: &'a Budget,
    seed: u32,
    runner: InputRunner<'a>,
}

/// How far one strategy has got, on the whole condition or on one case of it after another.
struct StrategyRun<'a> {
    strategy: &'static Strategy,
    /// The strategy's delay, plus the work that it has done.
    spent: u64,
    /// The work on the current case, which begins at the first turn.
    unfolder: Option<Unfolder<'a>>,
    /// What is still to be proved, with the current case last.
    cases: Vec<InputCase>,
}

impl StrategyRun<'_> {
    fn new(strategy: &'static Strategy, cases: Vec<InputCase>) -> Self {
        StrategyRun { strategy, spent: strategy.delay, unfolder: None, cases }
    }

    fn current_case(&self) -> &InputCase {
        self.cases.last().expect("the proof of the last case ends the search")
    }

    /// Whether it works on the whole condition, and has no job left.
    fn has_unfolded_all(&mut self) -> bool {
        !self.is_by_cases() && self.unfolder.as_mut().is_some_and(|unfolder| unfolder.encoder.pending_jobs().is_empty())
    }

    fn is_by_cases(&self) -> bool {
        !matches!(self.current_case(), InputCase::Whole)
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
    let runner = InputRunner::new(program, vc, budget);
    let mut search = SharedSearch { program, vc, session, budget, seed, runner };
    let mut runs: Vec<StrategyRun> =
        tuning::STRATEGIES.iter().map(|strategy| StrategyRun::new(strategy, vec![InputCase::Whole])).collect();
    let mut has_looked_for_cases = false;
    let mut first_doubt = None;

    while let Some(turn) = (0..runs.len()).min_by_key(|at| runs[*at].spent) {
        let is_focused = runs[turn].strategy.costs.is_focused();
        let is_alike = |run: &StrategyRun| run.strategy.costs.is_focused() == is_focused && !run.is_by_cases();
        let is_first_alike = is_alike(&runs[turn]) && runs.iter().all(|run| !is_alike(run) || run.unfolder.is_none());
        let outcome = search.take_turn(&mut runs[turn]);
        // Strategies that inline alike start with about the same facts, so the first to start shows the advance of all.
        if is_first_alike && let Some(unfolder) = &runs[turn].unfolder {
            let advance = tuning::ADVANCE_PER_FACT * unfolder.encoder.facts.len() as u64;
            runs.iter_mut().filter(|run| is_alike(run)).for_each(|run| run.spent += advance);
        }
        if !has_looked_for_cases
            && budget.spent() > tuning::BY_CASES.delay
            && let Some(unfolder) = &runs[0].unfolder
        {
            has_looked_for_cases = true;
            if let Some(cases) = unfolder.encoder.split_into_cases() {
                runs.push(StrategyRun::new(&tuning::BY_CASES, cases));
            }
        }
        match outcome {
            Ok(()) if should_give_up(budget.spent()) => return DoubtCause::GivenUp.into(),
            // With nothing left to unfold, it would only repeat the checks of the first strategy.
            Ok(()) if turn > 0 && runs[turn].has_unfolded_all() && runs[0].has_unfolded_all() => {
                drop(runs.remove(turn))
            }
            Ok(()) => {}
            Err(verdict @ (Decision::Proved(_) | Decision::Refuted { .. })) => return verdict,
            Err(Decision::Undecided(mut doubt)) => {
                if let Some(unfolder) = &runs[0].unfolder {
                    doubt.unfolded = unfolder.encoder.most_unfolded();
                }
                if budget.check().is_err() {
                    return Decision::Undecided(doubt);
                }
                // Made-up inputs need no Z3, so they can still be run after it has crashed.
                if let (DoubtCause::Worker(_), Some(unfolder)) = (&doubt.cause, &mut runs[turn].unfolder)
                    && let Err(refuted @ Decision::Refuted { .. }) =
                        search.runner.guess_until(&mut unfolder.encoder, tuning::GUESSES_BEFORE_GIVING_UP)
                {
                    return refuted;
                }
                first_doubt.get_or_insert(doubt);
                // Another order of unfolding would come to the same end. Splitting into cases may not, nor the reverse.
                let was_by_cases = runs[turn].is_by_cases();
                runs.retain(|run| run.is_by_cases() != was_by_cases);
            }
        }
    }
    Decision::Undecided(first_doubt.expect("a strategy is dropped only with a doubt"))
}

impl<'a> SharedSearch<'a> {
    /// Gives a strategy one round, and moves it on to its next case if that round proves the current one.
    fn take_turn(&mut self, run: &mut StrategyRun<'a>) -> UntilDecided {
        let before = self.budget.spent();
        let outcome = self.round(run);
        run.spent += self.budget.spent() - before;
        if matches!(outcome, Err(Decision::Proved(_))) && run.cases.len() > 1 {
            run.cases.pop();
            run.unfolder = None;
            return Ok(());
        }
        outcome
    }

    fn round(&mut self, run: &mut StrategyRun<'a>) -> UntilDecided {
        self.budget.check()?;
        let unfolder = match run.unfolder {
            Some(ref mut unfolder) => unfolder,
            None => run.unfolder.insert(self.start(run.strategy, run.current_case())?),
        };
        self.runner.run_if_closed()?;
        unfolder.round(&mut self.runner)?;
        self.runner.guess_until(&mut unfolder.encoder, self.budget.spent() / tuning::WORK_PER_GUESS)
    }

    /// Encodes one case of the condition. Most conditions are proved here already, by simplification alone.
    fn start(&self, strategy: &Strategy, case: &InputCase) -> UntilDecided<Unfolder<'a>> {
        let mut encoder = Encoder::new(self.program, self.budget, strategy.costs);
        encoder.suppose_broken(self.vc, case)?;
        let portfolio = Portfolio::new(self.session, self.seed, strategy);
        Unfolder::new(encoder, portfolio)
    }
}
