//! Declares the commands and their options, which are spelled as Stainless spells them.
//!
//! Clap turns the doc comments here into `--help` and the manual pages, so a remark for programmers is a plain comment.
//! A Boolean option may stand alone, as `--watch`, or have a value, as `--watch=false`.

use std::ffi::{OsStr, OsString};
use std::path::PathBuf;
use std::sync::LazyLock;

use clap::builder::{BoolishValueParser, OsStringValueParser, PossibleValue, TypedValueParser};
use clap::{Arg, ArgAction, Args, CommandFactory, Parser, Subcommand};
use ferritic::{Comparands, Options, Stage};

use super::grading::GradingFlags;
use super::output::OutputFlags;
use super::verification::VerificationFlags;

/// `stainless.conf` is read only for a command that has this option.
pub const CONFIG_FILE_OPTION: &str = "config-file";
pub const CROSS_CHECK_OPTION: &str = "cross-check";

/// Clap holds these to conflict with other options even when they are `false`, so then they must not reach it.
pub const MODES: [&str; 2] = ["watch", "equivchk"];

static VERSION: LazyLock<String> = LazyLock::new(ferritic::version);

/// Proves Scala programs correct and terminating, or shows an input that breaks them.
///
/// `ferritic PATH...` is short for `ferritic verify PATH...`.
#[derive(Parser)]
#[command(name = "ferritic", version = VERSION.as_str(), args_override_self = true, arg_required_else_help = true)]
pub struct Arguments {
    #[command(subcommand)]
    command: Command,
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
        /// Have a Scala 3 compiler, by default `scalac`, confirm how the program is read; a difference is an error
        #[arg(long = CROSS_CHECK_OPTION, value_name = "COMPILER", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
        cross_check: Option<PathBuf>,
        #[command(flatten)]
        flags: RunFlags,
        #[command(flatten)]
        equivalence: EquivalenceFlags,
    },
    /// Check a program in the syntax of System FR
    Core {
        file: PathBuf,
        #[command(flatten)]
        flags: RunFlags,
    },
    /// Grade the submissions to a course assignment
    Grade(GradingFlags),
    /// Run the program's `main`, with contracts checked
    Run {
        #[arg(required = true, value_name = "PATH")]
        paths: Vec<PathBuf>,
        #[command(flatten)]
        flags: RunFlags,
    },
    /// Run a Scala expression, with contracts checked
    Eval {
        #[arg(required = true, value_name = "PATH")]
        paths: Vec<PathBuf>,
        #[arg(short, long, allow_hyphen_values = true)]
        expression: String,
        #[command(flatten)]
        flags: RunFlags,
    },
    /// Serve an editor, by the Language Server Protocol on standard input and output
    Lsp {
        /// Files or folders that form one program [default: each file, with those whose definitions it uses]
        #[arg(value_name = "PATH")]
        paths: Vec<PathBuf>,
        #[command(flatten)]
        flags: ConfigurableFlags,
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

// The options of a command that runs on a program and prints a result.
#[derive(Args)]
#[command(args_override_self = true)]
pub struct RunFlags {
    #[command(flatten)]
    configurable: ConfigurableFlags,
    /// Print a stage and stop
    #[arg(long, value_name = "STAGE")]
    pub emit: Option<Stage>,
    #[command(flatten)]
    pub output: OutputFlags,
    // That of `--cross-check`, which only `verify` has.
    #[arg(skip)]
    compiler: Option<PathBuf>,
}

// The verifier's options, and where their defaults come from.
#[derive(Args)]
#[command(args_override_self = true)]
pub struct ConfigurableFlags {
    #[command(flatten)]
    pub verification: VerificationFlags,
    /// Take default options from there, or `false` for nowhere [default: the nearest stainless.conf]
    // `config` has read it by the time that clap does. It is declared so that it is accepted, and listed in the help.
    #[arg(long = CONFIG_FILE_OPTION, value_name = "FILE", require_equals = true, value_parser = OsStringValueParser::new())]
    config_file: Option<OsString>,
}

#[derive(Args)]
#[command(next_help_heading = "Equivalence")]
pub struct EquivalenceFlags {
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

impl EquivalenceFlags {
    pub fn comparands(&self) -> Comparands {
        let mut comparands = Comparands::default();
        comparands.models = self.models.clone();
        comparands.candidates = self.comparefuns.clone();
        comparands.norm = self.norm.clone();
        comparands.tests = self.equivchk_tests.clone();
        comparands
    }
}

impl RunFlags {
    pub fn options(&self) -> Options {
        let mut options = self.configurable.verification.options();
        options.cross_check = self.compiler.clone();
        options
    }
}

impl Arguments {
    /// The command, whose [`RunFlags`] hold all that goes into its [`Options`].
    pub fn into_command(mut self) -> Command {
        if let Command::Verify { cross_check: Some(compiler), flags, .. } = &mut self.command {
            flags.compiler = match compiler.to_str() {
                Some("true") => Some("scalac".into()),
                Some("false") => None,
                _ => Some(compiler.clone()),
            };
        }
        self.command
    }
}

/// As in Stainless, a Boolean may also be `yes`, `no`, `on` or `off`, and an empty one is true.
pub fn grammar() -> clap::Command {
    let is_boolean = |arg: &Arg| arg.get_value_names().is_some_and(|names| names == ["BOOL"]);
    let lenient = |arg: Arg| if is_boolean(&arg) { arg.value_parser(StainlessBoolean) } else { arg };
    Arguments::command().mut_subcommands(|subcommand| subcommand.mut_args(lenient))
}

#[derive(Clone)]
struct StainlessBoolean;

impl TypedValueParser for StainlessBoolean {
    type Value = bool;

    fn parse_ref(&self, command: &clap::Command, arg: Option<&Arg>, value: &OsStr) -> Result<bool, clap::Error> {
        if value.is_empty() { Ok(true) } else { BoolishValueParser::new().parse_ref(command, arg, value) }
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(["true", "false"].into_iter().map(PossibleValue::new)))
    }
}

/// A shell must offer the options and the paths of `verify` where that word is left out.
pub fn grammar_for_completion() -> clap::Command {
    let grammar = grammar();
    let verify = grammar.find_subcommand("verify").into_iter().flat_map(clap::Command::get_arguments);
    let args: Vec<Arg> = verify.cloned().collect();
    grammar.args(args).args_conflicts_with_subcommands(true)
}

/// A word of the form `--name` or `--name=value`, for the code that edits the words before clap sees them.
pub struct LongOption<'w> {
    pub name: &'w str,
    pub value: Option<&'w str>,
}

impl LongOption<'_> {
    pub fn in_word(word: &OsString) -> Option<LongOption<'_>> {
        let option = word.to_str()?.strip_prefix("--")?;
        Some(match option.split_once('=') {
            Some((name, value)) => LongOption { name, value: Some(value) },
            None => LongOption { name: option, value: None },
        })
    }

    pub fn is_off(&self) -> bool {
        matches!(self.value, Some("false" | "no" | "off"))
    }
}

/// Where the words stand that may be options. What follows `--` is none, and nor is the expression of `eval`.
pub fn option_positions(words: &[OsString]) -> Vec<usize> {
    let is_expression = |at: usize| at > 0 && (words[at - 1] == "-e" || words[at - 1] == "--expression");
    (0..words.len()).take_while(|at| words[*at] != "--").filter(|at| !is_expression(*at)).collect()
}
