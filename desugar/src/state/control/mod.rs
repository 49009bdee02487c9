//! Turns each loop into a local function, and each `return` into the value of its function's body.
//!
//! What follows a `return` moves into the branch that does not return. Where there are several such branches, they
//! share it through `outcomes`, unless it is so small that a copy costs less.

mod conditions;
mod loops;
mod measures;
mod outcomes;

use ferritic_frontend::tree::walk::{children_mut, operands_mut, subexpressions, value_mut};
use ferritic_frontend::tree::{Expr, ExprKind as E, Program, Statement, Type, VariableId};

use super::mutability::Mutability;
use super::possible_writers::PossibleWriters;
use crate::action::Action;
use crate::build::{self, block, conditional, expr};
use crate::errors::{Fallible, StateError, error_at};
use outcomes::OutcomeClasses;

/// What follows a `return` is copied into several branches only if it has at most this many nodes.
const MAX_COPIED_NODES: usize = 12;

pub fn remove_loops_and_returns(program: &mut Program, mutability: &Mutability) -> Fallible<()> {
    let writers = &PossibleWriters::of(program, mutability);
    let needs_rewriting = |part: &Expr| {
        let E::Match(_, cases) = &part.kind else { return matches!(Action::of(part), Action::Jumps) };
        cases.iter().flat_map(|case| &case.guard).any(|guard| writers.code_writes(program, guard))
    };
    let mut affected = Vec::new();
    for (id, function) in program.functions() {
        if function.body.as_ref().is_some_and(|body| subexpressions(program, body).any(needs_rewriting)) {
            affected.push(id);
        }
    }
    let mut removal = JumpRemoval {
        program,
        mutability,
        writers,
        outcome_classes: None,
        postconditions: Vec::new(),
        function_result: Type::Unit,
        result: Type::Unit,
        gives_outcome: false,
    };
    for id in affected {
        let mut body = removal.program[id].body.clone().expect("only a function with a body is affected");
        removal.postconditions.clear();
        removal.hoist_conditions(&mut body);
        removal.function_body(&mut body)?;
        build::function_mut(removal.program, id).body = Some(body);
    }
    Ok(())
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

/// Rewrites the bodies of functions, one at a time.
struct JumpRemoval<'a> {
    program: &'a mut Program,
    mutability: &'a Mutability,
    writers: &'a PossibleWriters<'a>,
    /// They are added to the program when they are first needed.
    outcome_classes: Option<OutcomeClasses>,
    /// The function's own, outermost first.
    postconditions: Vec<Postcondition>,
    /// The type of the function's body.
    function_result: Type,
    /// The type of the code that is being made, which is that of the body unless it gives an outcome.
    result: Type,
    gives_outcome: bool,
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
        self.function_result = body.ty.clone();
        self.result = body.ty.clone();
        *body = self.then_continue(body.clone(), None)?;
        Ok(())
    }

    /// Code of the type [`JumpRemoval::result`] that runs `code` and then, unless that returns, the rest.
    fn then_continue(&mut self, mut code: Expr, rest: Option<&Continuation>) -> Fallible<Expr> {
        if !has_return(&mut code) {
            self.remove_loops(&mut code)?;
            return Ok(match rest {
                Some(rest) => block(vec![Statement::Let(rest.value, code)], rest.code.clone()),
                None => self.returning(code),
            });
        }
        if let Some(last) = operands_mut(&mut code).into_iter().rposition(has_return) {
            return self.operands_then_continue(code, last, rest);
        }
        let Some(rest) = rest else { return self.branch_by_branch(code, None) };
        // In an outcome, the function for a loop would hide from the proof all that the rest does.
        let hides_rest = self.gives_outcome && matches!(code.kind, E::While { .. });
        let is_large = || subexpressions(self.program, &rest.code).nth(MAX_COPIED_NODES).is_some();
        if hides_rest || ways_on(&mut code) > 1 && is_large() {
            return self.then_share(code, rest);
        }
        self.branch_by_branch(code, Some(rest))
    }

    /// Puts the rest in each branch of some code that holds a `return`, but not in an operand.
    fn branch_by_branch(&mut self, code: Expr, rest: Option<&Continuation>) -> Fallible<Expr> {
        let span = code.span;
        let misplaced = Err(error_at(span, StateError::ReturnInLambdaOrContract));
        match code.kind {
            E::Return(value) => self.then_continue(*value, None),
            E::If(mut condition, then, otherwise) => {
                self.remove_loops(&mut condition)?;
                let (then, otherwise) = (self.then_continue(*then, rest)?, self.then_continue(*otherwise, rest)?);
                Ok(Expr { span, ..conditional(*condition, then, otherwise) })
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

/// Whether the code holds a `return` outside its local functions, which have their own.
fn has_return(code: &mut Expr) -> bool {
    matches!(code.kind, E::Return(_)) || children_mut(code).into_iter().any(has_return)
}

/// How many branches of the code go on to what follows it.
fn ways_on(code: &mut Expr) -> usize {
    if !has_return(code) {
        return 1;
    }
    if let E::If(_, then, otherwise) = &mut code.kind {
        ways_on(then) + ways_on(otherwise)
    } else if let E::Match(_, cases) = &mut code.kind {
        cases.iter_mut().map(|case| ways_on(&mut case.body)).sum()
    } else if let E::Block(statements, result) = &mut code.kind {
        // An earlier statement with several ways on shares the rest of the block by itself.
        if statements.iter_mut().filter_map(value_mut).any(|value| ways_on(value) == 0) { 0 } else { ways_on(result) }
    } else if let E::Upcast(inner) = &mut code.kind {
        ways_on(inner)
    } else {
        usize::from(!matches!(code.kind, E::Return(_)))
    }
}
