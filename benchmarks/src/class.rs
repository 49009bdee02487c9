//! Grades a generated class: the example course's first lab with a programming exercise added.

use std::path::Path;
use std::process::{Command, ExitCode};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

const ASSIGNMENT: &str = include_str!("../../examples/course/1-lists/assignment.toml");
const HANDOUT: &str = include_str!("../../examples/course/1-lists/Lab.scala");
const SOLUTION: &str = include_str!("../../examples/course/1-lists/Solution.scala");
const FIFTH_EXERCISE: &str = "\n[[exercise]]\nfunction = \"sum\"\nequivalent-to = \"sum\"\n";
const FULL_SCORE: f64 = 6.0;

/// Of each twenty students, four are wrong, two are stuck, two cheat and one loops.
fn submission(student: usize) -> Result<(String, f64)> {
    let step = format!("x + sum(rest) + {student} - {student}");
    let (step, edit, lost) = match student % 20 {
        0 | 5 => (format!("x + sum(rest) + {}", student + 1), None, 1.0),
        10 | 15 => (step, Some(("if x > y then x else y", "x + y")), 1.0),
        1 | 11 => (step, Some(("appendLength(rest, t)", "()")), 1.0),
        2 => (step, Some(("  def appendEmpty", "  @extern def appendEmpty")), 1.0),
        12 => (step, Some((" && res >= y", "")), 1.0),
        3 => ("x + sum(s)".into(), None, 1.0),
        _ => (step, None, 0.0),
    };
    ensure!(edit.is_none_or(|(old, _)| SOLUTION.contains(old)), "the example course no longer fits this generator");
    let text = edit.map_or(SOLUTION.into(), |(old, new)| SOLUTION.replace(old, new));
    Ok((text + &sum(&step), FULL_SCORE - lost))
}

fn sum(step: &str) -> String {
    format!(
        "\ndef sum(s: Lab.Seq): BigInt = s match\n  case Lab.Seq.End => 0\n  case Lab.Seq.More(x, rest) => {step}\n"
    )
}

/// Fails if a score is not the one that the submission was made to earn.
pub fn run(binary: &Path, students: usize, scratch: &Path) -> Result<ExitCode> {
    let class = scratch.join("class");
    std::fs::create_dir(&class)?;
    std::fs::write(scratch.join("assignment.toml"), ASSIGNMENT.to_string() + FIFTH_EXERCISE)?;
    std::fs::write(scratch.join("Lab.scala"), HANDOUT.to_string() + &sum("???"))?;
    std::fs::write(scratch.join("Solution.scala"), SOLUTION.to_string() + &sum("x + sum(rest)"))?;
    let submissions = (0..students).map(submission).collect::<Result<Vec<_>>>()?;
    for (student, (text, _)) in submissions.iter().enumerate() {
        std::fs::write(class.join(format!("s{student:06}.scala")), text)?;
    }
    let start = Instant::now();
    let mut grader = Command::new(binary);
    let output = grader
        .args(["grade", "--format=json"])
        .args([scratch, &class])
        .stderr(std::process::Stdio::inherit())
        .output()?;
    let seconds = start.elapsed().as_secs_f64();
    let results: Value = serde_json::from_slice(&output.stdout).context("the grader gave no results")?;
    let is_right = |at: &usize| results["submissions"][*at]["score"].as_f64() == Some(submissions[*at].1);
    let right = (0..students).filter(is_right).count();
    println!("{students} submissions in {seconds:.1} s; {right} have the score that they were made to earn");
    Ok(if right == students { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
