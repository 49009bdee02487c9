//! `--cross-check` on the command line. Most tests give it a shell script for a compiler, which says what they need.
#![cfg(unix)]

use std::os::unix::fs::PermissionsExt;

use serde_json::{Value, json};

use super::common::skip;
use super::{Folder, Run, assert_has};

const PROGRAM: &str = "object A { def f: Int = 1; def g: Int = 2; def h: Int = f }\n";

/// `script` runs for the program. The run for the library only succeeds.
fn with_compiler(file: &str, script: &str) -> Folder {
    let script = format!("#!/bin/sh\ncase \"$*\" in *-Xplugin*) ;; *) exit 0 ;; esac\n{script}\n");
    let folder = Folder::with(&[(file, PROGRAM), ("fake compiler", &script)]);
    std::fs::set_permissions(folder.path("fake compiler"), PermissionsExt::from_mode(0o755)).unwrap();
    folder
}

/// A script that says that the body of `h` means the function `name`.
fn resolving_to(name: &str) -> String {
    let (definition, used) = (PROGRAM.find(&format!("{name}:")).unwrap(), PROGRAM.rfind('f').unwrap());
    let symbol = json!({"package": "", "path": ["A", name], "place": ["File0.scala", definition], "is_class": false});
    let node = json!({"what": {"Symbol": 0}, "span": [used, used + 1], "parent": "Moved", "is_implied": false});
    let unread =
        json!({"what": {"Symbol": 0}, "span": [0, 1], "parent": "Moved", "is_implied": false, "unread": "Extern"});
    let file = json!({"name": "File0.scala", "nodes": [node, unread], "definitions": [], "mixins": []});
    format!("echo '{}' >reading.json", json!({"version": "3.0", "files": [file], "symbols": [symbol]}))
}

fn cross_check(folder: &Folder, format: &str) -> Run {
    folder.ferritic(&[".", "--cross-check=./fake compiler", format])
}

#[track_caller]
fn only_error(run: Run) -> Value {
    let report = run.json();
    assert_eq!(
        (run.status, &report["verdict"], report["errors"].as_array().unwrap().len()),
        (2, &json!("rejected"), 1)
    );
    report["errors"][0].clone()
}

#[test]
fn the_report_says_what_was_compared() {
    let folder = with_compiler("A.scala", &resolving_to("f"));
    let summary = &cross_check(&folder, "--format=json").succeeded().json()["cross_check"];
    assert_eq!((&summary["version"], &summary["references"]), (&json!("3.0"), &json!(1)));
    assert_eq!(summary["not_compared"][0]["name"], "A.f");
    let notes =
        ["cross-checked 1 reference and 0 definitions with scalac 3.0", "not cross-checked: 1 reference in the body"];
    assert_has(&cross_check(&folder, "--format=human").succeeded().out, &notes);
}

#[test]
fn a_difference_rejects_the_program() {
    let error = only_error(cross_check(&with_compiler("A.scala", &resolving_to("g")), "--format=json"));
    assert_eq!((&error["line"], &error["column"]), (&json!(1), &json!(57)));
    assert_has(error["message"].as_str().unwrap(), &["scalac resolves this to `A.g`", "but ferritic to `A.f`"]);
}

#[test]
fn a_compiler_that_confirms_nothing_rejects_the_program() {
    let cases = [
        (
            "echo '-- Error: File0.scala:1:4 ---'; echo '  | too plain'; exit 1",
            "scalac does not compile this: too plain",
        ),
        ("echo 'out of memory' >&2; exit 1", "the compiler failed; it said:\nout of memory"),
        ("exit 0", "did not say how it read the program"),
        ("echo '{' >reading.json", "cannot be read"),
        (r#"echo '{"version": "3", "files": [], "symbols": []}' >reading.json"#, "does not fit this program"),
    ];
    for (script, message) in cases {
        let error = only_error(cross_check(&with_compiler("A.scala", script), "--format=json"));
        assert_has(error["message"].as_str().unwrap(), &[message]);
    }
    let folder = with_compiler("A.scala", "");
    folder.write("fake compiler", "#!/bin/sh\nexit 1\n");
    assert_has(&cross_check(&folder, "--format=human").out, &["need Scala 3", "rejected"]);
    assert_has(&folder.ferritic(&[".", "--cross-check=./absent"]).out, &["cannot run `./absent`", "rejected"]);
}

#[test]
fn no_name_of_the_user_reaches_the_compiler() {
    let script = format!("case \"$*\" in *odd*) exit 1 ;; esac\n{}", resolving_to("f"));
    cross_check(&with_compiler("-odd $(name) \"here\".scala", &script), "--format=json").succeeded();
}

#[test]
fn only_the_command_line_starts_a_compiler() {
    let folder = with_compiler("A.scala", "exit 1");
    for words in [&[".", "--format=json"][..], &[".", "--format=json", "--cross-check=false"]] {
        assert_eq!(folder.ferritic(words).succeeded().json().get("cross_check"), None);
    }
    folder.write("stainless.conf", "cross-check = \"./fake compiler\"");
    assert_has(&folder.ferritic(&["."]).err, &["stainless.conf:1", "only the command line"]);
}

#[test]
fn a_real_compiler_confirms_a_program_of_two_files() {
    let Some(home) = std::env::var_os("FERRITIC_SCALA3") else { return skip("FERRITIC_SCALA3 is not set") };
    let other = "import stainless.collection._\nobject B { def xs: List[Int] = List(A.h) }";
    let folder = Folder::with(&[("A.scala", PROGRAM), ("B.scala", other)]);
    let option = format!("--cross-check={}/bin/scalac", home.display());
    let summary = &folder.ferritic(&[".", &option, "--format=json"]).succeeded().json()["cross_check"];
    assert_eq!((&summary["references"], &summary["not_compared"]), (&json!(3), &json!([])));
}
