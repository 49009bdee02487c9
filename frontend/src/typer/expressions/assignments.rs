//! `x = v`, `a(i) = v` and `x += v`.

use super::with_statements;
use crate::error::ExpressionError;
use crate::syntax::{self, ExprKind as Syntax, Name};
use crate::tree::{Expr, ExprKind, FunctionKind, Statement, Type};
use crate::typer::calls::{Argument, Source, Use};
use crate::typer::symbols::Prefix;
use crate::typer::{Place, Typed, Typer, error};

impl<'a> Typer<'a> {
    pub(super) fn assignment(
        &mut self,
        target: &'a syntax::Expr,
        value: &'a syntax::Expr,
        place: Place,
    ) -> Typed<Expr> {
        let written = || Argument { name: None, source: Source::Written(value) };
        if let Syntax::Apply(container, indices) = &target.kind {
            let container = self.infer(container, None, place.scope)?;
            let args = Argument::written(indices).into_iter().chain([written()]).collect();
            return self.call_method(container, "update", Some(args), place);
        }
        let typed = self.infer(target, None, place.scope)?;
        if self.is_assignable(&typed) {
            let value = self.check(value, &typed.ty, place.scope)?;
            return Ok(assign(typed, value, place));
        }
        if let Syntax::Select(receiver, name) = &target.kind {
            let (receiver, setter) = (self.infer(receiver, None, place.scope)?, format!("{}_=", name.text));
            if self.term_member(&Prefix::Value(receiver.clone()), &setter, place)?.is_some() {
                return self.call_method(receiver, &setter, Some(vec![written()]), place);
            }
        }
        if let Syntax::Name(name) = &target.kind
            && let setter = Name::new(format!("{}_=", name.text), name.span)
            && let Some(found) = self.lookup(&setter.text, place)?
        {
            return self.apply_found(found, &setter, &Use::of(vec![written()], place));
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
            ExprKind::Variable(variable) => self.variables[variable.0 as usize].mutable,
            ExprKind::Field(_, class, index) => self.field_syntax(*class, *index).modifiers.has("var"),
            ExprKind::Call(call) => self.function(call.function).syntax.kind == FunctionKind::Var,
            _ => false,
        }
    }

    /// `target op= value`, where the target has no member of that name. Its parts are evaluated once.
    pub(in crate::typer) fn compound_assignment(
        &mut self,
        target: &'a syntax::Expr,
        mut typed: Expr,
        name: &Name,
        usage: &Use<'a>,
    ) -> Typed<Expr> {
        let (place, operator) = (usage.place, Name::new(&name.text[..name.text.len() - 1], name.span));
        let mut statements = Vec::new();
        if let Syntax::Apply(container, indices) = &target.kind {
            let mut container = self.infer(container, None, place.scope)?;
            self.evaluate_once(&mut container, &mut statements);
            let mut args = Vec::new();
            for index in &indices.args {
                let mut index = self.infer(&index.value, None, place.scope)?;
                self.spill(&mut index, &mut statements);
                args.push(Argument::typed(index));
            }
            let current = self.call_method(container.clone(), "apply", Some(args.clone()), place)?;
            args.push(Argument::typed(self.select(current, &operator, &Use { expected: None, ..usage.clone() })?));
            return Ok(with_statements(statements, self.call_method(container, "update", Some(args), place)?));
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
            self.select(typed.clone(), &operator, &Use { expected: Some(typed.ty.clone()), ..usage.clone() })?;
        let value = self.coerce(value, &typed.ty, place.scope)?;
        Ok(with_statements(statements, assign(typed, value, place)))
    }

    /// A path of immutable fields may be read twice, which spares an alias.
    fn evaluate_once(&mut self, value: &mut Expr, statements: &mut Vec<Statement>) {
        match &mut value.kind {
            ExprKind::Field(inner, class, index) if !self.field_syntax(*class, *index).modifiers.has("var") => {
                self.evaluate_once(inner, statements);
            }
            ExprKind::Upcast(inner) | ExprKind::Project(inner, _) => self.evaluate_once(inner, statements),
            _ => self.spill(value, statements),
        }
    }
}

fn assign(target: Expr, value: Expr, place: Place) -> Expr {
    Expr::of(ExprKind::Assign(Box::new(target), Box::new(value)), Type::Unit, place.span)
}
