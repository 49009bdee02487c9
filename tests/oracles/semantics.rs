//! A program computes what scalac makes it compute: in the interpreter here, in the evaluator, and as proved.

use std::fmt::Write;
use std::path::Path;
use std::process::Command;

use fastrand::Rng;
use ferritic::{Evaluated, Input, Measures, Status, Verdict};

use crate::interpreter::{Stop, run};
use crate::language::{Expr, PRELUDE, Program};
use crate::values::{argument_lists, parse};
use crate::{Findings, crash, generator, options, printer, seeds};

/// Programs in one run of scalac, which takes seconds to start.
const BATCH: usize = 500;

const FOR_SCALAC: &str = "\
object Contracts {
  def decreases(measure: Int): Unit = ()
  implicit class Loop(loop: Unit) { def invariant(condition: Boolean): Unit = () }
  def show(value: => Any): Unit =
    println(try { value match { case code: Char => code.toInt; case other => other } } catch { case _: Throwable => \"fails\" })
}
import Contracts._
";

struct Trial {
    seed: u64,
    program: Program,
    args: Vec<Expr>,
    /// By the interpreter; `None` if the run fails.
    result: Option<Expr>,
}

#[test]
fn programs_compute_what_scalac_computes() {
    if Command::new("scalac").arg("-version").output().is_err() {
        assert!(std::env::var("CI").as_deref() != Ok("true"), "scalac is not on the PATH");
        return eprintln!("skipped: scalac is not on the PATH");
    }
    let (mut findings, seeds) = (Findings::default(), seeds(100).collect::<Vec<_>>());
    for batch in seeds.chunks(BATCH) {
        let trials: Vec<Trial> = batch.iter().map(|&seed| Trial::new(seed)).collect();
        let printed = run_on_the_jvm(&trials);
        assert_eq!(printed.lines().count(), trials.len(), "{printed}");
        trials.iter().zip(printed.lines()).for_each(|(trial, printed)| trial.compare(printed, &mut findings));
    }
    findings.conclude(&[("evaluated", seeds.len() as u64 / 2), ("proved", seeds.len() as u64 / 2)]);
}

fn run_on_the_jvm(trials: &[Trial]) -> String {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let mut source = format!("{FOR_SCALAC}{PRELUDE}");
    let mut main = String::new();
    for trial in trials {
        source += &printer::object(
            &format!("P{}", trial.seed),
            &trial.program,
            &format!("def run = {}\n", trial.call(&trial.args)),
        );
        writeln!(main, "show(P{}.run)", trial.seed).expect("a string takes any text");
    }
    source += &format!("object Main {{ def main(args: Array[String]): Unit = {{\n{main}}} }}\n");
    std::fs::write(folder.path().join("All.scala"), source).expect("the folder is writable");
    tool(
        "scalac",
        &[
            "-J-Xmx1g",
            "-J-XX:+UseSerialGC",
            "-J-XX:TieredStopAtLevel=1",
            "-J-Xss16m",
            "-nobootcp",
            "-nowarn",
            "All.scala",
        ],
        folder.path(),
    );
    tool("scala", &["-nobootcp", "-classpath", ".", "Main"], folder.path())
}

fn tool(name: &str, args: &[&str], folder: &Path) -> String {
    let output = Command::new(name).args(args).current_dir(folder).output().expect("the tool can be run");
    let text = String::from_utf8_lossy(&output.stdout).into_owned();
    assert!(output.status.success(), "{name}: {text}{}", String::from_utf8_lossy(&output.stderr));
    text
}

/// As the JVM prints it.
fn shown(result: Option<&Expr>) -> String {
    match result {
        Some(Expr::Number(_, number)) => number.to_string(),
        Some(Expr::Boolean(value)) => value.to_string(),
        _ => "fails".to_string(),
    }
}

impl Trial {
    /// Draws programs until one gives a value or, now and then, fails in a way that the JVM also would.
    fn new(seed: u64) -> Trial {
        let mut random = Rng::with_seed(seed);
        loop {
            let program = generator::program(&mut random, false);
            let subject = program.functions.len() - 1;
            let args = random.choice(argument_lists(&program.functions[subject].params)).expect("there are samples");
            let result = match run(&program, subject, &args, false) {
                Ok(value) => Some(value.literal()),
                Err(Stop::Failed(kind, _)) if kind != "invariant" && random.u8(..4) == 0 => None,
                Err(_) => continue,
            };
            return Trial { seed, program, args, result };
        }
    }

    fn call(&self, args: &[Expr]) -> String {
        let call = Expr::Call(self.program.functions.len() - 1, args.iter().cloned().enumerate().collect());
        printer::expression(&self.program, &call)
    }

    /// Two claims about the result, of which one is true. The arguments are unknowns, so that the solver must work.
    fn claims(&self, result: &Expr) -> String {
        let subject = &self.program.functions[self.program.functions.len() - 1];
        let print = |expr: &Expr| printer::expression(&self.program, expr);
        let params: Vec<String> =
            subject.params.iter().map(|param| format!("{}: {}", param.name, printer::type_name(param.ty))).collect();
        let fixed: Vec<String> = subject
            .params
            .iter()
            .zip(&self.args)
            .map(|(param, arg)| format!("{} == {}", param.name, print(arg)))
            .collect();
        let call = self.call(&subject.params.iter().map(|param| param.read()).collect::<Vec<_>>());
        let claim = |(name, operator)| {
            format!(
                "def {name}({}) = {{ require({}); {call} }} ensuring (_ {operator} {})\n",
                params.join(", "),
                fixed.join(" && "),
                print(result)
            )
        };
        [("right", "=="), ("wrong", "!=")].map(claim).concat()
    }

    fn compare(&self, on_the_jvm: &str, findings: &mut Findings) {
        let extra = format!("def run = {}\n", self.call(&self.args))
            + &self.result.as_ref().map_or(String::new(), |result| self.claims(result));
        let (name, source) = (format!("semantics-{}", self.seed), printer::file(&self.program, &extra));
        let differs = |who: &str, value: String| {
            (value != on_the_jvm).then(|| format!("{who} gives {value}, but the JVM {on_the_jvm}"))
        };
        let input = || Input::scala([("P.scala", &source)]);
        let mut options = options(false);
        let evaluated = match ferritic::evaluate(input(), "P.run", &options) {
            Evaluated::Value(value) => parse(&value).map_or(value, |literal| shown(Some(&literal))),
            Evaluated::Failed(_) => shown(None),
            Evaluated::Rejected(report) => return findings.refusal(&name, &source, &report, self.program.shares_state),
        };
        findings.count("evaluated");
        let mut problem =
            differs("the interpreter", shown(self.result.as_ref())).or(differs("the evaluator", evaluated));
        if problem.is_none() && self.result.is_some() {
            (options.functions, options.check_measures) =
                (vec!["right".to_string(), "wrong".to_string()], Measures::No);
            let report = ferritic::verify(input(), &options);
            let claim = |name: &str| {
                report.vcs.iter().find(|condition| condition.function == name && condition.kind == "postcondition")
            };
            match (claim("P.right"), claim("P.wrong")) {
                (Some(right), Some(wrong)) if right.confirmed != Some(true) && wrong.status != Status::Valid => {
                    findings.count(if right.status == Status::Valid { "proved" } else { "not proved" });
                    problem = crash(&report);
                }
                _ if report.verdict == Verdict::Rejected => {
                    problem = Some(format!("refused: {}", report.errors[0].message))
                }
                _ => problem = Some("the right claim is refuted, or the wrong one proved".to_string()),
            }
        }
        problem.into_iter().for_each(|problem| findings.fault(&name, &source, &problem));
    }
}
