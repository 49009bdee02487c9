//! Checks a core program, with the measures that it lacked, and holds all that the checker asks of it.

use std::sync::Arc;
use std::time::{Duration, Instant};

use ferritic_source::Located;
use ferritic_systemfr::check::{self, CheckError, Checked, Checker};
use ferritic_systemfr::graph::Node;
use ferritic_systemfr::syntax::{DataId, Function, Group, Program, Var};
use ferritic_systemfr::vc::Vc;
use indexmap::IndexMap;
use itertools::Itertools;
use rayon::prelude::*;

use crate::cache::ProofCache;
use crate::decider::Decider;
use crate::settings::{Checks, Settings};
use crate::{guess, measures};

/// The part of a program that is to be checked, and what is kept of that.
#[derive(Clone, Copy)]
pub struct Selection<'a> {
    /// Whether a top-level function is to be verified. The contracts of the others are taken to hold.
    pub selects: &'a (dyn Fn(&Function) -> bool + Sync),
    /// Whether to record the typing rules that are applied.
    pub derivations: bool,
}

/// A well-typed program and its verification conditions. It is correct if they all hold.
pub struct Obligations {
    /// With the inferred measures written in.
    pub program: Program,
    /// The functions that were given a measure, local ones too.
    pub measured: Vec<Function>,
    /// Wall-clock time, for the whole program.
    pub times: Times,
    functions: IndexMap<Var, (Checked, Times)>,
    data: IndexMap<DataId, Checked>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Times {
    pub check: Duration,
    pub measures: Duration,
}

impl Obligations {
    /// Fails if the program is ill typed.
    pub fn of(
        program: Program,
        selection: Selection,
        settings: &Settings,
        cache: Option<&ProofCache>,
    ) -> Result<Obligations, Vec<Located<CheckError>>> {
        let start = Instant::now();
        let mut obligations = Obligations::checked(program, selection, settings.checks)?;
        obligations.times.check = start.elapsed();
        if settings.infer_measures {
            obligations = obligations.with_inferred_measures(selection, settings, cache)?;
        }
        if settings.checks == Checks::OnlyTermination {
            let functions = obligations.functions.values_mut().map(|(checked, _)| checked);
            for checked in functions.chain(obligations.data.values_mut()) {
                checked.vcs.retain(|vc| vc.reason.kind.is_about_termination());
            }
        }
        Ok(obligations)
    }

    /// All the edits are made at once, and the result is checked afresh, so nothing that the search proved is trusted.
    fn with_inferred_measures(
        self,
        selection: Selection,
        settings: &Settings,
        cache: Option<&ProofCache>,
    ) -> Result<Obligations, Vec<Located<CheckError>>> {
        let start = Instant::now();
        let wanting = self.functions().filter(|(name, checked)| measures::may_help(&self.program, *name, checked));
        let wanting: Vec<Var> = wanting.map(|(name, _)| name).collect();
        if wanting.is_empty() {
            return Ok(self);
        }
        let inferred = measures::infer(&Decider::new(&self.program, cache), &wanting, settings);
        let mut measured =
            Obligations::checked(guess::apply(&self.program, &inferred.edits), selection, settings.checks)?;
        for (leader, time) in inferred.times {
            measured.functions.entry(leader).and_modify(|(_, times)| times.measures = time);
        }
        measured.measured = inferred.functions;
        measured.times = Times { check: self.times.check, measures: start.elapsed() };
        Ok(measured)
    }

    fn checked(
        program: Program,
        selection: Selection,
        checks: Checks,
    ) -> Result<Obligations, Vec<Located<CheckError>>> {
        let termination = checks.include_termination();
        let checker = Checker::new(&program, check::CheckOptions { termination, derivation: selection.derivations })?;
        let is_owed = |(group, at): &(&Arc<Group>, usize)| {
            let function = &group.functions[*at];
            // The library's proof of termination does not cover a cycle that goes through the user's code.
            let is_in_users_cycle =
                termination && group.index.is_some() && group.functions.iter().any(|member| !member.library);
            (!function.library || is_in_users_cycle) && (selection.selects)(function)
        };
        let components = program.groups().flat_map(|group| (0..group.functions.len()).map(move |at| (group, at)));
        let components: Vec<_> = components.filter(is_owed).collect();
        let timed_check = |(group, at): &(&Arc<Group>, usize)| {
            let start = Instant::now();
            let checked = checker.function(group, *at)?;
            Ok((group.functions[*at].name, (checked, Times { check: start.elapsed(), ..Times::default() })))
        };
        let functions: Vec<Result<_, Located<CheckError>>> = components.par_iter().map(timed_check).collect();
        let (functions, mut errors): (IndexMap<_, _>, Vec<_>) = functions.into_iter().partition_result();
        let data = program.all_data().map(|(id, _)| checker.data(id).map(|checked| (id, checked)));
        let (data, data_errors): (IndexMap<_, _>, Vec<_>) = data.partition_result();
        errors.extend(data_errors);
        if !errors.is_empty() {
            return Err(errors);
        }
        Ok(Obligations { program, measured: Vec::new(), times: Times::default(), functions, data })
    }

    /// The top-level functions that are verified, in the program's order.
    pub fn functions(&self) -> impl Iterator<Item = (Var, &Checked)> {
        self.functions.iter().map(|(name, (checked, _))| (*name, checked))
    }

    /// Time on one thread, for each of those. The search for a group's measures counts for its first function.
    pub fn times_by_function(&self) -> impl Iterator<Item = (Var, Times)> {
        self.functions.iter().map(|(name, (_, times))| (*name, *times))
    }

    /// `None` for a function that is not verified, such as one of the library.
    pub fn of_node(&self, node: Node) -> Option<&Checked> {
        match node {
            Node::Function(name) => self.functions.get(&name).map(|(checked, _)| checked),
            Node::Data(id) => self.data.get(&id),
        }
    }

    pub fn vcs(&self) -> impl Iterator<Item = &Vc> {
        self.data.values().chain(self.functions().map(|(_, checked)| checked)).flat_map(|checked| &checked.vcs)
    }
}
