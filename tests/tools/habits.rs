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

/// Each option that today's Stainless or Inox parses, with a value that it takes there.
const HONOURED: &str = "cache-dir=proofs check-measures=yes compact=true fail-early=on fail-invalid=no functions=next, \
    infer-measures=on json=report.json no-colors=yes strict-arithmetic=off timeout=2.5 vc-cache=false watch=off equivchk=no";
const IGNORED: &str = "assume-checked=true batched=true binary-cache=true check-heap-contracts=false check-models=true \
    classpath=lib codegen=true cvc-simple-models=true debug=smt debug-objects=f debug-phases=Laws equivchk-init-score=1 \
    equivchk-init-weights=f:1 equivchk-max-ctex=1 equivchk-max-perm=1 equivchk-n=1 equivchk-transfer=true \
    eval-quantifiers=false extended-summary=true extra-resolvers=r feeling-lucky=true genc-includes=a.h genc-output=a.c \
    genc-testgen-includes=a.h ignore-models=true ignore-posts=true instrument=true keep=g max-calls=-1 model-finding=1 \
    no-simplifications=true print-chooses=true print-ids=true print-positions=true print-program=true print-types=true \
    print-unicode=true sat-precond=true silent-errors=false silent-verification=true simplifier=ol small-arrays=true \
    solver:bitwuzla=a solver:cvc4=a solver:cvc5=a solvers=smt-z3 testgen-file=T.scala unroll-assumptions=true \
    unroll-bound=3 unroll-factor=2 verification=true version=false";
const REFUSED: &str = "admit-all=true admit-vcs=true coq=true eval=true extra-deps=a:b:1 format=tip full-imperative=true \
    genc= genc-testgen=true ignore-contracts=true termination=true testgen=true verification=false";

/// Gives the options on the command line, and then in the file.
fn runs_with(options: &str) -> [Run; 2] {
    let folder = Folder::with(&[("Good.scala", GOOD)]);
    let words = options.split(' ').map(|option| format!("--{option}"));
    let given = Run::from(folder.command(FERRITIC).arg("Good.scala").args(words).output().unwrap());
    let entries = options.split(' ').map(|option| format!("\"{}\"\n", option.replace('=', "\" = \"")));
    folder.write("stainless.conf", entries.collect::<String>());
    [given, folder.ferritic(&["Good.scala"])]
}

#[test]
fn every_option_of_stainless_and_inox_is_honoured_ignored_or_refused() {
    for run in runs_with(HONOURED) {
        assert!(!run.succeeded().err.contains("ignored"));
    }
    for run in runs_with(IGNORED) {
        let notes = run.succeeded().err;
        let listed: Vec<&str> = notes.trim_end().split_once("needs it: --").unwrap().1.split(", --").collect();
        assert_eq!(listed, IGNORED.split(' ').map(|option| option.split_once('=').unwrap().0).collect::<Vec<_>>());
    }
    for option in REFUSED.split(' ') {
        for run in runs_with(option) {
            assert_eq!(run.status, 2, "{option}");
            assert_has(&run.err, &[&format!("--{}", option.split_once('=').unwrap().0), " is not supported"]);
        }
    }
    let [given, in_file] = runs_with("version=true");
    assert!(given.succeeded().out.starts_with("ferritic 0."));
    assert_has(&in_file.err, &["stainless.conf:1: `version` would take the place of every run"]);
}

#[test]
fn an_empty_boolean_is_true_and_a_mode_that_is_off_conflicts_with_nothing() {
    let folder = Folder::with(&[("A.scala", OVERFLOWS), ("stainless.conf", "strict-arithmetic = false\nwatch = true")]);
    assert_eq!(folder.ferritic(&["A.scala", "--strict-arithmetic=", "--watch=no"]).status, 1);
    folder.ferritic(&["A.scala", "--watch=false", "--equivchk=false", "--functions=next", "--emit=core"]).succeeded();
}

#[test]
fn options_for_the_jvm_are_ignored_but_its_parallelism_sets_the_jobs() {
    let folder = Folder::with(&[("A.scala", "object A { val Delta = 2 }"), ("stainless.conf", "jobs = 3")]);
    let notes = |words: &[&str]| folder.ferritic(words).succeeded().err;
    let ignoring = notes(&["-J-Xss20M", "-D-parallel=6", "A.scala", "-Dparallel=many"]);
    assert_has(&ignoring, &["stainless.conf: --jobs=3", "needs it: -J-Xss20M, -D-parallel=6, -Dparallel=many\n"]);
    for word in ["-Dparallel=2", "-Dparallel=0", "-J-Dparallel=2"] {
        assert_eq!(notes(&[word, "A.scala"]), "", "it takes the place of the file's `jobs`");
    }
    assert_eq!(folder.ferritic(&["eval", "A.scala", "-e", "-Delta"]).out, "-2\n");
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
