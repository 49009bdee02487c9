//! Types whose definition is hidden: opaque aliases and abstract type members.
//!
//! An opaque alias is a class of its own during typing, and its right-hand side afterwards. An abstract type member
//! is a hidden parameter of its class. A mention of the class leaves that parameter unknown, and the place of the
//! mention settles it: a method's parameter makes the method generic in it, and a value takes it from its body.

use ferritic_source::Span;

use super::{Decorations, Preference};
use crate::error::{TypeError, Unsupported};
use crate::tree::{ClassId, Type, TypeParamId, Variance};
use crate::typer::state::MemberUnknown;
use crate::typer::symbols::{AliasId, TypeSymbol};
use crate::typer::{Typed, Typer, error};

impl Typer<'_> {
    /// The right-hand side of an opaque type.
    pub(in crate::typer) fn reveal(&mut self, ty: &Type) -> Option<Typed<Type>> {
        let Type::Class(class, args) = ty else { return None };
        let symbol = self.symbols.class(*class);
        let alias = symbol.opaque?;
        let (inherited, own) = args.split_at(symbol.inherited_params);
        let substitution = self.symbols.class_substitution(*class, inherited);
        let expansion = self.expand(alias, own.to_vec(), Decorations::Drop, symbol.syntax.span);
        Some(expansion.map(|ty| ty.with_params(&substitution)))
    }

    /// The upper bound that an opaque type with no parameters shows to all.
    pub(super) fn opaque_bound(&mut self, ty: &Type) -> Option<Type> {
        let Type::Class(class, args) = ty else { return None };
        if !args.is_empty() {
            return None;
        }
        let alias = self.symbols.alias(self.symbols.class(*class).opaque?);
        let written = alias.syntax.bounds.upper.as_ref()?;
        match self.plain_type(written, alias.scope).ok()? {
            // A bound that is itself opaque could lead back here.
            Type::Class(bound, _) if self.symbols.class(bound).opaque.is_some() => None,
            bound => Some(bound),
        }
    }

    /// Whether the code being typed lies where the opaque type is defined.
    pub(super) fn is_transparent_here(&self, ty: &Type) -> bool {
        let Type::Class(class, _) = *ty else { return false };
        let Some(alias) = self.symbols.class(class).opaque else { return false };
        let here = self.definition.scope();
        let there = self.symbols.alias(alias).scope;
        if let Some(owner) = self.scopes[there].class {
            return self.enclosing_classes(here).any(|enclosing| enclosing == owner);
        }
        // A top-level opaque type is transparent to the top-level definitions of its file, and to its companion.
        // One in a package object is transparent to all that this holds.
        let outermost = self.enclosing_classes(here).last();
        self.scopes.top_level_object(here) == self.scopes.top_level_object(there)
            && (self.scopes[there].is_in_package_object
                || outermost.is_none_or(|object| self.symbols.class(object).companion == Some(class)))
    }

    /// An opaque type must not be cyclic, and has no refinement, since that would be lost with it.
    pub(in crate::typer) fn check_opaque(&mut self, class: ClassId, alias: AliasId) -> Typed<()> {
        let name = &self.symbols.class(class).syntax.name;
        let own: Vec<Type> = self
            .symbols
            .own_type(class)
            .inner_types()
            .skip(self.symbols.class(class).inherited_params)
            .cloned()
            .collect();
        let decorated = self.expand(alias, own, Decorations::Keep(None), name.span)?;
        if !decorated.is_plain() {
            return error(name.span, Unsupported::RefinedOpaqueType);
        }
        if self.opaque_bound(&self.symbols.own_type(class)).is_some_and(|bound| !self.is_subtype(&decorated, &bound)) {
            return error(name.span, TypeError::OpaqueOutOfBounds { name: name.text.clone() });
        }
        let mut pending = vec![decorated];
        let mut seen = Vec::new();
        while let Some(ty) = pending.pop() {
            pending.extend(ty.inner_types().cloned());
            match ty {
                Type::Class(inner, _) if inner == class => {
                    return error(name.span, TypeError::CyclicAlias { name: name.text.clone() });
                }
                Type::Class(inner, _) if !seen.contains(&inner) => {
                    seen.push(inner);
                    pending.extend(self.reveal(&self.symbols.own_type(inner)).transpose()?);
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Replaces each unknown type member by a new type parameter.
    pub(in crate::typer) fn generalise(&mut self, ty: &Type, params: &mut Vec<TypeParamId>) -> Typed<Type> {
        for MemberUnknown { unknown, member, .. } in self.constraints.member_unknowns().to_vec() {
            if self.constraints.is_open(&unknown) && ty.contains(&|part| *part == unknown) {
                let upper = self.bounds(member)?.1;
                let source = self.type_params[member].clone();
                let param = self.type_params.add(&source.name, Variance::Invariant);
                self.type_params[param].upper = upper;
                self.type_params[param].annotations = source.annotations;
                self.equate(&unknown, &Type::Param(param));
                params.push(param);
            }
        }
        Ok(self.constraints.apply(ty))
    }

    /// Takes the type members of a parent from the child's definitions of them.
    pub(in crate::typer) fn define_members(&mut self, child: ClassId, parent: &Type, span: Span) -> Typed<Type> {
        if let Type::Class(class, args) = parent {
            for (member, arg) in self.symbols.class_substitution(*class, args) {
                if !self.constraints.is_open(&arg) {
                    continue;
                }
                let name = self.type_params[member].name.clone();
                let defined = match self.symbols.class(child).members.types.get(name.as_str()).cloned() {
                    Some(TypeSymbol::Alias(alias)) => self.expand(alias, Vec::new(), Decorations::Drop, span)?,
                    Some(TypeSymbol::Member(_, param)) => Type::Param(param),
                    Some(TypeSymbol::Class(class)) => self.symbols.own_type(class),
                    _ => {
                        return error(span, TypeError::UndefinedMember { name });
                    }
                };
                self.equate(&arg, &defined);
            }
        }
        self.without_unknown_members(parent, span)
    }

    pub(in crate::typer) fn without_unknown_members(&mut self, ty: &Type, span: Span) -> Typed<Type> {
        if self.constraints.has_open_parts(ty) {
            return error(span, Unsupported::UnsettledTypeMember);
        }
        Ok(self.solve(ty, Preference::Lower))
    }

    /// Refuses a type member that nothing has determined. Guessing one would make the written type mean less than it
    /// says.
    pub(in crate::typer) fn refuse_unsettled_member(&mut self, ty: &Type) -> Typed<()> {
        match self.constraints.member_mention(ty) {
            Some(span) => self.without_unknown_members(ty, span).map(drop),
            None => Ok(()),
        }
    }
}
