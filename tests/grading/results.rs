//! The gradebook, the feedback, Gradescope's file and the class page are written, and students' names stay text in them.

use std::process::Command;

use serde_json::Value;

use crate::common::rendered;
use crate::scratch::{ScratchFolder, easy_lab};

const MARKUP: &str = "<img src=x onerror=document.title=1>";

fn graded_class() -> ScratchFolder {
    let folder = ScratchFolder::with_easy_lab("");
    for (name, answer) in [("=SUM(A1)", "x + 1"), (MARKUP, "x"), ("Doe, \"J\"", "x - 1")] {
        folder.write(&format!("class/{name}.scala"), easy_lab(answer));
    }
    folder.grade(&[".", "class", "--out=out"]);
    folder
}

#[test]
fn names_stay_text_in_the_gradebook_and_each_student_has_feedback() {
    let folder = graded_class();
    let book = folder.read("out/gradebook.csv");
    let rows = format!("{MARKUP},0,2,0,0\n'=SUM(A1),2,2,0,2\n\"Doe, \"\"J\"\"\",0,2,0,0\n");
    assert_eq!(book, format!("\u{feff}name,score,max_score,undecided,Lab.above\n{rows}"));
    assert!(folder.read("out/feedback/Doe, _J_.txt").contains("fails on x = BigInt(0)"));
}

#[test]
fn the_class_page_renders_in_chromium_with_names_as_text() {
    let folder = graded_class();
    let Some(page) = rendered(&folder.path("out/class.html")) else { return };
    assert!(page.contains("<title>Grades</title>") && !page.contains("<img"), "{page}");
    assert!(page.contains("<code>x = BigInt(0)</code></td><td>2</td><td>&lt;img src=x"), "{page}");
}

#[test]
fn the_guides_autograder_writes_gradescopes_results() {
    let folder = ScratchFolder::with_easy_lab("");
    let guide = include_str!("../../docs/grading.md");
    let script =
        guide.split("```sh\n").find(|block| block.contains("# run_autograder")).unwrap().split("```").next().unwrap();
    for name in ["assignment.toml", "Lab.scala"] {
        folder.write(&format!("source/assignment/{name}"), folder.read(name));
    }
    folder.write("submission/Renamed.scala", easy_lab("x + 1"));
    folder.write("results/stdout", "");
    let script = script.replace("/usr/local/bin/ferritic", env!("CARGO_BIN_EXE_ferritic"));
    assert!(Command::new("bash").args(["-c", &script]).current_dir(folder.path("")).output().unwrap().status.success());
    let results: Value = serde_json::from_str(&folder.read("results/results.json")).unwrap();
    assert_eq!((&results["score"], &results["tests"][0]["status"]), (&2.0.into(), &"passed".into()));
}
