//! Compares functions, and grades submissions against a handout and a solution.
//!
//! A point is given only when the handout's statement is proved, together with all that the proof stands on. Programs
//! are compared after desugaring, so a student may change the layout and the names of variables, but not the meaning.
//!
//! | step | module | gives |
//! |---|---|---|
//! | read `assignment.toml`, or write a first one | `assignment`, `draft` | an [`Assignment`] |
//! | find each student's files | `submissions` | a [`Submission`] for each |
//! | hand each to a worker process, and store its result | `class` | a [`Graded`] for each |
//! | in the worker, check each answer | `exercises` | a [`Mark`] for each exercise |
//! | write the marks out | `results` | a [`Gradebook`] in each format |
//!
//! `exercises` stands on two more. `link` finds the handout's definitions in a student's program, and `equivalence`
//! proves that two functions agree, which [`classify`] also offers by itself.
//!
//! What goes wrong is put into words in three places: `problem` for the instructor, and `notes` and `reasons` for the
//! student.

mod assignment;
mod class;
mod draft;
mod equivalence;
mod exercises;
mod link;
mod marks;
mod notes;
mod problem;
mod reasons;
mod results;
mod submissions;
mod text_file;

pub use assignment::Assignment;
pub use class::{Plan, Shard, check, grade, serve};
pub use draft::draft;
pub use equivalence::{Candidate, Class, Classification, Comparands, Difference, classify};
pub use marks::{Graded, Mark, Standing};
pub use problem::Problem;
pub use results::Gradebook;
pub use submissions::Submission;
