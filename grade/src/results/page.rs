//! Writes the class's results as one self-contained HTML page: by exercise, by breaking input, and by student.
//!
//! The page has no script, and `maud` escapes all text.

use std::cmp::Reverse;

use ferritic_explain::render::{bindings, html_document};
use indexmap::IndexMap;
use itertools::Itertools;
use maud::{Markup, html};

use super::gradebook::Gradebook;
use crate::marks::Standing;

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

/// The students whose answers to one exercise break on the same input. They have often made the same mistake.
struct BreakingInput<'a> {
    exercise: usize,
    /// With the names that the first of these students gave to the parameters.
    input: String,
    students: Vec<&'a str>,
}

impl Gradebook {
    /// What `class.html` holds.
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
        let count =
            |at: usize, status| self.submissions.iter().filter(|graded| graded.exercises[at].status == status).count();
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

    /// By exercise, and for each the most common input first.
    fn breaking_inputs(&self) -> Vec<BreakingInput<'_>> {
        let mut groups = IndexMap::new();
        for graded in &self.submissions {
            for (exercise, mark) in graded.exercises.iter().enumerate() {
                let Some(input) = &mark.input else { continue };
                let new_group = || BreakingInput { exercise, input: bindings(input), students: Vec::new() };
                let group = groups.entry((exercise, input.values().collect_vec())).or_insert_with(new_group);
                group.students.push(&graded.name);
            }
        }
        groups.into_values().sorted_by_key(|group| (group.exercise, Reverse(group.students.len()))).collect()
    }

    fn by_input(&self) -> Markup {
        let groups = self.breaking_inputs();
        html! {
            @if groups.is_empty() {
                p { "No answer was refuted by an input." }
            } @else {
                table #inputs {
                    tr { th { "exercise" } th { "input" } th { "count" } th { "students" } }
                    @for group in &groups {
                        tr {
                            td { code { (self.exercises[group.exercise]) } }
                            td { code { (group.input) } }
                            td { (group.students.len()) }
                            td { (group.students.join(", ")) }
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
