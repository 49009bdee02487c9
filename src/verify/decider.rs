//! The solver, behind the cache.

use ferritic_solver::{Decision, Limits, ShouldGiveUp};
use ferritic_systemfr::syntax::{Program, Var};
use ferritic_systemfr::vc::Vc;

use crate::cache::{Digest, Fingerprints, Store, digest_of};
use crate::link::Node;

/// Answers questions about one program.
pub(crate) struct Decider<'a> {
    pub program: &'a Program,
    cache: Option<(&'a Store, Fingerprints)>,
}

/// What the cache may know of a condition or a function.
#[derive(Clone, Copy, Hash)]
enum Fact {
    Proved,
    /// Not within the resource limit, which is part of the key.
    NotProved,
    NeedsInduction,
}

/// A subject of facts, under some limits.
pub(crate) struct Memory<'a>(Option<(&'a Store, Digest)>);

impl Memory<'_> {
    fn knows(&self, fact: Fact) -> bool {
        self.0.is_some_and(|(store, subject)| store.contains(&digest_of((subject, fact))))
    }

    fn learn(&self, fact: Fact) {
        self.0.inspect(|(store, subject)| store.insert(&digest_of((subject, fact))));
    }

    pub fn is_proved(&self) -> bool {
        self.knows(Fact::Proved)
    }

    pub fn needs_induction(&self) -> bool {
        self.knows(Fact::NeedsInduction)
    }

    pub fn note_induction(&self) {
        self.learn(Fact::NeedsInduction);
    }
}

impl<'a> Decider<'a> {
    pub fn new(program: &'a Program, store: Option<&'a Store>) -> Decider<'a> {
        Decider { program, cache: store.map(|store| (store, Fingerprints::of(program))) }
    }

    pub fn store(&self) -> Option<&'a Store> {
        self.cache.as_ref().map(|cache| cache.0)
    }

    fn memory(&self, limits: &Limits, meaning: impl FnOnce(&Fingerprints) -> Option<Digest>) -> Memory<'a> {
        Memory(self.cache.as_ref().and_then(|(store, fingerprints)| {
            let versions = (env!("CARGO_PKG_VERSION"), ferritic_solver::identity());
            Some((*store, digest_of((versions, limits.seed, limits.resources, meaning(fingerprints)?))))
        }))
    }

    pub fn memory_of(&self, vc: &Vc, limits: &Limits) -> Memory<'a> {
        self.memory(limits, |fingerprints| fingerprints.of_condition(vc))
    }

    /// For a proof of a condition that uses the rest of its function.
    pub fn memory_within(&self, function: Var, vc: &Vc, limits: &Limits) -> Memory<'a> {
        self.memory(limits, |fingerprints| {
            Some(digest_of((fingerprints.of_node(Node::Function(function))?, fingerprints.of_condition(vc)?)))
        })
    }

    /// Asks the solver, and remembers a proof.
    pub fn decide(&self, vc: &Vc, memory: &Memory, limits: &Limits, should_give_up: ShouldGiveUp) -> Decision {
        let decision = ferritic_solver::decide_with(self.program, vc, limits, should_give_up);
        if let Decision::Proved = decision {
            memory.learn(Fact::Proved);
        }
        decision
    }

    /// For a question whose counterexample is of no interest, so that a failure is worth remembering too.
    pub fn proves(&self, vc: &Vc, limits: &Limits) -> bool {
        let memory = self.memory_of(vc, limits);
        if memory.is_proved() || memory.knows(Fact::NotProved) {
            return memory.is_proved();
        }
        match self.decide(vc, &memory, limits, &mut |_| false) {
            Decision::Proved => return true,
            Decision::Undecided(doubt) if !doubt.cause.is_repeatable() => {}
            Decision::Undecided(_) | Decision::Refuted { .. } => memory.learn(Fact::NotProved),
        }
        false
    }
}
