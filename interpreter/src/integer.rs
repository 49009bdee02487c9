//! Integers of any size, and the types that bound them.
//!
//! Every integer operation is done exactly, and its result is then held against the type. One that fits in a machine
//! word, as nearly all do, needs no allocation.

use std::cmp::Ordering;
use std::fmt;
use std::rc::Rc;

use ferritic_frontend::tree::Type;
use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{One, ToPrimitive};

use crate::memory::Counted;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Integer(Magnitude);

/// A number that fits in `Small` is never `Large`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Magnitude {
    Small(i64),
    Large(Rc<Counted<BigInt>>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum IntegerType {
    BigInt,
    Bits { width: u16, signed: bool },
    Char,
}

impl IntegerType {
    pub const INT: IntegerType = IntegerType::Bits { width: 32, signed: true };
    pub const LONG: IntegerType = IntegerType::Bits { width: 64, signed: true };

    pub fn of(ty: &Type) -> Option<IntegerType> {
        if let &Type::Bits { width, signed } = ty {
            return Some(IntegerType::Bits { width: width.try_into().ok()?, signed });
        }
        if matches!(ty, Type::Char) {
            Some(IntegerType::Char)
        } else {
            matches!(ty, Type::BigInt).then_some(IntegerType::BigInt)
        }
    }

    /// The width, and whether there is a sign. `None` if the type is unbounded.
    pub(crate) fn bits(self) -> Option<(u32, bool)> {
        match self {
            IntegerType::BigInt => None,
            IntegerType::Bits { width, signed } => Some((width.into(), signed)),
            IntegerType::Char => Some((16, false)),
        }
    }

    /// The least and the greatest value.
    pub(crate) fn range(self) -> Option<(Integer, Integer)> {
        let (width, signed) = self.bits()?;
        let limit = BigInt::one() << (width - u32::from(signed));
        let least = if signed { -&limit } else { BigInt::ZERO };
        Some((least.into(), (limit - 1u8).into()))
    }

    /// The value of this type that has the same low bits.
    pub(crate) fn wrap(self, number: &Integer) -> Integer {
        let Some((width, signed)) = self.bits() else { return number.clone() };
        match number.small() {
            Some(small) if signed && width <= 64 => Integer::from(small << (64 - width) >> (64 - width)),
            Some(small) if width < 64 => Integer::from(small & (i64::MAX >> (63 - width))),
            _ => {
                let modulus = BigInt::one() << width;
                let low = number.to_big().mod_floor(&modulus);
                let is_negative = signed && low.bit(u64::from(width) - 1);
                if is_negative { low - modulus } else { low }.into()
            }
        }
    }
}

impl Integer {
    pub(crate) const ZERO: Integer = Integer(Magnitude::Small(0));
    pub(crate) const ONE: Integer = Integer(Magnitude::Small(1));

    pub fn small(&self) -> Option<i64> {
        match self.0 {
            Magnitude::Small(small) => Some(small),
            Magnitude::Large(_) => None,
        }
    }

    pub fn to_big(&self) -> BigInt {
        match &self.0 {
            Magnitude::Small(small) => (*small).into(),
            Magnitude::Large(large) => BigInt::clone(large),
        }
    }

    /// Its size in machine words, or 0 if it needs no allocation.
    pub(crate) fn words(&self) -> u64 {
        match &self.0 {
            Magnitude::Small(_) => 0,
            Magnitude::Large(large) => large.bits().div_ceil(64),
        }
    }

    pub(crate) fn is_negative(&self) -> bool {
        *self < Integer::ZERO
    }

    pub(crate) fn plus(&self, other: &Integer) -> Integer {
        self.combine(other, i64::checked_add, |left, right| left + right)
    }

    pub(crate) fn minus(&self, other: &Integer) -> Integer {
        self.combine(other, i64::checked_sub, |left, right| left - right)
    }

    pub(crate) fn times(&self, other: &Integer) -> Integer {
        self.combine(other, i64::checked_mul, |left, right| left * right)
    }

    /// Truncates. Like the two below, it needs a divisor that is not zero.
    pub(crate) fn quotient(&self, divisor: &Integer) -> Integer {
        self.combine(divisor, i64::checked_div, |left, right| left / right)
    }

    pub(crate) fn remainder(&self, divisor: &Integer) -> Integer {
        self.combine(divisor, i64::checked_rem, |left, right| left % right)
    }

    pub(crate) fn modulo(&self, positive: &Integer) -> Integer {
        self.combine(positive, i64::checked_rem_euclid, |left, right| left.mod_floor(&right))
    }

    pub(crate) fn and(&self, other: &Integer) -> Integer {
        self.combine(other, |left, right| Some(left & right), |left, right| left & right)
    }

    pub(crate) fn or(&self, other: &Integer) -> Integer {
        self.combine(other, |left, right| Some(left | right), |left, right| left | right)
    }

    pub(crate) fn xor(&self, other: &Integer) -> Integer {
        self.combine(other, |left, right| Some(left ^ right), |left, right| left ^ right)
    }

    pub(crate) fn abs(&self) -> Integer {
        if self.is_negative() { Integer::ZERO.minus(self) } else { self.clone() }
    }

    pub(crate) fn shifted_left(&self, count: u32) -> Integer {
        if count < 63 { self.times(&Integer::from(1i64 << count)) } else { (self.to_big() << count).into() }
    }

    pub(crate) fn shifted_right(&self, count: u32) -> Integer {
        match self.small() {
            Some(small) => Integer::from(small >> count.min(63)),
            None => (self.to_big() >> count).into(),
        }
    }

    fn combine(
        &self,
        other: &Integer,
        on_small: impl FnOnce(i64, i64) -> Option<i64>,
        on_large: impl FnOnce(BigInt, BigInt) -> BigInt,
    ) -> Integer {
        if let (Some(left), Some(right)) = (self.small(), other.small())
            && let Some(result) = on_small(left, right)
        {
            return result.into();
        }
        on_large(self.to_big(), other.to_big()).into()
    }
}

impl From<i64> for Integer {
    fn from(small: i64) -> Integer {
        Integer(Magnitude::Small(small))
    }
}

impl From<BigInt> for Integer {
    fn from(number: BigInt) -> Integer {
        if let Some(small) = number.to_i64() {
            return small.into();
        }
        let bytes = number.bits() as usize / 8;
        Integer(Magnitude::Large(Rc::new(Counted::new(number, bytes))))
    }
}

impl From<&BigInt> for Integer {
    fn from(number: &BigInt) -> Integer {
        number.to_i64().map_or_else(|| number.clone().into(), Integer::from)
    }
}

impl Ord for Integer {
    fn cmp(&self, other: &Integer) -> Ordering {
        match (self.small(), other.small()) {
            (Some(left), Some(right)) => left.cmp(&right),
            _ => self.to_big().cmp(&other.to_big()),
        }
    }
}

impl PartialOrd for Integer {
    fn partial_cmp(&self, other: &Integer) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match &self.0 {
            Magnitude::Small(small) => small.fmt(out),
            Magnitude::Large(large) => BigInt::fmt(large, out),
        }
    }
}
