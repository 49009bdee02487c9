//! The values of the parts of a verification condition, for explaining a counterexample.

use super::machine::{Env, Machine};
use super::{EvalOptions, Stop, Value};
use crate::syntax::{Kind, Primitive, Program, Term, TermKind, Var};
use crate::vc::{Entry, Vc};

/// Parts come before what holds them. A term that is not reached, or cannot be run, is left out.
#[derive(Debug, Default)]
pub struct Trace {
    /// The variables of the context, oldest first.
    pub variables: Vec<(Var, Value)>,
    pub context: Vec<(Term, Value)>,
    pub goal: Vec<(Term, Value)>,
}

/// Evaluates the context and the goal on these inputs, without entering the functions that they call.
pub fn trace(program: &Program, vc: &Vc, inputs: &[(Var, Value)], fuel: u64) -> Trace {
    let machine = &mut Machine::new(program, EvalOptions { fuel, check_measures: false });
    let (mut trace, mut env) = (Trace::default(), Env::default());
    let mut context = Walk { seen: &mut trace.context, enters_calls: false };
    for entry in vc.context.entries() {
        let bound = match entry {
            Entry::Declare(var, _) => inputs.iter().find(|(given, _)| given == var).cloned(),
            Entry::Define(var, _, term) => context.term(machine, term, &env).ok().map(|value| (*var, value)),
            Entry::Assume(condition) => {
                _ = context.term(machine, condition, &env);
                None
            }
            Entry::Functions(group) => {
                env = env.with_functions(group);
                None
            }
            Entry::TypeVar(_) => None,
        };
        if let Some((var, value)) = bound {
            env = env.with(var, value.clone());
            trace.variables.push((var, value));
        }
    }
    // The clauses of a class invariant or a law lie in functions of their own.
    let enters_calls = matches!(vc.reason.kind, Kind::ClassInvariant | Kind::Law);
    _ = Walk { seen: &mut trace.goal, enters_calls }.term(machine, &vc.goal, &env);
    trace
}

/// The values that the condition's declared variables take while its function runs on `args`, the latest first.
pub fn states(program: &Program, vc: &Vc, args: Vec<Value>, options: EvalOptions) -> Vec<Vec<(Var, Value)>> {
    const LATEST: usize = 200;
    let (mut machine, declared) = (Machine::new(program, options), vc.context.declared());
    machine.watched = declared.last().map(|(var, _)| (*var, Vec::new()));
    _ = machine.lookup(vc.function, &Env::default()).and_then(|callee| machine.apply(&callee, args, vc.site));
    let scopes = machine.watched.take().map_or(Vec::new(), |(_, scopes)| scopes);
    let state = |env: &Env| declared.iter().map(|(var, _)| Some((*var, machine.lookup(*var, env).ok()?))).collect();
    scopes.iter().rev().take(LATEST).filter_map(state).collect()
}

impl Machine<'_> {
    pub(super) fn note_scope(&mut self, last_bound: Option<Var>, env: &Env) {
        if let Some((_, scopes)) = self.watched.as_mut().filter(|(var, _)| Some(*var) == last_bound) {
            scopes.push(env.clone());
        }
    }
}

struct Walk<'t> {
    seen: &'t mut Vec<(Term, Value)>,
    enters_calls: bool,
}

impl Walk<'_> {
    fn term(&mut self, machine: &mut Machine, term: &Term, env: &Env) -> Result<Value, Stop> {
        let value = machine.deeper(|machine| self.parts(machine, term, env))?;
        self.seen.push((term.clone(), value.clone()));
        Ok(value)
    }

    fn parts(&mut self, machine: &mut Machine, term: &Term, env: &Env) -> Result<Value, Stop> {
        let parts = match term.kind() {
            TermKind::Let { var, value, body, .. } => {
                let value = self.term(machine, value, env)?;
                return self.term(machine, body, &env.with(*var, value));
            }
            TermKind::Fix(group, body) => return self.term(machine, body, &env.with_functions(group)),
            TermKind::If(condition, then, otherwise) => {
                let taken = if self.term(machine, condition, env)?.as_bool()? { then } else { otherwise };
                return self.term(machine, taken, env);
            }
            TermKind::Primitive(connective @ (Primitive::And | Primitive::Or), _, operands)
                if let [left, right] = &operands[..] =>
            {
                let first = self.term(machine, left, env)?;
                let decides = first.as_bool()? == (*connective == Primitive::Or);
                return if decides { Ok(first) } else { self.term(machine, right, env) };
            }
            TermKind::Apply(_, parts)
            | TermKind::Tuple(parts)
            | TermKind::Fold { fields: parts, .. }
            | TermKind::Primitive(_, _, parts) => &parts[..],
            TermKind::Project(of, _) | TermKind::Field { of, .. } | TermKind::Is(of, ..) | TermKind::Size(_, of) => {
                std::slice::from_ref(of)
            }
            _ => &[],
        };
        let values = parts.iter().map(|part| self.term(machine, part, env)).collect::<Result<Vec<_>, _>>()?;
        if let TermKind::Apply(callee, _) = term.kind()
            && let Some((group, at)) = callee.as_callee().and_then(|(name, _)| machine.program.place(name))
            && let Some(body) = group.functions[at].body.term().filter(|_| self.enters_calls && group.index.is_none())
        {
            let params = group.functions[at].signature.params.iter().zip(values);
            return self.term(machine, body, &params.fold(Env::default(), |env, (param, it)| env.with(param.var, it)));
        }
        machine.eval(term, env)
    }
}
