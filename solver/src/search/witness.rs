//! Runs inputs in the evaluator, which alone can confirm a counterexample.

use ferritic_systemfr::eval::{self, Replay};
use ferritic_systemfr::syntax::{Program, TermKind};
use ferritic_systemfr::vc::Vc;

use super::Step;
use crate::Decision;
use crate::budget::Budget;
use crate::counterexample::{Generator, Inputs, shrink};
use crate::encode::Encoder;

/// The evaluator's steps for inputs that are only a guess, and for those that should fail.
pub const FUEL_FOR_GUESS: u64 = 5_000;
pub const FUEL_FOR_MODEL: u64 = 5_000_000;

pub struct Witnesses<'a> {
    program: &'a Program,
    vc: &'a Vc,
    budget: &'a Budget,
    generator: Generator,
    guesses: u64,
    has_run: bool,
}

impl<'a> Witnesses<'a> {
    pub fn new(program: &'a Program, vc: &'a Vc, budget: &'a Budget) -> Self {
        Witnesses { program, vc, budget, generator: Generator::default(), guesses: 0, has_run: false }
    }

    /// Ends the search if the inputs break the condition.
    pub fn replay(&self, inputs: &Inputs, fuel: u64) -> Step<Replay> {
        self.budget.check()?;
        let run = |inputs: &Inputs, fuel| eval::replay(self.program, self.vc, inputs, fuel);
        let outcome = run(inputs, fuel);
        if outcome == Replay::Breaks {
            let breaks = |inputs: &Inputs| self.budget.check().is_ok() && run(inputs, FUEL_FOR_GUESS) == Replay::Breaks;
            return Err(Decision::Refuted { inputs: shrink(inputs.clone(), breaks), hidden: None });
        }
        Ok(outcome)
    }

    /// Ends the search if the condition has no variables, and running it sees nothing that proofs may not.
    pub fn run_if_closed(&mut self) -> Step {
        if std::mem::replace(&mut self.has_run, true) {
            return Ok(());
        }
        // Running cannot tell whether a function has a type.
        let is_runnable = self.vc.context.declared().is_empty() && !matches!(self.vc.goal.kind(), TermKind::Member(..));
        if is_runnable && self.replay(&Vec::new(), FUEL_FOR_MODEL)? == (Replay::Survives { hidden: None }) {
            // Surviving may also mean that the run stopped early.
            let opposite = Vc { goal: self.vc.goal.clone().negated(), ..self.vc.clone() };
            if eval::replay(self.program, &opposite, &[], FUEL_FOR_MODEL) == Replay::Breaks {
                return Err(Decision::Proved(crate::Proof::Run));
            }
        }
        Ok(())
    }

    /// Runs made-up inputs, until `total` have been tried.
    pub fn guess(&mut self, encoder: &mut Encoder, total: u64) -> Step {
        let total = if encoder.inputs.is_empty() { total.min(1) } else { total };
        if self.guesses < total {
            self.generator.notable = encoder.formulas.integer_literals();
        }
        while self.guesses < total {
            self.guesses += 1;
            self.generator.begin(self.guesses);
            let formulas = &mut encoder.formulas;
            let made_up = encoder.inputs.iter().map(|(var, input)| {
                let sort = formulas.sort(*input);
                Some((*var, self.generator.value(&mut formulas.sorts, sort)?))
            });
            if let Some(inputs) = made_up.collect::<Option<Inputs>>() {
                self.replay(&inputs, FUEL_FOR_GUESS)?;
            }
        }
        Ok(())
    }
}
