//! Splits core text into tokens.
//!
//! White space and `//` comments only separate tokens. The whole text is split before parsing begins, because the
//! parser looks ahead for the names that may be mentioned before their definitions.

use ferritic_source::{FileId, Located, Span};

use super::error::{ParseError, ParseResult};
use super::spelling::is_keyword;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token<'t> {
    /// A keyword or a symbol.
    Fixed(&'t str),
    Name(Identifier<'t>),
    /// `5`, or `5I32`, whose suffix is its type.
    Number {
        digits: &'t str,
        suffix: &'t str,
    },
    /// `#set_add`, without the `#`.
    Primitive(&'t str),
    /// UTF-16 code units.
    String(Vec<u16>),
    End,
}

/// A name as it is written. `x` and `x'2` are different variables that are both called `x`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Identifier<'t> {
    /// Without any backticks around it.
    pub name: &'t str,
    /// The `'2`, or nothing.
    pub tag: &'t str,
}

/// A symbol comes before any that is a prefix of it.
#[rustfmt::skip]
const SYMBOLS: &[&str] = &[
    "=>", "->", "==", "!=", "<=", ">=", "&&", "||",
    "(", ")", "[", "]", "{", "}", ",", ":", ".", "|", "=", "<", ">", "+", "-", "*", "/", "%", "!",
];

/// The tokens of a text, of which the last is [`Token::End`].
pub(super) fn tokens(file: FileId, text: &str) -> ParseResult<Vec<(Token<'_>, Span)>> {
    let mut tokens = Vec::new();
    let mut at = 0;
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        if first.is_whitespace() {
            at += first.len_utf8();
        } else if rest.starts_with("//") {
            at += prefix(rest, |c| c != '\n').len();
        } else {
            let (token, length) = token(rest, first).map_err(|error| Located::new(Span::new(file, at, at), error))?;
            tokens.push((token, Span::new(file, at, at + length)));
            at += length;
        }
    }
    tokens.push((Token::End, Span::new(file, at, at)));
    Ok(tokens)
}

pub(super) fn is_word_char(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The token at the start of `rest`, whose first character is `first`, and its length in bytes.
fn token(rest: &str, first: char) -> Result<(Token<'_>, usize), ParseError> {
    let word = prefix(rest, is_word_char);
    match first {
        '0'..='9' => {
            let digits = prefix(word, |c| c.is_ascii_digit());
            Ok((Token::Number { digits, suffix: &word[digits.len()..] }, word.len()))
        }
        '`' => {
            let name = delimited(rest, '`').ok_or(ParseError::UnclosedQuotedName)?;
            Ok(tagged_name(rest, name, name.len() + 2))
        }
        '#' => {
            let name = prefix(&rest[1..], is_word_char);
            Ok((Token::Primitive(name), name.len() + 1))
        }
        '"' => {
            let body = delimited(rest, '"').ok_or(ParseError::UnclosedString)?;
            Ok((Token::String(unescaped(body).ok_or(ParseError::BadEscape)?), body.len() + 2))
        }
        _ if is_keyword(word) => Ok((Token::Fixed(word), word.len())),
        _ if !word.is_empty() => Ok(tagged_name(rest, word, word.len())),
        _ => match SYMBOLS.iter().find(|symbol| rest.starts_with(**symbol)) {
            Some(symbol) => Ok((Token::Fixed(symbol), symbol.len())),
            None => Err(ParseError::UnexpectedCharacter(first)),
        },
    }
}

/// The token for a name that takes up the first `length` bytes of `rest`, with the tag that follows it, if any.
fn tagged_name<'t>(rest: &'t str, name: &'t str, length: usize) -> (Token<'t>, usize) {
    let after = &rest[length..];
    let tag = if after.starts_with('\'') { prefix(after, |c| c == '\'' || c.is_ascii_digit()) } else { "" };
    (Token::Name(Identifier { name, tag }), length + tag.len())
}

/// The text between the quote that `rest` starts with and the next one, if that is on the same line.
fn delimited(rest: &str, quote: char) -> Option<&str> {
    let body = prefix(&rest[1..], |c| c != quote && c != '\n');
    rest[1 + body.len()..].starts_with(quote).then_some(body)
}

/// The code units of a string. The only escape is `\uXXXX`.
fn unescaped(body: &str) -> Option<Vec<u16>> {
    let mut pieces = body.split('\\');
    let mut units: Vec<u16> = pieces.next().unwrap_or_default().encode_utf16().collect();
    for piece in pieces {
        let (digits, after) = piece.strip_prefix('u')?.split_at_checked(4)?;
        units.push(u16::from_str_radix(digits, 16).ok()?);
        units.extend(after.encode_utf16());
    }
    Some(units)
}

/// The longest start of a text whose characters are all accepted.
fn prefix(text: &str, accept: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|c| !accept(c)).unwrap_or(text.len())]
}
