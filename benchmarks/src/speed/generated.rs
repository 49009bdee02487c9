//! Measures ferritic on programs that are generated to a given size.
//!
//! A program can grow in its number of functions, in the length of one function, or in its branches. Each of those is
//! measured at two sizes, to show how time and memory grow with it.

use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};

use super::setup::Setup;
use crate::process::{Run, verify};
use crate::statistics::Spread;

const IMPORTS: &str = "import stainless.collection._\nimport stainless.lang._\n";
/// Fifty lines. Each copy gets a name and a constant of its own, so that no two have the same conditions.
const MODULE: &str = include_str!("Module.scala");

fn module(number: usize) -> String {
    MODULE.replace("ModuleN", &format!("Module{number}")).replace("LIMIT", &(number + 10).to_string())
}

pub fn program(lines: usize) -> String {
    let modules: String = (0..lines / MODULE.lines().count()).map(module).collect();
    format!("{IMPORTS}{modules}")
}

impl Setup<'_> {
    fn write_program(&self, text: &str) -> Result<PathBuf> {
        let file = self.scratch.join("Generated.scala");
        std::fs::write(&file, text)?;
        Ok(file)
    }

    /// The run that took the median time.
    fn median_run(&self, runs: usize, flags: &[&str], text: &str) -> Result<Run> {
        let file = [self.write_program(text)?];
        let mut runs =
            (0..runs).map(|_| verify(self.binary, flags, &file)?.expect_valid()).collect::<Result<Vec<_>>>()?;
        runs.sort_by(|left, right| left.wall_seconds.total_cmp(&right.wall_seconds));
        Ok(runs.swap_remove(runs.len() / 2))
    }

    /// Compares the programs that `text` gives for a size, and for ten times that size.
    fn tenfold_growth(&self, size: usize, unit: &str, text: impl Fn(usize) -> String) -> Result<String> {
        let small = self.median_run(3, &[], &text(size))?;
        let large = self.median_run(3, &[], &text(size * 10))?;
        let cost = |run: &Run| format!("{:.2} s and {:.0} MB", run.wall_seconds, run.megabytes);
        let time = large.wall_seconds / small.wall_seconds;
        let memory = large.megabytes / small.megabytes;
        let [small, large] = [&small, &large].map(cost);
        Ok(format!("{size} {unit}: {small}; ten times as many: {large}, or {time:.1} and {memory:.1} times as much"))
    }
}

/// Scalac is given the same code without its contracts, on Scala's own lists.
pub fn small_file(setup: &Setup) -> Result<String> {
    let ours = setup.median_run(21, &[], &program(50))?;
    let code = module(0).replace("Cons(", "::(").replace("Nil()", "Nil").replace("decreases(xs)", "");
    let file = setup.write_program(&code)?;
    let mut compile_seconds = Vec::new();
    for _ in 0..5 {
        let start = Instant::now();
        let output = Command::new("scalac").arg("-d").arg(setup.scratch).arg(&file).output().context("no scalac")?;
        ensure!(output.status.success(), "scalac fails: {}", String::from_utf8_lossy(&output.stderr));
        compile_seconds.push(start.elapsed().as_secs_f64());
    }
    let theirs = Spread::of(&compile_seconds).median;
    let count = ours.vcs.len();
    let milliseconds = ours.wall_seconds * 1e3;
    let ratio = theirs / ours.wall_seconds;
    Ok(format!(
        "50 lines, {count} conditions: {milliseconds:.0} ms; scalac takes {theirs:.2} s, or {ratio:.0} times as long"
    ))
}

pub fn threads(setup: &Setup) -> Result<String> {
    let one = setup.median_run(3, &["--jobs=1"], &program(5_000))?.wall_seconds;
    let two = setup.median_run(3, &["--jobs=2"], &program(5_000))?.wall_seconds;
    Ok(format!("5000 lines: {one:.2} s on one thread, {two:.2} s on two, or {:.2} times as fast", one / two))
}

pub fn large_program(setup: &Setup) -> Result<String> {
    setup.tenfold_growth(10_000, "lines", program)
}

pub fn long_function(setup: &Setup) -> Result<String> {
    setup.tenfold_growth(100, "statements", |count| {
        let step = |at| format!("  val x{} = x{at} + y\n  assert(x{} >= x0)\n", at + 1, at + 1);
        let steps: String = (0..count / 2).map(step).collect();
        format!("{IMPORTS}def f(x0: BigInt, y: BigInt) = {{\n  require(y >= 0)\n{steps}}}\n")
    })
}

pub fn branches(setup: &Setup) -> Result<String> {
    setup.tenfold_growth(20, "branches in sequence", |count| {
        let steps: String = (0..count).map(|at| format!("  if (x > {at}) sum += y else sum += 1\n")).collect();
        let body = format!("  require(y > 0)\n  var sum = BigInt(0)\n{steps}  assert(sum >= {count})\n");
        format!("{IMPORTS}def f(x: BigInt, y: BigInt) = {{\n{body}}}\n")
    })
}

/// Each run follows a new edit to the body of one function, which others call.
pub fn edit_with_cache(setup: &Setup) -> Result<String> {
    let flag = format!("--cache-dir={}", setup.scratch.join("cache").display());
    let edited = |edit: usize| {
        let text = program(1_000).replacen("    else x\n", &format!("    else x + {edit} - {edit}\n"), 1);
        verify(setup.binary, &[&flag], &[setup.write_program(&text)?])?.expect_valid()
    };
    let cold = edited(0)?;
    let runs = (1..=9).map(edited).collect::<Result<Vec<_>>>()?;
    let milliseconds: Vec<f64> = runs.iter().map(|run| run.wall_seconds * 1e3).collect();
    let median = Spread::of(&milliseconds).median;
    let asked = runs[0].vcs.iter().filter(|vc| !vc.cached).count();
    Ok(format!(
        "1000 lines: {:.0} ms at first, and {median:.0} ms after an edit, for which {asked} of {} conditions go to Z3",
        cold.wall_seconds * 1e3,
        cold.vcs.len()
    ))
}
