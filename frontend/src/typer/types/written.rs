//! The meaning of a type that the user wrote.

use std::sync::Arc;

use ferritic_source::Span;

use crate::error::{NameKind, TypeError, Unsupported};
use crate::limits;
use crate::syntax::{self, Name, TypeKind};
use crate::tree::walk::plain;
use crate::tree::{Annotation, ClassId, Embedded, Expr, Intrinsic, Type, TypeParamId};
use crate::typer::expressions::test;
use crate::typer::names::Container;
use crate::typer::symbols::{AliasId, Prefix, ScopeId, TermSymbol, TypeSymbol};
use crate::typer::{Site, Typed, Typer, error};

/// What to do with the indices, refinements and wildcards in a type.
#[derive(Clone, Copy)]
pub enum Decorations<'a> {
    /// Scala's typing needs none, and leaving them out lets them mention the definition that they are part of.
    Drop,
    /// Keep them. A refinement with no binder speaks of the value of this name.
    Keep(Option<&'a Name>),
    /// Drop them, and make each wildcard an unknown.
    Pattern,
}

impl<'a> Typer<'a> {
    pub(in crate::typer) fn plain_type(&mut self, ty: &'a syntax::Type, scope: ScopeId) -> Typed<Type> {
        self.written_type(ty, scope, Decorations::Drop)
    }

    pub(in crate::typer) fn written_type(
        &mut self,
        ty: &'a syntax::Type,
        scope: ScopeId,
        decorations: Decorations<'a>,
    ) -> Typed<Type> {
        let each = |typer: &mut Self, types: &'a [syntax::Type]| -> Typed<Vec<Type>> {
            types.iter().map(|ty| typer.written_type(ty, scope, decorations)).collect()
        };
        match &ty.kind {
            TypeKind::Named(path, args) => {
                // In a pattern, a type argument in lower case is a variable.
                let is_variable = |arg: &syntax::Type| {
                    matches!((&arg.kind, decorations), (TypeKind::Named(path, args), Decorations::Pattern)
                        if args.is_empty() && path.len() == 1 && path[0].text.starts_with(char::is_lowercase))
                };
                let args = args.iter().map(|arg| match is_variable(arg) {
                    true => Ok(self.constraints.fresh()),
                    false => self.written_type(arg, scope, decorations),
                });
                let args = args.collect::<Typed<_>>()?;
                self.named_type(path, args, scope, decorations)
            }
            TypeKind::Singleton(path) => match self.path_prefix(path, scope)? {
                Prefix::Value(value) => Ok(value.ty),
                Prefix::Package(_) => error(ty.span, TypeError::PackageAsType),
            },
            TypeKind::Tuple(parts) => Ok(Type::Tuple(each(self, parts)?)),
            TypeKind::Function(params, result) => self.function_type(params, result, scope, decorations),
            TypeKind::Parameter(_, inner) => self.written_type(inner, scope, decorations),
            TypeKind::Annotated(base, annotation) => {
                let base = self.written_type(base, scope, decorations)?;
                match (self.resolve_annotation(annotation, scope)?, &annotation.args[..], decorations) {
                    (Some(Annotation::IndexedAt), [index], Decorations::Keep(_)) => {
                        let index = self.check(index, &Type::BigInt, scope)?;
                        Ok(Type::IndexedAt(Box::new(base), Embedded(Arc::new(index))))
                    }
                    (Some(Annotation::IndexedAt), [] | [_, _, ..], _) => {
                        error(annotation.span, TypeError::IndexArgumentCount)
                    }
                    _ => Ok(base),
                }
            }
            TypeKind::Refined(binder, base, predicate) => {
                let base = self.written_type(base, scope, decorations)?;
                let Decorations::Keep(subject) = decorations else { return Ok(base) };
                let Some(name) = binder.as_ref().or(subject) else {
                    return error(ty.span, TypeError::UnnamedRefinement);
                };
                let variable = self.variables.declare(name, plain(&base));
                let inner = self.scopes.add_local(scope);
                self.add_term(Container::Block(inner), name, TermSymbol::Variable(variable), false);
                let predicate = self.check(predicate, &Type::Boolean, inner)?;
                Ok(Type::Refined(variable, Box::new(base), Embedded(Arc::new(predicate))))
            }
            TypeKind::Wildcard if matches!(decorations, Decorations::Pattern) => Ok(self.constraints.fresh()),
            TypeKind::Wildcard => error(ty.span, Unsupported::WildcardType),
            TypeKind::Union(choices) => self.union(ty, choices, scope, decorations),
            TypeKind::Intersection(parts) => match &each(self, parts)?[..] {
                [left, right] if self.is_subtype(&plain(&left), right) => Ok(left.clone()),
                [left, right] if self.is_subtype(&plain(&right), left) => Ok(right.clone()),
                _ => error(ty.span, Unsupported::UnrelatedIntersection),
            },
            TypeKind::ByName(_) => error(ty.span, Unsupported::MisplacedByName),
            TypeKind::Repeated(_) => error(ty.span, Unsupported::MisplacedRepeated),
            TypeKind::Unsupported(what) => error(ty.span, what.clone()),
        }
    }

    /// A named parameter is kept as a refinement, whose variable the later parts use.
    fn function_type(
        &mut self,
        params: &'a [syntax::Type],
        result: &'a syntax::Type,
        mut scope: ScopeId,
        decorations: Decorations<'a>,
    ) -> Typed<Type> {
        let mut types = Vec::new();
        for param in params {
            let TypeKind::Parameter(name, written) = &param.kind else {
                types.push(self.written_type(param, scope, decorations)?);
                continue;
            };
            let keeps = matches!(decorations, Decorations::Keep(_));
            let ty =
                self.written_type(written, scope, if keeps { Decorations::Keep(Some(name)) } else { decorations })?;
            let variable = self.variables.declare(name, plain(&ty));
            scope = self.scopes.add_local(scope);
            self.add_term(Container::Block(scope), name, TermSymbol::Variable(variable), false);
            let always = Embedded(Arc::new(Expr::boolean_at(true, name.span)));
            types.push(if keeps { Type::Refined(variable, Box::new(ty), always) } else { ty });
        }
        Ok(Type::Function(types, Box::new(self.written_type(result, scope, decorations)?)))
    }

    /// The common ancestor of the choices, refined to them.
    fn union(
        &mut self,
        whole: &'a syntax::Type,
        choices: &'a [syntax::Type],
        scope: ScopeId,
        decorations: Decorations<'a>,
    ) -> Typed<Type> {
        let mut joined = Type::Nothing;
        for choice in choices {
            let choice = self.plain_type(choice, scope)?;
            joined = self.join(&joined, &choice);
        }
        if !matches!(decorations, Decorations::Keep(_)) {
            return Ok(joined);
        }
        let (span, variable) = (whole.span, self.variables.generate("choice", joined.clone(), whole.span));
        let pattern = self.typed_pattern(whole, None, &joined, Site { scope, span })?;
        Ok(Type::Refined(
            variable,
            Box::new(joined),
            Embedded(Arc::new(test(self.variables.read(variable, span), pattern, span))),
        ))
    }

    /// Under `@extern`, a type that cannot be resolved is one that only the JVM knows.
    pub(in crate::typer) fn type_or_foreign(
        &mut self,
        ty: &'a syntax::Type,
        scope: ScopeId,
        decorations: Decorations<'a>,
        is_extern: bool,
    ) -> Typed<Type> {
        self.written_type(ty, scope, decorations).or_else(|error| {
            if is_extern && self.plain_type(ty, scope).is_err() {
                Ok(self.partly_foreign(ty, scope))
            } else {
                Err(error)
            }
        })
    }

    /// A foreign type goes by its name alone, since its arguments mean nothing to verified code.
    fn partly_foreign(&mut self, ty: &'a syntax::Type, scope: ScopeId) -> Type {
        if let Ok(known) = self.plain_type(ty, scope) {
            return known;
        }
        let each = |typer: &mut Self, types: &'a [syntax::Type]| {
            types.iter().map(|ty| typer.partly_foreign(ty, scope)).collect()
        };
        match &ty.kind {
            TypeKind::Tuple(parts) => Type::Tuple(each(self, parts)),
            TypeKind::Function(params, result) => {
                Type::Function(each(self, params), Box::new(self.partly_foreign(result, scope)))
            }
            TypeKind::Named(path, args) => {
                let args = each(self, args);
                let known = self.named_type(path, args, scope, Decorations::Drop).ok();
                known
                    .or_else(|| self.visible_parent(path, scope))
                    .unwrap_or_else(|| Type::Foreign(path[path.len() - 1].text.clone()))
            }
            _ => Type::Foreign(self.files.text(ty.span).split_whitespace().collect()),
        }
    }

    /// Verified code knows an ignored class as its parent.
    fn visible_parent(&mut self, path: &[Name], scope: ScopeId) -> Option<Type> {
        let (TypeSymbol::Class(class), _) = self.type_name(path, scope).ok()? else { return None };
        let parent = self.ancestry(class).ok()?.parents.first()?.0.clone();
        self.symbols.class(class).type_params.is_empty().then_some(parent)
    }

    pub(in crate::typer) fn type_name(&mut self, path: &[Name], scope: ScopeId) -> Typed<(TypeSymbol, Option<Expr>)> {
        let found = self.path_member(path, scope)?;
        found.ok_or_else(|| self.unknown_path(path, NameKind::Type, scope))
    }

    fn named_type(
        &mut self,
        path: &[Name],
        mut args: Vec<Type>,
        scope: ScopeId,
        decorations: Decorations<'a>,
    ) -> Typed<Type> {
        let name = &path[path.len() - 1];
        let (meaning, prefix) = match self.type_name(path, scope) {
            Err(_) if args.len() > 1 && name.text == format!("Tuple{}", args.len()) => return Ok(Type::Tuple(args)),
            Err(_) if !args.is_empty() && name.text == format!("Function{}", args.len() - 1) => {
                let result = args.remove(args.len() - 1);
                return Ok(Type::Function(args, Box::new(result)));
            }
            found => found?,
        };
        let arity = match meaning {
            TypeSymbol::Class(class) => self.symbols.class(class).syntax.type_params.len(),
            TypeSymbol::Alias(alias) => self.symbols.alias(alias).syntax.type_params.len(),
            TypeSymbol::Member(..) | TypeSymbol::Known(_) => 0,
        };
        if let TypeSymbol::Known(Type::Param(param)) | TypeSymbol::Member(_, param) = meaning
            && !args.is_empty()
        {
            self.bounds(param)?;
        }
        if args.len() != arity {
            return error(
                name.span,
                TypeError::ArgumentCount { name: name.text.clone(), expected: arity, found: args.len() },
            );
        }
        let (owner, ty) = match meaning {
            TypeSymbol::Known(ty) => {
                return Ok(if matches!(decorations, Decorations::Keep(_)) { ty } else { plain(&ty) });
            }
            TypeSymbol::Class(class) => return self.class_type(class, args, prefix.as_ref(), name.span),
            TypeSymbol::Member(class, param) => (self.symbols.class(class).body, Type::Param(param)),
            TypeSymbol::Alias(alias) => {
                (self.symbols.alias(alias).scope, self.expand(alias, args, decorations, name.span)?)
            }
        };
        self.seen_from(ty, owner, prefix.as_ref())
    }

    /// A type that is defined in `owner`, with the type arguments that `prefix` gives to the class around it.
    pub(in crate::typer) fn seen_from(&mut self, ty: Type, owner: ScopeId, prefix: Option<&Expr>) -> Typed<Type> {
        let (Some(class), Some(prefix)) = (self.scopes[owner].class, prefix) else { return Ok(ty) };
        if self.symbols.class(class).type_params.is_empty() {
            return Ok(ty);
        }
        let args = self.base_arguments(&prefix.ty, class).unwrap_or_default();
        Ok(ty.with_params(&self.symbols.class_substitution(class, &args)))
    }

    fn class_type(&mut self, class: ClassId, own: Vec<Type>, prefix: Option<&Expr>, span: Span) -> Typed<Type> {
        self.refuse_ignored(TermSymbol::Constructor(class), span)?;
        let symbol = self.symbols.class(class);
        let inherited = symbol.type_params[..symbol.inherited_params].iter().copied().map(Type::Param).collect();
        let mut ty = self.seen_from(Type::Class(class, inherited), symbol.outer, prefix)?;
        if let Type::Class(_, args) = &mut ty {
            args.extend(own);
            let members = self.symbols.class(class).type_params[args.len()..].to_vec();
            args.extend(members.into_iter().map(|member| self.constraints.fresh_for_member(member, span)));
        }
        Ok(ty)
    }

    /// An alias is read anew with its parameters bound to the arguments, which serves refinements too.
    pub(in crate::typer) fn expand(
        &mut self,
        alias: AliasId,
        args: Vec<Type>,
        decorations: Decorations<'a>,
        span: Span,
    ) -> Typed<Type> {
        let symbol = self.symbols.alias(alias);
        let (syntax, outer) = (symbol.syntax, symbol.scope);
        let keeps = matches!(decorations, Decorations::Keep(_));
        if let Some(cached) = symbol.cached.as_ref().filter(|_| !keeps) {
            return Ok(cached.clone());
        }
        if symbol.expanding || keeps && symbol.refining {
            return error(syntax.name.span, TypeError::CyclicAlias { name: syntax.name.text.clone() });
        }
        if keeps {
            self.expand(alias, args.iter().map(plain).collect(), Decorations::Drop, span)?;
        }
        let annotations = self.resolve_annotations(&syntax.modifiers, outer)?;
        let Some(value) = &syntax.value else {
            return match annotations.intrinsic {
                Some(Intrinsic::Real) => Ok(Type::Real),
                _ => error(syntax.name.span, TypeError::UndefinedAlias { name: syntax.name.text.clone() }),
            };
        };
        let scope = self.scopes.add_local(outer);
        let bound =
            syntax.type_params.iter().zip(args).map(|(param, arg)| (param.name.text.as_str(), TypeSymbol::Known(arg)));
        self.members_mut(Container::Block(scope)).types.extend(bound);
        let mark = |typer: &mut Self, busy| {
            let symbol = typer.symbols.alias_mut(alias);
            *if keeps { &mut symbol.refining } else { &mut symbol.expanding } = busy;
        };
        mark(self, true);
        let decorations = if keeps { Decorations::Keep(None) } else { Decorations::Drop };
        let ty = self.type_or_foreign(value, scope, decorations, annotations.has(Annotation::Extern));
        mark(self, false);
        let ty = self.within_size(ty?, span)?;
        if syntax.type_params.is_empty() && !keeps && !self.constraints.has_open_parts(&ty) {
            self.symbols.alias_mut(alias).cached = Some(ty.clone());
        }
        Ok(ty)
    }

    pub(in crate::typer) fn within_size(&self, ty: Type, span: Span) -> Typed<Type> {
        if ty.node_count() > limits::TYPE_SIZE {
            return error(span, TypeError::TooLarge);
        }
        Ok(ty)
    }

    /// The lower and upper bound of a type parameter.
    pub(in crate::typer) fn bounds(&mut self, id: TypeParamId) -> Typed<(Option<Type>, Option<Type>)> {
        if let Some((syntax, scope)) = self.type_params.take_unresolved(id) {
            let resolved = self.independently(scope, |typer| typer.resolve_type_param(id, syntax, scope));
            if let Err(error) = resolved {
                self.type_params.resolve_later(id, syntax, scope);
                return Err(error);
            }
        }
        Ok(self.type_params.get(id).map_or((None, None), |param| (param.lower.clone(), param.upper.clone())))
    }

    fn resolve_type_param(&mut self, id: TypeParamId, syntax: &'a syntax::TypeParam, scope: ScopeId) -> Typed<()> {
        if syntax.higher_kinded {
            return error(syntax.name.span, Unsupported::HigherKindedParameter);
        }
        let lower =
            syntax.lower.as_ref().map(|ty| self.plain_type(ty, scope)).transpose()?.filter(|ty| *ty != Type::Nothing);
        let upper =
            syntax.upper.as_ref().map(|ty| self.plain_type(ty, scope)).transpose()?.filter(|ty| *ty != Type::Any);
        for (mut bound, is_upper) in [(lower.clone(), false), (upper.clone(), true)] {
            while let Some(Type::Param(next)) = bound {
                if next == id {
                    return error(syntax.name.span, TypeError::CyclicBound { param: syntax.name.text.clone() });
                }
                let (lower, upper) = self.bounds(next)?;
                bound = if is_upper { upper } else { lower };
            }
        }
        let annotations = self.resolve_annotations(&syntax.modifiers, scope)?;
        let param = &mut self.type_params[id];
        (param.lower, param.upper, param.annotations) = (lower, upper, annotations);
        Ok(())
    }
}
