//! Type soundness: a core program that the checker accepts evaluates, without error, to a value of its type.
//!
//! The programs are random, and have the right shapes but guessed refinements, indices and measures. Set
//! `FERRITIC_ORACLE_PROGRAMS` for a long run.

mod generator;

use std::time::Duration;

use ferritic::{Input, Measures, Options, Verdict};
use ferritic_source::FileId;
use ferritic_systemfr::erase::erase_program;
use ferritic_systemfr::eval::{self, Stop, Value};
use ferritic_systemfr::syntax::Program;
use ferritic_systemfr::text::{Printer, parse};

const QUICK: u64 = 400;

fn options() -> Options {
    let mut options = Options::default();
    (options.timeout, options.infer_measures, options.jobs) = (Some(Duration::from_millis(500)), Measures::No, Some(1));
    options
}

/// Runs `main` with its contracts and measures checked, and again with all of them erased.
fn assert_runs(text: &str) {
    let program = parse(FileId(0), text).unwrap();
    let reprinted =
        parse(FileId(0), &Printer::new(&program).program()).unwrap_or_else(|error| panic!("{error:?} in\n{text}"));
    let erased = erase_program(&reprinted);
    let run = |program: &Program, a: i32, b: i32, check_measures| {
        let main = program.functions().find(|function| function.name.name == "main").unwrap().name;
        let args = vec![Value::int(a.into()), Value::int(b.into())];
        eval::call(program, main, args, eval::EvalOptions { fuel: 2_000_000, check_measures })
    };
    for (a, b) in (-3..=3).flat_map(|a| (0..=3).map(move |b| (a, b))) {
        match (run(&program, a, b, true), run(&erased, a, b, false)) {
            (Ok(Value::Literal(checked)), Ok(Value::Literal(plain))) if checked == plain => {}
            // Nested recursion can be slow; a measure that does not fall is a failure, not a lack of fuel.
            (Err(Stop::OutOfFuel), _) => {}
            outcome => panic!("main({a}, {b}) gives {outcome:?}, but this was accepted:\n{text}"),
        }
    }
}

#[test]
fn an_accepted_program_runs_to_a_value_of_its_type() {
    let count = std::env::var("FERRITIC_ORACLE_PROGRAMS").map_or(QUICK, |count| count.parse().unwrap());
    let (mut accepted, mut refuted, mut ill_typed) = (0, 0, 0);
    for seed in 0..count {
        let text = generator::program(seed);
        parse(FileId(0), &text).unwrap_or_else(|error| panic!("{error:?} in\n{text}"));
        match ferritic::verify(Input::core("random.fr", &text), &options()).verdict {
            Verdict::Valid => {
                assert_runs(&text);
                accepted += 1;
            }
            Verdict::Invalid => refuted += 1,
            Verdict::Rejected => ill_typed += 1,
            Verdict::Unknown => {}
        }
    }
    println!("{count} programs: {accepted} accepted and run, {refuted} refuted, {ill_typed} ill typed");
    assert!(accepted > count / 5 && refuted > count / 5, "the generator should be near the border of what is typed");
}
