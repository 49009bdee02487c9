//! Z3 runs in a process of its own. Whatever becomes of that process leaves one condition undecided, and the next gets
//! a new one.

use std::fmt;

/// Why the process in which Z3 ran gave no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum WorkerFailure {
    /// It crashed or was killed, by the signal with this number.
    Signalled(i32),
    /// It ended, with this status if that is known.
    Ended(Option<i32>),
    /// With no timeout to end it, it took far longer than the resource limit can account for.
    Overran,
    /// What it sent was not the reply that was due.
    Garbled,
    /// `message` is the system's own text.
    CannotStart { message: String },
}

impl fmt::Display for WorkerFailure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            WorkerFailure::Signalled(signal) => write!(f, "Z3 crashed or was killed (signal {signal})"),
            WorkerFailure::Ended(Some(status)) => write!(f, "Z3 crashed or was killed (status {status})"),
            WorkerFailure::Ended(None) => f.write_str("Z3 crashed or was killed"),
            WorkerFailure::Overran => f.write_str("Z3 ran on past the resource limit, and was stopped"),
            WorkerFailure::Garbled => f.write_str("Z3's reply could not be read"),
            WorkerFailure::CannotStart { message } => write!(f, "Z3 could not be started: {message}"),
        }
    }
}
