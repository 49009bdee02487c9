//! The options, spelled as Stainless spells them.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{ArgAction, Args, Parser, Subcommand, ValueEnum};
use ferritic::{Comparands, Options, Stage};

use super::verification::Verification;

/// Proves Scala programs correct and terminating, or shows an input that breaks them.
///
/// `ferritic PATH...` is short for `ferritic verify PATH...`.
#[derive(Parser)]
#[command(name = "ferritic", version, args_override_self = true, arg_required_else_help = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Verify Scala files as one program
    Verify {
        /// Files, or folders that stand for the .scala files under them
        #[arg(required = true, value_name = "PATH")]
        paths: Vec<PathBuf>,
        #[command(flatten)]
        flags: Flags,
        #[command(flatten)]
        equivalence: Equivalence,
    },
    /// Check a program in the syntax of System FR
    Core {
        file: PathBuf,
        #[command(flatten)]
        flags: Flags,
    },
    /// Grade the submissions to a course assignment
    Grade(super::grading::Grading),
    /// Run a Scala expression, with contracts checked
    Eval {
        #[arg(required = true, value_name = "PATH")]
        paths: Vec<PathBuf>,
        #[arg(short, long, allow_hyphen_values = true)]
        expression: String,
        #[command(flatten)]
        flags: Flags,
    },
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    Human,
    Json,
}

#[derive(Args)]
#[command(args_override_self = true)]
pub struct Flags {
    #[command(flatten)]
    verification: Verification,
    /// List the measures that were inferred
    #[arg(long, value_name = "BOOL", default_value = "false", action = ArgAction::Set, num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    pub show_measures: bool,
    #[arg(long, default_value = "human")]
    pub format: Format,
    /// Print a stage and stop
    #[arg(long, value_name = "STAGE")]
    pub emit: Option<Stage>,
}

#[derive(Args)]
#[command(next_help_heading = "Equivalence")]
pub struct Equivalence {
    /// Compare functions with models, instead of verifying the program
    #[arg(long, value_name = "BOOL", default_value = "false", action = ArgAction::Set, num_args = 0..=1, require_equals = true, default_missing_value = "true", conflicts_with_all = ["emit", "functions", "check_measures"])]
    pub equivchk: bool,
    /// The reference functions; the first one's precondition says which inputs matter
    #[arg(long, value_name = "NAMES", value_delimiter = ',', requires = "equivchk")]
    models: Vec<String>,
    /// The functions to compare with them
    #[arg(long, value_name = "NAMES", value_delimiter = ',', requires = "equivchk")]
    comparefuns: Vec<String>,
    /// A function of the arguments and the result, whose value is compared instead of the result
    #[arg(long, value_name = "NAME", requires = "equivchk")]
    norm: Option<String>,
    /// Functions with no parameters that each give a List of inputs to try
    #[arg(long, value_name = "NAMES", value_delimiter = ',', requires = "equivchk")]
    equivchk_tests: Vec<String>,
    /// Also write the classes there, as JSON
    #[arg(long, value_name = "FILE", requires = "equivchk")]
    pub equivchk_output: Option<PathBuf>,
}

impl Equivalence {
    pub fn comparands(&self) -> Comparands {
        let mut comparands = Comparands::default();
        (comparands.models, comparands.candidates) = (self.models.clone(), self.comparefuns.clone());
        (comparands.norm, comparands.tests) = (self.norm.clone(), self.equivchk_tests.clone());
        comparands
    }
}

impl Flags {
    pub fn options(&self) -> Options {
        self.verification.options()
    }
}

/// The words of the command line, with the subcommand first; `verify` if none is named.
pub fn words() -> Vec<OsString> {
    let mut words: Vec<OsString> = std::env::args_os().collect();
    let first = words.iter().skip(1).position(|word| !word.as_encoded_bytes().starts_with(b"-")).map(|at| at + 1);
    match first {
        Some(at) if words[at].to_str().is_some_and(|word| Command::has_subcommand(word) || word == "help") => {
            words[1..=at].rotate_right(1)
        }
        None if words[1..].iter().all(|word| ["-h", "--help", "-V", "--version"].iter().any(|flag| word == flag)) => {}
        _ => words.insert(1, "verify".into()),
    }
    words
}
