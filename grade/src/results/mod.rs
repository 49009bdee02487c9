//! Writes the marks of a class in each form that an instructor or a student needs.
//!
//! Names and reasons come from students' files, so each form takes care that they stay text: a terminal must not obey
//! them, a spreadsheet must not compute them, and a browser must not run them.

mod feedback;
mod folder;
mod gradebook;
mod page;

pub use gradebook::Gradebook;
