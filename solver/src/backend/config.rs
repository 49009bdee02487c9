//! The ways in which Z3 can be set up for a check. Each is hopeless on some facts that another finds easy, so the
//! search tries several. No choice here makes a proof unsound, but some may give a model that is no model of the facts.

use num_bigint::BigInt;
use num_traits::Signed;
use serde::{Deserialize, Serialize};

use crate::formula::{Bitwise, Formulas, Op, SmtExpr};

/// One way to set Z3 up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Z3Config {
    pub engine: Engine,
    pub bits: BitsEncoding,
    pub strings: StringEncoding,
    /// Whether Z3 knows that tables with the same entries are equal. Checks are much cheaper without it, and the
    /// encoder says so itself wherever the program compares two collections.
    pub extensional: bool,
}

/// Which of Z3's solvers does the check.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Engine {
    /// The incremental core, which keeps what it has learnt from one check to the next.
    Incremental,
    /// The same with Z3's older solver for arithmetic, which has other strengths.
    OldArithmetic,
    /// Z3's own choice of tactics, for one check with no assumptions.
    Tactics,
    /// The incremental core, kept apart from the others because it is given quantifiers.
    Quantifiers,
}

/// What a bit-vector becomes in Z3.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum BitsEncoding {
    /// A bit-vector of Z3's, which is exact.
    BitVectors,
    /// An integer within a range. Floats, most bitwise operations and quantifiers then lose their meaning.
    Integers,
    /// An integer where it is counted with, and a bit-vector where it is masked. Floats and quantifiers lose their
    /// meaning, and so does part of the tie between the two forms of anything wider than a byte.
    Mixed,
    /// As `Integers`, but all that may wrap, divide or shift loses its meaning too. Checks are then many times cheaper,
    /// and in a long context most proofs only chain equations.
    Coarse,
}

/// What a string becomes in Z3.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum StringEncoding {
    /// A string of Z3's. One in a field of a data type slows each check down several times, even if nothing reads it.
    Sequences,
    /// A number that stands for it, which is exact if strings are only compared.
    Numbers,
}

/// Whether [`BitsEncoding::Integers`] may lose the meaning of a formula's operator.
pub fn has_no_integer_form(formulas: &Formulas, expr: SmtExpr) -> bool {
    !has_integer_form(formulas.op(expr), |at| formulas.as_integer(formulas.args(expr)[at]).cloned())
}

/// `constant` gives the operand at a place, if that is a literal.
pub(super) fn has_integer_form(op: Op, constant: impl Fn(usize) -> Option<BigInt>) -> bool {
    match op {
        Op::ForAll | Op::Float(_) => false,
        Op::Bitwise(operation) => constant(1).is_some_and(|mask| low_bits_kept(operation, &mask).is_some()),
        // It would take one division for each count.
        Op::Shift(_) => constant(0).or_else(|| constant(1)).is_some(),
        Op::Literal(_) | Op::Fresh(_) | Op::Symbol(_) | Op::Lambda(..) | Op::Size(_) => true,
        Op::Not | Op::And | Op::Or | Op::If | Op::Equal | Op::Construct(_) | Op::Is(_) | Op::Field(..) => true,
        Op::Add | Op::Multiply | Op::Division(_) | Op::ProductFits | Op::Absolute | Op::LessEqual => true,
        Op::BitNot | Op::Convert | Op::Concatenate | Op::Length | Op::Substring | Op::ToCode | Op::FromCode => true,
        Op::Select | Op::Store | Op::ConstantTable | Op::Pointwise(_) => true,
    }
}

/// The `n` for which the operation is `x & (2^n - 1)`, which on integers is `x mod 2^n`.
pub(super) fn low_bits_kept(operation: Bitwise, mask: &BigInt) -> Option<u32> {
    let power: BigInt = mask + 1;
    let is_power_of_two = power.is_positive() && power.magnitude().count_ones() == 1;
    (operation == Bitwise::And && is_power_of_two).then(|| power.bits() as u32 - 1)
}
