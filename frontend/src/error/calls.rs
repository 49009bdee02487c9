//! Calls that do not suit what they call: in their arguments, among overloads, or for want of an implicit.
//!
//! Many of these are never shown, because the typer also uses a failed call to rule out an overload or an implicit.

use itertools::Itertools;

use super::{TypeText, counted};
use crate::limits;

#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
pub enum CallError {
    // What is called.
    #[error("this is not a method")]
    NotAMethod,
    #[error("a value of type `{ty}` takes no arguments")]
    TakesNoArguments { ty: TypeText },
    #[error("a value of type `{ty}` takes no type arguments")]
    TakesNoTypeArguments { ty: TypeText },
    #[error("`super` cannot call `{method}`, which is abstract")]
    AbstractSuperCall { method: String },
    #[error("a member of an object must be selected from the object's name")]
    ComputedObject,
    #[error("this method must be applied directly to its operand")]
    IndirectOperand,

    // Arguments.
    #[error("`{method}` takes {}, not {found}", counted(expected, "argument"))]
    TooManyArguments { method: String, expected: usize, found: usize },
    #[error("this function takes {}, not {found}", counted(expected, "argument"))]
    FunctionArgumentCount { expected: usize, found: usize },
    #[error("`{method}` needs an argument for its parameter `{param}`")]
    MissingArgument { method: String, param: String },
    #[error("`{method}` needs its arguments")]
    MissingArgumentList { method: String },
    #[error("`{operator}` needs an operand")]
    MissingOperand { operator: String },
    #[error("`{method}` takes one type argument")]
    MissingTypeArgument { method: String },
    #[error("`{method}` has no parameter `{param}`")]
    UnknownParameter { method: String, param: String },
    #[error("the parameter `{param}` is given twice")]
    ParameterGivenTwice { param: String },
    #[error("an argument with no name cannot follow a named one that is out of place")]
    PositionalAfterNamed,
    #[error("the arguments of a function value have no names")]
    NamedArgumentOfFunction,
    #[error("`*` can follow only the one argument of a repeated parameter")]
    MisplacedSpread,
    #[error(
        "no `apply` takes these arguments: each gives a value with another `apply`, up to the limit of {}",
        limits::INSERTED_APPLIES
    )]
    EndlessApply,

    // Overloads.
    #[error("no overload of `{method}` takes this number of arguments")]
    NoOverloadOfShape { method: String },
    #[error("no overload of `{method}` suits the arguments ({})", arguments.iter().join(", "))]
    NoOverload { method: String, arguments: Vec<OverloadArgument> },
    #[error("more than one overload of `{method}` suits the arguments ({})", arguments.iter().join(", "))]
    AmbiguousOverload { method: String, arguments: Vec<OverloadArgument> },

    // Implicits.
    #[error("`{method}` needs an implicit value of type `{ty}`, and none is in scope")]
    NoImplicit { method: String, ty: TypeText },
    #[error("this needs an implicit value of type `{ty}`, and none is in scope")]
    NoContext { ty: TypeText },
    #[error("both `{first}` and `{second}` could be {wanted}")]
    AmbiguousImplicit { first: String, second: String, wanted: WantedImplicit },
    #[error("this implicit has another type")]
    ImplicitOfOtherType,
    #[error(
        "the search for an implicit `{ty}` exceeds the limit of {} levels or {} candidates",
        limits::IMPLICIT_DEPTH,
        limits::IMPLICIT_CANDIDATES
    )]
    ImplicitSearchTooLong { ty: TypeText },
}

/// What a search among implicits is for.
#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
pub enum WantedImplicit {
    #[error("the implicit `{0}`")]
    Value(TypeText),
    #[error("the conversion to `{0}`")]
    Conversion(TypeText),
    #[error("what gives this value its `{0}`")]
    Member(String),
}

/// What is known of an argument while an overload is being chosen.
#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
pub enum OverloadArgument {
    #[error("{0}")]
    Typed(TypeText),
    /// A function literal, whose type depends on the overload.
    #[error("a function")]
    FunctionLiteral,
}
