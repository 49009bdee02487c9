//! What workers need of the operating system: a line to talk over, an end that comes with the parent's, and a measure
//! of memory. `unix` and `windows` offer the same items.

#[cfg(any(windows, test))]
mod relay;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

#[cfg(unix)]
pub use unix::*;
#[cfg(windows)]
pub use windows::*;

/// The number of SIGKILL wherever there are signals.
pub const KILL_SIGNAL: i32 = 9;

/// Has `handler` called when the program ends in the ordinary way.
pub fn at_exit(handler: extern "C" fn()) {
    // SAFETY: any function may be registered. If there is no room for it, it is not called.
    unsafe { libc::atexit(handler) };
}
