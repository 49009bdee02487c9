//! How the grading of a class is spread over processes, runs and machines.

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::Command;
use std::str::FromStr;

use crate::problem::GradingProblem;

/// How to spread the work. None of this changes a mark.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Plan {
    /// A program that calls [`serve`](crate::serve), and its arguments.
    pub worker: (PathBuf, Vec<OsString>),
    /// How many submissions are graded at once; one for each core if `None`.
    pub jobs: Option<usize>,
    /// Where each result is kept as it comes, and looked for first.
    pub progress: Option<PathBuf>,
    /// The share of the class to grade; all of it if `None`.
    pub shard: Option<Shard>,
    /// The progress folders of shards, which must hold a result for every submission. If another release or build of
    /// ferritic wrote in one, the submissions with no result of this build are graded anew.
    pub merge: Vec<PathBuf>,
}

/// Every `count`th submission, from the `index`th; written `I/N`, counting from 1.
#[derive(Clone, Copy, Debug)]
pub struct Shard {
    index: usize,
    count: usize,
}

impl Plan {
    /// Grades the whole class on all cores, and stores nothing.
    pub fn new(worker: PathBuf, arguments: Vec<OsString>) -> Plan {
        Plan { worker: (worker, arguments), jobs: None, progress: None, shard: None, merge: Vec::new() }
    }

    pub(super) fn worker_command(&self) -> Command {
        let (program, arguments) = &self.worker;
        let mut command = Command::new(program);
        command.args(arguments);
        command
    }

    /// The members of a class that this run grades.
    pub(super) fn share_of<'c, T>(&self, class: &'c [T]) -> Vec<&'c T> {
        let Shard { index, count } = self.shard.unwrap_or(Shard { index: 1, count: 1 });
        class.iter().skip(index - 1).step_by(count).collect()
    }
}

impl Shard {
    fn parse(text: &str) -> Option<Shard> {
        let (index, count) = text.split_once('/')?;
        let shard = Shard { index: index.parse().ok()?, count: count.parse().ok()? };
        (1..=shard.count).contains(&shard.index).then_some(shard)
    }
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Shard, String> {
        Shard::parse(text).ok_or_else(|| GradingProblem::MalformedShard.to_string())
    }
}
