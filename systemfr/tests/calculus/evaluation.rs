//! The evaluator: values, contracts that fail, and the replay of a counterexample.

use ferritic_systemfr::check::{CheckOptions, Checker};
use ferritic_systemfr::eval::{self, EvalOptions, Hidden, Replay, Stop, Stuck, Value};
use ferritic_systemfr::syntax::Kind;

use crate::{LIST, last_function, parse};

const FUEL: u64 = 10_000;

/// Runs the last function, which has no parameters.
fn run(text: &str) -> Result<Value, Stop> {
    let program = parse(text);
    eval::call(&program, last_function(&program).name, Vec::new(), EvalOptions { fuel: FUEL, check_measures: true })
}

fn assert_true(condition: &str) {
    let result = run(&format!("{LIST} def main(): {{r: Bool | r}} = {condition}"));
    assert!(result.is_ok(), "{condition} gives {result:?}");
}

fn failure(text: &str) -> Kind {
    let result = run(text);
    let Err(Stop::Failed(failure)) = result else { panic!("{text} gives {result:?}") };
    failure.reason.kind
}

#[test]
fn arithmetic_is_the_jvms() {
    assert_true("-7 / 2 == -3 && -7 % 2 == -1 && #mod(-7, 2) == 1");
    assert_true("2147483647I32 + 1I32 == -2147483648I32");
    assert_true("#shift_left(1I32, 33I32) == 2I32 && #shift_right_unsigned(-1I8, 4I8) == 15I8");
    assert_true(r#"F64("NaN") == F64("NaN") && !#float_equal(F64("NaN"), F64("NaN"))"#);
}

#[test]
fn collections_are_equal_whatever_their_order() {
    assert_true("#set_of[Int](1, 2, 1) == #set_add[Int](#set_of[Int](2), 1)");
    assert_true("#array_updated[Int](#array_fill[Int](2I32, 0), 1I32, 7) == #array_of[Int](0, 7)");
}

#[test]
fn closures_are_equal_by_their_shape_and_what_they_capture() {
    assert_true("let limit = 4 in (fun (x: Int) => x < limit + 1) == (fun (y: Int) => y < 5)");
    assert_true("let limit = 3 in (fun (x: Int) => x < limit + 1) != (fun (y: Int) => y < 5)");
}

#[test]
fn a_spine_leaves_out_the_elements() {
    assert_true("let l = fold[List[Int]].Cons(-10, fold[List[Int]].Nil()) in size(l) == 12 && spine(l) == 2");
}

#[test]
fn a_run_stops_at_the_contract_that_it_breaks() {
    assert_eq!(failure("def main(): Int = 1 / 0"), Kind::DivisionByZero);
    assert_eq!(failure("def main(): I8 = #checked_add(127I8, 1I8)"), Kind::IntegerOverflow);
    assert_eq!(failure("def f(x: Int) requires 0 < x: Int = x def main(): Int = f(0)"), Kind::Precondition);
    assert_eq!(failure("def main(): {r: Bool | r} = false"), Kind::Postcondition);
}

#[test]
fn endless_recursion_is_caught_with_a_measure_or_without() {
    let rising = "fix[n] { def f(x: Int) measure (x) == n: Int = f(x + 1) } def main(): Int = f(0)";
    assert_eq!(failure(rising), Kind::MeasureDecreases);
    let cycling = "fix[n] { def f(x: Int): Int = f((x + 1) % 3) } def main(): Int = f(0)";
    assert_eq!(failure(cycling), Kind::MeasureDecreases);
}

#[test]
fn a_run_that_shows_nothing_says_why() {
    assert!(matches!(run("fix[n] { def f(x: Int): Int = f(x + 1) } def main(): Int = f(0)"), Err(Stop::OutOfFuel)));
    assert!(matches!(run("def main(): Int = choose (x: Int) => true"), Err(Stop::Unrunnable(Hidden::Choose))));
    assert!(matches!(run("def main(): Unit = #assume(false)"), Err(Stop::Excluded)));
    assert!(matches!(run("def main(): Int = 1(2)"), Err(Stop::Stuck(Stuck::Application))));
}

#[test]
fn a_counterexample_must_meet_the_context_and_break_the_goal() {
    let program = parse("def f(x: Int) requires 0 <= x: {r: Int | 1 < r} = x + 1");
    let checker = Checker::new(&program, CheckOptions { termination: true, derivation: false }).unwrap();
    let vcs = checker.function(program.groups().next().unwrap(), 0).unwrap().vcs;
    let x = last_function(&program).signature.params[0].var;
    let replay = |input: i32| eval::replay(&program, &vcs[0], &[(x, Value::int(input.into()))], FUEL);
    assert_eq!(replay(0), Replay::Breaks);
    assert_eq!(replay(1), Replay::Survives { hidden: None });
    assert_eq!(replay(-1), Replay::Survives { hidden: None });
}
