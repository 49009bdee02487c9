//! What is proved must survive runs on small inputs, and each confirmed counterexample must fail when it is run.

use fastrand::Rng;
use ferritic::{Condition, Input, Report, Status, Verdict};

use crate::interpreter::{Stop, Value, run};
use crate::language::{Expr, Program, Type};
use crate::values::{argument_lists, parse, samples};
use crate::{Findings, crash, generator, options, printer, seeds};

#[test]
fn proofs_survive_runs_and_counterexamples_fail() {
    let (mut findings, seeds) = (Findings::default(), seeds(150));
    for seed in seeds.clone() {
        let mut random = Rng::with_seed(seed);
        let (strict, mut program) = (random.u8(..3) == 0, generator::program(&mut random, true));
        add_contracts(&mut program, strict, &mut random);
        let source = printer::file(&program, "") + &format!("// flags: --strict-arithmetic={strict}\n");
        let (name, report) =
            (format!("verdict-{seed}"), ferritic::verify(Input::scala([("P.scala", &source)]), &options(strict)));
        if report.verdict == Verdict::Rejected {
            findings.refusal(&name, &source, &report, program.shares_state);
            continue;
        }
        findings.count(&format!("{:?}", report.verdict).to_lowercase());
        let refuted = report.vcs.iter().filter(|condition| condition.confirmed == Some(true));
        let problems: Vec<String> =
            refuted.filter_map(|condition| replay(&program, condition, strict, &mut findings)).collect();
        if let Some(problem) =
            unreported_failure(&program, &report, strict).or(problems.into_iter().next()).or(crash(&report))
        {
            findings.fault(&name, &source, &problem);
        }
    }
    let tenth = (seeds.end - seeds.start) / 10;
    findings.conclude(&[("valid", tenth), ("counterexamples run", tenth)]);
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
        let function = &program.functions[index];
        if function.result > Type::Boolean || !is_subject && random.u8(..4) > 0 {
            continue;
        }
        let lists = argument_lists(&function.params);
        let mut results: Vec<Value> = lists.iter().filter_map(|args| run(program, index, args, strict).ok()).collect();
        results.sort_by_key(|result| if let Value::Number(_, number) = result { Some(number.clone()) } else { None });
        let results: Vec<Expr> = results.iter().map(Value::literal).collect();
        let (Some(least), Some(greatest), Some(any)) = (results.first(), results.last(), random.choice(&results))
        else {
            continue;
        };
        let res = |operator, bound: &Expr| Expr::Variable("res".to_string()).binary(operator, bound.clone());
        program.functions[index].postcondition = Some(match random.u8(..10) {
            _ if function.result == Type::Boolean => res("==", any),
            0..3 => res("!=", any),
            3 => res(">", least),
            4 => res("<", greatest),
            _ => res(">=", least).binary("&&", res("<=", greatest)),
        });
    }
}

/// The first check that fails in a run must have a condition, of its kind and in its function, that was not proved.
fn unreported_failure(program: &Program, report: &Report, strict: bool) -> Option<String> {
    for (index, function) in program.functions.iter().enumerate() {
        for args in argument_lists(&function.params) {
            let Err(Stop::Failed(kind, owner)) = run(program, index, &args, strict) else { continue };
            let is_reported = report.vcs.iter().any(|condition| {
                let same_kind = condition.kind == kind
                    || kind == "invariant"
                    || kind == "positive modulus"
                    || kind == "division by zero" && condition.kind == "positive modulus";
                condition.status != Status::Valid && condition.location.line == printer::line_of(owner) && same_kind
            });
            if !is_reported {
                let call = printer::expression(program, &Expr::Call(index, args.iter().cloned().enumerate().collect()));
                return Some(format!("`{kind}` was proved on line {}, but fails in {call}", printer::line_of(owner)));
            }
        }
    }
    None
}

fn replay(program: &Program, condition: &Condition, strict: bool, findings: &mut Findings) -> Option<String> {
    let index = program.functions.iter().position(|function| condition.function == format!("P.{}", function.name))?;
    let values = condition.counterexample.as_ref()?;
    let args: Vec<Expr> =
        program.functions[index].params.iter().map(|param| parse(values.get(&param.name)?)).collect::<Option<_>>()?;
    findings.count("counterexamples run");
    match run(program, index, &args, strict) {
        Ok(_) | Err(Stop::Excluded) => {
            Some(format!("`{}` of {} does not fail on {values:?}", condition.kind, condition.function))
        }
        Err(_) => None,
    }
}
