//! Tells the words that are keywords only in some places from ordinary names.
//!
//! `using`, `inline` and `end`, for example, are also legal names of values. The grammar sees every name as the same
//! stand-in, so this must be decided before it runs.

use super::regions::{DefinitionHead, Expects};
use super::{DEFINITION_STARTS, Layout};
use crate::parse::lexer::TokenKind;

const SOFT_MODIFIERS: &[&str] = &["inline", "opaque", "open", "transparent", "infix"];

impl Layout<'_> {
    /// The keyword that the current name is, if it stands where it is one.
    pub(super) fn soft_keyword(&mut self) -> Option<&'static str> {
        let header = self.header();
        let word = self.word(self.at);
        let next = self.symbol(self.at + 1);
        if word.is_empty() || matches!(self.last_symbol(), "." | "@" | "def" | "val" | "var") {
            return None;
        }
        if let Some(&modifier) = SOFT_MODIFIERS.iter().find(|&&modifier| modifier == word) {
            let modifies = DEFINITION_STARTS.contains(&next) && next != "case" && next != "@"
                || SOFT_MODIFIERS.contains(&self.word(self.at + 1))
                || word == "inline" && next.is_empty() && self.symbol(self.at + 2) == ":";
            let is_after_modifiers = header == DefinitionHead::Modifiers;
            let is_level = self.tokens.get(self.at + 1).is_some_and(|next| next.indent == self.tokens[self.at].indent);
            let may_end_line =
                self.has_indented_blocks && is_level && (is_after_modifiers || self.last_symbol() == ";");
            return (modifies && (may_end_line || !self.starts_line(self.at + 1))).then_some(modifier);
        }
        let starts_statement = self.starts_line(self.at) || matches!(self.last_symbol(), ";" | "{");
        match word {
            "using" if self.last_symbol() == "(" => {
                let is_name =
                    matches!(next, ":" | "," | ")" | "." | "=") || next == "=>" && header == DefinitionHead::None;
                (!is_name).then_some("using")
            }
            "extension" if self.has_indented_blocks && starts_statement && matches!(next, "(" | "[") => {
                Some("extension")
            }
            "as" if header == DefinitionHead::Import => Some("as"),
            "as" if header != DefinitionHead::None
                && self.expects == Expects::Nothing
                && matches!(self.symbol(self.at + 2), "]" | "," | ":" | "}") =>
            {
                Some("as")
            }
            "derives" if header == DefinitionHead::Template && self.expects == Expects::Nothing => Some("derives"),
            _ => None,
        }
    }

    /// Whether the line is `end name`, which only documents the block above it.
    pub(super) fn is_end_marker(&self) -> bool {
        let closes = matches!(
            self.symbol(self.at + 1),
            "" | "if" | "while" | "for" | "match" | "try" | "new" | "this" | "val" | "given"
        );
        self.has_indented_blocks
            && self.word(self.at) == "end"
            && closes
            && self.starts_line(self.at)
            && !self.starts_line(self.at + 1)
            && self.starts_line(self.at + 2)
            && !(self.tokens[self.at + 1].kind == TokenKind::Operator && self.expects == Expects::More)
    }

    /// If the current token is the `inline` of `inline if` or `inline x match`, the position of that keyword.
    pub(super) fn inline_control(&self) -> Option<usize> {
        let is_name =
            matches!(self.last_symbol(), "." | "@" | "def" | "val" | "var") || self.expects == Expects::Nothing;
        if self.word(self.at) != "inline" || is_name || self.starts_line(self.at + 1) {
            return None;
        }
        let mut end = self.at + 1;
        while matches!(self.symbol(end), "" | "." | "(" | "[" | "this") && !self.starts_line(end) {
            end = self.closers[end] + 1;
        }
        let keyword = if end == self.at + 1 { "if" } else { "match" };
        (self.symbol(end) == keyword).then_some(end)
    }
}
