//! Lists the code that the JVM may run, which leaves out ghost code and the unused parts of the library.

use ferritic_frontend::tree::walk::preorder;
use ferritic_frontend::tree::{Expr, ExprKind as E, FunctionKind, Owner};
use rustc_hash::FxHashSet;

use super::steps::Constructions;
use crate::action::parts_that_run;
use crate::options::LibraryFiles;

/// The nodes of the user's real code, and of the library's code that it may run.
pub fn nodes_that_run<'p>(constructions: &Constructions<'p>, library: LibraryFiles) -> Vec<&'p Expr> {
    let program = constructions.program;
    let mut reached = FxHashSet::default();
    let mut pending: Vec<&Expr> = Vec::new();
    for (id, function) in program.functions().filter(|(_, function)| function.owner != Owner::Local) {
        if !library.contain(function.span) || function.kind != FunctionKind::Def {
            reached.insert(id);
            pending.extend(&function.body);
        }
    }
    for (_, class) in program.classes() {
        pending.extend(class.parents.iter().flat_map(|parent| &parent.args).chain(&class.statements));
    }
    let mut nodes = Vec::new();
    while let Some(code) = pending.pop() {
        let is_library = library.contain(code.span);
        for node in preorder(code, |part| parts_that_run(program, part, is_library)).filter(|node| !node.is_ghost) {
            nodes.push(node);
            let E::Call(call) = &node.kind else { continue };
            for callee in constructions.callees(call) {
                if program[callee].owner != Owner::Local && reached.insert(callee) {
                    pending.extend(&program[callee].body);
                }
            }
        }
    }
    nodes
}
