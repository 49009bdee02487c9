//! Compares one candidate with one model, by tests and by proof.
//!
//! The proof has up to three rounds. Each method is first tried briefly on the claim itself. If none succeeds, what can be
//! proved about pairs of helpers is proved. Then the claim is tried again, with those lemmas and with more effort.

use std::sync::Arc;

use ferritic_prove::guess::{self, Allowance, Edit, Refusal};
use ferritic_prove::{Settings, may_be_called};
use ferritic_systemfr::eval::Value;
use ferritic_systemfr::graph::{Node, reach, slice};
use ferritic_systemfr::syntax::{Function, Program, Var};

use super::claim::Claim;
use super::helpers::{claims_about_helpers, is_refuted_by};
use super::induction::{ProofMethod, ProvedClaim, write_proof};
use super::lifting::{with_bodies_visible, with_locals_lifted};
use super::testing::{Difference, ScalaSides, Tester};

/// How many inputs are made up for a test.
const TESTS: usize = 1_000;
/// The work for each condition in the first two rounds.
const BRIEF_MILLISECONDS: u64 = 100;
/// The work for each condition in the last round.
const LONG_MILLISECONDS: u64 = 600;

/// A pair of functions of one program. `domain`, `model` and `candidate` must have the same signature in Scala.
#[derive(Clone, Copy)]
pub(crate) struct Comparison<'a> {
    pub program: &'a Program,
    /// Its precondition says which inputs matter. Its result has no new states.
    pub domain: &'a Function,
    pub model: Var,
    pub candidate: Var,
    /// The arguments that the model writes to, and those that the candidate does.
    pub written: [&'a [usize]; 2],
    /// If there is one, its values are compared instead of the results.
    pub norm: Option<Var>,
    /// What the tests run.
    pub scala: ScalaSides<'a>,
    pub settings: &'a Settings,
}

/// How a search for a proof ends.
pub(crate) enum Equivalence {
    Proved,
    Refuted(Difference),
    Unknown,
}

impl Comparison<'_> {
    /// Gives the number of inputs on which the two agreed. The candidate need not be verified for this.
    pub fn test(&self, given: &[Vec<Value>]) -> Result<usize, Difference> {
        let claim = self.claim();
        Tester::new(self.program, &claim, self.scala).map_or(Ok(0), |mut tester| tester.sample(given, TESTS))
    }

    /// The proof stands on the contracts of all four functions, so they must be verified.
    pub fn prove(&self) -> Equivalence {
        if self.model == self.candidate && self.written[0] == self.written[1] {
            return Equivalence::Proved;
        }
        if !may_be_called(self.program, &[self.model, self.candidate], self.settings, None) {
            return Equivalence::Unknown;
        }
        let mut search = ProofSearch { program: self.prepared_program(), proved: Vec::new(), settings: self.settings };
        let claim = self.claim();
        let mut tester = Tester::new(self.program, &claim, self.scala);
        let mut decide = |search: &mut ProofSearch, milliseconds| {
            let refute = |_: &Program, inputs: &[(Var, Value)]| tester.as_mut()?.confirm(inputs);
            match search.prove(&claim, milliseconds, refute) {
                Ok(true) => Equivalence::Proved,
                Ok(false) => Equivalence::Unknown,
                Err(difference) => Equivalence::Refuted(difference),
            }
        };
        match decide(&mut search, BRIEF_MILLISECONDS) {
            Equivalence::Unknown => {}
            decided => return decided,
        }
        for about_helpers in claims_about_helpers(&search.program, &claim) {
            // Two helpers that differ say nothing against the functions that call them.
            let refute = |program: &Program, inputs: &[(Var, Value)]| {
                is_refuted_by(program, &about_helpers, inputs).then_some(())
            };
            search.prove(&about_helpers, BRIEF_MILLISECONDS, refute).unwrap_or_default();
        }
        decide(&mut search, LONG_MILLISECONDS)
    }

    fn claim(&self) -> Claim {
        let same_order = (0..self.domain.signature.params.len()).collect();
        Claim::new(self.domain, [self.model, self.candidate], same_order, self.norm, self.written)
    }

    /// The part of the program that the claim is about, in a form in which a proof can speak of all of it.
    fn prepared_program(&self) -> Program {
        let roots = [self.model, self.candidate, self.domain.name].into_iter().chain(self.norm);
        let program = with_bodies_visible(&slice(self.program, roots.map(Node::Function)));
        let under_the_sides = reach(self.program, [self.model, self.candidate].map(Node::Function));
        with_locals_lifted(program, &under_the_sides, self.settings)
    }
}

/// A program that grows by each lemma that is proved.
struct ProofSearch<'a> {
    program: Program,
    proved: Vec<ProvedClaim>,
    settings: &'a Settings,
}

impl ProofSearch<'_> {
    /// Tries each method in turn, and gives whether one succeeds. A counterexample to a proof may only show that the
    /// method is too weak, so it ends the search just if `refute` runs it and finds a difference.
    fn prove<Refutation>(
        &mut self,
        claim: &Claim,
        milliseconds: u64,
        mut refute: impl FnMut(&Program, &[(Var, Value)]) -> Option<Refutation>,
    ) -> Result<bool, Refutation> {
        let allowance = Allowance { limits: self.settings.brief_limits(milliseconds), deadline: None, cache: None };
        for method in ProofMethod::all(&self.program, claim) {
            let Some(proof) = write_proof(&self.program, claim, method, &self.proved) else { continue };
            let lemma = proof.functions[0].clone();
            let edits = [Edit::Add { group: Arc::new(proof), before: None }];
            match guess::accept(&self.program, &edits, &allowance) {
                Ok(_) => {
                    self.proved.push(ProvedClaim { claim: claim.clone(), lemma });
                    self.program = guess::apply(&self.program, &edits);
                    return Ok(true);
                }
                Err(Refusal::Refuted(inputs)) => {
                    if let Some(refutation) = refute(&self.program, &inputs) {
                        return Err(refutation);
                    }
                }
                Err(Refusal::IllFormed | Refusal::Unproved) => {}
            }
        }
        Ok(false)
    }
}
