//! Takes the outcome of a condition to its entry in the report, and says in the user's terms why it is not valid.
//!
//! All text comes from the user's source, by way of the typed tree. The core supplies only values, which are matched to
//! the source by their spans, so no desugared term can show.
//!
//! `confirmation` runs a counterexample, and `site` finds a condition in the source. From there `values` reads what
//! held at a failure, and `goal`, `facts` and `hints` describe a condition that is unknown.

mod confirmation;
mod facts;
mod goal;
mod hints;
mod measures;
mod site;
mod values;

use std::time::{Duration, Instant};

use ferritic_prove::{Evidence, InductionScheme, Model, Outcome, Settings, SuspectedLoop, suspected_loops};
use ferritic_solver::{Doubt, DoubtCause};
use ferritic_systemfr::check::Checked;
use ferritic_systemfr::syntax::{Function, Origin, Program, Var};
use ferritic_systemfr::vc::Vc;
use indexmap::IndexMap;
use itertools::Itertools;

use crate::compilation::Compilation;
use crate::problem::EndlessRecursion;
use crate::report::{Condition, Explanation, Induction, ProvedBy, Status};
use crate::scala_values::scala_value;
use confirmation::{Counterexample, Runner};
use site::ConditionSite;

pub use confirmation::RUN_FUEL;
pub(crate) use measures::inferred_measures;

/// Writes the report's entries for one program.
pub(crate) struct Explainer<'a> {
    pub compilation: &'a Compilation,
    pub program: &'a Program,
    pub settings: &'a Settings,
}

impl Explainer<'_> {
    /// `time` is what deciding it took. The entry's own time adds that of confirming and explaining it.
    pub fn condition(&self, vc: &Vc, outcome: &Outcome, time: Duration) -> Condition {
        let start = Instant::now();
        let mut condition = Condition::unknown(&self.compilation.sources, vc);
        match outcome {
            Outcome::Proved(evidence) => add_evidence(evidence, &mut condition),
            Outcome::Refuted(model) => self.add_counterexample(vc, model, &mut condition),
            Outcome::Undecided(doubt) => self.add_doubt(vc, doubt, &mut condition),
            Outcome::MeasureMissing => {
                condition.reason = Some(EndlessRecursion::NoMeasure.to_string());
                condition.explanation = self.site_of(vc).map(|site| site.explain_unknown(&[], None));
            }
        }
        condition.seconds = (time + start.elapsed()).as_secs_f64();
        condition
    }

    /// For a function with no measure, an input on which it is seen to loop, if one is found.
    pub fn endless_run(&self, function: Var, checked: &Checked) -> Option<Condition> {
        for SuspectedLoop { vc, model } in suspected_loops(self.program, function, checked, self.settings) {
            // The core text of a program must get the same verdict, and there only the evaluator can see a loop.
            if Runner::of_core(self.program, &vc, self.settings).confirm(&model).run.is_err() {
                continue;
            }
            let mut condition = Condition::unknown(&self.compilation.sources, &vc);
            self.add_counterexample(&vc, &model, &mut condition);
            if condition.confirmed == Some(true) {
                return Some(Condition { reason: Some(EndlessRecursion::RepeatsACall.to_string()), ..condition });
            }
        }
        None
    }

    pub fn induction(&self, lemma: &Function, scheme: &InductionScheme) -> Induction {
        let scheme = match scheme {
            InductionScheme::Structural { parameter } => format!("on `{parameter}`"),
            InductionScheme::Functional { function } => format!("along the recursion of `{function}`"),
        };
        Induction { function: lemma.name.name.to_string(), scheme, location: self.compilation.locate(lemma.span) }
    }

    /// `None` for a core program, which has no Scala to speak of.
    fn site_of<'a>(&'a self, vc: &'a Vc) -> Option<ConditionSite<'a>> {
        self.compilation.code().map(|code| ConditionSite::of(code, vc))
    }

    fn add_doubt(&self, vc: &Vc, doubt: &Doubt, condition: &mut Condition) {
        condition.reason = Some(doubt.cause.to_string());
        condition.doubt = Some(doubt.cause.clone());
        condition.unfolded = doubt.unfolded.iter().map(|function| function.name.to_string()).unique().collect();
        if !matches!(doubt.cause, DoubtCause::Interrupted) {
            condition.explanation =
                self.site_of(vc).map(|site| site.explain_unknown(&doubt.unfolded, Some(&doubt.cause)));
        }
    }

    fn add_counterexample(&self, vc: &Vc, model: &Model, condition: &mut Condition) {
        let counterexample = Runner::new(self.compilation, self.program, vc, self.settings).confirm(model);
        let inputs = self.shown_inputs(vc, &counterexample);
        condition.explanation = self.site_of(vc).map(|site| {
            let mut explanation = site.explain_failure(self.program, &counterexample.state);
            explanation.values.retain(|shown| inputs.get(&shown.expression) != Some(&shown.value));
            explanation
        });
        condition.status = Status::Invalid;
        condition.disagreement = counterexample.disagreement;
        condition.counterexample = Some(inputs);
        condition.confirmed = Some(counterexample.run.is_ok());
        match counterexample.run {
            Ok(conjunct) if vc.reason.clause.contains(conjunct) => condition.clause = self.compilation.locate(conjunct),
            Ok(_) => {}
            Err(unconfirmed) => condition.reason = Some(unconfirmed.to_string()),
        }
    }

    /// The inputs as Scala, by name. A name that is taken already gets a prime.
    fn shown_inputs(&self, vc: &Vc, counterexample: &Counterexample) -> IndexMap<String, String> {
        let parameters = self.program.function(vc.function).map_or(&[][..], |function| &function.signature.params);
        let mut shown = IndexMap::new();
        for (var, ty) in vc.context.declared().into_iter().filter(|(var, _)| var.origin() != Origin::Occasion) {
            // When the run gets to the failure, it gives the inner variables their values itself.
            let is_needed = counterexample.run.is_err() || parameters.iter().any(|parameter| parameter.var == var);
            if is_needed && let Some((_, value)) = counterexample.inputs.iter().find(|(given, _)| *given == var) {
                let mut name = var.name.to_string();
                while shown.contains_key(&name) {
                    name.push('\'');
                }
                shown.insert(name, scala_value(self.program, value, ty));
            }
        }
        shown
    }
}

fn add_evidence(evidence: &Evidence, condition: &mut Condition) {
    condition.status = Status::Valid;
    condition.cached = matches!(evidence, Evidence::Cache | Evidence::Guess { was_cached: true, .. });
    condition.evidence = Some(match evidence {
        Evidence::Solver => ProvedBy::Solver,
        Evidence::Run => ProvedBy::Run,
        Evidence::Cache => ProvedBy::Cache,
        Evidence::Guess { .. } => ProvedBy::Induction,
    });
}

impl ConditionSite<'_> {
    /// `unfolded` are the functions that the solver unfolded, and `cause` is why it stopped, if it was asked at all.
    fn explain_unknown(&self, unfolded: &[Var], cause: Option<&DoubtCause>) -> Explanation {
        let unfolded = self.users_among(unfolded);
        Explanation {
            goal: self.goal(),
            facts: self.facts(),
            hints: self.hints(&unfolded, cause),
            unfolding: unfolded.iter().map(|unfolded| unfolded.name().to_string()).collect(),
            unfolded,
            ..self.path_to_it()
        }
    }
}
