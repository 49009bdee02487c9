//! Primitives on Booleans, numbers and strings, and the demands of all primitives. Arithmetic is the JVM's.

use ferritic_systemfr::syntax::{Arithmetic, BitsType, Demand, Literal, Primitive, Shift, Term, Type};
use num_bigint::BigInt;
use num_traits::Signed;

use super::closures::Env;
use super::{Encoded, Encoder, Stop};
use crate::error::Unsupported;
use crate::formula::{Expr, Op, Sort, SortKind, range};

const DEEPEST_COMPARED_FIELD: u32 = 6;

/// Whether the second operand may go unevaluated.
pub fn is_lazy(primitive: Primitive) -> bool {
    matches!(primitive, Primitive::And | Primitive::Or)
}

impl Encoder<'_> {
    pub(super) fn primitive(
        &mut self,
        primitive: Primitive,
        types: &[Type],
        operands: &[Term],
        env: &mut Env,
    ) -> Encoded {
        use Primitive as P;
        match primitive {
            P::And => {
                let left = self.term(&operands[0], env)?;
                return self.and_then(left, |this| this.term(&operands[1], env));
            }
            P::Or => {
                let left = self.term(&operands[0], env)?;
                return self.branch(left, env, |_, _| Ok(Expr::TRUE), |this, env| this.term(&operands[1], env));
            }
            P::Reveal => return self.reveal(&operands[0], env),
            P::Assume => return self.assume_term(&operands[0], env).map(|()| Expr::UNIT),
            _ => {}
        }
        let args = self.terms(operands, env)?;
        for demand in primitive.demands() {
            let met = self.demand(demand, &args)?;
            self.assume(met)?;
        }
        let types: Vec<Sort> = types.iter().map(|ty| self.sort_of(ty, env)).collect();
        self.operate(primitive, &types, args)
    }

    /// The value of a primitive that evaluates all its operands, given that its demands are met.
    pub(super) fn operate(&mut self, primitive: Primitive, types: &[Sort], args: Vec<Expr>) -> Encoded {
        use Primitive as P;
        let sort = self.primitive_sort(primitive, types, |this| Ok(this.formulas.sort(args[0])))?;
        let formulas = &mut self.formulas;
        Ok(match primitive {
            P::Not => formulas.not(args[0]),
            P::Equal => self.equal(args[0], args[1])?,
            P::Less => formulas.less(args[0], args[1]),
            P::LessEqual => formulas.less_equal(args[0], args[1]),
            P::Arithmetic(operation, _) => self.arithmetic(operation, &args),
            P::BitAnd => formulas.bitwise(Op::BitAnd, args[0], args[1]),
            P::BitOr => formulas.bitwise(Op::BitOr, args[0], args[1]),
            P::BitXor => formulas.bitwise(Op::BitXor, args[0], args[1]),
            P::BitNot => formulas.node(Op::BitNot, &args, sort),
            P::Shift(direction, _) => self.shift(direction, args[0], args[1]),
            P::ToBits(..) | P::ToInt | P::ToReal => formulas.convert(args[0], sort),
            P::Float(operation) => {
                formulas.on_floats(operation, args, sort).ok_or(Stop::Unsupported(Unsupported::FloatRemainder))?
            }
            P::Meets(demand) => self.demand(demand, &args)?,
            P::Concatenate => match (formulas.as_literal(args[0]), formulas.as_literal(args[1])) {
                (Some(Literal::String(left)), Some(Literal::String(right))) if left.len() + right.len() < 1 << 16 => {
                    formulas.literal(Literal::String([&left[..], right].concat().into()))
                }
                _ => formulas.node(Op::Concatenate, &args, sort),
            },
            P::StringLength => formulas.node(Op::Length, &args, sort),
            P::Substring => {
                let length = formulas.subtract(args[2], args[1]);
                formulas.node(Op::Substring, &[args[0], args[1], length], sort)
            }
            _ => self.collection(primitive, &args, sort)?,
        })
    }

    pub(super) fn equal(&mut self, left: Expr, right: Expr) -> Encoded {
        let (left, right) = self.unify(left, right);
        let same = self.formulas.equal(left, right);
        self.explain_difference(same, DEEPEST_COMPARED_FIELD)?;
        Ok(same)
    }

    /// Says what it takes for each equation between collections in this conjunction to be false.
    fn explain_difference(&mut self, equations: Expr, depth: u32) -> Encoded<()> {
        match (self.formulas.op(equations), self.formulas.args(equations)) {
            (Op::And, &[left, right]) if depth > 0 => {
                self.explain_difference(left, depth - 1).and_then(|()| self.explain_difference(right, depth - 1))
            }
            (Op::Equal, &[left, right])
                if self.probe.is_none() && self.formulas.sorts.is_collection(self.formulas.sort(left)) =>
            {
                let differ = self.formulas.not(equations);
                self.under(differ, |this| this.distinguish(left, right, equations)).map(drop)
            }
            _ => Ok(()),
        }
    }

    fn bits_of(&self, value: Expr) -> BitsType {
        self.formulas.bits(self.formulas.sort(value)).expect("the checker admits only bit-vectors here")
    }

    fn arithmetic(&mut self, operation: Arithmetic, args: &[Expr]) -> Expr {
        let op = match operation {
            Arithmetic::Add => return self.formulas.add(args[0], args[1]),
            Arithmetic::Subtract => return self.formulas.subtract(args[0], args[1]),
            Arithmetic::Multiply => return self.formulas.multiply(args[0], args[1]),
            Arithmetic::Negate => return self.formulas.negate(args[0]),
            Arithmetic::Modulo => return self.formulas.divide(Op::Modulo, args[0], args[1]),
            Arithmetic::Divide => Op::Divide,
            Arithmetic::Remainder if self.formulas.sort(args[0]) == Sort::INT => Op::Modulo,
            Arithmetic::Remainder => Op::Remainder,
        };
        let direct = self.formulas.divide(op, args[0], args[1]);
        if self.formulas.sort(direct) != Sort::INT {
            return direct;
        }
        // Euclid's division truncates if the dividend is not negative.
        let (natural, opposite) = (self.formulas.is_natural(args[0]), self.formulas.negate(args[0]));
        let (natural, mirrored) = (self.refine(natural), self.formulas.divide(op, opposite, args[1]));
        let mirrored = self.formulas.negate(mirrored);
        self.formulas.conditional(natural, direct, mirrored)
    }

    fn shift(&mut self, direction: Shift, value: Expr, count: Expr) -> Expr {
        let (sort, bits) = (self.formulas.sort(value), self.bits_of(value));
        let count = if bits.width.is_power_of_two() {
            let (count, mask) = (self.formulas.convert(count, sort), self.formulas.number(sort, bits.width - 1));
            self.formulas.bitwise(Op::BitAnd, count, mask)
        } else {
            let wide = self.widened(count);
            let width = self.formulas.number(self.formulas.sort(wide), bits.width);
            let count = self.formulas.divide(Op::Modulo, wide, width);
            self.formulas.convert(count, sort)
        };
        let op = match direction {
            Shift::Left => Op::ShiftLeft,
            Shift::Right if bits.signed => Op::ShiftRightSigned,
            Shift::Right | Shift::RightUnsigned => Op::ShiftRightUnsigned,
        };
        self.formulas.shift(op, value, count)
    }

    /// The same number, in a signed type that also holds any width.
    fn widened(&mut self, value: Expr) -> Expr {
        let width = self.bits_of(value).width.max(u32::BITS) + 1;
        let sort = self.formulas.sorts.intern(SortKind::Bits(BitsType { width, signed: true }));
        self.formulas.convert(value, sort)
    }

    /// `low <= value <= high`, where the bounds need not fit the value's type, though the range meets it.
    fn between(&mut self, low: BigInt, value: Expr, high: BigInt) -> Expr {
        let sort = self.formulas.sort(value);
        let limits = self.formulas.bits(sort).map(range);
        let mut within = Expr::TRUE;
        if limits.as_ref().is_none_or(|limits| low > limits.0) {
            let low = self.formulas.number(sort, low);
            within = self.formulas.less_equal(low, value);
        }
        if limits.is_none_or(|limits| high < limits.1) {
            let high = self.formulas.number(sort, high);
            let below = self.formulas.less_equal(value, high);
            within = self.formulas.and(within, below);
        }
        within
    }

    pub(super) fn demand(&mut self, demand: Demand, args: &[Expr]) -> Encoded {
        Ok(match demand {
            Demand::NonZeroDivisor => {
                let zero = self.formulas.number(self.formulas.sort(args[1]), 0);
                let is_zero = self.formulas.equal(args[1], zero);
                self.formulas.not(is_zero)
            }
            Demand::PositiveModulus => {
                let zero = self.formulas.number(self.formulas.sort(args[1]), 0);
                self.formulas.less(zero, args[1])
            }
            Demand::NoOverflow(_) if self.formulas.bits(self.formulas.sort(args[0])).is_none() => Expr::TRUE,
            Demand::NoOverflow(operation) => self.fits(operation, args),
            Demand::CountBelowWidth => self.between(BigInt::ZERO, args[1], (self.bits_of(args[0]).width - 1).into()),
            Demand::Representable(target) => {
                let (least, greatest) = range(target);
                self.between(least, args[0], greatest)
            }
            Demand::RangeInString => {
                let length = self.formulas.node(Op::Length, &args[..1], Sort::INT);
                let ordered = [
                    self.formulas.is_natural(args[1]),
                    self.formulas.less_equal(args[1], args[2]),
                    self.formulas.less_equal(args[2], length),
                ];
                self.formulas.all(ordered)
            }
            Demand::KeyPresent => self.collection(Primitive::MapContains, args, Sort::BOOL)?,
            Demand::NonNegativeLength => self.formulas.is_natural(args[0]),
            Demand::IndexInArray => self.is_index(args[0], args[1])?,
        })
    }

    /// Whether the exact result fits in the operands' type.
    fn fits(&mut self, operation: Arithmetic, args: &[Expr]) -> Expr {
        let (sort, bits) = (self.formulas.sort(args[0]), self.bits_of(args[0]));
        let (least, greatest) = range(bits);
        let (zero, last) = (self.formulas.number(sort, 0), args[args.len() - 1]);
        let constants = (self.formulas.as_integer(args[0]).cloned(), self.formulas.as_integer(last).cloned());
        match (operation, constants) {
            (Arithmetic::Remainder | Arithmetic::Modulo, _) => Expr::TRUE,
            (Arithmetic::Negate, _) => self.between(-greatest, args[0], -least),
            (Arithmetic::Add, (_, Some(added))) => self.between(least - &added, args[0], greatest - added),
            (Arithmetic::Add, (Some(added), _)) => self.between(least - &added, last, greatest - added),
            (Arithmetic::Subtract, (_, Some(taken))) => self.between(least + &taken, args[0], greatest + taken),
            (Arithmetic::Add | Arithmetic::Subtract, _) => {
                // Without wrapping, the result moves away from the first operand as the second one says.
                let result = self.arithmetic(operation, args);
                let (low, high) = if operation == Arithmetic::Add { (args[0], result) } else { (result, args[0]) };
                let ordered = self.formulas.less_equal(low, high);
                let natural = if bits.signed { self.formulas.less_equal(zero, last) } else { Expr::TRUE };
                self.formulas.equal(ordered, natural)
            }
            (Arithmetic::Multiply, (_, Some(factor))) if factor.is_positive() => {
                self.between(least / &factor, args[0], greatest / factor)
            }
            (Arithmetic::Multiply, (Some(factor), _)) if factor.is_positive() => {
                self.between(least / &factor, last, greatest / factor)
            }
            (Arithmetic::Multiply, _) => self.formulas.node(Op::ProductFits, args, Sort::BOOL),
            (Arithmetic::Divide, _) if !bits.signed => Expr::TRUE,
            (Arithmetic::Divide, _) => {
                let (least, minus_one) = (self.formulas.number(sort, least), self.formulas.number(sort, -1));
                let (is_least, negates) = (self.formulas.equal(args[0], least), self.formulas.equal(last, minus_one));
                let overflows = self.formulas.and(is_least, negates);
                self.formulas.not(overflows)
            }
        }
    }
}
