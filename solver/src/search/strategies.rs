//! Lets several [`Strategy`] values take turns on one condition, each with an encoder and an unfolder of its own. The next
//! round always goes to the one that has done the least work, counting its delay as work.

use ferritic_systemfr::syntax::Program;
use ferritic_systemfr::vc::Vc;

use super::UntilDecided;
use super::input_runner::InputRunner;
use super::portfolio::Portfolio;
use super::unfolder::Unfolder;
use crate::backend::Session;
use crate::budget::Budget;
use crate::decision::Decision;
use crate::encode::{Encoder, InputCase};
use crate::error::{Doubt, DoubtCause};
use crate::tuning::{self, Configs, Strategy};

/// All the strategies on one condition, with what they share.
pub struct Search<'a> {
    program: &'a Program,
    vc: &'a Vc,
    session: &'a Session<'a>,
    budget: &'a Budget,
    seed: u32,
    runner: InputRunner<'a>,
    runs: Vec<StrategyRun<'a>>,
    has_looked_for_cases: bool,
    first_doubt: Option<Doubt>,
}

/// How far one strategy has got, on the whole condition or on one case of it after another.
struct StrategyRun<'a> {
    strategy: &'static Strategy,
    /// The strategy's delay, and more of it if it has been postponed.
    start: u64,
    /// That, plus the work that it has done.
    spent: u64,
    /// The work on the current case, which begins at the first turn.
    unfolder: Option<Unfolder<'a>>,
    /// What is still to be proved, with the current case last.
    cases: Vec<InputCase>,
}

impl StrategyRun<'_> {
    fn new(strategy: &'static Strategy, cases: Vec<InputCase>) -> Self {
        StrategyRun { strategy, start: strategy.delay, spent: strategy.delay, unfolder: None, cases }
    }

    fn current_case(&self) -> &InputCase {
        self.cases.last().expect("the proof of the last case ends the search")
    }

    fn postpone(&mut self) {
        self.spent += self.strategy.delay;
        self.start += self.strategy.delay;
    }

    /// Whether it works on the whole condition, with the usual encodings.
    fn is_general(&self) -> bool {
        !self.is_by_cases() && matches!(self.strategy.configs, Configs::Any | Configs::Exact)
    }

    /// Whether it keeps to an encoding from which no more is to be hoped.
    fn is_worn_out(&self) -> bool {
        let is_coarse = self.strategy.configs == Configs::Coarse;
        (is_coarse && self.spent - self.start > tuning::MOST_COARSE_WORK)
            || self.unfolder.as_ref().is_some_and(|unfolder| unfolder.portfolio.is_stuck())
    }

    /// Whether it is a general one, and has no job left.
    fn has_unfolded_all(&mut self) -> bool {
        self.is_general() && self.unfolder.as_mut().is_some_and(|unfolder| unfolder.encoder.pending_jobs().is_empty())
    }

    fn is_by_cases(&self) -> bool {
        !matches!(self.current_case(), InputCase::Whole)
    }
}

impl<'a> Search<'a> {
    pub fn new(program: &'a Program, vc: &'a Vc, session: &'a Session<'a>, budget: &'a Budget, seed: u32) -> Self {
        let runner = InputRunner::new(program, vc, budget);
        let runs =
            tuning::STRATEGIES.iter().map(|strategy| StrategyRun::new(strategy, vec![InputCase::Whole])).collect();
        Search { program, vc, session, budget, seed, runner, runs, has_looked_for_cases: false, first_doubt: None }
    }

    /// Gives one round to the strategy whose turn it is.
    pub fn take_turn(&mut self) -> UntilDecided {
        let turn = self.next_turn();
        let is_focused = self.runs[turn].strategy.costs.is_focused();
        let is_alike = |run: &StrategyRun| run.strategy.costs.is_focused() == is_focused && run.is_general();
        let is_first_alike =
            is_alike(&self.runs[turn]) && self.runs.iter().all(|run| !is_alike(run) || run.unfolder.is_none());
        let outcome = self.advance(turn);
        // Strategies that inline alike start with about the same facts, so the first to start shows the advance of all.
        if is_first_alike && let Some(unfolder) = &self.runs[turn].unfolder {
            let advance = tuning::ADVANCE_PER_FACT * unfolder.encoder.facts.len() as u64;
            self.runs.iter_mut().filter(|run| is_alike(run)).for_each(|run| run.spent += advance);
        }
        self.look_for_cases();
        match outcome {
            Ok(()) => {
                // With nothing left to unfold, it would only repeat the checks of the first strategy.
                let is_repeating = turn > 0 && self.runs[turn].has_unfolded_all() && self.runs[0].has_unfolded_all();
                if is_repeating || self.runs[turn].is_worn_out() {
                    self.runs.remove(turn);
                }
                Ok(())
            }
            Err(Decision::Undecided(doubt)) => self.drop_after_doubt(turn, doubt),
            Err(verdict @ (Decision::Proved(_) | Decision::Refuted { .. })) => Err(verdict),
        }
    }

    fn next_turn(&mut self) -> usize {
        loop {
            let turn =
                (0..self.runs.len()).min_by_key(|at| self.runs[*at].spent).expect("the last doubt ends the search");
            let configs = self.runs[turn].strategy.configs;
            if self.runs[0].unfolder.as_ref().is_none_or(|first| first.portfolio.could_use(configs)) {
                return turn;
            }
            // The operators that it is for may yet come up in what the first strategy unfolds.
            self.runs[turn].postpone();
        }
    }

    fn look_for_cases(&mut self) {
        if !self.has_looked_for_cases
            && self.budget.spent() > tuning::BY_CASES.delay
            && let Some(unfolder) = &self.runs[0].unfolder
        {
            self.has_looked_for_cases = true;
            let cases = unfolder.encoder.split_into_cases();
            self.runs.extend(cases.map(|cases| StrategyRun::new(&tuning::BY_CASES, cases)));
        }
    }

    /// Drops the strategy that has come to a doubt with those like it, and ends the search if none is left.
    fn drop_after_doubt(&mut self, turn: usize, mut doubt: Doubt) -> UntilDecided {
        if let Some(unfolder) = &self.runs[0].unfolder {
            doubt.unfolded = unfolder.encoder.most_unfolded();
        }
        if self.budget.check().is_err() {
            return Err(Decision::Undecided(doubt));
        }
        // Made-up inputs need no Z3, so they can still be run after it has crashed.
        if let (DoubtCause::Worker(_), Some(unfolder)) = (&doubt.cause, &mut self.runs[turn].unfolder)
            && let refuted @ Err(Decision::Refuted { .. }) =
                self.runner.guess_until(&mut unfolder.encoder, tuning::GUESSES_BEFORE_GIVING_UP)
        {
            return refuted;
        }
        // Another order of unfolding would come to the same end. Splitting into cases may not, nor the reverse.
        let was_by_cases = self.runs[turn].is_by_cases();
        self.runs.retain(|run| run.is_by_cases() != was_by_cases);
        let first_doubt = self.first_doubt.take().unwrap_or(doubt);
        if self.runs.is_empty() {
            return Err(Decision::Undecided(first_doubt));
        }
        self.first_doubt = Some(first_doubt);
        Ok(())
    }

    /// Gives a strategy one round, and moves it on to its next case if that round proves the current one.
    fn advance(&mut self, at: usize) -> UntilDecided {
        let before = self.budget.spent();
        let outcome = self.round(at);
        let (run, work) = (&mut self.runs[at], self.budget.spent() - before);
        run.spent += work * run.unfolder.as_ref().map_or(1, |unfolder| unfolder.portfolio.weight_of_work());
        if matches!(outcome, Err(Decision::Proved(_))) && run.cases.len() > 1 {
            run.cases.pop();
            run.unfolder = None;
            return Ok(());
        }
        outcome
    }

    fn round(&mut self, at: usize) -> UntilDecided {
        self.budget.check()?;
        let unfolder = match self.runs[at].unfolder.take() {
            Some(unfolder) => unfolder,
            None => self.start(self.runs[at].strategy, self.runs[at].current_case())?,
        };
        let unfolder = self.runs[at].unfolder.insert(unfolder);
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
