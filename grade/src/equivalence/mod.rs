//! Proves that a function computes what a model does, or finds an input on which it does not.
//!
//! | module | job |
//! |---|---|
//! | `claim` | states that two functions agree |
//! | `testing` | runs both on inputs, as Scala, which is the only way in which they are found to differ |
//! | `induction` | writes proofs of a claim |
//! | `helpers` | guesses claims about the functions that the two call |
//! | `lifting` | moves local functions to the top level, so that those claims can speak of them |
//! | `comparison` | puts these together for one pair of functions |
//! | `comparands`, `classify`, `classification` | the input, the search and the result of `--equivchk` |
//!
//! Each proof is a guess, which counts only once the checker and the solver have accepted it.

mod claim;
mod classification;
mod classify;
mod comparands;
mod comparison;
mod helpers;
mod induction;
mod lifting;
mod signatures;
mod testing;

pub use classification::{Candidate, Class, Classification};
pub use classify::classify;
pub use comparands::Comparands;
pub(crate) use comparison::{Comparison, Equivalence};
pub(crate) use signatures::{have_same_signature, is_norm_of, without_states};
pub use testing::Difference;
pub(crate) use testing::ScalaSides;
