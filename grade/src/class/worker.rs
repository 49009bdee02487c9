//! Both ends of the process that marks one submission.
//!
//! The worker reads a [`Job`] as JSON, and writes a line of JSON for each [`ResultPart`] as soon as it is known. Between
//! those it keeps writing how many bytes it holds, with Z3's processes, and so also finds out if the grader has gone.
//! The grader holds it to its time and memory, and keeps the marks that it got if the worker dies or has to be killed.

use std::io::{self, BufRead, BufReader, Write};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use crate::assignment::AssignmentSettings;
use crate::exercises::{self, Job, ResultPart};
use crate::problem::{GradingProblem, Problem};
use crate::reasons::NotPassed;

/// How often a worker's time and memory are looked at.
const WATCH_INTERVAL: Duration = Duration::from_millis(20);

const MEGABYTE: f64 = (1 << 20) as f64;

/// The worker's side: what the program in [`Plan::worker`](crate::Plan::worker) must call.
pub fn serve() -> Result<(), Problem> {
    let job = io::read_to_string(io::stdin()).map_err(GradingProblem::CannotReadJob)?;
    let job: Job = serde_json::from_str(&job).map_err(GradingProblem::MalformedJob)?;
    std::thread::scope(|scope| {
        let (_still_marking, has_ended) = channel::<()>();
        scope.spawn(move || {
            while has_ended.recv_timeout(WATCH_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                tell_grader(serde_json::json!(ferritic_solver::memory_in_use()));
            }
        });
        exercises::mark(&job, &|part| tell_grader(serde_json::json!(part)))
    })
}

fn tell_grader(line: serde_json::Value) {
    if writeln!(io::stdout(), "{line}").is_err() {
        // The grader has gone, so nobody wants the rest.
        std::process::exit(1);
    }
}

/// The grader's side. It gives a mark for every exercise, whatever becomes of the worker.
pub(super) fn run(mut command: Command, job: &str, settings: &AssignmentSettings) -> Result<Vec<ResultPart>, Problem> {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut worker = command.spawn().map_err(GradingProblem::CannotStartWorker)?;
    let mut input = worker.stdin.take().expect("it was asked for as a pipe");
    let output = worker.stdout.take().expect("it was asked for as a pipe");

    let mut parts = Vec::new();
    let reason_for_the_rest = std::thread::scope(|scope| {
        let (sender, lines) = channel();
        scope.spawn(move || input.write_all(job.as_bytes()));
        scope.spawn(move || {
            for line in BufReader::new(output).lines().map_while(Result::ok) {
                if sender.send(line).is_err() {
                    return;
                }
            }
        });
        let Err(exceeded) = receive_within_limits(&lines, settings, &mut parts) else {
            return NotPassed::WorkerCrashed;
        };
        // This fails only if the worker has just ended by itself.
        let _ = worker.kill();
        exceeded
    });
    if worker.wait().is_ok_and(was_interrupted) {
        return Err(GradingProblem::Interrupted.into());
    }

    for (at, exercise) in settings.exercises.iter().enumerate() {
        let is_marked = parts.iter().any(|part| matches!(part, ResultPart::Mark(marked, _) if *marked == at));
        if !is_marked {
            parts.push(ResultPart::Mark(at, reason_for_the_rest.mark(exercise)));
        }
    }
    Ok(parts)
}

/// Gathers what the worker writes until it closes its output. Fails if it exceeds a limit before that.
fn receive_within_limits(
    lines: &Receiver<String>,
    settings: &AssignmentSettings,
    parts: &mut Vec<ResultPart>,
) -> Result<(), NotPassed> {
    let AssignmentSettings { max_seconds, max_megabytes, .. } = *settings;
    let start = Instant::now();
    loop {
        match lines.recv_timeout(WATCH_INTERVAL) {
            Ok(line) => match line.parse::<u64>() {
                Ok(bytes) if bytes as f64 > max_megabytes * MEGABYTE => {
                    return Err(NotPassed::OutOfMemory { max_megabytes });
                }
                Ok(_) => {}
                Err(_) => parts.extend(serde_json::from_str::<ResultPart>(&line).ok()),
            },
            Err(RecvTimeoutError::Disconnected) => return Ok(()),
            Err(RecvTimeoutError::Timeout) => {}
        }
        if start.elapsed().as_secs_f64() > max_seconds {
            return Err(NotPassed::OutOfTime { max_seconds });
        }
    }
}

/// Ctrl-C and a scheduler's notice reach the workers too, and must not be recorded as a student's result.
#[cfg(unix)]
fn was_interrupted(status: ExitStatus) -> bool {
    use std::os::unix::process::ExitStatusExt;

    const SIGHUP: i32 = 1;
    const SIGINT: i32 = 2;
    const SIGTERM: i32 = 15;
    matches!(status.signal(), Some(SIGHUP | SIGINT | SIGTERM))
}

#[cfg(not(unix))]
fn was_interrupted(_: ExitStatus) -> bool {
    false
}
