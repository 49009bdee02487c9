//! What lowering remembers as it goes: the data types and functions so far, the names in scope, and what is trusted.
//!
//! These parts keep records and answer questions about them. None of them translates code.

mod assumptions;
mod choices;
mod data_types;
mod requests;
mod scope;
mod type_params;

pub use assumptions::Assumptions;
pub use choices::ChoiceLabels;
pub use data_types::{DataTypes, identity_fields};
pub use requests::{DataConversion, FunctionRole, Requests};
pub use scope::NamesInScope;
pub use type_params::TypeParams;
