//! Turns `while (c) body` into `def loop() = if (c) { body; loop() }`, with the invariants as its contracts.
//!
//! A loop with a `return` in it takes what follows it as its own exit, and so has the result and the postcondition of
//! the function around it. In code that gives an [outcome](super::outcomes) it gives one too.

use ferritic_frontend::tree::walk::children_mut;
use ferritic_frontend::tree::{Annotation, Expr, ExprKind as E, FunctionId, LoopKind, Operator, Statement, Type};
use ferritic_source::Span;

use super::measures::{LoopMeasure, take_measure};
use super::{Continuation, JumpRemoval, Postcondition};
use crate::build::{self, block, conditional, expr, unit};
use crate::errors::{Fallible, StateError, error_at};

/// All that goes into the function for a loop.
struct LoopFunction<'a> {
    id: FunctionId,
    /// A call of the function.
    start: Expr,
    condition: &'a Expr,
    invariants: &'a [Expr],
    measure: Option<LoopMeasure>,
    /// Innermost first.
    postconditions: Vec<Postcondition>,
    /// Tests the condition, and then either runs the body and calls the function again, or leaves the loop.
    round: Expr,
}

impl JumpRemoval<'_> {
    /// For code in which a `return` is not allowed, or is known not to occur.
    pub(super) fn remove_loops(&mut self, code: &mut Expr) -> Fallible<()> {
        for part in children_mut(code) {
            self.remove_loops(part)?;
        }
        let span = code.span;
        if matches!(code.kind, E::Return(_)) {
            return Err(error_at(span, StateError::ReturnInLambdaOrContract));
        }
        let E::While { condition, body, invariants, opaque } = &code.kind else { return Ok(()) };
        let result = build::add_temporary(self.program, "result", Type::Unit, span);
        let (id, start) = self.declare_loop(LoopKind::Plain, Type::Unit, span);
        if *opaque {
            build::function_mut(self.program, id).annotations.add(Annotation::Opaque);
        }
        let mut body = Expr::clone(body);
        let measure = take_measure(&mut body);
        let round = conditional(Expr::clone(condition), block(vec![Statement::Expr(body)], start.clone()), unit(span));
        let postconditions = on_exit(condition, invariants).map(|holds| Postcondition { result, holds }).collect();
        *code = self.define_loop(LoopFunction { id, start, condition, invariants, measure, postconditions, round });
        Ok(())
    }

    pub(super) fn returning_loop(
        &mut self,
        mut condition: Expr,
        mut body: Expr,
        mut invariants: Vec<Expr>,
        span: Span,
        rest: Option<&Continuation>,
    ) -> Fallible<Expr> {
        self.remove_loops(&mut condition)?;
        for invariant in &mut invariants {
            self.remove_loops(invariant)?;
        }
        let (id, start) = self.declare_loop(LoopKind::Returning, self.result.clone(), span);
        let measure = take_measure(&mut body);
        let value = build::add_temporary(self.program, "_", body.ty.clone(), span);
        let go_round = self.then_continue(body, Some(&Continuation { value, code: start.clone() }))?;
        let leave = self.then_continue(unit(span), rest)?;
        let postconditions = if self.gives_outcome {
            self.postconditions_of_outcome(on_exit(&condition, &invariants), span)
        } else {
            self.postconditions.iter().rev().cloned().collect()
        };
        Ok(self.define_loop(LoopFunction {
            id,
            start,
            condition: &condition,
            invariants: &invariants,
            measure,
            postconditions,
            round: conditional(condition.clone(), go_round, leave),
        }))
    }

    /// Adds a function with no body yet. Gives it, and a call of it.
    fn declare_loop(&mut self, kind: LoopKind, result: Type, span: Span) -> (FunctionId, Expr) {
        let keyword = Span { end: span.start + 1, ..span };
        let mut function = build::function("while", result.clone(), keyword);
        function.loop_kind = Some(kind);
        let id = build::add_function(self.program, function);
        (id, build::call(id, None, Vec::new(), result, span))
    }

    /// Gives the function its body. Gives the code that defines and starts it, which takes the place of the loop.
    fn define_loop(&mut self, function: LoopFunction) -> Expr {
        let clause = |kind, span| Statement::Expr(expr(kind, Type::Unit, span));
        let mut contracts = Vec::new();
        for invariant in function.invariants {
            contracts.push(clause(E::Require(invariant.clone().into()), invariant.span));
        }
        if let Some(measure) = function.measure {
            contracts.push(clause(E::Decreases(measure.with_condition(function.condition)), function.start.span));
        }
        let mut body = block(contracts, function.round);
        for Postcondition { result, holds } in function.postconditions {
            body = build::ensuring(body, result, holds);
        }
        build::function_mut(self.program, function.id).body = Some(body);
        block(vec![Statement::Function(function.id)], function.start)
    }
}

/// What holds when a loop ends with no `return`.
fn on_exit(condition: &Expr, invariants: &[Expr]) -> impl Iterator<Item = Expr> {
    invariants.iter().cloned().chain([build::test(Operator::Not, vec![condition.clone()])])
}
