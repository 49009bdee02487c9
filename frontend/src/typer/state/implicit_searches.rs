//! Keeps the search for an implicit value finite.
//!
//! A candidate may need implicit arguments of its own, so searches nest. A search fails if it is for a type that an
//! enclosing one already wants, and the outermost one gives up if they nest too deeply or try too many candidates.

use crate::limits;
use crate::tree::Type;
use crate::typer::symbols::Passing;

#[derive(Default)]
pub struct ImplicitSearches {
    /// The types that are being searched for, outermost first, each with how its value is passed.
    open: Vec<(Type, Passing)>,
    /// Counts from the start of the outermost search.
    candidates_tried: usize,
    /// Whether a search since that start has been refused for a limit.
    hit_limit: bool,
}

/// The open searches of a definition whose typing is interrupted.
pub struct SuspendedSearches(Vec<(Type, Passing)>);

impl ImplicitSearches {
    /// Whether the search would be circular by way of a by-name parameter, where scalac builds a recursive value.
    pub fn is_lazy_cycle(&self, wanted: &Type, passing: Passing) -> bool {
        let Some(start) = self.open.iter().position(|(ty, _)| ty == wanted) else { return false };
        passing == Passing::ByName || self.open[start + 1..].iter().any(|(_, passing)| *passing == Passing::ByName)
    }

    /// Opens a search, unless it would be circular or beyond a limit. Each that is opened must be ended.
    pub fn begin(&mut self, wanted: &Type, passing: Passing) -> bool {
        if self.open.is_empty() {
            self.candidates_tried = 0;
            self.hit_limit = false;
        }
        if self.open.iter().any(|(ty, _)| ty == wanted) {
            return false;
        }
        if self.is_exhausted() || self.open.len() == limits::IMPLICIT_DEPTH || wanted.node_count() > limits::TYPE_SIZE {
            self.hit_limit = true;
            return false;
        }
        self.open.push((wanted.clone(), passing));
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
