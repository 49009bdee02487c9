//! The options of Stainless that ferritic does not have.

use std::ffi::OsString;

use super::arguments::option_in;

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
const REFUSED: &[(&str, &str)] = &[
    ("admit-all", "ferritic has no Coq back end"),
    ("admit-vcs", "ferritic calls nothing valid that it has not proved"),
    ("coq", "ferritic has no Coq back end"),
    ("eval", "use `ferritic eval PATH... -e EXPRESSION`"),
    ("extra-deps", "ferritic fetches nothing; give the sources of the dependency as paths"),
    ("full-imperative", "ferritic has no model of a shared heap, only mutation without unknown aliases"),
    ("genc", "ferritic does not generate C"),
    ("genc-testgen", "ferritic does not generate C"),
    ("ignore-contracts", "ferritic checks contracts whenever it runs code"),
    ("termination", "use --check-measures=only"),
    ("testgen", "ferritic writes no tests; each counterexample is Scala that can be pasted into one"),
];

/// Whether ferritic has no use for this option of Stainless. Fails if going on without it would mislead.
pub fn is_ignored(name: &str, value: Option<&str>) -> Result<bool, String> {
    let is_off = matches!(value, Some("false" | "no" | "off" | ""));
    match REFUSED.iter().find(|(refused, _)| *refused == name) {
        Some((_, why)) if !is_off => Err(format!("--{name} is not supported: {why}")),
        None if name == "verification" && is_off => Err("--verification=false is not supported".into()),
        found => Ok(found.is_some() || IGNORED.contains(&name) || name.starts_with("solver:")),
    }
}

/// Takes those options out of a command line, and gives their names.
pub fn remove_ignored(words: &mut Vec<OsString>) -> Result<Vec<String>, String> {
    let (mut kept, mut ignored) = (Vec::new(), Vec::new());
    let end = words.iter().position(|word| word == "--").unwrap_or(words.len());
    for word in &words[..end] {
        match option_in(word) {
            Some((name, value)) if is_ignored(name, value)? => ignored.push(name.to_string()),
            _ => kept.push(word.clone()),
        }
    }
    words.splice(..end, kept);
    Ok(ignored)
}
