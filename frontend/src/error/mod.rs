//! Everything that the frontend can report, as data, with the wording of each variant beside it.
//!
//! [`Error`] has one variant for each topic, and each topic has a file. The code that finds a problem only fills in
//! the facts. Code that must react to a problem matches on its variant and never reads its message.

mod calls;
mod definitions;
mod expressions;
mod internal;
mod names;
mod syntax;
mod types;
mod unsupported;

pub use calls::{CallError, OverloadArgument, WantedImplicit};
pub use definitions::{ClassName, DefinitionError, MemberName};
pub use expressions::{ExpressionError, PatternError};
use ferritic_source::{Located, Span};
pub use internal::TreeDefect;
pub use names::{Hint, NameError, NameKind};
pub use syntax::{DecodeError, FoundToken, SyntaxError};
pub use types::{TypeError, TypingLimit};
pub use unsupported::Unsupported;

/// A type as the user would write it. An error cannot hold the type itself, because that refers to the typer's
/// tables, which are gone when the error is printed.
pub type TypeText = String;

/// A reason to reject the program.
#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Syntax(#[from] SyntaxError),
    #[error(transparent)]
    Name(#[from] NameError),
    #[error(transparent)]
    Type(#[from] TypeError),
    #[error(transparent)]
    Expression(#[from] ExpressionError),
    #[error(transparent)]
    Pattern(#[from] PatternError),
    #[error(transparent)]
    Call(#[from] CallError),
    #[error(transparent)]
    Definition(#[from] DefinitionError),
    #[error("{0} is not supported in verified code")]
    Unsupported(#[from] Unsupported),
    #[error("{error}; this may be because typing stopped at the limit of {limit}")]
    AfterLimit { error: Box<Error>, limit: TypingLimit },
    #[error("internal error in the typed tree: {0}")]
    Internal(#[from] TreeDefect),
}

/// Something that is probably a mistake, in a program that is accepted all the same.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Warning {
    #[error("read as Scala 2, where indentation means nothing; as Scala 3 it fails: {0}")]
    ReadAsScala2(Error),
    #[error("read as Scala 3; Scala 2 groups these lines differently, so choose with `--scala=2` or `--scala=3`")]
    DialectsDiffer,
    #[error("proofs assume that `map` is called for this value, which Scala 3.8 and later do not do; use a `val`")]
    MapForValues,
    /// An import from `stainless` that leads nowhere, with the error that a use of it would give.
    #[error(transparent)]
    UnknownImport(Error),
    #[error("a `{left}` is never equal to a `{right}`")]
    NeverEqual { left: TypeText, right: TypeText },
}

impl Error {
    /// The name or the member that is not there, or is marked `@ignore`, if that is the problem.
    pub fn missing_name(&self) -> Option<&str> {
        match self {
            Error::Name(
                NameError::Unknown { name, .. }
                | NameError::ScalaOnly { name, .. }
                | NameError::NotInPath { name, .. }
                | NameError::NotInPackage { name, .. }
                | NameError::NotInType { name, .. }
                | NameError::NotYet { name, .. }
                | NameError::NotInParents { name }
                | NameError::Ignored { name },
            ) => Some(name),
            Error::AfterLimit { error, .. } => error.missing_name(),
            _ => None,
        }
    }

    /// Whether scalac may accept the reading that has this error, or would give up at it. Either way it tries no other
    /// reading, so the typer must not.
    pub(crate) fn is_final(&self) -> bool {
        match self {
            // These come from the expected type, which another reading changes.
            Error::Unsupported(
                Unsupported::ConvertedComparison | Unsupported::UnsettledTypeMember | Unsupported::EscapingPatternType,
            ) => false,
            Error::Unsupported(_)
            | Error::AfterLimit { .. }
            | Error::Name(NameError::Ignored { .. })
            | Error::Call(CallError::AmbiguousImplicit { .. } | CallError::NamedArgumentOfFunction) => true,
            _ => false,
        }
    }

    /// Whether the error proposes an import, which would mend every other use of the name in the file too.
    pub fn proposes_import(&self) -> bool {
        matches!(self, Error::Name(error) if error.hint().is_some_and(Hint::is_import))
    }
}

/// Places a problem of any topic.
pub(crate) fn located(span: Span, problem: impl Into<Error>) -> Located<Error> {
    Located::new(span, problem.into())
}

pub(crate) fn from_syntax(error: Located<SyntaxError>) -> Located<Error> {
    match error.problem {
        SyntaxError::Unsupported(what) => located(error.span, what),
        problem => located(error.span, problem),
    }
}

/// `1 field`, or `2 fields`.
fn counted(count: &usize, noun: &str) -> String {
    let ending = if *count == 1 { "" } else { "s" };
    format!("{count} {noun}{ending}")
}
