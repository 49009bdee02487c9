//! Scala's precedence and associativity, applied to a flat chain of operands and operators.

use ferritic_source::Located;

use super::{Lowered, Lowering, unexpected};
use crate::error::SyntaxError;
use crate::parse::concrete::Node;
use crate::parse::lexer::is_operator_character;
use crate::syntax::{Argument, ArgumentStyle, Arguments, Expr, ExprKind, Name};

/// Builds `first op operand op operand ..` with `join`.
pub(super) fn associate<T>(first: T, rest: Vec<(Name, T)>, join: impl Fn(T, Name, T) -> T) -> Lowered<T> {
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
pub(super) fn flatten<'n, 't>(node: &'n Node<'t>, kinds: &[&str], chain: &mut Vec<&'n Node<'t>>) {
    if kinds.contains(&node.kind) {
        node.children.iter().for_each(|child| flatten(child, kinds, chain));
    } else {
        chain.push(node);
    }
}

fn nests_right(operator: &Name) -> bool {
    operator.text.ends_with(':')
}

fn precedence(operator: &str) -> u8 {
    let first = operator.chars().next().unwrap_or('a');
    match first {
        _ if !is_operator_character(first) => 1,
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

/// An operand, and whether it is a list in parentheses, which an operator takes as several arguments.
type Operand = (Expr, bool);

impl Lowering<'_> {
    pub(super) fn operator_chain(&mut self, node: &Node) -> Lowered<Expr> {
        let mut chain = Vec::new();
        flatten(node, &["infix_expression", "postfix_expression", "prefix_expression"], &mut chain);
        let mut items = &chain[..];
        let mut first = self.operand(&mut items)?;
        let mut rest = Vec::new();
        while let [operator, after @ ..] = items {
            items = after;
            if operator.token.symbol() == "match" {
                let [cases, after @ ..] = items else { return Err(unexpected(operator)) };
                items = after;
                let (scrutinee, _) = associate(first, std::mem::take(&mut rest), infix)?;
                let mut matched = self.expression(cases)?;
                attach_scrutinee(&mut matched, scrutinee)?;
                first = (matched, false);
            } else if items.is_empty() {
                return Ok(associate(first, rest, infix)?.0.select(self.name(operator)?));
            } else {
                rest.push((self.name(operator)?, self.operand(&mut items)?));
            }
        }
        Ok(associate(first, rest, infix)?.0)
    }

    fn operand(&mut self, items: &mut &[&Node]) -> Lowered<Operand> {
        let (first, rest) = items.split_first().expect("the caller saw an item");
        *items = rest;
        let is_prefix =
            first.span == first.token.span && matches!(first.token.text(self.source), "+" | "-" | "!" | "~");
        let Some((&second, rest)) = rest.split_first().filter(|_| is_prefix) else {
            return Ok((self.expression(first)?, first.kind == "tuple_expression"));
        };
        *items = rest;
        let operator = self.name(first)?;
        let operand = self.expression(second)?;
        Ok((operand.select(Name::new(format!("unary_{}", operator.text), operator.span)), false))
    }
}

fn infix((left, _): Operand, operator: Name, (right, is_list): Operand) -> Operand {
    let span = left.span.to(right.span);
    if nests_right(&operator) {
        let arguments = Arguments::positional(ArgumentStyle::LeftOperand, vec![left]);
        return (right.select(operator).apply(arguments, span), false);
    }
    let values = match right.kind {
        ExprKind::Tuple(values) if is_list => values,
        _ => vec![right],
    };
    let args = values.into_iter().map(|value| Argument { name: None, value }).collect();
    (left.select(operator).apply(Arguments { style: ArgumentStyle::Infix, args }, span), false)
}

/// Turns `{ cases }.rest` into `(scrutinee match { cases }).rest`.
pub(super) fn attach_scrutinee(matched: &mut Expr, scrutinee: Expr) -> Lowered<()> {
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
