//! Programs that the core would give another meaning than the JVM does.

mod comparisons;
mod early_reads;
mod endless_types;
mod ghosts;

pub use comparisons::comparisons;
pub use early_reads::early_reads;
pub use endless_types::endless_types;
pub use ghosts::{GhostCode, ghosts};
