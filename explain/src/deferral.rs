//! Decides which postconditions are owed only for values that can be built.
//!
//! A function that a class invariant reaches owes its postcondition either on bare data, or in a copy that may assume the
//! invariant. Both are sound, since the checker checks whichever is chosen. The first tells later proofs more, so it is
//! kept unless the solver soon refutes it.

use ferritic_desugar::{Origins, defer_postconditions, with_bare_postconditions};
use ferritic_prove::Settings;
use ferritic_prove::guess::conditions_of;
use ferritic_solver::Decision;
use ferritic_systemfr::graph::{Node, slice};
use ferritic_systemfr::syntax::{Kind, Program, Var};
use rustc_hash::FxHashSet;

/// The work for each condition. A value that breaks an invariant is small, and takes far less to find.
const MILLISECONDS: u64 = 50;

pub(crate) fn with_refuted_deferred(program: Program, origins: &mut Origins, settings: &Settings) -> Program {
    let mut deferred = FxHashSet::default();
    let mut refuted = refuted_on_bare_data(&program, settings);
    // One postcondition may have been proved from another that is now gone.
    while refuted.iter().any(|function| !deferred.contains(function)) {
        deferred.extend(refuted);
        refuted = refuted_on_bare_data(&defer_postconditions(&program, &deferred, &mut Origins::default()), settings);
    }
    if deferred.is_empty() { program } else { defer_postconditions(&program, &deferred, origins) }
}

fn refuted_on_bare_data(program: &Program, settings: &Settings) -> Vec<Var> {
    let functions = with_bare_postconditions(program);
    if functions.is_empty() {
        return functions;
    }
    let program = slice(program, functions.iter().copied().map(Node::Function));
    let limits = settings.brief_limits(MILLISECONDS);
    let mut refuted = Vec::new();
    for vc in conditions_of(&program, functions).unwrap_or_default() {
        if vc.reason.kind == Kind::Postcondition
            && !refuted.contains(&vc.function)
            && matches!(ferritic_solver::decide(&program, &vc, &limits), Decision::Refuted { .. })
        {
            refuted.push(vc.function);
        }
    }
    refuted
}
