//! Numbers. Sums and integer comparisons have a normal form, so that `n + 1 - 1` is `n` and `n > 0` is `n >= 1`.

use ferritic_systemfr::eval;
use ferritic_systemfr::syntax::{BitsType, FloatOp, Literal};
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use rustc_hash::FxHashMap;

use super::{Expr, Formulas, Op, Sort, SortKind};

/// Longer sums are left as they are, so that building one term by term takes linear time.
const LONGEST_NORMAL_SUM: usize = 24;

const LONGEST_COMPARED_SUM: usize = 20_000;

/// Constants beyond this are not multiplied out, since repeated squaring would exhaust memory.
const LARGEST_FOLDED_BITS: u64 = 1 << 14;

/// A constant plus multiples of other expressions, which are sorted and distinct.
#[derive(Default)]
struct Linear {
    terms: Vec<(Expr, BigInt)>,
    constant: BigInt,
}

/// The least and the greatest value.
pub fn range(bits: BitsType) -> (BigInt, BigInt) {
    let count = BigInt::one() << (bits.width - u32::from(bits.signed));
    (if bits.signed { -&count } else { BigInt::ZERO }, count - 1)
}

impl Formulas<'_> {
    pub fn bits(&self, sort: Sort) -> Option<BitsType> {
        match self.sorts.kind(sort) {
            SortKind::Bits(bits) => Some(*bits),
            _ => None,
        }
    }

    pub fn number(&mut self, sort: Sort, value: impl Into<BigInt>) -> Expr {
        let value = value.into();
        self.literal(match self.sorts.kind(sort) {
            SortKind::Bits(bits) => Literal::Bits(*bits, bits.wrap(&value)),
            SortKind::Real => Literal::Real(BigRational::from(value)),
            _ => Literal::Int(value),
        })
    }

    pub fn as_integer(&self, expr: Expr) -> Option<&BigInt> {
        match self.as_literal(expr)? {
            Literal::Int(value) | Literal::Bits(_, value) => Some(value),
            Literal::Real(value) if value.is_integer() => Some(value.numer()),
            _ => None,
        }
    }

    /// Adds `factor * expr` to `sum`.
    fn accumulate(&self, sum: &mut Linear, expr: Expr, factor: &BigInt) {
        let args = self.args(expr);
        if let Some(value) = self.as_integer(expr) {
            sum.constant += value * factor;
        } else if self.op(expr) == Op::Add
            && args.iter().filter(|arg| self.as_literal(**arg).is_none()).count() <= LONGEST_NORMAL_SUM
        {
            args.iter().for_each(|arg| self.accumulate(sum, *arg, factor));
        } else if let (Op::Multiply, Some(scale)) = (self.op(expr), args.first().and_then(|arg| self.as_integer(*arg)))
        {
            self.accumulate(sum, args[1], &(scale * factor));
        } else {
            match sum.terms.binary_search_by_key(&expr, |term| term.0) {
                Ok(at) => sum.terms[at].1 += factor,
                Err(at) => sum.terms.insert(at, (expr, factor.clone())),
            }
        }
    }

    fn linear(&self, parts: &[(Expr, BigInt)]) -> Linear {
        let mut sum = Linear::default();
        parts.iter().for_each(|(expr, factor)| self.accumulate(&mut sum, *expr, factor));
        if let Some(bits) = self.bits(self.sort(parts[0].0)) {
            sum.terms.iter_mut().for_each(|term| term.1 = bits.wrap(&term.1));
            sum.constant = bits.wrap(&sum.constant);
        }
        sum.terms.retain(|term| !term.1.is_zero());
        sum
    }

    fn sum(&mut self, sort: Sort, sum: Linear) -> Expr {
        let mut args = Vec::with_capacity(sum.terms.len() + 1);
        for (expr, factor) in sum.terms {
            args.push(if factor.is_one() {
                expr
            } else {
                let factor = self.number(sort, factor);
                self.node(Op::Multiply, &[factor, expr], sort)
            });
        }
        if args.is_empty() || !sum.constant.is_zero() {
            args.push(self.number(sort, sum.constant));
        }
        if let [only] = args[..] { only } else { self.node(Op::Add, &args, sort) }
    }

    fn combine(&mut self, parts: &[(Expr, BigInt)]) -> Expr {
        self.sum(self.sort(parts[0].0), self.linear(parts))
    }

    pub fn add(&mut self, left: Expr, right: Expr) -> Expr {
        self.combine(&[(left, BigInt::one()), (right, BigInt::one())])
    }

    pub fn subtract(&mut self, left: Expr, right: Expr) -> Expr {
        self.combine(&[(left, BigInt::one()), (right, -BigInt::one())])
    }

    pub fn negate(&mut self, operand: Expr) -> Expr {
        self.combine(&[(operand, -BigInt::one())])
    }

    /// Takes out what two branches share, if they differ by a constant, so that a run of conditionals is a flat sum.
    pub(super) fn conditional_offset(&mut self, condition: Expr, then: Expr, otherwise: Expr) -> Option<Expr> {
        let [then, otherwise] = [then, otherwise].map(|branch| self.linear(&[(branch, BigInt::one())]));
        (!then.terms.is_empty() && then.terms == otherwise.terms).then_some(())?;
        let [first, second] = [then.constant, otherwise.constant].map(|offset| self.number(Sort::INT, offset));
        let offset = self.conditional(condition, first, second);
        let shared = self.sum(Sort::INT, Linear { terms: then.terms, constant: BigInt::ZERO });
        Some(self.add(shared, offset))
    }

    /// The least value that the form of `factor * expr` allows.
    fn least(&self, expr: Expr, factor: &BigInt) -> Option<BigInt> {
        match (self.op(expr), self.args(expr)) {
            (Op::Size(_) | Op::Absolute, _) => factor.is_positive().then_some(BigInt::ZERO),
            (Op::If, &[_, then, otherwise]) => {
                Some((self.as_integer(then)? * factor).min(self.as_integer(otherwise)? * factor))
            }
            _ => None,
        }
    }

    /// Whether `left <= right` by the form of its parts alone, looking into sums of any length.
    fn is_plainly_at_most(&self, left: Expr, right: Expr) -> bool {
        let (mut open, mut factors) =
            (vec![(-BigInt::one(), left), (BigInt::one(), right)], FxHashMap::<Expr, BigInt>::default());
        let mut least = BigInt::ZERO;
        for _ in 0..LONGEST_COMPARED_SUM {
            let Some((factor, expr)) = open.pop() else {
                let parts =
                    factors.iter().filter(|part| !part.1.is_zero()).map(|(expr, factor)| self.least(*expr, factor));
                return parts.sum::<Option<BigInt>>().is_some_and(|parts| !(least + parts).is_negative());
            };
            match (self.as_integer(expr), self.multiples(expr)) {
                (Some(constant), _) => least += constant * factor,
                (_, Some(parts)) => open.extend(parts.into_iter().map(|(inner, part)| (inner * &factor, part))),
                (None, None) => *factors.entry(expr).or_default() += factor,
            }
        }
        false
    }

    pub fn multiply(&mut self, left: Expr, right: Expr) -> Expr {
        let factor = |expr| self.as_integer(expr).filter(|value| value.bits() < LARGEST_FOLDED_BITS).cloned();
        match (factor(left), factor(right)) {
            (Some(factor), _) => self.combine(&[(right, factor)]),
            (_, Some(factor)) => self.combine(&[(left, factor)]),
            _ => {
                // A sum of one term hides a huge constant from `accumulate`.
                let mut args = [left.min(right), left.max(right)];
                if self.as_integer(args[0]).is_some() {
                    args[0] = self.node(Op::Add, &[args[0]], self.sort(left));
                }
                self.node(Op::Multiply, &args, self.sort(left))
            }
        }
    }

    /// [`Op::Divide`], [`Op::Modulo`] or [`Op::Remainder`].
    pub fn divide(&mut self, op: Op, left: Expr, right: Expr) -> Expr {
        let sort = self.sort(left);
        if let (Some(dividend), Some(divisor)) = (self.as_integer(left), self.as_integer(right))
            && divisor.is_positive()
            && *self.kind(left) != SortKind::Real
        {
            let value = match op {
                Op::Divide if sort == Sort::INT => dividend.div_floor(divisor),
                Op::Divide => dividend / divisor,
                Op::Modulo => dividend.mod_floor(divisor),
                _ => dividend % divisor,
            };
            return self.number(sort, value);
        }
        self.node(op, &[left, right], sort)
    }

    /// [`Op::BitAnd`], [`Op::BitOr`] or [`Op::BitXor`]. A constant goes last.
    pub fn bitwise(&mut self, op: Op, left: Expr, right: Expr) -> Expr {
        let value = match (op, self.as_integer(left), self.as_integer(right)) {
            (Op::BitAnd, Some(left), Some(right)) => left & right,
            (Op::BitOr, Some(left), Some(right)) => left | right,
            (_, Some(left), Some(right)) => left ^ right,
            (_, Some(_), None) => return self.node(op, &[right, left], self.sort(left)),
            (_, None, _) => return self.node(op, &[left, right], self.sort(left)),
        };
        self.number(self.sort(left), value)
    }

    /// A count that is known must be below the width.
    pub fn shift(&mut self, op: Op, value: Expr, count: Expr) -> Expr {
        let (sort, known) = (self.sort(value), self.as_integer(count).and_then(|count| u32::try_from(count).ok()));
        match (op, self.as_integer(value), known, self.bits(sort)) {
            (_, _, Some(0), _) => value,
            (Op::ShiftLeft, Some(number), Some(count), _) => self.number(sort, number << count),
            (Op::ShiftRightSigned, Some(number), Some(count), _) => self.number(sort, number >> count),
            (_, Some(number), Some(count), Some(bits)) => {
                self.number(sort, BitsType { signed: false, ..bits }.wrap(number) >> count)
            }
            _ => self.node(op, &[value, count], sort),
        }
    }

    /// The parts of a sum or a multiple, each with its factor.
    pub fn multiples(&self, expr: Expr) -> Option<Vec<(BigInt, Expr)>> {
        let multiple = |expr| match (self.op(expr), self.args(expr)) {
            (Op::Multiply, &[factor, part]) => Some((self.as_integer(factor)?.clone(), part)),
            _ => None,
        };
        match self.op(expr) {
            Op::Add => {
                Some(self.args(expr).iter().map(|arg| multiple(*arg).unwrap_or((BigInt::one(), *arg))).collect())
            }
            _ => multiple(expr).map(|only| vec![only]),
        }
    }

    pub fn integer_literals(&self) -> Vec<BigInt> {
        self.since(0).filter_map(|expr| self.as_integer(expr).cloned()).collect()
    }

    pub fn absolute(&mut self, operand: Expr) -> Expr {
        match self.as_integer(operand) {
            Some(value) => self.number(Sort::INT, value.abs()),
            None => self.node(Op::Absolute, &[operand], Sort::INT),
        }
    }

    /// Keeps the number, modulo the width if the target has one.
    pub fn convert(&mut self, operand: Expr, target: Sort) -> Expr {
        match self.as_integer(operand) {
            Some(value) => self.number(target, value.clone()),
            None if self.sort(operand) == target => operand,
            None => self.node(Op::Convert, &[operand], target),
        }
    }

    /// `None` for a remainder of unknown numbers: Z3 has only another one, whose circuit for doubles fills the memory.
    pub fn on_floats(&mut self, operation: FloatOp, mut args: Vec<Expr>, sort: Sort) -> Option<Expr> {
        let literals: Option<Vec<&Literal>> = args.iter().map(|arg| self.as_literal(*arg)).collect();
        if let Some(result) = literals.and_then(|literals| eval::on_floats(operation, &literals)) {
            return Some(self.literal(result));
        }
        // Only the zeros and NaN compare otherwise than as values, and an equation of values is far easier to use.
        let is_ordinary =
            |arg: &Expr| matches!(self.as_literal(*arg), Some(Literal::Float(it)) if it.value().abs() > 0.0);
        if operation == FloatOp::Equal && args.iter().any(is_ordinary) {
            return Some(self.equal(args[0], args[1]));
        }
        if matches!(operation, FloatOp::Add | FloatOp::Multiply | FloatOp::Equal) {
            args.sort();
        }
        (operation != FloatOp::Remainder).then(|| self.node(Op::Float(operation), &args, sort))
    }

    pub fn less(&mut self, left: Expr, right: Expr) -> Expr {
        let at_least = self.less_equal(right, left);
        self.not(at_least)
    }

    pub fn less_equal(&mut self, left: Expr, right: Expr) -> Expr {
        if let (Some(left), Some(right)) = (self.as_integer(left), self.as_integer(right)) {
            return Expr::of_bool(left <= right);
        }
        if left == right {
            return Expr::TRUE;
        }
        if self.sort(left) != Sort::INT {
            return self.node(Op::LessEqual, &[left, right], Sort::BOOL);
        }
        let (sum, bound, flipped) = self.compare(left, right);
        // Flipped, the comparison is `sum >= bound`.
        let bound = if flipped { bound - 1 } else { bound };
        let at_most = if sum.terms.is_empty() {
            Expr::of_bool(!bound.is_negative())
        } else {
            let may_be_plain =
                sum.terms.iter().any(|term| matches!(self.op(term.0), Op::Size(_) | Op::Absolute | Op::If | Op::Add));
            let (above, args) = (&bound + 1, [self.sum(Sort::INT, sum), self.number(Sort::INT, bound)]);
            let above = self.number(Sort::INT, above);
            match may_be_plain {
                true if self.is_plainly_at_most(above, args[0]) => Expr::FALSE,
                true if self.is_plainly_at_most(args[0], args[1]) => Expr::TRUE,
                _ => self.node(Op::LessEqual, &args, Sort::BOOL),
            }
        };
        if flipped { self.not(at_most) } else { at_most }
    }

    pub(super) fn equal_integers(&mut self, left: Expr, right: Expr) -> Expr {
        let (sum, bound, _) = self.compare(left, right);
        let args = match sum.terms.len() {
            0 => return Expr::of_bool(bound.is_zero()),
            1 => [self.sum(Sort::INT, sum), self.number(Sort::INT, bound)],
            _ => [left, right],
        };
        self.node(Op::Equal, &args, Sort::BOOL)
    }

    /// Moves the constants to the right and the rest to the left, and negates both sides if need be, so that the
    /// first factor is positive.
    fn compare(&self, left: Expr, right: Expr) -> (Linear, BigInt, bool) {
        let mut sum = self.linear(&[(left, BigInt::one()), (right, -BigInt::one())]);
        let constant = std::mem::take(&mut sum.constant);
        if sum.terms.first().is_some_and(|term| term.1.is_negative()) {
            sum.terms.iter_mut().for_each(|term| term.1 = -&term.1);
            return (sum, constant, true);
        }
        (sum, -constant, false)
    }

    /// `low <= value < high`
    pub fn in_range(&mut self, low: Expr, value: Expr, high: Expr) -> Expr {
        let (above, below) = (self.less_equal(low, value), self.less(value, high));
        self.and(above, below)
    }

    pub fn is_natural(&mut self, value: Expr) -> Expr {
        let zero = self.number(self.sort(value), 0);
        self.less_equal(zero, value)
    }
}
