//! Runs a Scala expression against a program, with its contracts checked.

use ferritic_desugar::Desugared;
use ferritic_source::Diagnostic;
use ferritic_systemfr::eval::{self, Hidden, Stop};

use crate::report::scala_value;
use crate::threads::on_deep_stack;
use crate::{Input, Options, Report};

/// The object that holds the expression.
const HOLDER: &str = "FerriticEvaluation";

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
        let program = match input.with_files(input.files.clone()).load(options) {
            Ok((_, program)) => program,
            Err(report) => return Evaluated::Rejected(report),
        };
        let mut rejections = Vec::new();
        for files in placements(&input, &program, expression) {
            match input.with_files(files).load(options) {
                Ok((report, loaded)) => return run(&report, &loaded, options),
                Err(report) => rejections.push(report),
            }
        }
        let nearest = rejections.into_iter().min_by_key(|report| report.errors.len());
        Evaluated::Rejected(nearest.unwrap_or_else(|| Report::bad_usage("there is no file to evaluate in").into()))
    })
}

/// The files with the expression added, in each scope that is worth trying.
fn placements(input: &Input, loaded: &Desugared, expression: &str) -> Vec<Vec<(String, String)>> {
    let mut placements = Vec::new();
    for at in 0..input.files.len() {
        let in_file = loaded.program.functions().filter(|function| function.span.file.0 as usize == at);
        let objects: indexmap::IndexSet<&str> =
            in_file.filter_map(|function| Some(function.name.name.as_str().split_once('.')?.0)).collect();
        let (named, others): (Vec<&str>, Vec<&str>) =
            objects.into_iter().partition(|object| expression.contains(object));
        let imports =
            named.into_iter().chain(others).map(|object| format!("import `{object}`._;")).chain([String::new()]);
        for (import, library) in imports.flat_map(|import| {
            [(import.clone(), ""), (import, "import stainless.lang._; import stainless.collection._;")]
        }) {
            let mut files = input.files.clone();
            files[at].1 += &format!("\nobject {HOLDER} {{ {library} def value = {{ {import}\n{expression}\n}} }}\n");
            placements.push(files);
        }
    }
    placements
}

fn run(report: &Report, loaded: &Desugared, options: &Options) -> Evaluated {
    let program = &loaded.program;
    let Some(function) = program.functions().find(|function| function.name.name == format!("{HOLDER}.value")) else {
        return Evaluated::Rejected(Report::bad_usage("the expression is not complete").into());
    };
    let limits = eval::EvalOptions { fuel: 20 * crate::verify::FUEL, check_measures: options.checks_termination() };
    let (site, message) = match eval::call(program, function.name, Vec::new(), limits) {
        Ok(value) => return Evaluated::Value(scala_value(program, &value, &function.signature.result)),
        Err(Stop::Failed(failure)) => {
            let clause = report.locate(failure.conjunct);
            (
                failure.site,
                format!("{} fails; see {}:{}:{}", failure.reason.kind.name(), clause.file, clause.line, clause.column),
            )
        }
        Err(Stop::Excluded) => (function.span, "an assumption is false".into()),
        Err(Stop::OutOfFuel) => (function.span, "the run takes too long, or recurses too deeply".into()),
        Err(Stop::Stuck(at)) => (function.span, format!("the run is stuck at {at}")),
        Err(Stop::Unrunnable(Hidden::Trusted(name) | Hidden::Opaque(name) | Hidden::Unsupplied(name))) => {
            (function.span, format!("`{name}` cannot be run"))
        }
        Err(Stop::Unrunnable(Hidden::UnsuppliedResult)) => (function.span, "a function cannot be run".into()),
        Err(Stop::Unrunnable(Hidden::Choose | Hidden::Quantifier)) => {
            (function.span, "`forall` and `choose` cannot be run".into())
        }
    };
    Evaluated::Failed(report.reject(&[Diagnostic::new(site, message)]))
}
