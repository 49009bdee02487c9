//! The Scala library that is embedded in the binary: `stainless.*`, and the parts of `scala.*` that can be verified.
//!
//! `build.rs` indexes the top-level names of each file in `library/`, so that the typer can tell which file to parse
//! for a name without parsing any.

pub struct LibraryFile {
    /// Relative to `library/`.
    pub path: &'static str,
    pub package: &'static [&'static str],
    /// Its top-level names, with [`ANY_NAME`] if it has a package object or implicit definitions.
    pub names: &'static [&'static str],
    pub text: &'static str,
}

impl LibraryFile {
    pub fn may_define(&self, name: &str) -> bool {
        self.names.iter().any(|&known| known == name || known == ANY_NAME)
    }
}

/// Marks a file that every look-up in its package needs.
pub const ANY_NAME: &str = "*";

pub static FILES: &[LibraryFile] = include!(concat!(env!("OUT_DIR"), "/library.rs"));

#[cfg(test)]
mod tests {
    use ferritic_source::FileId;

    use super::{ANY_NAME, FILES};
    use crate::parse::{Dialect, parse};
    use crate::syntax::{ClassForm, Statement};
    use crate::tree::Annotation;

    fn definitions(statements: &[Statement], package: &str, found: &mut Vec<(String, String)>) {
        for statement in statements {
            match statement {
                Statement::Package(path, body) => {
                    let inner = path.iter().fold(package.to_string(), |outer, name| outer + "." + &name.text);
                    definitions(body, &inner, found);
                }
                Statement::Class(class) if class.form == ClassForm::PackageObject => {
                    found.push((format!("{package}.{}", class.name.text), ANY_NAME.to_string()));
                }
                Statement::Class(class) => found.push((package.to_string(), class.name.text.clone())),
                Statement::Function(function) => found.push((package.to_string(), function.name.text.clone())),
                Statement::Alias(alias) => found.push((package.to_string(), alias.name.text.clone())),
                _ => {}
            }
        }
    }

    #[test]
    fn every_annotation_of_the_library_has_a_variant() {
        let file = FILES.iter().find(|file| file.path == "stainless/annotation/annotations.scala").unwrap();
        assert!(file.names.contains(&"ghost"));
        for name in file.names {
            assert_eq!(name.parse::<Annotation>().map(|known| known.to_string()), Ok(name.to_string()));
        }
    }

    #[test]
    fn the_index_lists_every_top_level_definition() {
        for file in FILES {
            let mut found = Vec::new();
            definitions(&parse(FileId(0), file.text, Dialect::Scala3).expect(file.path), "", &mut found);
            for (package, name) in found {
                assert_eq!(package, format!(".{}", file.package.join(".")), "{}", file.path);
                assert!(file.may_define(&name), "{}: {name}", file.path);
            }
        }
    }
}
