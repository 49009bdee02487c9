//! Errors about unknown names, with the import or the spelling that was probably meant.

use ferritic_source::Diagnostic;

use crate::library::{self, ANY_NAME};
use crate::syntax::Name;
use crate::tree::Type;
use crate::typer::Typer;
use crate::typer::symbols::{Lazy, Members, PackageId, Prefix, ScopeId, ScopeKind};

/// The packages that users import from, most likely first.
const USUAL_PACKAGES: [&str; 8] = ["lang", "collection", "annotation", "proof", "math", "equations", "io", "util"];

/// What every Scala file sees but verified code does not, with the library's nearest name.
const SCALA_ONLY: [(&str, &str); 17] = [
    ("List", "List"),
    ("Nil", "Nil"),
    ("::", "Cons"),
    ("Seq", "List"),
    ("IndexedSeq", "List"),
    ("Vector", "List"),
    ("Iterable", "List"),
    ("Option", "Option"),
    ("Some", "Some"),
    ("None", "None"),
    ("Either", "Either"),
    ("Left", "Left"),
    ("Right", "Right"),
    ("Set", "Set"),
    ("Map", "Map"),
    ("println", "StdOut"),
    ("BigDecimal", "Real"),
];

impl<'a> Typer<'a> {
    pub(in crate::typer) fn unknown_name(&mut self, name: &Name, is_type: bool, scope: ScopeId) -> Diagnostic {
        if SCALA_ONLY.iter().any(|(known, _)| *known == name.text) {
            let hint = self.counterpart(&name.text);
            return Diagnostic::new(name.span, format!("Scala's own `{}` cannot be verified{hint}", name.text));
        }
        let hint = self.import_hint(&name.text, is_type).or_else(|| self.own_import_hint(&name.text, is_type));
        let hint = hint.unwrap_or_else(|| {
            let visible = self.visible_names(is_type, scope);
            spelling_hint(&name.text, visible)
        });
        let kind = if is_type { "type" } else { "name" };
        Diagnostic::new(name.span, format!("unknown {kind} `{}`{hint}", name.text))
    }

    /// What verified code uses in place of a definition of Scala's library.
    pub(in crate::typer) fn counterpart(&mut self, name: &str) -> String {
        let known = SCALA_ONLY.iter().find(|(known, _)| *known == name).map_or(name, |(_, other)| other);
        match self.import_hint(known, false).or_else(|| self.import_hint(known, true)) {
            Some(import) if known != name => import.replacen("; ", &format!("; use `{known}`, and "), 1),
            import => import.unwrap_or_default(),
        }
    }

    /// For a member of one of the user's objects or packages.
    fn own_import_hint(&self, name: &str, is_type: bool) -> Option<String> {
        let has = |members: &Members| names(members, is_type).contains(&name);
        let packages =
            self.packages.iter().filter(|it| !matches!(it.path[..], [] | ["stainless" | "scala" | "java", ..]));
        let in_package = packages.filter(|package| has(&package.members)).map(|package| package.path.join("."));
        let objects =
            self.classes.iter().filter(|it| it.is_object && !it.is_nested && !self.is_embedded(it.syntax.span.file));
        let in_object = objects
            .filter(|object| has(&object.members))
            .map(|object| [self.package_path(object.outer), &[&object.qualified_name]].concat().join("."));
        in_package.chain(in_object).next().map(|path| format!("; add `import {path}.{name}`"))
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
        let is_jvm = matches!(prefix[0], "scala" | "java");
        let hint = if is_jvm { self.counterpart(&last.text) } else { spelling_hint(&last.text, known) };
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
            "because" | "qed" => add_import("proof"),
            "length" | "size" if *ty == Type::String => "; use `bigLength()`".to_string(),
            "until" | "to" if classes.is_empty() => "; ranges cannot be verified, so write a `while` loop".to_string(),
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
