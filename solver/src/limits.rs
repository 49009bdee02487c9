//! The ways in which a caller bounds the work on a condition: by the clock, by a count of work that is the same on
//! any machine, from another thread, or by a callback between rounds.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

/// What the search on one condition may spend, and the seed that it runs with.
#[derive(Clone, Debug, Default)]
pub struct Limits {
    pub timeout: Option<Duration>,
    /// A bound on work that does not depend on the machine or its load. A unit is one of Z3's resource units, or one
    /// step of the encoder. The solver never converts between units and seconds.
    pub resources: Option<u64>,
    /// The bytes that Z3 may hold. `None` stands for a default of some gigabytes.
    pub memory: Option<u64>,
    /// Z3's random seed.
    pub seed: u32,
    pub cancellation: Cancellation,
}

/// Is called between rounds with the units of work spent so far, and says whether to give the search up.
pub type ShouldGiveUp<'a> = &'a mut dyn FnMut(u64) -> bool;

/// Stops work from another thread. Its clones share their state.
#[derive(Clone, Debug, Default)]
pub struct Cancellation(Arc<CancellationState>);

#[derive(Debug, Default)]
struct CancellationState {
    is_cancelled: AtomicBool,
    parent: Option<Cancellation>,
}

/// Acts as the parent of every token that has none.
static ALL_INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Leaves every running condition undecided, and every later one, for as long as the process lasts.
pub fn interrupt_all() {
    ALL_INTERRUPTED.store(true, Ordering::Relaxed);
}

impl Cancellation {
    /// Leaves the running and the later conditions under this token undecided.
    pub fn cancel(&self) {
        self.0.is_cancelled.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        if self.0.is_cancelled.load(Ordering::Relaxed) {
            return true;
        }
        match &self.0.parent {
            Some(parent) => parent.is_cancelled(),
            None => ALL_INTERRUPTED.load(Ordering::Relaxed),
        }
    }

    /// A token that is cancelled with this one, and can also be cancelled on its own.
    #[must_use]
    pub fn child(&self) -> Cancellation {
        Cancellation(Arc::new(CancellationState { is_cancelled: AtomicBool::new(false), parent: Some(self.clone()) }))
    }
}
