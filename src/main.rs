//! The `ferritic` program: a thin command line over the library.
//!
//! A panic ends it with a status of its own, so that a script never takes a fault in the verifier for a verdict.

mod cli;

use std::process::ExitCode;

/// Keeps the program's trees off the heap that Z3 uses, which their holes would slow down.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let status = std::panic::catch_unwind(cli::run).unwrap_or_else(|_| cli::report_panic());
    ExitCode::from(status)
}
