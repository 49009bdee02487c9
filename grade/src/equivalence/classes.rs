//! Sorts the candidates of one program by how they compare with its models.

use ferritic_explain::report::{Condition, Status};
use ferritic_explain::{CheckedProgram, FlawFinder, Input, Options, Report, with_checked};
use ferritic_prove::Settings;
use ferritic_systemfr::eval::Value;
use ferritic_systemfr::syntax::{Function, Program, Var};
use indexmap::IndexMap;
use serde::Serialize;
use serde_json::json;

use super::claim::types_like;
use super::{Comparison, Difference, have_same_signature, listed_inputs};
use ferritic_systemfr::graph::{Node, reach};

/// Functions, by the ends of their qualified names.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Comparands {
    /// They are taken to agree with each other. The first one's precondition says which inputs matter.
    pub models: Vec<String>,
    pub candidates: Vec<String>,
    /// Takes a model's arguments and a result, and gives what is compared.
    pub norm: Option<String>,
    /// Each gives a list of inputs to try.
    pub tests: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct Classification {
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

#[derive(Clone, Debug, Serialize)]
#[serde(tag = "class", rename_all = "camelCase")]
#[non_exhaustive]
pub enum Class {
    /// `model` may be a candidate that was proved before.
    Equivalent {
        model: String,
    },
    Unequivalent(Difference),
    Unsafe {
        condition: Box<Condition>,
    },
    UnknownSafety {
        condition: Box<Condition>,
    },
    UnknownEquivalence {
        tested: usize,
    },
    /// The signature is not the model's.
    Wrong,
}

/// Fails with the report of a rejection.
pub fn classify(input: Input, comparands: &Comparands, options: &Options) -> Result<Classification, Box<Report>> {
    let classified = with_checked(input, options, false, |CheckedProgram { compilation, obligations, .. }| {
        let program = &obligations.program;
        let (models, candidates, norm) = resolve(program, comparands).map_err(Report::bad_usage)?;
        let listed = comparands.tests.iter().map(|name| listed_inputs(program, find(program, name)?, models[0]));
        let inputs = listed.collect::<Result<Vec<_>, _>>().map_err(Report::bad_usage)?.concat();
        let mut flaws = FlawFinder::new(&compilation, &obligations, Settings::from(options));
        let given = models.iter().map(|model| model.name).chain(norm);
        let trusted = given.filter_map(|name| flaws.flaw(reach(program, [Node::Function(name)]))).collect();
        let against = |model: &Function, candidate: &Function| Comparison {
            program,
            domain: models[0],
            model: model.name,
            candidate: candidate.name,
            norm,
            options,
        };
        let mut classes: Vec<Class> =
            candidates.iter().map(|it| screen(&against(models[0], it), it, &inputs, &mut flaws)).collect();
        let mut stones = models.clone();
        let mut next = 0;
        while let Some(&model) = stones.get(next) {
            next += 1;
            for (candidate, class) in candidates.iter().zip(&mut classes) {
                if matches!(class, Class::UnknownEquivalence { .. }) {
                    match against(model, candidate).prove() {
                        Ok(true) => {
                            *class = Class::Equivalent { model: model.name.name.to_string() };
                            stones.push(candidate);
                        }
                        Ok(false) => {}
                        Err(difference) => *class = Class::Unequivalent(difference),
                    }
                }
            }
        }
        let named = |(it, class): (&&Function, Class)| Candidate { function: it.name.name.to_string(), class };
        Ok(Classification { candidates: candidates.iter().zip(classes).map(named).collect(), trusted })
    });
    classified.map_err(|rejected| rejected.report)?
}

/// All that comes before a proof.
fn screen(comparison: &Comparison, candidate: &Function, inputs: &[Vec<Value>], flaws: &mut FlawFinder) -> Class {
    if !have_same_signature(comparison.domain, candidate) {
        return Class::Wrong;
    }
    let flaw = flaws.flaw(reach(comparison.program, [Node::Function(candidate.name)])).map(Box::new);
    match (flaw, comparison.test(inputs)) {
        (Some(condition), _) if condition.status == Status::Invalid => Class::Unsafe { condition },
        (_, Err(difference)) => Class::Unequivalent(difference),
        (Some(condition), Ok(_)) => Class::UnknownSafety { condition },
        (None, Ok(tested)) => Class::UnknownEquivalence { tested },
    }
}

fn find<'p>(program: &'p Program, name: &str) -> Result<&'p Function, String> {
    let named = program.functions().filter(|it| !it.library && ferritic_explain::selects(name, &it.name.name));
    match named.collect::<Vec<_>>()[..] {
        [function] => Ok(function),
        [] => Err(format!("there is no function `{name}`")),
        _ => Err(format!("`{name}` names more than one function")),
    }
}

type Resolved<'p> = (Vec<&'p Function>, Vec<&'p Function>, Option<Var>);

fn resolve<'p>(program: &'p Program, comparands: &Comparands) -> Result<Resolved<'p>, String> {
    let find = |name: &String| find(program, name);
    let models = comparands.models.iter().map(find).collect::<Result<Vec<_>, _>>()?;
    let candidates = comparands.candidates.iter().map(find).collect::<Result<Vec<_>, _>>()?;
    let norm = comparands.norm.as_ref().map(find).transpose()?;
    let (Some(first), false) = (models.first(), candidates.is_empty()) else {
        return Err("--equivchk needs --models and --comparefuns".into());
    };
    if let Some(both) = models.iter().find(|model| candidates.iter().any(|candidate| candidate.name == model.name)) {
        return Err(format!("`{}` is both a model and a candidate", both.name.name));
    }
    if let Some(other) = models.iter().find(|model| !have_same_signature(first, model)) {
        return Err(format!("the models `{}` and `{}` have different signatures", first.name.name, other.name.name));
    }
    if let Some(norm) = norm.filter(|norm| !is_norm_of(norm, first)) {
        return Err(format!(
            "`{}` must take the parameters of `{}`, and then its result",
            norm.name.name, first.name.name
        ));
    }
    Ok((models, candidates, norm.map(|norm| norm.name)))
}

pub(crate) fn is_norm_of(norm: &Function, model: &Function) -> bool {
    types_like(model, model).zip(types_like(norm, model)).is_some_and(|(wanted, taken)| {
        taken.len() == wanted.len() + 1 && wanted.iter().zip(&taken).all(|(wanted, taken)| wanted.same_shape(taken))
    })
}

impl Classification {
    pub fn all_equivalent(&self) -> bool {
        self.candidates.iter().all(|candidate| matches!(candidate.class, Class::Equivalent { .. }))
    }

    /// A list for each class; `equivalent` is grouped by model.
    pub fn to_json(&self) -> String {
        let names = ["equivalent", "unequivalent", "unsafe", "unknownSafety", "unknownEquivalence", "wrong"];
        let mut lists: IndexMap<&str, Vec<serde_json::Value>> =
            names.into_iter().map(|name| (name, Vec::new())).collect();
        let mut clusters: IndexMap<&str, Vec<&str>> = IndexMap::new();
        for candidate in &self.candidates {
            let entry = json!(candidate);
            match &candidate.class {
                Class::Equivalent { model } => clusters.entry(model).or_default().push(&candidate.function),
                Class::Wrong => lists["wrong"].push(json!(candidate.function)),
                _ => lists[entry["class"].as_str().unwrap_or_default()].push(entry.clone()),
            }
        }
        lists["equivalent"].extend(clusters.iter().map(|(model, all)| json!({ "model": model, "functions": all })));
        lists.insert("trusted", self.trusted.iter().map(|condition| json!(condition)).collect());
        format!("{:#}", json!(lists))
    }

    pub fn to_text(&self) -> String {
        let lines = self.candidates.iter().map(|Candidate { function, class }| match class {
            Class::Equivalent { model } => format!("{function}: equivalent to {model}\n"),
            Class::Unequivalent(difference) => format!("{function}: not equivalent: {difference}\n"),
            Class::Unsafe { condition } => format!("{function}: unsafe: {condition}\n"),
            Class::UnknownSafety { condition } => format!("{function}: unknown safety: {condition}\n"),
            Class::UnknownEquivalence { tested } => format!("{function}: unknown: it agrees on {tested} inputs\n"),
            Class::Wrong => format!("{function}: its signature is not the model's\n"),
        });
        lines.chain(self.trusted.iter().map(|condition| format!("trusted, in a model: {condition}\n"))).collect()
    }
}
