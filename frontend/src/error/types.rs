//! Written types that are ill-formed, and values that do not have the type that is needed.
//!
//! Each type is held as the text that the typer showed for it when the error was found.

use super::{TypeText, counted};
use crate::limits;
use crate::tree::{SyntaxForm, Variance};

#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
pub enum TypeError {
    #[error("type mismatch: expected `{expected}`, found `{found}`")]
    Mismatch { expected: TypeText, found: TypeText },
    #[error("values of types `{left}` and `{right}` cannot be compared")]
    Incomparable { left: TypeText, right: TypeText },
    #[error("a value of type `{subject}` cannot be a `{tested}`")]
    ImpossibleTest { subject: TypeText, tested: TypeText },
    #[error("`{name}` takes {}, not {found}", counted(expected, "type argument"))]
    ArgumentCount { name: String, expected: usize, found: usize },
    #[error("`{argument}` is outside the bounds of the type parameter `{param}`")]
    ArgumentOutOfBounds { argument: TypeText, param: String },
    #[error("the type arguments of `{ty}` are outside their bounds")]
    ClassOutOfBounds { ty: TypeText },
    #[error("`{name}` is not within its bound")]
    OpaqueOutOfBounds { name: String },
    #[error("`{param}` is bounded by itself")]
    CyclicBound { param: String },
    #[error("the type `{name}` is defined in terms of itself")]
    CyclicAlias { name: String },
    #[error("the type `{name}` needs a definition")]
    UndefinedAlias { name: String },
    #[error("a subclass of this must define or declare again its type `{name}`")]
    UndefinedMember { name: String },
    #[error("the {declared} type `{param}` stands in {position} position")]
    WrongVariance { param: String, declared: Variance, position: Variance },
    #[error("a package has no type")]
    PackageAsType,
    #[error("`@indexedAt` takes one argument")]
    IndexArgumentCount,
    #[error("this refinement must name its value, as in `{{ v: T with p }}`")]
    UnnamedRefinement,
    #[error("write this refinement on the parameter of the function, not as a type argument")]
    RefinedQuantifierArgument,
    #[error("this type has more parts than the limit of {}", limits::TYPE_SIZE)]
    TooLarge,
    #[error("`{name}` is wider than the limit of {} bits", limits::BIT_VECTOR_WIDTH)]
    TooWide { name: String },
    #[error("this needs a bit-vector type as its type argument")]
    NotABitVector,
    #[error("an index must be an `Int` or a bit-vector, not `{found}`")]
    BadIndex { found: TypeText },
    #[error("`{method}` cannot turn `{from}` into `{to}`")]
    BadResize { method: SyntaxForm, from: TypeText, to: TypeText },
}

/// A bound at which a search gives up, and typing goes on without its result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
pub enum TypingLimit {
    #[error("{} steps or {} levels for one comparison of types", limits::SUBTYPE_STEPS, limits::SUBTYPE_DEPTH)]
    Comparison,
    #[error("{} levels of type arguments for the common type of two values", limits::JOIN_DEPTH)]
    Join,
    #[error("{} second readings in one definition", limits::RETRIES)]
    Retries,
}
