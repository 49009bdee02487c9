//! Reads the values of numbers, characters and strings from their source text.
//!
//! A string is kept as UTF-16 code units, since that is what its length and its indices count on the JVM.

use num_bigint::BigInt;

use ferritic_source::Located;

use super::{Built, SyntaxBuilder};
use crate::error::SyntaxError;
use crate::parse::concrete::ParseNode;
use crate::parse::lexer::TokenKind;
use crate::syntax::Literal;

impl SyntaxBuilder<'_> {
    pub(super) fn literal(&self, node: &ParseNode) -> Built<Literal> {
        let text = &self.source[node.span.start as usize..node.span.end as usize];
        let number = |text: &str| number(&text.replace('_', "").to_ascii_lowercase()).ok_or(SyntaxError::BadNumber);
        let literal = match node.token.kind {
            TokenKind::Number if text.ends_with('_') => Err(SyntaxError::BadNumber),
            // A comment may stand between the sign and the digits.
            TokenKind::Number if let Some(after_sign) = text.strip_prefix('-') => {
                number(after_sign.rsplit('/').next().unwrap_or(after_sign).trim_start()).map(negate)
            }
            TokenKind::Number => number(text),
            TokenKind::Character => unescape(&text[1..text.len() - 1]).and_then(|units| match units[..] {
                [unit] => Ok(Literal::Char(unit)),
                _ => Err(SyntaxError::BadCharacter),
            }),
            TokenKind::StringPart => {
                let pieces: Vec<String> = text.split("$$").map(|piece| piece.replace("$\"", "\"")).collect();
                unescape(&pieces.join("$")).map(Literal::String)
            }
            _ if text.starts_with("\"\"\"") => Ok(Literal::String(text[3..text.len() - 3].encode_utf16().collect())),
            _ => unescape(&text[1..text.len() - 1]).map(Literal::String),
        };
        literal.map_err(|problem| Located::new(node.span, problem))
    }
}

fn negate(literal: Literal) -> Literal {
    match literal {
        Literal::Integer { value, long, decimal, .. } => {
            Literal::Integer { is_negative_zero: value == BigInt::ZERO, value: -value, long, decimal }
        }
        Literal::Float(value) => Literal::Float(-value),
        Literal::Double { value, as_float } => Literal::Double { value: -value, as_float: -as_float },
        other => other,
    }
}

fn number(text: &str) -> Option<Literal> {
    let (radix, digits) = match (text.strip_prefix("0x"), text.strip_prefix("0b")) {
        (Some(digits), _) => (16, digits),
        (_, Some(digits)) => (2, digits),
        _ => (10, text),
    };
    if radix == 10 && digits.ends_with('f') {
        return digits[..digits.len() - 1].parse().ok().filter(|value: &f32| value.is_finite()).map(Literal::Float);
    }
    if radix == 10 && digits.contains(['.', 'e', 'd']) {
        let digits = digits.strip_suffix('d').unwrap_or(digits);
        let value = digits.parse().ok().filter(|value: &f64| value.is_finite())?;
        return Some(Literal::Double { value, as_float: digits.parse().ok()? });
    }
    let value = BigInt::parse_bytes(digits.strip_suffix('l').unwrap_or(digits).as_bytes(), radix)?;
    Some(Literal::Integer { value, long: digits.ends_with('l'), decimal: radix == 10, is_negative_zero: false })
}

pub(super) fn unescape(text: &str) -> Result<Vec<u16>, SyntaxError> {
    let mut units = Vec::new();
    let mut rest = text;
    while let Some((plain, escape)) = rest.split_once('\\') {
        units.extend(plain.encode_utf16());
        if escape.starts_with('u') {
            let (digits, after) =
                escape.trim_start_matches('u').split_at_checked(4).ok_or(SyntaxError::UnknownEscape)?;
            if digits.starts_with('+') {
                return Err(SyntaxError::UnknownEscape);
            }
            units.push(u16::from_str_radix(digits, 16).map_err(|_| SyntaxError::UnknownEscape)?);
            rest = after;
        } else {
            let index = escape
                .chars()
                .next()
                .and_then(|letter| "btnfrs\"'\\".find(letter))
                .ok_or(SyntaxError::UnknownEscape)?;
            units.push(b"\x08\t\n\x0C\r \"'\\"[index].into());
            rest = &escape[1..];
        }
    }
    units.extend(rest.encode_utf16());
    Ok(units)
}
