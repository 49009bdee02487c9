//! Finds the functions that are not marked `@ghost`, but that only ghost code uses.
//!
//! A predicate that stands only in `StaticChecks` contracts never runs in the program, so its `==` may be structural.

use ferritic_frontend::tree::walk::subexpressions;
use ferritic_frontend::tree::{Annotation, Expr, ExprKind as E, FunctionId, FunctionKind, Owner, Program};
use rustc_hash::FxHashSet;

use crate::construction::may_run_unasked;

pub fn specification_only(program: &Program) -> FxHashSet<FunctionId> {
    let functions = || program.functions().filter(|(_, function)| function.owner != Owner::Local);
    let of_classes = || {
        let classes = program.classes().map(|(_, class)| class);
        classes.flat_map(|class| class.statements.iter().chain(class.parents.iter().flat_map(|parent| &parent.args)))
    };
    let mut specified: Vec<FunctionId> = callees(program, of_classes(), true).collect();
    for (id, function) in functions() {
        // That its own contract mentions a function is no sign that it never runs.
        specified.extend(callees(program, &function.body, true).filter(|callee| *callee != id));
    }
    let mut unrun = with_real_callees(program, specified);

    let overridden: FxHashSet<_> = program.functions().flat_map(|(_, function)| &function.overrides).collect();
    let may_start_a_run = functions().filter(|(id, function)| {
        !unrun.contains(id)
            || function.kind != FunctionKind::Def
            || !function.overrides.is_empty()
            || overridden.contains(id)
            || program.called_from_outside.contains(id)
            || function.name == "main"
            || function.annotations.has(Annotation::Main)
            || may_run_unasked(&function.name)
    });
    let running = may_start_a_run.map(|(id, _)| id).chain(callees(program, of_classes(), false)).collect();
    for id in with_real_callees(program, running) {
        unrun.remove(&id);
    }
    unrun
}

/// What the ghost parts of some code call, or else what its real parts do.
fn callees<'p>(
    program: &'p Program,
    code: impl IntoIterator<Item = &'p Expr>,
    is_ghost: bool,
) -> impl Iterator<Item = FunctionId> {
    let nodes = code.into_iter().flat_map(|code| subexpressions(program, code));
    nodes.filter(move |node| node.is_ghost == is_ghost).filter_map(|node| {
        let E::Call(call) = &node.kind else { return None };
        Some(call.function)
    })
}

fn with_real_callees(program: &Program, mut pending: Vec<FunctionId>) -> FxHashSet<FunctionId> {
    let mut found = FxHashSet::default();
    while let Some(id) = pending.pop() {
        // A local function is walked with the code that defines it.
        if program[id].owner != Owner::Local && found.insert(id) {
            pending.extend(callees(program, &program[id].body, false));
        }
    }
    found
}
