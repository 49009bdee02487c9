//! Types the expressions that Scala turns into something like a function, because of the expected type.
//!
//! Where `A ?=> B` is expected, any expression becomes a function of an implicit `A`. Where a class with one abstract
//! method is expected, a function literal becomes an instance of an anonymous subclass.

use super::with_statements;
use crate::error::CallError;
use crate::syntax::{self, ArgumentStyle, Arguments, ClassForm, Modifier, Modifiers, Name, Param, ParamList};
use crate::tree::{Expr, ExprKind, FunctionId, FunctionKind, LibraryClass, Statement, Type};
use crate::typer::calls::Usage;
use crate::typer::names::Container;
use crate::typer::symbols::Passing;
use crate::typer::symbols::{ScopeId, TermSymbol, TypeSymbol};
use crate::typer::types::Preference;
use crate::typer::{Site, Typed, Typer, error};

impl<'a> Typer<'a> {
    /// The parameter and result of `A ?=> B`, which the library defines as an opaque `A => B`.
    pub(in crate::typer) fn context_function(&self, ty: &Type) -> Option<(Type, Type)> {
        match self.constraints.follow(ty) {
            Type::Class(class, args) if self.symbols.is_library_class(*class, LibraryClass::ContextFunction) => {
                Some((args[0].clone(), args[1].clone()))
            }
            _ => None,
        }
    }

    pub(super) fn abstract_context(
        &mut self,
        expr: &'a syntax::Expr,
        ty: &Type,
        (context, result): (Type, Type),
        scope: ScopeId,
    ) -> Typed<Expr> {
        let variable = self.variables.generate("context", context, expr.span);
        let scope = self.scopes.add_local(scope);
        self.members_mut(Container::Block(scope)).add_implicit("context", TermSymbol::Variable(variable));
        let body = self.check(expr, &result, scope)?;
        Ok(self.lambda_of(vec![variable], body, expr.span).wrapped(ExprKind::Upcast, ty.clone()))
    }

    pub(in crate::typer) fn apply_context(
        &mut self,
        value: Expr,
        (context, result): (Type, Type),
        usage: &Usage<'a>,
    ) -> Typed<Expr> {
        let function = value.wrapped(ExprKind::Upcast, Type::Function(vec![context.clone()], Box::new(result.clone())));
        if usage.lists.first().is_some_and(|list| list.style == ArgumentStyle::Using) {
            return self.apply_value(function, usage);
        }
        let Some(argument) = self.implicit_value(&context, Passing::ByValue, usage.site)? else {
            return error(function.span, CallError::NoContext { ty: self.show(&context) });
        };
        self.apply_value(function.wrapped(|function| ExprKind::Apply(function, vec![argument]), result), usage)
    }

    /// Like [`Typer::expected_function`], but a class that a function can implement counts too.
    pub(in crate::typer) fn expected_function_or_method(
        &mut self,
        expected: Option<&Type>,
    ) -> Option<(Vec<Type>, Type)> {
        let method = self.single_method(expected?).map(|(_, function)| function);
        self.expected_function(method.as_ref().or(expected))
    }

    /// The one abstract method of a class that a function can implement, with its type as a function.
    pub(in crate::typer) fn single_method(&mut self, ty: &Type) -> Option<(FunctionId, Type)> {
        let Type::Class(class, _) = self.resolve_head(ty) else { return None };
        let syntax = self.symbols.class(class).syntax;
        let takes_arguments = syntax.params.len() > 1 || syntax.params.iter().any(|list| !list.params.is_empty());
        if takes_arguments || syntax.modifiers.has(Modifier::Sealed) || syntax.modifiers.has(Modifier::Final) {
            return None;
        }
        let mut methods = Vec::new();
        for base in self.classes_of(ty) {
            for function in self.symbols.class(base).functions.clone() {
                let versions = self.versions_of(class, TermSymbol::Function(function)).ok()?;
                if versions.first() == Some(&(base, TermSymbol::Function(function)))
                    && versions.into_iter().all(|(_, term)| self.is_abstract(term))
                {
                    methods.push(function);
                }
            }
        }
        let [method] = methods[..] else { return None };
        let instance = self
            .instantiate(TermSymbol::Function(method), Some(ty), Vec::new(), self.symbols.function(method).syntax.span)
            .ok()?;
        let ([list], []) = (&instance.signature.lists[..], &instance.type_args[..]) else { return None };
        if list.syntax.implicit || list.params.iter().any(|param| param.passing != Passing::ByValue) {
            return None;
        }
        let params = list.params.iter().map(|param| param.ty.clone()).collect();
        Some((
            method,
            Type::Function(params, Box::new(self.result_type(method).ok()?)).with_params(&instance.substitution),
        ))
    }

    /// `{ val f = literal; new Class { def method(..) = f(..) } }`
    pub(in crate::typer) fn implement(
        &mut self,
        ty: &Type,
        method: FunctionId,
        literal: Expr,
        Site { scope, span }: Site,
    ) -> Typed<Expr> {
        const NAMES: [&str; 2] = ["class$", "function$"];
        let [class_name, value_name] = NAMES.map(|text| Name::generated(text, span));
        let class = self.solve(ty, Preference::Lower);
        let function = self.solve(&literal.ty, Preference::Lower);
        let variable = self.variables.generate("function", function.clone(), span);
        let scope = self.scopes.add_local(scope);
        let params = function.inner_types().count() - 1;
        let names: Vec<Name> = (0..params).map(|at| Name::generated(format!("x${at}"), span)).collect();
        let params =
            names.iter().map(|name| Param::new(name.clone(), Some(syntax::Type::named(name.clone(), Vec::new()))));
        let arguments =
            Arguments::positional(ArgumentStyle::Plain, names.iter().cloned().map(syntax::Expr::name).collect());
        let definition = syntax::Function {
            params: vec![ParamList { implicit: false, using: false, params: params.collect() }],
            body: Some(syntax::Expr::name(value_name).apply(arguments, span)),
            ..syntax::Function::new(
                Modifiers::default(),
                FunctionKind::Def,
                Name::new(&self.symbols.function(method).syntax.name.text, span),
                span,
            )
        };
        let anonymous = self.files.keep_class(syntax::Class {
            parents: vec![syntax::Parent { ty: syntax::Type::named(class_name, Vec::new()), args: Vec::new() }],
            body: vec![syntax::Statement::Function(Box::new(definition))],
            ..syntax::Class::new(
                Modifiers::of(&[Modifier::Anonymous]),
                ClassForm::Class,
                Name::new("anonymous", span),
                span,
            )
        });
        let members = self.members_mut(Container::Block(scope));
        members.types.insert(NAMES[0], TypeSymbol::Known(class));
        members.add(NAMES[1], TermSymbol::Variable(variable));
        if let [syntax::Statement::Function(definition)] = &anonymous.body[..] {
            let names = definition.params[0].params.iter().map(|param| param.name.text.as_str());
            members.types.extend(names.zip(function.inner_types().cloned().map(TypeSymbol::Known)));
        }
        let instance = self.anonymous_instance(anonymous, Site { scope, span })?;
        Ok(with_statements(vec![Statement::Let(variable, literal)], instance))
    }
}
