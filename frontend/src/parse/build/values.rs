//! Builds `val` and `var` definitions.
//!
//! One with several names becomes a definition for each name. One with a pattern stays whole if it is a plain local
//! `val`, and is otherwise taken apart into a definition for each name that the pattern binds.

use super::{Built, SyntaxBuilder};
use crate::error::Unsupported;
use crate::parse::concrete::ParseNode;
use crate::syntax::{Case, Destructure, Expr, ExprKind, Function, Literal, Modifier, Modifiers, Name, Statement};
use crate::tree::FunctionKind;

impl SyntaxBuilder<'_> {
    pub(super) fn values(&mut self, node: &ParseNode, output: &mut Vec<Statement>) -> Built<()> {
        let modifiers = self.modifiers(node)?;
        let kind = match modifiers.has(Modifier::Var) {
            true => FunctionKind::Var,
            false if modifiers.has(Modifier::Lazy) => FunctionKind::LazyVal,
            false => FunctionKind::Val,
        };
        let mut result = self.optional(node.field("type"), Self::ty)?;
        let body = match node.field("value") {
            Some(value) if value.kind == "wildcard" => {
                Some(Expr { kind: ExprKind::Unsupported(Unsupported::UninitialisedVariable), span: value.span })
            }
            value => self.optional(value, Self::full_expression)?,
        };
        let mut pattern = node.field("pattern");
        // `val (x: T) = ..` defines one name.
        if let Some([only]) = pattern.map(|tuple| tuple.named_children().collect::<Vec<_>>()).as_deref()
            && only.kind == "typed_pattern"
            && result.is_none()
        {
            (pattern, result) = (only.field("pattern"), self.optional(only.field("type"), Self::ty)?);
        }
        let names = match (pattern, &body) {
            (Some(list), _) if list.kind == "identifiers" => list.named_children().collect(),
            (Some(name), _) if matches!(name.kind, "identifier" | "operator_identifier" | "wildcard") => vec![name],
            (Some(pattern), Some(value)) => {
                let value = match result {
                    Some(ty) => Expr { span: value.span, kind: ExprKind::Ascribe(Box::new(value.clone()), ty) },
                    None => value.clone(),
                };
                let pattern = self.pattern(pattern)?;
                let definition = Destructure { modifiers, kind, pattern, value, span: node.span };
                if kind == FunctionKind::Val && !definition.modifiers.has(Modifier::Implicit) {
                    output.push(Statement::Destructure(Box::new(definition)));
                } else {
                    self.define_each_binder(definition, output);
                }
                return Ok(());
            }
            _ => node.fields("name").collect::<Vec<_>>(),
        };
        let definition =
            Function { result, body, ..Function::new(modifiers, kind, Name::new("", node.span), node.span) };
        for (name, definition) in names.iter().zip(std::iter::repeat_n(definition, names.len())) {
            output.push(Statement::Function(Box::new(Function { name: self.name(name)?, ..definition })));
        }
        Ok(())
    }

    /// `val p = e` as `val all = e match { case p => (a, b) }; val a = all._1; val b = all._2`.
    pub(super) fn define_each_binder(
        &mut self,
        Destructure { modifiers, kind, pattern, value, span }: Destructure,
        output: &mut Vec<Statement>,
    ) {
        let mut define = |modifiers: &Modifiers, name: Name, kind, body| {
            let span = name.span;
            let function = Function { body: Some(body), ..Function::new(modifiers.clone(), kind, name, span) };
            output.push(Statement::Function(Box::new(function)));
        };
        let names: Vec<Name> = pattern.binders().into_iter().cloned().collect();
        // A tuple has at least two components, so fewer names are padded with `()`.
        let unit = Expr { kind: ExprKind::Literal(Literal::Unit), span };
        let parts = names.iter().cloned().map(Expr::name).chain([unit.clone(), unit]).take(names.len().max(2));
        let case = Case { pattern, guard: None, body: Expr { kind: ExprKind::Tuple(parts.collect()), span } };
        // It may be a member, which must not meet one from another file in a subclass or a package.
        let all = self.fresh_name(&format!("matched${}", span.file.0), span);
        let mut hidden = modifiers.clone();
        hidden.keywords.retain(|keyword| !matches!(keyword, Modifier::Implicit | Modifier::Override));
        let matched = Expr { kind: ExprKind::Match(Box::new(value), vec![case]), span };
        define(&hidden, all.clone(), if kind == FunctionKind::Var { FunctionKind::Val } else { kind }, matched);
        for (number, name) in (1..).zip(names) {
            let part = Expr::name(all.clone()).select(Name::new(format!("_{number}"), name.span));
            define(&modifiers, name, kind, part);
        }
    }
}
