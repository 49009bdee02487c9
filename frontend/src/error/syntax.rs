//! Problems that stop a file from being read at all: in its bytes, its tokens, its brackets or its grammar.
//!
//! If any file has one of these, nothing is typed, unless the definitions that have them are set aside first.

use std::fmt;

use super::Unsupported;
use crate::limits;

/// How many characters of a token a message quotes.
const LONGEST_QUOTED_TOKEN: usize = 40;

/// Why some bytes are not text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DecodeError {
    #[error("this is not a text file: it contains a NUL character")]
    NulCharacter,
    #[error("this is not a text file: it is broken UTF-16")]
    BrokenUtf16,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
pub enum SyntaxError {
    // Limits.
    #[error("this file is larger than the limit of {} MiB", limits::FILE_BYTES >> 20)]
    FileTooLarge,
    #[error("this code is nested more deeply than the limit of {} levels", limits::NESTING)]
    NestedTooDeeply,
    #[error("the name of this package has more parts than the limit of {}", limits::PACKAGE_DEPTH)]
    PackageTooDeep,
    #[error("this number has more than {} digits", limits::NUMBER_DIGITS)]
    NumberTooLong,

    /// Valid Scala that has no place in the syntax tree, so that even `@extern` code cannot hold it.
    #[error("{0} is not supported in verified code")]
    Unsupported(Unsupported),

    // Tokens and brackets.
    #[error("this comment is never closed")]
    UnclosedComment,
    #[error("this string is never closed")]
    UnclosedString,
    #[error("this character is never closed")]
    UnclosedCharacter,
    #[error("this back-quoted name is empty or never closed")]
    BadBackquotedName,
    #[error("the character {0:?} cannot stand here")]
    UnexpectedCharacter(char),
    #[error("a name, a block or another `$` must follow `$` in this string")]
    BadInterpolation,
    #[error("this `{bracket}` is never closed")]
    UnclosedBracket { bracket: &'static str },
    #[error("this `{bracket}` closes nothing")]
    UnopenedBracket { bracket: &'static str },

    // What tree-sitter rejects.
    #[error("syntax error: cannot read the code at {0}")]
    Unreadable(FoundToken),
    #[error("syntax error: `{symbol}` is missing before {before}")]
    MissingSymbol { symbol: String, before: FoundToken },
    #[error("syntax error: something is missing before {before}")]
    MissingPhrase { before: FoundToken },

    // What tree-sitter accepts, but Scala does not.
    #[error("syntax error: `{token}` cannot stand here")]
    UnexpectedToken { token: String },
    /// `rule` is the name that the grammar has for the phrase, such as `type_lambda`.
    #[error("syntax error: this {} cannot stand here", rule.replace('_', " "))]
    UnexpectedPhrase { rule: String },
    #[error("syntax error: this `_` is not part of a function")]
    UnboundPlaceholder,
    #[error("syntax error: `=` is missing before this body")]
    BodyWithoutEquals,
    #[error("syntax error: an extension must start with one parameter, its receiver")]
    ExtensionWithoutReceiver,
    #[error("syntax error: a class must follow `new`")]
    NewWithoutClass,
    #[error("syntax error: cases must follow `match`")]
    MatchWithoutCases,
    #[error("syntax error: a `for` must start with a generator")]
    ForWithoutGenerator,
    #[error("syntax error: only a name can stand before `:` or `@` in a pattern; add parentheses")]
    BinderIsNotName,
    #[error(
        "syntax error: `{left}` and `{right}` have the same precedence but nest in opposite directions; add parentheses"
    )]
    MixedAssociativity { left: String, right: String },

    // Literals.
    #[error("syntax error: this is not a number")]
    BadNumber,
    #[error("syntax error: a character literal must hold one UTF-16 code unit")]
    BadCharacter,
    #[error("syntax error: this literal has an unknown escape sequence")]
    UnknownEscape,
}

/// The token at which the grammar gave up.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum FoundToken {
    Written(String),
    /// A semicolon or a brace that stands for a line end.
    LineEnd,
}

impl fmt::Display for FoundToken {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            FoundToken::Written(text) => write!(out, "`{text:.LONGEST_QUOTED_TOKEN$}`"),
            FoundToken::LineEnd => write!(out, "the end of the line"),
        }
    }
}
