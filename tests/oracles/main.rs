//! Tests ferritic against the JVM, and its parts against each other, on generated programs and generated inputs.
//!
//! | module | job |
//! |---|---|
//! | `computations`, `features` | generate programs |
//! | `calls` | generates calls of the functions of any program |
//! | `subject`, `runs` | a program with expressions to run, and the three ways to run them |
//! | `comparison`, `claims` | hold the three runs against each other, and the verifier against the JVM |
//! | `scala_library`, `semantics`, `verdicts`, `written_programs` | the tests |
//!
//! `docs/testing.md` lists the settings. A program that shows a fault is saved under `target/tmp`.

mod calls;
mod claims;
#[path = "../common/mod.rs"]
#[expect(dead_code, reason = "only `skip` is needed here")]
mod common;
mod comparison;
mod computations;
mod features;
mod findings;
mod runs;
mod scala_library;
mod semantics;
mod subject;
mod verdicts;
mod written_programs;

use std::ops::Range;
use std::time::Duration;

use ferritic::Options;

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
