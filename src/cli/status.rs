//! The exit statuses, which scripts rely on. A verdict has its own, from `Verdict::exit_status`, with the same meanings.

pub const SUCCESS: u8 = 0;

/// The command did its work and the answer is no, as when two functions are not equivalent.
pub const FAILURE: u8 = 1;

/// The command or its input is at fault.
pub const REJECTED: u8 = 2;

/// Ferritic itself is at fault.
pub const INTERNAL_FAULT: u8 = 3;

/// The shell's convention for a process that Ctrl-C ended.
pub const INTERRUPTED: u8 = 130;

/// And for one that SIGTERM ended.
#[cfg(unix)]
pub const TERMINATED: u8 = 143;
