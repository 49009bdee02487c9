//! Writes one self-contained HTML page for a run. It has no script, and `maud` escapes all text.
//!
//! Unlike the formats in `render`, it shows more than the report holds, so it checks the program again.

use std::iter::Peekable;

use ferritic_source::{FileId, SourceFile};
use ferritic_systemfr::text::Printer;
use indexmap::IndexMap;
use itertools::Itertools;
use maud::{Markup, html};

use crate::checked::with_checked;
use crate::input::Input;
use crate::options::Options;
use crate::render::{counted, details, focus, headline, html_document};
use crate::report::{Condition, Location, Report, Status, worst_status};

/// Browsers stop nesting elements a few hundred deep.
const DEEPEST_FOLD: usize = 100;
/// How many levels of a derivation are shown before the reader opens any.
const OPEN_LEVELS: usize = 2;

/// A function as the calculus sees finding.
struct Core {
    term: String,
    /// Each step with its depth.
    derivation: Vec<(usize, String)>,
}

/// A failure, an error or a warning.
struct Annotation<'r> {
    location: &'r Location,
    status: Status,
    title: String,
    details: String,
}

impl Report {
    /// The source coloured by verdict, and each function's conditions, core term and derivation. For those two the
    /// program is checked again, so `input` and `options` must be those of this report's run.
    pub fn to_html(&self, input: Input, options: &Options) -> String {
        let cores = if self.has_verified() { cores(input, options) } else { Vec::new() };
        let mut functions: IndexMap<&str, Vec<&Condition>> = IndexMap::new();
        for vc in &self.vcs {
            functions.entry(&vc.function).or_default().push(vc);
        }
        for (name, _) in &cores {
            functions.entry(name).or_default();
        }
        let cores = cores.iter().map(|(name, core)| (name.as_str(), core)).into_group_map();
        let findings = self.findings();
        let is_listed = |location: &Location| location.span.is_some() && !self.is_in_library(location);
        let page = html! {
            h1 { "ferritic: " span.badge.(self.verdict) { (self.verdict) } }
            pre { (self.conclusion()) }
            ul {
                @for finding in findings.iter().filter(|finding| is_listed(finding.location)) {
                    li { (self.link(finding.location)) " " (finding.title) }
                }
            }
            @for finding in findings.iter().filter(|finding| !is_listed(finding.location)) { (finding.location.file) (finding_box(finding)) }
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

    fn findings(&self) -> Vec<Annotation<'_>> {
        let messages = [(&self.errors, Status::Invalid, "error"), (&self.warnings, Status::Unknown, "warning")];
        let messages = messages.into_iter().flat_map(|(messages, status, level)| {
            messages.iter().map(move |message| {
                let title = format!("{level}: {}", message.message);
                Annotation { location: &message.location, status, title, details: String::new() }
            })
        });
        let failures = self.failures().map(|vc| Annotation {
            location: focus(vc),
            status: vc.status,
            title: headline(vc),
            details: details(vc),
        });
        messages.chain(failures).collect()
    }

    fn link(&self, location: &Location) -> Markup {
        match location.span.filter(|_| !self.is_in_library(location)) {
            Some(span) => html! { a href={ "#" (anchor(span.file, location.line)) } { (location) } },
            None => html! { (location) },
        }
    }

    fn listing(&self, id: FileId, file: &SourceFile, findings: &[Annotation]) -> Markup {
        let line_of = |location: &Location| location.span.filter(|span| span.file == id).map(|_| location.line);
        let vcs = self.vcs.iter().into_group_map_by(|vc| line_of(focus(vc)));
        let findings = findings.iter().into_group_map_by(|finding| line_of(finding.location));
        html! {
            @for (number, text) in (1..).zip(file.text.lines()) {
                @let vcs = vcs.get(&Some(number)).map_or(&[][..], Vec::as_slice);
                @let found = findings.get(&Some(number)).map_or(&[][..], Vec::as_slice);
                @let worst = found.iter().find(|finding| finding.status == Status::Invalid).or(found.first());
                @let status = worst.map_or(worst_status(vcs.iter().copied()), |finding| finding.status);
                @let tip = vcs.iter().map(|vc| format!("{}: {}, {}", vc.kind, vc.status, time(vc.seconds))).join("\n");
                div.line.(status) #(anchor(id, number)) title=[(worst.is_some() || !vcs.is_empty()).then_some(tip)] {
                    a href={ "#" (anchor(id, number)) } { (number) }
                    span { (self.underlined(text, worst.map(|finding| finding.location))) }
                }
                @for finding in found { (finding_box(finding)) }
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
        let status = worst_status(vcs.iter().copied());
        html! {
            details.function {
                summary {
                    code { (name) } " " span.badge.(status) { (status) }
                    " " (counted(vcs.len(), "condition")) ", " (time(vcs.iter().map(|vc| vc.seconds).sum()))
                }
                @if !vcs.is_empty() {
                    table {
                        tr { th { "where" } th { "kind" } th { "status" } th.number { "time" } }
                        @for vc in vcs {
                            tr {
                                td { (self.link(focus(vc))) }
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

/// Each verified function by its name. There are none if the program is rejected.
fn cores(input: Input, options: &Options) -> Vec<(String, Core)> {
    // The report has the outcome of the cross-check already.
    let options = Options { cross_check: None, ..options.clone() };
    let found = with_checked(input, &options, true, |checked| {
        let program = &checked.obligations.program;
        let mut printer = Printer::new(program);
        let mut cores = Vec::new();
        for (name, function) in checked.obligations.functions() {
            let Some((group, at)) = program.place(name) else { continue };
            let text = printer.derivation(&function.derivation);
            let steps = function.derivation.iter().zip(text.lines());
            let derivation = steps.map(|(step, line)| (step.depth, line.trim().into())).collect();
            cores.push((name.name.to_string(), Core { derivation, term: printer.function(group, at) }));
        }
        cores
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

fn finding_box(finding: &Annotation) -> Markup {
    html! { div.finding.(finding.status) { strong { (finding.title) } @if !finding.details.is_empty() { pre { (finding.details) } } } }
}

fn anchor(file: FileId, line: usize) -> String {
    format!("f{}-{line}", file.0)
}

fn time(seconds: f64) -> String {
    format!("{:.1} ms", seconds.abs() * 1e3)
}
