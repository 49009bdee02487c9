//! A handout, a solution or a submission as a core program with its conditions.

use ferritic_desugar::Assumption;
use ferritic_source::Span;
use ferritic_systemfr::syntax::{Function, Name, Program};

use crate::grade::File;
use crate::link::{Node, Unit, reach};
use crate::verify::Obligations;
use crate::{Options, Report};

pub(super) struct Compiled {
    pub report: Report,
    pub obligations: Obligations,
    pub assumptions: Vec<Assumption>,
    pub inductive: Vec<Span>,
}

/// Whether an assignment's name for a function, which may lack its object or have its package, means this one.
pub(super) fn means(pattern: &str, name: &str) -> bool {
    Options::selects(pattern, name) || pattern.strip_suffix(name).is_some_and(|package| package.ends_with('.'))
}

impl Compiled {
    /// Only what the functions named `roots` stand on is checked, and given measures.
    pub fn of(files: &[File], roots: &[Name], options: &Options) -> Result<Compiled, Box<Report>> {
        let (mut report, loaded) = File::input(files).load(options)?;
        let obligations = checked(loaded.program, roots, options, &mut report)?;
        Ok(Compiled { report, obligations, assumptions: loaded.assumptions, inductive: loaded.inductive })
    }

    /// The same files, read as another program.
    pub fn with(&self, program: Program, roots: &[Name], options: &Options) -> Result<Compiled, Box<Report>> {
        let mut report = self.report.clone();
        let obligations = checked(program, roots, options, &mut report)?;
        Ok(Compiled { report, obligations, assumptions: self.assumptions.clone(), inductive: self.inductive.clone() })
    }

    pub fn program(&self) -> &Program {
        &self.obligations.program
    }

    pub fn unit(&self) -> Unit<'_> {
        Unit { program: self.program(), sources: &self.report.sources }
    }

    /// The functions that its files define.
    pub fn own(&self) -> impl Iterator<Item = &Function> {
        self.program().functions().filter(|function| !self.report.sources.file(function.span.file).embedded)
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
    report: &mut Report,
) -> Result<Obligations, Box<Report>> {
    let roots = program.functions().filter(|function| roots.contains(&function.name.name));
    let reached = reach(&program, roots.map(|function| Node::Function(function.name)));
    let wanted = |function: &Function| reached.contains(&Node::Function(function.name));
    let wanted: Vec<_> = program.functions().filter(|it| wanted(it)).map(|function| function.name).collect();
    Obligations::of_functions(program, &|function| wanted.contains(&function.name), options, false, None, report)
}
