//! The threads that all work runs on. Trees are walked by recursion, so their stacks are large.

use crate::Options;

/// Address space, of which only what deep programs touch becomes memory.
const MAIN_STACK: usize = 1 << 30;
const WORKER_STACK: usize = 256 << 20;

/// Runs on a deep stack. A panic is passed on.
pub(crate) fn on_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(MAIN_STACK).spawn_scoped(scope, work);
        thread.expect("the system can start a thread").join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

/// Runs with rayon's iterators spread over the workers that the options ask for.
pub(crate) fn in_parallel<T: Send>(options: &Options, work: impl FnOnce() -> T + Send) -> T {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(options.jobs.unwrap_or(0)).stack_size(WORKER_STACK).build();
    pool.expect("the system can start the worker threads").install(work)
}
