//! Answers questions about the program as the user wrote it, from its typed tree and its source text.
//!
//! Reports and the language server must speak of the user's code, not of what desugaring makes of it. They ask here for
//! the text of an expression, the contracts of a function, the way to a position, and the symbol under a cursor.

mod contracts;
mod route;
mod symbols;

pub use contracts::Contracts;
use ferritic_source::{Sources, Span};
use itertools::Itertools;
pub use route::{Event, Route};
pub use symbols::Symbol;

use crate::tree::walk::{children, subexpressions};
use crate::tree::{Call, Expr, ExprKind as E, Function, Owner, Program, VariableId};

/// How many characters of the source a quote may have.
const LONGEST_QUOTE: usize = 100;

/// A typed tree from before any desugaring, with the files that its spans point into.
#[derive(Clone, Copy)]
pub struct Code<'a> {
    pub tree: &'a Program,
    pub sources: &'a Sources,
}

impl<'a> Code<'a> {
    /// The text at `span` on one line, cut short, and without parentheses that only group it.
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

    /// The text of a clause of the callee, with the call's arguments in place of the parameters. For a postcondition,
    /// `result` is its variable and the span of the text to put in its place.
    pub fn at_call(&self, clause: &'a Expr, call: &'a Call, result: Option<(VariableId, Span)>) -> String {
        let params = self.tree[call.function].params.iter().copied();
        let args = params.zip(call.args.iter().map(|arg| arg.span)).chain(result).collect_vec();
        let receiver = call.receiver.as_deref().filter(|receiver| !matches!(bare(receiver).kind, E::This));
        self.substituted(clause, &args, receiver.map(|receiver| receiver.span))
    }

    /// The text of an expression, with other text in place of some variables and of `this`.
    pub fn substituted(&self, expr: &'a Expr, variables: &[(VariableId, Span)], this: Option<Span>) -> String {
        let inside = self.subexpressions(expr).filter(|part| expr.span.contains(part.span));
        let edits = inside.filter_map(|part| self.replacement(part, expr.span, variables, this));
        let mut text = String::new();
        let mut copied_to = expr.span.start;
        for edit in edits.unique().sorted_by_key(|edit| edit.start) {
            if edit.start >= copied_to {
                text += self.sources.text(Span { start: copied_to, end: edit.start, ..expr.span });
                text += &edit.text;
                copied_to = edit.end;
            }
        }
        text += self.sources.text(Span { start: copied_to, ..expr.span });
        one_line(&text)
    }

    /// How [`Code::substituted`] changes the text of one `part` of the expression at `whole`.
    fn replacement(
        &self,
        part: &Expr,
        whole: Span,
        variables: &[(VariableId, Span)],
        this: Option<Span>,
    ) -> Option<Splice> {
        let Span { start, end, .. } = part.span;
        let written = self.sources.text(part.span);
        let operand = |span: Span| as_operand(self.quote(span));
        let is_implied_this =
            |receiver: &Expr| matches!(bare(receiver).kind, E::This) && self.sources.text(receiver.span) != "this";
        match &part.kind {
            E::Variable(read) if written == self.tree[*read].name || written == "_" => {
                let &(_, value) = variables.iter().find(|(variable, _)| variable == read)?;
                let before = self.sources.text(Span { end: start, ..whole }).trim_end();
                let after = self.sources.text(Span { start: end, ..whole }).trim_start();
                let is_argument = before.ends_with(['(', ',']) && after.starts_with([')', ',']);
                let text = if is_argument || part.span == whole { self.quote(value) } else { operand(value) };
                Some(Splice { start, end, text })
            }
            E::This if written == "this" => Some(Splice { start, end, text: operand(this?) }),
            E::Field(receiver, ..) | E::Call(Call { receiver: Some(receiver), .. }) if is_implied_this(receiver) => {
                Some(Splice { start, end: start, text: operand(this?) + "." })
            }
            _ => None,
        }
    }
}

/// New text for a range of bytes in the source.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Splice {
    start: u32,
    end: u32,
    text: String,
}

/// The expression without the upcasts around it, which the user did not write, and without needless braces.
pub fn bare(mut expr: &Expr) -> &Expr {
    loop {
        expr = match &expr.kind {
            E::Upcast(inner) => inner,
            E::Block(statements, result) if statements.is_empty() => result,
            _ => return expr,
        }
    }
}

/// `a + b` for `(a + b)`. Both `(a, b)` and `(a) + (b)` stay as they are.
fn ungrouped(text: &str) -> &str {
    let Some(inner) = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')) else { return text };
    let mut depth = 0;
    let is_one_group = inner.chars().all(|character| {
        depth += nesting(character);
        depth > 0 || depth == 0 && character != ','
    });
    if is_one_group && !inner.is_empty() { inner.trim() } else { text }
}

/// 1 for an opening bracket, -1 for a closing one, and otherwise 0.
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

/// The text in parentheses, unless it is a name, a path or a call.
pub fn as_operand(text: String) -> String {
    let mut depth = 0;
    let is_loose = text.chars().any(|character| {
        depth += nesting(character);
        depth == 0 && !character.is_alphanumeric() && !"._)]}".contains(character)
    });
    if is_loose { format!("({text})") } else { text }
}
