//! The errors of `lower` and `recursion`, and their wording.

use std::fmt;

use ferritic_frontend::tree::Intrinsic;

/// Why a piece of a tree without state cannot be written in the core.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LoweringError {
    Unsupported(Construct),
    /// A concrete class has no code for an abstract method.
    Unimplemented {
        class: String,
        method: String,
    },
    LawIsNotBooleanMethod,
    LawWithoutBody,
    MisplacedThis,
    MisplacedMeasure,
    /// `@indexedAt` on something other than a class.
    IndexOnOtherType,
    /// `@induct` on a parameter that has no smaller values.
    InductionOnOtherType,
    PartialFunctionWithoutLambda,
}

/// Valid Scala for which the core has no counterpart.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Construct {
    /// A `var` that is neither local nor a member of a class.
    StaticVar,
    FunctionWithoutBody,
    VariableOutOfScope {
        name: String,
    },
    LocalFunctionOutOfScope {
        name: String,
    },
    /// The hidden code of an `@extern` definition, where a value is needed.
    HiddenCode,
    RepeatedArgument,
    /// An assignment, a loop or a `return` where the state pass does not look, as in a refinement type.
    Mutation,
    AbstractSuperCall,
    InstanceOfOtherType,
    FieldOfOtherType,

    StringOrBooleanOrdering,
    BitwiseOnBigInt,
    FloatOperator,
    NumericConversion,

    Cast,
    CastFromTypeParameter,
    /// A test or a cast such as `asInstanceOf[Box[Int]]`, where the JVM cannot check the argument.
    UncheckedTypeArgument,
    UpcastToOtherRepresentation,
    VarianceWithFixedArguments,
    VarianceWithRefinement,
    VarianceWithNestedType,
    /// A type such as `Expr[A]`, where a subclass of `Expr` fixes the argument and `A` has a stand-in.
    ErasedFixedArgument,
    /// A value that a class holds as an `Any` is used at the type argument that it was built with.
    ErasedArgument,
    /// A value of a type parameter as its bound, where the value does not carry that.
    UseOfBound,
    ArgumentBelowBound,
    FixedBoundedParameter,
    InvariantUseBelowBound,
    LoopThroughHiddenType,
    ThrowingDefault,
    /// The pattern of a `val`, for a class that hides a type.
    HiddenTypeOutsideCase,
    /// A pattern names a type by an existential, in a program that gives a type with state to generic code.
    ExistentialWithState,
    /// The type `B`, given `class C[T] extends A[T] with B`: it does not say which `A[T]` a value is.
    RootWithOtherArguments,

    ConstructorPatternOnOtherType,
    PatternForExtendedCaseClass,
    TuplePatternOnOtherType,
    TestInAny,
    TestAcrossHierarchies,
    TypeTest,

    /// An intrinsic function that is called in a way that lowering has no rule for.
    IntrinsicCall(Intrinsic),
    ListLiteral,
    Predicate,
    PassesWithoutCases,
}

/// A cycle through the construction of an instance, which would never end on the JVM.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RecursionError {
    InvariantBuildsInstance,
}

impl fmt::Display for LoweringError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            LoweringError::Unsupported(construct) => write!(f, "{construct} is not supported"),
            LoweringError::Unimplemented { class, method } => write!(f, "`{class}` does not implement `{method}`"),
            LoweringError::LawIsNotBooleanMethod => write!(f, "a law is a method that returns a `Boolean`"),
            LoweringError::LawWithoutBody => write!(f, "a law needs a body, which is its statement"),
            LoweringError::MisplacedThis => write!(f, "`this` cannot be used here"),
            LoweringError::MisplacedMeasure => write!(f, "`decreases` must come at the start of a function or a loop"),
            LoweringError::IndexOnOtherType => write!(f, "only the type of a class can have an index"),
            LoweringError::InductionOnOtherType => write!(f, "`@induct` needs an integer or an instance of a class"),
            LoweringError::PartialFunctionWithoutLambda => {
                write!(f, "`PartialFunction` takes a lambda, or a method as in `PartialFunction(f _)`")
            }
        }
    }
}

impl fmt::Display for Construct {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Construct::StaticVar => write!(f, "a `var` here"),
            Construct::FunctionWithoutBody => write!(f, "a function with no body here"),
            Construct::VariableOutOfScope { name } => write!(f, "using `{name}` here"),
            Construct::LocalFunctionOutOfScope { name } => write!(f, "calling the local function `{name}` from here"),
            Construct::HiddenCode => write!(f, "`@extern` here"),
            Construct::RepeatedArgument => write!(f, "a repeated argument here"),
            Construct::Mutation => write!(f, "mutation here"),
            Construct::AbstractSuperCall => {
                write!(f, "`super` on an abstract method, other than a Boolean one with a postcondition,")
            }
            Construct::InstanceOfOtherType => write!(f, "building a value of this type"),
            Construct::FieldOfOtherType => write!(f, "reading a field of this value"),
            Construct::StringOrBooleanOrdering => write!(f, "ordering values of this type"),
            Construct::BitwiseOnBigInt => write!(f, "a bitwise operator on `BigInt`"),
            Construct::FloatOperator => write!(f, "this operator on floating-point numbers"),
            Construct::NumericConversion => write!(f, "this numeric conversion"),
            Construct::Cast => write!(f, "this cast"),
            Construct::CastFromTypeParameter => write!(f, "a cast of a value whose type is a parameter"),
            Construct::UncheckedTypeArgument => {
                write!(f, "a test or a cast that names a type argument which the parent does not fix")
            }
            Construct::UpcastToOtherRepresentation => {
                write!(f, "using this value at a supertype with another representation")
            }
            Construct::UseOfBound => {
                write!(
                    f,
                    "using a value as the bound of its type parameter, if that is recursive or varies between classes,"
                )
            }
            Construct::ArgumentBelowBound => {
                write!(f, "a type argument that meets its bound only by variance or through a narrower bound")
            }
            Construct::FixedBoundedParameter => {
                write!(f, "a pattern that fixes a type parameter whose values are used as its bound")
            }
            Construct::InvariantUseBelowBound => {
                write!(
                    f,
                    "using a method or a given at a type below its bound, if it takes or gives a class that does more \
                     than hold values of that type,"
                )
            }
            Construct::LoopThroughHiddenType => {
                write!(f, "finding, in a value of a hidden type, a function that takes a class which hides one")
            }
            Construct::ThrowingDefault => write!(f, "a `MutableMap` whose default throws"),
            Construct::ErasedArgument => {
                write!(f, "this use of a type argument that a class does not pass to the root of its hierarchy")
            }
            Construct::ErasedFixedArgument => {
                write!(
                    f,
                    "giving a class with a subclass that fixes its type arguments one that is known only by its bound"
                )
            }
            Construct::HiddenTypeOutsideCase => {
                write!(
                    f,
                    "a pattern outside a `match`, for a class with a type parameter that its parent does not show"
                )
            }
            Construct::ExistentialWithState => write!(
                f,
                "a mutable type argument, in a program that matches on a generic class which fixes or hides its own"
            ),
            Construct::RootWithOtherArguments => {
                write!(f, "the type of a trait whose subclass passes other type arguments to a second parent")
            }
            Construct::VarianceWithFixedArguments => {
                write!(f, "variance in a class with a subclass that fixes its type arguments")
            }
            Construct::VarianceWithRefinement => write!(f, "variance together with a refinement type"),
            Construct::VarianceWithNestedType => {
                write!(f, "variance in a class that holds itself at larger type arguments")
            }
            Construct::ConstructorPatternOnOtherType => write!(f, "this pattern"),
            Construct::PatternForExtendedCaseClass => write!(f, "a pattern for a case class that has subclasses"),
            Construct::TuplePatternOnOtherType => write!(f, "a tuple pattern on a value of this type"),
            Construct::TestInAny => write!(f, "telling a value of this type from the others in an `Any`"),
            Construct::TestAcrossHierarchies => write!(f, "a test for a class of another hierarchy"),
            Construct::TypeTest => write!(f, "a test for this type"),
            Construct::IntrinsicCall(intrinsic) => write!(f, "`{intrinsic}` here"),
            Construct::ListLiteral => write!(f, "this list"),
            Construct::Predicate => write!(f, "this predicate"),
            Construct::PassesWithoutCases => write!(f, "`passes` without cases"),
        }
    }
}

impl fmt::Display for RecursionError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            RecursionError::InvariantBuildsInstance => write!(
                f,
                "the invariant of this class leads here, so building an instance would check the invariant again"
            ),
        }
    }
}
