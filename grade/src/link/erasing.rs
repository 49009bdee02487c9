//! Erases from a function all that serves only its proof, and leaves what it computes.
//!
//! A student may add assertions, calls of lemmas, a measure or a postcondition to one of the handout's definitions. After
//! erasing, it is again equal to the handout's.

use std::sync::Arc;

use ferritic_systemfr::syntax::{Body, Function, Group, Mentions, Rewriter, Term, TermKind, Type};

use super::queries::{claims_its_result, declared_result, is_inferred};

/// Drops measures, postconditions, opacity and unused values, which is where assertions and calls of lemmas stand.
/// None of these changes a result, provided that the function is verified.
pub(crate) struct ProofEraser;

impl Rewriter for ProofEraser {
    fn term(&mut self, term: &Term) -> Term {
        // The whole predicate says which choice this is, even a binding that it does not use.
        if let TermKind::Choose(..) = term.kind() {
            return term.clone();
        }
        let term = self.term_parts(term);
        match term.kind() {
            TermKind::Let { var, body, .. } if !Mentions::of_term(body).vars.contains(var) => body.clone(),
            TermKind::Let { var, value, body, .. } if body.as_var() == Some(*var) => value.clone(),
            TermKind::Fix(group, body) => {
                if !mentions_a_member(&Mentions::of_term(body), group) {
                    return body.clone();
                }
                // A local function may have called itself only in its proof.
                let is_recursive =
                    group.functions.iter().any(|member| mentions_a_member(&Mentions::of_function(member), group));
                let index = if is_recursive { group.index } else { None };
                let group = Group { index, functions: group.functions.clone() };
                Term::new(TermKind::Fix(Arc::new(group), body.clone()), term.span())
            }
            _ => term,
        }
    }

    fn function(&mut self, function: &Function) -> Function {
        // A function with no body is known only by its contract.
        let Some(body) = function.body.term() else { return self.function_parts(function) };
        let mut erased = function.clone();
        erased.signature.measure.clear();
        erased.signature.requires.retain(|clause| !is_inferred(clause));
        erased.signature.result = declared_result(function).clone();
        // The result of a lemma is known without its body.
        erased.body = Body::Visible(if erased.signature.result == Type::Unit {
            Term::unit(function.span)
        } else if claims_its_result(function) {
            Term::bool(true, function.span)
        } else {
            body.clone()
        });
        self.function_parts(&erased)
    }
}

fn mentions_a_member(mentions: &Mentions, group: &Group) -> bool {
    group.functions.iter().any(|member| mentions.vars.contains(&member.name))
}

/// Drops what only the checker reads: the types of local values, and whether a function is to be checked.
pub(super) struct AnnotationEraser;

impl Rewriter for AnnotationEraser {
    fn term(&mut self, term: &Term) -> Term {
        match term.kind() {
            TermKind::Let { var, value, body, .. } => Term::bind(*var, None, self.term(value), self.term(body)),
            _ => self.term_parts(term),
        }
    }

    fn function(&mut self, function: &Function) -> Function {
        Function { library: false, ..self.function_parts(function) }
    }
}
