//! Builds connectives, conditionals, equations and quantifiers. Each builder looks only at the top of its operands, so
//! that simplifying costs little more than building.

use rustc_hash::FxHashSet;

use super::{Formulas, Op, SmtExpr, Sort, SortKind};
use crate::tuning;

impl Formulas<'_> {
    pub fn not(&mut self, operand: SmtExpr) -> SmtExpr {
        if let Some(value) = operand.as_bool() {
            return SmtExpr::of_bool(!value);
        }
        if self.op(operand) == Op::Not {
            return self.args(operand)[0];
        }
        self.node(Op::Not, &[operand], Sort::BOOL)
    }

    pub fn and(&mut self, left: SmtExpr, right: SmtExpr) -> SmtExpr {
        self.connect(Op::And, SmtExpr::FALSE, left, right)
    }

    pub fn or(&mut self, left: SmtExpr, right: SmtExpr) -> SmtExpr {
        self.connect(Op::Or, SmtExpr::TRUE, left, right)
    }

    /// `absorbing` is the operand that decides the result by itself: `false` for `&&`, and `true` for `||`.
    fn connect(&mut self, op: Op, absorbing: SmtExpr, left: SmtExpr, right: SmtExpr) -> SmtExpr {
        let negates = |one: SmtExpr, other| self.op(one) == Op::Not && self.args(one)[0] == other;
        if left == absorbing || right == absorbing || negates(left, right) || negates(right, left) {
            absorbing
        } else if left.as_bool().is_some() || left == right {
            right
        } else if right.as_bool().is_some() {
            left
        } else {
            self.node(op, &[left, right], Sort::BOOL)
        }
    }

    pub fn all(&mut self, operands: impl IntoIterator<Item = SmtExpr>) -> SmtExpr {
        operands.into_iter().fold(SmtExpr::TRUE, |all, operand| self.and(all, operand))
    }

    pub fn any(&mut self, operands: impl IntoIterator<Item = SmtExpr>) -> SmtExpr {
        operands.into_iter().fold(SmtExpr::FALSE, |any, operand| self.or(any, operand))
    }

    pub fn implies(&mut self, premise: SmtExpr, conclusion: SmtExpr) -> SmtExpr {
        let fails = self.not(premise);
        self.or(fails, conclusion)
    }

    /// Binds constants in `body`. The unit value stands for a variable of the unit sort, which needs no binder.
    pub fn for_all(&mut self, vars: &[SmtExpr], body: SmtExpr) -> SmtExpr {
        let mut args: Vec<SmtExpr> = vars.iter().copied().filter(|var| *var != SmtExpr::UNIT).collect();
        if args.is_empty() {
            return body;
        }
        args.push(body);
        self.node(Op::ForAll, &args, Sort::BOOL)
    }

    /// The condition and the two branches, if this is a conditional.
    pub fn as_conditional(&self, expr: SmtExpr) -> Option<[SmtExpr; 3]> {
        if self.op(expr) == Op::If { self.args(expr).try_into().ok() } else { None }
    }

    pub fn conditional(&mut self, condition: SmtExpr, then: SmtExpr, otherwise: SmtExpr) -> SmtExpr {
        if let Some(holds) = condition.as_bool() {
            return if holds { then } else { otherwise };
        }
        if then == otherwise {
            return then;
        }
        if self.op(condition) == Op::Not {
            return self.conditional(self.args(condition)[0], otherwise, then);
        }
        match (then.as_bool(), otherwise.as_bool()) {
            (Some(true), _) => return self.or(condition, otherwise),
            (_, Some(true)) => return self.implies(condition, then),
            (_, Some(false)) => return self.and(condition, then),
            (Some(false), _) => {
                let fails = self.not(condition);
                return self.and(fails, otherwise);
            }
            (None, None) => {}
        }
        let sort = self.sort(then);
        // A choice between two tuples is a tuple of choices, whose fields can then be read off.
        let both_are_built = self.op(then) == Op::Construct(0) && self.op(otherwise) == Op::Construct(0);
        if both_are_built && matches!(self.kind(then), SortKind::Tuple(_) | SortKind::Array(_)) {
            let mut fields = Vec::new();
            for (then, otherwise) in self.paired_args(then, otherwise) {
                fields.push(self.conditional(condition, then, otherwise));
            }
            return self.construct(sort, 0, &fields);
        }
        if sort == Sort::INT
            && let Some(sum) = self.conditional_offset(condition, then, otherwise)
        {
            return sum;
        }
        self.node(Op::If, &[condition, then, otherwise], sort)
    }

    pub fn equal(&mut self, left: SmtExpr, right: SmtExpr) -> SmtExpr {
        if left == right || self.sort(left) == Sort::UNIT {
            return SmtExpr::TRUE;
        }
        // With the older side first, `a == b` and `b == a` are one formula, and `true` or `false` is on the left.
        let (left, right) = (left.min(right), left.max(right));
        if self.is_literal(left) && self.is_literal(right) {
            return SmtExpr::FALSE;
        }
        if let Some(value) = left.as_bool() {
            return if value { right } else { self.not(right) };
        }
        if let Some(same) = self.equal_constructed(left, right) {
            return same;
        }
        if self.sort(left) == Sort::INT {
            return self.equal_integers(left, right);
        }
        self.node(Op::Equal, &[left, right], Sort::BOOL)
    }

    /// As [`Formulas::equal`], but with an implication for each case if `value` is a long match whose cases exclude one
    /// another. In a chain of conditionals, Z3 has to rule out all the earlier cases before it can use one.
    pub fn equal_by_cases(&mut self, subject: SmtExpr, value: SmtExpr) -> SmtExpr {
        let mut cases = Vec::new();
        let mut matched = None;
        let mut alternatives = FxHashSet::default();
        let mut rest = value;
        while let Some([test, then, otherwise]) = self.as_conditional(rest)
            && let Some((tested, alternative)) = self.as_case_test(test)
            && *matched.get_or_insert(tested) == tested
            && alternatives.insert(alternative)
        {
            cases.push((test, then));
            rest = otherwise;
        }
        if cases.len() < tuning::FEWEST_CASES_EQUATED_SINGLY {
            return self.equal(subject, value);
        }
        let is_some_case = self.any(cases.iter().map(|(test, _)| *test));
        let is_rest = self.equal(subject, rest);
        let mut equation = self.or(is_some_case, is_rest);
        for (test, then) in cases {
            let is_then = self.equal(subject, then);
            let in_case = self.implies(test, is_then);
            equation = self.and(equation, in_case);
        }
        equation
    }

    /// For a test of a value for one constructor or one literal: that value, and which alternative it is tested for.
    fn as_case_test(&self, test: SmtExpr) -> Option<(SmtExpr, Op)> {
        match (self.op(test), self.args(test)) {
            (constructor @ Op::Is(_), &[value]) => Some((value, constructor)),
            (Op::Equal, &[literal, value] | &[value, literal]) if self.is_literal(literal) => {
                Some((value, self.op(literal)))
            }
            _ => None,
        }
    }

    /// A simpler form of an equation, if the constructors on its sides allow one.
    fn equal_constructed(&mut self, left: SmtExpr, right: SmtExpr) -> Option<SmtExpr> {
        if let (Some(one), Some(other)) = (self.constructor_of(left), self.constructor_of(right)) {
            if one != other {
                return Some(SmtExpr::FALSE);
            }
            // Arrays stay whole, since the encoder looks for equations between them.
            if !matches!(self.kind(left), SortKind::Array(_)) && self.have_few_paired_fields(left, right) {
                let mut equations = Vec::new();
                for (left, right) in self.paired_args(left, right) {
                    equations.push(self.equal(left, right));
                }
                return Some(self.all(equations));
            }
        }
        // `l == Nil()` is the test `l is Nil`.
        for (built, other) in [(left, right), (right, left)] {
            if let Some(constructor) = self.constructor_of(built)
                && self.args(built).is_empty()
            {
                return Some(self.is(other, constructor));
            }
        }
        None
    }

    /// Whether comparing two values field by field ends soon. It may not, if they share their parts.
    fn have_few_paired_fields(&self, left: SmtExpr, right: SmtExpr) -> bool {
        let mut open = vec![(left, right)];
        for _ in 0..tuning::MOST_COMPARED_FIELDS {
            let Some((left, right)) = open.pop() else { return true };
            if left != right && matches!(self.op(left), Op::Construct(_)) && self.op(left) == self.op(right) {
                open.extend(self.paired_args(left, right));
            }
        }
        false
    }
}
