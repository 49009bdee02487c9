//! The text of the program, and the syntax that is parsed or generated while it is being typed.
//!
//! Symbols refer to their syntax for as long as the typer runs. The user's files are parsed beforehand, and all later
//! syntax goes into an arena, which gives it the same lifetime.

use ferritic_source::{FileId, Located, Sources, Span};
use typed_arena::Arena;

use crate::error::SyntaxError;
use crate::library;
use crate::parse::{self, DeferredBodies};
use crate::syntax::{Class, Expr, Function, Statement};

/// The definitions that are typed whether or not anything uses them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Roots {
    UserCode,
    /// The library's definitions count as the user's too.
    WholeLibrary,
}

/// Parses each library file at most once, and the body of a library function only when it is asked for.
pub struct SourceFiles<'a> {
    sources: &'a mut Sources,
    arena: &'a Arena<Vec<Statement>>,
    roots: Roots,
    /// The files that are read as Scala 2.
    scala_2: Vec<FileId>,
    /// For each of [`library::FILES`], whether it has been parsed.
    is_parsed: Vec<bool>,
    deferred_bodies: DeferredBodies,
}

impl<'a> SourceFiles<'a> {
    pub fn new(
        sources: &'a mut Sources,
        arena: &'a Arena<Vec<Statement>>,
        roots: Roots,
        scala_2: Vec<FileId>,
    ) -> SourceFiles<'a> {
        let is_parsed = vec![false; library::FILES.len()];
        SourceFiles { sources, arena, roots, scala_2, is_parsed, deferred_bodies: DeferredBodies::default() }
    }

    pub fn text(&self, span: Span) -> &str {
        self.sources.text(span)
    }

    pub fn is_embedded(&self, file: FileId) -> bool {
        self.sources.file(file).embedded
    }

    pub fn is_scala_2(&self, span: Span) -> bool {
        self.scala_2.contains(&span.file)
    }

    pub fn scala_2_files(&self) -> Vec<FileId> {
        self.scala_2.to_vec()
    }

    /// Whether the code at `span` is typed and checked in full, as the user's is.
    pub fn is_users(&self, span: Span) -> bool {
        self.roots == Roots::WholeLibrary || !self.is_embedded(span.file)
    }

    /// The statements of the library file at `index`, or none if an earlier call gave them.
    pub fn parse_library_file(&mut self, index: usize) -> Result<&'a [Statement], Vec<Located<SyntaxError>>> {
        if std::mem::replace(&mut self.is_parsed[index], true) {
            return Ok(&[]);
        }
        let file = &library::FILES[index];
        // An earlier try in the other dialect may have added the file to the sources.
        let added = self.sources.files().find(|(_, source)| source.embedded && source.name == file.path);
        let id = match added {
            Some((id, _)) => id,
            None => self.sources.add_embedded(file.path, file.text),
        };
        let statements = parse::parse_library(id, file.text, &mut self.deferred_bodies)?;
        Ok(self.arena.alloc(statements))
    }

    /// The body of a function, given what stands in its place in the syntax tree.
    pub fn parse_body(&self, body: &'a Expr) -> Result<&'a Expr, Located<SyntaxError>> {
        let Some(definition) = self.deferred_bodies.parse(body.span) else { return Ok(body) };
        match &self.arena.alloc(definition?)[..] {
            [Statement::Function(function)] if let Some(body) = &function.body => Ok(body),
            _ => unreachable!("a body is put off as one `def`"),
        }
    }

    /// Gives generated syntax the lifetime of the parsed.
    pub fn keep_function(&self, function: Function) -> &'a Function {
        match &self.arena.alloc(vec![Statement::Function(Box::new(function))])[0] {
            Statement::Function(function) => function,
            _ => unreachable!("it was just made"),
        }
    }

    pub fn keep_class(&self, class: Class) -> &'a Class {
        match &self.arena.alloc(vec![Statement::Class(Box::new(class))])[0] {
            Statement::Class(class) => class,
            _ => unreachable!("it was just made"),
        }
    }
}
