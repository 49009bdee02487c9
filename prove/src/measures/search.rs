//! Builds a lexicographic measure one part at a time.
//!
//! A part gives each function one candidate, such that no remaining call makes it larger and some call makes it
//! smaller. The calls that make it smaller are then settled, and the next part is for the rest. A call that no remaining
//! cycle goes through is settled by a constant part, which ranks the caller above the callee.

use std::time::{Duration, Instant};

use ferritic_solver::Limits;
use ferritic_systemfr::check::{Checker, RecursiveCall, lexicographically_below};
use ferritic_systemfr::syntax::{Kind, Reason, Rewriter, Term, Var};
use ferritic_systemfr::vc::Vc;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use super::candidates::{Candidate, candidates};
use crate::decider::Decider;
use crate::guess::steps::instance;

/// The search for one group asks the solver at most so many questions, and tries at most so many choices.
const MAX_QUESTIONS: usize = 1_500;
const MAX_CHOICES: usize = 200_000;
/// It also takes at most so many times the timeout of one condition.
const TIMEOUTS_IN_ALL: u32 = 2;

/// A measure for each function of the calls' group. `owner` is the top-level function in which they stand.
pub(super) fn measures(
    decider: &Decider,
    checker: &Checker,
    owner: Var,
    calls: &[RecursiveCall],
    limits: &Limits,
) -> Option<Vec<Vec<Term>>> {
    let group = &calls[0].group;
    let functions = &group.functions;
    let candidates: Vec<Vec<Candidate>> =
        (0..functions.len()).map(|at| candidates(decider.program, checker, group, at, calls)).collect();
    let deadline = limits.timeout.map(|timeout| Instant::now() + timeout.max(Duration::from_secs(1)) * TIMEOUTS_IN_ALL);
    let answers = FxHashMap::default();
    let mut search = Search { decider, owner, calls, candidates: &candidates, limits, answers, choices: 0, deadline };

    let mut measures = vec![Vec::new(); functions.len()];
    let mut unsettled: Vec<usize> = (0..calls.len()).collect();
    while !unsettled.is_empty() {
        let cycles = search.cycles(&unsettled);
        let rank = |function: usize| cycles.iter().position(|cycle| cycle.contains(&function)).unwrap_or(0);
        let is_in_a_cycle = |call: &usize| rank(calls[*call].caller) == rank(calls[*call].callee);
        if !unsettled.iter().all(is_in_a_cycle) {
            for (at, measure) in measures.iter_mut().enumerate() {
                measure.push(Term::int(rank(at), functions[at].span));
            }
            unsettled.retain(is_in_a_cycle);
            continue;
        }
        let part = search.next_part(&cycles, &unsettled)?;
        unsettled.retain(|call| !search.holds(*call, &part, Change::Smaller));
        for (at, measure) in measures.iter_mut().enumerate() {
            measure.push(match part[at] {
                Some(choice) => candidates[at][choice].0.clone(),
                None => Term::int(0, functions[at].span),
            });
        }
    }
    Some(measures)
}

/// One part of the measures: for each function, the candidate that it has been given, if any.
type Part = [Option<usize>];

/// What a call does to a part of the measure.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Change {
    Smaller,
    NoLarger,
}

/// Whether a call takes the caller's candidate `before` to the callee's candidate `after` with this change.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Question {
    call: usize,
    before: usize,
    after: usize,
    change: Change,
}

/// Functions, calls and candidates are known by their places in these lists.
struct Search<'a> {
    decider: &'a Decider<'a>,
    owner: Var,
    calls: &'a [RecursiveCall],
    /// For each function of the group.
    candidates: &'a [Vec<Candidate>],
    limits: &'a Limits,
    answers: FxHashMap<Question, bool>,
    choices: usize,
    deadline: Option<Instant>,
}

impl Search<'_> {
    /// The sets of functions that these calls make mutually recursive, callees first.
    fn cycles(&self, calls: &[usize]) -> Vec<Vec<usize>> {
        let mut graph = DiGraph::<(), ()>::new();
        let nodes: Vec<NodeIndex> = self.candidates.iter().map(|_| graph.add_node(())).collect();
        for call in calls {
            graph.add_edge(nodes[self.calls[*call].caller], nodes[self.calls[*call].callee], ());
        }
        kosaraju_scc(&graph).into_iter().map(|cycle| cycle.into_iter().map(NodeIndex::index).collect()).collect()
    }

    /// A part that settles some call in each cycle.
    fn next_part(&mut self, cycles: &[Vec<usize>], unsettled: &[usize]) -> Option<Vec<Option<usize>>> {
        let mut part = vec![None; self.candidates.len()];
        for cycle in cycles {
            let is_inside = |call: &usize| cycle.contains(&self.calls[*call].caller);
            let inside: Vec<usize> = unsettled.iter().copied().filter(is_inside).collect();
            if !inside.is_empty() && !self.choose(&self.in_call_order(cycle, &inside), &inside, &mut part) {
                return None;
            }
        }
        Some(part)
    }

    /// The functions of a cycle, each after one that calls it, so that a bad choice shows at once.
    fn in_call_order(&self, cycle: &[usize], inside: &[usize]) -> Vec<usize> {
        let mut order = vec![cycle.iter().copied().min().unwrap_or_default()];
        let calls = || inside.iter().map(|call| &self.calls[*call]);
        while let Some(next) = calls().find(|call| order.contains(&call.caller) && !order.contains(&call.callee)) {
            order.push(next.callee);
        }
        order
    }

    /// Gives each of these functions a candidate, by backtracking.
    fn choose(&mut self, functions: &[usize], calls: &[usize], part: &mut Part) -> bool {
        let Some((&function, rest)) = functions.split_first() else {
            return calls.iter().any(|call| self.holds(*call, part, Change::Smaller));
        };
        for candidate in 0..self.candidates[function].len() {
            self.choices += 1;
            part[function] = Some(candidate);
            let is_newly_decided = |call: &usize| {
                let RecursiveCall { caller, callee, .. } = self.calls[*call];
                part[caller].is_some() && part[callee].is_some() && (caller == function || callee == function)
            };
            let decided: Vec<usize> = calls.iter().copied().filter(is_newly_decided).collect();
            if self.choices < MAX_CHOICES
                && decided.iter().all(|call| self.holds(*call, part, Change::NoLarger))
                && self.choose(rest, calls, part)
            {
                return true;
            }
        }
        part[function] = None;
        false
    }

    /// Whether a call is proved to change the part so.
    fn holds(&mut self, call: usize, part: &Part, change: Change) -> bool {
        let RecursiveCall { caller, callee, .. } = self.calls[call];
        let (Some(before), Some(after)) = (part[caller], part[callee]) else { return false };
        let question = Question { call, before, after, change };
        if let Some(answer) = self.answers.get(&question) {
            return *answer;
        }
        if self.is_exhausted() {
            return false;
        }
        let answer = self.decider.proves(&self.condition(question), self.limits);
        self.answers.insert(question, answer);
        answer
    }

    fn is_exhausted(&self) -> bool {
        self.answers.len() >= MAX_QUESTIONS
            || self.deadline.is_some_and(|deadline| Instant::now() > deadline)
            || self.limits.cancellation.is_cancelled()
    }

    fn condition(&self, question: Question) -> Vc {
        let call = &self.calls[question.call];
        let (quantity, ty) = &self.candidates[call.callee][question.after];
        let at_call = instance(&call.group.functions[call.callee], &call.type_args, &call.args).term(quantity);
        let before = [self.candidates[call.caller][question.before].clone()];
        let after = [(at_call, ty.clone())];
        let goal = match question.change {
            Change::Smaller => lexicographically_below(&after, &before, call.site),
            Change::NoLarger => lexicographically_below(&before, &after, call.site).negated(),
        };
        let reason = Reason::new(Kind::MeasureDecreases, call.site);
        Vc { function: self.owner, reason, site: call.site, context: call.context.clone(), goal }
    }
}
