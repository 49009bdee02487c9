//! Converts byte offsets to the protocol's lines and columns, and to offsets in another version of a text.
//!
//! The editor sends whole texts, so what it changed is worked out here, by comparing them.

use std::ops::Range;

use ferritic_source::Span;
use lsp_types::Position;

/// The protocol counts UTF-16 code units.
pub(crate) fn position(text: &str, offset: usize) -> Position {
    let before = &text[..text.floor_char_boundary(offset)];
    let line = before.rsplit('\n').next().unwrap_or_default();
    Position::new(before.matches('\n').count() as u32, line.encode_utf16().count() as u32)
}

pub(crate) fn range(text: &str, bytes: &Range<usize>) -> lsp_types::Range {
    lsp_types::Range::new(position(text, bytes.start), position(text, bytes.end))
}

pub(crate) fn bytes(span: Span) -> Range<usize> {
    span.start as usize..span.end as usize
}

/// A position past the end of its line, or of the text, means that end.
pub(crate) fn offset(text: &str, position: Position) -> usize {
    let mut offset: usize = text.split_inclusive('\n').take(position.line as usize).map(str::len).sum();
    let mut column = 0;
    for character in text[offset..].chars() {
        column += character.len_utf16() as u32;
        if column > position.character || character == '\n' {
            break;
        }
        offset += character.len_utf8();
    }
    offset
}

/// The part in which two texts differ: all between their common start and their common end.
pub(crate) struct TextChange {
    pub start: usize,
    old_end: usize,
    new_end: usize,
}

impl TextChange {
    pub fn between(old: &str, new: &str) -> TextChange {
        let same = |(left, right): &(u8, u8)| left == right;
        let start = old.bytes().zip(new.bytes()).take_while(same).count();
        let kept = old.bytes().skip(start).rev().zip(new.bytes().skip(start).rev()).take_while(same).count();
        TextChange { start, old_end: old.len() - kept, new_end: new.len() - kept }
    }

    /// Where a range is afterwards, unless the change touches it.
    pub fn moved(&self, range: &Range<usize>) -> Option<Range<usize>> {
        if range.start >= self.old_end {
            let shifted = |offset: usize| offset - self.old_end + self.new_end;
            return Some(shifted(range.start)..shifted(range.end));
        }
        (range.end <= self.start).then(|| range.clone())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_utf_16_units() {
        let text = "a\n𝔸é x\n";
        assert_eq!(position(text, 9), Position::new(1, 4));
        assert_eq!(offset(text, Position::new(1, 4)), 9);
        assert_eq!((offset(text, Position::new(0, 99)), offset(text, Position::new(9, 0))), (1, text.len()));
    }

    #[test]
    fn a_range_moves_with_an_edit_before_it() {
        let change = TextChange::between("one two three", "one 2 three");
        assert_eq!([0..3, 4..7, 8..13].map(|range| change.moved(&range)), [Some(0..3), None, Some(6..11)]);
    }
}
