//! Has the checker and the solver accept a guess, and lets an accepted guess prove a condition.

use std::time::Instant;

use ferritic_solver::{Decision, Limits};
use ferritic_systemfr::check::{self, Checked, Checker};
use ferritic_systemfr::eval::Value;
use ferritic_systemfr::syntax::{Body, Group, Program, Term, Var, visit_functions};
use ferritic_systemfr::vc::Vc;
use rustc_hash::FxHashSet;

use super::edit::{Clause, Edit, apply_to_slice};
use crate::cache::ProofCache;
use crate::decider::{Decider, NotProved};
use crate::normal_form::NormalForm;

/// The effort that may be spent on a guess.
#[derive(Clone)]
pub struct Allowance<'a> {
    /// For each of its conditions.
    pub limits: Limits,
    /// For all of them together. It takes the place of the limits' timeout.
    pub deadline: Option<Instant>,
    pub cache: Option<&'a ProofCache>,
}

impl Allowance<'_> {
    pub fn is_spent(&self) -> bool {
        self.deadline.is_some_and(|deadline| deadline <= Instant::now())
    }

    fn limits_now(&self) -> Limits {
        let time_left = self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        Limits { timeout: time_left.or(self.limits.timeout), ..self.limits.clone() }
    }
}

/// A guess of which all that it owes is proved. Only [`accept`] makes one.
pub struct Accepted {
    /// The slice of the program that the guess touches, with the edits made.
    program: Program,
    /// The conditions that were proved for it.
    proved: Vec<Vc>,
}

#[derive(Debug)]
pub enum Refusal {
    /// The checker does not accept the edited program, or an edit is not one that could be proved right.
    IllFormed,
    /// The solver broke one of its conditions with these values.
    Refuted(Vec<(Var, Value)>),
    Unproved,
}

/// Checks the edited program, and proves the conditions that the edits owe. The rest of the program is taken to hold,
/// as it is in any proof.
pub fn accept(program: &Program, edits: &[Edit], allowance: &Allowance) -> Result<Accepted, Refusal> {
    let program = apply_to_slice(program, edits);
    let checker = checker_of(&program).ok_or(Refusal::IllFormed)?;
    let mut owed = Vec::new();
    for edit in edits {
        let conditions = match edit {
            Edit::Add { group, .. } | Edit::Annotate(group) => owed_by_group(&program, &checker, group),
            Edit::Strengthen(clause) => owed_by_clause(&program, &checker, clause),
        };
        owed.extend(conditions.ok_or(Refusal::IllFormed)?);
    }
    let decider = Decider::new(&program, allowance.cache);
    // What a guess claims comes last, and is the most likely to fail.
    for vc in owed.iter().rev() {
        match decider.try_proof(vc, &allowance.limits_now()) {
            Ok(()) => {}
            Err(NotProved(Some(Decision::Refuted { inputs, .. }))) => return Err(Refusal::Refuted(inputs)),
            Err(NotProved(_)) => return Err(Refusal::Unproved),
        }
    }
    Ok(Accepted { program, proved: owed })
}

/// Each function needs a body that ends and meets its contract.
fn owed_by_group(program: &Program, checker: &Checker, group: &Group) -> Option<Vec<Vc>> {
    let mut owed = Vec::new();
    for function in &group.functions {
        let checked = check_function(program, checker, function.name)?;
        if function.body == Body::Trusted || !checked.unmeasured.is_empty() {
            return None;
        }
        owed.extend(checked.vcs);
    }
    Some(owed)
}

/// The owner's other conditions are not the guess's, and one more clause can only make them easier.
fn owed_by_clause(program: &Program, checker: &Checker, clause: &Clause) -> Option<Vec<Vc>> {
    let has_callers_elsewhere = clause.result.is_none() && clause.function == clause.owner;
    // A function with no body has no condition in which its postcondition could be proved.
    let mut is_trusted = false;
    visit_functions(program.function(clause.owner)?, |function| {
        is_trusted |= function.name == clause.function && function.body == Body::Trusted;
    });
    if has_callers_elsewhere || is_trusted {
        return None;
    }
    let reason = clause.requirement.reason;
    let mut owed = check_function(program, checker, clause.owner)?.vcs;
    owed.retain(|vc| vc.reason.kind == reason.kind && vc.reason.clause == reason.clause);
    Some(owed)
}

impl Accepted {
    /// Whether a condition of the original program follows once the hints have run, which may call the guess's lemmas.
    ///
    /// The checker says what that takes. Most of it was proved word for word when the guess was accepted, and the solver
    /// is asked for the rest.
    pub fn proves(&self, vc: &Vc, hints: &[Term], allowance: &Allowance) -> bool {
        let Some(checker) = checker_of(&self.program) else { return false };
        let Ok(owed) = checker.with_hints(vc, hints) else { return false };
        let form_of = |vc: &Vc| NormalForm::of(&self.program, vc);
        let known: FxHashSet<NormalForm> = self.proved.iter().filter_map(form_of).collect();
        let decider = Decider::new(&self.program, allowance.cache);
        let is_known = |vc: &Vc| form_of(vc).is_some_and(|form| known.contains(&form));
        owed.iter().rev().all(|vc| is_known(vc) || decider.proves(vc, &allowance.limits_now()))
    }
}

/// Whatever the run's settings say, a guess must end. `None` if the program is ill formed.
pub(crate) fn checker_of(program: &Program) -> Option<Checker<'_>> {
    Checker::new(program, check::CheckOptions { termination: true, derivation: false }).ok()
}

fn check_function(program: &Program, checker: &Checker, name: Var) -> Option<Checked> {
    let (group, at) = program.place(name)?;
    checker.function(group, at).ok()
}

/// The conditions of some top-level functions, termination included. `None` if the checker refuses them.
pub fn conditions_of(program: &Program, functions: impl IntoIterator<Item = Var>) -> Option<Vec<Vc>> {
    let checker = checker_of(program)?;
    let mut vcs = Vec::new();
    for name in functions {
        vcs.extend(check_function(program, &checker, name)?.vcs);
    }
    Some(vcs)
}
