//! Goes through the exercises of one submission, and gives each its mark.
//!
//! Programming exercises come first. A lemma about a function that the student wrote earns its points only if that
//! function does, since a wrong function may make the lemma easy.

use ferritic_prove::threads::{Workers, on_deep_stack};
use ferritic_systemfr::syntax::Name;

use super::answers::AnswerChecker;
use super::compiled_assignment::{CompiledAssignment, ResolvedExercise};
use super::job::{Job, ResultPart};
use super::loaded_program::LoadedProgram;
use super::repair::RepairedFiles;
use crate::assignment::Assignment;
use crate::marks::Standing;
use crate::problem::{Problem, Warning};
use crate::reasons::{NotPassed, Passed};
use crate::text_file::TextFile;

/// Checks the assignment against its own files, and gives warnings for the instructor.
pub(crate) fn validate(assignment: &Assignment) -> Result<Vec<Warning>, Problem> {
    with_compiled(assignment, true, |assignment| {
        assignment.check_forbidden_names()?;
        Ok(Vec::from_iter(assignment.verify_solution()))
    })
}

/// Calls `give_out` with each note, and then with each mark as soon as it is known.
pub(crate) fn mark(job: &Job, give_out: &(dyn Fn(ResultPart) + Sync)) -> Result<(), Problem> {
    with_compiled(&job.assignment, !job.has_unverified_solution, |assignment| {
        mark_all(assignment, job, give_out);
        Ok(())
    })
}

/// Runs on threads whose stacks are deep enough for a program's trees.
fn with_compiled<T: Send>(
    assignment: &Assignment,
    is_solution_verified: bool,
    work: impl FnOnce(&CompiledAssignment) -> Result<T, Problem> + Send,
) -> Result<T, Problem> {
    let compile_and_work = || work(&CompiledAssignment::new(assignment, is_solution_verified)?);
    on_deep_stack(|| Workers::new(assignment.options().jobs).run(compile_and_work))
}

fn mark_all(assignment: &CompiledAssignment, job: &Job, give_out: &dyn Fn(ResultPart)) {
    let (files, student) = load_submission(assignment, &job.files);
    for note in &files.notes {
        give_out(ResultPart::Note(note.to_string()));
    }
    let exercises = assignment.exercises.iter().enumerate();
    let student = match student {
        Ok(student) => student,
        Err(reason) => {
            for (at, exercise) in exercises {
                give_out(ResultPart::Mark(at, reason.mark(exercise.original)));
            }
            return;
        }
    };

    let give_mark = |at: usize, outcome: Result<Passed, NotPassed>| {
        let exercise = assignment.exercises[at].original;
        let mark = match outcome {
            Ok(reason) => reason.mark(exercise),
            Err(reason) => reason.mark(exercise),
        };
        give_out(ResultPart::Mark(at, mark));
    };
    let (programs, proofs): (Vec<_>, Vec<_>) = exercises.partition(|(_, exercise)| exercise.original.is_programming());
    let mut checker = AnswerChecker::new(assignment, &student, &files);
    let mut unpassed_programs = Vec::new();
    for (at, exercise) in programs {
        let outcome = checker.check_program(exercise, &load_classmates(assignment, job, at));
        // Without the solution no program can pass, and that must not keep a student from trying their proofs.
        if let Err(reason) = &outcome
            && assignment.solution.is_some()
        {
            unpassed_programs.push((exercise.function, reason.status()));
        }
        give_mark(at, outcome);
    }
    for (at, exercise) in proofs {
        give_mark(at, decide_proof(&mut checker, exercise, &unpassed_programs));
    }
}

fn decide_proof(
    checker: &mut AnswerChecker,
    exercise: &ResolvedExercise,
    unpassed_programs: &[(Name, Standing)],
) -> Result<Passed, NotPassed> {
    let subjects = checker.check_proof(exercise)?;
    match unpassed_programs.iter().find(|(program, _)| subjects.contains(program)) {
        Some(&(program, status)) => Err(NotPassed::AboutUnpassedProgram { program, status }),
        None => Ok(Passed::StatementProved),
    }
}

/// The files are given back even if they make no program, for the sake of their notes.
fn load_submission(
    assignment: &CompiledAssignment,
    submitted: &[TextFile],
) -> (RepairedFiles, Result<LoadedProgram, NotPassed>) {
    let mut files = RepairedFiles::choose(submitted, &assignment.original.handout);
    let program = if submitted.is_empty() {
        Err(NotPassed::NoScalaFile)
    } else if !files.has_submitted_file
        && let Some(note) = files.notes.first()
    {
        Err(NotPassed::NoUsableFile(Box::new(note.clone())))
    } else {
        let loaded = files.load(&assignment.roots, &assignment.options);
        loaded.map_err(|error| NotPassed::SubmissionDoesNotCompile(Box::new(error)))
    };
    (files, program)
}

/// The programs of the classmates who passed the exercise at this place.
fn load_classmates(assignment: &CompiledAssignment, job: &Job, exercise: usize) -> Vec<LoadedProgram> {
    let mut classmates = Vec::new();
    for answer in job.proved_answers.iter().filter(|answer| answer.exercise == exercise) {
        if let (_, Ok(program)) = load_submission(assignment, &answer.files) {
            classmates.push(program);
        }
    }
    classmates
}
