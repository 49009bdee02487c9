//! Puts off parsing the bodies of the library's functions, most of which a program never reaches.
//!
//! Lexing is cheap and tree-sitter is not. So the tokens of each longer body are set aside before the file is parsed,
//! and are parsed on their own when the typer first asks for that body.

use ferritic_source::{Located, Span};
use rustc_hash::FxHashMap;

use super::lexer::{Token, TokenKind};
use super::{Dialect, parse_tokens};
use crate::error::SyntaxError;
use crate::syntax::Statement;

/// A body of fewer tokens is not worth a second parse.
const SHORTEST_DEFERRED_BODY: usize = 6;

/// The bodies that were set aside, by their spans.
#[derive(Default)]
pub struct DeferredBodies(FxHashMap<Span, DeferredBody>);

struct DeferredBody {
    file_text: &'static str,
    /// The tokens of `def name = body`, which is the least that the grammar accepts.
    tokens: Vec<Token>,
}

impl DeferredBodies {
    /// Sets the bodies aside, and leaves one name in the place of each. The layout of the tokens must be explicit.
    pub(super) fn take_from(&mut self, text: &'static str, mut tokens: &[Token]) -> Vec<Token> {
        let mut kept = Vec::new();
        while let Some(def) = tokens.iter().position(|token| token.symbol() == "def") {
            let equals = def + up_to(&tokens[def..], &["=", ";"]);
            let start = equals + usize::from(tokens.get(equals).is_some_and(|token| token.symbol() == "="));
            let body = &tokens[start..start + up_to(&tokens[start..], &[";"])];
            kept.extend(&tokens[..start]);
            if let [first, .., last] = body
                && body.len() >= SHORTEST_DEFERRED_BODY
            {
                let span = first.span.to(last.span);
                let definition = [&tokens[def..def + 2], &[tokens[equals]], body].concat();
                self.0.insert(span, DeferredBody { file_text: text, tokens: definition });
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
        let deferred = self.0.get(&body)?;
        Some(
            parse_tokens(deferred.file_text, &deferred.tokens, Dialect::Scala3)
                .map_err(|mut errors| errors.swap_remove(0)),
        )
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
