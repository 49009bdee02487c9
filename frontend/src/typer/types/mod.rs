//! Types: reading them, relating them, inferring them and showing them.

mod abstraction;
mod bit_vectors;
mod coercion;
mod display;
mod solving;
mod subtyping;
mod written;

pub(super) use bit_vectors::{is_bit_vector, plain_bits};
pub(super) use coercion::numeric_rank;
pub(super) use solving::Preference;
pub(super) use written::Decorations;
