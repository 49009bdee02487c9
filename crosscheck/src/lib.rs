//! Has a real Scala compiler confirm how the frontend read a program, so that its typer need not be trusted.
//!
//! ```text
//! text ─scalac, with our plugin→ reading ─from_scalac→ outline ─┐
//!                                                               ├─compare→ differences
//! typed tree ─from_tree→ outline ───────────────────────────────┘
//! ```
//!
//! The plugin, `plugin/Reader.scala`, walks scalac's own typed tree. SemanticDB would need no plugin, but it leaves out
//! much of what the source does not spell: most calls of `apply`, the methods behind a `for`, a given `Conversion`.
//!
//! The two compilers desugar differently, so their trees are not compared as trees. Each becomes an `outline`, a flat
//! list of what it refers to and where, and every entry of one list must find its partner in the other.

mod compare;
mod error;
mod from_scalac;
mod from_tree;
mod messages;
mod outline;
mod reading;
mod scalac;

pub use compare::{Comparison, compare};
pub use error::{Difference, Failure, Omission, Refusal};
pub use reading::Reading;
pub use scalac::{Compiler, Launcher, Run, Scalac};
