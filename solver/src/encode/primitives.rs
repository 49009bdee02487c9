//! Encodes the primitives on Booleans, numbers and strings. Their meaning is the JVM's, which differs from SMT-LIB's:
//! a division rounds towards zero, and a shift takes its count modulo the width.

use ferritic_systemfr::syntax::{Arithmetic, BitsType, Literal, Primitive, Shift, Term, Type};

use super::env::SymbolicEnv;
use super::{Encoded, Encoder};
use crate::error::Inexpressible;
use crate::formula::{BitShift, Bitwise, Division, Op, SmtExpr, Sort, SortKind};
use crate::tuning;

impl Encoder<'_> {
    /// The value of a primitive that a run reaches here. The checker has shown that its demands are then met.
    pub(super) fn primitive(
        &mut self,
        primitive: Primitive,
        types: &[Type],
        operands: &[Term],
        env: &mut SymbolicEnv,
    ) -> Encoded {
        // These five look at their operands as terms, or leave one unevaluated. `strict_primitive` lists all the
        // others.
        if primitive == Primitive::And {
            let left = self.term(&operands[0], env)?;
            return self.and_then(left, |this| this.term(&operands[1], env));
        }
        if primitive == Primitive::Or {
            let left = self.term(&operands[0], env)?;
            return self.branch(left, env, |_, _| Ok(SmtExpr::TRUE), |this, env| this.term(&operands[1], env));
        }
        if primitive == Primitive::Reveal {
            return self.reveal(&operands[0], env);
        }
        if primitive == Primitive::Cast {
            return self.checked_cast(&operands[0], &types[0], env);
        }
        if primitive == Primitive::Assume {
            self.assume_true(&operands[0], env)?;
            return Ok(SmtExpr::UNIT);
        }
        let args = self.terms(operands, env)?;
        for demand in primitive.demands() {
            let is_met = self.demand(demand, &args)?;
            self.assume(is_met)?;
        }
        let type_args: Vec<Sort> = types.iter().map(|ty| self.sort_of(ty, env)).collect();
        self.strict_primitive(primitive, &type_args, args)
    }

    /// The value of a primitive that needs only the values of its operands, given that its demands are met.
    pub(super) fn strict_primitive(&mut self, primitive: Primitive, type_args: &[Sort], args: Vec<SmtExpr>) -> Encoded {
        use Primitive as P;
        let sort = self.primitive_sort(primitive, type_args, |this| Ok(this.formulas.sort(args[0])))?;
        let formulas = &mut self.formulas;
        Ok(match primitive {
            P::And | P::Or | P::Reveal | P::Assume | P::Cast => {
                unreachable!("{primitive:?} needs its operands as terms")
            }
            P::Not => formulas.not(args[0]),
            P::Equal => self.equal(args[0], args[1])?,
            P::Less => formulas.less(args[0], args[1]),
            P::LessEqual => formulas.less_equal(args[0], args[1]),
            P::Arithmetic(operation, _) => self.arithmetic(operation, &args),
            P::BitAnd => formulas.bitwise(Bitwise::And, args[0], args[1]),
            P::BitOr => formulas.bitwise(Bitwise::Or, args[0], args[1]),
            P::BitXor => formulas.bitwise(Bitwise::Xor, args[0], args[1]),
            P::BitNot => formulas.node(Op::BitNot, &args, sort),
            P::Shift(direction, _) => self.shift(direction, args[0], args[1]),
            P::ToBits(..) | P::ToInt | P::ToReal => formulas.convert(args[0], sort),
            P::Float(operation) => formulas.on_floats(operation, args, sort).ok_or(Inexpressible::FloatRemainder)?,
            P::Meets(demand) => self.demand(demand, &args)?,
            P::Concatenate => self.concatenate(args[0], args[1]),
            P::StringLength => formulas.node(Op::Length, &args, sort),
            P::StringCode => formulas.node(Op::ToCode, &args, sort),
            P::CharString => {
                let code = formulas.convert(args[0], Sort::INT);
                formulas.node(Op::FromCode, &[code], sort)
            }
            P::Substring => {
                let (string, from, until) = (args[0], args[1], args[2]);
                let length = formulas.subtract(until, from);
                formulas.node(Op::Substring, &[string, from, length], sort)
            }
            P::SetOf
            | P::SetAdd
            | P::SetRemove
            | P::SetContains
            | P::SetUnion
            | P::SetIntersection
            | P::SetDifference
            | P::Subset
            | P::EmptyBag
            | P::BagAdd
            | P::BagCount
            | P::BagUnion
            | P::BagIntersection
            | P::BagDifference
            | P::EmptyMap
            | P::MapUpdated
            | P::MapRemoved
            | P::MapContains
            | P::MapGet
            | P::MapUnion
            | P::ArrayOf
            | P::ArrayFill
            | P::ArrayLength
            | P::ArrayGet
            | P::ArrayUpdated => self.collection_primitive(primitive, &args, sort)?,
        })
    }

    /// Whether two values are equal. Collections among them get a key at which they differ if they do.
    pub(super) fn equal(&mut self, left: SmtExpr, right: SmtExpr) -> Encoded {
        let (left, right) = self.at_common_sort(left, right);
        let same = self.formulas.equal(left, right);
        if !self.is_dry_run() {
            self.witness_differences(same, tuning::DEEPEST_COMPARED_FIELD)?;
        }
        Ok(same)
    }

    /// Says what it takes for each equation between collections in this conjunction to be false.
    fn witness_differences(&mut self, equations: SmtExpr, depth: u32) -> Encoded<()> {
        let op = self.formulas.op(equations);
        let &[left, right] = self.formulas.args(equations) else { return Ok(()) };
        if op == Op::And && depth > 0 {
            self.witness_differences(left, depth - 1)?;
            self.witness_differences(right, depth - 1)?;
        } else if op == Op::Equal && self.formulas.sorts.is_collection(self.formulas.sort(left)) {
            let differ = self.formulas.not(equations);
            self.under(differ, |this| this.assume_collections_differ(left, right, equations))?;
        }
        Ok(())
    }

    fn concatenate(&mut self, left: SmtExpr, right: SmtExpr) -> SmtExpr {
        let formulas = &mut self.formulas;
        if let Some(Literal::String(left)) = formulas.as_literal(left)
            && let Some(Literal::String(right)) = formulas.as_literal(right)
            && left.len() + right.len() < tuning::LONGEST_FOLDED_STRING
        {
            return formulas.literal(Literal::String([&left[..], right].concat().into()));
        }
        formulas.node(Op::Concatenate, &[left, right], formulas.sort(left))
    }

    fn arithmetic(&mut self, operation: Arithmetic, args: &[SmtExpr]) -> SmtExpr {
        let is_unbounded = self.formulas.sort(args[0]) == Sort::INT;
        match operation {
            Arithmetic::Add => self.formulas.add(args[0], args[1]),
            Arithmetic::Subtract => self.formulas.subtract(args[0], args[1]),
            Arithmetic::Multiply => self.formulas.multiply(args[0], args[1]),
            Arithmetic::Negate => self.formulas.negate(args[0]),
            Arithmetic::Modulo => self.formulas.divide(Division::Modulo, args[0], args[1]),
            Arithmetic::Divide if is_unbounded => self.truncating(Division::Quotient, args[0], args[1]),
            Arithmetic::Divide => self.formulas.divide(Division::Quotient, args[0], args[1]),
            Arithmetic::Remainder if is_unbounded => self.truncating(Division::Modulo, args[0], args[1]),
            Arithmetic::Remainder => self.formulas.divide(Division::Remainder, args[0], args[1]),
        }
    }

    /// Makes a Euclidean division of integers round towards zero. It does so already if the dividend is not negative,
    /// and otherwise `a / b` is `-(-a / b)`.
    fn truncating(&mut self, euclidean: Division, dividend: SmtExpr, divisor: SmtExpr) -> SmtExpr {
        let direct = self.formulas.divide(euclidean, dividend, divisor);
        let is_natural = self.formulas.is_natural(dividend);
        let opposite = self.formulas.negate(dividend);
        let is_natural = self.simplify(is_natural);
        let of_opposite = self.formulas.divide(euclidean, opposite, divisor);
        let mirrored = self.formulas.negate(of_opposite);
        self.formulas.conditional(is_natural, direct, mirrored)
    }

    fn shift(&mut self, direction: Shift, value: SmtExpr, count: SmtExpr) -> SmtExpr {
        let bits = self.bits_of(value);
        let count = self.count_modulo_width(count, self.formulas.sort(value), bits.width);
        let direction = match direction {
            Shift::Left => BitShift::Left,
            Shift::Right if bits.signed => BitShift::RightSigned,
            Shift::Right | Shift::RightUnsigned => BitShift::RightUnsigned,
        };
        self.formulas.shift(direction, value, count)
    }

    /// The count of a shift modulo `width`, at the sort of the value that is shifted.
    fn count_modulo_width(&mut self, count: SmtExpr, sort: Sort, width: u32) -> SmtExpr {
        if width.is_power_of_two() {
            let count = self.formulas.convert(count, sort);
            let mask = self.formulas.number(sort, width - 1);
            return self.formulas.bitwise(Bitwise::And, count, mask);
        }
        // The division is done in a signed type that holds both the count and any width.
        let wide = BitsType { width: self.bits_of(count).width.max(u32::BITS) + 1, signed: true };
        let wide_sort = self.formulas.sorts.intern(SortKind::Bits(wide));
        let count = self.formulas.convert(count, wide_sort);
        let width = self.formulas.number(wide_sort, width);
        let count = self.formulas.divide(Division::Modulo, count, width);
        self.formulas.convert(count, sort)
    }

    pub(super) fn bits_of(&self, value: SmtExpr) -> BitsType {
        self.formulas.bits(self.formulas.sort(value)).expect("the checker admits only bit-vectors here")
    }
}
