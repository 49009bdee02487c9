//! The threads that all work runs on. Trees are walked by recursion, so their stacks are large.

use std::sync::{Condvar, Mutex};
use std::time::Duration;

use rayon::ThreadPool;

/// These are address space, of which only what deep programs touch becomes memory.
const MAIN_STACK: usize = 1 << 30;
const WORKER_STACK: usize = 256 << 20;

/// How many workers set Z3 up ahead of time. Each takes 20 MB for it, and a small program keeps few busy.
const WARM_WORKERS: usize = 2;
/// Setting Z3 up cannot be broken off. So it starts only after this long, and a program that is read sooner, and may
/// need no solver at all, does not wait for it.
const WARM_UP_DELAY: Duration = Duration::from_millis(2);

/// Runs on a deep stack. A panic is passed on.
pub fn on_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(MAIN_STACK).spawn_scoped(scope, work);
        thread.expect("the system can start a thread").join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

/// The threads over which rayon's iterators are spread.
pub struct Workers(ThreadPool);

impl Workers {
    /// One for each core, unless `jobs` says how many.
    pub fn new(jobs: Option<usize>) -> Workers {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(jobs.unwrap_or(0)).stack_size(WORKER_STACK).build();
        Workers(pool.expect("the system can start the worker threads"))
    }

    /// Runs on this thread, while idle workers set Z3 up so that their first conditions do not wait for that.
    pub fn warm_up_during<T>(&self, work: impl FnOnce() -> T) -> T {
        let (is_done, on_done) = (Mutex::new(false), Condvar::new());
        let takes_long = || {
            let wait =
                |is_done| on_done.wait_timeout_while(is_done, WARM_UP_DELAY, |is_done: &mut bool| !*is_done).ok();
            is_done.lock().ok().and_then(wait).is_some_and(|(_, waited)| waited.timed_out())
        };
        self.0.in_place_scope(|scope| {
            if self.0.current_num_threads() > 1 {
                scope.spawn_broadcast(|_, worker| {
                    if worker.index() < WARM_WORKERS && takes_long() {
                        ferritic_solver::warm_up();
                    }
                });
            }
            let result = work();
            if let Ok(mut is_done) = is_done.lock() {
                *is_done = true;
            }
            on_done.notify_all();
            result
        })
    }

    pub fn run<T: Send>(&self, work: impl FnOnce() -> T + Send) -> T {
        self.0.install(work)
    }
}
