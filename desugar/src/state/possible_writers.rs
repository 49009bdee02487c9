//! Estimates which code may change something that its caller sees, for the steps that run before the exact summaries
//! are known. It never misses a write, but may count one to an object that the code has made itself.

use ferritic_frontend::tree::walk::subexpressions;
use ferritic_frontend::tree::{Expr, ExprKind as E, FunctionId, Owner, Program};
use rustc_hash::{FxHashMap, FxHashSet};

use super::mutability::{Mutability, is_writing_intrinsic};
use crate::action::Action;

pub struct PossibleWriters<'a> {
    mutability: &'a Mutability,
    functions: FxHashSet<FunctionId>,
}

impl<'a> PossibleWriters<'a> {
    pub fn of(program: &Program, mutability: &'a Mutability) -> PossibleWriters<'a> {
        let mut writers = PossibleWriters { mutability, functions: FxHashSet::default() };
        let mut callers: FxHashMap<FunctionId, Vec<FunctionId>> = FxHashMap::default();
        let mut pending = Vec::new();
        for (id, function) in program.functions() {
            let is_local = function.owner == Owner::Local;
            if !is_local && mutability.mutable_inputs(program, id).is_empty() {
                continue;
            }
            if is_writing_intrinsic(function) || !mutability.assumed_written(program, id).is_empty() {
                pending.push(id);
            }
            for part in function.body.iter().flat_map(|body| subexpressions(program, body)) {
                // The variables of a function that is not local are its own.
                let is_own =
                    !is_local && matches!(Action::of(part), Action::Assigns(Expr { kind: E::Variable(_), .. }));
                if let E::Call(call) = &part.kind {
                    callers.entry(call.function).or_default().push(id);
                } else if !is_own && writers.node_writes(part) {
                    pending.push(id);
                }
            }
        }
        while let Some(writer) = pending.pop() {
            if writers.functions.insert(writer) {
                pending.extend(callers.get(&writer).into_iter().flatten().chain(&program[writer].overrides));
            }
        }
        writers
    }

    pub fn contains(&self, function: FunctionId) -> bool {
        self.functions.contains(&function)
    }

    /// An assignment to any variable counts.
    pub fn code_writes(&self, program: &Program, code: &Expr) -> bool {
        subexpressions(program, code).any(|part| self.node_writes(part))
    }

    /// Whether the node itself may write, apart from its operands.
    pub fn node_writes(&self, code: &Expr) -> bool {
        match Action::of(code) {
            Action::Assigns(_) => true,
            Action::Calls(call) => self.contains(call.function),
            Action::Applies(args) => args.iter().any(|arg| self.mutability.is_mutable(&arg.ty)),
            Action::Builds(..) | Action::Jumps | Action::Computes => false,
        }
    }
}
