//! What the JVM runs though no call names it: the construction of instances and objects, and a few methods.
//!
//! `steps` says once what a construction consists of. From that, `constructors` writes a function that is checked for
//! failure and termination like any other, and `early_reads` refuses a step that may use what a later one sets.
//! `unasked` finds the calls of `toString` and `hashCode` that printing and hashing make, and `unasked_cycles` refuses
//! those that may not end.

mod constructors;
mod early_reads;
mod instance_flow;
mod steps;
mod unasked;
mod unasked_cycles;

use ferritic_frontend::tree::{Annotation, Program};

pub use constructors::add_constructors;
pub use steps::{Constructions, Step, is_invariant};
use unasked::UnaskedCalls;

use crate::build;
use crate::errors::{Errors, unless_errors};
use crate::hierarchy::Hierarchies;
use crate::options::LibraryFiles;

/// Refuses early reads, and unasked calls that may fail or not end. A method that is called unasked becomes `@pure`,
/// since no write of it would be seen where it runs.
pub fn check(program: &mut Program, library: LibraryFiles) -> Result<(), Errors> {
    let hierarchies = &Hierarchies::of(program);
    let constructions = &Constructions::of(program);
    let mut errors = Vec::new();
    let unasked = &UnaskedCalls::of(constructions, hierarchies, library, &mut errors);
    errors.extend(unasked_cycles::refusals(constructions, unasked, library));
    errors.extend(early_reads::refusals(constructions, hierarchies, unasked, library));
    for method in unasked.methods() {
        build::function_mut(program, method).annotations.add(Annotation::Pure);
    }
    unless_errors(errors, ())
}
