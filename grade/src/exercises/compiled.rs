//! A handout, a solution or a submission as a core program with its conditions.

use std::sync::Arc;

use ferritic_explain::report::Assumed;
use ferritic_explain::{Compilation, FlawFinder, Options, Report, compile};
use ferritic_prove::{Obligations, Scope, Settings};
use ferritic_source::Span;
use ferritic_systemfr::syntax::{Function, Name, Program};

use crate::File;
use crate::link::Unit;
use ferritic_systemfr::graph::{Node, reach};

pub(super) struct Compiled {
    pub compilation: Arc<Compilation>,
    pub obligations: Obligations,
    pub assumptions: Vec<Assumed>,
    pub inductive: Vec<Span>,
}

/// Whether an assignment's name for a function, which may lack its object or have its package, means this one.
pub(super) fn means(pattern: &str, name: &str) -> bool {
    ferritic_explain::selects(pattern, name) || pattern.strip_suffix(name).is_some_and(|package| package.ends_with('.'))
}

impl Compiled {
    /// Only what the functions named `roots` stand on is checked, and given measures.
    pub fn of(files: &[File], roots: &[Name], options: &Options) -> Result<Compiled, Box<Report>> {
        let (compilation, core) = compile(File::input(files), options);
        let core = core.map_err(|errors| compilation.report(errors))?;
        let obligations = checked(core.program, roots, options, &compilation)?;
        Ok(Compiled {
            compilation: compilation.into(),
            obligations,
            assumptions: core.assumptions,
            inductive: core.inductive,
        })
    }

    /// The same files, read as another program.
    pub fn with(&self, program: Program, roots: &[Name], options: &Options) -> Result<Compiled, Box<Report>> {
        Ok(Compiled {
            obligations: checked(program, roots, options, &self.compilation)?,
            compilation: self.compilation.clone(),
            assumptions: self.assumptions.clone(),
            inductive: self.inductive.clone(),
        })
    }

    pub fn flaws(&self, options: &Options) -> FlawFinder<'_> {
        FlawFinder::new(&self.compilation, &self.obligations, Settings::from(options))
    }

    pub fn program(&self) -> &Program {
        &self.obligations.program
    }

    pub fn unit(&self) -> Unit<'_> {
        Unit { program: self.program(), sources: &self.compilation.sources }
    }

    /// The functions that its files define.
    pub fn own(&self) -> impl Iterator<Item = &Function> {
        self.program().functions().filter(|function| !self.compilation.sources.file(function.span.file).embedded)
    }

    /// There are several if the name is overloaded or overridden.
    pub fn named(&self, name: Name) -> Vec<&Function> {
        self.own().filter(|function| function.name.name == name).collect()
    }
}

fn checked(
    program: Program,
    roots: &[Name],
    options: &Options,
    compilation: &Compilation,
) -> Result<Obligations, Box<Report>> {
    let roots = program.functions().filter(|function| roots.contains(&function.name.name));
    let reached = reach(&program, roots.map(|function| Node::Function(function.name)));
    let scope = Scope { selects: &|function| reached.contains(&Node::Function(function.name)), derivations: false };
    let checked = Obligations::of(program, scope, &Settings::from(options), None);
    checked.map_err(|errors| compilation.report(compilation.messages(errors)).into())
}
