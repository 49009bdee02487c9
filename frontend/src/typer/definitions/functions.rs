//! Works out the signature, the result type and the body of a function.
//!
//! A call needs only the first two. The body is typed early only if the result type must be inferred from it, and that
//! is why a recursive function needs a written one.

use std::rc::Rc;

use ferritic_source::Located;

use crate::error::{DefinitionError, Error, from_syntax, located};
use crate::syntax::{self, Modifier, TypeKind};
use crate::tree::walk::plain;
use crate::tree::{Annotation, Annotations, Expr, FunctionId, FunctionKind, LibraryClass, Owner, Type, TypeParamId};
use crate::typer::names::Container;
use crate::typer::symbols::{
    FunctionSymbol, MethodSignature, Parameter, ParameterList, Passing, ScopeId, TermSymbol, depends_on_itself,
};
use crate::typer::types::Decorations;
use crate::typer::{Typed, Typer, error};

impl<'a> Typer<'a> {
    pub(in crate::typer) fn signature(&mut self, id: FunctionId) -> Typed<Rc<MethodSignature<'a>>> {
        let &FunctionSymbol { syntax, outer, .. } = self.symbols.function(id);
        self.compute_once(
            |typer| &mut typer.symbols.function_mut(id).signature,
            outer,
            depends_on_itself(&syntax.name),
            |typer| {
                let annotations = typer.function_annotations(id)?;
                let (header, type_params) = typer.enter_type_params(&syntax.type_params, outer);
                let signature = typer.parameters(&syntax.params, type_params, header, &annotations)?;
                typer.scopes[signature.scope].function = Some(id);
                Ok(Rc::new(signature))
            },
        )
    }

    pub(super) fn parameters(
        &mut self,
        written: &'a [syntax::ParamList],
        mut type_params: Vec<TypeParamId>,
        header: ScopeId,
        of_definition: &Annotations,
    ) -> Typed<MethodSignature<'a>> {
        let is_extern = of_definition.has(Annotation::Extern);
        let scope = self.scopes.add_local(header);
        let mut lists = Vec::new();
        let mut hidden = Vec::new();
        for list in written {
            let mut params = Vec::new();
            for syntax in &list.params {
                let annotations = self.resolve_annotations(&syntax.modifiers, header)?;
                let (written, passing) = parameter_type(syntax);
                let ty = self.type_or_foreign(
                    written,
                    scope,
                    Decorations::Drop,
                    is_extern || annotations.has(Annotation::Extern),
                )?;
                let ty = self.generalise(&ty, &mut hidden)?;
                let held = self.passed_type(ty.clone(), passing, of_definition.intrinsic.is_none());
                let variable = self.variables.declare(&syntax.name, held);
                self.variables[variable].annotations = annotations;
                if passing == Passing::ByName {
                    self.variables.mark_by_name(variable);
                }
                let implicit = list.implicit || syntax.modifiers.has(Modifier::Implicit);
                self.add_term_or_implicit(
                    Container::Block(scope),
                    &syntax.name,
                    TermSymbol::Variable(variable),
                    implicit,
                );
                params.push(Parameter { syntax, variable, ty, passing });
            }
            lists.push(ParameterList { syntax: list, params });
        }
        type_params.splice(0..0, hidden);
        Ok(MethodSignature { type_params, lists, header, scope })
    }

    /// The type of a parameter with its indices and refinements.
    pub(super) fn decorated_parameter(&mut self, param: &Parameter<'a>, scope: ScopeId) -> Typed<Type> {
        let ty = self.decorated(parameter_type(param.syntax).0, &param.ty, &param.syntax.name, scope)?;
        Ok(self.passed_type(ty, param.passing, self.takes_sequence(param)))
    }

    fn passed_type(&mut self, ty: Type, passing: Passing, packs_repeated: bool) -> Type {
        match passing {
            Passing::ByName => Type::Function(Vec::new(), Box::new(ty)),
            Passing::Repeated if packs_repeated => self.repeated(ty),
            Passing::Repeated | Passing::ByValue => ty,
        }
    }

    /// Whether it is a repeated parameter that gets a `Seq`. The library's primitives take the items as they are.
    pub(in crate::typer) fn takes_sequence(&self, param: &Parameter<'a>) -> bool {
        param.passing == Passing::Repeated && plain(&self.variables[param.variable].ty) != param.ty
    }

    pub(in crate::typer) fn repeated(&mut self, element: Type) -> Type {
        Type::Class(self.library_class(LibraryClass::Seq), vec![element])
    }

    /// Reads again, with its indices and refinements, the written type that was found to be `plain_type`.
    fn decorated(
        &mut self,
        written: &'a syntax::Type,
        plain_type: &Type,
        name: &'a syntax::Name,
        scope: ScopeId,
    ) -> Typed<Type> {
        if self.plain_type(written, scope).is_err() || plain_type.contains(&|part| matches!(part, Type::Foreign(_))) {
            return Ok(plain_type.clone());
        }
        let ty = self.written_type(written, scope, Decorations::Keep(Some(name)))?;
        self.equate(&plain(&ty), plain_type);
        Ok(ty)
    }

    /// Gives the parameters their indices and refinements, and returns the result type with its own.
    pub(in crate::typer) fn decorated_signature(&mut self, id: FunctionId) -> Typed<Type> {
        let signature = self.signature(id)?;
        let result = self.result_type(id)?;
        let syntax = self.symbols.function(id).syntax;
        self.independently(signature.scope, |typer| {
            for param in signature.params() {
                typer.variables[param.variable].ty = typer.decorated_parameter(param, signature.scope)?;
            }
            syntax
                .result
                .as_ref()
                .map_or(Ok(result.clone()), |written| typer.decorated(written, &result, &syntax.name, signature.scope))
        })
    }

    /// The result type if it is written, or taken from an overridden member.
    pub(in crate::typer) fn declared_result(&mut self, id: FunctionId) -> Typed<Option<Type>> {
        if let Some(written) = &self.symbols.function(id).syntax.result {
            let scope = self.signature(id)?.scope;
            let is_extern = self.function_annotations(id)?.has(Annotation::Extern);
            return self.type_or_foreign(written, scope, Decorations::Drop, is_extern).map(Some);
        }
        let (Owner::Class(class), Some(&overridden)) = (self.symbols.function(id).owner, self.overridden(id)?.first())
        else {
            return Ok(None);
        };
        let type_args = self.signature(id)?.type_params.iter().copied().map(Type::Param).collect::<Vec<_>>();
        let inherited = self.member_result(class, overridden, &type_args)?;
        // A constant keeps its own type, and in Scala 2 so does every member.
        let syntax::Function { modifiers, span, .. } = self.symbols.function(id).syntax;
        let may_be_narrower = inherited.contains(&|part| matches!(part, Type::Any | Type::Class(..)));
        if modifiers.has(Modifier::Val) && (modifiers.has(Modifier::Final) || modifiers.has(Modifier::Inline))
            || may_be_narrower && self.files.is_scala_2(*span)
        {
            self.note_inexact(&inherited);
        }
        Ok(Some(inherited))
    }

    pub(in crate::typer) fn result_type(&mut self, id: FunctionId) -> Typed<Type> {
        let &FunctionSymbol { syntax, outer, .. } = self.symbols.function(id);
        self.compute_once(
            |typer| &mut typer.symbols.function_mut(id).result,
            outer,
            needs_a_type(syntax),
            |typer| {
                match (typer.declared_result(id)?, &syntax.body) {
                    (Some(declared), _) if !typer.constraints.has_open_parts(&declared) => return Ok(declared),
                    (Some(declared), None) => return typer.without_unknown_members(&declared, syntax.name.span),
                    _ => {}
                }
                let body = typer.body(id)?;
                let ty = body.as_ref().as_ref().map_or(Type::Unit, |body| body.ty.clone());
                let ty = typer.without_unknown_members(&ty, syntax.name.span)?;
                typer.refuse_wildcard_in_result(id, &ty)?;
                typer.within_size(ty, syntax.name.span)
            },
        )
    }

    pub(in crate::typer) fn body(&mut self, id: FunctionId) -> Typed<Rc<Option<Expr>>> {
        let syntax = self.symbols.function(id).syntax;
        let scope = self.signature(id)?.scope;
        self.compute_once(
            |typer| &mut typer.symbols.function_mut(id).body,
            scope,
            needs_a_type(syntax),
            |typer| {
                let annotations = typer.function_annotations(id)?;
                let body = match &syntax.body {
                    _ if annotations.intrinsic.is_some() => return Ok(Rc::new(None)),
                    None if matches!(typer.symbols.function(id).owner, Owner::Class(_)) => return Ok(Rc::new(None)),
                    None => {
                        return error(
                            syntax.name.span,
                            DefinitionError::MissingBody { name: syntax.name.text.clone() },
                        );
                    }
                    Some(body) => typer.files.parse_body(body).map_err(from_syntax)?,
                };
                let typed = match typer.declared_result(id)? {
                    declared if annotations.has(Annotation::Extern) => typer.extern_body(body, declared, scope)?,
                    Some(declared) => typer.check(body, &declared, scope)?,
                    None => typer.infer_definition(body, scope)?,
                };
                Ok(Rc::new(Some(typed)))
            },
        )
    }
}

fn needs_a_type(syntax: &syntax::Function) -> impl FnOnce() -> Located<Error> {
    || {
        let name = syntax.name.text.clone();
        let problem = match syntax.kind {
            FunctionKind::Def => DefinitionError::UntypedRecursiveMethod { name },
            _ => DefinitionError::UntypedRecursiveValue { name },
        };
        located(syntax.name.span, problem)
    }
}

fn parameter_type(param: &syntax::Param) -> (&syntax::Type, Passing) {
    let ty = param.ty.as_ref().expect("only a function literal has parameters with no type");
    match &ty.kind {
        TypeKind::ByName(inner) => (inner, Passing::ByName),
        TypeKind::Repeated(inner) => (inner, Passing::Repeated),
        _ if param.modifiers.has(Modifier::Inline) => (ty, Passing::ByName),
        _ => (ty, Passing::ByValue),
    }
}
