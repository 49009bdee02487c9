//! Gives numbers to strings, for facts that only compare them.
//!
//! There are as many strings as integers, so any numbering of the literals can be extended to pair them all off.

use crate::formula::Interner;

/// The literals that have been translated. Each stands for its place here.
#[derive(Default)]
pub struct StringNumbers(Interner<Vec<u16>>);

impl StringNumbers {
    pub fn number_of(&mut self, literal: &[u16]) -> usize {
        self.0.insert_full(literal.to_vec()).0
    }

    /// The literal for a number, if there is one.
    pub fn literal(&self, number: usize) -> Option<Vec<u16>> {
        self.0.get_index(number).cloned()
    }

    /// The strings that are no literal, shortest first: the empty one, `a` to `z`, `aa` and so on.
    pub fn others(&self) -> impl Iterator<Item = Vec<u16>> {
        (0..).map(word).filter(|word| !self.0.contains(word))
    }
}

fn word(mut place: usize) -> Vec<u16> {
    let mut letters = Vec::new();
    while let Some(rest) = place.checked_sub(1) {
        letters.insert(0, u16::from(b'a') + (rest % 26) as u16);
        place = rest / 26;
    }
    letters
}
