//! System FR, the calculus of "System FR as Foundations for Stainless" (Hamza, Voirol and Kunčak).
//!
//! This crate is the trusted core of ferritic, and knows neither Scala nor Z3. A program is correct if it is well
//! typed, where types can state any property that a term can compute. The checker does the part of that which needs no
//! search, and leaves the rest as verification conditions for a solver.
//!
//! ```text
//! text ─parse→ Program ─Checker→ Vc ─(a solver)→ proved, or inputs ─replay→ a confirmed counterexample
//! ```
//!
//! Each module uses only those above it:
//!
//! | module | job |
//! |---|---|
//! | [`syntax`] | terms, types and programs, with substitution and the other operations that respect binders |
//! | [`graph`] | which definitions of a program stand on which |
//! | [`vc`], [`derivation`] | what the checker yields: conditions, and the record of the rules that it applied |
//! | [`erase`] | removes all that only guides the checker |
//! | [`lambda_shape`] | says when two closures are the same value |
//! | [`eval`] | runs terms, and runs conditions on counterexamples |
//! | [`text`] | prints and parses core programs |
//! | [`check`] | the typing rules |

// A new form of term, type, primitive or value must fail to compile wherever it needs thought.
#![deny(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]

pub mod check;
pub mod derivation;
pub mod erase;
pub mod eval;
pub mod graph;
pub mod lambda_shape;
mod stack;
pub mod syntax;
pub mod text;
pub mod vc;
