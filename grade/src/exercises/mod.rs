//! Marks the exercises of one submission. All of this but [`validate`] runs in a worker process.
//!
//! | module | job |
//! |---|---|
//! | `job` | what a worker is given, and what it gives back |
//! | `loaded_program` | compiles and checks a handout, a solution or a submission |
//! | `compiled_assignment` | finds the assignment's functions in the handout and the solution |
//! | `solution` | keeps the solution's choices, and its contracts if unproved, from passing a wrong answer |
//! | `repair` | chooses a submission's files, and records what the frontend takes out of them |
//! | `answers` | finds a student's answers, and has what they stand on verified |
//! | `trust` | refuses an answer that stands on new trust, or on what the exercise forbids |
//! | `statement` | checks that a student's function states what the handout's does |
//! | `proofs`, `programs` | decide a proof exercise, and a programming exercise |
//! | `marking` | goes through the exercises, and gives each its mark |

mod answers;
mod compiled_assignment;
mod job;
mod loaded_program;
mod marking;
mod programs;
mod proofs;
mod repair;
mod solution;
mod statement;
mod trust;

pub(crate) use job::{Job, ProvedAnswer, ResultPart};
pub(crate) use marking::{mark, validate};
