//! Gives a forwarder the preconditions of the method that it calls.
//!
//! In `class C extends A with B`, the frontend makes up a member of `C` by which a method of `B` overrides one of `A`.
//! It stands for that method, so it may demand as much.

use ferritic_frontend::tree::rewrite::Rewriter;
use ferritic_frontend::tree::{Annotation, Call, Expr, ExprKind as E, FunctionId, Program, Statement, Type};

use crate::build;
use crate::copy::Copier;
use crate::hierarchy::type_arguments;
use crate::lower::SignatureClauses;

pub fn add_preconditions(program: &mut Program) {
    let forwarders = program.functions().filter(|(_, function)| function.annotations.has(Annotation::Forwarder));
    let forwarders: Vec<FunctionId> = forwarders.map(|(id, _)| id).collect();
    for id in forwarders {
        let Some(body) = program[id].body.clone() else { continue };
        let E::Call(call @ Call { is_super: true, .. }) = &body.kind else { continue };
        let preconditions = preconditions_of(program, call);
        build::function_mut(program, id).body = Some(build::block(preconditions, body));
    }
}

/// The callee's `require`s at the operands of the call, which are variables.
fn preconditions_of(program: &mut Program, call: &Call) -> Vec<Statement> {
    let callee = program[call.function].clone();
    let (params, args): (Vec<_>, Vec<Type>) =
        type_arguments(program, call).map(|(param, arg)| (param, arg.clone())).unzip();
    let mut statements = Vec::new();
    for clause in callee.body.iter().flat_map(|body| SignatureClauses::of(body).requires) {
        let E::Require(condition) = &clause.whole.kind else { unreachable!("only a `require` is gathered as one") };
        let definitions = clause.needed_definitions(program).into_iter().cloned().collect();
        let mut holds = Expr { is_ghost: condition.is_ghost, ..build::block(definitions, Expr::clone(condition)) };
        let values = callee.params.iter().copied().zip(call.args.iter().cloned()).collect();
        let copier = Copier::new(program).with_types(params.clone(), args.clone());
        copier.with_values(call.receiver.as_deref().cloned(), values).expr(&mut holds);
        statements.push(Statement::Expr(build::expr(E::Require(holds.into()), Type::Unit, clause.whole.span)));
    }
    statements
}
