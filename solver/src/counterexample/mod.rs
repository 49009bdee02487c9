//! From models, or from nothing, to small inputs that the evaluator has seen fail.

mod generate;
mod read;
mod shrink;

use ferritic_systemfr::eval::Value;
use ferritic_systemfr::syntax::Var;

pub use generate::Generator;
pub use read::read_inputs;
pub use shrink::shrink;

pub type Inputs = Vec<(Var, Value)>;
