//! The call-by-value evaluator. It runs annotated terms, and checks the contracts that it passes.

mod equality;
mod floats;
mod machine;
mod membership;
mod primitives;
mod trace;
mod value;

use ferritic_source::Span;

use crate::syntax::{Function, Kind, Name, Program, Reason, Term, Var};
use crate::vc::{Context, Entry, Vc};
use machine::{Env, Machine};

pub use floats::on_floats;
pub use machine::Closure;
pub use trace::{Trace, states, trace};
pub use value::{ArrayValue, Table, Value};

/// Why evaluation gave no value.
#[derive(Clone, Debug)]
pub enum Stop {
    Failed(Failure),
    /// It reached an assumption that is false, so this run says nothing.
    Excluded,
    Unrunnable(Hidden),
    OutOfFuel,
    /// No rule applies, which cannot happen to a closed term that the checker accepts.
    Stuck(&'static str),
}

#[derive(Clone, Debug)]
pub struct Failure {
    pub reason: Reason,
    pub site: Span,
    /// The part of the condition that was false.
    pub conjunct: Span,
}

/// What a proof or a run cannot see into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hidden {
    Trusted(Name),
    Opaque(Name),
    Choose,
    Quantifier,
    /// A variable for which the counterexample has no value.
    Unsupplied(Name),
    /// A function that the counterexample supposes was applied to arguments for which it has no result.
    UnsuppliedResult,
}

/// What running a verification condition on some inputs shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Replay {
    /// The inputs have their types, the context holds, and the goal is `false`.
    Breaks,
    /// They are no counterexample. `hidden` is an opaque function that was run to find that out.
    Survives {
        hidden: Option<Hidden>,
    },
    Unrunnable(Hidden),
    OutOfFuel,
}

#[derive(Clone, Copy, Debug)]
pub struct EvalOptions {
    /// Roughly, the number of steps allowed.
    pub fuel: u64,
    /// Whether a recursive call fails unless its measure is smaller; with no measure, if it repeats a running call.
    pub check_measures: bool,
}

pub fn evaluate(program: &Program, term: &Term, options: EvalOptions) -> Result<Value, Stop> {
    Machine::new(program, options).eval(term, &Env::default())
}

/// Calls a top-level function.
pub fn call(program: &Program, function: Var, args: Vec<Value>, options: EvalOptions) -> Result<Value, Stop> {
    let mut machine = Machine::new(program, options);
    let callee = machine.lookup(function, &Env::default())?;
    machine.apply(&callee, args, program.function(function).map(|function| function.span).unwrap_or_default())
}

pub fn replay(program: &Program, vc: &Vc, inputs: &[(Var, Value)], fuel: u64) -> Replay {
    let mut machine = Machine::new(program, EvalOptions { fuel, check_measures: false });
    match breaks(&mut machine, vc, inputs) {
        Ok(true) => Replay::Breaks,
        Ok(false) | Err(Stop::Failed(_) | Stop::Excluded | Stop::Stuck(_)) => {
            Replay::Survives { hidden: machine.opaque.map(Hidden::Opaque) }
        }
        Err(Stop::Unrunnable(hidden)) => Replay::Unrunnable(hidden),
        Err(Stop::OutOfFuel) => Replay::OutOfFuel,
    }
}

/// An entry that cannot be run is passed over, since a later one may still show that the inputs are no
/// counterexample. They never count as one, though.
fn breaks(machine: &mut Machine, vc: &Vc, inputs: &[(Var, Value)]) -> Result<bool, Stop> {
    let mut env = Env::default();
    let mut unrunnable = None;
    let mut inputs = inputs.iter().peekable();
    for entry in vc.context.entries() {
        let holds = match entry {
            Entry::TypeVar(_) => Ok(true),
            Entry::Declare(var, ty) => match inputs.next_if(|(given, _)| given == var) {
                Some((_, value)) => {
                    let belongs = machine.is_member(value, ty, &env);
                    env = env.with(*var, value.clone());
                    belongs
                }
                None => {
                    env = env.without(*var, Hidden::Unsupplied(var.name));
                    Err(Stop::Unrunnable(Hidden::Unsupplied(var.name)))
                }
            },
            Entry::Define(var, ty, term) => match machine.eval(term, &env) {
                Ok(value) => {
                    let checked = machine.check_contract(&value, ty, &env, term.span());
                    env = env.with(*var, value);
                    checked.map(|()| true)
                }
                Err(stop) => {
                    if let Stop::Unrunnable(hidden) = stop {
                        env = env.without(*var, hidden);
                    }
                    Err(stop)
                }
            },
            Entry::Assume(condition) => machine.test(condition, &env),
            Entry::Functions(group) => {
                env = env.with_functions(group);
                Ok(true)
            }
        };
        match holds {
            Ok(true) => {}
            Ok(false) => return Ok(false),
            Err(Stop::Unrunnable(hidden)) => drop(unrunnable.get_or_insert(hidden)),
            Err(stop) => return Err(stop),
        }
    }
    match (machine.test(&vc.goal, &env)?, unrunnable) {
        (false, Some(hidden)) => Err(Stop::Unrunnable(hidden)),
        (holds, _) => Ok(!holds),
    }
}

/// Whether arguments have the types of a top-level function's parameters and meet its precondition.
pub fn admits(program: &Program, function: &Function, args: &[Value], fuel: u64) -> bool {
    let (signature, site) = (&function.signature, function.span);
    let params = signature.params.iter().map(|param| Entry::Declare(param.var, param.ty.clone()));
    let entries = params.chain(signature.requires.iter().map(|condition| Entry::Assume(condition.holds.clone())));
    let context = entries.fold(Context::default(), |context, entry| context.with(entry));
    let reason = Reason::new(Kind::Precondition, site);
    let vc = Vc { function: function.name, reason, site, context, goal: Term::bool(false, site) };
    let inputs: Vec<(Var, Value)> = signature.params.iter().map(|param| param.var).zip(args.iter().cloned()).collect();
    replay(program, &vc, &inputs, fuel) == Replay::Breaks
}
