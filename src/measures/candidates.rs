//! The quantities that a function's measure might be made of. None can fail or be negative.

use ferritic_systemfr::check::{Checker, RecursiveCall};
use ferritic_systemfr::syntax::{
    Arithmetic, BitsType, Function, Group, Literal, Mentions, Overflow, Primitive, Program, Rewriter, Signature,
    SizeOf, Substitution, Term, TermKind, Type, Var,
};
use ferritic_systemfr::vc::{Context, Entry};
use itertools::Itertools;

/// A term over the function's parameters, and `Int` or the `Bits` that is its type.
pub(super) type Candidate = (Term, Type);

const MAX_CANDIDATES: usize = 40;
const MAX_GAUGES: usize = 3;

/// How far to look into tuples and records for parts of a parameter.
const MAX_DEPTH: usize = 2;

const ADD: Primitive = Primitive::Arithmetic(Arithmetic::Add, Overflow::Wraps);

/// The likeliest come first.
pub(super) fn candidates(
    program: &Program,
    checker: &Checker,
    group: &Group,
    at: usize,
    calls: &[RecursiveCall],
) -> Vec<Candidate> {
    let function = &group.functions[at];
    let (params, span) = (&function.signature.params, function.span);
    let Some(scope) = calls.iter().find(|call| call.caller == at).map(|call| Outer::of(&call.context, group, at))
    else {
        return Vec::new();
    };
    let typed = |term: &Term| {
        checker.term(&scope.context, term).ok().map(|(ty, vcs)| ((term.clone(), ty.unrefined().clone()), vcs))
    };
    let total = |term: &Term| typed(term).filter(|(_, vcs)| vcs.is_empty()).map(|(candidate, _)| candidate);
    let parts: Vec<Candidate> =
        params.iter().flat_map(|param| parts(program, Term::var(param.var, span), &param.ty, MAX_DEPTH)).collect();
    let sizes = |of| {
        parts
            .iter()
            .filter(|(_, ty)| matches!(ty, Type::Data(_)))
            .map(move |(part, _)| Term::new(TermKind::Size(of, part.clone()), span))
    };
    let numbers = || parts.iter().filter(|(_, ty)| matches!(ty, Type::Int | Type::Nat | Type::Bits(_)));

    let mut found: Vec<Candidate> = function
        .signature
        .measure
        .iter()
        .filter(|part| !is_constant(part))
        .filter_map(|part| Some(typed(part)?.0))
        .collect();
    found.extend(sizes(SizeOf::Spine).map(|size| (size, Type::Int)));
    let guards = calls.iter().filter(|call| call.caller == at).flat_map(|call| scope.comparisons(&call.context));
    let guards =
        guards.chain(function.signature.requires.iter().flat_map(|condition| comparisons(&condition.holds, true)));
    let distances: Vec<Candidate> = guards.filter_map(|(low, high)| distance(total(&low)?, total(&high)?.0)).collect();
    found.extend(distances.clone());
    found
        .extend(numbers().filter_map(|(number, ty)| distance((Term::number(ty, 0, span), ty.clone()), number.clone())));
    found.extend(sizes(SizeOf::Whole).map(|size| (size, Type::Int)));
    let gauged = gauges(program, group).into_iter().cartesian_product(&parts).filter_map(|(gauge, (part, ty))| {
        let mut instance = Substitution::default();
        ty.as_data().and(instance.match_type(&gauge.type_params, &gauge.signature.params[0].ty, ty))?;
        let types = gauge.type_params.iter().map(|param| instance.type_of(*param).cloned()).collect::<Option<_>>()?;
        let (value, _) = total(&Term::call(gauge.name, types, vec![part.clone()], span))?;
        distance((Term::int(0, span), Type::Int), value)
    });
    let gauged: Vec<Candidate> = gauged.collect();
    found.extend(gauged.clone());
    found.extend(numbers().filter_map(|(number, ty)| {
        let Type::Bits(bits @ BitsType { signed: true, .. }) = ty else { return None };
        let unsigned = BitsType { signed: false, ..*bits };
        let pattern = Term::primitive(Primitive::ToBits(unsigned, Overflow::Wraps), vec![number.clone()], span);
        Some((pattern, Type::Bits(unsigned)))
    }));
    let magnitudes = || {
        numbers()
            .filter(|(_, ty)| !matches!(ty, Type::Bits(_)))
            .map(|(number, _)| Term::new(TermKind::Size(SizeOf::Whole, number.clone()), span))
    };
    found.extend(magnitudes().map(|magnitude| (magnitude, Type::Int)));
    let whole_distances = distances.iter().filter(|(_, ty)| *ty == Type::Int).map(|(distance, _)| distance.clone());
    let sums = [
        sum(sizes(SizeOf::Spine)),
        sum(sizes(SizeOf::Whole)),
        sum(magnitudes()),
        sum(sizes(SizeOf::Spine).chain(magnitudes())),
        sum(whole_distances),
        sum(gauged.into_iter().map(|(value, _)| value)),
    ];
    found.extend(sums.into_iter().flatten().map(|sum| (sum, Type::Int)));
    for (part, ty) in &parts {
        let flag = |yes: u8, no: u8| {
            (Term::conditional(part.clone(), Term::int(yes, span), Term::int(no, span), span), Type::Int)
        };
        match ty {
            Type::Bool => found.extend([flag(1, 0), flag(0, 1)]),
            Type::String => found.push((Term::primitive(Primitive::StringLength, vec![part.clone()], span), Type::Int)),
            _ => {}
        }
    }
    // In mutual recursion one function may hand on a little more than it got.
    if group.functions.len() > 1 {
        let shifted = |by: i8| {
            found
                .iter()
                .filter(|(_, ty)| *ty == Type::Int)
                .map(move |(it, _)| (it.clone().binary(ADD, Term::int(by, span)), Type::Int))
        };
        found = [found.clone(), vec![(Term::int(0, span), Type::Int)], shifted(1).chain(shifted(2)).collect()].concat();
    }
    let distinct: indexmap::IndexSet<Candidate> = found.into_iter().collect();
    distinct.into_iter().take(MAX_CANDIDATES).collect()
}

/// The functions like `size` in terms of which the group's callees say what they return.
fn gauges<'p>(program: &'p Program, group: &Group) -> Vec<&'p Function> {
    let known = |mentions: Mentions| mentions.vars.into_iter().filter_map(|var| program.function(var));
    let callees = group.functions.iter().flat_map(|member| known(Mentions::of_function(member)));
    let spoken_of = callees.flat_map(|callee| known(Mentions::of_type(&callee.signature.result)).chain([callee]));
    let is_gauge = |function: &&Function| {
        let Signature { params, requires, result, .. } = &function.signature;
        let is_member = group.functions.iter().any(|member| member.name == function.name);
        params.len() == 1 && requires.is_empty() && matches!(result.unrefined(), Type::Int | Type::Nat) && !is_member
    };
    spoken_of.filter(is_gauge).unique_by(|function| function.name).take(MAX_GAUGES).collect()
}

fn is_constant(term: &Term) -> bool {
    matches!(term.kind(), TermKind::Literal(_))
}

fn sum(terms: impl Iterator<Item = Term>) -> Option<Term> {
    terms.reduce(|sum, next| sum.binary(ADD, next))
}

/// A value, and the parts that it is sure to have.
fn parts(program: &Program, value: Term, ty: &Type, depth: usize) -> Vec<Candidate> {
    let ty = ty.unrefined();
    let inner: Vec<(Term, Type)> = match ty {
        _ if depth == 0 => Vec::new(),
        Type::Sigma(components) => {
            components.iter().enumerate().map(|(at, part)| (value.clone().project(at), part.ty.clone())).collect()
        }
        Type::Data(data) if program.data(data.id).constructors.len() == 1 && data.index.is_none() => {
            let fields = program.fields(data, 0).unwrap_or_default();
            fields.into_iter().enumerate().map(|(at, field)| (value.clone().field(data.id, 0, at), field.ty)).collect()
        }
        _ => Vec::new(),
    };
    let inner = inner.into_iter().flat_map(|(part, ty)| parts(program, part, &ty, depth - 1));
    std::iter::once((value, ty.clone())).chain(inner).collect()
}

/// `max(high - low + 1, 0)`, in a type that is wide enough.
fn distance((low, ty): Candidate, high: Term) -> Option<Candidate> {
    let span = high.span();
    let (ty, [low, high]) = match ty {
        Type::Int | Type::Nat => (Type::Int, [low, high]),
        Type::Bits(bits) => {
            let wide = BitsType { width: bits.width + 2, signed: true };
            (
                Type::Bits(wide),
                [low, high].map(|bound| Term::primitive(Primitive::ToBits(wide, Overflow::Wraps), vec![bound], span)),
            )
        }
        _ => return None,
    };
    let is_zero = matches!(low.kind(), TermKind::Literal(Literal::Int(number)) if *number == 0.into());
    let gap = if is_zero { high.clone() } else { high.clone().minus(low.clone()) };
    Some((
        Term::conditional(
            low.binary(Primitive::LessEqual, high),
            gap.binary(ADD, Term::number(&ty, 1, span)),
            Term::number(&ty, 0, span),
            span,
        ),
        ty,
    ))
}

/// The pairs `(low, high)` that a condition of this truth value orders, or tells apart.
fn comparisons(condition: &Term, truth: bool) -> Vec<(Term, Term)> {
    let TermKind::Primitive(primitive, _, operands) = condition.kind() else { return Vec::new() };
    match (primitive, &operands[..]) {
        (Primitive::Not, [inner]) => comparisons(inner, !truth),
        (Primitive::And | Primitive::Or, _) => {
            operands.iter().flat_map(|operand| comparisons(operand, truth)).collect()
        }
        (Primitive::Less | Primitive::LessEqual, [left, right]) if truth => vec![(left.clone(), right.clone())],
        (Primitive::Less | Primitive::LessEqual, [left, right]) => vec![(right.clone(), left.clone())],
        (Primitive::Equal, [left, right]) if !truth => {
            vec![(left.clone(), right.clone()), (right.clone(), left.clone())]
        }
        _ => Vec::new(),
    }
}

/// What a function's measure may mention: its parameters, and what the function closes over.
struct Outer {
    context: Context,
    entries: usize,
    group: Vec<Var>,
}

impl Outer {
    fn of(inside: &Context, group: &Group, at: usize) -> Outer {
        let entries = inside.entries();
        let last = group.functions[at].signature.params.last().map(|param| param.var);
        let is_end = |entry: &&Entry| match (entry, last) {
            (Entry::Declare(var, _), Some(last)) => *var == last,
            (Entry::Functions(local), None) => local.index == group.index,
            _ => false,
        };
        let count = entries.iter().position(is_end).map_or(0, |end| end + 1);
        let context =
            entries[..count].iter().fold(Context::default(), |context, entry| context.with(Entry::clone(entry)));
        Outer { context, entries: count, group: group.functions.iter().map(|function| function.name).collect() }
    }

    /// The comparisons on the way to a call, with the function's own local values written out.
    fn comparisons(&self, call: &Context) -> Vec<(Term, Term)> {
        let entries = call.entries().split_off(self.entries);
        let close = |term: Term| {
            let mut needed = Mentions::of_term(&term).vars;
            let closed = entries.iter().rev().fold(term, |term, entry| match entry {
                Entry::Define(var, _, value) if needed.contains(var) => {
                    needed.extend(Mentions::of_term(value).vars);
                    Term::bind(*var, None, value.clone(), term)
                }
                _ => term,
            });
            Some(Wrapping.term(&closed)).filter(|_| !self.group.iter().any(|name| needed.contains(name)))
        };
        let found = entries.iter().flat_map(|entry| {
            if let Entry::Assume(condition) = entry { comparisons(condition, true) } else { Vec::new() }
        });
        found.filter_map(|(low, high)| Some((close(low)?, close(high)?))).collect()
    }
}

/// Makes arithmetic unable to fail.
struct Wrapping;

impl Rewriter for Wrapping {
    fn term(&mut self, term: &Term) -> Term {
        let term = self.term_parts(term);
        let TermKind::Primitive(Primitive::Arithmetic(operation, _), _, operands) = term.kind() else { return term };
        Term::primitive(Primitive::Arithmetic(*operation, Overflow::Wraps), operands.clone(), term.span())
    }
}
