//! Runs both sides of a claim on inputs.
//!
//! Two functions are said to differ only when a run has shown it, so a student always gets an input that they can try.
//! Inputs are tried smallest first, and are the same in every run.

use std::collections::BTreeMap;
use std::fmt;

use ferritic_explain::render::bindings;
use ferritic_explain::scala_value;
use ferritic_systemfr::eval::{self, EvalOptions, Stop, Value};
use ferritic_systemfr::graph::{mentioned_by, slice};
use ferritic_systemfr::syntax::{Body, DataId, Function, Group, Literal, Program, Term, Type, Var};
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::claim::Claim;

/// Many runs are made, so each gets little fuel.
const EACH_RUN: EvalOptions = EvalOptions { fuel: 200_000, check_measures: false };

/// A run that ends for lack of fuel costs the most and shows the least, so a test stops after more than this many.
const MAX_ENDLESS_RUNS: usize = 3;

/// An input on which a function differs from its model. All values are Scala expressions.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Difference {
    pub input: IndexMap<String, String>,
    pub expected: String,
    /// The result, or the check that failed on the way to it.
    pub actual: String,
}

/// Tests one claim. The evaluator runs only functions of a program, so each part of the claim is made into one.
pub(super) struct Tester<'c> {
    claim: &'c Claim,
    /// The three functions below, with what they reach.
    program: Program,
    left_result: Function,
    right_result: Function,
    goal: Function,
}

/// What one input shows.
enum TestResult {
    Agree,
    Differ(Difference),
    OutOfFuel,
    /// The input breaks the precondition, or the run cannot tell.
    Inconclusive,
}

impl<'c> Tester<'c> {
    pub fn new(program: &Program, claim: &'c Claim) -> Tester<'c> {
        let as_function = |body: &Term| claim.function(Var::fresh("test"), Type::Top, Body::Visible(body.clone()));
        let functions = [&claim.results[0], &claim.results[1], &claim.goal].map(as_function);
        let reached = slice(program, functions.iter().flat_map(|function| mentioned_by(program, function)));
        let program = reached.extended(functions.clone().map(Group::alone));
        let [left_result, right_result, goal] = functions;
        Tester { claim, program, left_result, right_result, goal }
    }

    /// Tries the given inputs, and then up to `tries` made-up ones. Gives how many agreed, or the first that did not.
    pub fn sample(&self, given: &[Vec<Value>], tries: usize) -> Result<usize, Difference> {
        let given = given.iter().filter(|args| args.len() == self.claim.params.len());
        let made_up = self.made_up_inputs(tries);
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
    pub fn confirm(&self, counterexample: &[(Var, Value)]) -> Option<Difference> {
        let mut args = Vec::new();
        for param in &self.claim.params {
            let (_, value) = counterexample.iter().find(|(var, _)| *var == param.var)?;
            args.push(value.clone());
        }
        match self.run(&args) {
            TestResult::Differ(difference) => Some(difference),
            TestResult::Agree | TestResult::OutOfFuel | TestResult::Inconclusive => None,
        }
    }

    /// Each comes once, and the one with the shortest text first.
    fn made_up_inputs(&self, tries: usize) -> Vec<Vec<Value>> {
        let mut by_size = BTreeMap::new();
        for args in ferritic_solver::sample_arguments(&self.program, &self.claim.params).take(tries) {
            let text = format!("{args:?}");
            by_size.insert((text.len(), text), args);
        }
        by_size.into_values().collect()
    }

    fn run(&self, args: &[Value]) -> TestResult {
        let program = &self.program;
        let result_type = &self.claim.result_type;
        if !eval::admits(program, &self.goal, args, EACH_RUN.fuel) {
            return TestResult::Inconclusive;
        }
        let call = |function: &Function| eval::call(program, function.name, args.to_vec(), EACH_RUN);
        let is_unequal = match call(&self.goal) {
            Ok(Value::Literal(Literal::Bool(true))) => return TestResult::Agree,
            Ok(_) => true,
            // That is a difference only if it is the right side that fails.
            Err(Stop::Failed(_)) => false,
            Err(Stop::OutOfFuel) => return TestResult::OutOfFuel,
            Err(_) => return TestResult::Inconclusive,
        };
        let Ok(expected) = call(&self.left_result) else { return TestResult::Inconclusive };
        let actual = match call(&self.right_result) {
            Err(Stop::Failed(failure)) => format!("a failed {}", failure.reason.kind.name()),
            // Functions that are written differently may still agree.
            Ok(actual) if is_unequal && !may_hold_functions(program, result_type, &mut Vec::new()) => {
                scala_value(program, &actual, result_type)
            }
            _ => return TestResult::Inconclusive,
        };
        let expected = scala_value(program, &expected, result_type);
        TestResult::Differ(Difference { input: self.in_scala(args), expected, actual })
    }

    /// The names are the candidate's, since even those of a model may be secret.
    fn in_scala(&self, args: &[Value]) -> IndexMap<String, String> {
        let candidate = self.program.function(self.claim.right);
        let mut input = IndexMap::new();
        for (at, (param, value)) in self.claim.params.iter().zip(args).enumerate() {
            let name = match candidate.and_then(|candidate| candidate.signature.params.get(at)) {
                Some(named) => named.var.name.to_string(),
                None => format!("argument {}", at + 1),
            };
            input.insert(name, scala_value(&self.program, value, &param.ty));
        }
        input
    }
}

/// `seen` lists the data types that have been looked into, so that a recursive one ends the walk.
fn may_hold_functions(program: &Program, ty: &Type, seen: &mut Vec<DataId>) -> bool {
    if let Type::Pi(_) = ty.unrefined() {
        return true;
    }
    // Pairing a type with itself lists its parts.
    let mut parts: Vec<&Type> = ty.paired_parts(ty).unwrap_or_default().into_iter().map(|(part, _)| part).collect();
    if let Some(data) = ty.as_data()
        && !seen.contains(&data.id)
    {
        seen.push(data.id);
        let fields = program.data(data.id).constructors.iter().flat_map(|constructor| &constructor.fields);
        parts.extend(fields.map(|field| &field.ty));
    }
    parts.into_iter().any(|part| may_hold_functions(program, part, seen))
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "on {}, expected {} but got {}", bindings(&self.input), self.expected, self.actual)
    }
}
