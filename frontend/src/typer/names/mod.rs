//! Scopes, and what a name means in one.

mod enter;
mod enter_classes;
mod library;
mod lookup;
mod members;
mod suggestions;

pub(super) use enter::Container;
pub(super) use lookup::{FoundTerms, FoundType};
