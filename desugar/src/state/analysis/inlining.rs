//! Rewrites a function for the fine precision of the analysis, which then sees more than summaries can say.
//!
//! - A call that may return a part of its arguments, or that gives a lambda to an `inline def`, becomes a copy of the
//!   callee's body.
//! - A lambda that is bound to a `val` becomes a local function, which may use the state around it.
//! - A `lazy val` that involves mutable objects becomes a `val`, if it does not matter when it runs.

use ferritic_frontend::tree::rewrite::{Rewriter, walk_expr};
use ferritic_frontend::tree::walk::{in_statement, plain, subexpressions};
use ferritic_frontend::tree::{
    Annotation, Call, Expr, ExprKind as E, Function, FunctionId, FunctionKind, Origin, Owner, Program, Statement, Type,
    Variable, VariableId,
};
use ferritic_source::Span;
use rustc_hash::FxHashMap;

use super::constant_reads::{is_constant_field, measured_array};
use super::copied_contracts::{
    Contracts, bind_old_values, check_requires_at, is_old, looks_back_through_function, with_contracts,
};
use crate::action::operands;
use crate::build;
use crate::copy::Copier;
use crate::errors::AliasLimit;
use crate::ghost_code::mark_as_ghost;
use crate::hierarchy::overriders;
use crate::state::mutability::Mutability;
use crate::state::summary::{StateInput, Summaries};

/// One function gets at most this many copies of others.
const MAX_COPIES: usize = 200;

/// Each of these changes how a function's body is checked, which would be lost in a copy.
const NOT_INLINED: [Annotation; 4] =
    [Annotation::Extern, Annotation::Wrapping, Annotation::DropVcs, Annotation::Library];

/// Gives the limit that kept a callee from being copied, if one did.
pub fn inline_into(
    program: &mut Program,
    id: FunctionId,
    mutability: &Mutability,
    summaries: &Summaries,
) -> Option<AliasLimit> {
    let mut inliner = CallInliner {
        program,
        mutability,
        summaries,
        in_progress: vec![id],
        copies: 0,
        limit_hit: None,
        functions_for_lambdas: FxHashMap::default(),
        vals_for_lazy_vals: FxHashMap::default(),
    };
    inliner.local_function(id);
    inliner.limit_hit
}

/// Rewrites the body of one function, with the local functions in it.
struct CallInliner<'a> {
    program: &'a mut Program,
    mutability: &'a Mutability,
    /// As the coarse precision has found them.
    summaries: &'a Summaries,
    /// The function, and the callees whose copies the code lies in.
    in_progress: Vec<FunctionId>,
    copies: usize,
    limit_hit: Option<AliasLimit>,
    functions_for_lambdas: FxHashMap<VariableId, FunctionId>,
    vals_for_lazy_vals: FxHashMap<FunctionId, VariableId>,
}

impl Rewriter for CallInliner<'_> {
    fn expr(&mut self, code: &mut Expr) {
        if let E::Block(statements, _) = &mut code.kind {
            for at in 0..statements.len() {
                self.lambda_to_function(&mut statements[at]);
                self.lazy_val_to_val(statements, at);
            }
        } else if let E::Call(call) = &code.kind {
            if let Some(variable) = self.vals_for_lazy_vals.get(&call.function) {
                code.kind = E::Variable(*variable);
            } else if self.should_inline(call) {
                if self.copies < MAX_COPIES {
                    *code = self.inlined(call.clone(), code);
                    return;
                }
                self.limit_hit = Some(AliasLimit::CopiedCallees(MAX_COPIES));
            }
        } else if let E::Apply(applied, args) = &mut code.kind
            && let Some(function) = self.function_for(applied)
        {
            code.kind = build::call(function, None, std::mem::take(args), code.ty.clone(), code.span).kind;
        } else if let Some(function) = self.function_for(code) {
            code.kind = self.lambda_that_calls(function, code.span);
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

impl CallInliner<'_> {
    /// The local function that has taken the place of the variable which this code reads, if any.
    fn function_for(&self, code: &Expr) -> Option<FunctionId> {
        let E::Variable(variable) = code.kind else { return None };
        self.functions_for_lambdas.get(&variable).copied()
    }

    fn lambda_that_calls(&mut self, function: FunctionId, span: Span) -> E {
        let mut params = Vec::new();
        for param in self.program[function].params.clone() {
            let copy = Variable { ty: plain(&self.program[param].ty), ..self.program[param].clone() };
            params.push(build::add_variable(self.program, copy));
        }
        let args = params.iter().map(|param| build::read(self.program, *param, span)).collect();
        E::Lambda(params, build::call(function, None, args, self.program[function].result.clone(), span).into())
    }

    fn lambda_to_function(&mut self, statement: &mut Statement) {
        let Statement::Let(variable, Expr { kind: E::Lambda(params, body), span, .. }) = statement else { return };
        let declared = &self.program[*variable];
        // In a function, a `require` would become a precondition, and `old` would mean the start of that function.
        let has_contract = subexpressions(self.program, body)
            .any(|part| matches!(part.kind, E::Require(_)) || is_old(self.program, part));
        if declared.mutable || has_contract || declared.ty != plain(&declared.ty) {
            return;
        }
        let function = Function {
            params: params.clone(),
            body: Some(Expr::clone(body)),
            ..build::function(&declared.name, body.ty.clone(), *span)
        };
        let id = build::add_function(self.program, function);
        self.functions_for_lambdas.insert(*variable, id);
        *statement = Statement::Function(id);
    }

    /// Turns the statement at a position into a `val`, if it is a `lazy val` for which that makes no difference.
    fn lazy_val_to_val(&mut self, statements: &mut [Statement], at: usize) {
        let Statement::Function(id) = statements[at] else { return };
        let function = self.program[id].clone();
        let Some(body) = function.body.filter(|body| {
            function.kind == FunctionKind::LazyVal
                && self.is_same_at_any_time(body)
                && subexpressions(self.program, body).any(|part| self.mutability.is_mutable(&part.ty))
        }) else {
            return;
        };
        let variable = Variable {
            name: function.name,
            origin: Origin::Written,
            span: function.name_span,
            ty: function.result,
            mutable: false,
            annotations: function.annotations,
        };
        let variable = build::add_variable(self.program, variable);
        self.vals_for_lazy_vals.insert(id, variable);
        statements[at] = Statement::Let(variable, body);

        // A `val` must stand before its uses, and so must the earlier ones that it may need.
        let uses_it = |statement: &Statement| {
            let mut parts =
                in_statement(self.program, statement).into_iter().flat_map(|code| subexpressions(self.program, code));
            parts.any(|part| matches!(&part.kind, E::Call(call) if call.function == id))
        };
        if let Some(first) = statements[..at].iter().position(uses_it) {
            let was_lazy = |variable| self.vals_for_lazy_vals.values().any(|made| *made == variable);
            statements[first..=at].sort_by_key(|it| !matches!(it, Statement::Let(variable, _) if was_lazy(*variable)));
        }
    }

    /// Whether the code only passes on the objects around it, and reads nothing in them that can change.
    fn is_same_at_any_time(&self, code: &Expr) -> bool {
        match &code.kind {
            E::This => true,
            E::Variable(variable) => !self.program[*variable].mutable,
            E::New(_) if self.has_statements(&code.ty) => self.uses_no_state(code),
            E::New(parts) | E::Tuple(parts) => parts.iter().all(|part| self.is_same_at_any_time(part)),
            E::Field(_, class, field) if !is_constant_field(&self.program[*class].fields[*field]) => false,
            E::Field(inner, ..) | E::Project(inner, _) | E::Upcast(inner) => self.is_same_at_any_time(inner),
            E::Call(call) if self.vals_for_lazy_vals.contains_key(&call.function) => true,
            E::Call(_) if let Some(array) = measured_array(self.program, code) => self.is_same_at_any_time(array),
            // These may look inside whatever they are given.
            E::Call(_) | E::Apply(..) | E::Lambda(..) | E::Literal(_) | E::Repeated(_) => self.uses_no_state(code),
            E::Operator(..) | E::Convert(_) | E::Cast(_) | E::If(..) | E::Match(..) => self.uses_no_state(code),
            E::Block(..) | E::Ensuring { .. } | E::Require(_) | E::Assert(_) => self.uses_no_state(code),
            E::Decreases(_) | E::While { .. } | E::Assign(..) | E::Return(_) => self.uses_no_state(code),
            E::Throw | E::Unimplemented | E::Hidden => true,
        }
    }

    /// Whether building an instance runs a `require` or another statement, which may look inside the arguments.
    fn has_statements(&self, ty: &Type) -> bool {
        let Type::Class(class, _) = ty else { return false };
        self.program[*class].linearization.iter().any(|ancestor| !self.program[*ancestor].statements.is_empty())
    }

    /// State gets into code through a variable, through `this` or through a local function.
    fn uses_no_state(&self, code: &Expr) -> bool {
        !subexpressions(self.program, code).any(|part| {
            let is_var = matches!(part.kind, E::Variable(variable) if self.program[variable].mutable);
            let is_object = matches!(part.kind, E::Variable(_) | E::This) && self.mutability.is_mutable(&part.ty);
            let is_local_call = matches!(&part.kind, E::Call(call) if self.program[call.function].owner == Owner::Local)
                || self.function_for(part).is_some();
            is_var || is_object || is_local_call
        })
    }

    fn should_inline(&self, call: &Call) -> bool {
        let id = call.function;
        let function = &self.program[id];
        let Some(body) = &function.body else { return false };
        let mut returned = self.summaries.get(&id).into_iter().flat_map(|summary| &summary.returns);
        let may_return_argument = returned.any(|input| matches!(input, StateInput::Argument(_)));
        let would_help =
            may_return_argument || function.annotations.has(Annotation::Inline) && has_lambda_argument(call);
        if !would_help {
            return false;
        }
        let is_plain_def = function.kind == FunctionKind::Def
            && function.owner != Owner::Local
            && !NOT_INLINED.into_iter().any(|annotation| function.annotations.has(annotation));
        let may_be_overridden = self.mutability.is_open(id) || !overriders(self.program, id).is_empty();
        let calls_back = |part: &Expr| {
            let E::Call(inner) = &part.kind else { return false };
            inner.function == id || self.in_progress.contains(&inner.function)
        };
        let is_recursive = self.in_progress.contains(&id) || subexpressions(self.program, body).any(calls_back);
        // Only a call is checked against the refinements in a signature.
        let mut signature = function.params.iter().map(|param| &self.program[*param].ty).chain([&function.result]);
        let loses_refinement = !self.keeps_call(call) && signature.any(|ty| *ty != plain(ty));
        let loses_old = has_lambda_argument(call) && looks_back_through_function(self.program, body);
        is_plain_def && !may_be_overridden && !is_recursive && !loses_refinement && !loses_old
    }

    /// A call with no effects stays beside the copy, so that its contracts are checked and known as usual.
    fn keeps_call(&self, call: &Call) -> bool {
        self.summaries.get(&call.function).is_none_or(|summary| summary.writes.is_empty()) && !has_lambda_argument(call)
    }

    /// A block that binds the operands of a call, and then runs a copy of the callee's body on them.
    fn inlined(&mut self, mut call: Call, code: &Expr) -> Expr {
        self.copies += 1;
        let callee = call.function;
        let function = self.program[callee].clone();
        let mut type_params = function.type_params;
        let mut type_args = call.type_args.clone();
        if let Some(Expr { ty: Type::Class(class, class_args), .. }) = call.receiver.as_deref() {
            type_params.extend(&self.program[*class].type_params);
            type_args.extend(class_args.iter().cloned());
        }

        let mut statements = Vec::new();
        if let Some(receiver) = &mut call.receiver {
            statements.extend(self.bind_operand(receiver, "this", Origin::Written));
        }
        for (arg, param) in call.args.iter_mut().zip(&function.params) {
            let Variable { name, origin, .. } = self.program[*param].clone();
            statements.extend(self.bind_operand(arg, &name, origin));
        }
        let this = call.receiver.as_deref().cloned();
        let values = function.params.iter().copied().zip(call.args.iter().cloned()).collect();
        let operands: Vec<Expr> = operands(&call).cloned().collect();

        let mut contracts = Contracts::Kept;
        if self.keeps_call(&call) {
            statements.push(Statement::Expr(Expr { kind: E::Call(call), ..code.clone() }));
            contracts = Contracts::Dropped;
        }
        let mut body = with_contracts(function.body.expect("only code is inlined"), contracts);
        Copier::new(self.program).with_types(type_params, type_args).with_values(this, values).expr(&mut body);
        check_requires_at(code.span, &mut body);
        statements.extend(bind_old_values(self.program, &operands, &mut body));

        self.in_progress.push(callee);
        self.expr(&mut body);
        self.in_progress.pop();
        let mut copy = build::block(statements, Expr { span: code.span, ..body });
        if code.is_ghost {
            mark_as_ghost(self.program, &mut copy);
        }
        copy
    }

    /// Moves an operand into a variable. A lambda stays as it is, so that it is copied to where the callee applies it.
    fn bind_operand(&mut self, operand: &mut Expr, name: &str, origin: Origin) -> Option<Statement> {
        if matches!(operand.kind, E::Lambda(..)) {
            return None;
        }
        self.expr(operand);
        let variable = build::add_val(self.program, name, origin, operand.ty.clone(), operand.span);
        let read = build::read(self.program, variable, operand.span);
        Some(Statement::Let(variable, std::mem::replace(operand, read)))
    }
}

fn has_lambda_argument(call: &Call) -> bool {
    call.args.iter().any(|arg| matches!(arg.kind, E::Lambda(..)))
}
