//! Gives each `choose` of the source a label that tells it from all the others.
//!
//! In the core, two `choose` terms with the same text and captures have the same value. In Scala they need not:
//! `choose(p) == choose(p)` must not be provable. So each term mentions its label.
//!
//! Proofs are cached by their terms, so a label must survive an edit elsewhere in the file, which a position would not.
//! It is made of the function's name and of how many choices were met before it under that name.

use std::hash::Hasher;

use ferritic_source::{FileId, Span};
use ferritic_systemfr::syntax::Name;
use rustc_hash::{FxHashMap, FxHasher};

/// Two numbers that together belong to one `choose`. The second counts from 1.
#[derive(Clone, Copy)]
pub struct ChoiceLabel {
    /// A hash of the function's qualified name. As a string, the name would bring in the solver's theory of strings.
    pub function: u32,
    pub number: u32,
}

/// The labels that have been given out.
#[derive(Default)]
pub struct ChoiceLabels {
    /// By where the `choose` starts. Code that is lowered twice, as a contract may be, gets the same label again.
    labels: FxHashMap<(FileId, u32), ChoiceLabel>,
    /// How many labels each hash has. Overloads, and names whose hashes collide, share a count and so stay distinct.
    counts: FxHashMap<u32, u32>,
}

impl ChoiceLabels {
    pub fn label(&mut self, function: Name, choice: Span) -> ChoiceLabel {
        *self.labels.entry((choice.file, choice.start)).or_insert_with(|| {
            let mut hasher = FxHasher::default();
            hasher.write(function.as_bytes());
            let function = hasher.finish() as u32;
            let count = self.counts.entry(function).or_default();
            *count += 1;
            ChoiceLabel { function, number: *count }
        })
    }
}
