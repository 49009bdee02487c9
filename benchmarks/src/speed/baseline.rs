//! Measures what ferritic's own unfolding is worth, by giving the table's conditions to Z3 alone.
//!
//! `--emit=smt` writes them with `define-funs-rec`, which leaves the unfolding to Z3.

use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};

use super::setup::Setup;
use crate::process::verify;
use crate::suites::AS_IN_THE_PAPER;

const TIMEOUT_SECONDS: u32 = 2;

/// What one side achieved, summed over all programs.
#[derive(Default)]
struct Totals {
    proved: usize,
    seconds: f64,
}

fn output_of(command: &mut Command) -> Result<String> {
    let output = command.output().with_context(|| format!("cannot run {}", command.get_program().display()))?;
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

/// Each side has one thread and one process for each program. Ferritic's time also covers parsing, checking, and the
/// conditions that SMT-LIB cannot express.
pub fn against_z3(setup: &Setup) -> Result<String> {
    let version = shared_z3_version(setup)?;
    let flags = [AS_IN_THE_PAPER, "--jobs=1", "--auto-induction=false"];
    let timeout = format!("--timeout={TIMEOUT_SECONDS}");
    let script_file = setup.scratch.join("all.smt2");
    let mut expressed = 0;
    let mut left_out = 0;
    let mut ours = Totals::default();
    let mut theirs = Totals::default();
    for files in setup.table_programs()? {
        let run = verify(setup.binary, &[&flags[..], &[&timeout]].concat(), &files)?;
        let script =
            output_of(Command::new(setup.binary).args(flags).args(["--emit=smt", "--vc-cache=false"]).args(&files))?;
        let lines_with = |start: &str| script.lines().filter(|line| line.starts_with(start)).count();
        let conditions = lines_with("(check-sat)");
        expressed += conditions;
        left_out += lines_with("; left out");
        ours.proved += conditions.saturating_sub(run.unproved().count());
        ours.seconds += run.wall_seconds;

        std::fs::write(&script_file, &script)?;
        let start = Instant::now();
        let answers = output_of(Command::new(&setup.z3).arg(format!("-t:{TIMEOUT_SECONDS}000")).arg(&script_file))?;
        theirs.seconds += start.elapsed().as_secs_f64();
        theirs.proved += answers.lines().filter(|answer| *answer == "unsat").count();
    }
    Ok(format!(
        "of {expressed} conditions ({left_out} more cannot be written so), ferritic proves {} in {:.1} s and \
         Z3 {version} proves {} in {:.1} s, which is {:.1} times as long",
        ours.proved,
        ours.seconds,
        theirs.proved,
        theirs.seconds,
        theirs.seconds / ours.seconds
    ))
}

/// The comparison is fair only if both sides have the same Z3.
fn shared_z3_version(setup: &Setup) -> Result<String> {
    let theirs = output_of(Command::new(&setup.z3).arg("--version"))?;
    let version = theirs.split_whitespace().nth(2).context("--z3 names no Z3")?;
    let ours = output_of(Command::new(setup.binary).arg("--version"))?;
    ensure!(ours.contains(&format!("Z3 {version}")), "--z3 is version {version}, but ferritic is {}", ours.trim());
    Ok(version.into())
}
