//! Decides a claim by trying all its arguments, in the model that `docs/meaning.md` describes.
//!
//! It uses nothing of ferritic. Where it cannot be exact, it leaves the claim open.

mod terms;
mod types;
mod values;

use std::collections::BTreeSet;

use crate::syntax::{Claim, Type, Var};
use values::Value;

/// There are endlessly many tables with given results. A claim with no more variables for them cannot tell.
pub const TABLES: usize = 3;
const STEPS: usize = 200_000;
const INDICES: [i64; 3] = [0, 1, 2];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Truth {
    /// Under every reading.
    Holds,
    /// Under some reading, a result is not in its type.
    WrongResult,
    /// Under some reading, a term has no value.
    Fails,
    Open,
}

/// One way to settle what the meaning leaves open.
#[derive(Clone, Copy)]
struct Reading {
    witness: Witness,
    sees_captured_functions: bool,
}

/// Which of the possible values a `choose` takes.
#[derive(Clone, Copy)]
enum Witness {
    Least,
    Greatest,
    /// Two choices among the same values may differ if they are written differently.
    ByText,
}

enum Stop {
    /// An `err`, a choice among nothing, or a value outside the type that is demanded of it.
    Fails,
    Open,
}

type Run<T> = Result<T, Stop>;

struct Model {
    reading: Reading,
    variables: Vec<(Var, Value)>,
    steps_left: usize,
    /// A function type holds this many tables for each list of results, and those of `known_closures` that fit.
    tables: usize,
    known_closures: BTreeSet<Value>,
    built_closures: BTreeSet<Value>,
    compares_functions: bool,
    lists_functions: bool,
    depends_on_reading: bool,
}

pub fn decide(claim: &Claim) -> Truth {
    let mut truth = Truth::Holds;
    for witness in [Witness::Least, Witness::Greatest, Witness::ByText] {
        for sees_captured_functions in [false, true] {
            let mut model = Model::new(Reading { witness, sees_captured_functions });
            match model.decide(claim) {
                Ok(true) => {}
                Ok(false) => return Truth::WrongResult,
                Err(Stop::Fails) => return Truth::Fails,
                Err(Stop::Open) => truth = Truth::Open,
            }
            if !model.depends_on_reading || model.steps_left == 0 {
                return truth;
            }
        }
    }
    truth
}

impl Model {
    fn new(reading: Reading) -> Model {
        Model {
            reading,
            variables: Vec::new(),
            steps_left: STEPS,
            tables: 1,
            known_closures: BTreeSet::new(),
            built_closures: BTreeSet::new(),
            compares_functions: false,
            lists_functions: false,
            depends_on_reading: false,
        }
    }

    /// A quantifier over functions must meet each closure that they are compared with. Those are known only after a
    /// run, so the claim is run until no new one turns up.
    fn decide(&mut self, claim: &Claim) -> Run<bool> {
        loop {
            let outcome = self.holds_at_each_index(claim);
            let is_complete = self.tables == TABLES && self.built_closures.is_subset(&self.known_closures);
            if is_complete || !(self.compares_functions && self.lists_functions) || self.steps_left == 0 {
                return outcome;
            }
            self.tables = TABLES;
            self.known_closures.append(&mut self.built_closures);
        }
    }

    fn holds_at_each_index(&mut self, claim: &Claim) -> Run<bool> {
        let mut calls = Vec::new();
        let Some(index) = claim.index else { return self.holds(claim, &claim.params, &mut calls) };
        for at in INDICES {
            if !self.with(index, &Value::Int(at), |this| this.holds(claim, &claim.params, &mut calls))? {
                return Ok(false);
            }
        }
        // The index is erased, so one function must serve at all of them.
        calls.sort();
        Ok(calls.windows(2).all(|pair| pair[0].0 != pair[1].0 || pair[0].1 == pair[1].1))
    }

    /// Tries all values for `params`, and adds the arguments and the result of each call to `calls`.
    fn holds(&mut self, claim: &Claim, params: &[(Var, Type)], calls: &mut Vec<(Vec<Value>, Value)>) -> Run<bool> {
        if let [(var, ty), rest @ ..] = params {
            for argument in self.members(ty)? {
                if !self.with(*var, &argument, |this| this.holds(claim, rest, calls))? {
                    return Ok(false);
                }
            }
            return Ok(true);
        }
        if let Some(requires) = &claim.requires
            && !self.is_true(requires)?
        {
            return Ok(true);
        }
        let result = self.value(&claim.body)?;
        calls.push((claim.params.iter().map(|(var, _)| self.lookup(*var)).collect(), result.clone()));
        self.contains(&claim.result, &result)
    }

    fn with<T>(&mut self, var: Var, value: &Value, run: impl FnOnce(&mut Model) -> T) -> T {
        self.variables.push((var, value.clone()));
        let result = run(self);
        self.variables.pop();
        result
    }

    fn lookup(&self, var: Var) -> Value {
        self.variables.iter().rfind(|(bound, _)| *bound == var).expect("claims are closed").1.clone()
    }

    fn step(&mut self) -> Run<()> {
        self.steps_left = self.steps_left.checked_sub(1).ok_or(Stop::Open)?;
        Ok(())
    }
}
