//! The annotations that mean something to verification.
//!
//! The typer resolves each written annotation to a class of the embedded library and records it as an
//! [`Annotation`], so a user's own class named `ghost` is never mistaken for the library's.

use strum::{Display, EnumString};

use super::Intrinsic;

/// A top-level class of `stainless.annotation`, where each is explained, or Scala's `inline` or `main`.
///
/// It parses from and prints as its name in Scala, without the `@`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Display, EnumString)]
#[strum(serialize_all = "camelCase")]
pub enum Annotation {
    #[strum(serialize = "dropVCs")]
    DropVcs,
    Erasable,
    /// An `inline def` of the library, or one under `@ignore` that is not local. Each call is replaced by its body.
    Expanded,
    Extern,
    /// A member that the frontend made up, which only passes its arguments on to an inherited one.
    Forwarder,
    Ghost,
    Ignore,
    IndexedAt,
    Induct,
    /// Either `@inline` or the modifier `inline`.
    Inline,
    InlineInvariant,
    InlineOnce,
    Invariant,
    Keep,
    KeepFor,
    Law,
    Library,
    /// Scala's `@main`.
    Main,
    MkTest,
    Mutable,
    Opaque,
    PartialEval,
    PartialFunction,
    Pure,
    Template,
    TraceInduct,
    Wrapping,
}

/// The annotations of a definition, with those that it takes from the definitions around it.
#[derive(Clone, Debug, Default)]
pub struct Annotations {
    present: Vec<Annotation>,
    /// The argument of `@primitive("..")`, which only the embedded library may write.
    pub intrinsic: Option<Intrinsic>,
}

impl Annotations {
    pub fn has(&self, annotation: Annotation) -> bool {
        self.present.contains(&annotation)
    }

    pub fn add(&mut self, annotation: Annotation) {
        if !self.has(annotation) {
            self.present.push(annotation);
        }
    }

    pub fn remove(&mut self, annotation: Annotation) {
        self.present.retain(|present| *present != annotation);
    }

    /// Adds each of the `wanted` annotations that `other` has.
    pub fn inherit(&mut self, other: &Annotations, wanted: &[Annotation]) {
        for &annotation in wanted {
            if other.has(annotation) {
                self.add(annotation);
            }
        }
    }
}
