//! Runs the ferritic binary on a suite of programs, and prints a table of lines, conditions, times and verdicts.

mod checkout;
mod class;
mod equivalence;
mod formats;
mod induction;
mod measure;
mod plot;
mod process;
mod speed;
mod suites;

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};

use anyhow::{Context, Result, ensure};
use clap::{Args, Parser};

use checkout::Checkout;

#[derive(Parser)]
enum Suite {
    /// The evaluation table of "System FR as Foundations for Stainless"
    Table {
        /// A git clone of epfl-lara/stainless, bare or not; without one, v0.4.0 is cloned into a cache folder
        #[arg(long, value_name = "DIR")]
        stainless: Option<PathBuf>,
        #[command(flatten)]
        settings: Settings,
    },
    /// The project's own programs, under benchmarks/programs
    Programs {
        #[command(flatten)]
        settings: Settings,
    },
    /// Time and memory: of small, large and edited programs, by threads and seeds, and against Z3 alone
    Speed {
        #[command(flatten)]
        subject: Subject,
        /// Only the measures whose names contain this
        #[arg(long, value_name = "TEXT", default_value = "")]
        only: String,
        /// Z3's own program, of the version that ferritic uses
        #[arg(long, value_name = "FILE", default_value = "z3")]
        z3: PathBuf,
    },
    /// The table's programs with every `@induct` removed
    Induction(Subject),
    /// The tests of Stainless's equivalence checker
    Equivalence(Subject),
    /// Grades a generated class
    Class {
        #[arg(long, default_value = "200")]
        students: usize,
        /// The ferritic to run; without one, this checkout's is built
        #[arg(long, value_name = "FILE")]
        binary: Option<PathBuf>,
    },
}

#[derive(Args)]
struct Subject {
    /// A git clone of epfl-lara/stainless; without one, it is cloned into a cache folder
    #[arg(long, value_name = "DIR")]
    stainless: Option<PathBuf>,
    /// The ferritic to run; without one, this checkout's is built
    #[arg(long, value_name = "FILE")]
    binary: Option<PathBuf>,
}

#[derive(Args)]
pub struct Settings {
    /// Runs of each row; the table gives their median and their range
    #[arg(long, default_value = "1")]
    repeat: NonZeroUsize,
    /// Also write the table there as Markdown, CSV and LaTeX, with an SVG plot
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Only the rows whose names contain this
    #[arg(long, value_name = "TEXT", default_value = "")]
    only: String,
    /// The ferritic to run; without one, this checkout's is built
    #[arg(long, value_name = "FILE")]
    binary: Option<PathBuf>,
    /// More options for ferritic, after `--`
    #[arg(last = true)]
    flags: Vec<String>,
}

fn main() -> Result<ExitCode> {
    let scratch = tempfile::tempdir()?;
    let (mut rows, settings) = match Suite::parse() {
        Suite::Table { stainless, settings } => {
            (suites::paper_table(&Checkout::open(stainless, checkout::PAPER)?, scratch.path())?, settings)
        }
        Suite::Speed { subject: Subject { stainless, binary }, only, z3 } => {
            let (binary, scratch) = (&binary.map_or_else(built_binary, Ok)?, scratch.path());
            return speed::run(&speed::Bench { binary, stainless, z3, scratch }, &only);
        }
        Suite::Induction(Subject { stainless, binary }) => {
            let rows = suites::paper_table(&Checkout::open(stainless, checkout::PAPER)?, scratch.path())?;
            return induction::run(&binary.map_or_else(built_binary, Ok)?, &rows);
        }
        Suite::Equivalence(Subject { stainless, binary }) => {
            let checkout = Checkout::open(stainless, checkout::RECENT)?;
            return equivalence::run(&binary.map_or_else(built_binary, Ok)?, &checkout, scratch.path());
        }
        Suite::Class { students, binary } => {
            return class::run(&binary.map_or_else(built_binary, Ok)?, students, scratch.path());
        }
        Suite::Programs { settings } => (suites::own_programs(&workspace().join("benchmarks/programs"))?, settings),
    };
    rows.retain(|row| row.name.contains(&settings.only));
    ensure!(!rows.is_empty(), "no row's name contains `{}`", settings.only);
    let binary = settings.binary.clone().map_or_else(built_binary, Ok)?;
    let results = measure::all(&binary, rows, &settings)?;
    let table = formats::Table::of(&results);
    println!("{}\n{}", table.markdown(), formats::stages(&results));
    if let Some(folder) = &settings.out {
        std::fs::create_dir_all(folder).with_context(|| format!("cannot make {}", folder.display()))?;
        let markdown = format!("{}\n{}\n", table.markdown(), formats::stages(&results));
        for (name, text) in [
            ("table.md", markdown),
            ("table.csv", table.csv()?),
            ("table.tex", table.latex()),
            ("table.svg", plot::svg(&results)?),
        ] {
            std::fs::write(folder.join(name), text)
                .with_context(|| format!("cannot write {name} in {}", folder.display()))?;
        }
    }
    Ok(if results.iter().all(measure::Measured::is_valid) { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("this crate lies in the workspace")
}

fn built_binary() -> Result<PathBuf> {
    let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo
        .args(["build", "--release", "--package", "ferritic", "--message-format=json-render-diagnostics"])
        .current_dir(workspace());
    let output = cargo.stderr(Stdio::inherit()).output().context("cannot run cargo; give --binary instead")?;
    ensure!(output.status.success(), "ferritic does not build");
    let messages = serde_json::Deserializer::from_slice(&output.stdout).into_iter::<serde_json::Value>().flatten();
    messages
        .filter_map(|message| message["executable"].as_str().map(PathBuf::from))
        .last()
        .context("cargo built no binary")
}
