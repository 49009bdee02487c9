//! Works out where a `decreases` clause and its import go in a text, so that the result looks as if the user wrote it.
//!
//! The clause follows the layout that it finds: its own line or a shared one, braces or indentation, and the file's kind
//! of line break.

use std::ops::Range;

use ferritic_frontend::code::bare;
use ferritic_frontend::tree::{Expr, ExprKind, Statement};
use ferritic_source::Span;

use crate::text::bytes;

/// New text for a range of bytes.
pub(crate) struct Replacement {
    pub range: Range<usize>,
    pub text: String,
}

/// Puts the clause after the opening `require`s, or first in the body, which gets braces if it needs them. `whole` is the
/// function or the loop that has this body.
pub(crate) fn place_clause(text: &str, whole: Span, body: &Expr, clause: &str) -> Replacement {
    let newline = line_break(text);
    let on_line_after = |offset, indent| insertion(line_end(text, offset), format!("{newline}{indent}{clause}"));
    let statements = if let ExprKind::Block(statements, _) = &bare(body).kind { &statements[..] } else { &[] };

    if let Some(require) = last_opening_require(statements) {
        if !is_last_on_line(text, require.end) {
            return insertion(require.end, format!("; {clause}"));
        }
        return on_line_after(require.end, indentation(text, require.start));
    }

    let Range { start, end } = bytes(body.span);
    let heading_end = text[..start].trim_end().len();
    if let Some(inside) = after_opening_brace(text, start) {
        if !is_last_on_line(text, inside) {
            return insertion(inside, format!(" {clause};"));
        }
        let first_code = text.len() - text[line_end(text, inside)..].trim_start().len();
        return on_line_after(inside, indentation(text, first_code));
    }

    let outer = indentation(text, whole.start as usize);
    let shares_line_with_heading = line_start(text, start) <= heading_end;
    if shares_line_with_heading {
        // Indenting the lines of a string literal would change it.
        let code = &text[start..end];
        let code = if code.contains("\"\"\"") { code.into() } else { code.replace('\n', "\n  ") };
        let block = format!("{{{newline}{outer}  {clause}{newline}{outer}  {code}{newline}{outer}}}");
        return Replacement { range: start..end, text: block };
    }

    let inner = indentation(text, start);
    // Statements with no brace before them are a block by their indentation, which can take one more.
    if !statements.is_empty() {
        return on_line_after(heading_end, inner);
    }
    let code = &text[heading_end..end];
    Replacement { range: heading_end..end, text: format!(" {{{newline}{inner}{clause}{code}{newline}{outer}}}") }
}

/// Puts the import before the first other one, or else after the package clauses.
pub(crate) fn place_import(text: &str) -> Replacement {
    let mut offset = 0;
    let mut line_start = 0;
    for line in text.split_inclusive('\n') {
        if line.starts_with("import ") {
            offset = line_start;
            break;
        }
        line_start += line.len();
        if line.starts_with("package ") && !line.starts_with("package object") {
            offset = line_start;
        }
    }
    insertion(offset, format!("import stainless.lang.decreases{}", line_break(text)))
}

fn insertion(offset: usize, text: String) -> Replacement {
    Replacement { range: offset..offset, text }
}

fn last_opening_require(statements: &[Statement]) -> Option<Range<usize>> {
    let requires = statements.iter().map_while(|statement| match statement {
        Statement::Expr(Expr { kind: ExprKind::Require(_), span, .. }) => Some(bytes(*span)),
        _ => None,
    });
    requires.last()
}

/// The span of a body may or may not have its braces in it.
fn after_opening_brace(text: &str, body_start: usize) -> Option<usize> {
    if text[body_start..].starts_with('{') {
        return Some(body_start + 1);
    }
    let heading = text[..body_start].trim_end();
    heading.ends_with('{').then_some(heading.len())
}

/// Whether at most a comment follows on the line.
fn is_last_on_line(text: &str, offset: usize) -> bool {
    let rest = text[offset..line_end(text, offset)].trim_start();
    rest.is_empty() || rest.starts_with("//")
}

pub(crate) fn line_start(text: &str, offset: usize) -> usize {
    text[..offset].rfind('\n').map_or(0, |line_break| line_break + 1)
}

fn line_end(text: &str, offset: usize) -> usize {
    text[offset..].find(['\r', '\n']).map_or(text.len(), |length| offset + length)
}

/// Of the line that holds the offset.
fn indentation(text: &str, offset: usize) -> &str {
    let line = &text[line_start(text, offset)..];
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

fn line_break(text: &str) -> &'static str {
    if text.contains("\r\n") { "\r\n" } else { "\n" }
}
