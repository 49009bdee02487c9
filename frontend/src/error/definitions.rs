//! Definitions that break a rule of Scala: about their place, their parents, or what they override or capture.
//!
//! All but the last group come from the typer. Those about local classes come from `captures`, after typing.

use super::TypeText;

#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
pub enum DefinitionError {
    // Any definition.
    #[error("`{name}` is already defined in this scope")]
    Duplicate { name: String },
    #[error("the built-in library already defines `{name}` in this package; leave this definition out, or rename it")]
    InLibrary { name: String },
    #[error("`{name}` is already defined with the same parameters")]
    DuplicateOverload { name: String },
    #[error("the definition of `{name}` depends on itself")]
    Cyclic { name: String },
    #[error("`{name}` is a package, which must be at the top level")]
    NestedPackage { name: String },
    #[error("an expression cannot stand outside a class or an object")]
    TopLevelExpression,

    // Functions and values.
    #[error("`{name}` needs a body")]
    MissingBody { name: String },
    #[error("`{name}` needs a value")]
    MissingValue { name: String },
    #[error("`{name}` is recursive, so its result type must be written")]
    UntypedRecursiveMethod { name: String },
    #[error("`{name}` is recursive, so its type must be written")]
    UntypedRecursiveValue { name: String },

    // Overriding.
    #[error("`{name}` overrides nothing")]
    OverridesNothing { name: String },
    #[error("`{name}` is taken to override a concrete member of `{class}`, so it needs `override` or another name")]
    MissingOverride { name: String, class: String },
    #[error("`{name}` overrides a `val`, so it must be one")]
    DefOverridesVal { name: String },
    #[error("`{name}` overrides a final member")]
    OverridesFinal { name: String },
    #[error("`{name}` has type `{found}`, but the member that it overrides has type `{overridden}`")]
    OverrideType { name: String, found: TypeText, overridden: TypeText },
    #[error("{class} must implement {member}")]
    Unimplemented { class: ClassName, member: MemberName },

    // Parents.
    #[error("`{class}` inherits from itself")]
    CyclicInheritance { class: String },
    #[error("`{parent}` cannot be extended")]
    FinalParent { parent: String },
    #[error("`{parent}` is sealed in another file")]
    SealedParent { parent: String },
    #[error("`{parent}` is not a trait, so it must be the first parent")]
    ClassAsMixin { parent: String },
    #[error("a trait cannot pass arguments to its parent")]
    TraitPassesArguments,

    // Local and inner classes.
    #[error("a local class cannot use the variable `{name}` of an enclosing function")]
    CapturedVar { name: String },
    #[error("a local class cannot call the generic local function `{name}`")]
    CapturedGenericFunction { name: String },
    #[error("an inner or local class can be instantiated only inside the definition that holds it")]
    InstantiatedOutsideOwner,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
pub enum ClassName {
    #[error("`{0}`")]
    Named(String),
    #[error("this class")]
    Anonymous,
}

/// A member, with the class that declares it.
#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[error("`{class}.{name}`")]
pub struct MemberName {
    pub class: String,
    pub name: String,
}
