//! Stands in for quantifiers over the arguments of a function and the keys of a table.
//!
//! A *rule* is something that is known at every argument or key, such as "`f` is the lambda `x => x + 1`" or "`s` is a
//! `Set[Nat]`". An *access* is an application or a read. Each rule is paired with each access at the same sort,
//! whichever of the two is met first. For the rule on `f` and the access `g(3)`, that gives a job whose blocker
//! includes `g == f`.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::closures::ClosureId;
use super::instances::InstanceId;
use super::jobs::Job;
use super::symbols::SymbolMeaning;
use super::types::ClosedType;
use super::{Encoded, Encoder};
use crate::formula::{Interner, Op, SmtExpr, Sort};
use crate::tuning::Cost;

/// A formula, with the path on which evaluation met it and the cost of the job that was under way.
#[derive(Clone, Copy)]
pub struct Occurrence {
    pub expr: SmtExpr,
    pub path: SmtExpr,
    pub cost: Cost,
}

/// What is known of a function at every argument, or of a collection at every key.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum AccessRule {
    IsLambda(ClosureId),
    IsNamed(InstanceId),
    HasType(ClosedType),
    /// No count in the bag is negative.
    IsBag,
    /// The table is that of an array which is filled with one value.
    IsFilled,
}

/// The rules and the accesses that have been met.
#[derive(Default)]
pub struct Accesses {
    by_sort: IndexMap<Sort, AccessesAtSort, FxBuildHasher>,
    /// The uses and the rules that have been recorded, so that none is recorded twice on one path.
    seen: Interner<SeenKey>,
    /// Where each lambda was made that has not [escaped](crate::formula::Formulas::escaped). Such a lambda has only
    /// been applied on the spot, so it needs no rule yet.
    unescaped_lambdas: FxHashMap<SmtExpr, Vec<Occurrence>>,
    /// How many of the escaped values have been given their rules.
    escapes_handled: usize,
    /// For each equation between collections, a key at which they differ if they do.
    pub differing_keys: FxHashMap<SmtExpr, SmtExpr>,
    /// For each table that is read by a search through its entries, the first such read.
    pub first_searches: FxHashMap<SmtExpr, FirstSearch>,
}

#[derive(Clone, Copy)]
pub struct FirstSearch {
    /// A constant that agrees with the table at the keys that are read.
    pub stand_in: SmtExpr,
    pub key: SmtExpr,
    pub entry: SmtExpr,
}

#[derive(PartialEq, Eq, Hash)]
struct SeenKey {
    /// It is `None` for a use.
    rule: Option<AccessRule>,
    expr: SmtExpr,
    path: SmtExpr,
}

/// All that concerns the functions, or the tables, of one sort.
#[derive(Default)]
struct AccessesAtSort {
    accesses: Vec<Occurrence>,
    /// Each rule, with the function or the collection of which it holds.
    rules: Vec<(AccessRule, Occurrence)>,
    /// This many of the first accesses have been paired with the first `rules_paired` rules.
    accesses_paired: usize,
    rules_paired: usize,
}

impl Accesses {
    fn at_sort(&mut self, sort: Sort) -> &mut AccessesAtSort {
        self.by_sort.entry(sort).or_default()
    }

    /// Says whether the occurrence is new. It is not if it was seen on this path, or on the path that always holds.
    fn mark_seen(&mut self, rule: Option<AccessRule>, occurrence: Occurrence) -> bool {
        let on_path = |path| SeenKey { rule, expr: occurrence.expr, path };
        !self.seen.contains(&on_path(SmtExpr::TRUE)) && self.seen.insert(on_path(occurrence.path))
    }
}

impl Encoder<'_> {
    pub(super) fn occurrence(&self, expr: SmtExpr) -> Occurrence {
        Occurrence { expr, path: self.path, cost: self.cost }
    }

    /// Whether this applies a function value or reads a table. A call of a named function is no access.
    pub(super) fn is_access(&self, expr: SmtExpr) -> bool {
        let op = self.formulas.op(expr);
        op == Op::Select || matches!(op, Op::Symbol(symbol) if *self.meaning(symbol) == SymbolMeaning::Apply)
    }

    /// Notes a *use*: an access, or a call of a named function. Quantifiers are matched against all uses.
    pub(super) fn record_use(&mut self, expr: SmtExpr) {
        if let Some(uses) = &mut self.dry_run_uses {
            uses.push(expr);
            return;
        }
        let occurrence = self.occurrence(expr);
        if !self.accesses.mark_seen(None, occurrence) {
            return;
        }
        self.quantifiers.add_use(occurrence);
        if self.is_access(expr) {
            let accessed = self.formulas.args(expr)[0];
            self.accesses.at_sort(self.formulas.sort(accessed)).accesses.push(occurrence);
        }
    }

    /// All applications of functions and reads of tables. Those of one sort are in the order in which they were met.
    pub fn all_accesses(&self) -> impl Iterator<Item = &Occurrence> {
        self.accesses.by_sort.values().flat_map(|at_sort| &at_sort.accesses)
    }

    /// Notes that a rule holds of `subject` on `path`.
    pub(super) fn add_rule(&mut self, rule: AccessRule, subject: SmtExpr, path: SmtExpr) {
        if !self.is_dry_run() {
            self.add_rule_at(rule, Occurrence { expr: subject, path, cost: self.cost });
        }
    }

    fn add_rule_at(&mut self, rule: AccessRule, subject: Occurrence) {
        if self.accesses.mark_seen(Some(rule), subject) {
            let accessed = self.table_of(subject.expr);
            self.accesses.at_sort(self.formulas.sort(accessed)).rules.push((rule, subject));
        }
    }

    /// The condition under which some rule bears on an access.
    pub(super) fn where_rules_apply(&mut self, access: SmtExpr) -> SmtExpr {
        let accessed = self.formulas.args(access)[0];
        let mut some_rule_applies = SmtExpr::FALSE;
        for (_, subject) in self.accesses.at_sort(self.formulas.sort(accessed)).rules.clone() {
            let is_relevant = self.bears_on(subject.expr, access);
            let applies = self.formulas.and(subject.path, is_relevant);
            some_rule_applies = self.formulas.or(some_rule_applies, applies);
        }
        some_rule_applies
    }

    /// The condition under which a rule on `subject` matters to an access. For a function, the callee must equal it. A
    /// key that is read in one table matters to all others, since that table may be derived from them.
    fn bears_on(&mut self, subject: SmtExpr, access: SmtExpr) -> SmtExpr {
        if self.formulas.op(access) == Op::Select {
            return SmtExpr::TRUE;
        }
        self.formulas.equal(self.formulas.args(access)[0], subject)
    }

    /// Notes that a run makes this lambda here. It gets its rule once it has escaped.
    pub(super) fn record_lambda(&mut self, lambda: SmtExpr) {
        if self.is_dry_run() {
            return;
        }
        let creation = self.occurrence(lambda);
        let escape = self.formulas.escaped.get_index_of(&lambda);
        if escape.is_some_and(|index| index < self.accesses.escapes_handled) {
            self.add_lambda_rule(creation);
        } else {
            self.accesses.unescaped_lambdas.entry(lambda).or_default().push(creation);
        }
    }

    fn add_lambda_rule(&mut self, creation: Occurrence) {
        if let Some(closure) = self.closure_of_lambda(creation.expr) {
            self.distinguish_lambda(creation.expr);
            self.add_rule_at(AccessRule::IsLambda(closure), creation);
        }
    }

    /// Schedules the jobs for each new pair of a rule and an access, and of a quantifier and a candidate. It is called
    /// after the condition is encoded, and after each job.
    pub(super) fn schedule_new_pairs(&mut self) -> Encoded<()> {
        while let Some(&escaped) = self.formulas.escaped.get_index(self.accesses.escapes_handled) {
            self.accesses.escapes_handled += 1;
            for creation in self.accesses.unescaped_lambdas.remove(&escaped).unwrap_or_default() {
                self.add_lambda_rule(creation);
            }
        }
        for sort_index in 0..self.accesses.by_sort.len() {
            self.pair_new_at_sort(sort_index)?;
        }
        self.schedule_new_matches()
    }

    fn pair_new_at_sort(&mut self, sort_index: usize) -> Encoded<()> {
        let at_sort = &mut self.accesses.by_sort[sort_index];
        let (old_rules, all_rules) = (at_sort.rules_paired, at_sort.rules.len());
        let (old_accesses, all_accesses) = (at_sort.accesses_paired, at_sort.accesses.len());
        at_sort.rules_paired = all_rules;
        at_sort.accesses_paired = all_accesses;
        // An old rule meets only the new accesses, and a new rule meets all.
        let first_rule = if all_accesses == old_accesses { old_rules } else { 0 };
        for rule_index in first_rule..all_rules {
            self.check_budget()?;
            let first_access = if rule_index < old_rules { old_accesses } else { 0 };
            for access_index in first_access..all_accesses {
                let at_sort = &self.accesses.by_sort[sort_index];
                let (rule, subject) = at_sort.rules[rule_index];
                self.pair(rule, subject, at_sort.accesses[access_index]);
            }
        }
        Ok(())
    }

    /// A rule that leads to nothing further is stated at once, and any other is left to a job.
    fn pair(&mut self, rule: AccessRule, subject: Occurrence, access: Occurrence) {
        self.steps += 1;
        let is_read = self.formulas.op(access.expr) == Op::Select;
        let key = || self.formulas.args(access.expr)[1];
        let job = match rule {
            AccessRule::IsFilled => return self.state_filled_at(subject.expr, key()),
            AccessRule::IsBag => return self.state_count_is_natural(subject.expr, key()),
            AccessRule::HasType(ty) if is_read => Job::Element { ty, collection: subject.expr, key: key() },
            AccessRule::HasType(ty) => Job::ApplyTyped(ty, access.expr),
            AccessRule::IsLambda(closure) => Job::ApplyLambda(closure, access.expr),
            AccessRule::IsNamed(instance) => Job::ApplyNamed(instance, access.expr),
        };
        let is_relevant = self.bears_on(subject.expr, access.expr);
        let path = self.formulas.all([subject.path, access.path, is_relevant]);
        self.schedule_at(job, path, subject.cost.max(access.cost));
    }
}
