//! One self-contained HTML page for the class. It has no script, and `maud` escapes all text.

use std::cmp::Reverse;

use indexmap::IndexMap;
use itertools::Itertools;
use maud::{Markup, html};

use super::Gradebook;
use crate::Standing;
use ferritic_explain::render::{bindings, html_document};

const STYLE: &str = "
:root { color-scheme: light dark; font: 15px/1.45 system-ui, sans-serif; }
body { max-width: 70rem; margin: 2rem auto; padding: 0 1rem; }
table { border-collapse: collapse; }
th, td { padding: .3rem .8rem; border-bottom: 1px solid #8884; text-align: left; vertical-align: top; }
td, code { overflow-wrap: anywhere; }
summary { cursor: pointer; white-space: nowrap; }
details p { min-width: 16rem; }
.wide { overflow-x: auto; }
.passed { background: #2a42; } .failed { background: #d332; } .undecided { background: #ea03; }
";

const STANDINGS: [Standing; 3] = [Standing::Passed, Standing::Failed, Standing::Undecided];

impl Gradebook {
    pub fn to_html(&self) -> String {
        let page = html! {
            h1 { (self.title) }
            h2 { "Exercises" }
            (self.by_exercise())
            h2 { "Wrong answers, by the input that breaks them" }
            (self.by_input())
            h2 { "Students" }
            div.wide { (self.by_student()) }
        };
        html_document(&self.title, STYLE, page)
    }

    fn by_exercise(&self) -> Markup {
        let count = |at: usize, status| self.submissions.iter().filter(|it| it.exercises[at].status == status).count();
        html! {
            table #exercises {
                tr { th { "exercise" } @for status in STANDINGS { th { (status) } } th { "share passed" } }
                @for (at, name) in self.exercises.iter().enumerate() {
                    tr {
                        td { code { (name) } }
                        @for status in STANDINGS { td { (count(at, status)) } }
                        td { meter value=(count(at, Standing::Passed)) max=(self.submissions.len()) {} }
                    }
                }
            }
        }
    }

    fn by_input(&self) -> Markup {
        let mut groups = IndexMap::new();
        for graded in &self.submissions {
            for (at, input) in
                graded.exercises.iter().enumerate().filter_map(|(at, mark)| Some((at, mark.input.as_ref()?)))
            {
                let group =
                    groups.entry((at, input.values().collect_vec())).or_insert_with(|| (bindings(input), Vec::new()));
                group.1.push(&graded.name);
            }
        }
        groups.sort_by_cached_key(|(at, _), (_, names)| (*at, Reverse(names.len())));
        html! {
            @if groups.is_empty() {
                p { "No answer was refuted by an input." }
            } @else {
                table #inputs {
                    tr { th { "exercise" } th { "input" } th { "count" } th { "students" } }
                    @for ((at, _), (input, names)) in &groups {
                        tr {
                            td { code { (self.exercises[*at]) } }
                            td { code { (input) } }
                            td { (names.len()) }
                            td { (names.iter().join(", ")) }
                        }
                    }
                }
            }
        }
    }

    fn by_student(&self) -> Markup {
        html! {
            table #students {
                tr { th { "name" } th { "score" } @for name in &self.exercises { th { code { (name) } } } }
                @for graded in &self.submissions {
                    tr {
                        td {
                            (graded.name)
                            @if !graded.notes.is_empty() {
                                details { summary { "notes" } @for note in &graded.notes { p { (note) } } }
                            }
                        }
                        td { (graded.score.to_string()) "/" (graded.max_score.to_string()) }
                        @for mark in &graded.exercises {
                            td class=(mark.status) { details { summary { (mark.status) } p { (mark.reason) } } }
                        }
                    }
                }
            }
        }
    }
}
