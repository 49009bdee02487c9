//! Tests the verifier on generated programs, against an interpreter and a compiler that share no code with it.
//!
//! `FERRITIC_ORACLE_PROGRAMS` sets how many programs each oracle tries, and `FERRITIC_ORACLE_SEED` the first seed.
//! A program that shows a fault is saved under `target/tmp`.

mod generator;
mod interpreter;
mod language;
mod printer;
mod semantics;
mod values;
mod verdicts;

use std::collections::BTreeMap;
use std::ops::Range;
use std::time::Duration;

use ferritic::{Options, Report};

fn seeds(default_count: u64) -> Range<u64> {
    let setting = |name: &str| std::env::var(name).ok().map(|value| value.parse().expect("the setting is a number"));
    let first = setting("FERRITIC_ORACLE_SEED").unwrap_or(0);
    first..first + setting("FERRITIC_ORACLE_PROGRAMS").unwrap_or(default_count)
}

/// A condition that runs out of time is only counted, so the limit can be short.
fn options(strict_arithmetic: bool) -> Options {
    let mut options = Options::default();
    options.strict_arithmetic = strict_arithmetic;
    options.timeout = Some(Duration::from_millis(300));
    options.jobs = Some(1);
    options
}

/// A fault inside the solver shows only as the reason why a condition is unknown.
fn crash(report: &Report) -> Option<String> {
    report.vcs.iter().filter_map(|condition| condition.reason.clone()).find(|reason| reason.contains("internal error"))
}

#[derive(Default)]
struct Findings {
    counts: BTreeMap<String, u64>,
    faults: Vec<String>,
}

impl Findings {
    fn count(&mut self, outcome: &str) {
        *self.counts.entry(outcome.to_string()).or_default() += 1;
    }

    fn fault(&mut self, name: &str, source: &str, problem: &str) {
        let path = format!("{}/{name}.scala", env!("CARGO_TARGET_TMPDIR"));
        std::fs::write(&path, format!("{source}// {problem}\n")).expect("the folder is writable");
        println!("{path}: {problem}");
        self.faults.push(path);
    }

    /// Only a program that shares mutable state may be refused, and only for that.
    fn refusal(&mut self, name: &str, source: &str, report: &Report, shares_state: bool) {
        const REASONS: [&str; 5] = ["mutable", "object", "which can change", "has captured", "alias"];
        let message = &report.errors[0].message;
        if shares_state && REASONS.iter().any(|reason| message.contains(reason)) {
            self.count("refused for aliasing");
        } else {
            self.fault(name, source, &format!("refused: {message}"));
        }
    }

    /// Fails on any fault, and if too few programs had one of the outcomes that give the oracle its force.
    fn conclude(&self, at_least: &[(&str, u64)]) {
        println!("{:#?}", self.counts);
        assert!(self.faults.is_empty(), "{} faults", self.faults.len());
        for (outcome, least) in at_least {
            assert!(self.counts.get(*outcome).unwrap_or(&0) >= least, "too few of: {outcome}");
        }
    }
}
