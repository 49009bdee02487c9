//! Environments, which give variables their values, and the closures that capture them.
//!
//! The paper reduces by substituting values into terms. Looking them up instead gives the same results, and leaves the
//! terms as they were written, so that a failure can point at the source.

use std::sync::Arc;

use num_bigint::BigInt;

use super::stop::{Hidden, Stop};
use super::value::Value;
use crate::syntax::{Group, Program, Term, Var};

/// A list of bindings, the newest first. Extending it is cheap, and leaves the original as it was.
#[derive(Clone, Debug, Default)]
pub(super) struct Env(Option<Arc<EnvNode>>);

#[derive(Debug)]
struct EnvNode {
    entry: EnvEntry,
    outer: Env,
}

#[derive(Debug)]
enum EnvEntry {
    Value(Var, Value),
    /// A variable whose value could not be worked out, and why. Only using it stops the run.
    Unknown(Var, Hidden),
    Functions(Arc<Group>),
    /// The index of a `fix`, and the measure of the call into it that is running.
    Measure(Var, Vec<BigInt>),
}

/// A function as a value: code, and the environment of the place where it was written.
#[derive(Debug)]
pub struct Closure {
    pub(super) code: Code,
    pub(super) env: Env,
}

#[derive(Debug)]
pub(super) enum Code {
    /// A lambda or a type abstraction.
    Term(Term),
    /// The function at one position of a group. If it was named from inside that group, `caller_measure` is what its
    /// own measure must stay below.
    Named { group: Arc<Group>, at: usize, caller_measure: Option<Vec<BigInt>> },
    /// A `rec` term, to be run at this number once it is applied to nothing.
    Recursor(Term, BigInt),
}

impl Env {
    pub fn with(&self, var: Var, value: Value) -> Env {
        self.push(EnvEntry::Value(var, value))
    }

    pub fn with_unknown(&self, var: Var, why: Hidden) -> Env {
        self.push(EnvEntry::Unknown(var, why))
    }

    pub fn with_functions(&self, group: &Arc<Group>) -> Env {
        self.push(EnvEntry::Functions(group.clone()))
    }

    pub fn with_measure(&self, index: Var, measure: Vec<BigInt>) -> Env {
        self.push(EnvEntry::Measure(index, measure))
    }

    /// The value of code that is written in this environment.
    pub fn close(&self, code: Code) -> Value {
        Value::Closure(Arc::new(Closure { code, env: self.clone() }))
    }

    /// Whether the two are one environment, and not merely equal.
    pub fn is_same_as(&self, other: &Env) -> bool {
        self.0.as_ref().map(Arc::as_ptr) == other.0.as_ref().map(Arc::as_ptr)
    }

    /// The value of a variable, or of a top-level function of the program.
    ///
    /// This is also where a `fix` unfolds: the closure of a local function gets an environment that starts with the
    /// function's own group, so its body can name it again.
    pub fn lookup(&self, program: &Program, var: Var) -> Result<Value, Stop> {
        for node in self.nodes() {
            match &node.entry {
                EnvEntry::Value(bound, value) if *bound == var => return Ok(value.clone()),
                EnvEntry::Unknown(bound, why) if *bound == var => return Err(Stop::Unrunnable(*why)),
                EnvEntry::Functions(group) => {
                    if let Some(at) = group.functions.iter().position(|function| function.name == var) {
                        return Ok(Env(Some(node.clone())).close(self.named_code(group, at)));
                    }
                }
                EnvEntry::Value(..) | EnvEntry::Unknown(..) | EnvEntry::Measure(..) => {}
            }
        }
        match program.place(var) {
            Some((group, at)) => Ok(Env::default().close(self.named_code(group, at))),
            None => Err(Stop::Unrunnable(Hidden::Unsupplied(var.name))),
        }
    }

    fn named_code(&self, group: &Arc<Group>, at: usize) -> Code {
        let caller_measure = group.index.and_then(|index| self.measure_of(index));
        Code::Named { group: group.clone(), at, caller_measure }
    }

    fn measure_of(&self, index: Var) -> Option<Vec<BigInt>> {
        for node in self.nodes() {
            if let EnvEntry::Measure(bound, measure) = &node.entry
                && *bound == index
            {
                return Some(measure.clone());
            }
        }
        None
    }

    fn push(&self, entry: EnvEntry) -> Env {
        Env(Some(Arc::new(EnvNode { entry, outer: self.clone() })))
    }

    fn nodes(&self) -> impl Iterator<Item = &Arc<EnvNode>> {
        std::iter::successors(self.0.as_ref(), |node| node.outer.0.as_ref())
    }
}
