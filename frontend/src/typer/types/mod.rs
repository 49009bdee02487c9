//! Reads written types, relates types to each other, infers the unknown ones, and shows them in messages.
//!
//! Inference is local, as in Scala. A call starts with an unknown for each type argument, subtyping adds bounds to the
//! unknowns as the arguments are checked, and `solving` picks a solution as late as it can.

mod abstraction;
mod bit_vectors;
mod coercion;
mod declared;
mod display;
mod foreign_paths;
mod guesses;
pub(super) mod inexact;
mod inexact_parts;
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
pub(super) use inexact::{Actual, has_foreign_part, is_exact_as, unread_argument};
pub(super) use inexact_parts::{Inexact, InexactPart};
pub(super) use intersections::Intersection;
pub(super) use solving::Preference;
pub(super) use written::Decorations;
