//! Puts the cache in front of the solver, so that a question that was answered before is not asked again.

use ferritic_solver::{Decision, Limits};
use ferritic_systemfr::graph::Node;
use ferritic_systemfr::syntax::{Program, Var};
use ferritic_systemfr::vc::Vc;

use crate::cache::{Digest, Fingerprints, ProofCache, digest_of};

/// Answers questions about one program.
pub(crate) struct Decider<'a> {
    pub program: &'a Program,
    cache: Option<(&'a ProofCache, Fingerprints)>,
}

/// What the cache may know of a condition.
#[derive(Clone, Copy, Hash)]
pub(crate) enum CachedFact {
    Proved,
    /// The solver fails within the resource limit, which is part of the key.
    NotProved,
    /// An induction proved it, so the direct proof is not worth starting.
    NeedsInduction,
}

/// The place in the cache of one condition under some limits. Without a cache it knows nothing.
pub(crate) struct CacheEntry<'a>(Option<(&'a ProofCache, Digest)>);

impl CacheEntry<'_> {
    pub fn knows(&self, fact: CachedFact) -> bool {
        self.0.is_some_and(|(cache, key)| cache.contains(&digest_of((key, fact))))
    }

    pub fn record(&self, fact: CachedFact) {
        if let Some((cache, key)) = self.0 {
            cache.insert(&digest_of((key, fact)));
        }
    }
}

/// A condition was not proved. The solver's answer is there unless the cache knew that it fails.
pub(crate) struct NotProved(pub Option<Decision>);

impl<'a> Decider<'a> {
    pub fn new(program: &'a Program, cache: Option<&'a ProofCache>) -> Decider<'a> {
        Decider { program, cache: cache.map(|cache| (cache, Fingerprints::of(program))) }
    }

    pub fn cache(&self) -> Option<&'a ProofCache> {
        self.cache.as_ref().map(|(cache, _)| *cache)
    }

    /// The key holds the verifier's identity, so that no proof from another release or build is ever found.
    pub fn entry_of(&self, vc: &Vc, limits: &Limits) -> CacheEntry<'a> {
        let verifier = (env!("CARGO_PKG_VERSION"), ferritic_solver::identity());
        CacheEntry(self.cache.as_ref().and_then(|(cache, fingerprints)| {
            let meaning = fingerprints.of_condition(self.program, vc)?;
            Some((*cache, digest_of((verifier, limits.seed, limits.resources, meaning))))
        }))
    }

    /// The entry for a hint that depends on a function as well as on one of its conditions.
    pub fn entry_within(&self, function: Var, condition: &CacheEntry<'a>) -> CacheEntry<'a> {
        let whole = self.cache.as_ref().and_then(|(_, fingerprints)| fingerprints.of_node(Node::Function(function)));
        CacheEntry(condition.0.zip(whole).map(|((cache, key), whole)| (cache, digest_of((key, whole)))))
    }

    /// For a question of ferritic's own, which is asked with a small limit and often fails. So a failure is worth
    /// remembering too.
    pub fn try_proof(&self, vc: &Vc, limits: &Limits) -> Result<(), NotProved> {
        let entry = self.entry_of(vc, limits);
        if entry.knows(CachedFact::Proved) {
            return Ok(());
        }
        if entry.knows(CachedFact::NotProved) {
            return Err(NotProved(None));
        }
        let decision = ferritic_solver::decide(self.program, vc, limits);
        match &decision {
            Decision::Proved(_) => {
                entry.record(CachedFact::Proved);
                return Ok(());
            }
            Decision::Undecided(doubt) if !doubt.cause.is_repeatable() => {}
            Decision::Undecided(_) | Decision::Refuted { .. } => entry.record(CachedFact::NotProved),
        }
        Err(NotProved(Some(decision)))
    }

    pub fn proves(&self, vc: &Vc, limits: &Limits) -> bool {
        self.try_proof(vc, limits).is_ok()
    }
}

/// The first of some conditions that the solver does not prove.
pub fn first_unproved<'v>(program: &Program, vcs: &'v [Vc], limits: &Limits) -> Option<&'v Vc> {
    let decider = Decider::new(program, None);
    vcs.iter().find(|vc| !decider.proves(vc, limits))
}
