//! Moves a value from one sort to another. Subtyping mostly keeps the sort, but not into `Top`, and a boxed field has a
//! sort of its own. The move is an uninterpreted function, of which Z3 is told that boxing can be undone.

use super::Encoder;
use super::symbols::SymbolMeaning;
use crate::error::Inexpressible;
use crate::formula::{Op, SmtExpr, Sort};

impl Encoder<'_> {
    /// The operator that moves a value to another sort. It is overloaded at each pair of sorts.
    pub fn cast(&mut self) -> Op {
        Op::Symbol(self.symbol(SymbolMeaning::Cast))
    }

    /// The same value at another sort. Anything but boxing and unboxing loses information, and counts as an omission.
    pub(super) fn coerce(&mut self, value: SmtExpr, target: Sort) -> SmtExpr {
        let source = self.formulas.sort(value);
        if source == target {
            return value;
        }
        if target == Sort::UNIT {
            return SmtExpr::UNIT;
        }
        let cast = self.cast();
        if self.formulas.op(value) == cast {
            let original = self.formulas.args(value)[0];
            if self.formulas.sort(original) == target {
                return original;
            }
        }
        let result = self.formulas.node(cast, &[value], target);
        let sorts = &self.formulas.sorts;
        if sorts.unboxed(source) == Some(target) || sorts.unboxed(target) == Some(source) {
            let back = self.formulas.node(cast, &[result], source);
            let restores = self.formulas.equal(back, value);
            self.add_fact(restores);
        } else {
            if target == Sort::TOP {
                self.describe_as_top(value, result);
            }
            self.note_omission(Inexpressible::ValueAtTwoTypes);
        }
        result
    }

    pub(super) fn coerce_all(&mut self, values: &mut [SmtExpr], sorts: &[Sort]) {
        for (value, sort) in values.iter_mut().zip(sorts) {
            *value = self.coerce(*value, *sort);
        }
    }

    /// Two values at one sort, which is `Top` if their own differ.
    pub(super) fn at_common_sort(&mut self, left: SmtExpr, right: SmtExpr) -> (SmtExpr, SmtExpr) {
        if self.formulas.sort(left) == self.formulas.sort(right) {
            return (left, right);
        }
        (self.coerce(left, Sort::TOP), self.coerce(right, Sort::TOP))
    }
}
