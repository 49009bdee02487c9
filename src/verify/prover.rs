//! Decides the conditions of some definitions, each at most once, and stops at the first that fails.

use ferritic_solver::Decision;
use ferritic_systemfr::vc::Vc;
use rustc_hash::FxHashMap;

use super::{Decider, Judge, Obligations, counterexample};
use crate::Options;
use crate::induction::Inductions;
use crate::link::Node;
use crate::report::{Condition, Report, Status};

/// Most conditions need less work than this, so a false one is found before a hard one is tried in earnest.
const FIRST_TRY_MILLISECONDS: u64 = 100;

pub(crate) struct Prover<'a> {
    pub report: &'a Report,
    pub obligations: &'a Obligations,
    pub options: &'a Options,
    /// By the address of the condition; with whether the whole budget was spent.
    decided: FxHashMap<usize, (Condition, bool)>,
}

impl<'a> Prover<'a> {
    pub fn new(report: &'a Report, obligations: &'a Obligations, options: &'a Options) -> Prover<'a> {
        Prover { report, obligations, options, decided: FxHashMap::default() }
    }

    /// A condition of these definitions that is not proved; a refuted one if a first try finds any.
    pub fn flaw(&mut self, nodes: impl IntoIterator<Item = Node>) -> Option<Condition> {
        let (report, obligations) = (self.report, self.obligations);
        let checked: Vec<_> = nodes.into_iter().filter_map(|node| Some((node, obligations.of_node(node)?))).collect();
        let vcs = || checked.iter().flat_map(|(_, checked)| &checked.vcs);
        let refuted = vcs().map(|vc| self.decide(vc, false)).find(|condition| condition.status == Status::Invalid);
        let looping = || {
            checked.iter().find_map(|(node, checked)| match node {
                Node::Function(name) => {
                    counterexample::a_loop(report, &obligations.program, *name, checked, self.options)
                }
                Node::Data(_) => None,
            })
        };
        let refuted = refuted.or_else(looping);
        refuted.or_else(|| vcs().map(|vc| self.decide(vc, true)).find(|condition| condition.status != Status::Valid))
    }

    fn decide(&mut self, vc: &Vc, in_earnest: bool) -> Condition {
        let key = std::ptr::from_ref(vc) as usize;
        if let Some((known, spent)) = self.decided.get(&key)
            && (known.status != Status::Unknown || *spent || !in_earnest)
        {
            return known.clone();
        }
        let mut options = self.options.clone();
        if !in_earnest {
            options.resource_limit = options.brief_limits(FIRST_TRY_MILLISECONDS).resources;
            options.auto_induction = false;
        }
        let decider = &Decider::new(&self.obligations.program, None);
        let inductions = &Inductions::new(decider, &options);
        let condition = Judge { report: self.report, decider, inductions, options: &options }.condition(vc);
        self.decided.insert(key, (condition.clone(), in_earnest));
        condition
    }
}

/// The first of some conditions that is not proved, with the solver's answer.
pub(crate) fn first_unproved<'v>(
    program: &ferritic_systemfr::syntax::Program,
    vcs: impl IntoIterator<Item = &'v Vc>,
    limits: &ferritic_solver::Limits,
) -> Option<(&'v Vc, Decision)> {
    let mut decisions = vcs.into_iter().map(|vc| (vc, ferritic_solver::decide(program, vc, limits)));
    decisions.find(|(_, decision)| !matches!(decision, Decision::Proved))
}
