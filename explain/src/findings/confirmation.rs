//! Runs the user's function on a counterexample before it is shown.
//!
//! The solver's values break a condition, but that need not mean that a run gets there: a loop's invariant may allow
//! states that no run has. A counterexample is confirmed only if calling the function ends in that very failure.

use ferritic_prove::{Model, Settings};
use ferritic_systemfr::eval::{self, Failure, Hidden, Replay, Stop, Value};
use ferritic_systemfr::syntax::{Kind, Program, Var};
use ferritic_systemfr::vc::Vc;

use crate::problem::Unconfirmed;

/// The evaluator's steps for one run of a counterexample.
pub const RUN_FUEL: u64 = 5_000_000;
/// When the solver's values are not confirmed, so many made-up inputs are tried, with so many steps each.
const SAMPLES: usize = 300;
const SAMPLE_FUEL: u64 = 10_000;

type Values = Vec<(Var, Value)>;

pub(super) struct Counterexample {
    /// For the function's parameters, and if the run fails to confirm them, for inner variables too.
    pub inputs: Values,
    /// The failure that the run showed, or why it showed none.
    pub run: Result<Failure, Unconfirmed>,
    /// The values of the condition's variables at the failure. It is empty if they are not known.
    pub state: Values,
}

/// Runs the function in which one condition arose.
pub(super) struct Runner<'a> {
    program: &'a Program,
    vc: &'a Vc,
    /// A run fails at a measure only if the condition is about one, or it could end there before the real failure.
    check_measures: bool,
}

impl<'a> Runner<'a> {
    pub fn new(program: &'a Program, vc: &'a Vc, settings: &Settings) -> Runner<'a> {
        let check_measures = settings.checks.include_termination() && vc.reason.kind.is_about_termination();
        Runner { program, vc, check_measures }
    }

    pub fn confirm(&self, model: &Model) -> Counterexample {
        let run = match model.hidden {
            Some(hidden) => Err(Unconfirmed::RestsOn(hidden)),
            None => self.run(&model.inputs, RUN_FUEL),
        };
        let confirmed =
            |inputs: Values, failure| Counterexample { state: self.failing_state(&inputs), inputs, run: Ok(failure) };
        match run {
            Ok(failure) => confirmed(model.inputs.clone(), failure),
            Err(_) if let Some((inputs, failure)) = self.failing_sample() => confirmed(inputs, failure),
            Err(_) => Counterexample { inputs: model.inputs.clone(), run, state: model.inputs.clone() },
        }
    }

    /// Gives the failure that the condition is about, or else why the run did not show it.
    fn run(&self, inputs: &[(Var, Value)], fuel: u64) -> Result<Failure, Unconfirmed> {
        let function = self.program.function(self.vc.function).ok_or(Unconfirmed::AboutAType)?;
        let mut args = Vec::new();
        for param in &function.signature.params {
            let missing = Unconfirmed::RestsOn(Hidden::Unsupplied(param.var.name));
            let (_, value) = inputs.iter().find(|(given, _)| *given == param.var).ok_or(missing)?;
            args.push(value.clone());
        }
        let has_inner_variables = self.vc.context.declared().len() > args.len();
        match eval::call(self.program, self.vc.function, args, self.options(fuel)) {
            Err(Stop::Failed(failure)) if self.is_about(&failure) => Ok(failure),
            Err(Stop::Unrunnable(hidden)) => Err(Unconfirmed::RestsOn(hidden)),
            _ if self.vc.reason.kind == Kind::TypeIndex => Err(Unconfirmed::AboutAnIndex),
            _ if has_inner_variables => Err(Unconfirmed::InnerValuesNotReached),
            Err(Stop::Failed(failure)) => Err(Unconfirmed::EarlierFailure(failure.reason.kind)),
            Err(Stop::OutOfFuel) => Err(Unconfirmed::TooLong),
            Ok(_) | Err(Stop::Excluded | Stop::Stuck(_)) => Err(Unconfirmed::NeverRun),
        }
    }

    fn is_about(&self, failure: &Failure) -> bool {
        let Vc { reason, site, .. } = self.vc;
        failure.reason.kind == reason.kind && (failure.reason.clause == reason.clause || failure.site == *site)
    }

    fn options(&self, fuel: u64) -> eval::EvalOptions {
        eval::EvalOptions { fuel, check_measures: self.check_measures }
    }

    /// The solver's values may be of a state in the middle of a loop. Some small input may get to the failure all the same.
    fn failing_sample(&self) -> Option<(Values, Failure)> {
        let function = self.program.function(self.vc.function)?;
        let params = &function.signature.params;
        let tries = if params.is_empty() { 1 } else { SAMPLES };
        for args in ferritic_solver::sample_arguments(self.program, params).take(tries) {
            if eval::admits(self.program, function, &args, SAMPLE_FUEL) {
                let inputs: Values = params.iter().map(|param| param.var).zip(args).collect();
                if let Ok(failure) = self.run(&inputs, SAMPLE_FUEL) {
                    return Some((inputs, failure));
                }
            }
        }
        None
    }

    /// The values of the condition's variables when the run on these inputs fails. Inside a loop or a lambda they need
    /// not be those that the solver chose.
    fn failing_state(&self, inputs: &[(Var, Value)]) -> Values {
        let Runner { program, vc, .. } = *self;
        let arity = program.function(vc.function).map_or(0, |function| function.signature.params.len());
        let args: Values = inputs.iter().take(arity).cloned().collect();
        let has_only_parameters = vc.context.declared().len() == arity;
        if has_only_parameters && eval::replay(program, vc, &args, RUN_FUEL) != (Replay::Survives { hidden: None }) {
            return args;
        }
        let args = args.into_iter().map(|(_, value)| value).collect();
        let mut states = eval::states(program, vc, args, self.options(RUN_FUEL)).into_iter();
        states.find(|state| eval::replay(program, vc, state, RUN_FUEL / 10) == Replay::Breaks).unwrap_or_default()
    }
}
