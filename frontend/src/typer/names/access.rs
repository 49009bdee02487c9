//! Decides where a `private` or `protected` member can be used.
//!
//! This does more than reject programs. A member that is out of reach takes no part in resolution, so its name then
//! means another overload, an extension, or a definition further out.

use crate::library;
use crate::syntax::{Modifier, Modifiers};
use crate::tree::ClassId;
use crate::typer::symbols::{PackageId, ScopeId, TermSymbol, TypeSymbol};
use crate::typer::{Site, Typer};

impl<'a> Typer<'a> {
    /// Whether code in `scope` can use the term of the class `owner` as a member of `class`.
    pub(in crate::typer) fn is_accessible(
        &mut self,
        term: TermSymbol,
        owner: ClassId,
        class: ClassId,
        scope: ScopeId,
    ) -> bool {
        if self.symbols.is_private(term) {
            return owner == class && self.is_inside(owner, scope);
        }
        self.symbols.modifiers(term).is_none_or(|modifiers| self.admits(modifiers, owner, Some(class), scope))
    }

    /// Whether code in `scope` can use the constructor, and so the `apply` and `copy` that are made from it. In
    /// Scala 2 those are public.
    pub(super) fn can_construct(&mut self, class: ClassId, scope: ScopeId) -> bool {
        let syntax = self.symbols.class(class).syntax;
        let modifiers = &syntax.constructor_access;
        if self.files.is_scala_2(syntax.span) && self.symbols.is_case(class) {
            true
        } else if modifiers.has(Modifier::Private) {
            self.is_inside(class, scope)
        } else {
            self.admits(modifiers, class, Some(class), scope)
        }
    }

    /// The library is compiled before the program, so it does not see what the program adds to its packages.
    pub(super) fn is_in_library(&self, site: Site) -> bool {
        self.files.is_embedded(site.span.file)
    }

    pub(super) fn sees_top_level_term(&self, term: TermSymbol, package: PackageId, site: Site) -> bool {
        let is_users = || match term {
            TermSymbol::Package(inner) => {
                !library::FILES.iter().any(|file| file.package.starts_with(&self.symbols.package(inner).path))
            }
            _ => self.is_users_term(term),
        };
        self.is_visible_from(self.symbols.modifiers(term), package, site.scope)
            && !(self.is_in_library(site) && is_users())
    }

    /// Whether code in `scope` can use a top-level definition of the package.
    pub(super) fn is_visible_from(&self, modifiers: Option<&Modifiers>, package: PackageId, scope: ScopeId) -> bool {
        let path = &self.symbols.package(package).path;
        let depth = match modifiers {
            Some(Modifiers { visible_within: Some(qualifier), .. }) => {
                path.iter().rposition(|&name| name == qualifier.text).map_or(0, |at| at + 1)
            }
            Some(modifiers) if modifiers.has(Modifier::Private) || modifiers.has(Modifier::Protected) => path.len(),
            _ => 0,
        };
        self.package_path(scope).starts_with(&path[..depth])
    }

    pub(super) fn type_modifiers(&self, ty: &TypeSymbol) -> Option<&'a Modifiers> {
        match *ty {
            TypeSymbol::Class(class) => Some(&self.symbols.class(class).syntax.modifiers),
            TypeSymbol::Alias(alias) => Some(&self.symbols.alias(alias).syntax.modifiers),
            TypeSymbol::Member(..) | TypeSymbol::Known(_) | TypeSymbol::Marker(_) => None,
        }
    }

    /// Whether code in `scope` can use the type of the class `owner` as a member of `class`.
    pub(super) fn is_type_accessible(
        &mut self,
        ty: &TypeSymbol,
        owner: ClassId,
        class: ClassId,
        scope: ScopeId,
    ) -> bool {
        let Some(modifiers) = self.type_modifiers(ty) else { return true };
        if modifiers.has(Modifier::Private) {
            return owner == class && self.is_inside(owner, scope);
        }
        self.admits(modifiers, owner, None, scope)
    }

    /// Whether the scope lies in the header or the body of the class, or of its companion.
    fn is_inside(&self, owner: ClassId, scope: ScopeId) -> bool {
        std::iter::once(owner).chain(self.symbols.class(owner).companion).any(|class| {
            self.enclosing_classes(scope).any(|enclosing| enclosing == class)
                || self.scopes.outwards(scope).any(|outer| outer == self.symbols.class(class).header)
        })
    }

    /// Applies `protected`, `protected[Q]` and `private[Q]`. A subclass, but not its companion, may use a protected
    /// term, and only on its own instances. So for a term `receiver` is the class that it is selected from.
    fn admits(&mut self, modifiers: &Modifiers, owner: ClassId, receiver: Option<ClassId>, scope: ScopeId) -> bool {
        let is_protected = modifiers.has(Modifier::Protected);
        match &modifiers.visible_within {
            Some(qualifier) if self.is_within(&qualifier.text, owner, scope) => return true,
            None if !is_protected => return true,
            _ => {}
        }
        if !is_protected {
            return false;
        }
        let enclosing: Vec<ClassId> = self.enclosing_classes(scope).collect();
        self.is_inside(owner, scope)
            || enclosing.into_iter().any(|subclass| {
                self.derives_from(subclass, owner) && receiver.is_none_or(|it| self.derives_from(it, subclass))
            })
    }

    /// Whether the scope lies in the class or package of that name around `owner`.
    fn is_within(&self, qualifier: &str, owner: ClassId, scope: ScopeId) -> bool {
        let body = self.symbols.class(owner).body;
        if let Some(class) = self.enclosing_classes(body).find(|&class| self.symbols.class_name(class) == qualifier) {
            return self.is_inside(class, scope);
        }
        let path = self.package_path(body);
        match path.iter().rposition(|&name| name == qualifier) {
            Some(last) => self.package_path(scope).starts_with(&path[..=last]),
            None => true,
        }
    }
}
