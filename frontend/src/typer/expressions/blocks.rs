//! Types blocks, and the values, functions and classes that they define.
//!
//! All of a block's names are entered first, since a local function is visible in the whole block. A local value stays
//! undefined until its definition is reached, which is how a use before that is caught.

use super::with_statements;
use crate::error::DefinitionError;
use crate::syntax::{self, Modifier, Statement as Syntax};
use crate::tree::walk::plain;
use crate::tree::{Annotation, Call, ClassId, Expr, ExprKind, FunctionId, FunctionKind, Statement, Type, VariableId};
use crate::typer::definitions::refuse_ignored_value;
use crate::typer::names::Container;
use crate::typer::symbols::{ScopeId, TermSymbol};
use crate::typer::types::Decorations;
use crate::typer::{Site, Typed, Typer, error};

/// What becomes of an expression that ends a block.
#[derive(Clone, Copy)]
pub(super) enum LastExpression<'t> {
    Result {
        expected: Option<&'t Type>,
    },
    Statement,
    /// It is the result of `@extern` code, of which only the contracts are kept.
    Hidden {
        ty: &'t Type,
    },
}

impl<'a> Typer<'a> {
    pub(super) fn block(&mut self, statements: &'a [Syntax], expected: Option<&Type>, site: Site) -> Typed<Expr> {
        let (typed, result) = self.statements(statements, site.scope, |_| true, LastExpression::Result { expected })?;
        let result = result.unwrap_or(Expr::unit_at(site.span));
        Ok(if typed.is_empty() { result } else { Expr { span: site.span, ..with_statements(typed, result) } })
    }

    /// Types the statements whose positions are `wanted`, and gives the result of the block apart from them.
    pub(super) fn statements(
        &mut self,
        statements: &'a [Syntax],
        outer: ScopeId,
        wanted: impl Fn(usize) -> bool,
        last: LastExpression,
    ) -> Typed<(Vec<Statement>, Option<Expr>)> {
        let block = self.scopes.add_local(outer);
        let entered = self.enter_statements(statements, Container::Block(block), block);
        // A local function may use the values before it, so it cannot be called until those are defined.
        let mut last_value_end = 0;
        for (statement, (_, term)) in statements.iter().zip(&entered) {
            match (statement, term) {
                (_, Some(TermSymbol::Function(function))) => {
                    self.symbols.function_mut(*function).usable_from = last_value_end
                }
                (Syntax::Function(value), _) => last_value_end = value.span.end,
                (Syntax::Destructure(definition), _) => last_value_end = definition.value.span.end,
                _ => {}
            }
        }
        let mut typed = Vec::new();
        let mut value = None;
        let picked = statements.iter().zip(entered).enumerate().filter(|(at, _)| wanted(*at));
        self.each_despite_errors(picked, |typer, (at, (statement, (scope, term)))| {
            match (statement, term, last) {
                (_, Some(term), _) if typer.is_ignored(term) => {}
                (_, Some(TermSymbol::Function(function)), _) => {
                    typer.result_type(function)?;
                    typer.body(function)?;
                    typed.push(Statement::Function(function));
                }
                (_, Some(TermSymbol::Constructor(class)), _) => typer.complete_local_class(class)?,
                (Syntax::Function(value), ..) => typed.extend(typer.local_value(value, scope, block)?),
                (Syntax::Destructure(definition), ..) => typed.push(typer.destructure(definition, scope, block)?),
                (Syntax::Expr(result), _, LastExpression::Result { expected }) if at + 1 == statements.len() => {
                    let result = typer.infer(result, expected, scope)?;
                    value = Some(match expected {
                        Some(expected) if statements.iter().any(may_add_implicits) => {
                            typer.convert_inside(result, expected, scope)?
                        }
                        _ => result,
                    });
                }
                (Syntax::Expr(result), _, LastExpression::Hidden { ty }) if at + 1 == statements.len() => {
                    value = Some(typer.contracts_only(result, ty, scope)?);
                }
                (Syntax::Expr(expr), ..) => typed.push(Statement::Expr(typer.infer_alone(expr, scope)?)),
                (
                    Syntax::Import(_) | Syntax::Export(_) | Syntax::Alias(_) | Syntax::Package(..) | Syntax::Class(_),
                    ..,
                ) => {}
            }
            Ok(())
        })?;
        Ok((typed, value))
    }

    /// Converts the result of a block while the block's own implicits are in scope. A mismatch is left to the caller,
    /// for whom the type may be only a hint.
    fn convert_inside(&mut self, result: Expr, expected: &Type, scope: ScopeId) -> Typed<Expr> {
        if self.dry_run(|typer| typer.is_subtype(&result.ty, expected)) || self.resolve_head(expected) == Type::Unit {
            return Ok(result);
        }
        match self.attempt(|typer| typer.coerce(result.clone(), expected, scope)) {
            Err(mismatch) if !mismatch.problem.is_final() => Ok(result),
            outcome => outcome,
        }
    }

    fn local_value(&mut self, value: &'a syntax::Function, scope: ScopeId, block: ScopeId) -> Typed<Option<Statement>> {
        let annotations = self.resolve_annotations(&value.modifiers, scope)?;
        if annotations.has(Annotation::Ignore) {
            refuse_ignored_value(value)?;
            return Ok(None);
        }
        let Some(body) = &value.body else {
            return error(value.name.span, DefinitionError::MissingValue { name: value.name.text.clone() });
        };
        let declared = value
            .result
            .as_ref()
            .map(|ty| self.written_type(ty, scope, Decorations::Keep(Some(&value.name))))
            .transpose()?;
        let expected = declared.as_ref().map(plain);
        let typed = match &expected {
            _ if annotations.has(Annotation::Extern) => {
                let function = self.new_function(value, Container::Block(block), scope);
                let call = Call::of(function, Vec::new(), Vec::new());
                let call = Expr::of(ExprKind::Call(call), self.result_type(function)?, body.span);
                with_statements(vec![Statement::Function(function)], call)
            }
            Some(ty) => self.check(body, ty, scope)?,
            None => self.infer_definition(body, scope)?,
        };
        let id = self.variables.declare(&value.name, declared.unwrap_or_else(|| typed.ty.clone()));
        self.variables[id].mutable = value.kind == FunctionKind::Var;
        self.variables[id].annotations = annotations;
        self.define(block, &value.name, id, value.modifiers.has(Modifier::Implicit));
        Ok(Some(Statement::Let(id, typed)))
    }

    /// Replaces the undefined entry for a local value by its variable.
    fn define(&mut self, block: ScopeId, name: &'a syntax::Name, variable: VariableId, implicit: bool) {
        let members = self.members_mut(Container::Block(block));
        members.terms.remove(name.text.as_str());
        members.add(&name.text, TermSymbol::Variable(variable));
        if implicit {
            members.add_implicit(&name.text, TermSymbol::Variable(variable));
        }
    }

    fn destructure(&mut self, definition: &'a syntax::Destructure, scope: ScopeId, block: ScopeId) -> Typed<Statement> {
        let annotations = self.resolve_annotations(&definition.modifiers, scope)?;
        let value = self.infer_definition(&definition.value, scope)?;
        let binders = self.scopes.add_local(scope);
        let pattern = self.pattern(&definition.pattern, &value.ty, scope, binders)?;
        for name in definition.pattern.binders() {
            if let [TermSymbol::Variable(variable)] = self.scopes.local_members_mut(binders).terms_named(&name.text)[..]
            {
                self.variables[variable].annotations = annotations.clone();
                self.define(block, name, variable, false);
            }
        }
        Ok(Statement::Destructure(pattern, value))
    }

    /// Types a local class where it stands, while the values after it are still undefined.
    fn complete_local_class(&mut self, class: ClassId) -> Typed<()> {
        self.initialiser(class)?;
        for function in self.symbols.class(class).functions.clone() {
            if !self.is_ignored(TermSymbol::Function(function)) {
                self.result_type(function)?;
                self.body(function)?;
                self.note_refined_member(class, function)?;
            }
        }
        Ok(())
    }

    /// Where the tree has only the parent of a local class, scalac remembers the narrower types of its members.
    fn note_refined_member(&mut self, class: ClassId, member: FunctionId) -> Typed<()> {
        let Some(&overridden) = self.overridden(member)?.first() else { return Ok(()) };
        let type_args: Vec<Type> = self.signature(member)?.type_params.iter().copied().map(Type::Param).collect();
        let promised = self.member_result(class, overridden, &type_args)?;
        if self.result_type(member)? != promised {
            self.note_inexact(&promised);
        }
        Ok(())
    }

    pub(super) fn anonymous_instance(&mut self, syntax: &'a syntax::Class, site: Site) -> Typed<Expr> {
        let block = self.scopes.add_local(site.scope);
        let class = self.new_class(syntax, Container::Block(block), block);
        self.complete_local_class(class)?;
        let instance = Expr::of(ExprKind::New(Vec::new()), self.symbols.own_type(class), site.span);
        Ok(match &self.ancestry(class)?.parents[..] {
            [(parent, _)] => self.upcast(instance, parent),
            _ => instance,
        })
    }
}

fn may_add_implicits(statement: &Syntax) -> bool {
    match statement {
        Syntax::Import(_) | Syntax::Export(_) => true,
        Syntax::Function(function) => function.modifiers.has(Modifier::Implicit),
        Syntax::Class(class) => class.modifiers.has(Modifier::Implicit),
        Syntax::Destructure(_) | Syntax::Expr(_) | Syntax::Alias(_) | Syntax::Package(..) => false,
    }
}
