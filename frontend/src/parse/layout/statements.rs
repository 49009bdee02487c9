//! Tracks how far the current statement has got, token by token.
//!
//! Later line ends depend on it. After `class A`, for example, a `{` on the next line is the class's body, but after
//! `val a = b` it starts a new statement.

use super::Layout;
use super::regions::{DefinitionHead, Enclosure, Expects, OpenStatement};
use crate::parse::lexer::{Gap, Token, TokenKind};

/// The symbols that an indented block may follow.
const BLOCK_OPENERS: &[&str] = &[
    "=", "=>", "?=>", "<-", "catch", "do", "else", "finally", "for", "if", "match", "then", "throw", "try", "while",
    "yield",
];

impl Layout<'_> {
    /// Updates the state for a token that is about to be output.
    pub(super) fn track(&mut self, token: Token) {
        let symbol = token.symbol();
        let previous = self.last_symbol();
        let header = self.header();
        let else_follows = self.symbol(self.at + 1) == "else";
        let is_guard = self.is_guard();
        match symbol {
            "(" | "[" | "{" => return self.open_bracket(symbol),
            ")" | "]" | "}" => {
                self.expects = self.regions.pop().map_or(Expects::Nothing, |region| region.closes_as);
                return;
            }
            _ => {}
        }
        let region = self.region();
        let statement = &mut region.statement;
        let starts_statement = statement.length == 1 || previous == "=>";
        let continues_parents = matches!((previous, symbol), ("new" | "with" | ".", "") | ("", ".") | (_, "with"));
        statement.ends_in_new = symbol == "new" || statement.ends_in_new && continues_parents;
        match symbol {
            ";" if else_follows => {}
            ";" => statement.restart(),
            "@" if starts_statement && header == DefinitionHead::None => statement.header = DefinitionHead::Modifiers,
            "private" | "protected" if header == DefinitionHead::None => statement.header = DefinitionHead::Modifiers,
            "def" | "val" | "var" => statement.header = DefinitionHead::Value,
            "type" if previous != "." => {
                statement.header = DefinitionHead::Value;
                (statement.defines_type, statement.in_type) = (true, true);
            }
            ":" if header != DefinitionHead::None => (statement.is_past_parameters, statement.in_type) = (true, true),
            "extends" | "derives" => statement.is_past_parameters = true,
            "class" | "object" | "trait" | "enum" | "package" => {
                statement.header = DefinitionHead::Template;
                // A `case` before it did not start a pattern after all.
                statement.in_pattern = false;
            }
            "given" if header != DefinitionHead::Import && !statement.in_pattern => {
                statement.header = DefinitionHead::Given
            }
            "extension" => statement.header = DefinitionHead::Extension,
            "import" | "export" => statement.header = DefinitionHead::Import,
            "=" => {
                statement.header = DefinitionHead::None;
                statement.in_type = statement.defines_type;
                statement.is_past_parameters = false;
                // `case p = e` among enumerators has no arrow.
                statement.in_pattern = false;
                region.inherited_header = DefinitionHead::None;
            }
            "case" if previous == "catch" || statement.in_enumerators => statement.in_pattern = true,
            "case" => {
                *statement = OpenStatement { in_pattern: !region.holds_members, length: 1, ..OpenStatement::default() }
            }
            "=>" | "<-" => (statement.in_pattern, statement.in_guard) = (false, false),
            "if" if is_guard => statement.in_guard = true,
            "if" => statement.open_ifs += 1,
            "else" => statement.open_ifs = statement.open_ifs.saturating_sub(1),
            "for" => {
                statement.has_control = true;
                statement.in_enumerators = true;
            }
            "while" | "try" => statement.has_control = true,
            "do" if statement.length == 1 && !statement.has_control => statement.is_do_loop = true,
            "do" | "yield" => statement.in_enumerators = false,
            _ => {}
        }
        self.expects = self.expectation_after(token, header, is_guard);
    }

    /// Whether an `if` as the current token would start a guard, and not a conditional.
    pub(super) fn is_guard(&mut self) -> bool {
        let follows_enumerator = self.expects == Expects::Nothing || matches!(self.last_symbol(), ";" | "{" | "(");
        let region = self.region();
        region.statement.in_pattern
            || (region.holds_enumerators || region.statement.in_enumerators) && follows_enumerator
    }

    /// What may follow `token`, given the header that it stands in and whether an `if` there is a guard.
    fn expectation_after(&mut self, token: Token, header: DefinitionHead, is_guard: bool) -> Expects {
        let symbol = token.symbol();
        let previous = self.last_symbol();
        match symbol {
            "if" if is_guard => Expects::More,
            "with" if header == DefinitionHead::Given => Expects::Block,
            "=>" if header != DefinitionHead::None => Expects::More,
            "=" | "=>" | "?=>" if self.is_in_type() => Expects::More,
            "_" | "this" | "super" | "true" | "false" | "null" => Expects::Nothing,
            "return" => Expects::ReturnValue,
            "type" | "given" if previous == "." => Expects::Nothing,
            "" if !token.is_identifier() || previous == "." || header == DefinitionHead::Import => Expects::Nothing,
            "" if self.expects == Expects::Nothing && header == DefinitionHead::None => Expects::OperandIfAny,
            "" if self.expects == Expects::Nothing && token.kind == TokenKind::Operator => Expects::OperandIfAny,
            "" if self.is_prefix_operator(self.at) => Expects::More,
            "" => Expects::Nothing,
            _ if BLOCK_OPENERS.contains(&symbol) => Expects::Block,
            _ => Expects::More,
        }
    }

    /// The brackets of `if (..)`, `while (..)`, `for (..)` and `extension (..)` may be followed by an indented block.
    fn open_bracket(&mut self, symbol: &str) {
        let after = self.closers[self.at] + 1;
        let follows_operand = self.expects == Expects::Nothing;
        let statement = &mut self.region().statement;
        statement.last_bracket_is_argument =
            follows_operand && !statement.ends_in_new && statement.header == DefinitionHead::None;
        let is_head = match self.last_symbol() {
            "if" if symbol == "(" && self.expects == Expects::Block => !self.enclose_longer_condition(after, "then"),
            "while" if symbol == "(" => {
                !self.region().statement.is_do_loop && !self.enclose_longer_condition(after, "do")
            }
            "for" => !matches!(self.symbol(after), "<-" | ":"),
            _ => {
                self.region().statement.header == DefinitionHead::Extension
                    && symbol == "("
                    && self.symbol(after) != "("
            }
        };
        if is_head {
            self.region().statement.in_enumerators = false;
        }
        let enclosure = if symbol == "{" { Enclosure::Braces } else { Enclosure::Parentheses };
        self.open(enclosure, None, self.at + 1);
        if is_head {
            self.region().closes_as = Expects::Block;
        }
    }

    /// Whether the parentheses that end before `at` are only the start of a condition that runs up to `keyword`.
    /// If an operator follows them, the whole gets parentheses too, or the grammar would take that for a sign.
    fn enclose_longer_condition(&mut self, at: usize, keyword: &str) -> bool {
        let Some(end) = self.end_of_condition(at, keyword) else { return false };
        if self.tokens[at].kind == TokenKind::Operator {
            self.insert("(");
            self.condition_ends.push(end);
        }
        true
    }

    /// The position of `keyword`, if only more of an expression lies between `at` and it.
    fn end_of_condition(&self, mut at: usize, keyword: &str) -> Option<usize> {
        if !self.has_indented_blocks {
            return None;
        }
        while let Some(token) = self.tokens.get(at) {
            if token.symbol() == keyword {
                return Some(at);
            }
            let continued = token.kind == TokenKind::Operator || self.tokens[at - 1].kind == TokenKind::Operator;
            let in_expression = matches!(token.symbol(), "" | "." | "(" | "[" | "{" | "_" | "this" | "true" | "false");
            if !in_expression || token.gap > Gap::Space && !continued {
                break;
            }
            at = self.closers[at] + 1;
        }
        None
    }
}
