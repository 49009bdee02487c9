//! Each method of our model of Scala's library gives what the real one gives: in the interpreter, and in the core.
//!
//! `scala_library/calls.txt` has one expression on a line. Its variables get generated values, by their names, among
//! which are the empty, the negative and the extreme ones. A line that starts with `SELF` and some names stands for
//! one copy of each later line that has that word, for each name. Where the JVM throws, a precondition must fail. The
//! interpreter also checks the library's own contracts on the way.

use std::sync::LazyLock;

use fastrand::Rng;
use ferritic_interpreter::Options;
use ferritic_prove::threads::on_deep_stack;
use regex::Regex;

use crate::findings::Findings;
use crate::runs::interpreter::like_the_jvm;
use crate::runs::{Outcome, core, interpreter, jvm};
use crate::seeds;
use crate::subject::Subject;

const CALLS: &str = include_str!("scala_library/calls.txt");
const PRELUDE: &str = include_str!("scala_library/prelude.scala");
/// Calls in one program.
const BATCH: usize = 150;
const ALL_AGREE: &str = "calls with one outcome in all three";

const INTS: [&str; 12] = ["0", "1", "2", "3", "4", "7", "(-1)", "(-2)", "(-7)", "100", "Int.MaxValue", "Int.MinValue"];
const LONGS: [&str; 7] = ["0L", "1L", "(-1L)", "5L", "4294967296L", "Long.MaxValue", "Long.MinValue"];
const CHARS: [&str; 12] = ["a", "z", "A", "0", "9", " ", ",", "-", "+", "\\t", "\\u0663", "\\uff21"];
const DOUBLES: [&str; 9] = [
    "0.0",
    "(-0.0)",
    "0.5",
    "(-0.5)",
    "(-2.5)",
    "0.49999999999999994",
    "1e300",
    "Double.NaN",
    "Double.NegativeInfinity",
];
const TEXTS: [&str; 16] = [
    "",
    "a",
    "ab",
    "aab",
    "Abba",
    " a  b\\t",
    ",a,,b,,",
    ",",
    "-",
    "+007",
    "-12",
    "2147483648",
    "-2147483648",
    "1\\u0663",
    "a.b.",
    "\\ud83d\\ude00\\ud83d",
];

static VARIABLE: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"\$(\w+)").unwrap());

#[test]
fn the_library_gives_what_the_jvm_gives() {
    let Some(jvm) = jvm::shared() else { return };
    let mut calls: Vec<String> = Vec::new();
    for seed in seeds(1) {
        let mut random = Rng::with_seed(seed);
        calls.extend(expressions().iter().map(|expression| with_values(expression, &mut random)));
    }
    calls.sort();
    calls.dedup();
    let subjects: Vec<Subject> =
        calls.chunks(BATCH).map(|batch| Subject::of_one_file("library", PRELUDE.into(), batch.to_vec())).collect();
    let on_the_jvm = jvm.lock().unwrap().run(&subjects);
    let mut findings = Findings::default();
    on_deep_stack(|| {
        for (subject, runs) in subjects.iter().zip(on_the_jvm) {
            compare(subject, &runs.expect("scalac compiles the calls"), &mut findings);
        }
    });
    findings.conclude(&[(ALL_AGREE, calls.len() * 3 / 4)]);
}

fn expressions() -> Vec<String> {
    let (mut all, mut names) = (Vec::new(), Vec::new());
    for line in CALLS.lines().filter(|line| !line.is_empty() && !line.starts_with("//")) {
        match line.strip_prefix("SELF: ") {
            Some(listed) => names = listed.split("; ").collect(),
            None if line.contains("SELF") => all.extend(names.iter().map(|name| line.replace("SELF", name))),
            None => all.push(line.to_string()),
        }
    }
    all
}

fn with_values(expression: &str, random: &mut Rng) -> String {
    let filled = VARIABLE.replace_all(expression, |found: &regex::Captures| {
        let mut among = |values: &[&str]| values[random.usize(..values.len())].to_string();
        match &found[1] {
            "n" => among(&INTS),
            "i" => among(&INTS[..9]),
            "long" => among(&LONGS),
            "x" => among(&DOUBLES),
            "c" => format!("'{}'", among(&CHARS)),
            "s" => format!("\"{}\"", among(&TEXTS)),
            "option" => among(&["Option.empty[Int]", "Option(1)", "Option(-2)"]),
            "either" => among(&["left(1)", "right(1)", "right(-2)"]),
            "ints" => {
                let elements = (0..random.usize(..7)).map(|_| INTS[[1, 1, 2, 2, 3, 4, 0, 6, 10][random.usize(..9)]]);
                elements.collect::<Vec<_>>().join(", ")
            }
            other => panic!("there are no values for ${other}"),
        }
    });
    filled.into_owned()
}

fn compare(subject: &Subject, on_the_jvm: &std::collections::BTreeMap<String, Outcome>, findings: &mut Findings) {
    let mut accepted = subject.clone();
    let (typed, lowered) = accepted.compile(core::lower).expect("ferritic accepts the prelude");
    for probe in subject.probes.iter().filter(|it| accepted.probes.iter().all(|kept| kept.expression != it.expression))
    {
        let mut alone = Subject { probes: vec![probe.clone()], ..subject.clone() };
        let refusal = alone.compile(core::lower).err().unwrap_or_default();
        findings.fault("library", &probe.expression, &format!("{}: refused: {refusal}", probe.expression));
    }
    let runs = interpreter::run(
        &typed,
        Options { fuel: 5_000_000, check_library: true, nested_contracts: false, ..like_the_jvm() },
    );
    for ((probe, run), core) in accepted.probes.iter().zip(runs).zip(core::run(&typed, &lowered)) {
        let agrees = |ours: &Outcome| match (on_the_jvm.get(&probe.expression), ours) {
            (Some(Outcome::Failed(_)), Outcome::Failed(_)) | (Some(_), Outcome::Unknown) => true,
            (jvm, ours) => jvm == Some(ours),
        };
        match (&run.outcome, &core) {
            (ours, core) if !agrees(ours) || !agrees(core) => {
                let jvm = on_the_jvm.get(&probe.expression).map_or("refuses it".into(), Outcome::to_string);
                let problem = format!("{}: the JVM {jvm}, the interpreter {ours}, the core {core}", probe.expression);
                findings.fault("library", &probe.expression, &problem);
            }
            (Outcome::Unknown, _) => findings.count("calls that cannot be run"),
            (_, Outcome::Unknown) => findings.count("calls that agree, without the core"),
            _ => findings.count(ALL_AGREE),
        }
    }
}
