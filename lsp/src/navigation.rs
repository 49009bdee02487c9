//! Hover, and go to definition.
//!
//! In a definition that is set aside, both answer from the last version of the text that had no errors. A position is
//! carried to that version and back, so they work anywhere but in the part that was edited.

use std::sync::Arc;

use ferritic_explain::Analysis;
use ferritic_explain::render::counted;
use ferritic_explain::report::{Condition, Location, Report, Status, worst_status};
use ferritic_frontend::code::{Code, Contracts, Symbol};
use ferritic_frontend::tree::{Expr, Function, VariableId};
use ferritic_source::Span;
use itertools::Itertools;
use lsp_types::{Hover, HoverContents, MarkupContent, MarkupKind, Position};

use crate::document::Document;
use crate::files::{DOCUMENT, FileLocator};
use crate::text::{self, TextChange};

pub(crate) fn definition(
    document: &Document,
    position: Position,
    locator: &FileLocator,
) -> Option<lsp_types::Location> {
    let code = analysis_for(document, position)?.compilation.code()?;
    let span = code.definition(code.symbol(word_at(document, code, position)?)?);
    if span.file != DOCUMENT {
        return locator.locate(code.sources, &document.uri, span);
    }
    let to_present = TextChange::between(&code.sources.file(DOCUMENT).text, &document.text);
    let range = text::range(&document.text, &to_present.moved(&text::bytes(span))?);
    Some(lsp_types::Location::new(document.uri.clone(), range))
}

/// A function is shown with its contract and its verdict, any other name with its declaration, and the rest with its type.
pub(crate) fn hover(document: &Document, position: Position) -> Option<Hover> {
    let analysis = analysis_for(document, position)?;
    let code = analysis.compilation.code()?;
    let word = word_at(document, code, position)?;
    let value = match code.symbol(word) {
        Some(symbol @ Symbol::Function(function)) => {
            let mut lines = vec![code.declaration(symbol)];
            lines.extend(contract_clauses(&analysis.report, code, function));
            format!("{}\n\n{}", code_block(&lines.join("\n  ")), verification_state(document, analysis, code, function))
        }
        Some(symbol) => code_block(&code.declaration(symbol)),
        None => code_block(&code.type_text(&code.route(word)?.end().ty)),
    };
    Some(Hover { contents: HoverContents::Markup(MarkupContent { kind: MarkupKind::Markdown, value }), range: None })
}

fn analysis_for(document: &Document, position: Position) -> Option<&Analysis> {
    let latest = document.analysis.as_ref()?;
    let word = word_at(document, latest.compilation.code()?, position);
    let is_kept = |word: Span| !latest.report.set_aside.iter().any(|it| it.extent.contains(word));
    if latest.report.errors.is_empty() || latest.report.has_verified() && word.is_some_and(is_kept) {
        return Some(latest);
    }
    document.whole_analysis.as_ref().or(Some(latest))
}

/// Takes a position in the present text to the span of its word in the text that was analysed.
fn word_at(document: &Document, code: Code, position: Position) -> Option<Span> {
    let offset = text::offset(&document.text, position);
    let to_analysed = TextChange::between(&document.text, &code.sources.file(DOCUMENT).text);
    let offset = to_analysed.moved(&(offset..offset + 1))?.start;
    let word_at_offset = |offset| code.word_at(Span::new(DOCUMENT, offset, offset));
    // A cursor between characters may stand just after the word.
    word_at_offset(offset).or_else(|| word_at_offset(offset.saturating_sub(1)))
}

/// In Markdown, with a fence that is longer than any run of backticks in the code.
fn code_block(scala: &str) -> String {
    let longest_run = scala.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    format!("{fence}scala\n{scala}\n{fence}")
}

fn contract_clauses(report: &Report, code: Code, function: &Function) -> Vec<String> {
    let contracts = Contracts::of(function);
    let mut clauses = Vec::new();
    for condition in &contracts.requires {
        clauses.push(format!("require({})", code.quote(condition.span)));
    }
    if let Some(inferred) = report.measures.iter().find(|measure| measure.location.span() == Some(function.name_span)) {
        clauses.push(format!("decreases({})  // inferred", inferred.scala.as_ref().unwrap_or(&inferred.measure)));
    } else if let Some(written) = contracts.decreases {
        clauses.push(code.quote(written.span));
    }
    for (result, condition) in &contracts.ensures {
        clauses.push(postcondition(code, *result, condition));
    }
    clauses
}

/// As the user wrote it: under `holds`, with a name for the result, or with a `_` for it.
fn postcondition(code: Code, result: Option<VariableId>, condition: &Expr) -> String {
    let text = code.quote(condition.span);
    let Some(result) = result else { return format!("({text}).holds") };
    let result = &code.tree[result];
    let is_named = code.sources.text(result.span).starts_with(&result.name);
    if is_named { format!("ensuring({} => {text})", result.name) } else { format!("ensuring({text})") }
}

fn verification_state(document: &Document, analysis: &Analysis, code: Code, function: &Function) -> String {
    if !code.is_users(function.span) {
        return "From the library.".into();
    }
    match document.current_analysis().filter(|current| Arc::ptr_eq(&current.compilation, &analysis.compilation)) {
        Some(current) if document.has_run_ended && current.report.has_verified() => {
            verdict_on(function, &current.report)
        }
        _ => "Not verified since the last edit.".into(),
    }
}

/// What was proved of a function, and what that stands on.
fn verdict_on(function: &Function, report: &Report) -> String {
    let is_inside = |location: &Location| location.span().is_some_and(|span| function.span.contains(span));
    let conditions = report.vcs.iter().filter(|condition| is_inside(&condition.location)).collect_vec();
    let mut sentences = vec![summary(&conditions)];

    let assumptions = report.assumptions.iter().filter(|assumed| is_inside(&assumed.location));
    for reason in assumptions.map(|assumed| assumed.reason).unique() {
        sentences.push(format!("Trusted: {reason}."));
    }
    for induction in report.inductions.iter().filter(|induction| induction.function == function.qualified_name) {
        sentences.push(format!("Proved by induction {}.", induction.scheme));
    }
    for dependence in report.dependences.iter().filter(|dependence| dependence.function == function.qualified_name) {
        sentences.push(format!("It stands on `{}`, which is not verified.", dependence.stands_on.join("`, `")));
    }
    if !report.termination_checked {
        sentences.push("Termination was not checked.".into());
    }
    if !report.contracts_checked {
        sentences.push("Only termination was checked.".into());
    }
    sentences.join(" ")
}

fn summary(conditions: &[&Condition]) -> String {
    if conditions.is_empty() {
        return "No conditions.".into();
    }
    let all = counted(conditions.len(), "condition");
    match conditions.iter().filter(|condition| condition.status != Status::Valid).count() {
        0 => format!("**valid**: {all}."),
        unproved => format!("**{}**: {unproved} of {all} not proved.", worst_status(conditions.iter().copied())),
    }
}
