//! The `ferritic` program: a thin command line over the library.
//!
//! A panic ends it with a status of its own, so that a script never takes a fault in the verifier for a verdict.

mod cli;

/// The program's trees are many small blocks, which this serves faster than the system's allocator.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() {
    ferritic_solver::take_over_process();
    let status = std::panic::catch_unwind(cli::run).unwrap_or_else(|_| cli::report_panic());
    ferritic_solver::end_process(status)
}
