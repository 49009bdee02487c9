//! Finds the answers in one student's program, and has what they stand on verified.
//!
//! [`AnswerChecker`] holds what all the checks of a submission share. `trust`, `statement`, `proofs` and `programs` each
//! add their own methods to it.

use ferritic_explain::FlawFinder;
use ferritic_systemfr::graph::{Node, reach};
use ferritic_systemfr::syntax::{Function, Kind, Name, Var};
use indexmap::IndexSet;

use super::compiled_assignment::CompiledAssignment;
use super::loaded_program::LoadedProgram;
use super::repair::RepairedFiles;
use crate::link::Linker;
use crate::reasons::NotPassed;

/// One student's program, held against the handout.
pub(super) struct AnswerChecker<'a> {
    pub assignment: &'a CompiledAssignment<'a>,
    pub student: &'a LoadedProgram,
    /// What the student's program was compiled from. It knows why a definition is not there.
    pub files: &'a RepairedFiles,
    /// From the handout into the student's program.
    pub linker: Linker<'a>,
    /// The functions that the grader put in for assumed statements. They are trusted, but not by the student's doing.
    pub granted: Vec<Var>,
    /// It decides each condition once, however many exercises stand on it.
    flaws: FlawFinder<'a>,
}

impl<'a> AnswerChecker<'a> {
    pub fn new(
        assignment: &'a CompiledAssignment,
        student: &'a LoadedProgram,
        files: &'a RepairedFiles,
    ) -> AnswerChecker<'a> {
        let handout = assignment.handout.with_sources();
        let everything = Node::all(student.program()).collect();
        let linker = Linker::new(handout, student.with_sources(), &assignment.student_written, everything);
        AnswerChecker { assignment, student, files, linker, granted: Vec::new(), flaws: student.flaw_finder() }
    }

    /// The student's functions of a name. There is at least one.
    pub fn answers(&self, name: Name) -> Result<Vec<&'a Function>, NotPassed> {
        let answers = self.student.functions_named(name);
        if !answers.is_empty() {
            return Ok(answers);
        }
        Err(match self.files.error_in(name) {
            Some(error) => NotPassed::AnswerDoesNotCompile { name, error },
            None if self.files.is_ignored(name) => NotPassed::AnswerIgnored(name),
            None => NotPassed::AnswerMissing(name),
        })
    }

    /// The student's functions of a name, and all that they stand on.
    pub fn reached_by_answers(&self, name: Name) -> Result<IndexSet<Node>, NotPassed> {
        let answers = self.answers(name)?.into_iter().map(|answer| Node::Function(answer.name));
        Ok(reach(self.student.program(), answers))
    }

    /// Proves the conditions of the definitions that the answer to `exercise` stands on.
    pub fn verify(&mut self, exercise: Name, reached: IndexSet<Node>) -> Result<(), NotPassed> {
        let student = self.student;
        let is_checked_or_trusted = |node: &Node| {
            student.obligations.of_node(*node).is_some()
                || node.function(student.program()).is_some_and(|function| function.library)
        };
        assert!(reached.iter().all(is_checked_or_trusted), "all that a proof stands on lies under the roots");

        let Some(flaw) = self.flaws.flaw(reached).map(Box::new) else { return Ok(()) };
        let in_helper = flaw.function != exercise.as_str();
        if flaw.demand() == Kind::Unimplemented {
            return Err(NotPassed::UnfilledHole { flaw, in_helper });
        }
        Err(NotPassed::Unverified { flaw, in_helper })
    }
}
