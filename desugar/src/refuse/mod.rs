//! Programs that the core would give another meaning than the JVM does.

mod comparisons;
mod early_reads;
mod ghosts;

pub use comparisons::comparisons;
pub use early_reads::early_reads;
pub use ghosts::{GhostCode, ghosts};
