//! Finds measures for recursion that has none.
//!
//! All that happens here is guessing. A guess is written into the program, and the checker treats it like a measure
//! that the user wrote, so a wrong one can lose a proof but cannot make one.

mod candidates;
mod elements;
mod search;

use std::sync::Arc;

use ferritic_systemfr::check::{self, Checker, RecursiveCall};
use ferritic_systemfr::syntax::{Function, Group, Program, Rewriter, Term, Var};
use indexmap::{IndexMap, IndexSet};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::Options;

const RULES: check::Options = check::Options { termination: true, derivation: false };

/// Gives the program with the measures that were found for, and inside, these top-level functions; and the functions
/// that got one.
pub(crate) fn infer(program: &Program, unmeasured: &[Var], options: &Options) -> (Program, Vec<Function>) {
    let leaders: IndexSet<Var> =
        unmeasured.iter().filter_map(|name| Some(program.place(*name)?.0.functions[0].name)).collect();
    let leaders: Vec<Var> = leaders.into_iter().collect();
    let Ok(checker) = Checker::new(program, RULES) else { return (program.clone(), Vec::new()) };
    let measured = leaders.par_iter().filter_map(|leader| {
        let group = program.place(*leader)?.0;
        let plain = measure_group(program, &checker, group, options)?;
        let found =
            if plain.complete { plain } else { with_smaller_elements(program, group, options).unwrap_or(plain) };
        Some((*leader, found))
    });
    let measured: Vec<(Var, Measured)> = measured.collect();
    let groups: FxHashMap<Var, &Arc<Group>> = measured.iter().map(|(leader, found)| (*leader, &found.group)).collect();
    let program = program.map_groups(|group| {
        group.functions.first().and_then(|first| groups.get(&first.name).copied()).unwrap_or(group).clone()
    });
    (program, measured.into_iter().flat_map(|(_, found)| found.inferred).collect())
}

struct Measured {
    group: Arc<Group>,
    inferred: Vec<Function>,
    /// Whether no recursion in the group is left without a measure.
    complete: bool,
}

/// Looks for the measures of a top-level group and of the local groups inside it.
fn measure_group(program: &Program, checker: &Checker, group: &Arc<Group>, options: &Options) -> Option<Measured> {
    let mut calls: IndexMap<Var, Vec<RecursiveCall>> = IndexMap::new();
    for at in 0..group.functions.len() {
        for call in checker.function(group, at).ok()?.unmeasured {
            calls.entry(call.group.index?).or_default().push(call);
        }
    }
    let mut writer = WriteMeasures { measures: FxHashMap::default(), written: Vec::new() };
    let mut complete = true;
    for calls in calls.values() {
        match search::measures(program, checker, group.functions[0].name, calls, options) {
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
fn with_smaller_elements(program: &Program, group: &Arc<Group>, options: &Options) -> Option<Measured> {
    let refined = Arc::new(elements::refine(program, group)?);
    let program = program.map_groups(|other| if Arc::ptr_eq(other, group) { &refined } else { other }.clone());
    measure_group(&program, &Checker::new(&program, RULES).ok()?, &refined, options).filter(|found| found.complete)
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
