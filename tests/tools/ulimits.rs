//! Clusters and graders limit what a process may take. ferritic then makes do with less.
#![cfg(target_os = "linux")]

use std::process::Command;

use super::{BAD, FERRITIC, Folder, GOOD, Run, assert_has};

pub const ULIMITS: [&str; 3] = ["-v 2000000", "-d 4000000", "-f 10000"];

/// The command for ferritic under a limit.
pub fn under(limit: &str, folder: &Folder) -> Command {
    let mut command = folder.command("bash");
    command.args(["-c", &format!("ulimit {limit} && exec \"$0\" \"$@\""), FERRITIC]);
    command
}

fn run_under(limit: &str, folder: &Folder, words: &[&str]) -> Run {
    under(limit, folder).args(words).output().unwrap().into()
}

#[test]
fn programs_get_their_verdicts_however_many_jobs_are_asked_for() {
    let deep = format!("object Deep {{ def f(x: BigInt) = assert({}x{} > x) }}", "(1 + ".repeat(500), ")".repeat(500));
    let folder = Folder::with(&[("Good.scala", GOOD), ("Bad.scala", BAD), ("Deep.scala", &deep)]);
    for limit in ULIMITS {
        for jobs in ["--jobs=1", "--jobs=64"] {
            run_under(limit, &folder, &["Good.scala", "Deep.scala", jobs]).succeeded();
            assert_has(&run_under(limit, &folder, &["Bad.scala", jobs]).out, &["confirmed by running it"]);
        }
    }
}

#[test]
fn a_condition_for_which_z3_gets_no_memory_costs_only_itself() {
    let rounds: String = (0..400).map(|at| format!("h = (h ^ (h >>> 29)) * (h | {}L) + k\n", 2 * at + 1)).collect();
    let hash = format!("def f(x: Long, k: Long) = {{ var h = x\n{rounds}assert(h != 123456789L) }}\n");
    let folder = Folder::with(&[("A.scala", &format!("{hash}{BAD}"))]);
    let words = ["A.scala", "--format=json", "--timeout=0", "--strict-arithmetic=false", "--jobs=1"];
    let report = run_under("-d 300000", &folder, &words).json();
    assert_eq!([&report["vcs"][0]["reason"], &report["vcs"][1]["status"]], ["memory limit reached", "invalid"]);
}

#[test]
fn conditions_share_the_workers_for_which_there_are_file_descriptors() {
    let lemma = |power| format!("def f{power}(x: Int, y: Int) = assert((x & y & {power}) == (y & {power} & x))\n");
    let folder = Folder::with(&[("Many.scala", &(1000..1100).map(lemma).collect::<String>())]);
    run_under("-n 9", &folder, &["Many.scala", "--jobs=8", "--vc-cache=false"]).succeeded();
}

#[test]
fn a_limit_on_files_turns_the_cache_off_with_a_warning() {
    let folder = Folder::with(&[("Good.scala", GOOD)]);
    // The second time, the cache is there already.
    for _ in 0..2 {
        let report = run_under("-f 10000", &folder, &["Good.scala", "--format=json"]).succeeded().json();
        assert_has(&report["warnings"].to_string(), &["ulimit -f"]);
        folder.ferritic(&["Good.scala"]).succeeded();
    }
}

#[test]
fn a_class_is_graded() {
    let settings = "handout = ['Good.scala']\n[[exercise]]\nfunction = 'Good.next'\npoints = 1";
    let handout = GOOD.replace("x + 1", "(??? : BigInt)");
    let folder = Folder::with(&[("assignment.toml", settings), ("Good.scala", &handout), ("class/a.scala", GOOD)]);
    for limit in ULIMITS {
        let book = run_under(limit, &folder, &["grade", "--format=json", ".", "class"]).succeeded().json();
        assert_eq!(book["submissions"][0]["score"], 1.0, "{book}");
    }
}
