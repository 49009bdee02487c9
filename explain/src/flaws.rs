//! Finds one reason why some definitions are not verified, with as little work as it can.
//!
//! Grading and equivalence checking ask that of many overlapping sets of definitions, and need no more than one failure
//! from each. So a condition is decided only when it is reached, and only once.

use std::time::Instant;

use ferritic_prove::{Obligations, Prover, Settings};
use ferritic_systemfr::check::Checked;
use ferritic_systemfr::graph::Node;
use rustc_hash::FxHashMap;

use crate::compilation::Compilation;
use crate::findings::Explainer;
use crate::report::{Condition, Status};

/// Most conditions need less work than this, so a false one is found before a hard one is tried in earnest.
const FIRST_TRY_MILLISECONDS: u64 = 100;

pub struct FlawFinder<'a> {
    compilation: &'a Compilation,
    obligations: &'a Obligations,
    settings: Settings,
    brief_prover: Prover<'a>,
    full_prover: Prover<'a>,
    /// By the definition, and the place among its conditions.
    decided: FxHashMap<(Node, usize), (Condition, Effort)>,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Effort {
    Brief,
    Full,
}

impl<'a> FlawFinder<'a> {
    pub fn new(compilation: &'a Compilation, obligations: &'a Obligations, settings: Settings) -> FlawFinder<'a> {
        let limits = settings.brief_limits(FIRST_TRY_MILLISECONDS);
        let brief_prover =
            Prover::new(obligations, Settings { limits, auto_induction: false, ..settings.clone() }, None);
        let full_prover = Prover::new(obligations, settings.clone(), None);
        FlawFinder { compilation, obligations, settings, brief_prover, full_prover, decided: FxHashMap::default() }
    }

    /// A condition of these definitions that is not proved. It is a refuted one if a first try finds any.
    pub fn flaw(&mut self, nodes: impl IntoIterator<Item = Node>) -> Option<Condition> {
        let obligations = self.obligations;
        let definitions: Vec<(Node, &Checked)> =
            nodes.into_iter().filter_map(|node| Some((node, obligations.of_node(node)?))).collect();
        self.first_with(&definitions, Effort::Brief, |status| status == Status::Invalid)
            .or_else(|| self.endless_run(&definitions))
            .or_else(|| self.first_with(&definitions, Effort::Full, |status| status != Status::Valid))
    }

    fn first_with(
        &mut self,
        definitions: &[(Node, &Checked)],
        effort: Effort,
        is_wanted: impl Fn(Status) -> bool,
    ) -> Option<Condition> {
        for (node, checked) in definitions {
            for at in 0..checked.vcs.len() {
                let condition = self.decide(*node, checked, at, effort);
                if is_wanted(condition.status) {
                    return Some(condition.clone());
                }
            }
        }
        None
    }

    fn endless_run(&self, definitions: &[(Node, &Checked)]) -> Option<Condition> {
        definitions.iter().find_map(|(node, checked)| match node {
            Node::Function(name) => self.explainer().endless_run(*name, checked),
            Node::Data(_) => None,
        })
    }

    /// A condition is tried again only if it is unknown, and with more effort than before.
    fn decide(&mut self, node: Node, checked: &Checked, at: usize, effort: Effort) -> &Condition {
        let is_settled = |(known, spent): &(Condition, Effort)| known.status != Status::Unknown || *spent >= effort;
        if !self.decided.get(&(node, at)).is_some_and(is_settled) {
            let start = Instant::now();
            let prover = if effort == Effort::Brief { &self.brief_prover } else { &self.full_prover };
            let outcome = prover.decide(&checked.vcs[at]);
            let condition = self.explainer().condition(&checked.vcs[at], &outcome, start.elapsed());
            self.decided.insert((node, at), (condition, effort));
        }
        &self.decided[&(node, at)].0
    }

    fn explainer(&self) -> Explainer<'_> {
        Explainer { compilation: self.compilation, program: &self.obligations.program, settings: &self.settings }
    }
}
