//! Runs tree-sitter over tokens whose layout is explicit, and ties its tree back to them.
//!
//! tree-sitter never sees the source. It gets the tokens on one line, with `x` for each name, `0` for each literal and
//! `%` for most operators, so only the grammar's phrase rules matter. Each node of its tree is then given the real
//! token and span that it starts at.

use std::cell::Cell;
use std::ops::ControlFlow;

use ferritic_source::{Located, Span};
use tree_sitter::{Language, ParseOptions, ParseState, Parser, Tree, TreeCursor};

use super::lexer::{MatchForm, Token, TokenKind};
use crate::error::{FoundToken, SyntaxError};
use crate::limits;

/// A node of tree-sitter's tree, with its position in the source.
#[derive(Debug)]
pub struct ParseNode<'t> {
    /// The name of the grammar's rule, or the text of a keyword or punctuation.
    pub kind: &'t str,
    /// The name of its role in the parent's rule, or the empty string.
    pub field: &'t str,
    /// A rule of the grammar, as opposed to a keyword or punctuation.
    pub named: bool,
    pub children: Vec<ParseNode<'t>>,
    /// Its first token.
    pub token: Token,
    pub span: Span,
}

impl<'t> ParseNode<'t> {
    pub fn fields<'n>(&'n self, field: &'n str) -> impl Iterator<Item = &'n ParseNode<'t>> {
        self.named_children().filter(move |child| child.field == field)
    }

    pub fn field(&self, field: &str) -> Option<&ParseNode<'t>> {
        self.named_children().find(|child| child.field == field)
    }

    pub fn child(&self, kind: &str) -> Option<&ParseNode<'t>> {
        self.children.iter().find(|child| child.kind == kind)
    }

    pub fn has(&self, kind: &str) -> bool {
        self.child(kind).is_some()
    }

    pub fn named_children(&self) -> impl DoubleEndedIterator<Item = &ParseNode<'t>> {
        self.children.iter().filter(|child| child.named)
    }
}

/// Gives `build` the tree of `tokens`, which must not be empty.
pub fn parse<T>(
    source: &str,
    tokens: &[Token],
    build: impl FnOnce(&ParseNode) -> T,
) -> Result<T, Located<SyntaxError>> {
    let mut text = String::with_capacity(source.len());
    let mut owners = Vec::with_capacity(source.len());
    let mut previous = "";
    for (at, token) in tokens.iter().enumerate() {
        text.push_str(spelling(source, token, previous, tokens.get(at + 1)));
        previous = token.symbol();
        owners.resize(text.len(), at as u32);
        text.push(' ');
        owners.push(at as u32 + 1);
    }
    let mut parser = Parser::new();
    parser.set_language(&Language::new(tree_sitter_scala::LANGUAGE)).expect("the grammar suits the library");
    let tree = tree_of(&mut parser, &text);
    let reader = NodeReader { source, tokens, owners };
    if tree.root_node().has_error() {
        return Err(reader.first_error(tree.root_node()));
    }
    Ok(build(&reader.node(&mut tree.walk(), 0)?))
}

/// At each error the grammar's scanner looks for the end of a string, as far as the end of the line. That would take
/// quadratic time, so a text with many errors is cut into lines, which serves to find the first of them.
fn tree_of(parser: &mut Parser, text: &str) -> Tree {
    let scans = Cell::new(0);
    let mut rest = |offset: usize, _| {
        scans.set(scans.get() + usize::from(offset >= text.len()));
        text.as_bytes().get(offset..).unwrap_or_default()
    };
    let mut goes_on =
        |_: &ParseState| if scans.get() > limits::ERRORS { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
    if let Some(tree) =
        parser.parse_with_options(&mut rest, None, Some(ParseOptions::new().progress_callback(&mut goes_on)))
    {
        return tree;
    }
    parser.reset();
    let in_lines = parser.parse(text.replace("; ", ";\n").replace(", ", ",\n"), None);
    let tree = in_lines.filter(|tree| tree.root_node().has_error()).or_else(|| parser.parse(text, None));
    tree.expect("the parser has a language and no time limit")
}

/// Names and literals are read from the source afterwards, so the grammar sees stand-ins that it cannot mistake.
/// `match` stands as an infix operator, which lets anything follow its cases.
fn spelling<'t>(source: &'t str, token: &Token, previous: &str, next: Option<&Token>) -> &'t str {
    match token.kind {
        TokenKind::Symbol("match") | TokenKind::Name | TokenKind::Backquoted => "x",
        TokenKind::Match(MatchForm::Type) => "match",
        TokenKind::ParentName
        | TokenKind::Interpolator
        | TokenKind::Refinement
        | TokenKind::MoreArguments
        | TokenKind::Match(_) => "x",
        TokenKind::Number | TokenKind::Character | TokenKind::String | TokenKind::StringPart => "0",
        TokenKind::Symbol(symbol) => symbol,
        TokenKind::Operator => match token.text(source) {
            "*" if previous == "." => "*",
            _ if matches!(previous, "." | "def" | "class" | "object" | "type") => "x",
            "*" if next.is_some_and(|next| matches!(next.symbol(), "" | "(")) => "%",
            "?" if next.is_some_and(|next| matches!(next.symbol(), "<:" | ">:")) => "?",
            text @ ("+" | "-" | "!" | "~" | "*" | "|") => text,
            _ => "%",
        },
    }
}

struct NodeReader<'t> {
    source: &'t str,
    tokens: &'t [Token],
    /// For each byte of the text that tree-sitter was given, the position of its token. A space belongs to the next.
    owners: Vec<u32>,
}

impl NodeReader<'_> {
    fn token_from(&self, offset: usize) -> Token {
        let last = self.tokens.len() - 1;
        self.tokens[self.owners.get(offset).map_or(last, |&owner| last.min(owner as usize))]
    }

    /// The last token that starts before `offset`.
    fn token_before(&self, offset: usize) -> Token {
        let Some(byte) = offset.checked_sub(1) else { return self.tokens[0] };
        let is_space = byte > 0 && self.owners[byte] != self.owners[byte - 1];
        self.token_from(byte - usize::from(is_space))
    }

    fn node<'t>(&self, cursor: &mut TreeCursor<'t>, depth: usize) -> Result<ParseNode<'t>, Located<SyntaxError>> {
        let node = cursor.node();
        let token = self.token_from(node.start_byte());
        if depth > limits::NESTING {
            return Err(Located::new(token.span, SyntaxError::NestedTooDeeply));
        }
        let last = self.token_before(node.end_byte());
        let field = cursor.field_name().unwrap_or_default();
        let count = node.child_count() as usize;
        let mut children = Vec::with_capacity(count);
        if count > 0 && cursor.goto_first_child() {
            children.push(self.node(cursor, depth + 1)?);
            while children.len() < count && cursor.goto_next_sibling() {
                children.push(self.node(cursor, depth + 1)?);
            }
            cursor.goto_parent();
        }
        Ok(ParseNode {
            kind: node.kind(),
            field,
            named: node.is_named(),
            children,
            token,
            span: token.span.to(last.span),
        })
    }

    fn first_error(&self, mut node: tree_sitter::Node) -> Located<SyntaxError> {
        while let Some(child) = node.children(&mut node.walk()).find(|child| child.has_error()) {
            node = child;
        }
        let token = self.token_from(node.start_byte());
        let found = match token.text(self.source) {
            "" => FoundToken::LineEnd,
            text => FoundToken::Written(text.to_string()),
        };
        let problem = if !node.is_missing() {
            SyntaxError::Unreadable(found)
        } else if node.is_named() || node.kind().starts_with('_') {
            SyntaxError::MissingPhrase { before: found }
        } else {
            SyntaxError::MissingSymbol { symbol: node.kind().to_string(), before: found }
        };
        Located::new(token.span, problem)
    }
}
