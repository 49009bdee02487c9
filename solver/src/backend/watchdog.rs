//! One thread that interrupts Z3 when time or memory runs out, or the user asks.

use std::sync::{Condvar, Mutex, MutexGuard, Once, PoisonError};
use std::time::{Duration, Instant};

use super::ffi::{self, Interrupter};
use crate::budget::{Budget, Cancellation, Halt};

const PERIOD: Duration = Duration::from_millis(5);

/// What Z3 may hold over all threads, for each check that is running, before the oldest check is stopped.
const BYTES_PER_CHECK: u64 = 2 << 30;

struct Watched {
    interrupter: Interrupter,
    deadline: Option<Instant>,
    cancellation: Cancellation,
    halted: Option<Halt>,
}

struct State {
    watched: Vec<Watched>,
    asleep: bool,
}

static STATE: Mutex<State> = Mutex::new(State { watched: Vec::new(), asleep: false });
static WAKE: Condvar = Condvar::new();

fn state() -> MutexGuard<'static, State> {
    STATE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs `work`, which must not panic, and tells why it was interrupted if it was.
pub fn watch<T>(interrupter: Interrupter, budget: &Budget, work: impl FnOnce() -> T) -> Result<T, Halt> {
    static START: Once = Once::new();
    START.call_once(|| drop(std::thread::Builder::new().name("z3 watchdog".into()).spawn(patrol)));
    let mut before = state();
    let (deadline, cancellation) = (budget.deadline, budget.cancellation.clone());
    before.watched.push(Watched { interrupter, deadline, cancellation, halted: None });
    if before.asleep {
        WAKE.notify_one();
    }
    drop(before);
    let result = work();
    let mut after = state();
    let at = after.watched.iter().position(|watched| watched.interrupter == interrupter);
    at.and_then(|at| after.watched.remove(at).halted).map_or(Ok(result), Err)
}

fn patrol() {
    loop {
        std::thread::sleep(PERIOD);
        let mut state = state();
        state.asleep = true;
        state = WAKE.wait_while(state, |state| state.watched.is_empty()).unwrap_or_else(PoisonError::into_inner);
        state.asleep = false;
        let (now, crowded) = (Instant::now(), ffi::allocated_bytes() > BYTES_PER_CHECK * state.watched.len() as u64);
        for (rank, watched) in state.watched.iter_mut().enumerate() {
            let reasons = [
                (watched.cancellation.is_cancelled(), Halt::Interrupted),
                (watched.deadline.is_some_and(|deadline| now >= deadline), Halt::Timeout),
                (crowded && rank == 0, Halt::Memory),
            ];
            watched.halted = watched.halted.or(reasons.into_iter().find(|reason| reason.0).map(|reason| reason.1));
            // Again at each round, since Z3 forgets an interrupt that comes just before a check.
            if watched.halted.is_some() {
                watched.interrupter.interrupt();
            }
        }
    }
}
