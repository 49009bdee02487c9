//! Builds formulas over tables, which SMT-LIB calls arrays: total functions from keys to entries. A set is a table of
//! Booleans, a bag one of counts, and a map one of optional values.

use super::{Formulas, Op, Pointwise, SmtExpr, Sort, SortKind};

/// The constructor of a map's entry at a key that the map lacks. Its one field is the unit value.
const MAP_ENTRY_ABSENT: usize = 0;
/// The constructor of a map's entry at a key that the map has. Its one field is the value there.
pub const MAP_ENTRY_PRESENT: usize = 1;

impl Formulas<'_> {
    pub fn select(&mut self, mut table: SmtExpr, key: SmtExpr) -> SmtExpr {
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
