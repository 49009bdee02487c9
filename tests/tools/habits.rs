//! The options and the configuration file that users of Stainless bring along.

use super::{BAD, ENDLESS, FERRITIC, Folder, GOOD, Run, assert_has};

const OVERFLOWS: &str = "object A { def next(x: Int): Int = x + 1 }";
const LENIENT: &str = "# for this course\nstrict-arithmetic = off\n";

#[test]
fn the_nearest_configuration_file_above_the_current_folder_gives_defaults() {
    let folder =
        Folder::with(&[("a/b/A.scala", OVERFLOWS), ("stainless.conf", "nonsense = 1"), ("a/.stainless.conf", LENIENT)]);
    let below = |words: &[&str]| {
        Run::from(folder.command(FERRITIC).current_dir(folder.path("a/b")).arg("A.scala").args(words).output().unwrap())
    };
    assert_has(&below(&[]).succeeded().err, &[".stainless.conf: --strict-arithmetic=off"]);
    assert_eq!(below(&["--strict-arithmetic"]).status, 1);
    assert_eq!(below(&["--config-file=false"]).status, 1);
    assert_eq!(folder.ferritic(&["a/b/A.scala"]).status, 2, "the source's own folder is not searched");
    folder.ferritic(&["a/b/A.scala", "--config-file=a/.stainless.conf"]).succeeded();
}

#[test]
fn a_list_on_the_command_line_replaces_that_of_the_file() {
    let conf = "functions = [Good.next]\ndebug = [verification, trees]\ntimeout: 5, solvers = \"smt-z3,smt-cvc5\"";
    let folder = Folder::with(&[("Good.scala", GOOD), ("Bad.scala", BAD), ("stainless.conf", conf)]);
    assert_has(&folder.ferritic(&["."]).succeeded().err, &["--debug, --solvers"]);
    assert_has(&folder.ferritic(&[".", "--functions=Bad.next"]).out, &["1 condition, 0 valid"]);
}

#[test]
fn a_mistake_in_the_file_is_told_with_its_line() {
    for (conf, message) in [
        ("timeout = 5\ntimeuot = 5", "stainless.conf:2: there is no option `timeuot`"),
        ("\n\ntimeout = soon", "stainless.conf:3: invalid value 'soon'"),
        ("timeout = 5\nfull-imperative = true", "stainless.conf:2: --full-imperative is not supported"),
        ("timeout { a = 1 }", "stainless.conf:1: `timeout` must be"),
        ("timeout = 5\nsolvers = \"z3", "stainless.conf:2: "),
        (&format!("debug = {}", "[".repeat(100_000)), "stainless.conf:1: "),
    ] {
        let run = Folder::with(&[("Good.scala", GOOD), ("stainless.conf", conf)]).ferritic(&[".", "--format=json"]);
        assert_eq!(run.status, 2, "{message}");
        assert_has(run.json()["errors"][0]["message"].as_str().unwrap(), &[message]);
    }
    assert_has(&Folder::with(&[]).ferritic(&[".", "--config-file=none.conf"]).err, &["none.conf: cannot read"]);
}

#[test]
fn grading_reads_no_configuration_file() {
    let lab = |body: &str| format!("object Lab {{ def next(x: Int): Int = {{ {body} }}.ensuring(_ != x) }}");
    let folder = Folder::with(&[
        ("lab/assignment.toml", "handout = [\"Lab.scala\"]\n[[exercise]]\nfunction = \"Lab.next\"\npoints = 1\n"),
        ("lab/Lab.scala", &lab("(??? : Int)")),
        ("class/ann/Lab.scala", &lab("x + 1")),
        ("class/ann/stainless.conf", LENIENT),
    ]);
    let inside = |words: &[&str]| {
        Run::from(folder.command(FERRITIC).current_dir(folder.path("class/ann")).args(words).output().unwrap())
    };
    inside(&["Lab.scala"]).succeeded();
    let book = inside(&["grade", "--format=json", "../../lab", ".."]).json();
    assert_has(book["submissions"][0]["exercises"][0]["reason"].as_str().unwrap(), &["integer overflow"]);
}

#[test]
fn an_option_for_the_insides_of_stainless_earns_one_line() {
    let folder = Folder::with(&[("Good.scala", GOOD)]);
    let run = folder.ferritic(&["--solvers=smt-z3", "Good.scala", "--batched", "--genc=false", "--format=json"]);
    assert_eq!(run.err, "note: ignored, since only Stainless needs it: --solvers, --batched, --genc\n");
    assert_eq!(run.succeeded().json()["verdict"], "valid");
}

#[test]
fn an_option_that_would_change_the_meaning_is_refused_by_name() {
    for option in ["--full-imperative", "--genc", "--admit-vcs", "--coq"] {
        let run = Folder::with(&[("Good.scala", GOOD)]).ferritic(&["Good.scala", option]);
        assert_eq!(run.status, 2);
        assert_has(&run.err, &[&format!("{option} is not supported: ")]);
    }
}

#[test]
fn compact_gives_a_line_for_each_failure_and_no_colors_gives_ascii() {
    let folder = Folder::with(&[("Bad.scala", BAD)]);
    let compact = folder.ferritic(&["Bad.scala", "--compact"]).out;
    assert_eq!(compact.lines().count(), 2, "{compact}");
    assert_has(&compact, &["Bad.scala:1:46: error: invalid: postcondition in `Bad.next`: x = BigInt("]);
    let plain = folder.ferritic(&["Bad.scala", "--no-colors"]).out;
    assert!(plain.is_ascii() && plain.contains("^^^^^"), "{plain}");
}

#[test]
fn failing_early_does_not_list_what_was_never_tried() {
    let folder = Folder::with(&[("A.scala", &format!("{BAD}{ENDLESS}"))]);
    let out = folder.ferritic(&["A.scala", "--fail-early", "--timeout=0", "--jobs=2"]).out;
    assert_has(&out, &["invalid: postcondition", "the run was stopped with 1 condition left"]);
    assert!(!out.contains("Endless.fermat"), "{out}");
}
