//! Makes line ends and indentation explicit, as semicolons and braces, by Scala's rules.
//!
//! ```text
//! def f(x: Int) =             def f(x: Int) = {
//!   val y = x + 1      →        val y = x + 1 ;
//!   y * 2                       y * 2 }
//! ```
//!
//! The tree-sitter grammar has its own reading of layout, but that is wrong in places, with no error to show for it.
//! After this pass the meaning of the tokens does not depend on white space, so the grammar never has to guess.
//!
//! The pass reads the tokens once, and keeps a stack of the open `regions`. `line_ends` decides what a line end
//! means, `blocks` opens and closes indented blocks, `statements` tracks how far the current statement has got, and
//! `soft_keywords` tells words such as `using` from names.

mod blocks;
mod line_ends;
mod regions;
mod soft_keywords;
mod statements;

use ferritic_source::Span;
use regions::{DefinitionHead, Enclosure, Expects, Region};

use super::dialect::Dialect;
use super::lexer::{Gap, MatchForm, Token, TokenKind};

/// Tokens whose meaning does not depend on white space.
pub struct Explicit {
    pub tokens: Vec<Token>,
    /// They use a form that Scala 2 does not have, such as `then`, `object A:` or a `def` outside any class.
    pub is_only_scala_3: bool,
}

/// `closers` pairs the brackets of `tokens`, as [`super::brackets::closers`] does.
pub fn make_explicit(source: &str, tokens: &[Token], closers: &[usize], dialect: Dialect) -> Explicit {
    let mut layout = Layout {
        source,
        tokens,
        closers,
        has_indented_blocks: dialect == Dialect::Scala3,
        is_only_scala_3: false,
        at: 0,
        expects: Expects::More,
        regions: vec![Region::new(Enclosure::Braces, Some(0))],
        inline_matches: Vec::new(),
        condition_ends: Vec::new(),
        output: Vec::with_capacity(tokens.len() + tokens.len() / 4),
    };
    while layout.at < tokens.len() {
        layout.step();
        layout.at += 1;
    }
    layout.close_indented_while(|_| true);
    Explicit { tokens: layout.output, is_only_scala_3: layout.is_only_scala_3 }
}

/// The symbols that a definition can start with.
pub const DEFINITION_STARTS: &[&str] = &[
    "abstract",
    "case",
    "class",
    "def",
    "enum",
    "export",
    "final",
    "given",
    "implicit",
    "import",
    "lazy",
    "object",
    "override",
    "package",
    "private",
    "protected",
    "sealed",
    "trait",
    "type",
    "val",
    "var",
    "@",
];

/// The symbols that an expression can start with. The empty one stands for any name or literal.
const EXPRESSION_STARTS: &[&str] = &[
    "", "(", "{", "_", "new", "this", "super", "true", "false", "null", "if", "while", "for", "try", "throw", "return",
];

/// The symbols that the operand of an infix operator can start with.
const OPERAND_STARTS: &[&str] = &["", "(", "{", "_", "new", "this", "super", "true", "false", "null"];

struct Layout<'t> {
    source: &'t str,
    tokens: &'t [Token],
    closers: &'t [usize],
    /// Whether indentation can open a block, as it can in Scala 3.
    has_indented_blocks: bool,
    /// Becomes [`Explicit::is_only_scala_3`].
    is_only_scala_3: bool,
    /// The position in `tokens` of the current token.
    at: usize,
    /// What the token before it expects.
    expects: Expects,
    /// The open regions, from the whole file inwards.
    regions: Vec<Region>,
    /// The positions of the `match` keywords to come whose scrutinees follow an `inline`.
    inline_matches: Vec<usize>,
    /// The positions of the `then` and `do` keywords to come before which an inserted parenthesis closes.
    condition_ends: Vec<usize>,
    output: Vec<Token>,
}

impl Layout<'_> {
    /// The innermost open region.
    fn region(&mut self) -> &mut Region {
        self.regions.last_mut().expect("the file's region is never closed")
    }

    /// The kind of header that the current token stands in.
    fn header(&mut self) -> DefinitionHead {
        let region = self.region();
        if region.statement.header == DefinitionHead::None { region.inherited_header } else { region.statement.header }
    }

    fn symbol(&self, at: usize) -> &'static str {
        self.tokens.get(at).map_or("<end>", Token::symbol)
    }

    /// The text of the token if it is a plain name, and otherwise the empty string.
    fn word(&self, at: usize) -> &str {
        self.tokens.get(at).filter(|token| token.kind == TokenKind::Name).map_or("", |token| token.text(self.source))
    }

    fn starts_line(&self, at: usize) -> bool {
        self.tokens.get(at).is_none_or(|token| token.gap > Gap::Space)
    }

    fn last_symbol(&self) -> &'static str {
        self.output.last().map_or("", Token::symbol)
    }

    /// The indentation of the innermost region that has one, leaving out the last `skip` regions.
    fn width(&self, skip: usize) -> u32 {
        self.regions.iter().rev().skip(skip).find_map(|region| region.width).unwrap_or(0)
    }

    /// Outputs a symbol that the source does not have. Its span is empty, at the edge of the nearest real token.
    fn insert(&mut self, symbol: &'static str) {
        let neighbour = match self.output.last() {
            Some(last) if !matches!(symbol, "{" | "(") => {
                Token { span: Span { start: last.span.end, ..last.span }, ..*last }
            }
            _ => {
                let next = self.tokens[self.at];
                Token { span: Span { end: next.span.start, ..next.span }, ..next }
            }
        };
        self.output.push(Token { kind: TokenKind::Symbol(symbol), ..neighbour });
    }

    /// Whether the token starts a case of a match, as opposed to a `case class`.
    fn starts_case(&self, at: usize) -> bool {
        self.symbol(at) == "case" && !matches!(self.symbol(at + 1), "class" | "object")
    }

    /// Outputs the current token, after any semicolon or braces that the layout puts before it.
    fn step(&mut self) {
        let mut token = self.tokens[self.at];
        if token.gap > Gap::Space && self.at > 0 {
            self.new_line(token);
        }
        if self.is_end_marker() {
            self.at += 1;
            self.expects = Expects::Nothing;
            return;
        }
        if let Some(control) = self.inline_control() {
            if self.symbol(control) == "match" {
                self.inline_matches.push(control);
            }
            return;
        }
        if let Some(keyword) = self.soft_keyword() {
            token.kind = TokenKind::Symbol(keyword);
        }
        if token.symbol() == ";" && (self.last_symbol() == ";" || self.output.is_empty()) {
            return;
        }
        // Where an operand is due, a sign is part of the number after it, so `-1.abs` is 1.
        let is_sign = self.expects != Expects::Nothing && self.last_symbol() != "." && token.text(self.source) == "-";
        if is_sign
            && let Some(digits) = self.tokens.get(self.at + 1)
            && digits.kind == TokenKind::Number
            && digits.gap == Gap::Space
        {
            token = Token { kind: TokenKind::Number, span: token.span.to(digits.span), ..token };
            self.at += 1;
        }
        let is_top_level_def = token.symbol() == "def" && self.regions.len() == 1;
        self.is_only_scala_3 |=
            is_top_level_def || matches!(token.symbol(), "then" | "given" | "enum" | "export" | "extension");
        self.close_before(token.symbol());
        if self.condition_ends.pop_if(|end| *end == self.at).is_some() {
            self.insert(")");
        }
        if token.symbol() == ":" && self.colon_opens_block() {
            return;
        }
        // The grammar wants a semicolon between two guards.
        if token.symbol() == "if" && self.is_guard() && self.region().statement.in_guard {
            self.insert(";");
        }
        // The braces of `case s"${x}"` hold a pattern, so the grammar must see parentheses.
        if token.symbol() == "{" && self.opens_pattern_hole() {
            token.kind = TokenKind::Symbol("(");
        } else if token.symbol() == "}" && self.region().enclosure == Enclosure::Parentheses {
            token.kind = TokenKind::Symbol(")");
        }
        self.region().statement.length += 1;
        self.track(token);
        self.output.push(token);
    }

    /// Whether the current token follows the `$` of an interpolated string that stands in a pattern.
    fn opens_pattern_hole(&mut self) -> bool {
        if !self.output.last().is_some_and(|last| last.symbol() == "," && last.is_inserted()) {
            return false;
        }
        let outer = self.regions.iter().rev().find(|region| region.enclosure != Enclosure::Parentheses);
        outer.is_some_and(|outer| outer.statement.in_pattern && !outer.statement.in_guard)
            || self.header() == DefinitionHead::Value
    }

    fn is_in_type(&mut self) -> bool {
        self.region().is_type || self.region().statement.in_type
    }

    /// Tells the `match` that was output last from a plain one, once its cases start at `first`.
    fn classify_match(&mut self, first: usize) {
        let keyword = if self.symbol(first - 1) == "match" { first - 1 } else { first - 2 };
        let form = if self.inline_matches.pop_if(|inline| *inline == keyword).is_some() {
            MatchForm::Inline
        } else if self.is_in_type() {
            MatchForm::Type
        } else {
            return;
        };
        self.output.last_mut().expect("the keyword was output").kind = TokenKind::Match(form);
    }

    /// Whether the token is a sign or a negation with its operand on the same line.
    fn is_prefix_operator(&self, at: usize) -> bool {
        matches!(self.tokens[at].text(self.source), "+" | "-" | "!" | "~") && !self.starts_line(at + 1)
    }
}
