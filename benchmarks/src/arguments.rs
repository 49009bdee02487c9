//! Declares the suites and their options. Clap turns the doc comments here into `--help`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, Parser};

#[derive(Parser)]
pub enum Suite {
    /// The evaluation table of "System FR as Foundations for Stainless"
    Table {
        /// A git clone of epfl-lara/stainless, bare or not; without one, v0.4.0 is cloned into a cache folder
        #[arg(long, value_name = "DIR")]
        stainless: Option<PathBuf>,
        #[command(flatten)]
        options: TableOptions,
    },
    /// The case studies that Stainless's authors verify in their CI
    Projects {
        /// A git clone of epfl-lara/bolts, bare or not; without one, it is cloned into a cache folder
        #[arg(long, value_name = "DIR")]
        bolts: Option<PathBuf>,
        #[command(flatten)]
        options: TableOptions,
    },
    /// The project's own programs, under benchmarks/programs
    Programs {
        #[command(flatten)]
        options: TableOptions,
    },
    /// Time and memory: of small, large and edited programs, by threads and seeds, and against Z3 alone
    Speed {
        #[command(flatten)]
        locations: Locations,
        /// Only the measures whose names contain this
        #[arg(long, value_name = "TEXT", default_value = "")]
        only: String,
        /// Z3's own program, of the version that ferritic uses
        #[arg(long, value_name = "FILE", default_value = "z3")]
        z3: PathBuf,
    },
    /// The table's programs with every `@induct` removed
    Induction(Locations),
    /// The tests of Stainless's equivalence checker
    Equivalence(Locations),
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
pub struct Locations {
    /// A git clone of epfl-lara/stainless; without one, it is cloned into a cache folder
    #[arg(long, value_name = "DIR")]
    pub stainless: Option<PathBuf>,
    /// The ferritic to run; without one, this checkout's is built
    #[arg(long, value_name = "FILE")]
    pub binary: Option<PathBuf>,
}

#[derive(Args)]
pub struct TableOptions {
    /// Runs of each row; the table gives their median and their range
    #[arg(long, default_value = "1")]
    pub repeat: NonZeroUsize,
    /// Also write the table there as Markdown, CSV and LaTeX, with an SVG plot
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Only the rows whose names contain this
    #[arg(long, value_name = "TEXT", default_value = "")]
    pub only: String,
    /// The ferritic to run; without one, this checkout's is built
    #[arg(long, value_name = "FILE")]
    pub binary: Option<PathBuf>,
    /// More options for ferritic, after `--`
    #[arg(last = true)]
    pub flags: Vec<String>,
}
