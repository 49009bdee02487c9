//! Takes a handout, a solution or a submission as far as a checked core program.
//!
//! No condition is decided here. Only the definitions under some roots are checked and given measures, so code that no
//! exercise uses costs little and loses no points.

use std::sync::Arc;

use ferritic_explain::report::Message;
use ferritic_explain::{Compilation, CoreProgram, FlawFinder, Options, Report, compile, selects};
use ferritic_prove::{Obligations, Selection, Settings};
use ferritic_systemfr::graph::Node;
use ferritic_systemfr::syntax::{Function, Name, Program};

use crate::link::ProgramWithSources;
use crate::text_file::{TextFile, scala_input};

/// A core program with its conditions, and the Scala that it came from.
pub(super) struct LoadedProgram {
    pub compilation: Arc<Compilation>,
    pub obligations: Obligations,
    settings: Settings,
}

impl LoadedProgram {
    /// Checks what the functions named `roots` stand on.
    pub fn load(files: &[TextFile], roots: &[Name], options: &Options) -> Result<LoadedProgram, Box<Report>> {
        let (compilation, core) = compile(scala_input(files), options);
        LoadedProgram::of(compilation, core, roots, options)
    }

    /// The same, for files that are compiled already.
    pub fn of(
        compilation: Compilation,
        core: Result<CoreProgram, Vec<Message>>,
        roots: &[Name],
        options: &Options,
    ) -> Result<LoadedProgram, Box<Report>> {
        let core = core.map_err(|errors| compilation.report(errors))?;
        let settings = Settings::from(options);
        Ok(LoadedProgram {
            obligations: check(core.program, roots, &settings, &compilation)?,
            compilation: compilation.into(),
            settings,
        })
    }

    /// The same files with another core program, or with other roots.
    pub fn rechecked(&self, program: Program, roots: &[Name]) -> Result<LoadedProgram, Box<Report>> {
        Ok(LoadedProgram {
            obligations: check(program, roots, &self.settings, &self.compilation)?,
            compilation: self.compilation.clone(),
            settings: self.settings.clone(),
        })
    }

    pub fn flaw_finder(&self) -> FlawFinder<'_> {
        FlawFinder::new(&self.compilation, &self.obligations, self.settings.clone())
    }

    pub fn program(&self) -> &Program {
        &self.obligations.program
    }

    pub fn with_sources(&self) -> ProgramWithSources<'_> {
        ProgramWithSources { program: self.program(), sources: &self.compilation.sources }
    }

    /// Whether a definition comes from the embedded library. A user's `@library` does not make it so.
    pub fn is_in_library(&self, node: Node) -> bool {
        self.with_sources().is_in_library(node)
    }

    /// The functions that its own files define.
    pub fn own_functions(&self) -> impl Iterator<Item = &Function> {
        self.program().functions().filter(|function| !self.compilation.sources.file(function.span.file).embedded)
    }

    /// Those of them with a qualified name. There are several if the name is overloaded or overridden.
    pub fn functions_named(&self, name: Name) -> Vec<&Function> {
        self.own_functions().filter(|function| function.name.name == name).collect()
    }
}

/// Whether a name as someone wrote it means a function of the core. It may lack the function's object, and it may have
/// a package, which the core's names do not.
pub(super) fn refers_to(written: &str, qualified_name: &str) -> bool {
    selects(written, qualified_name) || written.strip_suffix(qualified_name).is_some_and(|rest| rest.ends_with('.'))
}

fn check(
    program: Program,
    roots: &[Name],
    settings: &Settings,
    compilation: &Compilation,
) -> Result<Obligations, Box<Report>> {
    let roots = program.functions().filter(|function| roots.contains(&function.name.name));
    let reached = compilation.run_by(&program, roots.map(|function| function.name));
    let selection =
        Selection { selects: &|function| reached.contains(&Node::Function(function.name)), derivations: false };
    let obligations = Obligations::of(program, selection, settings, None);
    obligations.map_err(|errors| Box::new(compilation.report(compilation.messages(errors))))
}
