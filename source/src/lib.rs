//! Source files, positions in them, and messages about them.
//!
//! Every stage points at the user's code with a [`Span`], and reports a problem as a [`Located`] value of its own enum.
//! That becomes a worded [`Diagnostic`] only when it is shown. This crate knows no language, so all others can use it.

use std::borrow::Cow;
use std::fmt;
use std::sync::OnceLock;

/// The position of a file in its [`Sources`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(pub u32);

/// A range of bytes in one file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(file: FileId, start: usize, end: usize) -> Span {
        Span { file, start: start as u32, end: end as u32 }
    }

    /// The smallest span that covers both, which must lie in the same file.
    pub fn to(self, other: Span) -> Span {
        Span { file: self.file, start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    pub fn contains(self, other: Span) -> bool {
        self.file == other.file && self.start <= other.start && other.end <= self.end
    }
}

/// An error or a warning, worded for the user.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Diagnostic {
    pub span: Span,
    pub message: String,
}

impl Diagnostic {
    pub fn new(span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic { span, message: message.into() }
    }
}

/// An error or a warning as data. Each stage has its own enum of problems, and words them through `Display`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Located<Problem> {
    pub span: Span,
    pub problem: Problem,
}

impl<Problem> Located<Problem> {
    pub fn new(span: Span, problem: Problem) -> Located<Problem> {
        Located { span, problem }
    }
}

impl<Problem: fmt::Display> From<Located<Problem>> for Diagnostic {
    fn from(located: Located<Problem>) -> Diagnostic {
        Diagnostic::new(located.span, located.problem.to_string())
    }
}

#[derive(Debug)]
pub struct SourceFile {
    pub name: String,
    pub text: Cow<'static, str>,
    /// Part of the library embedded in the binary, as opposed to a user's file.
    pub embedded: bool,
    /// The offset at which each line starts. Only a file that a message points into needs them.
    line_starts: OnceLock<Vec<u32>>,
}

impl SourceFile {
    /// The line and column of a byte offset. Both count from 1, and the column counts characters.
    pub fn position(&self, offset: u32) -> (usize, usize) {
        let starts = self.line_starts.get_or_init(|| {
            std::iter::once(0).chain(self.text.match_indices('\n').map(|(at, _)| at as u32 + 1)).collect()
        });
        let line = starts.partition_point(|&start| start <= offset);
        let start = starts[line - 1] as usize;
        let before = self.text[start..].char_indices().take_while(|&(at, _)| start + at < offset as usize);
        (line, before.count() + 1)
    }
}

/// Every file of one program.
#[derive(Debug, Default)]
pub struct Sources {
    files: Vec<SourceFile>,
}

impl Sources {
    pub fn add(&mut self, name: impl Into<String>, text: impl Into<String>) -> FileId {
        self.push(name.into(), Cow::Owned(text.into()), false)
    }

    pub fn add_embedded(&mut self, name: impl Into<String>, text: &'static str) -> FileId {
        self.push(name.into(), Cow::Borrowed(text), true)
    }

    fn push(&mut self, name: String, text: Cow<'static, str>, embedded: bool) -> FileId {
        self.files.push(SourceFile { name, text, embedded, line_starts: OnceLock::new() });
        FileId(self.files.len() as u32 - 1)
    }

    pub fn file(&self, id: FileId) -> &SourceFile {
        &self.files[id.0 as usize]
    }

    pub fn files(&self) -> impl Iterator<Item = (FileId, &SourceFile)> {
        (0..).map(FileId).zip(&self.files)
    }

    /// The text at `span`, or the empty string if the span does not lie on characters of its file.
    pub fn text(&self, span: Span) -> &str {
        self.file(span.file).text.get(span.start as usize..span.end as usize).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters_not_bytes() {
        let mut sources = Sources::default();
        let file = sources.add("A.scala", "a\né x");
        assert_eq!(sources.file(file).position(0), (1, 1));
        assert_eq!(sources.file(file).position(5), (2, 3));
    }
}
