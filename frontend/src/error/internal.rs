//! Ways in which a typed tree can break its own documentation. Each is a bug in the frontend, not in the program.
//!
//! Only `validate` reports them, and it runs only in debug builds.

use crate::tree::Type;

#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
pub enum TreeDefect {
    #[error("{found:?} stands for {expected:?}")]
    WrongType { found: Type, expected: Type },
    #[error("a member is not reached")]
    UnreachedMember,
    #[error("a called function is not reached")]
    UnreachedFunction,
    #[error("a class is not reached, or lacks type arguments")]
    IncompleteClass,
    #[error("the number of operands is wrong")]
    OperandCount,
    #[error("the number of type arguments is wrong")]
    TypeArgumentCount,
    #[error("the receiver is not of the declaring class")]
    WrongReceiver,
    #[error("`this` is of another class")]
    WrongThis,
    #[error("a field of another class")]
    WrongField,
    #[error("a variable is not bound")]
    UnboundVariable,
    #[error("an upcast changes nothing")]
    IdleUpcast,
    #[error("an expression's type has an index or a refinement")]
    RefinedExpression,
    #[error("a pattern lacks a field")]
    PatternLacksField,
    #[error("a type is not inferred")]
    UnknownType,
}
