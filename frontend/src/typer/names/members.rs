//! The members of packages, objects and classes, inherited and exported ones included.

use super::FoundTerms;
use super::lookup::{FoundType, Namespace};
use crate::library::ANY_NAME;
use crate::syntax::Import;
use crate::tree::{ClassId, Expr, ExprKind, Type};
use crate::typer::symbols::{Lazy, Prefix, ScopeId, ScopeKind, TermSymbol, TypeSymbol};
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
        Ok(Some(FoundTerms { terms, receiver: receiver.cloned() }))
    }

    pub(super) fn type_member(&mut self, prefix: &Prefix, name: &str, site: Site) -> Typed<Option<FoundType>> {
        let found = match prefix {
            Prefix::Package(package) => {
                self.open_package(*package, name).types.get(name).map(|meaning| (meaning.clone(), None))
            }
            Prefix::Value(value) => {
                let classes = self.classes_of(&value.ty);
                let meaning = classes.iter().find_map(|&class| self.symbols.class(class).members.types.get(name));
                let bit_vector =
                    || classes.first().and_then(|&class| self.bit_vector_type(class, name)).map(TypeSymbol::Known);
                meaning.cloned().or_else(bit_vector).map(|meaning| (meaning, Some(value.clone())))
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
            let overriding = terms.len();
            for term in self.symbols.class(base).members.terms_named(name) {
                if !self.is_accessible(term, base, scope) {
                    continue;
                }
                let mut overridden = false;
                for &nearer in &terms[..overriding] {
                    overridden |= self.same_signature(class, nearer, term)?;
                }
                terms.extend((!overridden).then_some(term));
            }
        }
        let symbol = self.symbols.class(class);
        match (name, symbol.companion) {
            ("apply", Some(built)) if symbol.is_object && self.symbols.is_concrete(built) => {
                let mut replaced = !self.symbols.is_case(built) && !terms.is_empty();
                for &term in &terms.clone() {
                    replaced |= self.same_signature(class, term, TermSymbol::Constructor(built))?;
                }
                terms.extend((!replaced).then_some(TermSymbol::Constructor(built)));
            }
            ("copy", _) if terms.is_empty() && !symbol.is_object && self.symbols.is_case(class) => {
                terms.push(TermSymbol::Copy(class))
            }
            _ => {}
        }
        Ok(terms)
    }

    fn is_accessible(&self, term: TermSymbol, owner: ClassId, scope: ScopeId) -> bool {
        let companion = self.symbols.class(owner).companion;
        !self.symbols.is_private(term)
            || self.enclosing_classes(scope).any(|class| class == owner || Some(class) == companion)
    }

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
                    for &(name, term) in &self.symbols.class(class).members.implicits {
                        let overridden = classes[..depth].iter().any(|&nearer| {
                            self.symbols.class(nearer).members.implicits.iter().any(|(other, _)| *other == name)
                        });
                        if !overridden && self.is_accessible(term, class, site.scope) {
                            found.push((name, FoundTerms { terms: vec![term], receiver: Some(value.clone()) }));
                        }
                    }
                }
            }
        }
        for clause in self.export_clauses(prefix) {
            let ScopeKind::Import(export, ref state) = self.scopes[clause].kind else { continue };
            if matches!(state, Lazy::Running) || self.is_being_resolved(clause, export) {
                continue;
            }
            // Only an object's path means the same from every place.
            let Ok(source @ (Prefix::Package(_) | Prefix::Value(Expr { kind: ExprKind::New(_), .. }))) =
                self.import_prefix(clause, site.span)
            else {
                continue;
            };
            self.scopes[clause].kind = ScopeKind::Import(export, Lazy::Running);
            found.extend(self.selected_implicits(export, &source, site));
            self.scopes[clause].kind = ScopeKind::Import(export, Lazy::Done(Ok(source)));
        }
        found
    }

    fn export_clauses(&mut self, prefix: &Prefix) -> Vec<ScopeId> {
        match prefix {
            Prefix::Package(package) => self.symbols.package(*package).members.exports.clone(),
            Prefix::Value(value) => self
                .classes_of(&value.ty)
                .iter()
                .flat_map(|&class| self.symbols.class(class).members.exports.clone())
                .collect(),
        }
    }

    pub(in crate::typer) fn exported<N: Namespace>(
        &mut self,
        prefix: &Prefix,
        name: &str,
        site: Site,
    ) -> Typed<Option<N>> {
        for clause in self.export_clauses(prefix) {
            // A clause is switched off while it is searched, so that exports of each other end.
            let ScopeKind::Import(export, ref state) = self.scopes[clause].kind else { continue };
            if matches!(state, Lazy::Running) || self.is_being_resolved(clause, export) {
                continue;
            }
            let source = self.import_prefix(clause, site.span)?;
            let original = match export
                .selectors
                .iter()
                .find(|(original, renamed)| renamed.as_ref().unwrap_or(original).text == name)
            {
                Some((original, Some(_))) => original.text.as_str(),
                None if export.wildcard && export.selectors.iter().all(|(original, _)| original.text != name) => name,
                _ => continue,
            };
            let seen = match (source.clone(), prefix) {
                (Prefix::Value(path), Prefix::Value(receiver)) => Prefix::Value(self.rebase(path, receiver, site)?),
                (source, _) => source,
            };
            self.scopes[clause].kind = ScopeKind::Import(export, Lazy::Running);
            let found = N::in_prefix(self, &seen, original, site);
            self.scopes[clause].kind = ScopeKind::Import(export, Lazy::Done(Ok(source)));
            if let Some(found) = found? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// Whether the clause exports from a member whose own declaration is asking.
    fn is_being_resolved(&self, clause: ScopeId, export: &Import) -> bool {
        let (Some(class), Some(head)) = (self.scopes[clause].class, export.path.first()) else { return false };
        self.symbols.class(class).members.terms.get(head.text.as_str()).into_iter().flatten().any(|term| {
            let &TermSymbol::Function(function) = term else { return false };
            let symbol = self.symbols.function(function);
            matches!(symbol.annotations, Lazy::Running) || matches!(symbol.result, Lazy::Running)
        })
    }

    /// A path from `this`, as a path from `receiver`.
    fn rebase(&mut self, path: Expr, receiver: &Expr, site: Site) -> Typed<Expr> {
        let (term, inner) = match path.kind {
            ExprKind::This => return Ok(receiver.clone()),
            ExprKind::Upcast(inner) => return self.rebase(*inner, receiver, site),
            ExprKind::Field(inner, class, index) => (TermSymbol::Field(class, index), inner),
            ExprKind::Call(crate::tree::Call { function, receiver: Some(inner), .. }) => {
                (TermSymbol::Function(function), inner)
            }
            _ => return Ok(path),
        };
        let receiver = Some(self.rebase(*inner, receiver, site)?);
        self.value_of(term, receiver, site)
    }
}
