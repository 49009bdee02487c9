//! Runs that last: on a terminal, and under `--watch`.

use std::io::Read;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};

use super::{BAD, ENDLESS, FERRITIC, Folder, GOOD, PATIENCE, Run, assert_has, common};

struct Session {
    child: Child,
    output: Receiver<Vec<u8>>,
    unread: Vec<u8>,
}

impl Session {
    fn start(command: &mut Command) -> std::io::Result<Session> {
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
        let (mut out, (sender, output), mut chunk) = (child.stdout.take().unwrap(), channel(), [0; 4096]);
        std::thread::spawn(move || {
            while let Ok(length @ 1..) = out.read(&mut chunk) {
                _ = sender.send(chunk[..length].to_vec());
            }
        });
        Ok(Session { child, output, unread: Vec::new() })
    }

    /// `script` gives the command a terminal.
    fn on_terminal(folder: &Folder, line: &str) -> Option<Session> {
        let mut script = folder.command("script");
        script.env("TERM", "xterm").args(["-qec", &format!("stty cols 100 rows 40; {line}"), "/dev/null"]);
        Session::start(&mut script).inspect_err(|_| common::skip("script is not installed")).ok()
    }

    /// What comes up to the end of this text.
    #[track_caller]
    fn until(&mut self, text: &str) -> String {
        let start = std::time::Instant::now();
        loop {
            if let Some(at) = self.unread.windows(text.len()).position(|part| part == text.as_bytes()) {
                return String::from_utf8_lossy(self.unread.drain(..at + text.len()).as_slice()).into_owned();
            }
            match self.output.recv_timeout(PATIENCE.saturating_sub(start.elapsed())) {
                Ok(more) => self.unread.extend(more),
                Err(_) => panic!("no {text:?} in\n{}", String::from_utf8_lossy(&self.unread)),
            }
        }
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

#[test]
fn a_failure_appears_above_the_bar_while_the_run_goes_on() {
    let folder = Folder::with(&[("A.scala", &format!("{ENDLESS}{BAD}"))]);
    let Some(mut session) = Session::on_terminal(&folder, "exec ferritic A.scala --timeout=0 --jobs=2") else { return };
    assert_has(&session.until("counterexample"), &["\x1b[1m", "postcondition in `Bad.next`"]);
    session.until("] 1/2 conditions");
    std::io::Write::write_all(session.child.stdin.as_mut().unwrap(), b"\x03").unwrap();
    let rest = session.until("invalid: 2 conditions, 0 valid, 1 invalid, 1 unknown");
    assert!(!rest.contains("counterexample"), "a failure is printed once:\n{rest}");
}

#[test]
fn sigterm_gives_a_report_and_nohup_keeps_a_hangup_from_stopping_the_run() {
    let folder = Folder::with(&[("A.scala", &format!("{ENDLESS}{BAD}"))]);
    let line = "trap '' HUP; echo process $$.; exec ferritic A.scala --timeout=0 --jobs=2";
    let Some(mut session) = Session::on_terminal(&folder, line) else { return };
    session.until("process ");
    let process = session.until(".").replace('.', "");
    let signal = |name: &str| folder.command("sh").args(["-c", &format!("kill -{name} {process}")]).status().unwrap();
    session.until("] 1/2 conditions");
    assert!(signal("HUP").success());
    // The bar is drawn five times a second, and would be gone by the last of these.
    (0..5).for_each(|_| drop(session.until("] 1/2 conditions")));
    assert!(signal("TERM").success());
    session.until("invalid: 2 conditions, 0 valid, 1 invalid, 1 unknown");
    assert_eq!(session.child.wait().unwrap().code(), Some(1));
}

#[cfg(target_os = "linux")]
#[test]
fn a_result_that_cannot_be_written_fails_the_command() {
    let folder = Folder::with(&[("Good.scala", GOOD), ("Bad.scala", BAD)]);
    for words in [&["Good.scala"][..], &["Bad.scala", "--format=json"], &["Good.scala", "--emit=core"], &["--help"]] {
        let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
        let run = Run::from(folder.command(FERRITIC).args(words).stdout(full).output().unwrap());
        assert_eq!(run.status, 2, "{words:?}");
        assert_has(&run.err, &["cannot write the result"]);
    }
}

#[test]
fn colour_can_be_turned_off_on_a_terminal() {
    let folder = Folder::with(&[("Bad.scala", BAD)]);
    let colour = regex::Regex::new("\x1b\\[[0-9;]*m").unwrap();
    for line in ["NO_COLOR=1 ferritic Bad.scala", "ferritic --no-colors Bad.scala", "ferritic Bad.scala | cat"] {
        let Some(mut session) = Session::on_terminal(&folder, line) else { return };
        let text = session.until("1 invalid");
        assert!(!colour.is_match(&text), "{line}: {text:?}");
    }
}

#[test]
fn closed_pipes_are_no_fault_even_with_notes_and_failures_to_print() {
    let folder = Folder::with(&[("Bad.scala", BAD)]);
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = folder.command(FERRITIC);
    command.args(["Bad.scala", "--batched"]).stdout(writer.try_clone().unwrap()).stderr(writer);
    assert_eq!(command.status().unwrap().code(), Some(1));
}

fn watching(folder: &Folder, words: &[&str]) -> Session {
    Session::start(folder.command(FERRITIC).args(["--watch", "--timeout=0"]).args(words)).unwrap()
}

#[test]
fn watch_survives_renames_deletions_and_half_typed_code() {
    let folder = Folder::with(&[("src/A.scala", GOOD)]);
    let mut session = watching(&folder, &["src/A.scala"]);
    session.until("1 valid");
    for (text, outcome) in [(BAD, "1 invalid"), ("import stainless.", "rejected: "), (GOOD, "1 valid")] {
        folder.write("src/.A.scala.new", text);
        std::fs::rename(folder.path("src/.A.scala.new"), folder.path("src/A.scala")).unwrap();
        session.until(outcome);
    }
    std::fs::remove_dir_all(folder.path("src")).unwrap();
    session.until("cannot read this file");
    folder.write("src/A.scala", BAD);
    session.until("1 invalid");
}

#[test]
fn watch_keeps_going_after_an_error() {
    let folder = Folder::with(&[("Bad.scala", BAD), ("Broken.scala", "def half(x: Int): Int = (x /")]);
    watching(&folder, &["."]).until("rejected: 1 error, 1 set aside; the rest has 1 condition, 0 valid, 1 invalid");
}

#[test]
fn watch_cancels_stale_work_and_proves_again_only_what_changed() {
    let folder = Folder::with(&[("Good.scala", GOOD)]);
    let mut session = watching(&folder, &[".", "--format=json"]);
    let mut report = || serde_json::from_str::<serde_json::Value>(&session.until("\n}\n")).unwrap();
    assert_eq!(report()["vcs"][0]["cached"], false);
    folder.write("more/New.scala", ENDLESS);
    // Time for that run to begin. If it has not, the test passes all the same.
    std::thread::sleep(std::time::Duration::from_millis(700));
    folder.write("more/New.scala", BAD);
    let vcs = std::iter::repeat_with(report).map(|it| it["vcs"].clone()).find(|vcs| vcs[1].is_object()).unwrap();
    assert_eq!((&vcs[0]["cached"], &vcs[1]["function"]), (&true.into(), &"Bad.next".into()));
}

#[cfg(unix)]
#[test]
fn watch_passes_over_what_a_single_run_does_and_follows_a_link_to_a_file() {
    let folder = Folder::with(&[("lab/build.sbt", ""), ("lab/project/Build.scala", BAD), ("elsewhere/A.scala", GOOD)]);
    let link = |name: &str, target: &str| std::os::unix::fs::symlink(target, folder.path(name)).unwrap();
    link("lab/A.scala", "../elsewhere/A.scala");
    link("lab/up", "..");
    let mut session = watching(&folder, &["lab"]);
    session.until("valid: 1 condition, 1 valid");
    link("lab/.#A.scala", "ann@lab.4242:1700000000");
    folder.write("lab/target/Made.scala", "nonsense");
    folder.write("elsewhere/A.new", BAD);
    std::fs::rename(folder.path("elsewhere/A.new"), folder.path("elsewhere/A.scala")).unwrap();
    let since = session.until("invalid: 1 condition, 0 valid, 1 invalid");
    assert!(!since.contains("rejected"), "{since}");
}
