//! Stored results: a run resumes from them and shards are merged from them, but only if this very build wrote them.

use std::path::{Path, PathBuf};

use serde_json::Value;
use walkdir::WalkDir;

use crate::scratch::{ScratchFolder, easy_lab, scores};

/// The scores that the class of [`graded_by_release_0_1`] deserves.
const DESERVED: [(&str, f64); 2] = [("right", 2.0), ("wrong", 0.0)];

/// An assignment, a class, and in `shard` what release 0.1 stored for `--shard=1/1 --out=shard`. The stored result of
/// `wrong` was then changed to a pass, which that release believes.
fn graded_by_release_0_1() -> ScratchFolder {
    let fixture = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/grading/graded-by-0.1");
    let folder = ScratchFolder::with(&[]);
    for entry in WalkDir::new(&fixture) {
        let path = entry.unwrap().into_path();
        if path.is_file() {
            folder.write(path.strip_prefix(&fixture).unwrap().to_str().unwrap(), std::fs::read(&path).unwrap());
        }
    }
    folder
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect()
}

fn only_entry(folder: &Path) -> PathBuf {
    let [entry] = entries(folder).try_into().unwrap();
    entry
}

/// Gives the JSON of each submission, and what was said on the standard error.
fn merge(folder: &ScratchFolder, shards: &[&str]) -> (Vec<Value>, String) {
    let output = folder.run(&[&["grade", "--format=json", "merge", ".", "class"], shards].concat());
    let said = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{said}");
    let book: Value = serde_json::from_slice(&output.stdout).unwrap();
    (book["submissions"].as_array().unwrap().clone(), said)
}

#[test]
fn shards_merge_and_a_run_resumes() {
    let folder = ScratchFolder::with_easy_lab("");
    for (name, answer) in [("a", "x + 1"), ("b", "x"), ("c", "x + 2")] {
        folder.write(&format!("class/{name}.scala"), easy_lab(answer));
    }
    assert_eq!(scores(&folder.grade(&[".", "class", "--shard=1/2", "--out=first"])), [("a", 2.0), ("c", 2.0)]);
    folder.write("first/progress/.DS_Store", "");
    let early = folder.run(&["grade", "merge", ".", "class", "first"]);
    assert!(String::from_utf8_lossy(&early.stderr).contains("no shard has graded `b`"));
    folder.grade(&[".", "class", "--shard=2/2", "--out=second"]);
    assert_eq!(folder.grade(&["merge", ".", "class", "first", "second"]), folder.grade(&[".", "class"]));

    let kept = only_entry(&only_entry(&folder.path("second/progress")));
    std::fs::write(&kept, std::fs::read_to_string(&kept).unwrap().replace("postcondition", "recalled")).unwrap();
    let reason = || folder.grade(&[".", "class", "--out=second"])[1]["exercises"][0]["reason"].to_string();
    assert!(reason().contains("recalled"));
    std::fs::write(&kept, "[{").unwrap();
    assert!(reason().contains("postcondition"), "a damaged result is made anew");
    folder.write("class/b.scala", easy_lab("x + 3"));
    assert!(reason().contains("proved"), "a changed submission is graded anew");
}

#[test]
fn a_folder_of_release_0_1_is_resumed_but_not_trusted() {
    let folder = graded_by_release_0_1();
    let stored = entries(&folder.path("shard/progress"));
    let claims_a_pass = |file: &PathBuf| std::fs::read_to_string(file).unwrap().contains("\"passed\"");
    assert!(stored.len() == 2 && stored.iter().all(claims_a_pass));

    assert_eq!(scores(&folder.grade(&[".", "class", "--out=shard"])), DESERVED);
    assert!(stored.iter().all(claims_a_pass), "what the older release stored is left as it was");
}

#[test]
fn a_shard_of_release_0_1_is_merged_by_grading_anew() {
    let (class, said) = merge(&graded_by_release_0_1(), &["shard"]);
    assert_eq!(scores(&class), DESERVED);
    assert!(said.contains("wrote results in shard;") && said.contains("2 of the submissions"), "{said}");
}

#[test]
fn only_the_shard_of_another_build_is_graded_anew() {
    let folder = graded_by_release_0_1();
    folder.grade(&[".", "class", "--shard=1/2", "--out=first"]);
    folder.grade(&[".", "class", "--shard=2/2", "--out=second"]);
    let this_build = only_entry(&folder.path("second/progress"));
    let stored = only_entry(&this_build);
    std::fs::copy(only_entry(&only_entry(&folder.path("first/progress"))), stored).unwrap();
    let (class, said) = merge(&folder, &["first", "second"]);
    assert_eq!(scores(&class), [("right", 2.0), ("wrong", 2.0)], "this build's own results are trusted");
    assert_eq!(said, "");

    std::fs::rename(&this_build, this_build.with_file_name("0123456789abcdef")).unwrap();
    let (class, said) = merge(&folder, &["first", "second"]);
    assert_eq!(scores(&class), DESERVED);
    assert!(said.contains("wrote results in second;") && said.contains("1 of the submissions"), "{said}");
}
