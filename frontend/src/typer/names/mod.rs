//! Enters definitions into scopes, and finds what a name means in one.
//!
//! Entering looks at syntax alone, and comes first so that definitions can mention each other in any order. Looking a
//! name up may need types, because an import from a value or an inherited member depends on them.

mod access;
mod enter;
mod enter_classes;
mod exports;
mod implicit_scope;
mod imports;
mod jvm;
mod library;
mod lookup;
mod members;
mod suggestions;
mod wrappers;

pub(super) use enter::Container;
pub(super) use exports::start_of;
pub(super) use implicit_scope::{Candidate, Level};
pub(super) use jvm::{is_on_record, product_members, takes_one_int, written_path};
pub(super) use lookup::{FoundTerms, FoundType};
