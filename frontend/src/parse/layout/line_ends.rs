//! Decides what a line end means: the start of an indented block, the end of some, a semicolon, or nothing.
//!
//! The rules are those of Scala's reference for newlines and optional braces. They look at the last token of the line,
//! the first token of the next, and how far that one is indented.

use super::regions::{DefinitionHead, Enclosure, Expects};
use super::{DEFINITION_STARTS, EXPRESSION_STARTS, Layout, OPERAND_STARTS};
use crate::parse::lexer::{Gap, Token, TokenKind, is_operator_character};

impl Layout<'_> {
    /// Handles the line end before `token`, which is the current one.
    pub(super) fn new_line(&mut self, token: Token) {
        let width = self.settle_width(token);
        if self.starts_indented_block(token, width) {
            return self.open_indented(self.at, token.indent);
        }
        if self.must_continue(token) {
            return self.note_continuation(token);
        }
        let is_leading_operator = self.is_leading_operator();
        while self.region().enclosure == Enclosure::Indented && self.leaves_block(token, is_leading_operator) {
            self.close_indented();
        }
        self.note_continuation(token);
        if !is_leading_operator && !self.is_end_marker() && self.ends_statement(token) {
            if self.last_symbol() != ";" {
                self.insert(";");
            }
            self.region().statement.restart();
            self.expects = Expects::More;
        }
    }

    /// Remembers a line that stands to the right of its indented block or of the file's margin.
    fn note_continuation(&mut self, token: Token) {
        let is_file = self.regions.len() == 1;
        let region = self.region();
        let is_further_right = region.width.is_some_and(|width| width < token.indent);
        let is_new = !region.continuation_widths.contains(&token.indent);
        if (is_file || region.enclosure == Enclosure::Indented) && is_further_right && is_new {
            region.continuation_widths.push(token.indent);
        }
    }

    /// The width of the innermost region, which its first line end fixes.
    fn settle_width(&mut self, token: Token) -> u32 {
        let follows_bracket = matches!(self.last_symbol(), "(" | "[" | "{");
        let outer_width = self.width(0);
        let region = self.region();
        let has_own_width = follows_bracket || region.enclosure == Enclosure::Braces;
        *region.width.get_or_insert(if has_own_width { token.indent } else { outer_width })
    }

    fn starts_indented_block(&mut self, token: Token, width: u32) -> bool {
        if !self.has_indented_blocks || !matches!(self.expects, Expects::Block | Expects::ReturnValue) {
            return false;
        }
        let follows_empty_case = self.starts_case(self.at) && self.last_symbol() == "=>" && self.region().holds_cases;
        let follows_bare_return = self.expects == Expects::ReturnValue && token.gap == Gap::BlankLine;
        if follows_empty_case || follows_bare_return || !self.can_start_statement() && token.symbol() != ";" {
            return false;
        }
        let is_first_case = matches!(self.last_symbol(), "match" | "catch") && token.symbol() == "case";
        token.indent > width || is_first_case
    }

    /// Whether the line before is unfinished, so that this one belongs to it however it is indented.
    fn must_continue(&self, token: Token) -> bool {
        match self.expects {
            Expects::OperandIfAny => {
                let is_symbolic = self.output.last().is_some_and(|last| last.kind == TokenKind::Operator);
                is_symbolic && token.gap == Gap::LineBreak && OPERAND_STARTS.contains(&token.symbol())
            }
            // The body of a case may be empty.
            Expects::More | Expects::Block => !matches!(self.last_symbol(), ";" | "=>"),
            Expects::Nothing | Expects::ReturnValue => false,
        }
    }

    /// Whether the line that starts with `token` lies outside the innermost region, which is an indented block.
    fn leaves_block(&mut self, token: Token, is_leading_operator: bool) -> bool {
        if self.region().statement.in_pattern {
            return false;
        }
        // An operator that lines up with an earlier line of the outer statement continues that statement.
        let lines_up = self.regions[self.regions.len() - 2].continuation_widths.contains(&token.indent);
        if is_leading_operator && token.indent > self.width(1) && !lines_up {
            return false;
        }
        // An `else` that stands too far left still belongs to the only `if` that lacks one.
        if token.symbol() == "else" && !self.has_outer_open_if() {
            return false;
        }
        let width = self.width(0);
        let is_after_cases = self.region().only_cases && token.symbol() != "case" && !is_leading_operator;
        token.indent < width || token.indent == width && is_after_cases
    }

    /// Whether an `if` outside the innermost region, and inside the nearest brackets, still lacks its `else`.
    fn has_outer_open_if(&self) -> bool {
        for region in self.regions.iter().rev().skip(1) {
            if region.statement.open_ifs > 0 {
                return true;
            }
            if region.enclosure != Enclosure::Indented {
                break;
            }
        }
        false
    }

    /// Whether a statement could start with the current token.
    fn can_start_statement(&self) -> bool {
        let symbol = self.symbol(self.at);
        let is_polymorphic_function = symbol == "[" && self.symbol(self.closers[self.at] + 1) == "=>";
        EXPRESSION_STARTS.contains(&symbol) || DEFINITION_STARTS.contains(&symbol) || is_polymorphic_function
    }

    /// Whether the line end before `next` separates two statements.
    fn ends_statement(&mut self, next: Token) -> bool {
        let adjacent = next.gap == Gap::LineBreak;
        let opens = matches!(next.symbol(), "(" | "{");
        let mut width = self.width(0);
        let statement = &mut self.region().statement;
        if statement.in_enumerators {
            width = *statement.enumerator_width.get_or_insert(next.indent);
        }
        let continues_call = if self.has_indented_blocks {
            opens && next.indent > width
        } else {
            let follows_block = self.last_symbol() == "}" && !self.region().statement.last_bracket_is_argument;
            next.symbol() == "{" && self.region().statement.header == DefinitionHead::None && !follows_block
        };
        let is_definition = self.soft_keyword().is_some();
        let takes_operand = OPERAND_STARTS.contains(&next.symbol()) && !is_definition;
        let starts_loop = next.symbol() == "do" && !self.region().statement.has_control;
        let expects = self.expects;
        let can_start = self.can_start_statement() || starts_loop;
        let region = self.region();
        let header = region.statement.header;
        let in_header = matches!(header, DefinitionHead::Value | DefinitionHead::Template | DefinitionHead::Given);
        let takes_body = in_header || region.statement.ends_in_new;
        let takes_parameters = in_header && !region.statement.is_past_parameters;
        let continues = region.enclosure == Enclosure::Parentheses
            || matches!(expects, Expects::More | Expects::Block)
            || header == DefinitionHead::Modifiers
            || region.statement.is_do_loop && !region.statement.has_control
            || region.statement.in_pattern
            || adjacent && next.symbol() == "(" && takes_parameters
            || adjacent && next.symbol() == "{" && takes_body
            || adjacent && continues_call
            || adjacent && expects == Expects::OperandIfAny && takes_operand;
        can_start && !continues
    }

    /// Whether the line starts with an infix operator that continues the line before, which Scala 3 allows.
    fn is_leading_operator(&self) -> bool {
        let token = self.tokens[self.at];
        let Some(next) = self.tokens.get(self.at + 1) else { return false };
        let is_prefix = matches!(next.text(self.source), "+" | "-" | "!" | "~");
        let operand = EXPRESSION_STARTS.contains(&next.symbol()) && (!self.is_operator(next) || is_prefix);
        self.has_indented_blocks
            && self.is_operator(&token)
            && token.gap == Gap::LineBreak
            && self.source[token.span.end as usize..].starts_with(char::is_whitespace)
            && operand
            && (next.gap == Gap::Space || next.gap == Gap::LineBreak && next.indent >= token.indent)
    }

    /// Whether the token is a symbolic or back-quoted name, or one that ends in symbols, such as `send_!`.
    fn is_operator(&self, token: &Token) -> bool {
        let text = token.text(self.source);
        match token.kind {
            TokenKind::Name => text != "???" && text.ends_with(is_operator_character),
            kind => matches!(kind, TokenKind::Operator | TokenKind::Backquoted),
        }
    }
}
