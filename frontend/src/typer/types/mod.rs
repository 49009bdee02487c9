//! Reads written types, relates types to each other, infers the unknown ones, and shows them in messages.
//!
//! Inference is local, as in Scala. A call starts with an unknown for each type argument, subtyping adds bounds to the
//! unknowns as the arguments are checked, and `solving` picks a solution as late as it can.

mod abstraction;
mod bit_vectors;
mod coercion;
mod declared;
mod display;
mod guesses;
mod inexact;
mod intersections;
mod narrowing;
mod solving;
mod subsets;
mod subtyping;
mod wildcards;
mod written;
mod written_arguments;

pub(super) use bit_vectors::{is_bit_vector, names_too_wide_a_type, plain_bits};
pub(super) use coercion::{fits, numeric_rank};
pub(super) use inexact::unread_argument;
pub(super) use inexact::{Inexact, InexactPart, is_exact_as};
pub(super) use intersections::Intersection;
pub(super) use solving::Preference;
pub(super) use written::Decorations;
