//! Finds measures for recursion that has none.
//!
//! All that happens here is guessing. The result is a list of edits, and the checker treats a measure that is written
//! into the program like one that the user wrote, so a wrong one can lose a proof but cannot make one.
//!
//! `candidates` lists what a measure might be made of, and `search` combines those. Some recursion ends only for a
//! reason that no contract states: `bounds` guesses such contracts, and `elements` narrower types.

mod bounds;
mod candidates;
mod elements;
mod search;

use std::sync::Arc;
use std::time::{Duration, Instant};

use ferritic_solver::Limits;
use ferritic_systemfr::check::{Checked, Checker, RecursiveCall};
use ferritic_systemfr::graph::{Node, slice};
use ferritic_systemfr::syntax::{Function, Group, Kind, Program, Rewriter, Term, Var};
use ferritic_systemfr::vc::{Entry, Vc};
use indexmap::{IndexMap, IndexSet};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::decider::Decider;
use crate::guess::{self, Allowance, Clause, Edit, checker_of};
use crate::settings::Settings;

/// The work for one question, in the first search and in the last. A wrong candidate often takes all of it.
const BRIEF_MILLISECONDS: u64 = 40;
const PATIENT_MILLISECONDS: u64 = 1_000;

#[derive(Default)]
pub(crate) struct Inferred {
    pub edits: Vec<Edit>,
    /// The functions that got a measure, local ones too.
    pub functions: Vec<Function>,
    /// The time spent on each top-level group, under its first function.
    pub times: Vec<(Var, Duration)>,
}

/// Whether a function lacks a measure, or has one that a local function or a lambda may need help to decrease.
pub(crate) fn may_help(program: &Program, name: Var, checked: &Checked) -> bool {
    if !checked.unmeasured.is_empty() {
        return true;
    }
    let decreases: Vec<&Vc> = checked.vcs.iter().filter(|vc| vc.reason.kind == Kind::MeasureDecreases).collect();
    let sees_local_functions = |vc: &&Vc| vc.context.newest_first().any(|entry| matches!(entry, Entry::Functions(_)));
    let recurses_in_lambda =
        || program.place(name).is_some_and(|(group, _)| elements::refine(program, group).is_some());
    !decreases.is_empty() && (decreases.iter().any(sees_local_functions) || recurses_in_lambda())
}

/// Finds measures for, and inside, these top-level functions.
pub(crate) fn infer(decider: &Decider, unmeasured: &[Var], settings: &Settings) -> Inferred {
    let program = decider.program;
    let Some(checker) = checker_of(program) else { return Inferred::default() };
    let leader_of = |name: &Var| program.place(*name).map(|(group, _)| group.functions[0].name);
    let leaders = Vec::from_iter(unmeasured.iter().filter_map(leader_of).collect::<IndexSet<Var>>());
    let timed_search = |leader: &Var| {
        let start = Instant::now();
        let search = GroupSearch { decider, checker: &checker, group: program.place(*leader)?.0 };
        Some((search.with_any_bounds(settings)?, (*leader, start.elapsed())))
    };
    let (found, times): (Vec<Measured>, Vec<_>) = leaders.par_iter().with_max_len(1).filter_map(timed_search).unzip();

    // Groups that use one helper all find the same bounds on it.
    let mut on_helpers: IndexMap<Var, &[Clause]> = IndexMap::new();
    for measured in &found {
        for bounds in measured.on_helpers.chunk_by(|left, right| left.function == right.function) {
            on_helpers.entry(bounds[0].function).or_insert(bounds);
        }
    }
    let mut edits: Vec<Edit> = found.iter().map(|measured| Edit::Annotate(measured.group.clone())).collect();
    edits.extend(on_helpers.into_values().flatten().cloned().map(Edit::Strengthen));
    Inferred { edits, functions: found.into_iter().flat_map(|measured| measured.functions).collect(), times }
}

/// A top-level group with the measures that were found for it.
struct Measured {
    group: Arc<Group>,
    /// The functions in it that got a measure.
    functions: Vec<Function>,
    /// Whether no recursion in the group is left without a measure.
    is_complete: bool,
    /// What the measures need of functions outside the group.
    on_helpers: Vec<Clause>,
}

/// The search for the measures of one top-level group, and of the local groups inside it.
struct GroupSearch<'a> {
    decider: &'a Decider<'a>,
    checker: &'a Checker<'a>,
    group: &'a Arc<Group>,
}

impl GroupSearch<'_> {
    /// Tries the cheap means first, then bounds on sizes, then more patience. If none is complete, the first stands.
    fn with_any_bounds(&self, settings: &Settings) -> Option<Measured> {
        let program = self.decider.program;
        let [brief, patient] = [BRIEF_MILLISECONDS, PATIENT_MILLISECONDS].map(|work| settings.brief_limits(work));
        let allowance = Allowance { limits: brief.clone(), deadline: None, cache: self.decider.cache() };

        let mut known = bounds::accepted(program, bounds::on_measures(self.group), &allowance);
        let first = self.with_bounds(&known, &brief)?;
        if first.is_complete {
            return Some(first);
        }
        let on_sizes = bounds::accepted(program, bounds::on_sizes(&self.own_slice(), self.group), &allowance);
        let efforts = if on_sizes.is_empty() { vec![patient] } else { vec![brief, patient] };
        known.extend(on_sizes);
        let mut later = efforts.iter().filter_map(|limits| self.with_bounds(&known, limits));
        later.find(|found| found.is_complete).or(Some(first))
    }

    fn with_bounds(&self, bounds: &[Clause], limits: &Limits) -> Option<Measured> {
        if bounds.is_empty() {
            return self.plain_or_narrowed(limits);
        }
        let edits: Vec<Edit> = bounds.iter().cloned().map(Edit::Strengthen).collect();
        let found = self.after_edits(&edits, |edited| edited.plain_or_narrowed(limits))?;
        let is_outside = |bound: &&Clause| self.group.functions.iter().all(|member| member.name != bound.owner);
        Some(Measured { on_helpers: bounds.iter().filter(is_outside).cloned().collect(), ..found })
    }

    /// Recursion through a higher-order function needs narrower types, whether or not it has its measures.
    fn plain_or_narrowed(&self, limits: &Limits) -> Option<Measured> {
        let plain = self.plain(limits)?;
        let Some(narrowed) = elements::refine(self.decider.program, self.group) else { return Some(plain) };
        if plain.is_complete && self.stated_decreases_hold(limits) {
            return Some(plain);
        }
        let found = self.after_edits(&[Edit::Annotate(Arc::new(narrowed))], |edited| {
            edited.plain(limits).filter(|found| found.is_complete && edited.stated_decreases_hold(limits))
        });
        found.or(Some(plain))
    }

    /// Searches with the contracts and the types that the group has.
    fn plain(&self, limits: &Limits) -> Option<Measured> {
        let mut calls_by_fix: IndexMap<Var, Vec<RecursiveCall>> = IndexMap::new();
        for at in 0..self.group.functions.len() {
            for call in self.checker.function(self.group, at).ok()?.unmeasured {
                calls_by_fix.entry(call.group.index?).or_default().push(call);
            }
        }
        let mut writer = MeasureWriter::default();
        let mut is_complete = true;
        for calls in calls_by_fix.values() {
            let names = calls[0].group.functions.iter().map(|function| function.name);
            match search::measures(self.decider, self.checker, self.group.functions[0].name, calls, limits) {
                Some(measures) => writer.measures.extend(names.zip(measures)),
                None => is_complete = false,
            }
        }
        let group = writer.with_group(self.group, |_, group| Arc::new(group));
        Some(Measured { group, functions: writer.written, is_complete, on_helpers: Vec::new() })
    }

    /// Whether the decreases that the group's own measures and types demand are proved.
    fn stated_decreases_hold(&self, limits: &Limits) -> bool {
        let holds = |vc: &Vc| vc.reason.kind != Kind::MeasureDecreases || self.decider.proves(vc, limits);
        let all_hold = |at| self.checker.function(self.group, at).is_ok_and(|checked| checked.vcs.iter().all(holds));
        (0..self.group.functions.len()).all(all_hold)
    }

    fn own_slice(&self) -> Program {
        slice(self.decider.program, [Node::Function(self.group.functions[0].name)])
    }

    /// Goes on with the search in the group's own slice of the program, edited.
    fn after_edits(&self, edits: &[Edit], search: impl FnOnce(GroupSearch) -> Option<Measured>) -> Option<Measured> {
        let program = guess::apply(&self.own_slice(), edits);
        let decider = &Decider::new(&program, self.decider.cache());
        let group = program.place(self.group.functions[0].name)?.0;
        search(GroupSearch { decider, checker: &checker_of(&program)?, group })
    }
}

#[derive(Default)]
struct MeasureWriter {
    measures: FxHashMap<Var, Vec<Term>>,
    written: Vec<Function>,
}

impl Rewriter for MeasureWriter {
    fn function(&mut self, function: &Function) -> Function {
        let mut function = self.function_parts(function);
        if let Some(measure) = self.measures.get(&function.name) {
            function.signature.measure = measure.clone();
            // A local function may stand in a type as well as in the body, and so be met twice.
            if self.written.iter().all(|written| written.name != function.name) {
                self.written.push(function.clone());
            }
        }
        function
    }
}
