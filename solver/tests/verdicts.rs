//! Core programs in which the name of each function says what the solver must make of its conditions:
//!
//! - `bad_…`: one is refuted, and the evaluator confirms it;
//! - `hidden_…`: one is refuted, by a counterexample that cannot be confirmed;
//! - `open_…`: one is left undecided, and none is refuted;
//! - any other name: all are proved.

mod support;

use ferritic_solver::{Decision, Limits, decide, smt_lib};
use ferritic_systemfr::eval::{Replay, replay};

fn verdict(decision: &Decision) -> &'static str {
    match decision {
        Decision::Proved(_) => "",
        Decision::Refuted { hidden: None, .. } => "bad_",
        Decision::Refuted { hidden: Some(_), .. } => "hidden_",
        Decision::Undecided(_) => "open_",
    }
}

fn check(text: &str) {
    let program = support::parse(&format!("{}\n{text}", include_str!("programs/lists.fr")));
    let mut mistakes = Vec::new();
    for (name, vcs) in support::conditions(&program) {
        let expected = ["bad_", "hidden_", "open_"].into_iter().find(|prefix| name.starts_with(prefix)).unwrap_or("");
        let resources = Some(if expected == "open_" { 300_000 } else { 20_000_000 });
        let mut failures = Vec::new();
        for vc in &vcs {
            let decision = decide(&program, vc, &Limits { resources, ..Limits::default() });
            if let Decision::Refuted { inputs, hidden: None } = &decision {
                assert_eq!(replay(&program, vc, inputs, 1_000_000), Replay::Breaks, "{name}");
            }
            if !matches!(decision, Decision::Proved(_)) {
                failures.push((vc.reason.kind, decision));
            }
        }
        if failures.is_empty() != expected.is_empty() || failures.iter().any(|failure| verdict(&failure.1) != expected)
        {
            mistakes.push(format!("{name}: {failures:?}"));
        }
    }
    assert!(mistakes.is_empty(), "{}", mistakes.join("\n"));
}

#[test]
fn scripts_define_the_functions_that_they_use() {
    let claims =
        "def `a (claim)`[T](`l|`: List[T]): {r: Unit | length[T](append[T](`l|`, `l|`)) == 2 * length[T](`l|`)} = ()
        def a_false_claim(l: List[Int]): {r: Unit | length[Int](l) < 2} = ()
        def a_lambda(l: List[Int]): {r: Unit | map[Int, Int](l, fun (x: Int) => x) == l} = ()";
    let program = support::parse(&format!("{}\n{claims}", include_str!("programs/lists.fr")));
    let answer = |vc| {
        let solver = z3::Solver::new();
        solver.from_string(smt_lib(&program, vc).ok()?);
        Some(solver.check())
    };
    let conditions = support::conditions(&program);
    let answers: Vec<_> = conditions[3..].iter().map(|(_, vcs)| vcs.last().and_then(answer)).collect();
    assert_eq!(answers, [Some(z3::SatResult::Unsat), Some(z3::SatResult::Sat), None]);
}

macro_rules! programs {
    ($($name:ident),*) => {$(
        #[test]
        fn $name() {
            check(include_str!(concat!("programs/", stringify!($name), ".fr")));
        }
    )*};
}

programs!(recursion, data, functions, collections, quantifiers, arithmetic);
