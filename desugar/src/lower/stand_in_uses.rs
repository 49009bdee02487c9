//! Refuses a call below a bound, where the core cannot take a value across the difference.
//!
//! `def show[T <: Animal]: Show[T]` is lowered for `Animal`. A `List[Animal]` can be shown to be a `List[Dog]` by looking
//! at its items, but a `Show[Animal]` cannot be shown to be a `Show[Dog]`. Which data types merely hold their values is
//! known only once the program is in order.

use ferritic_source::Span;
use ferritic_systemfr::syntax::{Polarities, Program, Type, alpha_equal};

use crate::errors::{Construct, Errors, unless_errors, unsupported};

/// An argument or a result that passes between the type at a call and the type for the callee's stand-ins.
pub struct StandInUse {
    pub from: Type,
    pub to: Type,
    pub call: Span,
}

pub fn refuse_invariant_uses(program: &Program, uses: &[StandInUse]) -> Result<(), Errors> {
    let polarities = program.polarities();
    let mut errors = Vec::new();
    for StandInUse { from, to, call } in uses {
        if differs_invariantly(polarities, from, to) && !polarities.is_observable(program, from, to) {
            errors.extend(unsupported::<()>(*call, Construct::InvariantUseBelowBound).err());
        }
    }
    unless_errors(errors, ())
}

/// Whether two types of one shape differ in a type argument in which its data type is not covariant.
fn differs_invariantly(polarities: &Polarities, from: &Type, to: &Type) -> bool {
    let (from, to) = (from.unrefined(), to.unrefined());
    if let (Some(have), Some(want)) = (from.as_data(), to.as_data()) {
        return have.args.iter().zip(&want.args).enumerate().any(|(at, (from, to))| {
            if polarities.is_covariant(have.id, at) {
                differs_invariantly(polarities, from, to)
            } else {
                !alpha_equal(from, to)
            }
        });
    }
    from.paired_parts(to).into_iter().flatten().any(|(from, to)| differs_invariantly(polarities, from, to))
}
