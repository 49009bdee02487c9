//! Runs a model and a candidate on inputs, as Scala, and compares their results and what they wrote to each argument.
//!
//! Two functions are said to differ only when a run has shown it, so a student always gets an input that they can try.
//! Inputs are tried smallest first, and are the same in every run.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use ferritic_explain::render::bindings;
use ferritic_explain::{Compilation, Observed, ScalaRunner, TestRun, are_same, scala_value};
use ferritic_systemfr::eval::{ArrayValue, Table, Value};
use ferritic_systemfr::syntax::{DataId, Program, Var};
use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::claim::Claim;

/// Many runs are made, so each gets little fuel.
pub(super) const FUEL: u64 = 200_000;

/// A run that ends for lack of fuel costs the most and shows the least, so a test stops after more than this many.
pub(super) const MAX_ENDLESS_RUNS: usize = 3;

/// An input on which a function differs from its model. All values are Scala expressions.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Difference {
    pub input: IndexMap<String, String>,
    /// The result, followed by each argument that the two leave in different states.
    pub expected: String,
    /// Likewise, or else the check that failed on the way.
    pub actual: String,
}

/// The Scala that the two sides of a comparison come from.
#[derive(Clone, Copy)]
pub(crate) struct ScalaSides<'a> {
    pub of_candidate: &'a Compilation,
    /// It has the three functions below, under these names.
    pub of_model: &'a Compilation,
    pub domain: Var,
    pub model: Var,
    pub norm: Option<Var>,
    /// What each data type of the model's program is in the candidate's. `None` if the two are one program.
    pub linked_types: Option<&'a FxHashMap<DataId, DataId>>,
}

/// Tests one claim. Its values are those of `program`, which extends the candidate's.
pub(super) struct Tester<'a> {
    program: &'a Program,
    claim: &'a Claim,
    sides: ScalaSides<'a>,
    model_runner: ScalaRunner<'a>,
    candidate_runner: ScalaRunner<'a>,
    /// The inverse of [`ScalaSides::linked_types`].
    model_types: Option<FxHashMap<DataId, DataId>>,
}

/// What one input shows.
enum TestResult {
    Agree,
    Differ(Difference),
    OutOfFuel,
    /// The input breaks the precondition, or the run cannot tell.
    Inconclusive,
}

/// What a call gave, and the state in which it left its arguments.
struct Effect {
    result: Observed,
    args: Vec<Observed>,
}

impl<'a> Tester<'a> {
    /// `None` unless both sides are Scala.
    pub fn new(program: &'a Program, claim: &'a Claim, sides: ScalaSides<'a>) -> Option<Tester<'a>> {
        let (model_runner, candidate_runner) = (ScalaRunner::of(sides.of_model)?, ScalaRunner::of(sides.of_candidate)?);
        let model_types = sides.linked_types.map(|types| types.iter().map(|(own, linked)| (*linked, *own)).collect());
        Some(Tester { program, claim, sides, model_runner, candidate_runner, model_types })
    }

    /// Tries the given inputs, and then up to `tries` made-up ones. Gives how many agreed, or the first that did not.
    pub fn sample(&mut self, given: &[Vec<Value>], tries: usize) -> Result<usize, Difference> {
        let given = given.iter().filter(|args| args.len() == self.claim.params.len());
        let made_up = made_up_inputs(self.program, self.claim, tries);
        let mut agreed = 0;
        let mut endless = 0;
        for args in given.chain(&made_up) {
            match self.run(args) {
                TestResult::Agree => agreed += 1,
                TestResult::Differ(difference) => return Err(difference),
                TestResult::OutOfFuel if endless == MAX_ENDLESS_RUNS => break,
                TestResult::OutOfFuel => endless += 1,
                TestResult::Inconclusive => {}
            }
        }
        Ok(agreed)
    }

    /// Tries the values that a solver's counterexample has for the claim's parameters.
    pub fn confirm(&mut self, counterexample: &[(Var, Value)]) -> Option<Difference> {
        match self.run(&self.claim.arguments_in(counterexample)?) {
            TestResult::Differ(difference) => Some(difference),
            TestResult::Agree | TestResult::OutOfFuel | TestResult::Inconclusive => None,
        }
    }

    fn run(&mut self, args: &[Value]) -> TestResult {
        let ScalaSides { domain, model, .. } = self.sides;
        if domain != model && !matches!(self.run_in_model(domain, args), TestRun::Returned { .. }) {
            return TestResult::Inconclusive;
        }
        let expected = match self.run_in_model(model, args) {
            TestRun::Returned { result, args } => Effect { result, args },
            TestRun::TooLong => return TestResult::OutOfFuel,
            TestRun::NotAdmitted | TestRun::Failed(_) | TestRun::Inconclusive => return TestResult::Inconclusive,
        };
        let failed = match self.candidate_runner.test(self.claim.right, args, FUEL) {
            TestRun::Returned { result, args: written } => {
                return self.compare(args, expected, Effect { result, args: written });
            }
            TestRun::NotAdmitted => "precondition".into(),
            TestRun::Failed(check) => check,
            TestRun::TooLong => return TestResult::OutOfFuel,
            TestRun::Inconclusive => return TestResult::Inconclusive,
        };
        let (expected, actual) = (expected.result.text, format!("a failed {failed}"));
        TestResult::Differ(Difference { input: self.in_scala(args), expected, actual })
    }

    fn run_in_model(&mut self, function: Var, args: &[Value]) -> TestRun {
        let own_args = args.iter().map(|arg| with_types(arg, self.model_types.as_ref())).collect::<Option<Vec<_>>>();
        let Some(own_args) = own_args else { return TestRun::Inconclusive };
        let mut run = self.model_runner.test(function, &own_args, FUEL);
        if let TestRun::Returned { result, args } = &mut run {
            for observed in args.iter_mut().chain([result]) {
                observed.value = observed.value.take().and_then(|value| with_types(&value, self.sides.linked_types));
            }
        }
        run
    }

    fn compare(&mut self, args: &[Value], expected: Effect, actual: Effect) -> TestResult {
        let compared = [&expected, &actual].map(|effect| self.compared_value(args, &effect.result));
        let results_agree = compared[0].as_ref().zip(compared[1].as_ref()).map(|(left, right)| are_same(left, right));
        let mut texts = [expected.result.text, actual.result.text];
        let mut states_agree = true;
        for (at, (left, right)) in expected.args.iter().zip(&actual.args).enumerate() {
            if left.value.as_ref().zip(right.value.as_ref()).is_some_and(|(left, right)| !are_same(left, right)) {
                states_agree = false;
                texts[0] += &format!(" with {} = {}", self.name_of(at), left.text);
                texts[1] += &format!(" with {} = {}", self.name_of(at), right.text);
            }
        }
        match (results_agree, states_agree) {
            (Some(true), true) => TestResult::Agree,
            (None, true) => TestResult::Inconclusive,
            (Some(false), _) | (_, false) => {
                let [expected, actual] = texts;
                TestResult::Differ(Difference { input: self.in_scala(args), expected, actual })
            }
        }
    }

    /// A result, or its norm.
    fn compared_value(&mut self, args: &[Value], result: &Observed) -> Option<Value> {
        let value = result.value.clone()?;
        let Some(norm) = self.sides.norm else { return Some(value) };
        let TestRun::Returned { result, .. } = self.run_in_model(norm, &[args, &[value]].concat()) else { return None };
        result.value
    }

    /// The names are the candidate's, since even those of a model may be secret.
    fn name_of(&self, at: usize) -> String {
        match self.program.function(self.claim.right).and_then(|candidate| candidate.signature.params.get(at)) {
            Some(named) => named.var.name.to_string(),
            None => format!("argument {}", at + 1),
        }
    }

    fn in_scala(&self, args: &[Value]) -> IndexMap<String, String> {
        let typed = self.claim.params.iter().zip(args).enumerate();
        typed.map(|(at, (param, value))| (self.name_of(at), scala_value(self.program, value, &param.ty))).collect()
    }
}

/// Each comes once, and the one with the shortest text first.
pub(super) fn made_up_inputs(program: &Program, claim: &Claim, tries: usize) -> Vec<Vec<Value>> {
    let mut by_size = BTreeMap::new();
    for args in ferritic_solver::sample_arguments(program, &claim.params).take(tries) {
        let text = format!("{args:?}");
        by_size.insert((text.len(), text), args);
    }
    by_size.into_values().collect()
}

/// The value as another program has it. `None` if that lacks one of its data types.
fn with_types(value: &Value, types: Option<&FxHashMap<DataId, DataId>>) -> Option<Value> {
    let Some(known) = types else { return Some(value.clone()) };
    let one = |part: &Value| with_types(part, types);
    let all = |parts: &[Value]| parts.iter().map(one).collect::<Option<Vec<Value>>>();
    let maybe = |part: &Option<Value>| part.as_ref().map_or(Some(None), |part| one(part).map(Some));
    Some(match value {
        Value::Literal(_) | Value::Abstract(_) | Value::Closure(_) => value.clone(),
        Value::Tuple(parts) => Value::Tuple(all(parts)?.into()),
        Value::Inject(side, part) => Value::Inject(*side, Arc::new(one(part)?)),
        Value::Data(data, constructor, fields) => Value::Data(*known.get(data)?, *constructor, all(fields)?.into()),
        Value::Set(members) => Value::Set(all(members)?.into()),
        Value::Bag(counts) => {
            Value::Bag(counts.iter().map(|(member, count)| Some((one(member)?, count.clone()))).collect::<Option<_>>()?)
        }
        Value::Map(entries) => {
            Value::Map(entries.iter().map(|(key, value)| one(key).zip(one(value))).collect::<Option<_>>()?)
        }
        Value::Array(array) => {
            let entries =
                array.entries.iter().map(|(at, element)| Some((*at, one(element)?))).collect::<Option<_>>()?;
            Value::Array(Arc::new(ArrayValue { length: array.length, entries, rest: maybe(&array.rest)? }))
        }
        Value::Table(table) => {
            let rows = table.rows.iter().map(|(args, result)| all(args).zip(one(result))).collect::<Option<_>>()?;
            Value::Table(Arc::new(Table { identity: table.identity, rows, otherwise: maybe(&table.otherwise)? }))
        }
    })
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "on {}, expected {} but got {}", bindings(&self.input), self.expected, self.actual)
    }
}
