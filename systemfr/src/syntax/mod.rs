//! Annotated terms, types and programs, with the operations that respect their binders.

mod float;
mod induction;
mod let_type;
mod numbering;
mod primitive;
mod program;
mod reason;
mod rewrite;
mod shape;
mod substitute;
mod term;
mod types;
mod var;
mod visit;

pub use float::{Float, FloatOp, FloatType};
pub use induction::{InductionCases, SmallerValue, integer_measure, smaller_values};
pub use let_type::let_type;
pub(crate) use let_type::wrap_terms;
pub use numbering::Numbering;
pub use primitive::{Arithmetic, Demand, Overflow, Primitive, Shift};
pub use program::{Body, Constructor, DataDef, DataId, Function, Group, Item, Program};
pub use reason::{Kind, Reason, Requirement};
pub use rewrite::Rewriter;
pub use shape::lambda_shape;
pub use substitute::{Mentions, Substitution, alpha_equal, canonical};
pub use term::{Branch, Literal, Side, SizeOf, Term, TermKind};
pub use types::{BitsType, DataType, Param, Signature, Type};
pub use var::{Name, Origin, Var};
pub use visit::{visit_functions, visit_terms};
