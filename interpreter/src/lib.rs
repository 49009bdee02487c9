//! Runs the typed tree as the JVM does: with a heap, identity, construction order, dispatch and laziness.
//!
//! It shares no code with desugaring, so that each checks the other. It departs from the JVM in three ways: contracts
//! and ghost code are run and checked, arithmetic is strict if asked, and functions are equal if they have the same
//! shape and equal captures. What it cannot run, such as an unbounded quantifier, ends the run or is noted as skipped.
//!
//! | module | job |
//! |---|---|
//! | `stop`, `options` | why a run gives no value; what it checks and how long it may take |
//! | `memory`, `integer` | the count of live bytes; integers of any size, and how each type wraps them |
//! | `facts` | what is worked out once about the program: layouts, contracts, ghost code, recursion |
//! | `value` | values, the heap and scopes |
//! | `machine` | the [`Interpreter`], with a file for each part of the language |

#![deny(clippy::wildcard_enum_match_arm)]

mod facts;
mod integer;
mod machine;
mod memory;
mod options;
mod stop;
mod value;

pub use integer::{Integer, IntegerType};
pub use machine::{Dispatch, Interpreter, MainProgram, Parts, main_programs};
pub use options::{Options, Termination};
pub use stop::{Check, Failure, Hidden, Limit, Skipped, SkippedPart, Stop};
pub use value::Value;
