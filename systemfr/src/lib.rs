//! System FR: terms, types, erasure, the evaluator, and the bidirectional checker that yields verification
//! conditions. This crate is the trusted core. It knows neither Scala nor Z3.

pub mod eval;
pub mod syntax;
pub mod vc;
