//! The passes that refuse a program to which the core would give another meaning than the JVM does.
//!
//! They run first, on the tree as the user wrote it, and only `ghosts` leaves marks on it. Each is an
//! approximation that errs on the side of refusing, since a proof about a program that the JVM does not run would be a
//! false proof.

mod char_ranges;
mod comparisons;
mod copies;
mod endless_types;
mod fixed_arguments;
mod ghosts;
mod iterables;
mod iterators;
mod refined_arguments;
mod specification_only;
mod type_tests;

pub use char_ranges::char_ranges;
pub use comparisons::comparisons;
pub use copies::copies;
pub use endless_types::endless_types;
pub use fixed_arguments::fixed_arguments;
pub use ghosts::ghosts;
pub use iterables::iterables;
pub use iterators::iterators;
pub use refined_arguments::refined_arguments;
pub use type_tests::type_tests;
