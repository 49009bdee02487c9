//! The choices that change the translation, and what they make of the embedded library.

use ferritic_source::{Sources, Span};

#[derive(Clone, Copy, Debug)]
pub struct DesugarOptions {
    /// Whether overflow, a shift by too much and a narrowing that loses bits are failures.
    pub strict_arithmetic: bool,
    /// Whether the embedded library is to be checked like the user's code.
    pub check_library: bool,
}

/// Tells the embedded library's files from the user's.
#[derive(Clone, Copy)]
pub struct LibraryFiles<'a> {
    sources: &'a Sources,
    are_checked: bool,
}

impl<'a> LibraryFiles<'a> {
    pub fn new(sources: &'a Sources, options: DesugarOptions) -> LibraryFiles<'a> {
        LibraryFiles { sources, are_checked: options.check_library }
    }

    pub fn contain(self, code: Span) -> bool {
        self.sources.file(code.file).embedded
    }

    /// Whether the code is taken as proved, so that it yields no conditions and is lowered only if it is used.
    pub fn is_trusted(self, code: Span) -> bool {
        self.contain(code) && !self.are_checked
    }
}
