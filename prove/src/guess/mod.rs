//! The one way in which a guess is believed.
//!
//! A guess is a list of [`Edit`]s to a core program: a measure, a clause of a contract, or a new lemma with its proof.
//! Whoever proposes it is not trusted. It comes to count in one of two ways, both through the checker and the solver:
//!
//! - [`accept`] proves all that the edits owe, on the slice of the program that they touch. The [`Accepted`] guess can
//!   then prove a condition of the original program, by a step that the checker checks too.
//! - [`apply`] writes the edits into the program, which is then verified as if the user had written them.
//!
//! [`steps`] has the pieces from which proofs are written.

mod acceptance;
mod edit;
pub mod steps;

pub(crate) use acceptance::checker_of;
pub use acceptance::{Accepted, Allowance, Refusal, accept, conditions_of};
pub(crate) use edit::apply_to_slice;
pub use edit::{Clause, Edit, apply};
