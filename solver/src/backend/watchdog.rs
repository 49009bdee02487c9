//! One thread that interrupts Z3 when time or memory runs out, or the work is cancelled. A thread that is inside a
//! check cannot look at its own budget, so another has to.

use std::sync::{Condvar, Mutex, MutexGuard, Once, PoisonError};
use std::time::Instant;

use super::ffi::{self, Interrupter};
use crate::budget::{Budget, Halt};
use crate::limits::Cancellation;
use crate::tuning;

/// A check that some thread is inside.
struct RunningCheck {
    interrupter: Interrupter,
    deadline: Option<Instant>,
    cancellation: Cancellation,
    /// Why it has been told to stop, if it has.
    halted: Option<Halt>,
}

struct WatchList {
    /// The oldest comes first.
    checks: Vec<RunningCheck>,
    /// Whether the watchdog waits for a check to start, and so has to be woken.
    is_asleep: bool,
}

static WATCH_LIST: Mutex<WatchList> = Mutex::new(WatchList { checks: Vec::new(), is_asleep: false });
static CHECK_STARTED: Condvar = Condvar::new();

fn watch_list() -> MutexGuard<'static, WatchList> {
    WATCH_LIST.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs a check, which must not panic, and tells why it was interrupted if it was.
pub fn watch<T>(interrupter: Interrupter, budget: &Budget, check: impl FnOnce() -> T) -> Result<T, Halt> {
    static START: Once = Once::new();
    START.call_once(|| drop(std::thread::Builder::new().name("z3 watchdog".into()).spawn(watch_forever)));

    let mut list = watch_list();
    let cancellation = budget.cancellation.clone();
    list.checks.push(RunningCheck { interrupter, deadline: budget.deadline, cancellation, halted: None });
    if list.is_asleep {
        CHECK_STARTED.notify_one();
    }
    drop(list);

    let result = check();

    let mut list = watch_list();
    let at = list.checks.iter().position(|running| running.interrupter == interrupter);
    match at.and_then(|at| list.checks.remove(at).halted) {
        Some(halt) => Err(halt),
        None => Ok(result),
    }
}

fn watch_forever() {
    loop {
        std::thread::sleep(tuning::WATCHDOG_PERIOD);
        let mut list = watch_list();
        list.is_asleep = true;
        list = CHECK_STARTED.wait_while(list, |list| list.checks.is_empty()).unwrap_or_else(PoisonError::into_inner);
        list.is_asleep = false;
        interrupt_overdue(&mut list.checks);
    }
}

fn interrupt_overdue(checks: &mut [RunningCheck]) {
    let now = Instant::now();
    let is_out_of_memory = ffi::allocated_bytes() > tuning::BYTES_PER_CHECK * checks.len() as u64;
    for (at, check) in checks.iter_mut().enumerate() {
        let is_oldest = at == 0;
        let reason = if check.cancellation.is_cancelled() {
            Some(Halt::Interrupted)
        } else if check.deadline.is_some_and(|deadline| now >= deadline) {
            Some(Halt::Timeout)
        } else if is_out_of_memory && is_oldest {
            Some(Halt::Memory)
        } else {
            None
        };
        check.halted = check.halted.or(reason);
        // It is interrupted again each time, since Z3 forgets an interrupt that comes just before a check.
        if check.halted.is_some() {
            check.interrupter.interrupt();
        }
    }
}
