//! Writes results to the standard output, and everything else to the standard error.
//!
//! `println!` would panic if the reader has gone, as it has after `ferritic … | head`. These functions do not.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use super::problem::{CommandProblem, Notice};
use super::status;

static HAS_LOST_OUTPUT: AtomicBool = AtomicBool::new(false);

pub fn print(text: &str) {
    let mut out = io::stdout().lock();
    check_printed(out.write_all(text.as_bytes()).and_then(|()| out.flush()));
}

/// Takes note of a write to the standard output that failed. A reader that chose to stop reading has lost nothing.
pub fn check_printed(outcome: io::Result<()>) {
    if let Err(error) = outcome
        && error.kind() != ErrorKind::BrokenPipe
        && !HAS_LOST_OUTPUT.swap(true, Ordering::Relaxed)
    {
        tell(Notice::CannotPrint(error));
    }
}

pub fn has_lost_output() -> bool {
    HAS_LOST_OUTPUT.load(Ordering::Relaxed)
}

/// Writes a line to the standard error.
pub fn tell(line: impl Display) {
    // If that is closed too, there is nobody left to tell.
    let _ = writeln!(io::stderr(), "{line}");
}

/// Tells of a problem, and gives the exit status for it.
pub fn reject(problem: CommandProblem) -> u8 {
    tell(format_args!("error: {problem}"));
    status::REJECTED
}
