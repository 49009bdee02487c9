//! Says whether the signatures of two functions let them be compared.
//!
//! Refinements are passed over, and so are the names of type parameters. Whether a call meets the refinements is the
//! checker's to say, when it checks the proof.

use ferritic_systemfr::syntax::{Body, Function, Rewriter, Substitution, Type};
use itertools::Itertools;

/// Beyond this many parameters, only their own order is tried.
const MAX_PERMUTED: usize = 5;

/// The types that a function takes and gives.
struct SignatureTypes {
    params: Vec<Type>,
    result: Type,
}

/// The header that a function has in Scala: it gives only its result, not the new states of the `written` arguments.
pub(crate) fn without_states(function: &Function, written: &[usize]) -> Function {
    let mut header = Function { body: Body::Trusted, ..function.clone() };
    if let (Type::Sigma(components), [_, ..]) = (function.signature.result.unrefined(), written) {
        header.signature.result = components[0].ty.clone();
    }
    header
}

/// Whether the two take and give the same types.
pub(crate) fn have_same_signature(left: &Function, right: &Function) -> bool {
    let Some((left, right)) = types_of_both(left, right) else { return false };
    are_alike(&left.params, &right.params) && left.result.same_shape(&right.result)
}

/// Whether `norm` takes the parameters of `model`, and then its result.
pub(crate) fn is_norm_of(norm: &Function, model: &Function) -> bool {
    let Some((model, norm)) = types_of_both(model, norm) else { return false };
    let mut wanted = model.params;
    wanted.push(model.result);
    are_alike(&wanted, &norm.params)
}

/// The ways to give `left`'s parameters to `right` that respect their types. Each says, for each parameter of `right`,
/// which of `left`'s it is given.
pub(super) fn parameter_orders(left: &Function, right: &Function) -> Vec<Vec<usize>> {
    let Some((left, right)) = types_of_both(left, right) else { return Vec::new() };
    let count = left.params.len();
    if right.params.len() != count || !left.result.same_shape(&right.result) {
        return Vec::new();
    }
    let most = if count > MAX_PERMUTED { 1 } else { usize::MAX };
    let fits = |order: &Vec<usize>| order.iter().zip(&right.params).all(|(at, ty)| left.params[*at].same_shape(ty));
    (0..count).permutations(count).take(most).filter(fits).collect()
}

/// Both are written in the type parameters of `left`. `None` if `right` has another number of those.
fn types_of_both(left: &Function, right: &Function) -> Option<(SignatureTypes, SignatureTypes)> {
    if left.type_params.len() != right.type_params.len() {
        return None;
    }
    let type_args: Vec<Type> = left.type_params.iter().copied().map(Type::Var).collect();
    let types_of = |function: &Function| {
        let mut renaming = Substitution::of_types(&function.type_params, &type_args);
        let params = function.signature.params.iter().map(|param| renaming.ty(&param.ty)).collect();
        SignatureTypes { params, result: renaming.ty(&function.signature.result) }
    };
    Some((types_of(left), types_of(right)))
}

fn are_alike(left: &[Type], right: &[Type]) -> bool {
    left.len() == right.len() && left.iter().zip(right).all(|(left, right)| left.same_shape(right))
}
