//! Takes one verification condition to its entry in the report.

use std::time::Instant;

use ferritic_solver::{Decision, DoubtCause};
use ferritic_systemfr::syntax::Kind;
use ferritic_systemfr::vc::Vc;

use super::{Decider, counterexample};
use crate::induction::Inductions;
use crate::report::{Condition, Report, Status};
use crate::{Options, explain};

pub(super) struct Judge<'a> {
    pub report: &'a Report,
    pub decider: &'a Decider<'a>,
    pub inductions: &'a Inductions<'a>,
    pub options: &'a Options,
}

impl Judge<'_> {
    pub fn condition(&self, vc: &Vc) -> Condition {
        let (start, mut condition, program) =
            (Instant::now(), Condition::undecided(self.report, vc), self.decider.program);
        let decision;
        (decision, condition.cached) = self.decide(vc);
        match &decision {
            Decision::Proved => condition.status = Status::Valid,
            Decision::Undecided(doubt) => condition.reason = Some(doubt.to_string()),
            Decision::Refuted { inputs, hidden } => {
                counterexample::show(self.report, program, vc, (inputs, *hidden), self.options, &mut condition)
            }
        }
        explain::failure(self.report, vc, &decision, &mut condition);
        condition.seconds = start.elapsed().as_secs_f64();
        condition
    }

    /// With whether an earlier run gave the answer.
    fn decide(&self, vc: &Vc) -> (Decision, bool) {
        if vc.reason.kind == Kind::MeasureMissing {
            return (Decision::Undecided(DoubtCause::NoMeasure.into()), false);
        }
        let limits = self.options.limits();
        let memory = self.decider.memory_of(vc, &limits);
        if memory.is_proved() {
            return (Decision::Proved, true);
        }
        let Some(mut induction) = self.inductions.for_condition(vc) else {
            return (self.decider.decide(vc, &memory, &limits, &mut |_| false), false);
        };
        if induction.worked_before() {
            return (Decision::Proved, true);
        }
        match self.decider.decide(vc, &memory, &limits, &mut |spent| induction.works_after(spent)) {
            Decision::Undecided(_) if induction.works_at_last() => (Decision::Proved, false),
            decision => (decision, false),
        }
    }
}
