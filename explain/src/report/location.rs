//! Positions in the user's files, and the errors and warnings that stand at them.

use std::fmt;
use std::path::Path;

use ferritic_source::{Sources, Span};
use serde::Serialize;

/// Lines and columns count from 1.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Location {
    pub file: String,
    pub line: usize,
    pub column: usize,
    #[serde(skip)]
    pub(crate) span: Option<Span>,
}

/// An error or a warning.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Message {
    #[serde(flatten)]
    pub location: Location,
    pub message: String,
    #[serde(skip)]
    pub(crate) missing_name: Option<String>,
}

impl Location {
    pub(crate) fn of(sources: &Sources, span: Span) -> Location {
        let file = sources.file(span.file);
        let (line, column) = file.position(span.start);
        Location { file: file.name.clone(), line, column, span: Some(span) }
    }

    /// `None` where a whole file is meant, or no file at all.
    #[doc(hidden)]
    pub fn span(&self) -> Option<Span> {
        self.span
    }
}

impl Message {
    pub(crate) fn new(location: Location, message: String) -> Message {
        Message { location, message, missing_name: None }
    }

    /// For an error that says that a name or a member is not there: that name.
    #[doc(hidden)]
    pub fn missing_name(&self) -> Option<&str> {
        self.missing_name.as_deref()
    }

    /// For a whole file or folder. With an empty path, it is about no file.
    pub(crate) fn about_path(path: &Path, problem: impl fmt::Display) -> Message {
        let location = Location { file: path.display().to_string(), line: 1, column: 1, span: None };
        Message::new(location, problem.to_string())
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}
