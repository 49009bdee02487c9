//! Works out the parts of a definition, and checks the rules that hold between definitions.
//!
//! Each part (annotations, parents, signature, result type, body) is computed once, when it is first needed, and is
//! kept in the definition's symbol.

mod annotations;
mod checks;
mod classes;
mod dispatch;
mod forwarders;
mod functions;
mod identity;
mod overriding;
mod prefixes;
mod setters;

pub(super) use dispatch::refuse_ignored_value;
pub(super) use setters::ImpliedSetter;
