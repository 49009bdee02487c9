//! Refuses a loop that would pass through a hidden type unseen.
//!
//! Given `Box[T](x: T) extends Shape` and `D(f: Shape => Int)`, a test can find a `D` in a `Box`. Then `Shape` occurs to
//! the left of an arrow in its own definition, which allows a loop with no recursive function. The checker cannot see
//! that, since the value comes out through an `Any`.

use ferritic_systemfr::syntax::{Constructor, Mentions, Type, Var, types_within};

use super::context::DataTypes;
use crate::errors::{Construct, Fallible, unsupported};

pub fn refuse_hidden_loops(data: &DataTypes) -> Fallible<()> {
    let definitions = data.definitions();
    let all_hidden = definitions.iter().flat_map(|definition| &definition.constructors).flat_map(|it| &it.hidden);
    let hidden: Vec<Var> = all_hidden.flat_map(|hidden| &hidden.params).copied().collect();
    if hidden.is_empty() {
        return Ok(());
    }
    let hides = |ty: &&Type| matches!(ty, Type::Data(of) if data[of.id].constructors.iter().any(|constructor| constructor.hidden.is_some()));
    for (revealed, span) in data.revealed_types() {
        let parts = types_within(definitions, revealed, Constructor::declared_fields);
        let params =
            parts.iter().flat_map(|part| if let Type::Pi(signature) = part { &signature.params[..] } else { &[] });
        // A type variable in a field may stand for any of the parts.
        let may_take_hider = |taken: &Type| {
            types_within(definitions, taken, Constructor::declared_fields).iter().any(hides)
                || Mentions::of_type(taken).type_vars.iter().any(|var| !hidden.contains(var)) && parts.iter().any(hides)
        };
        if params.map(|param| &param.ty).any(may_take_hider) {
            return unsupported(span, Construct::LoopThroughHiddenType);
        }
    }
    Ok(())
}
