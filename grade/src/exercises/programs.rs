//! Decides a programming exercise: the answer must verify, and compute what the solution does.
//!
//! The solution is compiled apart, so a submission cannot call it. Its function is then linked into the student's
//! program, where `equivalence` compares the two.

use ferritic_systemfr::graph::{Node, reach};
use ferritic_systemfr::syntax::{DataId, Function, Name, Program, Var};
use rustc_hash::{FxHashMap, FxHashSet};

use super::answers::AnswerChecker;
use super::compiled_assignment::ResolvedExercise;
use super::loaded_program::LoadedProgram;
use crate::equivalence::{Comparison, Equivalence, ScalaSides, have_same_signature, is_norm_of, without_states};
use crate::link::{Linker, ProgramWithSources, has_hole};
use crate::reasons::{NotPassed, Passed};

/// A program with some functions of another added.
struct Linked {
    program: Program,
    /// The names of those functions in it.
    imported: Vec<Var>,
    /// What each data type of the other program is in it.
    types: FxHashMap<DataId, DataId>,
}

impl AnswerChecker<'_> {
    /// `classmates` are programs whose answers to this exercise are proved to agree with the solution.
    pub(super) fn check_program(
        &mut self,
        exercise: &ResolvedExercise,
        classmates: &[LoadedProgram],
    ) -> Result<Passed, NotPassed> {
        let answers = self.answers(exercise.function)?;
        let solution = self.assignment.solution.as_ref().ok_or(NotPassed::NoSolution)?;
        let model_and_norm = exercise.model.into_iter().chain(exercise.norm);
        let wanted: Vec<Var> = model_and_norm.map(|name| solution.functions_named(name)[0].name).collect();

        // Of several overloads, the answer is the first that has the model's signature.
        for answer in answers {
            let Linked { program, imported, types } =
                self.linked_with(self.student.program(), &[answer.name], solution, &wanted);
            let Some(model) = program.function(imported[0]) else { continue };
            let written = [
                solution.compilation.written_arguments(wanted[0]),
                self.student.compilation.written_arguments(answer.name),
            ];
            let domain = &without_states(model, written[0]);
            if !have_same_signature(domain, &without_states(answer, written[1])) {
                continue;
            }
            let norm = imported.get(1).copied();
            if norm.and_then(|norm| program.function(norm)).is_some_and(|norm| !is_norm_of(norm, domain)) {
                return Err(NotPassed::NormDoesNotFit);
            }
            let scala = ScalaSides {
                of_candidate: &self.student.compilation,
                of_model: &solution.compilation,
                domain: wanted[0],
                model: wanted[0],
                norm: wanted.get(1).copied(),
                linked_types: Some(&types),
            };
            let comparison = Comparison {
                program: &program,
                domain,
                model: model.name,
                candidate: answer.name,
                written,
                norm,
                scala,
                settings: &self.assignment.settings,
            };
            return self.compare(exercise, answer, comparison, classmates);
        }
        Err(NotPassed::NotComparable(exercise.function))
    }

    fn compare(
        &mut self,
        exercise: &ResolvedExercise,
        answer: &Function,
        comparison: Comparison,
        classmates: &[LoadedProgram],
    ) -> Result<Passed, NotPassed> {
        let reached = self.student.compilation.run_by(self.student.program(), [answer.name]);
        self.check_allowed(&reached, exercise.original)?;
        // A failed test makes the most useful reason, unless it failed only because a `???` is still there.
        let test_result = match comparison.test(&[]) {
            Err(difference) if !has_hole(answer) => return Err(difference.into()),
            test_result => test_result,
        };
        self.verify(exercise.function, reached)?;
        let tested = test_result?;

        let is_proved = match comparison.prove() {
            Equivalence::Proved => true,
            Equivalence::Refuted(difference) => return Err(difference.into()),
            Equivalence::Unknown => {
                classmates.iter().any(|classmate| self.equals_answer_of(classmate, exercise.function, comparison))
            }
        };
        if !is_proved {
            return Err(NotPassed::OnlyTested { tested });
        }
        let is_the_solution = comparison.model == comparison.candidate;
        Ok(Passed::EqualToSolution { tested: if is_the_solution { None } else { Some(tested) } })
    }

    /// Whether the comparison is proved with a classmate's function in place of the model.
    fn equals_answer_of(&self, classmate: &LoadedProgram, name: Name, comparison: Comparison) -> bool {
        let [theirs] = classmate.functions_named(name)[..] else { return false };
        let verified = [comparison.model, comparison.candidate];
        let Linked { program, imported, .. } =
            self.linked_with(comparison.program, &verified, classmate, &[theirs.name]);
        let Some(model) = program.function(imported[0]) else { return false };
        let written = [classmate.compilation.written_arguments(theirs.name), comparison.written[1]];
        let with_classmate = Comparison { program: &program, model: model.name, written, ..comparison };
        have_same_signature(comparison.domain, &without_states(model, written[0]))
            && matches!(with_classmate.prove(), Equivalence::Proved)
    }

    /// Adds another program's functions. They share only the definitions that
    /// `verified` reach, since the rest of `program` may have false contracts.
    fn linked_with(&self, program: &Program, verified: &[Var], other: &LoadedProgram, wanted: &[Var]) -> Linked {
        let site = Node::Function(verified[0]).span(program);
        let shared = reach(program, verified.iter().copied().map(Node::Function));
        let into = ProgramWithSources { program, ..self.student.with_sources() };
        // What a function computes is the very question here, so every body counts.
        let no_student_written = FxHashSet::default();
        let mut linker = Linker::new(other.with_sources(), into, &no_student_written, shared);
        let (program, imported) = linker.import_named(wanted, site);
        Linked { program, imported, types: linker.linked_types() }
    }
}
