//! The inductions that are worth trying on a lemma.

use ferritic_systemfr::syntax::{
    Body, Function, Group, Mentions, Program, Rewriter, Substitution, Term, TermKind as K, Type, Var,
};
use itertools::Itertools;

use super::steps::{after, induction_on, instance, invoked, is_recursive, when};
use super::trace::at_recursive_calls;
use crate::link::visit;

const MAX_GUESSES: usize = 8;
/// How many functions that are not recursive may stand between a lemma and a recursion that it speaks of.
const MAX_WRAPPERS: usize = 3;
const MAX_COUNTERS: usize = 2;
const MAX_CALLS: usize = 100;

/// Inductive copies of a lemma, each with the words that complete "by induction". A copy may lack its measure.
pub(super) fn guesses(program: &Program, lemma: &Function) -> Vec<(String, Group)> {
    let name = lemma.name.refresh();
    let lemma = Function { name, erasable: Vec::new(), ..Substitution::default().function(lemma) };
    let Some(body) = lemma.body.term() else { return Vec::new() };
    let structural = (0..lemma.signature.params.len()).filter_map(|at| structural(program, &lemma, at));
    let mut calls = Vec::new();
    recursions_in(program, &lemma, &lemma, MAX_WRAPPERS, &mut calls);
    // What changes several parameters at once goes beyond structural induction, so it comes first.
    calls.sort_by_key(|call| call.parameters(&lemma).iter().flatten().count() < 2);
    let mut functional = calls.iter().filter_map(|call| functional(program, &lemma, call));
    let schemes: Vec<Scheme> = functional.next().into_iter().chain(structural).chain(functional).collect();
    let copy = |scheme: Scheme| {
        let mut copy = Function { body: Body::Visible(after(scheme.steps, body.clone())), ..lemma.clone() };
        copy.signature.measure = scheme.measure;
        let group = Group { index: Some(Var::fresh("n")), functions: vec![copy] };
        (scheme.words, Substitution::default().with_group(&group, |_, renamed| renamed))
    };
    schemes.into_iter().take(MAX_GUESSES).map(copy).collect()
}

struct Scheme {
    words: String,
    steps: Vec<Term>,
    measure: Vec<Term>,
}

fn own_args(lemma: &Function) -> (Vec<Type>, Vec<Term>) {
    let args = lemma.signature.params.iter().map(|param| Term::var(param.var, lemma.span));
    (lemma.type_params.iter().copied().map(Type::Var).collect(), args.collect())
}

/// The lemma holds of the parts of one parameter, also where a number such as an index is one less.
fn structural(program: &Program, lemma: &Function, at: usize) -> Option<Scheme> {
    let ((types, args), params) = (own_args(lemma), &lemma.signature.params);
    let (measure, parts) = induction_on(program, &args[at], &params[at].ty)?;
    let is_counter = |other: &usize| *other != at && matches!(params[*other].ty.unrefined(), Type::Int | Type::Bits(_));
    let counters: Vec<usize> = (0..params.len()).filter(is_counter).take(MAX_COUNTERS).collect();
    let steps = parts.iter().cartesian_product(counters.into_iter().powerset()).map(|(smaller, counted)| {
        let mut args = args.clone();
        args[at] = smaller.value.clone();
        for counter in counted {
            args[counter] = args[counter].clone().minus(Term::number(&params[counter].ty, 1, lemma.span));
        }
        when(smaller.exists.clone(), invoked(lemma, &types, args))
    });
    Some(Scheme { words: format!("on `{}`", params[at].var.name), steps: steps.collect(), measure: vec![measure] })
}

/// The lemma holds wherever a function that it speaks of calls itself.
fn functional(program: &Program, lemma: &Function, call: &Call) -> Option<Scheme> {
    let (callee, parameters) = (program.function(call.callee)?, call.parameters(lemma));
    let hypothesis = |recursive: &[Term]| {
        let (types, mut args) = own_args(lemma);
        parameters.iter().zip(recursive).for_each(|(at, arg)| at.iter().for_each(|at| args[*at] = arg.clone()));
        invoked(lemma, &types, args)
    };
    let step = at_recursive_calls(program, callee, &call.types, &call.args, &hypothesis)?;
    let measure = instance(callee, &call.types, &call.args).terms(&callee.signature.measure);
    Some(Scheme { words: format!("along the recursion of `{}`", callee.name.name), steps: vec![step], measure })
}

/// A call of a recursive function, in terms of the lemma's parameters.
#[derive(PartialEq)]
struct Call {
    callee: Var,
    types: Vec<Type>,
    args: Vec<Term>,
}

impl Call {
    /// For each argument, the parameter of the lemma that it is.
    fn parameters(&self, lemma: &Function) -> Vec<Option<usize>> {
        let place = |arg: &Term| lemma.signature.params.iter().position(|param| arg.as_var() == Some(param.var));
        self.args.iter().map(place).collect()
    }
}

/// Those of `function`, which is the lemma or an instance of something that it calls.
fn recursions_in(program: &Program, lemma: &Function, function: &Function, wrappers: usize, found: &mut Vec<Call>) {
    let is_in_scope = |var: &Var| {
        let is_parameter = lemma.signature.params.iter().any(|param| param.var == *var);
        is_parameter || lemma.type_params.contains(var) || program.function(*var).is_some()
    };
    let (mut aliases, mut calls) = (Substitution::default(), Vec::new());
    let on_term = |term: &Term| match term.kind() {
        K::Let { var, value, .. } if value.as_var().is_some() => {
            let value = aliases.term(value);
            aliases.set_term(*var, value)
        }
        K::Apply(callee, args) if calls.len() < MAX_CALLS => {
            let callee = callee.as_callee().filter(|(name, _)| program.function(*name).is_some());
            let call =
                |(callee, types): (Var, &[Type])| Call { callee, types: types.to_vec(), args: aliases.terms(args) };
            calls.extend(callee.map(call))
        }
        _ => {}
    };
    visit(function, |_| {}, on_term);
    for call in calls {
        let is_closed = call.args.iter().all(|arg| Mentions::of_term(arg).vars.iter().all(is_in_scope));
        let is_on_parameters = call.parameters(lemma).iter().any(Option::is_some);
        if !is_closed || !is_on_parameters || found.contains(&call) || found.len() >= MAX_GUESSES {
            continue;
        }
        if is_recursive(program, call.callee) {
            found.push(call);
        } else if let Some(callee @ Function { body: Body::Visible(body), .. }) = program.function(call.callee)
            && wrappers > 0
        {
            let body = Body::Visible(instance(callee, &call.types, &call.args).term(body));
            recursions_in(program, lemma, &Function { body, ..callee.clone() }, wrappers - 1, found);
        }
    }
}
