//! Brings into a function the code that decides its aliases and effects, where summaries are too coarse for it.
//!
//! A call that may return a part of its arguments, or that gives a lambda to an `inline def`, becomes a copy of the
//! callee's body. A lambda that is bound to a `val` becomes a local function, which may use the state around it,
//! and a `lazy val` that involves mutable objects becomes a `val` if it does not matter when it runs.

use ferritic_frontend::tree::rewrite::{Rewriter, walk_expr};
use ferritic_frontend::tree::{
    Annotation, ArrayOperation, Call, Expr, ExprKind as E, FunctionId, FunctionKind, Intrinsic, Owner, Program,
    Statement, Type, Variable, VariableId,
};
use ferritic_source::Span;
use rustc_hash::FxHashMap;

use super::mutability::Mutability;
use super::summary::{Input, Summary};
use crate::build;
use crate::copy::Copy;
use ferritic_frontend::tree::walk::{children_mut, plain, subexpressions};

/// One function gets at most this many copies of others.
const MAX_COPIES: usize = 200;

pub fn expand(program: &mut Program, id: FunctionId, mutability: &Mutability, summaries: &[Summary]) {
    Expansion {
        program,
        mutability,
        summaries,
        open: vec![id],
        copies: 0,
        lifted: FxHashMap::default(),
        forced: FxHashMap::default(),
    }
    .local_function(id);
}

struct Expansion<'a> {
    program: &'a mut Program,
    mutability: &'a Mutability,
    summaries: &'a [Summary],
    /// The function and the callees whose code is being expanded.
    open: Vec<FunctionId>,
    copies: usize,
    lifted: FxHashMap<VariableId, FunctionId>,
    forced: FxHashMap<FunctionId, VariableId>,
}

impl Rewriter for Expansion<'_> {
    fn expr(&mut self, code: &mut Expr) {
        let span = code.span;
        match &mut code.kind {
            E::Block(statements, _) => statements.iter_mut().for_each(|statement| {
                self.lift(statement);
                self.force(statement);
            }),
            E::Call(call) if let Some(variable) = self.forced.get(&call.function) => code.kind = E::Variable(*variable),
            E::Apply(function, args)
                if let E::Variable(variable) = function.kind
                    && let Some(lifted) = self.lifted.get(&variable) =>
            {
                *code = build::call(*lifted, None, std::mem::take(args), code.ty.clone(), span)
            }
            E::Variable(variable) if let Some(&lifted) = self.lifted.get(variable) => {
                let params: Vec<_> =
                    self.program[lifted].params.clone().into_iter().map(|it| fresh(self.program, it)).collect();
                let args = params.iter().map(|param| build::read(self.program, *param, span)).collect();
                code.kind = E::Lambda(
                    params,
                    build::call(lifted, None, args, self.program[lifted].result.clone(), span).into(),
                );
            }
            E::Call(call) if self.is_wanted(call) => {
                self.copies += 1;
                let (callee, call) = (call.function, call.clone());
                let (statements, mut body) = self.copy(call, code);
                self.open.push(callee);
                self.expr(&mut body);
                self.open.pop();
                *code = build::block(statements, Expr { span, ..body });
                return;
            }
            _ => {}
        }
        walk_expr(self, code);
    }

    fn ty(&mut self, _: &mut Type) {}

    fn local_function(&mut self, id: FunctionId) {
        if let Some(mut body) = self.program[id].body.clone() {
            self.expr(&mut body);
            build::function_mut(self.program, id).body = Some(body);
        }
    }
}

fn fresh(program: &mut Program, like: VariableId) -> VariableId {
    program.variables.push(Variable { ty: plain(&program[like].ty), ..program[like].clone() });
    VariableId(program.variables.len() as u32 - 1)
}

impl Expansion<'_> {
    fn lift(&mut self, statement: &mut Statement) {
        let Statement::Let(variable, Expr { kind: E::Lambda(params, body), span, .. }) = statement else { return };
        let declared = &self.program[*variable];
        // A `require` in a function is a precondition, and in a lambda an assertion.
        let has_contract = subexpressions(self.program, body).any(|part| matches!(part.kind, E::Require(_)));
        if !declared.mutable && !has_contract && declared.ty == plain(&declared.ty) {
            let mut function = build::function(&declared.name, body.ty.clone(), *span);
            (function.params, function.body) = (params.clone(), Some(Expr::clone(body)));
            let id = build::add_function(self.program, function);
            self.lifted.insert(*variable, id);
            *statement = Statement::Function(id);
        }
    }

    fn force(&mut self, statement: &mut Statement) {
        let Statement::Function(id) = *statement else { return };
        let function = self.program[id].clone();
        if let Some(body) =
            function.body.filter(|body| function.kind == FunctionKind::LazyVal && self.is_timeless(body))
            && subexpressions(self.program, &body).any(|part| self.mutability.is_mutable(&part.ty))
        {
            let variable = build::add_named(
                self.program,
                &function.name,
                ferritic_frontend::tree::Origin::Written,
                function.result,
                function.name_span,
            );
            self.program.variables[variable.0 as usize].annotations = function.annotations;
            self.forced.insert(id, variable);
            *statement = Statement::Let(variable, body);
        }
    }

    /// Whether the code only passes on the objects around it, and reads nothing in them that can change.
    fn is_timeless(&self, code: &Expr) -> bool {
        let is_fixed = |part: &Expr| match &part.kind {
            E::Variable(variable) => !self.program[*variable].mutable && !self.mutability.is_mutable(&part.ty),
            E::This => !self.mutability.is_mutable(&part.ty),
            E::Call(call) => self.program[call.function].owner != Owner::Local,
            _ => true,
        };
        match &code.kind {
            E::This => true,
            E::Variable(variable) => !self.program[*variable].mutable,
            E::New(parts) | E::Tuple(parts) => parts.iter().all(|part| self.is_timeless(part)),
            E::Field(_, class, field) if self.program[*class].fields[*field].mutable => false,
            E::Field(inner, ..) | E::Project(inner, _) | E::Upcast(inner) => self.is_timeless(inner),
            E::Call(call) if self.forced.contains_key(&call.function) => true,
            E::Call(Call { function, receiver: Some(array), .. })
                if self.program[*function].annotations.intrinsic == Some(Intrinsic::Array(ArrayOperation::Length)) =>
            {
                self.is_timeless(array)
            }
            _ => subexpressions(self.program, code).all(is_fixed),
        }
    }

    fn is_wanted(&self, call: &Call) -> bool {
        let (id, function) = (call.function, &self.program[call.function]);
        let (Some(summary), Some(body)) = (self.summaries.get(id.0 as usize), &function.body) else { return false };
        let is_useful = summary.returns.iter().any(|input| matches!(input, Input::Argument(_)))
            || function.annotations.has(Annotation::Inline)
                && call.args.iter().any(|arg| matches!(arg.kind, E::Lambda(..)));
        let calls_back =
            |part: &Expr| matches!(&part.kind, E::Call(it) if it.function == id || self.open.contains(&it.function));
        is_useful
            && self.copies < MAX_COPIES
            && function.kind == FunctionKind::Def
            && function.owner != Owner::Local
            && ![Annotation::Extern, Annotation::Wrapping, Annotation::DropVcs, Annotation::Library]
                .into_iter()
                .any(|annotation| function.annotations.has(annotation))
            && !self.open.contains(&id)
            && !self.mutability.is_open(id)
            && self.program.functions().all(|(_, other)| !other.overrides.contains(&id))
            && !subexpressions(self.program, body).any(calls_back)
    }

    /// The statements that bind the operands, and the callee's code over them.
    fn copy(&mut self, mut call: Call, code: &Expr) -> (Vec<Statement>, Expr) {
        let function = self.program[call.function].clone();
        let (mut params, mut args) = (function.type_params.clone(), call.type_args.clone());
        if let Some(Expr { ty: Type::Class(class, of_class), .. }) = call.receiver.as_deref() {
            params.extend(&self.program[*class].type_params);
            args.extend(of_class.iter().cloned());
        }
        let (mut statements, mut values, mut this) = (Vec::new(), FxHashMap::default(), None);
        let formals =
            call.receiver.iter().map(|_| None).chain(function.params.iter().copied().map(Some)).collect::<Vec<_>>();
        for (operand, formal) in call.receiver.as_deref_mut().into_iter().chain(&mut call.args).zip(formals) {
            if !matches!(operand.kind, E::Lambda(..)) {
                self.expr(operand);
                let name = formal.map_or("this".into(), |param| self.program[param].name.clone());
                let variable = build::add_variable(self.program, &name, operand.ty.clone(), operand.span);
                let read = build::read(self.program, variable, operand.span);
                statements.push(Statement::Let(variable, std::mem::replace(operand, read)));
            }
            match formal {
                Some(param) => drop(values.insert(param, operand.clone())),
                None => this = Some(operand.clone()),
            }
        }
        // A call with no effects is kept, so that its contracts are owed and known as usual.
        let is_kept = self.summaries[call.function.0 as usize].writes.is_empty()
            && !call.args.iter().any(|arg| matches!(arg.kind, E::Lambda(..)));
        if is_kept {
            statements.push(Statement::Expr(Expr { kind: E::Call(call), ..code.clone() }));
        }
        let mut body = without_contracts(function.body.expect("only code is copied"), is_kept);
        Copy { params, args, values, this, ..Copy::plain(self.program) }.expr(&mut body);
        owe_at(code.span, &mut body);
        (statements, body)
    }
}

/// Each `require` is owed at the call. It goes under a test, so that it cannot be taken for the caller's own.
fn owe_at(call: Span, code: &mut Expr) {
    children_mut(code).into_iter().for_each(|child| owe_at(call, child));
    if let E::Require(_) = code.kind {
        *code = build::conditional(build::boolean(true, call), Expr { span: call, ..code.clone() }, build::unit(call));
    }
}

fn without_contracts(body: Expr, is_checked: bool) -> Expr {
    match body.kind {
        E::Ensuring { body, .. } => without_contracts(*body, is_checked),
        E::Block(mut statements, result) => {
            let is_clause = |statement: &Statement| match statement {
                Statement::Expr(Expr { kind: E::Require(_), .. }) => is_checked,
                other => matches!(other, Statement::Expr(Expr { kind: E::Decreases(_), .. })),
            };
            statements.retain(|statement| !is_clause(statement));
            build::block(statements, without_contracts(*result, is_checked))
        }
        _ => body,
    }
}
