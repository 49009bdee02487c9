//! Counts the work that one condition has spent, and tells when its [`Limits`] are reached. The encoder, Z3 and all
//! the strategies of the search draw on one budget, so a limit bounds their sum.

use std::cell::Cell;
use std::time::Instant;

use crate::error::DoubtCause;
use crate::limits::{Cancellation, Limits};
use crate::tuning;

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

/// The limits of a condition whose clock has started, and what it has spent so far.
pub struct Budget {
    pub deadline: Option<Instant>,
    /// The bytes that Z3 may hold.
    pub memory: u64,
    cancellation: Cancellation,
    resources: Option<u64>,
    /// The sum of Z3's resource units and the encoder's steps.
    spent: Cell<u64>,
}

impl Budget {
    pub fn new(limits: &Limits) -> Budget {
        let deadline = limits.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        let memory = limits.memory.unwrap_or(tuning::BYTES_PER_CONDITION);
        Budget {
            deadline,
            memory,
            cancellation: limits.cancellation.clone(),
            resources: limits.resources,
            spent: Cell::new(0),
        }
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
