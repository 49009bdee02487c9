//! Builds the syntax tree from tree-sitter's tree, and removes the sugar that needs no types.
//!
//! A node that is not understood is an error, and is never skipped. Legal Scala that cannot be verified becomes an
//! `Unsupported` node, which is an error only if the typer reaches it.

mod comprehensions;
mod contextual;
mod definitions;
mod enums;
mod expressions;
mod imports;
mod literals;
mod operators;
mod patterns;
mod types;
mod values;
mod wildcards;

use ferritic_source::{Located, Span};

use super::Dialect;
use super::concrete::ParseNode;
use super::lexer::TokenKind;
use crate::error::{SyntaxError, Unsupported};
use crate::limits;
use crate::syntax::{Name, Param, Statement};

type Built<T> = Result<T, Located<SyntaxError>>;

pub fn file(source: &str, root: &ParseNode, dialect: Dialect) -> Result<Vec<Statement>, Vec<Located<SyntaxError>>> {
    let mut builder = SyntaxBuilder {
        source,
        dialect,
        placeholders: Vec::new(),
        fresh_names: 0,
        returns: 0,
        package_depth: 0,
        parent_paths: Vec::new(),
        errors: Vec::new(),
    };
    let statements = builder.members(&root.named_children().collect::<Vec<_>>());
    if builder.errors.is_empty() { Ok(statements) } else { Err(builder.errors) }
}

struct SyntaxBuilder<'t> {
    source: &'t str,
    dialect: Dialect,
    /// The underscores that no enclosing expression has bound yet.
    placeholders: Vec<Param>,
    /// How many names have been made up in this file.
    fresh_names: usize,
    /// How many `return`s have been built in this file.
    returns: usize,
    /// How many parts the name of the enclosing package has.
    package_depth: usize,
    /// The parents of the classes that have been built so far.
    parent_paths: Vec<Vec<Name>>,
    /// One for each statement that could not be built.
    errors: Vec<Located<SyntaxError>>,
}

impl SyntaxBuilder<'_> {
    fn name(&self, node: &ParseNode) -> Built<Name> {
        let text = node.token.text(self.source);
        match node.token.kind {
            _ if node.span != node.token.span => Err(unexpected(node)),
            TokenKind::Backquoted => match literals::unescape(text.trim_matches('`')) {
                Ok(units) => Ok(Name::new(String::from_utf16_lossy(&units), node.span)),
                Err(problem) => Err(Located::new(node.span, problem)),
            },
            TokenKind::ParentName => Ok(Name::new(text.trim_matches('`'), node.span)),
            TokenKind::Name | TokenKind::Operator | TokenKind::Symbol("_" | "this") => Ok(Name::new(text, node.span)),
            _ => Err(Located::new(node.span, SyntaxError::UnexpectedToken { token: text.to_string() })),
        }
    }

    fn path(&self, node: &ParseNode) -> Built<Vec<Name>> {
        match node.kind {
            "stable_identifier" | "stable_type_identifier" | "package_identifier" | "singleton_type" => {
                Ok(node.named_children().map(|part| self.path(part)).collect::<Built<Vec<_>>>()?.concat())
            }
            _ => Ok(vec![self.name(node)?]),
        }
    }

    /// Clauses in a row nest, which the depth of tree-sitter's tree does not show.
    fn package(&mut self, name: &ParseNode, members: &[&ParseNode]) -> Built<Statement> {
        let path = self.path(name)?;
        if self.package_depth + path.len() > limits::PACKAGE_DEPTH {
            return Err(Located::new(name.span, SyntaxError::PackageTooDeep));
        }
        self.package_depth += path.len();
        let members = self.members(members);
        self.package_depth -= path.len();
        Ok(Statement::Package(path, members))
    }

    /// A name such as `x$3`, which differs from the other made-up names of the file.
    fn fresh_name(&mut self, stem: &str, span: Span) -> Name {
        self.fresh_names += 1;
        Name::generated(format!("{stem}${}", self.fresh_names), span)
    }

    fn each<'n, 't: 'n, T>(
        &mut self,
        nodes: impl IntoIterator<Item = &'n ParseNode<'t>>,
        build: impl Fn(&mut Self, &ParseNode) -> Built<T>,
    ) -> Built<Vec<T>> {
        nodes.into_iter().map(|node| build(self, node)).collect()
    }

    fn optional<T>(
        &mut self,
        node: Option<&ParseNode>,
        build: impl Fn(&mut Self, &ParseNode) -> Built<T>,
    ) -> Built<Option<T>> {
        node.map(|node| build(self, node)).transpose()
    }
}

fn required<'n, 't>(node: &'n ParseNode<'t>, field: &str) -> Built<&'n ParseNode<'t>> {
    node.children.iter().find(|child| child.field == field && child.named).ok_or_else(|| unexpected(node))
}

fn first_child<'n, 't>(node: &'n ParseNode<'t>) -> Built<&'n ParseNode<'t>> {
    node.named_children().next().ok_or_else(|| unexpected(node))
}

fn last_child<'n, 't>(node: &'n ParseNode<'t>) -> Built<&'n ParseNode<'t>> {
    node.named_children().next_back().ok_or_else(|| unexpected(node))
}

/// Whether a path such as `super.T` or `A.super.b.type` goes through `super`.
fn mentions_super(path: &ParseNode) -> bool {
    path.token.symbol() == "super" || path.children.iter().any(mentions_super)
}

fn refused(node: &ParseNode, what: Unsupported) -> Located<SyntaxError> {
    Located::new(node.span, SyntaxError::Unsupported(what))
}

fn unexpected(node: &ParseNode) -> Located<SyntaxError> {
    Located::new(node.span, SyntaxError::UnexpectedPhrase { rule: node.kind.to_string() })
}
