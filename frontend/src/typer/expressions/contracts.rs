//! Types `ensuring` and `holds`, and picks the contracts out of `@extern` code.
//!
//! The body of an `@extern` function may be any Scala, so it cannot be typed. Its contracts are found by their shape in
//! the syntax tree, and only those are typed.

use ferritic_source::Span;

use super::blocks::LastExpression;
use super::with_statements;
use crate::error::{ExpressionError, Unsupported};
use crate::syntax::{self, ExprKind as Syntax};
use crate::tree::{Expr, ExprKind, FunctionId, FunctionKind, LibraryClass, Operator, Statement, Type, VariableId};
use crate::typer::calls::CallArgument;
use crate::typer::names::FoundType;
use crate::typer::symbols::{ScopeId, TypeSymbol};
use crate::typer::types::Preference;
use crate::typer::{Site, Typed, Typer, error};

/// The body and the arguments of `body.ensuring(..)`.
pub(in crate::typer) fn as_ensuring(expr: &syntax::Expr) -> Option<(&syntax::Expr, &syntax::Arguments)> {
    let Syntax::Apply(function, arguments) = &expr.kind else { return None };
    match &function.kind {
        Syntax::Select(body, name) if name.text == "ensuring" && matches!(arguments.args.len(), 1 | 2) => {
            Some((body, arguments))
        }
        _ => None,
    }
}

impl<'a> Typer<'a> {
    /// As in Scala, the body is typed on its own and then meets the expected type.
    pub(in crate::typer) fn ensuring(
        &mut self,
        body: &'a syntax::Expr,
        arguments: &'a syntax::Arguments,
        expected: Option<&Type>,
        site: Site,
    ) -> Typed<Expr> {
        let expected = expected.map(|ty| self.resolve_head(ty)).filter(|ty| !self.constraints.is_open(ty));
        let on_its_own = |typer: &mut Self| {
            let body = typer.as_receiver(body, "ensuring", |typer| typer.infer(body, None, site.scope))?;
            typer.postcondition(body, arguments, expected.as_ref(), site)
        };
        let Some(expected) = &expected else { return on_its_own(self) };
        let as_expected = |typer: &mut Self| {
            let body = typer.check(body, expected, site.scope)?;
            typer.postcondition(body, arguments, None, site)
        };
        if *expected == Type::Unit {
            return self.with_fallback(as_expected, on_its_own);
        }
        let fitting = |typer: &mut Self| on_its_own(typer).and_then(|typed| typer.coerce(typed, expected, site.scope));
        self.with_fallback(fitting, as_expected)
    }

    /// The result has the expected type if that is above the body's, unless the condition needs the body's own.
    fn postcondition(
        &mut self,
        body: Expr,
        arguments: &'a syntax::Arguments,
        expected: Option<&Type>,
        site: Site,
    ) -> Typed<Expr> {
        if !self.terms_of(&body.ty, "ensuring", site.scope).unwrap_or_default().is_empty()
            || self.is_redefined(&body, "ensuring", site)
        {
            return self.call_method(body, "ensuring", Some(CallArgument::written(arguments)), site);
        }
        self.refuse_inexact_syntax(&body, &syntax::Name::new("ensuring", site.span), site)?;
        let is_named_condition = |arg: &syntax::Argument| {
            arg.name.as_ref().is_some_and(|name| matches!(name.text.as_str(), "cond" | "condition"))
        };
        let at = arguments.args.iter().position(is_named_condition).unwrap_or(0);
        if let Some(message) = arguments.args.get(1 - at) {
            self.infer(&message.value, None, site.scope)?;
        }
        let written = &arguments.args[at].value;
        let wider = expected.filter(|expected| body.ty != **expected && self.is_subtype(&body.ty, expected));
        let ty = match wider {
            Some(wider) if !self.needs_own_type(written, &body.ty, wider, site.scope)? => wider,
            _ => &body.ty,
        };
        let (result, mut condition) = self.result_condition(written, ty, site.scope)?;
        if let Ok(Some((TypeSymbol::Class(class), _))) = self.lookup::<FoundType>("Ensuring", site)
            && self.symbols.is_library_class(class, LibraryClass::StaticEnsuring)
        {
            condition.is_ghost = true;
        }
        let ty = self.variables.read(result, site.span).ty;
        let body = Box::new(self.coerce(body, &ty, site.scope)?);
        Ok(Expr::of(ExprKind::Ensuring { body, result, condition: Box::new(condition) }, ty, site.span))
    }

    /// scalac gives the result the body's own type. That matters if the condition cannot be typed with the wider one, or
    /// if a static type in it chooses what runs.
    fn needs_own_type(&mut self, condition: &'a syntax::Expr, own: &Type, wider: &Type, scope: ScopeId) -> Typed<bool> {
        let choices = self.definition.choices();
        let suits_own = self.would_succeed(|typer| typer.result_condition(condition, own, scope))?;
        let suits_wider = self.would_succeed(|typer| typer.result_condition(condition, wider, scope))?;
        Ok(suits_own && (!suits_wider || self.definition.choices() > choices))
    }

    /// Whether a method of the user's takes the place of the contract of that name.
    pub(in crate::typer) fn is_redefined(&mut self, receiver: &Expr, name: &str, site: Site) -> bool {
        self.symbols.users_definitions(name) > 0
            && self.has_users_extender(receiver, &syntax::Name::new(name, site.span), site)
    }

    /// The argument of `ensuring`, as a variable for the result and a Boolean expression.
    fn result_condition(&mut self, written: &'a syntax::Expr, ty: &Type, scope: ScopeId) -> Typed<(VariableId, Expr)> {
        let predicate = Type::Function(vec![ty.clone()], Box::new(Type::Boolean));
        let condition = match written.kind {
            Syntax::Lambda(..) | Syntax::Cases(_) => self.infer(written, Some(&predicate), scope)?,
            _ => self.with_fallback(
                |typer| typer.check(written, &Type::Boolean, scope),
                |typer| typer.check(written, &predicate, scope),
            )?,
        };
        if let ExprKind::Lambda(params, body) = condition.kind {
            let declared = self.variables.read(params[0], written.span).ty;
            let is_wider = self.resolve_head(ty) != Type::Nothing
                && !self.dry_run(|typer| typer.equate(ty, &declared))
                && self.is_subtype(ty, &declared);
            if !is_wider {
                return Ok((params[0], *body));
            }
            // The type that is written for the parameter has no bearing on that of the whole.
            let result = self.variables.generate("result", ty.clone(), written.span);
            let value = self.upcast(self.variables.read(result, written.span), &declared);
            return Ok((result, with_statements(vec![Statement::Let(params[0], value)], *body)));
        }
        let result = self.variables.generate("result", ty.clone(), written.span);
        if self.resolve_head(&condition.ty) == Type::Boolean {
            return Ok((result, condition));
        }
        let args = vec![self.variables.read(result, written.span)];
        Ok((result, condition.wrapped(|function| ExprKind::Apply(function, args), Type::Boolean)))
    }

    /// `claim.holds` is `claim.ensuring(result => result)`.
    pub(in crate::typer) fn holds(&mut self, claim: Expr, span: Span) -> Expr {
        let result = self.variables.generate("holds", Type::Boolean, span);
        let condition = Box::new(self.variables.read(result, span));
        Expr::of(ExprKind::Ensuring { body: Box::new(claim), result, condition }, Type::Boolean, span)
    }

    /// Keeps the contracts of code that may be any Scala, and hides the rest.
    pub(in crate::typer) fn extern_body(
        &mut self,
        body: &'a syntax::Expr,
        declared: Option<Type>,
        scope: ScopeId,
    ) -> Typed<Expr> {
        let ty = match declared {
            Some(ty) => ty,
            None => match self.dry_run(|typer| {
                typer.infer_definition(body, scope).map(|typed| typer.solve(&typed.ty, Preference::Lower))
            }) {
                Ok(ty) => ty,
                Err(_) => Type::Foreign(format!(
                    "the type of `{}`",
                    self.files.text(body.span).lines().next().unwrap_or_default()
                )),
            },
        };
        self.contracts_only(body, &ty, scope)
    }

    /// Whether `subject.name` in `@extern` code is the library's contract, and not a member that has its name.
    fn is_contract_on(&mut self, subject: &'a syntax::Expr, name: &str, site: Site) -> Typed<bool> {
        let name = syntax::Name::new(name, site.span);
        let claim = Expr::of(ExprKind::Hidden, Type::Boolean, subject.span);
        if name.text == "holds" && !self.has_member(&claim, &name, site)? {
            return Ok(false);
        }
        if self.symbols.users_definitions(&name.text) == 0 || self.is_ensuring_of_every_type(&name, site) {
            return Ok(true);
        }
        let classes = self.symbols.local_classes().len();
        let is_users = self.dry_run(|typer| -> Typed<bool> {
            let subject = typer.infer(subject, None, site.scope)?;
            Ok(!typer.terms_of(&subject.ty, &name.text, site.scope)?.is_empty()
                || typer.has_users_extender(&subject, &name, site))
        });
        self.symbols.keep_local_classes(classes);
        is_users
            .map(|is_users| !is_users)
            .or_else(|_| error(site.span, Unsupported::DoubtfulContract { name: name.text }))
    }

    /// Whether the name means the library's `ensuring` here, whatever it is selected from. That is so if the user's
    /// namesakes are all extensions, and none is in scope: those of a companion come after `Predef`'s conversion.
    fn is_ensuring_of_every_type(&mut self, name: &syntax::Name, site: Site) -> bool {
        let is_users_extension = |&id: &FunctionId| {
            let written = self.symbols.function(id).syntax;
            written.name.text == name.text && written.extension.is_some() && self.files.is_users(written.span)
        };
        let extensions = self.symbols.function_ids().filter(is_users_extension).count();
        let any_subject = Expr::of(ExprKind::Hidden, Type::Nothing, site.span);
        name.text == "ensuring"
            && extensions == self.symbols.users_definitions(&name.text)
            && !self.imports_from_predef(site)
            && !self.dry_run(|typer| typer.has_users_extender(&any_subject, name, site))
    }

    /// The contracts of `body`, around a hidden value of type `ty`.
    pub(super) fn contracts_only(&mut self, body: &'a syntax::Expr, ty: &Type, scope: ScopeId) -> Typed<Expr> {
        let site = Site { scope, span: body.span };
        if let Some((inner, arguments)) = as_ensuring(body)
            && self.is_contract_on(inner, "ensuring", site)?
        {
            let inner = self.contracts_only(inner, ty, scope)?;
            return self.postcondition(inner, arguments, None, site);
        }
        let hidden = Expr::of(ExprKind::Hidden, ty.clone(), body.span);
        match &body.kind {
            Syntax::Select(claim, name)
                if name.text == "holds" && *ty == Type::Boolean && self.is_contract_on(claim, "holds", site)? =>
            {
                let claim = self.contracts_only(claim, ty, scope)?;
                Ok(self.holds(claim, body.span))
            }
            // The proof in `claim.holds(proof)` and in `claim because proof` is hidden with the rest of the body.
            Syntax::Apply(function, _)
                if let Syntax::Select(_, name) = &function.kind
                    && name.text == "holds" =>
            {
                self.contracts_only(function, ty, scope)
            }
            Syntax::Apply(function, _)
                if let Syntax::Select(claim, name) = &function.kind
                    && name.text == "because"
                    && self.is_contract_on(claim, "because", site)? =>
            {
                self.contracts_only(claim, ty, scope)
            }
            Syntax::Apply(..) if is_precondition(body) => {
                Ok(with_statements(vec![Statement::Expr(self.infer(body, None, scope)?)], hidden))
            }
            Syntax::Block(statements)
                if let [before @ .., syntax::Statement::Expr(last)] = &statements[..]
                    && as_ensuring(last).is_some()
                    && before.iter().all(runs_no_hidden_code) =>
            {
                let (kept, result) = self.statements(statements, scope, |_| true, LastExpression::Hidden { ty })?;
                Ok(with_statements(kept, result.unwrap_or(hidden)))
            }
            Syntax::Block(statements) => {
                let is_contract = |statement: &syntax::Statement| match statement {
                    syntax::Statement::Expr(expr) => is_precondition(expr),
                    _ => false,
                };
                // The definitions before the last precondition are kept, since it may use them.
                let end = statements.iter().rposition(is_contract).unwrap_or(0);
                let wanted = |at: usize| {
                    is_contract(&statements[at]) || at < end && !matches!(statements[at], syntax::Statement::Expr(_))
                };
                let classes = self.symbols.local_classes().len();
                let (kept, _) = self.statements(statements, scope, wanted, LastExpression::Statement)?;
                self.symbols.keep_local_classes(classes);
                match statements.last() {
                    Some(syntax::Statement::Expr(last)) if as_ensuring(last).is_some() => {
                        error(last.span, ExpressionError::PartialExternPostcondition)
                    }
                    _ => Ok(with_statements(kept, hidden)),
                }
            }
            _ => Ok(hidden),
        }
    }
}

/// Whether the statement is all kept, so that a postcondition after it sees the values that a run would have.
fn runs_no_hidden_code(statement: &syntax::Statement) -> bool {
    match statement {
        syntax::Statement::Expr(expr) => is_precondition(expr),
        syntax::Statement::Function(definition) => definition.kind != FunctionKind::Var,
        syntax::Statement::Destructure(definition) => definition.kind != FunctionKind::Var,
        other => matches!(other, syntax::Statement::Import(_) | syntax::Statement::Alias(_)),
    }
}

fn is_precondition(expr: &syntax::Expr) -> bool {
    let Syntax::Apply(function, _) = &expr.kind else { return false };
    matches!(&function.kind, Syntax::Name(name) | Syntax::Select(_, name) if name.text == "require")
}

/// Whether the expression is `claim.holds`.
pub(in crate::typer) fn is_claim(expr: &Expr) -> bool {
    let ExprKind::Ensuring { result, condition, .. } = &expr.kind else { return false };
    matches!(condition.kind, ExprKind::Variable(read) if read == *result)
}

/// Makes the proof part of the claim's body, after its preconditions.
pub(in crate::typer) fn add_proof(claim: &mut Expr, proof: Expr) {
    match &mut claim.kind {
        ExprKind::Ensuring { body: inner, .. } | ExprKind::Block(_, inner) => add_proof(inner, proof),
        _ => {
            let span = claim.span;
            *claim = Expr::of(ExprKind::Operator(Operator::And, vec![proof, claim.take_out()]), Type::Boolean, span)
        }
    }
}
