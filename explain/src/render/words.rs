//! The sentences about a failed condition that all formats share.

use std::fmt;

use ferritic_frontend::code::as_operand;
use indexmap::IndexMap;
use itertools::Itertools;

use crate::report::{Branch, BranchOutcome, Condition, Explanation, Location, Status, UnfoldedCode, Valued};

/// The reports that people read keep so many of each. The JSON has all.
const MOST_BRANCHES: usize = 6;
const MOST_FACTS: usize = 15;
const MOST_UNFOLDED: usize = 8;

/// Such as `1 error` or `2 errors`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Such as `x = 1, y = 2`.
pub fn bindings(values: &IndexMap<String, String>) -> String {
    if values.is_empty() {
        return "no input".into();
    }
    values.iter().map(|(name, value)| format!("{name} = {value}")).join(", ")
}

pub fn headline(vc: &Condition) -> String {
    format!("{}: {} in `{}`", vc.status, vc.kind, vc.function)
}

/// The code to look at first.
pub fn focus(vc: &Condition) -> &Location {
    vc.explanation.as_ref().map_or(&vc.location, |explanation| &explanation.focus)
}

/// The other places that take part, each with its role.
pub fn marks(vc: &Condition) -> Vec<(&Location, String)> {
    let mut marks = Vec::new();
    for branch in last_branches(vc) {
        let role = match branch.taken {
            BranchOutcome::Matched => "in this case".into(),
            BranchOutcome::Test(value) => format!("when this is {value}"),
        };
        marks.push((&branch.location, role));
    }
    let conjunct = vc.explanation.as_ref().and_then(|explanation| explanation.conjunct.as_ref());
    if let Some(conjunct) = conjunct {
        marks.push((&conjunct.location, "this is false".into()));
    }
    let is_in_clause =
        |part: &Location| vc.clause.span.zip(part.span).is_some_and(|(clause, part)| clause.contains(part));
    let is_clause_shown = vc.clause == vc.location
        || is_in_clause(focus(vc))
        || conjunct.is_some_and(|conjunct| is_in_clause(&conjunct.location));
    if !is_clause_shown {
        marks.push((&vc.clause, "demanded here".into()));
    }
    marks
}

/// All but the headline, for formats with no excerpt of the source to put the marks on.
pub fn details(vc: &Condition) -> String {
    let mut lines = Vec::new();
    if let Some(Explanation { conjunct: Some(conjunct), .. }) = &vc.explanation {
        lines.push(format!("`{}` is false", conjunct.expression));
    }
    lines.extend(last_branches(vc).map(|branch| match branch.taken {
        BranchOutcome::Matched => format!("in the case `{}`", branch.expression),
        BranchOutcome::Test(value) => format!("when `{}` is {value}", branch.expression),
    }));
    lines.extend(notes(vc));
    lines.join("\n")
}

/// Paragraphs, whose further lines are indented.
pub(super) fn notes(vc: &Condition) -> Vec<String> {
    let mut notes = Vec::new();
    if let Some(values) = &vc.counterexample {
        let run = if vc.confirmed == Some(true) { "confirmed by running it" } else { "not confirmed" };
        let lines = values.iter().map(|(name, value)| format!("{name} = {value}"));
        let inputs = listed(&format!("counterexample ({run})"), lines);
        notes.push(inputs.unwrap_or(format!("it fails with no inputs ({run})")));
    }
    let Some(explanation) = &vc.explanation else {
        notes.extend(vc.reason.clone());
        return notes;
    };
    notes.extend(values_at_failure(explanation));
    notes.extend(goal_and_facts(explanation));
    if let Some(reason) = &vc.reason {
        notes.push(format!("{reason}{}", while_unfolding(&explanation.unfolded)));
    }
    notes.extend(listed("try", explanation.hints.iter().map(|hint| format!("- {hint}"))));
    notes
}

fn values_at_failure(explanation: &Explanation) -> Vec<String> {
    let mut notes = Vec::new();
    notes.extend(listed(explanation.moment.unwrap_or("at that point"), explanation.values.iter().map(equation)));
    notes.extend(listed("in the `require`", explanation.clause_values.iter().map(equation)));
    if let Some(exact) = &explanation.exact_result {
        notes.push(format!("the exact result, {exact}, does not fit"));
    }
    if let Some(measure) = &explanation.measure {
        let step = if explanation.in_loop.is_some() { "round" } else { "call" };
        notes.push(format!("the measure is {} before this {step} and {} after", measure.before, measure.after));
    }
    notes
}

fn goal_and_facts(explanation: &Explanation) -> Vec<String> {
    let mut notes = Vec::new();
    if let Some(goal) = &explanation.goal {
        let moment = explanation.moment.map_or(String::new(), |moment| format!(" {moment}"));
        notes.push(format!("goal{moment}: {goal}"));
    }
    let left_out = explanation.facts.len().saturating_sub(MOST_FACTS);
    let elision = (left_out > 0).then(|| format!("// and {left_out} earlier facts"));
    notes.extend(listed("known", elision.into_iter().chain(explanation.facts[left_out..].iter().cloned())));
    notes
}

fn while_unfolding(unfolded: &[UnfoldedCode]) -> String {
    if unfolded.is_empty() {
        return String::new();
    }
    let mut names = unfolded.iter().take(MOST_UNFOLDED).map(|unfolded| match unfolded {
        UnfoldedCode::Function(name) => format!("`{name}`"),
        UnfoldedCode::Loop => "a loop".into(),
    });
    format!(", while unfolding {}", names.join(", "))
}

/// The innermost ones, outermost first.
fn last_branches(vc: &Condition) -> impl Iterator<Item = &Branch> {
    vc.explanation.iter().flat_map(|explanation| explanation.branches.iter().tail(MOST_BRANCHES))
}

/// `None` if there are no lines.
fn listed(title: &str, lines: impl IntoIterator<Item = String>) -> Option<String> {
    let lines: String = lines.into_iter().map(|line| format!("\n  {line}")).collect();
    (!lines.is_empty()).then(|| format!("{title}:{lines}"))
}

fn equation(Valued { expression, value }: &Valued) -> String {
    if expression.contains(' ') {
        return format!("{} = {value}", as_operand(expression.clone()));
    }
    format!("{expression} = {value}")
}

/// On one line.
impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} in `{}` ({}) ", self.kind, self.function, self.location)?;
        match (&self.counterexample, self.status) {
            (Some(values), _) => write!(f, "fails on {}", bindings(values))?,
            (None, Status::Valid) => write!(f, "holds")?,
            (None, Status::Invalid | Status::Unknown) => write!(f, "is not proved")?,
        }
        match &self.reason {
            Some(reason) => write!(f, "; {reason}"),
            None => Ok(()),
        }
    }
}
