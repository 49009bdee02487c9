//! What one verification condition may spend.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use crate::Limits;
use crate::error::DoubtCause;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Why work must stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    Timeout,
    Resources,
    Memory,
    Interrupted,
}

impl From<Halt> for DoubtCause {
    fn from(halt: Halt) -> DoubtCause {
        match halt {
            Halt::Timeout => DoubtCause::Timeout,
            Halt::Resources => DoubtCause::ResourceLimit,
            Halt::Memory => DoubtCause::MemoryLimit,
            Halt::Interrupted => DoubtCause::Interrupted,
        }
    }
}

pub struct Budget {
    pub deadline: Option<Instant>,
    pub cancellation: Cancellation,
    resources: Option<u64>,
    /// Z3's resource units, and steps of the encoder.
    spent: Cell<u64>,
}

/// Stops work from another thread. Its clones share their state.
#[derive(Clone, Debug, Default)]
pub struct Cancellation(Arc<(AtomicBool, Option<Cancellation>)>);

impl Cancellation {
    /// Running and later conditions under this token are left undecided.
    pub fn cancel(&self) {
        self.0.0.store(true, Ordering::Relaxed);
    }

    pub(crate) fn cancel_all() {
        INTERRUPTED.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        let (own, parent) = &*self.0;
        own.load(Ordering::Relaxed) || parent.as_ref().map_or(INTERRUPTED.load(Ordering::Relaxed), Self::is_cancelled)
    }

    /// A token that is cancelled with this one, and also on its own.
    #[must_use]
    pub fn child(&self) -> Cancellation {
        Cancellation(Arc::new((AtomicBool::new(false), Some(self.clone()))))
    }
}

impl Budget {
    pub fn new(limits: &Limits) -> Budget {
        let deadline = limits.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        Budget { deadline, cancellation: limits.cancellation.clone(), resources: limits.resources, spent: Cell::new(0) }
    }

    pub fn spend(&self, units: u64) {
        self.spent.set(self.spent.get().saturating_add(units));
    }

    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    pub fn remaining(&self) -> u64 {
        self.resources.map_or(u64::MAX, |resources| resources.saturating_sub(self.spent()))
    }

    pub fn check(&self) -> Result<(), Halt> {
        if self.cancellation.is_cancelled() {
            Err(Halt::Interrupted)
        } else if self.remaining() == 0 {
            Err(Halt::Resources)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Halt::Timeout)
        } else {
            Ok(())
        }
    }
}
