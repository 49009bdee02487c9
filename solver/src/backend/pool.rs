//! Keeps the workers that no condition is using, and starts more when none is left.

use std::collections::VecDeque;
use std::io::{self, Write};
use std::sync::mpsc::{Sender, channel};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::failure::BackendError;
use super::link::{self, Link};
use super::{entry, system};
use crate::budget::Budget;
use crate::error::WorkerFailure;
use crate::tuning;

struct Pool {
    /// The process that made the pool. One that is forked from it has neither the starter nor a right to the workers.
    owner: u32,
    state: Mutex<PoolState>,
    given_back: Condvar,
}

#[derive(Default)]
struct PoolState {
    /// The one that has had longest to make its next context comes first.
    idle: VecDeque<Link>,
    /// Copies of the program from [`take_over_process`], which do nothing until they are woken.
    asleep: VecDeque<Link>,
    hosting: Hosting,
    starter: Option<Starter>,
    /// How long conditions have waited for a busy worker since one was last started for them.
    waited: Duration,
}

/// Where new workers run.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Hosting {
    /// In processes, though none has answered yet.
    #[default]
    Untried,
    Processes,
    /// In threads, since this program cannot be started again as a worker.
    Threads,
    /// Nowhere, since the program is ending.
    Closed,
}

/// The thread that starts processes. Linux can kill a process when its parent ends, but takes the parent to be the
/// thread that started it, and this one lasts as long as the program.
struct Starter(Sender<Sender<io::Result<Link>>>);

static POOL: Mutex<Option<&'static Pool>> = Mutex::new(None);

/// Does what a library may not do to someone else's process, so it is for a `main` to call, before anything else. It
/// fits the allocator to a limit on memory, and forks the first workers, which is quicker than starting them afresh.
pub fn take_over_process() {
    let forked = Link::to_sleeping_copies::<{ tuning::FORKED_WORKERS }>();
    system::fit_allocator_to_limit();
    Pool::get().state().asleep.extend(forked);
}

/// The last call of a `main` that has [taken over](take_over_process). It ends the workers and then the process. An
/// ordinary exit would first have the allocator and Z3 hand their memory back piece by piece.
pub fn end_process(status: u8) -> ! {
    // Whatever is printed has been checked where it was written.
    _ = io::stdout().flush();
    close();
    system::exit_now(status)
}

/// Has this many workers running, so that the first conditions do not wait for them. It does not wait either.
pub fn warm_up(workers: usize) {
    let mut state = Pool::get().state();
    for _ in state.processes_awake().max(state.idle.len())..workers {
        // If it cannot start, the first condition that needs it will say so.
        let started = state.start();
        state.idle.extend(started);
    }
}

/// The bytes that this process and its workers hold, if the system tells.
pub fn memory_in_use() -> Option<u64> {
    let of_workers: u64 = link::process_ids().iter().filter_map(|id| system::resident_bytes(*id)).sum();
    Some(system::resident_bytes(std::process::id())? + of_workers)
}

/// A worker that is ready for a condition.
pub fn borrow(budget: &Budget) -> Result<Link, BackendError> {
    let pool = Pool::get();
    let cannot_start = |error: io::Error| WorkerFailure::CannotStart { message: error.to_string() }.into();
    let mut failures = 0;
    loop {
        let ready = |mut link: Link| link.wait_until_ready(budget).map(|()| link);
        let found = pool.idle_or_new();
        // If the system has no room for one more worker, a busy one will do once it is given back.
        if found.is_err() && pool.state().can_expect_worker() {
            budget.check()?;
            std::thread::sleep(tuning::WATCH_PERIOD);
            continue;
        }
        let failure = match found.map_err(cannot_start).and_then(ready) {
            Ok(link) => {
                pool.state().settle_on(Hosting::Processes);
                return Ok(link);
            }
            Err(BackendError::Worker(failure)) if failure != WorkerFailure::Overran => failure,
            Err(error) => return Err(error),
        };
        failures += 1;
        // A worker that was killed from outside says nothing about whether this program can run one.
        let was_killed = failure == WorkerFailure::Signalled(system::KILL_SIGNAL);
        if failures == tuning::STARTS_TRIED && !was_killed {
            pool.state().settle_on(Hosting::Threads);
        } else if failures > tuning::STARTS_TRIED {
            return Err(failure.into());
        }
    }
}

pub fn give_back(mut link: Link) {
    if link.end_condition() {
        let pool = Pool::get();
        pool.state().idle.push_back(link);
        pool.given_back.notify_one();
    }
}

/// The system would kill the workers a moment later, but would leave them for another process to reap.
extern "C" fn close() {
    let Some(pool) = *POOL.lock().unwrap_or_else(PoisonError::into_inner) else { return };
    if pool.owner == std::process::id() {
        let state = &mut *pool.state();
        state.hosting = Hosting::Closed;
        let mut workers = Vec::from_iter(state.idle.drain(..).chain(state.asleep.drain(..)));
        workers.iter_mut().for_each(Link::kill);
    }
}

impl Pool {
    fn get() -> &'static Pool {
        let mut current = POOL.lock().unwrap_or_else(PoisonError::into_inner);
        let owner = std::process::id();
        current.filter(|pool| pool.owner == owner).unwrap_or_else(|| {
            system::at_exit(close);
            current.insert(Box::leak(Box::new(Pool { owner, state: Mutex::default(), given_back: Condvar::new() })))
        })
    }

    fn state(&self) -> MutexGuard<'_, PoolState> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn idle_or_new(&self) -> io::Result<Link> {
        let (mut state, start) = (self.state(), Instant::now());
        // Most conditions give their worker back sooner than another could start, so a small program makes do with one.
        if state.idle.is_empty() && state.processes_awake() > 0 {
            let patience = tuning::WAIT_BEFORE_NEW_WORKER.saturating_sub(state.waited);
            let woken = self.given_back.wait_timeout_while(state, patience, |state| state.idle.is_empty());
            (state, _) = woken.unwrap_or_else(PoisonError::into_inner);
            state.waited = if state.idle.is_empty() { Duration::ZERO } else { state.waited + start.elapsed() };
        }
        state.take_idle().map_or_else(|| state.start(), Ok)
    }
}

impl PoolState {
    fn processes_awake(&self) -> usize {
        link::process_ids().len().saturating_sub(self.asleep.len())
    }

    fn can_expect_worker(&self) -> bool {
        self.hosting != Hosting::Closed && self.processes_awake() > 0
    }

    /// The first choice stands.
    fn settle_on(&mut self, hosting: Hosting) {
        if self.hosting == Hosting::Untried {
            self.hosting = hosting;
        }
    }

    /// One that is still starting comes last, and one that died while it was idle costs nothing.
    fn take_idle(&mut self) -> Option<Link> {
        self.idle.make_contiguous().sort_by_key(|link| !link.is_ready());
        std::iter::from_fn(|| self.idle.pop_front()).find_map(|mut link| (!link.has_ended()).then_some(link))
    }

    fn start(&mut self) -> io::Result<Link> {
        if let Some(link) = std::iter::from_fn(|| self.asleep.pop_front()).find_map(|link| link.woken().ok()) {
            return Ok(link);
        }
        if self.starter.is_none() && self.hosting != Hosting::Closed {
            if entry::is_reachable() {
                self.starter = Some(Starter::new()?);
            } else {
                self.hosting = Hosting::Threads;
            }
        }
        match (self.hosting, &self.starter) {
            (Hosting::Closed, _) => Err(io::ErrorKind::Interrupted.into()),
            (Hosting::Threads, _) | (_, None) => Link::to_new_thread(),
            (Hosting::Untried | Hosting::Processes, Some(starter)) => starter.start(),
        }
    }
}

impl Starter {
    fn new() -> io::Result<Starter> {
        let (orders, received) = channel::<Sender<_>>();
        let serve = move || received.iter().for_each(|sender| _ = sender.send(Link::to_new_process()));
        std::thread::Builder::new().name("z3 starter".into()).spawn(serve)?;
        Ok(Starter(orders))
    }

    fn start(&self) -> io::Result<Link> {
        let (sender, started) = channel();
        self.0.send(sender).map_err(|_| io::ErrorKind::BrokenPipe)?;
        started.recv().map_err(|_| io::ErrorKind::BrokenPipe)?
    }
}
