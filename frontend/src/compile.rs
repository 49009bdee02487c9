//! Runs the stages of the frontend over a program, and puts what they report in order.
//!
//! Unless a dialect is chosen, each file gets its own. That is Scala 3, but for a file that does not parse as Scala 3,
//! or that has errors of its own as Scala 3 and none as Scala 2. Old code is often indented in ways that Scala 3
//! misreads. An error in one file never changes how another is read.

use std::fmt::Display;

use ferritic_source::{FileId, Located, Sources};
use rustc_hash::FxHashSet;

use crate::error::{Error, Warning, from_syntax};
use crate::parse::{self, Dialect, OtherDialect, Reading};
use crate::syntax::Statement;
use crate::tree::Program;
use crate::typer::{self, Roots};
use crate::{captures, validate};

/// `program` is `None` exactly when there are `errors`, unless definitions were set aside. Both lists are sorted by position.
#[derive(Debug)]
pub struct Compiled {
    pub program: Option<Program>,
    pub errors: Vec<Located<Error>>,
    pub warnings: Vec<Located<Warning>>,
}

/// A file in the dialect that it is typed in.
pub(crate) type ReadFile<'s> = (FileId, Dialect, &'s [Statement]);

/// Types the files in `sources`, and adds to it the library files that they need.
///
/// Code that is nested as deeply as the limit allows needs a stack of 1 GB.
pub fn compile(sources: &mut Sources) -> Compiled {
    compile_in(sources, None)
}

/// Like [`compile`], but reads every file in the `chosen` dialect if there is one.
pub fn compile_in(sources: &mut Sources, chosen: Option<Dialect>) -> Compiled {
    compile_from(sources, chosen, Roots::UserCode)
}

/// Types the whole embedded library as if the user had written it.
pub fn compile_library(sources: &mut Sources) -> Compiled {
    compile_from(sources, Some(Dialect::Scala3), Roots::WholeLibrary)
}

fn compile_from(sources: &mut Sources, chosen: Option<Dialect>, roots: Roots) -> Compiled {
    let mut errors = Vec::new();
    let mut files = Vec::new();
    for (id, file) in sources.files().filter(|(_, file)| !file.embedded) {
        match parse::read(id, &file.text, chosen) {
            Ok(reading) => files.push((id, reading)),
            Err(found) => errors.extend(found.into_iter().map(from_syntax)),
        }
    }
    if !errors.is_empty() {
        sort_and_dedup(&mut errors);
        return Compiled { program: None, errors, warnings: Vec::new() };
    }
    let mut compiled = settle_dialects(sources, &files, roots);
    sort_and_dedup(&mut compiled.warnings);
    drop_repeated_import_hints(&mut compiled.errors);
    compiled
}

/// Types the program, and types it again where the other reading of a file matters.
fn settle_dialects(sources: &mut Sources, files: &[(FileId, Reading)], roots: Roots) -> Compiled {
    let mut warnings = Vec::new();
    // The files that have two readings and are so far read as Scala 3, each with the place where the readings part.
    let mut ambiguous = Vec::new();
    for (id, reading) in files {
        match &reading.other {
            OtherDialect::Irrelevant => {}
            OtherDialect::Scala3Fails(error) => warnings.push(read_as_scala_2(&from_syntax(error.clone()))),
            OtherDialect::Scala2Differs { from, .. } => ambiguous.push((*id, *from)),
        }
    }
    let mut as_scala_2 = Vec::new();
    let mut compiled = type_files(sources, files, &as_scala_2, roots);
    let mut at = 0;
    while let Some(&(id, _)) = ambiguous.get(at) {
        at += 1;
        let Some(warning) = errors_in(&compiled, id).find(is_mistake).map(read_as_scala_2) else { continue };
        let other = type_files(sources, files, &[&as_scala_2[..], &[id]].concat(), roots);
        if errors_in(&other, id).next().is_none() {
            warnings.push(warning);
            as_scala_2.push(id);
            compiled = other;
            // An earlier file may use a member that only this reading has.
            ambiguous.remove(at - 1);
            at = 0;
        }
    }
    if compiled.errors.is_empty() && !ambiguous.is_empty() {
        // A reading that does not type is no second meaning.
        as_scala_2.extend(ambiguous.iter().map(|(id, _)| id));
        let other = type_files(sources, files, &as_scala_2, roots);
        ambiguous.retain(|(id, _)| errors_in(&other, *id).next().is_none());
        warnings.extend(ambiguous.iter().map(|(_, from)| Located::new(*from, Warning::DialectsDiffer)));
    }
    compiled.warnings.extend(warnings);
    compiled
}

/// Chooses the readings of a program that has errors either way. A file is read as Scala 2 if that mends one of its
/// mistakes and adds no error. There is a warning wherever the choice could matter.
pub(crate) fn settle_dialects_despite_errors<'s>(
    sources: &mut Sources,
    files: &'s [(FileId, Reading)],
) -> (Vec<ReadFile<'s>>, Vec<Located<Warning>>) {
    let mut warnings = Vec::new();
    let mut as_scala_2 = Vec::new();
    let mut compiled = None;
    for (id, reading) in files {
        match &reading.other {
            OtherDialect::Irrelevant => {}
            OtherDialect::Scala3Fails(error) => warnings.push(read_as_scala_2(&from_syntax(error.clone()))),
            OtherDialect::Scala2Differs { from, .. } => {
                let own = compiled.get_or_insert_with(|| type_files(sources, files, &as_scala_2, Roots::UserCode));
                let other = type_files(sources, files, &[&as_scala_2[..], &[*id]].concat(), Roots::UserCode);
                let mended = errors_in(own, *id).filter(is_mistake).find(|error| !other.errors.contains(error));
                match mended.filter(|_| errors_in(&other, *id).all(|error| own.errors.contains(error))) {
                    Some(error) => {
                        warnings.push(read_as_scala_2(error));
                        as_scala_2.push(*id);
                        compiled = Some(other);
                    }
                    None => warnings.push(Located::new(*from, Warning::DialectsDiffer)),
                }
            }
        }
    }
    (chosen_readings(files, &as_scala_2), warnings)
}

/// A refusal does not show that a file is wrong as Scala 3, so it is no reason to read it otherwise.
fn is_mistake(error: &&Located<Error>) -> bool {
    !matches!(error.problem, Error::Unsupported(_) | Error::AfterLimit { .. })
}

fn errors_in(compiled: &Compiled, file: FileId) -> impl Iterator<Item = &Located<Error>> {
    compiled.errors.iter().filter(move |error| error.span.file == file)
}

fn read_as_scala_2(reason: &Located<Error>) -> Located<Warning> {
    Located::new(reason.span, Warning::ReadAsScala2(reason.problem.clone()))
}

fn type_files(sources: &mut Sources, files: &[(FileId, Reading)], as_scala_2: &[FileId], roots: Roots) -> Compiled {
    type_read_files(sources, &chosen_readings(files, as_scala_2), roots)
}

/// Each file in its first reading, except those that are listed `as_scala_2`.
fn chosen_readings<'s>(files: &'s [(FileId, Reading)], as_scala_2: &[FileId]) -> Vec<ReadFile<'s>> {
    let mut chosen = Vec::new();
    for (id, reading) in files {
        let (statements, dialect) = match &reading.other {
            OtherDialect::Scala2Differs { statements, .. } if as_scala_2.contains(id) => (statements, Dialect::Scala2),
            _ => (&reading.statements, reading.dialect),
        };
        chosen.push((*id, dialect, &statements[..]));
    }
    chosen
}

pub(crate) fn type_read_files(sources: &mut Sources, files: &[ReadFile], roots: Roots) -> Compiled {
    let typing = typer::type_program(sources, files, roots);
    let warnings = typing.warnings;
    match typing.program.and_then(complete) {
        Ok(program) => Compiled { program: Some(program), errors: Vec::new(), warnings },
        Err(mut errors) => {
            sort_and_dedup(&mut errors);
            Compiled { program: None, errors, warnings }
        }
    }
}

/// The steps that follow typing.
fn complete(mut program: Program) -> Result<Program, Vec<Located<Error>>> {
    let mut errors = captures::close_local_classes(&mut program);
    if cfg!(debug_assertions) && errors.is_empty() {
        errors = validate::find_defects(&program);
    }
    if errors.is_empty() { Ok(program) } else { Err(errors) }
}

/// Problems at one position are listed alphabetically, so that their order does not depend on the order of typing.
pub(crate) fn sort_and_dedup<Problem: Display + PartialEq>(problems: &mut Vec<Located<Problem>>) {
    problems.sort_by_cached_key(|located| (located.span, located.problem.to_string()));
    problems.dedup();
}

/// One import mends all the uses of a name in a file, so only the first use is reported.
pub(crate) fn drop_repeated_import_hints(errors: &mut Vec<Located<Error>>) {
    let mut seen = FxHashSet::default();
    errors.retain(|error| !error.problem.proposes_import() || seen.insert((error.span.file, error.problem.clone())));
}
