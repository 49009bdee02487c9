//! The result of `--equivchk`, and its forms as JSON and as text.
//!
//! The classes and the keys of the JSON are those that scripts written for Stainless's checker expect.

use ferritic_explain::report::Condition;
use indexmap::IndexMap;
use serde::Serialize;
use serde_json::json;

use super::testing::Difference;

/// How each candidate compares with the models.
#[derive(Clone, Debug)]
pub struct Classification {
    /// In the order in which they were named.
    pub candidates: Vec<Candidate>,
    /// The conditions of the models and of the norm that were not proved, and are trusted.
    pub trusted: Vec<Condition>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Candidate {
    pub function: String,
    #[serde(flatten)]
    pub class: Class,
}

/// What is known of one candidate.
#[derive(Clone, Debug, Serialize)]
#[serde(tag = "class", rename_all = "camelCase")]
#[non_exhaustive]
pub enum Class {
    /// It is proved to agree with `model`, which may be a candidate that was proved before.
    Equivalent { model: String },
    /// A run shows that it differs.
    Unequivalent(Difference),
    /// One of its own conditions, or a helper's, is false.
    Unsafe { condition: Box<Condition> },
    /// One of those conditions is not proved.
    UnknownSafety { condition: Box<Condition> },
    /// It is verified and agrees on this many inputs, but no proof was found.
    UnknownEquivalence { tested: usize },
    /// The signature is not the model's.
    Wrong,
}

impl Classification {
    pub fn all_equivalent(&self) -> bool {
        self.candidates.iter().all(|candidate| matches!(candidate.class, Class::Equivalent { .. }))
    }

    /// A list for each class; `equivalent` is grouped by model.
    pub fn to_json(&self) -> String {
        let mut by_model: IndexMap<&str, Vec<&str>> = IndexMap::new();
        let mut unequivalent = Vec::new();
        let mut not_safe = Vec::new();
        let mut unknown_safety = Vec::new();
        let mut unknown_equivalence = Vec::new();
        let mut wrong = Vec::new();
        for candidate in &self.candidates {
            match &candidate.class {
                Class::Equivalent { model } => by_model.entry(model).or_default().push(&candidate.function),
                Class::Unequivalent(_) => unequivalent.push(candidate),
                Class::Unsafe { .. } => not_safe.push(candidate),
                Class::UnknownSafety { .. } => unknown_safety.push(candidate),
                Class::UnknownEquivalence { .. } => unknown_equivalence.push(candidate),
                Class::Wrong => wrong.push(&candidate.function),
            }
        }
        let equivalent: Vec<_> =
            by_model.iter().map(|(model, functions)| json!({ "model": model, "functions": functions })).collect();
        let lists = json!({
            "equivalent": equivalent,
            "unequivalent": unequivalent,
            "unsafe": not_safe,
            "unknownSafety": unknown_safety,
            "unknownEquivalence": unknown_equivalence,
            "wrong": wrong,
            "trusted": self.trusted,
        });
        format!("{lists:#}")
    }

    /// A line for each candidate, and then one for each condition that is trusted.
    pub fn to_text(&self) -> String {
        let mut text = String::new();
        for Candidate { function, class } in &self.candidates {
            text += &match class {
                Class::Equivalent { model } => format!("{function}: equivalent to {model}\n"),
                Class::Unequivalent(difference) => format!("{function}: not equivalent: {difference}\n"),
                Class::Unsafe { condition } => format!("{function}: unsafe: {condition}\n"),
                Class::UnknownSafety { condition } => format!("{function}: unknown safety: {condition}\n"),
                Class::UnknownEquivalence { tested } => format!("{function}: unknown: it agrees on {tested} inputs\n"),
                Class::Wrong => format!("{function}: its signature is not the model's\n"),
            };
        }
        for condition in &self.trusted {
            text += &format!("trusted, in a model: {condition}\n");
        }
        text
    }
}
