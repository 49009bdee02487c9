//! Guesses which helpers of two functions do the same job.
//!
//! If each side has its own recursive `contains`, no induction on the sides can show that those two agree. That takes a
//! lemma of its own. So each helper of one side is tested against each of the other, with the parameters in any order.
//!
//! A helper may be a local function that exists at the top level only in the core, and these tests only pick what to
//! prove. So they run on the core's evaluator.

use ferritic_prove::guess::steps::is_recursive;
use ferritic_systemfr::eval::{self, EvalOptions, Stop, Value};
use ferritic_systemfr::graph::{Node, mentioned_by, reach, slice};
use ferritic_systemfr::syntax::{Body, Function, Group, Literal, Program, Type, Var};

use super::claim::Claim;
use super::signatures::parameter_orders;
use super::testing::{FUEL, MAX_ENDLESS_RUNS, made_up_inputs};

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
                let claim = Claim::new(left, pair, order, None, [&[], &[]]).where_both_apply(program);
                if passes_tests(program, &claim) {
                    claims.push(claim);
                }
            }
        }
    }
    claims.truncate(MAX_CLAIMS);
    claims
}

/// Whether the claim holds on some input, and is false on none.
fn passes_tests(program: &Program, claim: &Claim) -> bool {
    let test = HelperTest::of(program, claim);
    let (mut agreed, mut endless) = (0, 0);
    for args in made_up_inputs(&test.program, claim, TESTS) {
        match test.run(args) {
            Ok(true) => agreed += 1,
            Ok(false) => return false,
            Err(Stop::OutOfFuel) if endless == MAX_ENDLESS_RUNS => break,
            Err(stop) => endless += usize::from(matches!(stop, Stop::OutOfFuel)),
        }
    }
    agreed > 0
}

/// Whether the claim is false for the values that a solver's counterexample has for its parameters.
pub(super) fn is_refuted_by(program: &Program, claim: &Claim, counterexample: &[(Var, Value)]) -> bool {
    claim.arguments_in(counterexample).is_some_and(|args| matches!(HelperTest::of(program, claim).run(args), Ok(false)))
}

/// The evaluator runs only functions of a program, so the goal of a claim is made into one.
struct HelperTest {
    /// The goal, with what it reaches.
    program: Program,
    goal: Function,
}

impl HelperTest {
    fn of(program: &Program, claim: &Claim) -> HelperTest {
        let goal = claim.function(Var::fresh("test"), Type::Top, Body::Visible(claim.goal.clone()));
        HelperTest {
            program: slice(program, mentioned_by(program, &goal)).extended([Group::alone(goal.clone())]),
            goal,
        }
    }

    /// Gives whether the two sides agree.
    fn run(&self, args: Vec<Value>) -> Result<bool, Stop> {
        if !eval::admits(&self.program, &self.goal, &args, FUEL) {
            return Err(Stop::Excluded);
        }
        let answer =
            eval::call(&self.program, self.goal.name, args, EvalOptions { fuel: FUEL, check_measures: false })?;
        Ok(matches!(answer, Value::Literal(Literal::Bool(true))))
    }
}
