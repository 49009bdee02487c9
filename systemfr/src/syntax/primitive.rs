//! Primitive operations, and what each demands of its operands. Arithmetic is the JVM's.

use super::{BitsType, FloatOp, Kind};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Primitive {
    Not,
    /// `And` and `Or` evaluate their second operand only if the first does not decide.
    And,
    Or,
    /// Structural. Functions are compared by their [`super::lambda_shape`].
    Equal,
    /// On two `Int`s, two `Real`s or two `Bits` of one type.
    Less,
    LessEqual,
    Arithmetic(Arithmetic, Overflow),
    BitAnd,
    BitOr,
    BitXor,
    BitNot,
    /// The count is any `Bits`, taken modulo the width of the first operand.
    Shift(Shift, Overflow),
    /// From `Int` or `Bits`, keeping the number modulo `2^width`.
    ToBits(BitsType, Overflow),
    /// From `Bits`.
    ToInt,
    /// From `Int`.
    ToReal,
    Float(FloatOp),
    /// Gives `()`. Its operand is trusted to be `true`.
    Assume,
    /// Gives its operand. If that is a call of an opaque function, the proof sees the body of that call.
    Reveal,
    /// Whether the operands of a primitive, all of them and in order, meet one of its demands.
    Meets(Demand),

    Concatenate,
    /// An `Int`.
    StringLength,
    /// `(string, from, until)`, by `Int`s.
    Substring,

    /// Any number of elements.
    SetOf,
    /// As with all that follow, the collection comes first.
    SetAdd,
    SetRemove,
    SetContains,
    SetUnion,
    SetIntersection,
    SetDifference,
    Subset,

    EmptyBag,
    /// `(bag, element, count)` adds `count` copies, or none if it is negative.
    BagAdd,
    BagCount,
    /// Adds the counts.
    BagUnion,
    BagIntersection,
    /// Counts stop at zero.
    BagDifference,

    EmptyMap,
    MapUpdated,
    MapRemoved,
    MapContains,
    MapGet,
    /// The second map wins.
    MapUnion,

    /// Any number of elements.
    ArrayOf,
    /// `(length, element)`
    ArrayFill,
    ArrayLength,
    ArrayGet,
    ArrayUpdated,
}

/// On `Int`s, `Real`s or `Bits`. Integer division and remainder truncate toward zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    /// Never negative.
    Modulo,
    Negate,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shift {
    Left,
    /// Copies the sign bit if the type is signed.
    Right,
    RightUnsigned,
}

/// What happens when the exact result does not fit in `Bits`. Other types always have `Wraps`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Overflow {
    Wraps,
    Fails,
}

/// A refinement in the type of a primitive's operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Demand {
    NonZeroDivisor,
    PositiveModulus,
    /// The exact result fits in the operands' type.
    NoOverflow(Arithmetic),
    /// `0 <= count < width`
    CountBelowWidth,
    Representable(BitsType),
    /// `0 <= from <= until <= length`
    RangeInString,
    KeyPresent,
    NonNegativeLength,
    IndexInArray,
}

impl Primitive {
    /// An operation whose operands miss one of these is an error.
    pub fn demands(self) -> impl Iterator<Item = Demand> {
        let always = match self {
            Primitive::Arithmetic(Arithmetic::Divide | Arithmetic::Remainder, _) => Some(Demand::NonZeroDivisor),
            Primitive::Arithmetic(Arithmetic::Modulo, _) => Some(Demand::PositiveModulus),
            Primitive::Substring => Some(Demand::RangeInString),
            Primitive::MapGet => Some(Demand::KeyPresent),
            Primitive::ArrayFill => Some(Demand::NonNegativeLength),
            Primitive::ArrayGet | Primitive::ArrayUpdated => Some(Demand::IndexInArray),
            _ => None,
        };
        let strictly = match self {
            Primitive::Arithmetic(Arithmetic::Remainder | Arithmetic::Modulo, _) => None,
            Primitive::Arithmetic(operation, Overflow::Fails) => Some(Demand::NoOverflow(operation)),
            Primitive::Shift(_, Overflow::Fails) => Some(Demand::CountBelowWidth),
            Primitive::ToBits(target, Overflow::Fails) => Some(Demand::Representable(target)),
            _ => None,
        };
        always.into_iter().chain(strictly)
    }
}

impl Demand {
    pub fn kind(self) -> Kind {
        match self {
            Demand::NonZeroDivisor => Kind::DivisionByZero,
            Demand::PositiveModulus => Kind::PositiveModulus,
            Demand::NoOverflow(_) => Kind::IntegerOverflow,
            Demand::CountBelowWidth => Kind::ShiftCount,
            Demand::Representable(_) => Kind::Narrowing,
            Demand::RangeInString => Kind::StringIndex,
            Demand::KeyPresent => Kind::MapKey,
            Demand::NonNegativeLength => Kind::ArrayLength,
            Demand::IndexInArray => Kind::ArrayIndex,
        }
    }
}
