//! The two dialects of Scala, and where they read one text differently.
//!
//! Most files mean the same in both, and parsing each twice would double the cost. So the comparison is made on the
//! explicit tokens, which are cheap, leaving out the indented blocks that change nothing.

use ferritic_source::Span;
use itertools::{EitherOrBoth, Itertools};

use super::lexer::Token;

/// The version of Scala by whose rules a file is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::EnumString)]
pub enum Dialect {
    /// Indentation means nothing, no line starts with an infix operator, and `enum` and its like are names.
    #[strum(serialize = "2")]
    Scala2,
    #[strum(serialize = "3")]
    Scala3,
}

/// The symbols that end an expression whether or not it is in a block.
const EXPRESSION_ENDS: &[&str] = &[";", "}", ")", "]", ",", "case", "else", "catch", "finally", "yield", "while"];

/// The first written token at which two readings of a file part, given the explicit tokens of each.
pub fn first_difference(scala_2: &[Token], scala_3: &[Token]) -> Option<Span> {
    let (old, new) = (without_idle_blocks(scala_2), without_idle_blocks(scala_3));
    let is_same =
        |left: &Token, right: &Token| left.kind == right.kind && (left.span == right.span || left.symbol() == ";");
    let pairs = without_idle_semicolons(&old).zip_longest(without_idle_semicolons(&new));
    let mut differing = pairs.skip_while(|pair| matches!(pair, EitherOrBoth::Both(old, new) if is_same(old, new)));
    let offset = differing.next()?.map_any(|old| old.span.start, |new| new.span.start).reduce(u32::min);
    let mut written = scala_2.iter().filter(|token| !token.is_inserted());
    written.clone().find(|token| token.span.start >= offset).or(written.next_back()).map(|token| token.span)
}

fn without_idle_semicolons(tokens: &[Token]) -> impl Iterator<Item = &Token> {
    let is_idle = |at: usize| {
        tokens[at].symbol() == ";" && tokens.get(at + 1).is_none_or(|next| matches!(next.symbol(), ";" | "case" | "}"))
    };
    (0..tokens.len()).filter(move |&at| !is_idle(at)).map(|at| &tokens[at])
}

/// Whether the first of these tokens, semicolons aside, ends the body of a case or of a function literal in braces.
fn ends_case(rest: &[Token]) -> bool {
    rest.iter().find(|token| token.symbol() != ";").is_none_or(|token| matches!(token.symbol(), "case" | "}"))
}

/// A bracket that is still open, with what stands directly inside it.
#[derive(Default)]
struct OpenBracket {
    at: usize,
    has_several_statements: bool,
    /// How many conditionals would take an `else` after the bracket, were the bracket not there.
    open_ifs: usize,
}

/// Leaves out the braces of each indented block that groups only what Scala 2 groups without it.
fn without_idle_blocks(tokens: &[Token]) -> Vec<Token> {
    let mut is_kept = vec![true; tokens.len()];
    let mut outer: Vec<OpenBracket> = Vec::new();
    let mut inner = OpenBracket::default();
    for (at, token) in tokens.iter().enumerate() {
        let next = tokens.get(at + 1).map_or(";", Token::symbol);
        match token.symbol() {
            "(" | "[" | "{" => outer.push(std::mem::replace(&mut inner, OpenBracket { at, ..OpenBracket::default() })),
            ")" | "]" | "}" => {
                let closed = std::mem::replace(&mut inner, outer.pop().unwrap_or_default());
                if token.symbol() != "}" || !token.is_inserted() {
                    continue;
                }
                let follows_arrow = tokens[..closed.at].last().is_some_and(|before| before.symbol() == "=>");
                let is_whole_case = follows_arrow && ends_case(&tokens[at + 1..]);
                let shields_if = closed.open_ifs > 0 && next == "else";
                if is_whole_case || !closed.has_several_statements && !shields_if && EXPRESSION_ENDS.contains(&next) {
                    (is_kept[closed.at], is_kept[at]) = (false, false);
                    inner.open_ifs += closed.open_ifs;
                }
            }
            ";" if !matches!(next, "else" | "}") => inner.has_several_statements = true,
            "if" => inner.open_ifs += 1,
            "else" => inner.open_ifs = inner.open_ifs.saturating_sub(1),
            _ => {}
        }
    }
    tokens.iter().zip(is_kept).filter(|(_, is_kept)| *is_kept).map(|(token, _)| *token).collect()
}
