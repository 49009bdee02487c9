//! Says why a condition is not valid, in the user's terms.

use ferritic_solver::Decision;
use ferritic_systemfr::syntax::Program;
use ferritic_systemfr::vc::Vc;

use crate::report::{Condition, Report};

/// Adds to a condition's entry in the report, once its status and its counterexample are there.
pub(crate) fn failure(_report: &Report, _program: &Program, _vc: &Vc, decision: &Decision, condition: &mut Condition) {
    if let Decision::Undecided(doubt) = decision {
        condition.unfolded = doubt.unfolded.iter().map(|name| name.to_string()).collect();
    }
}
