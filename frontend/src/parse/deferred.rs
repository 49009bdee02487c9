//! Puts off parsing the bodies of the library's functions, most of which a program never reaches.

use ferritic_source::{Located, Span};
use rustc_hash::FxHashMap;

use super::lexer::{Token, TokenKind};
use super::{concrete, lower};
use crate::error::SyntaxError;
use crate::syntax::Statement;

/// A body of fewer tokens is not worth a second parse.
const SHORTEST: usize = 6;

/// By the span of a body, the tokens of a `def` that has that body and no parameters.
#[derive(Default)]
pub struct DeferredBodies(FxHashMap<Span, (&'static str, Vec<Token>)>);

impl DeferredBodies {
    /// Leaves one name in the place of each body. The layout of the tokens is explicit.
    pub(super) fn take_from(&mut self, text: &'static str, mut tokens: &[Token]) -> Vec<Token> {
        let mut kept = Vec::new();
        while let Some(def) = tokens.iter().position(|token| token.symbol() == "def") {
            let equals = def + up_to(&tokens[def..], &["=", ";"]);
            let start = equals + usize::from(tokens.get(equals).is_some_and(|token| token.symbol() == "="));
            let body = &tokens[start..start + up_to(&tokens[start..], &[";"])];
            kept.extend(&tokens[..start]);
            if let [first, .., last] = body
                && body.len() >= SHORTEST
            {
                let span = first.span.to(last.span);
                self.0.insert(span, (text, [&tokens[def..def + 2], &[tokens[equals]], body].concat()));
                kept.push(Token { kind: TokenKind::Name, span, ..*first });
            } else {
                kept.extend(body);
            }
            tokens = &tokens[start + body.len()..];
        }
        [&kept, tokens].concat()
    }

    /// A `def` with the body that stands here, if that was put off.
    pub fn parse(&self, body: Span) -> Option<Result<Vec<Statement>, Located<SyntaxError>>> {
        let (text, tokens) = self.0.get(&body)?;
        let parsed = concrete::parse(text, tokens, |root| lower::file(text, root));
        Some(parsed.and_then(|lowered| lowered.map_err(|mut errors| errors.swap_remove(0))))
    }
}

/// How many tokens come before one of these symbols outside brackets, or before the enclosing bracket closes.
fn up_to(tokens: &[Token], symbols: &[&str]) -> usize {
    let mut depth = 0;
    let is_end = |token: &Token| {
        match token.symbol() {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth -= 1,
            _ => {}
        }
        depth < 0 || depth == 0 && symbols.contains(&token.symbol())
    };
    tokens.iter().position(is_end).unwrap_or(tokens.len())
}
