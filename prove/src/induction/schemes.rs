//! Proposes the inductions that are worth trying on a lemma: on the parts of a parameter, and along the recursion of a
//! function that the lemma speaks of.

use ferritic_systemfr::syntax::{
    Body, Function, Group, Mentions, Name, Origin, Program, Rewriter, Substitution, Term, TermKind, Type, Var,
    visit_terms,
};
use itertools::Itertools;

use super::recursion_pattern::at_recursive_calls;
use crate::guess::steps::{after, induction_on, instance, invoked, is_recursive, when};

const MAX_CANDIDATES: usize = 8;
/// How many functions that are not recursive may stand between a lemma and a recursion that it speaks of.
const MAX_WRAPPERS: usize = 3;
/// How many numbers may count down together with the parameter of a structural induction.
const MAX_COUNTERS: usize = 2;
/// How many of the calls in one function are looked at.
const MAX_CALLS: usize = 100;

/// What an induction goes by.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum InductionScheme {
    /// The lemma is supposed of the values just below this parameter.
    Structural { parameter: Name },
    /// The lemma is supposed wherever this function calls itself.
    Functional { function: Name },
}

pub(super) struct Candidate {
    pub scheme: InductionScheme,
    /// The lemma under a new name, with the hypotheses before its body. It may lack a measure.
    pub copy: Group,
    /// The calls of the copy on smaller inputs, in terms of the lemma's own parameters.
    pub hypotheses: Vec<Term>,
}

/// The likeliest come first.
pub(super) fn candidates(program: &Program, lemma: &Function) -> Vec<Candidate> {
    let name = Var::with_origin(lemma.name.name, Origin::Guess);
    let copy = Function { name, erasable: Vec::new(), ..lemma.clone() };
    let Some(body) = lemma.body.term() else { return Vec::new() };

    let mut calls = Vec::new();
    find_recursions(program, lemma, lemma, MAX_WRAPPERS, &mut calls);
    // What changes several parameters at once goes beyond structural induction, so it comes first.
    calls.sort_by_key(|call| call.parameters(lemma).iter().flatten().count() < 2);
    let mut functional = calls.iter().filter_map(|call| functional(program, &copy, call));
    let structural = (0..lemma.signature.params.len()).filter_map(|at| structural(program, &copy, at));
    let plans = functional.next().into_iter().chain(structural).chain(functional);

    let candidate = |Plan { scheme, hypotheses, measure }| {
        let mut copy = Function { body: Body::Visible(after(hypotheses.clone(), body.clone())), ..copy.clone() };
        copy.signature.measure = measure;
        // An empty substitution renames every binder, so that a body which was copied in twice binds nothing twice.
        let copy = Group { index: Some(Var::fresh("n")), functions: vec![Substitution::default().function(&copy)] };
        Candidate { scheme, copy, hypotheses: Substitution::default().terms(&hypotheses) }
    };
    plans.take(MAX_CANDIDATES).map(candidate).collect()
}

/// What sets one copy of a lemma apart from the others.
struct Plan {
    scheme: InductionScheme,
    hypotheses: Vec<Term>,
    measure: Vec<Term>,
}

fn own_type_args(lemma: &Function) -> Vec<Type> {
    lemma.type_params.iter().copied().map(Type::Var).collect()
}

fn own_args(lemma: &Function) -> Vec<Term> {
    lemma.signature.params.iter().map(|param| Term::var(param.var, lemma.span)).collect()
}

/// The lemma holds of the parts of one parameter, also where a number such as an index is one less.
fn structural(program: &Program, lemma: &Function, at: usize) -> Option<Plan> {
    let (args, params) = (own_args(lemma), &lemma.signature.params);
    let (measure, parts) = induction_on(program, &args[at], &params[at].ty)?;
    let is_counter = |other: &usize| *other != at && matches!(params[*other].ty.unrefined(), Type::Int | Type::Bits(_));
    let counters: Vec<usize> = (0..params.len()).filter(is_counter).take(MAX_COUNTERS).collect();
    let mut hypotheses = Vec::new();
    for smaller in parts {
        for counted in counters.iter().copied().powerset() {
            let mut args = args.clone();
            args[at] = smaller.value.clone();
            for counter in counted {
                args[counter] = args[counter].clone().minus(Term::number(&params[counter].ty, 1, lemma.span));
            }
            hypotheses.push(when(smaller.exists.clone(), invoked(lemma, &own_type_args(lemma), args)));
        }
    }
    Some(Plan {
        scheme: InductionScheme::Structural { parameter: params[at].var.name },
        hypotheses,
        measure: vec![measure],
    })
}

/// The lemma holds wherever a function that it speaks of calls itself.
fn functional(program: &Program, lemma: &Function, call: &Call) -> Option<Plan> {
    let callee = program.function(call.callee)?;
    let parameters = call.parameters(lemma);
    let hypothesis = |recursive_args: &[Term]| {
        let mut args = own_args(lemma);
        for (parameter, arg) in parameters.iter().zip(recursive_args) {
            if let Some(at) = parameter {
                args[*at] = arg.clone();
            }
        }
        invoked(lemma, &own_type_args(lemma), args)
    };
    let hypotheses = vec![at_recursive_calls(program, callee, &call.types, &call.args, &hypothesis)?];
    let measure = instance(callee, &call.types, &call.args).terms(&callee.signature.measure);
    Some(Plan { scheme: InductionScheme::Functional { function: callee.name.name }, hypotheses, measure })
}

/// A call of a top-level function, in terms of the lemma's parameters.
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

/// Adds the calls of recursive functions on the lemma's parameters that `function` makes. It is the lemma, or an
/// instance of something that the lemma calls, and at most `wrappers` more calls are looked into.
fn find_recursions(program: &Program, lemma: &Function, function: &Function, wrappers: usize, found: &mut Vec<Call>) {
    let is_in_scope = |var: &Var| {
        let is_parameter = lemma.signature.params.iter().any(|param| param.var == *var);
        is_parameter || lemma.type_params.contains(var) || program.function(*var).is_some()
    };
    for call in calls_in(program, function) {
        let is_closed = call.args.iter().all(|arg| Mentions::of_term(arg).vars.iter().all(is_in_scope));
        let is_on_parameters = call.parameters(lemma).iter().any(Option::is_some);
        if !is_closed || !is_on_parameters || found.contains(&call) || found.len() >= MAX_CANDIDATES {
            continue;
        }
        if is_recursive(program, call.callee) {
            found.push(call);
        } else if let Some(callee @ Function { body: Body::Visible(body), .. }) = program.function(call.callee)
            && wrappers > 0
        {
            let body = Body::Visible(instance(callee, &call.types, &call.args).term(body));
            find_recursions(program, lemma, &Function { body, ..callee.clone() }, wrappers - 1, found);
        }
    }
}

/// The calls of top-level functions in a function. A variable that only renames another is replaced by that one.
fn calls_in(program: &Program, function: &Function) -> Vec<Call> {
    let mut aliases = Substitution::default();
    let mut calls = Vec::new();
    visit_terms(function, |term| {
        if let TermKind::Let { var, value, .. } = term.kind()
            && value.as_var().is_some()
        {
            let value = aliases.term(value);
            aliases.set_term(*var, value);
        }
        if let TermKind::Apply(callee, args) = term.kind()
            && let Some((callee, types)) = callee.as_callee()
            && program.function(callee).is_some()
            && calls.len() < MAX_CALLS
        {
            calls.push(Call { callee, types: types.to_vec(), args: aliases.terms(args) });
        }
    });
    calls
}
