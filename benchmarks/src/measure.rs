//! Runs the rows of a table: one process for each program, one after another.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::Result;
use indicatif::{ProgressBar, ProgressStyle};

use crate::suites::{PaperFigures, Row};
use crate::{Settings, process};

pub struct Measured {
    pub name: String,
    pub paper: Option<PaperFigures>,
    pub lines: usize,
    pub vcs: usize,
    /// For each repetition, in order.
    pub seconds: Vec<f64>,
    /// Over all repetitions.
    pub stages: BTreeMap<String, f64>,
    /// The first that is not `valid`, if there is one.
    pub verdict: String,
}

impl Measured {
    pub fn is_valid(&self) -> bool {
        self.verdict == "valid"
    }
}

/// The least, the median and the greatest.
pub fn spread(seconds: &[f64]) -> [f64; 3] {
    let mut sorted = seconds.to_vec();
    sorted.sort_by(f64::total_cmp);
    let last = sorted.len() - 1;
    [sorted[0], (sorted[last / 2] + sorted[last.div_ceil(2)]) / 2.0, sorted[last]]
}

pub fn all(binary: &Path, rows: Vec<Row>, settings: &Settings) -> Result<Vec<Measured>> {
    let style = ProgressStyle::with_template("{bar:40} {pos}/{len} {msg}")?;
    let progress = ProgressBar::new(rows.len() as u64).with_style(style);
    let measured = rows.iter().enumerate().map(|(at, row)| {
        progress.set_message(row.name.clone());
        let measured = one(binary, row, settings)?;
        progress.inc(1);
        if progress.is_hidden() {
            eprintln!("[{}/{}] {}: {}", at + 1, rows.len(), row.name, measured.verdict);
        }
        Ok(measured)
    });
    let measured = measured.collect();
    progress.finish_and_clear();
    measured
}

fn one(binary: &Path, row: &Row, settings: &Settings) -> Result<Measured> {
    let files: BTreeSet<&PathBuf> = row.programs.iter().flatten().collect();
    let lines = files
        .into_iter()
        .map(|file| Ok(std::fs::read(file)?.iter().filter(|byte| **byte == b'\n').count()))
        .sum::<Result<_>>()?;
    let (name, paper, verdict) = (row.name.clone(), row.paper, "valid".into());
    let mut measured = Measured { name, paper, lines, vcs: 0, seconds: Vec::new(), stages: BTreeMap::new(), verdict };
    let flags: Vec<&str> = row.flags.iter().copied().chain(settings.flags.iter().map(String::as_str)).collect();
    for _ in 0..settings.repeat.get() {
        let start = Instant::now();
        measured.vcs = 0;
        for files in &row.programs {
            let run = process::verify(binary, &flags, files)?;
            measured.vcs += run.vcs.len();
            run.stages.into_iter().for_each(|(stage, seconds)| *measured.stages.entry(stage).or_default() += seconds);
            if measured.is_valid() {
                measured.verdict = run.verdict;
            }
        }
        measured.seconds.push(start.elapsed().as_secs_f64());
    }
    Ok(measured)
}

#[test]
fn the_median_of_an_even_count_lies_between_the_middle_two() {
    assert_eq!(spread(&[4.0, 1.0, 2.0, 10.0]), [1.0, 3.0, 10.0]);
    assert_eq!(spread(&[2.0, 1.0, 9.0]), [1.0, 2.0, 9.0]);
}
