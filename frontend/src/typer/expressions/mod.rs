//! Types expressions, with a file for each family of them.
//!
//! `infer` takes the expected type only as a hint, which gives a function literal its parameter types, for example.
//! `check` also makes the result have that type, or fails.

mod assignments;
mod blocks;
mod contracts;
mod equality;
mod extractors;
mod function_like;
mod lambdas;
mod literals;
mod operators;
mod patterns;
mod sequence_patterns;

pub(super) use contracts::{add_proof, as_ensuring, is_claim};
use ferritic_source::Span;
pub(super) use operators::{BuiltIn, built_in, is_number, matches_pattern, selector_position};

use super::calls::ArgumentValue;
use super::symbols::ScopeId;
use super::types::{Decorations, fits, is_exact_as, numeric_rank};
use super::{Site, Typed, Typer, error};
use crate::error::{CallError, ExpressionError};
use crate::syntax::{self, ExprKind as Syntax};
use crate::tree::walk::{patterns_in, plain, subpatterns};
use crate::tree::{Case, Expr, ExprKind, FunctionKind, Literal, Pattern, PatternKind, Statement, Type};

impl<'a> Typer<'a> {
    /// Types the expression, and gives it exactly the expected type.
    pub(super) fn check(&mut self, expr: &'a syntax::Expr, expected: &Type, scope: ScopeId) -> Typed<Expr> {
        let typed = self.infer(expr, Some(expected), scope)?;
        self.coerce(typed, expected, scope)
    }

    /// The value of a definition that has no written type.
    pub(super) fn infer_definition(&mut self, expr: &'a syntax::Expr, scope: ScopeId) -> Typed<Expr> {
        let mut typed = self.infer_alone(expr, scope)?;
        let solved = self.solve_definition(&typed.ty);
        typed.ty = self.within_size(solved, expr.span)?;
        Ok(typed)
    }

    /// Types the expression. The result need not have the `expected` type.
    pub(super) fn infer(&mut self, expr: &'a syntax::Expr, expected: Option<&Type>, scope: ScopeId) -> Typed<Expr> {
        let mut typed = self
            .deeper(expr.span, |typer| typer.expecting(expected, |typer| typer.infer_by_form(expr, expected, scope)))?;
        if has_lost_a_step(expr, &typed) {
            typed.mark_as_retyped();
        }
        Ok(typed)
    }

    fn infer_by_form(&mut self, expr: &'a syntax::Expr, expected: Option<&Type>, scope: ScopeId) -> Typed<Expr> {
        let (span, site) = (expr.span, Site { scope, span: expr.span });
        // `Any` tells nothing, except that the branches of a conditional need no type in common.
        let has_branches =
            matches!(expr.kind, Syntax::Block(_) | Syntax::If(..) | Syntax::Match(..) | Syntax::InlineMatch(..));
        let expected = expected.filter(|&ty| has_branches || *ty != Type::Any);
        if let Some(ty) = expected {
            if let Some(parts) = self.context_function(ty) {
                return self.abstract_context(expr, ty, parts, scope);
            }
            if matches!(expr.kind, Syntax::Lambda(..) | Syntax::Cases(_))
                && let Some((method, function)) = self.single_method(ty)
            {
                let literal = self.check(expr, &function, scope)?;
                return self.implement(ty, method, literal, site);
            }
        }
        match &expr.kind {
            Syntax::Literal(literal) => self.literal(literal, expected, span),
            Syntax::Name(_) | Syntax::Select(..) | Syntax::Apply(..) | Syntax::TypeApply(..) => {
                let typed = self.application(expr, expected, scope)?;
                Ok(if expected == Some(&Type::Unit) { typed } else { self.failing_if_assert_false(typed) })
            }
            Syntax::OptionalMap(purpose, source, function) => {
                self.optional_map(*purpose, source, function, expected, site)
            }
            Syntax::MethodValue(method) => self.method_value(method, expected, scope),
            Syntax::This(qualifier) => self.this(qualifier.as_ref(), site),
            Syntax::Super(_) => error(span, ExpressionError::BareSuper),
            Syntax::New(parent) => self.new_instance(parent, expected, site),
            Syntax::Anonymous(class) => self.anonymous_instance(class, site),
            Syntax::Tuple(parts) => self.infer_argument(
                &ArgumentValue::Tupled(parts.iter().map(ArgumentValue::Written).collect()),
                expected,
                site,
            ),
            Syntax::Block(statements) => self.block(statements, expected, site),
            Syntax::If(condition, then, otherwise) => {
                self.conditional(condition, then, otherwise.as_deref(), expected, site)
            }
            Syntax::Match(scrutinee, cases) => {
                let scrutinee = self.infer_alone(scrutinee, scope)?;
                self.match_cases(scrutinee, cases, expected, site)
            }
            Syntax::InlineMatch(scrutinee, cases) => {
                let scrutinee = self.infer_alone(scrutinee, scope)?;
                let typed = self.match_cases(scrutinee, cases, expected, site)?;
                let tests_type = |it: &Pattern| matches!(it.kind, PatternKind::TypeTest | PatternKind::Constructor(_));
                if patterns_in(&typed).into_iter().flat_map(subpatterns).any(tests_type) {
                    self.late_checks.inline_type_test.get_or_insert(span);
                }
                Ok(Expr { is_inline_match: true, ..typed })
            }
            Syntax::Lambda(params, body) => self.lambda(params, body, expected, site),
            Syntax::Cases(cases) => self.case_function(cases, expected, site),
            Syntax::Ascribe(inner, ty) => {
                let ty = self.written_type(ty, scope, Decorations::Keep(None))?;
                let inner = self.check(inner, &plain(&ty), scope)?;
                Ok(self.ascribe(self.as_computed(inner), ty))
            }
            Syntax::Annotated(inner, annotations) => {
                for annotation in annotations {
                    self.resolve_annotation(annotation, scope)?;
                }
                let inner = self.infer(inner, expected, scope)?;
                Ok(if matches!(inner.kind, ExprKind::This) { self.as_computed(inner) } else { inner })
            }
            Syntax::Assign(target, value) => self.assignment(target, value, site),
            Syntax::While(condition, body) => {
                let condition = Box::new(self.check(condition, &Type::Boolean, scope)?);
                let body = Box::new(self.check(body, &Type::Unit, scope)?);
                Ok(Expr::of(
                    ExprKind::While { condition, body, invariants: Vec::new(), opaque: false },
                    Type::Unit,
                    span,
                ))
            }
            Syntax::Return(value) => self.early_return(value.as_deref(), site),
            Syntax::Throw => Ok(Expr::of(ExprKind::Throw, Type::Nothing, span)),
            Syntax::Interpolation(parts) => self.interpolation(parts, site),
            Syntax::Spread(_) => error(span, CallError::MisplacedSpread),
            Syntax::Unsupported(what) => error(span, what.clone()),
        }
    }

    /// `(1: Int)` and `identity(1)` are no constants and `(this: C)` is not `this`, so they must not look like those.
    pub(super) fn as_computed(&self, value: Expr) -> Expr {
        let ty = value.ty.clone();
        let is_special = self.may_be_constant(&value) || matches!(value.kind, ExprKind::This);
        if is_special { value.wrapped(ExprKind::Upcast, ty) } else { value }
    }

    /// Scala 3 expands `Predef.assert(false)` to a `throw`, which has the type `Nothing`.
    fn failing_if_assert_false(&self, code: Expr) -> Expr {
        let span = code.span;
        let is_false =
            |claim: &Expr| !claim.is_ghost && matches!(claim.kind, ExprKind::Literal(Literal::Boolean(false)));
        if !matches!(&code.kind, ExprKind::Assert(claim) if is_false(claim)) || self.files.is_scala_2(span) {
            return code;
        }
        with_statements(vec![Statement::Expr(code)], Expr::of(ExprKind::Throw, Type::Nothing, span))
    }

    /// Obliges a value to meet the indices and refinements of a written type, by binding it to a variable.
    /// The value keeps a higher index that it has.
    pub(super) fn ascribe(&mut self, mut value: Expr, ty: Type) -> Expr {
        if ty.is_plain() {
            return value;
        }
        let mut statements = Vec::new();
        let is_indexed = matches!(ty, Type::IndexedAt(..));
        let variable = self.variables.generate("ascribed", ty, value.span);
        let mut result = self.variables.read(variable, value.span);
        if is_indexed && matches!(value.kind, ExprKind::Call(_) | ExprKind::Variable(_)) {
            self.bind_to_temporary(&mut value, &mut statements);
            result = value.clone();
        }
        statements.push(Statement::Let(variable, value));
        with_statements(statements, result)
    }

    /// What is known of an expected type, without solving it.
    pub(super) fn expected_shape(&mut self, ty: &Type) -> Type {
        let bound = self.constraints.upper_bounds(ty).into_iter().next();
        self.resolve_head(bound.as_ref().unwrap_or(ty))
    }

    /// An expected type that says nothing yet is dropped, so that the branches are joined as numbers can be.
    fn branch_expectation<'t>(&self, expected: Option<&'t Type>) -> Option<&'t Type> {
        expected.filter(|ty| self.constraints.is_informative(ty))
    }

    /// Gives all branches one type, and returns it.
    fn coerce_branches(
        &mut self,
        mut branches: Vec<&mut Expr>,
        expected: Option<&Type>,
        scope: ScopeId,
    ) -> Typed<Type> {
        let certain = expected.cloned().or_else(|| self.harmonised(&branches));
        let ty = match &certain {
            Some(ty) => ty.clone(),
            None => self.join_branches(&branches.iter().map(|branch| branch.ty.clone()).collect::<Vec<_>>()),
        };
        for branch in &mut branches {
            if certain.is_none() && is_number(&ty) && is_number(&branch.ty) && branch.ty != ty {
                self.note_guessed_widening(&branch.ty.clone(), &ty, branch)?;
            }
            **branch = self.coerce(branch.take_out(), &ty, scope)?;
        }
        Ok(ty)
    }

    /// The one primitive type of all the branches but the `Int` literals, if those fit it.
    fn harmonised(&self, branches: &[&mut Expr]) -> Option<Type> {
        let other = &branches.iter().find(|branch| !self.is_adaptable(branch, &Type::INT))?.ty;
        branches.iter().all(|branch| branch.ty == *other || self.is_adaptable(branch, other)).then(|| other.clone())
    }

    /// Whether the branch or repeated argument is an `Int` literal that takes the primitive type of its siblings.
    /// Scala 2 only widens it.
    pub(super) fn is_adaptable(&self, branch: &Expr, ty: &Type) -> bool {
        let (ExprKind::Literal(Literal::Integer(value)), Type::INT) = (&branch.kind, branch.ty.clone()) else {
            return false;
        };
        if matches!(ty, Type::Float | Type::Double) {
            return is_exact_as(branch, ty);
        }
        let is_narrowed = numeric_rank(ty) < numeric_rank(&Type::INT);
        numeric_rank(ty).is_some() && fits(value, ty) && !(is_narrowed && self.files.is_scala_2(branch.span))
    }

    fn conditional(
        &mut self,
        condition: &'a syntax::Expr,
        then: &'a syntax::Expr,
        otherwise: Option<&'a syntax::Expr>,
        expected: Option<&Type>,
        Site { scope, span }: Site,
    ) -> Typed<Expr> {
        let condition = self.check(condition, &Type::Boolean, scope)?;
        // With no `else`, Scala 3 discards the value of the branch, and Scala 2 keeps it.
        let keeps_value = otherwise.is_some() || self.files.is_scala_2(span);
        let expected = if keeps_value { self.branch_expectation(expected) } else { Some(&Type::Unit) };
        let mut then = self.infer(then, expected, scope)?;
        let mut otherwise = otherwise.map_or(Ok(Expr::unit_at(span)), |branch| self.infer(branch, expected, scope))?;
        let ty = self.coerce_branches(vec![&mut then, &mut otherwise], expected, scope)?;
        Ok(Expr::of(ExprKind::If(Box::new(condition), Box::new(then), Box::new(otherwise)), ty, span))
    }

    fn match_cases(
        &mut self,
        scrutinee: Expr,
        cases: &'a [syntax::Case],
        expected: Option<&Type>,
        site: Site,
    ) -> Typed<Expr> {
        let expected = self.branch_expectation(expected);
        self.solve_subject(&scrutinee.ty);
        let mut typed = self.each_despite_errors(cases, |typer, case| {
            let scope = typer.scopes.add_local(site.scope);
            let existentials = typer.type_params.existential_count();
            let pattern = typer.pattern(&case.pattern, &scrutinee.ty, site.scope, scope)?;
            typer.note_narrowing(&pattern, &scrutinee.ty, case.pattern.span.to(case.body.span));
            let outer = typer.type_params.equality_count();
            typer.keep_existentials(&pattern, existentials);
            typer.learn_type_arguments(&pattern.ty, &scrutinee.ty, existentials);
            let guard = case.guard.as_ref().map(|guard| typer.check(guard, &Type::Boolean, scope)).transpose();
            // What the pattern has shown holds only inside the case, so the body must meet its type there.
            let has_learnt = typer.type_params.equality_count() > outer;
            let body = match expected {
                Some(expected) if has_learnt => typer.check(&case.body, expected, scope),
                _ => typer.infer(&case.body, expected, scope),
            };
            typer.type_params.keep_equalities(outer);
            Ok(Case { pattern, guard: guard?, body: typer.hide_existentials(body?, existentials, expected, scope)? })
        })?;
        let ty = self.coerce_branches(typed.iter_mut().map(|case| &mut case.body).collect(), expected, site.scope)?;
        Ok(Expr::of(ExprKind::Match(Box::new(scrutinee), typed), ty, site.span))
    }

    fn early_return(&mut self, value: Option<&'a syntax::Expr>, Site { scope, span }: Site) -> Typed<Expr> {
        let method = self.scopes[scope]
            .function
            .filter(|&function| self.symbols.function(function).syntax.kind == FunctionKind::Def);
        let Some(method) = method else { return error(span, ExpressionError::ReturnOutsideMethod) };
        let Some(result) = self.declared_result(method)? else {
            return error(span, ExpressionError::ReturnWithoutResultType);
        };
        let value = match value {
            Some(value) => self.check(value, &result, scope)?,
            None => self.coerce(Expr::unit_at(span), &result, scope)?,
        };
        Ok(Expr::of(ExprKind::Return(Box::new(value)), Type::Nothing, span))
    }
}

/// Whether the tree has no lasting node for the last thing that the code does, as for `{ dog }` or `BigInt(1).toInt`.
fn has_lost_a_step(written: &syntax::Expr, typed: &Expr) -> bool {
    const FOLDED: [&str; 16] =
        ["+", "-", "*", "/", "%", "<", "<=", ">", ">=", "==", "!=", "&&", "||", "unary_-", "unary_+", "unary_!"];
    let is_built_in = matches!(typed.kind, ExprKind::Literal(_) | ExprKind::Operator(..));
    let callee = if let Syntax::Apply(callee, _) = &written.kind { callee } else { written };
    // A later upcast is merged with this one.
    matches!(typed.kind, ExprKind::Upcast(_))
        || match &callee.kind {
            Syntax::Block(_) | Syntax::Ascribe(..) | Syntax::Annotated(..) => true,
            Syntax::TypeApply(..) => !matches!(typed.kind, ExprKind::New(_)),
            Syntax::Select(_, name) => is_built_in && !FOLDED.contains(&name.text.as_str()),
            Syntax::Name(_) => is_built_in && typed.ty != Type::BigInt,
            _ => false,
        }
}

pub(super) fn tuple_of(parts: Vec<Expr>, span: Span) -> Expr {
    let ty = Type::Tuple(parts.iter().map(|part| part.ty.clone()).collect());
    Expr::of(ExprKind::Tuple(parts), ty, span)
}

pub(super) fn with_statements(statements: Vec<Statement>, result: Expr) -> Expr {
    if statements.is_empty() {
        return result;
    }
    let ty = result.ty.clone();
    result.wrapped(|result| ExprKind::Block(statements, result), ty)
}
