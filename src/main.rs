//! The command line.

mod cli;

use std::process::ExitCode;

/// Keeps the program's trees off the heap that Z3 uses, which their holes would slow down.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// A fault in ferritic itself.
const INTERNAL_FAULT: u8 = 3;

fn main() -> ExitCode {
    ExitCode::from(std::panic::catch_unwind(cli::run).unwrap_or_else(|_| {
        cli::tell(cli::FAULT);
        INTERNAL_FAULT
    }))
}
