//! What was left out of a submission and why, as data, and the one place where that is put into words.
//!
//! A note costs no points by itself. It tells the student why an answer that they wrote may not have been seen.

use ferritic_explain::report::Message;
use ferritic_frontend::error::DecodeError;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum Note {
    #[error("{file} was left out: {cause}")]
    FileLeftOut { file: String, cause: UnusableFile },
    #[error("the rest was left out: a submission may have {max_files} Scala files, and {max_mib} MiB")]
    LimitsReached { max_files: usize, max_mib: u64 },
    #[error("a line was left out: {0}")]
    LineLeftOut(CompileError),
}

/// Why a file of a submission is no part of its program.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum UnusableFile {
    /// The error is kept as the system or the zip reader words it, since it cannot be copied or compared.
    #[error("{error}")]
    Unreadable { error: String },
    #[error("it is a link")]
    Link,
    #[error("a submission cannot change the options")]
    Configuration,
    #[error("zips may be nested {max_depth} deep")]
    NestedTooDeeply { max_depth: usize },
    #[error("it is larger than {max_mib} MiB")]
    TooLarge { max_mib: u64 },
    #[error(transparent)]
    NotText(DecodeError),
    #[error(transparent)]
    DoesNotParse(CompileError),
    #[error("{other_file} defines `{name}` too")]
    DefinedElsewhere { other_file: String, name: String },
}

/// An error that the compiler found in a student's file. The compiler has worded it already.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{file}:{line}:{column}: {message}")]
pub(crate) struct CompileError {
    pub file: String,
    pub line: usize,
    pub column: usize,
    pub message: String,
    /// The name that was not found, if that is the error.
    pub missing_name: Option<String>,
}

impl UnusableFile {
    pub fn unreadable(error: impl std::error::Error) -> UnusableFile {
        UnusableFile::Unreadable { error: error.to_string() }
    }
}

impl From<&Message> for CompileError {
    fn from(error: &Message) -> CompileError {
        CompileError {
            file: error.location.file.clone(),
            line: error.location.line,
            column: error.location.column,
            message: error.message.clone(),
            missing_name: error.missing_name().map(String::from),
        }
    }
}
