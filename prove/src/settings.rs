//! What is to be proved of a program, and with how much effort.

use ferritic_solver::Limits;

/// The solver's work that counts as a millisecond. A quiet machine does a little more in that time.
const UNITS_PER_MILLISECOND: u64 = 2_000;

#[derive(Clone, Debug)]
pub struct Settings {
    /// For each verification condition.
    pub limits: Limits,
    pub checks: Checks,
    /// Whether to look for a measure where recursion has none.
    pub infer_measures: bool,
    /// Whether to try induction on a lemma that is stuck.
    pub auto_induction: bool,
    pub stop_at: StopAt,
}

/// Which of the checker's conditions are owed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Checks {
    Everything,
    /// Partial correctness: what is proved holds of the calls that return.
    AllButTermination,
    /// The contracts are taken to hold.
    OnlyTermination,
}

/// The first result of this kind leaves the remaining conditions undecided.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StopAt {
    Nothing,
    Refuted,
    /// A condition that is refuted or undecided.
    Unproved,
}

impl Checks {
    pub fn include_termination(self) -> bool {
        self != Checks::AllButTermination
    }
}

impl Settings {
    /// For a question that is given up after about this many milliseconds of work. The bound is on the work and not on
    /// the clock, so that the machine's load does not change the answer.
    pub fn brief_limits(&self, milliseconds: u64) -> Limits {
        let brief = milliseconds * UNITS_PER_MILLISECOND;
        let resources = self.limits.resources.map_or(brief, |limit| limit.min(brief));
        Limits { resources: Some(resources), ..self.limits.clone() }
    }
}
