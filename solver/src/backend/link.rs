//! The parent's end of one worker. A thread that waits for a reply wakes now and then to look at its limits, so no
//! other thread has to, and nothing that the worker does or fails to do can hold it for longer.

use std::io::{self, BufReader, Read, Write};
use std::process::ExitStatus;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::failure::BackendError;
use super::protocol::{self, Batch, Reply, Request};
use super::system::{self, Line, Process};
use super::{entry, worker};
use crate::budget::{Budget, Halt};
use crate::error::WorkerFailure;
use crate::tuning;

/// A running worker. Dropping it kills the worker.
pub struct Link {
    line: Line,
    /// `None` if the worker is a thread. That cannot be killed, so it is left to end when it finds the line closed.
    process: Option<Process>,
    is_ready: bool,
    /// Whether the worker has been at work for long enough to have grown much.
    may_have_grown: bool,
    exchanges: u32,
}

static PROCESS_IDS: Mutex<Vec<u32>> = Mutex::new(Vec::new());

/// The workers that are running as processes.
pub fn process_ids() -> MutexGuard<'static, Vec<u32>> {
    PROCESS_IDS.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Link {
    /// On Linux the worker dies with the thread that calls this.
    pub fn to_new_process() -> io::Result<Link> {
        let (line, other_end) = system::connect(tuning::WATCH_PERIOD)?;
        let mut command = entry::command()?;
        other_end.attach_to(&mut command);
        Ok(Link::to(line, Some(system::spawn(&mut command)?)))
    }

    /// There are none if the program cannot be forked. A copy does nothing until it is [woken](Link::woken).
    pub fn to_sleeping_copies<const COUNT: usize>() -> impl Iterator<Item = Link> {
        // Nothing is allocated until all are forked, since a heap that is shared with them would be copied page by page.
        let forked = [(); COUNT].map(|()| {
            let (line, other_end) = system::connect(tuning::WATCH_PERIOD).ok()?;
            Some((line, entry::fork(other_end)?))
        });
        forked.into_iter().flatten().map(|(line, process)| Link::to(line, Some(process)))
    }

    pub fn woken(mut self) -> io::Result<Link> {
        self.line.write_all(&[0]).map(|()| self)
    }

    pub fn to_new_thread() -> io::Result<Link> {
        let (line, other_end) = system::connect(tuning::WATCH_PERIOD)?;
        std::thread::Builder::new().name(entry::WORKER_NAME.into()).spawn(|| worker::serve(other_end))?;
        Ok(Link::to(line, None))
    }

    fn to(line: Line, process: Option<Process>) -> Link {
        process_ids().extend(process.as_ref().map(Process::id));
        Link { line, process, is_ready: false, may_have_grown: false, exchanges: 0 }
    }

    pub fn is_ready(&self) -> bool {
        self.is_ready
    }

    /// Waits until a new worker has set Z3 up.
    pub fn wait_until_ready(&mut self, budget: &Budget) -> Result<(), BackendError> {
        if !self.is_ready {
            let greeting = self.converse(&[], budget)?;
            self.is_ready = matches!(greeting, Reply::Ready { build } if build == protocol::BUILD);
        }
        if self.is_ready { Ok(()) } else { Err(WorkerFailure::Garbled.into()) }
    }

    /// Sends requests that end in a question, and waits for the reply. After an error the link is of no more use.
    pub fn exchange(&mut self, requests: Batch, budget: &Budget) -> Result<Reply, BackendError> {
        self.exchanges = self.exchanges.wrapping_add(1);
        if self.exchanges.is_multiple_of(tuning::EXCHANGES_BETWEEN_LOOKS) {
            self.look_at_memory(budget)?;
        }
        self.converse(&requests.into_bytes(), budget)
    }

    fn look_at_memory(&mut self, budget: &Budget) -> Result<(), Halt> {
        self.may_have_grown = true;
        if resident_bytes(&self.process).is_some_and(|bytes| bytes > budget.memory) {
            Err(Halt::Memory)
        } else {
            Ok(())
        }
    }

    /// Has the worker get ready for another condition, and says whether it is fit for one.
    pub fn end_condition(&mut self) -> bool {
        // A new worker starts sooner than a large context is taken apart, and the memory goes back to the system.
        let has_grown = std::mem::take(&mut self.may_have_grown)
            && resident_bytes(&self.process).is_some_and(|bytes| bytes > tuning::MOST_BYTES_OF_KEPT_WORKER);
        !has_grown && self.line.write_all(&Batch::of(&Request::EndCondition).into_bytes()).is_ok()
    }

    pub fn has_ended(&mut self) -> bool {
        self.process.as_mut().is_some_and(|process| !matches!(process.try_wait(), Ok(None)))
    }

    /// Does not wait for the end, so that several workers can end side by side.
    pub fn kill(&mut self) {
        if let Some(process) = &mut self.process {
            // This fails only if it has ended already.
            _ = process.kill();
        }
    }

    fn converse(&mut self, requests: &[u8], budget: &Budget) -> Result<Reply, BackendError> {
        let mut watched = WatchedLine { link: self, budget, first_look: None, stopped: None };
        let replies =
            watched.write_all(requests).and_then(|()| protocol::read_batch(&mut BufReader::new(&mut watched)));
        match (replies, watched.stopped) {
            (_, Some(reason)) => Err(reason),
            (Ok(mut replies), None) => replies.pop().ok_or(WorkerFailure::Garbled.into()),
            (Err(error), None) if error.kind() == io::ErrorKind::InvalidData => Err(WorkerFailure::Garbled.into()),
            (Err(_), None) => Err(self.cause_of_death().into()),
        }
    }

    /// A process that is on its way out keeps its own status, though it is killed as well.
    fn cause_of_death(&mut self) -> WorkerFailure {
        self.kill();
        let status = self.process.as_mut().and_then(|process| process.wait().ok());
        match status.and_then(system::ending_signal) {
            Some(signal) => WorkerFailure::Signalled(signal),
            None => WorkerFailure::Ended(status.as_ref().and_then(ExitStatus::code)),
        }
    }
}

impl Drop for Link {
    fn drop(&mut self) {
        self.kill();
        if let Some(process) = &mut self.process {
            process_ids().retain(|id| *id != process.id());
            _ = process.wait();
        }
    }
}

fn resident_bytes(process: &Option<Process>) -> Option<u64> {
    system::resident_bytes(process.as_ref()?.id())
}

/// A line on which a wait goes on for as long as the limits allow.
struct WatchedLine<'a> {
    link: &'a mut Link,
    budget: &'a Budget,
    first_look: Option<Instant>,
    /// Why the wait was given up, if it was.
    stopped: Option<BackendError>,
}

impl WatchedLine<'_> {
    fn patiently<T>(&mut self, mut attempt: impl FnMut(&mut Line) -> io::Result<T>) -> io::Result<T> {
        use io::ErrorKind::{Interrupted, TimedOut, WouldBlock};
        loop {
            match attempt(&mut self.link.line) {
                Err(error) if matches!(error.kind(), WouldBlock | TimedOut | Interrupted) => {}
                done => return done,
            }
            self.stopped = self.look_at_limits().err();
            if self.stopped.is_some() {
                return Err(TimedOut.into());
            }
        }
    }

    fn look_at_limits(&mut self) -> Result<(), BackendError> {
        self.budget.check()?;
        self.link.look_at_memory(self.budget)?;
        // Some of Z3's loops count no work, so a resource limit by itself would not end them.
        let waited = self.first_look.get_or_insert_with(Instant::now).elapsed();
        let allowed = Duration::from_secs(self.budget.remaining() / tuning::FEWEST_UNITS_PER_SECOND);
        if self.budget.deadline.is_none() && waited > allowed.saturating_add(tuning::GRACE_FOR_UNCOUNTED_WORK) {
            return Err(WorkerFailure::Overran.into());
        }
        Ok(())
    }
}

impl Read for WatchedLine<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.patiently(|line| line.read(buffer))
    }
}

impl Write for WatchedLine<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.patiently(|line| line.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
