//! Measures on programs that are made to size.

use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};

use super::Bench;
use crate::measure::spread;
use crate::process::{Run, verify};

const IMPORTS: &str = "import stainless.collection._\nimport stainless.lang._\n";
/// Fifty lines, of which no two copies are alike.
const MODULE: &str = include_str!("Module.scala");

fn module(number: usize) -> String {
    MODULE.replace("ModuleN", &format!("Module{number}")).replace("LIMIT", &(number + 10).to_string())
}

pub fn program(lines: usize) -> String {
    (0..lines / MODULE.lines().count()).fold(IMPORTS.into(), |text, number| text + &module(number))
}

impl Bench<'_> {
    fn written(&self, text: &str) -> Result<PathBuf> {
        let file = self.scratch.join("Generated.scala");
        std::fs::write(&file, text).map(|()| Ok(file))?
    }

    /// The run that took the median time.
    fn median(&self, runs: usize, flags: &[&str], text: &str) -> Result<Run> {
        let file = [self.written(text)?];
        let mut runs = (0..runs).map(|_| verify(self.binary, flags, &file)?.valid()).collect::<Result<Vec<_>>>()?;
        runs.sort_by(|left, right| left.wall_seconds.total_cmp(&right.wall_seconds));
        Ok(runs.swap_remove(runs.len() / 2))
    }

    fn tenfold(&self, size: usize, unit: &str, text: impl Fn(usize) -> String) -> Result<String> {
        let (small, large) = (self.median(3, &[], &text(size))?, self.median(3, &[], &text(size * 10))?);
        let cost = |run: &Run| format!("{:.2} s and {:.0} MB", run.wall_seconds, run.megabytes);
        let (time, memory) = (large.wall_seconds / small.wall_seconds, large.megabytes / small.megabytes);
        let (small, large) = (cost(&small), cost(&large));
        Ok(format!("{size} {unit}: {small}; ten times as many: {large}, or {time:.1} and {memory:.1} times as much"))
    }
}

/// Scalac is given the same code without its contracts, on Scala's own lists.
pub fn small_file(bench: &Bench) -> Result<String> {
    let ours = bench.median(21, &[], &program(50))?;
    let code = module(0).replace("Cons(", "::(").replace("Nil()", "Nil").replace("decreases(xs)", "");
    let file = bench.written(&code)?;
    let compile = |_| {
        let start = Instant::now();
        let output = Command::new("scalac").arg("-d").arg(bench.scratch).arg(&file).output().context("no scalac")?;
        ensure!(output.status.success(), "scalac fails: {}", String::from_utf8_lossy(&output.stderr));
        Ok(start.elapsed().as_secs_f64())
    };
    let theirs = spread(&(0..5).map(compile).collect::<Result<Vec<_>>>()?)[1];
    let (count, milliseconds, ratio) = (ours.vcs.len(), ours.wall_seconds * 1e3, theirs / ours.wall_seconds);
    Ok(format!(
        "50 lines, {count} conditions: {milliseconds:.0} ms; scalac takes {theirs:.2} s, or {ratio:.0} times as long"
    ))
}

pub fn threads(bench: &Bench) -> Result<String> {
    let [one, two] = ["--jobs=1", "--jobs=2"].map(|jobs| bench.median(3, &[jobs], &program(5_000)));
    let (one, two) = (one?.wall_seconds, two?.wall_seconds);
    Ok(format!("5000 lines: {one:.2} s on one thread, {two:.2} s on two, or {:.2} times as fast", one / two))
}

pub fn large_program(bench: &Bench) -> Result<String> {
    bench.tenfold(10_000, "lines", program)
}

pub fn long_function(bench: &Bench) -> Result<String> {
    bench.tenfold(100, "statements", |count| {
        let step = |at| format!("  val x{} = x{at} + y\n  assert(x{} >= x0)\n", at + 1, at + 1);
        let steps: String = (0..count / 2).map(step).collect();
        format!("{IMPORTS}def f(x0: BigInt, y: BigInt) = {{\n  require(y >= 0)\n{steps}}}\n")
    })
}

pub fn branches(bench: &Bench) -> Result<String> {
    bench.tenfold(20, "branches in sequence", |count| {
        let steps: String = (0..count).map(|at| format!("  if (x > {at}) sum += y else sum += 1\n")).collect();
        let body = format!("  require(y > 0)\n  var sum = BigInt(0)\n{steps}  assert(sum >= {count})\n");
        format!("{IMPORTS}def f(x: BigInt, y: BigInt) = {{\n{body}}}\n")
    })
}

/// Each run follows a new edit to the body of one function, which others call.
pub fn edit_with_cache(bench: &Bench) -> Result<String> {
    let flag = format!("--cache-dir={}", bench.scratch.join("cache").display());
    let edited = |edit: usize| {
        let text = program(1_000).replacen("    else x\n", &format!("    else x + {edit} - {edit}\n"), 1);
        verify(bench.binary, &[&flag], &[bench.written(&text)?])?.valid()
    };
    let (cold, runs) = (edited(0)?, (1..=9).map(edited).collect::<Result<Vec<_>>>()?);
    let median = spread(&runs.iter().map(|run| run.wall_seconds * 1e3).collect::<Vec<_>>())[1];
    let asked = runs[0].vcs.iter().filter(|vc| !vc.cached).count();
    Ok(format!(
        "1000 lines: {:.0} ms at first, and {median:.0} ms after an edit, for which {asked} of {} conditions go to Z3",
        cold.wall_seconds * 1e3,
        cold.vcs.len()
    ))
}
