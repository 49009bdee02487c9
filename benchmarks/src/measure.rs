//! Runs the rows of a table.
//!
//! Each program gets a process of its own, and they run one after another. So a time includes starting up, as it does for
//! a user, and no run competes with another for the cores.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::Result;
use indicatif::{ProgressBar, ProgressStyle};

use crate::arguments::TableOptions;
use crate::process::{self, Outcome};
use crate::suites::{PaperFigures, Row};

pub struct MeasuredRow {
    pub name: String,
    pub paper: Option<PaperFigures>,
    pub lines: usize,
    pub vcs: usize,
    /// For each repetition, in order.
    pub seconds: Vec<f64>,
    /// Over all repetitions, by the stage's key in the JSON report.
    pub stage_seconds: BTreeMap<String, f64>,
    /// The first that is not `valid`, if there is one.
    pub verdict: Outcome,
}

impl MeasuredRow {
    pub fn is_valid(&self) -> bool {
        self.verdict == Outcome::Valid
    }
}

pub fn all(binary: &Path, rows: &[Row], options: &TableOptions) -> Result<Vec<MeasuredRow>> {
    let style = ProgressStyle::with_template("{bar:40} {pos}/{len} {msg}")?;
    let progress = ProgressBar::new(rows.len() as u64).with_style(style);
    let mut results = Vec::new();
    for row in rows {
        progress.set_message(row.name.clone());
        let measured = measure_row(binary, row, options)?;
        progress.inc(1);
        // A log gets a line for each row instead of the bar.
        if progress.is_hidden() {
            eprintln!("[{}/{}] {}: {}", results.len() + 1, rows.len(), row.name, measured.verdict);
        }
        results.push(measured);
    }
    progress.finish_and_clear();
    Ok(results)
}

fn measure_row(binary: &Path, row: &Row, options: &TableOptions) -> Result<MeasuredRow> {
    let mut measured = MeasuredRow {
        name: row.name.clone(),
        paper: row.paper,
        lines: count_lines(row)?,
        vcs: 0,
        seconds: Vec::new(),
        stage_seconds: BTreeMap::new(),
        verdict: Outcome::Valid,
    };
    let flags: Vec<&str> = row.flags.iter().chain(&options.flags).map(String::as_str).collect();
    for _ in 0..options.repeat.get() {
        let start = Instant::now();
        measured.vcs = 0;
        for files in &row.programs {
            let run = process::verify(binary, &flags, files)?;
            measured.vcs += run.vcs.len();
            for (stage, seconds) in run.stage_seconds {
                *measured.stage_seconds.entry(stage).or_default() += seconds;
            }
            if measured.is_valid() {
                measured.verdict = run.verdict;
            }
        }
        measured.seconds.push(start.elapsed().as_secs_f64());
    }
    Ok(measured)
}

/// A file that several programs of the row share counts once.
fn count_lines(row: &Row) -> Result<usize> {
    let files: BTreeSet<&PathBuf> = row.programs.iter().flatten().collect();
    let mut lines = 0;
    for file in files {
        lines += std::fs::read(file)?.iter().filter(|byte| **byte == b'\n').count();
    }
    Ok(lines)
}
