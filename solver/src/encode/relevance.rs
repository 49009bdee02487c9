//! Ranks jobs by how closely they bear on the goal. In a long context most calls have nothing to do with it, and
//! unfolding them all to the depth that the goal needs would swamp Z3.
//!
//! The goal's own facts have the *distance* zero, and the facts that a job adds have that of the job. A call is as
//! near as the nearest fact that mentions it, and a fact is at most one step further than any call that it mentions.

use std::collections::VecDeque;

use ferritic_systemfr::syntax::{Mentions, Signature, Term, TermKind};
use rustc_hash::FxHashMap;

use super::Encoder;
use crate::formula::{Op, SmtExpr};
use crate::tuning;

/// How many facts lie between something and the goal.
pub type Distance = u32;

/// The facts and the calls that have been looked at, as a graph.
#[derive(Default)]
pub struct Relevance {
    /// That of the entry or the job that is being encoded.
    pub current: Distance,
    /// The facts that are not in the graph yet, or that have come up again.
    pub unseen: Vec<(SmtExpr, Distance)>,
    in_goal: Mentions,
    facts: FxHashMap<SmtExpr, Vertex>,
    calls: FxHashMap<SmtExpr, Vertex>,
}

struct Vertex {
    distance: Distance,
    /// The calls in a fact, or the facts around a call.
    neighbours: Vec<SmtExpr>,
}

impl Relevance {
    pub fn to_goal(goal: &Term) -> Relevance {
        Relevance { in_goal: Mentions::of_term(goal), ..Relevance::default() }
    }

    /// The places of the requirements that are calls of a function which the goal names. An earlier call has often
    /// needed the very thing that is asked now.
    pub fn telling_requirements(&self, signature: &Signature) -> Vec<usize> {
        let is_telling = |holds: &Term| {
            let TermKind::Apply(callee, _) = holds.kind() else { return false };
            callee.as_callee().is_some_and(|(name, _)| self.in_goal.vars.contains(&name))
        };
        (0..signature.requires.len()).filter(|at| is_telling(&signature.requires[*at].holds)).collect()
    }

    /// `None` if no fact mentions it.
    pub fn of_call(&self, call: SmtExpr) -> Option<Distance> {
        self.calls.get(&call).map(|vertex| vertex.distance)
    }

    fn link(&mut self, fact: SmtExpr, calls: Vec<SmtExpr>) {
        for call in &calls {
            let vertex = self.calls.entry(*call).or_insert(Vertex { distance: Distance::MAX, neighbours: Vec::new() });
            vertex.neighbours.push(fact);
        }
        self.facts.insert(fact, Vertex { distance: Distance::MAX, neighbours: calls });
    }

    /// Brings a fact at least this near, and with it all that it leads to.
    fn bring_nearer(&mut self, fact: SmtExpr, distance: Distance) {
        let through_calls = self.facts[&fact].neighbours.iter().map(|call| self.calls[call].distance.saturating_add(1));
        let mut open = VecDeque::from([(fact, through_calls.fold(distance, Distance::min))]);
        while let Some((fact, distance)) = open.pop_front() {
            let fact = self.facts.get_mut(&fact).expect("a fact is linked first");
            if distance >= fact.distance {
                continue;
            }
            fact.distance = distance;
            for call in &fact.neighbours {
                let call = self.calls.get_mut(call).expect("the calls of a fact are linked with it");
                if distance < call.distance {
                    call.distance = distance;
                    open.extend(call.neighbours.iter().map(|next| (*next, distance + 1)));
                }
            }
        }
    }
}

impl Encoder<'_> {
    /// Takes the facts that are new since the last time into the graph.
    pub(super) fn update_relevance(&mut self) {
        for (fact, distance) in std::mem::take(&mut self.relevance.unseen) {
            if !self.relevance.facts.contains_key(&fact) {
                let parts = self.formulas.parts(&[fact]);
                self.steps += parts.len() as u64 / tuning::FORMULAS_SCANNED_PER_STEP;
                let calls = parts.into_iter().filter(|part| matches!(self.formulas.op(*part), Op::Symbol(_)));
                self.relevance.link(fact, calls.collect());
            }
            self.relevance.bring_nearer(fact, distance);
        }
    }
}
