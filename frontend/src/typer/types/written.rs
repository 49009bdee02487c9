//! Resolves a type that the user wrote.
//!
//! A type is often read twice. Scala's typing needs it without its indices and refinements, whose expressions may
//! mention the very definition that is being typed. They are read in a second pass, when the tree is built.

use std::sync::Arc;

use ferritic_source::Span;

use super::Actual;
use crate::error::{NameKind, TypeError, Unsupported};
use crate::syntax::{self, Name, TypeKind};
use crate::tree::walk::plain;
use crate::tree::{Annotation, ClassId, Embedded, Expr, LibraryClass, Type};
use crate::typer::names::Container;
use crate::typer::symbols::{Prefix, ScopeId, TermSymbol, TypeSymbol};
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
                let mut resolved = Vec::new();
                for (position, arg) in args.iter().enumerate() {
                    resolved.push(if is_variable(arg) {
                        self.constraints.fresh()
                    } else if let TypeKind::Wildcard(wildcard) = &arg.kind
                        && !matches!(decorations, Decorations::Pattern)
                    {
                        self.wildcard_argument(wildcard, (path, position), scope, decorations, arg.span)?
                    } else {
                        self.written_type(arg, scope, decorations)?
                    });
                }
                self.named_type(path, resolved, scope, decorations)
            }
            TypeKind::Singleton(path) => match self.path_prefix(path, scope)? {
                Prefix::Value(value) => Ok(self.singleton(value, decorations)),
                Prefix::Package(_) => error(ty.span, TypeError::PackageAsType),
            },
            TypeKind::Literal(literal) => {
                let value = self.literal_of_type(literal, scope)?;
                Ok(self.singleton(value, decorations))
            }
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
                self.add_term(Container::Block(inner), name, TermSymbol::Variable(variable));
                let predicate = self.check(predicate, &Type::Boolean, inner)?;
                Ok(Type::Refined(variable, Box::new(base), Embedded(Arc::new(predicate))))
            }
            TypeKind::Wildcard(wildcard) if wildcard.lower.is_some() || wildcard.upper.is_some() => {
                error(ty.span, Unsupported::BoundedWildcard)
            }
            TypeKind::Wildcard(_) if matches!(decorations, Decorations::Pattern) => Ok(self.constraints.fresh()),
            TypeKind::Wildcard(_) => error(ty.span, Unsupported::WildcardType),
            TypeKind::Union(choices) => self.union(choices, Site { scope, span: ty.span }, decorations),
            TypeKind::Intersection(_) => self.intersection(ty, scope, decorations),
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
            self.add_term(Container::Block(scope), name, TermSymbol::Variable(variable));
            let always = Embedded(Arc::new(Expr::boolean_at(true, name.span)));
            types.push(if keeps { Type::Refined(variable, Box::new(ty), always) } else { ty });
        }
        Ok(Type::Function(types, Box::new(self.written_type(result, scope, decorations)?)))
    }

    /// Under `@extern`, a type that cannot be resolved is one that only the JVM knows.
    pub(in crate::typer) fn type_or_foreign(
        &mut self,
        ty: &'a syntax::Type,
        scope: ScopeId,
        decorations: Decorations<'a>,
        is_extern: bool,
    ) -> Typed<Type> {
        if is_extern && self.names_jvm_collection(ty, scope) {
            return Ok(self.partly_foreign(ty, scope));
        }
        self.written_type(ty, scope, decorations).or_else(|error| {
            if is_extern && self.plain_type(ty, scope).is_err() {
                Ok(self.partly_foreign(ty, scope))
            } else {
                Err(error)
            }
        })
    }

    /// Whether the type has a collection that takes a path or an import to name. Under `@extern` that is the JVM's own,
    /// which only hidden code looks into.
    fn names_jvm_collection(&mut self, ty: &'a syntax::Type, scope: ScopeId) -> bool {
        match &ty.kind {
            TypeKind::Named(path, args) => {
                self.is_jvm_collection(path, scope) || args.iter().any(|arg| self.names_jvm_collection(arg, scope))
            }
            TypeKind::Tuple(parts) => parts.iter().any(|part| self.names_jvm_collection(part, scope)),
            TypeKind::Function(params, result) => {
                params.iter().chain([&**result]).any(|part| self.names_jvm_collection(part, scope))
            }
            _ => false,
        }
    }

    pub(in crate::typer) fn is_jvm_collection(&mut self, path: &[Name], scope: ScopeId) -> bool {
        let Ok((TypeSymbol::Class(class), _)) = self.type_name(path, scope) else { return false };
        let is_mutable = self.package_path(self.symbols.class(class).outer).ends_with(&["mutable"])
            || self.symbols.is_library_class(class, LibraryClass::Iterator);
        self.is_collection_class(class) && (is_mutable || self.full_path(path, scope).len() > 1)
    }

    /// A foreign type goes by its name alone, since its arguments mean nothing to verified code.
    pub(super) fn partly_foreign(&mut self, ty: &'a syntax::Type, scope: ScopeId) -> Type {
        if !self.names_jvm_collection(ty, scope)
            && let Ok(known) = self.plain_type(ty, scope)
        {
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
            TypeKind::Named(path, _) if self.is_jvm_collection(path, scope) => {
                Type::Foreign(self.full_path(path, scope).pop().unwrap_or_default().into())
            }
            TypeKind::Named(path, args) => {
                let args = each(self, args);
                let known = self.named_type(path, args, scope, Decorations::Drop).ok();
                known
                    .or_else(|| self.visible_parent(path, scope))
                    .unwrap_or_else(|| Type::Foreign(self.full_path(path, scope).pop().unwrap_or_default().into()))
            }
            _ => Type::Foreign(self.files.text(ty.span).split_whitespace().collect()),
        }
    }

    /// Verified code cannot name an `@ignore`d class, so in an `@extern` signature it stands for its first parent.
    fn visible_parent(&mut self, path: &[Name], scope: ScopeId) -> Option<Type> {
        let (TypeSymbol::Class(class), _) = self.type_name(path, scope).ok()? else { return None };
        let parent = self.ancestry(class).ok()?.parents.first()?.0.clone();
        if !self.symbols.class(class).type_params.is_empty() {
            return None;
        }
        self.note_inexact(&parent);
        Some(parent)
    }

    pub(in crate::typer) fn type_name(&mut self, path: &[Name], scope: ScopeId) -> Typed<(TypeSymbol, Option<Expr>)> {
        let found = self.path_member(path, scope)?;
        found.ok_or_else(|| self.unknown_path(path, NameKind::Type, scope))
    }

    pub(super) fn named_type(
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
            TypeSymbol::Member(..) | TypeSymbol::Known(_) | TypeSymbol::Marker(_) => 0,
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
            TypeSymbol::Marker(marker) => {
                self.note_actual(&Type::Any, Actual::Marker(marker));
                return Ok(Type::Any);
            }
            TypeSymbol::Class(class) => return self.class_type(class, args, prefix.as_ref(), name.span),
            TypeSymbol::Member(class, param) => (self.symbols.class(class).body, Type::Param(param)),
            TypeSymbol::Alias(alias) => {
                let (home, ty) = (self.symbols.alias(alias).scope, self.expand(alias, args, decorations, name.span)?);
                self.check_alias_prefix(&ty, home, prefix.as_ref(), name.span);
                if self.is_hashed_alias(alias) {
                    self.note_actual(&ty, Actual::Below);
                }
                (home, ty)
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
        self.check_type_prefix(class, prefix, span);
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
}
