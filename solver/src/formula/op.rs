//! The operators of formulas. They are close to those of SMT-LIB, so the back end has little to decide; the encoder
//! bridges the differences from the JVM, such as the rounding of a division.

use ferritic_systemfr::syntax::{FloatOp, SizeOf};
use serde::{Deserialize, Serialize};

/// An uninterpreted function. It is overloaded: at other sorts it is another function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct SymbolId(pub u32);

/// What a formula does with its operands. Arithmetic applies to every numeric sort, and wraps on bit-vectors.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Op {
    /// The literal with this number; see [`Formulas::as_literal`](super::Formulas::as_literal).
    Literal(u32),
    /// An uninterpreted constant, which its number tells from all others.
    Fresh(u32),
    Symbol(SymbolId),
    /// Means the same as its symbol, but keeps the number of the encoder's closure, so that it can be inlined.
    Lambda(SymbolId, u32),
    /// An uninterpreted function whose result is never negative.
    Size(SizeOf),

    Not,
    And,
    Or,
    If,
    Equal,
    /// The last operand is the body, and the others are the constants that it binds.
    ForAll,

    /// Applies the constructor at this place.
    Construct(u32),
    /// Tests for the constructor at this place.
    Is(u32),
    /// Selects a field, given the place of the constructor and then that of the field.
    Field(u32, u32),

    /// Has any number of operands.
    Add,
    Multiply,
    Division(Division),
    /// Whether the exact product of two bit-vectors is within their range.
    ProductFits,
    Absolute,
    LessEqual,
    Bitwise(Bitwise),
    BitNot,
    /// The count has the sort of the value, and is below its width.
    Shift(BitShift),
    /// Converts between integers, bit-vectors and reals.
    Convert,
    Float(FloatOp),

    Concatenate,
    Length,
    /// The operands are the string, the start and the length.
    Substring,
    /// The code of a string of one unit, or else -1.
    ToCode,
    /// The string of the one unit that has this code.
    FromCode,

    /// Reads a table at a key.
    Select,
    /// The operands are a table, a key and the new entry there.
    Store,
    /// The table that has its operand at every key.
    ConstantTable,
    Pointwise(Pointwise),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Division {
    /// It is Euclidean on integers, and truncates on bit-vectors.
    Quotient,
    /// It is never negative if the divisor is positive.
    Modulo,
    /// It has the sign of the dividend, and is only for bit-vectors.
    Remainder,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Bitwise {
    And,
    Or,
    Xor,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum BitShift {
    Left,
    RightSigned,
    RightUnsigned,
}

/// An operation on two sets, bags or maps, which combines their entries key by key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Pointwise {
    Union,
    Intersection,
    Difference,
}

impl Op {
    /// Whether Z3 knows what this means by itself. If not, it knows only what the facts say.
    pub fn is_interpreted(self) -> bool {
        match self {
            Op::Fresh(_) | Op::Symbol(_) | Op::Lambda(..) | Op::Size(_) => false,
            Op::Literal(_) | Op::Not | Op::And | Op::Or | Op::If | Op::Equal | Op::ForAll => true,
            Op::Construct(_) | Op::Is(_) | Op::Field(..) => true,
            Op::Add | Op::Multiply | Op::Division(_) | Op::ProductFits | Op::Absolute | Op::LessEqual => true,
            Op::Bitwise(_) | Op::BitNot | Op::Shift(_) | Op::Convert | Op::Float(_) => true,
            Op::Concatenate | Op::Length | Op::Substring | Op::ToCode | Op::FromCode => true,
            Op::Select | Op::Store | Op::ConstantTable | Op::Pointwise(_) => true,
        }
    }
}
