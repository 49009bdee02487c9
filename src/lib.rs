//! Proves Scala programs correct and terminating, or shows an input that breaks them.
//!
//! ```
//! use ferritic::{Input, Options, Verdict};
//!
//! let source = "object A { def next(x: BigInt): BigInt = { x + 1 }.ensuring(_ > x) }";
//! let report = ferritic::verify(Input::scala([("A.scala", source)]), &Options::default());
//! assert_eq!(report.verdict, Verdict::Valid);
//! ```

mod cache;
mod emit;
mod equivalence;
mod evaluate;
mod explain;
pub mod grade;
mod induction;
mod input;
mod link;
mod measures;
mod options;
mod profile;
mod report;
mod threads;
mod verify;

pub use cache::default_cache_folder;
pub use emit::{Stage, emit};
pub use equivalence::{Candidate, Class, Classification, Comparands, Difference, classify};
pub use evaluate::{Evaluated, evaluate};
pub use ferritic_solver::Cancellation;
pub use input::Input;
pub use options::{Measures, Options};
pub use profile::FunctionProfile;
pub use report::{
    Assumed, Condition, Dependence, Induction, InferredMeasure, Location, Message, Report, Seconds, Status, Verdict,
};
pub use verify::{Observer, interrupt, verify, verify_observed};
