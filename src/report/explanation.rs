//! Why a condition is not valid, and the words for that which all formats share.

use itertools::Itertools;
use serde::Serialize;

use super::{Condition, Location, Status};

/// All in the user's own Scala. A list is empty, and an option `None`, where it does not apply.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Explanation {
    /// The code to look at first, which lies within that of the condition.
    pub focus: Location,
    /// For a loop: `before the loop` or `after a round`.
    pub moment: Option<&'static str>,
    /// The tests and cases that lead there, outermost first.
    pub branches: Vec<Branch>,
    /// The smallest conjunct that the counterexample makes false.
    pub conjunct: Option<Excerpt>,
    /// Of the variables in scope and of the parts of what fails, other than the counterexample's own.
    pub values: Vec<Valued>,
    /// Of the parts of a precondition or a class invariant, in the names of the callee or the class.
    pub clause_values: Vec<Valued>,
    /// What an operation that overflows would give on unbounded integers.
    pub exact_result: Option<String>,
    pub measure: Option<MeasureChange>,
    /// What an unknown condition claims.
    pub goal: Option<String>,
    pub facts: Vec<String>,
    /// The user's functions, and those that they call, that the solver unfolded. A loop is `while`.
    pub unfolding: Vec<String>,
    /// What to try next.
    pub hints: Vec<String>,
}

/// A piece of source.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Excerpt {
    #[serde(flatten)]
    pub location: Location,
    pub expression: String,
}

/// A condition or a pattern on the way to a failure.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Branch {
    #[serde(flatten)]
    pub location: Location,
    pub expression: String,
    /// `true`, `false` or `matched`.
    pub outcome: &'static str,
}

/// Two Scala expressions: one from the source, and its value.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
#[non_exhaustive]
pub struct Valued {
    pub expression: String,
    pub value: String,
}

/// A measure that does not decrease: an integer or a tuple of them, in which data counts by its size.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct MeasureChange {
    pub before: String,
    pub after: String,
}

impl Explanation {
    pub(crate) fn at(focus: Location) -> Explanation {
        Explanation {
            focus,
            moment: None,
            branches: Vec::new(),
            conjunct: None,
            values: Vec::new(),
            clause_values: Vec::new(),
            exact_result: None,
            measure: None,
            goal: None,
            facts: Vec::new(),
            unfolding: Vec::new(),
            hints: Vec::new(),
        }
    }
}

/// The reports that people read keep so many; the JSON has all.
const MOST_BRANCHES: usize = 6;
const MOST_FACTS: usize = 15;
const MOST_UNFOLDED: usize = 8;

fn listed(title: &str, lines: impl IntoIterator<Item = String>) -> Option<String> {
    let lines: String = lines.into_iter().map(|line| format!("\n  {line}")).collect();
    (!lines.is_empty()).then(|| format!("{title}:{lines}"))
}

fn equations(values: &[Valued]) -> impl Iterator<Item = String> {
    values.iter().map(|Valued { expression, value }| match expression.contains(' ') {
        true => format!("{} = {value}", crate::scala::as_operand(expression.clone())),
        false => format!("{expression} = {value}"),
    })
}

impl Condition {
    /// Whether the run was stopped before it got to decide this.
    pub fn was_interrupted(&self) -> bool {
        self.status == Status::Unknown && self.reason.as_deref() == Some("interrupted")
    }

    pub(crate) fn headline(&self) -> String {
        format!("{}: {} in `{}`", self.status, self.kind, self.function)
    }

    pub(crate) fn focus(&self) -> &Location {
        self.explanation.as_ref().map_or(&self.location, |explanation| &explanation.focus)
    }

    /// The other places that take part, each with its role.
    pub(crate) fn marks(&self) -> Vec<(&Location, String)> {
        let branches = self.explanation.iter().flat_map(|explanation| explanation.branches.iter().tail(MOST_BRANCHES));
        let role =
            |outcome| if outcome == "matched" { "in this case".into() } else { format!("when this is {outcome}") };
        let mut marks = branches.map(|branch| (&branch.location, role(branch.outcome))).collect_vec();
        let encloses =
            |inner: &Location| self.clause.span.zip(inner.span).is_some_and(|(clause, it)| clause.contains(it));
        let conjunct = self.explanation.as_ref().and_then(|it| Some(&it.conjunct.as_ref()?.location));
        marks.extend(conjunct.map(|location| (location, "this is false".into())));
        let is_shown = encloses(self.focus()) || conjunct.is_some_and(encloses) || self.clause == self.location;
        marks.extend((!is_shown).then(|| (&self.clause, "demanded here".into())));
        marks
    }

    /// Paragraphs, whose further lines are indented.
    pub(crate) fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if let Some(values) = &self.counterexample {
            let run = if self.confirmed == Some(true) { "confirmed by running it" } else { "not confirmed" };
            let lines = values.iter().map(|(name, value)| format!("{name} = {value}"));
            let inputs = listed(&format!("counterexample ({run})"), lines);
            notes.push(inputs.unwrap_or(format!("it fails with no inputs ({run})")));
        }
        let Some(it) = &self.explanation else { return notes.into_iter().chain(self.reason.clone()).collect() };
        notes.extend(listed(it.moment.unwrap_or("at that point"), equations(&it.values)));
        notes.extend(listed("in the `require`", equations(&it.clause_values)));
        notes.extend(it.exact_result.iter().map(|exact| format!("the exact result, {exact}, does not fit")));
        let step = if it.moment.is_some() { "round" } else { "call" };
        let change =
            |it: &MeasureChange| format!("the measure is {} before this {step} and {} after", it.before, it.after);
        notes.extend(it.measure.iter().map(change));
        let moment = it.moment.map_or(String::new(), |moment| format!(" {moment}"));
        notes.extend(it.goal.iter().map(|goal| format!("goal{moment}: {goal}")));
        let earlier = it.facts.len().saturating_sub(MOST_FACTS);
        let elision = (earlier > 0).then(|| format!("// and {earlier} earlier facts"));
        notes.extend(listed("known", elision.into_iter().chain(it.facts[earlier..].iter().cloned())));
        let unfolded = it
            .unfolding
            .iter()
            .take(MOST_UNFOLDED)
            .map(|name| if name == crate::scala::LOOP { "a loop".into() } else { format!("`{name}`") })
            .join(", ");
        let unfolding = if unfolded.is_empty() { unfolded } else { format!(", while unfolding {unfolded}") };
        notes.extend(self.reason.iter().map(|reason| format!("{reason}{unfolding}")));
        notes.extend(listed("try", it.hints.iter().map(|hint| format!("- {hint}"))));
        notes
    }

    /// For formats with no excerpt of the source.
    pub(crate) fn details(&self) -> String {
        let mut lines = Vec::new();
        if let Some(it) = &self.explanation {
            lines.extend(it.conjunct.iter().map(|conjunct| format!("`{}` is false", conjunct.expression)));
            lines.extend(it.branches.iter().tail(MOST_BRANCHES).map(|branch| match branch.outcome {
                "matched" => format!("in the case `{}`", branch.expression),
                outcome => format!("when `{}` is {outcome}", branch.expression),
            }));
        }
        lines.into_iter().chain(self.notes()).join("\n")
    }
}
