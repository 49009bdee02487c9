//! Runs every stage before the solver. Verifying, printing a stage and comparing functions all start from here.

use std::path::Path;
use std::sync::Arc;

use ferritic_prove::threads::{Workers, on_deep_stack};
use ferritic_prove::{Checks, Obligations, ProofCache, Selection, Settings};
use ferritic_source::Sources;
use ferritic_systemfr::syntax::{Function, Program};

use crate::compilation::{Compilation, CoreProgram, compile};
use crate::cross_check::cross_check;
use crate::findings::inferred_measures;
use crate::input::{Input, Language};
use crate::options::{Options, selects};
use crate::problem::{PathProblem, UsageProblem};
use crate::report::{Message, Report};
use crate::set_aside::{MAX_ROUNDS, compile_despite_errors};

/// A report, with the program that it is about.
#[derive(Clone, Debug)]
pub struct Analysis {
    pub compilation: Arc<Compilation>,
    pub report: Box<Report>,
}

/// A well-typed program whose conditions are yet to be decided.
pub struct CheckedProgram {
    pub compilation: Arc<Compilation>,
    /// All that is known so far: warnings, assumptions, inferred measures and times.
    pub report: Report,
    pub obligations: Obligations,
    pub(crate) cache: Option<ProofCache>,
}

/// Checks the input, and then runs `rest` on the worker threads. `derivations` says whether to record the typing rules
/// that are applied. Fails if the program is rejected.
pub fn with_checked<T: Send>(
    input: Input,
    options: &Options,
    derivations: bool,
    rest: impl FnOnce(CheckedProgram) -> T + Send,
) -> Result<T, Analysis> {
    if let Err(problem) = ferritic_solver::z3_version() {
        return Err(Analysis::of_no_program(Report::bad_usage(problem.to_string())));
    }
    on_deep_stack(|| {
        let workers = Workers::new(options.jobs);
        if options.keep_going && options.cross_check.is_none() && input.language == Language::Scala {
            let compiled = workers.warm_up_during(|| compile_despite_errors(input.clone(), options, &[]));
            return workers.run(|| check_despite_errors(&input, compiled, options, derivations).map(rest));
        }
        let compiled = workers.warm_up_during(|| compile(input, options));
        workers.run(|| check_compiled(compiled, options, derivations).map(rest))
    })
}

type Compiled = (Compilation, Result<CoreProgram, Vec<Message>>);

fn check_compiled(compiled: Compiled, options: &Options, derivations: bool) -> Result<CheckedProgram, Analysis> {
    let compilation = Arc::new(compiled.0);
    let core = compiled.1.map_err(|errors| Box::new(compilation.report(errors)));
    let checked = core.and_then(|core| check(&compilation, core, options, derivations));
    checked.map_err(|report| Analysis { compilation, report })
}

/// What the checker rejects is set aside too, and the input is then compiled again without it.
fn check_despite_errors(
    input: &Input,
    mut compiled: Compiled,
    options: &Options,
    derivations: bool,
) -> Result<CheckedProgram, Analysis> {
    let mut refused: Vec<Message> = Vec::new();
    loop {
        let has_core = compiled.1.is_ok();
        let rejected = match check_compiled(compiled, options, derivations) {
            Ok(checked) => return Ok(checked),
            Err(rejected) => rejected,
        };
        let is_new = |error: &&Message| error.location.span.is_some() && !rejected.compilation.errors.contains(error);
        let before = refused.len();
        refused.extend(rejected.report.errors.iter().filter(is_new).cloned());
        if !has_core || refused.len() == before || before > MAX_ROUNDS {
            return Err(rejected);
        }
        compiled = on_deep_stack(|| compile_despite_errors(input.clone(), options, &refused));
    }
}

fn check(
    compilation: &Arc<Compilation>,
    core: CoreProgram,
    options: &Options,
    derivations: bool,
) -> Result<CheckedProgram, Box<Report>> {
    let settings = Settings::from(options);
    let mut report = compilation.report(Vec::new());
    report.warnings.extend(core.warnings);
    report.assumptions = core.assumptions;
    report.termination_checked = settings.checks.include_termination();
    report.contracts_checked = settings.checks != Checks::OnlyTermination;
    let cache = open_cache(options, &mut report);

    // A list that was written for Stainless may have stale entries, so one that selects something is accepted.
    // What is set aside may be a class, whose members are not listed.
    let may_be_set_aside =
        |pattern: &str| report.set_aside.iter().any(|it| !it.is_method || selects(pattern, &it.definition));
    let idle = options.functions.iter().filter(|it| !names_a_function(&core.program, it) && !may_be_set_aside(it));
    let problems: Vec<UsageProblem> = idle.map(|pattern| UsageProblem::NoSuchFunction { pattern }).collect();
    if let Some(problem) =
        problems.first().filter(|_| problems.len() == options.functions.len() && report.errors.is_empty())
    {
        let rejected = Report::bad_usage(problem.to_string());
        return Err(Report { sources: report.sources, ..rejected }.into());
    }
    report.warnings.extend(problems.iter().map(|problem| Message::about_path(Path::new(""), problem)));
    if let Some(compiler) = &options.cross_check {
        cross_check(compilation, compiler, &options.cancellation, &mut report);
        if !report.errors.is_empty() {
            return Err(report.into());
        }
    }
    let is_selected = |function: &Function| {
        options.functions.is_empty() || options.functions.iter().any(|pattern| selects(pattern, &function.name.name))
    };
    let selection = Selection { selects: &is_selected, derivations };
    let obligations = match Obligations::of(core.program, selection, &settings, cache.as_ref()) {
        Ok(obligations) => obligations,
        Err(errors) => {
            report.errors.extend(compilation.messages(errors));
            report.set_aside.clear();
            return Err(report.into());
        }
    };
    report.seconds.check = obligations.times.check.as_secs_f64();
    report.seconds.measures = obligations.times.measures.as_secs_f64();
    report.measures = inferred_measures(compilation, &obligations);
    Ok(CheckedProgram { compilation: compilation.clone(), report, obligations, cache })
}

fn names_a_function(program: &Program, pattern: &str) -> bool {
    program.functions().any(|function| !function.library && selects(pattern, &function.name.name))
}

/// A cache that cannot be used is only a warning.
fn open_cache(options: &Options, report: &mut Report) -> Option<ProofCache> {
    let folder = options.cache.as_ref()?;
    match ProofCache::open(folder) {
        Ok(cache) => Some(cache),
        Err(error) => {
            report.warnings.push(Message::about_path(folder, PathProblem::UnusableCache { error: error.to_string() }));
            None
        }
    }
}

impl Analysis {
    /// For a run that ended before any file was read.
    pub fn of_no_program(report: Report) -> Analysis {
        Analysis { compilation: Arc::new(Compilation::of(Sources::default())), report: Box::new(report) }
    }
}
