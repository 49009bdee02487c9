//! Lists the quantities that a function's measure might be made of: sizes of data, distances to a bound, and sums of
//! those. None can fail or be negative, so the only question that the search has to ask of one is whether it decreases.

use ferritic_source::Span;
use ferritic_systemfr::check::{Checker, RecursiveCall};
use ferritic_systemfr::syntax::{
    Arithmetic, BitsType, Function, Group, Literal, Mentions, Overflow, Param, Primitive, Program, Rewriter, Signature,
    SizeOf, Substitution, Term, TermKind, Type, Var,
};
use ferritic_systemfr::vc::{Context, Entry};
use itertools::Itertools;

/// A term over the function's parameters, and `Int` or the `Bits` that is its type.
pub(super) type Candidate = (Term, Type);

const MAX_CANDIDATES: usize = 40;
const MAX_SUMMARY_FUNCTIONS: usize = 3;

/// How far to look into tuples and records for parts of a parameter.
const MAX_DEPTH: usize = 2;

const ADD: Primitive = Primitive::Arithmetic(Arithmetic::Add, Overflow::Wraps);

/// The candidates for one function of a group, the likeliest first.
pub(super) fn candidates(
    program: &Program,
    checker: &Checker,
    group: &Group,
    at: usize,
    calls: &[RecursiveCall],
) -> Vec<Candidate> {
    let function = &group.functions[at];
    let own_calls: Vec<&RecursiveCall> = calls.iter().filter(|call| call.caller == at).collect();
    let Some(first_call) = own_calls.first() else { return Vec::new() };
    let scope = MeasureScope::of(&first_call.context, group, at);
    let parts_of = |param: &Param| parts(program, Term::var(param.var, function.span), &param.ty, MAX_DEPTH);
    let parts = function.signature.params.iter().flat_map(parts_of).collect();
    let inputs = Inputs { checker, function, scope, parts };

    let distances = inputs.distances_to_bounds(&own_calls);
    let summaries = inputs.summaries(&summary_functions(program, group));
    let integer_distances = distances.iter().filter(|(_, ty)| *ty == Type::Int).map(|(distance, _)| distance.clone());
    let sums = [
        sum(inputs.sizes(SizeOf::Spine)),
        sum(inputs.sizes(SizeOf::Whole)),
        sum(inputs.magnitudes()),
        sum(inputs.sizes(SizeOf::Spine).chain(inputs.magnitudes())),
        sum(integer_distances),
        sum(summaries.iter().map(|(summary, _)| summary.clone())),
    ];

    let mut found = inputs.stated_parts();
    found.extend(inputs.sizes(SizeOf::Spine).map(integer));
    found.extend(distances);
    found.extend(inputs.distances_to_zero());
    found.extend(inputs.sizes(SizeOf::Whole).map(integer));
    found.extend(summaries);
    found.extend(inputs.bit_patterns());
    found.extend(inputs.magnitudes().map(integer));
    found.extend(sums.into_iter().flatten().map(integer));
    found.extend(inputs.flags_and_lengths().into_iter().map(integer));
    if group.functions.len() > 1 {
        found.extend(shifted(&found, function.span));
    }
    found.into_iter().unique().take(MAX_CANDIDATES).collect()
}

fn integer(term: Term) -> Candidate {
    (term, Type::Int)
}

/// In mutual recursion one function may hand on a little more than it got, so these are zero, and each integer
/// candidate plus one and plus two.
fn shifted(candidates: &[Candidate], span: Span) -> Vec<Candidate> {
    let mut shifted = vec![integer(Term::int(0, span))];
    for by in [1, 2] {
        let integers = candidates.iter().filter(|(_, ty)| *ty == Type::Int);
        shifted.extend(integers.map(|(term, _)| integer(term.clone().binary(ADD, Term::int(by, span)))));
    }
    shifted
}

/// What one function is given. Each method makes one kind of candidate from that.
struct Inputs<'a> {
    checker: &'a Checker<'a>,
    function: &'a Function,
    scope: MeasureScope,
    /// The parameters, and the parts that they are sure to have.
    parts: Vec<Candidate>,
}

impl Inputs<'_> {
    /// The term with its type, if evaluating it cannot fail.
    fn total(&self, term: &Term) -> Option<Candidate> {
        let (ty, vcs) = self.checker.term(&self.scope.context, term).ok()?;
        vcs.is_empty().then(|| (term.clone(), ty.unrefined().clone()))
    }

    fn numbers(&self) -> impl Iterator<Item = &Candidate> {
        self.parts.iter().filter(|(_, ty)| matches!(ty, Type::Int | Type::Nat | Type::Bits(_)))
    }

    /// The parts of the function's own measure, where only others in its group lack one.
    fn stated_parts(&self) -> Vec<Candidate> {
        let typed = |part: &Term| {
            let (ty, _) = self.checker.term(&self.scope.context, part).ok()?;
            Some((part.clone(), ty.unrefined().clone()))
        };
        self.function.signature.measure.iter().filter(|part| !is_constant(part)).filter_map(typed).collect()
    }

    fn sizes(&self, of: SizeOf) -> impl Iterator<Item = Term> {
        let data = self.parts.iter().filter(|(_, ty)| matches!(ty, Type::Data(_)));
        data.map(move |(part, _)| Term::new(TermKind::Size(of, part.clone()), self.function.span))
    }

    /// The absolute values of unbounded integers.
    fn magnitudes(&self) -> impl Iterator<Item = Term> {
        let unbounded = self.numbers().filter(|(_, ty)| !matches!(ty, Type::Bits(_)));
        unbounded.map(|(number, _)| Term::new(TermKind::Size(SizeOf::Whole, number.clone()), self.function.span))
    }

    /// `n - i` for each `i < n` that guards a recursive call or is a precondition.
    fn distances_to_bounds(&self, calls: &[&RecursiveCall]) -> Vec<Candidate> {
        let guards = calls.iter().flat_map(|call| self.scope.comparisons(&call.context));
        let requires = &self.function.signature.requires;
        let preconditions = requires.iter().flat_map(|requirement| comparisons(&requirement.holds, true));
        let between = |(low, high): (Term, Term)| distance(self.total(&low)?, self.total(&high)?.0);
        guards.chain(preconditions).filter_map(between).collect()
    }

    fn distances_to_zero(&self) -> impl Iterator<Item = Candidate> {
        let zero = |ty: &Type| (Term::number(ty, 0, self.function.span), ty.clone());
        self.numbers().filter_map(move |(number, ty)| distance(zero(ty), number.clone()))
    }

    /// Each of these functions, applied to each part that it takes.
    fn summaries(&self, functions: &[&Function]) -> Vec<Candidate> {
        let span = self.function.span;
        let applied = |(function, (part, ty)): (&&Function, &Candidate)| {
            ty.as_data()?;
            let mut instance = Substitution::default();
            instance.match_type(&function.type_params, &function.signature.params[0].ty, ty)?;
            let types = function.type_params.iter().map(|param| instance.type_of(*param).cloned());
            let call = Term::call(function.name, types.collect::<Option<_>>()?, vec![part.clone()], span);
            distance(integer(Term::int(0, span)), self.total(&call)?.0)
        };
        functions.iter().cartesian_product(&self.parts).filter_map(applied).collect()
    }

    /// Signed machine integers read as unsigned, which is what `x >>> 1` makes smaller.
    fn bit_patterns(&self) -> impl Iterator<Item = Candidate> {
        self.numbers().filter_map(|(number, ty)| {
            let Type::Bits(bits @ BitsType { signed: true, .. }) = ty else { return None };
            let unsigned = BitsType { signed: false, ..*bits };
            let conversion = Primitive::ToBits(unsigned, Overflow::Wraps);
            Some((Term::primitive(conversion, vec![number.clone()], self.function.span), Type::Bits(unsigned)))
        })
    }

    /// Each Boolean as 1 or 0, both ways round, and the length of each string.
    fn flags_and_lengths(&self) -> Vec<Term> {
        let span = self.function.span;
        let mut found = Vec::new();
        for (part, ty) in &self.parts {
            let flag =
                |yes: u8, no: u8| Term::conditional(part.clone(), Term::int(yes, span), Term::int(no, span), span);
            match ty {
                Type::Bool => found.extend([flag(1, 0), flag(0, 1)]),
                Type::String => found.push(Term::primitive(Primitive::StringLength, vec![part.clone()], span)),
                _ => {}
            }
        }
        found
    }
}

/// The functions that sum a value up in a number, as `size` does, among those that the group calls and those that the
/// postconditions of its callees mention.
fn summary_functions<'p>(program: &'p Program, group: &Group) -> Vec<&'p Function> {
    let known = |mentions: Mentions| mentions.vars.into_iter().filter_map(|var| program.function(var));
    let callees = group.functions.iter().flat_map(|member| known(Mentions::of_function(member)));
    let spoken_of = callees.flat_map(|callee| known(Mentions::of_type(&callee.signature.result)).chain([callee]));
    let is_summary = |function: &&Function| {
        let Signature { params, requires, result, .. } = &function.signature;
        let is_member = group.functions.iter().any(|member| member.name == function.name);
        params.len() == 1 && requires.is_empty() && matches!(result.unrefined(), Type::Int | Type::Nat) && !is_member
    };
    spoken_of.filter(is_summary).unique_by(|function| function.name).take(MAX_SUMMARY_FUNCTIONS).collect()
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
struct MeasureScope {
    context: Context,
    /// The number of entries in the context, with which that of each call in the function starts.
    entries: usize,
    /// A measure may not call these.
    group: Vec<Var>,
}

impl MeasureScope {
    fn of(inside: &Context, group: &Group, at: usize) -> MeasureScope {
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
        MeasureScope { context, entries: count, group: group.functions.iter().map(|function| function.name).collect() }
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
            let is_circular = self.group.iter().any(|name| needed.contains(name));
            (!is_circular).then(|| Wrapping.term(&closed))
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
