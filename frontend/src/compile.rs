//! Runs the stages of the frontend over a program, and puts what they report in order.
//!
//! A program is read as Scala 3 first. If that fails and Scala 2 would read some file differently, it gets a second
//! try as Scala 2, since old code is often indented in ways that Scala 3 misreads.

use std::fmt::Display;

use ferritic_source::{Located, Sources};
use rustc_hash::FxHashSet;

use crate::error::{Error, Warning};
use crate::parse::{self, Dialect};
use crate::tree::Program;
use crate::typer::{self, Roots};
use crate::{captures, validate};

/// `program` is `None` exactly when there are `errors`. Both lists are sorted by position.
#[derive(Debug)]
pub struct Compiled {
    pub program: Option<Program>,
    pub errors: Vec<Located<Error>>,
    pub warnings: Vec<Located<Warning>>,
}

/// Types the files in `sources`, and adds to it the library files that they need.
///
/// Code that is nested as deeply as the limit allows needs a stack of 1 GB.
pub fn compile(sources: &mut Sources) -> Compiled {
    let as_scala_3 = compile_as(sources, Dialect::Scala3, Roots::UserCode);
    let Some(first_error) = as_scala_3.errors.first() else { return as_scala_3 };
    if !sources.files().any(|(id, file)| !file.embedded && parse::has_scala_2_reading(id, &file.text)) {
        return as_scala_3;
    }
    let mut as_scala_2 = compile_as(sources, Dialect::Scala2, Roots::UserCode);
    if as_scala_2.program.is_none() {
        return as_scala_3;
    }
    as_scala_2.warnings.push(Located::new(first_error.span, Warning::ReadAsScala2(first_error.problem.clone())));
    sort_and_dedup(&mut as_scala_2.warnings);
    as_scala_2
}

/// Types the whole embedded library as if the user had written it.
pub fn compile_library(sources: &mut Sources) -> Compiled {
    compile_as(sources, Dialect::Scala3, Roots::WholeLibrary)
}

fn compile_as(sources: &mut Sources, dialect: Dialect, roots: Roots) -> Compiled {
    let typing = typer::type_program(sources, dialect, roots);
    let mut warnings = typing.warnings;
    sort_and_dedup(&mut warnings);
    match typing.program.and_then(complete) {
        Ok(program) => Compiled { program: Some(program), errors: Vec::new(), warnings },
        Err(mut errors) => {
            sort_and_dedup(&mut errors);
            drop_repeated_import_hints(&mut errors);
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
fn sort_and_dedup<Problem: Display + PartialEq>(problems: &mut Vec<Located<Problem>>) {
    problems.sort_by_cached_key(|located| (located.span, located.problem.to_string()));
    problems.dedup();
}

/// One import mends all the uses of a name in a file, so only the first use is reported.
fn drop_repeated_import_hints(errors: &mut Vec<Located<Error>>) {
    let mut seen = FxHashSet::default();
    errors.retain(|error| !error.problem.proposes_import() || seen.insert((error.span.file, error.problem.clone())));
}
