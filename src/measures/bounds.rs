//! Contracts about sizes, which termination needs and which users leave out: that a helper's result is no larger than
//! its argument, and that a local function is only given what is smaller than its owner was.

use std::sync::Arc;

use ferritic_systemfr::check::lexicographically_below;
use ferritic_systemfr::syntax::{
    Arithmetic, Function, Group, Kind, Mentions, Overflow, Primitive, Program, Reason, Requirement, Rewriter, SizeOf,
    Term, TermKind, Type, Var,
};

use super::BRIEF_MILLISECONDS;
use crate::Options;
use crate::link::{Node, reach, visit};
use crate::verify::{Decider, check_guess};

const MAX_GUESSES: usize = 24;

#[derive(Clone)]
pub(super) struct Bound {
    /// The top-level function that is, or holds, the one whose contract grows.
    pub owner: Var,
    pub function: Var,
    /// The name of the result, in a postcondition.
    result: Option<Var>,
    condition: Requirement,
}

impl Bound {
    fn new(owner: &Function, function: &Function, result: Option<Var>, holds: Term) -> Bound {
        let condition = Requirement { holds, reason: Reason::new(Kind::MeasureDecreases, function.span) };
        Bound { owner: owner.name, function: function.name, result, condition }
    }
}

/// Each of these functions, and each one local to it, with its owner and whether it is in a `fix`.
fn with_locals<'p>(owners: impl Iterator<Item = (&'p Group, &'p Function)>) -> Vec<(&'p Function, Function, bool)> {
    let mut all = Vec::new();
    for (group, owner) in owners {
        let on_term = |term: &Term| {
            if let TermKind::Fix(local, _) = term.kind() {
                all.extend(local.functions.iter().map(|function| (owner, function.clone(), local.index.is_some())));
            }
        };
        visit(owner, |_| {}, on_term);
        all.push((owner, owner.clone(), group.index.is_some()));
    }
    all
}

fn size(of: SizeOf, value: Term) -> Term {
    let span = value.span();
    Term::new(TermKind::Size(of, value), span)
}

fn data_params(function: &Function) -> impl Iterator<Item = (Term, &Type)> + Clone {
    let params = function.signature.params.iter().filter(|param| param.ty.as_data().is_some());
    params.map(|param| (Term::var(param.var, function.span), &param.ty))
}

fn calls_into(function: &Function, group: &Group) -> bool {
    let mentioned = Mentions::of_function(function).vars;
    group.functions.iter().any(|member| mentioned.contains(&member.name))
}

/// The local functions that call back into the group, with their owners.
fn calling_back(group: &Group) -> impl Iterator<Item = (&Function, Function)> {
    let all = with_locals(group.functions.iter().map(|owner| (group, owner))).into_iter();
    all.filter(|(owner, local, _)| local.name != owner.name && calls_into(local, group)).map(|it| (it.0, it.1))
}

/// A local function with a measure of its own takes part in its owner's recursion if that measure starts no higher.
pub(super) fn on_measures(group: &Group) -> Vec<Bound> {
    let parts = |it: &Function| it.signature.measure.iter().map(|part| (part.clone(), Type::Int)).collect::<Vec<_>>();
    let measured = calling_back(group).filter(|(owner, local)| !parts(owner).is_empty() && !parts(local).is_empty());
    // A program that was printed after inference has its ties already.
    let is_tie = |condition: &Requirement| condition.reason.kind == Kind::MeasureDecreases;
    let measured = measured.filter(|(_, local)| !local.signature.requires.iter().any(is_tie));
    let bound = |(owner, local): (&Function, Function)| {
        Bound::new(owner, &local, None, lexicographically_below(&parts(owner), &parts(&local), local.span).negated())
    };
    measured.map(bound).collect()
}

/// For the recursive helpers that the group uses, callees first; then for its local functions.
pub(super) fn on_sizes(program: &Program, group: &Group) -> Vec<Bound> {
    let reached = reach(program, group.functions.iter().map(|member| Node::Function(member.name)));
    let all = program.groups().flat_map(|group| group.functions.iter().map(move |function| (&**group, function)));
    let used = all.filter(|(_, function)| !function.library && reached.contains(&Node::Function(function.name)));
    let helpers = with_locals(used).into_iter().filter(|(_, helper, recurs)| *recurs && !calls_into(helper, group));
    let mut bounds: Vec<Bound> = helpers.flat_map(|(owner, helper, _)| on_result(owner, &helper)).collect();
    for (owner, local) in calling_back(group) {
        for ((part, _), (whole, _)) in itertools::iproduct!(data_params(&local), data_params(owner)) {
            let [part, whole] = [part, whole].map(|value| size(SizeOf::Whole, value));
            let compared = [Primitive::Less, Primitive::LessEqual].map(|by| part.clone().binary(by, whole.clone()));
            bounds.extend(compared.map(|holds| Bound::new(owner, &local, None, holds)));
        }
    }
    bounds
}

fn on_result(owner: &Function, helper: &Function) -> Vec<Bound> {
    let name = Var::fresh("result");
    let result = Term::var(name, helper.span);
    let parts: Vec<(Term, &Type)> = match helper.signature.result.unrefined() {
        Type::Sigma(parts) => {
            parts.iter().enumerate().map(|(at, part)| (result.clone().project(at), &part.ty)).collect()
        }
        whole => vec![(result, whole)],
    };
    let add = |left: Term, right| left.binary(Primitive::Arithmetic(Arithmetic::Add, Overflow::Wraps), right);
    let mut guesses = Vec::new();
    for (param, ty) in data_params(helper) {
        let alike = parts.iter().filter(|part| part.1.same_shape(ty)).map(|part| size(SizeOf::Spine, part.0.clone()));
        let (alike, limit): (Vec<Term>, _) = (alike.collect(), size(SizeOf::Spine, param));
        // Two parts that share out the elements have one more end between them.
        if let [first, second] = &alike[..] {
            let limit = add(limit.clone(), Term::int(1, helper.span));
            guesses.push(add(first.clone(), second.clone()).binary(Primitive::LessEqual, limit));
        }
        guesses.extend(alike.into_iter().map(|part| part.binary(Primitive::LessEqual, limit.clone())));
    }
    guesses.into_iter().map(|holds| Bound::new(owner, helper, Some(name), holds)).collect()
}

/// The guesses that are proved, each given those before it.
pub(super) fn proved(decider: &Decider, guesses: Vec<Bound>, options: &Options) -> Vec<Bound> {
    let (mut kept, limits) = (Vec::new(), options.brief_limits(BRIEF_MILLISECONDS));
    for guess in guesses.into_iter().take(MAX_GUESSES) {
        let (owner, clause) = (guess.owner, guess.condition.reason.clause);
        kept.push(guess);
        let program = written(decider.program, &kept);
        let decider = Decider::new(&program, decider.store());
        let holds = check_guess(&program, owner).is_some_and(|checked| {
            let own =
                checked.vcs.iter().filter(|vc| vc.reason.kind == Kind::MeasureDecreases && vc.reason.clause == clause);
            own.rev().all(|vc| decider.proves(vc, &limits))
        });
        kept.truncate(kept.len() - usize::from(!holds));
    }
    kept
}

pub(super) fn written(program: &Program, bounds: &[Bound]) -> Program {
    struct Write<'b>(&'b [Bound]);
    impl Rewriter for Write<'_> {
        fn function(&mut self, function: &Function) -> Function {
            let mut function = self.function_parts(function);
            let signature = &mut function.signature;
            for Bound { result, condition, .. } in self.0.iter().filter(|bound| bound.function == function.name) {
                match result {
                    Some(name) => signature.result = Type::refine(*name, signature.result.clone(), condition.clone()),
                    None => signature.requires.push(condition.clone()),
                }
            }
            function
        }
    }
    program.map_groups(|group| {
        match group.functions.iter().any(|it| bounds.iter().any(|bound| bound.owner == it.name)) {
            true => Write(bounds).with_group(group, |_, group| Arc::new(group)),
            false => group.clone(),
        }
    })
}
