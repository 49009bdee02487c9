//! Reads default options from `stainless.conf`, in the current folder or the nearest one above it.
//!
//! The file is HOCON, with an entry for each option. An entry becomes a word of the command line, `--name=value`, so the
//! file accepts just what the command line does. An option that is given there takes the place of the file's.

use std::ffi::OsString;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use clap::Arg;
use clap::error::ErrorKind;
use hocon::{HoconError, HoconValue, ParseOptions};

use super::arguments::{CONFIG_FILE_OPTION, CROSS_CHECK_OPTION, LongOption, MODES, grammar, option_positions};
use super::problem::{ConfigEntryProblem, ConfigFileProblem, OptionsProblem};
use super::stainless;

const FILE_NAMES: [&str; 2] = ["stainless.conf", ".stainless.conf"];
const MAX_BYTES: u64 = 1 << 20;

/// What a configuration file adds to one command line.
pub struct Config {
    pub file: PathBuf,
    /// The options that apply, as words of a command line.
    pub words: Vec<OsString>,
    /// Those that only Stainless has a use for.
    pub ignored: Vec<String>,
}

/// The defaults for a subcommand that is given these words. `None` if there is no file.
pub fn defaults(subcommand: &clap::Command, words: &[OsString]) -> Result<Option<Config>, OptionsProblem> {
    let given: Vec<LongOption> =
        option_positions(words).into_iter().filter_map(|at| LongOption::in_word(&words[at])).collect();
    let Some(file) = chosen_file(&given) else { return Ok(None) };
    let text = read(&file).map_err(|problem| OptionsProblem::UnreadableConfig { file: file.clone(), problem })?;
    let open_options = open_options(subcommand, &given);

    let mut config = Config { file, words: Vec::new(), ignored: Vec::new() };
    for (name, value) in parse(&text, &config.file)? {
        if let Err(problem) = config.add(&name, &value, &open_options) {
            return Err(OptionsProblem::InConfig { file: config.file, line: line_of(&text, &name), problem });
        }
    }
    Ok(Some(config))
}

impl Config {
    /// An entry is checked even if it does not apply to this command, so that a mistake does not lie in wait.
    fn add(&mut self, name: &str, value: &HoconValue, open_options: &[&str]) -> Result<(), ConfigEntryProblem> {
        let value = as_word(value).ok_or_else(|| ConfigEntryProblem::NotAValue { name: name.into() })?;
        let option = LongOption { name, value: Some(&value) };
        if name == "help" || name == "version" && !option.is_off() {
            return Err(ConfigEntryProblem::ReplacesTheRun { name: name.into() });
        }
        if stainless::is_ignored(&option)? {
            self.ignored.push(format!("--{name}"));
            return Ok(());
        }
        // The file may come with a program that the user has no reason to trust.
        if name == CROSS_CHECK_OPTION {
            return Err(ConfigEntryProblem::RunsACompiler);
        }
        let word = format!("--{name}={value}");
        check_alone(name, &word)?;
        let has_no_effect = value.is_empty() || (option.is_off() && MODES.contains(&name));
        if !has_no_effect && open_options.contains(&name) {
            self.words.push(word.into());
        }
        Ok(())
    }
}

fn chosen_file(given: &[LongOption]) -> Option<PathBuf> {
    let Some(option) = given.iter().rfind(|option| option.name == CONFIG_FILE_OPTION) else { return nearest_file() };
    match option.value? {
        "" | "false" => None,
        file => Some(file.into()),
    }
}

fn nearest_file() -> Option<PathBuf> {
    let here = std::env::current_dir().ok()?;
    here.ancestors().flat_map(|folder| FILE_NAMES.map(|name| folder.join(name))).find(|file| file.is_file())
}

/// The names of the subcommand's options that the command line neither gives nor conflicts with.
fn open_options<'c>(subcommand: &'c clap::Command, given: &[LongOption]) -> Vec<&'c str> {
    let mut closed: Vec<&Arg> = Vec::new();
    for arg in subcommand.get_arguments() {
        if given.iter().any(|option| arg.get_long() == Some(option.name)) {
            closed.push(arg);
            closed.extend(subcommand.get_arg_conflicts_with(arg));
        }
    }
    subcommand.get_arguments().filter(|arg| !closed.contains(arg)).filter_map(Arg::get_long).collect()
}

fn read(file: &Path) -> Result<String, ConfigFileProblem> {
    let mut bytes = Vec::new();
    let length = File::open(file)?.take(MAX_BYTES).read_to_end(&mut bytes)?;
    if length as u64 == MAX_BYTES {
        return Err(ConfigFileProblem::TooLarge { limit_in_mib: MAX_BYTES >> 20 });
    }
    Ok(ferritic_frontend::decode(&bytes)?)
}

/// The names and the values of the entries. One that is `null` counts as absent.
fn parse(text: &str, file: &Path) -> Result<Vec<(String, HoconValue)>, OptionsProblem> {
    let options = ParseOptions::defaults().with_base_dir(file.parent().unwrap_or(file).into());
    let parsed = hocon::parse_string_with_options(text, options).map_err(|error| {
        let (line, message) = match error {
            HoconError::Parse(error) => (error.line, error.message),
            HoconError::Resolve(error) => (error.line, error.message),
            other => (1, other.to_string()),
        };
        OptionsProblem::InConfig { file: file.into(), line, problem: ConfigEntryProblem::Syntax { message } }
    })?;
    let mut entries = Vec::new();
    for name in parsed.keys() {
        // The quotes keep a name with a dot in it from being read as a path.
        if let Some(value) = parsed.get(&format!("{name:?}"))
            && !value.is_null()
        {
            entries.push((name.to_string(), value.clone()));
        }
    }
    Ok(entries)
}

/// A list is joined by commas. `None` for an object.
fn as_word(value: &HoconValue) -> Option<String> {
    match value {
        HoconValue::Scalar(scalar) => Some(scalar.raw.clone()),
        HoconValue::Array(items) => Some(items.iter().map(as_word).collect::<Option<Vec<_>>>()?.join(",")),
        _ => None,
    }
}

/// The parser keeps no positions of keys, so this finds the first line that has the name outside a comment.
fn line_of(text: &str, name: &str) -> usize {
    let has_name = |line: &str| {
        let code = line.split(['#', '/']).next().unwrap_or_default();
        code.split(|character: char| !character.is_alphanumeric() && character != '-').any(|word| word == name)
    };
    text.lines().position(has_name).map_or(1, |index| index + 1)
}

/// Has clap parse one option by itself, so that a mistake is blamed on the file and not on the command line.
fn check_alone(name: &str, word: &str) -> Result<(), ConfigEntryProblem> {
    let Err(error) = grammar().try_get_matches_from(["ferritic", "verify", word, "."]) else { return Ok(()) };
    match error.kind() {
        // It needs another option, which the file or the command line may give.
        ErrorKind::MissingRequiredArgument => Ok(()),
        ErrorKind::UnknownArgument => Err(ConfigEntryProblem::UnknownOption { name: name.into() }),
        _ => Err(ConfigEntryProblem::BadValue(error)),
    }
}
