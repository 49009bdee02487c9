//! What became of one verification condition, and why it may be believed.

use ferritic_solver::{Decision, Doubt, Proof};
use ferritic_systemfr::eval::{Hidden, Value};
use ferritic_systemfr::syntax::Var;

use crate::induction::InductionScheme;

#[derive(Clone, Debug)]
pub enum Outcome {
    Proved(Evidence),
    Refuted(Model),
    Undecided(Doubt),
    /// The condition stands for a recursion with no measure, given or found, so there is nothing to ask the solver.
    MeasureMissing,
}

/// Why a condition counts as proved.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Evidence {
    /// The solver found that no values break it.
    Solver,
    /// It has no variables, and the evaluator ran it to `true`.
    Run,
    /// An earlier run proved a condition with the same meaning.
    Cache,
    /// A guessed induction was accepted, and the condition was proved from its hypotheses.
    Guess {
        scheme: InductionScheme,
        /// Whether an earlier run had found that this condition needs an induction.
        was_cached: bool,
    },
}

/// Values that break a condition, as the solver found them. Nothing has run the user's function on them yet.
#[derive(Clone, Debug)]
pub struct Model {
    /// A value for each declared variable of the condition that has one, oldest first.
    pub inputs: Vec<(Var, Value)>,
    /// What kept the evaluator from running the condition on them.
    pub hidden: Option<Hidden>,
}

impl From<Decision> for Outcome {
    fn from(decision: Decision) -> Outcome {
        match decision {
            Decision::Proved(Proof::Unsatisfiable) => Outcome::Proved(Evidence::Solver),
            Decision::Proved(Proof::Run) => Outcome::Proved(Evidence::Run),
            Decision::Refuted { inputs, hidden } => Outcome::Refuted(Model { inputs, hidden }),
            Decision::Undecided(doubt) => Outcome::Undecided(doubt),
        }
    }
}
