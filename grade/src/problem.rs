//! What the instructor is told when something goes wrong, as data, and the one place where that is put into words.
//!
//! A [`Problem`] stops the grading, and a [`Warning`] does not. A fault in a submission is neither: it ends in a mark.

use std::path::{Path, PathBuf};
use std::{fmt, io};

use ferritic_explain::report::{Condition, Report};
use ferritic_frontend::error::DecodeError;
use ferritic_solver::Z3VersionError;
use ferritic_systemfr::syntax::Name;
use itertools::Itertools;

/// Why the grading cannot be done at all. What is wrong with a submission is never one.
#[derive(Debug)]
pub struct Problem(Box<GradingProblem>);

/// What a [`Problem`] holds. It is private, so that a variant can be added without breaking a caller.
#[derive(Debug, thiserror::Error)]
pub(crate) enum GradingProblem {
    #[error("{}: {problem}", path.display())]
    InFile { path: PathBuf, problem: FileProblem },
    #[error(transparent)]
    UnusableZ3(Z3VersionError),

    // The handout and the solution, and the names that the assignment gives for their functions.
    #[error("the {part} is rejected:\n{}", report.to_excerpts(false))]
    Rejected { part: AssignmentPart, report: Box<Report> },
    #[error("the {part} has no function `{pattern}`")]
    NoSuchFunction { part: AssignmentPart, pattern: String },
    #[error("in the {part}, `{pattern}` may mean {}", meanings.iter().join(" or "))]
    AmbiguousFunction { part: AssignmentPart, pattern: String, meanings: Vec<Name> },
    #[error("the solution has more than one `{0}`")]
    OverloadedInSolution(Name),
    #[error("`forbid` names `{pattern}`, which is neither in the library nor in the handout")]
    UnknownForbidden { pattern: String },
    #[error("{}", .0.to_text(false))]
    LibraryRejected(Box<Report>),
    #[error("the assignment has no `solution` to check")]
    NoSolutionToCheck,

    // Drafting an assignment.
    #[error("{}", .0.to_text(false))]
    CannotDraftFrom(Box<Report>),
    #[error("the handout has no `???` and verifies as it is, so there is no exercise in it")]
    NoExerciseToDraft,

    // Workers and shards.
    #[error(transparent)]
    CannotStartThreads(rayon::ThreadPoolBuildError),
    #[error("cannot start a worker: {0}")]
    CannotStartWorker(io::Error),
    #[error(transparent)]
    CannotReadJob(io::Error),
    #[error("this is not a job: {0}")]
    MalformedJob(serde_json::Error),
    #[error("interrupted")]
    Interrupted,
    #[error("write I/N, with I from 1 to N")]
    MalformedShard,
    #[error("no shard has graded `{submission}` as it is now")]
    InNoShard { submission: String },
}

/// One of the two programs that an assignment is made of.
#[derive(Clone, Copy, Debug)]
pub(crate) enum AssignmentPart {
    Handout,
    Solution,
}

/// What is wrong with one file or folder.
#[derive(Debug, thiserror::Error)]
pub(crate) enum FileProblem {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error(transparent)]
    NotText(DecodeError),
    #[error("it is not in the first file's folder")]
    OutsideHandoutFolder,
    #[error("there is no submission in it")]
    NoSubmission,

    // In `assignment.toml`.
    #[error(transparent)]
    Toml(#[from] toml::de::Error),
    #[error("`{key}` must be above 0, and at most {most}")]
    LimitOutOfRange { key: &'static str, most: f64 },
    #[error("there must be a `handout` file and an `[[exercise]]`")]
    NothingToGrade,
    /// `number` counts from 1.
    #[error("exercise {number} (`{function}`): {problem}")]
    InExercise { number: usize, function: String, problem: ExerciseProblem },
}

/// What is wrong with one `[[exercise]]`.
#[derive(Debug, thiserror::Error)]
pub(crate) enum ExerciseProblem {
    #[error("its `points` must not be negative")]
    NegativePoints,
    #[error("`equivalent-to` needs a `solution`")]
    ModelWithoutSolution,
    #[error("`norm` needs `equivalent-to`")]
    NormWithoutModel,
    #[error("it assumes `{function}`, which is not an earlier exercise")]
    AssumesNoEarlierExercise { function: String },
}

/// Why the functions that `--equivchk` is given cannot be compared.
#[derive(Debug, thiserror::Error)]
pub(crate) enum ComparandsProblem {
    #[error("there is no function `{pattern}`")]
    NoSuchFunction { pattern: String },
    #[error("`{pattern}` names more than one function")]
    AmbiguousFunction { pattern: String },
    #[error("--equivchk needs --models and --comparefuns")]
    NothingToCompare,
    #[error("`{0}` is both a model and a candidate")]
    ModelIsCandidate(Name),
    #[error("the models `{first}` and `{other}` have different signatures")]
    ModelsDiffer { first: Name, other: Name },
    #[error("`{norm}` must take the parameters of `{model}`, and then its result")]
    NormDoesNotFit { norm: Name, model: Name },
    #[error("`{list}` must take nothing, and give a List of inputs of `{model}`")]
    NotAListOfInputs { list: Name, model: Name },
}

/// What the instructor should know of a run that went on.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Warning {
    #[error("the solution is trusted, but {0}")]
    UnverifiedSolution(Box<Condition>),
    #[error(
        "another release or build of ferritic wrote results in {}; those are not trusted, so {submissions} of the \
         submissions had to be graded anew",
        shards.iter().map(|folder| folder.display()).join(", ")
    )]
    GradedAnew { shards: Vec<PathBuf>, submissions: usize },
}

impl Problem {
    pub(crate) fn at(path: &Path, problem: impl Into<FileProblem>) -> Problem {
        GradingProblem::InFile { path: path.into(), problem: problem.into() }.into()
    }
}

impl From<GradingProblem> for Problem {
    fn from(problem: GradingProblem) -> Problem {
        Problem(Box::new(problem))
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // A report and an error of TOML each end in a line break.
        f.write_str(self.0.to_string().trim_end())
    }
}

impl std::error::Error for Problem {}

impl fmt::Display for AssignmentPart {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            AssignmentPart::Handout => "handout",
            AssignmentPart::Solution => "solution",
        })
    }
}
