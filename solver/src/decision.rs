//! The solver's answer on one condition. Only [`Decision::Proved`] has to be trusted: a counterexample is run in the
//! evaluator, and says so when it cannot be.

use ferritic_systemfr::eval::{Hidden, Value};
use ferritic_systemfr::syntax::Var;

use crate::error::{Doubt, DoubtCause};

/// What the solver made of a condition.
#[derive(Clone, Debug)]
pub enum Decision {
    Proved(Proof),
    Refuted {
        /// A value for each declared variable that has one, oldest first.
        inputs: Vec<(Var, Value)>,
        /// What kept the evaluator from confirming the counterexample. It is `None` for a confirmed one.
        hidden: Option<Hidden>,
    },
    Undecided(Doubt),
}

/// How a condition was proved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Proof {
    /// No values meet its context and break its goal.
    Unsatisfiable,
    /// It has no variables, and the evaluator ran it to `true`.
    Run,
}

impl From<DoubtCause> for Decision {
    fn from(cause: DoubtCause) -> Decision {
        Decision::Undecided(cause.into())
    }
}
