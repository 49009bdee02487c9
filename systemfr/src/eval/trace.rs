//! Records the values that the parts of a verification condition take on a counterexample, for explaining it.
//!
//! [`trace`] gives the value of each subterm, so that a report can say which conjunct was false and what its operands
//! were. [`states`] finds the values that a condition's variables really take while its function runs.

use super::env::Env;
use super::machine::{EvalOptions, Machine};
use super::stop::Stop;
use super::value::Value;
use crate::syntax::{Kind, Param, Primitive, Program, Term, TermKind, Var};
use crate::vc::{Entry, Vc};

/// A loop may go round millions of times, and a failure is most likely to be among the last rounds.
const MAX_STATES: usize = 200;

/// Terms with their values. A part comes before the term that holds it. A term that is not reached, or that cannot be
/// run, is left out.
#[derive(Debug, Default)]
pub struct Trace {
    /// The variables of the context, oldest first.
    pub variables: Vec<(Var, Value)>,
    /// The terms in the definitions and hypotheses of the context.
    pub context: Vec<(Term, Value)>,
    /// The terms in the goal. The goal itself comes last.
    pub goal: Vec<(Term, Value)>,
}

/// Evaluates the context and the goal on these inputs. What happens inside the functions that they call is left out.
pub fn trace(program: &Program, vc: &Vc, inputs: &[(Var, Value)], fuel: u64) -> Trace {
    let machine = &mut Machine::new(program, EvalOptions { fuel, check_measures: false });
    let mut variables = Vec::new();
    let mut env = Env::default();
    let mut context = Recorder { recorded: Vec::new(), enters_calls: false };
    for entry in vc.context.entries() {
        let bound = match entry {
            Entry::TypeVar(_) => None,
            Entry::Declare(var, _) => inputs.iter().find(|(given, _)| given == var).cloned(),
            Entry::Define(var, _, term) => context.try_record(machine, term, &env).map(|value| (*var, value)),
            Entry::Assume(condition) => {
                context.try_record(machine, condition, &env);
                None
            }
            Entry::Functions(group) => {
                env = env.with_functions(group);
                None
            }
        };
        if let Some((var, value)) = bound {
            env = env.with(var, value.clone());
            variables.push((var, value));
        }
    }
    // The clauses of a class invariant or of a law lie in functions of their own, which the goal calls.
    let enters_calls = matches!(vc.reason.kind, Kind::ClassInvariant | Kind::Law);
    let mut goal = Recorder { recorded: Vec::new(), enters_calls };
    goal.try_record(machine, &vc.goal, &env);
    Trace { variables, context: context.recorded, goal: goal.recorded }
}

/// The values that the condition's declared variables take while its function runs on `args`, the latest first.
///
/// For a condition inside a loop or a local function, there is one list of values for each time that it is entered.
pub fn states(program: &Program, vc: &Vc, args: Vec<Value>, options: EvalOptions) -> Vec<Vec<(Var, Value)>> {
    let declared = vc.context.declared();
    let Some(&(last_declared, _)) = declared.last() else { return Vec::new() };
    let mut machine = Machine::new(program, options);
    machine.watch = Some(Watch { last_param: last_declared, envs: Vec::new() });
    // The run is expected to fail. However it ends, the states up to there are wanted.
    let _outcome = machine.call_top_level(vc.function, args, vc.site);
    let envs = machine.watch.map(|watch| watch.envs).unwrap_or_default();
    let state_in = |env: &Env| -> Option<Vec<(Var, Value)>> {
        declared.iter().map(|(var, _)| Some((*var, env.lookup(program, *var).ok()?))).collect()
    };
    envs.iter().rev().take(MAX_STATES).filter_map(state_in).collect()
}

/// Collects the environment of each call of one function or lambda, which is known by its last parameter.
pub(super) struct Watch {
    last_param: Var,
    envs: Vec<Env>,
}

impl Watch {
    /// Is told of each call, once its parameters are bound.
    pub fn record(&mut self, params: &[Param], env: &Env) {
        if params.last().is_some_and(|param| param.var == self.last_param) {
            self.envs.push(env.clone());
        }
    }
}

/// Evaluates terms, and keeps the value of each part.
struct Recorder {
    recorded: Vec<(Term, Value)>,
    /// Whether to go on into the bodies of top-level functions that are not recursive.
    enters_calls: bool,
}

impl Recorder {
    /// Records as much of a term as can be run, and gives its value if all of it can.
    fn try_record(&mut self, machine: &mut Machine, term: &Term, env: &Env) -> Option<Value> {
        self.record(machine, term, env).ok()
    }

    fn record(&mut self, machine: &mut Machine, term: &Term, env: &Env) -> Result<Value, Stop> {
        let value = machine.deeper(|machine| self.record_parts(machine, term, env))?;
        self.recorded.push((term.clone(), value.clone()));
        Ok(value)
    }

    fn record_all(&mut self, machine: &mut Machine, terms: &[Term], env: &Env) -> Result<Vec<Value>, Stop> {
        terms.iter().map(|term| self.record(machine, term, env)).collect()
    }

    /// Forms that bind or branch are followed here. For the others, the machine evaluates the whole term again once its
    /// operands are recorded, which spares a second copy of the reduction rules.
    fn record_parts(&mut self, machine: &mut Machine, term: &Term, env: &Env) -> Result<Value, Stop> {
        match term.kind() {
            TermKind::Let { var, value, body, .. } => {
                let value = self.record(machine, value, env)?;
                self.record(machine, body, &env.with(*var, value))
            }
            TermKind::Fix(group, body) => self.record(machine, body, &env.with_functions(group)),
            TermKind::If(condition, then, otherwise) => {
                let taken = if self.record(machine, condition, env)?.as_bool()? { then } else { otherwise };
                self.record(machine, taken, env)
            }
            TermKind::Primitive(connective @ (Primitive::And | Primitive::Or), _, operands)
                if let [left, right] = &operands[..] =>
            {
                let first = self.record(machine, left, env)?;
                let decides = first.as_bool()? == (*connective == Primitive::Or);
                if decides { Ok(first) } else { self.record(machine, right, env) }
            }
            TermKind::Apply(callee, args) => {
                let args = self.record_all(machine, args, env)?;
                match self.entered_body(machine.program, callee, args) {
                    Some((body, inner)) => self.record(machine, body, &inner),
                    None => machine.eval(term, env),
                }
            }
            TermKind::Tuple(parts) | TermKind::Fold { fields: parts, .. } | TermKind::Primitive(_, _, parts) => {
                self.record_all(machine, parts, env)?;
                machine.eval(term, env)
            }
            TermKind::Project(of, _) | TermKind::Field { of, .. } | TermKind::Is(of, ..) | TermKind::Size(_, of) => {
                self.record(machine, of, env)?;
                machine.eval(term, env)
            }
            // These have no parts that an explanation shows.
            TermKind::Var(_)
            | TermKind::Literal(_)
            | TermKind::Lambda(..)
            | TermKind::TypeLambda(..)
            | TermKind::TypeApply(..)
            | TermKind::Instantiate(..)
            | TermKind::Inject(..)
            | TermKind::EitherMatch(..)
            | TermKind::Succ(_)
            | TermKind::Match(..)
            | TermKind::Rec { .. }
            | TermKind::Unfold { .. }
            | TermKind::TypeCase { .. }
            | TermKind::Error(..)
            | TermKind::Refl(..)
            | TermKind::ForAll(..)
            | TermKind::Choose(..)
            | TermKind::Member(..) => machine.eval(term, env),
        }
    }

    /// The body of the callee and the environment to run it in, if the recording is to go on inside this call.
    fn entered_body<'p>(&self, program: &'p Program, callee: &Term, args: Vec<Value>) -> Option<(&'p Term, Env)> {
        let (name, _) = callee.as_callee()?;
        let (group, at) = program.place(name)?;
        if !self.enters_calls || group.index.is_some() {
            return None;
        }
        let function = &group.functions[at];
        let mut env = Env::default();
        for (param, arg) in function.signature.params.iter().zip(args) {
            env = env.with(param.var, arg);
        }
        Some((function.body.term()?, env))
    }
}
