//! Resolves import clauses, and tells what each brings into scope.
//!
//! The path of an import is resolved only when a name is looked up in it. So a file may import from the JVM for the
//! sake of its `@extern` code, and that is an error only if verified code needs a name from there.

use ferritic_source::{Located, Span};

use super::lookup::Namespace;
use super::{FoundTerms, FoundType};
use crate::error::{NameError, TypeError, Unsupported, Warning, located};
use crate::syntax::{Import, Name};
use crate::tree::Expr;
use crate::typer::symbols::{Lazy, Prefix, ScopeId, ScopeKind, TermSymbol};
use crate::typer::types::Decorations;
use crate::typer::types::names_too_wide_a_type;
use crate::typer::{Site, Typed, Typer, error};

/// The members of `scala.language` that only allow or forbid code, and change the meaning of none.
const INERT_FEATURES: [&str; 9] = [
    "adhocExtensions",
    "dynamics",
    "existentials",
    "higherKinds",
    "implicitConversions",
    "postfixOps",
    "qualifiedTypes",
    "reflectiveCalls",
    "strictEquality",
];

impl<'a> Typer<'a> {
    /// What the selectors of an import make of `name`.
    pub(super) fn imported_by_name<N: Namespace>(
        &mut self,
        clause: ScopeId,
        name: &str,
        site: Site,
    ) -> Typed<Option<N>> {
        let Some(import) = self.searchable_clause(clause) else { return Ok(None) };
        for original in imported_as(import, name) {
            let found = if import.path.is_empty() {
                self.renamed_in_scope(clause, import, original, site)?
            } else {
                let prefix = self.import_prefix(clause, site.span).ok();
                let Some(prefix) = prefix.filter(|prefix| self.defines(prefix, &original.text, site)) else {
                    return self.unavailable_import(import, original, site);
                };
                N::in_prefix(self, &prefix, &original.text, site)?
            };
            if found.is_some() {
                return Ok(found);
            }
        }
        Ok(None)
    }

    /// `import a as b` has no path, and renames what `a` means just before it.
    fn renamed_in_scope<N: Namespace>(
        &mut self,
        clause: ScopeId,
        import: &Import,
        original: &Name,
        site: Site,
    ) -> Typed<Option<N>> {
        let before = Site { scope: self.scopes[clause].parent.unwrap_or(clause), ..site };
        if self.lookup::<FoundTerms>(&original.text, before)?.is_none()
            && self.lookup::<FoundType>(&original.text, before)?.is_none()
        {
            return self.unavailable_import(import, original, site);
        }
        self.lookup(&original.text, before)
    }

    pub(super) fn unavailable_import<T>(&mut self, import: &Import, original: &Name, site: Site) -> Typed<T> {
        if names_too_wide_a_type(&original.text) {
            return error(site.span, TypeError::TooWide { name: original.text.clone() });
        }
        let path: Vec<&str> = import.path.iter().chain([original]).map(|name| name.text.as_str()).collect();
        let owner = path[..path.len() - 1].join(".");
        if super::is_on_record(&owner, &original.text) && !owner.starts_with("java") {
            return error(site.span, NameError::NotYet { owner, name: original.text.clone() });
        }
        let hint = self.counterpart(&original.text);
        error(site.span, NameError::UnavailableImport { path: path.join("."), hint })
    }

    /// What the `*` or the `given` of an import makes of `name`.
    pub(super) fn imported_by_wildcard<N: Namespace>(
        &mut self,
        clause: ScopeId,
        name: &str,
        site: Site,
    ) -> Typed<Option<N>> {
        let Some(import) = self.searchable_clause(clause) else { return Ok(None) };
        let hidden = import.selectors.iter().any(|(original, _)| original.text == name);
        if hidden || !(import.wildcard || import.givens) {
            return Ok(None);
        }
        // An import from outside the library matters only if verified code needs a name from it.
        let Ok(prefix) = self.import_prefix(clause, site.span) else { return Ok(None) };
        let is_given = |typer: &mut Self| typer.implicit_members(&prefix, site).iter().any(|(given, _)| *given == name);
        if !import.wildcard && !is_given(self) {
            return Ok(None);
        }
        let found = N::in_prefix(self, &prefix, name, site)?;
        Ok(found.and_then(|found| found.filtered(|term| self.is_selected_unnamed(term, &prefix, clause, import))))
    }

    /// The syntax of an import or an export, unless its path is being resolved.
    pub(super) fn searchable_clause(&self, clause: ScopeId) -> Option<&'a Import> {
        match self.scopes[clause].kind {
            ScopeKind::Import(import, Lazy::Pending | Lazy::Done(_)) => Some(import),
            _ => None,
        }
    }

    /// `given` selects the names of givens, and `*` those of all other terms and of types, for which `term` is `None`.
    pub(super) fn is_selected_unnamed(
        &mut self,
        term: Option<TermSymbol>,
        prefix: &Prefix,
        clause: ScopeId,
        import: &'a Import,
    ) -> bool {
        let Some(given) = term.filter(|&term| self.symbols.is_given(term)) else { return import.wildcard };
        let receiver = match prefix {
            Prefix::Value(value) => Some(value.clone()),
            Prefix::Package(_) => None,
        };
        import.givens && self.has_given_type(&FoundTerms { terms: vec![given], receiver }, clause, import)
    }

    /// Whether an import around the site names `Predef`, so that scalac leaves out its own import of it.
    pub(in crate::typer) fn imports_from_predef(&self, site: Site) -> bool {
        self.scopes.outwards(site.scope).any(|scope| match self.scopes[scope].kind {
            ScopeKind::Import(import, _) => import.path.last().is_some_and(|name| name.text == "Predef"),
            _ => false,
        })
    }

    /// Whether the prefix has a type or a term of that name.
    pub(super) fn defines(&mut self, prefix: &Prefix, name: &str, site: Site) -> bool {
        !matches!(self.type_member(prefix, name, site), Ok(None))
            || !matches!(self.term_member(prefix, name, site), Ok(None))
    }

    /// An import that leads nowhere is harmless until a name is needed from it, but one from `stainless` is likely a
    /// slip.
    pub(in crate::typer) fn warn_of_unknown_imports(&mut self) {
        for clause in self.scopes.ids() {
            let ScopeKind::Import(import, _) = self.scopes[clause].kind else { continue };
            if let Some(head) = import.path.first()
                && head.text == "stainless"
                && !self.files.is_embedded(head.span.file)
                && let Err(unknown) = self.import_prefix(clause, head.span)
            {
                self.log.warn(Located::new(unknown.span, Warning::UnknownImport(unknown.problem)));
            }
        }
    }

    /// Refuses the imports that tell scalac to read the file by other rules, such as those of another version.
    pub(in crate::typer) fn refuse_language_imports(&mut self) {
        for clause in self.scopes.ids() {
            let ScopeKind::Import(import, _) = self.scopes[clause].kind else { continue };
            let mut path = import.path.iter().skip_while(|name| matches!(name.text.as_str(), "_root_" | "scala"));
            let Some(head) = path.next().filter(|head| head.text == "language") else { continue };
            if self.import_prefix(clause, head.span).is_ok() {
                continue;
            }
            let is_inert = |name: &Name| INERT_FEATURES.contains(&name.text.as_str());
            if path.any(is_inert) {
                continue;
            }
            for (feature, _) in import.selectors.iter().filter(|(feature, _)| !is_inert(feature)) {
                self.log.report(located(feature.span, Unsupported::LanguageImport { name: feature.text.clone() }));
            }
        }
    }

    /// What the path of the clause leads to, as if it were written at `span`.
    pub(in crate::typer) fn import_prefix(&mut self, clause: ScopeId, span: Span) -> Typed<Prefix> {
        let ScopeKind::Import(import, _) = self.scopes[clause].kind else { unreachable!("the scope is an import") };
        let outer = self.scopes[clause].parent.unwrap_or(clause);
        let prefix = self.compute_once(
            |typer| match &mut typer.scopes[clause].kind {
                ScopeKind::Import(_, prefix) => prefix,
                _ => unreachable!("the scope is an import"),
            },
            outer,
            || located(span, NameError::CyclicImport),
            |typer| {
                let prefix = typer.path_prefix(&import.path, outer)?;
                if let (Prefix::Value(value), Some(last)) = (&prefix, import.path.last()) {
                    // A lookup passes over a clause that fails, so this is reported at once.
                    let outcome = typer.refuse_inexact_import(value, import, Site { scope: outer, span: last.span });
                    typer.log.report_failure(outcome);
                }
                Ok(prefix)
            },
        )?;
        Ok(match prefix {
            Prefix::Value(value) => Prefix::Value(Expr { span, ..value }),
            package => package,
        })
    }

    pub(super) fn imported_implicits(&mut self, clause: ScopeId, site: Site) -> Vec<(&'a str, FoundTerms)> {
        let ScopeKind::Import(import, _) = self.scopes[clause].kind else { return Vec::new() };
        let Ok(prefix) = self.import_prefix(clause, site.span) else { return Vec::new() };
        self.selected_implicits(clause, import, &prefix, site)
    }

    pub(super) fn selected_implicits(
        &mut self,
        clause: ScopeId,
        import: &'a Import,
        prefix: &Prefix,
        site: Site,
    ) -> Vec<(&'a str, FoundTerms)> {
        let mut found = self.implicit_members(prefix, site);
        found.retain(|(name, found)| match import.selectors.iter().find(|(original, _)| original.text == *name) {
            Some((_, renamed)) => renamed.is_some(),
            None if import.wildcard && !self.symbols.is_given(found.terms[0]) => true,
            None => import.givens && self.has_given_type(found, clause, import),
        });
        for (name, _) in &mut found {
            if let Some((_, Some(renamed))) = import.selectors.iter().find(|(original, _)| original.text == *name) {
                *name = &renamed.text;
            }
        }
        found
    }

    /// Whether the implicit has one of the types that the clause asks for, if it asks for any.
    fn has_given_type(&mut self, found: &FoundTerms, clause: ScopeId, import: &'a Import) -> bool {
        let outer = self.scopes[clause].parent.unwrap_or(clause);
        let has_type = |typer: &mut Self, written| {
            let Ok(wanted) = typer.written_type(written, outer, Decorations::Pattern) else { return false };
            // For scalac an `Int` suits `given Long`.
            typer.declared_value_type(found).is_some_and(|ty| typer.passes_as(&ty, &wanted))
        };
        import.given_types.is_empty()
            || import.given_types.iter().any(|written| self.dry_run(|typer| has_type(typer, written)))
    }
}

/// The original names that an import renames to `name`, or passes on as it.
pub(super) fn imported_as<'i>(import: &'i Import, name: &str) -> impl Iterator<Item = &'i Name> {
    let matching = import
        .selectors
        .iter()
        .filter(move |(_, renamed)| renamed.as_ref().is_some_and(|renamed| renamed.text == name));
    matching.map(|(original, _)| original)
}
