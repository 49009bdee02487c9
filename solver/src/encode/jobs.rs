//! The work that is put off until a model shows that it matters. Unfolding every call at once would never end, so the
//! encoder leaves a [`Job`] in its place, and the search picks the jobs to do.
//!
//! # Blockers
//!
//! A job's *blocker* is the disjunction of the paths on which evaluation has met it. Where the blocker is false, no run
//! gets there, and the job's facts would say nothing. So a model in which it is false does not rely on the job being
//! left undone, and only the jobs whose blockers hold in a model can rule that model out.
//!
//! A job may be met on a new path after it is done. To spare doing it again, its facts are guarded by a new Boolean
//! constant `b` and not by the paths themselves, and each path `p`, old or new, gets the fact `p ⇒ b`.
//!
//! # Costs
//!
//! A job's cost is that of the job during which it was met, plus a step for its own kind. Costs thus count generations,
//! as in Inox, but with weights: under the usual costs, the body of `f(n)` in the condition costs 2, the body of the
//! `f(n - 1)` that it calls costs 4, and so on. The search does cheaper jobs first. Costs rise along any line of
//! unfoldings, so an endless recursion cannot keep a job elsewhere waiting for ever.

use ferritic_systemfr::syntax::Var;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::closures::ClosureId;
use super::instances::InstanceId;
use super::relevance::Distance;
use super::types::ClosedType;
use super::{Encoded, Encoder};
use crate::formula::{SmtExpr, Sort};
use crate::tuning::{self, Cost};

/// A piece of encoding that has been put off. Each variant is described by the fact that doing it would add.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Job {
    /// The result of the call with these arguments has its type.
    Contract(InstanceId, Vec<SmtExpr>),
    /// The call equals its body, less the assertions and the calls of lemmas in it.
    Body(InstanceId, Vec<SmtExpr>),
    /// The call meets its precondition, and all that its body asserts or calls holds.
    Proof(InstanceId, Vec<SmtExpr>),
    /// The call meets those of its requirements that may tell of the goal. The others wait for [`Job::Proof`].
    Requirements(InstanceId, Vec<SmtExpr>),
    /// This size of a value is one more than the sizes of its fields.
    Size(SmtExpr),
    /// A value has a data type exactly if its fields have their types and its invariant holds.
    Member(SmtExpr, ClosedType),
    /// A function or a collection that misses a type does so at some argument or key.
    NonMember(SmtExpr, ClosedType),
    /// An application of this lambda equals its body.
    ApplyLambda(ClosureId, SmtExpr),
    /// An application of this named function equals a call of it.
    ApplyNamed(InstanceId, SmtExpr),
    /// An application of a function of this type has the result type.
    ApplyTyped(ClosedType, SmtExpr),
    /// These two lambdas give different results for some arguments.
    Differ(SmtExpr, SmtExpr),
    /// What a collection of this type holds at a key has the type of its elements.
    Element { ty: ClosedType, collection: SmtExpr, key: SmtExpr },
    /// A quantifier is false, so its body is false for some values.
    Skolemise(ClosureId),
    /// A quantifier is true. This adds no fact yet, but has it matched against candidates from here on.
    Activate(ClosureId),
    /// Matches an active quantifier against a candidate, which may lead to instances. Both are given by their places.
    Match { quantifier: usize, candidate: usize },
    /// A quantifier is true, so its body is true for these values.
    Instantiate(ClosureId, Vec<SmtExpr>),
}

/// Every job that has been met, each once, in the order in which they were first met.
#[derive(Default)]
pub struct JobQueue {
    states: IndexMap<Job, JobState, FxBuildHasher>,
    /// The places of the jobs that were not done when last looked at.
    open: Vec<usize>,
}

struct JobState {
    /// The least cost at which it has been met.
    cost: Cost,
    /// The least distance from the goal at which it has been met.
    distance: Distance,
    /// The blocker until the job is done, and from then on the formula that guards its facts.
    reached: SmtExpr,
    is_done: bool,
}

/// A job that is not done yet, as the search sees it.
#[derive(Clone, Copy, Debug)]
pub struct PendingJob {
    /// Its place in the queue. Jobs that were met later have greater ones.
    pub index: usize,
    pub cost: Cost,
    /// Where this is false, the job would add nothing.
    pub blocker: SmtExpr,
}

impl Encoder<'_> {
    /// Notes that a run which gets here needs this job.
    pub(super) fn schedule(&mut self, job: Job) {
        self.schedule_at(job, self.path, self.cost);
    }

    /// Notes that a run on `path` needs this job. `base_cost` is the cost of what led to it.
    pub(super) fn schedule_at(&mut self, job: Job, path: SmtExpr, base_cost: Cost) {
        if self.is_dry_run() || path == SmtExpr::FALSE {
            return;
        }
        let cost = base_cost + self.own_cost(&job);
        let entry = self.jobs.states.entry(job);
        let index = entry.index();
        let state = entry.or_insert_with(|| {
            self.jobs.open.push(index);
            JobState { cost, distance: self.relevance.current, reached: SmtExpr::FALSE, is_done: false }
        });
        state.cost = state.cost.min(cost);
        state.distance = state.distance.min(self.relevance.current);
        if state.is_done {
            let link = self.formulas.implies(path, state.reached);
            self.add_fact(link);
        } else {
            state.reached = self.formulas.or(state.reached, path);
        }
    }

    fn own_cost(&self, job: &Job) -> Cost {
        let nested = if self.cost > 0 { self.costs.nested } else { 0 };
        match job {
            // These only prepare for other jobs, which have a cost.
            Job::Skolemise(_) | Job::NonMember(..) | Job::Match { .. } => 0,
            Job::Activate(_) if self.costs.is_focused() => nested,
            Job::Activate(_) => 0,
            Job::ApplyTyped(..) | Job::Element { .. } | Job::ApplyLambda(..) | Job::ApplyNamed(..) => {
                tuning::ACCESS_COST
            }
            Job::Member(..) => self.costs.definition + nested,
            Job::Size(_) | Job::Instantiate(..) => self.costs.definition,
            Job::Contract(..) | Job::Requirements(..) => self.costs.contract,
            Job::Body(instance, _) => self.body_cost(*instance),
            Job::Proof(..) | Job::Differ(..) => self.costs.proof,
        }
    }

    /// The jobs that some run may still need, oldest first.
    pub fn pending_jobs(&mut self) -> Vec<PendingJob> {
        self.jobs.open.retain(|index| !self.jobs.states[*index].is_done);
        self.update_relevance();
        let mut pending = Vec::new();
        for index in self.jobs.open.clone() {
            let JobState { cost, reached, .. } = self.jobs.states[index];
            let blocker = self.simplify(reached);
            if blocker != SmtExpr::FALSE {
                pending.push(PendingJob { index, cost: cost + self.cost_of_distance(index), blocker });
            }
        }
        pending
    }

    /// What it adds to the cost of a job that it lies far from the goal.
    fn cost_of_distance(&mut self, index: usize) -> Cost {
        if !self.costs.is_focused() {
            return 0;
        }
        let (job, state) = self.jobs.states.get_index(index).expect("an open job is in the queue");
        let is_written = state.cost <= self.costs.contract;
        let subject = match job.clone() {
            // Whether a lemma bears on the goal shows only in its statement.
            Job::Contract(..) if is_written => return 0,
            Job::Contract(id, args) | Job::Body(id, args) | Job::Proof(id, args) => {
                Some(self.call_formula(&self.instances.get(id), &args))
            }
            Job::Size(value) | Job::Member(value, _) | Job::NonMember(value, _) => Some(value),
            Job::ApplyLambda(_, value) | Job::ApplyNamed(_, value) | Job::ApplyTyped(_, value) => Some(value),
            // These are made only where they are likely to matter.
            Job::Differ(..) | Job::Requirements(..) => return 0,
            Job::Element { .. } | Job::Skolemise(_) | Job::Activate(_) | Job::Match { .. } | Job::Instantiate(..) => {
                None
            }
        };
        let state = &mut self.jobs.states[index];
        if let Some(of_subject) = subject.and_then(|call| self.relevance.of_call(call)) {
            state.distance = state.distance.min(of_subject);
        }
        state.distance * self.costs.distance
    }

    pub(super) fn job(&self, pending: PendingJob) -> &Job {
        let (job, _) = self.jobs.states.get_index(pending.index).expect("a pending job is in the queue");
        job
    }

    /// Does a job. [`NoFormula::Unreachable`](super::NoFormula::Unreachable) means that the facts have become absurd.
    pub fn perform(&mut self, pending: PendingJob) -> Encoded<()> {
        let blocker = self.simplify(self.jobs.states[pending.index].reached);
        let guard = if blocker == SmtExpr::TRUE { SmtExpr::TRUE } else { self.formulas.fresh(Sort::BOOL) };
        let link = self.formulas.implies(blocker, guard);
        self.add_fact(link);

        let state = &mut self.jobs.states[pending.index];
        state.reached = guard;
        state.is_done = true;
        self.cost = state.cost;
        self.relevance.current = state.distance;
        self.steps += 1;
        self.check_budget()?;
        self.reset_inlining_limits();

        let job = self.job(pending).clone();
        self.under(guard, |this| {
            let outcome = this.add_facts_of(job);
            this.omit_if_unsupported(outcome)
        })?;
        self.schedule_new_pairs()
    }

    fn add_facts_of(&mut self, job: Job) -> Encoded<()> {
        match job {
            Job::Contract(instance, args) => self.unfold_contract(instance, &args),
            Job::Body(instance, args) => self.unfold_value(instance, &args).map(drop),
            Job::Proof(instance, args) => self.unfold_call(instance, &args).map(drop),
            Job::Requirements(instance, args) => self.assume_telling_requirements(instance, &args),
            Job::Size(size) => self.unfold_size(size).map(drop),
            Job::Member(value, ty) => self.unfold_member(value, ty),
            Job::NonMember(value, ty) => self.witness_non_member(value, ty),
            Job::ApplyLambda(closure, application) => self.unfold_lambda_application(closure, application),
            Job::ApplyNamed(instance, application) => self.unfold_named_application(instance, application),
            Job::ApplyTyped(ty, application) => self.assume_result_type(ty, application),
            Job::Element { ty, collection, key } => self.assume_element_type(ty, collection, key),
            Job::Differ(left, right) => self.assume_lambdas_differ(left, right),
            Job::Skolemise(closure) => self.skolemise(closure),
            Job::Activate(closure) => self.activate(closure),
            Job::Match { quantifier, candidate } => self.match_candidate(quantifier, candidate),
            Job::Instantiate(closure, values) => self.instantiate(closure, &values),
        }
    }

    /// The recursive functions whose bodies have been unfolded, the most often unfolded first.
    pub fn most_unfolded(&self) -> Vec<Var> {
        let mut counts: IndexMap<Var, usize> = IndexMap::new();
        for (job, state) in &self.jobs.states {
            let Job::Body(id, _) = job else { continue };
            let instance = self.instances.get(*id);
            if state.is_done && instance.is_recursive() {
                *counts.entry(instance.function().name).or_default() += 1;
            }
        }
        counts.sort_by(|_, left, _, right| right.cmp(left));
        counts.into_keys().collect()
    }

    /// A line for the trace.
    pub fn describe(&self, pending: PendingJob) -> String {
        let job = self.job(pending);
        if let Job::Contract(id, _) | Job::Body(id, _) | Job::Proof(id, _) = job {
            return format!("{}: {job:?}", self.instances.get(*id).function().name.name);
        }
        format!("{job:?}")
    }
}
