//! Why an exercise gets its mark, as data, and the one place where that is put into words.
//!
//! The reason decides the rest of the mark too: its status, its score and the input that it shows. Students read these
//! sentences, so none may quote the solution.

use std::fmt;

use ferritic_explain::report::{Condition, Location, Status};
use ferritic_systemfr::syntax::Name;
use indexmap::IndexMap;

use crate::assignment::Exercise;
use crate::equivalence::Difference;
use crate::marks::{Mark, Standing};
use crate::notes::{CompileError, Note};

/// Why an exercise earns its points.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Passed {
    #[error("the handout's statement is proved, termination included")]
    StatementProved,
    /// `tested` counts the inputs that were tried first. It is `None` if the answer is the solution itself.
    #[error("proved to compute what the solution does, and to terminate")]
    EqualToSolution { tested: Option<usize> },
}

/// Why an exercise is failed or undecided.
#[derive(Debug, thiserror::Error)]
pub(crate) enum NotPassed {
    // The whole submission.
    #[error("the submission has no Scala file that can be read")]
    NoScalaFile,
    /// With the first note, which says what became of one.
    #[error(transparent)]
    NoUsableFile(Box<Note>),
    #[error("it does not compile: {0}")]
    SubmissionDoesNotCompile(Box<CompileError>),
    #[error("the grader crashed on this submission")]
    WorkerCrashed,
    #[error("grading this submission takes more than {max_seconds} s")]
    OutOfTime { max_seconds: f64 },
    #[error("grading this submission takes more than {max_megabytes} MB")]
    OutOfMemory { max_megabytes: f64 },

    // Finding the answer.
    #[error("`{name}` does not compile: {error}")]
    AnswerDoesNotCompile { name: Name, error: Box<ErrorWithCause> },
    #[error("`{0}` is marked @ignore, so nothing about it is proved")]
    AnswerIgnored(Name),
    #[error("`{0}` is missing")]
    AnswerMissing(Name),

    // What the answer stands on. `in_helper` says whether the condition arose in another function than the answer.
    #[error("{}the `???` in `{}` ({}) is not filled in", stands_on(*in_helper, flaw), flaw.function, flaw.location)]
    UnfilledHole { flaw: Box<Condition>, in_helper: bool },
    #[error("{}{}{flaw}", stands_on(*in_helper, flaw), topic(flaw))]
    Unverified { flaw: Box<Condition>, in_helper: bool },
    /// `declared` is how the compiler lists the assumption, such as `@extern`, if it does.
    #[error(
        "it stands on trust that the handout does not grant: {}, in `{function}` ({place})",
        declared.unwrap_or("an abstract member or law")
    )]
    NewTrust { declared: Option<&'static str>, function: Name, place: Location },
    #[error("`{function}` uses @induct, which this exercise forbids")]
    ForbiddenInduct { function: Name },
    #[error("`{function}` uses `{callee}`, which this exercise forbids")]
    ForbiddenCall { function: Name, callee: Name },

    // Proof exercises.
    #[error("{change}{}", addition(shadowing))]
    OtherStatement { change: StatementChange, shadowing: Option<Box<Shadowing>> },
    #[error("the statement is about `{program}`, which is not passed")]
    AboutUnpassedProgram { program: Name, status: Standing },

    // Programming exercises.
    #[error("it is compared with the solution, which is not here")]
    NoSolution,
    #[error("the assignment's `norm` does not fit the solution's function")]
    NormDoesNotFit,
    #[error("`{0}` has another signature than in the handout, or a data type in it was changed")]
    NotComparable(Name),
    #[error("a wrong answer: {0}")]
    WrongAnswer(Box<Difference>),
    #[error("it agrees with the solution on the {tested} inputs tested, but is not proved to on all")]
    OnlyTested { tested: usize },
}

/// How a student's function fails to state what the handout's does.
#[derive(Debug, thiserror::Error)]
pub(crate) enum StatementChange {
    #[error("`{0}` has another signature than in the handout")]
    Signature(Name),
    #[error("the postcondition of `{0}` is missing, or is just `true`")]
    NoPostcondition(Name),
    #[error("`{0}` has a stronger precondition than in the handout, or a narrower type for a parameter")]
    StrongerPrecondition(Name),
    #[error("`{0}` has a weaker postcondition than in the handout: the handout's statement does not follow from it")]
    WeakerPostcondition(Name),
    #[error("the statement depends on `{name}`, and that {kind} {change}")]
    Dependency { name: Name, kind: DefinitionKind, change: DefinitionChange },
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum DefinitionKind {
    #[error("data type, or its invariant,")]
    DataType,
    #[error("invariant")]
    Invariant,
    #[error("definition")]
    Function,
}

/// What became of one of the handout's definitions.
#[derive(Debug, thiserror::Error)]
pub(crate) enum DefinitionChange {
    #[error("does not compile: {0}")]
    DoesNotCompile(Box<ErrorWithCause>),
    #[error("was changed")]
    Changed,
    #[error("was changed or removed")]
    ChangedOrRemoved,
}

/// A definition of the student's own that may have taken over a name which the handout uses.
#[derive(Debug, thiserror::Error)]
#[error("`{simple_name}` may be shadowed by `{definition}` ({place})")]
pub(crate) struct Shadowing {
    pub simple_name: &'static str,
    pub definition: Name,
    pub place: Location,
}

/// The first error in a definition. If a name is missing there, `cause` may say where it went.
#[derive(Debug, thiserror::Error)]
#[error("{error}{}", addition(cause))]
pub(crate) struct ErrorWithCause {
    pub error: CompileError,
    pub cause: Option<MissingDefinition>,
}

/// A definition that the student wrote, but that other code cannot use.
#[derive(Debug, thiserror::Error)]
pub(crate) enum MissingDefinition {
    #[error("`{name}` does not compile: {error}")]
    DoesNotCompile { name: String, error: CompileError },
    #[error("`{name}` is marked @ignore")]
    Ignored { name: String },
}

impl Passed {
    pub fn mark(&self, exercise: &Exercise) -> Mark {
        let tested = match self {
            Passed::StatementProved => None,
            Passed::EqualToSolution { tested } => *tested,
        };
        Mark {
            function: exercise.function.clone(),
            status: Standing::Passed,
            score: exercise.points,
            max_score: exercise.points,
            reason: self.to_string(),
            input: None,
            tested,
        }
    }
}

impl NotPassed {
    pub fn mark(&self, exercise: &Exercise) -> Mark {
        Mark {
            function: exercise.function.clone(),
            status: self.status(),
            score: 0.0,
            max_score: exercise.points,
            reason: self.to_string(),
            input: self.breaking_input().cloned(),
            tested: if let NotPassed::OnlyTested { tested } = self { Some(*tested) } else { None },
        }
    }

    /// An exercise is failed only where the fault is known to be the student's.
    pub fn status(&self) -> Standing {
        match self {
            NotPassed::AboutUnpassedProgram { status, .. } => *status,
            NotPassed::Unverified { flaw, .. } if flaw.status == Status::Invalid => Standing::Failed,
            NotPassed::Unverified { .. }
            | NotPassed::WorkerCrashed
            | NotPassed::OutOfTime { .. }
            | NotPassed::OutOfMemory { .. }
            | NotPassed::NoSolution
            | NotPassed::NormDoesNotFit
            | NotPassed::OnlyTested { .. } => Standing::Undecided,
            NotPassed::NoScalaFile
            | NotPassed::NoUsableFile(_)
            | NotPassed::SubmissionDoesNotCompile(_)
            | NotPassed::AnswerDoesNotCompile { .. }
            | NotPassed::AnswerIgnored(_)
            | NotPassed::AnswerMissing(_)
            | NotPassed::UnfilledHole { .. }
            | NotPassed::NewTrust { .. }
            | NotPassed::ForbiddenInduct { .. }
            | NotPassed::ForbiddenCall { .. }
            | NotPassed::OtherStatement { .. }
            | NotPassed::NotComparable(_)
            | NotPassed::WrongAnswer(_) => Standing::Failed,
        }
    }

    /// An input on which a run showed the answer to be wrong.
    fn breaking_input(&self) -> Option<&IndexMap<String, String>> {
        match self {
            NotPassed::Unverified { flaw, .. } if flaw.confirmed == Some(true) => flaw.counterexample.as_ref(),
            NotPassed::WrongAnswer(difference) => Some(&difference.input),
            _ => None,
        }
    }
}

impl From<Difference> for NotPassed {
    fn from(difference: Difference) -> NotPassed {
        NotPassed::WrongAnswer(Box::new(difference))
    }
}

fn stands_on(in_helper: bool, flaw: &Condition) -> String {
    if in_helper { format!("it stands on `{}`, which fails: ", flaw.function) } else { String::new() }
}

fn topic(flaw: &Condition) -> &'static str {
    if flaw.demand().is_about_termination() { "termination: " } else { "" }
}

/// A further clause of the sentence, if there is one.
fn addition(clause: &Option<impl fmt::Display>) -> String {
    clause.as_ref().map_or(String::new(), |clause| format!("; {clause}"))
}
