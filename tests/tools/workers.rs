//! Whatever becomes of the process in which Z3 runs costs one condition, and no such process outlives ferritic.
#![cfg(target_os = "linux")]

#[path = "../common/processes.rs"]
mod processes;

use std::process::{Child, Stdio};

use serde_json::Value;

use super::{ENDLESS, FERRITIC, Folder, Run, assert_has};
use processes::{busy_worker_under, eventually, has_ended, process, signal, workers_under};

/// Neither is decided without Z3.
const ORDINARY: &str = "object Ordinary {
  def holds(x: BigInt, y: BigInt, z: BigInt): Unit = { require(x > y && y > z); assert(x > z + 1) }
  def fails(x: BigInt): Unit = assert(x * 3 != 370368)
}\n";

/// A run of ferritic, which is killed if the test fails.
struct Running {
    child: Child,
    folder: Folder,
}

impl Running {
    fn start(folder: Folder, words: &[&str]) -> Running {
        let out = std::fs::File::create(folder.path("out")).unwrap();
        let child = folder.command(FERRITIC).args(words).stdout(out).stderr(Stdio::null()).spawn().unwrap();
        Running { child, folder }
    }

    /// The hard condition comes first, so the others need a worker after it.
    fn on(hard: &str, words: &[&str]) -> Running {
        let folder = Folder::with(&[("A.scala", &format!("{hard}{ORDINARY}"))]);
        Running::start(folder, &[&["A.scala", "--format=json", "--jobs=1", "--auto-induction=false"], words].concat())
    }

    fn report(&mut self) -> Value {
        assert_eq!(eventually(|| self.child.try_wait().unwrap()).code(), Some(1));
        serde_json::from_str(&self.folder.read("out")).unwrap()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

/// Why the hard condition is unknown. The others must have their verdicts.
#[track_caller]
fn only_reason(report: &Value) -> &str {
    let statuses: Vec<&Value> = report["vcs"].as_array().unwrap().iter().map(|vc| &vc["status"]).collect();
    assert_eq!(statuses, ["unknown", "valid", "invalid"], "{report}");
    report["vcs"][0]["reason"].as_str().unwrap()
}

/// Z3 multiplies this out, in a loop that looks at neither an interrupt nor its resource limit.
fn repeated_squaring() -> String {
    let steps: String = (0..40).map(|at| format!("val x{} = x{at} * x{at} + y\n", at + 1)).collect();
    format!(
        "object Hard {{ def f(x0: BigInt, y: BigInt) = {{ require(x0 > 1 && y > 1)\n{steps}assert(x40 > x0) }} }}\n"
    )
}

#[test]
fn a_worker_that_crashes_or_is_killed_costs_one_condition() {
    for (name, number) in [("SEGV", "signal 11"), ("KILL", "signal 9")] {
        let mut run = Running::on(ENDLESS, &["--timeout=0"]);
        signal(name, busy_worker_under(run.child.id()));
        assert_has(only_reason(&run.report()), &["Z3 crashed or was killed", number]);
    }
}

#[test]
fn workers_are_replaced_however_many_are_killed() {
    let hard = ["A", "B", "C", "D"].map(|name| ENDLESS.replace("Endless", name)).concat();
    let mut run = Running::on(&hard, &["--timeout=0"]);
    for _ in 0..4 {
        let worker = busy_worker_under(run.child.id());
        signal("KILL", worker);
        eventually(|| process(worker).is_none().then_some(()));
    }
    let mut report = run.report();
    report["vcs"].as_array_mut().unwrap().drain(..3);
    assert_has(only_reason(&report), &["signal 9"]);
}

#[test]
fn a_stalled_worker_is_killed_at_the_timeout() {
    let mut run = Running::on(ENDLESS, &["--timeout=15"]);
    let worker = busy_worker_under(run.child.id());
    signal("STOP", worker);
    assert_eq!(only_reason(&run.report()), "timeout");
    assert!(process(worker).is_none());
}

#[test]
fn ctrl_c_ends_the_wait_for_a_stalled_worker_and_leaves_none_behind() {
    let mut run = Running::on(ENDLESS, &["--timeout=0", "--jobs=2"]);
    let worker = busy_worker_under(run.child.id());
    let all = workers_under(run.child.id());
    // A terminal sends it to the workers too.
    signal("INT", worker);
    signal("STOP", worker);
    signal("INT", run.child.id());
    assert_eq!(run.report()["vcs"][0]["reason"], "interrupted");
    assert!(all.into_iter().all(|worker| process(worker).is_none()));
}

#[test]
fn a_loop_that_z3_never_leaves_ends_under_either_limit() {
    assert_eq!(only_reason(&Running::on(&repeated_squaring(), &["--timeout=2"]).report()), "timeout");
    let report = Running::on(&repeated_squaring(), &["--timeout=0", "--resource-limit=200000"]).report();
    // Which of the two comes first depends on the machine.
    let reason = only_reason(&report);
    assert!(reason.contains("resource limit") || reason.contains("memory limit"), "{reason}");
}

#[test]
fn no_worker_outlives_a_parent_that_is_killed() {
    for state in ["CONT", "STOP"] {
        let mut run = Running::on(&repeated_squaring(), &["--timeout=0", "--jobs=2"]);
        signal(state, busy_worker_under(run.child.id()));
        let all = workers_under(run.child.id());
        run.child.kill().unwrap();
        eventually(|| all.iter().all(|worker| has_ended(*worker)).then_some(()));
    }
}

#[test]
fn nothing_outlives_a_grader_that_is_killed() {
    let lab = |body| format!("object Lab {{ def f(x: BigInt, y: BigInt, z: BigInt): Unit = {{ {body} }} }}");
    let fermat = lab("if (x > 0 && y > 0 && z > 0) assert(x * x * x + y * y * y != z * z * z)");
    let settings = "handout = ['Lab.scala']\ntimeout = 1000\n[[exercise]]\nfunction = 'Lab.f'\npoints = 1";
    let files = [("assignment.toml", settings), ("Lab.scala", &lab("(??? : Unit)")), ("class/a.scala", &fermat)];
    let mut run = Running::start(Folder::with(&files), &["grade", ".", "class"]);
    let worker = busy_worker_under(run.child.id());
    let marker = process(worker).unwrap().parent;
    run.child.kill().unwrap();
    eventually(|| (has_ended(marker) && has_ended(worker)).then_some(()));
}

/// Started through its loader, a program is not the executable of its process, as a shared library is not.
#[test]
fn a_program_that_cannot_start_itself_again_runs_z3_in_threads() {
    let maps = std::fs::read_to_string("/proc/self/maps").unwrap();
    let Some(loader) = maps.split_whitespace().find(|path| path.contains("/ld-")) else {
        return super::common::skip("the tests are linked statically");
    };
    // The first two use up the workers that are forked.
    let hard = ["A", "B", "C"].map(|name| ENDLESS.replace("Endless", name)).concat();
    let folder = Folder::with(&[("A.scala", &format!("{hard}{ORDINARY}"))]);
    let words = [FERRITIC, "A.scala", "--format=json", "--jobs=1", "--timeout=2", "--auto-induction=false"];
    let mut report = Run::from(folder.command(loader).args(words).output().unwrap()).json();
    report["vcs"].as_array_mut().unwrap().drain(..2);
    assert_eq!(only_reason(&report), "timeout");
}
