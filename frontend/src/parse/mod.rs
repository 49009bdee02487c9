//! Reads Scala text into the syntax tree.
//!
//! ```text
//! text ─lexer→ tokens ─brackets, layout→ explicit tokens ─concrete→ tree-sitter's tree ─build→ syntax tree
//! ```
//!
//! tree-sitter recognises the phrases: definitions, expressions, patterns and types. Tokens, layout and operator
//! precedence are our own, because there the grammar can give a wrong tree with no error, and a verifier must not
//! prove things about a program other than the one that Scala runs.

mod brackets;
mod build;
mod concrete;
mod deferred;
mod layout;
mod lexer;

use ferritic_source::{FileId, Located, Span};

use crate::error::SyntaxError;
use crate::limits;
use crate::syntax::Statement;
pub use deferred::DeferredBodies;

/// How to read layout. Scala 3's reading also suits nearly all Scala 2 code, so it is tried first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// Indentation means nothing, no line starts with an infix operator, and `enum` and its like are names.
    Scala2,
    Scala3,
}

pub fn parse(file: FileId, text: &str, dialect: Dialect) -> Result<Vec<Statement>, Vec<Located<SyntaxError>>> {
    let tokens = explicit_tokens(file, text, dialect).map_err(|error| vec![error])?;
    if tokens.is_empty() {
        return Ok(Vec::new());
    }
    parse_tokens(text, &tokens)
}

/// Falls back on the other dialect, and gives the errors of the `preferred` one if both fail.
pub fn parse_in_any_dialect(
    file: FileId,
    text: &str,
    preferred: Dialect,
) -> Result<Vec<Statement>, Vec<Located<SyntaxError>>> {
    let other = match preferred {
        Dialect::Scala2 => Dialect::Scala3,
        Dialect::Scala3 => Dialect::Scala2,
    };
    parse(file, text, preferred).or_else(|errors| parse(file, text, other).map_err(|_| errors))
}

/// Parses a file of the library without the longer bodies of its functions. Each is replaced by one name, under
/// whose span `bodies` keeps its tokens.
pub fn parse_library(
    file: FileId,
    text: &'static str,
    bodies: &mut DeferredBodies,
) -> Result<Vec<Statement>, Vec<Located<SyntaxError>>> {
    let tokens = explicit_tokens(file, text, Dialect::Scala3).map_err(|error| vec![error])?;
    let tokens = bodies.take_from(text, &tokens);
    parse_tokens(text, &tokens)
}

fn parse_tokens(text: &str, tokens: &[lexer::Token]) -> Result<Vec<Statement>, Vec<Located<SyntaxError>>> {
    concrete::parse(text, tokens, |root| build::file(text, root)).map_err(|error| vec![error])?
}

/// The tokens of a file, with semicolons and braces in place of its layout.
fn explicit_tokens(file: FileId, text: &str, dialect: Dialect) -> Result<Vec<lexer::Token>, Located<SyntaxError>> {
    if text.len() > limits::FILE_BYTES {
        return Err(Located::new(Span::new(file, 0, 0), SyntaxError::FileTooLarge));
    }
    let tokens = lexer::tokenize(file, text, dialect)?;
    let closers = brackets::closers(&tokens)?;
    let tokens = brackets::respell_refinements(tokens, &closers);
    Ok(layout::make_explicit(text, &tokens, &brackets::closers(&tokens)?, dialect))
}

/// Whether the text also parses by Scala 2's rules, and differently.
pub fn has_scala_2_reading(file: FileId, text: &str) -> bool {
    let kinds = |dialect| {
        explicit_tokens(file, text, dialect).map(|tokens| tokens.iter().map(|token| token.kind).collect::<Vec<_>>())
    };
    kinds(Dialect::Scala2) != kinds(Dialect::Scala3) && parse(file, text, Dialect::Scala2).is_ok()
}
