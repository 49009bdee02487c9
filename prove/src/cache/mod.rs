//! Remembers the solver's answers from one run to the next.
//!
//! `fingerprints` digests what a condition means, so that an edit loses only the proofs that it could affect.
//! `sealed_lemmas` says which bodies it may leave out. `table` keeps a set of such digests on disk.

mod fingerprints;
mod sealed_lemmas;
mod table;

use std::path::PathBuf;

pub(crate) use fingerprints::{Digest, Fingerprints, digest_of};
pub use table::ProofCache;

/// Where the command line keeps proofs: `$FERRITIC_CACHE_DIR`, or `ferritic` in the user's cache folder.
pub fn default_cache_folder() -> Option<PathBuf> {
    let variable = |name| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let absolute = |name| variable(name).filter(|path| path.is_absolute());
    if let Some(chosen) = variable("FERRITIC_CACHE_DIR") {
        return Some(chosen);
    }
    let in_home = || absolute("HOME").map(|home| home.join(".cache"));
    let caches = absolute("XDG_CACHE_HOME").or_else(in_home).or_else(|| absolute("LOCALAPPDATA"))?;
    Some(caches.join("ferritic"))
}
