//! Gives each operator its meaning in Z3. This translation is exact. `integers` and `mixed` have the others, which
//! differ only in what they make of bit-vectors.

use ferritic_systemfr::syntax::{BitsType, Float};
use num_bigint::BigInt;
use num_traits::One;
use z3::ast::{self, Array, BV, Bool, Dynamic, Int, Real, Set};

use super::ffi::{BaseSort, Made, Variadic, Z3Sort, binary, typed, unary};
use super::floats::FloatTerms;
use super::translator::Translator;
use crate::backend::config::BitsEncoding;
use crate::backend::evaluation::Constant;
use crate::backend::protocol::{SortShape, TableKind};
use crate::formula::{BitShift, Bitwise, Division, MAP_ENTRY_PRESENT, Op, Pointwise, SmtExpr, Sort};

impl<'c> Translator<'c> {
    /// The term for one formula, given the terms for its operands.
    pub fn lower(&mut self, expr: SmtExpr, args: &[Dynamic]) -> Made {
        self.lower_operator(expr, args, self.bits_encoding == BitsEncoding::BitVectors)
    }

    /// As [`Translator::lower`], for operands that are bit-vectors to Z3 however they are stored.
    pub fn lower_on_circuits(&mut self, expr: SmtExpr, args: &[Dynamic]) -> Made {
        self.lower_operator(expr, args, true)
    }

    fn lower_operator(&mut self, expr: SmtExpr, args: &[Dynamic], has_circuits: bool) -> Made {
        let sort = self.table.node(expr).sort;
        let z3_sort = self.sort(sort)?;
        let (context, node) = (self.context, self.table.node(expr));
        let operand_sort = node.args.first().map_or(sort, |first| self.table.node(*first).sort);
        let operand_shape = &**self.table.shape(operand_sort);
        // This is set only if the operands are bit-vectors to Z3 too.
        let bits = self.table.bits(operand_sort).filter(|_| has_circuits);
        let signed = bits.map(|bits| bits.signed);
        let is_real = matches!(operand_shape, SortShape::Real);
        match node.op {
            Op::Literal(_)
                if let (Some(Constant::String(units)), Some(numbers)) =
                    (node.constant.as_deref(), &mut self.string_numbers) =>
            {
                context.numeral(&numbers.number_of(units).to_string(), z3_sort)
            }
            op @ (Op::Concatenate | Op::Length | Op::Substring | Op::ToCode | Op::FromCode)
                if self.string_numbers.is_some() =>
            {
                self.uninterpreted(op, expr, args)
            }
            Op::Literal(_) => self.literal(node.constant.as_ref().expect("it is a literal"), z3_sort),
            op @ (Op::Fresh(_) | Op::Symbol(_) | Op::Size(_)) => self.uninterpreted(op, expr, args),
            Op::Lambda(symbol, _) => self.uninterpreted(Op::Symbol(symbol), expr, args),
            Op::Not => unary(args, Bool::not),
            Op::And => context.variadic(Variadic::And, args),
            Op::Or => context.variadic(Variadic::Or, args),
            Op::If => Ok(typed::<Bool>(&args[0])?.ite(&args[1], &args[2])),
            Op::Equal => Ok(args[0].eq(args[1].clone()).into()),
            Op::ForAll => context.for_all(&args[..args.len() - 1], &args[args.len() - 1]),
            Op::Construct(constructor) => context.apply(self.constructor(sort, constructor)?.make, args),
            Op::Is(constructor) => context.apply(self.constructor(operand_sort, constructor)?.test, args),
            Op::Field(constructor, field) => {
                context.apply(self.constructor(operand_sort, constructor)?.fields[field as usize], args)
            }
            Op::Add if bits.is_some() => {
                args[1..].iter().try_fold(args[0].clone(), |sum, arg| binary(&[sum, arg.clone()], BV::bvadd))
            }
            Op::Add => context.variadic(Variadic::Add, args),
            Op::Multiply if bits.is_some() => binary(args, BV::bvmul),
            Op::Multiply => context.variadic(Variadic::Multiply, args),
            Op::Division(_) if is_real => binary(args, Real::div),
            Op::Division(division)
                if let Some(bits) = bits
                    && let Some(exponent) = self.table.as_bits(node.args[1]).and_then(|it| exponent_of(&it)) =>
            {
                self.divide_by_power_of_two(division, bits, &typed(&args[0])?, exponent).map(Dynamic::from)
            }
            Op::Division(division) => match (division, signed) {
                (Division::Quotient, None) => binary(args, Int::div),
                (Division::Quotient, Some(true)) => binary(args, BV::bvsdiv),
                (Division::Quotient, Some(false)) => binary(args, BV::bvudiv),
                (Division::Modulo, None) => binary(args, Int::modulo),
                (Division::Modulo, Some(true)) => binary(args, BV::bvsmod),
                (Division::Remainder, None | Some(true)) => binary(args, BV::bvsrem),
                (Division::Modulo | Division::Remainder, Some(false)) => binary(args, BV::bvurem),
            },
            Op::LessEqual if is_real => binary(args, Real::le),
            Op::LessEqual => match signed {
                None => binary(args, Int::le),
                Some(true) => binary(args, BV::bvsle),
                Some(false) => binary(args, BV::bvule),
            },
            Op::ProductFits => self.product_fits(args, signed == Some(true)),
            Op::Absolute => {
                let number: Int = typed(&args[0])?;
                let is_natural = number.ge(context.numeral::<Int>("0", z3_sort)?);
                Ok(is_natural.ite(&number, &number.unary_minus()).into())
            }
            Op::Bitwise(Bitwise::And) => binary(args, BV::bvand),
            Op::Bitwise(Bitwise::Or) => binary(args, BV::bvor),
            Op::Bitwise(Bitwise::Xor) => binary(args, BV::bvxor),
            Op::BitNot => unary(args, BV::bvnot),
            Op::Shift(BitShift::Left) => binary(args, BV::bvshl),
            Op::Shift(BitShift::RightSigned) => binary(args, BV::bvashr),
            Op::Shift(BitShift::RightUnsigned) => binary(args, BV::bvlshr),
            Op::Convert => convert(args, bits, self.table.bits(sort)),
            Op::Float(operation) => FloatTerms(context).operation(operation, operand_shape, args),
            Op::Concatenate => context.variadic(Variadic::Concatenate, args),
            Op::Length => unary(args, ast::String::length),
            Op::Substring => {
                Ok(typed::<ast::String>(&args[0])?.substr(typed::<Int>(&args[1])?, typed::<Int>(&args[2])?).into())
            }
            Op::ToCode => context.code_of_string(&args[0]),
            Op::FromCode => context.string_of_code(&args[0]),
            Op::Select => Ok(typed::<Array>(&args[0])?.select(&args[1])),
            Op::Store => Ok(typed::<Array>(&args[0])?.store(&args[1], &args[2]).into()),
            Op::ConstantTable => {
                let (_, key, _) = self.table_shape(sort);
                context.constant_table(self.sorts[&key], &args[0])
            }
            Op::Pointwise(operation) => self.pointwise(operation, sort, args),
        }
    }

    fn literal(&self, constant: &Constant, sort: Z3Sort) -> Made {
        match constant {
            Constant::Bool(value) => self.context.boolean(*value).map(Dynamic::from),
            Constant::Int(digits) | Constant::Bits(_, digits) | Constant::Real(digits) => {
                self.context.numeral(digits, sort)
            }
            Constant::Float(ty, pattern) => {
                FloatTerms(self.context).literal(Float::decode(*ty, *pattern)).map(Dynamic::from)
            }
            Constant::String(units) => self.context.string(units),
        }
    }

    /// Moves bits, where Z3 would build the circuit for any divisor. The exponent is above zero and below the width.
    fn divide_by_power_of_two(&self, division: Division, bits: BitsType, dividend: &BV, exponent: u32) -> Made<BV> {
        let sort = self.context.base_sort(BaseSort::Bits(bits.width))?;
        let zero: BV = self.context.numeral("0", sort)?;
        let low = dividend.extract(exponent - 1, 0);
        let high = dividend.extract(bits.width - 1, exponent);
        let modulo = low.zero_ext(bits.width - exponent);
        if !bits.signed || division == Division::Modulo {
            return Ok(if division == Division::Quotient { high.zero_ext(exponent) } else { modulo });
        }
        // Dropping bits rounds down, which is one too low for a negative dividend that leaves a remainder.
        let is_too_low: Bool =
            self.context.variadic(Variadic::And, &[dividend.bvslt(&zero), modulo.eq(&zero).not()])?;
        let (floored, correction) = if division == Division::Quotient {
            (high.sign_ext(exponent), BigInt::one())
        } else {
            (modulo, (BigInt::one() << bits.width) - (BigInt::one() << exponent))
        };
        let correction: BV = self.context.numeral(&correction.to_string(), sort)?;
        Ok(is_too_low.ite(&floored.bvadd(correction), &floored))
    }

    fn product_fits(&self, args: &[Dynamic], signed: bool) -> Made {
        let (left, right): (BV, BV) = (typed(&args[0])?, typed(&args[1])?);
        let is_not_high = left.bvmul_no_overflow(&right, signed);
        if !signed {
            return Ok(is_not_high.into());
        }
        self.context.variadic(Variadic::And, &[is_not_high, left.bvmul_no_underflow(right)]).map(Dynamic::from)
    }

    /// The kind of a table, and the sorts of its keys and entries.
    fn table_shape(&self, table: Sort) -> (TableKind, Sort, Sort) {
        let SortShape::Table { kind, key, entry } = **self.table.shape(table) else { unreachable!("it is a table") };
        (kind, key, entry)
    }

    /// Z3 has operations on sets. Those on bags and maps are built by mapping its functions over whole tables.
    fn pointwise(&self, operation: Pointwise, sort: Sort, tables: &[Dynamic]) -> Made {
        let context = self.context;
        let (kind, key_sort, entry_sort) = self.table_shape(sort);
        // Z3 hands out a built-in function such as `+` only as the head of a term, so one is built from this constant.
        let entry = context.apply(context.function(0, &[], self.sorts[&entry_sort])?, &[])?;
        let two_entries = [entry.clone(), entry.clone()];
        let map_head_of = |term: Dynamic, tables: &[Dynamic]| context.pointwise(context.head(&term)?, tables);
        let choose = |conditions, then: &Dynamic, otherwise: &Dynamic| {
            map_head_of(context.boolean(true)?.ite(&entry, &entry), &[conditions, then.clone(), otherwise.clone()])
        };
        let left_is_at_most_right = || map_head_of(binary(&two_entries, Int::le)?, tables);
        match (kind, operation) {
            (TableKind::Set, Pointwise::Union) => context.variadic(Variadic::Union, tables),
            (TableKind::Set, Pointwise::Intersection) => context.variadic(Variadic::Intersection, tables),
            (TableKind::Set, Pointwise::Difference) => binary(tables, Set::difference),
            // Maps have only a union, in which the right one wins.
            (TableKind::Map, _) => {
                let is_present = self.constructor(entry_sort, MAP_ENTRY_PRESENT as u32)?.test;
                let right_has_key = context.pointwise(is_present, &tables[1..])?;
                choose(right_has_key, &tables[1], &tables[0])
            }
            // Bags take the sum of the counts, the lesser one, or the difference if that is positive.
            (TableKind::Bag, Pointwise::Union) => map_head_of(context.variadic(Variadic::Add, &two_entries)?, tables),
            (TableKind::Bag, Pointwise::Intersection) => choose(left_is_at_most_right()?, &tables[0], &tables[1]),
            (TableKind::Bag, Pointwise::Difference) => {
                let zero = context.numeral("0", self.sorts[&entry_sort])?;
                let empty = context.constant_table(self.sorts[&key_sort], &zero)?;
                let nothing_is_left = left_is_at_most_right()?;
                let difference = map_head_of(context.variadic(Variadic::Subtract, &two_entries)?, tables)?;
                choose(nothing_is_left, &empty, &difference)
            }
            (TableKind::Elements, _) => unreachable!("the sort checker lets no arrays be combined"),
        }
    }
}

/// `k` for two to the power of `k`, from 2 on.
fn exponent_of(number: &BigInt) -> Option<u32> {
    let exponent = u32::try_from(number.trailing_zeros()?).ok()?;
    (exponent > 0 && *number == BigInt::one() << exponent).then_some(exponent)
}

/// A side that is `None` is an integer, except that with no bit-vector on either side the target is a real.
pub fn convert(args: &[Dynamic], from: Option<BitsType>, to: Option<BitsType>) -> Made {
    match (from, to) {
        (Some(from), Some(to)) if to.width <= from.width => unary(args, |bits: &BV| bits.extract(to.width - 1, 0)),
        (Some(from), Some(to)) => {
            let extend = if from.signed { BV::sign_ext } else { BV::zero_ext };
            unary(args, |bits| extend(bits, to.width - from.width))
        }
        (Some(from), None) => unary(args, |bits| Int::from_bv(bits, from.signed)),
        (None, Some(to)) => unary(args, |number| BV::from_int(number, to.width)),
        (None, None) => unary(args, Real::from_int),
    }
}
