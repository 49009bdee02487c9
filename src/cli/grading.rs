//! `ferritic grade` and its steps.

use std::error::Error;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::{Args, Subcommand};
use ferritic::Verdict;
use ferritic::grade::{self, Assignment, Gradebook, Plan, Shard, Submission};

use super::output::{Format, print, tell};

#[derive(Args)]
#[command(subcommand_negates_reqs = true, args_override_self = true)]
pub struct Grading {
    #[command(subcommand)]
    step: Option<Step>,
    /// A folder with assignment.toml
    #[arg(required = true)]
    assignment: Option<PathBuf>,
    /// A folder or a zip, with a .scala file, a folder or a zip for each student
    #[arg(required = true)]
    submissions: Option<PathBuf>,
    /// Write the gradebook, the class page and the feedback there; a run with the same folder resumes
    #[arg(long, value_name = "DIR", global = true)]
    out: Option<PathBuf>,
    /// Grade only the Ith of N shares of the class, for `merge` to join
    #[arg(long, value_name = "I/N", requires = "out")]
    shard: Option<Shard>,
    /// Submissions graded at once [default: one for each core]
    #[arg(long, value_name = "N", global = true)]
    jobs: Option<NonZeroUsize>,
    #[arg(long, default_value = "human", global = true)]
    format: Format,
}

#[derive(Subcommand)]
enum Step {
    /// Draft assignment.toml beside a handout
    Init {
        #[arg(required = true, value_name = "FILE")]
        handout: Vec<PathBuf>,
    },
    /// Confirm that the solution earns everything, and the bare handout nothing
    Check { assignment: PathBuf },
    /// Grade one file, folder or zip, and print its feedback
    One {
        assignment: PathBuf,
        submission: PathBuf,
        /// Also write Gradescope's results.json there
        #[arg(long, value_name = "FILE")]
        gradescope: Option<PathBuf>,
    },
    /// Join the results of shards
    Merge {
        assignment: PathBuf,
        submissions: PathBuf,
        /// What the shards were given as --out
        #[arg(required = true, value_name = "DIR")]
        shards: Vec<PathBuf>,
    },
    #[command(hide = true)]
    Worker,
}

type Status = Result<u8, Box<dyn Error>>;

impl Grading {
    pub fn run(&self) -> u8 {
        self.step().unwrap_or_else(|problem| {
            if self.format == Format::Json {
                print(&(ferritic::Report::bad_usage(problem.to_string()).to_json() + "\n"));
            }
            tell(&format!("error: {problem}"));
            Verdict::Rejected.exit_status()
        })
    }

    fn step(&self) -> Status {
        let mut plan = Plan::new(std::env::current_exe()?, vec!["grade".into(), "worker".into()]);
        (plan.jobs, plan.progress, plan.shard) = (self.jobs.map(NonZeroUsize::get), self.out.clone(), self.shard);
        match (&self.step, self.assignment.as_ref().zip(self.submissions.as_ref())) {
            (None, Some((assignment, submissions))) => self.class(assignment, submissions, &plan),
            (Some(Step::Merge { assignment, submissions, shards }), _) => {
                plan.merge = shards.clone();
                self.class(assignment, submissions, &plan)
            }
            (Some(Step::Init { handout }), _) => {
                print(&format!("wrote {}\n", grade::draft(handout)?.display()));
                Ok(0)
            }
            (Some(Step::Check { assignment }), _) => {
                let (book, is_sound) = grade::check(&Assignment::read(assignment)?, &plan)?;
                let verdict = if is_sound { "ready: the solution earns" } else { "not ready: the solution must earn" };
                let both: String = book.submissions.iter().map(|graded| graded.feedback() + "\n").collect();
                self.show(&book, format!("{both}{verdict} everything, and the handout nothing\n"));
                Ok((!is_sound).into())
            }
            (Some(Step::One { assignment, submission, gradescope }), _) => {
                let book =
                    grade::grade(&Assignment::read_as_student(assignment)?, &[Submission::read(submission)?], &plan)?;
                self.show(&book, book.submissions[0].feedback());
                if let Some(file) = gradescope {
                    let written = std::fs::write(file, book.submissions[0].to_gradescope());
                    written.map_err(|error| format!("{}: {error}", file.display()))?;
                }
                Ok(0)
            }
            (Some(Step::Worker), _) => Ok(grade::serve().map(|()| 0)?),
            (None, None) => unreachable!("clap demands both paths when there is no step"),
        }
    }

    fn class(&self, assignment: &Path, submissions: &Path, plan: &Plan) -> Status {
        let book = grade::grade(&Assignment::read(assignment)?, &Submission::read_class(submissions)?, plan)?;
        self.show(&book, book.to_table());
        self.out.iter().filter(|_| plan.shard.is_none()).try_for_each(|folder| book.write_to(folder))?;
        Ok(0)
    }

    fn show(&self, book: &Gradebook, text: String) {
        book.warnings.iter().for_each(|warning| tell(&format!("warning: {warning}")));
        print(&if self.format == Format::Json { book.to_json() } else { text });
    }
}
