//! Measures ferritic on the programs of Stainless v0.4.0: those of the paper's table, and those that are known to be false.

use anyhow::Result;

use super::setup::Setup;
use crate::process::{Outcome, Run, verify};
use crate::suites::AS_IN_THE_PAPER;

fn table_runs(setup: &Setup, flags: &[&str]) -> Result<Vec<Run>> {
    let flags = [&[AS_IN_THE_PAPER], flags].concat();
    setup.table_programs()?.iter().map(|files| verify(setup.binary, &flags, files)).collect()
}

fn greatest(runs: &[Run], figure: fn(&Run) -> f64) -> f64 {
    runs.iter().map(figure).fold(0.0, f64::max)
}

fn valid_count_and_time(runs: &[Run]) -> String {
    let valid = runs.iter().filter(|run| run.verdict == Outcome::Valid).count();
    format!("{valid} of {} in {:.1} s", runs.len(), runs.iter().map(|run| run.wall_seconds).sum::<f64>())
}

pub fn table(setup: &Setup) -> Result<String> {
    let runs = table_runs(setup, &[])?;
    let slowest = greatest(&runs, |run| run.wall_seconds);
    let largest = greatest(&runs, |run| run.megabytes);
    Ok(format!("{}; at most {slowest:.2} s and {largest:.0} MB for one program", valid_count_and_time(&runs)))
}

pub fn seeds(setup: &Setup) -> Result<String> {
    let mut results = Vec::new();
    for seed in 1..=3 {
        let runs = table_runs(setup, &[&format!("--seed={seed}")])?;
        results.push(format!("seed {seed}: {}", valid_count_and_time(&runs)));
    }
    Ok(results.join("; "))
}

/// Some of these programs also have a condition that stays unknown, so each run ends at its first counterexample.
pub fn false_programs(setup: &Setup) -> Result<String> {
    let checkout = setup.checkout()?;
    let mut runs = Vec::new();
    for path in checkout.list("verification/invalid")? {
        let file = checkout.extract(&path, setup.scratch)?;
        runs.push(verify(setup.binary, &[AS_IN_THE_PAPER, "--fail-invalid"], &[file])?);
    }
    let all = runs.len();
    runs.retain(|run| run.verdict == Outcome::Invalid);
    Ok(format!("{} of {all} refuted, each within {:.2} s", runs.len(), greatest(&runs, |run| run.wall_seconds)))
}
