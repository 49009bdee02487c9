//! The result of a submission, and of each exercise in it, as plain data.
//!
//! The fields are those of `results.json`, which scripts rely on. A reason or a note is already in words here; `reasons`
//! and `notes` hold them as data until then.

use std::fmt;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

/// The result of one submission.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Graded {
    pub name: String,
    pub score: f64,
    pub max_score: f64,
    /// In the order of the assignment.
    pub exercises: Vec<Mark>,
    /// What was done to its files: those left out, and why.
    pub notes: Vec<String>,
}

/// The result of one exercise.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Mark {
    /// As the assignment names it.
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

/// Only `Passed` earns points.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Standing {
    Passed,
    Failed,
    /// A person should look.
    Undecided,
}

impl Graded {
    /// How many of its exercises have this status.
    pub(crate) fn count(&self, status: Standing) -> usize {
        self.exercises.iter().filter(|mark| mark.status == status).count()
    }
}

impl fmt::Display for Standing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Standing::Passed => "passed",
            Standing::Failed => "failed",
            Standing::Undecided => "undecided",
        })
    }
}

/// The sum is rounded, so that 0.1 and 0.2 make 0.3.
pub(crate) fn total(points: impl Iterator<Item = f64>) -> f64 {
    let sum = points.fold(0.0, |sum, next| sum + next);
    (sum * 1e6).round() / 1e6
}
