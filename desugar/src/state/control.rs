//! Turns each loop into a local function, and each `return` into the value of its function's body.
//!
//! `while (c) body` becomes `def loop() = if (c) { body; loop() }`, with the invariants as its contracts. What follows
//! a `return` moves into the branches that do not return. A loop with a `return` in it takes what follows it as its own
//! exit, and so has the result and the postcondition of the function around it.

use ferritic_frontend::tree::walk::{children_mut, operands_mut, subexpressions, value_mut};
use ferritic_frontend::tree::{
    Annotation, Expr, ExprKind as E, FunctionId, LoopKind, Operator, Owner, Program, Statement, Type, VariableId,
};
use ferritic_source::Span;
use rustc_hash::FxHashSet;

use super::mutability::{Mutability, is_writing_intrinsic};
use crate::action::Action;
use crate::build::{self, block, conditional, expr, unit};
use crate::errors::{Fallible, StateError, error_at};
use crate::hierarchy::with_overridden;

/// What follows a `return` may be copied into this many branches of one function.
const MAX_COPIES: usize = 500;

pub fn remove_loops_and_returns(program: &mut Program, mutability: &Mutability) -> Fallible<()> {
    let has_jump = |body: &Expr| subexpressions(program, body).any(|part| matches!(Action::of(part), Action::Jumps));
    let mut affected = Vec::new();
    for (id, function) in program.functions() {
        if function.body.as_ref().is_some_and(has_jump) {
            affected.push(id);
        }
    }
    let writers = &PossibleWriters::of(program, mutability);
    for id in affected {
        let mut body = program[id].body.clone().expect("it has a loop or a `return`");
        let mut removal = JumpRemoval { program, writers, postconditions: Vec::new(), result: Type::Unit, copies: 0 };
        removal.hoist_conditions(&mut body);
        removal.function_body(&mut body)?;
        build::function_mut(program, id).body = Some(body);
    }
    Ok(())
}

/// The functions that may change something that their caller sees. This is a rough estimate from their code alone,
/// since the exact summaries are found only after loops are gone.
struct PossibleWriters<'a> {
    mutability: &'a Mutability,
    functions: FxHashSet<FunctionId>,
}

/// Which assignments to variables count as writes.
#[derive(Clone, Copy, PartialEq)]
enum VariableWrites {
    /// The variables may belong to the code around.
    Count,
    /// They are all local to a top-level function, so its caller does not see them.
    Ignore,
}

impl<'a> PossibleWriters<'a> {
    fn of(program: &Program, mutability: &'a Mutability) -> PossibleWriters<'a> {
        let intrinsics = program.functions().filter(|(_, function)| is_writing_intrinsic(function));
        let mut writers = PossibleWriters { mutability, functions: intrinsics.map(|(id, _)| id).collect() };
        loop {
            let before = writers.functions.len();
            for (id, _) in program.functions() {
                if writers.function_writes(program, id) {
                    writers.functions.extend(with_overridden(program, id));
                }
            }
            if writers.functions.len() == before {
                return writers;
            }
        }
    }

    fn function_writes(&self, program: &Program, id: FunctionId) -> bool {
        let is_local = program[id].owner == Owner::Local;
        if !is_local && self.mutability.mutable_inputs(program, id).is_empty() {
            return false;
        }
        let variables = if is_local { VariableWrites::Count } else { VariableWrites::Ignore };
        !self.mutability.assumed_written(program, id).is_empty()
            || program[id].body.as_ref().is_some_and(|body| self.code_writes(program, body, variables))
    }

    fn code_writes(&self, program: &Program, code: &Expr, variables: VariableWrites) -> bool {
        subexpressions(program, code).any(|part| match Action::of(part) {
            Action::Assigns(target) => variables == VariableWrites::Count || !matches!(target.kind, E::Variable(_)),
            Action::Calls(call) => self.functions.contains(&call.function),
            Action::Applies(args) => args.iter().any(|arg| self.mutability.is_mutable(&arg.ty)),
            Action::Builds(..) | Action::Jumps | Action::Computes => false,
        })
    }
}

/// What is left to do with a value, if that is more than to return it.
struct Continuation {
    /// Stands for the value in `code`.
    value: VariableId,
    code: Expr,
}

#[derive(Clone)]
struct Postcondition {
    result: VariableId,
    holds: Expr,
}

/// The `decreases` of a loop.
struct LoopMeasure {
    /// The definitions before it in the loop's body, which it may use.
    definitions: Vec<Statement>,
    parts: Vec<Expr>,
}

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

/// Rewrites the body of one function.
struct JumpRemoval<'a> {
    program: &'a mut Program,
    writers: &'a PossibleWriters<'a>,
    /// The function's own, outermost first.
    postconditions: Vec<Postcondition>,
    /// The type of the function's body.
    result: Type,
    /// How many ways to end the function has so far.
    copies: usize,
}

impl JumpRemoval<'_> {
    /// A postcondition is about every value that the function returns, so it stays outside.
    fn function_body(&mut self, body: &mut Expr) -> Fallible<()> {
        if let E::Ensuring { body, result, condition } = &mut body.kind {
            self.remove_loops(condition)?;
            self.postconditions.push(Postcondition { result: *result, holds: Expr::clone(condition) });
            return self.function_body(body);
        }
        if !has_return(body) {
            return self.remove_loops(body);
        }
        self.result = body.ty.clone();
        *body = self.then_continue(body.clone(), None)?;
        Ok(())
    }

    /// For code in which a `return` is not allowed, or is known not to occur.
    fn remove_loops(&mut self, code: &mut Expr) -> Fallible<()> {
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
        let has_ended = build::test(Operator::Not, vec![Expr::clone(condition)]);
        let on_exit = invariants.iter().cloned().chain([has_ended]);
        let postconditions = on_exit.map(|holds| Postcondition { result, holds }).collect();
        *code = self.define_loop(LoopFunction { id, start, condition, invariants, measure, postconditions, round });
        Ok(())
    }

    fn has_effects(&self, code: &Expr) -> bool {
        self.writers.code_writes(self.program, code, VariableWrites::Count)
    }

    /// A loop's condition that has effects moves before the loop and to the end of its body, and a variable takes its
    /// place. Then the invariants and the measure speak of the state that the condition leaves.
    fn hoist_conditions(&mut self, code: &mut Expr) {
        for part in children_mut(code) {
            self.hoist_conditions(part);
        }
        let E::While { condition, body, invariants, .. } = &mut code.kind else { return };
        if !self.has_effects(condition) {
            return;
        }
        let variable = build::add_temporary(self.program, "condition", Type::Boolean, condition.span);
        self.program.variables[variable.0 as usize].mutable = true;
        let read = build::read(self.program, variable, condition.span);
        let original = std::mem::replace(&mut **condition, read.clone());
        // After `{ i += 1; i < n }`, the variable is known to be `i < n`.
        if let E::Block(statements, last) = &original.kind
            && statements.iter().all(|statement| matches!(statement, Statement::Expr(_)))
            && !self.has_effects(last)
        {
            invariants.push(build::test(Operator::Equal, vec![read.clone(), Expr::clone(last)]));
        }
        let test_again = expr(E::Assign(read.into(), original.clone().into()), Type::Unit, original.span);
        **body = block(vec![Statement::Expr(Expr::clone(body))], test_again);
        *code = block(vec![Statement::Let(variable, original)], code.clone());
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

    /// Code of the function's result type that runs `code` and then, unless that returns, the rest.
    fn then_continue(&mut self, mut code: Expr, rest: Option<&Continuation>) -> Fallible<Expr> {
        let span = code.span;
        if !has_return(&mut code) {
            self.remove_loops(&mut code)?;
            self.copies += 1;
            if self.copies > MAX_COPIES {
                return Err(error_at(span, StateError::TooManyReturns));
            }
            return Ok(match rest {
                Some(rest) => block(vec![Statement::Let(rest.value, code)], rest.code.clone()),
                None => build::upcast(code, &self.result),
            });
        }
        if let Some(last) = operands_mut(&mut code).into_iter().rposition(has_return) {
            return self.operands_then_continue(code, last, rest);
        }
        let misplaced = Err(error_at(span, StateError::ReturnInLambdaOrContract));
        match code.kind {
            E::Return(value) => self.then_continue(*value, None),
            E::If(mut condition, then, otherwise) => {
                self.remove_loops(&mut condition)?;
                Ok(conditional(*condition, self.then_continue(*then, rest)?, self.then_continue(*otherwise, rest)?))
            }
            // Only `&&`, `||` and `==>` have an operand that does not always run.
            E::Operator(operator, mut operands) => {
                let right = operands.remove(1);
                self.then_continue(build::short_circuit(operator, operands.remove(0), right, span), rest)
            }
            E::Match(mut scrutinee, mut cases) => {
                self.remove_loops(&mut scrutinee)?;
                for case in &mut cases {
                    if let Some(guard) = &mut case.guard {
                        self.remove_loops(guard)?;
                    }
                    case.body = self.then_continue(case.body.clone(), rest)?;
                }
                Ok(expr(E::Match(scrutinee, cases), self.result.clone(), span))
            }
            E::Block(statements, result) => self.block_then_continue(statements, *result, rest),
            E::While { condition, body, invariants, .. } => {
                self.returning_loop(*condition, *body, invariants, span, rest)
            }
            E::Lambda(..) | E::Ensuring { .. } | E::Require(_) | E::Assert(_) | E::Decreases(_) => misplaced,
            // All the parts of these are operands, which have been dealt with above.
            E::Call(_) | E::Apply(..) | E::New(_) | E::Field(..) | E::Tuple(_) | E::Project(..) => misplaced,
            E::Repeated(_) | E::Convert(_) | E::Upcast(_) | E::Cast(_) | E::Assign(..) => misplaced,
            E::Literal(_) | E::Variable(_) | E::This | E::Throw | E::Unimplemented | E::Hidden => misplaced,
        }
    }

    fn returning_loop(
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
        Ok(self.define_loop(LoopFunction {
            id,
            start,
            condition: &condition,
            invariants: &invariants,
            measure,
            postconditions: self.postconditions.iter().rev().cloned().collect(),
            round: conditional(condition.clone(), go_round, leave),
        }))
    }

    /// Moves the operands into `val`s, up to the `last` one that may return, so that the `return` is in a statement.
    fn operands_then_continue(&mut self, mut code: Expr, last: usize, rest: Option<&Continuation>) -> Fallible<Expr> {
        let mut statements = Vec::new();
        for operand in operands_mut(&mut code).into_iter().take(last + 1) {
            if !matches!(operand.kind, E::Lambda(..) | E::Repeated(_)) {
                let (variable, value) = self.replace_by_variable(operand, "operand");
                statements.push(Statement::Let(variable, value));
            }
        }
        if operands_mut(&mut code).into_iter().any(has_return) {
            return Err(error_at(code.span, StateError::ReturnInLambdaOrRepeatedArgument));
        }
        self.block_then_continue(statements, code, rest)
    }

    /// Splits a block at its first statement that may return. The rest of the block becomes that one's continuation.
    fn block_then_continue(
        &mut self,
        mut statements: Vec<Statement>,
        result: Expr,
        rest: Option<&Continuation>,
    ) -> Fallible<Expr> {
        let returning = statements.iter_mut().position(|statement| value_mut(statement).is_some_and(has_return));
        let mut later = statements.split_off(returning.unwrap_or(statements.len()));
        for value in statements.iter_mut().filter_map(value_mut) {
            self.remove_loops(value)?;
        }
        let Some(returning) = later.first_mut().and_then(value_mut) else {
            return Ok(block(statements, self.then_continue(result, rest)?));
        };
        let (value, returning) = self.replace_by_variable(returning, "_");
        if matches!(later[0], Statement::Expr(_)) {
            later.remove(0);
        }
        let after = Continuation { value, code: self.block_then_continue(later, result, rest)? };
        Ok(block(statements, self.then_continue(returning, Some(&after))?))
    }

    /// Puts a new variable in the place of some code, and gives both.
    fn replace_by_variable(&mut self, code: &mut Expr, name: &str) -> (VariableId, Expr) {
        let variable = build::add_temporary(self.program, name, code.ty.clone(), code.span);
        let read = build::read(self.program, variable, code.span);
        (variable, std::mem::replace(code, read))
    }
}

impl LoopMeasure {
    /// The measure of the loop's function. The user's has to be a natural number only in a round that runs the body, so
    /// the condition comes first, and a number counts as zero once the condition is false.
    fn with_condition(self, condition: &Expr) -> Vec<Expr> {
        let span = self.parts.first().map_or(condition.span, |part| part.span);
        let mut measure = vec![Expr { span, ..condition.clone() }];
        for part in self.parts {
            let (ty, span) = (part.ty.clone(), part.span);
            let mut part = block(self.definitions.clone(), part);
            if matches!(ty, Type::BigInt | Type::Bits { .. }) {
                part = Expr { span, ..conditional(condition.clone(), part, build::integer(0, ty, span)) };
            }
            measure.push(part);
        }
        measure
    }
}

/// Whether the code holds a `return` outside its local functions, which have their own.
fn has_return(code: &mut Expr) -> bool {
    matches!(code.kind, E::Return(_)) || children_mut(code).into_iter().any(has_return)
}

/// Takes the `decreases` out of the body of a loop.
fn take_measure(body: &mut Expr) -> Option<LoopMeasure> {
    if let E::Decreases(parts) = &mut body.kind {
        let parts = std::mem::take(parts);
        *body = unit(body.span);
        return Some(LoopMeasure { definitions: Vec::new(), parts });
    }
    let E::Block(statements, result) = &mut body.kind else { return None };
    for at in 0..statements.len() {
        if let Statement::Expr(Expr { kind: E::Decreases(parts), .. }) = &mut statements[at] {
            let parts = std::mem::take(parts);
            statements.remove(at);
            return Some(LoopMeasure { definitions: leading_definitions(&statements[..at]), parts });
        }
    }
    if statements.is_empty() {
        *body = Expr::clone(result);
        return take_measure(body);
    }
    // Scala puts a `()` after a body that has a value, so the body as written is then the only statement.
    let [Statement::Expr(written)] = &mut statements[..] else { return None };
    take_measure(written)
}

/// The `val`s that come before anything else but assertions.
fn leading_definitions(statements: &[Statement]) -> Vec<Statement> {
    let mut definitions = Vec::new();
    for statement in statements {
        match statement {
            Statement::Let(..) | Statement::Destructure(..) => definitions.push(statement.clone()),
            Statement::Expr(Expr { kind: E::Assert(_), .. }) => {}
            Statement::Expr(_) | Statement::Function(_) => break,
        }
    }
    definitions
}
