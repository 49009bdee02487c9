//! Turns the syntax tree into the typed tree, by resolving names and inferring types as Scala does.
//!
//! Definitions are first entered by name alone. Everything else about one (its annotations, parents, signature and
//! body) is worked out when it is first asked for, so the library costs only as much as the program uses of it.
//! After an error, typing goes on with the next statement, case or definition.
//!
//! | module | job |
//! |---|---|
//! | `state` | the parts of the typer's state, each with its own methods |
//! | `symbols` | what is recorded about each definition and scope |
//! | `attempts` | trying a reading of some code, and taking it back |
//! | `names` | entering definitions, and looking names up |
//! | `types` | written types, subtyping, inference and coercion |
//! | `definitions` | signatures, parents, bodies and the rules of overriding |
//! | `expressions`, `calls` | the rules for each kind of expression |
//! | `constants` | finds the `val`s that scalac reads without their objects |
//! | `reach` | asks for every definition that the user's code reaches, and builds the program |
//! | `boxed_numbers` | refuses a number that scalac may convert to fit a union |
//! | `mixins` | adds the traits that stand for unknown instances of an intersection |

mod attempts;
mod boxed_numbers;
mod calls;
mod constants;
mod definitions;
mod expressions;
mod mixins;
mod names;
mod reach;
mod state;
mod symbols;
mod types;

use ferritic_source::{FileId, Located, Sources, Span};
pub use state::Roots;
use state::{
    Constraints, CurrentDefinition, ErrorLog, ImplicitSearches, LateChecks, ScopeTree, SourceFiles, SymbolTable,
    TypeParamTable, VariableTable,
};
use symbols::ScopeId;
use typed_arena::Arena;

use crate::error::{Error, Warning, located};
use crate::library;
use crate::parse::Dialect;
use crate::syntax::Statement;
use crate::tree::Program;

pub struct TyperOutput {
    /// The errors are in the order in which they were found, and may repeat.
    pub program: Result<Program, Vec<Located<Error>>>,
    pub warnings: Vec<Located<Warning>>,
}

/// Types the user's `files`, each given with its dialect and its statements.
pub fn type_program(sources: &mut Sources, files: &[(FileId, Dialect, &[Statement])], roots: Roots) -> TyperOutput {
    let arena = Arena::new();
    let scala_2 = files.iter().filter(|(_, dialect, _)| *dialect == Dialect::Scala2).map(|(id, ..)| *id).collect();
    let mut typer = Typer::new(SourceFiles::new(sources, &arena, roots, scala_2));
    typer.import_predef();
    for (id, _, statements) in files {
        typer.enter_file(*id, statements);
    }
    if roots == Roots::WholeLibrary {
        for file in 0..library::FILES.len() {
            typer.enter_library_file(file);
        }
    }
    reach::build_program(typer)
}

/// Holds the parts of the state together, because the rules of typing are mutually recursive: the type of a name may
/// need the body of its definition, which needs the types of other names. `'a` is the lifetime of all syntax.
struct Typer<'a> {
    files: SourceFiles<'a>,
    symbols: SymbolTable<'a>,
    scopes: ScopeTree<'a>,
    variables: VariableTable,
    type_params: TypeParamTable<'a>,
    constraints: Constraints,
    implicit_searches: ImplicitSearches,
    definition: CurrentDefinition,
    log: ErrorLog,
    late_checks: LateChecks,
    /// How deep the recursion is, over all the definitions that are being typed.
    depth: usize,
}

impl<'a> Typer<'a> {
    fn new(files: SourceFiles<'a>) -> Typer<'a> {
        Typer {
            files,
            symbols: SymbolTable::new(),
            scopes: ScopeTree::new(),
            variables: VariableTable::default(),
            type_params: TypeParamTable::default(),
            constraints: Constraints::default(),
            implicit_searches: ImplicitSearches::default(),
            definition: CurrentDefinition::new(ScopeId::ROOT),
            log: ErrorLog::default(),
            late_checks: LateChecks::default(),
            depth: 0,
        }
    }
}

/// Where an expression stands: the scope in which its names are looked up, and its text.
#[derive(Clone, Copy)]
struct Site {
    scope: ScopeId,
    span: Span,
}

/// An error is passed up, and not reported at once, because a caller may have another reading to try.
type Typed<T> = Result<T, Located<Error>>;

fn error<T>(span: Span, problem: impl Into<Error>) -> Typed<T> {
    Err(located(span, problem))
}
