//! Tokens of the core syntax.

use ferritic_source::{Diagnostic, FileId, Span};

use super::names::is_keyword;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token<'t> {
    /// A keyword or a symbol.
    Fixed(&'t str),
    /// A name, and the `'2` after it that tells it from its namesakes, if any.
    Name(&'t str, &'t str),
    /// Digits, and the type after them, if any.
    Number(&'t str, &'t str),
    Primitive(&'t str),
    String(Vec<u16>),
    End,
}

#[rustfmt::skip]
const SYMBOLS: &[&str] = &[
    "=>", "->", "==", "!=", "<=", ">=", "&&", "||",
    "(", ")", "[", "]", "{", "}", ",", ":", ".", "|", "=", "<", ">", "+", "-", "*", "/", "%", "!",
];

pub(super) fn is_word_char(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn prefix(text: &str, accept: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|c| !accept(c)).unwrap_or(text.len())]
}

pub(super) fn tokens(file: FileId, text: &str) -> Result<Vec<(Token<'_>, Span)>, Diagnostic> {
    let mut tokens = Vec::new();
    let mut at = 0;
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        if first.is_whitespace() || rest.starts_with("//") {
            at += if first == '/' { prefix(rest, |c| c != '\n').len() } else { first.len_utf8() };
            continue;
        }
        let (token, length) =
            token(rest, first).map_err(|problem| Diagnostic::new(Span::new(file, at, at), problem))?;
        tokens.push((token, Span::new(file, at, at + length)));
        at += length;
    }
    tokens.push((Token::End, Span::new(file, at, at)));
    Ok(tokens)
}

fn token(rest: &str, first: char) -> Result<(Token<'_>, usize), String> {
    let named = |name, length: usize| {
        let tag = if rest[length..].starts_with('\'') {
            prefix(&rest[length..], |c| c == '\'' || c.is_ascii_digit())
        } else {
            ""
        };
        (Token::Name(name, tag), length + tag.len())
    };
    let word = prefix(rest, is_word_char);
    Ok(match first {
        '0'..='9' => {
            let (digits, suffix) = word.split_at(prefix(word, |c| c.is_ascii_digit()).len());
            (Token::Number(digits, suffix), word.len())
        }
        '`' => {
            let name = prefix(&rest[1..], |c| c != '`' && c != '\n');
            if !rest[1 + name.len()..].starts_with('`') {
                return Err("this quoted name is not closed".into());
            }
            named(name, name.len() + 2)
        }
        '#' => {
            let name = prefix(&rest[1..], is_word_char);
            (Token::Primitive(name), name.len() + 1)
        }
        '"' => string(rest)?,
        _ if is_keyword(word) => (Token::Fixed(word), word.len()),
        _ if !word.is_empty() => named(word, word.len()),
        _ => {
            let symbol = SYMBOLS.iter().find(|symbol| rest.starts_with(**symbol));
            symbol
                .map(|symbol| (Token::Fixed(symbol), symbol.len()))
                .ok_or(format!("unexpected character {first:?}"))?
        }
    })
}

/// The only escape is `\uXXXX`.
fn string(rest: &str) -> Result<(Token<'_>, usize), String> {
    let body = prefix(&rest[1..], |c| c != '"' && c != '\n');
    if !rest[1 + body.len()..].starts_with('"') {
        return Err("this string is not closed".into());
    }
    let mut pieces = body.split('\\');
    let mut units: Vec<u16> = pieces.next().unwrap_or_default().encode_utf16().collect();
    for piece in pieces {
        let unit = piece.strip_prefix('u').and_then(|digits| u16::from_str_radix(digits.get(..4)?, 16).ok());
        units.push(unit.ok_or("a backslash in a string must start `\\uXXXX`")?);
        units.extend(piece[5..].encode_utf16());
    }
    Ok((Token::String(units), body.len() + 2))
}
