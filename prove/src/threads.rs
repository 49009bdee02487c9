//! The threads that all work runs on. Trees are walked by recursion, so their stacks are large.
//!
//! A stack is address space, of which only what deep programs touch becomes memory. But `ulimit -v` and `ulimit -d`
//! count all of it, so under those the stacks are smaller, and the workers may be fewer.

use std::cell::Cell;
use std::num::NonZero;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use rayon::ThreadPool;

const MAIN_STACK: usize = 1 << 30;
const WORKER_STACK: usize = 256 << 20;
/// Fewer workers are better than stacks below this size.
const LEAST_WORKER_STACK: usize = 64 << 20;
/// If the system refuses a stack, smaller ones are tried down to this size.
const LEAST_STACK: usize = 1 << 20;

/// Of a limit on memory, a deep stack gets one byte in this many. The language server has three such stacks at once.
const MEMORY_PER_MAIN_STACK_BYTE: usize = 16;
/// Likewise for the stacks of one set of workers together.
const MEMORY_PER_WORKER_STACK_BYTE: usize = 8;

/// While a program is being read, one of Z3's processes is started after each of these waits. The first wait spares a
/// program with next to nothing in it. The second process starts once the first has left its core free.
const WARM_UP_DELAYS: [Duration; 2] = [Duration::from_millis(1), Duration::from_millis(3)];

thread_local!(static IS_ON_DEEP_STACK: Cell<bool> = const { Cell::new(false) });

/// Runs on a deep stack. A panic is passed on.
pub fn on_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    if IS_ON_DEEP_STACK.get() {
        return work();
    }
    let mut work = Some(work);
    for stack in ever_smaller(MAIN_STACK.min(memory_limit() / MEMORY_PER_MAIN_STACK_BYTE)) {
        let run = || {
            IS_ON_DEEP_STACK.set(true);
            work.take().map(|work| work())
        };
        let result = std::thread::scope(|scope| {
            let thread = std::thread::Builder::new().stack_size(stack).spawn_scoped(scope, run).ok()?;
            thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        });
        if let Some(result) = result {
            return result;
        }
    }
    work.expect("no thread has taken it")()
}

/// The threads over which rayon's iterators are spread.
pub struct Workers(ThreadPool);

impl Workers {
    /// One for each core, unless `jobs` says how many or memory is short.
    pub fn new(jobs: Option<usize>) -> Workers {
        let cores = || std::thread::available_parallelism().map_or(1, NonZero::get);
        let (count, stack) = fitted(jobs.filter(|jobs| *jobs > 0).unwrap_or_else(cores), memory_limit());
        let pool = ever_smaller(stack).enumerate().find_map(|(refusals, stack)| {
            rayon::ThreadPoolBuilder::new().num_threads((count >> refusals).max(1)).stack_size(stack).build().ok()
        });
        Workers(pool.expect("the system can start one thread"))
    }

    /// Runs on this thread, and meanwhile has Z3 started, so that the first conditions do not wait for that.
    pub fn warm_up_during<T>(&self, work: impl FnOnce() -> T) -> T {
        let (_still_working, has_ended) = channel::<()>();
        let delays = WARM_UP_DELAYS.into_iter().take(self.0.current_num_threads());
        self.0.spawn(move || {
            let waits = delays.take_while(|delay| has_ended.recv_timeout(*delay) == Err(RecvTimeoutError::Timeout));
            waits.zip(1..).for_each(|(_, count)| ferritic_solver::warm_up(count));
        });
        work()
    }

    pub fn run<T: Send>(&self, work: impl FnOnce() -> T + Send) -> T {
        self.0.install(work)
    }
}

fn memory_limit() -> usize {
    ferritic_solver::memory_limit().and_then(|bytes| bytes.try_into().ok()).unwrap_or(usize::MAX)
}

/// How many workers there is room for, and the size of their stacks.
fn fitted(wanted: usize, memory_limit: usize) -> (usize, usize) {
    let room = memory_limit / MEMORY_PER_WORKER_STACK_BYTE;
    let count = wanted.min(room / LEAST_WORKER_STACK).max(1);
    (count, WORKER_STACK.min(room / count))
}

fn ever_smaller(stack: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(stack.max(LEAST_STACK)), |stack| Some(stack / 2).filter(|half| *half >= LEAST_STACK))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_limit_shrinks_the_stacks_first_and_then_the_number_of_workers() {
        assert_eq!(fitted(64, usize::MAX), (64, 256 << 20));
        assert_eq!(fitted(2, 2 << 30), (2, 128 << 20));
        assert_eq!(fitted(64, 2 << 30), (4, 64 << 20));
        assert_eq!(fitted(64, 256 << 20), (1, 32 << 20));
    }
}
