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
//! | run a program or an expression, or print a stage | [`run()`], [`evaluate()`], [`emit()`] |
//! | compare functions, or grade a class | [`classify`], [`grade`] |
//! | serve an editor | [`serve_lsp`] |
//! | run a verified program on the JVM | [`runtime_library`] |
//!
//! A program that uses this crate loads Z3 when it starts. Put the folder of that shared library, by default under
//! `~/.local/share/ferritic-z3`, in its `LD_LIBRARY_PATH` or its rpath. Z3 runs in worker processes, for which
//! the program's executable is started again. They never reach its `main`, and they end with it.

pub use ferritic_explain::render::Style;
pub use ferritic_explain::report::{
    Assumed, Branch, Condition, CrossCheck, Dependence, Excerpt, Explanation, FunctionProfile, Induction,
    InferredMeasure, Location, MeasureChange, Message, NotCompared, ProvedBy, Report, Seconds, SetAside, Status,
    Valued, Verdict,
};
pub use ferritic_explain::{
    Ended, Evaluated, Input, Measures, Observer, Options, Stage, emit, evaluate, interrupt, run, verify,
    verify_observed, version,
};
pub use ferritic_frontend::{Dialect, RUNTIME_HEADER, runtime_library};
pub use ferritic_grade::{Candidate, Class, Classification, Comparands, Difference, classify};
pub use ferritic_lsp::serve_lsp;
pub use ferritic_prove::default_cache_folder;
pub use ferritic_solver::Cancellation;

/// Grades submissions against a handout and a solution.
pub mod grade {
    pub use ferritic_grade::{
        Assignment, Gradebook, Graded, Mark, Plan, Problem, Shard, Standing, Submission, check, draft, grade, serve,
    };
}
