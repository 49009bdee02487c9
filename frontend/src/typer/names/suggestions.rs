//! Errors about unknown names, with the import or the spelling that was probably meant.

use ferritic_source::Diagnostic;

use crate::library::{self, ANY_NAME};
use crate::syntax::Name;
use crate::tree::Type;
use crate::typer::Typer;
use crate::typer::symbols::{Lazy, Members, PackageId, Prefix, ScopeId, ScopeKind};

/// The packages that users import from, most likely first.
const USUAL_PACKAGES: [&str; 5] = ["lang", "collection", "annotation", "proof", "math"];

impl<'a> Typer<'a> {
    pub(in crate::typer) fn unknown_name(&mut self, name: &Name, is_type: bool, scope: ScopeId) -> Diagnostic {
        let hint = self.import_hint(&name.text, is_type).unwrap_or_else(|| {
            let visible = self.visible_names(is_type, scope);
            spelling_hint(&name.text, visible)
        });
        let kind = if is_type { "type" } else { "name" };
        Diagnostic::new(name.span, format!("unknown {kind} `{}`{hint}", name.text))
    }

    pub(in crate::typer) fn unknown_path(&mut self, path: &[Name], is_type: bool, scope: ScopeId) -> Diagnostic {
        let (last, before) = path.split_last().expect("a path has a name");
        let known = match self.path_prefix(before, scope) {
            _ if before.is_empty() => return self.unknown_name(last, is_type, scope),
            Ok(Prefix::Package(package)) => names(&self.packages[package.0].members, is_type),
            Ok(Prefix::Value(value)) => self
                .classes_of(&value.ty)
                .iter()
                .flat_map(|&class| names(&self.class(class).members, is_type))
                .collect(),
            Err(_) => Vec::new(),
        };
        let prefix: Vec<&str> = before.iter().map(|name| name.text.as_str()).collect();
        let hint = spelling_hint(&last.text, known);
        Diagnostic::new(
            last.span,
            format!("`{}` has no member `{}` that verified code can use{hint}", prefix.join("."), last.text),
        )
    }

    pub(in crate::typer) fn unknown_member(&mut self, ty: &Type, name: &Name) -> Diagnostic {
        let classes = self.classes_of(ty);
        let known = classes.iter().flat_map(|&class| names(&self.class(class).members, false)).collect();
        let defined = classes.iter().any(|&class| self.class(class).members.terms.contains_key(name.text.as_str()));
        let hint = match name.text.as_str() {
            _ if defined => "; it is private".to_string(),
            "holds" | "==>" | "invariant" | "passes" | "bigLength" | "bigSubstring" => add_import("lang"),
            "because" => add_import("proof"),
            _ => spelling_hint(&name.text, known),
        };
        Diagnostic::new(name.span, format!("`{}` has no member `{}`{hint}", self.show(ty), name.text))
    }

    fn import_hint(&mut self, name: &str, is_type: bool) -> Option<String> {
        USUAL_PACKAGES.into_iter().find_map(|usual| {
            let package = self.packages.iter().position(|package| package.path == ["stainless", usual])?;
            names(self.open_package(PackageId(package), name), is_type).contains(&name).then(|| add_import(usual))
        })
    }

    fn visible_names(&mut self, is_type: bool, scope: ScopeId) -> Vec<&'a str> {
        let mut visible = Vec::new();
        let mut next = Some(scope);
        while let Some(scope) = next {
            next = self.scopes[scope.0].parent;
            match &self.scopes[scope.0].kind {
                ScopeKind::Local(members) => visible.extend(names(members, is_type)),
                &ScopeKind::Package(package, _) | &ScopeKind::Import(_, Lazy::Done(Ok(Prefix::Package(package)))) => {
                    let package = &self.packages[package.0];
                    visible.extend(names(&package.members, is_type));
                    let unloaded = package.unloaded.iter().flat_map(|&file| library::FILES[file].names);
                    visible.extend(unloaded.filter(|&&name| name != ANY_NAME));
                }
                &ScopeKind::Class(class) => {
                    for base in self.classes_of(&self.own_type(class)) {
                        visible.extend(names(&self.class(base).members, is_type));
                    }
                }
                ScopeKind::Import(..) => {}
            }
        }
        visible
    }
}

fn names<'a>(members: &Members<'a>, is_type: bool) -> Vec<&'a str> {
    if is_type { members.types.keys().copied().collect() } else { members.terms.keys().copied().collect() }
}

fn add_import(package: &str) -> String {
    format!("; add `import stainless.{package}._`")
}

fn spelling_hint(name: &str, known: Vec<&str>) -> String {
    let allowed = (name.chars().count() / 3).min(3);
    let near = known.into_iter().filter(|other| *other != name && other.len().abs_diff(name.len()) <= allowed);
    let nearest = near.map(|other| (edit_distance(&name.to_lowercase(), &other.to_lowercase()), other)).min();
    nearest
        .filter(|(distance, _)| *distance <= allowed)
        .map_or(String::new(), |(_, other)| format!("; did you mean `{other}`?"))
}

/// Insertions, deletions, replacements and swaps of neighbours.
fn edit_distance(left: &str, right: &str) -> usize {
    let letters = |text: &str| text.chars().take(100).collect::<Vec<_>>();
    let (left, right) = (letters(left), letters(right));
    let mut table: Vec<Vec<usize>> = (0..=left.len()).map(|row| (row..=row + right.len()).collect()).collect();
    for row in 1..=left.len() {
        for column in 1..=right.len() {
            let replaced = table[row - 1][column - 1] + usize::from(left[row - 1] != right[column - 1]);
            let mut best = replaced.min(table[row - 1][column] + 1).min(table[row][column - 1] + 1);
            if row > 1 && column > 1 && left[row - 1] == right[column - 2] && left[row - 2] == right[column - 1] {
                best = best.min(table[row - 2][column - 2] + 1);
            }
            table[row][column] = best;
        }
    }
    table[left.len()][right.len()]
}
