//! Finds measures for recursion that has none.
//!
//! All that happens here is guessing. A guess is written into the program, and the checker treats it like a measure
//! that the user wrote, so a wrong one can lose a proof but cannot make one.

mod bounds;
mod candidates;
mod elements;
mod search;

use std::sync::Arc;
use std::time::{Duration, Instant};

use ferritic_solver::Limits;
use ferritic_systemfr::check::{Checked, Checker, RecursiveCall};
use ferritic_systemfr::syntax::{Function, Group, Kind, Program, Rewriter, Term, Var};
use ferritic_systemfr::vc::{Entry, Vc};
use indexmap::{IndexMap, IndexSet};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::Options;
use crate::verify::{Decider, checker_of};
use bounds::Bound;

/// The work for one question, in the first search and in the last. A wrong candidate often takes all of it.
const BRIEF_MILLISECONDS: u64 = 40;
const PATIENT_MILLISECONDS: u64 = 1_000;

pub(crate) struct Inferred {
    pub program: Program,
    /// Those that got a measure.
    pub functions: Vec<Function>,
    /// By the first function of each top-level group.
    pub times: Vec<(Var, Duration)>,
}

/// Whether a function lacks a measure, or has one that a local function or a lambda may need help to decrease.
pub(crate) fn may_help(program: &Program, name: Var, checked: &Checked) -> bool {
    let sees_local_functions = |vc: &Vc| vc.context.newest_first().any(|entry| matches!(entry, Entry::Functions(_)));
    let mut calls = checked.vcs.iter().filter(|vc| vc.reason.kind == Kind::MeasureDecreases).peekable();
    let recurses_in_lambda =
        || program.place(name).is_some_and(|(group, _)| elements::refine(program, group).is_some());
    !checked.unmeasured.is_empty()
        || calls.peek().is_some() && (calls.any(sees_local_functions) || recurses_in_lambda())
}

/// Finds measures for, and inside, these top-level functions.
pub(crate) fn infer(decider: &Decider, unmeasured: &[Var], options: &Options) -> Inferred {
    let program = decider.program;
    let leaders: IndexSet<Var> =
        unmeasured.iter().filter_map(|name| Some(program.place(*name)?.0.functions[0].name)).collect();
    let leaders: Vec<Var> = leaders.into_iter().collect();
    let checker = checker_of(program);
    let measured = leaders.par_iter().with_max_len(1).filter_map(|leader| {
        let (start, group) = (Instant::now(), program.place(*leader)?.0);
        Some((by_any_means(decider, checker.as_ref()?, group, options)?, (*leader, start.elapsed())))
    });
    let (measured, times): (Vec<Measured>, Vec<_>) = measured.unzip();
    let groups: FxHashMap<Var, &Arc<Group>> =
        measured.iter().map(|it| (it.group.functions[0].name, &it.group)).collect();
    let program = program.map_groups(|group| {
        group.functions.first().and_then(|first| groups.get(&first.name).copied()).unwrap_or(group).clone()
    });
    // Groups that use one helper all find the same bounds on it.
    let mut on_helpers: IndexMap<Var, &[Bound]> = IndexMap::new();
    for bounds in measured.iter().flat_map(|it| it.on_helpers.chunk_by(|left, right| left.function == right.function)) {
        on_helpers.entry(bounds[0].function).or_insert(bounds);
    }
    let program = bounds::written(&program, &on_helpers.into_values().flatten().cloned().collect::<Vec<_>>());
    Inferred { program, functions: measured.into_iter().flat_map(|found| found.inferred).collect(), times }
}

struct Measured {
    group: Arc<Group>,
    inferred: Vec<Function>,
    /// Whether no recursion in the group is left without a measure.
    complete: bool,
    /// What the measures need of functions outside the group.
    on_helpers: Vec<Bound>,
}

fn by_any_means(decider: &Decider, checker: &Checker, group: &Arc<Group>, options: &Options) -> Option<Measured> {
    let search = |bounds: &[Bound], milliseconds| {
        let limits = &options.brief_limits(milliseconds);
        if bounds.is_empty() {
            return as_it_is_or_refined(decider, checker, group, limits);
        }
        let program = bounds::written(decider.program, bounds);
        let (decider, checker) = (Decider::new(&program, decider.store()), checker_of(&program)?);
        let found = as_it_is_or_refined(&decider, &checker, program.place(group.functions[0].name)?.0, limits)?;
        let on_helpers = bounds.iter().filter(|bound| group.functions.iter().all(|member| member.name != bound.owner));
        Some(Measured { on_helpers: on_helpers.cloned().collect(), ..found })
    };
    let tied = bounds::proved(decider, bounds::on_measures(group), options);
    let first = search(&tied, BRIEF_MILLISECONDS)?;
    if first.complete {
        return Some(first);
    }
    let sizes = bounds::proved(decider, bounds::on_sizes(decider.program, group), options);
    let (has_news, bounds) = (!sizes.is_empty(), [tied, sizes].concat());
    let rounds = has_news.then_some(BRIEF_MILLISECONDS).into_iter().chain([PATIENT_MILLISECONDS]);
    rounds.filter_map(|milliseconds| search(&bounds, milliseconds)).find(|found| found.complete).or(Some(first))
}

/// Recursion through a higher-order function needs the group refined, whether or not it has its measures.
fn as_it_is_or_refined(decider: &Decider, checker: &Checker, group: &Arc<Group>, limits: &Limits) -> Option<Measured> {
    let plain = measure_group(decider, checker, group, limits)?;
    let works = |decider: &Decider, checker: &Checker, group: &Arc<Group>, found: &Measured| {
        let decreases = |vc: &Vc| vc.reason.kind != Kind::MeasureDecreases || decider.proves(vc, limits);
        let all_decrease = |at| checker.function(group, at).is_ok_and(|checked| checked.vcs.iter().all(decreases));
        found.complete && (0..group.functions.len()).all(all_decrease)
    };
    let with_smaller_elements = || {
        let refined = Arc::new(elements::refine(decider.program, group)?);
        (!works(decider, checker, group, &plain)).then_some(())?;
        let program =
            decider.program.map_groups(|other| if Arc::ptr_eq(other, group) { &refined } else { other }.clone());
        let (decider, checker) = (Decider::new(&program, decider.store()), checker_of(&program)?);
        measure_group(&decider, &checker, &refined, limits).filter(|found| works(&decider, &checker, &refined, found))
    };
    with_smaller_elements().or(Some(plain))
}

/// Looks for the measures of a top-level group and of the local groups inside it.
fn measure_group(decider: &Decider, checker: &Checker, group: &Arc<Group>, limits: &Limits) -> Option<Measured> {
    let mut calls: IndexMap<Var, Vec<RecursiveCall>> = IndexMap::new();
    for at in 0..group.functions.len() {
        for call in checker.function(group, at).ok()?.unmeasured {
            calls.entry(call.group.index?).or_default().push(call);
        }
    }
    let mut writer = WriteMeasures { measures: FxHashMap::default(), written: Vec::new() };
    let mut complete = true;
    for calls in calls.values() {
        match search::measures(decider, checker, group.functions[0].name, calls, limits) {
            Some(found) => {
                writer.measures.extend(calls[0].group.functions.iter().map(|function| function.name).zip(found))
            }
            None => complete = false,
        }
    }
    let group = writer.with_group(group, |_, group| Arc::new(group));
    Some(Measured { group, inferred: writer.written, complete, on_helpers: Vec::new() })
}

struct WriteMeasures {
    measures: FxHashMap<Var, Vec<Term>>,
    written: Vec<Function>,
}

impl Rewriter for WriteMeasures {
    fn function(&mut self, function: &Function) -> Function {
        let mut function = self.function_parts(function);
        if let Some(measure) = self.measures.get(&function.name) {
            function.signature.measure = measure.clone();
            if self.written.iter().all(|written| written.name != function.name) {
                self.written.push(function.clone());
            }
        }
        function
    }
}
