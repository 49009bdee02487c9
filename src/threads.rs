//! The threads that all work runs on. Trees are walked by recursion, so their stacks are large.

use rayon::ThreadPool;

use crate::Options;

/// Address space, of which only what deep programs touch becomes memory.
const MAIN_STACK: usize = 1 << 30;
const WORKER_STACK: usize = 256 << 20;
/// Each takes 20 MB, and a small program keeps few busy.
const WARM_WORKERS: usize = 2;

/// Runs on a deep stack. A panic is passed on.
pub(crate) fn on_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(MAIN_STACK).spawn_scoped(scope, work);
        thread.expect("the system can start a thread").join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

/// Runs with rayon's iterators spread over the workers that the options ask for.
pub(crate) fn in_parallel<T: Send>(options: &Options, work: impl FnOnce() -> T + Send) -> T {
    workers(options).install(work)
}

/// As [`in_parallel`], after some work on this thread, during which the first workers get ready to solve.
pub(crate) fn in_parallel_after<P: Send, T: Send>(
    options: &Options,
    first: impl FnOnce() -> P,
    work: impl FnOnce(P) -> T + Send,
) -> T {
    let pool = workers(options);
    let prepared = pool.in_place_scope(|scope| {
        if pool.current_num_threads() > 1 {
            scope.spawn_broadcast(|_, worker| {
                (worker.index() < WARM_WORKERS).then(ferritic_solver::warm_up).unwrap_or(())
            });
        }
        first()
    });
    pool.install(|| work(prepared))
}

fn workers(options: &Options) -> ThreadPool {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(options.jobs.unwrap_or(0)).stack_size(WORKER_STACK).build();
    pool.expect("the system can start the worker threads")
}
