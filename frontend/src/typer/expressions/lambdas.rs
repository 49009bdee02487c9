//! Types function literals, written with parameters or as `{ case .. }`.
//!
//! A parameter with no written type takes it from the expected type. That is why a call types such arguments last, when
//! the others have bounded its type arguments.

use ferritic_source::Span;
use itertools::Itertools;

use super::{tuple_of, with_statements};
use crate::error::ExpressionError;
use crate::syntax;
use crate::syntax::Modifier;
use crate::tree::walk::plain;
use crate::tree::{Expr, ExprKind, Origin, Statement, Type, VariableId};
use crate::typer::names::Container;
use crate::typer::symbols::{ScopeId, TermSymbol};
use crate::typer::types::{Decorations, Preference};
use crate::typer::{Site, Typed, Typer, error};

impl<'a> Typer<'a> {
    /// The parameter types and result type that the context asks of a function.
    pub(in crate::typer) fn expected_function(&mut self, expected: Option<&Type>) -> Option<(Vec<Type>, Type)> {
        match self.expected_shape(expected?) {
            Type::Function(params, result) => Some((params, *result)),
            _ => None,
        }
    }

    pub(in crate::typer) fn lambda_of(&self, params: Vec<VariableId>, body: Expr, span: Span) -> Expr {
        let types = params.iter().map(|&param| self.variables.read(param, span).ty).collect();
        let ty = Type::Function(types, Box::new(body.ty.clone()));
        Expr::of(ExprKind::Lambda(params, Box::new(body)), ty, span)
    }

    pub(super) fn lambda(
        &mut self,
        params: &'a [syntax::Param],
        body: &'a syntax::Expr,
        expected: Option<&Type>,
        site: Site,
    ) -> Typed<Expr> {
        let scope = self.scopes.add_local(site.scope);
        let (mut hints, result) = self.expected_function(expected).unzip();
        if hints.is_none() && params.iter().any(|param| param.ty.is_none()) {
            hints = self.types_from_callee(params, body, site.scope);
        }
        let (variables, statements) = match hints.as_deref() {
            Some([only]) if params.len() > 1 => self.untupled(params, only, scope, site.span)?,
            Some(hints) if hints.len() != params.len() => {
                return error(
                    site.span,
                    ExpressionError::ParameterCount { expected: hints.len(), found: params.len() },
                );
            }
            _ => {
                let hint = |at: usize| hints.as_ref().map(|hints| &hints[at]);
                let variables =
                    params.iter().enumerate().map(|(at, param)| self.lambda_parameter(param, hint(at), scope));
                (variables.collect::<Typed<_>>()?, Vec::new())
            }
        };
        let body = match &result {
            Some(result) => self.check(body, result, scope)?,
            None => self.infer(body, None, scope)?,
        };
        let body = match body {
            Expr { kind: ExprKind::Block(more, result), span, .. } if !statements.is_empty() => {
                Expr { span, ..with_statements(statements.into_iter().chain(more).collect(), *result) }
            }
            body => with_statements(statements, body),
        };
        Ok(self.lambda_of(variables, body, site.span))
    }

    /// In `x => f(1, x)`, the parameters take their types from `f`, if each is an argument once and `f` is not generic.
    fn types_from_callee(
        &mut self,
        params: &'a [syntax::Param],
        body: &'a syntax::Expr,
        scope: ScopeId,
    ) -> Option<Vec<Type>> {
        use syntax::ExprKind::{Apply, Name, Select, This};
        let Apply(callee, list) = &body.kind else { return None };
        let is = |code: &syntax::Expr, param: &syntax::Param| matches!(&code.kind, Name(name) if name.text == param.name.text);
        let mut root = &**callee;
        while let Select(qualifier, _) = &root.kind {
            root = qualifier;
        }
        let is_outer_path = matches!(root.kind, Name(_) | This(_)) && !params.iter().any(|param| is(root, param));
        if !is_outer_path || list.style != syntax::ArgumentStyle::Plain || list.args.iter().any(|it| it.name.is_some())
        {
            return None;
        }
        let taken = self.dry_run(|typer| {
            let function = typer.infer(callee, None, scope).ok()?;
            let Type::Function(taken, _) = typer.constraints.apply(&function.ty) else { return None };
            Some(taken).filter(|taken| !taken.iter().any(|ty| typer.constraints.has_open_parts(ty)))
        })?;
        let type_of = |param| {
            let at = list.args.iter().positions(|arg| is(&arg.value, param)).exactly_one().ok()?;
            taken.get(at).filter(|_| taken.len() == list.args.len()).cloned()
        };
        params.iter().map(type_of).collect()
    }

    fn lambda_parameter(&mut self, param: &'a syntax::Param, hint: Option<&Type>, scope: ScopeId) -> Typed<VariableId> {
        let ty = match (&param.ty, hint) {
            (Some(written), _) => {
                let ty = self.written_type(written, scope, Decorations::Keep(Some(&param.name)))?;
                // A mismatch is reported when the whole function meets its expected type.
                if let Some(hint) = hint
                    && !self.guess_from_parameter(hint, &plain(&ty))
                {
                    self.is_subtype(hint, &plain(&ty));
                }
                ty
            }
            (None, Some(hint)) => self.parameter_from(hint),
            (None, None) => {
                let name = (param.name.origin == Origin::Written).then(|| param.name.text.clone());
                return error(param.name.span, ExpressionError::UntypedParameter { name });
            }
        };
        let variable = self.variables.declare(&param.name, ty);
        self.add_term_or_implicit(
            Container::Block(scope),
            &param.name,
            TermSymbol::Variable(variable),
            param.modifiers.has(Modifier::Implicit),
        );
        Ok(variable)
    }

    fn parameter_from(&mut self, hint: &Type) -> Type {
        self.solve_bounded_parts(hint);
        self.constraints.apply(hint)
    }

    /// `(a, b) => ..` where a function of one pair is expected.
    fn untupled(
        &mut self,
        params: &'a [syntax::Param],
        hint: &Type,
        scope: ScopeId,
        span: Span,
    ) -> Typed<(Vec<VariableId>, Vec<Statement>)> {
        let parts = match self.solve_head(hint, Preference::Lower) {
            Type::Tuple(parts) if parts.len() == params.len() => parts,
            other => {
                return error(
                    span,
                    ExpressionError::ParametersForNonTuple { expected: self.show(&other), found: params.len() },
                );
            }
        };
        let whole = self.variables.generate("tuple", Type::Tuple(parts.clone()), span);
        let mut statements = Vec::new();
        for (at, (param, part)) in params.iter().zip(parts).enumerate() {
            let variable = self.lambda_parameter(param, Some(&part), scope)?;
            let value = self.variables.read(whole, param.name.span).wrapped(|whole| ExprKind::Project(whole, at), part);
            let declared = self.variables.read(variable, span).ty;
            statements.push(Statement::Let(variable, self.coerce(value, &declared, scope)?));
        }
        Ok((vec![whole], statements))
    }

    pub(super) fn case_function(
        &mut self,
        cases: &'a [syntax::Case],
        expected: Option<&Type>,
        site: Site,
    ) -> Typed<Expr> {
        let Some((hints, result)) = self.expected_function(expected).filter(|(params, _)| !params.is_empty()) else {
            return error(site.span, ExpressionError::UntypedCases);
        };
        let params: Vec<VariableId> = hints
            .iter()
            .map(|hint| {
                let ty = self.parameter_from(hint);
                self.variables.generate("x", ty, site.span)
            })
            .collect();
        let mut values: Vec<Expr> = params.iter().map(|&param| self.variables.read(param, site.span)).collect();
        let scrutinee = if values.len() == 1 { values.remove(0) } else { tuple_of(values, site.span) };
        let body = self.match_cases(scrutinee, cases, Some(&result), site)?;
        let body = self.coerce(body, &result, site.scope)?;
        Ok(self.lambda_of(params, body, site.span))
    }
}
