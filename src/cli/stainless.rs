//! The options of Stainless, of its solver Inox and of its launch scripts that ferritic does not have.
//!
//! Users bring along scripts and configuration files that are full of them. Most are ignored, with a note. One that would
//! change what a verdict means is refused, since going on without it would mislead.

use std::ffi::OsString;

use super::arguments::{LongOption, option_positions};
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
    "cvc-simple-models",
    "debug",
    "debug-objects",
    "debug-phases",
    "equivchk-init-score",
    "equivchk-init-weights",
    "equivchk-max-ctex",
    "equivchk-max-perm",
    "equivchk-n",
    "equivchk-transfer",
    "eval-quantifiers",
    "extended-summary",
    "extra-resolvers",
    "feeling-lucky",
    "genc-includes",
    "genc-output",
    "genc-testgen-includes",
    "ignore-models",
    "ignore-posts",
    "instrument",
    "keep",
    "max-calls",
    "model-finding",
    "no-simplifications",
    "o",
    "print-chooses",
    "print-ids",
    "print-positions",
    "print-program",
    "print-types",
    "print-unicode",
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
    "version",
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
    let refused = |refusal| Err(UnsupportedOption::Refused { name: name.into(), refusal });
    if let Some(&(_, refusal)) = REFUSED.iter().find(|(refused, _)| *refused == name) {
        let asks_for_nothing = option.is_off() || refusal == OptionRefusal::NoFetching && value == Some("");
        return if asks_for_nothing { Ok(true) } else { refused(refusal) };
    }
    match (name, value) {
        ("verification", _) if option.is_off() => Err(UnsupportedOption::NoVerification),
        // To Inox, this is the format of the input.
        ("format", Some(format)) if format == "tip" || format.starts_with("binary") => {
            refused(OptionRefusal::NoInoxInput)
        }
        _ => Ok(IGNORED.contains(&name) || name.starts_with("solver:")),
    }
}

/// Takes those options out of a command line, and gives them as they are to be listed. `-Dparallel=N` becomes
/// `--jobs=N`, in its place.
pub fn remove_ignored(words: &mut Vec<OsString>) -> Result<Vec<String>, UnsupportedOption> {
    let mut ignored = Vec::new();
    for at in option_positions(words).into_iter().rev() {
        if let Some(option) = LongOption::in_word(&words[at]) {
            if is_ignored(&option)? {
                ignored.push(format!("--{}", option.name));
                words.remove(at);
            }
        } else if let Some(for_jvm) = words[at].to_str().filter(|word| word.starts_with("-D") || word.starts_with("-J"))
        {
            match threads_asked_for(for_jvm) {
                Some(threads) => words[at] = format!("--jobs={threads}").into(),
                None => ignored.push(words.remove(at).display().to_string()),
            }
        }
    }
    ignored.reverse();
    Ok(ignored)
}

/// To Stainless, a number below 1 means one thread, and what is no number means nothing.
fn threads_asked_for(word: &str) -> Option<i32> {
    let property = word.strip_prefix("-J").unwrap_or(word);
    Some(property.strip_prefix("-Dparallel=")?.parse::<i32>().ok()?.max(1))
}
