//! Variables, for terms, types and named functions alike.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::atomic::{AtomicU64, Ordering};

pub type Name = ustr::Ustr;

/// Identity comes from a counter that all threads share, so it has no order, and nothing that a user can observe
/// may depend on it: never iterate over a hash table keyed by variables.
#[derive(Clone, Copy)]
pub struct Var {
    id: u64,
    pub name: Name,
}

/// Identities below this are kept for [`Var::canonical`].
const FIRST_FRESH: u64 = 1 << 32;

impl Var {
    pub fn fresh(name: impl Into<Name>) -> Var {
        static NEXT: AtomicU64 = AtomicU64::new(FIRST_FRESH);
        Var { id: NEXT.fetch_add(1, Ordering::Relaxed), name: name.into() }
    }

    pub fn refresh(self) -> Var {
        Var::fresh(self.name)
    }

    /// The variable that stands for the `position`th binder when terms are compared up to renaming.
    pub(crate) fn canonical(self, position: u32) -> Var {
        Var { id: position.into(), name: self.name }
    }
}

impl PartialEq for Var {
    fn eq(&self, other: &Var) -> bool {
        self.id == other.id
    }
}

impl Eq for Var {}

impl Hash for Var {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id.hash(state);
    }
}

impl fmt::Debug for Var {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}#{}", self.name, self.id % FIRST_FRESH)
    }
}
