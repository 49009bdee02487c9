//! Which files a folder stands for.

use super::{BAD, Folder, GOOD, assert_has};

/// The files that have conditions, and the notes.
fn verified(folder: &Folder, paths: &[&str]) -> (Vec<String>, String) {
    let run = folder.ferritic(&[paths, &["--format=json"]].concat());
    let report = run.json();
    assert_eq!(report["errors"], serde_json::json!([]));
    (report["vcs"].as_array().unwrap().iter().map(|vc| vc["file"].as_str().unwrap().into()).collect(), run.err)
}

fn named(name: &str) -> String {
    GOOD.replace("Good", name)
}

#[test]
fn hidden_files_and_what_editors_leave_are_read_only_when_named() {
    let folder =
        Folder::with(&[("A.scala", GOOD), (".old/A.scala", BAD), (".B.scala", &named("B")), ("A.scala~", GOOD)]);
    folder.write("._A.scala", b"\x00\x05\x16\x07\x00\x02\x00\x00Mac OS X\xff");
    folder.write(".#A.scala", "ann@lab.4242:1700000000");
    assert_eq!(verified(&folder, &["."]), (vec!["./A.scala".into()], String::new()));
    assert_eq!(verified(&folder, &[".", ".old", ".B.scala"]).0, ["./A.scala", ".old/A.scala", ".B.scala"]);
}

#[cfg(unix)]
#[test]
fn links_are_followed_unless_they_lead_nowhere_or_in_a_circle() {
    let folder = Folder::with(&[("src/A.scala", GOOD), ("shared/B.scala", &named("B")), ("Outside.scala", BAD)]);
    for (link, target) in [
        ("src/.#A.scala", "ann@lab.4242:1700000000"),
        ("src/Gone.scala", "Nowhere.scala"),
        ("src/Under.scala", "A.scala/B.scala"),
        ("src/Itself.scala", "Itself.scala"),
        ("src/here", "."),
        ("src/up", ".."),
        ("src/lib", "../shared"),
        ("src/lib2", "../shared"),
        ("shared/back", "../src"),
    ] {
        std::os::unix::fs::symlink(target, folder.path(link)).unwrap();
    }
    // Nobody writes to this pipe, so reading it would never end.
    assert!(folder.command("mkfifo").arg("src/Pipe.scala").status().unwrap().success());
    assert_eq!(verified(&folder, &["src"]).0, ["src/A.scala", "src/lib/B.scala"]);
    assert_has(&folder.ferritic(&["src", "src/Gone.scala"]).out, &["src/Gone.scala", "cannot read this file"]);
}

#[test]
fn the_folders_of_a_build_tool_are_skipped_with_a_note_but_packages_of_those_names_are_not() {
    for build_file in ["build.sbt", "pom.xml"] {
        let folder = Folder::with(&[
            (build_file, ""),
            ("project/Build.scala", &named("Build")),
            ("target/Made.scala", &named("Made")),
            ("src/project/A.scala", &named("A")),
            ("src/target/B.scala", &named("B")),
        ]);
        let (files, notes) = verified(&folder, &["."]);
        assert_eq!(files, ["./src/project/A.scala", "./src/target/B.scala"]);
        assert_eq!(notes, "note: skipped as a build tool's own, unless named as a path: ./project, ./target\n");
        let (files, notes) = verified(&folder, &[".", "project"]);
        assert_eq!(files[2..], ["project/Build.scala"]);
        assert_has(&notes, &["path: ./target\n"]);
    }
}
