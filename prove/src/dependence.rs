//! Finds the proofs that stand on a failure.
//!
//! A proof is modular: it takes the contracts and the termination of what it calls for granted. So a function whose own
//! conditions all hold is only as good as everything that it reaches.

use ferritic_systemfr::graph::data_as_function;
use ferritic_systemfr::syntax::{Body, DataId, Function, Mentions, Program, Var};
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
    let mut assumed = AssumedOfTypes { program, known: FxHashMap::default() };
    for group in program.groups() {
        let names = || group.functions.iter().map(|function| function.name);
        let mut failures: IndexSet<Var> = names().filter(|name| failed.contains(name)).collect();
        for mentions in group.functions.iter().map(Mentions::of_function) {
            let mut used: Vec<Var> = mentions.vars.into_iter().collect();
            for ty in mentions.data {
                used.extend(assumed.of(ty));
            }
            failures.extend(used.iter().filter_map(|function| reached.get(function)).flatten());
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

/// A data type, with whether it is bare.
type MentionedType = (DataId, bool);

/// Finds the functions that say which values a type has: its invariant, and those of all the types that it can hold.
struct AssumedOfTypes<'p> {
    program: &'p Program,
    known: FxHashMap<MentionedType, IndexSet<Var>>,
}

impl AssumedOfTypes<'_> {
    fn of(&mut self, ty: MentionedType) -> &IndexSet<Var> {
        let program = self.program;
        self.known.entry(ty).or_insert_with(|| {
            let (mut held, mut functions) = (IndexSet::from([ty]), IndexSet::new());
            let mut next = 0;
            while let Some(&(id, is_bare)) = held.get_index(next) {
                let data = program.data(id);
                let fields = Mentions::of_function(&Function { body: Body::Trusted, ..data_as_function(data) });
                functions.extend(fields.vars.into_iter().chain(data.invariant.filter(|_| !is_bare)));
                let is_bare_too = |field: DataId| is_bare && program.data(field).family == data.family;
                held.extend(fields.data.into_iter().map(|(field, _)| (field, is_bare_too(field))));
                next += 1;
            }
            functions
        })
    }
}
