//! Runs a verification condition on given inputs, to see whether they are a counterexample to it.
//!
//! They are one if each has the type that the context declares for it, every hypothesis is true, and the goal is false.
//! This is how a model from the solver is confirmed before anyone is told of it.

use super::env::Env;
use super::machine::{EvalOptions, Machine};
use super::stop::{Hidden, Stop};
use super::value::Value;
use crate::syntax::{Function, Kind, Program, Reason, Term, Type, Var};
use crate::vc::{Context, Entry, Vc};

/// What running a verification condition on some inputs shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Replay {
    /// The inputs are a counterexample.
    Breaks,
    /// They are not one. `hidden` is an opaque function that was run to find that out, and that may be the reason why
    /// the solver took them for one.
    Survives {
        hidden: Option<Hidden>,
    },
    Unrunnable(Hidden),
    OutOfFuel,
}

/// `inputs` gives values to the declared variables of the condition's context, in their order.
pub fn replay(program: &Program, vc: &Vc, inputs: &[(Var, Value)], fuel: u64) -> Replay {
    let machine = Machine::new(program, EvalOptions { fuel, check_measures: false });
    let mut run = ContextRun { machine, env: Env::default(), inputs, has_inputs: !inputs.is_empty() };
    match run.is_counterexample(vc) {
        Ok(true) => Replay::Breaks,
        Ok(false) | Err(Stop::Failed(_) | Stop::Excluded | Stop::Stuck(_)) => {
            Replay::Survives { hidden: run.machine.first_opaque.map(Hidden::Opaque) }
        }
        Err(Stop::Unrunnable(hidden)) => Replay::Unrunnable(hidden),
        Err(Stop::OutOfFuel) => Replay::OutOfFuel,
    }
}

/// Whether arguments have the types of a top-level function's parameters, and meet its preconditions.
pub fn admits(program: &Program, function: &Function, args: &[Value], fuel: u64) -> bool {
    // They do just if they are a counterexample to `parameters, preconditions ⊢ false`.
    let mut context = Context::default();
    for param in &function.signature.params {
        context = context.with(Entry::Declare(param.var, param.ty.clone()));
    }
    for precondition in &function.signature.requires {
        context = context.with(Entry::Assume(precondition.holds.clone()));
    }
    let site = function.span;
    let reason = Reason::new(Kind::Precondition, site);
    let vc = Vc { function: function.name, reason, site, context, goal: Term::bool(false, site) };
    let params = function.signature.params.iter().map(|param| param.var);
    let inputs: Vec<(Var, Value)> = params.zip(args.iter().cloned()).collect();
    replay(program, &vc, &inputs, fuel) == Replay::Breaks
}

/// A run through the entries of a context, from the oldest to the newest.
struct ContextRun<'a> {
    machine: Machine<'a>,
    /// What the entries so far have bound.
    env: Env,
    /// The inputs that have not been used yet.
    inputs: &'a [(Var, Value)],
    has_inputs: bool,
}

impl ContextRun<'_> {
    /// An entry that cannot be run is passed over, since a later one may still show that the inputs are no
    /// counterexample. But after that they can no longer be confirmed as one.
    fn is_counterexample(&mut self, vc: &Vc) -> Result<bool, Stop> {
        let mut first_unrunnable = None;
        for entry in vc.context.entries() {
            match self.enter(entry) {
                Ok(true) => {}
                Ok(false) => return Ok(false),
                Err(Stop::Unrunnable(hidden)) => first_unrunnable = first_unrunnable.or(Some(hidden)),
                Err(stop) => return Err(stop),
            }
        }
        if self.machine.eval_bool(&vc.goal, &self.env)? {
            return Ok(false);
        }
        match first_unrunnable {
            Some(hidden) => Err(Stop::Unrunnable(hidden)),
            None => Ok(true),
        }
    }

    /// Binds what an entry binds, and says whether it holds.
    fn enter(&mut self, entry: &Entry) -> Result<bool, Stop> {
        match entry {
            Entry::TypeVar(var) => {
                // A run with no inputs may count as a proof, which has to hold at every type.
                self.machine.free_types.extend(self.has_inputs.then_some(*var));
                Ok(true)
            }
            Entry::Declare(var, ty) => self.declare(*var, ty),
            Entry::Define(var, ty, term) => self.define(*var, ty, term),
            Entry::Assume(condition) => self.machine.eval_bool(condition, &self.env),
            Entry::Functions(group) => {
                self.env = self.env.with_functions(group);
                Ok(true)
            }
        }
    }

    fn declare(&mut self, var: Var, ty: &Type) -> Result<bool, Stop> {
        if let [(given, value), rest @ ..] = self.inputs
            && *given == var
        {
            let is_member = self.machine.is_member(value, ty, &self.env);
            self.env = self.env.with(var, value.clone());
            self.inputs = rest;
            return is_member;
        }
        let why = Hidden::Unsupplied(var.name);
        self.env = self.env.with_unknown(var, why);
        Err(Stop::Unrunnable(why))
    }

    fn define(&mut self, var: Var, ty: &Type, term: &Term) -> Result<bool, Stop> {
        let result = self.machine.eval(term, &self.env);
        if let Err(Stop::Unrunnable(why)) = result {
            self.env = self.env.with_unknown(var, why);
        }
        let value = result?;
        self.machine.check_refinements(&value, ty, &self.env, term.span())?;
        self.env = self.env.with(var, value);
        Ok(true)
    }
}
