//! Scala source to a typed tree.

mod encoding;
pub mod tree;

pub use encoding::decode;
use ferritic_source::{Diagnostic, Sources, Span};

/// `program` is `None` exactly when there are `errors`. Both lists are sorted by position.
#[derive(Debug)]
pub struct Compiled {
    pub program: Option<tree::Program>,
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
}

/// Types the files in `sources`, and adds to it the library files that they need.
pub fn compile(_sources: &mut Sources) -> Compiled {
    let errors = vec![Diagnostic::new(Span::default(), "the type checker is not written yet")];
    Compiled { program: None, errors, warnings: Vec::new() }
}

/// Types the whole embedded library as if the user had written it.
pub fn compile_library(sources: &mut Sources) -> Compiled {
    compile(sources)
}
