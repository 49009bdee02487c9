//! Asks ferritic about many claims at once.
//!
//! It is driven through its command line, so that `FERRITIC_ORACLE_BINARY` can put another version under test.

use std::process::Command;

use itertools::Itertools;
use serde_json::Value as Json;

/// Unlike a time limit, this gives the same answers on any machine. The time limit is for what it does not count.
const LIMITS: [&str; 2] = ["--resource-limit=30000", "--timeout=5"];

#[derive(Clone, Debug, PartialEq)]
pub enum Answer {
    /// Every condition of the claim is valid.
    Proved,
    /// A counterexample was run, and failed.
    Confirmed,
    /// A counterexample was reported, but not run.
    Unconfirmed,
    Unknown,
    Refused(String),
    Crashed(String),
}

/// Answers for each definition, which must be one line and use no other.
pub fn ask(prelude: &str, definitions: &[&str]) -> Vec<Answer> {
    let report = match verify(&format!("{prelude}{}\n", definitions.join("\n"))) {
        Ok(report) => report,
        Err(complaint) if definitions.len() <= 1 => return vec![Answer::Crashed(complaint); definitions.len()],
        Err(_) => {
            return definitions.chunks(definitions.len().div_ceil(2)).flat_map(|half| ask(prelude, half)).collect();
        }
    };
    let by_definition = |list: &str| {
        let mut groups = vec![Vec::new(); definitions.len()];
        for entry in report[list].as_array().expect("a report has this list") {
            let line = entry["line"].as_u64().expect("each entry has a line") as usize;
            match line.checked_sub(prelude.lines().count() + 1) {
                Some(at) => groups[at].push(entry),
                None => assert!(entry["status"] == "valid", "the prelude must verify: {entry}"),
            }
        }
        groups
    };
    if report["verdict"] != "rejected" {
        return by_definition("vcs").iter().map(|conditions| answer(conditions)).collect();
    }
    // One error keeps the whole file from the solver, so the rest is asked again.
    let errors = by_definition("errors");
    let rest = definitions.iter().zip(&errors).filter(|(_, errors)| errors.is_empty()).map(|(it, _)| *it).collect_vec();
    assert!(rest.len() < definitions.len(), "a file is rejected with no error");
    let mut answers = ask(prelude, &rest).into_iter();
    let answer_for = |(definition, errors): (&&str, &Vec<&Json>)| match errors.first() {
        None => answers.next().unwrap(),
        // Some types are refused only beside a quantifier over functions, which may be another claim's.
        Some(_) if definitions.len() > 1 => ask(prelude, &[definition]).remove(0),
        Some(error) => Answer::Refused(error["message"].as_str().unwrap_or_default().to_string()),
    };
    definitions.iter().zip(&errors).map(answer_for).collect()
}

fn answer(conditions: &[&Json]) -> Answer {
    if conditions.iter().all(|condition| condition["status"] == "valid") {
        Answer::Proved
    } else if conditions.iter().any(|condition| condition["confirmed"] == true) {
        Answer::Confirmed
    } else if conditions.iter().any(|condition| condition["status"] == "invalid") {
        Answer::Unconfirmed
    } else {
        Answer::Unknown
    }
}

/// Fails if the verifier crashes.
fn verify(source: &str) -> Result<Json, String> {
    let binary = std::env::var_os("FERRITIC_ORACLE_BINARY").unwrap_or(env!("CARGO_BIN_EXE_ferritic").into());
    let file = tempfile::Builder::new().suffix(".fr").tempfile().unwrap();
    std::fs::write(file.path(), source).unwrap();
    let mut command = Command::new(binary);
    command.args(["core", "--format=json", "--vc-cache=false", "--config-file=false", "--jobs=1"]).args(LIMITS);
    let output = command.args(["--infer-measures=no", "--auto-induction=false"]).arg(file.path()).output();
    let output = output.expect("it starts");
    let text = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    match text.iter().flat_map(|text| text.lines()).find(|line| line.contains("internal error")) {
        Some(complaint) => Err(complaint.trim().to_string()),
        None => serde_json::from_str(&text[0]).map_err(|_| text[1].trim().to_string()),
    }
}
