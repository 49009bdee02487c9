//! Decides where a `private` or `protected` member can be used.
//!
//! This does more than reject programs. A member that is out of reach takes no part in resolution, so its name then
//! means another overload, an extension, or a definition further out.

use crate::syntax::{Modifier, Modifiers};
use crate::tree::ClassId;
use crate::typer::Typer;
use crate::typer::symbols::{ScopeId, TermSymbol, TypeSymbol};

impl Typer<'_> {
    /// Whether code in `scope` can use the term of the class `owner` as a member of `class`.
    pub(super) fn is_accessible(&mut self, term: TermSymbol, owner: ClassId, class: ClassId, scope: ScopeId) -> bool {
        if self.symbols.is_private(term) {
            return owner == class && self.is_inside(owner, scope);
        }
        self.symbols.modifiers(term).is_none_or(|modifiers| self.admits(modifiers, owner, scope))
    }

    /// The same for a type.
    pub(super) fn is_type_accessible(
        &mut self,
        ty: &TypeSymbol,
        owner: ClassId,
        class: ClassId,
        scope: ScopeId,
    ) -> bool {
        let modifiers = match *ty {
            TypeSymbol::Class(inner) => &self.symbols.class(inner).syntax.modifiers,
            TypeSymbol::Alias(alias) => &self.symbols.alias(alias).syntax.modifiers,
            TypeSymbol::Member(..) | TypeSymbol::Known(_) => return true,
        };
        if modifiers.has(Modifier::Private) {
            return owner == class && self.is_inside(owner, scope);
        }
        self.admits(modifiers, owner, scope)
    }

    /// Whether the scope lies in the class, its header or its companion.
    fn is_inside(&self, owner: ClassId, scope: ScopeId) -> bool {
        let symbol = self.symbols.class(owner);
        self.enclosing_classes(scope).any(|class| class == owner || Some(class) == symbol.companion)
            || self.scopes.outwards(scope).any(|outer| outer == symbol.header)
    }

    /// Applies `protected`, `protected[Q]` and `private[Q]`.
    fn admits(&mut self, modifiers: &Modifiers, owner: ClassId, scope: ScopeId) -> bool {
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
            || enclosing.into_iter().any(|class| {
                let companion = self.symbols.class(class).companion;
                self.derives_from(class, owner) || companion.is_some_and(|class| self.derives_from(class, owner))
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
