//! Finds the parts of a written type that the tree cannot hold, and refuses them where they would decide a choice.

use ferritic_source::Span;

use super::subsets::is_known_by_equality;
use crate::error::Unsupported;
use crate::syntax::{self, Modifier, TypeKind};
use crate::tree::{FunctionId, Type};
use crate::typer::names::FoundType;
use crate::typer::symbols::{AliasId, MarkerTrait, Prefix, ScopeId, TermSymbol, TypeSymbol};
use crate::typer::{Typed, Typer, error};

/// A part of a written type that the tree cannot hold.
pub struct InexactPart {
    pub kind: Inexact,
    pub span: Span,
}

#[derive(PartialEq)]
pub enum Inexact {
    Marker(MarkerTrait),
    /// A literal type, or the `x.type` of a value that is no object. A refinement cannot hold one that goes by identity.
    Singleton {
        is_by_identity: bool,
    },
    /// The `A.type` of an enum's case, whose value has the type of the enum unless that is expected.
    EnumCase,
    Union,
    /// An intersection of which no part lies below the others.
    Intersection,
    /// A wildcard that has become a type parameter, which would rank the method differently.
    Wildcard,
    /// `mutable.HashSet` or `HashMap`, for which the tree has the parent.
    Hashed,
}

impl<'a> Typer<'a> {
    /// Refuses a definition that is chosen by its signature, if the tree cannot hold that.
    pub(in crate::typer) fn refuse_inexact_signature(&mut self, term: TermSymbol) -> Typed<()> {
        match self.inexact_in_signature(term).first() {
            Some(part) => error(part.span, Unsupported::DecidingType { name: self.files.text(part.span).to_string() }),
            None => Ok(()),
        }
    }

    /// The search for an implicit parameter would take any value of the wider type.
    pub(in crate::typer) fn refuse_inexact_implicit_params(&mut self, function: FunctionId) -> Typed<()> {
        let (lists, scope) = (&self.symbols.function(function).syntax.params, self.signature(function)?.scope);
        for ty in lists.iter().filter(|list| list.implicit).flat_map(|list| &list.params).flat_map(|param| &param.ty) {
            let is_wider =
                |part: &InexactPart| matches!(part.kind, Inexact::Union | Inexact::Singleton { .. } | Inexact::Hashed);
            if let Some(part) = self.inexact_parts(ty, scope).into_iter().find(is_wider) {
                return error(part.span, Unsupported::DecidingType { name: self.files.text(part.span).to_string() });
            }
        }
        Ok(())
    }

    /// The inexact parts of the parameters and bounds of a method or a constructor, and of the type of an implicit.
    pub(in crate::typer) fn inexact_in_signature(&mut self, term: TermSymbol) -> Vec<InexactPart> {
        let Ok(Some(signature)) = self.term_signature(term) else { return Vec::new() };
        let (type_params, result) = match term {
            TermSymbol::Function(function) => {
                let syntax = self.symbols.function(function).syntax;
                (&syntax.type_params, syntax.result.as_ref().filter(|_| syntax.modifiers.has(Modifier::Implicit)))
            }
            TermSymbol::Constructor(class) => (&self.symbols.class(class).syntax.type_params, None),
            _ => return Vec::new(),
        };
        let params = signature.params().flat_map(|param| &param.syntax.ty);
        let bounds = type_params.iter().flat_map(|param| &param.upper);
        let wildcards = type_params.iter().filter(|param| param.is_wildcard());
        let mut found =
            Vec::from_iter(wildcards.map(|param| InexactPart { kind: Inexact::Wildcard, span: param.name.span }));
        for ty in params.chain(bounds).chain(result) {
            if !self.files.is_embedded(ty.span.file) {
                found.extend(self.inexact_parts(ty, signature.scope));
            }
        }
        found
    }

    /// Whether it is `mutable.HashSet` or `HashMap`, which on the JVM lies below the class that it stands for.
    pub(super) fn is_hashed_alias(&self, alias: AliasId) -> bool {
        let name = &self.symbols.alias(alias).syntax.name;
        self.files.is_embedded(name.span.file) && matches!(name.text.as_str(), "HashSet" | "HashMap")
    }

    /// Whether the written type is just a trait such as `Product`.
    pub(in crate::typer) fn names_marker(&mut self, ty: &syntax::Type, scope: ScopeId) -> bool {
        matches!(&ty.kind, TypeKind::Named(path, _)
            if matches!(self.path_member::<FoundType>(path, scope), Ok(Some((TypeSymbol::Marker(_), _)))))
    }

    /// The inexact parts of a written type, and of the aliases in it.
    pub(in crate::typer) fn inexact_parts(&mut self, ty: &'a syntax::Type, scope: ScopeId) -> Vec<InexactPart> {
        let mut found = Vec::new();
        let mut aliases = Vec::new();
        let mut pending = vec![(ty, scope)];
        while let Some((ty, scope)) = pending.pop() {
            let mut note = |kind| found.push(InexactPart { kind, span: ty.span });
            let parts: Vec<&syntax::Type> = match &ty.kind {
                TypeKind::Named(path, args) => {
                    match self.path_member::<FoundType>(path, scope) {
                        Ok(Some((TypeSymbol::Marker(marker), _))) => note(Inexact::Marker(marker)),
                        Ok(Some((TypeSymbol::Alias(alias), _))) if self.is_hashed_alias(alias) => note(Inexact::Hashed),
                        Ok(Some((TypeSymbol::Alias(alias), _))) if !aliases.contains(&alias) => {
                            aliases.push(alias);
                            let alias = self.symbols.alias(alias);
                            pending.extend(alias.syntax.value.as_ref().map(|value| (value, alias.scope)));
                        }
                        _ => {}
                    }
                    args.iter().collect()
                }
                TypeKind::Singleton(path) => {
                    if let Ok(Prefix::Value(value)) = self.path_prefix(path, scope) {
                        match value.ty {
                            Type::Class(class, _) if self.symbols.is_enum_case(class) => note(Inexact::EnumCase),
                            Type::Class(class, _) if self.symbols.class(class).is_object => {}
                            _ => note(Inexact::Singleton { is_by_identity: !is_known_by_equality(&value.ty) }),
                        }
                    }
                    Vec::new()
                }
                TypeKind::Literal(_) => {
                    note(Inexact::Singleton { is_by_identity: false });
                    Vec::new()
                }
                TypeKind::Union(parts) => {
                    note(Inexact::Union);
                    parts.iter().collect()
                }
                TypeKind::Intersection(parts) => {
                    if self.lowest_parts(ty, scope).is_ok_and(|lowest| lowest.len() > 1) {
                        note(Inexact::Intersection);
                    }
                    parts.iter().collect()
                }
                TypeKind::Tuple(parts) => parts.iter().collect(),
                TypeKind::Wildcard(wildcard) => wildcard.lower.iter().chain(&wildcard.upper).collect(),
                TypeKind::Function(params, result) => params.iter().chain([&**result]).collect(),
                TypeKind::Parameter(_, inner)
                | TypeKind::ByName(inner)
                | TypeKind::Repeated(inner)
                | TypeKind::Annotated(inner, _)
                | TypeKind::Refined(_, inner, _) => vec![inner],
                TypeKind::Unsupported(_) => Vec::new(),
            };
            pending.extend(parts.into_iter().rev().map(|part| (part, scope)));
        }
        found
    }
}
