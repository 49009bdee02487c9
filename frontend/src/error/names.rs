//! Names that mean nothing, or that cannot be used where they stand, and the hints that go with them.
//!
//! A hint is data too, so that the driver can report a missing import once and an editor can offer to add it.

use std::fmt;

use super::TypeText;

#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
pub enum NameError {
    #[error("unknown {}{}", described(kind, name), suffix(hint))]
    Unknown { kind: NameKind, name: String, hint: Option<Hint> },
    /// A name such as `BigDecimal`, which every Scala file sees but the embedded library does not have.
    #[error("Scala's own `{name}` is not supported yet{}", suffix(hint))]
    ScalaOnly { name: String, hint: Option<Hint> },
    #[error("`{path}` is not available to verified code{}", suffix(hint))]
    UnavailableImport { path: String, hint: Option<Hint> },
    #[error("`{path}` has no member `{name}` that verified code can use{}", suffix(hint))]
    NotInPath { path: String, name: String, hint: Option<Hint> },
    #[error("the package `{package}` has no member `{name}` that verified code can use{}", suffix(hint))]
    NotInPackage { package: String, name: String, hint: Option<Hint> },
    #[error("`{ty}` has no member `{name}`{}", suffix(hint))]
    NotInType { ty: TypeText, name: String, hint: Option<Hint> },
    /// Scala's library has it, and the embedded one does not.
    #[error("`{name}` of `{owner}` is not supported yet")]
    NotYet { owner: String, name: String },
    #[error("no parent of this class has a member `{name}`")]
    NotInParents { name: String },
    #[error("`{name}` is not a parent of this class")]
    NotAParent { name: String },
    #[error("no such class encloses this `this`")]
    NoEnclosingClass,
    #[error("this import depends on itself")]
    CyclicImport,
    #[error("`{name}` is marked `@ignore`, so verified code cannot use it")]
    Ignored { name: String },
    #[error("`@{name}` is not an annotation that verification knows")]
    NotAnAnnotation { name: String },
    #[error("there is no primitive named `{name}`")]
    UnknownIntrinsic { name: String },
    /// `name` is `None` where the value is used with no name written, as an implicit is.
    #[error("{} is used before its definition", value_described(name))]
    UsedBeforeDefinition { name: Option<String> },
    #[error("`{name}` is used before a value that is defined ahead of it")]
    ForwardReferenceOverValue { name: String },
    #[error("`{name}` may change, so it cannot be part of a path")]
    UnstablePath { name: String },
    #[error("the inner definition `{name}` can be used only inside its class")]
    InnerDefinitionOutsideClass { name: String },
}

/// What a name is looked up as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NameKind {
    Value,
    Type,
    Annotation,
}

/// What the user probably meant.
#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
pub enum Hint {
    #[error("add `import stainless.{package}._`")]
    ImportLibrary { package: &'static str },
    #[error("use `{name}`, and add `import stainless.{package}._`")]
    ImportReplacement { name: &'static str, package: &'static str },
    /// `path` leads to one of the user's own definitions.
    #[error("add `import {path}`")]
    ImportOwn { path: String },
    #[error("did you mean `{name}`?")]
    Spelling { name: String },
    #[error("it is private")]
    Private,
}

impl NameError {
    pub fn hint(&self) -> Option<&Hint> {
        match self {
            NameError::Unknown { hint, .. }
            | NameError::ScalaOnly { hint, .. }
            | NameError::UnavailableImport { hint, .. }
            | NameError::NotInPath { hint, .. }
            | NameError::NotInPackage { hint, .. }
            | NameError::NotInType { hint, .. } => hint.as_ref(),
            _ => None,
        }
    }
}

impl Hint {
    pub fn is_import(&self) -> bool {
        matches!(self, Hint::ImportLibrary { .. } | Hint::ImportReplacement { .. } | Hint::ImportOwn { .. })
    }
}

fn described(kind: &NameKind, name: &str) -> String {
    match kind {
        NameKind::Value => format!("name `{name}`"),
        NameKind::Type => format!("type `{name}`"),
        NameKind::Annotation => format!("annotation `@{name}`"),
    }
}

fn value_described(name: &Option<String>) -> String {
    match name {
        Some(name) => format!("`{name}`"),
        None => "this value".to_string(),
    }
}

fn suffix(hint: &Option<Hint>) -> impl fmt::Display {
    hint.as_ref().map_or(String::new(), |hint| format!("; {hint}"))
}
