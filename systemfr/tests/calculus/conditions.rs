//! The verification conditions that the typing rules yield, and the programs that they refuse.

use ferritic_systemfr::check::{CheckError, CheckOptions, Checker, ExpectedType};
use ferritic_systemfr::syntax::Program;
use ferritic_systemfr::text::Printer;
use ferritic_systemfr::vc::Vc;

use crate::{LIST, last_function, parse};

fn check_last_function(program: &Program) -> Result<Vec<Vc>, CheckError> {
    let options = CheckOptions { termination: true, derivation: false };
    let checker = Checker::new(program, options).map_err(|mut errors| errors.remove(0).problem)?;
    let (group, at) = program.place(last_function(program).name).unwrap();
    checker.function(group, at).map(|checked| checked.vcs).map_err(|error| error.problem)
}

/// The conditions of the last function, each on one line after its kind.
fn conditions(text: &str) -> Vec<String> {
    let program = parse(text);
    let vcs = check_last_function(&program).unwrap_or_else(|error| panic!("{error}"));
    let line = |vc: &Vc| {
        let printed = Printer::new(&program).vc(vc);
        let parts: Vec<&str> = printed.lines().map(str::trim).collect();
        format!("{}: {}", vc.reason.kind.name(), parts.join("; "))
    };
    vcs.iter().map(line).collect()
}

fn error(text: &str) -> CheckError {
    check_last_function(&parse(text)).expect_err(text)
}

#[test]
fn each_branch_meets_the_postcondition_under_its_own_hypothesis() {
    assert_eq!(
        conditions("def abs(x: Int): {r: Int | 0 <= r} = if x < 0 then 0 - x else x"),
        [
            "postcondition: x: Int; assume x < 0; r: Int = 0 - x; ⊢ 0 <= r",
            "postcondition: x: Int; assume !(x < 0); r: Int = x; ⊢ 0 <= r",
        ]
    );
}

#[test]
fn a_call_must_meet_the_precondition() {
    assert_eq!(
        conditions("def g(y: Int) requires 0 < y: Int = y def f(x: Int): Int = g(x + 1)"),
        ["precondition: x: Int; y: Int = x + 1; ⊢ 0 < y"]
    );
}

#[test]
fn the_second_operand_of_a_connective_may_rely_on_the_first() {
    assert_eq!(
        conditions("def f(x: Int): Bool = x == 0 || x / x == 1"),
        ["division by zero: x: Int; assume !(x == 0); ⊢ #meets<division by zero>(x, x)"]
    );
}

#[test]
fn a_recursive_call_must_have_a_smaller_measure() {
    assert_eq!(
        conditions("fix[n] { def f(a: Nat, b: Nat) measure (a, b) == n: Int = f(b, a) }"),
        ["measure decreases: a: Nat; b: Nat; ⊢ b < a || b == a && a < b"]
    );
    assert_eq!(conditions("fix[n] { def f(a: Nat): Int = f(a) }"), ["measure missing: a: Nat; ⊢ false"]);
}

#[test]
fn a_field_needs_a_proof_of_its_constructor_unless_that_was_just_tested() {
    let untested = format!("{LIST} def f(l: List[Int]): Int = l.Cons.head");
    assert_eq!(conditions(&untested), ["cast correctness: l: List[Int]; ⊢ l is Cons"]);
    let tested = format!("{LIST} def f(l: List[Int]): Int = if l is Cons then l.Cons.head else 0");
    assert!(conditions(&tested).is_empty());
}

#[test]
fn a_choice_needs_a_witness() {
    assert_eq!(
        conditions("def f(): Int = choose (x: Int) => x < x"),
        ["choose satisfiability: ⊢ !(forall (x: Int) => !(x < x))"]
    );
}

#[test]
fn what_could_prove_itself_is_refused() {
    let circular = "fix[n] { def f(x: Nat) requires f(x) measure (x) == n: Bool = true }";
    assert_eq!(error(circular), CheckError::CircularContract { function: "f".into(), callee: "f".into() });
    assert_eq!(error("def f(): Int = g() def g(): Int = f()"), CheckError::UsedTooEarly("g".into()));
    let negative = "type Loop = case Wrap(run: Loop -> Int) def f(l: Loop): Int = l.Wrap.run(l)";
    assert_eq!(error(negative), CheckError::NotStrictlyPositive("Loop".into()));
}

#[test]
fn an_erasable_parameter_may_not_reach_the_result() {
    assert_eq!(error("def f(erasable n: Int): Int = n"), CheckError::ErasableUsed("n".into()));
}

#[test]
fn a_mismatch_names_both_types() {
    let mismatch = error("def f(x: Int): Int = x(1)");
    assert!(matches!(mismatch, CheckError::Mismatch { expected: ExpectedType::Function, .. }));
    assert_eq!(mismatch.to_string(), "expected a function, but this has type `Int`");
}
