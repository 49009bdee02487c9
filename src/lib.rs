//! Proves Scala programs correct and terminating, or shows an input that breaks them.
//!
//! ```
//! use ferritic::{Input, Options, Verdict};
//!
//! let source = "object A { def next(x: BigInt): BigInt = { x + 1 }.ensuring(_ > x) }";
//! let report = ferritic::verify(Input::scala([("A.scala", source)]), &Options::default());
//! assert_eq!(report.verdict, Verdict::Valid);
//! ```

mod emit;
mod equivalence;
mod evaluate;
pub mod grade;
mod input;
mod link;
mod measures;
mod options;
mod report;
mod threads;
mod verify;

pub use emit::{Stage, emit};
pub use equivalence::{Candidate, Class, Classification, Comparands, Difference, classify};
pub use evaluate::{Evaluated, evaluate};
pub use input::Input;
pub use options::{Measures, Options};
pub use report::{
    Assumed, Condition, Dependence, InferredMeasure, Location, Message, Report, Seconds, Status, Verdict,
};
pub use verify::{interrupt, verify};
