//! Grades submissions against a handout and a solution.
//!
//! `submissions` finds each student's files, and `class` hands them to worker processes. In a worker, `exercises`
//! gives each exercise its mark. `results` writes the marks out.

mod assignment;
mod class;
mod draft;
mod equivalence;
mod exercises;
mod link;
mod results;
mod submissions;

use std::fmt::Display;
use std::path::Path;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

pub use assignment::Assignment;
pub use class::{Plan, Shard, check, grade, serve};
pub use draft::draft;
pub use equivalence::{Candidate, Class, Classification, Comparands, Difference, classify};
pub use results::Gradebook;
pub use submissions::Submission;

/// Why the grading cannot be done at all. What is wrong with a submission is never one.
#[derive(Debug)]
pub struct Problem(String);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct File {
    name: String,
    text: String,
}

/// The result of one submission.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Graded {
    pub name: String,
    pub score: f64,
    pub max_score: f64,
    pub exercises: Vec<Mark>,
    /// What was done to its files: those left out, and why.
    pub notes: Vec<String>,
}

/// The result of one exercise.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Mark {
    pub function: String,
    pub status: Standing,
    pub score: f64,
    pub max_score: f64,
    pub reason: String,
    /// An input that breaks the answer.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub input: Option<IndexMap<String, String>>,
    /// For a verified answer that was compared with the solution, the number of inputs on which they were seen to agree.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tested: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Standing {
    Passed,
    Failed,
    /// A person should look.
    Undecided,
}

impl Mark {
    fn new(exercise: &assignment::Exercise, status: Standing, reason: String) -> Mark {
        let (function, max_score) = (exercise.function.clone(), exercise.points);
        let score = if status == Standing::Passed { max_score } else { 0.0 };
        Mark { function, status, score, max_score, reason, input: None, tested: None }
    }
}

impl Display for Standing {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

/// Rounded, so that 0.1 and 0.2 make 0.3.
fn total(points: impl Iterator<Item = f64>) -> f64 {
    (points.fold(0.0, |sum, next| sum + next) * 1e6).round() / 1e6
}

impl Problem {
    fn at(path: &Path, problem: impl Display) -> Problem {
        Problem(format!("{}: {problem}", path.display()))
    }
}

impl Display for Problem {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.0.trim_end())
    }
}

impl std::error::Error for Problem {}

impl File {
    fn read(path: &Path, name: &str) -> Result<File, Problem> {
        let bytes = std::fs::read(path).map_err(|error| Problem::at(path, error))?;
        let text = ferritic_frontend::decode(&bytes).map_err(|problem| Problem::at(path, problem))?;
        Ok(File { name: name.into(), text })
    }

    fn input(files: &[File]) -> ferritic_explain::Input {
        ferritic_explain::Input::scala(files.iter().map(|file| (file.name.as_str(), file.text.as_str())))
    }
}
