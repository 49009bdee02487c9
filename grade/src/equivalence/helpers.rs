//! Guesses which helpers of two functions do the same job.
//!
//! If each side has its own recursive `contains`, no induction on the sides can show that those two agree. That takes a
//! lemma of its own. So each helper of one side is tested against each of the other, with the parameters in any order.

use ferritic_prove::guess::steps::is_recursive;
use ferritic_systemfr::graph::{Node, reach};
use ferritic_systemfr::syntax::{Function, Program};

use super::claim::Claim;
use super::signatures::parameter_orders;
use super::testing::Tester;

/// How many inputs are made up for each pair.
const TESTS: usize = 60;
const MAX_CLAIMS: usize = 32;

/// The claims that passed their tests. Callees come before their callers, whose proofs may need them.
pub(super) fn claims_about_helpers(program: &Program, main: &Claim) -> Vec<Claim> {
    let [under_left, under_right] = main.sides().map(|side| reach(program, [Node::Function(side)]));
    let is_under_left = |function: &Function| under_left.contains(&Node::Function(function.name));
    let is_under_right = |function: &Function| under_right.contains(&Node::Function(function.name));
    let mut claims = Vec::new();
    for left in program.functions().filter(|function| is_under_left(function)) {
        for right in program.functions().filter(|function| is_under_right(function)) {
            let pair = [left.name, right.name];
            let are_shared = is_under_right(left) && is_under_left(right);
            let needs_induction = is_recursive(program, left.name) || is_recursive(program, right.name);
            if are_shared || !needs_induction || pair == main.sides() {
                continue;
            }
            for order in parameter_orders(left, right) {
                let claim = Claim::new(left, pair, order, None).where_both_apply(program);
                if Tester::new(program, &claim).sample(&[], TESTS).is_ok_and(|agreed| agreed > 0) {
                    claims.push(claim);
                }
            }
        }
    }
    claims.truncate(MAX_CLAIMS);
    claims
}
