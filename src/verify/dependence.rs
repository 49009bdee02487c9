//! A proof stands on the contracts and the termination of what it calls.

use ferritic_systemfr::syntax::{Item, Mentions, Program, Var};
use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::report::{Dependence, Status};

/// The functions whose conditions all hold, but that reach a function whose conditions do not.
pub(super) fn on_failures(program: &Program, outcomes: impl Iterator<Item = (Var, Status)>) -> Vec<Dependence> {
    let (mut proved, mut failed) = (FxHashSet::default(), FxHashSet::default());
    outcomes.for_each(|(function, status)| {
        _ = if status == Status::Valid { &mut proved } else { &mut failed }.insert(function)
    });
    if failed.is_empty() {
        return Vec::new();
    }
    let mut reached: FxHashMap<Var, IndexSet<Var>> = FxHashMap::default();
    let mut dependences = Vec::new();
    for item in program.items() {
        let Item::Group(group) = item else { continue };
        let mut failures: IndexSet<Var> =
            group.functions.iter().map(|function| function.name).filter(|name| failed.contains(name)).collect();
        for mentions in group.functions.iter().map(Mentions::of_function) {
            let invariants =
                mentions.data.iter().filter(|(_, bare)| !bare).filter_map(|(id, _)| program.data(*id).invariant);
            failures.extend(
                mentions.vars.iter().copied().chain(invariants).filter_map(|callee| reached.get(&callee)).flatten(),
            );
        }
        for function in &group.functions {
            let others: IndexSet<String> =
                failures.iter().filter(|it| it.name != function.name.name).map(|it| it.name.to_string()).collect();
            if proved.contains(&function.name) && !failed.contains(&function.name) && !others.is_empty() {
                dependences.push(Dependence {
                    function: function.name.name.to_string(),
                    stands_on: others.into_iter().collect(),
                });
            }
            reached.insert(function.name, failures.clone());
        }
    }
    dependences.sort_by(|left, right| left.function.cmp(&right.function));
    dependences.dedup_by(|left, right| left.function == right.function);
    dependences
}
