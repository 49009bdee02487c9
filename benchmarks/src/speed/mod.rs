//! The measures of speed in `docs/evaluation.md`, one line each.

mod baseline;
mod editor;
mod generated;
mod published;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Result, ensure};

use crate::checkout::{self, Checkout};

pub struct Bench<'a> {
    pub binary: &'a Path,
    pub stainless: Option<PathBuf>,
    pub z3: PathBuf,
    pub scratch: &'a Path,
}

type Measure = fn(&Bench) -> Result<String>;

const MEASURES: [(&str, Measure); 11] = [
    ("table", published::table),
    ("false programs", published::false_programs),
    ("seeds", published::seeds),
    ("Z3 alone", baseline::against_z3),
    ("small file", generated::small_file),
    ("threads", generated::threads),
    ("large program", generated::large_program),
    ("long function", generated::long_function),
    ("branches", generated::branches),
    ("cache", generated::edit_with_cache),
    ("editor", editor::edit_to_diagnostic),
];

/// A measure that cannot be taken says why, and the others go on.
pub fn run(bench: &Bench, only: &str) -> Result<ExitCode> {
    let chosen: Vec<_> = MEASURES.iter().filter(|(name, _)| name.contains(only)).collect();
    ensure!(!chosen.is_empty(), "no measure's name contains `{only}`");
    let mut status = ExitCode::SUCCESS;
    println!("| measure | result |\n|---|---|");
    for (name, measure) in chosen {
        let result = measure(bench).unwrap_or_else(|problem| {
            status = ExitCode::FAILURE;
            format!("FAILED: {problem:#}")
        });
        println!("| {name} | {result} |");
    }
    Ok(status)
}

impl Bench<'_> {
    fn checkout(&self) -> Result<Checkout> {
        Checkout::open(self.stainless.clone(), checkout::PAPER)
    }

    /// The files of each program of the paper's table.
    fn table_programs(&self) -> Result<Vec<Vec<PathBuf>>> {
        let rows = crate::suites::paper_table(&self.checkout()?, self.scratch)?;
        Ok(rows.into_iter().flat_map(|row| row.programs).collect())
    }
}
