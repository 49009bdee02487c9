//! Variables, which name terms, types and functions alike.
//!
//! A variable is known by a number that no other has, so two variables may have one name and never be confused. The
//! name is only for printing. Each variable also records its [`Origin`], so that a report can tell the user's
//! variables from those that some stage made up.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::atomic::{AtomicU64, Ordering};

/// An interned string, which is cheap to copy and to compare.
pub type Name = ustr::Ustr;

/// A variable. Two are equal if they have the same identity, whatever their names and origins.
///
/// Identities come from a counter that all threads share, so they differ from run to run. Nothing that a user can
/// observe may depend on them: variables have no order, and a hash table keyed by them must not be iterated for output.
#[derive(Clone, Copy)]
pub struct Var {
    /// The identity, shifted left, with the origin in the low [`ORIGIN_BITS`] bits. Sharing a word keeps a variable
    /// at 16 bytes.
    identity_and_origin: u64,
    pub name: Name,
}

/// Where a variable came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    /// It stands in the source, be that Scala or core text.
    Written,
    /// It was made up to hold something that has no name in the source, such as the subject of a match.
    Temporary,
    /// It names the function that a loop became.
    Loop,
    /// It names the function that a class's invariant became.
    Invariant,
    /// The checker made it to name an argument, a result or an index.
    Checker,
    /// A guess, such as a measure or an induction, added it to the program.
    Guess,
    /// It names the first component of the pair that a mutable map became, which holds the entries that were set.
    MutableMapEntries,
    /// It is the added parameter that tells one call of a function from another, where the results may differ.
    Occasion,
}

const ORIGIN_BITS: u32 = 3;

/// Identities below this are kept for [`Var::canonical`].
const FIRST_FRESH: u64 = 1 << 32;

impl Var {
    /// A new variable that stands in the source.
    pub fn written(name: impl Into<Name>) -> Var {
        Var::with_origin(name, Origin::Written)
    }

    /// A new [temporary](Origin::Temporary).
    pub fn fresh(name: impl Into<Name>) -> Var {
        Var::with_origin(name, Origin::Temporary)
    }

    /// A new variable, different from every other.
    pub fn with_origin(name: impl Into<Name>, origin: Origin) -> Var {
        static NEXT: AtomicU64 = AtomicU64::new(FIRST_FRESH);
        Var::from_parts(NEXT.fetch_add(1, Ordering::Relaxed), origin, name.into())
    }

    /// A new variable with the name and the origin of this one.
    pub fn refresh(self) -> Var {
        Var::with_origin(self.name, self.origin())
    }

    pub fn origin(self) -> Origin {
        /// In the order of their declaration.
        const ORIGINS: [Origin; 8] = [
            Origin::Written,
            Origin::Temporary,
            Origin::Loop,
            Origin::Invariant,
            Origin::Checker,
            Origin::Guess,
            Origin::MutableMapEntries,
            Origin::Occasion,
        ];
        ORIGINS[(self.identity_and_origin % (1 << ORIGIN_BITS)) as usize]
    }

    /// The variable that stands for the `position`th binder when terms are compared up to renaming.
    pub(crate) fn canonical(self, position: u32) -> Var {
        Var::from_parts(position.into(), self.origin(), self.name)
    }

    fn from_parts(identity: u64, origin: Origin, name: Name) -> Var {
        Var { identity_and_origin: identity << ORIGIN_BITS | origin as u64, name }
    }

    fn identity(self) -> u64 {
        self.identity_and_origin >> ORIGIN_BITS
    }
}

impl PartialEq for Var {
    fn eq(&self, other: &Var) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Var {}

impl Hash for Var {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

impl fmt::Debug for Var {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}#{}", self.name, self.identity() % FIRST_FRESH)
    }
}
