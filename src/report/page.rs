//! One self-contained HTML page for a run. It has no script, and `maud` escapes all text.

use std::iter::Peekable;

use ferritic_source::{FileId, SourceFile};
use ferritic_systemfr::text::Printer;
use indexmap::IndexMap;
use itertools::Itertools;
use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::{Condition, Location, Report, Status, Verdict};
use crate::verify::with_obligations;
use crate::{Input, Options};

/// Browsers stop nesting elements a few hundred deep.
const DEEPEST_FOLD: usize = 100;
const OPEN_LEVELS: usize = 2;

/// A function as the calculus sees it.
struct Core {
    term: String,
    /// Each step with its depth.
    derivation: Vec<(usize, String)>,
}

/// A failure, an error or a warning.
struct Finding<'r> {
    location: &'r Location,
    status: Status,
    title: String,
    details: String,
}

impl Report {
    /// The source coloured by verdict, and each function's conditions, core term and derivation. For those two the
    /// program is checked again, so `input` and `options` must be those of this report's run.
    pub fn to_html(&self, input: Input, options: &Options) -> String {
        let cores = if self.verdict == Verdict::Rejected { Vec::new() } else { cores(input, options) };
        let mut functions: IndexMap<&str, Vec<&Condition>> = IndexMap::new();
        self.vcs.iter().for_each(|vc| functions.entry(&vc.function).or_default().push(vc));
        cores.iter().for_each(|(name, _)| _ = functions.entry(name).or_default());
        let cores = cores.iter().map(|(name, core)| (name.as_str(), core)).into_group_map();
        let findings = self.findings();
        let is_listed = |it: &Location| it.span.is_some() && !self.is_in_library(it);
        let page = html! {
            h1 { "ferritic: " span.badge.(self.verdict) { (self.verdict) } }
            pre { (self.conclusion()) }
            ul {
                @for it in findings.iter().filter(|it| is_listed(it.location)) {
                    li { (self.link(it.location)) " " (it.title) }
                }
            }
            @for it in findings.iter().filter(|it| !is_listed(it.location)) { (it.location.file) (finding(it)) }
            @for (id, file) in self.sources.files().filter(|(_, file)| !file.embedded) {
                h2 { (file.name) }
                (self.listing(id, file, &findings))
            }
            @if !functions.is_empty() { h2 { "Functions" } }
            @for (name, vcs) in &functions {
                (self.function(name, vcs, cores.get(name).map_or(&[], Vec::as_slice)))
            }
        };
        html_document(&format!("ferritic: {}", self.verdict), include_str!("page.css"), page)
    }

    fn findings(&self) -> Vec<Finding<'_>> {
        let messages = [(&self.errors, Status::Invalid, "error"), (&self.warnings, Status::Unknown, "warning")];
        let messages = messages.into_iter().flat_map(|(messages, status, level)| {
            messages.iter().map(move |it| {
                let title = format!("{level}: {}", it.message);
                Finding { location: &it.location, status, title, details: String::new() }
            })
        });
        let failures = self.failures().map(|vc| Finding {
            location: vc.focus(),
            status: vc.status,
            title: vc.headline(),
            details: vc.details(),
        });
        messages.chain(failures).collect()
    }

    fn link(&self, location: &Location) -> Markup {
        match location.span.filter(|_| !self.is_in_library(location)) {
            Some(span) => html! { a href={ "#" (anchor(span.file, location.line)) } { (location) } },
            None => html! { (location) },
        }
    }

    fn listing(&self, id: FileId, file: &SourceFile, findings: &[Finding]) -> Markup {
        let line_of = |location: &Location| location.span.filter(|span| span.file == id).map(|_| location.line);
        let vcs = self.vcs.iter().into_group_map_by(|vc| line_of(vc.focus()));
        let findings = findings.iter().into_group_map_by(|it| line_of(it.location));
        html! {
            @for (number, text) in (1..).zip(file.text.lines()) {
                @let vcs = vcs.get(&Some(number)).map_or(&[][..], Vec::as_slice);
                @let found = findings.get(&Some(number)).map_or(&[][..], Vec::as_slice);
                @let worst = found.iter().find(|it| it.status == Status::Invalid).or(found.first());
                @let status = worst.map_or(Status::of_all(vcs.iter().copied()), |it| it.status);
                @let tip = vcs.iter().map(|vc| format!("{}: {}, {}", vc.kind, vc.status, time(vc.seconds))).join("\n");
                div.line.(status) #(anchor(id, number)) title=[(worst.is_some() || !vcs.is_empty()).then_some(tip)] {
                    a href={ "#" (anchor(id, number)) } { (number) }
                    span { (self.underlined(text, worst.map(|it| it.location))) }
                }
                @for it in found { (finding(it)) }
            }
        }
    }

    fn underlined(&self, line: &str, part: Option<&Location>) -> Markup {
        let Some((start, end)) = part.map(|start| (start, self.end_of(start))) else { return html! { (line) } };
        let offset = |column: usize| line.char_indices().nth(column - 1).map_or(line.len(), |(at, _)| at);
        let (from, to) = (offset(start.column), if end.line == start.line { offset(end.column) } else { line.len() });
        html! { (line[..from]) mark { (line[from..to]) } (line[to..]) }
    }

    fn function(&self, name: &str, vcs: &[&Condition], cores: &[&Core]) -> Markup {
        let status = Status::of_all(vcs.iter().copied());
        html! {
            details.function {
                summary {
                    code { (name) } " " span.badge.(status) { (status) }
                    " " (super::counted(vcs.len(), "condition")) ", " (time(vcs.iter().map(|vc| vc.seconds).sum()))
                }
                @if !vcs.is_empty() {
                    table {
                        tr { th { "where" } th { "kind" } th { "status" } th.number { "time" } }
                        @for vc in vcs {
                            tr {
                                td { (self.link(vc.focus())) }
                                td { (vc.kind) }
                                td { span.badge.(vc.status) { (vc.status) } @if vc.cached { " cached" } }
                                td.number { (time(vc.seconds)) }
                            }
                        }
                    }
                }
                @for core in cores {
                    h3 { "Core term" }
                    pre { (core.term) }
                    h3 { "Derivation" }
                    div.tree { (premises(&mut core.derivation.iter().peekable(), 0)) }
                }
            }
        }
    }
}

pub(crate) fn html_document(title: &str, style: &'static str, body: Markup) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (title) }
                style { (PreEscaped(style)) }
            }
            body { (body) }
        }
    };
    page.into_string()
}

fn cores(input: Input, options: &Options) -> Vec<(String, Core)> {
    let found = with_obligations(input, options, true, |_, obligations, _| {
        let mut printer = Printer::new(&obligations.program);
        let cores = obligations.functions.iter().filter_map(|(name, checked)| {
            let (group, at) = obligations.program.place(*name)?;
            let steps = printer.derivation(&checked.derivation);
            let derivation =
                checked.derivation.iter().zip(steps.lines()).map(|(it, line)| (it.depth, line.trim().into()));
            Some((name.name.to_string(), Core { derivation: derivation.collect(), term: printer.function(group, at) }))
        });
        cores.collect()
    });
    found.unwrap_or_default()
}

/// The steps at this depth, each folded over its own premises.
fn premises<'s>(steps: &mut Peekable<impl Iterator<Item = &'s (usize, String)>>, level: usize) -> Markup {
    let depth = steps.peek().map_or(0, |(depth, _)| *depth);
    html! {
        @while let Some((own, line)) = steps.next_if(|(own, _)| *own >= depth) {
            @let (rule, judgement) = line.split_at(line.find(')').map_or(0, |end| end + 1));
            @if level < DEEPEST_FOLD && steps.peek().is_some_and(|(next, _)| next > own) {
                details open[level < OPEN_LEVELS] { summary { b { (rule) } (judgement) } (premises(steps, level + 1)) }
            } @else {
                div { b { (rule) } (judgement) }
            }
        }
    }
}

fn finding(it: &Finding) -> Markup {
    html! { div.finding.(it.status) { strong { (it.title) } @if !it.details.is_empty() { pre { (it.details) } } } }
}

fn anchor(file: FileId, line: usize) -> String {
    format!("f{}-{line}", file.0)
}

fn time(seconds: f64) -> String {
    format!("{:.1} ms", seconds.abs() * 1e3)
}
