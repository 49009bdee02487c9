//! Answers questions about one core function: what its contract says, whether it has a `???`, and what it takes on trust.
//!
//! The contract meant here is what the user wrote. The clauses that measure inference adds are passed over.

use ferritic_source::Span;
use ferritic_systemfr::syntax::{
    Body, Function, Kind, Primitive, Requirement, Term, TermKind, Type, Var, visit_functions, visit_terms,
};

pub(crate) struct Postcondition<'f> {
    /// The name that the result has in `holds`.
    pub result: Var,
    pub holds: &'f Term,
}

pub(super) fn is_inferred(clause: &Requirement) -> bool {
    clause.reason.kind == Kind::MeasureDecreases
}

/// Takes one postcondition off a result type. A refinement that stands for a subclass is part of the declared type.
fn outer_postcondition(result: &Type) -> Option<(Var, &Requirement, &Type)> {
    let Type::Refine(refinement) = result else { return None };
    let (value, clause) = &**refinement;
    (clause.reason.kind != Kind::Cast).then_some((value.var, clause, &value.ty))
}

/// The type of the result, without the postconditions.
pub(crate) fn declared_result(function: &Function) -> &Type {
    let mut ty = &function.signature.result;
    while let Some((_, _, inner)) = outer_postcondition(ty) {
        ty = inner;
    }
    ty
}

pub(crate) fn postconditions(function: &Function) -> Vec<Postcondition<'_>> {
    let mut postconditions = Vec::new();
    let mut ty = &function.signature.result;
    while let Some((result, clause, inner)) = outer_postcondition(ty) {
        if !is_inferred(clause) {
            postconditions.push(Postcondition { result, holds: &clause.holds });
        }
        ty = inner;
    }
    postconditions
}

/// Whether its postcondition says that it returns `true`, as `holds` does. Its body is then its statement.
pub(crate) fn claims_its_result(function: &Function) -> bool {
    postconditions(function).iter().any(|postcondition| asserts(postcondition.holds, postcondition.result))
}

/// Whether a condition can hold only if the variable is `true`, as far as its form shows.
fn asserts(condition: &Term, variable: Var) -> bool {
    let any_asserts = |operands: &[Term]| operands.iter().any(|operand| asserts(operand, variable));
    match condition.kind() {
        TermKind::Var(var) => *var == variable,
        TermKind::Let { body, .. } => asserts(body, variable),
        TermKind::Primitive(Primitive::And, _, operands) => any_asserts(operands),
        TermKind::Primitive(Primitive::Equal, _, operands) => {
            operands.iter().any(|operand| operand.as_bool() == Some(true)) && any_asserts(operands)
        }
        _ => false,
    }
}

/// Whether it is a `???`.
pub(crate) fn is_hole(term: &Term) -> bool {
    matches!(term.kind(), TermKind::Error(_, reason) if reason.kind == Kind::Unimplemented)
}

pub(crate) fn has_hole(function: &Function) -> bool {
    let mut found = false;
    visit_terms(function, |term| found |= is_hole(term));
    found
}

/// The place of something in a function that is taken on trust: the function itself or a local one that is not
/// checked, or else an `assume`.
pub(super) fn first_trusted(function: &Function) -> Option<Span> {
    let mut first = None;
    visit_functions(function, |inner| {
        if inner.library || inner.body == Body::Trusted {
            first.get_or_insert(inner.span);
        }
    });
    visit_terms(function, |term| {
        if let TermKind::Primitive(Primitive::Assume, ..) = term.kind() {
            first.get_or_insert(term.span());
        }
    });
    first
}
