//! Connectives, equality, constructors and tables.

use super::{Expr, Formulas, Op, Pointwise, Presence, Sort, SortKind};

impl Formulas<'_> {
    pub fn not(&mut self, operand: Expr) -> Expr {
        match (operand.as_bool(), self.op(operand)) {
            (Some(value), _) => Expr::of_bool(!value),
            (None, Op::Not) => self.args(operand)[0],
            _ => self.node(Op::Not, &[operand], Sort::BOOL),
        }
    }

    pub fn and(&mut self, left: Expr, right: Expr) -> Expr {
        self.connect(Op::And, Expr::FALSE, left, right)
    }

    pub fn or(&mut self, left: Expr, right: Expr) -> Expr {
        self.connect(Op::Or, Expr::TRUE, left, right)
    }

    fn connect(&mut self, op: Op, decisive: Expr, left: Expr, right: Expr) -> Expr {
        let negates = |one: Expr, other| self.op(one) == Op::Not && self.args(one)[0] == other;
        if left == decisive || right == decisive || negates(left, right) || negates(right, left) {
            decisive
        } else if left.as_bool().is_some() || left == right {
            right
        } else if right.as_bool().is_some() {
            left
        } else {
            self.node(op, &[left, right], Sort::BOOL)
        }
    }

    pub fn all(&mut self, operands: impl IntoIterator<Item = Expr>) -> Expr {
        operands.into_iter().fold(Expr::TRUE, |all, operand| self.and(all, operand))
    }

    pub fn any(&mut self, operands: impl IntoIterator<Item = Expr>) -> Expr {
        operands.into_iter().fold(Expr::FALSE, |any, operand| self.or(any, operand))
    }

    pub fn implies(&mut self, premise: Expr, conclusion: Expr) -> Expr {
        let fails = self.not(premise);
        self.or(fails, conclusion)
    }

    pub fn conditional(&mut self, condition: Expr, then: Expr, otherwise: Expr) -> Expr {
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
        let both_built = self.op(then) == Op::Construct(0) && self.op(otherwise) == Op::Construct(0);
        if both_built && matches!(self.kind(then), SortKind::Tuple(_) | SortKind::Array(_)) {
            let pairs = self.paired_args(then, otherwise);
            let fields: Vec<Expr> = pairs.into_iter().map(|(a, b)| self.conditional(condition, a, b)).collect();
            return self.construct(sort, 0, &fields);
        }
        if sort == Sort::INT
            && let Some(sum) = self.conditional_offset(condition, then, otherwise)
        {
            return sum;
        }
        self.node(Op::If, &[condition, then, otherwise], sort)
    }

    pub fn paired_args(&self, left: Expr, right: Expr) -> Vec<(Expr, Expr)> {
        self.args(left).iter().copied().zip(self.args(right).iter().copied()).collect()
    }

    pub fn equal(&mut self, left: Expr, right: Expr) -> Expr {
        if left == right || self.sort(left) == Sort::UNIT {
            return Expr::TRUE;
        }
        let (left, right) = (left.min(right), left.max(right));
        match (self.op(left), self.op(right)) {
            (Op::Literal(_), Op::Literal(_)) => Expr::FALSE,
            _ if left == Expr::TRUE => right,
            _ if left == Expr::FALSE => self.not(right),
            (Op::Construct(one), Op::Construct(other)) if one != other => Expr::FALSE,
            (Op::Construct(_), Op::Construct(_))
                if !matches!(self.kind(left), SortKind::Array(_)) && self.are_shallow(left, right) =>
            {
                let pairs = self.paired_args(left, right);
                let equalities: Vec<Expr> = pairs.into_iter().map(|(a, b)| self.equal(a, b)).collect();
                self.all(equalities)
            }
            (Op::Construct(constructor), _) if self.args(left).is_empty() => self.is(right, constructor as usize),
            (_, Op::Construct(constructor)) if self.args(right).is_empty() => self.is(left, constructor as usize),
            _ if self.sort(left) == Sort::INT => self.equal_integers(left, right),
            _ => self.node(Op::Equal, &[left, right], Sort::BOOL),
        }
    }

    /// Whether comparing field by field stays small, which sharing may prevent.
    fn are_shallow(&self, left: Expr, right: Expr) -> bool {
        let mut open = vec![(left, right)];
        for _ in 0..256 {
            let Some((left, right)) = open.pop() else { return true };
            if left != right && matches!(self.op(left), Op::Construct(_)) && self.op(left) == self.op(right) {
                open.extend(self.paired_args(left, right));
            }
        }
        false
    }

    pub fn construct(&mut self, sort: Sort, constructor: usize, fields: &[Expr]) -> Expr {
        let op = Op::Construct(constructor as u32);
        if let Some(&whole) = fields.first().and_then(|first| self.args(*first).first()) {
            let selects = |(at, field): (usize, &Expr)| {
                self.op(*field) == Op::Field(constructor as u32, at as u32) && self.args(*field)[0] == whole
            };
            if self.sort(whole) == sort
                && fields.iter().enumerate().all(selects)
                && self.sorts.variants(sort).len() == 1
            {
                return whole;
            }
        }
        self.node(op, fields, sort)
    }

    pub fn is(&mut self, value: Expr, constructor: usize) -> Expr {
        if let Op::Construct(built) = self.op(value) {
            return Expr::of_bool(built as usize == constructor);
        }
        let variants = self.sorts.variants(self.sort(value));
        if variants[constructor].presence == Presence::Absent {
            return Expr::FALSE;
        }
        let mut others =
            (0..variants.len()).filter(|at| *at != constructor && variants[*at].presence != Presence::Absent);
        match (others.next(), others.next()) {
            (None, _) => Expr::TRUE,
            (Some(other), None) if other < constructor => {
                let is_other = self.is(value, other);
                self.not(is_other)
            }
            _ => self.inspect(Op::Is(constructor as u32), value, Sort::BOOL, |this, part| this.is(part, constructor)),
        }
    }

    pub fn field(&mut self, value: Expr, constructor: usize, field: usize) -> Expr {
        if self.op(value) == Op::Construct(constructor as u32) {
            return self.args(value)[field];
        }
        let sort = self.sorts.variants(self.sort(value))[constructor].fields[field];
        if sort == Sort::UNIT {
            return Expr::UNIT;
        }
        if let (Op::If, &[_, then, otherwise]) = (self.op(value), self.args(value)) {
            // The field is asked for only where the constructor is right.
            for (wrong, right) in [(then, otherwise), (otherwise, then)] {
                if matches!(self.op(wrong), Op::Construct(built) if built as usize != constructor) {
                    return self.field(right, constructor, field);
                }
            }
        }
        let op = Op::Field(constructor as u32, field as u32);
        self.inspect(op, value, sort, |this, part| this.field(part, constructor, field))
    }

    /// Applies a test or a selection, inside a conditional if that is likely to meet a constructor.
    fn inspect(&mut self, op: Op, value: Expr, sort: Sort, again: impl Fn(&mut Self, Expr) -> Expr) -> Expr {
        let promising = |part| matches!(self.op(part), Op::Construct(_) | Op::If);
        match (self.op(value), self.args(value)) {
            (Op::If, &[condition, then, otherwise]) if promising(then) || promising(otherwise) => {
                if let Some(known) = self.distributed.get(&(op, value)) {
                    return *known;
                }
                let (then, otherwise) = (again(self, then), again(self, otherwise));
                let result = self.conditional(condition, then, otherwise);
                self.distributed.insert((op, value), result);
                result
            }
            _ => self.node(op, &[value], sort),
        }
    }

    pub fn select(&mut self, mut table: Expr, key: Expr) -> Expr {
        loop {
            match (self.op(table), self.args(table)) {
                (Op::Everywhere, &[entry]) => return entry,
                (Op::Store, &[_, at, entry]) if at == key => return entry,
                (Op::Store, &[before, at, _]) if self.as_literal(at).and(self.as_literal(key)).is_some() => {
                    table = before;
                }
                _ => break,
            }
        }
        let (_, entry) = self.sorts.table(self.sort(table)).expect("only tables are read");
        self.node(Op::Select, &[table, key], entry)
    }

    pub fn store(&mut self, table: Expr, key: Expr, entry: Expr) -> Expr {
        self.node(Op::Store, &[table, key, entry], self.sort(table))
    }

    /// The empty set, bag or map.
    pub fn empty(&mut self, sort: Sort) -> Expr {
        let nothing = match *self.sorts.kind(sort) {
            SortKind::Map(_, entry) => self.construct(entry, 0, &[Expr::UNIT]),
            SortKind::Bag(_) => self.number(Sort::INT, 0),
            _ => Expr::FALSE,
        };
        self.node(Op::Everywhere, &[nothing], sort)
    }

    pub fn pointwise(&mut self, operation: Pointwise, left: Expr, right: Expr) -> Expr {
        let sort = self.sort(left);
        let empty = self.empty(sort);
        let is_set = matches!(self.kind(left), SortKind::Set(_));
        match operation {
            Pointwise::Union if left == empty || (is_set && left == right) => return right,
            Pointwise::Union | Pointwise::Difference if right == empty => return left,
            Pointwise::Intersection if left == right => return left,
            Pointwise::Intersection if left == empty || right == empty => return empty,
            Pointwise::Difference if left == empty || left == right => return empty,
            Pointwise::Union if is_set => {
                for (single, rest) in [(left, right), (right, left)] {
                    if self.op(single) == Op::Store
                        && self.args(single)[0] == empty
                        && self.args(single)[2] == Expr::TRUE
                    {
                        return self.store(rest, self.args(single)[1], Expr::TRUE);
                    }
                }
            }
            _ => {}
        }
        self.node(Op::Pointwise(operation), &[left, right], sort)
    }
}
