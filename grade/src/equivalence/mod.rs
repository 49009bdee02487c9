//! Proves that a function computes what a model does, or finds an input on which it does not.

mod claim;
mod classes;
mod induction;
mod lifting;
mod testing;

use std::sync::Arc;

use ferritic_prove::Settings;
use ferritic_prove::guess::{self, Allowance, Edit, Refusal};
use ferritic_solver::Limits;
use ferritic_systemfr::eval::Value;
use ferritic_systemfr::syntax::{Function, Program, Var};
use itertools::Itertools;

use claim::{Claim, types_like};
use ferritic_explain::Options;
use ferritic_prove::guess::steps::is_recursive;
use ferritic_systemfr::graph::{Node, reach, slice};
use induction::{Proved, Scheme};
use testing::Tester;

pub(crate) use claim::have_same_signature;
pub(crate) use classes::is_norm_of;
pub use classes::{Candidate, Class, Classification, Comparands, classify};
pub use testing::Difference;
pub(crate) use testing::listed_inputs;

const TESTS: usize = 1_000;
const TESTS_OF_HELPERS: usize = 60;
const MAX_HELPER_PAIRS: usize = 32;
/// Beyond this, helpers are paired only with their parameters in the same order.
const MAX_PERMUTED: usize = 5;
/// The work for each condition, in the first round over all schemes and in the second.
const ROUNDS_IN_MILLISECONDS: [u64; 2] = [100, 600];

/// All four functions must be verified, and `domain`, `model` and `candidate` must have the same signature.
#[derive(Clone, Copy)]
pub(crate) struct Comparison<'a> {
    pub program: &'a Program,
    /// Its precondition says which inputs matter.
    pub domain: &'a Function,
    pub model: Var,
    pub candidate: Var,
    pub norm: Option<Var>,
    pub options: &'a Options,
}

impl Comparison<'_> {
    fn claim(&self) -> Claim {
        let order = (0..self.domain.signature.params.len()).collect();
        Claim::new(self.domain, [self.model, self.candidate], order, self.norm)
    }

    /// Gives the number of inputs on which the two agreed. The candidate need not be verified for this.
    pub fn test(&self, given: &[Vec<Value>]) -> Result<usize, Difference> {
        Tester::new(self.program, &self.claim()).sample(given, TESTS)
    }

    /// Gives whether it was proved.
    pub fn prove(&self) -> Result<bool, Difference> {
        if self.model == self.candidate {
            return Ok(true);
        }
        let sides = reach(self.program, [self.model, self.candidate].map(Node::Function));
        let roots = [self.model, self.candidate, self.domain.name].into_iter().chain(self.norm);
        let program = lifting::exposed(&slice(self.program, roots.map(Node::Function)), &sides, self.options);
        let (claim, [brief, long]) =
            (self.claim(), ROUNDS_IN_MILLISECONDS.map(|work| Settings::from(self.options).brief_limits(work)));
        let mut proofs = Proofs { program, proved: Vec::new() };
        if proofs.prove(&claim, &brief)? {
            return Ok(true);
        }
        for helpers in helper_claims(&proofs.program, &claim) {
            _ = proofs.prove(&helpers, &brief);
        }
        proofs.prove(&claim, &long)
    }
}

/// A program that grows by each lemma that is proved.
struct Proofs {
    program: Program,
    proved: Vec<Proved>,
}

impl Proofs {
    fn prove(&mut self, claim: &Claim, limits: &Limits) -> Result<bool, Difference> {
        let allowance = Allowance { limits: limits.clone(), deadline: None, cache: None };
        for scheme in Scheme::all(&self.program, claim) {
            let Some(proof) = induction::proof(&self.program, claim, scheme, &self.proved) else { continue };
            let lemma = proof.functions[0].clone();
            let edits = [Edit::Add { group: Arc::new(proof), before: None }];
            match guess::accept(&self.program, &edits, &allowance) {
                Ok(_) => {
                    self.proved.push((claim.clone(), lemma));
                    self.program = guess::apply(&self.program, &edits);
                    return Ok(true);
                }
                Err(Refusal::Refuted(inputs)) => {
                    if let Some(difference) = Tester::new(&self.program, claim).confirm(&inputs) {
                        return Err(difference);
                    }
                }
                Err(Refusal::IllFormed | Refusal::Unproved) => {}
            }
        }
        Ok(false)
    }
}

/// Pairs a function under one side with one under the other, where tests find them to agree; callees first.
fn helper_claims(program: &Program, main: &Claim) -> Vec<Claim> {
    let [lefts, rights] = [main.left, main.right].map(|side| reach(program, [Node::Function(side)]));
    let under = |side: &indexmap::IndexSet<Node>, function: &Function| side.contains(&Node::Function(function.name));
    let mut claims = Vec::new();
    for left in program.functions().filter(|left| under(&lefts, left)) {
        for right in program.functions().filter(|right| under(&rights, right)) {
            let are_shared = under(&rights, left) && under(&lefts, right);
            let needs_induction = is_recursive(program, left.name) || is_recursive(program, right.name);
            if are_shared || !needs_induction || (left.name, right.name) == (main.left, main.right) {
                continue;
            }
            let guesses = orders(left, right).into_iter();
            let guesses =
                guesses.map(|order| Claim::new(left, [left.name, right.name], order, None).within_both(program));
            claims.extend(
                guesses.filter(|claim| Tester::new(program, claim).sample(&[], TESTS_OF_HELPERS).is_ok_and(|n| n > 0)),
            );
        }
    }
    claims.truncate(MAX_HELPER_PAIRS);
    claims
}

/// The ways to give `left`'s parameters to `right` that respect their types.
fn orders(left: &Function, right: &Function) -> Vec<Vec<usize>> {
    let count = left.signature.params.len();
    let Some((lefts, rights)) = types_like(left, left).zip(types_like(right, left)) else { return Vec::new() };
    if rights.len() != lefts.len() || !lefts[count].same_shape(&rights[count]) {
        return Vec::new();
    }
    let orders = (0..count).permutations(count).take(if count > MAX_PERMUTED { 1 } else { usize::MAX });
    orders.filter(|order| order.iter().zip(&rights).all(|(at, ty)| lefts[*at].same_shape(ty))).collect()
}
