//! From models, or from nothing, to small inputs that the evaluator has seen fail.

mod generate;
mod read;
mod shrink;

use ferritic_systemfr::eval::Value;
use ferritic_systemfr::syntax::{Param, Program, Var};

use crate::formula::Sorts;

pub use generate::Generator;
pub use read::read_inputs;
pub use shrink::shrink;

pub type Inputs = Vec<(Var, Value)>;

/// Small values for these parameters, larger as it goes on, and the same at each run. They have the right shapes, but
/// may miss the refinements.
pub fn sample_arguments<'p>(program: &'p Program, params: &[Param]) -> impl Iterator<Item = Vec<Value>> + use<'p> {
    let (mut sorts, mut generator) = (Sorts::new(program), Generator::default());
    let wanted: Vec<_> = params.iter().map(|param| sorts.of_type(&param.ty, &|_| None)).collect();
    (1..).map_while(move |count| {
        generator.begin(count);
        wanted.iter().map(|sort| generator.value(&mut sorts, *sort)).collect()
    })
}
