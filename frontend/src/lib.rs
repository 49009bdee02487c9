//! Scala source to a typed tree.
//!
//! `parse` turns text into the untyped tree of `syntax`. `typer` resolves names and infers types on demand,
//! starting from the user's definitions, and `captures` closes local classes over what they use.

mod captures;
pub mod code;
mod encoding;
mod facts;
mod library;
mod limits;
mod outline;
mod parse;
mod syntax;
pub mod tree;
mod typer;

pub use encoding::decode;
use ferritic_source::{Diagnostic, Sources};
pub use outline::{Definition, outline};
use parse::Dialect;

/// `program` is `None` exactly when there are `errors`. Both lists are sorted by position.
#[derive(Debug)]
pub struct Compiled {
    pub program: Option<tree::Program>,
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
}

/// Types the files in `sources`, and adds to it the library files that they need.
///
/// Code that is nested as deeply as the limit allows needs a stack of 1 GB.
pub fn compile(sources: &mut Sources) -> Compiled {
    let compiled = compile_as(sources, Dialect::Scala3, false);
    if compiled.program.is_some() {
        return compiled;
    }
    // Scala 2 code may be indented in ways that Scala 3 would misread.
    if sources.files().any(|(id, file)| !file.embedded && parse::has_scala_2_reading(id, &file.text)) {
        let mut older = compile_as(sources, Dialect::Scala2, false);
        if older.program.is_some() {
            let first = &compiled.errors[0];
            let message =
                format!("read as Scala 2, where indentation means nothing; as Scala 3 it fails: {}", first.message);
            older.warnings.push(Diagnostic::new(first.span, message));
            older.warnings.sort();
            return older;
        }
    }
    compiled
}

/// Types the whole embedded library as if the user had written it.
pub fn compile_library(sources: &mut Sources) -> Compiled {
    compile_as(sources, Dialect::Scala3, true)
}

fn compile_as(sources: &mut Sources, dialect: Dialect, whole_library: bool) -> Compiled {
    let mut compiled = typer::type_program(sources, dialect, whole_library);
    if let Some(program) = &mut compiled.program {
        compiled.errors = captures::close_local_classes(program);
        if cfg!(debug_assertions) && compiled.errors.is_empty() {
            compiled.errors = tree::broken_promises(program);
        }
    }
    for diagnostics in [&mut compiled.errors, &mut compiled.warnings] {
        diagnostics.sort();
        diagnostics.dedup();
    }
    // One import mends all the uses of a name.
    let mut seen = rustc_hash::FxHashSet::default();
    compiled.errors.retain(|error| {
        !error.message.contains("add `import ") || seen.insert((error.span.file, error.message.clone()))
    });
    compiled.program.take_if(|_| !compiled.errors.is_empty());
    compiled
}
