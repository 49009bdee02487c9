//! Runs a Scala expression against a program, with its contracts checked.
//!
//! The expression is compiled as part of the program: it is appended to one of the files, inside an object of its own.
//! The user does not say which file or which imports it needs, so each choice is tried until one compiles.

use ferritic_prove::threads::on_deep_stack;
use ferritic_source::{FileId, Located};
use ferritic_systemfr::eval::{self, Hidden, Stop};
use ferritic_systemfr::syntax::Program;
use indexmap::IndexSet;

use crate::compilation::{Compilation, compile};
use crate::findings::RUN_FUEL;
use crate::input::Input;
use crate::options::{Measures, Options};
use crate::problem::{RunProblem, UsageProblem};
use crate::report::Report;
use crate::scala_values::scala_value;

/// The object that holds the expression.
const HOLDER: &str = "FerriticEvaluation";
const LIBRARY_IMPORTS: &str = "import stainless.lang._; import stainless.collection._;";
/// The user waits for just this one run, so it may be longer than that of a counterexample.
const FUEL: u64 = 20 * RUN_FUEL;

/// The outcome of [`evaluate()`].
#[derive(Debug)]
pub enum Evaluated {
    /// As a Scala expression.
    Value(String),
    /// The report's one error tells which contract failed, or why the run could not finish.
    Failed(Box<Report>),
    Rejected(Box<Report>),
}

/// The expression stands at the end of a file, so it sees that file's package and imports. It also sees the members
/// of the objects there, and the library.
pub fn evaluate(input: Input, expression: &str, options: &Options) -> Evaluated {
    on_deep_stack(|| {
        let program = match compile(input.clone(), options) {
            (_, Ok(core)) => core.program,
            (compilation, Err(errors)) => return Evaluated::Rejected(compilation.report(errors).into()),
        };
        let mut rejections = Vec::new();
        for placed in placements(&input, &program, expression) {
            match compile(placed, options) {
                (compilation, Ok(core)) => return run(&compilation, &core.program, options),
                (compilation, Err(errors)) => rejections.push(compilation.report(errors)),
            }
        }
        match rejections.into_iter().min_by_key(|report| report.errors.len()) {
            Some(nearest) => Evaluated::Rejected(nearest.into()),
            None => bad_usage(UsageProblem::NoFileToEvaluateIn),
        }
    })
}

fn bad_usage(problem: UsageProblem) -> Evaluated {
    Evaluated::Rejected(Report::bad_usage(problem.to_string()).into())
}

/// The input with the expression added, in each scope that is worth trying.
fn placements(input: &Input, program: &Program, expression: &str) -> Vec<Input> {
    let mut placements = Vec::new();
    for at in 0..input.files.len() {
        for import in imports(program, FileId(at as u32), expression) {
            for library in ["", LIBRARY_IMPORTS] {
                let mut placed = input.clone();
                let (_, text) = &mut placed.files[at];
                *text += &format!("\nobject {HOLDER} {{ {library} def value = {{ {import}\n{expression}\n}} }}\n");
                placements.push(placed);
            }
        }
    }
    placements
}

/// An import of each object in a file, those that the expression names first, and last no import at all.
fn imports(program: &Program, file: FileId, expression: &str) -> Vec<String> {
    let in_file = program.functions().filter(|function| function.span.file == file);
    let objects: IndexSet<&str> =
        in_file.filter_map(|function| Some(function.name.name.as_str().split_once('.')?.0)).collect();
    let (named, others): (Vec<&str>, Vec<&str>) = objects.into_iter().partition(|object| expression.contains(object));
    named.into_iter().chain(others).map(|object| format!("import `{object}`._;")).chain([String::new()]).collect()
}

fn run(compilation: &Compilation, program: &Program, options: &Options) -> Evaluated {
    let Some(function) = program.functions().find(|function| function.name.name == format!("{HOLDER}.value")) else {
        return bad_usage(UsageProblem::IncompleteExpression);
    };
    let limits = eval::EvalOptions { fuel: FUEL, check_measures: options.check_measures != Measures::No };
    let stop = match eval::call(program, function.name, Vec::new(), limits) {
        Ok(value) => return Evaluated::Value(scala_value(program, &value, &function.signature.result)),
        Err(stop) => stop,
    };
    let site = if let Stop::Failed(failure) = &stop { failure.site } else { function.span };
    let problem = match stop {
        Stop::Failed(failure) => {
            let clause = compilation.locate(failure.conjunct);
            RunProblem::Failed {
                kind: failure.reason.kind,
                file: clause.file,
                line: clause.line,
                column: clause.column,
            }
        }
        Stop::Excluded => RunProblem::FalseAssumption,
        Stop::OutOfFuel => RunProblem::TooLong,
        Stop::Stuck(at) => RunProblem::Stuck { at },
        Stop::Unrunnable(Hidden::Trusted(name) | Hidden::Opaque(name) | Hidden::Unsupplied(name)) => {
            RunProblem::Unrunnable(name)
        }
        Stop::Unrunnable(Hidden::UnsuppliedResult) => RunProblem::UnrunnableFunctionValue,
        Stop::Unrunnable(Hidden::Choose | Hidden::Quantifier) => RunProblem::UnrunnableQuantifier,
    };
    Evaluated::Failed(compilation.report(compilation.messages([Located::new(site, problem)])).into())
}
