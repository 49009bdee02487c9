//! Tests `ferritic grade` and `--equivchk` through the binary, as an instructor uses them.
//!
//! The tests here are about setting an assignment up, and about its settings. Each module has a topic of its own.

mod cheats;
#[path = "../common/mod.rs"]
mod common;
mod equivalence;
mod exports;
mod progress;
mod results;
mod scratch;

use std::path::Path;

use scratch::{ScratchFolder, easy_lab, scores};

#[test]
fn the_example_course_is_ready_and_grades_as_its_names_say() {
    let course = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/course");
    let folder = ScratchFolder::with(&[]);
    for (lab, expected) in [
        ("1-lists", &[("cheating", 0.0), ("honest", 5.0), ("wrong", 3.0)][..]),
        ("2-programs", &[("cheating", 0.0), ("folding", 3.0), ("honest", 3.0), ("wrong", 0.0)]),
        ("3-trees", &[("cheating", 0.0), ("honest", 5.0), ("wrong", 0.0)]),
    ] {
        let lab = course.join(lab).display().to_string();
        assert!(folder.run(&["grade", "check", &lab]).status.success(), "{lab}");
        assert_eq!(scores(&folder.grade(&[&lab, &format!("{lab}/submissions")])), expected);
    }
}

#[test]
fn init_drafts_an_assignment_and_check_finds_its_flaws() {
    let handout = easy_lab("(??? : BigInt)") + "def twice(x: BigInt): BigInt = ???\ndef given1(x: BigInt) = x\n";
    let folder = ScratchFolder::with(&[("Lab.scala", &handout)]);
    assert!(folder.run(&["grade", "init", "Lab.scala"]).status.success());
    let draft = folder.read("assignment.toml");
    assert!(
        draft.contains("function = \"Lab.above\"\npoints") && draft.contains("equivalent-to = \"twice\""),
        "{draft}"
    );
    assert!(!draft.contains("given1"));
    assert_eq!(folder.run(&["grade", "init", "Lab.scala"]).status.code(), Some(2), "it must not overwrite");

    for (answer, status) in [("x + 1", 0), ("x", 1)] {
        folder.write("Solution.scala", easy_lab(answer) + "def twice(x: BigInt): BigInt = x + x\n");
        assert_eq!(folder.run(&["grade", "check", "."]).status.code(), Some(status));
    }
    folder.write("Solution.scala", easy_lab("x + 1") + "def twice(x: BigInt): BigInt = x + x\n");
    folder.write("Lab.scala", handout.replace("(??? : BigInt)", "x + 2"));
    assert_eq!(folder.run(&["grade", "check", "."]).status.code(), Some(1), "the handout earns points");

    std::fs::remove_file(folder.path("Solution.scala")).unwrap();
    let own = folder.grade(&["one", ".", "Lab.scala"]);
    assert_eq!([0, 1].map(|at| own[0]["exercises"][at]["status"].clone()), ["passed", "undecided"]);
}

#[test]
fn a_faulty_assignment_is_refused_with_the_reason() {
    for (settings, message) in [
        ("timeuot = 1", "line 2"),
        ("timeout = -1", "`timeout` must be above 0"),
        ("student-writes = ['nothing']", "no function `nothing`"),
        ("solution = ['Absent.scala']", "Absent.scala"),
        ("[[exercise]]\nfunction = 'above'\nassume = ['Lab.above']", "not an earlier exercise"),
        ("[[exercise]]\nfunction = 'above'\nequivalent-to = 'above'", "needs a `solution`"),
        ("[[exercise]]\nfunction = 'above'\nforbid = ['noSuchLemma']", "noSuchLemma"),
    ] {
        let folder = ScratchFolder::with_easy_lab(settings);
        folder.write("class/a.scala", easy_lab("x + 1"));
        let output = folder.run(&["grade", ".", "class"]);
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(2) && said.contains(message), "{settings}: {said}");
    }
}

#[test]
fn a_submission_that_exceeds_a_cap_costs_only_itself() {
    for (cap, message) in
        [("max-seconds = 8\ntimeout = 1000", "more than 8 s"), ("max-megabytes = 1", "more than 1 MB")]
    {
        let folder = ScratchFolder::with_easy_lab(cap);
        let hard = "def f(n: BigInt): BigInt = if (n <= 0) BigInt(0) else f(n - 1); assert(f(x) == 0); x + 1";
        folder.write("class/endless.scala", easy_lab(hard));
        folder.write("class/fine.scala", easy_lab("x + 1"));
        let class = folder.grade(&[".", "class"]);
        assert_eq!(class[0]["exercises"][0]["status"], "undecided");
        assert!(class[0]["exercises"][0]["reason"].as_str().unwrap().contains(message), "{}", class[0]);
        assert!(class[1]["score"] == 2.0 || cap.contains("megabytes"));
    }
}

#[test]
fn induction_is_the_students_to_write_unless_the_instructor_says_otherwise() {
    let lab = "object Lab {\n  def count(n: BigInt): BigInt = if (n <= 0) BigInt(0) else count(n - 1) + 1\n  \
               def above(x: BigInt): BigInt = { count(x) + 1 }.ensuring(_ > x)\n}\n";
    for (setting, score) in [("timeout = 0.3", 0.0), ("timeout = 0.3\nauto-induction = true", 2.0)] {
        let folder = ScratchFolder::with_easy_lab(setting);
        folder.write("Lab.scala", lab);
        folder.write("class/a.scala", lab);
        assert_eq!(scores(&folder.grade(&[".", "class"])), [("a", score)]);
    }
}
