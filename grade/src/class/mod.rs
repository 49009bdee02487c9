//! Grades many submissions at once.
//!
//! Each is marked in a worker process of its own, so one that crashes the verifier or exhausts memory costs only itself.
//! Each result is stored as it comes, so that a run can resume and shards can be merged.
//!
//! There are two rounds. An answer that the first could not prove equal to the solution may resemble a classmate's that
//! it did prove. So the second round compares such answers with a few proved ones.

mod plan;
mod progress;
mod worker;

use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};

use indicatif::ProgressBar;
use rayon::prelude::*;

use crate::assignment::Assignment;
use crate::exercises::{self, Job, ProvedAnswer, ResultPart};
use crate::marks::{Graded, Mark, Standing, total};
use crate::problem::{GradingProblem, Problem, Warning};
use crate::results::Gradebook;
use crate::submissions::Submission;
use progress::ProgressFolder;

pub use plan::{Plan, Shard};
pub use worker::serve;

/// How many proved answers to an exercise an undecided one is compared with.
const MAX_PROVED_ANSWERS: usize = 4;

/// Gives each submission its marks. Fails only through a fault of the assignment, the plan or the machine.
pub fn grade(assignment: &Assignment, class: &[Submission], plan: &Plan) -> Result<Gradebook, Problem> {
    let z3_version = ferritic_solver::z3_version().map_err(GradingProblem::UnusableZ3)?;
    let mut warnings = exercises::validate(assignment)?;
    let class = plan.share_of(class);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(plan.jobs.unwrap_or(0)).build();
    let pool = pool.map_err(GradingProblem::CannotStartThreads)?;

    let has_unverified_solution = warnings.iter().any(|warning| matches!(warning, Warning::UnverifiedSolution(_)));
    let grader =
        ClassGrader { has_unverified_solution, ..ClassGrader::new(assignment, plan, &z3_version, class.len()) };
    let graded = pool.install(|| grader.grade_all(&class));
    grader.bar.finish_and_clear();

    let submissions = grader.graded_anew.into_inner();
    if submissions > 0 {
        warnings.push(Warning::GradedAnew { shards: grader.shards_of_other_builds, submissions });
    }
    Ok(Gradebook::new(assignment, graded?, &warnings))
}

/// Grades the solution and the bare handout. Gives their marks, and whether the first earns all and the second nothing.
pub fn check(assignment: &Assignment, plan: &Plan) -> Result<(Gradebook, bool), Problem> {
    if assignment.solution.is_empty() {
        return Err(GradingProblem::NoSolutionToCheck.into());
    }
    let solution = Submission::of_files("solution".into(), assignment.solution.clone());
    let handout = Submission::of_files("handout".into(), assignment.handout.clone());
    let book = grade(assignment, &[solution, handout], plan)?;
    let solution_earns_all = book.submissions[0].count(Standing::Passed) == assignment.settings.exercises.len();
    let is_ready = solution_earns_all && book.submissions[1].count(Standing::Passed) == 0;
    Ok((book, is_ready))
}

/// What the threads of one run share.
struct ClassGrader<'a> {
    assignment: &'a Assignment,
    plan: &'a Plan,
    has_unverified_solution: bool,
    /// Where this run stores its results.
    progress: Option<ProgressFolder>,
    /// The folders that it merges.
    shards: Vec<ProgressFolder>,
    /// Those of them in which another release or build has stored results.
    shards_of_other_builds: Vec<PathBuf>,
    /// How many submissions a merge had to grade itself.
    graded_anew: AtomicUsize,
    bar: ProgressBar,
}

impl<'a> ClassGrader<'a> {
    fn new(assignment: &'a Assignment, plan: &'a Plan, z3_version: &str, submissions: usize) -> ClassGrader<'a> {
        let open = |folder: &PathBuf| ProgressFolder::inside(folder, z3_version);
        let shards_of_other_builds = plan.merge.iter().filter(|folder| open(folder).has_results_of_other_builds());
        ClassGrader {
            assignment,
            plan,
            has_unverified_solution: false,
            progress: plan.progress.as_ref().map(open),
            shards: plan.merge.iter().map(open).collect(),
            shards_of_other_builds: shards_of_other_builds.cloned().collect(),
            graded_anew: AtomicUsize::new(0),
            bar: ProgressBar::new(submissions as u64),
        }
    }

    fn grade_all(&self, class: &[&Submission]) -> Result<Vec<Graded>, Problem> {
        let first_round = class.par_iter().with_max_len(1).map(|submission| self.grade_one(submission, Vec::new()));
        let graded: Vec<Graded> = first_round.collect::<Result<_, _>>()?;
        // A shard sees too few proved answers to choose among them as the whole class would.
        if self.plan.shard.is_some() {
            return Ok(graded);
        }
        let proved = self.proved_answers(class, &graded);
        let second_round = class.par_iter().zip(graded).with_max_len(1);
        second_round.map(|(submission, graded)| self.grade_again(submission, graded, &proved)).collect()
    }

    /// For each programming exercise, the first few answers that were proved and are not the solution itself.
    fn proved_answers(&self, class: &[&Submission], graded: &[Graded]) -> Vec<ProvedAnswer> {
        let mut answers = Vec::new();
        for exercise in 0..self.assignment.settings.exercises.len() {
            let results = class.iter().zip(graded);
            let proved = results.filter(|(_, graded)| was_compared(&graded.exercises[exercise], Standing::Passed));
            for (submission, _) in proved.take(MAX_PROVED_ANSWERS) {
                answers.push(ProvedAnswer { exercise, files: submission.files.clone() });
            }
        }
        answers
    }

    /// Keeps the first result, unless some proved answer may decide one of its exercises.
    fn grade_again(&self, submission: &Submission, first: Graded, proved: &[ProvedAnswer]) -> Result<Graded, Problem> {
        let may_help = |answer: &&ProvedAnswer| was_compared(&first.exercises[answer.exercise], Standing::Undecided);
        let useful: Vec<ProvedAnswer> = proved.iter().filter(may_help).cloned().collect();
        if useful.is_empty() {
            return Ok(first);
        }
        self.bar.inc_length(1);
        self.grade_one(submission, useful)
    }

    fn grade_one(&self, submission: &Submission, proved_answers: Vec<ProvedAnswer>) -> Result<Graded, Problem> {
        let is_work_of_a_shard = !self.shards.is_empty() && proved_answers.is_empty();
        let job = Job {
            assignment: self.assignment.clone(),
            files: submission.files.clone(),
            proved_answers,
            has_unverified_solution: self.has_unverified_solution,
        };
        let job = serde_json::json!(job).to_string();

        let stored = self.progress.iter().chain(&self.shards).find_map(|folder| folder.load(&job));
        let parts = match stored {
            Some(parts) => parts,
            None if !is_work_of_a_shard => self.run_and_store(&job)?,
            None if self.shards_of_other_builds.is_empty() => {
                return Err(GradingProblem::InNoShard { submission: submission.name.clone() }.into());
            }
            None => {
                self.graded_anew.fetch_add(1, Ordering::Relaxed);
                self.run_and_store(&job)?
            }
        };
        self.bar.inc(1);
        Ok(self.assemble(submission, parts))
    }

    fn run_and_store(&self, job: &str) -> Result<Vec<ResultPart>, Problem> {
        let parts = worker::run(self.plan.worker_command(), job, &self.assignment.settings)?;
        if let Some(progress) = &self.progress {
            progress.store(job, &parts)?;
        }
        Ok(parts)
    }

    fn assemble(&self, submission: &Submission, parts: Vec<ResultPart>) -> Graded {
        let mut notes: Vec<String> = submission.notes.iter().map(ToString::to_string).collect();
        let mut marks = Vec::new();
        for part in parts {
            match part {
                ResultPart::Note(note) => notes.push(note),
                ResultPart::Mark(exercise, mark) => marks.push((exercise, mark)),
            }
        }
        marks.sort_by_key(|(exercise, _)| *exercise);
        let exercises: Vec<Mark> = marks.into_iter().map(|(_, mark)| mark).collect();
        let score = total(exercises.iter().map(|mark| mark.score));
        Graded { name: submission.name.clone(), score, max_score: self.assignment.max_score(), exercises, notes }
    }
}

/// Whether a verified answer was compared with the solution, and came out with this status.
fn was_compared(mark: &Mark, status: Standing) -> bool {
    mark.status == status && mark.tested.is_some()
}
