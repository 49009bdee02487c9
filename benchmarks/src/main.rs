//! Takes every measurement in `docs/evaluation.md`, by running the ferritic binary as a user would.
//!
//! It links none of ferritic's crates, so it can measure any release. The suites `table`, `projects` and `programs` print
//! a table of lines, conditions, times and verdicts. Each of the others has a module of its name.

mod arguments;
mod checkout;
mod class;
mod equivalence;
mod formats;
mod induction;
mod measure;
mod plot;
mod process;
mod speed;
mod statistics;
mod suites;
mod workspace;

use std::path::Path;
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use clap::Parser;

use arguments::{Locations, Suite, TableOptions};
use checkout::Checkout;
use formats::Table;
use measure::MeasuredRow;
use suites::Row;

fn main() -> Result<ExitCode> {
    let scratch = tempfile::tempdir()?;
    let scratch = scratch.path();
    match Suite::parse() {
        Suite::Table { stainless, options } => {
            let checkout = Checkout::open(stainless, checkout::PAPER)?;
            run_table(suites::paper_table(&checkout, scratch)?, &options)
        }
        Suite::Projects { bolts, options } => {
            run_table(suites::case_studies(&Checkout::open(bolts, checkout::CASE_STUDIES)?, scratch)?, &options)
        }
        Suite::Programs { options } => {
            run_table(suites::own_programs(&workspace::root().join("benchmarks/programs"))?, &options)
        }
        Suite::Speed { locations: Locations { stainless, binary }, only, z3 } => {
            speed::run(&speed::Setup { binary: &workspace::binary(binary)?, stainless, z3, scratch }, &only)
        }
        Suite::Induction(Locations { stainless, binary }) => {
            let rows = suites::paper_table(&Checkout::open(stainless, checkout::PAPER)?, scratch)?;
            induction::run(&workspace::binary(binary)?, &rows)
        }
        Suite::Equivalence(Locations { stainless, binary }) => {
            let checkout = Checkout::open(stainless, checkout::RECENT)?;
            equivalence::run(&workspace::binary(binary)?, &checkout, scratch)
        }
        Suite::Class { students, binary } => class::run(&workspace::binary(binary)?, students, scratch),
    }
}

/// Fails unless every row is valid.
fn run_table(mut rows: Vec<Row>, options: &TableOptions) -> Result<ExitCode> {
    rows.retain(|row| row.name.contains(&options.only));
    ensure!(!rows.is_empty(), "no row's name contains `{}`", options.only);
    let results = measure::all(&workspace::binary(options.binary.clone())?, &rows, options)?;
    let table = Table::of(&results);
    let markdown = format!("{}\n{}\n", table.markdown(), formats::time_by_stage(&results));
    print!("{markdown}");
    if let Some(folder) = &options.out {
        std::fs::create_dir_all(folder).with_context(|| format!("cannot make {}", folder.display()))?;
        write(folder, "table.md", &markdown)?;
        write(folder, "table.csv", &table.csv()?)?;
        write(folder, "table.tex", &table.latex())?;
        write(folder, "table.svg", &plot::svg(&results)?)?;
    }
    Ok(if results.iter().all(MeasuredRow::is_valid) { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn write(folder: &Path, name: &str, text: &str) -> Result<()> {
    std::fs::write(folder.join(name), text).with_context(|| format!("cannot write {name} in {}", folder.display()))
}
