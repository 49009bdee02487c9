//! Guesses contracts about sizes, which termination needs and which users leave out.
//!
//! Quicksort ends because `filter` returns no more than it is given, and that is a postcondition of the helper. A local
//! function that calls its owner ends because it is only given what is smaller than the owner was, and that is a
//! precondition of the local function.

use ferritic_systemfr::check::lexicographically_below;
use ferritic_systemfr::graph::{Node, reach, slice};
use ferritic_systemfr::syntax::{
    Arithmetic, Function, Group, Kind, Mentions, Origin, Overflow, Primitive, Program, Reason, Requirement, SizeOf,
    Term, TermKind, Type, Var, visit_terms,
};

use crate::guess::{self, Allowance, Clause, Edit};

const MAX_GUESSES: usize = 24;

/// A function, local or not, with the top-level function that it lies in.
struct Nested<'p> {
    owner: &'p Function,
    function: Function,
    is_recursive: bool,
}

impl Nested<'_> {
    /// The kind marks the clause as one that only termination needs, which is no part of what the user states.
    fn clause(&self, result: Option<Var>, holds: Term) -> Clause {
        let requirement = Requirement { holds, reason: Reason::new(Kind::MeasureDecreases, self.function.span) };
        Clause { owner: self.owner.name, function: self.function.name, result, requirement }
    }

    fn calls_into(&self, group: &Group) -> bool {
        let mentioned = Mentions::of_function(&self.function).vars;
        group.functions.iter().any(|member| mentioned.contains(&member.name))
    }
}

fn locals_of(owner: &Function) -> Vec<Nested<'_>> {
    let mut locals = Vec::new();
    visit_terms(owner, |term| {
        if let TermKind::Fix(group, _) = term.kind() {
            let is_recursive = group.index.is_some();
            locals.extend(group.functions.iter().cloned().map(|function| Nested { owner, function, is_recursive }));
        }
    });
    locals
}

/// The local functions that call back into the group.
fn calling_back(group: &Group) -> impl Iterator<Item = Nested<'_>> {
    group.functions.iter().flat_map(locals_of).filter(|local| local.calls_into(group))
}

fn size(of: SizeOf, value: Term) -> Term {
    let span = value.span();
    Term::new(TermKind::Size(of, value), span)
}

fn data_params(function: &Function) -> impl Iterator<Item = (Term, &Type)> + Clone {
    let params = function.signature.params.iter().filter(|param| param.ty.as_data().is_some());
    params.map(|param| (Term::var(param.var, function.span), &param.ty))
}

/// A local function with a measure of its own takes part in its owner's recursion if that measure starts no higher.
pub(super) fn on_measures(group: &Group) -> Vec<Clause> {
    let measure_of = |function: &Function| -> Vec<(Term, Type)> {
        function.signature.measure.iter().map(|part| (part.clone(), Type::Int)).collect()
    };
    let mut bounds = Vec::new();
    for local in calling_back(group) {
        let (outer, inner) = (measure_of(local.owner), measure_of(&local.function));
        // A program that was printed after inference has these bounds already.
        let requires = &local.function.signature.requires;
        let is_bounded = requires.iter().any(|requirement| requirement.reason.kind == Kind::MeasureDecreases);
        if !outer.is_empty() && !inner.is_empty() && !is_bounded {
            bounds.push(local.clause(None, lexicographically_below(&outer, &inner, local.function.span).negated()));
        }
    }
    bounds
}

/// For the recursive helpers that the group uses, callees first; then for its local functions.
pub(super) fn on_sizes(program: &Program, group: &Group) -> Vec<Clause> {
    let reached = reach(program, group.functions.iter().map(|member| Node::Function(member.name)));
    let mut helpers = Vec::new();
    for other in program.groups() {
        for owner in other.functions.iter().filter(|owner| !owner.library) {
            if reached.contains(&Node::Function(owner.name)) {
                helpers.extend(locals_of(owner));
                helpers.push(Nested { owner, function: owner.clone(), is_recursive: other.index.is_some() });
            }
        }
    }
    helpers.retain(|helper| helper.is_recursive && !helper.calls_into(group));
    let mut bounds: Vec<Clause> = helpers.iter().flat_map(on_result).collect();
    for local in calling_back(group) {
        for ((part, _), (whole, _)) in itertools::iproduct!(data_params(&local.function), data_params(local.owner)) {
            let [part, whole] = [part, whole].map(|value| size(SizeOf::Whole, value));
            for comparison in [Primitive::Less, Primitive::LessEqual] {
                bounds.push(local.clause(None, part.clone().binary(comparison, whole.clone())));
            }
        }
    }
    bounds
}

/// The result, or each part of a tuple that is the result, is no longer than a parameter of the same type.
fn on_result(helper: &Nested) -> Vec<Clause> {
    let (name, span) = (Var::with_origin("result", Origin::Guess), helper.function.span);
    let result = Term::var(name, span);
    let parts: Vec<(Term, &Type)> = match helper.function.signature.result.unrefined() {
        Type::Sigma(parts) => {
            parts.iter().enumerate().map(|(at, part)| (result.clone().project(at), &part.ty)).collect()
        }
        whole => vec![(result, whole)],
    };
    let add = |left: Term, right| left.binary(Primitive::Arithmetic(Arithmetic::Add, Overflow::Wraps), right);
    let mut guesses = Vec::new();
    for (param, param_type) in data_params(&helper.function) {
        let limit = size(SizeOf::Spine, param);
        let alike = parts.iter().filter(|(_, ty)| ty.same_shape(param_type));
        let sizes: Vec<Term> = alike.map(|(part, _)| size(SizeOf::Spine, part.clone())).collect();
        // Two lists that share out the elements of one have one more `Nil` between them.
        if let [first, second] = &sizes[..] {
            let limit = add(limit.clone(), Term::int(1, span));
            guesses.push(add(first.clone(), second.clone()).binary(Primitive::LessEqual, limit));
        }
        guesses.extend(sizes.into_iter().map(|part| part.binary(Primitive::LessEqual, limit.clone())));
    }
    guesses.into_iter().map(|holds| helper.clause(Some(name), holds)).collect()
}

/// The guesses that are accepted, each given those before it.
pub(super) fn accepted(program: &Program, mut guesses: Vec<Clause>, allowance: &Allowance) -> Vec<Clause> {
    guesses.truncate(MAX_GUESSES);
    let owners = guesses.iter().map(|guess| Node::Function(guess.owner));
    let mut program = slice(program, owners);
    guesses.retain(|guess| {
        let edits = [Edit::Strengthen(guess.clone())];
        let is_accepted = guess::accept(&program, &edits, allowance).is_ok();
        if is_accepted {
            program = guess::apply(&program, &edits);
        }
        is_accepted
    });
    guesses
}
