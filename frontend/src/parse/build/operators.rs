//! Applies Scala's precedence and associativity to infix expressions, patterns and types.
//!
//! The grammar's own nesting of operators cannot be trusted, and it sees most of them as one stand-in. So each chain is
//! flattened into its operands and operators, and nested again here.

use ferritic_source::Located;

use super::{Built, SyntaxBuilder, unexpected};
use crate::error::{SyntaxError, Unsupported};
use crate::parse::Dialect;
use crate::parse::concrete::ParseNode;
use crate::parse::lexer::{MatchForm, TokenKind, is_operator_character, starts_name};
use crate::syntax::{Annotation, Argument, ArgumentStyle, Arguments, Expr, ExprKind, Name};

/// Builds `first op operand op operand ..` with `join`.
pub(super) fn associate<T>(first: T, rest: Vec<(Name, T)>, join: impl Fn(T, Name, T) -> T) -> Built<T> {
    let mut waiting: Vec<(T, Name)> = Vec::new();
    let mut current = first;
    for (operator, operand) in rest {
        while let Some((_, previous)) = waiting.last() {
            let (before, after) = (precedence(&previous.text), precedence(&operator.text));
            if before == after && nests_right(previous) != nests_right(&operator) {
                let problem =
                    SyntaxError::MixedAssociativity { left: previous.text.clone(), right: operator.text.clone() };
                return Err(Located::new(operator.span, problem));
            }
            if before < after || before == after && nests_right(&operator) {
                break;
            }
            let (left, previous) = waiting.pop().expect("it was just seen");
            current = join(left, previous, current);
        }
        waiting.push((current, operator));
        current = operand;
    }
    Ok(waiting.into_iter().rev().fold(current, |right, (left, operator)| join(left, operator, right)))
}

/// The operands and operators of a chain of nodes of the given kinds, in order, however the grammar nested them.
pub(super) fn flatten<'n, 't>(node: &'n ParseNode<'t>, kinds: &[&str], chain: &mut Vec<&'n ParseNode<'t>>) {
    if kinds.contains(&node.kind) {
        for child in &node.children {
            flatten(child, kinds, chain);
        }
    } else {
        chain.push(node);
    }
}

fn nests_right(operator: &Name) -> bool {
    operator.text.ends_with(':')
}

/// An operator with a higher number binds more tightly. Assignments such as `+=` are lowest, and then words.
fn precedence(operator: &str) -> u8 {
    let first = operator.chars().next().unwrap_or('a');
    match first {
        _ if starts_name(first) => 1,
        _ if !is_operator_character(first) => 10,
        _ if operator.ends_with('=') && first != '=' && !matches!(operator, "<=" | ">=" | "!=") => 0,
        '|' => 2,
        '^' => 3,
        '&' => 4,
        '=' | '!' => 5,
        '<' | '>' => 6,
        ':' => 7,
        '+' | '-' => 8,
        '*' | '/' | '%' => 9,
        _ => 10,
    }
}

struct Operand {
    expr: Expr,
    /// An infix operator takes what stands in parentheses as a list of arguments. This tells for each whether it is
    /// written as `a = b`, and is empty if there are no parentheses.
    assignments: Vec<bool>,
    /// It is written as `()`.
    is_empty_list: bool,
}

impl Operand {
    fn single(expr: Expr) -> Operand {
        Operand { expr, assignments: Vec::new(), is_empty_list: false }
    }

    fn into_arguments(self) -> Vec<Argument> {
        let values = match self.expr.kind {
            ExprKind::Tuple(values) if self.assignments.len() > 1 => values,
            _ => vec![self.expr],
        };
        let argument = |(at, value): (usize, Expr)| {
            if let ExprKind::Assign(target, value) = &value.kind
                && let ExprKind::Name(name) = &target.kind
                && self.assignments.get(at) == Some(&true)
            {
                return Argument { name: Some(name.clone()), value: Expr::clone(value) };
            }
            Argument { name: None, value }
        };
        values.into_iter().enumerate().map(argument).collect()
    }
}

impl SyntaxBuilder<'_> {
    pub(super) fn operator_chain(&mut self, node: &ParseNode) -> Built<Expr> {
        let mut chain = Vec::new();
        flatten(node, &["infix_expression", "postfix_expression", "prefix_expression"], &mut chain);
        let mut items = &chain[..];
        let mut first = self.operand(&mut items)?;
        let mut rest = Vec::new();
        let dialect = self.dialect;
        let infix = |left, operator, right| infix(left, operator, right, dialect);
        while let [operator, after @ ..] = items {
            items = after;
            if matches!(operator.token.kind, TokenKind::Symbol("match") | TokenKind::Match(_)) {
                let [cases, after @ ..] = items else { return Err(unexpected(operator)) };
                items = after;
                let scrutinee = associate(first, std::mem::take(&mut rest), infix)?.expr;
                first = Operand::single(self.match_on(scrutinee, operator, cases)?);
            } else if items.is_empty() {
                return Ok(associate(first, rest, infix)?.expr.select(self.name(operator)?));
            } else {
                rest.push((self.name(operator)?, self.operand(&mut items)?));
            }
        }
        Ok(associate(first, rest, infix)?.expr)
    }

    /// `cases` may go on with selections and calls, which apply to the whole match.
    pub(super) fn match_on(&mut self, mut scrutinee: Expr, keyword: &ParseNode, cases: &ParseNode) -> Built<Expr> {
        if keyword.token.kind == TokenKind::Match(MatchForm::Annotated) {
            let path = vec![Name::new(keyword.token.text(self.source), keyword.span)];
            let annotation = Annotation { path, args: Vec::new(), span: keyword.span };
            let span = scrutinee.span.to(keyword.span);
            scrutinee = Expr { kind: ExprKind::Annotated(Box::new(scrutinee), vec![annotation]), span };
        }
        let mut matched = self.expression(cases)?;
        attach_scrutinee(&mut matched, scrutinee)?;
        if keyword.token.kind == TokenKind::Match(MatchForm::Inline) {
            matched.kind = match matched.kind {
                ExprKind::Match(scrutinee, cases) => ExprKind::InlineMatch(scrutinee, cases),
                _ => ExprKind::Unsupported(Unsupported::SelectionFromInlineMatch),
            };
        }
        Ok(matched)
    }

    /// Takes one operand, with any prefix operator, from the front of `items`.
    fn operand(&mut self, items: &mut &[&ParseNode]) -> Built<Operand> {
        let (first, rest) = items.split_first().expect("the caller saw an item");
        *items = rest;
        let is_prefix =
            first.span == first.token.span && matches!(first.token.text(self.source), "+" | "-" | "!" | "~");
        if !is_prefix || items.is_empty() {
            let assignments = match first.kind {
                "tuple_expression" | "parenthesized_expression" => {
                    first.named_children().map(|part| part.kind == "assignment_expression").collect()
                }
                _ => Vec::new(),
            };
            return Ok(Operand { expr: self.expression(first)?, assignments, is_empty_list: first.kind == "unit" });
        }
        let second = items[0];
        *items = &items[1..];
        let operator = self.name(first)?;
        let operand = self.expression(second)?;
        let method = Name::new(format!("unary_{}", operator.text), operator.span);
        Ok(Operand::single(operand.select(method)))
    }
}

/// `a op b` is `a.op(b)`, or `b.op(a)` if the operator ends in a colon.
fn infix(left: Operand, operator: Name, right: Operand, dialect: Dialect) -> Operand {
    let span = left.expr.span.to(right.expr.span);
    let (receiver, operand, style) = if nests_right(&operator) {
        // Scala 2 first puts the left operand into a `val`, so it is one value.
        let left = if dialect == Dialect::Scala2 { Operand::single(left.expr) } else { left };
        (right, left, ArgumentStyle::LeftOperand)
    } else {
        (left, right, ArgumentStyle::Infix)
    };
    // For Scala 2, `a op ()` is `a.op()`.
    let is_empty = operand.is_empty_list && style == ArgumentStyle::Infix && dialect == Dialect::Scala2;
    let args = if is_empty { Vec::new() } else { operand.into_arguments() };
    Operand::single(receiver.expr.select(operator).apply(Arguments { fills_block: false, style, args }, span))
}

/// Turns `{ cases }.rest` into `(scrutinee match { cases }).rest`.
fn attach_scrutinee(matched: &mut Expr, scrutinee: Expr) -> Built<()> {
    matched.span = matched.span.to(scrutinee.span);
    match &mut matched.kind {
        ExprKind::Select(inner, _) | ExprKind::Apply(inner, _) | ExprKind::TypeApply(inner, _) => {
            attach_scrutinee(inner, scrutinee)
        }
        ExprKind::Cases(cases) => {
            matched.kind = ExprKind::Match(Box::new(scrutinee), std::mem::take(cases));
            Ok(())
        }
        _ => Err(Located::new(matched.span, SyntaxError::MatchWithoutCases)),
    }
}
