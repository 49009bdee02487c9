//! Annotated terms, types and programs, with the operations that respect their binders.
//!
//! Start with [`TermKind`], [`Type`] and [`Program`]. All three are immutable and cheap to share between threads. Bound
//! variables are ordinary [`Var`]s, not de Bruijn indices, so that a condition can be shown with the user's names. Just
//! one traversal, [`Rewriter`], knows where they are bound, and substitution, free variables and the normal forms are
//! all written with it.

mod alpha;
mod float;
mod induction;
mod let_type;
mod mentions;
mod numbering;
mod polarity;
mod primitive;
mod program;
mod reason;
mod rewrite;
mod shadow_map;
mod subset;
mod substitute;
mod term;
mod type_shape;
mod type_uses;
mod types;
mod var;
mod visit;

pub(crate) use alpha::Canonical;
pub use alpha::{alpha_equal, canonical};
pub use float::{Float, FloatOp, FloatType};
pub use induction::{InductionCases, SmallerValue, integer_measure, smaller_values};
pub use let_type::let_type;
pub(crate) use let_type::wrap_terms;
pub use mentions::Mentions;
pub use numbering::Numbering;
pub use polarity::Polarities;
pub use primitive::{Arithmetic, Demand, Overflow, Primitive, Shift};
pub use program::{Body, Constructor, DataDef, DataId, Function, Group, HiddenTypes, Item, Program};
pub use reason::{Kind, Reason, Requirement};
pub use rewrite::Rewriter;
pub use subset::{Subset, SubsetForm};
pub use substitute::Substitution;
pub use term::{Branch, Literal, Side, SizeOf, Term, TermKind};
pub use type_uses::{Features, TypeUses, types_within};
pub use types::{BitsType, DataType, Param, Signature, Type};
pub use var::{Name, Origin, Var};
pub use visit::{visit_functions, visit_terms};
