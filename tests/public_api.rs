//! Uses every item, method and field that the `ferritic` crate has released, by its released path and type.
//!
//! A program that was written against a release must keep working. So add to this file, but change nothing in it.

use std::collections::HashSet;
use std::ffi::OsString;
use std::fmt::{Debug, Display};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::Duration;

use ferritic::grade::{self, Assignment, Gradebook, Graded, Mark, Plan, Problem, Shard, Standing, Submission};
use ferritic::{
    Assumed, Branch, Cancellation, Candidate, Class, Classification, Comparands, Condition, Dependence, Difference,
    Evaluated, Excerpt, Explanation, FunctionProfile, Induction, InferredMeasure, Input, Location, MeasureChange,
    Measures, Message, Observer, Options, RUNTIME_HEADER, Report, Seconds, SetAside, Stage, Status, Style, Valued,
    Verdict,
};
use serde::Serialize;
use serde::de::DeserializeOwned;

const PROGRAM: &str = "
import stainless.annotation._
import stainless.collection._
import stainless.lang._

object Lab {
  @extern def oracle: BigInt = ???
  def down(n: BigInt): BigInt = if (n <= 0) BigInt(0) else down(n - 1)
  def zero(n: BigInt): Boolean = { down(n) == 0 }.holds
  def wrong(x: BigInt): BigInt = { if (x > 0) x - 2 else x }.ensuring(res => res >= x && res > -1000)
  def user(x: BigInt): BigInt = wrong(x).ensuring(_ >= x)
  def up(n: BigInt): BigInt = { require(n >= 0); decreases(n); if (n > 3) n else up(n + 1) }
}";

fn input() -> Input {
    Input::scala([("Lab.scala", PROGRAM)])
}

fn options() -> Options {
    let mut options = Options::default();
    options.timeout = Some(Duration::from_secs(120));
    options.resource_limit = Some(50_000_000u64);
    options.seed = 0u32;
    options.strict_arithmetic = true;
    options.check_measures = Measures::Yes;
    options.infer_measures = Measures::Yes;
    options.functions = Vec::<String>::new();
    options.jobs = Some(1usize);
    options.auto_induction = true;
    options.fail_early = false;
    options.fail_invalid = false;
    options.cache = None::<PathBuf>;
    options.profile = true;
    options.cancellation = Cancellation::default();
    options
}

fn failure<'r>(report: &'r Report, function: &str) -> &'r Condition {
    report.vcs.iter().find(|vc| vc.function == function && vc.status == Status::Invalid).unwrap()
}

#[test]
fn a_report_has_its_fields() {
    let report: Report = ferritic::verify(input(), &options());
    assert_eq!((report.verdict, report.verdict.exit_status()), (Verdict::Invalid, 1u8));
    assert!(report.termination_checked && report.contracts_checked);
    assert_eq!((&report.errors, &report.warnings), (&Vec::<Message>::new(), &Vec::<Message>::new()));

    let Assumed { function, reason, location: Location { file, line, column, .. }, .. } = &report.assumptions[0];
    assert_eq!((function.as_str(), *reason, file.as_str()), ("Lab.oracle", "@extern", "Lab.scala"));
    assert_eq!((*line, *column), (7usize, 15usize));
    let Dependence { function, stands_on, .. } = &report.dependences[0];
    assert_eq!((function.as_str(), stands_on), ("Lab.user", &vec!["Lab.wrong".to_string()]));
    let InferredMeasure { function, measure, scala, location, .. } = &report.measures[0];
    assert!(function == "Lab.down" && measure.contains('n') && scala.is_some() && location.line == 8);
    let Induction { function, scheme, location, .. } = &report.inductions[0];
    assert!(function == "Lab.zero" && scheme.contains("Lab.down") && location.line == 9);

    let Seconds { frontend, desugar, measures, check, solve, .. } = report.seconds;
    assert!([frontend, desugar, measures, check, solve].iter().all(|seconds: &f64| *seconds > 0.0));
    let profile = report.profile.iter().flatten().find(|profile| profile.function == "Lab.down").unwrap();
    let FunctionProfile { conditions, cached, check, measures, solve, slowest_line, .. } = *profile;
    assert!(conditions > cached && check + measures + solve > 0.0f64 && slowest_line == 8usize);
}

#[test]
fn a_condition_has_its_fields() {
    let report = ferritic::verify(input(), &options());
    let wrong = failure(&report, "Lab.wrong");
    let Condition { kind, location, clause, seconds, cached, counterexample, confirmed, reason, unfolded, .. } = wrong;
    let kind: &'static str = kind;
    assert_eq!((kind, location.line, clause.line, *confirmed), ("postcondition", 10, 10, Some(true)));
    assert!(*seconds > 0.0 && !cached && reason.is_none() && unfolded.is_empty() && !wrong.was_interrupted());
    assert!(counterexample.as_ref().unwrap()["x"].starts_with("BigInt("));

    let Explanation { focus, moment, branches, conjunct, values, clause_values, exact_result, .. } =
        wrong.explanation.as_ref().unwrap();
    assert_eq!(
        (focus.line, *moment, exact_result, clause_values.len()),
        (10, None::<&'static str>, &None::<String>, 0)
    );
    let Branch { location, expression, outcome, .. } = &branches[0];
    assert_eq!((location.line, expression.as_str(), *outcome), (10, "x > 0", "true"));
    let Excerpt { location, expression, .. } = conjunct.as_ref().unwrap();
    assert_eq!((location.line, expression.as_str()), (10, "res >= x"));
    assert!(values.iter().any(|Valued { expression, value, .. }| expression == "res" && value.starts_with("BigInt(")));

    let Explanation { measure, goal, facts, unfolding, hints, .. } =
        failure(&report, "Lab.up").explanation.as_ref().unwrap();
    let MeasureChange { before, after, .. } = measure.as_ref().unwrap();
    assert_eq!(before.parse::<u32>().unwrap() + 1, after.parse::<u32>().unwrap());
    assert!(goal.is_none() && [facts, unfolding, hints].iter().all(|list: &&Vec<String>| list.is_empty()));
}

#[test]
fn a_report_is_written_in_every_format() {
    let report = ferritic::verify(input(), &options());
    let style = Style { colour: false, ascii: true, compact: true };
    let texts = [
        report.to_text(false),
        report.to_excerpts(false),
        report.failures_to_text(&report.vcs, style),
        report.conclusion(),
        report.profile_to_text(),
        report.to_json(),
        report.to_sarif(),
        report.to_junit(),
        report.to_html(input(), &options()),
        failure(&report, "Lab.wrong").to_string(),
    ];
    assert!(texts.iter().all(|text| text.contains("Lab.wrong")), "{texts:#?}");
    assert!(report.to_stainless_json().contains("Invalid"));
    let usage = Report::bad_usage("no such option");
    let Message { location, message, .. } = &usage.errors[0];
    assert_eq!((usage.verdict, location.file.as_str(), message.as_str()), (Verdict::Rejected, "", "no such option"));
    assert!(usage.messages_to_text(Style::default()).contains("no such option"));
}

#[test]
fn a_run_is_observed_and_cancelled() {
    #[derive(Default)]
    struct Count(Mutex<(usize, usize)>);
    impl Observer for Count {
        fn started(&self, _: &Report, conditions: usize) {
            self.0.lock().unwrap().0 = conditions;
        }

        fn decided(&self, _: &Report, _: &Condition) {
            self.0.lock().unwrap().1 += 1;
        }
    }
    let (count, parent, mut options) = (Count::default(), Cancellation::default(), options());
    let report = ferritic::verify_observed(input(), &options, &count);
    assert_eq!(*count.0.lock().unwrap(), (report.vcs.len(), report.vcs.len()));

    options.cancellation = parent.child();
    parent.cancel();
    assert!(options.cancellation.is_cancelled());
    let report = ferritic::verify_observed(input(), &options, &());
    assert_eq!((report.verdict, report.vcs[0].status), (Verdict::Unknown, Status::Unknown));
}

#[test]
fn every_kind_of_input_is_read() {
    let folder = tempfile::tempdir().unwrap();
    let (scala, core) = (folder.path().join("Lab.scala"), folder.path().join("lab.fr"));
    let text: Result<String, Box<Report>> = ferritic::emit(input(), Stage::Core, &options());
    let text = text.unwrap();
    std::fs::write(&scala, PROGRAM).unwrap();
    std::fs::write(&core, &text).unwrap();
    let inputs = [Input::scala_files(&[scala]), Input::core_file(&core), Input::core("lab.fr", text)];
    for (input, stage) in inputs.into_iter().zip([Stage::Vcs, Stage::Derivation, Stage::Smt]) {
        assert!(ferritic::emit(input, stage, &options()).unwrap().contains("Lab.down"));
    }
    assert_ne!(Input::library(), input());
}

#[test]
fn an_expression_is_evaluated() {
    let outcome = |expression| match ferritic::evaluate(input(), expression, &options()) {
        Evaluated::Value(value) => value,
        Evaluated::Failed(report) => format!("failed with {} error", report.errors.len()),
        Evaluated::Rejected(report) => report.verdict.to_string(),
    };
    assert_eq!(["down(3)", "up(-1)", "down("].map(outcome), ["BigInt(0)", "failed with 1 error", "rejected"]);
}

#[test]
fn functions_are_classified() {
    let source = "object A {
      def model(x: BigInt): BigInt = x + x
      def same(x: BigInt): BigInt = 2 * x
      def other(x: BigInt): BigInt = x
    }";
    let mut comparands = Comparands::default();
    comparands.models = vec!["model".to_string()];
    comparands.candidates = vec!["same".to_string(), "other".to_string()];
    comparands.norm = None::<String>;
    comparands.tests = Vec::<String>::new();
    let classes = ferritic::classify(Input::scala([("A.scala", source)]), &comparands, &options()).unwrap();
    assert!(!classes.all_equivalent() && classes.to_json().contains("A.same") && classes.to_text().contains("A.same"));
    let Classification { candidates, trusted } = classes;
    let summary = |Candidate { function, class }| match class {
        Class::Equivalent { model } => format!("{function} is {model}"),
        Class::Unequivalent(Difference { input, expected, actual, .. }) => {
            format!("{function} is wrong: {}", input["x"] == actual && actual != expected)
        }
        Class::Unsafe { condition } | Class::UnknownSafety { condition } => condition.function,
        Class::UnknownEquivalence { tested } => usize::to_string(&tested),
        Class::Wrong => function,
        _ => unreachable!("these two candidates fall in the released classes"),
    };
    assert_eq!(
        candidates.into_iter().map(summary).collect::<Vec<_>>(),
        ["A.same is A.model", "A.other is wrong: true"]
    );
    assert!(trusted.is_empty());
}

#[test]
fn a_class_is_graded() -> Result<(), Problem> {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, body: &str| {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, format!("object Lab {{ def above(x: BigInt): BigInt = {body}.ensuring(_ > x) }}"))
            .unwrap();
        path
    };
    let settings: PathBuf = grade::draft(&[write("Lab.scala", "(??? : BigInt)")])?;
    let with_solution = std::fs::read_to_string(&settings).unwrap().replace("# solution", "solution");
    std::fs::write(&settings, with_solution).unwrap();
    assert!(Assignment::read_as_student(&settings).is_ok() && Assignment::read(&settings).is_err());
    write("Solution.scala", "(x + 1)");
    let (assignment, answer) = (Assignment::read(&settings)?, write("class/ada.scala", "(x + 2)"));

    let mut plan = Plan::new(env!("CARGO_BIN_EXE_ferritic").into(), Vec::<OsString>::new());
    plan.worker.1 = vec!["grade".into(), "worker".into()];
    plan.jobs = Some(1usize);
    plan.progress = None::<PathBuf>;
    plan.shard = Some("1/1".parse::<Shard>().map_err(|problem: String| problem).unwrap());
    plan.merge = Vec::<PathBuf>::new();
    let (_, is_sound): (Gradebook, bool) = grade::check(&assignment, &plan)?;
    assert!(is_sound && Submission::read_class(answer.parent().unwrap())?.len() == 1);

    let book = grade::grade(&assignment, &[Submission::read(&answer)?], &plan)?;
    assert!([book.to_json(), book.to_table(), book.to_csv(), book.to_html()].iter().all(|text| text.contains("ada")));
    book.write_to(&folder.path().join("results"))?;
    let Gradebook { submissions, warnings, .. } = &book;
    let graded @ Graded { name, score, max_score, exercises, notes, .. } = &submissions[0];
    assert_eq!((name.as_str(), *score, *max_score, notes.len() + warnings.len()), ("ada", 1.0, 1.0, 0));
    assert!(graded.feedback().contains("Lab.above") && graded.to_gradescope().contains("Lab.above"));
    let Mark { function, status, score, max_score, reason, input, tested, .. } = &exercises[0];
    assert_eq!((function.as_str(), *status, *score, *max_score), ("Lab.above", Standing::Passed, 1.0, 1.0));
    assert!(reason.contains("proved") && input.is_none() && tested.is_none_or(|count: usize| count > 0));
    Ok(())
}

#[test]
fn the_release_describes_itself() {
    assert!(ferritic::version().starts_with(env!("CARGO_PKG_VERSION")));
    let library: Vec<(PathBuf, String)> = ferritic::runtime_library();
    assert!(!library.is_empty() && library.iter().all(|(_, text)| text.starts_with(RUNTIME_HEADER)));
    assert!(ferritic::default_cache_folder().as_deref().is_none_or(|folder: &Path| folder.file_name().is_some()));
}

/// These take over the standard streams, or stop every run in the process, so it is enough that they compile.
const _: fn(&[PathBuf], &Options) -> std::io::Result<()> = ferritic::serve_lsp;
const _: fn() -> Result<(), Problem> = grade::serve;
const _: fn() = ferritic::interrupt;

/// A user may match on these with no wildcard, so they cannot grow.
const _: fn(Verdict, Status, Measures, Standing) = |verdict, status, measures, standing| {
    let (Verdict::Valid | Verdict::Invalid | Verdict::Unknown | Verdict::Rejected) = verdict;
    let (Status::Valid | Status::Invalid | Status::Unknown) = status;
    let (Measures::Yes | Measures::No | Measures::Only) = measures;
    let (Standing::Passed | Standing::Failed | Standing::Undecided) = standing;
};

macro_rules! implement {
    ($($types:ty),*: $bounds:tt) => { $(implement!(@one $types, $bounds);)* };
    (@one $type:ty, ($($bound:tt)*)) => { const _: fn() = || { fn holds<T: $($bound)*>() {} holds::<$type>() }; };
}

implement!(Options, Input, Comparands, Classification, Cancellation, Style, Plan, Shard, Submission: (Clone + Debug + Send + Sync));
implement!(Report, Condition, Explanation, Message, Location, Assumed, SetAside, Dependence, InferredMeasure, Induction, Seconds,
    FunctionProfile, Branch, Excerpt, Valued, MeasureChange, Candidate, Class, Gradebook, Graded:
    (Clone + Debug + Send + Sync + Serialize));
implement!(Assignment, Difference, Mark, Standing: (Clone + Debug + Send + Sync + Serialize + DeserializeOwned));
implement!(Verdict, Status, Standing: (Copy + Eq + Display + Serialize));
implement!(Measures, Stage: (Copy + Eq + Debug + clap::ValueEnum));
implement!(Location, Difference: (PartialEq + Display));
implement!(Seconds, FunctionProfile: (Default));
implement!(HashSet<Valued>: (Eq));
implement!(Evaluated: (Debug + Send));
implement!(Problem: (std::error::Error + Send + Sync));
