//! Builds the small core terms that all of lowering needs: ascriptions, assertions, and `let`s that keep an operand
//! from being evaluated twice or out of order.

use ferritic_frontend::tree;
use ferritic_source::Span;
use ferritic_systemfr::syntax::{Kind, Primitive, Reason, Requirement, Term, TermKind, Type, Var};

use crate::errors::{Construct, Fallible, unsupported};

/// A new variable with the name and the origin of a variable of the tree.
pub fn var_for(variable: &tree::Variable) -> Var {
    match variable.origin {
        tree::Origin::Written => Var::written(variable.name.as_str()),
        tree::Origin::Generated => Var::fresh(variable.name.as_str()),
    }
}

/// `err[ty]`, which checks only where it cannot be reached.
pub fn failure(ty: Type, kind: Kind, span: Span) -> Term {
    Term::new(TermKind::Error(ty, Reason::new(kind, span)), span)
}

/// `(value: ty)`
pub fn ascribed(value: Term, ty: Type) -> Term {
    let var = Var::fresh("value");
    let span = value.span();
    Term::bind(var, Some(ty), value, Term::var(var, span))
}

/// `#cast[ty](value)`
pub fn cast(value: Term, ty: Type) -> Term {
    let span = value.span();
    Term::new(TermKind::Primitive(Primitive::Cast, vec![ty], vec![value]), span)
}

/// `let _: {Unit | condition} = () in rest`
pub fn asserting(condition: Requirement, span: Span, rest: Term) -> Term {
    let proof = Type::refine(Var::fresh("_"), Type::Unit, condition);
    Term::bind(Var::fresh("_"), Some(proof), Term::unit(span), rest)
}

/// `let _ = first in second`
pub fn sequence(first: Term, second: Term) -> Term {
    Term::bind(Var::fresh("_"), None, first, second)
}

pub fn assume(condition: Term, span: Span) -> Term {
    Term::primitive(Primitive::Assume, vec![condition], span)
}

pub fn not(operand: Term, span: Span) -> Term {
    Term::primitive(Primitive::Not, vec![operand], span)
}

pub fn tuple(components: Vec<Term>, span: Span) -> Term {
    Term::new(TermKind::Tuple(components), span)
}

pub fn fold(ty: &Type, constructor: usize, fields: Vec<Term>, span: Span) -> Fallible<Term> {
    let Type::Data(data) = ty.unrefined() else { return unsupported(span, Construct::InstanceOfOtherType) };
    Ok(Term::new(TermKind::Fold { ty: data.clone(), constructor, fields }, span))
}

/// Whether a term is a variable or a literal. Evaluating one cannot fail and yields no fact, so it may be moved.
pub fn is_atom(term: &Term) -> bool {
    matches!(term.kind(), TermKind::Var(_) | TermKind::Literal(_))
}

/// Evaluates a term once, for code that uses its value several times.
pub fn with_value(value: Term, body: impl FnOnce(Term) -> Fallible<Term>) -> Fallible<Term> {
    if value.as_var().is_some() {
        return body(value);
    }
    let var = Var::fresh("value");
    let body = body(Term::var(var, value.span()))?;
    Ok(Term::bind(var, None, value, body))
}

/// Evaluates two operands from left to right, for code that uses them in another order or not always.
pub fn with_operands(left: Term, right: Term, body: impl FnOnce(Term, Term) -> Term) -> Term {
    with_operand(left, |left| with_operand(right, |right| body(left, right)))
}

fn with_operand(operand: Term, body: impl FnOnce(Term) -> Term) -> Term {
    if is_atom(&operand) {
        return body(operand);
    }
    let var = Var::fresh("operand");
    let body = body(Term::var(var, operand.span()));
    Term::bind(var, None, operand, body)
}
