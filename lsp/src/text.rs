//! Byte offsets as the protocol's positions, and as offsets in another version of a text.

use std::ops::Range;

use lsp_types::Position;

/// The protocol counts UTF-16 code units.
pub(super) fn position(text: &str, offset: usize) -> Position {
    let before = &text[..text.floor_char_boundary(offset)];
    let line = before.rsplit('\n').next().unwrap_or_default();
    Position::new(before.matches('\n').count() as u32, line.encode_utf16().count() as u32)
}

pub(super) fn range(text: &str, bytes: &Range<usize>) -> lsp_types::Range {
    lsp_types::Range::new(position(text, bytes.start), position(text, bytes.end))
}

pub(super) fn bytes(span: ferritic_source::Span) -> Range<usize> {
    span.start as usize..span.end as usize
}

/// A position past the end of its line, or of the text, means that end.
pub(super) fn offset(text: &str, position: Position) -> usize {
    let start: usize = text.split_inclusive('\n').take(position.line as usize).map(str::len).sum();
    let mut units = 0;
    let before = text[start..].chars().take_while(|character| {
        units += character.len_utf16() as u32;
        units <= position.character && *character != '\n'
    });
    start + before.map(char::len_utf8).sum::<usize>()
}

/// The one replacement that takes a text to another.
pub(super) struct Edit {
    pub start: usize,
    old_end: usize,
    new_end: usize,
}

impl Edit {
    pub fn between(old: &str, new: &str) -> Edit {
        let same = |(left, right): &(u8, u8)| left == right;
        let start = old.bytes().zip(new.bytes()).take_while(same).count();
        let kept = old.bytes().skip(start).rev().zip(new.bytes().skip(start).rev()).take_while(same).count();
        Edit { start, old_end: old.len() - kept, new_end: new.len() - kept }
    }

    /// Where a range is afterwards, unless the edit touches it.
    pub fn moved(&self, range: &Range<usize>) -> Option<Range<usize>> {
        let shifted = |offset: usize| offset - self.old_end + self.new_end;
        match range.start >= self.old_end {
            true => Some(shifted(range.start)..shifted(range.end)),
            false => (range.end <= self.start).then(|| range.clone()),
        }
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
        let edit = Edit::between("one two three", "one 2 three");
        assert_eq!([0..3, 4..7, 8..13].map(|range| edit.moved(&range)), [Some(0..3), None, Some(6..11)]);
    }
}
