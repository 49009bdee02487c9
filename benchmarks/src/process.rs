//! One run of ferritic, timed from start to exit.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::io::Read;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use wait4::Wait4;

#[derive(Deserialize)]
pub struct Run {
    /// `crashed` if there was no report.
    pub verdict: String,
    pub vcs: Vec<Vc>,
    #[serde(rename = "seconds")]
    pub stages: BTreeMap<String, f64>,
    #[serde(skip)]
    pub wall_seconds: f64,
    /// The peak of resident memory.
    #[serde(skip)]
    pub megabytes: f64,
}

#[derive(Deserialize)]
pub struct Vc {
    pub function: String,
    pub status: String,
    #[serde(default)]
    pub cached: bool,
}

impl Run {
    pub fn valid(self) -> Result<Run> {
        ensure!(self.verdict == "valid", "a program that must verify is {}", self.verdict);
        Ok(self)
    }
}

/// The cache is off unless the flags give it a folder.
pub fn verify(binary: &Path, flags: &[&str], files: &[impl AsRef<OsStr>]) -> Result<Run> {
    let mut command = Command::new(binary);
    let uses_cache = flags.iter().any(|flag| flag.starts_with("--cache-dir"));
    command.args(["verify", "--format=json", &format!("--vc-cache={uses_cache}")]).args(flags).arg("--").args(files);
    let (start, mut output) = (Instant::now(), Vec::new());
    let spawned = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
    let mut child = spawned.with_context(|| format!("cannot run {}", binary.display()))?;
    child.stdout.take().context("the output is piped")?.read_to_end(&mut output)?;
    let megabytes = child.wait4()?.rusage.maxrss as f64 / 1e6;
    let wall_seconds = start.elapsed().as_secs_f64();
    let crashed =
        |_| Run { verdict: "crashed".into(), vcs: Vec::new(), stages: BTreeMap::new(), wall_seconds, megabytes };
    Ok(Run { wall_seconds, megabytes, ..serde_json::from_slice(&output).unwrap_or_else(crashed) })
}
