//! Relates two core programs that were compiled apart, such as a handout and a submission.
//!
//! No definition of one is a definition of the other, so a name proves nothing: a student may have changed what it
//! means. The [`Linker`] finds the *counterpart* of a definition, which is one that computes the same thing in the same
//! way, whatever proofs were added to it. It copies a definition that has no counterpart, so that one program can hold
//! both versions and the checker can compare them.

mod erasing;
mod form;
mod linker;
mod queries;
mod renaming;

pub(crate) use erasing::ProofEraser;
pub(crate) use form::ProgramWithSources;
pub(crate) use linker::{Linker, redefined};
pub(crate) use queries::{claims_its_result, declared_result, has_hole, is_hole, postconditions};
