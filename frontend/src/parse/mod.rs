//! Reads Scala text into the syntax tree.
//!
//! ```text
//! text ─lexer→ tokens ─brackets, layout, respell→ explicit tokens ─concrete→ tree-sitter's tree ─build→ syntax tree
//! ```
//!
//! tree-sitter recognises the phrases: definitions, expressions, patterns and types. Tokens, layout and operator
//! precedence are our own, because there the grammar can give a wrong tree with no error, and a verifier must not
//! prove things about a program other than the one that Scala runs.

mod brackets;
mod build;
mod concrete;
mod deferred;
mod dialect;
mod layout;
mod lexer;
mod recovery;
mod respell;

use ferritic_source::{FileId, Located, Span};

use crate::error::SyntaxError;
use crate::limits;
use crate::syntax::Statement;
pub use deferred::DeferredBodies;
pub use dialect::Dialect;
use lexer::Token;
pub use recovery::{Stray, StraysInClasses, Unclosed, Unreadable, recover};

type Parsed<T> = Result<T, Vec<Located<SyntaxError>>>;

/// A file as one dialect reads it.
pub struct Reading {
    pub dialect: Dialect,
    pub statements: Vec<Statement>,
    pub other: OtherDialect,
}

/// What is known of the dialect that a file was not read in.
pub enum OtherDialect {
    /// It was ruled out, it cannot parse the file, or it reads the file alike.
    Irrelevant,
    /// The file was read as Scala 2, since Scala 3 has this error.
    Scala3Fails(Located<SyntaxError>),
    /// The file was read as Scala 3. Scala 2 reads it as `statements`, and parts from Scala 3 at `from`.
    Scala2Differs { statements: Vec<Statement>, from: Span },
}

pub fn parse(file: FileId, text: &str, dialect: Dialect) -> Parsed<Vec<Statement>> {
    parse_tokens(text, &explicit_tokens(file, text, dialect)?, dialect)
}

/// Reads a file in the `chosen` dialect, or else as Scala 3 if it parses so, or else as Scala 2. If both fail, the
/// errors are Scala 3's.
pub fn read(file: FileId, text: &str, chosen: Option<Dialect>) -> Parsed<Reading> {
    if let Some(dialect) = chosen {
        return Ok(Reading { dialect, statements: parse(file, text, dialect)?, other: OtherDialect::Irrelevant });
    }
    let mut errors = match read_as_scala_3(file, text) {
        Ok(reading) => return Ok(reading),
        Err(errors) => errors,
    };
    if errors.iter().all(|error| matches!(error.problem, SyntaxError::Unsupported(_))) {
        return Err(errors);
    }
    match parse(file, text, Dialect::Scala2) {
        Ok(statements) => Ok(Reading {
            dialect: Dialect::Scala2,
            statements,
            other: OtherDialect::Scala3Fails(errors.swap_remove(0)),
        }),
        Err(_) => Err(errors),
    }
}

fn read_as_scala_3(file: FileId, text: &str) -> Parsed<Reading> {
    let written = written_tokens(file, text, Dialect::Scala3)?;
    let scala_3 = layout::make_explicit(text, &written.tokens, &written.closers, Dialect::Scala3);
    let statements = parse_tokens(text, &respelled(&scala_3.tokens)?, Dialect::Scala3)?;
    let mut other = OtherDialect::Irrelevant;
    if !scala_3.is_only_scala_3 {
        // With no keyword of Scala 3 among them, the written tokens serve for Scala 2 as well.
        let scala_2 = layout::make_explicit(text, &written.tokens, &written.closers, Dialect::Scala2);
        if let Some(from) = dialect::first_difference(&scala_2.tokens, &scala_3.tokens)
            && let Ok(statements) = parse(file, text, Dialect::Scala2)
        {
            other = OtherDialect::Scala2Differs { statements, from };
        }
    }
    Ok(Reading { dialect: Dialect::Scala3, statements, other })
}

/// Parses a file of the library without the longer bodies of its functions. Each is replaced by one name, under
/// whose span `bodies` keeps its tokens.
pub fn parse_library(file: FileId, text: &'static str, bodies: &mut DeferredBodies) -> Parsed<Vec<Statement>> {
    let tokens = explicit_tokens(file, text, Dialect::Scala3)?;
    parse_tokens(text, &bodies.take_from(text, &tokens), Dialect::Scala3)
}

fn parse_tokens(text: &str, tokens: &[Token], dialect: Dialect) -> Parsed<Vec<Statement>> {
    if tokens.is_empty() {
        return Ok(Vec::new());
    }
    concrete::parse(text, tokens, |root| build::file(text, root, dialect)).map_err(|error| vec![error])?
}

/// The tokens of a file, with semicolons and braces in place of its layout.
fn explicit_tokens(file: FileId, text: &str, dialect: Dialect) -> Parsed<Vec<Token>> {
    let written = written_tokens(file, text, dialect)?;
    respelled(&layout::make_explicit(text, &written.tokens, &written.closers, dialect).tokens)
}

/// The tokens before layout, with their brackets paired.
struct WrittenTokens {
    tokens: Vec<Token>,
    closers: Vec<usize>,
}

fn written_tokens(file: FileId, text: &str, dialect: Dialect) -> Parsed<WrittenTokens> {
    if text.len() > limits::FILE_BYTES {
        return Err(vec![Located::new(Span::new(file, 0, 0), SyntaxError::FileTooLarge)]);
    }
    let tokens = lexer::tokenize(file, text, dialect).map_err(|error| vec![error])?;
    let mut pairs = closers(&tokens)?;
    let tokens = brackets::respell_refinements(tokens, &pairs, text);
    // A refinement adds tokens, and nothing else moves a bracket.
    if tokens.len() != pairs.len() {
        pairs = closers(&tokens)?;
    }
    Ok(WrittenTokens { tokens, closers: pairs })
}

fn respelled(explicit: &[Token]) -> Parsed<Vec<Token>> {
    Ok(respell::respell(explicit, &closers(explicit)?))
}

fn closers(tokens: &[Token]) -> Parsed<Vec<usize>> {
    brackets::closers(tokens).map_err(|error| vec![error])
}
