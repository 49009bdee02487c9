//! The options, spelled as Stainless spells them.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::LazyLock;

use clap::builder::{BoolishValueParser, OsStringValueParser};
use clap::{Arg, ArgAction, Args, CommandFactory, Parser, Subcommand};
use ferritic::{Comparands, Options, Stage};

use super::output::Output;
use super::verification::Verification;

static VERSION: LazyLock<String> = LazyLock::new(ferritic::version);

/// Proves Scala programs correct and terminating, or shows an input that breaks them.
///
/// `ferritic PATH...` is short for `ferritic verify PATH...`.
#[derive(Parser)]
#[command(name = "ferritic", version = VERSION.as_str(), args_override_self = true, arg_required_else_help = true)]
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
        /// Verify again whenever a file changes
        #[arg(long, value_name = "BOOL", default_value = "false", action = ArgAction::Set, num_args = 0..=1, require_equals = true, default_missing_value = "true", conflicts_with_all = ["emit", "equivchk"])]
        watch: bool,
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
    /// Serve an editor, by the Language Server Protocol on standard input and output
    Lsp {
        /// Files or folders that form one program [default: each file, with those whose definitions it uses]
        #[arg(value_name = "PATH")]
        paths: Vec<PathBuf>,
        #[command(flatten)]
        settings: Settings,
    },
    /// Write the `stainless` library as Scala that compiles and runs
    Library {
        #[arg(value_name = "DIR")]
        folder: PathBuf,
    },
    /// Print the completions for a shell
    Completions { shell: clap_complete::Shell },
    /// Write the manual pages
    Man {
        /// Such as ~/.local/share/man/man1
        #[arg(value_name = "DIR")]
        folder: PathBuf,
    },
}

#[derive(Args)]
#[command(args_override_self = true)]
pub struct Flags {
    #[command(flatten)]
    settings: Settings,
    /// Print a stage and stop
    #[arg(long, value_name = "STAGE")]
    pub emit: Option<Stage>,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
#[command(args_override_self = true)]
pub struct Settings {
    #[command(flatten)]
    pub verification: Verification,
    /// Take default options from there, or `false` for nowhere [default: the nearest stainless.conf]
    #[arg(long, value_name = "FILE", require_equals = true, value_parser = OsStringValueParser::new())]
    config_file: Option<OsString>,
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
        self.settings.verification.options()
    }
}

/// As in Stainless, a Boolean may also be `yes`, `no`, `on` or `off`.
pub fn grammar() -> clap::Command {
    let is_boolean = |arg: &Arg| arg.get_value_names().is_some_and(|names| names == ["BOOL"]);
    let lenient = |arg: Arg| if is_boolean(&arg) { arg.value_parser(BoolishValueParser::new()) } else { arg };
    Arguments::command().mut_subcommands(|subcommand| subcommand.mut_args(lenient))
}

/// For completion, which must offer the options and the paths of `verify` where that word is left out.
pub fn grammar_with_default() -> clap::Command {
    let grammar = grammar();
    let verify = grammar.find_subcommand("verify").into_iter().flat_map(clap::Command::get_arguments);
    let args: Vec<Arg> = verify.cloned().collect();
    grammar.args(args).args_conflicts_with_subcommands(true)
}

/// The name and the value in `--name=value`.
pub fn option_in(word: &OsString) -> Option<(&str, Option<&str>)> {
    let option = word.to_str()?.strip_prefix("--")?;
    Some(option.split_once('=').map_or((option, None), |(name, value)| (name, Some(value))))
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
