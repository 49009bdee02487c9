//! Builds formulas over tables, which SMT-LIB calls arrays: total functions from keys to entries. A set is a table of
//! Booleans, a bag one of counts, and a map one of optional values.

use std::collections::BTreeMap;

use num_bigint::BigInt;

use super::{Formulas, Op, Pointwise, SmtExpr, Sort, SortKind, range};
use crate::tuning;

/// The constructor of a map's entry at a key that the map lacks. Its one field is the unit value.
const MAP_ENTRY_ABSENT: usize = 0;
/// The constructor of a map's entry at a key that the map has. Its one field is the value there.
pub const MAP_ENTRY_PRESENT: usize = 1;

/// The keys from `start` on, up to the start of the next stretch, which all have the same entry.
struct Stretch {
    start: SmtExpr,
    entry: SmtExpr,
}

impl Formulas<'_> {
    pub fn select(&mut self, table: SmtExpr, key: SmtExpr) -> SmtExpr {
        self.select_searched(table, key).unwrap_or_else(|| self.select_stored(table, key))
    }

    fn select_stored(&mut self, mut table: SmtExpr, key: SmtExpr) -> SmtExpr {
        while let (Op::Store, &[before, stored_key, entry]) = (self.op(table), self.args(table)) {
            if stored_key == key {
                return entry;
            }
            // Only two literals are sure to be different keys.
            if !self.is_literal(stored_key) || !self.is_literal(key) {
                break;
            }
            table = before;
        }
        if self.op(table) == Op::ConstantTable {
            return self.args(table)[0];
        }
        let (_, entry_sort) = self.sorts.table(self.sort(table)).expect("only tables are read");
        self.node(Op::Select, &[table, key], entry_sort)
    }

    /// Reads a table that lists many entries at literal whole numbers, as a binary search written in conditionals. Z3
    /// would take quadratic time or worse over the chain of stores. `None` for any other table, and for a known key.
    pub fn select_searched(&mut self, table: SmtExpr, key: SmtExpr) -> Option<SmtExpr> {
        let sort = self.sort(key);
        if self.is_literal(key) || sort != Sort::INT && self.bits(sort).is_none() {
            return None;
        }
        let mut rest = table;
        // A few writes at unknown keys may lie over the list, the latest first.
        let mut over = Vec::new();
        let mut listed = BTreeMap::new();
        while let (Op::Store, &[before, stored_key, entry]) = (self.op(rest), self.args(rest)) {
            match self.as_integer(stored_key) {
                Some(number) => _ = listed.entry(number).or_insert(entry),
                None if listed.is_empty() && over.len() < tuning::MOST_WRITES_OVER_LISTED_TABLE => {
                    over.push((stored_key, entry));
                }
                None => break,
            }
            rest = before;
        }
        if listed.len() < tuning::SHORTEST_SEARCHED_TABLE {
            return None;
        }
        let listed: Vec<(BigInt, SmtExpr)> = listed.into_iter().map(|(at, entry)| (at.clone(), entry)).collect();
        let unlisted = self.select_stored(rest, key);
        let stretches = self.stretches(sort, listed, unlisted);
        let mut found = self.search(key, unlisted, &stretches);
        for (stored_key, entry) in over.into_iter().rev() {
            let is_hit = self.equal(stored_key, key);
            found = self.conditional(is_hit, entry, found);
        }
        Some(found)
    }

    /// Divides the keys of a sort from the first `listed` one on. Those are in rising order.
    fn stretches(&mut self, sort: Sort, listed: Vec<(BigInt, SmtExpr)>, unlisted: SmtExpr) -> Vec<Stretch> {
        let greatest_key = self.bits(sort).map(|bits| range(bits).1);
        let mut starts = Vec::new();
        let mut listed = listed.into_iter().peekable();
        while let Some((at, entry)) = listed.next() {
            let next = &at + 1;
            let is_before_gap =
                listed.peek().is_none_or(|(later, _)| *later != next) && greatest_key.as_ref() != Some(&at);
            starts.push((at, entry));
            if is_before_gap {
                starts.push((next, unlisted));
            }
        }
        starts.dedup_by_key(|(_, entry)| *entry);
        starts.into_iter().map(|(start, entry)| Stretch { start: self.number(sort, start), entry }).collect()
    }

    fn search(&mut self, key: SmtExpr, below_all: SmtExpr, stretches: &[Stretch]) -> SmtExpr {
        let (lower, [middle, higher @ ..]) = stretches.split_at(stretches.len() / 2) else { return below_all };
        let reaches_middle = self.less_equal(middle.start, key);
        let from_middle = self.search(key, middle.entry, higher);
        let below_middle = self.search(key, below_all, lower);
        self.conditional(reaches_middle, from_middle, below_middle)
    }

    pub fn store(&mut self, table: SmtExpr, key: SmtExpr, entry: SmtExpr) -> SmtExpr {
        self.node(Op::Store, &[table, key, entry], self.sort(table))
    }

    /// What a map holds at a key that it lacks, given the sort of its entries.
    pub fn absent_entry(&mut self, entry_sort: Sort) -> SmtExpr {
        self.construct(entry_sort, MAP_ENTRY_ABSENT, &[SmtExpr::UNIT])
    }

    /// The empty set, bag or map.
    pub fn empty(&mut self, sort: Sort) -> SmtExpr {
        let nothing = if let SortKind::Map(_, entry_sort) = *self.sorts.kind(sort) {
            self.absent_entry(entry_sort)
        } else if let SortKind::Bag(_) = self.sorts.kind(sort) {
            self.number(Sort::INT, 0)
        } else {
            SmtExpr::FALSE
        };
        self.node(Op::ConstantTable, &[nothing], sort)
    }

    pub fn pointwise(&mut self, operation: Pointwise, left: SmtExpr, right: SmtExpr) -> SmtExpr {
        // Z3 can crash on a union of maps that has a conditional as an operand.
        let lifts = if matches!(self.kind(left), SortKind::Map(..)) { tuning::DEEPEST_LIFTED_CONDITIONAL } else { 0 };
        self.pointwise_by_cases(operation, [left, right], lifts)
    }

    fn pointwise_by_cases(&mut self, operation: Pointwise, operands: [SmtExpr; 2], lifts: u32) -> SmtExpr {
        let conditional = (0..2).find_map(|at| Some((at, self.as_conditional(operands[at])?))).filter(|_| lifts > 0);
        let Some((at, [condition, then, otherwise])) = conditional else {
            return self.combine_tables(operation, operands[0], operands[1]);
        };
        let [then, otherwise] = [then, otherwise].map(|branch| {
            let mut operands = operands;
            operands[at] = branch;
            self.pointwise_by_cases(operation, operands, lifts - 1)
        });
        self.conditional(condition, then, otherwise)
    }

    fn combine_tables(&mut self, operation: Pointwise, left: SmtExpr, right: SmtExpr) -> SmtExpr {
        let sort = self.sort(left);
        let empty = self.empty(sort);
        let is_set = matches!(self.kind(left), SortKind::Set(_));
        match operation {
            Pointwise::Union if left == empty || (is_set && left == right) => return right,
            Pointwise::Union | Pointwise::Difference if right == empty => return left,
            Pointwise::Intersection if left == right => return left,
            Pointwise::Intersection if left == empty || right == empty => return empty,
            Pointwise::Difference if left == empty || left == right => return empty,
            // `Set(x) ++ s` is `s + x`.
            Pointwise::Union if is_set => {
                for (single, rest) in [(left, right), (right, left)] {
                    if let (Op::Store, &[before, element, SmtExpr::TRUE]) = (self.op(single), self.args(single))
                        && before == empty
                    {
                        return self.store(rest, element, SmtExpr::TRUE);
                    }
                }
            }
            Pointwise::Union | Pointwise::Intersection | Pointwise::Difference => {}
        }
        self.node(Op::Pointwise(operation), &[left, right], sort)
    }
}
