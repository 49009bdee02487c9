//! Looks for inputs on which a recursion with no measure never returns.
//!
//! A missing measure alone is only `unknown`. An input that makes a call repeat one that is still running turns that
//! into a counterexample. The solver proposes such inputs here, and whoever asked must run them to be sure.

use ferritic_solver::Decision;
use ferritic_systemfr::check::{Checked, RecursiveCall};
use ferritic_systemfr::syntax::{Kind, Program, Reason, Term, Type, Var};
use ferritic_systemfr::vc::Vc;

use crate::outcome::Model;
use crate::settings::Settings;

const MILLISECONDS: u64 = 500;

/// Inputs that reach a recursive call, as a counterexample to a condition about that call.
pub struct SuspectedLoop {
    pub vc: Vc,
    pub model: Model,
}

/// The likeliest come first. The solver is asked only when the next one is wanted.
pub fn suspected_loops(
    program: &Program,
    function: Var,
    checked: &Checked,
    settings: &Settings,
) -> impl Iterator<Item = SuspectedLoop> {
    let limits = settings.brief_limits(MILLISECONDS);
    let conditions = checked.unmeasured.iter().flat_map(move |call| {
        let reason = Reason::new(Kind::MeasureDecreases, call.group.functions[call.callee].span);
        goals(call).map(move |goal| Vc { function, reason, site: call.site, context: call.context.clone(), goal })
    });
    conditions.filter_map(move |vc| match ferritic_solver::decide(program, &vc, &limits) {
        Decision::Refuted { inputs, hidden: None } => Some(SuspectedLoop { vc, model: Model { inputs, hidden: None } }),
        Decision::Refuted { .. } | Decision::Proved(_) | Decision::Undecided(_) => None,
    })
}

/// The first is broken by inputs on which a function calls itself with its own arguments. The second is broken by any
/// inputs that reach the call, which may be part of a longer cycle.
fn goals(call: &RecursiveCall) -> impl Iterator<Item = Term> + use<> {
    let caller = &call.group.functions[call.caller];
    let own_types: Vec<Type> = caller.type_params.iter().copied().map(Type::Var).collect();
    let is_direct = call.caller == call.callee && call.type_args == own_types;
    let mut repeats = Term::bool(true, call.site);
    for (param, arg) in caller.signature.params.iter().zip(&call.args) {
        repeats = repeats.and(Term::var(param.var, call.site).equals(arg.clone()));
    }
    is_direct.then(|| repeats.negated()).into_iter().chain([Term::bool(false, call.site)])
}
