//! Runs each `.scala` and `.fr` file under `tests/`, `benchmarks/` and `examples/`, and compares the report with
//! what the file says.
//!
//! | comment | meaning |
//! |---|---|
//! | `// expect: VERDICT` | a verdict; or `unproved` (invalid or unknown), or `unverified` (anything but valid) |
//! | `// flags: …` | options |
//! | `// fails: KIND, …` | the conditions on this line that are not valid; if any line says so, all must |
//! | `// error: TEXT`, `// warning: TEXT` | a message on this line contains the text |
//! | `// confirmed: BOOL` | what every counterexample says |
//!
//! A Scala program that is not rejected must also give the same verdict and conditions through its core text.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;

use libtest_mimic::{Arguments, Failed, Trial};
use serde_json::Value;

fn main() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folders = ["tests/scala", "tests/core", "benchmarks/paper", "benchmarks/programs", "examples"];
    let entries = folders.iter().flat_map(|folder| {
        walkdir::WalkDir::new(root.join(folder))
            .max_depth(if *folder == "examples" { 1 } else { 9 })
            .sort_by_file_name()
    });
    let files = entries.map(|entry| entry.expect("the folder can be read").into_path()).filter(|path| path.is_file());
    let trial = |path: PathBuf| Trial::test(path.strip_prefix(root).unwrap().display().to_string(), move || run(&path));
    libtest_mimic::run(&Arguments::from_args(), files.map(trial).collect()).exit();
}

/// What follows each `// name:`, with its line.
fn marks<'t>(text: &'t str, name: &str) -> Vec<(u64, &'t str)> {
    let opening = format!("// {name}:");
    (1..).zip(text.lines()).filter_map(|(line, text)| Some((line, text.split_once(&opening)?.1.trim()))).collect()
}

fn ferritic(command: &str, flags: &[&str], file: &Path) -> Result<Vec<u8>, Failed> {
    // A slow machine must not fail a proof.
    let common = ["--format=json", "--vc-cache=false", "--timeout=120", "--jobs=1"];
    let output =
        Command::new(env!("CARGO_BIN_EXE_ferritic")).arg(command).args(common).args(flags).arg(file).output()?;
    match output.status.code() {
        Some(0..=2) => Ok(output.stdout),
        _ => Err(format!("{}: {}", output.status, String::from_utf8_lossy(&output.stderr)).into()),
    }
}

fn items<'r>(report: &'r Value, list: &str) -> impl Iterator<Item = &'r Value> {
    report[list].as_array().into_iter().flatten()
}

fn run(path: &Path) -> Result<(), Failed> {
    let text = std::fs::read_to_string(path)?;
    let flags: Vec<&str> = marks(&text, "flags").into_iter().flat_map(|(_, flags)| flags.split_whitespace()).collect();
    let is_core = path.extension().is_some_and(|extension| extension == "fr");
    let report: Value = serde_json::from_slice(&ferritic(if is_core { "core" } else { "verify" }, &flags, path)?)?;
    compare(&text, &report).map_err(|problem| {
        let failures: Vec<&Value> =
            items(&report, "vcs").filter(|vc| vc["status"] != "valid").chain(items(&report, "errors")).collect();
        format!("{problem}\n{}", serde_json::to_string_pretty(&failures).unwrap_or_default())
    })?;
    if report["verdict"] == "rejected" {
        return Ok(());
    }
    let core = tempfile::NamedTempFile::new()?;
    std::fs::write(
        &core,
        ferritic(if is_core { "core" } else { "verify" }, &[&flags[..], &["--emit=core"]].concat(), path)?,
    )?;
    let again: Value = serde_json::from_slice(&ferritic("core", &flags, core.path())?)?;
    let summary = |report: &Value| (report["verdict"].clone(), items(report, "vcs").count(), report["errors"].clone());
    if summary(&again) != summary(&report) {
        return Err(format!("the source gives {:?}, but its core text {:?}", summary(&report), summary(&again)).into());
    }
    Ok(())
}

fn compare(text: &str, report: &Value) -> Result<(), String> {
    let (&[(_, expected)], verdict) = (&marks(text, "expect")[..], report["verdict"].as_str().unwrap_or_default())
    else {
        return Err("the file must have one `// expect:` line".into());
    };
    let allowed = match expected {
        "unproved" => vec!["invalid", "unknown"],
        "unverified" => vec!["invalid", "unknown", "rejected"],
        exactly => vec![exactly],
    };
    if !allowed.contains(&verdict) {
        return Err(format!("expected {expected}, got {verdict}"));
    }
    let marked: BTreeSet<(u64, &str)> = marks(text, "fails")
        .into_iter()
        .flat_map(|(line, kinds)| kinds.split(", ").map(move |kind| (line, kind)))
        .collect();
    let failures = || items(report, "vcs").filter(|vc| vc["status"] != "valid");
    let failed: BTreeSet<(u64, &str)> =
        failures().filter_map(|vc| Some((vc["line"].as_u64()?, vc["kind"].as_str()?))).collect();
    if !marked.is_empty() && marked != failed {
        return Err(format!("expected the failures {marked:?}, got {failed:?}"));
    }
    for (mark, list) in [("error", "errors"), ("warning", "warnings")] {
        for (line, words) in marks(text, mark) {
            if !items(report, list)
                .any(|it| it["line"] == line && it["message"].as_str().is_some_and(|message| message.contains(words)))
            {
                return Err(format!("no {mark} on line {line} says `{words}`: {}", report[list]));
            }
        }
    }
    match marks(text, "confirmed").first() {
        Some((_, expected))
            if failures().any(|vc| vc["status"] == "invalid" && vc["confirmed"] != (*expected == "true")) =>
        {
            Err(format!("expected every counterexample to have confirmed = {expected}"))
        }
        _ => Ok(()),
    }
}
