//! Pairs each application and each read with everything that may have something to say about it.

use super::agenda::{Cost, Job};
use super::calls::InstanceId;
use super::closures::ClosureId;
use super::quantifiers::Role;
use super::types::Ty;
use super::{Encoded, Encoder, Meaning, Table};
use crate::formula::{Expr, Interner, Op, Sort};

/// An expression, and where evaluation meets it.
#[derive(Clone, Copy)]
pub struct Occurrence {
    pub expr: Expr,
    pub path: Expr,
    pub cost: Cost,
}

/// What is known of a function or a collection at every argument.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Interest {
    Lambda(ClosureId),
    Named(InstanceId),
    Typed(Ty),
    /// No count in the bag is negative.
    Counts,
    /// The table is that of a filled array.
    Filled,
}

/// All that concerns the functions, or the tables, of one sort.
#[derive(Default)]
struct Channel {
    uses: Vec<Occurrence>,
    watchers: Vec<(Interest, Occurrence)>,
    /// How many of the uses have met how many of the watchers.
    paired: (usize, usize),
}

#[derive(Default)]
pub struct Uses {
    seen: Interner<(Option<Interest>, Expr, Expr)>,
    /// For each equation between collections, a key at which they differ if they do.
    pub witnesses: Table<Expr, Expr>,
    sorts: Interner<Sort>,
    channels: Vec<Channel>,
    /// Lambdas that so far have only been applied on the spot.
    unescaped: Table<Expr, Vec<Occurrence>>,
    escapes_handled: usize,
}

impl Uses {
    fn channel(&mut self, sort: Sort) -> &mut Channel {
        let (index, new) = self.sorts.insert_full(sort);
        if new {
            self.channels.push(Channel::default());
        }
        &mut self.channels[index]
    }

    fn is_new(&mut self, interest: Option<Interest>, occurrence: Occurrence) -> bool {
        !self.seen.contains(&(interest, occurrence.expr, Expr::TRUE))
            && self.seen.insert((interest, occurrence.expr, occurrence.path))
    }
}

impl Encoder<'_> {
    pub(super) fn occurrence(&self, expr: Expr) -> Occurrence {
        Occurrence { expr, path: self.path, cost: self.cost }
    }

    /// Whether this applies a function value or reads a table, as opposed to calling a named function.
    pub(super) fn is_access(&self, expr: Expr) -> bool {
        match self.formulas.op(expr) {
            Op::Symbol(symbol) => self.meanings[symbol.0 as usize] == Meaning::Apply,
            op => op == Op::Select,
        }
    }

    pub(super) fn record_use(&mut self, expr: Expr) {
        if let Some(patterns) = &mut self.probe {
            return patterns.push(expr);
        }
        let occurrence = self.occurrence(expr);
        if self.uses.is_new(None, occurrence) {
            self.quantifiers.candidates.push((Role::Use, occurrence));
            if self.is_access(expr) {
                self.uses.channel(self.formulas.sort(self.formulas.args(expr)[0])).uses.push(occurrence);
            }
        }
    }

    /// The applications of functions, or the reads of tables, of this sort.
    pub fn accesses(&mut self, sort: Sort) -> Vec<(Expr, Expr)> {
        self.uses.channel(sort).uses.iter().map(|access| (access.expr, access.path)).collect()
    }

    /// Where something is known of the function or the table that an access is to, at every argument.
    pub(super) fn is_watched(&mut self, access: Expr) -> Expr {
        let (accessed, is_read) = (self.formulas.args(access)[0], self.formulas.op(access) == Op::Select);
        let mut watched = Expr::FALSE;
        for (_, subject) in self.uses.channel(self.formulas.sort(accessed)).watchers.clone() {
            let concerned = if is_read { Expr::TRUE } else { self.formulas.equal(accessed, subject.expr) };
            let here = self.formulas.and(subject.path, concerned);
            watched = self.formulas.or(watched, here);
        }
        watched
    }

    pub(super) fn watch(&mut self, interest: Interest, subject: Expr, path: Expr) {
        if self.probe.is_none() {
            self.add_watcher(interest, Occurrence { path, ..self.occurrence(subject) });
        }
    }

    fn add_watcher(&mut self, interest: Interest, subject: Occurrence) {
        if self.uses.is_new(Some(interest), subject) {
            let accessed = self.table_of(subject.expr);
            self.uses.channel(self.formulas.sort(accessed)).watchers.push((interest, subject));
        }
    }

    pub(super) fn note_creation(&mut self, lambda: Expr) {
        let creation = self.occurrence(lambda);
        match self.formulas.escaped.get_index_of(&lambda) {
            _ if self.probe.is_some() => {}
            Some(index) if index < self.uses.escapes_handled => self.publish(creation),
            _ => self.uses.unescaped.entry(lambda).or_default().push(creation),
        }
    }

    fn publish(&mut self, creation: Occurrence) {
        if let Op::Lambda(_, closure) = self.formulas.op(creation.expr) {
            self.describe_lambda(creation.expr);
            self.add_watcher(Interest::Lambda(ClosureId(closure)), creation);
        }
    }

    /// Schedules what follows from the uses, watchers and quantifiers that are new.
    pub(super) fn settle(&mut self) -> Encoded<()> {
        while let Some(&lambda) = self.formulas.escaped.get_index(self.uses.escapes_handled) {
            self.uses.escapes_handled += 1;
            self.uses.unescaped.remove(&lambda).into_iter().flatten().for_each(|creation| self.publish(creation));
        }
        for index in 0..self.uses.channels.len() {
            let channel = &mut self.uses.channels[index];
            let now = (channel.uses.len(), channel.watchers.len());
            let before = std::mem::replace(&mut channel.paired, now);
            for watcher in if now.0 == before.0 { before.1 } else { 0 }..now.1 {
                self.check_budget()?;
                for access in if watcher < before.1 { before.0 } else { 0 }..now.0 {
                    let channel = &self.uses.channels[index];
                    self.pair(channel.watchers[watcher], channel.uses[access]);
                }
            }
        }
        self.match_quantifiers()
    }

    fn pair(&mut self, (interest, subject): (Interest, Occurrence), access: Occurrence) {
        self.steps += 1;
        let args = self.formulas.args(access.expr);
        let (accessed, key) = (args[0], args[args.len() - 1]);
        let job = match interest {
            Interest::Filled => return self.state_filled(subject.expr, key),
            Interest::Counts => {
                let count = self.formulas.select(subject.expr, key);
                let natural = self.formulas.is_natural(count);
                return self.state(natural);
            }
            // A key that is read in one table matters to the tables from which that one is derived.
            Interest::Typed(ty) if self.formulas.op(access.expr) == Op::Select => Job::Element(ty, subject.expr, key),
            Interest::Typed(ty) => Job::ApplyTyped(ty, access.expr),
            Interest::Lambda(closure) => Job::ApplyLambda(closure, access.expr),
            Interest::Named(instance) => Job::ApplyNamed(instance, access.expr),
        };
        let concerned =
            if matches!(job, Job::Element(..)) { Expr::TRUE } else { self.formulas.equal(accessed, subject.expr) };
        let path = self.formulas.all([subject.path, access.path, concerned]);
        self.schedule_at(job, path, subject.cost.max(access.cost));
    }
}
