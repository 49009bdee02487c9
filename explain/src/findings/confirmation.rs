//! Runs the user's function on a counterexample before it is shown.
//!
//! The solver's values break a condition, but that need not mean that a run gets there: a loop's invariant may allow
//! states that no run has. A counterexample is confirmed only if calling the function ends in that very failure.
//!
//! A Scala program is run in the interpreter, on inputs that are built by their constructors. The core's evaluator runs
//! it too, and if only one of the two fails, that is a fault in ferritic. A core program has only the evaluator.

use ferritic_frontend::code::bare;
use ferritic_frontend::tree::{Expr, ExprKind};
use ferritic_interpreter::{self as interpreter, Check, SkippedPart, Termination};
use ferritic_prove::{Model, Settings};
use ferritic_source::Span;
use ferritic_systemfr::eval::{self, Failure, Hidden, Replay, Stop, Value};
use ferritic_systemfr::syntax::{Function, Kind, Program, Var};
use ferritic_systemfr::vc::Vc;

use crate::compilation::Compilation;
use crate::problem::{Disagreement, FailedCheck, Unbuildable, Unconfirmed};
use crate::scala_runs::{NoValue, ScalaRunner};
use crate::stops::{failed_check, unrunnable};

/// The steps for one run of a counterexample.
pub const RUN_FUEL: u64 = 5_000_000;
/// When the solver's values are not confirmed, so many made-up inputs are tried, with so many steps each.
const SAMPLES: usize = 300;
const SAMPLE_FUEL: u64 = 10_000;

type Values = Vec<(Var, Value)>;

pub(super) struct Counterexample {
    /// For the function's parameters, and if the run fails to confirm them, for inner variables too.
    pub inputs: Values,
    /// The part of the clause that the run showed to be false, or why it showed no such failure.
    pub run: Result<Span, Unconfirmed>,
    /// The values of the condition's variables at the failure. It is empty if they are not known.
    pub state: Values,
    pub disagreement: Option<Disagreement>,
}

/// A run that ends in the condition's own failure.
struct Reached {
    conjunct: Span,
    /// Whether it took something that the core's evaluator does not run, such as a quantifier or an initialiser.
    is_beyond_core: bool,
}

/// Runs the function in which one condition arose.
pub(super) struct Runner<'a> {
    program: &'a Program,
    vc: &'a Vc,
    /// `None` for a core program.
    scala: Option<ScalaRunner<'a>>,
    /// A run fails at a measure only if the condition is about one, or it could end there before the real failure.
    check_measures: bool,
}

impl<'a> Runner<'a> {
    pub fn new(compilation: &'a Compilation, program: &'a Program, vc: &'a Vc, settings: &Settings) -> Runner<'a> {
        Runner { scala: ScalaRunner::of(compilation), ..Runner::of_core(program, vc, settings) }
    }

    pub fn of_core(program: &'a Program, vc: &'a Vc, settings: &Settings) -> Runner<'a> {
        let check_measures = settings.checks.include_termination() && vc.reason.kind.is_about_termination();
        Runner { program, vc, scala: None, check_measures }
    }

    pub fn confirm(&mut self, model: &Model) -> Counterexample {
        let run = match model.hidden {
            // The interpreter may be able to run what the evaluator could not.
            Some(hidden) if self.scala.is_some() => {
                self.run(&model.inputs, RUN_FUEL).or(Err(Unconfirmed::RestsOn(hidden)))
            }
            Some(hidden) => Err(Unconfirmed::RestsOn(hidden)),
            None => self.run(&model.inputs, RUN_FUEL),
        };
        let mut disagreement = matches!(run, Err(Unconfirmed::Disagreement)).then_some(Disagreement::OnlyCoreFails);
        // The evaluator passes over a clause that it cannot run, and then ends normally for a good reason.
        let core_must_fail =
            self.scala.is_some() && model.hidden.is_none() && run.as_ref().is_ok_and(|run| !run.is_beyond_core);
        let (inputs, reached) = match run {
            Ok(reached) => (model.inputs.clone(), reached),
            Err(_) if let Some(sample) = self.failing_sample() => sample,
            Err(cause) => {
                let (inputs, state) = (model.inputs.clone(), model.inputs.clone());
                return Counterexample { inputs, run: Err(cause), state, disagreement };
            }
        };
        if core_must_fail && self.arguments(&inputs).is_ok_and(|args| self.call_core(args, RUN_FUEL).is_ok()) {
            disagreement = Some(Disagreement::OnlyScalaFails);
        }
        Counterexample { state: self.failing_state(&inputs), inputs, run: Ok(reached.conjunct), disagreement }
    }

    fn function(&self) -> Result<&'a Function, Unconfirmed> {
        self.program.function(self.vc.function).ok_or(Unconfirmed::AboutAType)
    }

    fn arguments(&self, inputs: &[(Var, Value)]) -> Result<Vec<Value>, Unconfirmed> {
        let mut args = Vec::new();
        for param in &self.function()?.signature.params {
            let missing = Unconfirmed::RestsOn(Hidden::Unsupplied(param.var.name));
            let (_, value) = inputs.iter().find(|(given, _)| *given == param.var).ok_or(missing)?;
            args.push(value.clone());
        }
        Ok(args)
    }

    /// Gets to the failure that the condition is about, or else gives why not.
    fn run(&mut self, inputs: &[(Var, Value)], fuel: u64) -> Result<Reached, Unconfirmed> {
        let args = self.arguments(inputs)?;
        let has_inner_variables = self.vc.context.declared().len() > args.len();
        let run = match self.run_scala(&args, fuel) {
            None => self.run_core(args, fuel),
            Some(Err(Unconfirmed::NeverRun)) if self.run_core(args, fuel).is_ok() => Err(self.why_only_core_fails()),
            Some(run) => run,
        };
        match run {
            Err(Unconfirmed::NeverRun | Unconfirmed::EarlierFailure(_) | Unconfirmed::TooLong) => {
                if self.vc.reason.kind == Kind::TypeIndex {
                    return Err(Unconfirmed::AboutAnIndex);
                }
                if has_inner_variables { Err(Unconfirmed::InnerValuesNotReached) } else { run }
            }
            run => run,
        }
    }

    /// For a run of the Scala that has just ended without a failure.
    fn why_only_core_fails(&self) -> Unconfirmed {
        let skipped = self.scala.as_ref().and_then(|scala| Some((scala.code, scala.interpreter.skipped().first()?)));
        match skipped {
            Some((code, skipped)) => Unconfirmed::NeedsUnrunnable(unrunnable(code, skipped.cause)),
            None if self.vc.reason.kind.is_about_termination() => Unconfirmed::AboutAnUnstatedMeasure,
            None if self.scala.as_ref().is_some_and(|scala| scala.has_added_calls(self.vc.function)) => {
                Unconfirmed::AboutAnInduction
            }
            None if self.vc.reason.kind == Kind::ArrayLength => Unconfirmed::AboutANegativeFill,
            None if let Some(written) = self.scala.as_ref().and_then(ScalaRunner::given_singleton) => {
                Unconfirmed::Unbuildable(Unbuildable::OtherThanSingleton(written))
            }
            None if self.is_about_sharing() => Unconfirmed::AboutSharing,
            None => Unconfirmed::Disagreement,
        }
    }

    /// Whether it is an assertion that a call makes, which says that the arguments are different objects.
    fn is_about_sharing(&self) -> bool {
        let Some(code) = self.scala.as_ref().map(|scala| scala.code) else { return false };
        let is_ordinary_call = |site: &Expr| match &bare(site).kind {
            ExprKind::Call(call) => code.tree[call.function].annotations.intrinsic.is_none(),
            kind => matches!(kind, ExprKind::Apply(..)),
        };
        self.vc.reason.kind == Kind::Assertion && code.expr_at(self.vc.site).is_some_and(is_ordinary_call)
    }

    /// `None` for a core program.
    fn run_scala(&mut self, args: &[Value], fuel: u64) -> Option<Result<Reached, Unconfirmed>> {
        let (vc, scala) = (self.vc, self.scala.as_mut()?);
        let termination = if self.check_measures { Termination::Repeats } else { Termination::Unchecked };
        let (stop, is_building) = match scala.call(vc.function, args, fuel, termination) {
            Ok(_) => return Some(Err(Unconfirmed::NeverRun)),
            Err(NoValue::NoScala) => return Some(Err(Unconfirmed::AboutGeneratedCode)),
            Err(NoValue::Unbuildable(why)) => return Some(Err(Unconfirmed::Unbuildable(why))),
            Err(NoValue::WhileBuilding(stop)) => (stop, true),
            Err(NoValue::WhileRunning(stop)) => (stop, false),
        };
        let assumed = scala.interpreter.skipped().iter().find(|skipped| skipped.part == SkippedPart::Assumption);
        if let Some(assumed) = assumed {
            return Some(Err(Unconfirmed::NeedsUnrunnable(unrunnable(scala.code, assumed.cause))));
        }
        Some(Err(match stop {
            interpreter::Stop::Failed(failure) => {
                let may_be_it = !is_building || scala.runs_in_construction(vc.function);
                if may_be_it && is_failure_of(vc, &failure, scala.is_dispatcher(vc.function)) {
                    let is_beyond_core = failure.is_nested
                        || scala.interpreter.has_run_quantifier()
                        || scala.given_singleton().is_some()
                        || self.check_measures;
                    return Some(Ok(Reached { conjunct: failure.conjunct, is_beyond_core }));
                }
                let check = failed_check(failure.check);
                if is_building {
                    Unconfirmed::Unbuildable(Unbuildable::ConstructorFails(check))
                } else {
                    Unconfirmed::EarlierFailure(check)
                }
            }
            interpreter::Stop::NotAdmitted(failure) => Unconfirmed::EarlierFailure(failed_check(failure.check)),
            interpreter::Stop::FalseAssumption(_) => Unconfirmed::FalseAssumption,
            interpreter::Stop::Unrunnable(hidden, _) => Unconfirmed::NeedsUnrunnable(unrunnable(scala.code, hidden)),
            interpreter::Stop::Exceeded(_) => Unconfirmed::TooLong,
            interpreter::Stop::IllTyped(_) => Unconfirmed::Unbuildable(Unbuildable::NoCounterpart),
        }))
    }

    fn call_core(&self, args: Vec<Value>, fuel: u64) -> Result<Value, Stop> {
        eval::call(self.program, self.vc.function, args, self.options(fuel))
    }

    fn run_core(&self, args: Vec<Value>, fuel: u64) -> Result<Reached, Unconfirmed> {
        match self.call_core(args, fuel) {
            Err(Stop::Failed(failure)) if self.is_about(&failure) => {
                Ok(Reached { conjunct: failure.conjunct, is_beyond_core: false })
            }
            Err(Stop::Unrunnable(hidden)) => Err(Unconfirmed::RestsOn(hidden)),
            Err(Stop::Failed(failure)) => Err(Unconfirmed::EarlierFailure(FailedCheck::Condition(failure.reason.kind))),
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
    fn failing_sample(&mut self) -> Option<(Values, Reached)> {
        let function = self.function().ok()?;
        let params = &function.signature.params;
        let tries = if params.is_empty() { 1 } else { SAMPLES };
        for args in ferritic_solver::sample_arguments(self.program, params).take(tries) {
            let run = match self.run_scala(&args, SAMPLE_FUEL) {
                Some(run) => run,
                None if eval::admits(self.program, function, &args, SAMPLE_FUEL) => {
                    self.run_core(args.clone(), SAMPLE_FUEL)
                }
                None => continue,
            };
            if let Ok(reached) = run {
                return Some((params.iter().map(|param| param.var).zip(args).collect(), reached));
            }
        }
        None
    }

    /// The values of the condition's variables when the run on these inputs fails. Inside a loop or a lambda they need
    /// not be those that the solver chose.
    fn failing_state(&self, inputs: &[(Var, Value)]) -> Values {
        let (program, vc) = (self.program, self.vc);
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

/// Whether a failure of the Scala is the one that a condition is about. The two know the same code by its position.
///
/// A dispatcher's conditions stand at the overrides, where the Scala has no call, so there the clause must do.
fn is_failure_of(vc: &Vc, failure: &interpreter::Failure, is_in_dispatcher: bool) -> bool {
    let are_nested = |one: Span, other: Span| one.contains(other) || other.contains(one);
    let is_same_clause = are_nested(vc.reason.clause, failure.clause);
    let is_same_site = are_nested(vc.site, failure.site);
    failed_check(failure.check) == FailedCheck::Condition(vc.reason.kind)
        && match failure.check {
            // Where a callee was copied into its caller, the call itself stands for the clause.
            Check::Precondition if vc.reason.clause == failure.site => true,
            Check::Precondition => is_same_clause && (is_same_site || is_in_dispatcher),
            Check::MeasureDecreases => is_same_site || is_in_dispatcher,
            Check::NonNegativeMeasure => is_same_clause || failure.site.contains(vc.site),
            Check::Postcondition | Check::Assertion | Check::LoopInvariant | Check::Law | Check::Refinement => {
                vc.reason.clause == failure.clause || is_same_clause && is_same_site
            }
            Check::ClassInvariant => is_same_site,
            Check::Repeat => is_same_site || failure.callers.contains(&vc.site),
            _ => vc.site == failure.site || vc.reason.clause == failure.clause,
        }
}
