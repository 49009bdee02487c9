//! What a worker is given, and what it gives back.
//!
//! Both travel as JSON. A stored result is a list of [`ResultPart`]s under a digest of its [`Job`], so the job must hold
//! all that the marks depend on.

use serde::{Deserialize, Serialize};

use crate::assignment::Assignment;
use crate::marks::Mark;
use crate::text_file::TextFile;

#[derive(Serialize, Deserialize)]
pub(crate) struct Job {
    pub assignment: Assignment,
    /// The submission's.
    pub files: Vec<TextFile>,
    /// Empty in the first round.
    #[serde(rename = "stones")]
    pub proved_answers: Vec<ProvedAnswer>,
    /// That is found out once for the class.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub has_unverified_solution: bool,
}

/// A classmate's submission that passed a programming exercise. An answer that is equal to theirs is right too.
#[derive(Clone, Serialize, Deserialize)]
#[serde(from = "(usize, Vec<TextFile>)", into = "(usize, Vec<TextFile>)")]
pub(crate) struct ProvedAnswer {
    /// The exercise's place in the assignment.
    pub exercise: usize,
    pub files: Vec<TextFile>,
}

/// Each is given out as soon as it is known, so that a later crash does not lose it.
#[derive(Serialize, Deserialize)]
pub(crate) enum ResultPart {
    Note(String),
    /// With the exercise's place in the assignment.
    Mark(usize, Mark),
}

impl From<(usize, Vec<TextFile>)> for ProvedAnswer {
    fn from((exercise, files): (usize, Vec<TextFile>)) -> ProvedAnswer {
        ProvedAnswer { exercise, files }
    }
}

impl From<ProvedAnswer> for (usize, Vec<TextFile>) {
    fn from(answer: ProvedAnswer) -> (usize, Vec<TextFile>) {
        (answer.exercise, answer.files)
    }
}
