//! A generated program computes what scalac makes it compute: in the interpreter, in the core, and as proved.

use fastrand::Rng;
use ferritic_prove::threads::on_deep_stack;

use crate::claims::{self, Call, PROVED};
use crate::comparison::{ALL_AGREE, compare};
use crate::computations::language::Type;
use crate::computations::samples::argument_lists;
use crate::computations::{self, printer};
use crate::findings::Findings;
use crate::runs::interpreter::like_the_jvm;
use crate::runs::{Outcome, interpreter, jvm};
use crate::subject::Subject;
use crate::{features, seeds};

/// Programs in one run of scalac.
const BATCH: usize = 100;

#[test]
fn computations_give_what_the_jvm_gives() {
    agree_with_the_jvm(30, computation);
}

#[test]
fn features_give_what_the_jvm_gives() {
    agree_with_the_jvm(50, |seed| {
        let mut random = Rng::with_seed(seed);
        let args = vec![(random.i32(0..4).to_string(), "Int".to_string())];
        let (name, source) = (format!("features-{seed}"), features::program(&mut random));
        Call { name, source, function: "P.run".to_string(), args, literal: "#" }
    });
}

fn agree_with_the_jvm(default_count: u64, generate: impl Fn(u64) -> Call + Send + Sync) {
    let Some(jvm) = jvm::shared() else { return };
    let (mut findings, seeds) = (Findings::default(), seeds(default_count).collect::<Vec<_>>());
    on_deep_stack(|| {
        for batch in seeds.chunks(BATCH) {
            let calls: Vec<Call> = batch.iter().map(|seed| generate(*seed)).collect();
            let subjects: Vec<Subject> = calls.iter().map(subject).collect();
            let on_the_jvm = jvm.lock().unwrap().run(&subjects);
            for ((call, subject), runs) in calls.iter().zip(&subjects).zip(&on_the_jvm) {
                match runs {
                    Ok(outcomes) => {
                        compare(subject, runs, &mut findings);
                        claims::check(call, &outcomes[&call.expression()], &mut findings);
                    }
                    Err(error) => findings.refusal("scalac", error),
                }
            }
        }
    });
    findings.conclude(&["accepted", ALL_AGREE, PROVED].map(|outcome| (outcome, seeds.len() * 2 / 5)));
}

fn subject(call: &Call) -> Subject {
    Subject::of_one_file(&call.name, call.source.clone(), [call.expression()])
}

/// Draws programs until one gives a value or, now and then, fails.
fn computation(seed: u64) -> Call {
    let mut random = Rng::with_seed(seed);
    loop {
        let program = computations::program(&mut random, false);
        let function = program.functions.last().expect("there is a subject");
        let args = random.choice(argument_lists(&function.params)).expect("there are samples");
        let args = args.iter().zip(&function.params);
        let call = Call {
            name: format!("computations-{seed}"),
            source: printer::file(&program),
            function: format!("P.{}", function.name),
            args: args.map(|(arg, param)| (printer::expression(&program, arg), printer::type_name(param.ty))).collect(),
            literal: match function.result {
                Type::Long => "#L",
                Type::BigInt => "BigInt(\"#\")",
                _ => "#",
            },
        };
        let typed = subject(&call).typed().unwrap_or_else(|error| panic!("{}{error}", call.source));
        if matches!(interpreter::run(&typed, like_the_jvm())[0].outcome, Outcome::Value(_)) || random.u8(..4) == 0 {
            return call;
        }
    }
}
