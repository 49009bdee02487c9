//! The table's conditions, with the unfolding left to Z3's `define-funs-rec`.

use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};

use super::Bench;
use crate::process::verify;
use crate::suites::AS_IN_THE_PAPER;

const TIMEOUT_SECONDS: u32 = 2;

fn output_of(command: &mut Command) -> Result<String> {
    let output = command.output().with_context(|| format!("cannot run {}", command.get_program().display()))?;
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

/// Each side has one thread and one process for each program. Ferritic's time also covers parsing, checking, and the
/// conditions that SMT-LIB cannot express.
pub fn against_z3(bench: &Bench) -> Result<String> {
    let theirs = output_of(Command::new(&bench.z3).arg("--version"))?;
    let version = theirs.split_whitespace().nth(2).context("--z3 names no Z3")?;
    let ours = output_of(Command::new(bench.binary).arg("--version"))?;
    ensure!(ours.contains(&format!("Z3 {version}")), "--z3 is version {version}, but ferritic is {}", ours.trim());

    let (mut expressed, mut left_out, mut proved, mut seconds) = (0, 0, [0; 2], [0.0; 2]);
    let (flags, script) = ([AS_IN_THE_PAPER, "--jobs=1", "--auto-induction=false"], bench.scratch.join("all.smt2"));
    for files in bench.table_programs()? {
        let run = verify(bench.binary, &[&flags[..], &[&format!("--timeout={TIMEOUT_SECONDS}")]].concat(), &files)?;
        let text =
            output_of(Command::new(bench.binary).args(flags).args(["--emit=smt", "--vc-cache=false"]).args(&files))?;
        let count = |start: &str| text.lines().filter(|line| line.starts_with(start)).count();
        let unproved = run.vcs.iter().filter(|vc| vc.status != "valid").count();
        expressed += count("(check-sat)");
        left_out += count("; left out");
        proved[0] += count("(check-sat)").saturating_sub(unproved);
        seconds[0] += run.wall_seconds;

        std::fs::write(&script, &text)?;
        let start = Instant::now();
        let answers = output_of(Command::new(&bench.z3).arg(format!("-t:{TIMEOUT_SECONDS}000")).arg(&script))?;
        seconds[1] += start.elapsed().as_secs_f64();
        proved[1] += answers.lines().filter(|answer| *answer == "unsat").count();
    }
    let ([ours, theirs], [our_time, their_time]) = (proved, seconds);
    Ok(format!(
        "of {expressed} conditions ({left_out} more cannot be written so), ferritic proves {ours} in {our_time:.1} s and \
         Z3 {version} proves {theirs} in {their_time:.1} s, which is {:.1} times as long",
        their_time / our_time
    ))
}
