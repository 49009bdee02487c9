//! The parts of the typer's state. Each has one job, keeps its fields to itself, and knows nothing of the typer.
//!
//! The rules of Scala live in the sibling folders, as methods of `Typer` that combine these parts.

mod constraints;
mod definition;
mod error_log;
mod files;
mod implicit_searches;
mod late_checks;
mod scopes;
mod symbol_table;
mod type_params;
mod variables;

pub use constraints::{Constraints, MemberUnknown, unknown_index};
pub use definition::CurrentDefinition;
pub use error_log::ErrorLog;
pub use files::{Roots, SourceFiles};
pub use implicit_searches::ImplicitSearches;
pub use late_checks::LateChecks;
pub use scopes::ScopeTree;
pub use symbol_table::{SuperCall, SymbolTable};
pub use type_params::TypeParamTable;
pub use variables::VariableTable;
