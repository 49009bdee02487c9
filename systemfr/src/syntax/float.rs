//! IEEE 754 binary floating point, as the JVM has it: rounding is to nearest, ties to even, and there is one NaN.
//!
//! Rust's own floats cannot serve as literals, because a term must be equal to itself and NaN is not. So [`Float`]
//! keeps a bit pattern, and compares that.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::BitsType;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum FloatType {
    F32,
    F64,
}

/// A number of either type. Under `==`, NaN equals itself and the two zeros differ. IEEE's comparison, which says the
/// opposite of both, is [`FloatOp::Equal`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Float {
    ty: FloatType,
    /// The bits of the number as an `f64`, which holds any `f32` exactly.
    wide_bits: u64,
}

/// An operation on floats. None can fail. Where there are two operands, they have the same type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum FloatOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    /// The JVM's `%`, whose quotient is truncated.
    Remainder,
    Negate,
    Absolute,
    SquareRoot,
    Floor,
    Ceiling,
    /// To a whole number, ties to even.
    Nearest,
    /// The comparisons are false of NaN, and take the two zeros as equal.
    Equal,
    Less,
    LessEqual,
    IsNaN,
    IsInfinite,
    /// True of `-0.0`, and false of NaN.
    IsNegative,
    /// From a float, or from `Bits` of at most 64.
    Convert(FloatType),
    /// Toward zero, to the signed `Bits` of this type's width. It saturates, and NaN gives 0.
    Truncate(FloatType),
    /// The bit pattern, as signed `Bits` of the same width.
    Encode,
    /// From a bit pattern.
    Decode(FloatType),
}

/// The bit patterns of the one NaN.
const NAN_F32: i64 = 0x7fc0 << 16;
const NAN_F64: u64 = 0x7ff8 << 48;

impl FloatType {
    /// The signed `Bits` of the same width.
    pub fn bits(self) -> BitsType {
        BitsType { width: if self == FloatType::F32 { 32 } else { 64 }, signed: true }
    }
}

impl Float {
    /// The nearest value of the type.
    pub fn new(ty: FloatType, number: f64) -> Float {
        let rounded = if ty == FloatType::F32 { f64::from(number as f32) } else { number };
        Float { ty, wide_bits: if number.is_nan() { NAN_F64 } else { rounded.to_bits() } }
    }

    /// Rounds once, where going through an `f64` would round twice.
    pub fn of_integer(ty: FloatType, number: i128) -> Float {
        Float::new(ty, if ty == FloatType::F32 { f64::from(number as f32) } else { number as f64 })
    }

    /// Reads decimal text, or `NaN`, `inf` or `-inf`.
    pub fn parse(ty: FloatType, text: &str) -> Option<Float> {
        let number = match ty {
            FloatType::F32 => text.parse::<f32>().ok()?.into(),
            FloatType::F64 => text.parse().ok()?,
        };
        Some(Float::new(ty, number))
    }

    /// The number that has this bit pattern.
    pub fn decode(ty: FloatType, pattern: i64) -> Float {
        let number = match ty {
            FloatType::F32 => f32::from_bits(pattern as u32).into(),
            FloatType::F64 => f64::from_bits(pattern as u64),
        };
        Float::new(ty, number)
    }

    /// The bit pattern, as a signed integer of the same width.
    pub fn encode(self) -> i64 {
        match self.ty {
            FloatType::F32 if self.value().is_nan() => NAN_F32,
            FloatType::F32 => ((self.value() as f32).to_bits() as i32).into(),
            FloatType::F64 => self.wide_bits as i64,
        }
    }

    pub fn ty(self) -> FloatType {
        self.ty
    }

    pub fn value(self) -> f64 {
        f64::from_bits(self.wide_bits)
    }
}

/// The shortest text from which [`Float::parse`] gives the number back.
impl fmt::Display for Float {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.ty {
            FloatType::F32 => write!(f, "{:?}", self.value() as f32),
            FloatType::F64 => write!(f, "{:?}", self.value()),
        }
    }
}
