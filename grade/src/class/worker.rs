//! Marks a submission in a process of its own, which reads a job and writes a line of JSON for each finding.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use crate::assignment::Settings;
use crate::exercises::{self, Finding, Job};
use crate::{Mark, Problem, Standing};

const WATCH_INTERVAL: Duration = Duration::from_millis(20);

/// The worker's side: what the program in [`super::Plan::worker`] must call.
pub fn serve() -> Result<(), Problem> {
    let job = std::io::read_to_string(std::io::stdin()).map_err(|error| Problem(error.to_string()))?;
    let job: Job = serde_json::from_str(&job).map_err(|error| Problem(format!("this is not a job: {error}")))?;
    exercises::mark(&job, &|finding| {
        if writeln!(std::io::stdout(), "{}", serde_json::json!(finding)).is_err() {
            // The grader has gone, so nobody wants the rest.
            std::process::exit(1);
        }
    })
}

/// Gives a mark for every exercise, whatever becomes of the worker.
pub(super) fn run(mut worker: Command, job: &str, settings: &Settings) -> Result<Vec<Finding>, Problem> {
    let spawned = worker.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
    let mut child = spawned.map_err(|error| Problem(format!("cannot start a worker: {error}")))?;
    let (mut input, output) = child.stdin.take().zip(child.stdout.take()).expect("both were asked for as pipes");
    let (sender, lines) = channel();
    let (start, mut findings) = (Instant::now(), Vec::new());
    let stopped = std::thread::scope(|scope| {
        scope.spawn(move || input.write_all(job.as_bytes()));
        scope
            .spawn(move || BufReader::new(output).lines().map_while(Result::ok).try_for_each(|line| sender.send(line)));
        let stopped = loop {
            match lines.recv_timeout(WATCH_INTERVAL) {
                Ok(line) => findings.extend(serde_json::from_str::<Finding>(&line).ok()),
                Err(RecvTimeoutError::Disconnected) => return "the grader crashed on this submission".to_string(),
                Err(RecvTimeoutError::Timeout) if start.elapsed().as_secs_f64() > settings.max_seconds => {
                    break format!("grading this submission takes more than {} s", settings.max_seconds);
                }
                Err(RecvTimeoutError::Timeout)
                    if megabytes(&child).is_some_and(|used| used > settings.max_megabytes) =>
                {
                    break format!("grading this submission takes more than {} MB", settings.max_megabytes);
                }
                Err(RecvTimeoutError::Timeout) => {}
            }
        };
        _ = child.kill();
        stopped
    });
    if child.wait().is_ok_and(was_interrupted) {
        return Err(Problem("interrupted".into()));
    }
    for (at, exercise) in settings.exercises.iter().enumerate() {
        if !findings.iter().any(|finding| matches!(finding, Finding::Mark(of, _) if *of == at)) {
            findings.push(Finding::Mark(at, Mark::new(exercise, Standing::Undecided, stopped.clone())));
        }
    }
    Ok(findings)
}

/// Resident memory, since deep stacks make the address space huge. Only Linux tells.
fn megabytes(child: &Child) -> Option<f64> {
    let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).ok()?;
    let kilobytes = status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?.split_whitespace().next()?;
    Some(kilobytes.parse::<f64>().ok()? / 1024.0)
}

/// Ctrl-C and a scheduler's notice reach the workers too, and must not be recorded as a student's result.
#[cfg(unix)]
fn was_interrupted(status: std::process::ExitStatus) -> bool {
    const HANG_UP_INTERRUPT_TERMINATE: [i32; 3] = [1, 2, 15];
    std::os::unix::process::ExitStatusExt::signal(&status)
        .is_some_and(|signal| HANG_UP_INTERRUPT_TERMINATE.contains(&signal))
}

#[cfg(not(unix))]
fn was_interrupted(_: std::process::ExitStatus) -> bool {
    false
}
