//! How keywords, operators, primitives and the types of machine numbers are spelt.
//!
//! The parser and the printer share these tables, so that they cannot disagree. A primitive that is not an operator is
//! written `#name(…)`.

use num_bigint::BigUint;

use crate::syntax::{
    Arithmetic as A, BitsType, FloatOp as F,
    FloatType::{self, F32, F64},
    Overflow, Primitive as P, Shift,
};

use Overflow::{Fails, Wraps};

#[rustfmt::skip]
const KEYWORDS: &[&str] = &[
    "Array", "Bag", "Bool", "Eq", "F32", "F64", "Int", "Let", "Map", "Nat", "Real", "Rec", "Set", "String", "Top",
    "Unit",
    "and", "at", "bare", "because", "case", "choose", "def", "either_match", "else", "erasable", "err", "false", "fix",
    "fold", "forall", "fun", "if", "in", "inst", "invariant", "is", "left", "let", "library", "match", "measure",
    "member", "opaque", "pred", "real", "rec", "refl", "requires", "right", "size", "spine", "succ", "then", "true",
    "trusted", "type", "typecase", "unfold", "unfold_pos", "zero",
];

/// Infix operators, from the loosest level to the tightest. All associate to the left.
pub(super) const OPERATORS: &[&[(&str, P)]] = &[
    &[("||", P::Or)],
    &[("&&", P::And)],
    &[("==", P::Equal), ("<", P::Less), ("<=", P::LessEqual)],
    &[("+", P::Arithmetic(A::Add, Wraps)), ("-", P::Arithmetic(A::Subtract, Wraps))],
    &[
        ("*", P::Arithmetic(A::Multiply, Wraps)),
        ("/", P::Arithmetic(A::Divide, Wraps)),
        ("%", P::Arithmetic(A::Remainder, Wraps)),
    ],
];

/// The primitives that are written by name, other than the conversions to `Bits`, which have a name for each type.
const PRIMITIVES: &[(&str, P)] = &[
    ("not", P::Not),
    ("mod", P::Arithmetic(A::Modulo, Wraps)),
    ("negate", P::Arithmetic(A::Negate, Wraps)),
    ("checked_add", P::Arithmetic(A::Add, Fails)),
    ("checked_subtract", P::Arithmetic(A::Subtract, Fails)),
    ("checked_multiply", P::Arithmetic(A::Multiply, Fails)),
    ("checked_divide", P::Arithmetic(A::Divide, Fails)),
    ("checked_remainder", P::Arithmetic(A::Remainder, Fails)),
    ("checked_mod", P::Arithmetic(A::Modulo, Fails)),
    ("checked_negate", P::Arithmetic(A::Negate, Fails)),
    ("bit_and", P::BitAnd),
    ("bit_or", P::BitOr),
    ("bit_xor", P::BitXor),
    ("bit_not", P::BitNot),
    ("shift_left", P::Shift(Shift::Left, Wraps)),
    ("shift_right", P::Shift(Shift::Right, Wraps)),
    ("shift_right_unsigned", P::Shift(Shift::RightUnsigned, Wraps)),
    ("checked_shift_left", P::Shift(Shift::Left, Fails)),
    ("checked_shift_right", P::Shift(Shift::Right, Fails)),
    ("checked_shift_right_unsigned", P::Shift(Shift::RightUnsigned, Fails)),
    ("to_int", P::ToInt),
    ("to_real", P::ToReal),
    ("float_add", P::Float(F::Add)),
    ("float_subtract", P::Float(F::Subtract)),
    ("float_multiply", P::Float(F::Multiply)),
    ("float_divide", P::Float(F::Divide)),
    ("float_remainder", P::Float(F::Remainder)),
    ("float_negate", P::Float(F::Negate)),
    ("float_absolute", P::Float(F::Absolute)),
    ("float_square_root", P::Float(F::SquareRoot)),
    ("float_floor", P::Float(F::Floor)),
    ("float_ceiling", P::Float(F::Ceiling)),
    ("float_nearest", P::Float(F::Nearest)),
    ("float_equal", P::Float(F::Equal)),
    ("float_less", P::Float(F::Less)),
    ("float_less_equal", P::Float(F::LessEqual)),
    ("float_is_nan", P::Float(F::IsNaN)),
    ("float_is_infinite", P::Float(F::IsInfinite)),
    ("float_is_negative", P::Float(F::IsNegative)),
    ("to_F32", P::Float(F::Convert(F32))),
    ("to_F64", P::Float(F::Convert(F64))),
    ("float_to_I32", P::Float(F::Truncate(F32))),
    ("float_to_I64", P::Float(F::Truncate(F64))),
    ("float_encode", P::Float(F::Encode)),
    ("decode_F32", P::Float(F::Decode(F32))),
    ("decode_F64", P::Float(F::Decode(F64))),
    ("assume", P::Assume),
    ("reveal", P::Reveal),
    ("cast", P::Cast),
    ("concatenate", P::Concatenate),
    ("string_length", P::StringLength),
    ("substring", P::Substring),
    ("string_code", P::StringCode),
    ("char_string", P::CharString),
    ("set_of", P::SetOf),
    ("set_add", P::SetAdd),
    ("set_remove", P::SetRemove),
    ("set_contains", P::SetContains),
    ("set_union", P::SetUnion),
    ("set_intersection", P::SetIntersection),
    ("set_difference", P::SetDifference),
    ("set_subset", P::Subset),
    ("bag_empty", P::EmptyBag),
    ("bag_add", P::BagAdd),
    ("bag_count", P::BagCount),
    ("bag_union", P::BagUnion),
    ("bag_intersection", P::BagIntersection),
    ("bag_difference", P::BagDifference),
    ("map_empty", P::EmptyMap),
    ("map_updated", P::MapUpdated),
    ("map_removed", P::MapRemoved),
    ("map_contains", P::MapContains),
    ("map_get", P::MapGet),
    ("map_union", P::MapUnion),
    ("array_of", P::ArrayOf),
    ("array_fill", P::ArrayFill),
    ("array_length", P::ArrayLength),
    ("array_get", P::ArrayGet),
    ("array_updated", P::ArrayUpdated),
];

/// The widest `Bits` that a program may name.
pub(super) const MAX_WIDTH: u32 = 4096;

pub(super) fn is_keyword(word: &str) -> bool {
    KEYWORDS.contains(&word) || bits_named(word).is_some()
}

/// `I32`, `U16`
pub(super) fn bits_name(bits: BitsType) -> String {
    format!("{}{}", if bits.signed { 'I' } else { 'U' }, bits.width)
}

pub(super) fn bits_named(name: &str) -> Option<BitsType> {
    let width: u32 = name.strip_prefix(['I', 'U'])?.parse().ok()?;
    (1..=MAX_WIDTH).contains(&width).then_some(BitsType { width, signed: name.starts_with('I') })
}

/// Whether the name would be that of a `Bits` type, but for the limit on their width.
pub(super) fn names_too_wide_a_type(name: &str) -> bool {
    let width = name.strip_prefix(['I', 'U']).and_then(|digits| digits.parse::<BigUint>().ok());
    width.is_some_and(|width| width > MAX_WIDTH.into())
}

pub(super) fn float_name(ty: FloatType) -> &'static str {
    match ty {
        F32 => "F32",
        F64 => "F64",
    }
}

/// The symbol of an operator, or the `#name` of any other primitive.
pub fn primitive_name(primitive: P) -> String {
    if let P::ToBits(bits, overflow) = primitive {
        let prefix = if overflow == Fails { "checked_to_" } else { "to_" };
        return format!("#{prefix}{}", bits_name(bits));
    }
    // Only the checker writes this one, in a goal, so the parser need not read it.
    if let P::Meets(demand) = primitive {
        return format!("#meets<{}>", demand.kind().name());
    }
    let spelling_in =
        |table: &[(&'static str, P)]| table.iter().find(|(_, known)| *known == primitive).map(|(text, _)| *text);
    match OPERATORS.iter().find_map(|level| spelling_in(level)) {
        Some(symbol) => symbol.into(),
        None => format!("#{}", spelling_in(PRIMITIVES).unwrap_or("?")),
    }
}

/// The primitive that is written `#name`.
pub(super) fn primitive_named(name: &str) -> Option<P> {
    if let Some((_, primitive)) = PRIMITIVES.iter().find(|(known, _)| *known == name) {
        return Some(*primitive);
    }
    if let Some(target) = name.strip_prefix("checked_to_") {
        return Some(P::ToBits(bits_named(target)?, Fails));
    }
    Some(P::ToBits(bits_named(name.strip_prefix("to_")?)?, Wraps))
}
