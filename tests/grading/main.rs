//! `ferritic grade` and `--equivchk`, through the binary.

mod cheats;
#[path = "../common/mod.rs"]
mod common;
mod equivalence;
mod exports;
mod results;

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;

/// A scratch folder in which the binary is run.
struct Desk(tempfile::TempDir);

impl Desk {
    fn with(files: &[(&str, &str)]) -> Desk {
        let desk = Desk(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| desk.write(name, text));
        desk
    }

    /// With one exercise: to return a number above `x`.
    fn with_easy_lab(settings: &str) -> Desk {
        let assignment =
            format!("handout = ['Lab.scala']\n{settings}\n[[exercise]]\nfunction = 'Lab.above'\npoints = 2");
        Desk::with(&[("assignment.toml", &assignment), ("Lab.scala", &easy("(??? : BigInt)"))])
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn run(&self, words: &[&str]) -> Output {
        Command::new(env!("CARGO_BIN_EXE_ferritic")).current_dir(self.0.path()).args(words).output().unwrap()
    }

    /// Gives the JSON of each submission.
    fn grade(&self, words: &[&str]) -> Vec<Value> {
        let output = self.run(&[&["grade", "--format=json"], words].concat());
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        serde_json::from_slice::<Value>(&output.stdout).unwrap()["submissions"].as_array().unwrap().clone()
    }
}

fn easy(answer: &str) -> String {
    format!("object Lab {{\n  def above(x: BigInt): BigInt = {{ {answer} }}.ensuring(_ > x)\n}}\n")
}

fn scores(class: &[Value]) -> Vec<(&str, f64)> {
    class.iter().map(|it| (it["name"].as_str().unwrap(), it["score"].as_f64().unwrap())).collect()
}

#[test]
fn the_example_course_is_ready_and_grades_as_its_names_say() {
    let course = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/course");
    for (lab, expected) in [
        ("1-lists", &[("cheating", 0.0), ("honest", 5.0), ("wrong", 3.0)][..]),
        ("2-programs", &[("cheating", 0.0), ("folding", 3.0), ("honest", 3.0), ("wrong", 0.0)]),
        ("3-trees", &[("cheating", 0.0), ("honest", 5.0), ("wrong", 0.0)]),
    ] {
        let (desk, lab) = (Desk::with(&[]), course.join(lab).display().to_string());
        assert!(desk.run(&["grade", "check", &lab]).status.success(), "{lab}");
        assert_eq!(scores(&desk.grade(&[&lab, &format!("{lab}/submissions")])), expected);
    }
}

#[test]
fn init_drafts_an_assignment_and_check_finds_its_flaws() {
    let handout = easy("(??? : BigInt)") + "def twice(x: BigInt): BigInt = ???\ndef given1(x: BigInt) = x\n";
    let desk = Desk::with(&[("Lab.scala", &handout)]);
    assert!(desk.run(&["grade", "init", "Lab.scala"]).status.success());
    let draft = desk.read("assignment.toml");
    assert!(
        draft.contains("function = \"Lab.above\"\npoints") && draft.contains("equivalent-to = \"twice\""),
        "{draft}"
    );
    assert!(!draft.contains("given1"));
    assert_eq!(desk.run(&["grade", "init", "Lab.scala"]).status.code(), Some(2), "it must not overwrite");

    for (answer, status) in [("x + 1", 0), ("x", 1)] {
        desk.write("Solution.scala", easy(answer) + "def twice(x: BigInt): BigInt = x + x\n");
        assert_eq!(desk.run(&["grade", "check", "."]).status.code(), Some(status));
    }
    desk.write("Solution.scala", easy("x + 1") + "def twice(x: BigInt): BigInt = x + x\n");
    desk.write("Lab.scala", handout.replace("(??? : BigInt)", "x + 2"));
    assert_eq!(desk.run(&["grade", "check", "."]).status.code(), Some(1), "the handout earns points");

    std::fs::remove_file(desk.path("Solution.scala")).unwrap();
    let own = desk.grade(&["one", ".", "Lab.scala"]);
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
        let desk = Desk::with_easy_lab(settings);
        desk.write("class/a.scala", easy("x + 1"));
        let output = desk.run(&["grade", ".", "class"]);
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(2) && said.contains(message), "{settings}: {said}");
    }
}

#[test]
fn a_submission_that_exceeds_a_cap_costs_only_itself() {
    for (cap, message) in
        [("max-seconds = 8\ntimeout = 1000", "more than 8 s"), ("max-megabytes = 1", "more than 1 MB")]
    {
        let desk = Desk::with_easy_lab(cap);
        let hard = "def f(n: BigInt): BigInt = if (n <= 0) BigInt(0) else f(n - 1); assert(f(x) == 0); x + 1";
        desk.write("class/endless.scala", easy(hard));
        desk.write("class/fine.scala", easy("x + 1"));
        let class = desk.grade(&[".", "class"]);
        assert_eq!(class[0]["exercises"][0]["status"], "undecided");
        assert!(class[0]["exercises"][0]["reason"].as_str().unwrap().contains(message), "{}", class[0]);
        assert!(class[1]["score"] == 2.0 || cap.contains("megabytes"));
    }
}

#[test]
fn shards_merge_and_a_run_resumes() {
    let desk = Desk::with_easy_lab("");
    for (name, answer) in [("a", "x + 1"), ("b", "x"), ("c", "x + 2")] {
        desk.write(&format!("class/{name}.scala"), easy(answer));
    }
    assert_eq!(scores(&desk.grade(&[".", "class", "--shard=1/2", "--out=first"])), [("a", 2.0), ("c", 2.0)]);
    let early = desk.run(&["grade", "merge", ".", "class", "first"]);
    assert!(String::from_utf8_lossy(&early.stderr).contains("no shard has graded `b`"));
    desk.grade(&[".", "class", "--shard=2/2", "--out=second"]);
    assert_eq!(desk.grade(&["merge", ".", "class", "first", "second"]), desk.grade(&[".", "class"]));

    let kept = std::fs::read_dir(desk.path("second/progress")).unwrap().next().unwrap().unwrap().path();
    std::fs::write(&kept, std::fs::read_to_string(&kept).unwrap().replace("postcondition", "recalled")).unwrap();
    let reason = || desk.grade(&[".", "class", "--out=second"])[1]["exercises"][0]["reason"].to_string();
    assert!(reason().contains("recalled"));
    std::fs::write(&kept, "[{").unwrap();
    assert!(reason().contains("postcondition"), "a damaged result is made anew");
    desk.write("class/b.scala", easy("x + 3"));
    assert!(reason().contains("proved"), "a changed submission is graded anew");
}

#[test]
fn induction_is_the_students_to_write_unless_the_instructor_says_otherwise() {
    let lab = "object Lab {\n  def count(n: BigInt): BigInt = if (n <= 0) BigInt(0) else count(n - 1) + 1\n  \
               def above(x: BigInt): BigInt = { count(x) + 1 }.ensuring(_ > x)\n}\n";
    for (setting, score) in [("timeout = 0.3", 0.0), ("timeout = 0.3\nauto-induction = true", 2.0)] {
        let desk = Desk::with_easy_lab(setting);
        ["Lab.scala", "class/a.scala"].iter().for_each(|file| desk.write(file, lab));
        assert_eq!(scores(&desk.grade(&[".", "class"])), [("a", score)]);
    }
}
