//! Takes the words of the command line to a command.
//!
//! Clap does most of that, but the words are edited first, so that a command written for Stainless works as it is.
//! `verify` is put in if no subcommand is named, the options that only Stainless needs are taken out, and the defaults
//! from `stainless.conf` are added.

use std::ffi::OsString;

use clap::error::ErrorKind;
use clap::{FromArgMatches, Subcommand};
use ferritic::Report;

use super::arguments::{Arguments, CONFIG_FILE_OPTION, Command, LongOption, MODES, grammar, option_positions};
use super::console::{check_printed, print, tell};
use super::problem::{Notice, OptionsProblem};
use super::{config, stainless, status};

/// The flags that mean something with no subcommand.
const TOP_LEVEL_FLAGS: [&str; 4] = ["-h", "--help", "-V", "--version"];

/// `words` begin with the program's name. If they make no command to run, this prints the mistake or the help that they
/// ask for, and fails with the exit status.
pub fn command(mut words: Vec<OsString>) -> Result<Command, u8> {
    if asks_for_version(&words) {
        words.splice(1.., ["--version".into()]);
    }
    put_subcommand_first(&mut words);
    // A script that asked for JSON gets it even when the options cannot be parsed.
    let wants_json =
        words.iter().any(|word| word == "--format=json") || words.windows(2).any(|pair| pair == ["--format", "json"]);
    let error = match parse(words) {
        Ok(command) => return Ok(command),
        Err(error) => error,
    };
    // To clap, `--help` and `--version` are errors that go to the standard output.
    let is_mistake = error.use_stderr();
    if wants_json && is_mistake {
        print(&(Report::bad_usage(error.to_string().trim()).to_json() + "\n"));
    }
    let printed = error.print();
    if is_mistake {
        return Err(status::REJECTED);
    }
    check_printed(printed);
    Err(status::SUCCESS)
}

/// As in Stainless, `--version` is a Boolean option that may stand among any others.
fn asks_for_version(words: &[OsString]) -> bool {
    let mut options = option_positions(words).into_iter().filter_map(|at| LongOption::in_word(&words[at]));
    options.any(|option| option.name == "version" && !option.is_off())
}

fn put_subcommand_first(words: &mut Vec<OsString>) {
    let is_subcommand = |word: &str| Command::has_subcommand(word) || word == "help";
    let is_top_level_flag = |word: &OsString| TOP_LEVEL_FLAGS.iter().any(|flag| word == flag);
    let first_operand = (1..words.len()).find(|at| !words[*at].as_encoded_bytes().starts_with(b"-"));
    match first_operand {
        Some(at) if words[at].to_str().is_some_and(is_subcommand) => words[1..=at].rotate_right(1),
        None if words[1..].iter().all(is_top_level_flag) => {}
        _ => words.insert(1, "verify".into()),
    }
}

fn parse(mut words: Vec<OsString>) -> Result<Command, clap::Error> {
    let grammar = grammar();
    // Grading has no `--config-file`, so no file near a submission can loosen it.
    if let Some(subcommand) = words.get(1).and_then(|name| grammar.find_subcommand(name))
        && subcommand.get_arguments().any(|arg| arg.get_long() == Some(CONFIG_FILE_OPTION))
    {
        adapt_options(subcommand, &mut words)
            .map_err(|problem| clap::Error::raw(ErrorKind::InvalidValue, format!("{problem}\n")))?;
    }
    let matches = grammar.try_get_matches_from(words)?;
    Ok(Arguments::from_arg_matches(&matches)?.into_command())
}

/// Takes out what only Stainless needs, puts the configuration's defaults in, and tells the user of both.
fn adapt_options(subcommand: &clap::Command, words: &mut Vec<OsString>) -> Result<(), OptionsProblem> {
    let mut ignored = stainless::remove_ignored(words)?;
    if let Some(config) = config::defaults(subcommand, words)? {
        if !config.words.is_empty() {
            tell(Notice::DefaultsFromConfig { file: config.file, words: config.words.clone() });
        }
        ignored.extend(config.ignored);
        // They go just after the program's name and the subcommand.
        words.splice(2..2, config.words);
    }
    if !ignored.is_empty() {
        tell(Notice::IgnoredOptions { options: ignored });
    }
    for mode in MODES {
        remove_if_off(mode, words);
    }
    Ok(())
}

/// Of several mentions of an option, the last counts.
fn remove_if_off(name: &str, words: &mut Vec<OsString>) {
    let mention = |at: usize| LongOption::in_word(&words[at]).filter(|option| option.name == name);
    let positions: Vec<usize> = option_positions(words).into_iter().filter(|at| mention(*at).is_some()).collect();
    if positions.last().and_then(|at| mention(*at)).is_some_and(|option| option.is_off()) {
        for at in positions.into_iter().rev() {
            words.remove(at);
        }
    }
}
