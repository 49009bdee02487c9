//! Core programs in which the name of each function says what the solver must make of its conditions:
//!
//! - `bad_…`: one is refuted, and the evaluator confirms it;
//! - `hidden_…`: one is refuted, by a counterexample that cannot be confirmed;
//! - `open_…`: one is left undecided, and none is refuted;
//! - any other name: all are proved.

mod support;

use ferritic_solver::{Decision, Limits, decide};
use ferritic_systemfr::eval::{Replay, replay};

fn verdict(decision: &Decision) -> &'static str {
    match decision {
        Decision::Proved => "",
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
            if !matches!(decision, Decision::Proved) {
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

macro_rules! programs {
    ($($name:ident),*) => {$(
        #[test]
        fn $name() {
            check(include_str!(concat!("programs/", stringify!($name), ".fr")));
        }
    )*};
}

programs!(recursion, data, functions, collections, quantifiers, arithmetic);
