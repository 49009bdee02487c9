//! Gives each operator its meaning in Z3. This translation is exact. `integers` has the other one, which differs only
//! in what it makes of bit-vectors.

use ferritic_systemfr::syntax::{BitsType, Literal};
use z3_sys::*;

use super::config::BitsEncoding;
use super::ffi::{Ast, BackendError, Binary, Made, Z3Sort};
use super::floats::FloatTerms;
use super::translator::Translator;
use crate::error::Z3Error;
use crate::formula::{
    BitShift, Bitwise, Division, Formulas, MAP_ENTRY_PRESENT, Op, Pointwise, SmtExpr, Sort, SortKind,
};

impl Translator {
    /// The term for one formula, given the terms for its operands.
    pub(super) fn lower(&mut self, formulas: &mut Formulas, expr: SmtExpr, args: &[Ast]) -> Made {
        let sort = formulas.sort(expr);
        let smt_sort = self.sort(formulas, sort)?;
        let operand_sort = formulas.args(expr).first().map_or(sort, |first| formulas.sort(*first));
        // This is set only if the operands are bit-vectors to Z3 too.
        let bits = match self.bits_encoding {
            BitsEncoding::BitVectors => formulas.bits(operand_sort),
            BitsEncoding::Integers => None,
        };
        let context = &self.context;
        let by_sort = |on_numbers: Binary, on_signed: Binary, on_unsigned: Binary| match bits {
            None => context.binary(on_numbers, args),
            Some(bits) if bits.signed => context.binary(on_signed, args),
            Some(_) => context.binary(on_unsigned, args),
        };
        match formulas.op(expr) {
            Op::Literal(_) => self.literal(formulas.as_literal(expr).expect("it is a literal"), smt_sort),
            op @ (Op::Fresh(_) | Op::Symbol(_) | Op::Size(_)) => self.uninterpreted(formulas, op, expr, args),
            Op::Lambda(symbol, _) => self.uninterpreted(formulas, Op::Symbol(symbol), expr, args),
            Op::Not => context.unary(Z3_mk_not, args[0]),
            Op::And => context.variadic(Z3_mk_and, args),
            Op::Or => context.variadic(Z3_mk_or, args),
            Op::If => context.ternary(Z3_mk_ite, args),
            Op::Equal => context.binary(Z3_mk_eq, args),
            Op::ForAll => context.for_all(&args[..args.len() - 1], args[args.len() - 1]),
            Op::Construct(constructor) => context.apply(self.constructor(sort, constructor)?.make, args),
            Op::Is(constructor) => context.apply(self.constructor(operand_sort, constructor)?.test, args),
            Op::Field(constructor, field) => {
                context.apply(self.constructor(operand_sort, constructor)?.fields[field as usize], args)
            }
            Op::Add if bits.is_some() => {
                args[1..].iter().try_fold(args[0], |sum, arg| context.binary(Z3_mk_bvadd, &[sum, *arg]))
            }
            Op::Add => context.variadic(Z3_mk_add, args),
            Op::Multiply if bits.is_some() => context.binary(Z3_mk_bvmul, args),
            Op::Multiply => context.variadic(Z3_mk_mul, args),
            Op::Division(Division::Quotient) => by_sort(Z3_mk_div, Z3_mk_bvsdiv, Z3_mk_bvudiv),
            Op::Division(Division::Modulo) => by_sort(Z3_mk_mod, Z3_mk_bvsmod, Z3_mk_bvurem),
            Op::Division(Division::Remainder) => by_sort(Z3_mk_rem, Z3_mk_bvsrem, Z3_mk_bvurem),
            Op::LessEqual => by_sort(Z3_mk_le, Z3_mk_bvsle, Z3_mk_bvule),
            Op::ProductFits => context.product_fits(args, bits.is_some_and(|bits| bits.signed)),
            Op::Absolute => {
                let is_natural = context.binary(Z3_mk_ge, &[args[0], context.numeral("0", smt_sort)?])?;
                context.ternary(Z3_mk_ite, &[is_natural, args[0], context.unary(Z3_mk_unary_minus, args[0])?])
            }
            Op::Bitwise(Bitwise::And) => context.binary(Z3_mk_bvand, args),
            Op::Bitwise(Bitwise::Or) => context.binary(Z3_mk_bvor, args),
            Op::Bitwise(Bitwise::Xor) => context.binary(Z3_mk_bvxor, args),
            Op::BitNot => context.unary(Z3_mk_bvnot, args[0]),
            Op::Shift(BitShift::Left) => context.binary(Z3_mk_bvshl, args),
            Op::Shift(BitShift::RightSigned) => context.binary(Z3_mk_bvashr, args),
            Op::Shift(BitShift::RightUnsigned) => context.binary(Z3_mk_bvlshr, args),
            Op::Convert => self.convert(args[0], bits, formulas.bits(sort)),
            Op::Float(operation) => FloatTerms(context).operation(operation, formulas.sorts.kind(operand_sort), args),
            Op::Concatenate => context.variadic(Z3_mk_seq_concat, args),
            Op::Length => context.unary(Z3_mk_seq_length, args[0]),
            Op::Substring => context.ternary(Z3_mk_seq_extract, args),
            Op::Select => context.binary(Z3_mk_select, args),
            Op::Store => context.ternary(Z3_mk_store, args),
            Op::ConstantTable => {
                let (key_sort, _) = self.table_sorts(formulas, sort);
                context.constant_table(key_sort, args[0])
            }
            Op::Pointwise(operation) => self.pointwise(formulas, operation, sort, args),
        }
    }

    fn literal(&self, literal: &Literal, sort: Z3Sort) -> Made {
        match literal {
            Literal::Unit => unreachable!("the unit value is a tuple"),
            Literal::Bool(value) => self.context.boolean(*value),
            Literal::Int(value) | Literal::Bits(_, value) => self.context.numeral(&value.to_string(), sort),
            Literal::Real(value) => self.context.numeral(&value.to_string(), sort),
            Literal::Float(number) => FloatTerms(&self.context).literal(*number),
            Literal::String(units) => self.context.string(units),
        }
    }

    /// A side that is `None` is an integer, except that with no bit-vector on either side the target is a real.
    fn convert(&self, operand: Ast, from: Option<BitsType>, to: Option<BitsType>) -> Made {
        let context = &self.context;
        match (from, to) {
            (Some(from), Some(to)) if to.width <= from.width => context.low_bits(to.width, operand),
            (Some(from), Some(to)) => {
                let extend = if from.signed { Z3_mk_sign_ext } else { Z3_mk_zero_ext };
                context.indexed(extend, to.width - from.width, operand)
            }
            (Some(from), None) => context.bits_to_int(operand, from.signed),
            (None, Some(to)) => context.indexed(Z3_mk_int2bv, to.width, operand),
            (None, None) => context.unary(Z3_mk_int2real, operand),
        }
    }

    /// The sorts of a table's keys and entries.
    fn table_sorts(&self, formulas: &Formulas, table: Sort) -> (Z3Sort, Z3Sort) {
        let (key, entry) = formulas.sorts.table(table).expect("it is a table");
        (self.sorts[&key], self.sorts[&entry])
    }

    /// Z3 has operations on sets. Those on bags and maps are built by mapping its functions over whole tables.
    fn pointwise(&self, formulas: &Formulas, operation: Pointwise, sort: Sort, tables: &[Ast]) -> Made {
        let context = &self.context;
        let (key_sort, entry_sort) = self.table_sorts(formulas, sort);
        // Z3 hands out a built-in function such as `+` only as the head of a term, so one is built from this constant.
        let entry = context.apply(context.function(0, &[], entry_sort)?, &[])?;
        let map_head_of = |term: Ast, tables: &[Ast]| {
            let (function, _) = context.split(term).ok_or(BackendError::Z3(Z3Error::NoApplication))?;
            context.pointwise(function, tables)
        };
        let choose = |conditions, then, otherwise| {
            let conditional = context.ternary(Z3_mk_ite, &[context.boolean(true)?, entry, entry])?;
            map_head_of(conditional, &[conditions, then, otherwise])
        };
        let kind = formulas.sorts.kind(sort);
        if let SortKind::Set(_) = kind {
            return match operation {
                Pointwise::Union => context.variadic(Z3_mk_set_union, tables),
                Pointwise::Intersection => context.variadic(Z3_mk_set_intersect, tables),
                Pointwise::Difference => context.binary(Z3_mk_set_difference, tables),
            };
        }
        // Maps have only a union, in which the right one wins.
        if let SortKind::Map(_, optional) = kind {
            let is_present = self.constructor(*optional, MAP_ENTRY_PRESENT as u32)?.test;
            let right_has_key = context.pointwise(is_present, &tables[1..])?;
            return choose(right_has_key, tables[1], tables[0]);
        }
        // Bags take the sum of the counts, the lesser one, or the difference if that is positive.
        let left_is_at_most_right = || map_head_of(context.binary(Z3_mk_le, &[entry, entry])?, tables);
        match operation {
            Pointwise::Union => map_head_of(context.variadic(Z3_mk_add, &[entry, entry])?, tables),
            Pointwise::Intersection => choose(left_is_at_most_right()?, tables[0], tables[1]),
            Pointwise::Difference => {
                let empty = context.constant_table(key_sort, context.numeral("0", entry_sort)?)?;
                let nothing_is_left = left_is_at_most_right()?;
                let difference = map_head_of(context.variadic(Z3_mk_sub, &[entry, entry])?, tables)?;
                choose(nothing_is_left, empty, difference)
            }
        }
    }
}
