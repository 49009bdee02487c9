//! The ordinary definitions of the embedded library that some stage must recognise.
//!
//! The typer marks a definition with its variant when it meets the variant's full path in an embedded file. A user's
//! definition is never marked, whatever its name and package, so nothing else needs to compare names.

use strum::VariantArray;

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
    /// The list that a repeated parameter holds.
    Repeated,
    /// The object whose contracts never run.
    StaticChecks,
    /// Where this class of `StaticChecks` is in scope, `ensuring` never runs.
    StaticEnsuring,
    /// The parent of all exceptions.
    Throwable,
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
    RepeatedOf,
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
    MapKeys,
    MapValues,
    MapToList,
    MapRemoveAll,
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
            LibraryClass::Repeated => (&["scala"], "Repeated"),
            LibraryClass::StaticChecks => (&["stainless", "lang"], "StaticChecks"),
            LibraryClass::StaticEnsuring => (&["stainless", "lang"], "StaticChecks.Ensuring"),
            LibraryClass::Throwable => (&["scala"], "Throwable"),
        };
        LibraryPath { package, qualified_name }
    }

    /// A class and its companion object have the same path, and this tells which of them is meant.
    pub fn is_object(self) -> bool {
        matches!(self, LibraryClass::BitVectors | LibraryClass::Predef | LibraryClass::StaticChecks)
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
            LibraryFunction::RepeatedOf => (&["scala"], "Repeated.of"),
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
            LibraryFunction::MapKeys => (&["stainless", "lang"], "Map.keys"),
            LibraryFunction::MapValues => (&["stainless", "lang"], "Map.values"),
            LibraryFunction::MapToList => (&["stainless", "lang"], "Map.toList"),
            LibraryFunction::MapRemoveAll => (&["stainless", "lang"], "Map.--"),
        };
        LibraryPath { package, qualified_name }
    }
}
