//! The reasons for which the checker refuses a program outright, and their wording.
//!
//! These are faults that need no solver to see, such as a name out of scope or a number applied like a function.
//! Whatever depends on values becomes a verification condition instead.

use std::fmt;

use ferritic_source::Located;

use crate::syntax::{Name, Primitive, Program, Type};
use crate::text::{Printer, primitive_name};

pub(super) type CheckResult<T> = Result<T, Located<CheckError>>;

/// Why a program is not well typed, whatever its verification conditions say.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum CheckError {
    // Names and the order of definitions.
    NotInScope(Name),
    TypeNotInScope(Name),
    BoundTwice(Name),
    /// An item mentions a later one, or mentions a type before that type's invariant is defined.
    UsedTooEarly(Name),
    CallOutsideFix {
        caller: Name,
        callee: Name,
    },
    /// The signature of `function` calls `callee`, which is in the same `fix` and may be `function` itself.
    CircularContract {
        function: Name,
        callee: Name,
    },

    // Definitions of data types. Each variant holds the name of the type.
    WrongResultOfConstructor(Name),
    IrregularRecursion(Name),
    InvariantNotAPredicate(Name),

    // Terms and types.
    Mismatch {
        expected: ExpectedType,
        found: PrintedType,
    },
    BranchesDoNotUnify {
        first: PrintedType,
        second: PrintedType,
    },
    ArgumentCount {
        expected: usize,
        found: usize,
    },
    TypeArgumentCount {
        expected: usize,
        found: usize,
    },
    PrimitiveDoesNotApply {
        primitive: Primitive,
        operands: Vec<PrintedType>,
    },
    LiteralOutOfRange,
    InjectionWithoutSum,
    MemberOutsideGoal,
    /// A `forall` or a `choose` ranges over this type, which is not simple.
    RangeNotSimple(PrintedType),
    /// One ranges over this type variable, which might come to stand for any type.
    RangeNotKnown(Name),
    /// One ranges over functions, and the program mentions a variable that erasure removes.
    ErasedBesideFunctionRange,
    /// One ranges over functions, and a subset in the program asks whether a function has a type.
    TestBesideFunctionRange,
    /// One ranges over functions, and the program mentions `Top` or hides a type.
    TopBesideFunctionRange,

    // Recursion and erasure.
    /// A function is used as a value although it has erasable parameters, or from inside its own `fix`.
    MustBeApplied(Name),
    MeasureInFunctionType,
    /// A `fix` whose signatures mention its index also has a measure or an erasable parameter.
    ExplicitIndexWithMeasure,
    ErasableUsed(Name),

    // Values of data types.
    NoSuchConstructorOf(Name),
    NoSuchConstructor,
    NoSuchField,
    FieldCount {
        expected: usize,
        found: usize,
    },
    /// The constructor fixes type arguments, and those of the type are not known to be the same.
    NotKnownToBuild {
        constructor: Name,
        ty: PrintedType,
    },
    /// The constructor fixes type arguments, and those of the type cannot be made the same.
    CannotBuild {
        constructor: Name,
        ty: PrintedType,
    },
    /// The types of the fields do not say what this hidden type parameter is.
    HiddenTypeNotInferred(Name),
    /// A family in which a constructor hides a type is used at an index.
    IndexWithHiddenType(Name),
    NotStrictlyPositive(Name),
    IndexWithInvariant(Name),
    /// A value of `D at (n)` is used as a `D`.
    IndexCannotBeDropped,
}

/// What a rule needed the type of a term to be.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ExpectedType {
    Exactly(PrintedType),
    Tuple {
        at_least: usize,
    },
    Sum,
    Function,
    Polymorphic,
    Forall,
    /// The named data type, at any type arguments.
    Data(Name),
    /// A data type on which the paper's `unfold` works.
    Unfoldable,
    Natural,
    IntegerMeasure,
}

/// A type in the core syntax. A type knows its data types only by number, so it is printed while the program is at
/// hand.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PrintedType(Box<str>);

impl PrintedType {
    pub(super) fn new(program: &Program, ty: &Type) -> PrintedType {
        PrintedType(Printer::new(program).ty(ty).into())
    }
}

impl fmt::Display for PrintedType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl fmt::Display for ExpectedType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exactly(ty) => write!(f, "`{ty}`"),
            Self::Tuple { at_least } => write!(f, "a tuple of at least {at_least} components"),
            Self::Sum => write!(f, "a sum"),
            Self::Function => write!(f, "a function"),
            Self::Polymorphic => write!(f, "a polymorphic value"),
            Self::Forall => write!(f, "a value of a `forall` type"),
            Self::Data(name) => write!(f, "a `{name}`"),
            Self::Unfoldable => write!(f, "a recursive type of one constructor with one field"),
            Self::Natural => write!(f, "a natural number"),
            Self::IntegerMeasure => write!(f, "an integer measure"),
        }
    }
}

impl fmt::Display for CheckError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotInScope(name) => write!(f, "`{name}` is not in scope"),
            Self::TypeNotInScope(name) => write!(f, "the type `{name}` is not in scope"),
            Self::BoundTwice(name) => write!(f, "`{name}` is bound twice"),
            Self::UsedTooEarly(name) => write!(f, "`{name}` is used in a definition that it depends on"),
            Self::CallOutsideFix { caller, callee } => {
                write!(f, "`{caller}` calls `{callee}`, but they are not in a `fix`")
            }
            Self::CircularContract { function, callee } if function == callee => {
                write!(f, "a contract or a measure of `{0}` calls `{0}` itself, which would be circular", function)
            }
            Self::CircularContract { function, callee } => write!(
                f,
                "a contract or a measure of `{0}` calls `{1}`, which leads back to `{0}` and would be circular",
                function, callee
            ),
            Self::WrongResultOfConstructor(name) => {
                write!(f, "`{name}` has a constructor that gives it the wrong number of type arguments")
            }
            Self::IrregularRecursion(name) => {
                write!(f, "`{name}` mentions its own family with an index, as bare, or inside a refinement")
            }
            Self::InvariantNotAPredicate(name) => {
                write!(f, "`{name}` has an invariant that is not a predicate on its bare values")
            }
            Self::Mismatch { expected, found } => write!(f, "expected {expected}, but this has type `{found}`"),
            Self::BranchesDoNotUnify { first, second } => {
                write!(f, "the branches have types `{first}` and `{second}`, which do not unify")
            }
            Self::ArgumentCount { expected, found } => {
                write!(f, "this function takes {expected} arguments, but is given {found}")
            }
            Self::TypeArgumentCount { expected, found } => {
                write!(f, "this takes {expected} type arguments, but is given {found}")
            }
            Self::PrimitiveDoesNotApply { primitive, operands } => {
                let operands: Vec<String> = operands.iter().map(PrintedType::to_string).collect();
                write!(f, "`{}` does not apply to ({})", primitive_name(*primitive), operands.join(", "))
            }
            Self::LiteralOutOfRange => write!(f, "this number does not fit in its type"),
            Self::InjectionWithoutSum => write!(f, "an injection needs a sum type"),
            Self::MemberOutsideGoal => write!(f, "a membership test can only be a goal"),
            Self::RangeNotSimple(ty) => write!(
                f,
                "a `forall` or a `choose` here would range over `{ty}`, whose values can hold the quantifier itself \
                 or are not known to form a set; that would allow a proof of `false`"
            ),
            Self::ErasedBesideFunctionRange => f.write_str(
                "this is an erased variable, and a `forall` or a `choose` in the \
                 program ranges over functions; together they would allow a proof of `false`",
            ),
            Self::TestBesideFunctionRange => f.write_str(
                "a type here asks whether a value has another type, which may hold a function, and a `forall` or a \
                 `choose` in the program ranges over functions; together they would allow a proof of `false`",
            ),
            Self::TopBesideFunctionRange => f.write_str(
                "a value here may be of any type, and a `forall` or a `choose` in the program ranges over functions; \
                 together they would allow a proof of `false`",
            ),
            Self::RangeNotKnown(name) => write!(
                f,
                "a `forall` or a `choose` ranges over `{name}`, so that must be a type parameter of a named function \
                 that is given its type arguments wherever it is used"
            ),
            Self::HiddenTypeNotInferred(name) => write!(f, "the types of these fields do not show what `{name}` is"),
            Self::IndexWithHiddenType(name) => write!(f, "`{name}` hides a type, so it cannot have an index"),
            Self::MustBeApplied(name) => write!(f, "`{name}` must be applied here; wrap it in a lambda"),
            Self::MeasureInFunctionType => write!(f, "only a named function has a measure"),
            Self::ExplicitIndexWithMeasure => {
                write!(f, "a `fix` whose types mention its index takes no measures and no erasable parameters")
            }
            Self::ErasableUsed(name) => {
                write!(f, "`{name}` is erasable, so only types, contracts, indices and erasable arguments may use it")
            }
            Self::NoSuchConstructorOf(name) => write!(f, "`{name}` has no such constructor"),
            Self::NoSuchConstructor => write!(f, "there is no such constructor"),
            Self::NoSuchField => write!(f, "there is no such field"),
            Self::FieldCount { expected, found } => write!(f, "this constructor has {expected} fields, not {found}"),
            Self::NotKnownToBuild { constructor, ty } => write!(f, "`{constructor}` is not known to build a `{ty}`"),
            Self::CannotBuild { constructor, ty } => write!(f, "`{constructor}` cannot build a `{ty}`"),
            Self::NotStrictlyPositive(name) => write!(
                f,
                "`{name}` occurs to the left of an arrow in its own definition, or where a constructor fixes a type \
                 argument, which allows a loop with no recursive function; it can only be built and taken apart at an \
                 index"
            ),
            Self::IndexWithInvariant(name) => write!(f, "`{name}` has an invariant, so it cannot have an index"),
            Self::IndexCannotBeDropped => {
                write!(f, "this value is known only up to an index, but is used where there is none")
            }
        }
    }
}
