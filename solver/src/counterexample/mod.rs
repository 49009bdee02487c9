//! Finds values for a condition's variables that the evaluator can run. `read` takes them from a model of Z3's,
//! `generate` makes them up, and `shrink` makes values that fail smaller, so that a person can read them.

mod generate;
mod read;
mod shrink;

use ferritic_systemfr::eval::Value;
use ferritic_systemfr::syntax::{Param, Program, Var};

use crate::formula::Sorts;

pub use generate::ValueGenerator;
pub use read::{query_for_inputs, read_inputs};
pub use shrink::shrink;

/// Values for the declared variables of a condition, oldest first.
pub type InputValues = Vec<(Var, Value)>;

/// Lists of small values for these parameters, which grow as it goes on and are the same at each run. The values have
/// the right sorts, but may miss the refinements.
pub fn sample_arguments<'p>(program: &'p Program, params: &[Param]) -> impl Iterator<Item = Vec<Value>> + use<'p> {
    let mut sorts = Sorts::new(program);
    let mut generator = ValueGenerator::default();
    let wanted: Vec<_> = params.iter().map(|param| sorts.of_type(&param.ty, &|_| None)).collect();
    (1..).map_while(move |count| {
        generator.begin_guess(count);
        wanted.iter().map(|sort| generator.value(&mut sorts, *sort)).collect()
    })
}
