//! Hover and go to definition. While the text has errors, they answer from its last version that had none.

use ferritic_explain::render::counted;
use ferritic_explain::report::{Report, Status, Verdict, worst_status};
use ferritic_frontend::code::{Code, Contracts, Symbol};
use ferritic_frontend::tree::Function;
use ferritic_source::{FileId, Span};
use itertools::Itertools;
use lsp_types::{Hover, HoverContents, Location, MarkupContent, MarkupKind, Position};

use super::document::Document;
use super::files::Files;
use super::text::{self, Edit};

/// The analysis, and the place in its text of the word at a position.
fn word_at(document: &Document, position: Position) -> Option<(&Report, Code<'_>, Span)> {
    let (analysis, offset) = (document.analysis.as_ref()?, text::offset(&document.text, position));
    let back = Edit::between(&document.text, &analysis.compilation.sources.file(FileId(0)).text);
    let (at, code) = (back.moved(&(offset..offset + 1))?, analysis.compilation.code()?);
    // A cursor between characters may stand just after the word.
    let starts = [at.start, at.start.saturating_sub(1)];
    Some((
        &analysis.report,
        code,
        starts.into_iter().find_map(|start| code.word_at(Span::new(FileId(0), start, start)))?,
    ))
}

pub(super) fn definition(document: &Document, position: Position, files: &Files) -> Option<Location> {
    let (_, code, word) = word_at(document, position)?;
    let span = code.definition(code.symbol(word)?);
    if span.file != FileId(0) {
        return files.locate(code.sources, &document.uri, span);
    }
    let now = Edit::between(&code.sources.file(FileId(0)).text, &document.text).moved(&text::bytes(span))?;
    Some(Location::new(document.uri.clone(), text::range(&document.text, &now)))
}

pub(super) fn hover(document: &Document, position: Position) -> Option<Hover> {
    let (report, code, word) = word_at(document, position)?;
    let value = match code.symbol(word) {
        Some(symbol @ Symbol::Function(function)) => {
            let lines = std::iter::once(code.declaration(symbol)).chain(clauses(report, code, function)).join("\n  ");
            format!("{}\n\n{}", fenced(&lines), verdict(document, code, function))
        }
        Some(symbol) => fenced(&code.declaration(symbol)),
        None => fenced(&code.type_text(&code.route(word)?.end().ty)),
    };
    Some(Hover { contents: HoverContents::Markup(MarkupContent { kind: MarkupKind::Markdown, value }), range: None })
}

fn fenced(scala: &str) -> String {
    let longest_run = scala.split(|it| it != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    format!("{fence}scala\n{scala}\n{fence}")
}

fn clauses(report: &Report, code: Code, function: &Function) -> Vec<String> {
    let contracts = Contracts::of(function);
    let requires = contracts.requires.iter().map(|condition| format!("require({})", code.quote(condition.span)));
    let inferred = report.measures.iter().find(|it| it.location.span() == Some(function.name_span));
    let inferred = inferred.map(|it| format!("decreases({})  // inferred", it.scala.as_ref().unwrap_or(&it.measure)));
    let ensures = contracts.ensures.iter().map(|(result, condition)| {
        let (name, text) = (result.map(|it| &code.tree[it]), code.quote(condition.span));
        match name.map(|it| Some(&it.name).filter(|name| code.sources.text(it.span).starts_with(*name))) {
            Some(Some(name)) => format!("ensuring({name} => {text})"),
            Some(None) => format!("ensuring({text})"),
            None => format!("({text}).holds"),
        }
    });
    requires.chain(inferred.or(contracts.decreases.map(|clause| code.quote(clause.span)))).chain(ensures).collect()
}

fn verdict(document: &Document, code: Code, function: &Function) -> String {
    let report = match document.current().map(|analysis| &analysis.report) {
        _ if !code.is_users(function.span) => return "From the library.".into(),
        Some(report) if report.verdict != Verdict::Rejected => report,
        _ => return "Not verified since the last edit.".into(),
    };
    let is_within = |span: Option<Span>| span.is_some_and(|span| function.span.contains(span));
    let vcs = report.vcs.iter().filter(|vc| is_within(vc.location.span())).collect_vec();
    let mut sentences = vec![match (vcs.len(), vcs.iter().filter(|vc| vc.status != Status::Valid).count()) {
        (0, _) => "No conditions.".to_string(),
        (all, 0) => format!("**valid**: {}.", counted(all, "condition")),
        (all, open) => format!("**{}**: {open} of {} not proved.", worst_status(vcs), counted(all, "condition")),
    }];
    let trusted = report.assumptions.iter().filter(|it| is_within(it.location.span()));
    sentences.extend(trusted.map(|it| format!("Trusted: {}.", it.reason)).unique());
    let inductions = report.inductions.iter().filter(|it| it.function == function.qualified_name);
    sentences.extend(inductions.map(|it| format!("Proved by induction {}.", it.scheme)));
    let dependences = report.dependences.iter().filter(|it| it.function == function.qualified_name);
    sentences
        .extend(dependences.map(|it| format!("It stands on `{}`, which is not verified.", it.stands_on.join("`, `"))));
    sentences.extend((!report.termination_checked).then(|| "Termination was not checked.".into()));
    sentences.extend((!report.contracts_checked).then(|| "Only termination was checked.".into()));
    sentences.join(" ")
}
