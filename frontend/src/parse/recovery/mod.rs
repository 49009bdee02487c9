//! Reads what can be read of a file with syntax errors.
//!
//! The file is cut into statements by its brackets, or by its indentation if those do not pair up, and each statement is
//! parsed alone. Of one that fails, as little as possible is blanked: its body, or else all that follows its name. If
//! that does not help, the class around it fails, and outside any class it is blanked whole. Blanking keeps every other
//! position as it is.

mod open_text;
mod strays;

use std::ops::Range;

use ferritic_source::{FileId, Located, Span};

use super::lexer::{Gap, Token, TokenKind};
use super::{Dialect, Reading, brackets, read};
use crate::error::SyntaxError;
use crate::limits;
use crate::syntax::Statement;
pub use open_text::Unclosed;
use open_text::{Lexed, lenient_tokens};
pub use strays::Stray;

const DEFINING_WORDS: [&str; 11] =
    ["def", "val", "var", "given", "class", "trait", "object", "enum", "type", "package", "extension"];
const MODIFIERS: [&str; 14] = [
    "abstract",
    "case",
    "final",
    "implicit",
    "infix",
    "inline",
    "lazy",
    "opaque",
    "open",
    "override",
    "private",
    "protected",
    "sealed",
    "transparent",
];
/// After a line that ends in one of these, more deeply indented lines form a block.
const BLOCK_OPENERS: [&str; 9] = ["=", "=>", ":", "match", "then", "else", "do", "yield", "with"];

/// What becomes of a statement of a class that cannot be mended.
#[derive(Clone, Copy, PartialEq)]
pub enum StraysInClasses {
    FailTheClass,
    AreBlanked,
}

#[derive(Default)]
pub struct Recovered {
    /// `None` if blanking has not helped.
    pub reading: Option<Reading>,
    /// What lies inside a class comes before that class.
    pub unreadable: Vec<Unreadable>,
    pub strays: Vec<Stray>,
    pub unclosed: Vec<Unclosed>,
}

/// A statement that does not parse.
#[derive(Debug)]
pub struct Unreadable {
    pub error: Located<SyntaxError>,
    pub extent: Span,
    /// What is left of it in the reading: a stand-in for its body, or else its name. `None` if nothing is.
    pub mark: Option<Span>,
    /// Whether it could be blanked by itself, even if the class around it then failed.
    is_mended: bool,
    /// All the names in it.
    pub names: Vec<String>,
    /// Those that follow a `def` or a `val`.
    pub defined: Vec<String>,
    /// Those that may name a parent of one of its classes.
    pub parents: Vec<String>,
}

pub fn recover(file: FileId, text: &str, chosen: Option<Dialect>, in_classes: StraysInClasses) -> Recovered {
    let whole = read(file, text, chosen).ok();
    if whole.as_ref().is_some_and(|reading| !has_top_level_expression(&reading.statements)) {
        return Recovered { reading: whole, ..Recovered::default() };
    }
    let Some(Lexed { tokens, text, unclosed }) = lenient_tokens(file, text) else { return Recovered::default() };
    let mut recovery = Recovery {
        file,
        chosen,
        in_classes,
        original: &text,
        text: text.clone(),
        brackets_pair_up: brackets::closers(&tokens).is_ok(),
        tokens,
        found: Vec::new(),
        strays: Vec::new(),
    };
    recovery.statements(0..recovery.tokens.len(), 0, true);
    let reading = read(file, &recovery.text, chosen).ok();
    Recovered { reading, unreadable: recovery.found, strays: recovery.strays, unclosed }
}

fn has_top_level_expression(statements: &[Statement]) -> bool {
    statements.iter().any(|statement| match statement {
        Statement::Package(_, inside) => has_top_level_expression(inside),
        other => matches!(other, Statement::Expr(_)),
    })
}

/// Puts a space for each byte but the line breaks.
fn blank(text: &mut String, bytes: Range<usize>) {
    let blanks: String = text[bytes.clone()].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }).collect();
    text.replace_range(bytes, &blanks);
}

struct Recovery<'t> {
    file: FileId,
    chosen: Option<Dialect>,
    in_classes: StraysInClasses,
    original: &'t str,
    /// With what has been blanked so far.
    text: String,
    tokens: Vec<Token>,
    brackets_pair_up: bool,
    found: Vec<Unreadable>,
    strays: Vec<Stray>,
}

/// A range of `tokens`.
type Tokens = Range<usize>;

impl<'t> Recovery<'t> {
    /// Mends each statement of a file or of a body, and tells whether that could be done.
    fn statements(&mut self, tokens: Tokens, depth: usize, is_top_level: bool) -> bool {
        let mut is_mended = true;
        let mut start = tokens.start;
        while start < tokens.end {
            let end = self.end_of_statement(start..tokens.end);
            // Alone, the case of an enum and the name for `this` are no statements.
            let is_case = self.word(self.after_annotations(start..end)) == "case" && self.keyword(start..end).is_none();
            if is_top_level || !is_case && self.word(start + 1) != "=>" {
                is_mended &= self.statement(start..end, depth, is_top_level);
            }
            start = end;
        }
        is_mended
    }

    fn end_of_statement(&self, tokens: Tokens) -> usize {
        let indent = self.tokens[tokens.start].indent;
        let (mut open, mut has_keyword) = (0, false);
        let is_definition = self.keyword(tokens.clone());
        for at in tokens.clone() {
            let token = &self.tokens[at];
            if at > tokens.start && token.gap > Gap::Space && (has_keyword || is_definition.is_none()) {
                let starts_one = self.keyword(at..tokens.end).is_some() || matches!(self.word(at), "import" | "export");
                let is_outside = open <= 0 || starts_one && !self.brackets_pair_up;
                if token.indent <= indent && is_outside && (starts_one || !self.continues(at)) {
                    return at;
                }
            }
            has_keyword |= Some(at) == is_definition;
            open += nesting(token);
        }
        tokens.end
    }

    /// Whether the line that starts at a token belongs to the statement before it.
    fn continues(&self, at: usize) -> bool {
        let (token, before) = (&self.tokens[at], &self.tokens[at - 1]);
        let starts = matches!(self.word(at), "}" | ")" | "]" | "{" | "(" | "." | "=" | ":" | "=>")
            || matches!(self.word(at), "else" | "extends" | "with" | "end" | "ensuring" | "because" | "derives");
        starts || [token, before].iter().any(|it| it.kind == TokenKind::Operator) || self.word(at - 1) == "="
    }

    fn statement(&mut self, tokens: Tokens, depth: usize, is_top_level: bool) -> bool {
        let keyword = self.keyword(tokens.clone());
        let Some(mut error) = self.error_in(tokens.clone()) else {
            if is_top_level && keyword.is_none() && !matches!(self.word(tokens.start), "import" | "export" | ";") {
                self.blank_stray(tokens, None);
            }
            return true;
        };
        let found_before = self.found.len();
        let mut mark = None;
        if let Some(keyword) = keyword {
            if let Some(members) = self.members(keyword..tokens.end).filter(|_| depth < limits::PACKAGE_DEPTH) {
                let holds_top_level = is_top_level && self.word(keyword) == "package";
                if self.statements(members, depth + 1, holds_top_level) && self.error_in(tokens.clone()).is_none() {
                    return true;
                }
                let unmended = self.found[found_before..].iter().find(|it| !it.is_mended);
                error = unmended.map(|it| it.error.clone()).or_else(|| self.error_in(tokens.clone())).unwrap_or(error);
                // Their marks are about to be blanked.
                self.found[found_before..].iter_mut().for_each(|inner| inner.mark = None);
            }
            mark = self.blank_body(tokens.clone(), keyword).or_else(|| self.blank_after_name(tokens.clone(), keyword));
        }
        if mark.is_none() && (is_top_level || self.in_classes == StraysInClasses::AreBlanked) {
            self.blank_stray(tokens, Some(error));
            return true;
        }
        let after_def = tokens.clone().skip(1).filter(|at| matches!(self.word(at - 1), "def" | "val"));
        let unreadable = Unreadable {
            error,
            extent: self.span(tokens.clone()),
            mark,
            is_mended: mark.is_some(),
            names: self.names_at(tokens.clone()),
            defined: self.names_at(after_def),
            parents: self.names_at(self.possible_parents(tokens)),
        };
        self.found.push(unreadable);
        mark.is_some()
    }

    fn names_at(&self, positions: impl IntoIterator<Item = usize>) -> Vec<String> {
        let names = positions.into_iter().map(|at| self.tokens[at]).filter(Token::is_identifier);
        names.map(|name| name.text(self.original).trim_matches('`').to_string()).collect()
    }

    /// The tokens inside a class, a package or an extension that starts at its keyword, if it has a body.
    fn members(&self, tokens: Tokens) -> Option<Tokens> {
        let is_extension = self.word(tokens.start) == "extension";
        if matches!(self.word(tokens.start), "def" | "val" | "var" | "type") {
            return None;
        }
        let ends_line = |at: usize| self.tokens.get(at + 1).is_some_and(|next| next.gap > Gap::Space);
        let opener = self.outside_brackets(tokens.clone()).find(|&at| match self.word(at) {
            "{" | "=" => true,
            ":" => ends_line(at),
            "with" => ends_line(at) && self.word(tokens.start) == "given",
            _ => is_extension && at > tokens.start && self.keyword(at..tokens.end).is_some(),
        })?;
        let mut end = tokens.end;
        if self.word(end - 2) == "end" {
            end -= 2;
        }
        match self.word(opener) {
            "=" => None,
            "{" => (self.word(end - 1) == "}").then_some(opener + 1..end - 1),
            ":" | "with" => Some(opener + 1..end),
            _ => Some(opener..end),
        }
    }

    /// Puts a `0` for what follows the `=` of a function or a value, and gives its span.
    fn blank_body(&mut self, tokens: Tokens, keyword: usize) -> Option<Span> {
        if !matches!(self.word(keyword), "def" | "val" | "var" | "given") {
            return None;
        }
        let equals = self.outside_brackets(keyword..tokens.end).find(|at| self.word(*at) == "=")?;
        if self.may_hide_members(keyword..tokens.end) {
            return None;
        }
        let (equals, end) = (self.tokens[equals].span.start as usize, self.bytes(tokens.clone()).end);
        // An empty body leaves no room, so the `=` moves to the left.
        let has_room = end > equals + 1;
        let start = if has_room { equals } else { self.text[..equals].strip_suffix(' ')?.len() };
        self.try_blanking(tokens, start..end, "=0").then(|| Span::new(self.file, start + 1, start + 2))
    }

    /// Leaves the modifiers, the keyword and the name, and gives the span of the name.
    fn blank_after_name(&mut self, tokens: Tokens, keyword: usize) -> Option<Span> {
        let name = *self.tokens[..tokens.end].get(keyword + 1).filter(|name| name.is_identifier())?;
        let is_class = matches!(self.word(keyword), "class" | "trait" | "object" | "enum");
        if !is_class && (self.word(keyword) != "def" || self.may_hide_members(keyword..tokens.end)) {
            return None;
        }
        let rest = name.span.end as usize..self.bytes(tokens.clone()).end;
        let body = if self.word(keyword) == "enum" { "{}" } else { "" };
        self.try_blanking(tokens, rest, body).then_some(name.span)
    }

    /// Whether something in a function may be a further member of the class, for all that its indentation says.
    fn may_hide_members(&self, tokens: Tokens) -> bool {
        let mut has_block = false;
        let mut open = 0;
        for at in tokens.start + 1..tokens.end {
            let starts_one = DEFINING_WORDS.contains(&self.word(at)) && self.word(at - 1) != "."
                || matches!(self.word(at), "import" | "export");
            let is_in_block = has_block && self.tokens[at].indent > self.tokens[tokens.start].indent;
            if starts_one && open <= 0 && !is_in_block {
                return true;
            }
            let ends_line = self.tokens.get(at + 1).is_some_and(|next| next.gap > Gap::Space);
            has_block |= open == 0 && ends_line && BLOCK_OPENERS.contains(&self.word(at)) && self.word(at + 1) != "{";
            open += nesting(&self.tokens[at]);
        }
        false
    }

    /// Overwrites the bytes with `start` and then spaces, unless the statement does not parse even so.
    fn try_blanking(&mut self, statement: Tokens, bytes: Range<usize>, start: &str) -> bool {
        let Some(before) = self.text.get(bytes.clone()).map(str::to_string) else { return false };
        let Some(rest) = before.as_bytes().get(start.len()..) else { return false };
        let blanks = rest.iter().map(|byte| if *byte == b'\n' { '\n' } else { ' ' });
        self.text.replace_range(bytes.clone(), &start.chars().chain(blanks).collect::<String>());
        let parses = self.error_in(statement).is_none();
        if !parses {
            self.text.replace_range(bytes, &before);
        }
        parses
    }

    /// The tokens that stand outside brackets in the heading of a class, or in a `new` that has a body. An alias or an
    /// import may rename one of them.
    fn possible_parents(&self, tokens: Tokens) -> Vec<usize> {
        let mut found = Vec::new();
        let mut renamed = Vec::new();
        for at in tokens.clone() {
            let is_next_line = |it: &usize| {
                self.tokens[*it].gap > Gap::Space
                    && !matches!(self.word(it - 1), "extends" | "with" | ",")
                    && !matches!(self.word(*it), "{" | "with" | "extends")
            };
            let line = || at + 1..(at + 1..tokens.end).find(is_next_line).unwrap_or(tokens.end);
            let heading = || self.outside_brackets(line()).take_while(|it| self.word(*it) != "{");
            match self.word(at) {
                "class" | "trait" | "object" | "enum" | "given" => found.extend(heading().skip(1)),
                "extends" => found.extend(heading()),
                "new" if line().any(|it| matches!(self.word(it), "{" | ":" | "with")) => found.extend(heading()),
                "type" | "import" => renamed.extend(line()),
                _ => {}
            }
        }
        if found.is_empty() { found } else { [found, renamed].concat() }
    }

    /// The `def`, `class` or the like of the definition that starts the tokens.
    fn keyword(&self, tokens: Tokens) -> Option<usize> {
        let start = self.after_annotations(tokens.clone());
        let is_modifier = |at: &usize| MODIFIERS.contains(&self.word(*at)) || self.word(*at) == "[";
        let at = self.outside_brackets(start..tokens.end).find(|at| !is_modifier(at))?;
        let is_package_object = self.word(at) == "package" && self.word(at + 1) == "object";
        DEFINING_WORDS.contains(&self.word(at)).then_some(at + usize::from(is_package_object))
    }

    fn after_annotations(&self, tokens: Tokens) -> usize {
        let is_annotation = |at: usize| {
            self.word(at) == "@"
                || at > tokens.start
                    && (matches!(self.word(at), "." | "(" | "[") || matches!(self.word(at - 1), "@" | "."))
        };
        self.outside_brackets(tokens.clone()).find(|at| !is_annotation(*at)).unwrap_or(tokens.end)
    }

    /// The tokens that no bracket among them encloses. An opening bracket is one of them, and its closer is not.
    fn outside_brackets(&self, tokens: Tokens) -> impl Iterator<Item = usize> {
        let mut open = 0;
        tokens.filter(move |at| {
            let is_outside = open <= 0;
            open += nesting(&self.tokens[*at]);
            is_outside
        })
    }

    /// The text of a keyword, of punctuation or of a plain name, and otherwise the empty string.
    fn word(&self, at: usize) -> &'t str {
        match self.tokens.get(at) {
            Some(token) if token.kind == TokenKind::Name => token.text(self.original),
            token => token.map_or("", Token::symbol),
        }
    }

    fn span(&self, tokens: Tokens) -> Span {
        let bytes = self.bytes(tokens);
        Span::new(self.file, bytes.start, bytes.end)
    }

    /// With the characters after the last token at which none could be read, and so with a comment on that line.
    fn bytes(&self, tokens: Tokens) -> Range<usize> {
        let end = self.tokens[tokens.clone()].iter().map(|token| token.span.end).max().unwrap_or(0) as usize;
        let next = self.tokens.get(tokens.end).map_or(self.original.len(), |next| next.span.start as usize).max(end);
        let rest = self.original[end..next].lines().next().unwrap_or_default();
        self.tokens[tokens.start].span.start as usize..end + rest.split('/').next().unwrap_or_default().trim_end().len()
    }

    /// The first error of the tokens if they stand alone, as they are now.
    fn error_in(&self, tokens: Tokens) -> Option<Located<SyntaxError>> {
        let indent = self.tokens[tokens.start].indent;
        let bytes = self.bytes(tokens);
        let alone = " ".repeat(indent as usize) + &self.text[bytes.clone()];
        let Located { span, problem } = read(self.file, &alone, self.chosen).err()?.into_iter().next()?;
        let in_file = |offset: u32| bytes.start + offset.saturating_sub(indent) as usize;
        Some(Located::new(Span::new(self.file, in_file(span.start), in_file(span.end)), problem))
    }
}

fn nesting(token: &Token) -> i32 {
    match token.symbol() {
        "(" | "[" | "{" => 1,
        ")" | "]" | "}" => -1,
        _ => 0,
    }
}
