//! The definitions of the embedded library that have no Scala body, because a stage gives them their meaning.
//!
//! The library marks each with `@primitive("name")`. The typer parses that name once into an [`Intrinsic`], and
//! every later stage matches on the variants. A name with a dot, such as `set.add`, is an operation of a family.

use std::fmt;
use std::str::FromStr;

use strum::{Display, EnumString, ParseError};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Intrinsic {
    /// On a class: the core has a type of its own for this collection.
    Collection(Collection),
    /// On the type alias `Real`.
    Real,
    /// On a class that exists only so that its name resolves, such as `@deprecated`.
    Marker,
    Set(SetOperation),
    Bag(BagOperation),
    Map(MapOperation),
    MutableMap(MutableMapOperation),
    Array(ArrayOperation),
    Float(FloatOperation),
    String(StringOperation),
    /// `List(a, b)`, for any class that is shaped like a list.
    ListOf,
    Special(SpecialFunction),
    /// The typer replaces each call by a node of the tree, so no later stage sees one.
    Syntax(SyntaxForm),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Display, EnumString)]
#[strum(serialize_all = "camelCase")]
pub enum Collection {
    Set,
    Bag,
    Map,
    MutableMap,
    Array,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Display, EnumString)]
#[strum(serialize_all = "camelCase")]
pub enum SetOperation {
    Of,
    Add,
    Remove,
    Contains,
    Union,
    Intersection,
    Difference,
    Subset,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Display, EnumString)]
#[strum(serialize_all = "camelCase")]
pub enum BagOperation {
    Of,
    Add,
    Count,
    Union,
    Intersection,
    Difference,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Display, EnumString)]
#[strum(serialize_all = "camelCase")]
pub enum MapOperation {
    Of,
    Get,
    Contains,
    Updated,
    Removed,
    Union,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Display, EnumString)]
#[strum(serialize_all = "camelCase")]
pub enum MutableMapOperation {
    WithDefault,
    Get,
    /// Writes to the map.
    Update,
    /// Gives a changed copy.
    Updated,
    Duplicate,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Display, EnumString)]
#[strum(serialize_all = "camelCase")]
pub enum ArrayOperation {
    Of,
    Fill,
    Length,
    Get,
    /// Writes to the array.
    Update,
    /// Gives a changed copy.
    Updated,
    Clone,
}

/// An operation on `Float` or `Double`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Display, EnumString)]
#[strum(serialize_all = "camelCase")]
pub enum FloatOperation {
    /// `equiv`, for which NaN is the same as itself and the two zeros differ.
    Same,
    #[strum(serialize = "isNaN")]
    IsNaN,
    IsInfinite,
    Abs,
    Sqrt,
    Floor,
    Ceil,
    Rint,
    /// The bits of a number.
    Encode,
    /// The `Float` that has the given bits.
    DecodeFloat,
    /// The `Double` that has the given bits.
    DecodeDouble,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Display, EnumString)]
#[strum(serialize_all = "camelCase")]
pub enum StringOperation {
    Length,
    Substring,
    /// The code of a string of one unit, as a `BigInt`.
    Code,
    /// The string of one `Char`.
    OfChar,
}

/// A function that belongs to no type, and that desugaring treats in a way of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Display, EnumString)]
#[strum(serialize_all = "camelCase")]
pub enum SpecialFunction {
    Assume,
    Choose,
    Error,
    Forall,
    FreshCopy,
    IndexedAt,
    Old,
    /// `PartialFunction(f)`
    Partial,
    Passes,
    /// `inline(call)`, which shows the callee's body to the proof.
    Reveal,
    /// A cast that is known to succeed. Only desugaring calls it, and the library does not declare it.
    SameClass,
    /// Says what the JVM keeps of an object across code that ferritic does not see. It too is only desugaring's.
    SameObject,
    Snapshot,
    Swap,
    Unfold,
    Wrapping,
}

/// A library function that stands for a piece of syntax.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Display, EnumString)]
#[strum(serialize_all = "camelCase")]
pub enum SyntaxForm {
    /// `a &&& b`
    And,
    Assert,
    /// `xs.collect { case .. }`, or `collectFirst`.
    Collect,
    /// A numeric conversion, such as `BigInt(n)`.
    Convert,
    Decreases,
    /// `xs.foreach(f)`, which is a loop.
    Foreach,
    /// `Real(a, b)`
    Fraction,
    Ghost,
    Holds,
    HoldsBecause,
    /// A function that gives its operand back, such as `locally`.
    Identity,
    Implies,
    /// Indexing an array by a bit-vector.
    Index,
    /// `(while ..).invariant(..)`
    Invariant,
    /// The greatest value of a bit-vector type.
    Maximum,
    /// The least value of a bit-vector type.
    Minimum,
    Narrow,
    /// `(while ..).opaque`
    Opaque,
    /// `a -> b`
    Pair,
    /// `BigInt("123")`
    ParseBigInt,
    Passes,
    Require,
    ToSigned,
    ToUnsigned,
    /// `???`
    Unimplemented,
    Widen,
    /// `xs.withFilter(p)`, which becomes a test in the function of the call that follows.
    WithFilter,
}

impl Collection {
    pub fn is_mutable(self) -> bool {
        matches!(self, Collection::Array | Collection::MutableMap)
    }

    /// Whether its operations compare elements or keys with `==`.
    pub fn compares_keys(self) -> bool {
        self != Collection::Array
    }
}

impl Intrinsic {
    /// The collection that this is an operation of.
    pub fn operates_on(self) -> Option<Collection> {
        match self {
            Intrinsic::Set(_) => Some(Collection::Set),
            Intrinsic::Bag(_) => Some(Collection::Bag),
            Intrinsic::Map(_) => Some(Collection::Map),
            Intrinsic::MutableMap(_) => Some(Collection::MutableMap),
            Intrinsic::Array(_) => Some(Collection::Array),
            Intrinsic::Collection(_)
            | Intrinsic::Real
            | Intrinsic::Marker
            | Intrinsic::Float(_)
            | Intrinsic::String(_)
            | Intrinsic::ListOf
            | Intrinsic::Special(_)
            | Intrinsic::Syntax(_) => None,
        }
    }

    /// Whether it makes a collection or a list from elements, and so has no such operand.
    pub fn is_constructor(self) -> bool {
        matches!(
            self,
            Intrinsic::Set(SetOperation::Of)
                | Intrinsic::Bag(BagOperation::Of)
                | Intrinsic::Map(MapOperation::Of)
                | Intrinsic::MutableMap(MutableMapOperation::WithDefault)
                | Intrinsic::Array(ArrayOperation::Of | ArrayOperation::Fill)
                | Intrinsic::ListOf
        )
    }

    /// Whether it writes to one of its operands.
    pub fn writes(self) -> bool {
        matches!(
            self,
            Intrinsic::Array(ArrayOperation::Update)
                | Intrinsic::MutableMap(MutableMapOperation::Update)
                | Intrinsic::Special(SpecialFunction::Swap)
        )
    }
}

impl FromStr for Intrinsic {
    type Err = ParseError;

    fn from_str(name: &str) -> Result<Intrinsic, ParseError> {
        match name.split_once('.') {
            Some(("set", operation)) => operation.parse().map(Intrinsic::Set),
            Some(("bag", operation)) => operation.parse().map(Intrinsic::Bag),
            Some(("map", operation)) => operation.parse().map(Intrinsic::Map),
            Some(("mutableMap", operation)) => operation.parse().map(Intrinsic::MutableMap),
            Some(("array", operation)) => operation.parse().map(Intrinsic::Array),
            Some(("float", operation)) => operation.parse().map(Intrinsic::Float),
            Some(("string", operation)) => operation.parse().map(Intrinsic::String),
            Some(("syntax", form)) => form.parse().map(Intrinsic::Syntax),
            Some(("list", "of")) => Ok(Intrinsic::ListOf),
            Some(_) => Err(ParseError::VariantNotFound),
            None if name == "real" => Ok(Intrinsic::Real),
            None if name == "syntax" => Ok(Intrinsic::Marker),
            None => name.parse().map(Intrinsic::Collection).or_else(|_| name.parse().map(Intrinsic::Special)),
        }
    }
}

impl fmt::Display for Intrinsic {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Intrinsic::Collection(collection) => write!(out, "{collection}"),
            Intrinsic::Real => write!(out, "real"),
            Intrinsic::Marker => write!(out, "syntax"),
            Intrinsic::Set(operation) => write!(out, "set.{operation}"),
            Intrinsic::Bag(operation) => write!(out, "bag.{operation}"),
            Intrinsic::Map(operation) => write!(out, "map.{operation}"),
            Intrinsic::MutableMap(operation) => write!(out, "mutableMap.{operation}"),
            Intrinsic::Array(operation) => write!(out, "array.{operation}"),
            Intrinsic::Float(operation) => write!(out, "float.{operation}"),
            Intrinsic::String(operation) => write!(out, "string.{operation}"),
            Intrinsic::ListOf => write!(out, "list.of"),
            Intrinsic::Special(function) => write!(out, "{function}"),
            Intrinsic::Syntax(form) => write!(out, "syntax.{form}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Intrinsic;

    #[test]
    fn a_name_prints_as_it_is_parsed() {
        for name in ["mutableMap", "mutableMap.withDefault", "float.isNaN", "list.of", "old", "syntax", "syntax.and"] {
            assert_eq!(name.parse::<Intrinsic>().unwrap().to_string(), name);
        }
    }

    #[test]
    fn an_unknown_name_is_an_error() {
        for name in ["", "arrays", "array.", "array.push", "list.get", "heap.of"] {
            assert!(name.parse::<Intrinsic>().is_err(), "{name}");
        }
    }
}
