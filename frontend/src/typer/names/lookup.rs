//! Finds a name in a scope, by Scala's precedence of definitions and imports.

use ferritic_source::{FileId, Located, Span};

use crate::error::{NameError, NameKind, Warning, located};
use crate::syntax::{Import, Name};
use crate::tree::{ClassId, Expr, ExprKind};
use crate::typer::symbols::{Lazy, PackageId, Prefix, ScopeId, ScopeKind, TermSymbol, TypeSymbol};
use crate::typer::{Site, Typed, Typer, error};

/// The overloads of a name, and the object that they are members of.
#[derive(Clone, Debug)]
pub struct FoundTerms {
    pub terms: Vec<TermSymbol>,
    pub receiver: Option<Expr>,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    OtherFile,
    Wildcard,
    Explicit,
    Definition,
}

/// Terms and types are looked up alike, in separate tables.
pub trait Namespace: Sized {
    fn in_prefix<'a>(typer: &mut Typer<'a>, prefix: &Prefix, name: &str, site: Site) -> Typed<Option<Self>>;
    fn in_local(typer: &Typer, scope: ScopeId, name: &str) -> Option<Self>;
    fn file(&self, typer: &Typer) -> Option<FileId>;
}

impl Namespace for FoundTerms {
    fn in_prefix<'a>(typer: &mut Typer<'a>, prefix: &Prefix, name: &str, site: Site) -> Typed<Option<FoundTerms>> {
        typer.term_member(prefix, name, site)
    }

    fn in_local(typer: &Typer, scope: ScopeId, name: &str) -> Option<FoundTerms> {
        let ScopeKind::Local(members) = &typer.scopes[scope].kind else { return None };
        members.terms.get(name).map(|terms| FoundTerms { terms: terms.clone(), receiver: None })
    }

    fn file(&self, typer: &Typer) -> Option<FileId> {
        match self.terms[0] {
            TermSymbol::Function(function) => Some(typer.symbols.function(function).syntax.span.file),
            TermSymbol::Object(object) => Some(typer.symbols.class(object).syntax.span.file),
            _ => None,
        }
    }
}

/// What a type name means, and the object that it is a member of.
pub type FoundType = (TypeSymbol, Option<Expr>);

impl Namespace for FoundType {
    fn in_prefix<'a>(typer: &mut Typer<'a>, prefix: &Prefix, name: &str, site: Site) -> Typed<Option<FoundType>> {
        typer.type_member(prefix, name, site)
    }

    fn in_local(typer: &Typer, scope: ScopeId, name: &str) -> Option<FoundType> {
        let ScopeKind::Local(members) = &typer.scopes[scope].kind else { return None };
        members.types.get(name).map(|meaning| (meaning.clone(), None))
    }

    fn file(&self, typer: &Typer) -> Option<FileId> {
        match self.0 {
            TypeSymbol::Class(class) => Some(typer.symbols.class(class).syntax.span.file),
            TypeSymbol::Alias(alias) => Some(typer.symbols.alias(alias).syntax.name.span.file),
            TypeSymbol::Member(..) | TypeSymbol::Known(_) => None,
        }
    }
}

impl<'a> Typer<'a> {
    pub(in crate::typer) fn lookup<N: Namespace>(&mut self, name: &str, site: Site) -> Typed<Option<N>> {
        let mut best: Option<(Binding, Typed<N>)> = None;
        let mut next = Some(site.scope);
        while let Some(scope) = next.filter(|&scope| best.is_none() || scope > ScopeId::ROOT) {
            next = self.scopes[scope].parent;
            let to_beat = best.as_ref().map(|(binding, _)| *binding);
            match self.binding_in(scope, name, to_beat, site) {
                Some((Binding::Definition, found)) => return found.map(Some),
                Some(found) if Some(found.0) > to_beat => best = Some(found),
                _ => {}
            }
        }
        best.map(|(_, found)| found).transpose()
    }

    fn binding_in<N: Namespace>(
        &mut self,
        scope: ScopeId,
        name: &str,
        to_beat: Option<Binding>,
        site: Site,
    ) -> Option<(Binding, Typed<N>)> {
        match self.scopes[scope].kind {
            ScopeKind::Local(_) => N::in_local(self, scope, name).map(|found| (Binding::Definition, Ok(found))),
            ScopeKind::Class(class) => {
                let this = Prefix::Value(self.enclosing_instance(class, site));
                Some((Binding::Definition, N::in_prefix(self, &this, name, site).transpose()?))
            }
            ScopeKind::Package(package, file) => {
                let found = N::in_prefix(self, &Prefix::Package(package), name, site).transpose()?;
                let same_file = found.as_ref().is_ok_and(|found| found.file(self) == Some(file));
                Some((if same_file { Binding::Definition } else { Binding::OtherFile }, found))
            }
            ScopeKind::Import(import, _) => {
                let binding =
                    if imported_as(import, name).next().is_some() { Binding::Explicit } else { Binding::Wildcard };
                if Some(binding) <= to_beat {
                    return None;
                }
                Some((binding, self.imported(scope, name, site).transpose()?))
            }
        }
    }

    /// What an import or export clause makes of `name`.
    pub(super) fn imported<N: Namespace>(&mut self, clause: ScopeId, name: &str, site: Site) -> Typed<Option<N>> {
        let ScopeKind::Import(import, ref prefix) = self.scopes[clause].kind else { return Ok(None) };
        if matches!(prefix, Lazy::Running) {
            return Ok(None);
        }
        if let Some(original) = imported_as(import, name).next() {
            let Some(prefix) =
                self.import_prefix(clause, site.span).ok().filter(|prefix| self.defines(prefix, original, site))
            else {
                let path: Vec<&str> = import.path.iter().chain([original]).map(|name| name.text.as_str()).collect();
                let hint = self.counterpart(&original.text);
                return error(site.span, NameError::UnavailableImport { path: path.join("."), hint });
            };
            return N::in_prefix(self, &prefix, &original.text, site);
        }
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
        N::in_prefix(self, &prefix, name, site)
    }

    fn defines(&mut self, prefix: &Prefix, name: &Name, site: Site) -> bool {
        !matches!(self.type_member(prefix, &name.text, site), Ok(None))
            || !matches!(self.term_member(prefix, &name.text, site), Ok(None))
    }

    /// An import that leads nowhere is harmless until a name is needed from it, but in the library it is likely a slip.
    pub(in crate::typer) fn warn_of_unknown_imports(&mut self) {
        for clause in self.scopes.ids() {
            let ScopeKind::Import(import, _) = self.scopes[clause].kind else { continue };
            let Some(head) =
                import.path.first().filter(|head| head.text == "stainless" && !self.files.is_embedded(head.span.file))
            else {
                continue;
            };
            if let Err(unknown) = self.import_prefix(clause, head.span) {
                self.log.warn(Located::new(unknown.span, Warning::UnknownImport(unknown.problem)));
            }
        }
    }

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
            |typer| typer.path_prefix(&import.path, outer),
        )?;
        Ok(match prefix {
            Prefix::Value(value) => Prefix::Value(Expr { span, ..value }),
            package => package,
        })
    }

    /// The package, object or stable value that a path names.
    pub(in crate::typer) fn path_prefix(&mut self, path: &[Name], scope: ScopeId) -> Typed<Prefix> {
        let Some((last, before)) = path.split_last() else { return Ok(Prefix::Package(PackageId::ROOT)) };
        let site = Site { scope, span: last.span };
        if last.text == "this" {
            return self.this(before.last(), site).map(Prefix::Value);
        }
        let found = self.path_member::<FoundTerms>(path, scope)?;
        let found = found.ok_or_else(|| self.unknown_path(path, NameKind::Value, scope))?;
        match found.terms[..] {
            [TermSymbol::Package(package), ..] => Ok(Prefix::Package(package)),
            _ => self.stable_value(found, last, site).map(Prefix::Value),
        }
    }

    pub(in crate::typer) fn path_member<N: Namespace>(&mut self, path: &[Name], scope: ScopeId) -> Typed<Option<N>> {
        let (last, before) = path.split_last().expect("a path has a name");
        let site = Site { scope, span: last.span };
        if before.is_empty() {
            return self.lookup(&last.text, site);
        }
        let prefix = self.path_prefix(before, scope)?;
        N::in_prefix(self, &prefix, &last.text, site)
    }

    pub(in crate::typer) fn enclosing_instance(&self, class: ClassId, site: Site) -> Expr {
        let by_name = self.symbols.class(class).is_namespace;
        Expr::of(
            if by_name { ExprKind::New(Vec::new()) } else { ExprKind::This },
            self.symbols.own_type(class),
            site.span,
        )
    }

    pub(in crate::typer) fn this(&mut self, qualifier: Option<&Name>, site: Site) -> Typed<Expr> {
        let mut enclosing = self.enclosing_classes(site.scope);
        match enclosing.find(|&class| qualifier.is_none_or(|name| name.text == self.symbols.class_name(class))) {
            Some(class) => Ok(self.enclosing_instance(class, site)),
            None => error(site.span, NameError::NoEnclosingClass),
        }
    }

    pub(in crate::typer) fn package_path(&self, scope: ScopeId) -> &[&str] {
        self.scopes.enclosing_package(scope).map_or(&[], |(package, _)| &self.symbols.package(package).path)
    }

    pub(in crate::typer) fn enclosing_classes(&self, scope: ScopeId) -> impl Iterator<Item = ClassId> {
        std::iter::successors(self.scopes[scope].class, |&class| self.scopes[self.symbols.class(class).outer].class)
    }

    /// The implicit definitions that are visible without a prefix, in groups from the innermost level outwards.
    pub(in crate::typer) fn visible_implicits(&mut self, site: Site) -> Vec<Vec<(&'a str, FoundTerms)>> {
        let mut levels = vec![Vec::new()];
        let mut next = Some(site.scope);
        while let Some(scope) = next {
            next = self.scopes[scope].parent;
            let found = match &self.scopes[scope].kind {
                ScopeKind::Local(members) => members
                    .implicits
                    .iter()
                    .map(|&(name, term)| (name, FoundTerms { terms: vec![term], receiver: None }))
                    .collect(),
                &ScopeKind::Class(class) => {
                    self.implicit_members(&Prefix::Value(self.enclosing_instance(class, site)), site)
                }
                &ScopeKind::Package(package, _) => self.implicit_members(&Prefix::Package(package), site),
                ScopeKind::Import(..) => self.imported_implicits(scope, site),
            };
            let level = levels.last_mut().expect("there is always one");
            for candidate in found {
                if level.iter().all(|(_, known): &(_, FoundTerms)| known.terms != candidate.1.terms) {
                    level.push(candidate);
                }
            }
            if !level.is_empty() && !matches!(self.scopes[scope].kind, ScopeKind::Import(..)) {
                levels.push(Vec::new());
            }
        }
        levels
    }

    pub(super) fn imported_implicits(&mut self, clause: ScopeId, site: Site) -> Vec<(&'a str, FoundTerms)> {
        let ScopeKind::Import(import, _) = self.scopes[clause].kind else { return Vec::new() };
        let Ok(prefix) = self.import_prefix(clause, site.span) else { return Vec::new() };
        self.selected_implicits(import, &prefix, site)
    }

    pub(super) fn selected_implicits(
        &mut self,
        import: &Import,
        prefix: &Prefix,
        site: Site,
    ) -> Vec<(&'a str, FoundTerms)> {
        let mut found = self.implicit_members(prefix, site);
        found.retain(|(name, found)| match import.selectors.iter().find(|(original, _)| original.text == *name) {
            Some((_, renamed)) => renamed.is_some(),
            None => import.givens || import.wildcard && !self.symbols.is_given(found.terms[0]),
        });
        found
    }
}

/// The original names that an import renames to `name`, or passes on as it.
fn imported_as<'i>(import: &'i Import, name: &str) -> impl Iterator<Item = &'i Name> {
    let matching = import
        .selectors
        .iter()
        .filter(move |(_, renamed)| renamed.as_ref().is_some_and(|renamed| renamed.text == name));
    matching.map(|(original, _)| original)
}

/// The terms of a name that pass a test, whatever else of that name is nearer.
struct Only<const EXTENSIONS: bool>(FoundTerms);

impl<const EXTENSIONS: bool> Only<EXTENSIONS> {
    fn among(typer: &Typer, mut found: FoundTerms) -> Option<Self> {
        let is_method = |term: TermSymbol| matches!(term, TermSymbol::Function(function) if !typer.symbols.function(function).syntax.params.is_empty());
        found.terms.retain(|&term| if EXTENSIONS { typer.symbols.is_extension(term) } else { !is_method(term) });
        (!found.terms.is_empty()).then_some(Only(found))
    }
}

impl<const EXTENSIONS: bool> Namespace for Only<EXTENSIONS> {
    fn in_prefix<'a>(typer: &mut Typer<'a>, prefix: &Prefix, name: &str, site: Site) -> Typed<Option<Self>> {
        Ok(FoundTerms::in_prefix(typer, prefix, name, site)?.and_then(|found| Self::among(typer, found)))
    }

    fn in_local(typer: &Typer, scope: ScopeId, name: &str) -> Option<Self> {
        Self::among(typer, FoundTerms::in_local(typer, scope, name)?)
    }

    fn file(&self, typer: &Typer) -> Option<FileId> {
        self.0.file(typer)
    }
}

impl Typer<'_> {
    pub(in crate::typer) fn lookup_extension(&mut self, name: &str, site: Site) -> Option<FoundTerms> {
        Some(self.lookup::<Only<true>>(name, site).ok()??.0)
    }

    /// Passes over methods with parameters.
    pub(in crate::typer) fn lookup_value(&mut self, name: &Name, scope: ScopeId) -> Typed<Option<FoundTerms>> {
        Ok(self.lookup::<Only<false>>(&name.text, Site { scope, span: name.span })?.map(|only| only.0))
    }
}
