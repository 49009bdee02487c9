//! Runs the function on a counterexample before it is shown.

use ferritic_solver::Decision;
use ferritic_systemfr::check::{Checked, RecursiveCall};
use ferritic_systemfr::eval::{self, Failure, Hidden, Replay, Stop, Value};
use ferritic_systemfr::syntax::{Kind, Program, Reason, Term, Type, Var};
use ferritic_systemfr::vc::Vc;
use indexmap::IndexMap;
use rayon::prelude::*;

use super::Obligations;
use crate::report::{Condition, Report, Status, scala_value};
use crate::{Options, explain};

pub(crate) const FUEL: u64 = 5_000_000;

type Inputs = [(Var, Value)];

pub(super) fn show(
    report: &Report,
    program: &Program,
    vc: &Vc,
    (inputs, hidden): (&Inputs, Option<Hidden>),
    options: &Options,
    condition: &mut Condition,
) {
    let outcome = hidden.map_or_else(|| run(program, vc, inputs, options, FUEL), |hidden| Err(rests_on(hidden)));
    let reaching = outcome.is_err().then(|| reaching_input(program, vc, options)).flatten();
    let (inputs, outcome) =
        reaching.as_ref().map_or((inputs, outcome), |(inputs, failure)| (inputs, Ok(failure.clone())));
    let parameters = program.function(vc.function).map_or(&[][..], |function| &function.signature.params);
    let mut values = IndexMap::new();
    for (var, ty) in vc.context.declared() {
        // When the run gets to the failure, it gives the inner variables their values itself.
        let is_needed = outcome.is_err() || parameters.iter().any(|parameter| parameter.var == var);
        if let Some((_, value)) = inputs.iter().find(|(given, _)| *given == var).filter(|_| is_needed) {
            let mut names = std::iter::successors(Some(var.name.to_string()), |name| Some(format!("{name}'")));
            let name = names.find(|name| !values.contains_key(name)).unwrap_or_default();
            values.insert(name, scala_value(program, value, ty));
        }
    }
    (condition.status, condition.counterexample, condition.confirmed) =
        (Status::Invalid, Some(values), Some(outcome.is_ok()));
    let state = if outcome.is_ok() { failing_state(program, vc, inputs, options) } else { inputs.to_vec() };
    explain::refutation(report, program, vc, &state, condition);
    match outcome {
        Ok(failure) if vc.reason.clause.contains(failure.conjunct) => {
            condition.clause = report.locate(failure.conjunct)
        }
        Ok(_) => {}
        Err(reason) => condition.reason = Some(reason),
    }
}

/// The values of the condition's variables when the run on these inputs fails, which inside a loop or a lambda need
/// not be those that the solver chose. There are none if the run shows no such moment.
fn failing_state(program: &Program, vc: &Vc, inputs: &Inputs, options: &Options) -> Vec<(Var, Value)> {
    let breaks = |state: &Vec<(Var, Value)>| eval::replay(program, vc, state, FUEL / 10) == Replay::Breaks;
    let arity = program.function(vc.function).map_or(0, |function| function.signature.params.len());
    let args: Vec<(Var, Value)> = inputs.iter().take(arity).cloned().collect();
    if vc.context.declared().len() == arity
        && eval::replay(program, vc, &args, FUEL) != (Replay::Survives { hidden: None })
    {
        return args;
    }
    let args = args.into_iter().map(|(_, value)| value).collect();
    eval::states(program, vc, args, run_options(vc, options, FUEL)).into_iter().find(breaks).unwrap_or_default()
}

fn run_options(vc: &Vc, options: &Options, fuel: u64) -> eval::EvalOptions {
    eval::EvalOptions { fuel, check_measures: options.checks_termination() && vc.reason.kind.is_about_termination() }
}

/// The solver's values may be of a state in the middle of a loop. Some small input may get to the failure all the same.
fn reaching_input(program: &Program, vc: &Vc, options: &Options) -> Option<(Vec<(Var, Value)>, Failure)> {
    const TRIES: usize = 300;
    const FUEL_FOR_EACH: u64 = 10_000;
    let function = program.function(vc.function)?;
    let params = &function.signature.params;
    let samples = ferritic_solver::sample_arguments(program, params).take(if params.is_empty() { 1 } else { TRIES });
    samples.filter(|args| eval::admits(program, function, args, FUEL_FOR_EACH)).find_map(|args| {
        let inputs: Vec<(Var, Value)> = params.iter().map(|param| param.var).zip(args).collect();
        let failure = run(program, vc, &inputs, options, FUEL_FOR_EACH).ok()?;
        Some((inputs, failure))
    })
}

fn rests_on(hidden: Hidden) -> String {
    match hidden {
        Hidden::Trusted(name) => format!("it rests on a result of `{name}`, of which only the contract is known"),
        Hidden::Opaque(name) => {
            format!("it rests on a result of `{name}`, which is @opaque: proofs see only its contract")
        }
        Hidden::Choose => "it rests on a `choose`, which cannot be run".into(),
        Hidden::Quantifier => "it rests on a quantifier, which cannot be run".into(),
        Hidden::Unsupplied(name) => format!("it rests on {name}, for which no value was found"),
        Hidden::UnsuppliedResult => "it rests on a function, for which no value was found".into(),
    }
}

/// Gives the failure that the condition is about, or else why the run did not show it.
fn run(program: &Program, vc: &Vc, inputs: &Inputs, options: &Options, fuel: u64) -> Result<Failure, String> {
    let function = program.function(vc.function).ok_or("it is about a type, which cannot be run")?;
    let value = |var| inputs.iter().find(|(given, _)| *given == var).map(|(_, value)| value.clone());
    let args = function
        .signature
        .params
        .iter()
        .map(|param| value(param.var).ok_or_else(|| rests_on(Hidden::Unsupplied(param.var.name))));
    let args = args.collect::<Result<Vec<Value>, String>>()?;
    let is_inner = vc.context.declared().len() > args.len();
    match eval::call(program, vc.function, args, run_options(vc, options, fuel)) {
        Err(Stop::Failed(failure)) if is_about(&failure, vc) => Ok(failure),
        Err(Stop::Unrunnable(hidden)) => Err(rests_on(hidden)),
        _ if vc.reason.kind == Kind::TypeIndex => Err("it is about an index, which a run does not have".into()),
        _ if is_inner => {
            Err("a loop, a local function or a lambda is checked for all that its own contract allows, and this run \
            does not get to these values; an invariant or a `require` may be too weak"
                .into())
        }
        Err(Stop::Failed(failure)) => {
            Err(format!("the run ends earlier, with a failed {}", failure.reason.kind.name()))
        }
        Err(Stop::OutOfFuel) => Err("the run takes too long".into()),
        _ => Err("this code is checked even where it is not run, as in a by-name argument or a lazy value".into()),
    }
}

fn is_about(failure: &Failure, vc: &Vc) -> bool {
    failure.reason.kind == vc.reason.kind && (failure.reason.clause == vc.reason.clause || failure.site == vc.site)
}

/// For each function with no measure, an input on which it is seen to loop, if one is found.
pub(super) fn loops(report: &Report, obligations: &Obligations, options: &Options) -> Vec<Condition> {
    let looping =
        |(function, checked): &(Var, Checked)| a_loop(report, &obligations.program, *function, checked, options);
    obligations.functions.par_iter().filter_map(looping).collect()
}

pub(super) fn a_loop(
    report: &Report,
    program: &Program,
    function: Var,
    checked: &Checked,
    options: &Options,
) -> Option<Condition> {
    let shown = |call: &RecursiveCall, goal: Term| {
        let reason = Reason::new(Kind::MeasureDecreases, call.group.functions[call.callee].span);
        let vc = Vc { function, reason, site: call.site, context: call.context.clone(), goal };
        let Decision::Refuted { inputs, hidden: None } =
            ferritic_solver::decide(program, &vc, &options.brief_limits(500))
        else {
            return None;
        };
        let mut condition = Condition::undecided(report, &vc);
        show(report, program, &vc, (&inputs, None), options, &mut condition);
        let reason = Some("it never returns: this call repeats one that is still running".into());
        (condition.confirmed == Some(true)).then_some(Condition { reason, ..condition })
    };
    checked.unmeasured.iter().find_map(|call| {
        let params = &call.group.functions[call.caller].signature.params;
        let same =
            params.iter().zip(&call.args).map(|(param, arg)| Term::var(param.var, call.site).equals(arg.clone()));
        let repeats = same.fold(Term::bool(true, call.site), Term::and);
        let is_direct = call.caller == call.callee && call.type_args.iter().eq(type_params(call).iter());
        let direct = is_direct.then(|| shown(call, repeats.negated())).flatten();
        direct.or_else(|| shown(call, Term::bool(false, call.site)))
    })
}

fn type_params(call: &RecursiveCall) -> Vec<Type> {
    call.group.functions[call.caller].type_params.iter().copied().map(Type::Var).collect()
}
