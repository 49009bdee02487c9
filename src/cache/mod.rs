//! Remembers the solver's answers from one run to the next.

mod fingerprints;
mod store;

use std::path::PathBuf;

pub(crate) use fingerprints::{Digest, Fingerprints, digest_of};
pub(crate) use store::Store;

/// Where the command line keeps proofs: `$FERRITIC_CACHE_DIR`, or `ferritic` in the user's cache folder.
pub fn default_cache_folder() -> Option<PathBuf> {
    let named = |name| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let absolute = |name| named(name).filter(|path| path.is_absolute());
    let base = || absolute("XDG_CACHE_HOME").or_else(|| Some(absolute("HOME")?.join(".cache")));
    named("FERRITIC_CACHE_DIR").or_else(|| Some(base().or_else(|| absolute("LOCALAPPDATA"))?.join("ferritic")))
}
