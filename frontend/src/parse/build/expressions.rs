//! Builds expressions, and turns placeholders into function literals.
//!
//! Each `_` becomes a fresh name. The nearest enclosing expression that Scala's grammar calls `Expr` then binds those
//! names, so `f(_ + 1)` becomes `f(x$1 => x$1 + 1)`.

use ferritic_source::{Located, Span};

use super::{Built, SyntaxBuilder, first_child, last_child, required, unexpected};
use crate::error::{SyntaxError, Unsupported};
use crate::parse::concrete::ParseNode;
use crate::parse::lexer::TokenKind;
use crate::syntax::{
    Argument, ArgumentStyle, Arguments, Case, Class, ClassForm, Expr, ExprKind, Literal, Modifier, Modifiers, Name,
    Param, Statement, Type, TypeKind,
};

impl SyntaxBuilder<'_> {
    /// An expression in a place where Scala's grammar says `Expr`, which binds the underscores inside it.
    pub(super) fn full_expression(&mut self, node: &ParseNode) -> Built<Expr> {
        let outer = self.placeholders.len();
        let expr = self.expression(node)?;
        let bare = match &expr.kind {
            ExprKind::Ascribe(inner, _) => inner,
            _ => &expr,
        };
        let is_placeholder = matches!(&bare.kind, ExprKind::Name(name) if self.is_last_placeholder(name));
        // A lone `_` or `_: T` is bound further out: `f(_)` is `x => f(x)`, not `f(x => x)`.
        if self.placeholders.len() == outer || is_placeholder {
            return Ok(expr);
        }
        Ok(Expr { span: expr.span, kind: ExprKind::Lambda(self.placeholders.split_off(outer), Box::new(expr)) })
    }

    fn is_last_placeholder(&self, name: &Name) -> bool {
        self.placeholders.last().is_some_and(|param| param.name.text == name.text)
    }

    fn boxed(&mut self, node: &ParseNode) -> Built<Box<Expr>> {
        self.full_expression(node).map(Box::new)
    }

    pub(super) fn expression(&mut self, node: &ParseNode) -> Built<Expr> {
        let kind = match node.kind {
            "identifier" | "operator_identifier" => match node.token.symbol() {
                "this" => ExprKind::This(None),
                "super" => ExprKind::Super(None),
                _ => ExprKind::Name(self.name(node)?),
            },
            "wildcard" => {
                let name = self.fresh_name("x", node.span);
                self.placeholders.push(Param::new(name.clone(), None));
                ExprKind::Name(name)
            }
            "integer_literal" => ExprKind::Literal(self.literal(node)?),
            "boolean_literal" => ExprKind::Literal(Literal::Boolean(node.token.symbol() == "true")),
            "unit" => ExprKind::Literal(Literal::Unit),
            "parenthesized_expression" => self.full_expression(first_child(node)?)?.kind,
            "tuple_expression" => ExprKind::Tuple(self.each(node.named_children(), Self::full_expression)?),
            "infix_expression" | "postfix_expression" | "prefix_expression" => return self.operator_chain(node),
            "field_expression" => return self.selection(node),
            "call_expression" => return self.call(node),
            "generic_function" => self.type_application(node)?,
            "block" => return Ok(self.block(&node.named_children().collect::<Vec<_>>(), node.span)),
            "case_block" if !node.has("case_clause") => ExprKind::Block(Vec::new()),
            "case_block" => ExprKind::Cases(self.each(node.named_children(), Self::case)?),
            "if_expression" => self.conditional(node)?,
            "lambda_expression" => return self.lambda(node, &[]),
            "method_value" => ExprKind::MethodValue(Box::new(self.expression(first_child(node)?)?)),
            "assignment_expression" => {
                let target = self.expression(required(node, "left")?)?;
                ExprKind::Assign(Box::new(target), self.boxed(required(node, "right")?)?)
            }
            "ascription_expression" => self.ascription(node)?,
            "instance_expression" => self.instance(node)?,
            "while_expression" => ExprKind::While(self.condition(node)?, self.boxed(required(node, "body")?)?),
            "for_expression" => self.comprehension(node)?.kind,
            "return_expression" => {
                self.returns += 1;
                ExprKind::Return(self.optional(node.named_children().next(), Self::boxed)?)
            }
            "throw_expression" => {
                // The operand is dropped, but it must be well formed, and must not keep the `throw` from happening.
                let returns = self.returns;
                self.boxed(first_child(node)?)?;
                if self.returns == returns {
                    ExprKind::Throw
                } else {
                    ExprKind::Unsupported(Unsupported::ReturnInThrow)
                }
            }
            "null_literal" => ExprKind::Unsupported(Unsupported::Null),
            "try_expression" => ExprKind::Unsupported(Unsupported::Try),
            "do_while_expression" => ExprKind::Unsupported(Unsupported::DoWhile),
            "vararg" => ExprKind::Spread(Box::new(self.expression(first_child(node)?)?)),
            _ => return Err(unexpected(node)),
        };
        Ok(Expr { kind, span: node.span })
    }

    fn selection(&mut self, node: &ParseNode) -> Built<Expr> {
        let receiver = self.expression(required(node, "value")?)?;
        let field = required(node, "field")?;
        let kind = match (field.token.symbol(), &receiver.kind) {
            ("this", ExprKind::Name(class)) => ExprKind::This(Some(class.clone())),
            ("super", _) => ExprKind::Unsupported(Unsupported::OuterSuper),
            (_, ExprKind::Super(None)) if field.token.kind == TokenKind::ParentName => {
                ExprKind::Super(Some(self.name(field)?))
            }
            _ => return Ok(receiver.select(self.name(field)?)),
        };
        Ok(Expr { kind, span: node.span })
    }

    fn type_application(&mut self, node: &ParseNode) -> Built<ExprKind> {
        let function = self.expression(required(node, "function")?)?;
        let types = self.each(required(node, "type_arguments")?.named_children(), Self::ty)?;
        Ok(ExprKind::TypeApply(Box::new(function), types))
    }

    fn call(&mut self, node: &ParseNode) -> Built<Expr> {
        let function = required(node, "function")?;
        let arguments = required(node, "arguments")?;
        if function.kind == "identifier" && function.token.kind == TokenKind::Interpolator {
            let kind = match function.token.text(self.source) {
                "s" => ExprKind::Interpolation(self.each(arguments.named_children(), Self::full_expression)?),
                _ => ExprKind::Unsupported(Unsupported::Interpolator),
            };
            return Ok(Expr { kind, span: node.span });
        }
        if let Some(keyword) = function.field("field")
            && matches!(keyword.token.kind, TokenKind::Symbol("match") | TokenKind::Match(_))
        {
            let scrutinee = self.expression(required(function, "value")?)?;
            return self.match_on(scrutinee, keyword, arguments);
        }
        let function = self.expression(function)?;
        let arguments = self.arguments(arguments)?;
        Ok(function.apply(arguments, node.span))
    }

    pub(super) fn arguments(&mut self, node: &ParseNode) -> Built<Arguments> {
        if node.kind != "arguments" {
            return Ok(Arguments::positional(ArgumentStyle::Plain, vec![self.expression(node)?]));
        }
        let style = if node.has("using") { ArgumentStyle::Using } else { ArgumentStyle::Plain };
        Ok(Arguments { fills_block: false, style, args: self.each(node.named_children(), Self::argument)? })
    }

    fn argument(&mut self, node: &ParseNode) -> Built<Argument> {
        let value = self.full_expression(node)?;
        // `f(a = _)` names no parameter, since the assignment has become a function.
        Ok(match (node.field("left"), value.kind) {
            (Some(name), ExprKind::Assign(_, value))
                if node.kind == "assignment_expression" && name.kind == "identifier" =>
            {
                Argument { name: Some(self.name(name)?), value: *value }
            }
            (_, kind) => Argument { name: None, value: Expr { kind, span: value.span } },
        })
    }

    /// A function literal among the statements takes all that follow as its body.
    fn block(&mut self, nodes: &[&ParseNode], span: Span) -> Expr {
        let lambda = nodes.iter().position(|node| node.kind == "lambda_expression").unwrap_or(nodes.len());
        let mut statements = self.statements(&nodes[..lambda]);
        if let [lambda, rest @ ..] = &nodes[lambda..] {
            let outer = self.placeholders.len();
            match self.lambda(lambda, rest) {
                Ok(_) if let Some(unbound) = self.placeholders.get(outer) => {
                    self.errors.push(Located::new(unbound.name.span, SyntaxError::UnboundPlaceholder));
                }
                Ok(lambda) => statements.push(Statement::Expr(lambda)),
                Err(error) => self.errors.push(error),
            }
        }
        match statements.pop() {
            Some(Statement::Expr(mut only)) if statements.is_empty() => {
                if let ExprKind::Apply(_, arguments) = &mut only.kind {
                    arguments.fills_block = true;
                }
                only
            }
            last => {
                statements.extend(last);
                Expr { kind: ExprKind::Block(statements), span }
            }
        }
    }

    /// The statements after the arrow of a case or a function literal, followed by `more`.
    fn after_arrow(&mut self, node: &ParseNode, more: &[&ParseNode]) -> Expr {
        let after = node.children.iter().skip_while(|child| !matches!(child.kind, "=>" | "?=>"));
        let nodes: Vec<&ParseNode> = after.filter(|child| child.named).chain(more.iter().copied()).collect();
        let span = nodes.iter().map(|node| node.span).reduce(Span::to).unwrap_or(node.span);
        self.block(&nodes, span)
    }

    fn lambda(&mut self, node: &ParseNode, more: &[&ParseNode]) -> Built<Expr> {
        if node.has("type_parameters") || node.has("?=>") {
            return Ok(Expr { kind: ExprKind::Unsupported(Unsupported::PolymorphicFunction), span: node.span });
        }
        let head: Vec<&ParseNode> =
            node.children.iter().take_while(|child| child.kind != "=>").filter(|child| child.named).collect();
        let mut params = match head[..] {
            [bindings] if bindings.kind == "bindings" => self.each(bindings.named_children(), |builder, binding| {
                let ty = builder.optional(binding.field("type"), Self::ty)?;
                Ok(Param::new(builder.name(first_child(binding)?)?, ty))
            })?,
            [name] => vec![Param::new(self.name(name)?, None)],
            [name, ty] => vec![Param::new(self.name(name)?, Some(self.ty(ty)?))],
            _ => return Err(unexpected(node)),
        };
        if node.has("implicit") {
            for param in params.iter_mut() {
                param.modifiers.keywords.push(Modifier::Implicit);
            }
        }
        let last = last_child(node)?;
        // In `f(() => _)` the underscore makes a function of the whole literal.
        let is_placeholder =
            last.kind == "wildcard" && more.is_empty() && node.named_children().count() == head.len() + 1;
        let body = if is_placeholder { self.expression(last)? } else { self.after_arrow(node, more) };
        Ok(Expr { span: node.span.to(body.span), kind: ExprKind::Lambda(params, Box::new(body)) })
    }

    fn case(&mut self, node: &ParseNode) -> Built<Case> {
        let pattern = self.pattern(required(node, "pattern")?)?;
        let guard = self.optional(node.child("guard"), Self::guard)?;
        Ok(Case { pattern, guard, body: self.after_arrow(node, &[]) })
    }

    pub(super) fn guard(&mut self, node: &ParseNode) -> Built<Expr> {
        self.full_expression(first_child(node)?)
    }

    fn condition(&mut self, node: &ParseNode) -> Built<Box<Expr>> {
        self.boxed(required(node, "condition")?)
    }

    fn conditional(&mut self, node: &ParseNode) -> Built<ExprKind> {
        let consequence = required(node, "consequence")?;
        let alternative = node.field("alternative");
        let condition = self.condition(node)?;
        let mut then = self.boxed(consequence)?;
        let mut otherwise = self.optional(alternative, Self::boxed)?;
        // An `else` belongs to the nearest `if` that lacks one.
        let mut inner_node = consequence;
        let mut inner = &mut *then;
        while inner_node.kind == "if_expression" && otherwise.is_some() {
            let ExprKind::If(_, _, inner_otherwise) = &mut inner.kind else { break };
            match (inner_otherwise, inner_node.field("alternative")) {
                (Some(next), Some(next_node)) => (inner_node, inner) = (next_node, next),
                (missing, _) => {
                    *missing = otherwise.take();
                    break;
                }
            }
        }
        Ok(ExprKind::If(condition, then, otherwise))
    }

    fn ascription(&mut self, node: &ParseNode) -> Built<ExprKind> {
        let value = Box::new(self.expression(first_child(node)?)?);
        if node.has("annotation") {
            return Ok(ExprKind::Annotated(value, self.modifiers(node)?.annotations));
        }
        let types = self.each(node.named_children().skip(1), Self::ty)?;
        let arrow = |result: Type, param: Type| Type {
            span: param.span.to(result.span),
            kind: TypeKind::Function(super::types::parameter_types(param), Box::new(result)),
        };
        let ty = types.into_iter().rev().reduce(arrow).ok_or_else(|| unexpected(node))?;
        if matches!(ty.kind, TypeKind::Repeated(_)) {
            return Ok(ExprKind::Spread(value));
        }
        if matches!(&value.kind, ExprKind::Name(name) if self.is_last_placeholder(name)) {
            self.placeholders.last_mut().expect("it was just seen").ty = Some(ty.clone());
        }
        Ok(ExprKind::Ascribe(value, ty))
    }

    fn instance(&mut self, node: &ParseNode) -> Built<ExprKind> {
        if node.has("early_defs") {
            return Ok(ExprKind::Unsupported(Unsupported::EarlyDefinition));
        }
        let last = last_child(node)?;
        let body = (last.kind == "template_body").then_some(last);
        let (mut parents, body) =
            self.parents(node.named_children().filter(|child| child.kind != "template_body"), body)?;
        if body.is_none() && parents.len() == 1 {
            return Ok(ExprKind::New(Box::new(parents.remove(0))));
        }
        if body.is_none() && parents.is_empty() {
            return Err(Located::new(node.span, SyntaxError::NewWithoutClass));
        }
        let name = self.fresh_name("anonymous", node.token.span);
        let mut class =
            Class { parents, ..Class::new(Modifiers::of(&[Modifier::Anonymous]), ClassForm::Class, name, node.span) };
        self.template(body, &mut class)?;
        Ok(ExprKind::Anonymous(Box::new(class)))
    }
}
