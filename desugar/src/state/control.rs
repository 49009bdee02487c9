//! Loops become local functions, and `return` becomes the value of its function's body.
//!
//! What follows a `return` moves into the branches that do not return. A loop with a `return` in it takes what follows
//! as its own exit, and so has the postcondition of the function around it.

use ferritic_frontend::tree::{
    Annotation, Expr, ExprKind as E, FunctionId, LoopKind, Operator, Owner, Program, Statement, Type, VariableId,
};
use ferritic_source::Span;
use rustc_hash::FxHashSet;

use super::mutability::{Mutability, is_update};
use crate::build::{self, block, conditional, expr, unit};
use crate::{Lowered, unsupported};
use ferritic_frontend::tree::walk::{children_mut, operands_mut, subexpressions, value_mut};

/// What follows a `return` may be copied into this many branches of one function.
const MAX_COPIES: usize = 500;

pub fn remove(program: &mut Program, mutability: &Mutability) -> Lowered<()> {
    let jumps =
        |body: &Expr| subexpressions(program, body).any(|part| matches!(part.kind, E::While { .. } | E::Return(_)));
    let affected: Vec<FunctionId> = program
        .functions()
        .filter(|(_, function)| function.body.as_ref().is_some_and(jumps))
        .map(|(id, _)| id)
        .collect();
    let writers = may_write(program, mutability);
    let mut control =
        Control { program, mutability, writers, postconditions: Vec::new(), result: Type::Unit, copies: 0 };
    for id in affected {
        let mut body = control.program[id].body.clone().expect("it has a loop or a `return`");
        (control.postconditions, control.copies) = (Vec::new(), 0);
        control.hoist_conditions(&mut body);
        control.function_body(&mut body)?;
        build::function_mut(control.program, id).body = Some(body);
    }
    Ok(())
}

/// The functions that may change something that their caller sees, by a glance at their code.
fn may_write(program: &Program, mutability: &Mutability) -> FxHashSet<FunctionId> {
    let mut writers: FxHashSet<FunctionId> =
        program.functions().map(|(id, _)| id).filter(|id| is_update(&program[*id])).collect();
    loop {
        let before = writers.len();
        for (id, function) in program.functions() {
            let takes_state = function.owner == Owner::Local || !mutability.mutable_inputs(program, id).is_empty();
            let writes = |body| writes(program, mutability, &writers, body, function.owner == Owner::Local);
            if takes_state
                && (!mutability.assumed_written(program, id).is_empty() || function.body.as_ref().is_some_and(writes))
            {
                writers.extend(function.overrides.iter().chain([&id]));
            }
        }
        if writers.len() == before {
            return writers;
        }
    }
}

fn writes(
    program: &Program,
    mutability: &Mutability,
    writers: &FxHashSet<FunctionId>,
    code: &Expr,
    to_variables: bool,
) -> bool {
    subexpressions(program, code).any(|part| match &part.kind {
        E::Assign(target, _) => to_variables || !matches!(target.kind, E::Variable(_)),
        E::Call(call) => writers.contains(&call.function),
        E::Apply(_, args) => args.iter().any(|arg| mutability.is_mutable(&arg.ty)),
        _ => false,
    })
}

fn returns(code: &mut Expr) -> bool {
    matches!(code.kind, E::Return(_)) || children_mut(code).into_iter().any(returns)
}

/// What is left to do with a value: code in which a variable stands for it, or nothing but to return it.
type Rest<'a> = Option<&'a (VariableId, Expr)>;

/// The parts of a loop's `decreases`, after the definitions that they may use.
type Measure = (Vec<Statement>, Vec<Expr>);

struct Control<'a> {
    program: &'a mut Program,
    mutability: &'a Mutability,
    writers: FxHashSet<FunctionId>,
    postconditions: Vec<(VariableId, Expr)>,
    result: Type,
    copies: usize,
}

impl Control<'_> {
    /// A postcondition is about every value that the function returns.
    fn function_body(&mut self, body: &mut Expr) -> Lowered<()> {
        let ty = body.ty.clone();
        let has_returns = returns(body);
        match &mut body.kind {
            E::Ensuring { body, result, condition } => {
                self.loops(condition)?;
                self.postconditions.push((*result, Expr::clone(condition)));
                self.function_body(body)
            }
            _ if !has_returns => self.loops(body),
            _ => {
                self.result = ty;
                *body = self.flow(body.clone(), None)?;
                Ok(())
            }
        }
    }

    /// For code with no `return` of its own.
    fn loops(&mut self, code: &mut Expr) -> Lowered<()> {
        children_mut(code).into_iter().try_for_each(|part| self.loops(part))?;
        match &code.kind {
            E::Return(_) => return unsupported(code.span, "`return` inside a lambda or a contract"),
            E::While { condition, body, invariants, opaque } => {
                let exit = invariants.iter().cloned().chain([build::test(Operator::Not, vec![Expr::clone(condition)])]);
                let result = build::add_variable(self.program, "result", Type::Unit, code.span);
                let (function, again) = self.declare_loop(Type::Unit, code.span);
                if *opaque {
                    build::function_mut(self.program, function).annotations.add(Annotation::Opaque);
                }
                let (measure, body) = without_measure(Expr::clone(body));
                let round = conditional(
                    Expr::clone(condition),
                    block(vec![Statement::Expr(body)], again.clone()),
                    unit(code.span),
                );
                let posts: Vec<_> = exit.map(|holds| (result, holds)).collect();
                *code = self.define_loop((function, again), (condition, invariants, measure), round, &posts);
            }
            _ => {}
        }
        Ok(())
    }

    fn has_effects(&self, code: &Expr) -> bool {
        writes(self.program, self.mutability, &self.writers, code, true)
    }

    /// A condition with effects runs before the loop and at the end of each round, so that the invariants and the
    /// measure speak of the state that it leaves.
    fn hoist_conditions(&mut self, code: &mut Expr) {
        children_mut(code).into_iter().for_each(|part| self.hoist_conditions(part));
        let E::While { condition, body, invariants, .. } = &mut code.kind else { return };
        if !self.has_effects(condition) {
            return;
        }
        let variable = build::add_variable(self.program, "condition", Type::Boolean, condition.span);
        self.program.variables[variable.0 as usize].mutable = true;
        let read = build::read(self.program, variable, condition.span);
        let first = std::mem::replace(&mut **condition, read.clone());
        if let E::Block(statements, last) = &first.kind
            && statements.iter().all(|statement| matches!(statement, Statement::Expr(_)))
            && !self.has_effects(last)
        {
            invariants.push(build::test(Operator::Equal, vec![read.clone(), Expr::clone(last)]));
        }
        let again = expr(E::Assign(read.into(), first.clone().into()), Type::Unit, first.span);
        **body = block(vec![Statement::Expr(Expr::clone(body))], again);
        *code = block(vec![Statement::Let(variable, first)], code.clone());
    }

    /// Gives the function and a call of it.
    fn declare_loop(&mut self, result: Type, span: Span) -> (FunctionId, Expr) {
        let keyword = Span { end: span.start + 1, ..span };
        let mut function = build::function("while", result.clone(), keyword);
        function.loop_kind = Some(LoopKind::Plain);
        let id = build::add_function(self.program, function);
        (id, build::call(id, None, Vec::new(), result, span))
    }

    /// A measure needs to be a natural number only in a round that runs the body.
    fn define_loop(
        &mut self,
        (function, start): (FunctionId, Expr),
        (condition, invariants, measure): (&Expr, &[Expr], Option<Measure>),
        round: Expr,
        postconditions: &[(VariableId, Expr)],
    ) -> Expr {
        let clause = |kind, span| Statement::Expr(expr(kind, Type::Unit, span));
        let mut header: Vec<Statement> =
            invariants.iter().map(|holds| clause(E::Require(holds.clone().into()), holds.span)).collect();
        if let Some((prefix, parts)) = measure {
            let part = |part: Expr| match &part.ty {
                Type::BigInt | Type::Bits { .. } => {
                    let zero = build::integer(0, part.ty.clone(), part.span);
                    Expr { span: part.span, ..conditional(condition.clone(), block(prefix.clone(), part), zero) }
                }
                _ => block(prefix.clone(), part),
            };
            let first = [Expr { span: parts.first().map_or(condition.span, |part| part.span), ..condition.clone() }];
            header
                .push(clause(E::Decreases(first.into_iter().chain(parts.into_iter().map(part)).collect()), start.span));
        }
        let body = postconditions
            .iter()
            .fold(block(header, round), |body, (result, holds)| build::ensuring(body, *result, holds.clone()));
        build::function_mut(self.program, function).body = Some(body);
        block(vec![Statement::Function(function)], start)
    }

    /// Code of the function's result type that runs `code` and then, unless that returns, the rest.
    fn flow(&mut self, mut code: Expr, rest: Rest) -> Lowered<Expr> {
        let span = code.span;
        if !returns(&mut code) {
            self.loops(&mut code)?;
            self.copies += 1;
            return match rest {
                _ if self.copies > MAX_COPIES => unsupported(span, "a function with this many ways to `return`"),
                Some((value, rest)) => Ok(block(vec![Statement::Let(*value, code)], rest.clone())),
                None => Ok(build::upcast(code, &self.result)),
            };
        }
        if let Some(last) = operands_mut(&mut code).into_iter().rposition(returns) {
            return self.through_operands(code, last, rest);
        }
        match code.kind {
            E::Return(value) => self.flow(*value, None),
            E::If(mut condition, then, otherwise) => {
                self.loops(&mut condition)?;
                Ok(conditional(*condition, self.flow(*then, rest)?, self.flow(*otherwise, rest)?))
            }
            E::Operator(operator, mut operands) => {
                let (right, left) = (operands.remove(1), operands.remove(0));
                let decided = build::boolean(operator != Operator::And, span);
                self.flow(
                    if operator == Operator::Or {
                        conditional(left, decided, right)
                    } else {
                        conditional(left, right, decided)
                    },
                    rest,
                )
            }
            E::Match(mut scrutinee, mut cases) => {
                self.loops(&mut scrutinee)?;
                for case in &mut cases {
                    case.guard.iter_mut().try_for_each(|guard| self.loops(guard))?;
                    case.body = self.flow(case.body.clone(), rest)?;
                }
                Ok(expr(E::Match(scrutinee, cases), self.result.clone(), span))
            }
            E::Block(statements, result) => self.through_block(statements, *result, rest),
            E::While { mut condition, body, mut invariants, .. } => {
                std::iter::once(&mut *condition).chain(&mut invariants).try_for_each(|part| self.loops(part))?;
                let (function, again) = self.declare_loop(self.result.clone(), span);
                build::function_mut(self.program, function).loop_kind = Some(LoopKind::Returning);
                let (measure, body) = without_measure(*body);
                let next = (build::add_variable(self.program, "_", body.ty.clone(), span), again.clone());
                let round =
                    conditional(Expr::clone(&condition), self.flow(body, Some(&next))?, self.flow(unit(span), rest)?);
                let postconditions: Vec<_> = self.postconditions.iter().rev().cloned().collect();
                Ok(self.define_loop((function, again), (&condition, &invariants, measure), round, &postconditions))
            }
            _ => unsupported(span, "`return` inside a lambda or a contract"),
        }
    }

    /// Names the operands up to the last one that may return.
    fn through_operands(&mut self, mut code: Expr, last: usize, rest: Rest) -> Lowered<Expr> {
        let mut statements = Vec::new();
        for operand in operands_mut(&mut code)
            .into_iter()
            .take(last + 1)
            .filter(|operand| !matches!(operand.kind, E::Lambda(..) | E::Repeated(_)))
        {
            let name = build::add_variable(self.program, "operand", operand.ty.clone(), operand.span);
            statements
                .push(Statement::Let(name, std::mem::replace(operand, build::read(self.program, name, operand.span))));
        }
        if operands_mut(&mut code).into_iter().any(returns) {
            return unsupported(code.span, "`return` inside a lambda or a repeated argument");
        }
        self.through_block(statements, code, rest)
    }

    fn through_block(&mut self, mut statements: Vec<Statement>, result: Expr, rest: Rest) -> Lowered<Expr> {
        let first = statements.iter_mut().position(|statement| value_mut(statement).is_some_and(returns));
        let mut later = statements.split_off(first.unwrap_or(statements.len()));
        statements.iter_mut().filter_map(value_mut).try_for_each(|value| self.loops(value))?;
        let Some(value) = later.first_mut().and_then(value_mut) else {
            return Ok(block(statements, self.flow(result, rest)?));
        };
        let name = build::add_variable(self.program, "_", value.ty.clone(), value.span);
        let value = std::mem::replace(value, build::read(self.program, name, value.span));
        if matches!(later[0], Statement::Expr(_)) {
            later.remove(0);
        }
        let after = (name, self.through_block(later, result, rest)?);
        Ok(block(statements, self.flow(value, Some(&after))?))
    }
}

/// Takes the `decreases` out of the body of a loop, with the definitions before it.
fn without_measure(mut body: Expr) -> (Option<Measure>, Expr) {
    let measure = match &mut body.kind {
        E::Decreases(parts) => return (Some((Vec::new(), parts.clone())), unit(body.span)),
        E::Block(statements, result) => {
            let found = statements.iter().enumerate().find_map(|(at, statement)| match statement {
                Statement::Expr(Expr { kind: E::Decreases(parts), .. }) => Some((at, parts.clone())),
                _ => None,
            });
            match found {
                Some((at, parts)) => {
                    statements.remove(at);
                    Some((
                        statements[..at]
                            .iter()
                            .filter(|statement| !matches!(statement, Statement::Expr(Expr { kind: E::Assert(_), .. })))
                            .take_while(|statement| {
                                matches!(statement, Statement::Let(..) | Statement::Destructure(..))
                            })
                            .cloned()
                            .collect(),
                        parts,
                    ))
                }
                None if statements.is_empty() => return without_measure(Expr::clone(result)),
                // Scala puts a `()` after a body that has a value.
                None => match &mut statements[..] {
                    [Statement::Expr(inner)] => {
                        let (measure, rest) = without_measure(inner.clone());
                        *inner = rest;
                        measure
                    }
                    _ => None,
                },
            }
        }
        _ => None,
    };
    (measure, body)
}
