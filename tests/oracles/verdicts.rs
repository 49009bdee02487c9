//! What is proved must survive runs on small inputs, and each confirmed counterexample must fail when it is pasted
//! into the program.

use fastrand::Rng;
use ferritic::{Condition, Input, Report, Status, Verdict};
use ferritic_interpreter::{Check, Stop};
use ferritic_prove::threads::on_deep_stack;
use num_bigint::BigInt;

use crate::computations::language::{Expr, Program, Type};
use crate::computations::samples::{argument_lists, samples};
use crate::computations::{self, printer};
use crate::findings::Findings;
use crate::runs::interpreter::like_the_verifier;
use crate::runs::{Outcome, interpreter};
use crate::subject::Subject;
use crate::{options, seeds};

/// Only a program that shares mutable state may be refused, and only with one of these words.
const REFUSALS: [&str; 5] = ["mutable", "object", "which can change", "has captured", "alias"];

#[test]
fn proofs_survive_runs_and_counterexamples_fail() {
    let (mut findings, seeds) = (Findings::default(), seeds(80));
    on_deep_stack(|| seeds.clone().for_each(|seed| try_seed(seed, &mut findings)));
    let tenth = seeds.count() / 10;
    findings.conclude(&[("valid", tenth), ("counterexamples run", tenth)]);
}

fn try_seed(seed: u64, findings: &mut Findings) {
    let mut random = Rng::with_seed(seed);
    let (strict, mut program) = (random.u8(..3) == 0, computations::program(&mut random, true));
    add_contracts(&mut program, strict, &mut random);
    let source = printer::file(&program) + &format!("// flags: --strict-arithmetic={strict}\n");
    let report = ferritic::verify(Input::scala([("P.scala", &source)]), &options(strict));
    findings.count(&format!("{:?}", report.verdict).to_lowercase());
    let problem = if report.verdict == Verdict::Rejected {
        let message = &report.errors[0].message;
        let is_fair = program.shares_state && REFUSALS.iter().any(|word| message.contains(word));
        (!is_fair).then(|| format!("refused: {message}"))
    } else {
        let mut refuted = report.vcs.iter().filter(|condition| condition.confirmed == Some(true));
        let false_alarm = refuted.find_map(|condition| replay(&program, condition, strict, findings));
        unreported_failure(&program, &report, strict).or(false_alarm).or(crash(&report))
    };
    if let Some(problem) = problem {
        findings.fault(&format!("verdict-{seed}"), &source, &problem);
    }
}

/// A run of a call on arguments that meet its precondition.
struct Admitted {
    call: String,
    outcome: Outcome,
    /// The check that failed, with the line that owes it.
    failure: Option<(Check, usize)>,
}

fn run(program: &Program, calls: Vec<String>, strict: bool) -> Vec<Admitted> {
    let mut subject = Subject::of_one_file("", printer::file(program), calls);
    let Ok(typed) = subject.typed() else { return Vec::new() };
    let runs = interpreter::run(&typed, like_the_verifier(strict)).into_iter().zip(&subject.probes);
    let admitted = runs.filter_map(|(run, probe)| {
        let failure = match run.stop {
            Some(Stop::Failed(failure)) if subject.probe_of(&typed.sources, failure.site).is_some() => return None,
            Some(Stop::Failed(failure)) => {
                Some((failure.check, typed.sources.file(failure.site.file).position(failure.site.start).0))
            }
            _ => None,
        };
        Some(Admitted { call: probe.expression.clone(), outcome: run.outcome, failure })
    });
    admitted.collect()
}

fn calls_on_samples(program: &Program, function: usize) -> Vec<String> {
    let lists = argument_lists(&program.functions[function].params);
    lists.iter().map(|args| printer::call(program, function, args)).collect()
}

/// Gives functions postconditions at the very edge of what their runs return, on the true side or the false.
fn add_contracts(program: &mut Program, strict: bool, random: &mut Rng) {
    for index in 0..program.functions.len() {
        let is_subject = index + 1 == program.functions.len();
        if is_subject && random.u8(..4) > 0 {
            let among_samples = program.functions[index].params.iter().map(|param| {
                let choices = samples(param.ty).into_iter().map(|sample| param.read().binary("==", sample));
                choices.reduce(|left, right| left.binary("||", right)).expect("there are samples")
            });
            program.functions[index].precondition = among_samples.reduce(|left, right| left.binary("&&", right));
        }
        let result = program.functions[index].result;
        if result > Type::Boolean || !is_subject && random.u8(..4) > 0 {
            continue;
        }
        let results = results_on_samples(program, index, strict);
        let (Some(least), Some(greatest), Some(any)) = (results.first(), results.last(), random.choice(&results))
        else {
            continue;
        };
        let res = |operator, bound: &Expr| Expr::Variable("res".to_string()).binary(operator, bound.clone());
        program.functions[index].postcondition = Some(match random.u8(..10) {
            _ if result == Type::Boolean => res("==", any),
            0..3 => res("!=", any),
            3 => res(">", least),
            4 => res("<", greatest),
            _ => res(">=", least).binary("&&", res("<=", greatest)),
        });
    }
}

/// As literals, in ascending order if they are numbers.
fn results_on_samples(program: &Program, function: usize, strict: bool) -> Vec<Expr> {
    let runs = run(program, calls_on_samples(program, function), strict).into_iter();
    let mut values: Vec<String> =
        runs.filter_map(|run| if let Outcome::Value(value) = run.outcome { Some(value) } else { None }).collect();
    values.sort_by_key(|value| value.parse::<BigInt>().ok());
    let literal = |value: &String| match value.parse() {
        Ok(number) => Expr::Number(program.functions[function].result, number),
        Err(_) => Expr::Boolean(value == "true"),
    };
    values.iter().map(literal).collect()
}

/// The first check that fails in a run must have a condition, of its kind and in its function, that was not proved.
fn unreported_failure(program: &Program, report: &Report, strict: bool) -> Option<String> {
    let calls = (0..program.functions.len()).flat_map(|function| calls_on_samples(program, function));
    run(program, calls.collect(), strict).into_iter().find_map(|run| {
        let (check, line) = run.failure?;
        let is_reported = report.vcs.iter().any(|condition| {
            condition.status != Status::Valid && condition.location.line == line && reports(condition.kind, check)
        });
        (!is_reported).then(|| format!("{check:?} was proved on line {line}, but fails in {}", run.call))
    })
}

fn reports(kind: &str, check: Check) -> bool {
    match check {
        Check::Precondition => kind == "precondition",
        Check::Postcondition => kind == "postcondition",
        Check::Assertion => kind == "body assertion",
        Check::Match => kind == "match exhaustiveness",
        Check::ArrayIndex => kind == "array index within bounds",
        Check::DivisionByZero | Check::PositiveModulus => kind == "division by zero" || kind == "positive modulus",
        Check::Overflow => kind == "integer overflow",
        Check::ShiftCount => kind == "shift semantics",
        Check::Narrowing => kind == "narrowing conversion",
        Check::MeasureDecreases => kind == "measure decreases",
        Check::NonNegativeMeasure => kind == "non-negative measure",
        Check::LoopInvariant => kind == "loop invariant",
        _ => false,
    }
}

fn replay(program: &Program, condition: &Condition, strict: bool, findings: &mut Findings) -> Option<String> {
    let function = program.functions.iter().find(|function| condition.function == format!("P.{}", function.name))?;
    let values = condition.counterexample.as_ref()?;
    let args: Vec<&str> =
        function.params.iter().map(|param| values.get(&param.name).map(String::as_str)).collect::<Option<_>>()?;
    let call = format!("{}({})", condition.function, args.join(", "));
    findings.count("counterexamples run");
    let fails = run(program, vec![call.clone()], strict).iter().any(|run| !matches!(run.outcome, Outcome::Value(_)));
    (!fails).then(|| format!("`{}` does not fail in {call}", condition.kind))
}

/// A fault inside the solver shows only as the reason why a condition is unknown.
fn crash(report: &Report) -> Option<String> {
    report.vcs.iter().filter_map(|condition| condition.reason.clone()).find(|reason| reason.contains("internal error"))
}
