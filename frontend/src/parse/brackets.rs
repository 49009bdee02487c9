//! Pairs brackets, and respells the refinement types that the grammar lacks.
//!
//! Pairing them first gives a precise error for a missing bracket, and lets later passes skip a bracketed group in one
//! step.

use std::ops::Range;

use ferritic_source::{Located, Span};

use super::lexer::{Gap, Token, TokenKind};
use crate::error::SyntaxError;
use crate::limits;

/// For each token, the index of the bracket that closes it, or its own index if it opens nothing.
pub fn closers(tokens: &[Token]) -> Result<Vec<usize>, Located<SyntaxError>> {
    let mut closers: Vec<usize> = (0..tokens.len()).collect();
    let mut open: Vec<usize> = Vec::new();
    // A brace that closes to the left of its opener's line has probably taken the place of a missing one.
    let mut suspect = None;
    let unclosed =
        |at: usize| Located::new(tokens[at].span, SyntaxError::UnclosedBracket { bracket: tokens[at].symbol() });
    for (at, token) in tokens.iter().enumerate() {
        match token.symbol() {
            "(" | "[" | "{" if open.len() == limits::NESTING => {
                return Err(Located::new(token.span, SyntaxError::NestedTooDeeply));
            }
            "(" | "[" | "{" => open.push(at),
            closer @ (")" | "]" | "}") => {
                let stray = || Located::new(token.span, SyntaxError::UnopenedBracket { bracket: closer });
                let opener = open.pop().ok_or_else(stray)?;
                match (tokens[opener].symbol(), closer) {
                    ("(", ")") | ("[", "]") | ("{", "}") => closers[opener] = at,
                    ("{", _) if open.iter().all(|&outer| tokens[outer].symbol() == "{") => return Err(stray()),
                    _ => return Err(unclosed(opener)),
                }
                if closer == "}" && token.gap > Gap::Space && token.indent < tokens[opener].indent {
                    suspect.get_or_insert(opener);
                }
            }
            _ => {}
        }
    }
    open.pop().map_or(Ok(closers), |opener| Err(unclosed(suspect.unwrap_or(opener))))
}

/// Turns `T with p` into `T @refinement(p)`, and the braces of `{ v: T with p }` into parentheses.
pub fn respell_refinements(mut tokens: Vec<Token>, closers: &[usize], source: &str) -> Vec<Token> {
    let mut starts = vec![false; tokens.len()];
    let mut ends = vec![false; tokens.len()];
    for opener in 1..tokens.len() {
        if let Some(refinement) = refinement_of_value(&tokens, closers, opener - 1, source) {
            starts[refinement.start] = true;
            ends[refinement.end] = true;
        }
        let closer = closers[opener];
        let braces = tokens[opener].symbol() == "{";
        let in_type = matches!(tokens[opener - 1].symbol(), ":" | "=" | "=>" | "[" | "," | "(" | "<:");
        let named = closer > opener + 2 && tokens[opener + 2].symbol() == ":";
        if !(tokens[opener].symbol() == "(" || braces && in_type && named) {
            continue;
        }
        for refinement in refinements_in(&tokens, closers, opener) {
            starts[refinement.start] = true;
            ends[refinement.end] = true;
            if braces {
                tokens[opener].kind = TokenKind::Symbol("(");
                tokens[closer].kind = TokenKind::Symbol(")");
            }
        }
    }
    let mut respelled: Vec<Token> = Vec::with_capacity(tokens.len());
    for (at, token) in tokens.into_iter().enumerate() {
        if ends[at]
            && let Some(&last) = respelled.last()
        {
            let span = Span { start: last.span.end, ..last.span };
            respelled.push(Token { kind: TokenKind::Symbol(")"), span, gap: Gap::Space, ..last });
        }
        if starts[at] {
            let kinds = [TokenKind::Symbol("@"), TokenKind::Refinement, TokenKind::Symbol("(")];
            respelled.extend(kinds.map(|kind| Token { kind, gap: Gap::Space, ..token }));
        } else {
            respelled.push(token);
        }
    }
    respelled
}

/// The positions of `with p`, if a line goes on with `val x: T with p =` at `keyword`. That `p` mentions `x` tells it
/// from a type.
fn refinement_of_value(tokens: &[Token], closers: &[usize], keyword: usize, source: &str) -> Option<Range<usize>> {
    if tokens[keyword].symbol() != "val" || tokens.get(keyword + 2)?.symbol() != ":" {
        return None;
    }
    let mut with = None;
    let mut at = keyword + 3;
    while tokens.get(at)?.symbol() != "=" {
        match tokens[at].symbol() {
            "," | ";" | ")" | "}" => return None,
            _ if tokens[at].gap > Gap::Space => return None,
            "with" => with = with.or(Some(at)),
            _ => {}
        }
        at = closers[at] + 1;
    }
    let name = tokens[keyword + 1].text(source);
    let is_name = |at: usize| tokens[at].text(source) == name && tokens[at - 1].symbol() != ".";
    Some(with?..at).filter(|predicate| predicate.clone().any(is_name))
}

/// The positions of each `with p` directly inside the brackets at `opener`. It must follow a `:`, which tells it from
/// the `with` of `new A with B`.
fn refinements_in(tokens: &[Token], closers: &[usize], opener: usize) -> Vec<Range<usize>> {
    let in_braces = tokens[opener].symbol() == "{";
    let mut found = Vec::new();
    let mut in_type = tokens[opener - 1].symbol() == ":";
    let mut with = None;
    let mut at = opener + 1;
    while at <= closers[opener] {
        match tokens[at].symbol() {
            ":" => in_type = true,
            "with" if in_type && with.is_none() => with = Some(at),
            // `{ self: A with B => .. }` is a self type.
            "=>" if in_braces && with.is_some() => break,
            "," | "=" | ")" | "}" | "new" => {
                in_type = false;
                found.extend(with.take().map(|with| with..at));
            }
            _ => {}
        }
        at = closers[at] + 1;
    }
    found
}
