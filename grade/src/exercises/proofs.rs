//! Decides a proof exercise: the answer must state what the handout does, and verify with all that it stands on.
//!
//! An exercise may assume earlier ones. The student's answers to those are then replaced by the handout's statements,
//! taken on trust, so that one lemma which they could not prove does not cost every later exercise too.

use ferritic_systemfr::graph::{Node, reach};
use ferritic_systemfr::syntax::{Function, Name, Var};
use indexmap::IndexSet;

use super::answers::AnswerChecker;
use super::compiled_assignment::ResolvedExercise;
use super::loaded_program::LoadedProgram;
use super::statement::statement_of;
use crate::link::{Linker, ProgramWithSources, redefined};
use crate::reasons::NotPassed;

/// A student's program with assumed statements in place of their answers.
struct WithAssumptions {
    student: LoadedProgram,
    /// Those statements, and the definitions that were copied in for them.
    granted: Vec<Var>,
}

impl AnswerChecker<'_> {
    /// Gives the functions that the statement is about and the student wrote.
    pub(super) fn check_proof(&mut self, exercise: &ResolvedExercise) -> Result<IndexSet<Name>, NotPassed> {
        // Assuming comes first, which spares the search for proofs that the student has not found.
        let Some(WithAssumptions { student, granted }) = self.with_assumptions(exercise) else {
            return self.check_proof_as_written(exercise);
        };
        let mut assuming = AnswerChecker::new(self.assignment, &student, self.files);
        assuming.granted = granted;
        match assuming.check_proof_as_written(exercise) {
            Ok(subjects) => Ok(subjects),
            // The student may have proved more of an earlier lemma than the handout states, and used it.
            Err(reason) => self.check_proof_as_written(exercise).or(Err(reason)),
        }
    }

    fn check_proof_as_written(&mut self, exercise: &ResolvedExercise) -> Result<IndexSet<Name>, NotPassed> {
        // Trust is looked for first too, since it makes a plainer reason than a statement that it has changed.
        self.check_allowed(&self.reached_by_answers(exercise.function)?, exercise.original)?;

        let mut must_keep_statement = IndexSet::from([exercise.function]);
        let mut roots = Vec::new();
        let mut next = 0;
        while let Some(&name) = must_keep_statement.get_index(next) {
            let uses = self.check_statement(name)?;
            roots.extend(uses.definitions);
            must_keep_statement.extend(uses.student_written);
            next += 1;
        }

        let reached = reach(self.student.program(), roots);
        self.check_allowed(&reached, exercise.original)?;
        self.verify(exercise.function, reached)?;
        must_keep_statement.shift_remove(&exercise.function);
        Ok(must_keep_statement)
    }

    /// `None` if the answer uses none of the exercises that it may assume, or if their statements do not fit its calls.
    fn with_assumptions(&self, exercise: &ResolvedExercise) -> Option<WithAssumptions> {
        let handout = &self.assignment.handout;
        let original = self.student.program();
        let reached = self.reached_by_answers(exercise.function).ok()?;

        let mut program = original.clone();
        let mut granted = Vec::new();
        for answer in self.student.own_functions() {
            if !exercise.assumed.contains(&answer.name.name) || !reached.contains(&Node::Function(answer.name)) {
                continue;
            }
            let [given] = handout.functions_named(answer.name.name)[..] else { continue };
            let into = ProgramWithSources { program: &program, ..self.student.with_sources() };
            let everything = Node::all(&program).collect();
            let mut linker = Linker::new(handout.with_sources(), into, &self.assignment.student_written, everything);
            let (linked, statement) = linker.import(&statement_of(handout.program(), given), answer.span);
            program = redefined(&linked, Function { name: answer.name, library: true, ..statement });
            granted.push(answer.name);
        }
        if granted.is_empty() {
            return None;
        }
        let copies = program.functions().filter(|function| original.function(function.name).is_none());
        granted.extend(copies.map(|function| function.name));
        let student = self.student.rechecked(program, &self.assignment.roots).ok()?;
        Some(WithAssumptions { student, granted })
    }
}
