//! Turns Scala source into a typed tree, and answers questions about that tree.
//!
//! ```text
//! text ─parse→ syntax tree ─typer→ typed tree ─captures→ typed tree with closed classes
//! ```
//!
//! - `parse` reads text into the untyped tree of `syntax`. It alone knows tree-sitter.
//! - `typer` resolves names and infers types. It starts from the user's definitions and types only as much of the
//!   embedded `library` as they reach.
//! - `captures` gives each local class a field for what it uses from the code around it.
//! - `validate` checks, in debug builds, that the result keeps the rules that [`tree`] states.
//! - `set_aside` runs those steps on what is left of a program without its broken definitions.
//!
//! [`compile()`] runs these in order, and reports problems as the enums of [`error`]. Later stages read the result
//! through [`tree`], with its walks, and through [`code`], which ties the tree to the text that the user wrote.

mod captures;
pub mod code;
mod compile;
mod encoding;
pub mod error;

mod library;
#[cfg(test)]
mod library_reference;
mod limits;
mod outline;
mod parse;
mod runtime;
mod set_aside;
mod spelling;
mod syntax;
pub mod tree;
mod typer;
#[cfg(test)]
mod upstream_api;
mod validate;

pub use compile::{Compiled, compile, compile_in, compile_library};
pub use encoding::decode;
pub use outline::{Definition, outline, outline_despite_errors};
pub use parse::Dialect;
pub use runtime::{RUNTIME_HEADER, runtime_library};
pub use set_aside::{Cause, LeftOut, Omissions, SetAside, compile_despite_errors, compile_leaving_out};
