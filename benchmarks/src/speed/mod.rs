//! Takes the measurements of speed in `docs/evaluation.md`.
//!
//! Each gives one sentence, and they are printed as the rows of that page's table.

mod baseline;
mod editor;
mod generated;
mod published;
mod setup;

use std::process::ExitCode;

use anyhow::{Result, ensure};

pub use setup::Setup;

type Measurement = fn(&Setup) -> Result<String>;

const MEASUREMENTS: [(&str, Measurement); 11] = [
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

/// A measurement that cannot be taken says why, and the others go on.
pub fn run(setup: &Setup, only: &str) -> Result<ExitCode> {
    let chosen: Vec<_> = MEASUREMENTS.iter().filter(|(name, _)| name.contains(only)).collect();
    ensure!(!chosen.is_empty(), "no measure's name contains `{only}`");
    let mut status = ExitCode::SUCCESS;
    println!("| measure | result |\n|---|---|");
    for (name, measure) in chosen {
        match measure(setup) {
            Ok(result) => println!("| {name} | {result} |"),
            Err(problem) => {
                println!("| {name} | FAILED: {problem:#} |");
                status = ExitCode::FAILURE;
            }
        }
    }
    Ok(status)
}
