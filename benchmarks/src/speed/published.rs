//! Measures on the programs of Stainless v0.4.0.

use anyhow::Result;

use super::Bench;
use crate::process::{Run, verify};
use crate::suites::AS_IN_THE_PAPER;

fn table_runs(bench: &Bench, flags: &[&str]) -> Result<Vec<Run>> {
    let flags = [&[AS_IN_THE_PAPER], flags].concat();
    bench.table_programs()?.iter().map(|files| verify(bench.binary, &flags, files)).collect()
}

fn greatest(runs: &[Run], figure: fn(&Run) -> f64) -> f64 {
    runs.iter().map(figure).fold(0.0, f64::max)
}

fn outcome(runs: &[Run]) -> String {
    let valid = runs.iter().filter(|run| run.verdict == "valid").count();
    format!("{valid} of {} in {:.1} s", runs.len(), runs.iter().map(|run| run.wall_seconds).sum::<f64>())
}

pub fn table(bench: &Bench) -> Result<String> {
    let runs = table_runs(bench, &[])?;
    let (slowest, largest) = (greatest(&runs, |run| run.wall_seconds), greatest(&runs, |run| run.megabytes));
    Ok(format!("{}; at most {slowest:.2} s and {largest:.0} MB for one program", outcome(&runs)))
}

pub fn seeds(bench: &Bench) -> Result<String> {
    let with = |seed| Ok(format!("seed {seed}: {}", outcome(&table_runs(bench, &[&format!("--seed={seed}")])?)));
    Ok((1..=3).map(with).collect::<Result<Vec<_>>>()?.join("; "))
}

/// Some of these programs also have a condition that stays unknown, so each run ends at its first counterexample.
pub fn false_programs(bench: &Bench) -> Result<String> {
    let checkout = bench.checkout()?;
    let run = |path: &String| {
        verify(bench.binary, &[AS_IN_THE_PAPER, "--fail-invalid"], &[checkout.extract(path, bench.scratch)?])
    };
    let mut runs = checkout.list("verification/invalid")?.iter().map(run).collect::<Result<Vec<_>>>()?;
    let all = runs.len();
    runs.retain(|run| run.verdict == "invalid");
    Ok(format!("{} of {all} refuted, each within {:.2} s", runs.len(), greatest(&runs, |run| run.wall_seconds)))
}
