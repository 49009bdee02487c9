//! The options of Stainless that ferritic does not have.
//!
//! Users bring along scripts and configuration files that are full of them. Most are ignored, with a note. One that would
//! change what a verdict means is refused, since going on without it would mislead.

use std::ffi::OsString;

use super::arguments::LongOption;
use super::problem::{OptionRefusal, UnsupportedOption};

/// These steer how Stainless works or what it logs, and change no verdict's meaning.
const IGNORED: &[&str] = &[
    "assume-checked",
    "batched",
    "binary-cache",
    "cache",
    "check-heap-contracts",
    "check-models",
    "classpath",
    "codegen",
    "debug",
    "debug-objects",
    "debug-phases",
    "equivchk-init-score",
    "equivchk-init-weights",
    "equivchk-max-ctex",
    "equivchk-max-perm",
    "equivchk-n",
    "equivchk-transfer",
    "extended-summary",
    "extra-resolvers",
    "feeling-lucky",
    "genc-includes",
    "genc-output",
    "genc-testgen-includes",
    "ignore-posts",
    "instrument",
    "keep",
    "max-calls",
    "model-finding",
    "no-simplifications",
    "print-chooses",
    "print-ids",
    "print-positions",
    "print-types",
    "sat-precond",
    "silent-errors",
    "silent-verification",
    "simplifier",
    "small-arrays",
    "solvers",
    "testgen-file",
    "type-checker",
    "unroll-assumptions",
    "unroll-bound",
    "unroll-factor",
    "verification",
];

/// These ask for another job or another meaning.
const REFUSED: &[(&str, OptionRefusal)] = &[
    ("admit-all", OptionRefusal::NoCoq),
    ("admit-vcs", OptionRefusal::NoAdmitting),
    ("coq", OptionRefusal::NoCoq),
    ("eval", OptionRefusal::UseEval),
    ("extra-deps", OptionRefusal::NoFetching),
    ("full-imperative", OptionRefusal::NoSharedHeap),
    ("genc", OptionRefusal::NoCGeneration),
    ("genc-testgen", OptionRefusal::NoCGeneration),
    ("ignore-contracts", OptionRefusal::NoUncheckedRuns),
    ("termination", OptionRefusal::UseCheckMeasures),
    ("testgen", OptionRefusal::NoTestGeneration),
];

/// Whether ferritic has no use for an option. One that would be refused is only ignored if it is switched off.
pub fn is_ignored(option: &LongOption) -> Result<bool, UnsupportedOption> {
    let LongOption { name, value } = *option;
    let is_off = matches!(value, Some("false" | "no" | "off" | ""));
    if let Some(&(_, refusal)) = REFUSED.iter().find(|(refused, _)| *refused == name) {
        return if is_off { Ok(true) } else { Err(UnsupportedOption::Refused { name: name.into(), refusal }) };
    }
    if name == "verification" && is_off {
        return Err(UnsupportedOption::NoVerification);
    }
    Ok(IGNORED.contains(&name) || name.starts_with("solver:"))
}

/// Takes those options out of a command line, and gives their names. What follows `--` is no option.
pub fn remove_ignored(words: &mut Vec<OsString>) -> Result<Vec<String>, UnsupportedOption> {
    let end = words.iter().position(|word| word == "--").unwrap_or(words.len());
    let mut kept = Vec::new();
    let mut ignored = Vec::new();
    for word in &words[..end] {
        match LongOption::in_word(word) {
            Some(option) if is_ignored(&option)? => ignored.push(option.name.to_string()),
            _ => kept.push(word.clone()),
        }
    }
    words.splice(..end, kept);
    Ok(ignored)
}
