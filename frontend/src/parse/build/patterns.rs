//! Builds patterns.
//!
//! As with operators, the grammar's nesting of `|`, `@`, `:` and infix patterns is flattened and done again. A name
//! that starts in lower case binds a variable, and any other name stands for a value.

use ferritic_source::Located;

use super::operators::{associate, flatten};
use super::{Built, SyntaxBuilder, mentions_super, required, unexpected};
use crate::error::{SyntaxError, Unsupported};
use crate::parse::concrete::ParseNode;
use crate::parse::lexer::TokenKind;
use crate::syntax::{Expr, ExprKind, Name, Pattern, PatternKind};

impl SyntaxBuilder<'_> {
    pub(super) fn pattern(&mut self, node: &ParseNode) -> Built<Pattern> {
        let mut chain = Vec::new();
        flatten(node, &["alternative_pattern", "infix_pattern", "capture_pattern", "typed_pattern"], &mut chain);
        let alternatives = chain.split(|item| item.span == item.token.span && item.token.text(self.source) == "|");
        let mut patterns = Vec::new();
        for alternative in alternatives.collect::<Vec<_>>() {
            patterns.push(self.alternative(alternative, node)?);
        }
        Ok(match patterns.len() {
            1 => patterns.remove(0),
            _ => Pattern { kind: PatternKind::Alternatives(patterns), span: node.span },
        })
    }

    fn alternative(&mut self, items: &[&ParseNode], whole: &ParseNode) -> Built<Pattern> {
        let (Some(first), Some(last)) = (items.first(), items.last()) else { return Err(unexpected(whole)) };
        let span = first.span.to(last.span);
        let bind = |name: Name, inner: Pattern| match name.text.as_str() {
            "_" => inner,
            _ => Pattern { kind: PatternKind::Bind(name, Box::new(inner)), span },
        };
        match items {
            [name, at, rest @ ..] if at.kind == "@" => Ok(bind(self.name(name)?, self.alternative(rest, whole)?)),
            [name, colon, ty] if colon.kind == ":" && matches!(name.kind, "identifier" | "wildcard") => {
                Ok(bind(self.name(name)?, Pattern { kind: PatternKind::Typed(self.ty(ty)?), span }))
            }
            [pattern, colon, ty] if colon.kind == ":" => {
                self.simple_pattern(pattern)?;
                self.ty(ty)?;
                Ok(Pattern { kind: PatternKind::Unsupported(Unsupported::AscribedPattern), span })
            }
            _ if items.iter().any(|item| matches!(item.kind, ":" | "@")) => {
                Err(Located::new(span, SyntaxError::BinderIsNotName))
            }
            _ => {
                let mut rest = Vec::new();
                for pair in items[1..].chunks(2) {
                    let [operator, operand] = pair else { return Err(unexpected(whole)) };
                    rest.push((self.name(operator)?, self.simple_pattern(operand)?));
                }
                associate(self.simple_pattern(first)?, rest, |left, operator, right| Pattern {
                    span: left.span.to(right.span),
                    kind: PatternKind::Extract(Expr::name(operator), vec![left, right]),
                })
            }
        }
    }

    fn simple_pattern(&mut self, node: &ParseNode) -> Built<Pattern> {
        let kind = match node.kind {
            "wildcard" => PatternKind::Wildcard,
            _ if node.token.kind == TokenKind::Interpolator => {
                PatternKind::Unsupported(Unsupported::InterpolatedPattern)
            }
            "stable_identifier" | "case_class_pattern" if mentions_super(node.field("type").unwrap_or(node)) => {
                PatternKind::Unsupported(Unsupported::SuperInPath)
            }
            "identifier" if self.is_variable(node) => return Ok(Pattern::variable(self.name(node)?)),
            "identifier" | "operator_identifier" | "stable_identifier" => PatternKind::Value(self.stable_name(node)?),
            "integer_literal" | "boolean_literal" | "null_literal" | "unit" => {
                PatternKind::Value(self.expression(node)?)
            }
            "case_class_pattern" => {
                let parts = self.each(node.fields("pattern"), Self::pattern)?;
                PatternKind::Extract(self.stable_name(required(node, "type")?)?, parts)
            }
            "tuple_pattern" => {
                let mut parts = self.each(node.named_children(), Self::pattern)?;
                if parts.len() == 1 { parts.remove(0).kind } else { PatternKind::Tuple(parts) }
            }
            // The typer takes this mark out of a pattern for a sequence, and refuses it elsewhere.
            "repeat_pattern" => {
                let rest = Pattern { kind: PatternKind::Unsupported(Unsupported::SequencePattern), span: node.span };
                return Ok(with_rest(self.pattern(required(node, "pattern")?)?, rest));
            }
            "named_pattern" | "named_tuple_pattern" => PatternKind::Unsupported(Unsupported::NamedPattern),
            "given_pattern" => PatternKind::Unsupported(Unsupported::GivenPattern),
            _ => return Err(unexpected(node)),
        };
        Ok(Pattern { kind, span: node.span })
    }

    fn is_variable(&self, node: &ParseNode) -> bool {
        let starts_small = |first: char| first.is_lowercase() && !first.is_numeric() || first == '_';
        node.token.kind == TokenKind::Name && node.token.text(self.source).starts_with(starts_small)
    }

    fn stable_name(&self, node: &ParseNode) -> Built<Expr> {
        let mut path = self.path(node)?.into_iter();
        let first = path.next().ok_or_else(|| unexpected(node))?;
        let first = if node.token.symbol() == "this" {
            Expr { kind: ExprKind::This(None), span: first.span }
        } else {
            Expr::name(first)
        };
        Ok(path.fold(first, Expr::select))
    }
}

/// `name*` and `name @ _*` both bind the name to the rest.
fn with_rest(repeated: Pattern, rest: Pattern) -> Pattern {
    let PatternKind::Bind(name, _) = repeated.kind else { return rest };
    Pattern { span: rest.span, kind: PatternKind::Bind(name, Box::new(rest)) }
}
