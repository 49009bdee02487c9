//! What the command line itself has to say, as data, and the one place where that is put into words.
//!
//! What is wrong with a program is in its report, and clap words the mistakes that it finds in the arguments.

use std::ffi::OsString;
use std::io;
use std::num::ParseFloatError;
use std::path::PathBuf;

use ferritic_frontend::error::DecodeError;
use itertools::Itertools;

/// Why a command that was understood could not be carried out.
#[derive(Debug, thiserror::Error)]
pub enum CommandProblem {
    #[error("cannot write {}: {error}", file.display())]
    CannotWriteReport { file: PathBuf, error: io::Error },
    #[error("{}: {error}", file.display())]
    CannotWriteGradescope { file: PathBuf, error: io::Error },
    #[error("cannot write to {}: {error}", folder.display())]
    CannotFillFolder { folder: PathBuf, error: io::Error },
    #[error("cannot write to {}: {} is there already, and ferritic did not write it", folder.display(), file.display())]
    WouldOverwrite { folder: PathBuf, file: PathBuf },
    #[error("cannot watch: {0}")]
    CannotWatch(notify::Error),
    #[error(transparent)]
    EditorSessionFailed(io::Error),
    /// The grader starts this very program as its workers.
    #[error(transparent)]
    UnknownOwnPath(io::Error),
    #[error(transparent)]
    Grading(#[from] ferritic::grade::Problem),
}

/// A mistake in the options that clap does not see.
#[derive(Debug, thiserror::Error)]
pub enum OptionsProblem {
    #[error(transparent)]
    Unsupported(#[from] UnsupportedOption),
    #[error("{}: {problem}", file.display())]
    UnreadableConfig { file: PathBuf, problem: ConfigFileProblem },
    #[error("{}:{line}: {problem}", file.display())]
    InConfig { file: PathBuf, line: usize, problem: ConfigEntryProblem },
}

#[derive(Debug, thiserror::Error)]
pub enum ConfigFileProblem {
    #[error("cannot read this file: {0}")]
    Io(#[from] io::Error),
    #[error("a configuration file must be smaller than {limit_in_mib} MiB")]
    TooLarge { limit_in_mib: u64 },
    #[error(transparent)]
    NotText(#[from] DecodeError),
}

#[derive(Debug, thiserror::Error)]
pub enum ConfigEntryProblem {
    /// The message is the HOCON parser's.
    #[error("{message}")]
    Syntax { message: String },
    #[error("`{name}` must be a word, a number or a list")]
    NotAValue { name: String },
    #[error("`cross-check` runs a compiler, so only the command line may ask for it")]
    RunsACompiler,
    #[error("`{name}` would take the place of every run, so only the command line may ask for it")]
    ReplacesTheRun { name: String },
    #[error("there is no option `{name}`")]
    UnknownOption { name: String },
    #[error("{}", headline(.0))]
    BadValue(clap::Error),
    #[error(transparent)]
    Unsupported(#[from] UnsupportedOption),
}

/// An option of Stainless that ferritic cannot ignore without misleading the user.
#[derive(Debug, thiserror::Error)]
pub enum UnsupportedOption {
    #[error("--{name} is not supported: {refusal}")]
    Refused { name: String, refusal: OptionRefusal },
    #[error("--verification=false is not supported")]
    NoVerification,
}

/// Why ferritic lacks such an option, or what it has instead.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum OptionRefusal {
    #[error("ferritic has no Coq back end")]
    NoCoq,
    #[error("ferritic calls nothing valid that it has not proved")]
    NoAdmitting,
    #[error("use `ferritic eval PATH... -e EXPRESSION`")]
    UseEval,
    #[error("ferritic fetches nothing; give the sources of the dependency as paths")]
    NoFetching,
    #[error("ferritic has no model of a shared heap, only mutation without unknown aliases")]
    NoSharedHeap,
    #[error("ferritic does not generate C")]
    NoCGeneration,
    #[error("ferritic checks contracts whenever it runs code")]
    NoUncheckedRuns,
    #[error("use --check-measures=only")]
    UseCheckMeasures,
    #[error("ferritic writes no tests; each counterexample is Scala that can be pasted into one")]
    NoTestGeneration,
    #[error("ferritic reads Scala and its own core syntax, and none of Inox's input formats")]
    NoInoxInput,
}

/// Why the value of `--timeout` is not a time.
#[derive(Debug, thiserror::Error)]
pub enum SecondsProblem {
    #[error(transparent)]
    NotANumber(#[from] ParseFloatError),
    #[error("it must not be negative")]
    Negative,
}

/// A line for the standard error, about something that does not reject the command.
#[derive(Debug, thiserror::Error)]
pub enum Notice {
    #[error("note: from {}: {}", file.display(), words.iter().map(|word| word.display()).join(" "))]
    DefaultsFromConfig { file: PathBuf, words: Vec<OsString> },
    #[error("note: ignored, since only Stainless needs it: {}", options.iter().unique().join(", "))]
    IgnoredOptions { options: Vec<String> },
    #[error(
        "note: skipped as a build tool's own, unless named as a path: {}",
        folders.iter().map(|folder| folder.display()).join(", ")
    )]
    BuildFoldersSkipped { folders: Vec<PathBuf> },
    #[error("note: {} is not written, since this is no run of the verifier", file.display())]
    ReportNotWritten { file: PathBuf },
    #[error("watching for changes; Ctrl-C ends this")]
    Watching,
    #[error("ferritic: Ctrl-C or SIGTERM may end the run with no report: {0}")]
    CannotCatchSignals(io::Error),
    #[error("ferritic: cannot write the result: {0}")]
    CannotPrint(io::Error),
    #[error("ferritic: this is a fault in ferritic, not in your program; nothing was verified")]
    Panicked,
}

/// The first line of clap's message. The rest is advice about a command line, which the user did not write.
fn headline(error: &clap::Error) -> String {
    let message = error.to_string();
    message.lines().next().unwrap_or_default().trim_start_matches("error: ").into()
}
