//! Finds a name in a scope, by Scala's precedence of definitions and imports.

use ferritic_source::{FileId, Located, Span};

use crate::error::{NameError, NameKind, Warning, located};
use crate::syntax::{Import, Name};
use crate::tree::{ClassId, Expr, ExprKind};
use crate::typer::symbols::{Lazy, PackageId, Prefix, ScopeId, ScopeKind, Term, TypeName};
use crate::typer::{Place, Typed, Typer, error};

/// The overloads of a name, and the object that they are members of.
#[derive(Clone, Debug)]
pub struct Found {
    pub terms: Vec<Term>,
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
    fn in_prefix<'a>(typer: &mut Typer<'a>, prefix: &Prefix, name: &str, place: Place) -> Typed<Option<Self>>;
    fn in_local(typer: &Typer, scope: ScopeId, name: &str) -> Option<Self>;
    fn file(&self, typer: &Typer) -> Option<FileId>;
}

impl Namespace for Found {
    fn in_prefix<'a>(typer: &mut Typer<'a>, prefix: &Prefix, name: &str, place: Place) -> Typed<Option<Found>> {
        typer.term_member(prefix, name, place)
    }

    fn in_local(typer: &Typer, scope: ScopeId, name: &str) -> Option<Found> {
        let ScopeKind::Local(members) = &typer.scopes[scope.0].kind else { return None };
        members.terms.get(name).map(|terms| Found { terms: terms.clone(), receiver: None })
    }

    fn file(&self, typer: &Typer) -> Option<FileId> {
        match self.terms[0] {
            Term::Function(function) => Some(typer.function(function).syntax.span.file),
            Term::Object(object) => Some(typer.class(object).syntax.span.file),
            _ => None,
        }
    }
}

/// What a type name means, and the object that it is a member of.
pub type FoundType = (TypeName, Option<Expr>);

impl Namespace for FoundType {
    fn in_prefix<'a>(typer: &mut Typer<'a>, prefix: &Prefix, name: &str, place: Place) -> Typed<Option<FoundType>> {
        typer.type_member(prefix, name, place)
    }

    fn in_local(typer: &Typer, scope: ScopeId, name: &str) -> Option<FoundType> {
        let ScopeKind::Local(members) = &typer.scopes[scope.0].kind else { return None };
        members.types.get(name).map(|meaning| (meaning.clone(), None))
    }

    fn file(&self, typer: &Typer) -> Option<FileId> {
        match self.0 {
            TypeName::Class(class) => Some(typer.class(class).syntax.span.file),
            TypeName::Alias(alias) => Some(typer.aliases[alias.0].syntax.name.span.file),
            TypeName::Member(..) | TypeName::Known(_) => None,
        }
    }
}

impl<'a> Typer<'a> {
    pub(in crate::typer) fn lookup<N: Namespace>(&mut self, name: &str, place: Place) -> Typed<Option<N>> {
        let mut best: Option<(Binding, Typed<N>)> = None;
        let mut next = Some(place.scope);
        while let Some(scope) = next.filter(|&scope| best.is_none() || scope > ScopeId::ROOT) {
            next = self.scopes[scope.0].parent;
            let to_beat = best.as_ref().map(|(binding, _)| *binding);
            match self.binding_in(scope, name, to_beat, place) {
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
        place: Place,
    ) -> Option<(Binding, Typed<N>)> {
        match self.scopes[scope.0].kind {
            ScopeKind::Local(_) => N::in_local(self, scope, name).map(|found| (Binding::Definition, Ok(found))),
            ScopeKind::Class(class) => {
                let this = Prefix::Value(self.enclosing_instance(class, place));
                Some((Binding::Definition, N::in_prefix(self, &this, name, place).transpose()?))
            }
            ScopeKind::Package(package, file) => {
                let found = N::in_prefix(self, &Prefix::Package(package), name, place).transpose()?;
                let same_file = found.as_ref().is_ok_and(|found| found.file(self) == Some(file));
                Some((if same_file { Binding::Definition } else { Binding::OtherFile }, found))
            }
            ScopeKind::Import(import, _) => {
                let binding =
                    if imported_as(import, name).next().is_some() { Binding::Explicit } else { Binding::Wildcard };
                if Some(binding) <= to_beat {
                    return None;
                }
                Some((binding, self.imported(scope, name, place).transpose()?))
            }
        }
    }

    /// What an import or export clause makes of `name`.
    pub(super) fn imported<N: Namespace>(&mut self, clause: ScopeId, name: &str, place: Place) -> Typed<Option<N>> {
        let ScopeKind::Import(import, ref prefix) = self.scopes[clause.0].kind else { return Ok(None) };
        if matches!(prefix, Lazy::Running) {
            return Ok(None);
        }
        if let Some(original) = imported_as(import, name).next() {
            let Some(prefix) =
                self.import_prefix(clause, place.span).ok().filter(|prefix| self.defines(prefix, original, place))
            else {
                let path: Vec<&str> = import.path.iter().chain([original]).map(|name| name.text.as_str()).collect();
                let hint = self.counterpart(&original.text);
                return error(place.span, NameError::UnavailableImport { path: path.join("."), hint });
            };
            return N::in_prefix(self, &prefix, &original.text, place);
        }
        let hidden = import.selectors.iter().any(|(original, _)| original.text == name);
        if hidden || !(import.wildcard || import.givens) {
            return Ok(None);
        }
        // An import from outside the library matters only if verified code needs a name from it.
        let Ok(prefix) = self.import_prefix(clause, place.span) else { return Ok(None) };
        let is_given =
            |typer: &mut Self| typer.implicit_members(&prefix, place).iter().any(|(given, _)| *given == name);
        if !import.wildcard && !is_given(self) {
            return Ok(None);
        }
        N::in_prefix(self, &prefix, name, place)
    }

    fn defines(&mut self, prefix: &Prefix, name: &Name, place: Place) -> bool {
        !matches!(self.type_member(prefix, &name.text, place), Ok(None))
            || !matches!(self.term_member(prefix, &name.text, place), Ok(None))
    }

    /// An import that leads nowhere is harmless until a name is needed from it, but in the library it is likely a slip.
    pub(in crate::typer) fn warn_of_unknown_imports(&mut self) {
        for clause in (0..self.scopes.len()).map(ScopeId) {
            let ScopeKind::Import(import, _) = self.scopes[clause.0].kind else { continue };
            let Some(head) =
                import.path.first().filter(|head| head.text == "stainless" && !self.is_embedded(head.span.file))
            else {
                continue;
            };
            if let Err(unknown) = self.import_prefix(clause, head.span) {
                self.warnings.push(Located::new(unknown.span, Warning::UnknownImport(unknown.problem)));
            }
        }
    }

    pub(in crate::typer) fn import_prefix(&mut self, clause: ScopeId, span: Span) -> Typed<Prefix> {
        let ScopeKind::Import(import, _) = self.scopes[clause.0].kind else { unreachable!("the scope is an import") };
        let outer = self.scopes[clause.0].parent.unwrap_or(clause);
        let prefix = self.force(
            |typer| match &mut typer.scopes[clause.0].kind {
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
        let place = Place { scope, span: last.span };
        if last.text == "this" {
            return self.this(before.last(), place).map(Prefix::Value);
        }
        let found = self.path_member::<Found>(path, scope)?;
        let found = found.ok_or_else(|| self.unknown_path(path, NameKind::Value, scope))?;
        match found.terms[..] {
            [Term::Package(package), ..] => Ok(Prefix::Package(package)),
            _ => self.stable_value(found, last, place).map(Prefix::Value),
        }
    }

    pub(in crate::typer) fn path_member<N: Namespace>(&mut self, path: &[Name], scope: ScopeId) -> Typed<Option<N>> {
        let (last, before) = path.split_last().expect("a path has a name");
        let place = Place { scope, span: last.span };
        if before.is_empty() {
            return self.lookup(&last.text, place);
        }
        let prefix = self.path_prefix(before, scope)?;
        N::in_prefix(self, &prefix, &last.text, place)
    }

    pub(in crate::typer) fn enclosing_instance(&self, class: ClassId, place: Place) -> Expr {
        let by_name = self.class(class).is_namespace;
        Expr::of(if by_name { ExprKind::New(Vec::new()) } else { ExprKind::This }, self.own_type(class), place.span)
    }

    pub(in crate::typer) fn this(&mut self, qualifier: Option<&Name>, place: Place) -> Typed<Expr> {
        let mut enclosing = self.enclosing_classes(place.scope);
        match enclosing.find(|&class| qualifier.is_none_or(|name| name.text == self.class_name(class))) {
            Some(class) => Ok(self.enclosing_instance(class, place)),
            None => error(place.span, NameError::NoEnclosingClass),
        }
    }

    pub(in crate::typer) fn enclosing_classes(&self, scope: ScopeId) -> impl Iterator<Item = ClassId> {
        std::iter::successors(self.scopes[scope.0].class, |&class| self.scopes[self.class(class).outer.0].class)
    }

    /// The implicit definitions that are visible without a prefix, in groups from the innermost level outwards.
    pub(in crate::typer) fn visible_implicits(&mut self, place: Place) -> Vec<Vec<(&'a str, Found)>> {
        let mut levels = vec![Vec::new()];
        let mut next = Some(place.scope);
        while let Some(scope) = next {
            next = self.scopes[scope.0].parent;
            let found = match &self.scopes[scope.0].kind {
                ScopeKind::Local(members) => members
                    .implicits
                    .iter()
                    .map(|&(name, term)| (name, Found { terms: vec![term], receiver: None }))
                    .collect(),
                &ScopeKind::Class(class) => {
                    self.implicit_members(&Prefix::Value(self.enclosing_instance(class, place)), place)
                }
                &ScopeKind::Package(package, _) => self.implicit_members(&Prefix::Package(package), place),
                ScopeKind::Import(..) => self.imported_implicits(scope, place),
            };
            let level = levels.last_mut().expect("there is always one");
            for candidate in found {
                if level.iter().all(|(_, known): &(_, Found)| known.terms != candidate.1.terms) {
                    level.push(candidate);
                }
            }
            if !level.is_empty() && !matches!(self.scopes[scope.0].kind, ScopeKind::Import(..)) {
                levels.push(Vec::new());
            }
        }
        levels
    }

    pub(super) fn imported_implicits(&mut self, clause: ScopeId, place: Place) -> Vec<(&'a str, Found)> {
        let ScopeKind::Import(import, _) = self.scopes[clause.0].kind else { return Vec::new() };
        let Ok(prefix) = self.import_prefix(clause, place.span) else { return Vec::new() };
        self.selected_implicits(import, &prefix, place)
    }

    pub(super) fn selected_implicits(
        &mut self,
        import: &Import,
        prefix: &Prefix,
        place: Place,
    ) -> Vec<(&'a str, Found)> {
        let mut found = self.implicit_members(prefix, place);
        found.retain(|(name, found)| match import.selectors.iter().find(|(original, _)| original.text == *name) {
            Some((_, renamed)) => renamed.is_some(),
            None => import.givens || import.wildcard && !self.is_given(found.terms[0]),
        });
        found
    }

    fn is_given(&self, term: Term) -> bool {
        match term {
            Term::Function(function) => self.function(function).syntax.modifiers.has("given"),
            Term::Object(object) => self.class(object).syntax.modifiers.has("given"),
            _ => false,
        }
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
struct Only<const EXTENSIONS: bool>(Found);

impl<const EXTENSIONS: bool> Only<EXTENSIONS> {
    fn among(typer: &Typer, mut found: Found) -> Option<Self> {
        let is_method =
            |term: Term| matches!(term, Term::Function(function) if !typer.function(function).syntax.params.is_empty());
        found.terms.retain(|&term| if EXTENSIONS { typer.is_extension(term) } else { !is_method(term) });
        (!found.terms.is_empty()).then_some(Only(found))
    }
}

impl<const EXTENSIONS: bool> Namespace for Only<EXTENSIONS> {
    fn in_prefix<'a>(typer: &mut Typer<'a>, prefix: &Prefix, name: &str, place: Place) -> Typed<Option<Self>> {
        Ok(Found::in_prefix(typer, prefix, name, place)?.and_then(|found| Self::among(typer, found)))
    }

    fn in_local(typer: &Typer, scope: ScopeId, name: &str) -> Option<Self> {
        Self::among(typer, Found::in_local(typer, scope, name)?)
    }

    fn file(&self, typer: &Typer) -> Option<FileId> {
        self.0.file(typer)
    }
}

impl Typer<'_> {
    pub(in crate::typer) fn is_extension(&self, term: Term) -> bool {
        matches!(term, Term::Function(function) if self.function(function).syntax.extension.is_some())
    }

    pub(in crate::typer) fn lookup_extension(&mut self, name: &str, place: Place) -> Option<Found> {
        Some(self.lookup::<Only<true>>(name, place).ok()??.0)
    }

    /// Passes over methods with parameters.
    pub(in crate::typer) fn lookup_value(&mut self, name: &Name, scope: ScopeId) -> Typed<Option<Found>> {
        Ok(self.lookup::<Only<false>>(&name.text, Place { scope, span: name.span })?.map(|only| only.0))
    }
}
