//! Runs ferritic once, reads its JSON report, and measures the process from start to exit.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::fmt;
use std::io::Read;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use wait4::Wait4;

/// The parts of a report that are measured, and what the process cost.
#[derive(Default, Deserialize)]
pub struct Run {
    pub verdict: Outcome,
    pub vcs: Vec<ReportedCondition>,
    #[serde(rename = "seconds")]
    pub stage_seconds: BTreeMap<String, f64>,
    #[serde(skip)]
    pub wall_seconds: f64,
    /// The peak of resident memory in the largest process: ferritic's own, or one of Z3's.
    #[serde(skip)]
    pub megabytes: f64,
}

#[derive(Deserialize)]
pub struct ReportedCondition {
    pub function: String,
    pub status: Outcome,
    #[serde(default)]
    pub cached: bool,
}

/// The verdict on a program. A single condition has one of the first three.
#[derive(Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Outcome {
    Valid,
    Invalid,
    Unknown,
    Rejected,
    /// There was no report.
    #[default]
    Crashed,
}

impl Run {
    /// The time of a program that does not verify would measure something else.
    pub fn expect_valid(self) -> Result<Run> {
        ensure!(self.verdict == Outcome::Valid, "a program that must verify is {}", self.verdict);
        Ok(self)
    }

    pub fn unproved(&self) -> impl Iterator<Item = &ReportedCondition> {
        self.vcs.iter().filter(|vc| vc.status != Outcome::Valid)
    }
}

/// The cache is off unless the flags give it a folder.
pub fn verify(binary: &Path, flags: &[&str], files: &[impl AsRef<OsStr>]) -> Result<Run> {
    let uses_cache = flags.iter().any(|flag| flag.starts_with("--cache-dir"));
    let mut command = Command::new(binary);
    command.args(["verify", "--format=json", &format!("--vc-cache={uses_cache}")]).args(flags).arg("--").args(files);
    command.stdout(Stdio::piped()).stderr(Stdio::null());

    let start = Instant::now();
    let mut child = command.spawn().with_context(|| format!("cannot run {}", binary.display()))?;
    let mut output = Vec::new();
    child.stdout.take().context("the output is piped")?.read_to_end(&mut output)?;
    let megabytes = child.wait4()?.rusage.maxrss as f64 / 1e6;
    let wall_seconds = start.elapsed().as_secs_f64();
    Ok(Run { wall_seconds, megabytes, ..serde_json::from_slice(&output).unwrap_or_default() })
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Outcome::Valid => "valid",
            Outcome::Invalid => "invalid",
            Outcome::Unknown => "unknown",
            Outcome::Rejected => "rejected",
            Outcome::Crashed => "crashed",
        })
    }
}
