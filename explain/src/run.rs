//! Runs a program's `main` in the interpreter, with its contracts checked.
//!
//! The program is only typed. So one that cannot be verified, for the way it shares state for instance, can still be run.

use ferritic_frontend::code::Code;
use ferritic_interpreter::{Interpreter, MainProgram, Stop, Termination, main_programs};
use ferritic_prove::threads::on_deep_stack;
use ferritic_source::Located;

use crate::compilation::{Compilation, compile_to_tree};
use crate::input::Input;
use crate::options::{Measures, Options};
use crate::problem::{RunProblem, StartProblem, UsageProblem};
use crate::report::Report;
use crate::stops::{run_notes, run_problem};

/// About a minute of work.
const FUEL: u64 = 2_000_000_000;

/// How [`run()`] ends. The warnings of each report include the clauses that could not be run.
#[derive(Debug)]
pub enum Ended {
    Normally(Box<Report>),
    /// The report's one error tells which contract or operation failed.
    Failed(Box<Report>),
    /// The report's errors tell why the program could not be started, or could not be run to its end.
    NotRun(Box<Report>),
}

impl Ended {
    pub fn report(&self) -> &Report {
        let (Ended::Normally(report) | Ended::Failed(report) | Ended::NotRun(report)) = self;
        report
    }
}

/// Runs the program's one `@main` function, `main` method or `App`, and hands each text that it prints to `print`.
///
/// Of the options, only those matter that say how the program is read, and whether arithmetic and measures are checked.
pub fn run(input: Input, options: &Options, print: impl FnMut(&str) + Send) -> Ended {
    on_deep_stack(|| {
        let (compilation, errors) = compile_to_tree(input, options);
        let Some(code) = compilation.code() else { return Ended::NotRun(compilation.report(errors).into()) };
        if let Err(errors) = ferritic_desugar::check_inline_matches(code.tree) {
            return Ended::NotRun(compilation.report(compilation.messages(errors)).into());
        }
        let problem = match main_programs(code)[..] {
            [] => return Ended::NotRun(Report::bad_usage(UsageProblem::NoMain.to_string()).into()),
            [main] if main.needs_arguments(code.tree) => Located::new(main.span, StartProblem::NeedsArguments),
            [main] => return run_main(&compilation, code, main, options, print),
            [_, second, ..] => Located::new(second.span, StartProblem::SecondMain),
        };
        Ended::NotRun(compilation.report(compilation.messages([problem])).into())
    })
}

fn run_main(
    compilation: &Compilation,
    code: Code,
    main: MainProgram,
    options: &Options,
    print: impl FnMut(&str),
) -> Ended {
    let run_options = ferritic_interpreter::Options {
        fuel: FUEL,
        termination: if options.check_measures == Measures::No {
            Termination::Unchecked
        } else {
            Termination::Measures
        },
        nested_contracts: true,
        skip_hidden_code: false,
        ..compilation.run_options
    };
    let mut interpreter = Interpreter::new(code, run_options);
    interpreter.print_to(print);
    let stop = interpreter.run_main(main).err();
    let mut report =
        compilation.report(compilation.messages(stop.iter().map(|stop| run_problem(code, stop, main.span))));
    report.warnings.extend(compilation.messages(run_notes(code, interpreter.skipped())));
    if let (Some(Stop::Failed(_)), Some(comparison)) = (&stop, interpreter.functions_found_equal()) {
        report.errors.extend(compilation.messages([Located::new(comparison, RunProblem::RestsOnEqualFunctions)]));
        return Ended::NotRun(report.into());
    }
    match stop {
        None => Ended::Normally(report.into()),
        Some(Stop::Failed(_) | Stop::NotAdmitted(_) | Stop::FalseAssumption(_)) => Ended::Failed(report.into()),
        Some(Stop::Unrunnable(..) | Stop::Exceeded(_) | Stop::IllTyped(_)) => Ended::NotRun(report.into()),
    }
}
