//! Types `x = v`, `a(i) = v` and `x += v`.
//!
//! Only an assignment to a `var` stays one in the tree. The others become calls of `update` or of a setter, and
//! `x += v` becomes `x = x + v` with the parts of `x` evaluated once.

use super::with_statements;
use crate::error::{ExpressionError, Unsupported};
use crate::syntax::{self, ExprKind as Syntax, Modifier, Name};
use crate::tree::{Expr, ExprKind, FunctionKind, Owner, Statement, Type};
use crate::typer::calls::{ArgumentValue, CallArgument, Usage};
use crate::typer::names::FoundTerms;
use crate::typer::symbols::{Prefix, TermSymbol};
use crate::typer::{Site, Typed, Typer, error};

impl<'a> Typer<'a> {
    pub(super) fn assignment(&mut self, target: &'a syntax::Expr, value: &'a syntax::Expr, site: Site) -> Typed<Expr> {
        let written = || CallArgument { name: None, value: ArgumentValue::Written(value) };
        if let Syntax::Apply(container, indices) = &target.kind {
            let container = self.infer(container, None, site.scope)?;
            let args = CallArgument::written(indices).into_iter().chain([written()]).collect();
            return self.call_method(container, "update", Some(args), site);
        }
        let typed = self.infer(target, None, site.scope)?;
        if self.is_assignable(&typed) {
            let value = self.check(value, &typed.ty, site.scope)?;
            return Ok(assign(typed, value, site));
        }
        if let Syntax::Select(receiver, name) = &target.kind {
            let receiver = self.infer(receiver, None, site.scope)?;
            let setter = format!("{}_=", name.text);
            if self.term_member(&Prefix::Value(receiver.clone()), &setter, site)?.is_some() {
                return self.call_method(receiver, &setter, Some(vec![written()]), site);
            }
        }
        if let Syntax::Name(name) = &target.kind
            && let Some(getter) = self.lookup::<FoundTerms>(&name.text, site)?
        {
            // The setter belongs to the same value as the getter, whatever else has its name here.
            let setter = Name::new(format!("{}_=", name.text), name.span);
            let found = match getter.receiver {
                Some(receiver) => self.term_member(&Prefix::Value(receiver), &setter.text, site)?,
                None => self.lookup::<FoundTerms>(&setter.text, site)?.filter(|found| {
                    let is_local = |term: TermSymbol| {
                        term.as_function().is_none_or(|function| self.symbols.function(function).owner == Owner::Local)
                    };
                    found.receiver.is_none() && is_local(found.terms[0]) == is_local(getter.terms[0])
                }),
            };
            if let Some(found) = found {
                return self.apply_found(found, &setter, &Usage::of(vec![written()], site));
            }
        }
        self.not_assignable(target)
    }

    fn not_assignable(&self, target: &syntax::Expr) -> Typed<Expr> {
        match &target.kind {
            Syntax::Name(name) | Syntax::Select(_, name) => {
                error(target.span, ExpressionError::NotAVar { name: name.text.clone() })
            }
            _ => error(target.span, ExpressionError::NotAssignable),
        }
    }

    fn is_assignable(&self, target: &Expr) -> bool {
        match &target.kind {
            ExprKind::Variable(variable) => self.variables[*variable].mutable,
            ExprKind::Field(_, class, index) => self.symbols.field_syntax(*class, *index).modifiers.has(Modifier::Var),
            ExprKind::Call(call) => self.symbols.function(call.function).syntax.kind == FunctionKind::Var,
            _ => false,
        }
    }

    /// `target op= value`, where the target has no member of that name. Its parts are evaluated once.
    pub(in crate::typer) fn compound_assignment(
        &mut self,
        target: &'a syntax::Expr,
        mut typed: Expr,
        name: &Name,
        usage: &Usage<'a>,
    ) -> Typed<Expr> {
        let site = usage.site;
        let operator = Name::new(&name.text[..name.text.len() - 1], name.span);
        let mut statements = Vec::new();
        if let Syntax::Apply(container, indices) = &target.kind {
            let mut container = self.infer(container, None, site.scope)?;
            self.evaluate_once(&mut container, &mut statements);
            let mut args = Vec::new();
            for syntax::Argument { name, value } in &indices.args {
                let mut index = self.infer(value, None, site.scope)?;
                self.bind_to_temporary(&mut index, &mut statements);
                args.push(CallArgument { name: name.as_ref(), value: ArgumentValue::Typed(index) });
            }
            // scalac adapts each index to `apply` first, and keeps what comes of that.
            let conversions = self.definition.conversions();
            let current = self.call_method(container.clone(), "apply", Some(args.clone()), site)?;
            let is_delayed = |arg: &Expr| matches!(&arg.kind, ExprKind::Lambda(params, _) if params.is_empty());
            if self.definition.conversions() > conversions
                || matches!(&current.kind, ExprKind::Call(call) if call.args.iter().any(is_delayed))
            {
                return error(target.span, Unsupported::AdaptedIndex);
            }
            args.push(CallArgument::typed(self.select(
                current,
                &operator,
                &Usage { expected: None, ..usage.clone() },
            )?));
            return Ok(with_statements(statements, self.call_method(container, "update", Some(args), site)?));
        }
        if !self.is_assignable(&typed) {
            return self.not_assignable(target);
        }
        if let ExprKind::Field(receiver, ..) | ExprKind::Call(crate::tree::Call { receiver: Some(receiver), .. }) =
            &mut typed.kind
        {
            self.evaluate_once(receiver, &mut statements);
        }
        let value =
            self.select(typed.clone(), &operator, &Usage { expected: Some(typed.ty.clone()), ..usage.clone() })?;
        let value = self.coerce(value, &typed.ty, site.scope)?;
        Ok(with_statements(statements, assign(typed, value, site)))
    }

    /// A path of immutable fields may be read twice, which spares an alias.
    fn evaluate_once(&mut self, value: &mut Expr, statements: &mut Vec<Statement>) {
        match &mut value.kind {
            ExprKind::Field(inner, class, index)
                if !self.symbols.field_syntax(*class, *index).modifiers.has(Modifier::Var) =>
            {
                self.evaluate_once(inner, statements);
            }
            ExprKind::Upcast(inner) | ExprKind::Project(inner, _) => self.evaluate_once(inner, statements),
            _ => {
                self.bind_to_temporary(value, statements);
            }
        }
    }
}

fn assign(target: Expr, value: Expr, site: Site) -> Expr {
    Expr::of(ExprKind::Assign(Box::new(target), Box::new(value)), Type::Unit, site.span)
}
