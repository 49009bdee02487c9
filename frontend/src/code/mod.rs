//! Questions about the program as the user wrote it: the typed tree before any desugaring, and its text.

mod contracts;
mod route;
mod symbols;

use std::ops::Range;

use crate::tree::walk::{children, subexpressions};
use crate::tree::{Call, Expr, ExprKind as E, Function, Owner, Program, VariableId};
use ferritic_source::{Sources, Span};
use itertools::Itertools;

pub use contracts::Contracts;
pub use route::{Event, Route};
pub use symbols::Symbol;

/// In characters.
const LONGEST_QUOTE: usize = 100;

#[derive(Clone, Copy)]
pub struct Code<'a> {
    pub tree: &'a Program,
    pub sources: &'a Sources,
}

impl<'a> Code<'a> {
    /// On one line, cut short, and without parentheses that only group it.
    pub fn quote(&self, span: Span) -> String {
        one_line(self.sources.text(span))
    }

    pub fn is_users(&self, span: Span) -> bool {
        !self.sources.file(span.file).embedded
    }

    pub fn children(&self, expr: &'a Expr) -> Vec<&'a Expr> {
        children(self.tree, expr)
    }

    pub fn subexpressions(&self, expr: &'a Expr) -> impl Iterator<Item = &'a Expr> + use<'a> {
        subexpressions(self.tree, expr)
    }

    /// The functions that are not local.
    pub fn functions(&self) -> impl Iterator<Item = &'a Function> + use<'a> {
        self.tree.functions().map(|(_, function)| function).filter(|function| function.owner != Owner::Local)
    }

    /// A clause of the callee, with the call's arguments in place of the parameters.
    pub fn at_call(&self, clause: &'a Expr, call: &'a Call, result: Option<(VariableId, Span)>) -> String {
        let params = self.tree[call.function].params.iter().copied();
        let args = params.zip(call.args.iter().map(|arg| arg.span)).chain(result).collect_vec();
        let receiver = call.receiver.as_deref().filter(|receiver| !matches!(bare(receiver).kind, E::This));
        self.substituted(clause, &args, receiver.map(|receiver| receiver.span))
    }

    /// The text of an expression, with other text in place of some variables and of `this`.
    pub fn substituted(&self, expr: &'a Expr, variables: &[(VariableId, Span)], this: Option<Span>) -> String {
        let operand = |span: Span| as_operand(self.quote(span));
        let is_unwritten = |it: &Expr| matches!(bare(it).kind, E::This) && self.sources.text(it.span) != "this";
        let replacement = |part: &Expr| -> Option<(Range<u32>, String)> {
            let (Span { start, end, .. }, text) = (part.span, self.sources.text(part.span));
            match &part.kind {
                E::Variable(read) if text == self.tree[*read].name || text == "_" => {
                    let (_, value) = variables.iter().find(|(variable, _)| variable == read)?;
                    let before = self.sources.text(Span { end: start, ..expr.span }).trim_end();
                    let after = self.sources.text(Span { start: end, ..expr.span }).trim_start();
                    let is_whole =
                        before.ends_with(['(', ',']) && after.starts_with([')', ',']) || part.span == expr.span;
                    Some((start..end, if is_whole { self.quote(*value) } else { operand(*value) }))
                }
                E::This if text == "this" => Some((start..end, operand(this?))),
                E::Field(of, ..) | E::Call(Call { receiver: Some(of), .. }) if is_unwritten(of) => {
                    Some((start..start, operand(this?) + "."))
                }
                _ => None,
            }
        };
        let inside = self.subexpressions(expr).filter(|part| expr.span.contains(part.span));
        let (mut text, mut done) = (String::new(), expr.span.start);
        for (range, new) in inside.filter_map(replacement).unique().sorted_by_key(|(range, _)| range.start) {
            if range.start >= done {
                text = text + self.sources.text(Span { start: done, end: range.start, ..expr.span }) + &new;
                done = range.end;
            }
        }
        one_line(&(text + self.sources.text(Span { start: done, ..expr.span })))
    }
}

/// Without the wrappers that the user did not write, and the braces around a single expression.
pub fn bare(mut expr: &Expr) -> &Expr {
    loop {
        expr = match &expr.kind {
            E::Upcast(inner) => inner,
            E::Block(statements, result) if statements.is_empty() => result,
            _ => return expr,
        }
    }
}

fn ungrouped(text: &str) -> &str {
    let Some(inner) = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')) else { return text };
    let mut depth = 0;
    let is_one_group = inner.chars().all(|character| {
        depth += nesting(character);
        depth > 0 || depth == 0 && character != ','
    });
    if is_one_group && !inner.is_empty() { inner.trim() } else { text }
}

fn nesting(character: char) -> i32 {
    i32::from("([{".contains(character)) - i32::from(")]}".contains(character))
}

fn one_line(text: &str) -> String {
    let line = ungrouped(text).lines().map(str::trim).take(LONGEST_QUOTE).join(" ");
    match line.char_indices().nth(LONGEST_QUOTE) {
        Some((end, _)) => format!("{}...", &line[..end]),
        None => line,
    }
}

/// In parentheses, unless it is a name, a path or a call.
pub fn as_operand(text: String) -> String {
    let mut depth = 0;
    let is_loose = text.chars().any(|character| {
        depth += nesting(character);
        depth == 0 && !character.is_alphanumeric() && !"._)]}".contains(character)
    });
    if is_loose { format!("({text})") } else { text }
}
