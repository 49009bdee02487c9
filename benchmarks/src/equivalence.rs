//! Runs `--equivchk` on the folders of Stainless's equivalence tests, and compares with the outcomes that they expect.

use std::collections::BTreeMap;
use std::path::Path;
use std::process::{Command, ExitCode};
use std::time::Instant;

use anyhow::{Context, Result};
use serde::Deserialize;
use serde_json::Value;

use crate::checkout::Checkout;

#[derive(Deserialize)]
struct Configuration {
    models: Vec<String>,
    comparefuns: Vec<String>,
    #[serde(default)]
    tests: Vec<String>,
    norm: Option<String>,
    outcome: Value,
}

/// Fails if a verdict contradicts the expected one.
pub fn run(binary: &Path, checkout: &Checkout, scratch: &Path) -> Result<ExitCode> {
    let files =
        checkout.list("equivalence")?.iter().map(|path| checkout.extract(path, scratch)).collect::<Result<Vec<_>>>()?;
    let (start, mut tally) = (Instant::now(), BTreeMap::<&str, usize>::new());
    for file in files.iter().filter(|file| file.extension().is_some_and(|it| it == "json")) {
        let test: Configuration = serde_json::from_slice(&std::fs::read(file)?)?;
        let folder = file.parent().context("a configuration lies in a folder")?;
        let output = Command::new(binary)
            .arg(folder)
            .args(["--equivchk", "--format=json", "--strict-arithmetic=false", "--timeout=4"])
            .args([
                format!("--models={}", test.models.join(",")),
                format!("--comparefuns={}", test.comparefuns.join(",")),
            ])
            .args(test.tests.iter().map(|name| format!("--equivchk-tests={name}")))
            .args(test.norm.iter().map(|name| format!("--norm={name}")))
            .output()
            .with_context(|| format!("cannot run {}", binary.display()))?;
        let found = serde_json::from_slice(&output.stdout).unwrap_or_default();
        for candidate in &test.comparefuns {
            let (expected, found) = (class_of(&test.outcome, candidate), class_of(&found, candidate));
            let is_open = |class: &str| class.starts_with("unknown") || class == NO_VERDICT;
            let judgement = match (is_open(expected), is_open(found)) {
                _ if expected == found => "as expected",
                (true, false) => "decided where Stainless is not",
                (_, true) => "missed",
                (false, false) => "contradicted",
            };
            *tally.entry(judgement).or_default() += 1;
            if expected != found {
                println!("{}: {candidate}: expected {expected}, found {found}", file.strip_prefix(scratch)?.display());
            }
        }
    }
    tally.iter().for_each(|(judgement, count)| println!("{count:3} {judgement}"));
    println!("{:.1} s", start.elapsed().as_secs_f64());
    Ok(if tally.contains_key("contradicted") { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}

const NO_VERDICT: &str = "no verdict";

fn class_of<'a>(outcome: &'a Value, candidate: &str) -> &'a str {
    let names = |entry: &Value| {
        let cluster = entry["functions"].as_array().into_iter().flatten();
        cluster.chain([entry, &entry["function"]]).any(|name| name == candidate)
    };
    let mut classes = outcome.as_object().into_iter().flatten().filter(|(class, _)| *class != "trusted");
    classes
        .find(|(_, entries)| entries.as_array().into_iter().flatten().any(names))
        .map_or(NO_VERDICT, |(class, _)| class)
}
