//! tree-sitter's tree to the syntax tree. A node that is not understood is an error, never skipped.

mod comprehensions;
mod definitions;
mod enums;
mod expressions;
mod literals;
mod operators;
mod patterns;
mod types;

use ferritic_source::{Located, Span};

use super::concrete::Node;
use super::lexer::TokenKind;
use crate::error::SyntaxError;
use crate::syntax::{Name, Param, Statement};

type Lowered<T> = Result<T, Located<SyntaxError>>;

pub fn file(source: &str, root: &Node) -> Result<Vec<Statement>, Vec<Located<SyntaxError>>> {
    let mut lowering = Lowering { source, placeholders: Vec::new(), fresh: 0, errors: Vec::new() };
    let statements = lowering.members(&root.named_children().collect::<Vec<_>>());
    if lowering.errors.is_empty() { Ok(statements) } else { Err(lowering.errors) }
}

struct Lowering<'t> {
    source: &'t str,
    /// The underscores that no enclosing expression has bound yet.
    placeholders: Vec<Param>,
    fresh: usize,
    errors: Vec<Located<SyntaxError>>,
}

impl Lowering<'_> {
    fn name(&self, node: &Node) -> Lowered<Name> {
        let text = node.token.text(self.source);
        match node.token.kind {
            _ if node.span != node.token.span => Err(unexpected(node)),
            TokenKind::Backquoted => Ok(Name::new(text.trim_matches('`'), node.span)),
            TokenKind::Name | TokenKind::Operator | TokenKind::Symbol("_" | "this") => Ok(Name::new(text, node.span)),
            _ => Err(Located::new(node.span, SyntaxError::UnexpectedToken { token: text.to_string() })),
        }
    }

    fn path(&self, node: &Node) -> Lowered<Vec<Name>> {
        match node.kind {
            "stable_identifier" | "stable_type_identifier" | "package_identifier" | "singleton_type" => {
                Ok(node.named_children().map(|part| self.path(part)).collect::<Lowered<Vec<_>>>()?.concat())
            }
            _ => Ok(vec![self.name(node)?]),
        }
    }

    fn fresh_name(&mut self, stem: &str, span: Span) -> Name {
        self.fresh += 1;
        Name::generated(format!("{stem}${}", self.fresh), span)
    }

    fn each<'n, 't: 'n, T>(
        &mut self,
        nodes: impl IntoIterator<Item = &'n Node<'t>>,
        lower: impl Fn(&mut Self, &Node) -> Lowered<T>,
    ) -> Lowered<Vec<T>> {
        nodes.into_iter().map(|node| lower(self, node)).collect()
    }

    fn optional<T>(
        &mut self,
        node: Option<&Node>,
        lower: impl Fn(&mut Self, &Node) -> Lowered<T>,
    ) -> Lowered<Option<T>> {
        node.map(|node| lower(self, node)).transpose()
    }
}

fn required<'n, 't>(node: &'n Node<'t>, field: &str) -> Lowered<&'n Node<'t>> {
    node.children.iter().find(|child| child.field == field && child.named).ok_or_else(|| unexpected(node))
}

fn first_child<'n, 't>(node: &'n Node<'t>) -> Lowered<&'n Node<'t>> {
    node.named_children().next().ok_or_else(|| unexpected(node))
}

fn last_child<'n, 't>(node: &'n Node<'t>) -> Lowered<&'n Node<'t>> {
    node.named_children().next_back().ok_or_else(|| unexpected(node))
}

fn unexpected(node: &Node) -> Located<SyntaxError> {
    Located::new(node.span, SyntaxError::UnexpectedPhrase { rule: node.kind.to_string() })
}
