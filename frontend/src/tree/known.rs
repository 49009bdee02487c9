//! The ordinary definitions of the embedded library that some stage must recognise.
//!
//! The typer marks a definition with its variant when it meets the variant's full path in an embedded file. A user's
//! definition is never marked, whatever its name and package, so nothing else needs to compare names.

use strum::VariantArray;

/// The method of each class of ranges that gives the list which stands for one as a `Seq`.
pub const HELD_AS_SEQ: &str = "heldAsSeq";

/// Where the embedded library defines something.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LibraryPath {
    pub package: &'static [&'static str],
    /// With the enclosing objects: `Array.fill`.
    pub qualified_name: &'static str,
}

/// A class or an object of the library.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, VariantArray)]
pub enum LibraryClass {
    /// The parent of the annotations that users define.
    Annotation,
    /// An object that extends it is a program, which its body is the code of.
    App,
    /// The object that has the types `IntN` and `UIntN` for every `N`.
    BitVectors,
    ClassTag,
    /// The opaque type that stands for `A ?=> B`.
    ContextFunction,
    Conversion,
    /// The object whose members every file sees.
    Predef,
    /// The object whose contracts never run.
    StaticChecks,
    /// Where this class of `StaticChecks` is in scope, `ensuring` never runs.
    StaticEnsuring,
    /// The parent of all exceptions.
    Throwable,

    // Scala's collections.
    IterableOnce,
    Iterable,
    /// An `Iterable` that is no `Seq` and no `Set`, such as the values of a map.
    View,
    /// The keys of a mutable map.
    KeyView,
    Seq,
    IndexedSeq,
    Vector,
    /// A sequence of some class that the library does not have, such as that of a repeated parameter.
    OtherSeq,
    List,
    Cons,
    Nil,
    Range,
    Option,
    Some,
    None,
    Set,
    Map,
    Iterator,
    /// The parent of the mutable collections.
    MutableCollection,
    /// The parent of the ranges of any type of numbers.
    AnyRange,

    // The objects with what `Predef` adds to a type by a conversion.
    ArrayOps,
    StringOps,
    OptionOps,
    RichBigInt,
    RichBoolean,
    RichChar,
    RichDouble,
    RichInt,
    RichLong,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, VariantArray)]
pub enum LibraryFunction {
    /// Whether two values that are alike, and that the JVM compares by identity, are the same.
    AreSameObjects,
    /// What `new Array[T](n)` stands for.
    ArrayFill,
    /// `check(claim)`, which proves a claim for the code that follows.
    Check,
    /// Whether a `for` that yields its last item unchanged leaves out the call of `map`.
    DropsIdentityMap,
    /// What `(input, output) passes { .. }` stands for.
    Passes,
    /// Scala's own `print` and `println`.
    Print,
    Println,
    /// Packs the arguments of a repeated parameter.
    ListOf,
    /// Lists the elements of any collection.
    ToList,
    /// Gives an array to a method that takes any collection.
    WrapArray,
    /// The invariant of a `for` loop over a list: what is left is a part of the whole.
    IsPartOf,
    /// Whether a `Seq` is a `List`.
    IsList,
    /// The lemmas that tell how an operation changes the size of one of Stainless's sets or maps.
    SizeOfMember,
    SizeOfSets,
    SizeOfBinding,
    SizeOfKey,
    /// The text of a `Char`.
    TextOfChar,
    /// The text of a value in an interpolated string.
    TextOf,

    // Proofs know only the contracts of these `@extern` functions, but the interpreter runs them.
    Write,
    LangPrint,
    StdOutPrint,
    StdOutPrintln,
    OptionApply,
    SetSize,
    SetToList,
    SetForall,
    SetExists,
    SetFilter,
    SetMap,
    SetFlatMap,
    MapSize,
    MapKeys,
    MapValues,
    MapToList,
    MapRemoveAll,
    MembersSize,
    MembersListed,
    MembersInOrder,
    MembersCleared,
    MembersHashed,
    EntriesSize,
    EntriesListed,
    EntriesInOrder,
    EntriesCleared,
    EntriesHashed,
    EntriesKeys,
}

impl LibraryClass {
    pub fn path(self) -> LibraryPath {
        let (package, qualified_name): (&[&str], _) = match self {
            LibraryClass::Annotation => (&["scala", "annotation"], "Annotation"),
            LibraryClass::App => (&["scala"], "App"),
            LibraryClass::BitVectors => (&["stainless", "math"], "BitVectors"),
            LibraryClass::ClassTag => (&["scala", "reflect"], "ClassTag"),
            LibraryClass::ContextFunction => (&["scala"], "ContextFunction1"),
            LibraryClass::Conversion => (&["scala"], "Conversion"),
            LibraryClass::Predef => (&["scala"], "Predef"),
            LibraryClass::StaticChecks => (&["stainless", "lang"], "StaticChecks"),
            LibraryClass::StaticEnsuring => (&["stainless", "lang"], "StaticChecks.Ensuring"),
            LibraryClass::Throwable => (&["scala"], "Throwable"),
            LibraryClass::IterableOnce => (&["scala"], "IterableOnce"),
            LibraryClass::Iterable => (&["scala"], "Iterable"),
            LibraryClass::KeyView => (&["scala", "runtime"], "KeyView"),
            LibraryClass::View => (&["scala", "runtime"], "View"),
            LibraryClass::Seq => (&["scala"], "Seq"),
            LibraryClass::IndexedSeq => (&["scala"], "IndexedSeq"),
            LibraryClass::Vector => (&["scala"], "Vector"),
            LibraryClass::OtherSeq => (&["scala", "runtime"], "OtherSeq"),
            LibraryClass::List => (&["scala"], "List"),
            LibraryClass::Nil => (&["scala"], "Nil"),
            LibraryClass::Range => (&["scala"], "Range"),
            LibraryClass::Option => (&["scala"], "Option"),
            LibraryClass::Some => (&["scala"], "Some"),
            LibraryClass::None => (&["scala"], "None"),
            LibraryClass::Set => (&["scala"], "Set"),
            LibraryClass::Map => (&["scala"], "Map"),
            LibraryClass::Iterator => (&["scala"], "Iterator"),
            LibraryClass::Cons => (&["scala"], "::"),
            LibraryClass::AnyRange => (&["scala", "runtime"], "AnyRange"),
            LibraryClass::MutableCollection => (&["scala", "runtime"], "MutableCollection"),
            LibraryClass::ArrayOps => (&["scala", "runtime"], "ArrayOps"),
            LibraryClass::StringOps => (&["scala", "runtime"], "StringOps"),
            LibraryClass::OptionOps => (&["scala", "runtime"], "OptionOps"),
            LibraryClass::RichBigInt => (&["scala", "runtime"], "RichBigInt"),
            LibraryClass::RichBoolean => (&["scala", "runtime"], "RichBoolean"),
            LibraryClass::RichChar => (&["scala", "runtime"], "RichChar"),
            LibraryClass::RichDouble => (&["scala", "runtime"], "RichDouble"),
            LibraryClass::RichInt => (&["scala", "runtime"], "RichInt"),
            LibraryClass::RichLong => (&["scala", "runtime"], "RichLong"),
        };
        LibraryPath { package, qualified_name }
    }

    /// A class and its companion object have the same path, and this tells which of them is meant.
    pub fn is_object(self) -> bool {
        use LibraryClass as C;
        matches!(self, C::BitVectors | C::Predef | C::StaticChecks | C::Nil | C::None)
            || matches!(self, C::ArrayOps | C::StringOps | C::OptionOps)
            || matches!(self, C::RichBigInt | C::RichBoolean | C::RichChar | C::RichDouble | C::RichInt | C::RichLong)
    }

    /// Whether proofs know a value of this class only as the `List` of its elements.
    pub fn is_held_as_list(self) -> bool {
        use LibraryClass as C;
        matches!(self, C::IterableOnce | C::Iterable | C::View | C::KeyView)
            || matches!(self, C::Seq | C::IndexedSeq | C::Vector | C::OtherSeq)
    }
}

impl LibraryFunction {
    pub fn path(self) -> LibraryPath {
        let (package, qualified_name): (&[&str], _) = match self {
            LibraryFunction::AreSameObjects => (&["scala", "runtime"], "Runtime.areSameObjects"),
            LibraryFunction::ArrayFill => (&["scala"], "Array.fill"),
            LibraryFunction::Check => (&["stainless", "proof"], "check"),
            LibraryFunction::DropsIdentityMap => (&["scala", "runtime"], "Runtime.dropsIdentityMap"),
            LibraryFunction::Passes => (&["scala", "runtime"], "Runtime.passes"),
            LibraryFunction::Print => (&["scala"], "Predef.print"),
            LibraryFunction::Println => (&["scala"], "Predef.println"),
            LibraryFunction::ListOf => (&["scala"], "List.of"),
            LibraryFunction::ToList => (&["scala"], "IterableOnce.toList"),
            LibraryFunction::WrapArray => (&["scala"], "IterableOnce.wrapArray"),
            LibraryFunction::IsList => (&["scala"], "Seq.isList"),
            LibraryFunction::IsPartOf => (&["scala"], "List.isPartOf"),
            LibraryFunction::TextOfChar => (&["scala", "runtime"], "Runtime.textOfChar"),
            LibraryFunction::TextOf => (&["scala", "runtime"], "Runtime.textOf"),
            LibraryFunction::Write => (&["scala", "runtime"], "Runtime.write"),
            LibraryFunction::LangPrint => (&["stainless", "lang"], "print"),
            LibraryFunction::StdOutPrint => (&["stainless", "io"], "StdOut.print"),
            LibraryFunction::StdOutPrintln => (&["stainless", "io"], "StdOut.println"),
            LibraryFunction::OptionApply => (&["stainless", "lang"], "Option.apply"),
            LibraryFunction::SetSize => (&["stainless", "lang"], "Set.size"),
            LibraryFunction::SetToList => (&["stainless", "lang"], "Set.toList"),
            LibraryFunction::SetForall => (&["stainless", "lang"], "Set.forall"),
            LibraryFunction::SetExists => (&["stainless", "lang"], "Set.exists"),
            LibraryFunction::SetFilter => (&["stainless", "lang"], "Set.filter"),
            LibraryFunction::SetMap => (&["stainless", "lang"], "Set.map"),
            LibraryFunction::SetFlatMap => (&["stainless", "lang"], "Set.flatMap"),
            LibraryFunction::MapSize => (&["stainless", "lang"], "Map.size"),
            LibraryFunction::SizeOfMember => (&["scala", "runtime"], "Sizes.ofMember"),
            LibraryFunction::SizeOfSets => (&["scala", "runtime"], "Sizes.ofSets"),
            LibraryFunction::SizeOfBinding => (&["scala", "runtime"], "Sizes.ofBinding"),
            LibraryFunction::SizeOfKey => (&["scala", "runtime"], "Sizes.ofKey"),
            LibraryFunction::MapKeys => (&["stainless", "lang"], "Map.keys"),
            LibraryFunction::MapValues => (&["stainless", "lang"], "Map.values"),
            LibraryFunction::MapToList => (&["stainless", "lang"], "Map.toList"),
            LibraryFunction::MapRemoveAll => (&["stainless", "lang"], "Map.--"),
            LibraryFunction::MembersSize => (&["scala", "runtime"], "Members.size"),
            LibraryFunction::MembersListed => (&["scala", "runtime"], "Members.listed"),
            LibraryFunction::MembersInOrder => (&["scala", "runtime"], "Members.inOrder"),
            LibraryFunction::MembersCleared => (&["scala", "runtime"], "Members.cleared"),
            LibraryFunction::MembersHashed => (&["scala", "runtime"], "Members.hashed"),
            LibraryFunction::EntriesSize => (&["scala", "runtime"], "Entries.size"),
            LibraryFunction::EntriesListed => (&["scala", "runtime"], "Entries.listed"),
            LibraryFunction::EntriesInOrder => (&["scala", "runtime"], "Entries.inOrder"),
            LibraryFunction::EntriesCleared => (&["scala", "runtime"], "Entries.cleared"),
            LibraryFunction::EntriesKeys => (&["scala", "runtime"], "Entries.keys"),
            LibraryFunction::EntriesHashed => (&["scala", "runtime"], "Entries.hashed"),
        };
        LibraryPath { package, qualified_name }
    }
}
