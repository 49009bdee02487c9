//! Expressions and patterns that are misplaced or malformed, whatever their types.
//!
//! A pattern whose type cannot match its subject is a [`super::TypeError`] instead.

use super::{TypeText, counted};
use crate::tree::SyntaxForm;

#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
pub enum ExpressionError {
    // Values.
    #[error("a package is not a value")]
    PackageAsValue,
    #[error("a member must be selected from `super`")]
    BareSuper,
    #[error("`super` must be inside a class")]
    SuperOutsideClass,
    #[error("`return` must be inside a method")]
    ReturnOutsideMethod,
    #[error("a method that uses `return` must have a written result type")]
    ReturnWithoutResultType,
    #[error("`{name}` cannot be assigned to, since it is not a `var`")]
    NotAVar { name: String },
    #[error("this cannot be assigned to")]
    NotAssignable,

    // Numbers.
    #[error("this number is too large for an `Int`; write it as `BigInt(\"..\")`")]
    TooLargeForInt,
    #[error("this number is too large for a `Long`; write it as `BigInt(\"..\")`")]
    TooLargeForLong,
    #[error("a string given to `BigInt` must be a literal")]
    DigitsNotLiteral,
    #[error("this is not a decimal integer")]
    DigitsNotDecimal,

    // Function literals.
    #[error("this function has {}, but one with {expected} is expected", counted(found, "parameter"))]
    ParameterCount { expected: usize, found: usize },
    #[error("this function has {found} parameters, but one of `{expected}` is expected")]
    ParametersForNonTuple { expected: TypeText, found: usize },
    /// `name` is `None` for a placeholder, as in `_ + 1`.
    #[error("the type of the parameter `{}` cannot be inferred; write it", name.as_deref().unwrap_or("_"))]
    UntypedParameter { name: Option<String> },
    #[error("the type that these cases match cannot be inferred; write the type of the function")]
    UntypedCases,

    // `new`
    #[error("`{ty}` is not a class")]
    NewOfNonClass { ty: TypeText },
    #[error("`{class}` cannot be instantiated with `new`")]
    NotInstantiable { class: String },
    #[error("this array would be full of `null`; build it with `Array.fill`")]
    ArrayOfNulls,

    // Specifications.
    #[error("the postcondition of `@extern` code must enclose its whole body")]
    PartialExternPostcondition,
    #[error("`{clause}` must follow a loop in parentheses: `(while (..) {{ .. }}).{clause}`")]
    ClauseWithoutLoop { clause: SyntaxForm },
    #[error("only the invariant of a `for` loop can be a function; that of a `while` loop is a condition")]
    InvariantOfCursor,
    #[error("`passes` must be written as `(input, output) passes {{ case .. }}`")]
    MalformedPasses,
    #[error("`decreases` takes one list of measures")]
    MalformedDecreases,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
pub enum PatternError {
    #[error("an alternative of a pattern cannot bind a name")]
    BinderInAlternative,
    #[error("`{class}` is a case class, so its pattern is `{class}(..)`")]
    CaseClassWithoutFields { class: String },
    #[error("`{class}` has {}, but this pattern has {found}", counted(expected, "field"))]
    FieldCount { class: String, expected: usize, found: usize },
    #[error("`{name}` is not a case class and has no `unapply`")]
    NotAnExtractor { name: String },
    #[error("`unapply` must take the value that is matched")]
    UnapplyWithoutParameter,
    #[error("this extractor does not give {}", counted(found, "value"))]
    ExtractedCount { found: usize },
}
