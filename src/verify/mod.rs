//! The driver: checks each function, and decides each condition, in parallel.

mod conditions;
mod counterexample;
mod decider;
mod dependence;
mod guess;
mod obligations;
mod prover;
mod vacuity;

use std::time::Instant;

use ferritic_systemfr::syntax::Program;
use ferritic_systemfr::vc::Vc;
use rayon::prelude::*;

use crate::cache::Store;
use crate::induction::Inductions;
use crate::report::{Assumed, Condition, Message, Report, Status};
use crate::threads::{in_parallel_after, on_deep_stack};
use crate::{Input, Options};
use conditions::Judge;

pub(crate) use counterexample::FUEL;
pub(crate) use decider::{Decider, Memory};
pub(crate) use guess::{check_guess, checker_of};
pub(crate) use obligations::Obligations;
pub(crate) use prover::{Prover, first_unproved};

/// Hears of a run while it lasts, on the worker threads. The report that it is given has the program's sources,
/// warnings and assumptions, but no conditions yet.
pub trait Observer: Sync {
    /// The program is accepted, and this many conditions are about to be decided.
    fn started(&self, _report: &Report, _conditions: usize) {}

    /// Comes once for each condition, in no fixed order. An input on which a function loops comes in addition.
    fn decided(&self, _report: &Report, _condition: &Condition) {}
}

impl Observer for () {}

/// Makes every run in this process, now and later, leave its remaining conditions `unknown` and return.
pub fn interrupt() {
    ferritic_solver::interrupt_all();
}

/// The report does not depend on the number of threads or on their order, apart from its times.
pub fn verify(input: Input, options: &Options) -> Report {
    verify_observed(input, options, &())
}

/// As [`verify`], telling the observer of each result as it comes.
pub fn verify_observed(input: Input, options: &Options, observer: &dyn Observer) -> Report {
    // Stopping at a failure must not cancel the caller's other runs.
    let options = &Options { cancellation: options.cancellation.child(), ..options.clone() };
    with_obligations(input, options, false, |mut report, obligations, store| {
        let (start, decider) = (Instant::now(), &Decider::new(&obligations.program, store));
        let inductions = Inductions::new(decider, options);
        let judge = Judge { report: &report, decider, inductions: &inductions, options };
        let mut vcs: Vec<&Vc> = obligations.vcs().collect();
        if let Some(cursor) = options.cursor {
            vcs.sort_by_key(|vc| (vc.site.file, vc.site.start.abs_diff(cursor)));
        }
        observer.started(&report, vcs.len());
        let judged = |vc: &&Vc| {
            let condition = judge.condition(vc);
            if options.stops_at(condition.status) {
                options.cancellation.cancel();
            }
            observer.decided(&report, &condition);
            condition
        };
        let (mut conditions, vacuous) = rayon::join(
            || vcs.par_iter().with_max_len(1).map(judged).collect::<Vec<_>>(),
            || vacuity::warnings(&obligations, decider, options),
        );
        let outcomes = vcs.iter().map(|vc| vc.function).zip(conditions.iter().map(|it| it.status));
        report.dependences = dependence::on_failures(decider.program, outcomes);
        report.inductions = inductions.used(&report);
        let loops = counterexample::loops(&report, &obligations, options);
        loops.iter().for_each(|condition| observer.decided(&report, condition));
        conditions.extend(loops);
        report.warn(&vacuous);
        report.conclude(conditions);
        report.seconds.solve = start.elapsed().as_secs_f64();
        report.profile = options.profile.then(|| crate::profile::by_function(&report, &obligations));
        report
    })
    .unwrap_or_else(|rejected| *rejected)
}

/// Runs every stage before the solver, then `rest`, on the worker threads. Fails with the report of a rejection.
pub(crate) fn with_obligations<T: Send>(
    input: Input,
    options: &Options,
    derivations: bool,
    rest: impl FnOnce(Report, Obligations, Option<&Store>) -> T + Send,
) -> Result<T, Box<Report>> {
    ferritic_solver::z3_version().map_err(|problem| Report::bad_usage(problem.to_string()))?;
    let check = |loaded: Result<_, Box<Report>>| {
        let (mut report, program) = loaded?;
        let store = open_cache(options, &mut report);
        let obligations = Obligations::of(program, options, derivations, store.as_ref(), &mut report)?;
        Ok(rest(report, obligations, store.as_ref()))
    };
    on_deep_stack(|| in_parallel_after(options, || load(input, options), check))
}

fn load(input: Input, options: &Options) -> Result<(Report, Program), Box<Report>> {
    let (mut report, loaded) = input.load(options)?;
    report.warn(&loaded.warnings);
    let assumed = |it: &ferritic_desugar::Assumption| Assumed {
        function: it.function.clone(),
        reason: it.reason.name(),
        location: report.locate(it.span),
    };
    report.assumptions = loaded.assumptions.iter().map(assumed).collect();
    (report.termination_checked, report.contracts_checked) =
        (options.checks_termination(), !options.checks_only_termination());
    Ok((report, loaded.program))
}

fn open_cache(options: &Options, report: &mut Report) -> Option<Store> {
    let folder = options.cache.as_ref()?;
    let unusable = |error| {
        let location = crate::Location::whole_file(folder.display().to_string());
        report.warnings.push(Message { location, message: format!("no proofs can be kept here: {error}") });
    };
    Store::open(folder).map_err(unusable).ok()
}

impl Options {
    fn stops_at(&self, status: Status) -> bool {
        self.fail_early && status != Status::Valid || self.fail_invalid && status == Status::Invalid
    }
}
