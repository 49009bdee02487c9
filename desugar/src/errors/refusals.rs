//! The errors of the passes in `refuse` and `construction`, and their wording.

use std::fmt;

/// A way in which the core would give a program another meaning than the JVM does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum JvmMismatch {
    /// As in `class A extends Ordered[A]`.
    OwnTypeArgument {
        class: String,
    },
    GhostFlow {
        ghost: String,
        sink: GhostSink,
    },
    /// An `==`, a pattern or a collection compares such values right here.
    Comparison(Incomparable),
    /// Such values are given to generic code that compares them.
    GenericComparison(Incomparable),
    /// A mutable collection, an array, an iterator or a view is kept as an `Iterable`, which proofs take never to change.
    LiveIterable,
    /// An iterator is traversed that something else may still hold.
    SharedIterator,
    /// A function that an iterator calls later reads state, or is not written in place.
    LazyFunction,
    /// A collection that an iterator reads later has effects, or reads state.
    LazyOperand,
    /// A range of characters is used as a `Seq` that may be kept.
    KeptCharRange,
    /// An initialiser may read a `val` that is set only later.
    EarlyRead {
        value: String,
    },
    /// Code may read a `val` of an `App` in Scala 2, though its `main` has not been called.
    DelayedRead {
        value: String,
    },
    /// An initialiser may name an object, or a case of an enum, while that name still stands for `null`.
    EarlyUse {
        object: String,
    },
    /// Printing or hashing may call this method, and nobody would owe its precondition there.
    UnaskedPrecondition {
        method: String,
    },
    /// Printing or hashing may call this method, which is under `@ignore`.
    UnaskedIgnored {
        method: String,
    },
    /// Printing or hashing within this method may call it again.
    UnaskedRecursion {
        method: String,
    },
    /// Hashing may call this method, whose result does not depend on the value alone.
    UnaskedVarying {
        method: String,
    },
    /// Real code uses `pre`, and the JVM cannot test the domain of this partial function.
    Domain(UntestableDomain),
    /// A test or a cast would tell what a type parameter is, of which the core knows only a bound.
    TestedParameter {
        param: String,
    },
    /// A refined type is written for a type parameter that some code observes.
    RefinedArgument {
        param: String,
    },
    /// Such a type may be inferred for one.
    InferredRefinement {
        param: String,
    },
    /// It gives `()` in Scala 3, and may fail in Scala 2.
    CastToUnit,
    /// A deep copy of a value that may hold an instance of this inner class, or this nested object.
    NestedCopy {
        class: String,
    },
    /// An `@ignore inline def` that is `@extern` or holds a `return`.
    NotExpandable {
        function: String,
    },
    /// A method that is expanded at its calls, and that overrides or is overridden.
    DispatchedExpansion {
        function: String,
    },
    UndecidedInlineMatch,
    EndlessExpansion {
        function: String,
        depth: usize,
        calls: usize,
    },
    /// The `super` call is in code that the class cannot have a copy of.
    VaryingSuper {
        class: String,
    },
    UnusedAbstractOverride {
        method: String,
    },
    /// The function may give another result each time, and is called where one value stands for all the calls.
    VaryingResult {
        function: String,
    },
}

/// Something that exists at run time, and so cannot depend on a ghost value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum GhostSink {
    Variable {
        name: String,
    },
    /// `val (a, b) = ..`
    PatternDefinition,
    ParentArgument,
    Return,
    Result {
        function: String,
    },
}

/// Why applying a partial function does not show whether its precondition holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum UntestableDomain {
    AfterDefinition,
    Overridden { method: String },
    NeverRun,
}

/// Values on which the JVM's `==` is not the structural equality of the core.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Incomparable {
    OwnEquals {
        class: String,
    },
    OwnCanEqual {
        class: String,
    },
    /// The `equals` of the case class does not read this field or `var`.
    IgnoredMember {
        class: String,
        member: String,
    },
    ByIdentity {
        class: String,
    },
    /// Each call, or each outer instance, has its own.
    NestedObject {
        object: String,
    },
    /// The JVM compares the outer instances too.
    OuterInstance {
        class: String,
        outer: String,
    },
    /// The field's type is a parameter that the class does not pass to its parent.
    ErasedField {
        class: String,
        field: String,
    },
    Floats,
    Any,
    /// The JVM's answer depends on the elements and on the kind of collection, and the core's on other things.
    Collection {
        class: String,
    },
}

const OBSERVED: &str = "which a `forall`, a `choose`, a type test or an `@extern` result depends on";
const UNASKED: &str = "printing a value or keeping it as a key may call this";

impl fmt::Display for JvmMismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            JvmMismatch::NotExpandable { function } => {
                write!(
                    f,
                    "`{function}` is verified only where it is called, and cannot be expanded as it is `@extern` \
                     or has a `return`"
                )
            }
            JvmMismatch::DispatchedExpansion { function } => {
                write!(f, "`{function}` is expanded at each call, so it cannot override or be overridden")
            }
            JvmMismatch::UndecidedInlineMatch => write!(
                f,
                "this `inline match` is not supported: it must be in an `inline def`, and a constant or the static \
                 type of a variable must rule out each case before one that surely matches"
            ),
            JvmMismatch::EndlessExpansion { function, depth, calls } => write!(
                f,
                "expanding `{function}` goes beyond the limit of {depth} calls deep or {calls} in all; its recursion \
                 must end by an `if` on constants"
            ),
            JvmMismatch::VaryingSuper { class } => write!(
                f,
                "this `super` call runs other code in `{class}`, which is supported only in a method that is not \
                 private, not a law, and has no generic bound"
            ),
            JvmMismatch::UnusedAbstractOverride { method } => {
                write!(f, "`{method}` is verified in each class that gives it a `super`, and the program has none")
            }
            JvmMismatch::OwnTypeArgument { class } => {
                write!(f, "`{class}` is a type argument of its own parent; that is not supported, so use a type class")
            }
            JvmMismatch::GhostFlow { ghost, sink } => write!(f, "`{ghost}` is ghost, so {sink} cannot depend on it"),
            JvmMismatch::Comparison(values) => {
                write!(f, "this compares {values}; only ghost code and `StaticChecks` may do that")
            }
            JvmMismatch::GenericComparison(values) => {
                write!(f, "this compares, in generic code, {values}; only ghost code and `StaticChecks` may do that")
            }
            JvmMismatch::LiveIterable => {
                write!(
                    f,
                    "this `Iterable` would show later changes of a collection or an iterator; copy it with `toList`"
                )
            }
            JvmMismatch::LazyOperand => {
                write!(
                    f,
                    "an iterator reads this only later, so it must use nothing that can change; call `toList` first"
                )
            }
            JvmMismatch::KeptCharRange => {
                write!(f, "this use of a range of characters as a `Seq` is not supported yet; call `toList` first")
            }
            JvmMismatch::SharedIterator => write!(
                f,
                "this uses up an iterator that may be used again; only `hasNext` and `next()` are supported on one \
                 that is not made right here"
            ),
            JvmMismatch::LazyFunction => write!(
                f,
                "an iterator calls this function only later, so it must be written in place and use nothing that can \
                 change; call `toList` first"
            ),
            JvmMismatch::EarlyRead { value } => write!(
                f,
                "this may read `{value}` before it is initialised; \
                 move that earlier, or make it a `lazy val` or a `def`"
            ),
            JvmMismatch::DelayedRead { value } => write!(
                f,
                "this may read `{value}` before it is initialised, which in Scala 2 only the `main` of its `App` does; \
                 make it a `lazy val` or a `def`"
            ),
            JvmMismatch::EarlyUse { object } => {
                write!(f, "this may use `{object}` before it is initialised, when it is still `null`; use a `def`")
            }
            JvmMismatch::UnaskedPrecondition { method } => {
                write!(f, "{UNASKED} `{method}`, so it cannot have a precondition")
            }
            JvmMismatch::UnaskedIgnored { method } => {
                write!(f, "{UNASKED} `{method}`, so it cannot be under `@ignore`; `@extern` would trust it")
            }
            JvmMismatch::UnaskedRecursion { method } => write!(
                f,
                "{UNASKED} `{method}`, which may then never end; it may print or hash only the parts of its value"
            ),
            JvmMismatch::UnaskedVarying { method } => write!(
                f,
                "keeping a value as a key may call this `{method}`, so it cannot depend on input, the clock or an \
                 object's address"
            ),
            JvmMismatch::Domain(problem) => {
                write!(f, "real code uses `pre`, which the JVM tests by applying the function, and {problem}")
            }
            JvmMismatch::TestedParameter { param } => write!(
                f,
                "a test or a cast that changes what is known of the type parameter `{param}` is not supported; \
                 name a class instead"
            ),
            JvmMismatch::RefinedArgument { param } => {
                write!(f, "a refinement, a union or a literal type is not supported for `{param}`, {OBSERVED}")
            }
            JvmMismatch::InferredRefinement { param } => write!(
                f,
                "a refinement, a union or a literal type may be inferred here for `{param}`, {OBSERVED}; \
                 write out a plain type argument"
            ),
            JvmMismatch::CastToUnit => write!(f, "a cast to `Unit` is not supported; write `{{ value; () }}`"),
            JvmMismatch::NestedCopy { class } => {
                write!(
                    f,
                    "copying a value that may hold `{class}` is not supported, since that belongs to the code around it"
                )
            }
            JvmMismatch::VaryingResult { function } => write!(
                f,
                "`{function}` may give another result each time, as it depends on input, the clock or an object's \
                 address; a lambda, a by-name argument, a quantifier or a class invariant cannot use it"
            ),
        }
    }
}

impl fmt::Display for UntestableDomain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            UntestableDomain::AfterDefinition => {
                write!(f, "this one computes a value before its `require`; put the `require` first")
            }
            UntestableDomain::Overridden { method } => {
                write!(f, "an override of `{method}` may have another precondition; write the `require` in the lambda")
            }
            UntestableDomain::NeverRun => {
                write!(f, "the precondition of this one never runs; write cases or a `Predef.require` in the lambda")
            }
        }
    }
}

impl fmt::Display for GhostSink {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            GhostSink::Variable { name } => write!(f, "`{name}`, which is not,"),
            GhostSink::PatternDefinition => write!(f, "a definition that is not"),
            GhostSink::ParentArgument => write!(f, "a real parameter of a parent"),
            GhostSink::Return => write!(f, "a `return`"),
            GhostSink::Result { function } => write!(f, "the result of `{function}`, which is not ghost,"),
        }
    }
}

impl fmt::Display for Incomparable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Incomparable::OwnEquals { class } => write!(f, "instances of `{class}`, which has an `equals` of its own"),
            Incomparable::OwnCanEqual { class } => {
                write!(f, "instances of `{class}`, whose `equals` asks a `canEqual` of its own")
            }
            Incomparable::IgnoredMember { class, member } => {
                write!(f, "instances of `{class}`, whose `{member}` the JVM leaves out of the comparison")
            }
            Incomparable::ByIdentity { class } => {
                write!(f, "instances of `{class}`, which the JVM compares by identity as it is not a case class")
            }
            Incomparable::NestedObject { object } => {
                write!(f, "values that may be `{object}`, which is a new object for each call or outer instance")
            }
            Incomparable::OuterInstance { class, outer } => {
                write!(f, "instances of `{class}`, which differ if they belong to different instances of `{outer}`")
            }
            Incomparable::ErasedField { class, field } => {
                write!(f, "instances of `{class}`, whose `{field}` may be of any type")
            }
            Incomparable::Collection { class } => {
                write!(f, "`{class}`s, of which proofs can compare only the `toList`")
            }
            Incomparable::Floats => {
                write!(f, "values that hold floating-point numbers, where NaN is not equal to itself")
            }
            Incomparable::Any => write!(f, "values of type `Any`, where numbers of different types may be equal"),
        }
    }
}
