//! Verifies a program: has each condition decided, and gathers the findings into a report.

use std::time::Instant;

use ferritic_prove::{Evidence, InductionScheme, Obligations, Outcome, Prover, Settings, proofs_on_failures};
use ferritic_systemfr::syntax::Var;
use ferritic_systemfr::vc::Vc;
use itertools::Itertools;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::checked::{Analysis, CheckedProgram, with_checked};
use crate::findings::Explainer;
use crate::full_shifts;
use crate::input::{Input, Language};
use crate::options::Options;
use crate::problem::Disagreement;
use crate::report::{Condition, Dependence, Induction, Message, Report, Status, profile_by_function};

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
    let may_keep_going = input.language == Language::Scala && !options.keep_going && options.cross_check.is_none();
    let verified = with_checked(input, options, false, |checked| checked.verify(options, None, observer));
    verified.unwrap_or_else(|Analysis { report, .. }| {
        let is_in_code = report.errors.iter().all(|error| error.location.span.is_some());
        Report { could_keep_going: may_keep_going && is_in_code, ..*report }
    })
}

/// A condition's entry in the report, with what the report's other lists need to know of it.
struct Decided {
    /// The top-level function in which it arose.
    function: Var,
    condition: Condition,
    induction: Option<InductionScheme>,
}

impl CheckedProgram {
    /// Decides all the conditions. Those nearest to `cursor`, an offset in the first file, come first.
    pub fn verify(self, options: &Options, cursor: Option<u32>, observer: &dyn Observer) -> Report {
        let start = Instant::now();
        let CheckedProgram { compilation, mut report, obligations, cache } = self;
        let mut settings = Settings::from(options);
        // Stopping at a failure must not cancel the caller's other runs.
        settings.limits.cancellation = options.cancellation.child();
        let prover = Prover::new(&obligations, settings.clone(), cache.as_ref());
        let explainer = Explainer { compilation: &compilation, program: &obligations.program, settings: &settings };

        let mut vcs: Vec<&Vc> = obligations.vcs().collect();
        if let Some(cursor) = cursor {
            vcs.sort_by_key(|vc| (vc.site.file, vc.site.start.abs_diff(cursor)));
        }
        observer.started(&report, vcs.len());
        let finish = |vc: &Vc, outcome: Outcome, time| {
            let condition = explainer.condition(vc, &outcome, time);
            observer.decided(&report, &condition);
            let induction =
                if let Outcome::Proved(Evidence::Guess { scheme, .. }) = outcome { Some(scheme) } else { None };
            Decided { function: vc.function, condition, induction }
        };
        let vacuities = || prover.vacuities(|function| compilation.is_written(function));
        let (decided, vacuities) = rayon::join(|| prover.decide_all(&vcs, finish), vacuities);

        let functions = obligations.functions().collect_vec();
        let loops: Vec<Condition> =
            functions.par_iter().filter_map(|(name, checked)| explainer.endless_run(*name, checked)).collect();
        for condition in &loops {
            observer.decided(&report, condition);
        }

        report.dependences = dependences(&obligations, &decided);
        report.inductions = inductions(&explainer, &obligations, &decided);
        report.warnings.extend(compilation.messages(vacuities));
        report.warnings.extend(compilation.messages(full_shifts::find(&obligations.program, &vcs, &settings)));
        for Decided { condition, .. } in &decided {
            let warning = |fault: Disagreement| Message::new(condition.location.clone(), fault.to_string());
            report.warnings.extend(condition.disagreement.map(warning));
        }
        report.conclude(decided.into_iter().map(|decided| decided.condition).chain(loops).collect());
        report.seconds.solve = start.elapsed().as_secs_f64();
        report.profile = options.profile.then(|| profile_by_function(&report.vcs, &obligations));
        report
    }
}

/// The functions that have conditions, all of which hold, but that stand on a failure. Overloads count as one, since a
/// reader knows them by their name.
fn dependences(obligations: &Obligations, decided: &[Decided]) -> Vec<Dependence> {
    let with_conditions: FxHashSet<Var> = decided.iter().map(|decided| decided.function).collect();
    let failures = decided.iter().filter(|decided| decided.condition.status != Status::Valid);
    let failed: FxHashSet<Var> = failures.map(|decided| decided.function).collect();
    let mut dependences = Vec::new();
    for proof in proofs_on_failures(&obligations.program, &failed) {
        let function = proof.function.name;
        let others = proof.failures.iter().map(|failure| failure.name).filter(|name| *name != function).unique();
        let stands_on = others.map(|name| name.to_string()).collect_vec();
        if with_conditions.contains(&proof.function) && !stands_on.is_empty() {
            dependences.push(Dependence { function: function.to_string(), stands_on });
        }
    }
    dependences.sort_by(|left, right| left.function.cmp(&right.function));
    dependences.dedup_by(|left, right| left.function == right.function);
    dependences
}

/// One for each lemma that needed an induction, in the program's order.
fn inductions(explainer: &Explainer, obligations: &Obligations, decided: &[Decided]) -> Vec<Induction> {
    let schemes = decided.iter().filter_map(|decided| Some((decided.function, decided.induction.as_ref()?)));
    let schemes = schemes.into_group_map();
    let lemmas = obligations.program.functions();
    lemmas.filter_map(|lemma| Some(explainer.induction(lemma, schemes.get(&lemma.name)?[0]))).collect()
}
