//! Builds the errors for unknown names, with the import or the spelling that was probably meant.
//!
//! A newcomer's usual slip is to forget `import stainless.lang._`, or to use Scala's own `List`. So the library's usual
//! packages are searched first, then the user's own definitions, and then similar names in scope.

use ferritic_source::Located;

use super::jvm::is_on_record;
use crate::error::{Error, Hint, NameError, NameKind, TypeError, located};
use crate::library::{self, ANY_NAME};
use crate::spelling::edit_distance;
use crate::syntax::Name;
use crate::tree::Type;
use crate::typer::Typer;
use crate::typer::symbols::{Lazy, Members, PackageId, Prefix, ScopeId, ScopeKind};
use crate::typer::types::names_too_wide_a_type;

/// The packages that users import from, most likely first.
const USUAL_PACKAGES: [&str; 8] = ["lang", "collection", "annotation", "proof", "math", "equations", "io", "util"];

/// What every Scala file sees but verified code does not, with the library's nearest name.
const SCALA_ONLY: [(&str, Option<&str>); 5] =
    [("BigDecimal", Some("Real")), ("IArray", None), ("LazyList", None), ("Stream", None), ("Enumeration", None)];

impl<'a> Typer<'a> {
    pub(in crate::typer) fn unknown_name(&mut self, name: &Name, kind: NameKind, scope: ScopeId) -> Located<Error> {
        let text = name.text.clone();
        if kind == NameKind::Type && names_too_wide_a_type(&text) {
            return located(name.span, TypeError::TooWide { name: text });
        }
        if SCALA_ONLY.iter().any(|(known, _)| *known == text) {
            let hint = self.counterpart(&text);
            return located(name.span, NameError::ScalaOnly { name: text, hint });
        }
        let hint = match self.library_package_with(&text, kind) {
            Some(package) => Some(Hint::ImportLibrary { package }),
            None => self.own_import_hint(&text, kind).or_else(|| spelling_hint(&text, self.visible_names(kind, scope))),
        };
        located(name.span, NameError::Unknown { kind, name: text, hint })
    }

    /// What verified code uses in place of a definition of Scala's library.
    pub(in crate::typer) fn counterpart(&mut self, name: &str) -> Option<Hint> {
        let replacement = SCALA_ONLY.iter().find(|(known, _)| *known == name).and_then(|(_, replacement)| *replacement);
        let wanted = replacement.unwrap_or(name);
        let as_value = self.library_package_with(wanted, NameKind::Value);
        let package = as_value.or_else(|| self.library_package_with(wanted, NameKind::Type))?;
        Some(match replacement {
            Some(other) if other != name => Hint::ImportReplacement { name: other, package },
            _ => Hint::ImportLibrary { package },
        })
    }

    /// The import of a member of one of the user's own packages or objects.
    fn own_import_hint(&self, name: &str, kind: NameKind) -> Option<Hint> {
        let import_from = |owner: &[&str]| Hint::ImportOwn { path: format!("{}.{name}", owner.join(".")) };
        for package in self.symbols.packages() {
            let is_users = !matches!(package.path[..], [] | ["stainless" | "scala" | "java", ..]);
            if is_users && names(&package.members, kind).contains(&name) {
                return Some(import_from(&package.path));
            }
        }
        for id in self.symbols.class_ids() {
            let class = self.symbols.class(id);
            let is_users_object =
                class.is_object && !class.is_nested && !self.files.is_embedded(class.syntax.span.file);
            if is_users_object && names(&class.members, kind).contains(&name) {
                return Some(import_from(&[self.package_path(class.outer), &[&class.qualified_name]].concat()));
            }
        }
        None
    }

    pub(in crate::typer) fn unknown_path(&mut self, path: &[Name], kind: NameKind, scope: ScopeId) -> Located<Error> {
        let (last, before) = path.split_last().expect("a path has a name");
        let known = match self.path_prefix(before, scope) {
            _ if before.is_empty() || kind == NameKind::Type && names_too_wide_a_type(&last.text) => {
                return self.unknown_name(last, kind, scope);
            }
            Ok(Prefix::Package(package)) => names(&self.symbols.package(package).members, kind),
            Ok(Prefix::Value(value)) => self
                .classes_of(&value.ty)
                .iter()
                .flat_map(|&class| names(&self.symbols.class(class).members, kind))
                .collect(),
            Err(_) => Vec::new(),
        };
        let prefix: Vec<&str> = before.iter().map(|name| name.text.as_str()).collect();
        if is_on_record(&self.full_path(before, scope).join("."), &last.text) {
            return located(last.span, NameError::NotYet { owner: prefix.join("."), name: last.text.clone() });
        }
        let is_jvm = matches!(prefix[0], "scala" | "java");
        let hint = if is_jvm { self.counterpart(&last.text) } else { spelling_hint(&last.text, known) };
        located(last.span, NameError::NotInPath { path: prefix.join("."), name: last.text.clone(), hint })
    }

    pub(in crate::typer) fn unknown_member(&mut self, ty: &Type, name: &Name) -> Located<Error> {
        if self.has_jvm_member(ty, &name.text) || self.is_added_on_jvm(ty, &name.text) {
            return located(name.span, NameError::NotYet { owner: self.show(ty), name: name.text.clone() });
        }
        let classes = self.classes_of(ty);
        let known =
            classes.iter().flat_map(|&class| names(&self.symbols.class(class).members, NameKind::Value)).collect();
        let defined =
            classes.iter().any(|&class| self.symbols.class(class).members.terms.contains_key(name.text.as_str()));
        let hint = match name.text.as_str() {
            _ if defined => Some(Hint::Private),
            "holds" | "==>" | "invariant" | "passes" | "bigLength" | "bigSubstring" => {
                Some(Hint::ImportLibrary { package: "lang" })
            }
            "because" | "qed" => Some(Hint::ImportLibrary { package: "proof" }),
            _ => spelling_hint(&name.text, known),
        };
        located(name.span, NameError::NotInType { ty: self.show(ty), name: name.text.clone(), hint })
    }

    /// The package of `stainless` that defines the name.
    fn library_package_with(&mut self, name: &str, kind: NameKind) -> Option<&'static str> {
        USUAL_PACKAGES.into_iter().find(|&usual| {
            let position = self.symbols.packages().iter().position(|package| package.path == ["stainless", usual]);
            position.is_some_and(|package| names(self.open_package(PackageId(package), name), kind).contains(&name))
        })
    }

    fn visible_names(&mut self, kind: NameKind, scope: ScopeId) -> Vec<&'a str> {
        let mut visible = Vec::new();
        let mut next = Some(scope);
        while let Some(scope) = next {
            next = self.scopes[scope].parent;
            match &self.scopes[scope].kind {
                ScopeKind::Local(members) => visible.extend(names(members, kind)),
                &ScopeKind::Package(package, _) | &ScopeKind::Import(_, Lazy::Done(Ok(Prefix::Package(package)))) => {
                    let package = self.symbols.package(package);
                    visible.extend(names(&package.members, kind));
                    let unloaded = package.unloaded.iter().flat_map(|&file| library::FILES[file].names);
                    visible.extend(unloaded.filter(|&&name| name != ANY_NAME));
                }
                &ScopeKind::Class(class) => {
                    for base in self.classes_of(&self.symbols.own_type(class)) {
                        visible.extend(names(&self.symbols.class(base).members, kind));
                    }
                }
                ScopeKind::Import(..) => {}
            }
        }
        visible
    }
}

fn names<'a>(members: &Members<'a>, kind: NameKind) -> Vec<&'a str> {
    match kind {
        NameKind::Value => members.terms.keys().copied().collect(),
        NameKind::Type | NameKind::Annotation => members.types.keys().copied().collect(),
    }
}

/// The nearest of the known names, if about a third of the letters or fewer differ.
fn spelling_hint(name: &str, known: Vec<&str>) -> Option<Hint> {
    let allowed = (name.chars().count() / 3).min(3);
    let near = known.into_iter().filter(|other| *other != name && other.len().abs_diff(name.len()) <= allowed);
    let (distance, nearest) =
        near.map(|other| (edit_distance(&name.to_lowercase(), &other.to_lowercase()), other)).min()?;
    (distance <= allowed).then(|| Hint::Spelling { name: nearest.to_string() })
}
