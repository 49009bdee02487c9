//! Runs both sides of a claim on inputs.

use std::collections::BTreeMap;

use ferritic_systemfr::eval::{self, Stop, Value};
use ferritic_systemfr::graph::{mentioned_by, slice};
use ferritic_systemfr::syntax::{Body, DataId, Function, Group, Literal, Program, Substitution, Term, Type, Var};
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::claim::Claim;
use ferritic_explain::scala_value;

const RUN: eval::EvalOptions = eval::EvalOptions { fuel: 200_000, check_measures: false };

/// A run that ends for lack of fuel costs the most and shows the least.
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

pub(super) struct Tester<'c> {
    claim: &'c Claim,
    program: Program,
    /// They give the two results, and whether these agree.
    probes: [Function; 3],
}

impl<'c> Tester<'c> {
    pub fn new(program: &Program, claim: &'c Claim) -> Tester<'c> {
        let probe = |body: &Term| claim.function(Var::fresh("probe"), Type::Top, Body::Visible(body.clone()));
        let probes = [&claim.results[0], &claim.results[1], &claim.goal].map(probe);
        Tester {
            claim,
            program: slice(program, probes.iter().flat_map(|probe| mentioned_by(program, probe)))
                .extended(probes.clone().map(Group::alone)),
            probes,
        }
    }

    /// Tries the given inputs and then made-up ones, smallest first and the same at each run. Gives how many agreed, or
    /// the first that did not.
    pub fn sample(&self, given: &[Vec<Value>], tries: usize) -> Result<usize, Difference> {
        let made = ferritic_solver::sample_arguments(&self.program, &self.claim.params).take(tries);
        let made: BTreeMap<(usize, String), Vec<Value>> =
            made.map(|args| (format!("{args:?}"), args)).map(|(text, args)| ((text.len(), text), args)).collect();
        let (mut agreed, mut endless) = (0, 0);
        for args in given.iter().filter(|args| args.len() == self.claim.params.len()).chain(made.values()) {
            match self.run(args)? {
                Ok(()) => agreed += 1,
                Err(Stop::OutOfFuel) if endless == MAX_ENDLESS_RUNS => break,
                Err(stop) => endless += usize::from(matches!(stop, Stop::OutOfFuel)),
            }
        }
        Ok(agreed)
    }

    /// Tries the values that a solver's counterexample has for the claim's parameters.
    pub fn confirm(&self, inputs: &[(Var, Value)]) -> Option<Difference> {
        let value = |var| inputs.iter().find(|(given, _)| *given == var).map(|(_, value)| value.clone());
        let args: Vec<Value> = self.claim.params.iter().map(|param| value(param.var)).collect::<Option<_>>()?;
        self.run(&args).err()
    }

    /// Gives the difference, or else that they agree or why the run shows nothing.
    fn run(&self, args: &[Value]) -> Result<Result<(), Stop>, Difference> {
        let (program, ty) = (&self.program, &self.claim.result_type);
        if !eval::admits(program, &self.probes[2], args, RUN.fuel) {
            return Ok(Err(Stop::Excluded));
        }
        let probe = |at: usize| eval::call(program, self.probes[at].name, args.to_vec(), RUN);
        let is_unequal = match probe(2) {
            Ok(Value::Literal(Literal::Bool(true))) => return Ok(Ok(())),
            Ok(_) => true,
            Err(Stop::Failed(_)) => false,
            Err(stop) => return Ok(Err(stop)),
        };
        let (expected, actual) = match (probe(0), probe(1)) {
            (Ok(expected), Err(Stop::Failed(failure))) => {
                (expected, format!("a failed {}", failure.reason.kind.name()))
            }
            // Functions that are written differently may still agree.
            (Ok(expected), Ok(actual)) if is_unequal && !holds_functions(program, ty, &mut Vec::new()) => {
                (expected, scala_value(program, &actual, ty))
            }
            _ => return Ok(Err(Stop::Excluded)),
        };
        let mut input = IndexMap::new();
        // The names are the candidate's, since even those of a model may be secret.
        let names = program.function(self.claim.right).map_or(&[][..], |right| &right.signature.params);
        for (at, (param, value)) in self.claim.params.iter().zip(args).enumerate() {
            let name = names.get(at).map_or_else(|| format!("argument {}", at + 1), |it| it.var.name.to_string());
            input.insert(name, scala_value(program, value, &param.ty));
        }
        Err(Difference { input, expected: scala_value(program, &expected, ty), actual })
    }
}

/// The inputs for a model that a function with no parameters lists; as tuples, if the model has several.
pub(crate) fn listed_inputs(program: &Program, list: &Function, model: &Function) -> Result<Vec<Vec<Value>>, String> {
    let params = &model.signature.params;
    let wanted = match &params[..] {
        [only] => only.ty.clone(),
        _ => Type::Sigma(params[..].into()),
    };
    let fits = |element: &Type| Substitution::default().match_type(&model.type_params, &wanted, element).is_some();
    let is_list = list.signature.result.as_data().is_some_and(|data| {
        program.data(data.id).name == "List" && data.args.iter().all(fits) && list.signature.params.is_empty()
    });
    let problem =
        || format!("`{}` must take nothing, and give a List of inputs of `{}`", list.name.name, model.name.name);
    let run = eval::EvalOptions { fuel: ferritic_explain::RUN_FUEL, ..RUN };
    let mut rest = eval::call(program, list.name, Vec::new(), run).ok().filter(|_| is_list).ok_or_else(problem)?;
    let mut inputs = Vec::new();
    while let Value::Data(_, _, fields) = &rest.clone()
        && let [first, others] = &fields[..]
    {
        inputs.push(match first {
            Value::Tuple(args) if params.len() > 1 => args.to_vec(),
            _ => vec![first.clone()],
        });
        rest = others.clone();
    }
    Ok(inputs)
}

fn holds_functions(program: &Program, ty: &Type, seen: &mut Vec<DataId>) -> bool {
    let mut parts: Vec<&Type> = ty.paired_parts(ty).unwrap_or_default().into_iter().map(|(part, _)| part).collect();
    if let Some(data) = ty.as_data().filter(|data| !seen.contains(&data.id)) {
        seen.push(data.id);
        parts.extend(program.data(data.id).constructors.iter().flat_map(|case| &case.fields).map(|field| &field.ty));
    }
    matches!(ty.unrefined(), Type::Pi(_)) || parts.into_iter().any(|part| holds_functions(program, part, seen))
}

impl std::fmt::Display for Difference {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Difference { input, expected, actual } = self;
        write!(f, "on {}, expected {expected} but got {actual}", ferritic_explain::render::bindings(input))
    }
}
