//! `ferritic grade` and its steps.
//!
//! The grader marks each submission in a process of its own. That process is this program again, with the hidden step
//! `worker`.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::{Args, Subcommand};
use ferritic::Report;
use ferritic::grade::{self, Assignment, Gradebook, Plan, Shard, Submission};

use super::console::{print, tell};
use super::output::Format;
use super::problem::CommandProblem;
use super::status;

#[derive(Args)]
#[command(subcommand_negates_reqs = true, args_override_self = true)]
pub struct GradingFlags {
    #[command(subcommand)]
    step: Option<GradingStep>,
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
enum GradingStep {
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

impl GradingFlags {
    /// Gives the exit status. Under `--format=json`, a problem is also printed as a report, for a script to read.
    pub fn run(&self) -> Result<u8, CommandProblem> {
        let outcome = self.run_step();
        if let Err(problem) = &outcome
            && self.format == Format::Json
        {
            print(&(Report::bad_usage(problem.to_string()).to_json() + "\n"));
        }
        outcome
    }

    fn run_step(&self) -> Result<u8, CommandProblem> {
        match &self.step {
            None => {
                let (Some(assignment), Some(submissions)) = (&self.assignment, &self.submissions) else {
                    unreachable!("clap demands both paths when there is no step")
                };
                self.grade_class(assignment, submissions, &self.plan()?)?;
            }
            Some(GradingStep::Merge { assignment, submissions, shards }) => {
                let mut plan = self.plan()?;
                plan.merge = shards.clone();
                self.grade_class(assignment, submissions, &plan)?;
            }
            Some(GradingStep::Init { handout }) => print(&format!("wrote {}\n", grade::draft(handout)?.display())),
            Some(GradingStep::Check { assignment }) => return self.check(assignment),
            Some(GradingStep::One { assignment, submission, gradescope }) => {
                self.grade_one(assignment, submission, gradescope.as_deref())?;
            }
            Some(GradingStep::Worker) => grade::serve()?,
        }
        Ok(status::SUCCESS)
    }

    fn plan(&self) -> Result<Plan, CommandProblem> {
        let this_program = std::env::current_exe().map_err(CommandProblem::UnknownOwnPath)?;
        let mut plan = Plan::new(this_program, vec!["grade".into(), "worker".into()]);
        plan.jobs = self.jobs.map(NonZeroUsize::get);
        plan.progress = self.out.clone();
        plan.shard = self.shard;
        Ok(plan)
    }

    fn grade_class(&self, assignment: &Path, submissions: &Path, plan: &Plan) -> Result<(), CommandProblem> {
        let book = grade::grade(&Assignment::read(assignment)?, &Submission::read_class(submissions)?, plan)?;
        self.show(&book, &book.to_table());
        // A shard's gradebook would look like that of the whole class.
        if let Some(folder) = &self.out
            && plan.shard.is_none()
        {
            book.write_to(folder)?;
        }
        Ok(())
    }

    fn check(&self, assignment: &Path) -> Result<u8, CommandProblem> {
        let (book, is_ready) = grade::check(&Assignment::read(assignment)?, &self.plan()?)?;
        let verdict = if is_ready { "ready: the solution earns" } else { "not ready: the solution must earn" };
        let feedback: String = book.submissions.iter().map(|graded| graded.feedback() + "\n").collect();
        self.show(&book, &format!("{feedback}{verdict} everything, and the handout nothing\n"));
        Ok(if is_ready { status::SUCCESS } else { status::FAILURE })
    }

    fn grade_one(&self, assignment: &Path, submission: &Path, gradescope: Option<&Path>) -> Result<(), CommandProblem> {
        let assignment = Assignment::read_as_student(assignment)?;
        let book = grade::grade(&assignment, &[Submission::read(submission)?], &self.plan()?)?;
        let graded = &book.submissions[0];
        self.show(&book, &graded.feedback());
        if let Some(file) = gradescope {
            std::fs::write(file, graded.to_gradescope())
                .map_err(|error| CommandProblem::CannotWriteGradescope { file: file.into(), error })?;
        }
        Ok(())
    }

    fn show(&self, book: &Gradebook, for_people: &str) {
        for warning in &book.warnings {
            tell(format_args!("warning: {warning}"));
        }
        match self.format {
            Format::Human => print(for_people),
            Format::Json => print(&book.to_json()),
        }
    }
}
