//! Marks the exercises of one submission.

mod attempt;
mod compiled;
mod course;
mod programs;
mod salvage;
mod statement;
mod trust;

use ferritic_systemfr::syntax::Name;
use indexmap::{IndexMap, IndexSet};
use serde::{Deserialize, Serialize};

use super::{Assignment, File, Mark, Problem, Standing};
use attempt::Attempt;
use compiled::Compiled;
use course::Course;
use ferritic_prove::threads::{Workers, on_deep_stack};
use salvage::Salvage;

/// All that a submission's marks depend on.
#[derive(Serialize, Deserialize)]
pub(super) struct Job {
    pub assignment: Assignment,
    pub files: Vec<File>,
    /// Submissions that passed a programming exercise, each with the exercise's place.
    pub stones: Vec<(usize, Vec<File>)>,
}

/// Given out as soon as it is known, so that a later crash does not lose it.
#[derive(Clone, Serialize, Deserialize)]
pub(super) enum Finding {
    Note(String),
    Mark(usize, Mark),
}

/// Why an exercise is not passed.
#[derive(Clone)]
struct Shortfall {
    status: Standing,
    reason: String,
    input: Option<IndexMap<String, String>>,
    tested: Option<usize>,
}

impl Shortfall {
    fn failed(reason: String) -> Shortfall {
        Shortfall { status: Standing::Failed, reason, input: None, tested: None }
    }
}

/// Checks the assignment against its own files, and gives warnings for the instructor.
pub(super) fn validate(assignment: &Assignment) -> Result<Vec<String>, Problem> {
    ferritic_solver::z3_version().map_err(|problem| Problem(problem.to_string()))?;
    on_deep_stack(|| Workers::new(assignment.options().jobs).run(|| Course::of(assignment)?.warnings()))
}

pub(super) fn mark(job: &Job, found: &(dyn Fn(Finding) + Sync)) -> Result<(), Problem> {
    on_deep_stack(|| {
        Workers::new(job.assignment.options().jobs)
            .run(|| Course::of(&job.assignment).map(|course| mark_all(&course, job, found)))
    })
}

fn mark_all(course: &Course, job: &Job, found: &dyn Fn(Finding)) {
    let exercises = &course.assignment.settings.exercises;
    let (salvage, student) = compile(course, &job.files);
    salvage.notes.iter().cloned().map(Finding::Note).for_each(found);
    let student = match student {
        Ok(student) => student,
        Err(reason) => {
            let failed = exercises.iter().map(|exercise| Mark::new(exercise, Standing::Failed, reason.clone()));
            return failed.enumerate().for_each(|(at, mark)| found(Finding::Mark(at, mark)));
        }
    };
    let mut attempt = Attempt::new(course, &student, &salvage);
    // Programs come first, since a statement about one stands on its being right.
    let (programs, proofs): (Vec<usize>, Vec<usize>) =
        (0..exercises.len()).partition(|at| exercises[*at].equivalent_to.is_some());
    let mut unsettled: Vec<(Name, Standing)> = Vec::new();
    for at in programs.into_iter().chain(proofs) {
        let (exercise, name) = (&exercises[at], course.exercises[at]);
        let outcome = if exercise.equivalent_to.is_some() {
            let stones =
                job.stones.iter().filter(|(of, _)| *of == at).filter_map(|(_, files)| compile(course, files).1.ok());
            let agreed = attempt.agrees(name, exercise, &stones.collect::<Vec<_>>());
            unsettled.extend(agreed.as_ref().err().map(|shortfall| (name, shortfall.status)));
            agreed.map(|tested| ("proved to compute what the solution does, and to terminate", tested))
        } else {
            proof(&mut attempt, at).and_then(|about| {
                match unsettled.iter().find(|(program, _)| about.contains(program)) {
                    Some((program, status)) if course.solution.is_some() => {
                        let reason = format!("the statement is about `{program}`, which is not passed");
                        Err(Shortfall { status: *status, ..Shortfall::failed(reason) })
                    }
                    _ => Ok(("the handout's statement is proved, termination included", None)),
                }
            })
        };
        found(Finding::Mark(
            at,
            match outcome {
                Ok((reason, tested)) => Mark { tested, ..Mark::new(exercise, Standing::Passed, reason.into()) },
                Err(Shortfall { status, reason, input, tested }) => {
                    Mark { input, tested, ..Mark::new(exercise, status, reason) }
                }
            },
        ));
    }
}

fn compile(course: &Course, files: &[File]) -> (Salvage, Result<Compiled, String>) {
    let mut salvage = Salvage::of(files, &course.assignment.handout);
    let has_own = salvage.files.iter().any(|file| {
        files.iter().any(|submitted| submitted.name == file.name && submitted.text.len() == file.text.len())
    });
    let compiled = match salvage.notes.first().filter(|_| !has_own).cloned() {
        _ if files.is_empty() => Err("the submission has no Scala file that can be read".into()),
        Some(note) => Err(note),
        None => salvage
            .load(|files| Compiled::of(files, &course.roots(), &course.options))
            .map_err(|error| format!("it does not compile: {error}")),
    };
    (salvage, compiled)
}

/// Assumed statements are tried first, which spares the search for proofs that the student has not found.
fn proof(attempt: &mut Attempt, at: usize) -> Result<IndexSet<Name>, Shortfall> {
    let course = attempt.course;
    let (exercises, name) = (&course.assignment.settings.exercises, course.exercises[at]);
    let is_assumed = |other: &usize| exercises[at].assume.contains(&exercises[*other].function);
    let assumed: Vec<Name> = (0..at).filter(is_assumed).map(|other| course.exercises[other]).collect();
    let Some((student, granted)) = attempt.assuming(name, &assumed) else {
        return attempt.proves(name, &exercises[at].forbid);
    };
    let mut assuming = Attempt::new(course, &student, attempt.salvage);
    assuming.granted = granted;
    // The student may have proved more than the handout states, and used it.
    let outcome = assuming.proves(name, &exercises[at].forbid);
    outcome.or_else(|shortfall| attempt.proves(name, &exercises[at].forbid).map_err(|_| shortfall))
}
