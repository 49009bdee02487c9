//! Writes results to the standard output, and everything else to the standard error.
//!
//! `println!` would panic if the reader has gone, as it has after `ferritic … | head`. These functions do not.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};

use super::problem::{CommandProblem, Notice};
use super::status;

pub fn print(text: &str) {
    let mut out = io::stdout().lock();
    if let Err(error) = out.write_all(text.as_bytes()).and_then(|()| out.flush())
        && error.kind() != ErrorKind::BrokenPipe
    {
        tell(Notice::CannotPrint(error));
    }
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
