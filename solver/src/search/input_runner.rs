//! Runs inputs in the evaluator, which alone can confirm a counterexample. The inputs come from Z3's models or are made
//! up, since running a function is often far quicker than solving for its arguments.

use ferritic_systemfr::eval::{self, Replay};
use ferritic_systemfr::syntax::{Program, TermKind};
use ferritic_systemfr::vc::Vc;

use super::UntilDecided;
use crate::budget::Budget;
use crate::counterexample::{InputValues, ValueGenerator, shrink};
use crate::decision::{Decision, Proof};
use crate::encode::Encoder;
use crate::tuning::{FUEL_FOR_GUESS, FUEL_FOR_MODEL};

/// Runs one condition on inputs. All strategies share it, so no made-up input is run twice.
pub struct InputRunner<'a> {
    program: &'a Program,
    vc: &'a Vc,
    budget: &'a Budget,
    generator: ValueGenerator,
    guesses_made: u64,
    has_tried_without_inputs: bool,
}

impl<'a> InputRunner<'a> {
    pub fn new(program: &'a Program, vc: &'a Vc, budget: &'a Budget) -> Self {
        let generator = ValueGenerator::default();
        InputRunner { program, vc, budget, generator, guesses_made: 0, has_tried_without_inputs: false }
    }

    /// Ends the search, with a shrunk counterexample, if the inputs break the condition.
    pub fn replay(&self, inputs: &InputValues, fuel: u64) -> UntilDecided<Replay> {
        self.budget.check()?;
        let outcome = eval::replay(self.program, self.vc, inputs, fuel);
        if outcome != Replay::Breaks {
            return Ok(outcome);
        }
        let still_breaks = |inputs: &InputValues| {
            self.budget.check().is_ok() && eval::replay(self.program, self.vc, inputs, FUEL_FOR_GUESS) == Replay::Breaks
        };
        Err(Decision::Refuted { inputs: shrink(inputs.clone(), still_breaks), hidden: None })
    }

    /// Decides a condition that has no variables by running it, unless the run uses what a proof may not see, such as
    /// the body of an opaque function. Only the first call does anything.
    pub fn run_if_closed(&mut self) -> UntilDecided {
        if self.has_tried_without_inputs {
            return Ok(());
        }
        self.has_tried_without_inputs = true;
        // Running cannot tell whether a function has a type.
        let asks_for_membership = matches!(self.vc.goal.kind(), TermKind::Member(..));
        if asks_for_membership || !self.vc.context.declared().is_empty() {
            return Ok(());
        }
        if self.replay(&Vec::new(), FUEL_FOR_MODEL)? != (Replay::Survives { hidden: None }) {
            return Ok(());
        }
        // A run takes closures of one erased code for equal.
        if self.program.keeps_closures_apart() {
            return Ok(());
        }
        // A run also survives if it stops before the goal. It got there only if the opposite goal fails.
        let opposite = Vc { goal: self.vc.goal.clone().negated(), ..self.vc.clone() };
        if eval::replay(self.program, &opposite, &[], FUEL_FOR_MODEL) == Replay::Breaks {
            return Err(Decision::Proved(Proof::Run));
        }
        Ok(())
    }

    /// Runs made-up inputs, until `total` have been tried on this condition.
    pub fn guess_until(&mut self, encoder: &mut Encoder, total: u64) -> UntilDecided {
        // With no inputs, all guesses are the same.
        let total = if encoder.inputs.is_empty() { total.min(1) } else { total };
        if self.guesses_made < total {
            self.generator.mentioned_numbers = encoder.formulas.integer_literals();
        }
        while self.guesses_made < total {
            self.guesses_made += 1;
            if let Some(inputs) = self.make_up_inputs(encoder) {
                self.replay(&inputs, FUEL_FOR_GUESS)?;
            }
        }
        Ok(())
    }

    fn make_up_inputs(&mut self, encoder: &mut Encoder) -> Option<InputValues> {
        self.generator.begin_guess(self.guesses_made);
        let mut inputs = Vec::new();
        for &(var, input) in &encoder.inputs {
            let sort = encoder.formulas.sort(input);
            inputs.push((var, self.generator.value(&mut encoder.formulas.sorts, sort)?));
        }
        Some(inputs)
    }
}
