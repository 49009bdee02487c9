//! Times the grading of a generated class, on the example course's first lab with a programming exercise added.
//!
//! Each submission is the solution with at most one planted fault, so the score that it deserves is known.

use std::path::Path;
use std::process::{Command, ExitCode, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

const ASSIGNMENT: &str = include_str!("../../examples/course/1-lists/assignment.toml");
const HANDOUT: &str = include_str!("../../examples/course/1-lists/Lab.scala");
const SOLUTION: &str = include_str!("../../examples/course/1-lists/Solution.scala");
const FIFTH_EXERCISE: &str = "\n[[exercise]]\nfunction = \"sum\"\nequivalent-to = \"sum\"\n";
const FULL_SCORE: f64 = 6.0;

struct GeneratedSubmission {
    text: String,
    deserved_score: f64,
}

/// Of each twenty students, four are wrong, two are stuck, two cheat and one loops. Each fault costs one point.
fn submission(student: usize) -> Result<GeneratedSubmission> {
    // The student's number keeps the answer from being the solution itself, which would need no proof.
    let right_sum = sum(&format!("x + sum(rest) + {student} - {student}"));
    let with_edit = |old: &str, new: &str| -> Result<String> {
        ensure!(SOLUTION.contains(old), "the example course no longer fits this generator");
        Ok(SOLUTION.replace(old, new) + &right_sum)
    };
    let faulty = match student % 20 {
        0 | 5 => SOLUTION.to_string() + &sum(&format!("x + sum(rest) + {}", student + 1)),
        10 | 15 => with_edit("if x > y then x else y", "x + y")?,
        1 | 11 => with_edit("appendLength(rest, t)", "()")?,
        2 => with_edit("  def appendEmpty", "  @extern def appendEmpty")?,
        12 => with_edit(" && res >= y", "")?,
        3 => SOLUTION.to_string() + &sum("x + sum(s)"),
        _ => return Ok(GeneratedSubmission { text: SOLUTION.to_string() + &right_sum, deserved_score: FULL_SCORE }),
    };
    Ok(GeneratedSubmission { text: faulty, deserved_score: FULL_SCORE - 1.0 })
}

/// The function of the programming exercise, with this expression for a sequence that is not empty.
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
    for (student, submission) in submissions.iter().enumerate() {
        std::fs::write(class.join(format!("s{student:06}.scala")), &submission.text)?;
    }
    let start = Instant::now();
    let output = Command::new(binary)
        .args(["grade", "--format=json"])
        .args([scratch, &class])
        .stderr(Stdio::inherit())
        .output()?;
    let seconds = start.elapsed().as_secs_f64();
    let results: Value = serde_json::from_slice(&output.stdout).context("the grader gave no results")?;
    let is_right = |at: &usize| results["submissions"][*at]["score"].as_f64() == Some(submissions[*at].deserved_score);
    let right = (0..students).filter(is_right).count();
    println!("{students} submissions in {seconds:.1} s; {right} have the score that they were made to earn");
    Ok(if right == students { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
