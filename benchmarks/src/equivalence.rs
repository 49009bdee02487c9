//! Runs `--equivchk` on the folders of Stainless's equivalence tests, and compares with the outcomes that they expect.
//!
//! A candidate that one tool decides and the other does not is only counted. One that they decide differently is a failure.

use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;
use std::process::{Command, ExitCode};
use std::time::Instant;

use anyhow::{Context, Result};
use serde::Deserialize;
use serde_json::Value;

use crate::checkout::Checkout;

/// The JSON file that describes one test, beside its Scala files.
#[derive(Deserialize)]
struct EquivalenceTest {
    models: Vec<String>,
    comparefuns: Vec<String>,
    #[serde(default)]
    tests: Vec<String>,
    norm: Option<String>,
    /// A list for each class, as in ferritic's own output.
    outcome: Value,
}

/// The keys, in the JSON of both tools, of the classes that decide nothing.
const UNDECIDED_CLASSES: [&str; 2] = ["unknownSafety", "unknownEquivalence"];

/// How ferritic's class for a candidate compares with the expected one.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Agreement {
    AsExpected,
    Contradicted,
    OnlyFerriticDecides,
    Missed,
}

/// Fails if a verdict contradicts the expected one.
pub fn run(binary: &Path, checkout: &Checkout, scratch: &Path) -> Result<ExitCode> {
    let mut test_files = Vec::new();
    for path in checkout.list("equivalence")? {
        let file = checkout.extract(&path, scratch)?;
        if file.extension().is_some_and(|extension| extension == "json") {
            test_files.push(file);
        }
    }

    let start = Instant::now();
    let mut counts: BTreeMap<Agreement, usize> = BTreeMap::new();
    for file in test_files {
        let test: EquivalenceTest = serde_json::from_slice(&std::fs::read(&file)?)?;
        let outcome = classify(binary, file.parent().context("a configuration lies in a folder")?, &test)?;
        for candidate in &test.comparefuns {
            let expected = class_of(&test.outcome, candidate);
            let found = class_of(&outcome, candidate);
            *counts.entry(Agreement::between(expected, found)).or_default() += 1;
            if expected != found {
                let [expected, found] = [expected, found].map(|class| class.unwrap_or("no verdict"));
                println!("{}: {candidate}: expected {expected}, found {found}", file.strip_prefix(scratch)?.display());
            }
        }
    }
    for (agreement, count) in &counts {
        println!("{count:3} {agreement}");
    }
    println!("{:.1} s", start.elapsed().as_secs_f64());
    Ok(if counts.contains_key(&Agreement::Contradicted) { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}

/// Gives `null` if ferritic prints no JSON.
fn classify(binary: &Path, folder: &Path, test: &EquivalenceTest) -> Result<Value> {
    let output = Command::new(binary)
        .arg(folder)
        .args(["--equivchk", "--format=json", "--strict-arithmetic=false", "--timeout=4"])
        .arg(format!("--models={}", test.models.join(",")))
        .arg(format!("--comparefuns={}", test.comparefuns.join(",")))
        .args(test.tests.iter().map(|name| format!("--equivchk-tests={name}")))
        .args(test.norm.iter().map(|name| format!("--norm={name}")))
        .output()
        .with_context(|| format!("cannot run {}", binary.display()))?;
    Ok(serde_json::from_slice(&output.stdout).unwrap_or_default())
}

/// The key of the list that has the candidate.
fn class_of<'a>(outcome: &'a Value, candidate: &str) -> Option<&'a str> {
    for (class, entries) in outcome.as_object()? {
        let Some(entries) = entries.as_array() else { continue };
        // That list holds conditions of the models, and is no class.
        if class != "trusted" && entries.iter().any(|entry| names(entry, candidate)) {
            return Some(class);
        }
    }
    None
}

/// An entry is a name, or an object with one `function` or with several `functions`.
fn names(entry: &Value, candidate: &str) -> bool {
    let is_among_several = entry["functions"].as_array().is_some_and(|all| all.iter().any(|name| name == candidate));
    entry == candidate || entry["function"] == candidate || is_among_several
}

impl Agreement {
    fn between(expected: Option<&str>, found: Option<&str>) -> Agreement {
        let is_decided = |class: Option<&str>| class.is_some_and(|class| !UNDECIDED_CLASSES.contains(&class));
        if expected == found {
            Agreement::AsExpected
        } else if !is_decided(found) {
            Agreement::Missed
        } else if is_decided(expected) {
            Agreement::Contradicted
        } else {
            Agreement::OnlyFerriticDecides
        }
    }
}

impl fmt::Display for Agreement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Agreement::AsExpected => "as expected",
            Agreement::Contradicted => "contradicted",
            Agreement::OnlyFerriticDecides => "decided where Stainless is not",
            Agreement::Missed => "missed",
        })
    }
}
