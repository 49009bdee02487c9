//! Compiles what can be compiled of a program with errors, by setting aside each broken definition and its dependents.
//!
//! What remains is a program by itself, in which each name means what it would if the errors were mended.
//!
//! | step | module | does |
//! |---|---|---|
//! | read | `parse::recover` | blanks what does not parse, and keeps a signature or at least a name for it |
//! | type | `by_name` | empties or removes what has an error, and what might have meant it, until the rest types |
//! | prune | `by_use` | removes from the typed tree all that stands on those, or on what a later stage refuses |
//!
//! That can cost a whole object for one line. [`compile_leaving_out`] instead takes some of the broken code as never
//! written, for a caller that judges the remainder as a program of its own.

mod by_name;
mod by_use;
mod dependencies;
mod faults;
mod members;
mod mentions;
mod name_uses;

use by_name::Exclusions;
use by_use::{Untyped, prune};
use faults::{Faults, opener};
use ferritic_source::{Located, Sources, Span};

use crate::compile::{
    Compiled, ReadFile, compile_in, drop_repeated_import_hints, settle_dialects_despite_errors, sort_and_dedup,
    type_read_files,
};
use crate::error::Error;
use crate::limits;
use crate::parse::{self, Dialect, StraysInClasses};
use crate::syntax::Statement;
use crate::tree::Program;
use crate::typer::Roots;

/// A definition, an import or a statement that is not in the program.
#[derive(Clone, Debug)]
pub struct SetAside {
    /// With the enclosing objects and classes. A statement has the name of the class or object around it.
    pub name: String,
    /// That of its name, if it has one.
    pub place: Span,
    pub extent: Span,
    /// Whether it is a `def`.
    pub is_method: bool,
    pub cause: Cause,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Cause {
    /// It has the error at this span.
    Error(Span),
    /// It stands on the definition of this name, which is set aside.
    Uses(String),
    /// Too little is known of the definition of this name, which is set aside, to tell whether it stands on that.
    MayUse(String),
}

/// Code that is taken as never written.
#[derive(Clone, Debug)]
pub struct LeftOut {
    /// That of a definition. It is qualified, unless the definition could not be read.
    pub name: Option<String>,
    pub error: Span,
}

/// What is missing from a program.
#[derive(Debug, Default)]
pub struct Omissions {
    /// In the order of the source.
    pub set_aside: Vec<SetAside>,
    pub left_out: Vec<LeftOut>,
    untyped: Untyped,
}

impl Omissions {
    /// Takes the definitions with these errors out of the program, with their dependents. If an error lies in no
    /// definition, it says so and changes nothing.
    pub fn refuse(&mut self, program: &mut Program, sources: &Sources, errors: &[Span]) -> bool {
        let Some(more) = prune(program, sources, &self.untyped, errors) else { return false };
        // The rest of what is untyped still holds for later refusals, but these are gone from the tree.
        self.untyped.stubs.clear();
        self.set_aside.extend(more);
        self.set_aside.sort_by_key(|entry| entry.place);
        self.set_aside.dedup_by(|later, earlier| later.place == earlier.place && later.name == earlier.name);
        true
    }
}

/// Like [`compile_in`], but there may be a program beside the errors. There is none if an error could bear on any code.
pub fn compile_despite_errors(sources: &mut Sources, chosen: Option<Dialect>) -> (Compiled, Omissions) {
    let whole = compile_in(sources, chosen);
    if whole.program.is_some() {
        return (whole, Omissions::default());
    }
    compile_remainder(sources, chosen, None).unwrap_or((whole, Omissions::default()))
}

/// Like [`compile_despite_errors`], but stray text and the statements that hold one of the `errors` are taken as never
/// written. A name in the rest may then mean something else than it would once they are mended.
pub fn compile_leaving_out(sources: &mut Sources, chosen: Option<Dialect>, errors: &[Span]) -> (Compiled, Omissions) {
    let whole = compile_in(sources, chosen);
    if whole.program.is_some() && errors.is_empty() {
        return (whole, Omissions::default());
    }
    compile_remainder(sources, chosen, Some(errors)).unwrap_or_else(|errors| {
        let errors = if errors.is_empty() { whole.errors } else { errors };
        (Compiled { program: None, errors, warnings: whole.warnings }, Omissions::default())
    })
}

/// Fails with the errors that it has found so far.
fn compile_remainder(
    sources: &mut Sources,
    chosen: Option<Dialect>,
    to_leave_out: Option<&[Span]>,
) -> Result<(Compiled, Omissions), Vec<Located<Error>>> {
    let in_classes = if to_leave_out.is_some() { StraysInClasses::AreBlanked } else { StraysInClasses::FailTheClass };
    let mut readings = Vec::new();
    let mut faults = Faults::default();
    for (id, file) in sources.files().filter(|(_, file)| !file.embedded) {
        let recovered = parse::recover(id, &file.text, chosen, in_classes);
        readings.push((id, recovered.reading.ok_or_else(Vec::new)?));
        faults.unreadable.extend(recovered.unreadable);
        faults.strays.extend(recovered.strays);
        faults.unclosed.extend(recovered.unclosed);
    }
    let (files, mut warnings) = settle_dialects_despite_errors(sources, &readings);
    let members = members::list_members(files.iter().map(|(_, _, statements)| *statements));
    let mut errors = faults.errors();
    let strays = if to_leave_out.is_some() { &[][..] } else { &faults.strays };
    let mut exclusions = Exclusions::new(&members, &faults.unreadable, strays);
    let (mut blanked, mut left_out) = (Vec::new(), Vec::new());
    for (entry, name) in faults.blanked() {
        match entry.cause {
            Cause::Error(error) if to_leave_out.is_some() => left_out.push(LeftOut { name, error }),
            _ => blanked.push(entry),
        }
    }
    for &error in to_leave_out.unwrap_or_default() {
        for place in faults.places_of(error) {
            left_out.extend(exclusions.leave_out(place).into_iter().map(|name| LeftOut { name, error }));
        }
    }
    strays.iter().for_each(|stray| exclusions.doubt_stray(stray));
    for text in faults.unclosed.iter().filter(|_| to_leave_out.is_none()) {
        exclusions.doubt_unclosed(text, opener(text).to_string());
    }
    exclusions.exclude(
        faults.unreadable.iter().filter_map(|text| Some((text.mark?, Cause::Error(text.error.span)))).collect(),
    );
    if exclusions.is_everything() {
        return Err(errors);
    }
    for _ in 0..limits::ROUNDS_OF_ERRORS {
        let mut next = 0;
        let remainders: Vec<Vec<Statement>> =
            files.iter().map(|(.., all)| exclusions.remainder(all, &mut next)).collect();
        let remaining: Vec<ReadFile> =
            files.iter().zip(&remainders).map(|((id, dialect, _), rest)| (*id, *dialect, &rest[..])).collect();
        let compiled = type_read_files(sources, &remaining, Roots::UserCode);
        if let Some(mut program) = compiled.program {
            let set_aside = [exclusions.list(), blanked].concat();
            let mut omissions = Omissions { set_aside, left_out, untyped: exclusions.untyped() };
            // Without its errors being known, a program must not pass for whole.
            if errors.is_empty() && omissions.left_out.is_empty() {
                return Err(errors);
            }
            omissions.refuse(&mut program, sources, &[]);
            warnings.extend(compiled.warnings);
            sort_and_dedup(&mut warnings);
            sort_and_dedup(&mut errors);
            drop_repeated_import_hints(&mut errors);
            return Ok((Compiled { program: Some(program), errors, warnings }, omissions));
        }
        let mut faults = Vec::new();
        for error in compiled.errors {
            match exclusions.possible_cause(error.span) {
                Some(name) => faults.push((error.span, Cause::MayUse(name))),
                None => {
                    faults.push((error.span, Cause::Error(error.span)));
                    errors.push(error);
                }
            }
        }
        if !exclusions.exclude(faults) {
            return Err(errors);
        }
    }
    Err(errors)
}
