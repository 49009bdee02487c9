//! Replaces each call of an `@ignore inline def` by its body, as scalac does before Stainless sees a program.
//!
//! Such a function is verified only where it is called, with what is known there. It may call itself: arithmetic on
//! constants is worked out, and an `if` on a constant loses its other branch, so that the expansion comes to an end.
//! An `inline def` with an `inline match` means nothing apart from its calls, so it is expanded too.
//! So are those of the library, such as `Option.getOrElse`: the functions that they get are then checked only where
//! they run, and may have effects.

mod constants;
mod matches;

use constants::{constant, exact_constant, with_constant};
use ferritic_frontend::tree::rewrite::{Rewriter, walk_class, walk_expr, walk_function, walk_pattern};
use ferritic_frontend::tree::walk::{roots, subexpressions};
use ferritic_frontend::tree::{
    Annotation, Call, Case, ClassId, Expr, ExprKind as E, FunctionId, FunctionKind, Literal, Owner, Pattern,
    PatternKind, Program, Statement, Type,
};
use ferritic_source::Span;
use matches::{ArgumentTypes, Scrutinee, static_type};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::build;
use crate::copy::Copier;
use crate::errors::{Errors, JvmMismatch, error_at, unless_errors};
use crate::ghost_code::mark_as_ghost;
use crate::hierarchy::{overriders, type_arguments};
use crate::options::LibraryFiles;

/// scalac's own limit on calls inside calls.
const DEEPEST: usize = 32;
/// How many calls one written call may lead to.
const MOST_CALLS: usize = 10_000;

/// Refuses the `inline match`es that might run another case than scalac keeps. It is for a tree that is run as it is.
pub fn check_inline_matches(program: &Program) -> Result<(), Errors> {
    if roots(program).any(|code| has_inline_match(program, code)) { expand(&mut program.clone(), None) } else { Ok(()) }
}

/// What comes from `library` is made to stand at the call.
pub fn expand(program: &mut Program, library: Option<LibraryFiles>) -> Result<(), Errors> {
    mark_matching_functions(program);
    let (expanded, mut others): (Vec<FunctionId>, Vec<FunctionId>) =
        program.functions().map(|(id, _)| id).partition(|id| program[*id].annotations.has(Annotation::Expanded));
    if expanded.is_empty() && !roots(program).any(|code| has_inline_match(program, code)) {
        return Ok(());
    }
    // A local function is expanded with the code around it, which may also drop it.
    others.retain(|id| program[*id].owner != Owner::Local);
    let classes: Vec<ClassId> = program.classes().map(|(id, _)| id).collect();
    let mut expander = Expander {
        program,
        library,
        depth: 0,
        calls: 0,
        site: None,
        arguments: ArgumentTypes::default(),
        errors: Vec::new(),
    };
    for id in others {
        expander.local_function(id);
    }
    for id in classes {
        let mut class = expander.program[id].clone();
        walk_class(&mut expander, &mut class);
        *build::class_mut(expander.program, id) = class;
    }
    let Expander { program, mut errors, .. } = expander;
    for id in expanded {
        if let Owner::Class(class) = program[id].owner {
            if !program[id].overrides.is_empty() || !overriders(program, id).is_empty() {
                let function = program[id].name.clone();
                errors.push(error_at(program[id].name_span, JvmMismatch::DispatchedExpansion { function }));
            }
            build::class_mut(program, class).members.retain(|member| *member != id);
        }
        // The function itself stays, so that a call in a type is refused with its position.
        build::remove_body(program, id);
    }
    unless_errors(errors, ())
}

/// Has each `inline def` expanded that holds an `inline match`, or that calls another such function.
fn mark_matching_functions(program: &mut Program) {
    let mut matching = FxHashSet::default();
    loop {
        let matches = |part: &Expr| {
            part.is_inline_match || matches!(&part.kind, E::Call(call) if matching.contains(&call.function))
        };
        let found = program.functions().filter(|(_, function)| {
            function.annotations.has(Annotation::Inline)
                && function.kind == FunctionKind::Def
                && function.owner != Owner::Local
                && function.body.as_ref().is_some_and(|body| subexpressions(program, body).any(matches))
        });
        let found: FxHashSet<FunctionId> = found.map(|(id, _)| id).collect();
        if found == matching {
            break;
        }
        matching = found;
    }
    for id in matching {
        build::function_mut(program, id).annotations.add(Annotation::Expanded);
    }
}

fn has_inline_match(program: &Program, code: &Expr) -> bool {
    subexpressions(program, code).any(|part| part.is_inline_match)
}

struct Expander<'p> {
    program: &'p mut Program,
    library: Option<LibraryFiles<'p>>,
    /// How many expansions lie around the code at hand.
    depth: usize,
    /// How many the outermost one has led to.
    calls: usize,
    /// The written call that is being expanded.
    site: Option<Span>,
    arguments: ArgumentTypes,
    errors: Errors,
}

impl Rewriter for Expander<'_> {
    fn expr(&mut self, code: &mut Expr) {
        if self.depth > 0
            && let E::If(condition, then, otherwise) = &code.kind
            && let Some(Literal::Boolean(holds)) = constant(self.program, condition)
        {
            let (taken, dropped) = if holds { (then, otherwise) } else { (otherwise, then) };
            build::remove_local_functions(self.program, dropped);
            *code = Expr { is_retyped: true, ..Expr::clone(taken) };
            return self.expr(code);
        }
        if code.is_inline_match {
            let Some(reduced) = self.reduced(code).filter(|_| self.depth > 0) else {
                return self.errors.push(error_at(self.site.unwrap_or(code.span), JvmMismatch::UndecidedInlineMatch));
            };
            *code = reduced;
            return self.expr(code);
        }
        walk_expr(self, code);
        if let E::Call(call) = &code.kind
            && self.program[call.function].annotations.has(Annotation::Expanded)
            && self.may_expand(call.function, code.span)
        {
            let mut expansion = self.body_for(call, code);
            if code.is_ghost {
                mark_as_ghost(self.program, &mut expansion);
            }
            let outer = self.site;
            self.site = outer.or(Some(code.span));
            self.depth += 1;
            self.expr(&mut expansion);
            self.site = outer;
            self.depth -= 1;
            *code = expansion;
        }
    }

    fn ty(&mut self, _: &mut Type) {}

    fn local_function(&mut self, id: FunctionId) {
        let mut function = self.program[id].clone();
        walk_function(self, &mut function);
        *build::function_mut(self.program, id) = function;
    }
}

impl Expander<'_> {
    fn may_expand(&mut self, id: FunctionId, site: Span) -> bool {
        self.calls = if self.depth == 0 { 1 } else { self.calls + 1 };
        let function = &self.program[id];
        let is_return = |part: &Expr| matches!(part.kind, E::Return(_));
        let has_plain_body =
            function.body.as_ref().is_some_and(|body| !subexpressions(self.program, body).any(is_return));
        let name = function.name.clone();
        let refusal = if !has_plain_body || function.annotations.has(Annotation::Extern) {
            JvmMismatch::NotExpandable { function: name }
        } else if self.depth == DEEPEST || self.calls > MOST_CALLS {
            JvmMismatch::EndlessExpansion { function: name, depth: DEEPEST, calls: MOST_CALLS }
        } else {
            return true;
        };
        // One error is enough, and the calls beside this one would each lead as deep.
        if self.calls <= MOST_CALLS + 1 {
            self.errors.push(error_at(site, refusal));
        }
        self.calls = MOST_CALLS + 1;
        false
    }

    /// The match with only the case that scalac keeps, if that is known.
    fn reduced(&mut self, whole: &Expr) -> Option<Expr> {
        let E::Match(subject, cases) = &whole.kind else { return None };
        let scrutinee = Scrutinee::of(self.program, &self.arguments, subject)?;
        for case in cases {
            if !scrutinee.matches(self.program, &case.pattern)? {
                continue;
            }
            let mut values = FxHashMap::default();
            if let (PatternKind::Bind(variable, _), Some(value)) = (&case.pattern.kind, &scrutinee.value) {
                values.insert(*variable, value.clone());
            }
            if let Some(mut guard) = case.guard.clone() {
                Copier::new(self.program).with_values(None, values.clone()).expr(&mut guard);
                if exact_constant(self.program, &guard)? != Literal::Boolean(true) {
                    continue;
                }
            }
            let kind = if values.is_empty() {
                E::Match(subject.clone(), vec![Case { guard: None, ..case.clone() }])
            } else {
                E::Block(vec![Statement::Expr(build::unit(whole.span))], Box::new(case.body.clone()))
            };
            let mut reduced = Expr { is_ghost: whole.is_ghost, ..build::expr(kind, whole.ty.clone(), whole.span) };
            Copier::new(self.program).with_values(None, values).expr(&mut reduced);
            build::remove_local_functions(self.program, whole);
            return Some(reduced);
        }
        None
    }

    /// A copy of the callee's body, after `val`s for the arguments that are neither constants nor code.
    fn body_for(&mut self, call: &Call, whole: &Expr) -> Expr {
        let function = self.program[call.function].clone();
        let span = whole.span;
        let mut values = FxHashMap::default();
        let mut evaluated = Vec::new();
        let mut statements = Vec::new();
        let mut receiver_binding = Vec::new();
        let mut this = None;
        if let Some(receiver) = call.receiver.as_deref() {
            if matches!(receiver.kind, E::This) {
                this = Some(receiver.clone());
            } else {
                let variable = build::add_temporary(self.program, "receiver", receiver.ty.clone(), span);
                this = Some(build::read(self.program, variable, span));
                receiver_binding.push(Statement::Let(variable, receiver.clone()));
            }
        }
        for (&param, arg) in function.params.iter().zip(&call.args) {
            let mut value = with_constant(self.program, arg);
            // Only an `inline` parameter shows its argument as it is written.
            if let E::Lambda(_, body) = &mut value.kind {
                body.is_retyped |= !self.program[param].annotations.has(Annotation::Inline);
            }
            if matches!(value.kind, E::Literal(_) | E::Lambda(..)) && self.program[param].ty.is_plain() {
                values.insert(param, value);
            } else {
                statements.push(Statement::Let(param, build::unit(span)));
                evaluated.push(value);
            }
        }
        // This keeps a contract of the body from becoming one of the caller.
        statements.push(Statement::Expr(build::unit(span)));
        let mut body = function.body.expect("a function with no body is refused");
        if self.library.is_some_and(|library| library.contain(function.span)) {
            AsWritten { span }.expr(&mut body);
        }
        if !function.result.is_plain() {
            let result = build::add_temporary(self.program, "result", function.result, span);
            body = build::block(vec![Statement::Let(result, body)], build::read(self.program, result, span));
        }
        let mut copy = Expr { span, ..build::block(statements, body) };
        let substituted: Vec<Expr> = values.values().cloned().collect();
        let (params, args) = type_arguments(self.program, call).map(|(param, arg)| (param, arg.clone())).unzip();
        Copier::new(self.program).with_types(params, args).with_values(this, values).expr(&mut copy);
        // Each use has got a copy of its own.
        for value in &substituted {
            build::remove_local_functions(self.program, value);
        }
        let E::Block(statements, _) = &mut copy.kind else { unreachable!("the copy of a block is one") };
        for (statement, value) in statements.iter_mut().zip(evaluated) {
            let Statement::Let(param, place) = statement else { unreachable!("each has a `val`") };
            self.arguments.insert(*param, static_type(self.program, &self.arguments, &value));
            *place = value;
        }
        statements.splice(0..0, receiver_binding);
        copy
    }
}

/// Makes code of the library stand at a call of it, where every later pass judges it as the caller's own.
struct AsWritten {
    span: Span,
}

impl Rewriter for AsWritten {
    fn expr(&mut self, code: &mut Expr) {
        code.span = self.span;
        walk_expr(self, code);
    }

    fn pattern(&mut self, pattern: &mut Pattern) {
        pattern.span = self.span;
        walk_pattern(self, pattern);
    }
}
