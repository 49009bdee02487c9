//! Runs the `.scala` and `.fr` files in [`FOLDERS`], and compares each report with what the file's comments say.
//!
//! | comment | meaning |
//! |---|---|
//! | `// expect: VERDICT` | `valid`, `invalid`, `unknown` or `rejected`; `unproved` allows `invalid` and `unknown` |
//! | `// flags: …` | options for ferritic |
//! | `// fails: KIND, …` | the kinds of the conditions on this line that are not valid |
//! | `// error: TEXT`, `// warning: TEXT` | a message on this line contains the text |
//! | `// aside: TEXT` | under `--keep-going`, what is defined on this line is set aside for a reason that contains the text |
//! | `// confirmed: BOOL` | whether every counterexample is confirmed, or none is |
//!
//! A verdict alone would also be met by a program that fails for the wrong reason, such as a typo. So a program that is
//! not valid must mark every line that has a failing condition, an error or something that is set aside, and no
//! other line.
//!
//! A program that is not rejected is checked again from its printed core text, which must give the same verdict and as
//! many conditions.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;

use libtest_mimic::{Arguments, Failed, Trial};
use serde_json::Value;

/// Each folder of programs, with the depth to which it is searched. The subfolders of `examples` hold other things.
const FOLDERS: [(&str, usize); 5] = [
    ("tests/scala", usize::MAX),
    ("tests/core", usize::MAX),
    ("benchmarks/paper", usize::MAX),
    ("benchmarks/programs", usize::MAX),
    ("examples", 1),
];

fn main() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut trials = vec![Trial::test("a_missing_or_wrong_mark_is_noticed", a_missing_or_wrong_mark_is_noticed)];
    for (folder, depth) in FOLDERS {
        for entry in walkdir::WalkDir::new(root.join(folder)).max_depth(depth).sort_by_file_name() {
            let path = entry.expect("the folder can be read").into_path();
            if path.is_file() {
                let name = path.strip_prefix(root).unwrap().display().to_string();
                trials.push(Trial::test(name, move || run(&path)));
            }
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

fn run(path: &Path) -> Result<(), Failed> {
    let text = std::fs::read_to_string(path)?;
    let flags: Vec<&str> = marks(&text, "flags").iter().flat_map(|mark| mark.text.split_whitespace()).collect();
    let is_core = path.extension().is_some_and(|extension| extension == "fr");
    let command = if is_core { "core" } else { "verify" };

    let report: Value = serde_json::from_slice(&ferritic(command, &flags, path)?)?;
    if let Err(problem) = compare(&text, &report) {
        let found: Vec<&Value> = failures(&report).chain(items(&report, "errors")).collect();
        return Err(format!("{problem}\n{}", serde_json::to_string_pretty(&found)?).into());
    }
    if report["verdict"] == "rejected" {
        return Ok(());
    }

    let core = tempfile::NamedTempFile::new()?;
    let emit_flags = [&flags[..], &["--emit=core"]].concat();
    std::fs::write(&core, ferritic(command, &emit_flags, path)?)?;
    let again: Value = serde_json::from_slice(&ferritic("core", &flags, core.path())?)?;
    let summary = |report: &Value| (report["verdict"].clone(), items(report, "vcs").count(), report["errors"].clone());
    if summary(&again) != summary(&report) {
        return Err(format!("the source gives {:?}, but its core text {:?}", summary(&report), summary(&again)).into());
    }
    Ok(())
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

/// Holds a report against all that the program's comments say.
fn compare(program: &str, report: &Value) -> Result<(), String> {
    compare_verdict(program, report)?;
    compare_failures(program, report)?;
    find_marked_messages(&marks(program, "error"), report, "errors")?;
    find_marked_messages(&marks(program, "warning"), report, "warnings")?;
    find_marked_messages(&marks(program, "aside"), report, "set_aside")?;
    require_marks(program, "error", report, "errors")?;
    require_marks(program, "aside", report, "set_aside")?;
    compare_confirmation(program, report)
}

fn compare_verdict(program: &str, report: &Value) -> Result<(), String> {
    let [Mark { text: expected, .. }] = marks(program, "expect")[..] else {
        return Err("the file must have one `// expect:` line".into());
    };
    if expected != "valid" && marks(program, "fails").is_empty() && marks(program, "error").is_empty() {
        return Err("a program that is not valid must mark where, with `// fails: KIND` or `// error: TEXT`".into());
    }
    let verdict = report["verdict"].as_str().unwrap_or_default();
    let is_allowed = match expected {
        "unproved" => verdict == "invalid" || verdict == "unknown",
        exactly => verdict == exactly,
    };
    if !is_allowed {
        return Err(format!("expected {expected}, got {verdict}"));
    }
    Ok(())
}

/// The conditions that are not valid must be exactly those that are marked, by line and kind.
fn compare_failures(program: &str, report: &Value) -> Result<(), String> {
    let mut marked = BTreeSet::new();
    for mark in marks(program, "fails") {
        marked.extend(mark.text.split(", ").map(|kind| (mark.line, kind)));
    }
    let mut failed = BTreeSet::new();
    for vc in failures(report) {
        // No mark is on line 0, so a failure with no position cannot pass.
        failed.insert((vc["line"].as_u64().unwrap_or(0), vc["kind"].as_str().unwrap_or_default()));
    }
    if marked != failed {
        return Err(format!("expected the failures {marked:?}, got {failed:?}"));
    }
    Ok(())
}

/// For each mark, the report's `list` must have a message on that line that contains the mark's text.
fn find_marked_messages(marks: &[Mark], report: &Value, list: &str) -> Result<(), String> {
    for &Mark { line, text } in marks {
        if text.is_empty() {
            return Err(format!("the mark on line {line} must quote a part of its message"));
        }
        let on_line = items(report, list).filter(|message| message["line"] == line);
        let mut messages = on_line.filter_map(|entry| entry["message"].as_str().or(entry["reason"].as_str()));
        if !messages.any(|message| message.contains(text)) {
            return Err(format!("none of the {list} on line {line} says `{text}`: {}", report[list]));
        }
    }
    Ok(())
}

/// Each entry of the report's `list` must be on a line with a mark of that name.
fn require_marks(program: &str, name: &str, report: &Value, list: &str) -> Result<(), String> {
    let marks = marks(program, name);
    for entry in items(report, list) {
        if !marks.iter().any(|mark| entry["line"] == mark.line) {
            return Err(format!("line {} is among the {list} but has no `// {name}:` mark", entry["line"]));
        }
    }
    Ok(())
}

fn compare_confirmation(program: &str, report: &Value) -> Result<(), String> {
    let Some(&Mark { text: expected, .. }) = marks(program, "confirmed").first() else { return Ok(()) };
    for vc in failures(report) {
        if vc["status"] == "invalid" && vc["confirmed"] != (expected == "true") {
            return Err(format!("expected every counterexample to have confirmed = {expected}"));
        }
    }
    Ok(())
}

/// A comment of the form `// name: text`.
#[derive(Clone, Copy)]
struct Mark<'t> {
    /// It counts from 1, as in a report.
    line: u64,
    text: &'t str,
}

fn marks<'t>(program: &'t str, name: &str) -> Vec<Mark<'t>> {
    let opening = format!("// {name}:");
    let mut marks = Vec::new();
    for (line, content) in (1..).zip(program.lines()) {
        if let Some((_, text)) = content.split_once(&opening) {
            // Only this mark may follow another on its line.
            let text = text.split_once("// aside:").map_or(text, |(own, _)| own);
            marks.push(Mark { line, text: text.trim() });
        }
    }
    marks
}

fn items<'r>(report: &'r Value, list: &str) -> impl Iterator<Item = &'r Value> {
    report[list].as_array().into_iter().flatten()
}

/// The conditions that are invalid or unknown.
fn failures(report: &Value) -> impl Iterator<Item = &Value> {
    items(report, "vcs").filter(|vc| vc["status"] != "valid")
}

/// The programs in the folders all pass, so none of them shows that the rule on marks is enforced.
fn a_missing_or_wrong_mark_is_noticed() -> Result<(), Failed> {
    let invalid = serde_json::json!({"verdict": "invalid", "vcs": [{"line": 2, "kind": "law", "status": "invalid"}]});
    compare("// expect: unproved\na // fails: law", &invalid)?;
    assert!(compare("// expect: unproved\na", &invalid).is_err());
    assert!(compare("// expect: unproved\na\nb // fails: law", &invalid).is_err());
    assert!(compare("// expect: unproved\na // fails: precondition", &invalid).is_err());

    let errors = serde_json::json!([{"line": 2, "message": "unknown `a`"}, {"line": 3, "message": "unknown `b`"}]);
    let rejected = serde_json::json!({"verdict": "rejected", "errors": errors});
    compare("// expect: rejected\na // error: `a`\nb // error: `b`", &rejected)?;
    assert!(compare("// expect: rejected\na\nb", &rejected).is_err());
    assert!(compare("// expect: rejected\na // error: `a`\nb", &rejected).is_err());
    assert!(compare("// expect: rejected\na // error: `a`\nb // error:", &rejected).is_err());
    assert!(compare("// expect: rejected\na // error: `b`\nb // error: `a`", &rejected).is_err());
    Ok(())
}
