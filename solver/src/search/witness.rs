//! Runs inputs in the evaluator, which alone can confirm a counterexample.

use ferritic_systemfr::eval::{self, Replay};
use ferritic_systemfr::syntax::Program;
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
}

impl<'a> Witnesses<'a> {
    pub fn new(program: &'a Program, vc: &'a Vc, budget: &'a Budget) -> Self {
        Witnesses { program, vc, budget, generator: Generator::default(), guesses: 0 }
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

    /// Runs made-up inputs, until `total` have been tried.
    pub fn guess(&mut self, encoder: &mut Encoder, total: u64) -> Step {
        let total = if encoder.inputs.is_empty() { 1 } else { total };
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
