//! Finds the members that a class or a package has through its `export` clauses.
//!
//! No forwarding member is generated. With `export inner.size`, a use of `outer.size` resolves straight to
//! `outer.inner.size`.

use ferritic_source::FileId;

use super::FoundTerms;
use super::imports::imported_as;
use super::lookup::Namespace;
use crate::error::Unsupported;
use crate::syntax::{Import, Modifier};
use crate::tree::{Call, ClassId, Export, Exported, Expr, ExprKind, Type, UsedObject};
use crate::typer::symbols::{Lazy, Prefix, ScopeId, ScopeKind, TermSymbol};
use crate::typer::{Site, Typed, Typer, error};

impl<'a> Typer<'a> {
    pub(in crate::typer) fn exported<N: Namespace>(
        &mut self,
        prefix: &Prefix,
        name: &str,
        site: Site,
    ) -> Typed<Option<N>> {
        Ok(self.exported_by(prefix, name, site)?.map(|(_, found)| found))
    }

    /// The exported member, with the clause that exports it.
    pub(super) fn exported_by<N: Namespace>(
        &mut self,
        prefix: &Prefix,
        name: &str,
        site: Site,
    ) -> Typed<Option<(ScopeId, N)>> {
        let mut first: Option<(ScopeId, N)> = None;
        for clause in self.export_clauses(prefix, site) {
            let Some(export) = self.searchable_export(clause) else { continue };
            let source = self.import_prefix(clause, site.span)?;
            let Some(original) = original_name(export, name) else { continue };
            let mut seen = match (source.clone(), prefix) {
                (Prefix::Value(path), Prefix::Value(receiver)) => Prefix::Value(self.rebase(path, receiver, site)?),
                (source, _) => source,
            };
            if let (Prefix::Value(path), Some((namespace, file))) = (&mut seen, self.exporting_object(prefix, clause))
                && !self.files.is_embedded(file)
            {
                path.use_first(&[UsedObject { namespace, file, after_arguments: 0 }]);
            }
            // A forwarder is public, so what counts is whether the clause can reach the member.
            let at_clause = Site { scope: clause, ..site };
            let found = self.without_export(clause, export, source.clone(), |typer| {
                match (N::in_prefix(typer, &seen, original, at_clause)?, imported_as(export, name).next()) {
                    (None, Some(named)) if !typer.defines(&seen, original, at_clause) => {
                        typer.unavailable_import(export, named, site)
                    }
                    (None, _) => Ok(None),
                    (Some(found), Some(_)) => Ok(Some(found)),
                    (Some(found), None) => Ok(found.filtered(|term| {
                        term.is_none_or(|term| typer.is_exported_unnamed(term))
                            && typer.is_selected_unnamed(term, &seen, clause, export)
                    })),
                }
            })?;
            if found.is_none() && export.wildcard {
                self.refuse_unseen_export(clause, export, name, site)?;
            }
            if found.is_some() {
                self.check_export_path(&source, prefix, clause, site);
            }
            for &term in found.iter().flat_map(N::terms) {
                self.note_export(term, prefix, &seen, clause);
            }
            match (&first, found) {
                (None, Some(found)) => first = Some((clause, found)),
                (Some((_, first)), Some(found)) if first.terms() != found.terms() => {
                    return error(site.span, Unsupported::OverloadedExport { name: name.to_string() });
                }
                _ => {}
            }
        }
        Ok(first)
    }

    /// The path of the clause is evaluated at the use, for the instance that `exporter` is.
    fn check_export_path(&mut self, source: &Prefix, exporter: &Prefix, clause: ScopeId, site: Site) {
        if let (Prefix::Value(path), Prefix::Value(receiver), Some(class)) =
            (source, exporter, self.scopes[clause].class)
            && !matches!(receiver.kind, ExprKind::Hidden)
        {
            self.check_moved(start_of(path), class, Some(receiver), site.span);
        }
    }

    /// The namespace and the file of what has the clause, unless that is an instance of a class.
    fn exporting_object(&self, exporter: &Prefix, clause: ScopeId) -> Option<(u32, FileId)> {
        if let Prefix::Package(_) = exporter {
            return Some(self.scopes.top_level_object(clause));
        }
        let id = class_of(exporter)?;
        let class = self.symbols.class(id);
        class.is_object.then_some((id.0, class.syntax.span.file))
    }

    /// Records that `exporter` forwards to this member of `source`, if it is something that the JVM initialises.
    fn note_export(&mut self, term: TermSymbol, exporter: &Prefix, source: &Prefix, clause: ScopeId) {
        let Some((namespace, file)) = self.exporting_object(exporter, clause) else { return };
        let targets = match term {
            TermSymbol::Function(function) => [Some(Exported::Function(function)), None],
            // The tree builds and matches a class without naming its companion.
            TermSymbol::Object(class) | TermSymbol::Constructor(class) => {
                [Some(class), self.symbols.class(class).companion].map(|class| class.map(Exported::Class))
            }
            _ => [class_of(source).map(Exported::Class), None],
        };
        for export in targets.into_iter().flatten().map(|target| Export { target, namespace, file }) {
            if !self.late_checks.exports.contains(&export) {
                self.late_checks.exports.push(export);
            }
        }
    }

    /// A wildcard leaves out what is private, and what the compiler generates.
    fn is_exported_unnamed(&self, term: TermSymbol) -> bool {
        !matches!(term, TermSymbol::Copy(_) | TermSymbol::Constructor(_)) && !self.is_hidden(term)
    }

    fn is_hidden(&self, term: TermSymbol) -> bool {
        self.symbols.modifiers(term).is_some_and(|it| it.has(Modifier::Private))
    }

    /// Refuses the prefix's own `terms` if an export adds an overload to them, which scalac could prefer.
    pub(in crate::typer) fn refuse_exported_overload(
        &mut self,
        prefix: &Prefix,
        terms: &[TermSymbol],
        name: &str,
        site: Site,
    ) -> Typed<()> {
        let takes_arguments = |typer: &Self, term: &TermSymbol| {
            term.as_function().is_some_and(|id| !typer.symbols.function(id).syntax.params.is_empty())
        };

        let Ok(Some(exported)) = self.exported::<FoundTerms>(prefix, name, site) else { return Ok(()) };
        if exported.terms.iter().any(|term| takes_arguments(self, term) && !terms.contains(term)) {
            return error(site.span, Unsupported::OverloadedExport { name: name.to_string() });
        }
        Ok(())
    }

    pub(super) fn exported_implicits(&mut self, prefix: &Prefix, site: Site) -> Vec<(&'a str, FoundTerms)> {
        let mut found = Vec::new();
        for clause in self.export_clauses(prefix, site) {
            let Some(export) = self.searchable_export(clause) else { continue };
            let Ok(source) = self.import_prefix(clause, site.span) else { continue };
            let seen = match (source.clone(), prefix) {
                (Prefix::Value(path), Prefix::Value(receiver)) => self.rebase(path, receiver, site).map(Prefix::Value),
                (source, _) => Ok(source),
            };
            let Ok(seen) = seen else { continue };
            let at_clause = Site { scope: clause, ..site };
            let mut implicits = self.without_export(clause, export, source.clone(), |typer| {
                typer.selected_implicits(clause, export, &seen, at_clause)
            });
            implicits.retain(|(name, it)| imported_as(export, name).next().is_some() || !self.is_hidden(it.terms[0]));
            if !implicits.is_empty() {
                self.check_export_path(&source, prefix, clause, site);
            }
            for (_, implicit) in &implicits {
                self.note_export(implicit.terms[0], prefix, &seen, clause);
            }
            found.extend(implicits);
        }
        found
    }

    /// The syntax of the clause, unless searching it now would go round in a circle.
    fn searchable_export(&self, clause: ScopeId) -> Option<&'a Import> {
        self.searchable_clause(clause).filter(|export| !self.is_being_resolved(clause, export))
    }

    /// Runs `search` with the clause switched off, so that two objects that export each other do not loop.
    fn without_export<T>(
        &mut self,
        clause: ScopeId,
        export: &'a Import,
        source: Prefix,
        search: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.scopes[clause].kind = ScopeKind::Import(export, Lazy::Running);
        let found = search(self);
        self.scopes[clause].kind = ScopeKind::Import(export, Lazy::Done(Ok(source)));
        found
    }

    fn export_clauses(&mut self, prefix: &Prefix, site: Site) -> Vec<ScopeId> {
        match prefix {
            // The library's own top-level exports are other names for the user's sake.
            Prefix::Package(_) if self.is_in_library(site) => Vec::new(),
            Prefix::Package(package) => self.symbols.package(*package).members.exports.clone(),
            Prefix::Value(value) => self
                .classes_of(&value.ty)
                .iter()
                .flat_map(|&class| self.symbols.class(class).members.exports.clone())
                .collect(),
        }
    }

    /// A path from `this`, as a path from `receiver`.
    fn rebase(&mut self, path: Expr, receiver: &Expr, site: Site) -> Typed<Expr> {
        let (term, inner) = match path.kind {
            ExprKind::This
                if let Type::Class(class, _) = path.ty
                    && self.classes_of(&receiver.ty).contains(&class) =>
            {
                return Ok(receiver.clone());
            }
            ExprKind::Upcast(inner) => return self.rebase(*inner, receiver, site),
            ExprKind::Field(inner, class, index) => (TermSymbol::Field(class, index), inner),
            ExprKind::Call(Call { function, receiver: Some(inner), .. }) => (TermSymbol::Function(function), inner),
            _ => return Ok(path),
        };
        let receiver = Some(self.rebase(*inner, receiver, site)?);
        self.value_of(term, receiver, site)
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
}

/// What a chain of selections starts from.
pub(in crate::typer) fn start_of(path: &Expr) -> &Expr {
    match &path.kind {
        ExprKind::Upcast(inner) | ExprKind::Field(inner, ..) | ExprKind::Call(Call { receiver: Some(inner), .. }) => {
            start_of(inner)
        }
        _ => path,
    }
}

/// The name of the member that the clause exports as `name`, if it exports one.
fn original_name<'n>(export: &'n Import, name: &'n str) -> Option<&'n str> {
    for (original, renamed) in &export.selectors {
        match renamed {
            Some(renamed) if renamed.text == name => return Some(&original.text),
            None if original.text == name => return None,
            _ => {}
        }
    }
    let is_renamed = export.selectors.iter().any(|(original, _)| original.text == name);
    ((export.wildcard || export.givens) && !is_renamed).then_some(name)
}

fn class_of(prefix: &Prefix) -> Option<ClassId> {
    match *prefix {
        Prefix::Value(Expr { ty: Type::Class(class, _), .. }) => Some(class),
        _ => None,
    }
}
