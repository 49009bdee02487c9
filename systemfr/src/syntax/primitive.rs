//! The primitive operations, and what each demands of its operands.
//!
//! An operation that can fail, such as a division, lists its [`Demand`]s. The checker turns each into a verification
//! condition, and the evaluator tests each before it computes. Arithmetic is the JVM's.

use super::{BitsType, FloatOp, Kind};

/// An operation on a collection takes the collection as its first operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Primitive {
    Not,
    /// `And` and `Or` evaluate their second operand only if the first does not decide.
    And,
    Or,
    /// Structural. Functions are compared by their [`crate::lambda_shape`].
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
    /// Gives its operand, which must be shown to have the one type argument as its type.
    Cast,
    /// Whether the operands of a primitive, all of them and in order, meet one of its demands.
    Meets(Demand),

    Concatenate,
    /// In code units, as a `Nat`.
    StringLength,
    /// `(string, from, until)`, where the positions are `Int`s.
    Substring,
    /// The code of a string of one unit, as an `Int`. Of any other string it is -1.
    StringCode,
    /// The string of one unit, from `Bits` that are a `Char`.
    CharString,

    /// Takes any number of elements.
    SetOf,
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
    /// Where both maps have a key, the second wins.
    MapUnion,

    /// Takes any number of elements.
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
    /// The number is in the range of this type.
    Representable(BitsType),
    /// `0 <= from <= until <= length`
    RangeInString,
    KeyPresent,
    NonNegativeLength,
    IndexInArray,
}

impl Primitive {
    /// An operation whose operands miss one of these is an error. Each may assume those before it.
    pub fn demands(self) -> impl Iterator<Item = Demand> {
        use Primitive as P;
        let if_fails = |overflow, demand| (overflow == Overflow::Fails).then_some(demand);
        let demands = match self {
            P::Arithmetic(operation, overflow) => {
                let no_overflow = if_fails(overflow, Demand::NoOverflow(operation));
                match operation {
                    Arithmetic::Add | Arithmetic::Subtract | Arithmetic::Multiply | Arithmetic::Negate => {
                        [no_overflow, None]
                    }
                    Arithmetic::Divide => [Some(Demand::NonZeroDivisor), no_overflow],
                    Arithmetic::Remainder => [Some(Demand::NonZeroDivisor), None],
                    Arithmetic::Modulo => [Some(Demand::PositiveModulus), None],
                }
            }
            P::Shift(_, overflow) => [if_fails(overflow, Demand::CountBelowWidth), None],
            P::ToBits(target, overflow) => [if_fails(overflow, Demand::Representable(target)), None],
            P::Substring => [Some(Demand::RangeInString), None],
            P::MapGet => [Some(Demand::KeyPresent), None],
            P::ArrayFill => [Some(Demand::NonNegativeLength), None],
            P::ArrayGet | P::ArrayUpdated => [Some(Demand::IndexInArray), None],
            // The rest cannot fail.
            P::Not | P::And | P::Or | P::Equal | P::Less | P::LessEqual | P::Assume | P::Reveal | P::Meets(_) => {
                [None; 2]
            }
            P::BitAnd | P::BitOr | P::BitXor | P::BitNot | P::ToInt | P::ToReal | P::Float(_) => [None; 2],
            P::Cast | P::Concatenate | P::StringLength | P::ArrayOf | P::ArrayLength => [None; 2],
            P::StringCode | P::CharString => [None; 2],
            P::SetOf | P::SetAdd | P::SetRemove | P::SetContains => [None; 2],
            P::SetUnion | P::SetIntersection | P::SetDifference | P::Subset => [None; 2],
            P::EmptyBag | P::BagAdd | P::BagCount | P::BagUnion | P::BagIntersection | P::BagDifference => [None; 2],
            P::EmptyMap | P::MapUpdated | P::MapRemoved | P::MapContains | P::MapUnion => [None; 2],
        };
        demands.into_iter().flatten()
    }
}

impl Demand {
    /// The kind of the verification condition that it yields.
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
