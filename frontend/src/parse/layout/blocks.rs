//! Opens and closes regions, and writes the braces of indented blocks.
//!
//! An indented block ends at a line that stands further left, but also at any token that cannot be inside it, such
//! as the `)` of an enclosing call or the `else` of an enclosing `if`.

use super::Layout;
use super::regions::{DefinitionHead, Enclosure, Expects, Region};
use crate::parse::lexer::{Gap, TokenKind};

impl Layout<'_> {
    /// Starts the region whose first token is at `first`.
    pub(super) fn open(&mut self, enclosure: Enclosure, width: Option<u32>, first: usize) {
        let mut region = Region::new(enclosure, width);
        let header = self.header();
        region.holds_enumerators = self.last_symbol() == "for";
        region.only_cases = matches!(self.last_symbol(), "match" | "catch") && self.symbol(first) == "case";
        region.holds_cases = self.starts_case(first) || header == DefinitionHead::Template || region.holds_enumerators;
        if enclosure == Enclosure::Parentheses || header == DefinitionHead::Import {
            region.inherited_header = header;
        }
        region.holds_members =
            self.region().statement.header == DefinitionHead::Template && enclosure != Enclosure::Parentheses;
        // Parentheses after a name hold the arguments of an annotation or the predicate of a refinement.
        let follows_name =
            self.output.last().is_some_and(|last| matches!(last.kind, TokenKind::Name | TokenKind::Refinement));
        let groups = enclosure == Enclosure::Parentheses && !follows_name;
        region.is_type = self.symbol(self.at) == "[" && enclosure == Enclosure::Parentheses
            || self.is_in_type() && (groups || self.last_symbol() == "match");
        if self.last_symbol() == "match" {
            self.classify_match(first);
        }
        // A body ends its definition, so the next line starts another statement whatever it starts with.
        let is_procedure = header == DefinitionHead::Value && !self.is_in_type();
        let is_body = matches!(header, DefinitionHead::Template | DefinitionHead::Given) || is_procedure;
        if enclosure != Enclosure::Parentheses {
            let statement = &mut self.region().statement;
            statement.ends_in_new = false;
            if is_body {
                statement.header = DefinitionHead::None;
            }
        }
        self.regions.push(region);
        self.expects = Expects::More;
    }

    /// Starts an indented block, and writes its brace.
    pub(super) fn open_indented(&mut self, first: usize, width: u32) {
        self.open(Enclosure::Indented, Some(width), first);
        self.insert("{");
    }

    pub(super) fn close_indented_while(&mut self, should_close: impl Fn(&Region) -> bool) {
        while self.regions.last().is_some_and(|region| region.enclosure == Enclosure::Indented && should_close(region))
        {
            self.close_indented();
        }
    }

    pub(super) fn close_indented(&mut self) {
        self.insert("}");
        self.expects = self.regions.pop().map_or(Expects::Nothing, |region| region.closes_as);
    }

    /// Closes the indented blocks that cannot contain this token.
    pub(super) fn close_before(&mut self, symbol: &str) {
        match symbol {
            ")" | "]" | "}" => self.close_indented_while(|_| true),
            "," => {
                let bracket = self.regions.iter().rev().find(|region| region.enclosure != Enclosure::Indented);
                if bracket.is_some_and(|region| region.enclosure == Enclosure::Parentheses) {
                    self.close_indented_while(|region| region.statement.header == DefinitionHead::None);
                }
            }
            "else" | "then" if self.last_symbol() != ";" => {
                self.close_indented_while(|region| region.statement.open_ifs == 0)
            }
            "do" | "yield" | "catch" | "finally" if self.expects == Expects::Nothing => {
                self.close_indented_while(|region| !region.statement.has_control);
            }
            "case" if self.starts_case(self.at) && !matches!(self.last_symbol(), "catch" | "for") => {
                self.close_indented_while(|region| !region.holds_cases && !region.statement.in_enumerators);
            }
            _ => {}
        }
    }

    /// Turns the colon of `object A:`, `f:` or `f: x =>` into a brace if an indented block follows, and tells whether
    /// it did.
    pub(super) fn colon_opens_block(&mut self) -> bool {
        let header = self.header();
        let first = self.at + 1;
        if !self.has_indented_blocks || header == DefinitionHead::Value {
            return false;
        }
        let Some(&after) = self.tokens.get(first) else { return false };
        let region = self.region();
        let in_pattern = region.statement.in_pattern && !region.statement.in_guard;
        if in_pattern || region.inherited_header != DefinitionHead::None {
            return false;
        }
        let ends_in_new = region.statement.ends_in_new;
        let may_follow_name = header == DefinitionHead::Given && !region.statement.is_past_parameters;
        let may_name_a_parameter = region.statement.length == 1 && region.enclosure != Enclosure::Indented;
        let body = if after.gap > Gap::Space {
            first
        } else {
            let arrow = self.closers[first] + 1;
            let parameters = after.is_identifier() || matches!(after.symbol(), "(" | "_");
            let lambda = parameters && self.symbol(arrow) == "=>" && self.starts_line(arrow + 1);
            if !lambda || header != DefinitionHead::None || may_name_a_parameter {
                return false;
            }
            arrow + 1
        };
        if may_follow_name && self.is_given_type(body) {
            return false;
        }
        let line = self.tokens[self.at].indent.min(self.width(0));
        let Some(width) = self.tokens.get(body).map(|token| token.indent).filter(|&width| width > line) else {
            if ends_in_new && self.word(body) == "end" {
                self.insert("{");
                self.insert("}");
                return true;
            }
            return header == DefinitionHead::Template && self.word(body) == "end";
        };
        if header == DefinitionHead::Given {
            self.insert("with");
        }
        self.is_only_scala_3 |= header == DefinitionHead::Template;
        self.at = first;
        self.open_indented(body, width);
        self.at = first - 1;
        true
    }

    /// Whether the line at `first` is the type after `given name:`, and not the first line of a body.
    fn is_given_type(&self, first: usize) -> bool {
        let mut at = first;
        while matches!(self.symbol(at), "" | "." | "(" | "[" | "=>") && (at == first || !self.starts_line(at)) {
            at = self.closers[at] + 1;
        }
        matches!(self.symbol(at), "=" | "with")
    }
}
