//! Finds the proofs that stand on a failure.
//!
//! A proof is modular: it takes the contracts and the termination of what it calls for granted. So a function whose own
//! conditions all hold is only as good as everything that it reaches.

use ferritic_systemfr::syntax::{Function, Mentions, Program, Var};
use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

/// A function that has no failure of its own.
pub struct ProofOnFailures {
    pub function: Var,
    /// The functions that it reaches, in which some condition is not proved.
    pub failures: Vec<Var>,
}

/// `failed` are the functions with a condition that is not proved. The result is in the program's order.
pub fn proofs_on_failures(program: &Program, failed: &FxHashSet<Var>) -> Vec<ProofOnFailures> {
    if failed.is_empty() {
        return Vec::new();
    }
    // An item mentions only earlier ones, so one pass finds the failures that each function reaches.
    let mut reached: FxHashMap<Var, IndexSet<Var>> = FxHashMap::default();
    let mut proofs = Vec::new();
    for group in program.groups() {
        let names = || group.functions.iter().map(|function| function.name);
        let mut failures: IndexSet<Var> = names().filter(|name| failed.contains(name)).collect();
        for used in group.functions.iter().flat_map(|function| used_by(program, function)) {
            failures.extend(reached.get(&used).into_iter().flatten());
        }
        for function in names() {
            if !failed.contains(&function) && !failures.is_empty() {
                proofs.push(ProofOnFailures { function, failures: failures.iter().copied().collect() });
            }
            reached.insert(function, failures.clone());
        }
    }
    proofs
}

/// What a function mentions, and the invariants of the types that it does.
fn used_by(program: &Program, function: &Function) -> Vec<Var> {
    let mentions = Mentions::of_function(function);
    let guarded = mentions.data.iter().filter(|(_, bare)| !bare);
    let invariants = guarded.filter_map(|(id, _)| program.data(*id).invariant);
    mentions.vars.iter().copied().chain(invariants).collect()
}
