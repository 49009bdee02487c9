//! Counts the memory that live values take, so that a run which keeps allocating ends with an error.
//!
//! Values never leave the thread that made them, so a count for each thread is exact.

use std::cell::Cell;

thread_local! {
    static LIVE_BYTES: Cell<usize> = const { Cell::new(0) };
}

/// What an allocation costs beside its content.
const OVERHEAD: usize = 64;

/// Stands in a value on the heap, and counts its bytes until it is dropped.
#[derive(Debug)]
pub struct Allocation(usize);

impl Allocation {
    pub fn of(bytes: usize) -> Allocation {
        LIVE_BYTES.set(LIVE_BYTES.get() + bytes + OVERHEAD);
        Allocation(bytes + OVERHEAD)
    }
}

impl Drop for Allocation {
    fn drop(&mut self) {
        LIVE_BYTES.set(LIVE_BYTES.get() - self.0);
    }
}

pub fn live_bytes() -> usize {
    LIVE_BYTES.get()
}

/// Content that has no parts of its own to drop, with its count.
#[derive(Debug)]
pub struct Counted<T> {
    content: T,
    _allocation: Allocation,
}

impl<T> Counted<T> {
    pub fn new(content: T, bytes: usize) -> Counted<T> {
        Counted { content, _allocation: Allocation::of(bytes) }
    }
}

impl<T> std::ops::Deref for Counted<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.content
    }
}

impl<T: PartialEq> PartialEq for Counted<T> {
    fn eq(&self, other: &Counted<T>) -> bool {
        self.content == other.content
    }
}

impl<T: Eq> Eq for Counted<T> {}

impl<T: std::hash::Hash> std::hash::Hash for Counted<T> {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.content.hash(state);
    }
}
