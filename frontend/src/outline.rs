//! Lists the definitions of a file and their extents, without resolving any name.
//!
//! This works on a file that does not type, and needs no other file. The grader uses it to choose among the files
//! of a submission, and the language server to find the files that belong together.

use std::ops::Range;

use ferritic_source::{FileId, Located, Span};

use crate::error::SyntaxError;
use crate::parse::{self, StraysInClasses};
use crate::syntax::{ClassForm, Modifiers, Statement};

/// A class, an object, a function or a value.
#[derive(Clone, Debug)]
pub struct Definition {
    /// With the enclosing objects and classes, without packages.
    pub name: String,
    /// With a dot after each part, as in `a.b.`, and empty outside any package.
    pub package: String,
    /// In bytes, with its annotations.
    pub extent: Range<usize>,
    /// Whether it is an object, which is often all that a file holds.
    pub is_object: bool,
    pub is_top_level: bool,
    /// The last part of each annotation's name, as written.
    pub annotations: Vec<String>,
    /// If it has one, its members and its annotations may be missing.
    pub syntax_error: Option<Located<SyntaxError>>,
}

/// Outer definitions come before those in them. Local ones are left out.
pub fn outline(text: &str) -> Result<Vec<Definition>, Vec<Located<SyntaxError>>> {
    let statements = parse::read(FileId(0), text, None)?.statements;
    let mut found = Vec::new();
    gather(&statements, "", "", &mut found);
    Ok(found)
}

/// Like [`outline`], but it lists the definitions that have syntax errors too. It fails if it can read none.
pub fn outline_despite_errors(text: &str) -> Result<Vec<Definition>, Vec<Located<SyntaxError>>> {
    let recovered = parse::recover(FileId(0), text, None, StraysInClasses::AreBlanked);
    let Some(reading) = recovered.reading else { return outline(text) };
    let mut found = Vec::new();
    gather(&reading.statements, "", "", &mut found);
    if found.is_empty() {
        return outline(text);
    }
    for unreadable in recovered.unreadable {
        let Some(mark) = unreadable.mark else { continue };
        if let Some(broken) = found.iter_mut().rfind(|definition| definition.extent.contains(&(mark.start as usize))) {
            broken.syntax_error = Some(unreadable.error);
        }
        // What was blanked may have been the end of a class, too.
        for around in found.iter_mut().filter(|definition| definition.extent.contains(&(mark.start as usize))) {
            around.extent.end = around.extent.end.max(unreadable.extent.end as usize);
        }
    }
    Ok(found)
}

/// `prefix` names the classes around the statements, with a dot after each.
fn gather(statements: &[Statement], package: &str, prefix: &str, found: &mut Vec<Definition>) {
    let definition = |name: &str, modifiers: &Modifiers, span: Span, is_object| {
        let start = modifiers.annotations.iter().map(|annotation| annotation.span.start).fold(span.start, u32::min);
        let annotations = modifiers.annotations.iter().filter_map(|annotation| annotation.path.last());
        Definition {
            name: format!("{prefix}{name}"),
            package: package.into(),
            extent: start as usize..span.end as usize,
            is_object,
            is_top_level: prefix.is_empty(),
            annotations: annotations.map(|name| name.text.clone()).collect(),
            syntax_error: None,
        }
    };
    for statement in statements {
        match statement {
            Statement::Package(path, inside) => {
                let package = path.iter().fold(package.to_string(), |package, part| package + &part.text + ".");
                gather(inside, &package, prefix, found)
            }
            Statement::Class(class) => {
                let is_object = matches!(class.form, ClassForm::Object | ClassForm::PackageObject);
                found.push(definition(&class.name.text, &class.modifiers, class.span, is_object));
                gather(&class.body, package, &format!("{prefix}{}.", class.name.text), found);
            }
            Statement::Function(function) => {
                found.push(definition(&function.name.text, &function.modifiers, function.span, false))
            }
            _ => {}
        }
    }
}
