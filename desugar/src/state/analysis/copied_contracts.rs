//! Makes the contracts in a copy of a callee's body mean what they do in the callee.
//!
//! The callee was proved for arguments that share nothing and for lambdas that have no effects. A copy is made for
//! other arguments too, so it owes all the contracts again.

use ferritic_frontend::tree::rewrite::{Rewriter, walk_expr};
use ferritic_frontend::tree::walk::{children_mut, subexpressions};
use ferritic_frontend::tree::{
    Expr, ExprKind as E, FunctionId, Intrinsic, Owner, Program, SpecialFunction, Statement, Type, VariableId,
};
use ferritic_source::Span;

use crate::build;
use crate::state::late_requires::as_assertion;

/// What becomes of the preconditions and the postconditions in a copy.
#[derive(Clone, Copy, PartialEq)]
pub enum Contracts {
    Kept,
    /// The call stays beside the copy, and they are checked there.
    Dropped,
}

/// The measure goes in either case, since a callee that is copied is not recursive.
pub fn with_contracts(mut code: Expr, contracts: Contracts) -> Expr {
    if let E::Ensuring { body, result, condition } = code.kind {
        let body = with_contracts(*body, contracts);
        code.kind = match contracts {
            Contracts::Kept => E::Ensuring { body: body.into(), result, condition },
            Contracts::Dropped => return body,
        };
    }
    let E::Block(mut statements, result) = code.kind else { return code };
    statements.retain(|statement| {
        let Statement::Expr(clause) = statement else { return true };
        let is_dropped_require = matches!(clause.kind, E::Require(_)) && contracts == Contracts::Dropped;
        !is_dropped_require && !matches!(clause.kind, E::Decreases(_))
    });
    build::block(statements, with_contracts(*result, contracts))
}

/// Gives each `require` the span of the call. It must not become a precondition of the caller.
pub fn check_requires_at(call: Span, code: &mut Expr) {
    for part in children_mut(code) {
        check_requires_at(call, part);
    }
    if matches!(code.kind, E::Require(_)) {
        *code = as_assertion(Expr { span: call, ..code.clone() });
    }
}

pub fn is_old(program: &Program, code: &Expr) -> bool {
    let E::Call(call) = &code.kind else { return false };
    program[call.function].annotations.intrinsic == Some(Intrinsic::Special(SpecialFunction::Old))
}

/// Whether an `old` in the body may run a function that it is given. No snapshot keeps the state which that reads.
pub fn looks_back_through_function(program: &Program, body: &Expr) -> bool {
    let olds = subexpressions(program, body).filter(|part| is_old(program, part));
    olds.flat_map(|old| subexpressions(program, old)).any(|part| {
        matches!(part.ty, Type::Function(..))
            || matches!(&part.kind, E::Call(call) if program[call.function].owner == Owner::Local)
    })
}

/// Makes `old` in a copy mean the start of the copy. Gives the statements that keep the operands as they are there.
pub fn bind_old_values(program: &mut Program, operands: &[Expr], copy: &mut Expr) -> Vec<Statement> {
    let mut binder = OldBinder { program, operands, in_old: false, snapshots: Vec::new() };
    binder.expr(copy);
    let mut statements = Vec::new();
    for (operand, variable) in binder.snapshots {
        let original = operands[operand].clone();
        let (ty, span) = (original.ty.clone(), original.span);
        let intrinsic = Intrinsic::Special(SpecialFunction::Snapshot);
        let mut snapshot = build::function(&intrinsic.to_string(), ty.clone(), span);
        snapshot.annotations.intrinsic = Some(intrinsic);
        let snapshot = build::add_function(program, snapshot);
        statements.push(Statement::Let(variable, build::call(snapshot, None, vec![original], ty, span)));
    }
    statements
}

/// Makes the code under `old` read snapshots of the operands.
struct OldBinder<'a> {
    program: &'a mut Program,
    operands: &'a [Expr],
    in_old: bool,
    /// The position of an operand, and the variable for its snapshot.
    snapshots: Vec<(usize, VariableId)>,
}

impl OldBinder<'_> {
    fn snapshot_of(&mut self, variable: VariableId) -> Option<VariableId> {
        let at =
            self.operands.iter().position(|operand| matches!(operand.kind, E::Variable(own) if own == variable))?;
        if let Some((_, known)) = self.snapshots.iter().find(|(operand, _)| *operand == at) {
            return Some(*known);
        }
        let operand = &self.operands[at];
        let snapshot = build::add_temporary(self.program, "old", operand.ty.clone(), operand.span);
        self.snapshots.push((at, snapshot));
        Some(snapshot)
    }
}

impl Rewriter for OldBinder<'_> {
    fn expr(&mut self, code: &mut Expr) {
        if let E::Variable(variable) = &mut code.kind
            && self.in_old
            && let Some(snapshot) = self.snapshot_of(*variable)
        {
            *variable = snapshot;
        }
        let was_in_old = self.in_old;
        self.in_old |= is_old(self.program, code);
        walk_expr(self, code);
        self.in_old = was_in_old;
    }

    fn ty(&mut self, _: &mut Type) {}

    /// Any local function but a loop has an `old` of its own.
    fn local_function(&mut self, id: FunctionId) {
        if let Some(mut body) = self.program[id].body.clone().filter(|_| self.program[id].loop_kind.is_some()) {
            self.expr(&mut body);
            build::function_mut(self.program, id).body = Some(body);
        }
    }
}
