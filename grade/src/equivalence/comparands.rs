//! The functions that `--equivchk` is asked to compare: first as the user names them, and then as found in the program.
//!
//! Every mistake in that set-up is caught here, before anything is tested or proved.

use ferritic_explain::{Compilation, RUN_FUEL, ScalaRunner, TestRun, selects};
use ferritic_systemfr::eval::Value;
use ferritic_systemfr::syntax::{Function, Program, Substitution, Type};

use super::signatures::{have_same_signature, is_norm_of, without_states};
use crate::problem::ComparandsProblem;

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

/// There is at least one model and one candidate. The models have one signature, which the norm fits.
pub(super) struct ResolvedComparands<'p> {
    /// The first model's header, without its new states.
    pub domain: Function,
    pub models: Vec<&'p Function>,
    pub candidates: Vec<&'p Function>,
    pub norm: Option<&'p Function>,
    /// The arguments of each call that the tests list.
    pub inputs: Vec<Vec<Value>>,
}

impl Comparands {
    pub(super) fn resolve<'p>(
        &self,
        compilation: &Compilation,
        program: &'p Program,
    ) -> Result<ResolvedComparands<'p>, ComparandsProblem> {
        let find = |pattern: &String| find_function(program, pattern);
        let models = self.models.iter().map(find).collect::<Result<Vec<_>, _>>()?;
        let candidates = self.candidates.iter().map(find).collect::<Result<Vec<_>, _>>()?;
        let norm = self.norm.as_ref().map(find).transpose()?;
        if models.is_empty() || candidates.is_empty() {
            return Err(ComparandsProblem::NothingToCompare);
        }

        let first = models[0];
        let header = |function: &Function| without_states(function, compilation.written_arguments(function.name));
        let domain = header(first);
        let is_candidate = |model: &Function| candidates.iter().any(|candidate| candidate.name == model.name);
        if let Some(both) = models.iter().find(|model| is_candidate(model)) {
            return Err(ComparandsProblem::ModelIsCandidate(both.name.name));
        }
        if let Some(other) = models.iter().find(|model| !have_same_signature(&domain, &header(model))) {
            return Err(ComparandsProblem::ModelsDiffer { first: first.name.name, other: other.name.name });
        }
        if let Some(norm) = norm
            && !is_norm_of(norm, &domain)
        {
            return Err(ComparandsProblem::NormDoesNotFit { norm: norm.name.name, model: first.name.name });
        }

        let mut inputs = Vec::new();
        for pattern in &self.tests {
            let list = find(pattern)?;
            let problem = ComparandsProblem::NotAListOfInputs { list: list.name.name, model: first.name.name };
            inputs.extend(listed_inputs(compilation, program, list, first).ok_or(problem)?);
        }
        Ok(ResolvedComparands { domain, models, candidates, norm, inputs })
    }
}

fn find_function<'p>(program: &'p Program, pattern: &str) -> Result<&'p Function, ComparandsProblem> {
    let is_meant = |function: &&Function| !function.library && selects(pattern, &function.name.name);
    match program.functions().filter(is_meant).collect::<Vec<_>>()[..] {
        [function] => Ok(function),
        [] => Err(ComparandsProblem::NoSuchFunction { pattern: pattern.into() }),
        _ => Err(ComparandsProblem::AmbiguousFunction { pattern: pattern.into() }),
    }
}

/// Runs a function that takes nothing and lists inputs for a model. They are tuples if the model has several parameters.
fn listed_inputs(
    compilation: &Compilation,
    program: &Program,
    list: &Function,
    model: &Function,
) -> Option<Vec<Vec<Value>>> {
    let params = &model.signature.params;
    let input_type = match &params[..] {
        [only] => only.ty.clone(),
        _ => Type::Sigma(params[..].into()),
    };
    let element = element_type(program, &list.signature.result)?;
    let fits = Substitution::default().match_type(&model.type_params, &input_type, &element).is_some();
    if !fits || !list.signature.params.is_empty() {
        return None;
    }

    let TestRun::Returned { result, .. } = ScalaRunner::of(compilation)?.test(list.name, &[], RUN_FUEL) else {
        return None;
    };
    let whole = result.value?;
    let mut inputs = Vec::new();
    let mut rest = &whole;
    while let Value::Data(_, _, fields) = rest
        && let [head, tail] = &fields[..]
    {
        inputs.push(match head {
            Value::Tuple(args) if params.len() > 1 => args.to_vec(),
            _ => vec![head.clone()],
        });
        rest = tail;
    }
    Some(inputs)
}

/// `None` unless the type is a list: it has one case with no fields, and one with a head and a tail. Its name does not
/// matter, so a program's own list serves as well as the library's.
fn element_type(program: &Program, ty: &Type) -> Option<Type> {
    let list = ty.as_data()?;
    let cons = match &program.data(list.id).constructors[..] {
        [nil, _] if nil.fields.is_empty() => 1,
        [_, nil] if nil.fields.is_empty() => 0,
        _ => return None,
    };
    let [head, tail] = &program.fields(list, cons)?[..] else { return None };
    (tail.ty.as_data()?.id == list.id).then(|| head.ty.clone())
}
