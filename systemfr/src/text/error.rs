//! The reasons for which text is not a core program, and their wording.
//!
//! The parser stops at the first of these. It resolves names as it goes, so a name that is not defined is among them.

use std::fmt;

use ferritic_source::Located;

use super::spelling::MAX_WIDTH;
use crate::syntax::Name;

pub(super) type ParseResult<T> = Result<T, Located<ParseError>>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ParseError {
    // Tokens.
    UnexpectedCharacter(char),
    UnclosedQuotedName,
    UnclosedString,
    BadEscape,

    // Grammar.
    Expected(ExpectedSyntax),
    TooDeep {
        limit: usize,
    },
    /// A `Bits` type has more bits than any may have.
    TooWide,
    BadReal,
    FoldWithoutDataType,
    /// The name after `measure (…) ==` is not the index of the enclosing `fix`, or there is no such `fix`.
    MeasureWithoutIndex,
    /// In the definition of a data type, a constructor is said to build some other type.
    ConstructorBuildsOtherType,
    /// In `fold[D].C`, the constructor is not one of `D`'s.
    FoldWithOtherConstructor,

    // Names.
    DefinedTwice(Name),
    UnknownVariable(Name),
    UnknownType(Name),
    UnknownConstructor(Name),
    UnknownField(Name),
    UnknownPrimitive(Name),
    UnknownKindOfCondition,
}

/// What the grammar needs next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExpectedSyntax {
    /// This keyword or symbol.
    Token(&'static str),
    Name,
    Term,
    Type,
    /// The number of a component or of a field.
    Position,
    Number,
    ShorterNumber {
        max_digits: usize,
    },
    /// The `I32` of `5I32`.
    NumberSuffix,
    /// The `"0.1"` of `F64("0.1")`.
    QuotedDecimal,
    /// The string after `because`.
    KindOfCondition,
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnexpectedCharacter(character) => write!(f, "unexpected character {character:?}"),
            Self::UnclosedQuotedName => write!(f, "this quoted name is not closed"),
            Self::UnclosedString => write!(f, "this string is not closed"),
            Self::BadEscape => write!(f, "a backslash in a string must start `\\uXXXX`"),
            Self::Expected(expected) => write!(f, "expected {expected}"),
            Self::TooDeep { limit } => write!(f, "this is nested more than {limit} levels deep"),
            Self::TooWide => write!(f, "this type is wider than the limit of {MAX_WIDTH} bits"),
            Self::BadReal => write!(f, "`real` takes a numerator and a denominator that is not zero"),
            Self::FoldWithoutDataType => write!(f, "`fold` needs a recursive type"),
            Self::MeasureWithoutIndex => write!(f, "a measure is compared with the index of the enclosing `fix`"),
            Self::ConstructorBuildsOtherType => write!(f, "a constructor builds the type that it belongs to"),
            Self::FoldWithOtherConstructor => write!(f, "this constructor belongs to another type"),
            Self::DefinedTwice(name) => write!(f, "`{name}` is defined twice"),
            Self::UnknownVariable(name) => write!(f, "`{name}` is not defined"),
            Self::UnknownType(name) => write!(f, "there is no type `{name}`"),
            Self::UnknownConstructor(name) => write!(f, "there is no constructor `{name}`"),
            Self::UnknownField(name) => write!(f, "there is no field `{name}`"),
            Self::UnknownPrimitive(name) => write!(f, "there is no primitive `#{name}`"),
            Self::UnknownKindOfCondition => write!(f, "there is no such kind of condition"),
        }
    }
}

impl fmt::Display for ExpectedSyntax {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Token(token) => write!(f, "`{token}`"),
            Self::Name => write!(f, "a name"),
            Self::Term => write!(f, "a term"),
            Self::Type => write!(f, "a type"),
            Self::Position => write!(f, "a position"),
            Self::Number => write!(f, "a number"),
            Self::ShorterNumber { max_digits } => write!(f, "at most {max_digits} digits"),
            Self::NumberSuffix => write!(f, "a type such as `I32` after these digits"),
            Self::QuotedDecimal => write!(f, "a decimal number, in quotes"),
            Self::KindOfCondition => write!(f, "the kind of a condition, in quotes"),
        }
    }
}
