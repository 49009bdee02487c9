//! What the JVM runs though no call names it: the construction of instances and objects, and a few methods.
//!
//! `steps` says once what a construction consists of. From that, `constructors` writes a function that is checked for
//! failure and termination like any other, and `early_reads` refuses a step that may use what a later one sets.
//! `delayed_reads` does the same for an `App` of Scala 2, whose body waits for `main`.
//! `captured_objects` builds each nested object once for all that it may capture.
//! `unasked` finds the calls of `toString` and `hashCode` that printing and hashing make, and `unasked_cycles` refuses
//! those that may not end. `domains` refuses a partial function whose `pre` would run as another test than is proved.

mod captured_objects;
mod constructors;
mod delayed_reads;
mod domains;
mod early_reads;
mod instance_flow;
mod opening;
mod running_code;
mod steps;
mod stored_lambdas;
mod unasked;
mod unasked_cycles;

use ferritic_frontend::tree::{Annotation, FunctionId, Program};

pub use constructors::add_constructors;
pub use opening::Opening;
pub use steps::{Constructions, Step, is_trusted_as_def};
use stored_lambdas::StoredLambdas;
use unasked::UnaskedCalls;
pub use unasked::may_run_unasked;

use crate::build;
use crate::errors::{Errors, unless_errors};
use crate::hierarchy::Hierarchies;
use crate::options::LibraryFiles;

/// Refuses early reads, and unasked calls that may fail or not end. A method that is called unasked becomes `@pure`,
/// since no write of it would be seen where it runs. Gives the methods that hashing may call.
pub fn check(program: &mut Program, library: LibraryFiles) -> Result<Vec<FunctionId>, Errors> {
    let hierarchies = &Hierarchies::of(program);
    let constructions = &Constructions::of(program);
    let nodes = &running_code::nodes_that_run(constructions, library);
    let mut errors = domains::refusals(constructions, nodes, library);
    let unasked = &UnaskedCalls::of(constructions, hierarchies, nodes, library, &mut errors);
    let stored = &StoredLambdas::of(program, hierarchies, nodes, library);
    errors.extend(unasked_cycles::refusals(constructions, unasked, stored, library));
    errors.extend(early_reads::refusals(constructions, hierarchies, unasked, stored, library));
    errors.extend(delayed_reads::refusals(constructions));
    for method in unasked.methods() {
        build::function_mut(program, method).annotations.add(Annotation::Pure);
    }
    unless_errors(errors, unasked.for_hashing())
}
