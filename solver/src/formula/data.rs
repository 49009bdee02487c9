//! Builds constructors, tests for them and selections of fields. Tuples, sums and arrays count as data types here. A
//! test or a selection that meets a constructor is answered at once, which lets recursion on known data simply run.

use super::{Formulas, Op, Presence, SmtExpr, Sort, SortKind};

impl Formulas<'_> {
    /// The constructor that this formula applies, if it applies one.
    pub fn constructor_of(&self, expr: SmtExpr) -> Option<usize> {
        let Op::Construct(constructor) = self.op(expr) else { return None };
        Some(constructor as usize)
    }

    pub fn construct(&mut self, sort: Sort, constructor: usize, fields: &[SmtExpr]) -> SmtExpr {
        // `(p._1, p._2)` is `p`, if the sort has no other constructor.
        if let Some(whole) = self.source_of_fields(constructor, fields)
            && self.sort(whole) == sort
            && self.sorts.variants(sort).len() == 1
        {
            return whole;
        }
        self.node(Op::Construct(constructor as u32), fields, sort)
    }

    /// The value of a sort that has just one, such as `Unit`. Calls then share a formula, however they came by it.
    pub fn only_value(&mut self, sort: Sort) -> Option<SmtExpr> {
        let is_single = self.sorts.has_constructors(sort) && self.sorts.variants(sort).len() == 1;
        is_single.then(|| self.without_fields(sort, 0))?
    }

    /// The value with this constructor, if that has no fields.
    pub fn without_fields(&mut self, sort: Sort, constructor: usize) -> Option<SmtExpr> {
        let has_none = self.sorts.variants(sort)[constructor].fields.is_empty();
        has_none.then(|| self.construct(sort, constructor, &[]))
    }

    /// The one value from which these are the selections, in order.
    fn source_of_fields(&self, constructor: usize, fields: &[SmtExpr]) -> Option<SmtExpr> {
        let whole = *self.args(*fields.first()?).first()?;
        for (at, &field) in fields.iter().enumerate() {
            if self.op(field) != Op::Field(constructor as u32, at as u32) || self.args(field)[0] != whole {
                return None;
            }
        }
        Some(whole)
    }

    pub fn tuple(&mut self, parts: &[SmtExpr]) -> SmtExpr {
        let sorts = parts.iter().map(|part| self.sort(*part)).collect();
        let sort = self.sorts.intern(SortKind::Tuple(sorts));
        self.construct(sort, 0, parts)
    }

    /// Whether the value has this constructor.
    pub fn is(&mut self, value: SmtExpr, constructor: usize) -> SmtExpr {
        if let Some(built) = self.constructor_of(value) {
            return SmtExpr::of_bool(built == constructor);
        }
        let variants = self.sorts.variants(self.sort(value));
        let is_possible = |at: usize| variants[at].presence != Presence::Absent;
        if !is_possible(constructor) {
            return SmtExpr::FALSE;
        }
        let mut others = (0..variants.len()).filter(|at| *at != constructor && is_possible(*at));
        let Some(other) = others.next() else { return SmtExpr::TRUE };
        // Of two constructors only the first is ever tested, so that `l is Cons` is the negation of `l is Nil`.
        if others.next().is_none() && other < constructor {
            let is_other = self.is(value, other);
            return self.not(is_other);
        }
        self.push_into_branches(Op::Is(constructor as u32), value, Sort::BOOL, |this, part| this.is(part, constructor))
    }

    /// A field of a value. It means something only where the value has this constructor.
    pub fn field(&mut self, value: SmtExpr, constructor: usize, field: usize) -> SmtExpr {
        if self.constructor_of(value) == Some(constructor) {
            return self.args(value)[field];
        }
        let sort = self.sorts.variants(self.sort(value))[constructor].fields[field];
        if let Some(only) = self.only_value(sort) {
            return only;
        }
        if let Some([_, then, otherwise]) = self.as_conditional(value) {
            // If one branch has another constructor, the field is asked for only where the other branch is taken.
            for (branch, other_branch) in [(then, otherwise), (otherwise, then)] {
                if self.constructor_of(branch).is_some_and(|built| built != constructor) {
                    return self.field(other_branch, constructor, field);
                }
            }
        }
        let op = Op::Field(constructor as u32, field as u32);
        self.push_into_branches(op, value, sort, |this, part| this.field(part, constructor, field))
    }

    /// Applies a test or a selection. If the value is a conditional whose branches are likely to hold constructors,
    /// `on_branch` applies it to each of them instead.
    fn push_into_branches(
        &mut self,
        op: Op,
        value: SmtExpr,
        sort: Sort,
        on_branch: impl Fn(&mut Self, SmtExpr) -> SmtExpr,
    ) -> SmtExpr {
        let Some([condition, then, otherwise]) = self.as_conditional(value) else {
            return self.node(op, &[value], sort);
        };
        let may_simplify = |branch| matches!(self.op(branch), Op::Construct(_) | Op::If);
        if !may_simplify(then) && !may_simplify(otherwise) {
            return self.node(op, &[value], sort);
        }
        if let Some(known) = self.pushed_into_branches.get(&(op, value)) {
            return *known;
        }
        let then = on_branch(self, then);
        let otherwise = on_branch(self, otherwise);
        let result = self.conditional(condition, then, otherwise);
        self.pushed_into_branches.insert((op, value), result);
        result
    }
}
