//! Collects what the user's code takes on trust, so that the report can list it.

use std::collections::BTreeSet;

use ferritic_source::Span;

use crate::assumption::{Assumption, AssumptionReason};
use crate::options::LibraryFiles;

/// The assumptions so far.
pub struct Assumptions<'a> {
    library: LibraryFiles<'a>,
    /// A set, because a contract is lowered again for each function that inherits it.
    found: BTreeSet<Assumption>,
    /// The first that has been recorded since this was last taken.
    pub first_new: Option<Assumption>,
}

impl<'a> Assumptions<'a> {
    pub fn new(library: LibraryFiles<'a>) -> Assumptions<'a> {
        Assumptions { library, found: BTreeSet::new(), first_new: None }
    }

    /// The library is trusted as a whole, so its own assumptions are left out.
    pub fn record(&mut self, function: &str, reason: AssumptionReason, span: Span) {
        if !self.library.is_trusted(span) {
            let assumption = Assumption { span, function: function.into(), reason };
            self.first_new.get_or_insert_with(|| assumption.clone());
            self.found.insert(assumption);
        }
    }

    pub fn into_sorted(self) -> Vec<Assumption> {
        self.found.into_iter().collect()
    }
}
