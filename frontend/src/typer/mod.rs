//! The syntax tree to the typed tree.
//!
//! Definitions are entered by name first. Everything else about one (annotations, parents, signature, body) is
//! worked out when it is first asked for, so the library costs only as much as the program uses of it.
//! After an error, typing goes on with the next statement, case or definition.

mod calls;
mod definitions;
mod expressions;
mod names;
mod reach;
mod symbols;
mod types;

use ferritic_source::{FileId, Located, Sources, Span};
use rustc_hash::{FxHashMap, FxHashSet};
use symbols::{AliasSymbol, ClassSymbol, FunctionSymbol, Package, Scope, ScopeId};
use typed_arena::Arena;
use types::Constraints;

use crate::error::{Error, NameError, Warning, located};
use crate::parse::{self, Dialect};
use crate::tree::{
    Annotations, ClassId, Expr, ExprKind, Origin, Program, Type, TypeParam, TypeParamId, Variable, VariableId,
};
use crate::{library, syntax};

type Typed<T> = Result<T, Located<Error>>;

/// The definitions that are typed whether or not anything uses them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Roots {
    UserCode,
    /// The library's definitions count as the user's too.
    WholeLibrary,
}

pub struct Typing {
    /// The errors are in the order in which they were found, and may repeat.
    pub program: Result<Program, Vec<Located<Error>>>,
    pub warnings: Vec<Located<Warning>>,
}

pub fn type_program(sources: &mut Sources, dialect: Dialect, roots: Roots) -> Typing {
    let whole_library = roots == Roots::WholeLibrary;
    let mut errors = Vec::new();
    let mut files = Vec::new();
    for (id, file) in sources.files().filter(|(_, file)| !file.embedded) {
        let other = if dialect == Dialect::Scala2 { Dialect::Scala3 } else { Dialect::Scala2 };
        match parse::parse(id, &file.text, dialect)
            .or_else(|first| parse::parse(id, &file.text, other).map_err(|_| first))
        {
            Ok(statements) => files.push((id, statements)),
            Err(found) => errors.extend(found.into_iter().map(|error| located(error.span, error.problem))),
        }
    }
    if !errors.is_empty() {
        return Typing { program: Err(errors), warnings: Vec::new() };
    }
    let arena = Arena::new();
    let mut typer = Typer::new(sources, &arena, whole_library);
    for (id, statements) in &files {
        typer.enter_file(*id, statements);
    }
    if whole_library {
        (0..library::FILES.len()).for_each(|file| typer.load(file));
    }
    typer.finish()
}

struct Typer<'a> {
    sources: &'a mut Sources,
    /// Holds the syntax of library files and of generated definitions.
    arena: &'a Arena<Vec<syntax::Statement>>,
    loaded: Vec<bool>,
    /// The library's definitions count as the user's.
    whole_library: bool,
    library_bodies: parse::DeferredBodies,
    packages: Vec<Package<'a>>,
    classes: Vec<ClassSymbol<'a>>,
    functions: Vec<FunctionSymbol<'a>>,
    aliases: Vec<AliasSymbol<'a>>,
    scopes: Vec<Scope<'a>>,
    variables: Vec<Variable>,
    by_name: FxHashSet<VariableId>,
    type_params: Vec<TypeParam>,
    /// Type parameters whose bounds and annotations are not resolved yet.
    unresolved_params: FxHashMap<TypeParamId, (&'a syntax::TypeParam, ScopeId)>,
    /// What the patterns of the cases around the code have shown type parameters to be.
    equalities: Vec<(TypeParamId, Type)>,
    constraints: Constraints,
    /// The unknowns that stand for abstract type members, with the member and where its class was mentioned.
    member_unknowns: Vec<(Type, TypeParamId, Span)>,
    /// The scope of the definition whose body is being typed.
    site: ScopeId,
    /// The types of the implicit arguments that are being searched for, outermost first.
    open_searches: Vec<Type>,
    candidates_tried: usize,
    /// Second readings in the current definition.
    retries: usize,
    /// Classes defined in blocks. One that a discarded reading defined is taken off again.
    local_classes: Vec<ClassId>,
    /// The parameters whose default arguments are being typed.
    open_defaults: Vec<VariableId>,
    /// Each use of `super` in a trait, with the member that it was taken to mean.
    super_calls: Vec<(ClassId, symbols::Term, Span)>,
    static_checks: Vec<Span>,
    errors: Vec<Located<Error>>,
    /// The errors that were found by going on after another, which count only if that one does.
    further_errors: Vec<(Located<Error>, Located<Error>)>,
    warnings: Vec<Located<Warning>>,
}

/// Where an expression stands.
#[derive(Clone, Copy)]
struct Place {
    scope: ScopeId,
    span: Span,
}

fn error<T>(span: Span, problem: impl Into<Error>) -> Typed<T> {
    Err(located(span, problem))
}

impl<'a> Typer<'a> {
    fn new(sources: &'a mut Sources, arena: &'a Arena<Vec<syntax::Statement>>, whole_library: bool) -> Typer<'a> {
        let mut typer = Typer {
            sources,
            arena,
            loaded: vec![false; library::FILES.len()],
            whole_library,
            library_bodies: parse::DeferredBodies::default(),
            packages: Vec::new(),
            classes: Vec::new(),
            functions: Vec::new(),
            aliases: Vec::new(),
            scopes: Vec::new(),
            variables: Vec::new(),
            by_name: FxHashSet::default(),
            type_params: Vec::new(),
            unresolved_params: FxHashMap::default(),
            equalities: Vec::new(),
            constraints: Constraints::default(),
            member_unknowns: Vec::new(),
            site: ScopeId::ROOT,
            open_searches: Vec::new(),
            candidates_tried: 0,
            retries: 0,
            local_classes: Vec::new(),
            open_defaults: Vec::new(),
            super_calls: Vec::new(),
            static_checks: Vec::new(),
            errors: Vec::new(),
            further_errors: Vec::new(),
            warnings: Vec::new(),
        };
        typer.enter_root();
        typer
    }

    fn is_embedded(&self, file: FileId) -> bool {
        self.sources.file(file).embedded
    }

    /// A variable for a name that the syntax tree declares.
    fn declare_variable(&mut self, name: &syntax::Name, ty: Type) -> VariableId {
        let id = self.new_variable(&name.text, ty, name.span);
        self.variables[id.0 as usize].origin = name.origin;
        id
    }

    /// A variable that the typer makes up.
    fn new_variable(&mut self, name: &str, ty: Type, span: Span) -> VariableId {
        self.variables.push(Variable {
            name: name.to_string(),
            origin: Origin::Generated,
            span,
            ty,
            mutable: false,
            annotations: Annotations::default(),
        });
        VariableId(self.variables.len() as u32 - 1)
    }

    fn variable(&self, id: VariableId, span: Span) -> Expr {
        Expr::of(ExprKind::Variable(id), self.variables[id.0 as usize].ty.undecorated(), span)
    }

    /// Runs `work`, and takes back all that it inferred if it fails.
    fn attempt<T>(&mut self, work: impl FnOnce(&mut Self) -> Typed<T>) -> Typed<T> {
        let (mark, classes) = (self.constraints.mark(), self.local_classes.len());
        let outcome = work(self);
        if outcome.is_err() {
            self.constraints.roll_back(mark);
            self.local_classes.truncate(classes);
        }
        outcome
    }

    /// Runs `work` on each item even if some fail, and then fails as the first of those did.
    fn each_despite_errors<I, T>(
        &mut self,
        items: impl IntoIterator<Item = I>,
        mut work: impl FnMut(&mut Self, I) -> Typed<T>,
    ) -> Typed<Vec<T>> {
        let (mut done, mut first) = (Vec::new(), None::<Located<Error>>);
        for item in items {
            match (work(self, item), &first) {
                (Ok(value), _) => done.push(value),
                (Err(error), None) => first = Some(error),
                // A value whose definition has failed stays undefined.
                (Err(Located { problem: Error::Name(NameError::UsedBeforeDefinition { .. }), .. }), Some(_)) => {}
                (Err(error), Some(first)) => self.further_errors.push((first.clone(), error)),
            }
        }
        first.map_or(Ok(done), Err)
    }

    /// Runs `test`, and takes back all that it inferred if it says no.
    fn tentatively(&mut self, test: impl FnOnce(&mut Self) -> bool) -> bool {
        let mark = self.constraints.mark();
        let passed = test(self);
        if !passed {
            self.constraints.roll_back(mark);
        }
        passed
    }

    /// Runs `question`, and takes back all that it inferred.
    fn probe<T>(&mut self, question: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.constraints.mark();
        let answer = question(self);
        self.constraints.roll_back(mark);
        answer
    }

    /// Tries a second reading if the first fails, and reports the first one's error if both do.
    fn either<T>(
        &mut self,
        first: impl FnOnce(&mut Self) -> Typed<T>,
        second: impl FnOnce(&mut Self) -> Typed<T>,
    ) -> Typed<T> {
        self.attempt(first).or_else(|error| {
            self.retries += 1;
            if self.retries > crate::limits::RETRIES { Err(error) } else { self.attempt(second).map_err(|_| error) }
        })
    }

    /// Runs work whose result is cached, so that no enclosing attempt may take it back.
    fn independently<T>(&mut self, site: ScopeId, work: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.constraints.mark();
        let outer = (self.site, std::mem::take(&mut self.open_searches), std::mem::take(&mut self.retries));
        self.site = site;
        let outcome = work(self);
        (self.site, self.open_searches, self.retries) = outer;
        self.constraints.commit(mark);
        outcome
    }
}
