//! Finds the members of packages, objects and classes, with those that they inherit.
//!
//! It leaves out what is private to another class and what a nearer member overrides. It also adds the `apply` and
//! `copy` that Scala generates for a class.

use super::FoundTerms;
use super::lookup::FoundType;
use crate::library::ANY_NAME;
use crate::tree::{ClassId, Type};
use crate::typer::symbols::{Lazy, Prefix, ScopeId, TermSymbol, TypeSymbol};
use crate::typer::{Site, Typed, Typer};

impl<'a> Typer<'a> {
    pub(in crate::typer) fn term_member(
        &mut self,
        prefix: &Prefix,
        name: &str,
        site: Site,
    ) -> Typed<Option<FoundTerms>> {
        let (terms, receiver) = match prefix {
            Prefix::Package(package) => (self.open_package(*package, name).terms_named(name), None),
            Prefix::Value(value) => (self.terms_of(&value.ty, name, site.scope)?, Some(value)),
        };
        if terms.is_empty() {
            return self.exported(prefix, name, site);
        }
        self.refuse_exported_overload(prefix, &terms, name, site)?;
        Ok(Some(FoundTerms { terms, receiver: receiver.cloned() }))
    }

    pub(super) fn type_member(&mut self, prefix: &Prefix, name: &str, site: Site) -> Typed<Option<FoundType>> {
        let found = match prefix {
            Prefix::Package(package) => {
                self.open_package(*package, name).types.get(name).map(|meaning| (meaning.clone(), None))
            }
            Prefix::Value(value) => {
                let classes = self.classes_of(&value.ty);
                let meaning = classes.iter().find_map(|&owner| {
                    let meaning = self.symbols.class(owner).members.types.get(name)?.clone();
                    self.is_type_accessible(&meaning, owner, classes[0], site.scope).then_some(meaning)
                });
                let bit_vector =
                    || classes.first().and_then(|&class| self.bit_vector_type(class, name)).map(TypeSymbol::Known);
                meaning.or_else(bit_vector).map(|meaning| (meaning, Some(value.clone())))
            }
        };
        if found.is_some() { Ok(found) } else { self.exported(prefix, name, site) }
    }

    /// The class of a type and its ancestors. While its parents are being resolved, a class has none.
    pub(in crate::typer) fn classes_of(&mut self, ty: &Type) -> Vec<ClassId> {
        let Type::Class(class, _) = self.widen(ty) else { return Vec::new() };
        if matches!(self.symbols.class(class).ancestry, Lazy::Running) {
            return vec![class];
        }
        self.ancestry(class).map_or(vec![class], |ancestry| ancestry.bases.iter().map(|(base, _)| *base).collect())
    }

    /// The members of that name that code in `scope` may use, without those that others override.
    pub(in crate::typer) fn terms_of(&mut self, ty: &Type, name: &str, scope: ScopeId) -> Typed<Vec<TermSymbol>> {
        let classes = self.classes_of(ty);
        let Some(&class) = classes.first() else { return Ok(Vec::new()) };
        let mut terms: Vec<TermSymbol> = Vec::new();
        for &base in &classes {
            let from_subclasses = terms.len();
            for term in self.symbols.class(base).members.terms_named(name) {
                if !self.is_accessible(term, base, class, scope) {
                    continue;
                }
                let mut overridden = false;
                for &nearer in &terms[..from_subclasses] {
                    overridden |= self.same_signature(class, nearer, term)?;
                }
                if !overridden {
                    terms.push(term);
                }
            }
        }
        let symbol = self.symbols.class(class);
        match (name, symbol.companion) {
            ("apply", Some(built)) if symbol.is_object && self.symbols.is_concrete(built) => {
                // A written `apply` hides the generated one: always for a plain class, and for a case class if it
                // has the same parameters.
                let mut replaced = !self.symbols.is_case(built) && !terms.is_empty();
                for &term in &terms.clone() {
                    replaced |= self.same_signature(class, term, TermSymbol::Constructor(built))?;
                }
                if !replaced {
                    terms.push(TermSymbol::Constructor(built));
                }
            }
            ("copy", _) if terms.is_empty() && !symbol.is_object && self.symbols.is_case(class) => {
                terms.push(TermSymbol::Copy(class))
            }
            _ => {}
        }
        Ok(terms)
    }

    /// The implicit members of a package or a value, each with its name.
    pub(in crate::typer) fn implicit_members(&mut self, prefix: &Prefix, site: Site) -> Vec<(&'a str, FoundTerms)> {
        let mut found = Vec::new();
        match prefix {
            Prefix::Package(package) => {
                let implicits = self.open_package(*package, ANY_NAME).implicits.iter();
                found.extend(implicits.map(|&(name, term)| (name, FoundTerms { terms: vec![term], receiver: None })));
            }
            Prefix::Value(value) => {
                let classes = self.classes_of(&value.ty);
                for (depth, &class) in classes.iter().enumerate() {
                    for (name, term) in self.symbols.class(class).members.implicits.clone() {
                        let overridden = classes[..depth].iter().any(|&nearer| {
                            self.symbols.class(nearer).members.implicits.iter().any(|(other, _)| *other == name)
                        });
                        if !overridden && self.is_accessible(term, class, classes[0], site.scope) {
                            found.push((name, FoundTerms { terms: vec![term], receiver: Some(value.clone()) }));
                        }
                    }
                }
            }
        }
        found.extend(self.exported_implicits(prefix, site));
        found
    }
}
