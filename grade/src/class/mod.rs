//! Grades many submissions at once, each in a worker process.

mod progress;
mod worker;

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::Command;

use indicatif::ProgressBar;
use itertools::Itertools;
use rayon::prelude::*;

use super::exercises::{self, Finding, Job};
use super::{Assignment, File, Gradebook, Graded, Problem, Standing, Submission, total};

pub use worker::serve;

/// How many proved answers to an exercise an undecided one is compared with.
const MAX_STONES: usize = 4;

/// How to spread the work. None of this changes a mark.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Plan {
    /// A program that calls [`serve`], and its arguments.
    pub worker: (PathBuf, Vec<OsString>),
    /// One for each core if `None`.
    pub jobs: Option<usize>,
    /// Where each result is kept as it comes, and looked for first.
    pub progress: Option<PathBuf>,
    pub shard: Option<Shard>,
    /// The progress folders of shards, which must hold a result for every submission.
    pub merge: Vec<PathBuf>,
}

/// Every `count`th submission, from the `index`th; written `I/N`, counting from 1.
#[derive(Clone, Copy, Debug)]
pub struct Shard {
    index: usize,
    count: usize,
}

impl std::str::FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Shard, String> {
        let numbers = text.split_once('/').and_then(|(index, count)| index.parse().ok().zip(count.parse().ok()));
        let shard = numbers.map(|(index, count)| Shard { index, count });
        shard.filter(|it| (1..=it.count).contains(&it.index)).ok_or("write I/N, with I from 1 to N".into())
    }
}

impl Plan {
    pub fn new(worker: PathBuf, arguments: Vec<OsString>) -> Plan {
        Plan { worker: (worker, arguments), jobs: None, progress: None, shard: None, merge: Vec::new() }
    }
}

pub fn grade(assignment: &Assignment, class: &[Submission], plan: &Plan) -> Result<Gradebook, Problem> {
    let warnings = exercises::validate(assignment)?;
    let shard = plan.shard.unwrap_or(Shard { index: 1, count: 1 });
    let class = class.iter().skip(shard.index - 1).step_by(shard.count).collect_vec();
    let pool = rayon::ThreadPoolBuilder::new().num_threads(plan.jobs.unwrap_or(0)).build();
    let pool = pool.map_err(|error| Problem(error.to_string()))?;
    let bar = ProgressBar::new(class.len() as u64);
    let one = |submission: &Submission, stones| grade_one(assignment, submission, stones, plan).inspect(|_| bar.inc(1));
    let graded = pool.install(|| {
        let first = class.par_iter().with_max_len(1).map(|submission| one(submission, Vec::new()));
        let first: Vec<Graded> = first.collect::<Result<_, _>>()?;
        // A shard sees too few proved answers to choose among them as the whole class would.
        let stones = if plan.shard.is_some() { Vec::new() } else { stepping_stones(&class, &first) };
        let again = class.par_iter().zip(first).with_max_len(1).map(|(submission, graded)| {
            let is_open =
                |at: usize| graded.exercises[at].status == Standing::Undecided && graded.exercises[at].tested.is_some();
            let useful = stones.iter().filter(|(at, _)| is_open(*at)).cloned().collect_vec();
            bar.inc_length((!useful.is_empty()).into());
            if useful.is_empty() { Ok(graded) } else { one(submission, useful) }
        });
        again.collect::<Result<Vec<Graded>, Problem>>()
    });
    bar.finish_and_clear();
    Ok(Gradebook::new(assignment, graded?, warnings))
}

/// Grades the solution and the bare handout. Gives their marks, and whether the first earns all and the second nothing.
pub fn check(assignment: &Assignment, plan: &Plan) -> Result<(Gradebook, bool), Problem> {
    if assignment.solution.is_empty() {
        return Err(Problem("the assignment has no `solution` to check".into()));
    }
    let both = [("solution", &assignment.solution), ("handout", &assignment.handout)];
    let both = both.map(|(name, files)| Submission { name: name.into(), files: files.clone(), notes: Vec::new() });
    let book = grade(assignment, &both, plan)?;
    let passed =
        |at: usize| book.submissions[at].exercises.iter().filter(|mark| mark.status == Standing::Passed).count();
    let is_sound = passed(0) == assignment.settings.exercises.len() && passed(1) == 0;
    Ok((book, is_sound))
}

/// For each programming exercise, the first few answers that were proved and are not the solution itself.
fn stepping_stones(class: &[&Submission], graded: &[Graded]) -> Vec<(usize, Vec<File>)> {
    let count = graded.first().map_or(0, |first| first.exercises.len());
    let of_exercise = |at: usize| {
        let proved = class.iter().zip(graded).filter(move |(_, graded)| {
            graded.exercises[at].status == Standing::Passed && graded.exercises[at].tested.is_some()
        });
        proved.map(move |(submission, _)| (at, submission.files.clone())).take(MAX_STONES)
    };
    (0..count).flat_map(of_exercise).collect()
}

fn grade_one(
    assignment: &Assignment,
    submission: &Submission,
    stones: Vec<(usize, Vec<File>)>,
    plan: &Plan,
) -> Result<Graded, Problem> {
    let must_be_known = !plan.merge.is_empty() && stones.is_empty();
    let job =
        serde_json::json!(Job { assignment: assignment.clone(), files: submission.files.clone(), stones }).to_string();
    let findings = match plan.progress.iter().chain(&plan.merge).find_map(|folder| progress::recall(folder, &job)) {
        Some(known) => known,
        None if must_be_known => {
            return Err(Problem(format!("no shard has graded `{}` as it is now", submission.name)));
        }
        None => {
            let mut command = Command::new(&plan.worker.0);
            command.args(&plan.worker.1);
            let findings = worker::run(command, &job, &assignment.settings)?;
            plan.progress.iter().try_for_each(|folder| progress::keep(folder, &job, &findings))?;
            findings
        }
    };
    let (mut marks, mut notes) = (Vec::new(), submission.notes.clone());
    for finding in findings {
        match finding {
            Finding::Note(note) => notes.push(note),
            Finding::Mark(at, mark) => marks.push((at, mark)),
        }
    }
    let exercises = marks.into_iter().sorted_by_key(|(at, _)| *at).map(|(_, mark)| mark).collect_vec();
    let score = total(exercises.iter().map(|mark| mark.score));
    Ok(Graded { name: submission.name.clone(), score, max_score: assignment.max_score(), exercises, notes })
}
