//! Builds a lexicographic measure one part at a time.
//!
//! A part gives each function one candidate, such that no remaining call makes it larger and some call makes it
//! smaller; those calls are then settled. So is a call that no remaining cycle goes through, by a constant part.

use std::time::{Duration, Instant};

use ferritic_solver::Limits;
use ferritic_systemfr::check::{Checker, RecursiveCall, lexicographically_below};
use ferritic_systemfr::syntax::{Kind, Reason, Rewriter, Substitution, Term, Type, Var};
use ferritic_systemfr::vc::Vc;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use super::candidates::{Candidate, candidates};
use crate::verify::Decider;

/// The bounds on the search for one group.
const MAX_QUESTIONS: usize = 1_500;
const MAX_STEPS: usize = 200_000;
const TIMEOUTS_IN_ALL: u32 = 2;

/// A measure for each function of the calls' group.
pub(super) fn measures(
    decider: &Decider,
    checker: &Checker,
    owner: Var,
    calls: &[RecursiveCall],
    limits: &Limits,
) -> Option<Vec<Vec<Term>>> {
    let functions = &calls[0].group.functions;
    let candidates: Vec<Vec<Candidate>> =
        (0..functions.len()).map(|at| candidates(decider.program, checker, &calls[0].group, at, calls)).collect();
    let deadline = limits.timeout.map(|timeout| Instant::now() + timeout.max(Duration::from_secs(1)) * TIMEOUTS_IN_ALL);
    let mut search = Search {
        decider,
        owner,
        calls,
        candidates: &candidates,
        limits,
        answers: FxHashMap::default(),
        steps: 0,
        deadline,
    };
    let mut measures = vec![Vec::new(); functions.len()];
    let mut open: Vec<usize> = (0..calls.len()).collect();
    while !open.is_empty() {
        let cycles = search.cycles(&open);
        let rank = |function: usize| cycles.iter().position(|cycle| cycle.contains(&function)).unwrap_or(0);
        if open.iter().any(|call| rank(calls[*call].caller) != rank(calls[*call].callee)) {
            measures
                .iter_mut()
                .enumerate()
                .for_each(|(at, measure)| measure.push(Term::int(rank(at), functions[at].span)));
            open.retain(|call| rank(calls[*call].caller) == rank(calls[*call].callee));
            continue;
        }
        let mut chosen = vec![None; functions.len()];
        for cycle in &cycles {
            let inside: Vec<usize> = open.iter().copied().filter(|call| cycle.contains(&calls[*call].caller)).collect();
            if !inside.is_empty() && !search.choose(&search.connected(cycle, &inside), &inside, &mut chosen) {
                return None;
            }
        }
        open.retain(|call| !search.holds(*call, &chosen, true));
        for (at, measure) in measures.iter_mut().enumerate() {
            measure
                .push(chosen[at].map_or(Term::int(0, functions[at].span), |choice| candidates[at][choice].0.clone()));
        }
    }
    Some(measures)
}

struct Search<'a> {
    decider: &'a Decider<'a>,
    owner: Var,
    calls: &'a [RecursiveCall],
    candidates: &'a [Vec<Candidate>],
    limits: &'a Limits,
    /// By the call, the caller's candidate, the callee's, and whether the decrease is strict.
    answers: FxHashMap<(usize, usize, usize, bool), bool>,
    steps: usize,
    deadline: Option<Instant>,
}

impl Search<'_> {
    /// The sets of functions that these calls make mutually recursive, callees first.
    fn cycles(&self, open: &[usize]) -> Vec<Vec<usize>> {
        let mut graph = DiGraph::<(), ()>::new();
        self.candidates.iter().for_each(|_| _ = graph.add_node(()));
        graph.extend_with_edges(
            open.iter()
                .map(|call| (NodeIndex::new(self.calls[*call].caller), NodeIndex::new(self.calls[*call].callee))),
        );
        kosaraju_scc(&graph).into_iter().map(|cycle| cycle.into_iter().map(NodeIndex::index).collect()).collect()
    }

    /// The functions of a cycle, each after one that calls it, so that a bad choice shows at once.
    fn connected(&self, cycle: &[usize], inside: &[usize]) -> Vec<usize> {
        let mut order = vec![cycle.iter().copied().min().unwrap_or_default()];
        let calls = || inside.iter().map(|call| &self.calls[*call]);
        while let Some(next) = calls().find(|call| order.contains(&call.caller) && !order.contains(&call.callee)) {
            order.push(next.callee);
        }
        order
    }

    /// Gives each of these functions a candidate, by backtracking.
    fn choose(&mut self, functions: &[usize], calls: &[usize], chosen: &mut [Option<usize>]) -> bool {
        let Some((&function, rest)) = functions.split_first() else {
            return calls.iter().any(|call| self.holds(*call, chosen, true));
        };
        for candidate in 0..self.candidates[function].len() {
            self.steps += 1;
            chosen[function] = Some(candidate);
            let is_decided = |call: &&usize| {
                let RecursiveCall { caller, callee, .. } = self.calls[**call];
                chosen[caller].is_some() && chosen[callee].is_some() && (caller == function || callee == function)
            };
            let decided: Vec<usize> = calls.iter().filter(is_decided).copied().collect();
            if self.steps < MAX_STEPS
                && decided.iter().all(|call| self.holds(*call, chosen, false))
                && self.choose(rest, calls, chosen)
            {
                return true;
            }
        }
        chosen[function] = None;
        false
    }

    /// Whether a call is proved to make the chosen part smaller or, unless `strictly`, to leave it the same.
    fn holds(&mut self, call: usize, chosen: &[Option<usize>], strictly: bool) -> bool {
        let site = &self.calls[call];
        let (Some(before), Some(after)) = (chosen[site.caller], chosen[site.callee]) else { return false };
        if let Some(answer) = self.answers.get(&(call, before, after, strictly)) {
            return *answer;
        }
        if self.answers.len() >= MAX_QUESTIONS
            || self.deadline.is_some_and(|deadline| Instant::now() > deadline)
            || self.limits.cancellation.is_cancelled()
        {
            return false;
        }
        let callee = &site.group.functions[site.callee];
        let mut instance = Substitution::of_types(&callee.type_params, &site.type_args);
        callee
            .signature
            .params
            .iter()
            .zip(&site.args)
            .for_each(|(param, arg)| instance.set_term(param.var, arg.clone()));
        let (part, ty): &(Term, Type) = &self.candidates[site.callee][after];
        let (larger, smaller) = ([self.candidates[site.caller][before].clone()], [(instance.term(part), ty.clone())]);
        let goal = match strictly {
            true => lexicographically_below(&smaller, &larger, site.site),
            false => lexicographically_below(&larger, &smaller, site.site).negated(),
        };
        let reason = Reason::new(Kind::MeasureDecreases, site.site);
        let vc = Vc { function: self.owner, reason, site: site.site, context: site.context.clone(), goal };
        let answer = self.decider.proves(&vc, self.limits);
        self.answers.insert((call, before, after, strictly), answer);
        answer
    }
}
