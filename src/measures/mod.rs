//! Finds measures for recursion that has none.
//!
//! All that happens here is guessing. A guess is written into the program, and the checker treats it like a measure
//! that the user wrote, so a wrong one can lose a proof but cannot make one.

mod candidates;
mod elements;
mod search;

use std::sync::Arc;
use std::time::{Duration, Instant};

use ferritic_systemfr::check::{self, Checker, RecursiveCall};
use ferritic_systemfr::syntax::{Function, Group, Program, Rewriter, Term, Var};
use indexmap::{IndexMap, IndexSet};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::Options;
use crate::verify::Decider;

const RULES: check::Options = check::Options { termination: true, derivation: false };

pub(crate) struct Inferred {
    pub program: Program,
    /// Those that got a measure.
    pub functions: Vec<Function>,
    /// By the first function of each top-level group.
    pub times: Vec<(Var, Duration)>,
}

/// Finds measures for, and inside, these top-level functions.
pub(crate) fn infer(decider: &Decider, unmeasured: &[Var], options: &Options) -> Inferred {
    let program = decider.program;
    let leaders: IndexSet<Var> =
        unmeasured.iter().filter_map(|name| Some(program.place(*name)?.0.functions[0].name)).collect();
    let leaders: Vec<Var> = leaders.into_iter().collect();
    let checker = Checker::new(program, RULES).ok();
    let measured = leaders.par_iter().with_max_len(1).filter_map(|leader| {
        let (start, group) = (Instant::now(), program.place(*leader)?.0);
        let plain = measure_group(decider, checker.as_ref()?, group, options)?;
        let found =
            if plain.complete { plain } else { with_smaller_elements(decider, group, options).unwrap_or(plain) };
        Some((found, (*leader, start.elapsed())))
    });
    let (measured, times): (Vec<Measured>, Vec<_>) = measured.unzip();
    let groups: FxHashMap<Var, &Arc<Group>> =
        measured.iter().map(|it| (it.group.functions[0].name, &it.group)).collect();
    let program = program.map_groups(|group| {
        group.functions.first().and_then(|first| groups.get(&first.name).copied()).unwrap_or(group).clone()
    });
    Inferred { program, functions: measured.into_iter().flat_map(|found| found.inferred).collect(), times }
}

struct Measured {
    group: Arc<Group>,
    inferred: Vec<Function>,
    /// Whether no recursion in the group is left without a measure.
    complete: bool,
}

/// Looks for the measures of a top-level group and of the local groups inside it.
fn measure_group(decider: &Decider, checker: &Checker, group: &Arc<Group>, options: &Options) -> Option<Measured> {
    let mut calls: IndexMap<Var, Vec<RecursiveCall>> = IndexMap::new();
    for at in 0..group.functions.len() {
        for call in checker.function(group, at).ok()?.unmeasured {
            calls.entry(call.group.index?).or_default().push(call);
        }
    }
    let mut writer = WriteMeasures { measures: FxHashMap::default(), written: Vec::new() };
    let mut complete = true;
    for calls in calls.values() {
        match search::measures(decider, checker, group.functions[0].name, calls, options) {
            Some(found) => {
                writer.measures.extend(calls[0].group.functions.iter().map(|function| function.name).zip(found))
            }
            None => complete = false,
        }
    }
    let group = writer.with_group(group, |_, group| Arc::new(group));
    Some(Measured { group, inferred: writer.written, complete })
}

/// For recursion through a higher-order function.
fn with_smaller_elements(decider: &Decider, group: &Arc<Group>, options: &Options) -> Option<Measured> {
    let refined = Arc::new(elements::refine(decider.program, group)?);
    let program = decider.program.map_groups(|other| if Arc::ptr_eq(other, group) { &refined } else { other }.clone());
    let (decider, checker) = (Decider::new(&program, decider.store()), Checker::new(&program, RULES).ok()?);
    measure_group(&decider, &checker, &refined, options).filter(|found| found.complete)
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
