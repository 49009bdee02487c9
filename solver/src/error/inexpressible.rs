//! The calculus can say some things for which the solver has no formula. A hypothesis that uses one is left out,
//! which is sound, so it shows as a doubt only when the verdict depends on it.

use std::fmt;

/// A construct that the encoder cannot turn into a formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inexpressible {
    /// One value is used at two sorts, such as `Int` and `Top`.
    ValueAtTwoTypes,
    /// A value of type `Top`, or a polymorphic one, is matched on or has a field read.
    UnknownTypeTakenApart,
    /// Such a value is applied as a function.
    UnknownTypeApplied,
    /// Such a value is used as a set, a bag, a map or an array.
    UnknownTypeAsCollection,
    /// A constructor builds only `Expr[Int]`, say, and the value at hand is an `Expr[T]`.
    SubclassFixesTypeParameter,
    /// Polymorphic recursion has made a sort that is too large.
    GrowingTypeArguments,
    /// A variable has no formula, since it is an index or its definition could not be encoded.
    ValueDependsOnIndex,
    /// A lambda or a local function mentions such a variable.
    FunctionCapturesIndex,
    /// A generic function is mentioned without its type arguments.
    GenericFunctionAsValue,
    /// Type arguments are given to a value whose code is not known.
    UnknownPolymorphicValue,
    /// The body of a lambda gives type arguments to something other than a named function.
    PolymorphicValueInLambda,
    /// A term that a lambda captures can be encoded only where a run evaluates it. The lambda is then known by its
    /// captured variables instead, so this never reaches the user.
    CapturedTermNotPlain,
    /// The bodies of opaque functions reveal each other beyond the limit on inlining.
    RevealTooDeep,
    /// A type `forall n. T` in which `T` depends on `n`, or `n` has a type other than `Nat` and `Int`.
    IntersectionType,
    /// It is asked whether a value has a data type at some index.
    IndexedTypeMembership,
    /// It is asked whether a function ends on all the arguments that some type allows.
    DomainOfFunction,
    /// `%` on floats that are not constants.
    FloatRemainder,
}

impl fmt::Display for Inexpressible {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Inexpressible::ValueAtTwoTypes => "a value is used at two types",
            Inexpressible::UnknownTypeTakenApart => "a value of an unknown type is taken apart",
            Inexpressible::UnknownTypeApplied => "a value of an unknown type is applied",
            Inexpressible::UnknownTypeAsCollection => "a value of an unknown type is used as a collection",
            Inexpressible::SubclassFixesTypeParameter => "a subclass that fixes a type parameter",
            Inexpressible::GrowingTypeArguments => "type arguments that grow without bound",
            Inexpressible::ValueDependsOnIndex => "a value that depends on an index",
            Inexpressible::FunctionCapturesIndex => "a function captures an index",
            Inexpressible::GenericFunctionAsValue => "a generic function is used as a value",
            Inexpressible::UnknownPolymorphicValue => "a polymorphic value that is not known",
            Inexpressible::PolymorphicValueInLambda => "a polymorphic value is used inside a lambda",
            Inexpressible::CapturedTermNotPlain => "a lambda captures a term that is not plain",
            Inexpressible::RevealTooDeep => "bodies that reveal each other too deeply",
            Inexpressible::IntersectionType => "an intersection of types",
            Inexpressible::IndexedTypeMembership => "membership in an indexed type",
            Inexpressible::DomainOfFunction => "whether a function is defined on a whole type",
            Inexpressible::FloatRemainder => "`%` on floating-point numbers",
        })
    }
}
