//! System FR: terms, types, erasure, the evaluator, and the bidirectional checker that yields verification
//! conditions. This crate is the trusted core. It knows neither Scala nor Z3.

pub mod check;
pub mod derivation;
pub mod erase;
pub mod eval;
pub mod graph;
mod stack;
pub mod syntax;
pub mod text;
pub mod vc;
