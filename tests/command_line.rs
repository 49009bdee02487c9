//! The flags, exit statuses and JSON that scripts rely on.

use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

const SORT: &str = "\
import stainless.annotation._
import stainless.collection._
import stainless.lang._

object Sort {
  def smallest(xs: List[BigInt]): BigInt = {
    require(xs.nonEmpty)
    xs.head
  }.ensuring(least => xs.contains(least) && xs.forall(_ >= least))

  def second(xs: List[BigInt]): BigInt = {
    require(xs.size > 1)
    smallest(xs.tail)
  }

  @extern def oracle: BigInt = scala.util.Random.nextInt()
}
";

const GOOD: &str = "object Good { def next(x: BigInt): BigInt = { x + 1 }.ensuring(_ > x) }\n";

struct Run {
    status: i32,
    out: String,
}

impl Run {
    fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("not JSON: {}", self.out))
    }
}

fn in_folder(files: &[(&str, &[u8])]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, bytes).unwrap();
    }
    folder
}

fn command(folder: &Path, words: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ferritic"));
    command.args(words).current_dir(folder).env("XDG_CACHE_HOME", folder.join(".cache"));
    command
}

fn run(files: &[(&str, &[u8])], words: &[&str]) -> Run {
    let output = command(in_folder(files).path(), words).output().unwrap();
    Run { status: output.status.code().unwrap(), out: String::from_utf8(output.stdout).unwrap() }
}

fn run_on(source: &str, words: &[&str]) -> Run {
    run(&[("A.scala", source.as_bytes())], &[words, &["A.scala"]].concat())
}

fn failures(report: &Value) -> Vec<&Value> {
    report["vcs"].as_array().unwrap().iter().filter(|vc| vc["status"] != "valid").collect()
}

#[test]
fn a_refuted_condition_has_a_position_and_a_confirmed_counterexample() {
    let run = run_on(SORT, &["--format=json"]);
    let report = run.json();
    assert_eq!((run.status, &report["verdict"]), (1, &json!("invalid")));
    let [vc] = failures(&report)[..] else { panic!("{report:#}") };
    for (field, value) in [
        ("function", json!("Sort.smallest")),
        ("kind", json!("postcondition")),
        ("file", json!("A.scala")),
        ("line", json!(8)),
        ("column", json!(5)),
        ("confirmed", json!(true)),
    ] {
        assert_eq!(vc[field], value, "{field}");
    }
    assert_eq!(vc["clause"]["column"], 45, "the conjunct that is false");
    assert_eq!(
        report["assumptions"],
        json!([{"function": "Sort.oracle", "reason": "@extern", "file": "A.scala", "line": 16, "column": 15}])
    );
    assert_eq!(report["dependences"], json!([{"function": "Sort.second", "stands_on": ["Sort.smallest"]}]));
}

#[test]
fn run_starts_the_one_main_and_prints_what_it_prints() {
    let outcome = |program: &str, flags: &[&str]| {
        let ran = run(&[("Main.scala", program.as_bytes())], &[&["run", "Main.scala"], flags].concat());
        (ran.status, ran.out)
    };
    for program in [
        "@main def hello(): Unit = println(1 + 1)",
        "object Hello { def main(args: Array[String]): Unit = println(args.length + 2) }",
        "object Hello extends App { val two = 2; println(two) }",
    ] {
        assert_eq!(outcome(program, &[]), (0, "2\n".into()), "{program}");
    }
    let overflow = "@main def hello(): Unit = { var n = Int.MaxValue; println(n); n += 1; println(n) }";
    assert_eq!(outcome(overflow, &[]), (1, "2147483647\n".into()));
    assert_eq!(outcome(overflow, &["--strict-arithmetic=false"]), (0, "2147483647\n-2147483648\n".into()));
    for program in [
        GOOD,
        "@main def one(): Unit = ()\n@main def two(): Unit = ()",
        "@main def hello(name: String): Unit = ()",
        "@main def hello(): Unit = println(stainless.lang.choose((n: Int) => n > 0))",
        "@main def hello(): Unit = nothing",
    ] {
        assert_eq!(outcome(program, &[]), (2, String::new()), "{program}");
    }
}

#[test]
fn a_counterexample_can_be_pasted_into_eval() {
    let report = run_on(SORT, &["--format=json"]).json();
    let call = format!("Sort.smallest({})", failures(&report)[0]["counterexample"]["xs"].as_str().unwrap());
    let replay = run_on(SORT, &["eval", "-e", &call]);
    assert_eq!(replay.status, 1);
    assert!(replay.out.contains("postcondition fails"), "{}", replay.out);
    let value = run_on(SORT, &["eval", "-e", "second(List(BigInt(5), BigInt(2), BigInt(3)))"]);
    assert_eq!((value.status, value.out.as_str()), (0, "BigInt(2)\n"));
    assert_eq!(run_on(SORT, &["eval", "-e", "nothing(1)"]).status, 2);
}

#[test]
fn the_human_report_shows_the_source_and_a_summary() {
    let out = run_on(SORT, &[]).out;
    for part in [
        "invalid: postcondition in `Sort.smallest`",
        "A.scala:8:5",
        "xs.head",
        "confirmed by running it",
        "trusted: `Sort.oracle`",
        "1 invalid",
    ] {
        assert!(out.contains(part), "no {part:?} in\n{out}");
    }
    assert!(!out.contains('\x1b'), "piped output has no colour");
    assert!(run_on(GOOD, &["--check-measures=no"]).out.contains("termination was not checked"));
}

#[test]
fn options_may_stand_anywhere_and_a_folder_stands_for_its_files() {
    let files = [
        ("src/a b/Good.scala", GOOD.as_bytes()),
        ("src/notes.txt", b"not Scala"),
        ("Use.scala", b"object Use { def two = Good.next(1) }"),
    ];
    assert_eq!(
        run(&files, &["src", "--strict-arithmetic", "Use.scala", "--timeout=0", "src/a b/Good.scala"]).status,
        0
    );
    assert_eq!(run(&files, &["--jobs=1", "verify", "src"]).status, 0);
}

#[test]
fn functions_selects_what_is_verified() {
    assert_eq!(run_on(SORT, &["--functions=second"]).status, 0);
    assert_eq!(run_on(SORT, &["--functions=second,Sort.smallest"]).status, 1);
    assert_eq!(run_on(SORT, &["--functions=third"]).status, 2);
    assert_eq!(run_on(SORT, &["--functions=third,second"]).status, 0);
}

#[test]
fn each_rejection_is_a_report_with_status_2() {
    let syntax = run_on("object A {\n  def f = (1\n}\n", &["--format=json"]);
    let unreadable = run(&[], &["--format=json", "Missing.scala"]);
    let empty_folder = run(&[("src/notes.txt", b"")], &["--format=json", "src"]);
    let usage = run_on(GOOD, &["--format=json", "--timeout=-1"]);
    for rejected in [syntax, unreadable, empty_folder, usage] {
        assert_eq!((rejected.status, &rejected.json()["verdict"]), (2, &json!("rejected")));
        assert!(rejected.json()["errors"][0]["message"].is_string());
    }
}

#[test]
fn keeping_going_verifies_the_rest_but_never_passes() {
    let source = format!("{GOOD}def half(x: Int): Int = x / two\ndef quarter(x: Int): Int = half(half(x))\n");
    let plain = run_on(&source, &[]);
    assert!(plain.out.contains("`--keep-going`") && plain.out.contains("nothing was verified"), "{}", plain.out);

    let kept_going = run_on(&source, &["--keep-going", "--format=json"]);
    let report = kept_going.json();
    assert_eq!((kept_going.status, &report["verdict"]), (2, &json!("rejected")));
    assert_eq!((&report["vcs"][0]["function"], &report["vcs"][0]["status"]), (&json!("Good.next"), &json!("valid")));
    let entries = report["set_aside"].as_array().unwrap().iter();
    let entries: Value = entries.map(|it| json!([it["definition"], it["line"], it["depends_on"]])).collect();
    assert_eq!(entries, json!([["half", 2, null], ["quarter", 3, "half"]]));

    for further in ["--functions=next", "--functions=quarter", "--functions=absent", "--emit=core"] {
        let run = run_on(&source, &["--keep-going", further]);
        assert!(run.status == 2 && run.out.contains("unknown name `two`"), "{further}: {}", run.out);
    }
    assert_eq!(run_on(GOOD, &["--keep-going"]).status, 0);
}

#[test]
fn measures_can_be_shown_skipped_or_checked_alone() {
    let source = "object A { def down(n: BigInt): BigInt = { if (n <= 0) n else down(n - 1) }.ensuring(_ == 0) }";
    assert!(run_on(source, &["--show-measures"]).out.contains("measure of `A.down`"));
    assert_eq!(run_on(source, &["--check-measures=only"]).status, 0);
    let report = run_on(source, &["--format=json", "--check-measures=only", "--infer-measures=no"]).json();
    assert_eq!((&report["verdict"], &failures(&report)[0]["kind"]), (&json!("unknown"), &json!("measure missing")));
}

#[test]
fn a_derivation_names_the_rules_that_were_applied() {
    let source = "import stainless.collection._\nobject A { def last(xs: List[Int]): Int = xs match { case Cons(x, Nil()) => x; case Cons(_, t) => last(t); case _ => 0 } }";
    let derivation = run_on(source, &["--emit=derivation"]).out;
    for rule in
        ["(Infer Fix)", "(Check If)", "(Infer Call)", "(Infer Field)", "(Check Decreases)", "(VC: measure decreases)"]
    {
        assert!(derivation.contains(rule), "no {rule} in\n{derivation}");
    }
    assert!(!derivation.contains("(Infer Unfold"), "no `unfold` is typed:\n{derivation}");
    assert!(!derivation.contains(" () "), "every step has a rule:\n{derivation}");
    assert!(run_on(source, &["--emit=vcs"]).out.contains("measure decreases in A.last at A.scala:2:"));
}

#[test]
fn the_report_does_not_depend_on_the_number_of_threads() {
    let timeless = |jobs| {
        let mut report = run_on(SORT, &["--format=json", "--vc-cache=false", jobs]).json();
        report["seconds"].take();
        report["vcs"].as_array_mut().unwrap().iter_mut().for_each(|vc| _ = vc["seconds"].take());
        report
    };
    assert_eq!(timeless("--jobs=1"), timeless("--jobs=4"));
}

#[test]
fn the_way_a_file_was_saved_does_not_change_its_verdict() {
    let clean = "object Größe {\n  // é\n  def f(λ: BigInt): BigInt ⇒ BigInt = {\n    require(λ > 0)\n    x ⇒ x / (λ - 1)\n  }\n}\n";
    let utf16 =
        |text: &str| [0xfeff].into_iter().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    let latin1 = clean.replace('λ', "l").replace('⇒', "=>").chars().map(|c| c as u8).collect();
    for bytes in [
        clean.into(),
        clean.replace('\n', "\r\n").into(),
        clean.replace('\n', "\r").into(),
        format!("\u{feff}{clean}").into(),
        clean.replace("  ", "\t").into(),
        utf16(clean),
        latin1,
    ] {
        let report = run(&[("A.scala", &bytes)], &["--format=json", "A.scala"]).json();
        let [vc] = failures(&report)[..] else { panic!("{report:#}") };
        assert_eq!(
            (&vc["function"], &vc["kind"], &vc["line"]),
            (&json!("Größe.f"), &json!("division by zero"), &json!(5))
        );
    }
}

const HARD: &str = "import stainless.lang._\nobject A {\n  def easy(x: BigInt) = (x + 0 == x).holds\n  \
    def hard(x: BigInt, y: BigInt, z: BigInt) = { require(x > 0 && y > 0 && z > 0); x * x * x + y * y * y != z * z * z }.holds\n}";

#[test]
fn a_condition_that_runs_out_of_time_is_unknown_and_the_rest_are_reported() {
    let report = run_on(HARD, &["--format=json", "--timeout=2"]).json();
    let statuses: Vec<&Value> = report["vcs"].as_array().unwrap().iter().map(|vc| &vc["status"]).collect();
    assert_eq!(statuses, [&json!("valid"), &json!("unknown")]);
    assert!(failures(&report)[0]["reason"].is_string());
}

#[cfg(target_os = "linux")]
#[test]
fn ctrl_c_prints_what_is_known() {
    let folder = in_folder(&[("A.scala", HARD.as_bytes())]);
    let child =
        command(folder.path(), &["--format=json", "--timeout=0", "A.scala"]).stdout(Stdio::piped()).spawn().unwrap();
    let catches_interrupt = || {
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        let caught = status.lines().find_map(|line| line.strip_prefix("SigCgt:")).unwrap();
        u64::from_str_radix(caught.trim(), 16).unwrap() & 2 != 0
    };
    while !catches_interrupt() {
        std::thread::yield_now();
    }
    assert!(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success());
    let output = child.wait_with_output().unwrap();
    let report: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!((output.status.code(), &report["verdict"]), (Some(1), &json!("unknown")));
}

#[test]
fn a_closed_pipe_is_no_fault() {
    let folder = in_folder(&[("A.scala", GOOD.as_bytes())]);
    let mut child = command(folder.path(), &["A.scala"]).stdout(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    assert_eq!(child.wait().unwrap().code(), Some(0));
}
