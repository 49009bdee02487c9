//! The jobs that are put off until a model shows that they matter.

use ferritic_systemfr::syntax::Var;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::calls::InstanceId;
use super::closures::ClosureId;
use super::types::Ty;
use super::{Encoded, Encoder, Stop};
use crate::formula::{Expr, Sort};

/// How remote a job is from the verification condition. Cheaper jobs are done first.
pub type Cost = u32;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Job {
    /// The call's result has its type.
    Contract(InstanceId, Vec<Expr>),
    /// The call equals its body.
    Body(InstanceId, Vec<Expr>),
    /// The call meets its precondition, and all that its body asserts or calls holds.
    Proof(InstanceId, Vec<Expr>),
    Size(Expr),
    /// Defines the membership of a value in a data type.
    Member(Expr, Ty),
    /// A function or a collection that misses a type does so at some argument or key.
    Outsider(Expr, Ty),
    /// An application is of this lambda.
    ApplyLambda(ClosureId, Expr),
    /// An application is of this named function.
    ApplyNamed(InstanceId, Expr),
    /// An application is of a function of this type.
    ApplyTyped(Ty, Expr),
    /// A collection of this type is read at a key.
    Element(Ty, Expr, Expr),
    /// A quantifier is false, so its body is for some values.
    Skolemise(ClosureId),
    /// A quantifier is true, so it is to be matched against uses from now on.
    Activate(ClosureId),
    /// Matches an active quantifier against a use. Both are given by number.
    Match(usize, usize),
    /// A quantifier is true, so its body is for these values.
    Instantiate(ClosureId, Vec<Expr>),
}

/// What each kind of unfolding costs, beyond the job that led to it.
#[derive(Clone, Copy, Debug)]
pub struct Policy {
    pub contract: Cost,
    /// The body of a function whose contract says little.
    pub definition: Cost,
    /// The body of a function whose contract may say all that is needed.
    pub implementation: Cost,
    /// The assertions in a body, and the statement of a lemma that only another proof uses.
    pub proof: Cost,
    /// As `definition`, for a function that is not recursive.
    pub helper: Cost,
}

impl Policy {
    pub const USUAL: Policy = Policy { contract: 2, definition: 2, implementation: 3, proof: 3, helper: 1 };
}

struct Task {
    cost: Cost,
    /// The disjunction of the paths that lead to the job; once it is done, a formula that each of them implies.
    reached: Expr,
    done: bool,
}

#[derive(Default)]
pub struct Agenda {
    tasks: IndexMap<Job, Task, FxBuildHasher>,
    open: Vec<usize>,
}

/// A job that is not done yet.
#[derive(Clone, Copy, Debug)]
pub struct Pending {
    /// Later jobs have greater ones.
    pub index: usize,
    pub cost: Cost,
    /// Where this is false, the job would add nothing.
    pub blocker: Expr,
}

impl Encoder<'_> {
    fn step(&self, job: &Job) -> Cost {
        match job {
            Job::Skolemise(_) | Job::Outsider(..) | Job::Activate(_) | Job::Match(..) => 0,
            Job::ApplyTyped(..) | Job::Element(..) | Job::ApplyLambda(..) | Job::ApplyNamed(..) => 1,
            Job::Size(_) | Job::Member(..) | Job::Instantiate(..) => self.policy.definition,
            Job::Contract(..) => self.policy.contract,
            Job::Body(instance, _) => self.body_cost(*instance),
            Job::Proof(..) => self.policy.proof,
        }
    }

    pub(super) fn schedule(&mut self, job: Job) {
        self.schedule_at(job, self.path, self.cost);
    }

    pub(super) fn schedule_at(&mut self, job: Job, path: Expr, cost: Cost) {
        if self.probe.is_some() || path == Expr::FALSE {
            return;
        }
        let cost = cost + self.step(&job);
        let entry = self.agenda.tasks.entry(job);
        let index = entry.index();
        let task = entry.or_insert_with(|| {
            self.agenda.open.push(index);
            Task { cost, reached: Expr::FALSE, done: false }
        });
        task.cost = task.cost.min(cost);
        if task.done {
            let link = self.formulas.implies(path, task.reached);
            self.state(link);
        } else {
            task.reached = self.formulas.or(task.reached, path);
        }
    }

    /// The jobs that some run may still need, oldest first.
    pub fn pending(&mut self) -> Vec<Pending> {
        let mut pending = Vec::new();
        self.agenda.open.retain(|index| !self.agenda.tasks[*index].done);
        for index in self.agenda.open.clone() {
            let Task { cost, reached, .. } = self.agenda.tasks[index];
            let blocker = self.refine(reached);
            if blocker != Expr::FALSE {
                pending.push(Pending { index, cost, blocker });
            }
        }
        pending
    }

    pub(super) fn job(&self, pending: Pending) -> &Job {
        self.agenda.tasks.get_index(pending.index).expect("a pending job is on the agenda").0
    }

    /// The quantifier that a job would match or instantiate.
    pub(super) fn instantiates(&self, pending: Pending) -> Option<ClosureId> {
        match self.job(pending) {
            Job::Match(quantifier, _) => Some(self.quantifiers.active[*quantifier].closure),
            Job::Instantiate(closure, _) => Some(*closure),
            _ => None,
        }
    }

    /// The recursive functions whose bodies have been unfolded, the most often first.
    pub fn most_unfolded(&self) -> Vec<Var> {
        let mut counts: IndexMap<Var, usize> = IndexMap::new();
        for (job, task) in &self.agenda.tasks {
            if let (Job::Body(instance, _), true) = (job, task.done)
                && self.calls.get(*instance).is_recursive()
            {
                *counts.entry(self.calls.get(*instance).function().name).or_default() += 1;
            }
        }
        counts.sorted_by(|_, left, _, right| right.cmp(left)).map(|(name, _)| name).collect()
    }

    pub fn describe(&self, pending: Pending) -> String {
        match self.job(pending) {
            Job::Body(instance, args) => format!("body {} {args:?}", self.instance_name(*instance)),
            Job::Proof(instance, args) => format!("proof {} {args:?}", self.instance_name(*instance)),
            Job::Contract(instance, args) => format!("contract {} {args:?}", self.instance_name(*instance)),
            job => format!("{job:?}"),
        }
    }

    /// Does a job. [`Stop::Unreachable`] means that the facts are now absurd.
    pub fn perform(&mut self, pending: Pending) -> Encoded<()> {
        let paths = self.refine(self.agenda.tasks[pending.index].reached);
        // A constant of its own lets paths that are found later lead to the same facts.
        let reached = if paths == Expr::TRUE { paths } else { self.formulas.fresh(Sort::BOOL) };
        let link = self.formulas.implies(paths, reached);
        self.state(link);
        let (job, task) = self.agenda.tasks.get_index_mut(pending.index).expect("a pending job is on the agenda");
        (task.reached, task.done, self.cost) = (reached, true, task.cost);
        let job = job.clone();
        self.steps += 1;
        self.check_budget()?;
        self.renew_inlining();
        self.under(reached, |this| {
            let outcome = this.run(job);
            this.tolerate(outcome)
        })?;
        self.settle()
    }

    fn run(&mut self, job: Job) -> Result<(), Stop> {
        match job {
            Job::Contract(instance, args) => self.unfold_contract(instance, &args),
            Job::Body(instance, args) => self.unfold_body(instance, &args).map(drop),
            Job::Proof(instance, args) => self.unfold(instance, &args).map(drop),
            Job::Size(size) => self.unfold_size(size).map(drop),
            Job::Member(value, ty) => self.unfold_member(value, ty),
            Job::Outsider(value, ty) => self.find_outsider(value, ty),
            Job::ApplyLambda(closure, application) => self.match_lambda(closure, application),
            Job::ApplyNamed(instance, application) => self.match_named(instance, application),
            Job::ApplyTyped(ty, application) => self.match_typed(ty, application),
            Job::Element(ty, collection, key) => self.assume_element(ty, collection, key),
            Job::Skolemise(closure) => self.skolemise(closure),
            Job::Activate(closure) => self.activate(closure),
            Job::Match(quantifier, candidate) => self.match_candidate(quantifier, candidate),
            Job::Instantiate(closure, values) => self.instantiate(closure, &values),
        }
    }
}
