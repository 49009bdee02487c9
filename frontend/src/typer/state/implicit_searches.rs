//! Keeps the search for an implicit value finite.
//!
//! A candidate may need implicit arguments of its own, so searches nest. A search fails if it is for a type that an
//! enclosing one already wants, and the outermost one gives up if they nest too deeply or try too many candidates.

use crate::limits;
use crate::tree::Type;

#[derive(Default)]
pub struct ImplicitSearches {
    /// The types that are being searched for, outermost first.
    open: Vec<Type>,
    /// Counts from the start of the outermost search.
    candidates_tried: usize,
    /// Whether a search since that start has been refused for a limit.
    hit_limit: bool,
}

/// The open searches of a definition whose typing is interrupted.
pub struct SuspendedSearches(Vec<Type>);

impl ImplicitSearches {
    /// Opens a search, unless it would be circular or beyond a limit. Each that is opened must be ended.
    pub fn begin(&mut self, wanted: &Type) -> bool {
        if self.open.is_empty() {
            self.candidates_tried = 0;
            self.hit_limit = false;
        }
        if self.open.contains(wanted) {
            return false;
        }
        if self.is_exhausted() || self.open.len() == limits::IMPLICIT_DEPTH || wanted.node_count() > limits::TYPE_SIZE {
            self.hit_limit = true;
            return false;
        }
        self.open.push(wanted.clone());
        true
    }

    pub fn end(&mut self) {
        self.open.pop();
    }

    pub fn count_candidate(&mut self) {
        self.candidates_tried += 1;
    }

    /// Whether the outermost search has ended after hitting a limit, so that its answer cannot be trusted.
    pub fn gave_up(&self) -> bool {
        self.open.is_empty() && self.is_exhausted()
    }

    fn is_exhausted(&self) -> bool {
        self.hit_limit || self.candidates_tried > limits::IMPLICIT_CANDIDATES
    }

    pub fn suspend(&mut self) -> SuspendedSearches {
        SuspendedSearches(std::mem::take(&mut self.open))
    }

    pub fn resume(&mut self, searches: SuspendedSearches) {
        self.open = searches.0;
    }
}
