//! Rewrites a program so that a lemma can speak of all its functions, without changing what any of them computes.
//!
//! An opaque body is made visible, and a local function is moved to the top level. The parameters of its *owner*, the
//! top-level function that held it, become parameters of its own where it uses them. There it no longer knows the facts
//! of its old place, so it is moved only if it still verifies.

use std::sync::Arc;

use ferritic_prove::guess::conditions_of;
use ferritic_prove::{Settings, first_unproved};
use ferritic_systemfr::graph::{Node, in_order, slice};
use ferritic_systemfr::syntax::{
    Body, Function, Group, Mentions, Param, Program, Rewriter, Substitution, Term, TermKind, Type, Var,
};
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

/// The work for each condition of a lifted function.
const PROOF_MILLISECONDS: u64 = 500;

pub(super) fn with_bodies_visible(program: &Program) -> Program {
    program.map_groups(|group| Arc::new(OpacityRemover.with_group(group, |_, group| group)))
}

struct OpacityRemover;

impl Rewriter for OpacityRemover {
    fn function(&mut self, function: &Function) -> Function {
        let function = self.function_parts(function);
        Function { body: function.body.term().cloned().map_or(Body::Trusted, Body::Visible), ..function }
    }
}

/// Lifts the local functions of some owners. Each owner is tried on the slice that it reaches, and the whole program is
/// rebuilt once.
pub(super) fn with_locals_lifted(program: Program, owners: &IndexSet<Node>, settings: &Settings) -> Program {
    let mut accepted = Vec::new();
    for owner in owners.iter().filter_map(|node| node.function(&program)) {
        if let Some(lifted) = LiftedOwner::of(&program, owner)
            && lifted.verifies(&program, settings)
        {
            accepted.push(lifted);
        }
    }
    if accepted.is_empty() { program } else { written_into(&program, &accepted) }
}

/// An owner with its local functions taken out of it.
struct LiftedOwner {
    owner: Function,
    groups: Vec<Group>,
}

impl LiftedOwner {
    /// `None` if it has no local function that can be lifted, or uses one as a value.
    fn of(program: &Program, owner: &Function) -> Option<LiftedOwner> {
        let mut lifter =
            Lifter { program, owner, captured: FxHashMap::default(), groups: Vec::new(), is_used_as_value: false };
        let body = lifter.term(owner.body.term()?);
        if lifter.groups.is_empty() || lifter.is_used_as_value {
            return None;
        }
        Some(LiftedOwner { owner: Function { body: Body::Visible(body), ..owner.clone() }, groups: lifter.groups })
    }

    /// If a lifted function calls its owner, the two form a cycle outside any `fix`, which the checker refuses.
    fn verifies(&self, program: &Program, settings: &Settings) -> bool {
        let reached = slice(program, [Node::Function(self.owner.name)]);
        let trial = written_into(&reached, std::slice::from_ref(self));
        let lifted = self.groups.iter().flat_map(|group| &group.functions).map(|function| function.name);
        let Some(vcs) = conditions_of(&trial, lifted) else { return false };
        first_unproved(&trial, &vcs, &settings.brief_limits(PROOF_MILLISECONDS)).is_none()
    }
}

fn written_into(program: &Program, all_lifted: &[LiftedOwner]) -> Program {
    let owners: FxHashMap<Var, &Function> =
        all_lifted.iter().map(|lifted| (lifted.owner.name, &lifted.owner)).collect();
    let replaced = program.map_groups(|group| {
        let functions = group.functions.iter().map(|old| owners.get(&old.name).copied().unwrap_or(old).clone());
        Arc::new(Group { index: group.index, functions: functions.collect() })
    });
    in_order(&replaced.extended(all_lifted.iter().flat_map(|lifted| lifted.groups.iter().cloned())))
}

/// Walks the body of one owner, takes the local functions out, and mends their calls.
struct Lifter<'a> {
    program: &'a Program,
    owner: &'a Function,
    /// For each lifted function, the owner's parameters that it takes before its own.
    captured: FxHashMap<Var, Vec<Param>>,
    groups: Vec<Group>,
    /// Whether a lifted function is mentioned outside a call, where its new parameters cannot be supplied.
    is_used_as_value: bool,
}

impl Lifter<'_> {
    /// The owner's parameters that a local group uses, by itself or through a lifted function. `None` if it uses any other
    /// local value.
    fn captures(&self, group: &Group) -> Option<Vec<Param>> {
        let mut used: Vec<Var> = Vec::new();
        for var in group.functions.iter().flat_map(|member| Mentions::of_function(member).vars) {
            let is_member = group.functions.iter().any(|member| member.name == var);
            if let Some(params) = self.captured.get(&var) {
                used.extend(params.iter().map(|param| param.var));
            } else if !is_member && self.program.function(var).is_none() {
                used.push(var);
            }
        }
        let params = &self.owner.signature.params;
        if !used.iter().all(|var| params.iter().any(|param| param.var == *var)) {
            return None;
        }
        Some(params.iter().filter(|param| used.contains(&param.var)).cloned().collect())
    }

    fn lift(&mut self, group: &Group, captures: &[Param]) {
        self.captured.extend(group.functions.iter().map(|member| (member.name, captures.to_vec())));
        let mut functions = Vec::new();
        for member in &group.functions {
            let mut member = self.function(member);
            member.type_params.splice(0..0, self.owner.type_params.iter().copied());
            member.signature.params.splice(0..0, captures.iter().cloned());
            for place in &mut member.erasable {
                *place += captures.len();
            }
            // Substituting nothing gives it variables of its own, in place of the owner's.
            functions.push(Substitution::default().function(&member));
        }
        self.groups.push(Group { index: group.index, functions });
    }
}

impl Rewriter for Lifter<'_> {
    fn term(&mut self, term: &Term) -> Term {
        match term.kind() {
            TermKind::Fix(group, body) if let Some(captures) = self.captures(group) => {
                self.lift(group, &captures);
                self.term(body)
            }
            TermKind::Apply(callee, args)
                if let Some((name, types)) = callee.as_callee()
                    && let Some(captures) = self.captured.get(&name) =>
            {
                let mut all_args: Vec<Term> = captures.iter().map(|param| Term::var(param.var, term.span())).collect();
                all_args.extend(self.terms(args));
                let mut all_types: Vec<Type> = self.owner.type_params.iter().copied().map(Type::Var).collect();
                all_types.extend(self.types(types));
                Term::call(name, all_types, all_args, term.span())
            }
            _ => {
                self.is_used_as_value |= term.as_var().is_some_and(|var| self.captured.contains_key(&var));
                self.term_parts(term)
            }
        }
    }
}
