//! The driver: checks each function, and decides each condition, in parallel.

mod counterexample;
mod dependence;
mod obligations;
mod prover;
mod vacuity;

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use ferritic_solver::Decision;
use ferritic_systemfr::syntax::{Kind, Program};
use ferritic_systemfr::vc::Vc;
use rayon::prelude::*;

use crate::report::{Assumed, Condition, Report, Status};
use crate::threads::{in_parallel, on_deep_stack};
use crate::{Input, Options};

pub(crate) use counterexample::FUEL;
pub(crate) use obligations::Obligations;
pub(crate) use prover::{Prover, first_unproved};

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Makes every run in this process, now and later, leave its remaining conditions `unknown` and return.
pub fn interrupt() {
    INTERRUPTED.store(true, Ordering::Relaxed);
    ferritic_solver::interrupt_all();
}

pub(crate) fn is_interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}

/// The report does not depend on the number of threads or on their order, apart from its times.
pub fn verify(input: Input, options: &Options) -> Report {
    with_obligations(input, options, false, |mut report, obligations| {
        let (start, program) = (Instant::now(), &obligations.program);
        let vcs: Vec<&Vc> = obligations.vcs().collect();
        let decided =
            || vcs.par_iter().with_max_len(1).map(|vc| decide(&report, program, vc, options)).collect::<Vec<_>>();
        let (mut conditions, vacuous) = rayon::join(decided, || vacuity::warnings(&obligations, options));
        report.dependences = dependence::on_failures(
            program,
            vcs.iter().map(|vc| vc.function).zip(conditions.iter().map(|it| it.status)),
        );
        conditions.extend(counterexample::loops(&report, &obligations, options));
        report.warn(&vacuous);
        report.conclude(conditions);
        report.seconds.solve = start.elapsed().as_secs_f64();
        report
    })
    .unwrap_or_else(|rejected| *rejected)
}

/// Runs every stage before the solver, then `rest`, on the worker threads. Fails with the report of a rejection.
pub(crate) fn with_obligations<T: Send>(
    input: Input,
    options: &Options,
    derivations: bool,
    rest: impl FnOnce(Report, Obligations) -> T + Send,
) -> Result<T, Box<Report>> {
    ferritic_solver::z3_version().map_err(Report::bad_usage)?;
    on_deep_stack(|| {
        let (mut report, loaded) = input.load(options)?;
        report.warn(&loaded.warnings);
        let assumed = |it: &ferritic_desugar::Assumption| Assumed {
            function: it.function.clone(),
            reason: it.reason,
            location: report.locate(it.span),
        };
        report.assumptions = loaded.assumptions.iter().map(assumed).collect();
        (report.termination_checked, report.contracts_checked) =
            (options.checks_termination(), !options.checks_only_termination());
        in_parallel(options, || {
            let obligations = Obligations::of(loaded.program, options, derivations, &mut report)?;
            Ok(rest(report, obligations))
        })
    })
}

fn undecided(report: &Report, vc: &Vc) -> Condition {
    Condition {
        function: vc.function.name.to_string(),
        kind: vc.reason.kind.name(),
        status: Status::Unknown,
        location: report.locate(vc.site),
        clause: report.locate(vc.reason.clause),
        seconds: 0.0,
        counterexample: None,
        confirmed: None,
        reason: None,
    }
}

fn decide(report: &Report, program: &Program, vc: &Vc, options: &Options) -> Condition {
    let (start, mut condition) = (Instant::now(), undecided(report, vc));
    let decision = match vc.reason.kind {
        Kind::MeasureMissing => {
            Decision::Undecided("no measure is known for this recursion; add a `decreases` clause".into())
        }
        _ => ferritic_solver::decide(program, vc, &options.limits()),
    };
    match decision {
        Decision::Proved => condition.status = Status::Valid,
        Decision::Undecided(reason) => condition.reason = Some(reason),
        Decision::Refuted { inputs, hidden } => {
            counterexample::show(report, program, vc, (&inputs, hidden), options, &mut condition)
        }
    }
    Condition { seconds: start.elapsed().as_secs_f64(), ..condition }
}
