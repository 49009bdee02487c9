//! `stainless.conf`: default options in HOCON, from the current folder or the nearest one above it.

use std::ffi::OsString;
use std::io::Read;
use std::path::{Path, PathBuf};

use clap::error::ErrorKind;
use hocon::{HoconError, HoconValue, ParseOptions};

use super::arguments::{grammar, option_in};
use super::stainless;

const NAMES: [&str; 2] = ["stainless.conf", ".stainless.conf"];
const MAX_BYTES: u64 = 1 << 20;

pub struct Config {
    pub file: PathBuf,
    /// The options that apply, as words of a command line.
    pub words: Vec<OsString>,
    /// The names of those that only Stainless has a use for.
    pub ignored: Vec<String>,
}

/// The defaults for a subcommand that is given these words, which take precedence.
pub fn defaults(subcommand: &clap::Command, words: &[OsString]) -> Result<Option<Config>, String> {
    let given: Vec<_> = words.iter().take_while(|word| *word != "--").filter_map(option_in).collect();
    let file = match given.iter().rev().find(|(name, _)| *name == "config-file") {
        Some((_, None | Some("" | "false"))) => None,
        Some((_, Some(file))) => Some(PathBuf::from(file)),
        None => nearest(),
    };
    let Some(file) = file else { return Ok(None) };
    let text = read(&file).map_err(|problem| format!("{}: {problem}", file.display()))?;
    let entries = parse(&text, &file).map_err(|(line, problem)| format!("{}:{line}: {problem}", file.display()))?;
    let mut config = Config { file, words: Vec::new(), ignored: Vec::new() };
    let arg = |name: &str| subcommand.get_arguments().find(|arg| arg.get_long() == Some(name));
    let overridden: Vec<&clap::Arg> = given.iter().filter_map(|(name, _)| arg(name)).collect();
    let excluded: Vec<&clap::Arg> = overridden.iter().flat_map(|arg| subcommand.get_arg_conflicts_with(arg)).collect();
    for (name, value) in entries {
        let at = |problem| format!("{}:{}: {problem}", config.file.display(), line_of(&text, &name));
        let value = written(&value).ok_or_else(|| at(format!("`{name}` must be a word, a number or a list")))?;
        if stainless::is_ignored(&name, Some(&value)).map_err(at)? {
            config.ignored.push(name);
            continue;
        }
        check(&name, &value).map_err(at)?;
        let is_idle = value.is_empty() || value == "false" && ["watch", "equivchk"].contains(&&*name);
        if !is_idle && arg(&name).is_some_and(|arg| !overridden.contains(&arg) && !excluded.contains(&arg)) {
            config.words.push(format!("--{name}={value}").into());
        }
    }
    Ok(Some(config))
}

fn nearest() -> Option<PathBuf> {
    let here = std::env::current_dir().ok()?;
    here.ancestors().flat_map(|folder| NAMES.map(|name| folder.join(name))).find(|file| file.is_file())
}

fn read(file: &Path) -> Result<String, String> {
    let mut bytes = Vec::new();
    match std::fs::File::open(file).and_then(|file| file.take(MAX_BYTES).read_to_end(&mut bytes)) {
        Ok(length) if length as u64 == MAX_BYTES => Err("a configuration file must be smaller than 1 MiB".into()),
        Ok(_) => ferritic_frontend::decode(&bytes).map_err(|error| error.to_string()),
        Err(error) => Err(format!("cannot read this file: {error}")),
    }
}

/// Fails with a line and a message.
fn parse(text: &str, file: &Path) -> Result<Vec<(String, HoconValue)>, (usize, String)> {
    let options = ParseOptions::defaults().with_base_dir(file.parent().unwrap_or(file).into());
    let config = hocon::parse_string_with_options(text, options).map_err(|error| match error {
        HoconError::Parse(error) => (error.line, error.message),
        HoconError::Resolve(error) => (error.line, error.message),
        other => (1, other.to_string()),
    })?;
    let entry = |name: &str| Some((name.to_string(), config.get(&format!("{name:?}"))?.clone()));
    Ok(config.keys().into_iter().filter_map(entry).filter(|(_, value)| !value.is_null()).collect())
}

fn written(value: &HoconValue) -> Option<String> {
    match value {
        HoconValue::Scalar(scalar) => Some(scalar.raw.clone()),
        HoconValue::Array(items) => Some(items.iter().map(written).collect::<Option<Vec<_>>>()?.join(",")),
        _ => None,
    }
}

/// The parser keeps no positions of keys.
fn line_of(text: &str, name: &str) -> usize {
    let words = |line: &str| line.split(|it: char| !it.is_alphanumeric() && it != '-').any(|word| word == name);
    text.lines().position(|line| line.split(['#', '/']).next().is_some_and(words)).map_or(1, |at| at + 1)
}

/// Tries one option by itself, so that a mistake is blamed on the file and not on the command line.
fn check(name: &str, value: &str) -> Result<(), String> {
    let Err(error) = grammar().try_get_matches_from(["ferritic", "verify", &format!("--{name}={value}"), "."]) else {
        return Ok(());
    };
    match error.kind() {
        ErrorKind::MissingRequiredArgument => Ok(()),
        ErrorKind::UnknownArgument => Err(format!("there is no option `{name}`")),
        _ => Err(error.to_string().lines().next().unwrap_or_default().trim_start_matches("error: ").into()),
    }
}
