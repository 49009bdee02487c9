//! Proves Scala programs correct and terminating, or shows an input that breaks them.
//!
//! ```
//! use ferritic::{Input, Options, Verdict};
//!
//! let source = "object A { def next(x: BigInt): BigInt = { x + 1 }.ensuring(_ > x) }";
//! let report = ferritic::verify(Input::scala([("A.scala", source)]), &Options::default());
//! assert_eq!(report.verdict, Verdict::Valid);
//! ```
//!
//! | to | use |
//! |---|---|
//! | verify | [`verify()`], which takes an [`Input`] and [`Options`] to a [`Report`] |
//! | follow or stop a run | [`verify_observed`] with an [`Observer`]; [`Options::cancellation`] |
//! | see why something fails | each [`Condition`] of the report, and its [`Explanation`] |
//! | write a report | [`Report::to_text`], [`Report::to_json`], [`Report::to_html`], [`Report::to_sarif`], [`Report::to_junit`] |
//! | run an expression, or print a stage | [`evaluate()`], [`emit()`] |
//! | compare functions, or grade a class | [`classify`], [`grade`] |
//! | serve an editor | [`serve_lsp`] |
//! | run a verified program on the JVM | [`runtime_library`] |
//!
//! A program that uses this crate loads Z3 when it starts. Put the folder of that shared library, by default under
//! `~/.local/share/ferritic-z3`, in its `LD_LIBRARY_PATH` or its rpath.

mod cache;
mod emit;
mod equivalence;
mod evaluate;
mod explain;
pub mod grade;
mod induction;
mod input;
mod link;
mod lsp;
mod measures;
mod options;
mod profile;
mod report;
mod runtime;
mod scala;
mod threads;
mod uri;
mod verify;

pub use cache::default_cache_folder;
pub use emit::{Stage, emit};
pub use equivalence::{Candidate, Class, Classification, Comparands, Difference, classify};
pub use evaluate::{Evaluated, evaluate};
pub use ferritic_solver::Cancellation;
pub use input::Input;
pub use lsp::serve_lsp;
pub use options::{Measures, Options};
pub use profile::FunctionProfile;
pub use report::{
    Assumed, Branch, Condition, Dependence, Excerpt, Explanation, Induction, InferredMeasure, Location, MeasureChange,
    Message, Report, Seconds, Status, Style, Valued, Verdict,
};
pub use runtime::{RUNTIME_HEADER, runtime_library};
pub use verify::{Observer, interrupt, verify, verify_observed};

/// Such as `0.1.0 (Z3 5.5.0)`.
pub fn version() -> String {
    format!("{} (Z3 {})", env!("CARGO_PKG_VERSION"), ferritic_solver::identity().1.trim_start_matches("Z3 "))
}
