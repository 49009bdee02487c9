//! Runs a Scala expression against a program in the interpreter, with its contracts checked.
//!
//! The expression is compiled as part of the program: it is appended to one of the files, inside an object of its own.
//! The user does not say which file or which imports it needs, so each choice is tried until one compiles.

use ferritic_interpreter::{Dispatch, Interpreter, Stop, Termination};
use ferritic_prove::threads::on_deep_stack;
use ferritic_source::FileId;
use ferritic_systemfr::syntax::Program;
use indexmap::IndexSet;

use crate::compilation::{Compilation, compile};
use crate::findings::RUN_FUEL;
use crate::input::Input;
use crate::options::{Measures, Options};
use crate::problem::UsageProblem;
use crate::report::Report;
use crate::stops::{run_notes, run_problem};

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
                (compilation, Ok(_)) => return run(&compilation, options),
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

fn run(compilation: &Compilation, options: &Options) -> Evaluated {
    let Some(code) = compilation.code() else { return bad_usage(UsageProblem::IncompleteExpression) };
    let holder = format!("{HOLDER}.value");
    let Some((id, function)) = code.tree.functions().find(|(_, function)| function.qualified_name == holder) else {
        return bad_usage(UsageProblem::IncompleteExpression);
    };
    let checks_measures = options.check_measures != Measures::No;
    let termination = if checks_measures { Termination::Measures } else { Termination::Unchecked };
    let run_options = ferritic_interpreter::Options { fuel: FUEL, termination, ..compilation.run_options };
    let mut interpreter = Interpreter::new(code, run_options);
    let mut stop = match interpreter.call(id, None, Vec::new(), Dispatch::Virtual) {
        Ok(value) => return Evaluated::Value(interpreter.to_scala(&value)),
        Err(stop) => stop,
    };
    // Looking for a repeated call is slow, so only a run that does not end is made again for that.
    if checks_measures && matches!(stop, Stop::Exceeded(_)) {
        interpreter.restart(ferritic_interpreter::Options {
            fuel: RUN_FUEL,
            termination: Termination::Repeats,
            ..run_options
        });
        if let Err(repeat @ Stop::Failed(_)) = interpreter.call(id, None, Vec::new(), Dispatch::Virtual) {
            stop = repeat;
        }
    }
    let mut report = compilation.report(compilation.messages([run_problem(code, &stop, function.span)]));
    report.warnings.extend(compilation.messages(run_notes(code, interpreter.skipped())));
    Evaluated::Failed(report.into())
}
