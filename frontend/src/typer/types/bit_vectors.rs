//! The types of `stainless.math.BitVectors`.
//!
//! `Int8` and `Byte` are one type in the tree but not in Scala, where only `Byte` is promoted to `Int`. So during
//! typing the width of a bit-vector carries a mark.

use crate::limits;
use crate::tree::{ClassId, LibraryClass, Type};
use crate::typer::Typer;

const MARK: u32 = 1 << 31;

pub fn is_bit_vector(ty: &Type) -> bool {
    matches!(ty, Type::Bits { width, .. } if width & MARK != 0)
}

pub fn plain_bits(width: u32) -> u32 {
    width & !MARK
}

/// Whether the name would be that of a bit-vector, but for the limit on their width.
pub fn names_too_wide_a_type(name: &str) -> bool {
    width_in_name(name).is_some_and(|width| width > limits::BIT_VECTOR_WIDTH)
}

/// The `N` of `IntN` or `UIntN`, or the largest number if it is larger.
fn width_in_name(name: &str) -> Option<u32> {
    let digits = name.strip_prefix('U').unwrap_or(name).strip_prefix("Int")?;
    let is_number = digits.starts_with(|first| first != '0') && digits.bytes().all(|digit| digit.is_ascii_digit());
    is_number.then(|| digits.parse().unwrap_or(u32::MAX))
}

impl Typer<'_> {
    /// `IntN` and `UIntN` are members of the library's object for every `N`.
    pub(in crate::typer) fn bit_vector_type(&self, object: ClassId, name: &str) -> Option<Type> {
        if !self.symbols.is_library_class(object, LibraryClass::BitVectors) {
            return None;
        }
        let width = width_in_name(name).filter(|&width| width <= limits::BIT_VECTOR_WIDTH)?;
        Some(Type::Bits { width: width | MARK, signed: !name.starts_with('U') })
    }
}
