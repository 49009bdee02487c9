//! Typed Scala trees to System FR.
//!
//! `refuse` turns away programs whose meaning on the JVM the core would get wrong, and `state` removes mutation
//! and loops. `lower` then writes each class
//! hierarchy as a data type and each function as a core function, and `recursion` puts them in order, as `fix` terms
//! where they call each other.

mod assumption;
mod build;
mod copy;
mod erasure;
mod hierarchy;
mod lower;
mod recursion;
mod refuse;
mod state;

use ferritic_frontend::tree;
use ferritic_frontend::tree::Annotation;
use ferritic_source::{Diagnostic, Sources, Span};
use ferritic_systemfr::syntax::Program;

pub use assumption::{Assumption, AssumptionReason};
use hierarchy::Hierarchies;
pub use lower::is_mutable_map;

#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// Whether overflow, a shift by too much and a narrowing that loses bits are failures.
    pub strict_arithmetic: bool,
    /// Whether the embedded library is to be checked like the user's code.
    pub check_library: bool,
}

#[derive(Debug)]
pub struct Desugared {
    pub program: Program,
    pub assumptions: Vec<Assumption>,
    pub warnings: Vec<Diagnostic>,
    /// The names of the user's functions that ask for `@induct`, local ones too.
    pub inductive: Vec<Span>,
}

type Lowered<T> = Result<T, Diagnostic>;

pub fn desugar(scala: tree::Program, sources: &Sources, options: Options) -> Result<Desugared, Vec<Diagnostic>> {
    let is_library = |span: Span| sources.file(span.file).embedded && !options.check_library;
    let hierarchies = Hierarchies::of(&scala);
    refuse::endless_types(&scala, &hierarchies)?;
    let is_embedded = |span: Span| sources.file(span.file).embedded;
    let (ghost_code, mut warnings) = refuse::ghosts(&scala, &is_embedded)?;
    warnings.extend(refuse::comparisons(&scala, &hierarchies, &ghost_code, &is_embedded)?);
    refuse::early_reads(&scala, &hierarchies, &is_library)?;
    let own = scala.functions().map(|(_, function)| function).filter(|function| !is_library(function.span));
    let inductive = own.filter(|it| is_inductive(&scala, it)).map(|function| function.name_span).collect();
    let scala = state::eliminate(erasure::own_parameters(scala), &ghost_code)?;
    let (definitions, mut assumptions) = lower::lower(&scala, &Hierarchies::of(&scala), &is_library, options)?;
    let program = recursion::order(definitions).map_err(|error| vec![error])?;
    for_reports(&mut assumptions);
    for_reports(&mut warnings);
    Ok(Desugared { program, assumptions, warnings, inductive })
}

fn is_inductive(scala: &tree::Program, function: &tree::Function) -> bool {
    function.annotations.has(Annotation::Induct)
        || function.params.iter().any(|param| scala[*param].annotations.has(Annotation::Induct))
}

fn for_reports<T: Ord>(items: &mut Vec<T>) {
    items.sort();
    items.dedup();
}

fn unsupported<T>(span: Span, what: &str) -> Lowered<T> {
    Err(Diagnostic::new(span, format!("{what} is not supported")))
}
