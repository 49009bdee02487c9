//! Prepares the solution to be compared with answers, so that nothing in it makes a wrong one look equal.
//!
//! A `choose` is known by its function's name, which a student's own shares. And a postcondition is taken for granted,
//! which is right only if the solution is verified.

use std::sync::Arc;

use ferritic_systemfr::graph::Node;
use ferritic_systemfr::syntax::{Body, Function, Group, Name, Program, Rewriter, Term, TermKind, Var, visit_terms};
use rustc_hash::FxHashSet;

use super::loaded_program::LoadedProgram;
use crate::link::{Linker, declared_result};

/// Only a `choose` in one of the handout's own definitions stays the same as a student's.
pub(super) fn prepared(
    solution: &LoadedProgram,
    handout: &LoadedProgram,
    student_written: &FxHashSet<Name>,
    is_verified: bool,
) -> Program {
    let everything = Node::all(solution.program()).collect();
    let mut linker = Linker::new(handout.with_sources(), solution.with_sources(), student_written, everything);
    let mut prepare = |function: &Function| {
        let (node, mut function) = (Node::Function(function.name), function.clone());
        if solution.is_in_library(node) {
            return function;
        }
        if has_choice(&function) && (student_written.contains(&function.name.name) || linker.original(node).is_none()) {
            function = OwnChoices.function(&function);
        }
        if is_verified { function } else { NoPostconditions.function(&function) }
    };
    solution.program().map_groups(|group| {
        Arc::new(Group { index: group.index, functions: group.functions.iter().map(&mut prepare).collect() })
    })
}

fn has_choice(function: &Function) -> bool {
    let mut found = false;
    visit_terms(function, |term| found |= matches!(term.kind(), TermKind::Choose(..)));
    found
}

/// Starts each predicate with a binding that desugaring never puts there.
struct OwnChoices;

impl Rewriter for OwnChoices {
    fn term(&mut self, term: &Term) -> Term {
        let term = self.term_parts(term);
        let TermKind::Choose(param, predicate) = term.kind() else { return term };
        let marked = Term::bind(Var::fresh("solution"), None, Term::unit(term.span()), predicate.clone());
        Term::new(TermKind::Choose(param.clone(), marked), term.span())
    }
}

/// A function with no body keeps its own, since it is trusted in any case.
struct NoPostconditions;

impl Rewriter for NoPostconditions {
    fn function(&mut self, function: &Function) -> Function {
        let mut function = self.function_parts(function);
        if function.body != Body::Trusted {
            function.signature.result = declared_result(&function).clone();
        }
        function
    }
}
