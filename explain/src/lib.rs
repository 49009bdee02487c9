//! Turns the results about a core program into findings in the user's Scala, confirmed and rendered.
//!
//! This is the first crate that knows both Scala and the solver's answers, so it also holds the road between them:
//!
//! | step | module | gives |
//! |---|---|---|
//! | find and read the files | `folders`, `input` | [`Input`] |
//! | type and desugar them | `compilation` | a [`Compilation`], which keeps the sources and the typed tree, and a core program |
//! | or do that for the part that has no errors | `set_aside` | the same, with a list of what is missing |
//! | settle where each postcondition under a class invariant is owed | `deferral` | a core program |
//! | have scalac confirm the typed tree, if asked | `cross_check` | errors, or an entry in the report |
//! | check the core program | `checked` | a [`CheckedProgram`] |
//! | decide its conditions | `verify` | a [`Report`], whose entries `findings` confirms and explains |
//! | write the report | `render`, `page` | text, JSON, SARIF, JUnit or HTML |
//!
//! A [`Report`] is only a result. Whoever has more questions about the program keeps its [`Compilation`].

mod checked;
mod compilation;
mod cross_check;
mod deferral;
mod emit;
mod evaluate;
mod findings;
mod flaws;
pub mod folders;
mod full_shifts;
mod input;
mod options;
mod origins;
mod page;
mod problem;
pub mod render;
pub mod report;
mod run;
mod scala_runs;
mod scala_values;
mod set_aside;
mod stops;
mod verify;
mod version;

pub use checked::{Analysis, CheckedProgram, with_checked};
pub use compilation::{Compilation, CoreProgram, compile};
pub use emit::{Stage, emit};
pub use evaluate::{Evaluated, evaluate};
pub use findings::RUN_FUEL;
pub use flaws::FlawFinder;
pub use input::Input;
pub use options::{Measures, Options, selects};
pub use report::Report;
pub use run::{Ended, run};
pub use scala_runs::{Observed, ScalaRunner, TestRun, are_same};
pub use scala_values::scala_value;
pub use set_aside::{LeftOut, compile_despite_errors, compile_sparingly};
pub use verify::{Observer, interrupt, verify, verify_observed};
pub use version::version;
