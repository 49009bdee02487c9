//! The code action that writes an inferred measure into the source. An edit is offered only once it has been verified.

use std::ops::Range;

use ferritic_explain::report::{InferredMeasure, Verdict};
use ferritic_explain::{Analysis, Measures, Options, verify};
use ferritic_frontend::code::{Code, Contracts, bare};
use ferritic_frontend::tree::{Expr, ExprKind as E, Statement};
use ferritic_prove::Settings;
use ferritic_source::{FileId, Span};
use itertools::Itertools;

use super::project::Project;
use super::text::bytes;

pub(super) struct Insertion {
    pub title: String,
    /// The last in the text comes first.
    pub edits: Vec<(Range<usize>, String)>,
}

/// One for each function or loop around the offset whose measure was inferred.
pub(super) fn insertions(analysis: &Analysis, project: &Project, offset: usize, options: &Options) -> Vec<Insertion> {
    let (Some(code), here) = (analysis.compilation.code(), Span::new(FileId(0), offset, offset)) else {
        return Vec::new();
    };
    let insertion = |measure: &InferredMeasure| {
        let (whole, body) = measured(code, measure.location.span()?)?;
        let line = line_start(&project.text, whole.start as usize) as u32;
        let owner =
            code.functions().find(|it| it.span.contains(whole) && Span { start: line, ..whole }.contains(here))?;
        let mut options = options.clone();
        options.functions = vec![owner.qualified_name.clone()];
        options.check_measures = Measures::Only;
        options.resource_limit = Settings::from(&options).brief_limits(1_000).resources;
        let mut import = None;
        for clause in measure.spellings.iter().map(|spelling| format!("decreases({spelling})")) {
            let edit = placed(&project.text, whole, body, &clause);
            let tried = |import: &Option<_>| {
                let edits = std::iter::once(edit.clone()).chain(import.clone()).collect_vec();
                (verify(applied(project, &edits).input(), &options), edits)
            };
            let (mut outcome, mut edits) = tried(&import);
            if import.is_none() && outcome.errors.iter().any(|error| error.missing_name() == Some("decreases")) {
                import = Some(importing(&project.text));
                (outcome, edits) = tried(&import);
            }
            if outcome.verdict == Verdict::Valid {
                return Some(Insertion { title: format!("Insert {clause}"), edits });
            }
        }
        None
    };
    analysis.report.measures.iter().filter_map(insertion).collect()
}

/// The function or the loop that the core names by this span, and its body.
fn measured<'a>(code: Code<'a>, name: Span) -> Option<(Span, &'a Expr)> {
    let function = code.tree.functions().map(|(_, function)| function).find(|function| function.name_span == name);
    match function {
        Some(function) => Some((function.span, Contracts::of(function).body?)),
        None => code.route(name)?.steps.into_iter().rev().find_map(|step| match &bare(step).kind {
            E::While { body, .. } => Some((step.span, &**body)),
            _ => None,
        }),
    }
}

fn applied(project: &Project, edits: &[(Range<usize>, String)]) -> Project {
    let mut project = project.clone();
    edits.iter().for_each(|(range, new)| project.text.replace_range(range.clone(), new));
    project
}

fn line_start(text: &str, offset: usize) -> usize {
    text[..offset].rfind('\n').map_or(0, |at| at + 1)
}

fn indentation(text: &str, offset: usize) -> &str {
    let line = &text[line_start(text, offset)..];
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

fn line_break(text: &str) -> &'static str {
    if text.contains("\r\n") { "\r\n" } else { "\n" }
}

/// Puts the clause after the opening `require`s, or first in the body, which gets braces if it needs them.
fn placed(text: &str, whole: Span, body: &Expr, clause: &str) -> (Range<usize>, String) {
    let (newline, Range { start, end }) = (line_break(text), bytes(body.span));
    let statements = if let E::Block(statements, _) = &bare(body).kind { &statements[..] } else { &[] };
    let requires = statements.iter().map_while(|statement| match statement {
        Statement::Expr(Expr { kind: E::Require(_), span, .. }) => Some(bytes(*span)),
        _ => None,
    });
    let line_end = |offset: usize| offset + text[offset..].find(['\r', '\n']).unwrap_or(text.len() - offset);
    let ends_line =
        |offset: usize| text[offset..line_end(offset)].split("//").next().is_some_and(|it| it.trim().is_empty());
    let own_line =
        |after: usize, indent: &str| (line_end(after)..line_end(after), format!("{newline}{indent}{clause}"));
    let before = text[..start].trim_end();
    let brace =
        if text[start..].starts_with('{') { Some(start + 1) } else { before.ends_with('{').then_some(before.len()) };
    let (outer, starts_line) = (indentation(text, whole.start as usize), line_start(text, start) > before.len());
    match (requires.last(), brace) {
        (Some(last), _) if ends_line(last.end) => own_line(last.end, indentation(text, last.start)),
        (Some(last), _) => (last.end..last.end, format!("; {clause}")),
        (None, Some(open)) if ends_line(open) => {
            own_line(open, indentation(text, text.len() - text[line_end(open)..].trim_start().len()))
        }
        (None, Some(open)) => (open..open, format!(" {clause};")),
        (None, None) if starts_line && !statements.is_empty() => own_line(before.len(), indentation(text, start)),
        (None, None) if starts_line => {
            let (inner, code) = (indentation(text, start), &text[before.len()..end]);
            (before.len()..end, format!(" {{{newline}{inner}{clause}{code}{newline}{outer}}}"))
        }
        (None, None) => {
            let is_verbatim = text[start..end].contains("\"\"\"");
            let code = text[start..end].replace('\n', if is_verbatim { "\n" } else { "\n  " });
            (start..end, format!("{{{newline}{outer}  {clause}{newline}{outer}  {code}{newline}{outer}}}"))
        }
    }
}

/// Before the first import, or else after the package clauses.
fn importing(text: &str) -> (Range<usize>, String) {
    let starts = || std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at + 1));
    let is_clause =
        |start: &usize| text[*start..].starts_with("package ") && !text[*start..].starts_with("package object");
    let after_package = starts().rfind(is_clause).and_then(|clause| starts().find(|start| *start > clause));
    let at = starts().find(|start| text[*start..].starts_with("import ")).or(after_package).unwrap_or(0);
    (at..at, format!("import stainless.lang.decreases{}", line_break(text)))
}
