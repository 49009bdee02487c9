//! What a function computes, apart from how it is proved.

use std::sync::Arc;

use ferritic_systemfr::syntax::{
    Body, Function, Group, Kind, Mentions, Primitive, Requirement, Rewriter, Term, TermKind as K, Type, Var,
    visit_functions, visit_terms,
};

/// Drops measures, postconditions, opacity and unused values, which is where assertions and lemma calls stand.
/// None of these changes a result, provided that the function is verified.
pub(crate) struct Essence;

impl Rewriter for Essence {
    fn term(&mut self, term: &Term) -> Term {
        let term = self.term_parts(term);
        match term.kind() {
            K::Let { var, body, .. } if !Mentions::of_term(body).vars.contains(var) => body.clone(),
            K::Let { var, value, body, .. } if body.as_var() == Some(*var) => value.clone(),
            K::Fix(group, body) => {
                let used = Mentions::of_term(body).vars;
                if !group.functions.iter().any(|function| used.contains(&function.name)) {
                    return body.clone();
                }
                let mut group = Group::clone(group);
                let calls =
                    |it: &Function| group.functions.iter().any(|to| Mentions::of_function(it).vars.contains(&to.name));
                group.index = group.index.filter(|_| group.functions.iter().any(calls));
                Term::new(K::Fix(Arc::new(group), body.clone()), term.span())
            }
            _ => term,
        }
    }

    fn function(&mut self, function: &Function) -> Function {
        let mut plain = function.clone();
        plain.signature.measure.clear();
        plain.signature.requires.retain(|condition| !is_inferred(condition));
        plain.signature.result = postconditions(&function.signature.result).0.clone();
        plain.body = match function.body.term() {
            None => return self.function_parts(function),
            Some(_) if plain.signature.result == Type::Unit => Body::Visible(Term::unit(function.span)),
            Some(_) if claims_its_result(function) => Body::Visible(Term::bool(true, function.span)),
            Some(body) => Body::Visible(body.clone()),
        };
        self.function_parts(&plain)
    }
}

/// Measure inference adds contracts, which are no part of what the user states.
fn is_inferred(condition: &Requirement) -> bool {
    condition.reason.kind == Kind::MeasureDecreases
}

/// The declared type of a result, and the conditions on it, each with its name for the result.
pub(crate) fn postconditions(mut result: &Type) -> (&Type, Vec<(Var, &Requirement)>) {
    let mut conditions = Vec::new();
    while let Type::Refine(refinement) = result
        && refinement.1.reason.kind != Kind::Cast
    {
        conditions.extend((!is_inferred(&refinement.1)).then_some((refinement.0.var, &refinement.1)));
        result = &refinement.0.ty;
    }
    (result, conditions)
}

/// Whether its postcondition says that it returns `true`, as `holds` does. Its body is then its statement.
pub(crate) fn claims_its_result(function: &Function) -> bool {
    fn says(condition: &Term, result: Var) -> bool {
        match condition.kind() {
            K::Var(var) => *var == result,
            K::Let { body, .. } => says(body, result),
            K::Primitive(Primitive::And, _, operands) => operands.iter().any(|operand| says(operand, result)),
            K::Primitive(Primitive::Equal, _, operands) => {
                operands.iter().any(|it| it.as_bool() == Some(true)) && operands.iter().any(|it| says(it, result))
            }
            _ => false,
        }
    }
    postconditions(&function.signature.result).1.into_iter().any(|(result, condition)| says(&condition.holds, result))
}

pub(crate) fn is_hole(term: &Term) -> bool {
    matches!(term.kind(), K::Error(_, reason) if reason.kind == Kind::Unimplemented)
}

pub(crate) fn has_hole(function: &Function) -> bool {
    let mut found = false;
    visit_terms(function, |term| found |= is_hole(term));
    found
}

/// The place of the first thing in a function that is taken on trust.
pub(crate) fn trust_in(function: &Function) -> Option<ferritic_source::Span> {
    let (mut unchecked, mut assumed) = (None, None);
    visit_functions(function, |function| {
        unchecked = unchecked.or((function.library || function.body == Body::Trusted).then_some(function.span))
    });
    visit_terms(function, |term| {
        assumed = assumed.or(matches!(term.kind(), K::Primitive(Primitive::Assume, ..)).then(|| term.span()))
    });
    unchecked.or(assumed)
}
